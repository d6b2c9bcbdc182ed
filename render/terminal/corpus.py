"""The report that `build` and `check` print."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...ingest.entries import ColumnsRead
from ...ingest.faults import STRETCHES
from ...ingest.labels.annotation import excerpt
from ...ingest.report import CorrectionCount, Note, Report, SpeakerRange
from ...prosody import CorrectionKind, CorrectionSource
from .columns import printable

_TABLES_SHOWN = 3
_CELL_CHARACTERS = 60
_CORRECTED = {
    CorrectionKind.MODALITY: ("sentence's modality", "sentences' modalities"),
    CorrectionKind.BREAK: ("break added or removed", "breaks added or removed"),
    CorrectionKind.ACCENT: ("word's accent", "words' accents"),
    CorrectionKind.EMPHASIS: ("emphasised word", "emphasised words"),
}
_SOURCES = {
    CorrectionSource.TEXTGRID: "corrected tiers",
    CorrectionSource.TABLE: "the modality column",
    CorrectionSource.TRANSCRIPT: "the transcripts",
}


def describe(report: Report, *, most: int | None = None) -> str:
    """List the notes and the faults, `most` of each kind, and end with the count by cause."""
    return "\n".join(map(printable, _lines(report, most)))


def _lines(report: Report, most: int | None) -> Iterator[str]:
    tables = [*map(_table, report.tables[:_TABLES_SHOWN])]
    if len(report.tables) > _TABLES_SHOWN:
        tables.append(f"and {len(report.tables) - _TABLES_SHOWN:,} more, which --json lists")
    yield from _section("Columns read, with a first row", tables, None)
    if report.review is None:
        yield from _section("Used, with a note", [*_each_once(report.notes)], most)
    else:
        notes = [f"{note.utterance}: {note.detail}" for note in report.notes]
        yield from _section("In most takes", [one.detail for one in report.review.shared], most)
        yield from _section("Notes, worst first", notes, most)
    for cause in report.causes:
        faults = (fault for fault in report.faults if fault.cause == cause)
        rows = [f"{fault.utterance} ({fault.file}): {fault.detail}" for fault in faults]
        yield from _section(f"Left out, {cause}", rows, most)
    yield from _section("Taken from you", [*map(_corrections, report.corrections)], None)
    yield from _section("Speakers", [*map(_speaker, report.speaker_ranges)], most)
    lost = sum(fault.cause not in STRETCHES for fault in report.faults)
    usable, total = len(report.usable), len(report.usable) + lost
    speakers = f", {len(report.speakers):,} speakers" if len(report.speakers) > 1 else ""
    yield (
        f"{usable:,} of {total:,} utterances usable"
        f" ({report.layout}, {report.seconds / 60:,.1f} min{speakers})"
    )
    for cause, count in report.causes.items():
        yield f"{count:>7,}  {cause}"


def _each_once(notes: Sequence[Note]) -> Iterator[str]:
    """Yield one line for the utterances that share a note, lest a hum crowd out all the others."""
    ids = defaultdict(list)
    for note in notes:
        ids[note.detail].append(note.utterance)
    for detail, (first, *others) in ids.items():
        more = f" and {len(others):,} more" if others else ""
        yield f"{first}{more}: {detail}"


def _table(table: ColumnsRead) -> str:
    taken = []
    for role, column in table.columns.items():
        cell = excerpt(table.first_row[role], _CELL_CHARACTERS)
        taken.append(f"{role}={column} {cell}")
    if "speaker" not in table.columns:
        taken.append("no speaker")
    return f"{table.file}: {', '.join(taken)}"


def _corrections(count: CorrectionCount) -> str:
    singular, plural = _CORRECTED[count.kind]
    what = singular if count.corrections == 1 else plural
    where = f"{count.utterances:,} utterance{'s' * (count.utterances != 1)}"
    return f"{count.corrections:,} {what} in {where}, from {_SOURCES[count.source]}"


def _speaker(one: SpeakerRange) -> str:
    count = f"{one.utterances:,} utterance{'s' * (one.utterances != 1)}"
    pitch = f"{one.low:.0f} to {one.high:.0f} Hz, median {one.median:.0f}"
    return f"{one.speaker or '(unnamed)'}: {count}, {pitch}"


def _section(title: str, rows: Sequence[str], most: int | None) -> Iterator[str]:
    if rows:
        yield f"{title}:"
        yield from (f"  {row}" for row in rows[:most])
        if most is not None and len(rows) > most:
            yield f"  and {len(rows) - most:,} more, which `entoa check` lists"
        yield ""
