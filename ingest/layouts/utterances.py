"""From one recording's bundle to its entries, or to the faults that stand in their place."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...prosody import Fault
from ..entries import Entry, Interval, Passage
from ..faults import Cause, UnusableError
from ..labels.extent import check_extent
from ..labels.splitting import Piece, cut, split
from ..labels.tidy import check_times, tidy
from ..options import ScanOptions
from .ids import piece_id
from .notes import Notes
from .pairing import Bundle, why_unread
from .reading import Content, read_bundle
from .tables import TableRow

MAX_TRANSCRIPT_CHARACTERS = 10_000


class Found(NamedTuple):
    """A fault travels with its speaker, so that choosing one leaves out the others' faults."""

    id: str
    speaker: str
    outcome: Entry | Fault


def read_recording(bundle: Bundle, options: ScanOptions, notes: Notes) -> Iterator[Found]:
    try:
        content = read_bundle(bundle, options, notes)
    except UnusableError as error:
        yield Found(bundle.id, bundle.speaker, error.fault(bundle.id, None))
        return
    try:
        check_extent(content.speech, content.text, content.audio)
    except UnusableError as error:
        fault = error.fault(bundle.id, content.label_file or bundle.sources[0].path)
        yield Found(bundle.id, bundle.speaker, fault)
        return
    if content.is_marked:
        pieces = cut(content.speech, content.passages)
    else:
        pieces = split(content.speech, content.text) or [Piece(Passage(""))]
    # A pattern overrides the tables, but cannot tell apart the speakers of one recording.
    stated = options.get("speaker_pattern") and len({one.passage.speaker for one in pieces}) == 1
    for number, piece in enumerate(pieces, 1):
        name = piece_id(bundle.id, number) if len(pieces) > 1 else bundle.id
        if content.is_marked and (row := content.rows.get(piece.passage)):
            name = row.utterance or name
        speaker = bundle.speaker if stated else piece.passage.speaker or bundle.speaker
        try:
            outcome = _entry(name, speaker, piece, content, bundle, options)
        except UnusableError as error:
            file = content.label_file or (content.text_file if content.is_marked else None)
            outcome = error.fault(name, file or bundle.sources[0].path)
        yield Found(name, speaker, outcome)


def _entry(
    name: str, speaker: str, piece: Piece, content: Content, bundle: Bundle, options: ScanOptions
) -> Entry:
    text = piece.passage.text
    span = piece.passage.span
    if span:
        check_times([Interval(*span, text)])
    labels = None
    if piece.phones:
        labels = tidy(piece.phones, piece.words, text, forgiving=options.get("forgiving", False))
    if not content.audio and not labels:
        raise UnusableError(Cause.MISSING_AUDIO, f"no audio file is named {bundle.name}; add it")
    if not text and bundle.unread:
        raise UnusableError(Cause.UNREADABLE_FILE, why_unread(bundle.unread), bundle.unread.path)
    if not text:
        detail = f"no text was found; add {bundle.name}.txt, or a row with text to metadata.csv"
        raise UnusableError(Cause.MISSING_TRANSCRIPT, detail, bundle.sources[0].path)
    if labels and len(text) > MAX_TRANSCRIPT_CHARACTERS:
        detail = f"over {MAX_TRANSCRIPT_CHARACTERS:,} characters; mark its utterances in a TextGrid"
        raise UnusableError(Cause.OVERSIZED, detail)
    is_whole = text == content.text and not content.is_marked
    conditions: dict[str, str] = {}
    table_of_condition: dict[str, Path] = {}
    for row in _rows(piece, content, bundle):
        for title, cell in row.other_cells.items():
            conditions.setdefault(title, cell)
            table_of_condition.setdefault(title, row.path)
    return Entry(
        name,
        speaker,
        text,
        content.audio,
        labels,
        label_file=content.label_file if labels else None,
        span=span,
        recording=bundle.id if span else "",
        passages=content.passages if is_whole else (),
        text_file=content.text_file if is_whole or content.is_marked else content.label_file,
        conditions=conditions,
        table_of_condition=table_of_condition,
        tiers=content.tiers,
        tree_tiers=content.tree_tiers,
    )


def _rows(piece: Piece, content: Content, bundle: Bundle) -> list[TableRow]:
    """Return the piece's own row or else its recording's, and then those of other tables."""
    whole = [row for row in bundle.rows[:1] if not row.passage.span]
    own = [content.rows[piece.passage]] if piece.passage in content.rows else whole
    return own + bundle.textless_rows
