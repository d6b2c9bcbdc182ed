"""One audio file in place of a corpus, with the text that is given or that lies beside it."""

import os
from collections.abc import Iterator
from pathlib import Path

from ... import ownership
from ...prosody import CorpusError
from ..faults import UnusableError
from ..labels import workbook
from ..options import ScanOptions
from .files import Inventory, Place, Source, head, is_wanted, protect, sort_files
from .names import (
    ARCHIVE_SUFFIXES,
    LABEL_SUFFIXES,
    MASTER_SUFFIXES,
    TABLE_NAME,
    TABLE_SUFFIXES,
    UNREAD_SUFFIXES,
    loosely,
    role_of_folder,
    safe_id,
)
from .notes import Notes
from .own_outputs import without_results
from .pairing import why_unread
from .recordings import Gathered, gather
from .tables import is_of_one_recording

NAME = "one file"


def is_one(path: Path) -> bool:
    """Whether a path is meant as one recording. A Parquet file is a corpus."""
    if path.is_file() and path.suffix.lower() in ARCHIVE_SUFFIXES:
        raise CorpusError(f"{path}: it is an archive; unpack it, and give the folder")
    return path.is_file() and path.suffix.lower() != ".parquet"


def has_text(audio: Path, options: ScanOptions) -> bool:
    try:
        gather_beside(audio, options, Notes())
    except CorpusError as error:
        if not str(error).startswith(f"{audio}: no text;"):
            raise
        return False
    return True


def gather_beside(audio: Path, options: ScanOptions, notes: Notes) -> Gathered:
    if audio.suffix.lower() in (*LABEL_SUFFIXES, *TABLE_SUFFIXES):
        raise CorpusError(f"{audio}: not audio; give the recording, or the folder of the corpus")
    recording = Source(safe_id(audio.stem), audio, audio.suffix.lower())
    given = _given(recording, options)
    found = protect_beside(audio)
    found.tables = [table for table in found.tables if table.suffix != ".parquet"]
    if given:
        timed = [source for source in found.labels if source.is_timed]
        found = Inventory(labels=timed, untimed=found.untimed)
    elif any(source.name == recording.name and not source.is_timed for source in found.labels):
        # A folder of downloads may hold large tables that are nobody's transcript.
        found.tables = []
        found.labels = [
            s for s in found.labels if s.name.casefold() in (recording.name.casefold(), "metadata")
        ]
    if given and given.suffix in MASTER_SUFFIXES:
        found.masters = [given]
        given = None
    elif given and given.suffix in TABLE_SUFFIXES and not is_of_one_recording(head(given)):
        found.tables = [given]
        given = None
    # The other recordings help to tell a table's columns.
    found.audio = [recording, *(s for s in found.audio if s.name != recording.name)]
    about_all = Notes()
    try:
        _, bundles, speaker_tables = gather(found, options, about_all)
    except UnusableError as error:
        raise CorpusError(f"{error}; or give --text or --transcript") from error
    ownership.protect(*{row.path for bundle in bundles for row in bundle.rows})
    bundle = next((b for b in bundles if any(source.path == audio for source in b.audio)), None)
    if bundle is None or not (given or bundle.rows or bundle.files or bundle.alignments):
        beside = found.unread + found.labels + found.masters
        notes.include(about_all, {s.path for s in beside if s.name == recording.name})
        raise notes.error(
            f"{audio}: no text; give --text or --transcript, or put {audio.stem}.txt beside it"
        )
    notes.include(about_all, {source.path for source in bundle.sources})
    protect(bundle.files)
    bundle.given = given
    return Gathered(NAME, [bundle], speaker_tables if bundle.speaker else ())


def protect_beside(audio: Path) -> Inventory:
    """Return the files around a recording. It, and those that may speak of it, are inputs."""
    name = safe_id(audio.stem)

    def is_namesake(source: Source) -> bool:
        # Such as `take.txt`, `TAKE.TextGrid` and `take.wav.json`.
        return loosely(name) in map(loosely, (source.name, source.name.rpartition(".")[0]))

    def may_be_table(source: Source) -> bool:
        return source.suffix in TABLE_SUFFIXES or bool(TABLE_NAME.fullmatch(source.name.casefold()))

    def lists_it(table: Source) -> bool:
        named_so = TABLE_NAME.fullmatch(table.name.casefold()) or not table.suffix
        return bool(named_so) or table.suffix == ".xlsx" or name in head(table)

    around = sort_files(_neighbours(audio.parent))
    found = without_results(around, lambda source: is_namesake(source) or may_be_table(source))
    tables = [*found.tables, *filter(may_be_table, found.labels)]
    namesakes = filter(is_namesake, found.labels + found.untimed)
    ownership.protect(audio)
    protect([*namesakes, *filter(lists_it, tables), *found.masters])
    return found


def refuse_text(folder: Path, options: ScanOptions) -> None:
    for name in ("text", "transcript"):
        if options.get(name) is not None and folder.is_dir():
            raise CorpusError(f"{folder}: a folder, and --{name} is for one audio file; name that")


def _given(recording: Source, options: ScanOptions) -> Source | None:
    text, transcript = options.get("text"), options.get("transcript")
    if text is not None and transcript is not None:
        raise CorpusError(f"{recording.path}: give --text or --transcript, not both")
    if text is not None:
        if not text.strip():
            raise CorpusError(f"{recording.path}: --text is empty; give what is said")
        return recording._replace(suffix=".txt", content=text)
    if transcript is None:
        return None
    path = Path(transcript)
    ownership.protect(path)
    if not path.exists() or path.is_dir():
        raise CorpusError(f"{path}: no such file; give --transcript a file, or --text the words")
    transcript = Source(recording.name, path, path.suffix.lower())
    if transcript.suffix in UNREAD_SUFFIXES and not head(transcript):
        raise CorpusError(f"{path}: {why_unread(transcript)}")
    if transcript.suffix == ".xlsx":
        try:
            sheets = workbook.sheets(path)
        except UnusableError as error:
            raise CorpusError(f"{path}: {error.detail}") from error
        return transcript._replace(content=max(sheets, key=len, default=""))
    return transcript


def _neighbours(folder: Path) -> Iterator[tuple[Path, Place, str]]:
    """The files in a folder. From one such as `wav`, those above it and in `txt` or `lab` too."""
    folders = [folder]
    if role_of_folder(folder.resolve().name) == "audio":
        above = Path(os.path.normpath(folder / ".."))
        folders += [above, *(above / n for n in _names(above) if role_of_folder(n) == "text")]
    return ((path, (), name) for path in folders for name in _names(path))


def _names(folder: Path) -> list[str]:
    try:
        return sorted(path.name for path in folder.iterdir() if is_wanted(path.name))
    except OSError:
        return []
