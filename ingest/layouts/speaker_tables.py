"""Tables with a row for each speaker: the user's own, and those of VCTK, LibriSpeech and Kaldi."""

import re
import warnings
from collections.abc import Collection, Mapping, Sequence

from ...prosody import EntoaWarning
from ..entries import SpeakerTable, os_text
from ..faults import UnusableError
from ..labels.annotation import excerpt, unreadable
from ..labels.cells import Row, separator_of, split_rows
from ..labels.names import COLUMNS, heading
from .columns import distinct_titles, names_recording
from .files import Source
from .listing import Listing
from .names import loosely

_LIBRISPEECH_HEADER = re.compile(r"^;(?=ID\s*\|)", re.MULTILINE)
_PREAMBLE_LINES = 6
_HEADINGS = (*COLUMNS["speaker"], "participant_id", "subject", "subject_id", "id")
_HEADING = "|".join(_HEADINGS).replace("_", "[-_ ]")
# The first line that has one of those as a whole cell.
_SPEAKER_HEADER = re.compile(
    rf'^(?:.*[|\t;,])?[ "]*(?:{_HEADING})[ "]*(?:[|\t;,]|$)', re.IGNORECASE | re.MULTILINE
)


def read_speaker_tables(listing: Listing) -> tuple[SpeakerTable, ...]:
    """Return the corpus's tables of speakers. One that cannot be used is noted."""
    tables = []
    for file in listing.speaker_tables:
        try:
            rows = _rows(file, listing.text_of(file))
            if len(rows) > 1 and not _lists_recordings(rows, listing):
                tables.append(SpeakerTable(file.path, _by_speaker(rows[0], rows[1:])))
        except UnusableError as error:
            listing.notes.add(file.path, "not read as a table of speakers", error.detail)
    return tuple(tables)


def rows_of_speakers(
    tables: Sequence[SpeakerTable], speakers: Collection[str]
) -> dict[str, Mapping[str, str]]:
    """Return what the tables say of each speaker, and warn of those who are in none."""
    rows: dict[str, Mapping[str, str]] = {}
    for table in tables:
        by_key = {_key(name): cells for name, cells in table.rows.items()}
        for speaker in speakers:
            cells = table.rows.get(speaker, by_key.get(_key(speaker)))
            if cells is not None:
                rows[speaker] = {**cells, **rows.get(speaker, {})}
    if tables and (missing := sorted(set(speakers) - rows.keys())):
        who = f"speaker {excerpt(missing[0])}" if missing[0] else "recordings that name no speaker"
        more = f" and {len(missing) - 1:,} more" if len(missing) > 1 else ""
        message = f"{tables[0].file}: no row for {who}{more}, so they get none of its columns"
        warnings.warn(os_text(message), EntoaWarning, 2)
    return rows


def _key(speaker: str) -> str:
    """The first release of VCTK lists `p225` as `225`."""
    return loosely(re.sub(r"^p(?=\d{3}$)", "", speaker))


def _rows(file: Source, text: str) -> list[Row]:
    """Return the header, and then the rows."""
    if file.name.casefold() == "spk2gender":
        text = f"speaker gender\n{text}"
    if match := _LIBRISPEECH_HEADER.search(text):
        return _split(_from(text, match.end()), r"\|")
    match = _SPEAKER_HEADER.search(text)
    if match and text.count("\n", 0, match.start()) <= _PREAMBLE_LINES:
        text = _from(text, match.start())
    separator = separator_of(text)
    return _split(text, r"\s+") if separator == " " else list(split_rows(text, separator))


def _from(text: str, start: int) -> str:
    """Return the text without the title or remarks above its header, on the same lines."""
    return "\n" * text.count("\n", 0, start) + text[start:]


def _split(text: str, separator: str) -> list[Row]:
    """Return rows whose last cell may hold the separator, as `Southern England` does."""
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(number, line) for number, line in lines if line and not line.startswith(";")]
    if not lines:
        return []
    titles = re.split(separator, lines[0][1])
    if titles[-2:] == ["REGION", "COMMENTS"]:
        titles.pop()  # Nothing parts VCTK's few comments from the words of a region.
    rows = [Row(lines[0][0], titles)]
    for number, line in lines[1:]:
        cells = re.split(separator, line, maxsplit=len(titles) - 1)
        rows.append(Row(number, [" ".join(cell.split()) for cell in cells]))
    return rows


def _speaker_column(header: Row) -> int:
    headings = [heading(cell) for cell in header.cells]
    return next((headings.index(name) for name in _HEADINGS if name in headings), 0)


def _lists_recordings(rows: list[Row], listing: Listing) -> bool:
    """Whether it says who speaks in each file, though it is named as a table of speakers."""
    header, *others = rows
    key = _speaker_column(header)
    if heading(header.cell(key)) not in COLUMNS["speaker"]:
        return False
    files = [c for c, cell in enumerate(header.cells) if heading(cell) in COLUMNS["id"]]
    return any(names_recording(row.cell(c), listing.known) for row in others for c in files)


def _by_speaker(header: Row, rows: list[Row]) -> dict[str, dict[str, str]]:
    key = _speaker_column(header)
    titles = distinct_titles(header.cells)
    speakers: dict[str, dict[str, str]] = {}
    for row in rows:
        cells = {title: row.cell(c) for c, title in enumerate(titles) if c != key and row.cell(c)}
        if speakers.setdefault(row.cell(key), cells) != cells:
            problem = f"line {row.line} is a second row for {excerpt(row.cell(key))}"
            raise unreadable(problem, "give each speaker one row")
    return speakers
