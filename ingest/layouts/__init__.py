"""From a folder to a `Corpus`, in three steps.

1. `listing`: the `files` are listed, and the `readers` and `tables` give the rows of the tables.
2. `pairing`: files and rows are paired by name, and given their `speakers`.
3. `reading`: each recording's files are read, and cut into `utterances`.
"""

import os
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ... import ownership
from ...prosody import CorpusError, Fault
from ..entries import ColumnsRead, Corpus, Entry, name_of
from ..faults import CLASHING_ID, Cause, UnusableError
from ..labels import phonesets
from ..options import ScanOptions
from . import one_file
from .ids import choose, piece_id, read_ids
from .markup import without_markup
from .names import safe_id
from .notes import Notes
from .pairing import Bundle
from .recordings import gather_folder
from .speakers import warn_if_merged
from .tables import TableRow
from .utterances import Found, read_recording

__all__ = ["AudioFile", "audio_files", "piece_id", "read_ids", "scan"]

_SPEAKERS_SHOWN = 10


class AudioFile(NamedTuple):
    """`has_text` says that a transcript, a row or labels were found for it."""

    id: str
    speaker: str
    path: Path
    has_text: bool


def scan(folder: Path, language: str, options: ScanOptions) -> Corpus:
    """Find and read the text and labels of a corpus, or of one audio file. No audio is decoded."""
    notes = Notes()
    phone_map = phonesets.read_phone_map(Path(file)) if (file := options.get("phone_map")) else {}
    if options.get("realign") and options.get("labels"):
        raise CorpusError("--realign ignores labels, and --labels gives them; give one of the two")
    if one_file.is_one(folder):
        layout, bundles, speaker_tables = one_file.gather_beside(folder, options, notes)
    else:
        one_file.refuse_text(folder, options)
        layout, bundles, speaker_tables = gather_folder(folder, options, notes)
    _check_found(bundles, folder, options, notes)
    chosen, wanted_pieces = _read_chosen(bundles, folder, options, notes)
    speaker = _speaker_named(options.get("speaker"), chosen, folder)
    found = _without_duplicates(_of_speaker(chosen, speaker))
    if not options.get("marked_up"):
        found = [without_markup(i, language) if isinstance(i, Entry) else i for i in found]
    found = phonesets.corpus_in_ipa(found, language, phone_map, notes.of(folder))
    entries = sorted((item for item in found if isinstance(item, Entry)), key=lambda e: e.id)
    faults = sorted(item for item in found if isinstance(item, Fault))
    if options.get("speaker_pattern") is None:
        warn_if_merged(entries, folder, notes)
    notes.warn()
    return Corpus(
        folder,
        layout,
        tuple(entries),
        tuple(faults),
        wanted_pieces,
        speaker,
        _columns_read(bundles),
        speaker_tables,
    )


def audio_files(source: Path, options: ScanOptions) -> list[AudioFile]:
    """List one audio file, or those of a folder that `only` chooses, with or without text."""
    only = options.get("only")
    if one_file.is_one(source):
        if isinstance(only, str | os.PathLike):
            ownership.protect(only)
        return [AudioFile(safe_id(source.stem), "", source, one_file.has_text(source, options))]
    one_file.refuse_text(source, options)
    notes = Notes()
    bundles = gather_folder(source, options, notes).bundles
    if not bundles:
        notes.warn()
    chosen, _ = _chosen(bundles, options)
    return [
        AudioFile(b.id, b.speaker, b.audio[0].path, bool(b.rows or b.files or b.alignments))
        for b in bundles
        if b.audio and b.id in chosen
    ]


def _chosen(bundles: list[Bundle], options: ScanOptions) -> tuple[dict[str, set[str]], list[str]]:
    if (only := options.get("only")) is None:
        return {bundle.id: {bundle.id} for bundle in bundles}, []
    return choose(read_ids(Path(only)) if isinstance(only, str | os.PathLike) else only, bundles)


