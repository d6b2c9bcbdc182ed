"""The rows of a table of transcripts: delimited text, JSON records or Festvox prompts."""

import json
import re
from collections.abc import Container, Iterator, Sequence
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from ...prosody import Seconds
from ..entries import Passage
from ..labels import timed_table, whisper
from ..labels.annotation import excerpt, unreadable
from ..labels.cells import Row, separator_of, split_rows
from ..labels.festival import unescape
from ..labels.times import seconds
from ..labels.whisper import is_json
from .columns import ID_AND_TEXT, Columns, Named, find_columns, is_header, names_recording
from .files import Place, Source, part_of
from .names import AUDIO_SUFFIXES
from .notes import Notes

_PROMPT = re.compile(r'\s*\(\s*(\S+)\s+"(.*)"\s*\)\s*')
_PROMPTS_SNIFFED = 6
_LINES_SNIFFED = 100
_CHARACTERS_SNIFFED = 2000
_STRESS_MARK = re.compile("[ˈˌ]")
_BETWEEN_RECORDS = re.compile(r"(?:[\s,\[\]]+|(?:#|//|```).*)*+")
_REMARKS = re.compile(r"^(?:#|//|```).*", re.MULTILINE)


class TableRow(NamedTuple):
    """What the table at `path` says of the recording `name`, which it calls `reference`.

    A passage that ends at infinity runs to the recording's end. `utterance` is an id of the row's
    own. Of the rows of several tables, those of the lowest `rank` count.
    """

    name: str
    path: Path
    folders: Place
    reference: str
    line: int
    passage: Passage
    cells: Sequence[str] = ()
    columns: Columns = ID_AND_TEXT
    utterance: str = ""
    rank: int = 0
    suffix: str = ""

    @classmethod
    def of(cls, table: Source, reference: str, line: int, passage: Passage) -> "TableRow":
        part = part_of(table, reference or f"line {line}")
        passage = passage._replace(text=" ".join(passage.text.split()))
        return cls(part.name, table.path, part.folders, reference, line, passage)

    @property
    def speaker(self) -> str:
        return self.passage.speaker

    @property
    def other_cells(self) -> dict[str, str]:
        """The filled cells that are not its id, text, speaker or span, by their headings."""
        columns = self.columns
        used = {columns.id, columns.speaker}
        cells = self.cells
        if self.passage.span:
            used |= {columns.start, columns.end, columns.duration}
        if self.passage.text:
            used |= set(columns.texts)
            if columns.width - 1 in columns.texts:
                cells = cells[: columns.width]  # Any more are part of the text.
        untitled = (f"column_{column + 1}" for column in range(len(columns.titles), len(cells)))
        titled = enumerate(zip([*columns.titles, *untitled], cells, strict=False))
        return {
            title: cell.strip()
            for column, (title, cell) in titled
            if column not in used and cell.strip()
        }

    def without_text(self) -> "TableRow":
        """Return the row with its text taken for a condition."""
        return self._replace(passage=self.passage._replace(text=""))


def read_table(
    table: Source, text: str, recordings: Container[str], named: Named, notes: Notes
) -> list[TableRow]:
    """Read a table of any kind. `recordings` holds the corpus's ids, as `loosely` gives them."""
    if any(map(_PROMPT.fullmatch, text.split("\n", _PROMPTS_SNIFFED)[:_PROMPTS_SNIFFED])):
        return list(_prompts(table, text))
    if _are_json(text):
        separator = "\t"
        rows = _json_rows(text, recordings)
    else:
        separator = _separator(text, recordings)
        rows = [row for row in split_rows(text, separator) if not _is_remark(row, recordings)]
    columns, rows = find_columns(rows, separator, recordings, named, notes.of(table.path))
    # Where clips have a row each, their times are those of the recording that they were cut from.
    recur = len(rows) >= 1.5 * len({row.cell(columns.id) for row in rows})
    has_parts = "start" in named or (recur and (columns.end, columns.duration) != (None, None))
    cut = {row.cell(columns.id) for row in rows if has_parts and row.cell(columns.start)}
    read = []
    for row in rows:
        reference = row.cell(columns.id)
        passage = Passage(_text(row, columns, separator), row.cell(columns.speaker))
        if reference in cut:
            start, end = _span(row, columns)
            passage = passage._replace(start=start, end=end)
        listed = TableRow.of(table, reference, row.line, passage)
        read.append(listed._replace(cells=row.cells, columns=columns))
    if sum(bool(_STRESS_MARK.search(row.passage.text)) for row in read) > len(read) / 2:
        raise unreadable("its text is in phonetic symbols", "give the sentences as they are spelt")
    return read