def _columns_read(bundles: list[Bundle]) -> tuple[ColumnsRead, ...]:
    """Return what was taken from each table whose rows count."""
    firsts: dict[Path, TableRow] = {}
    for bundle in bundles:
        for row in bundle.rows:
            counts = row.cells and row.rank == bundle.rows[0].rank
            if counts and row.line <= firsts.get(row.path, row).line:
                firsts[row.path] = row
    tables = []
    for path, row in sorted(firsts.items()):
        columns = {"id": row.columns.id}
        cells = {"id": row.reference}
        if row.passage.text or row.columns.is_text_named:
            columns["text"] = row.columns.texts[0]
            cells["text"] = row.passage.text
        if row.columns.speaker is not None:
            columns["speaker"] = row.columns.speaker
            cells["speaker"] = row.speaker
        names = {role: row.columns.name(column) for role, column in columns.items()}
        tables.append(ColumnsRead(name_of(path), names, cells))
    return tuple(tables)


def _check_found(bundles: list[Bundle], folder: Path, options: ScanOptions, notes: Notes) -> None:
    if not bundles:
        raise notes.error(
            f"{folder}: no recordings, transcripts or labels here; "
            "give a folder of audio files with their text"
        )
    if (alignments := options.get("labels")) and not any(bundle.alignments for bundle in bundles):
        raise CorpusError(
            f"{alignments}: no label file here is named after a recording in {folder}; "
            "give the folder of that corpus's alignments"
        )


def _read_chosen(
    bundles: list[Bundle], folder: Path, options: ScanOptions, notes: Notes
) -> tuple[list[Found], dict[str, frozenset[str]]]:
    """What was chosen, and the chosen pieces of recordings that have yet to be cut."""
    chosen, unknown = _chosen(bundles, options)
    found, wanted_pieces = [], {}
    for bundle in (bundle for bundle in bundles if bundle.id in chosen):
        wanted, pieces = chosen[bundle.id], list(read_recording(bundle, options, notes))
        found += [p for p in pieces if bundle.id in wanted or p.id in wanted or p.id == bundle.id]
        if not _is_uncut(pieces):
            unknown += wanted - {bundle.id, *(piece.id for piece in pieces)}
        elif bundle.id not in wanted:
            wanted_pieces[bundle.id] = frozenset(wanted)
    error = UnusableError(
        Cause.UNKNOWN_ID, "the corpus has no such utterance; correct the list of ids"
    )
    return found + [Found(name, "", error.fault(name, folder)) for name in unknown], wanted_pieces


def _is_uncut(pieces: list[Found]) -> bool:
    first = pieces[0].outcome
    return isinstance(first, Entry) and first.labels is None and first.span is None


def _speaker_named(name: str | None, found: list[Found], folder: Path) -> str | None:
    """Return the speaker that the user means, who may be spelt in another case."""
    if name is None:
        return None
    speakers = sorted({speaker for item in found for speaker in _speakers(item)} - {""})
    if name in speakers:
        return name
    similar = [speaker for speaker in speakers if speaker.casefold() == name.casefold()]
    if len(similar) == 1:
        return similar[0]
    shown = ", ".join(speakers[:_SPEAKERS_SHOWN]) + (", …" * (len(speakers) > _SPEAKERS_SHOWN))
    remedy = f"choose one of {shown}" if speakers else "it names none, so leave out --speaker"
    raise CorpusError(f"{folder}: no speaker {name!r} in the corpus; {remedy}")


def _of_speaker(found: list[Found], speaker: str | None) -> list[Entry | Fault]:
    if speaker is None:
        return [item.outcome for item in found]
    # A fault whose speaker is not known may be this one's.
    return [
        item.outcome
        for item in found
        if speaker in _speakers(item) or (not item.speaker and isinstance(item.outcome, Fault))
    ]


def _speakers(item: Found) -> set[str]:
    """A recording that has yet to be cut has the speakers of its transcript too."""
    uncut = (
        item.outcome.passages if isinstance(item.outcome, Entry) and not item.outcome.labels else ()
    )
    return {item.speaker, *(passage.speaker for passage in uncut)}


def _without_duplicates(found: list[Entry | Fault]) -> list[Entry | Fault]:
    """A piece of a long recording may get the id of another recording."""
    counts = Counter(item.id for item in found if isinstance(item, Entry))
    return [
        CLASHING_ID.fault(item.id, item.audio or item.label_file)
        if isinstance(item, Entry) and counts[item.id] > 1
        else item
        for item in found
    ]