def is_of_one_recording(text: str) -> bool:
    """Whether a table gives times to one recording's speech, and has no column of recordings."""
    rows = list(split_rows(text, separator_of(text)))[:_PROMPTS_SNIFFED]
    if any(cell.lower().endswith(tuple(AUDIO_SUFFIXES)) for row in rows for cell in row.cells):
        return False
    return whisper.is_table(text) or (
        timed_table.is_timed_table(text) and not any(map(is_header, rows))
    )


def _separator(text: str, recordings: Container[str]) -> str:
    """In `a1 Yes, please.` the comma is no separator, as only the first word names a recording."""
    lines = text.split("\n", _LINES_SNIFFED)[:_LINES_SNIFFED]

    def named(separator: str) -> int:
        cells = (line.strip().partition(separator)[0] for line in lines)
        return sum(names_recording(cell, recordings) for cell in cells)

    usual = separator_of(text)
    return " " if named(" ") > named(usual) else usual


def _prompts(table: Source, text: str) -> Iterator[TableRow]:
    for number, line in enumerate(text.split("\n"), 1):
        if match := _PROMPT.fullmatch(line):
            yield TableRow.of(table, match[1], number, Passage(unescape(match[2])))
        elif (words := line.replace("(", " ").split()) and not words[0].startswith(";"):
            yield TableRow.of(table, words[0], number, Passage(""))


def _text(row: Row, columns: Columns, separator: str) -> str:
    last = columns.width - 1
    if last in columns.texts and any(cell.strip() for cell in row.cells[columns.width :]):
        # The text holds the separator, and nobody put it in quotes.
        row = Row(row.line, [*row.cells[:last], separator.join(row.cells[last:])])
    return next(filter(None, map(row.cell, columns.texts)), "")


def _span(row: Row, columns: Columns) -> tuple[Seconds, Seconds]:
    """A time that is left out is the recording's own start or end."""

    def time(column: int | None, default: Seconds) -> Seconds:
        value = seconds(row.cell(column)) if row.cell(column) else default
        if value is None:
            raise unreadable(f"the times on line {row.line} are not in seconds")
        return value

    start = time(columns.start, 0.0)
    if row.cell(columns.end):
        return start, time(columns.end, inf)
    return start, round(start + time(columns.duration, inf), 6)


def _is_remark(row: Row, recordings: Container[str]) -> bool:
    return row.cell(0).startswith(("#", "sep=", "```")) and not (
        names_recording(row.cell(0), recordings) or is_header(row)
    )


def _are_json(text: str) -> bool:
    return is_json(_REMARKS.sub("", text[:_CHARACTERS_SNIFFED]))


def _json_rows(text: str, recordings: Container[str]) -> list[Row]:
    """A header of all the keys, and a row for each object of a list or of JSON Lines."""
    records = list(_records(text))
    if len(records) == 1:
        [(line, whole)] = records
        records = [(line, record) for record in _inside(whole, recordings)]
    keys = list(dict.fromkeys(key for _, record in records for key in record))
    rows = [Row(line, [_cell(record.get(key)) for key in keys]) for line, record in records]
    return [Row(0, keys), *rows]


def _records(text: str) -> Iterator[tuple[int, dict[str, Any]]]:
    decoder, position, line = json.JSONDecoder(strict=False), 0, 1
    while (gap := _BETWEEN_RECORDS.match(text, position)) and gap.end() < len(text):
        line += gap[0].count("\n")
        try:
            record, position = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            raise unreadable(f"line {line}, {excerpt(text[gap.end() :])}, is no JSON object")
        yield line, record
        line += text.count("\n", gap.end(), position)


def _inside(whole: dict[str, Any], recordings: Container[str]) -> list[dict[str, Any]]:
    """One object may map recordings to their text, or hold the list of records."""
    if any(names_recording(key, recordings) for key in whole):
        return [
            (value if isinstance(value, dict) else {"text": value}) | {"path": key}
            for key, value in whole.items()
        ]
    if any(
        isinstance(value, str) and names_recording(value, recordings) for value in whole.values()
    ):
        return [whole]
    lists = (value for value in whole.values() if isinstance(value, list))
    return [record for value in lists for record in value if isinstance(record, dict)] or [whole]


def _cell(value: object) -> str:
    if isinstance(value, dict):  # Hugging Face's audio feature
        return _cell(value.get("path"))
    return "" if value is None or isinstance(value, list) else str(value)
