"""Step 1: a corpus's files, and the rows of its tables.

A file that is named after a recording is that recording's own. Any other text file that names
recordings is a table. The named layouts take the tables that they know, and `read_other_tables`
reads the rest.
"""

import os
import re
from collections.abc import Callable
from pathlib import Path

from ... import textfile
from ...prosody import CorpusError
from .. import labels
from ..faults import UnusableError
from ..labels import chat, elan, htk, nist, parquet, workbook
from ..labels.names import COLUMNS
from .columns import Named, names_recording
from .files import Inventory, Source, count_shared, head, part_of
from .names import (
    AUDIO_SUFFIXES,
    SPEAKER_TABLE,
    TABLE_NAME,
    TABLE_SUFFIXES,
    is_document,
    loosely,
    safe_id,
)
from .notes import Notes
from .tables import TableRow, is_of_one_recording, read_table

MAX_TABLE_BYTES = 1024 * textfile.MEGABYTE
_LINES_SNIFFED = 100
_SEVERAL_WORDS = re.compile(r"[^\W\d](\W* \W*\w|[.?!]$)")
_MAIN_TABLE = r"metadata\.(?!xlsx|parquet)\w+"
# Of the other tables in one folder, only those of the first kind that gives text are read.
_OTHER_TABLES = (r"metadata.*|(train|dev|test)\.tsv|.*\.data", r".*(?<!\.xlsx)", r".*")


class Listing:
    """A layout takes the `tables` that it knows, adds `rows`, and names the speakers of `audio`.

    `labels` are the recordings' own transcripts and label files, and `alignments` those of
    `--labels`. `aliases` gives the recording that a file or a row of another name belongs to, or
    None to leave that out. `columns` are the user's names for the columns of tables.
    `textless_rows` give recordings conditions alone, and `speaker_tables` may describe speakers.
    """

    def __init__(
        self, found: Inventory, outside: Inventory, columns: Named | None, notes: Notes
    ) -> None:
        self.columns = columns
        self.notes = notes
        self.audio = found.audio
        self.unread = found.unread
        self.untimed = outside.untimed + found.untimed
        self.rows: list[TableRow] = []
        self.textless_rows: list[TableRow] = []
        self.aliases: dict[str, str | None] = {}
        self.heard = {loosely(source.name) for source in self.audio}
        self.alignments = self._opened(outside.labels + outside.masters)
        own = self._opened(found.labels + found.masters)
        timed = {loosely(source.name) for source in own + self.alignments if source.is_timed}
        self.known = self.heard | timed
        self._transcribed = {loosely(source.name) for source in own if source.suffix == ".txt"}
        self._gridded = {loosely(s.name) for s in own + self.alignments if s.suffix == ".textgrid"}
        self._followed: dict[Path, Source] = {}
        tables = set(filter(self._is_table, own))
        self.labels = [source for source in own if source not in tables]
        self.tables = sorted([*found.tables, *tables], key=lambda t: (t.path, t.content or ""))
        described = [*own, *found.tables]
        self.speaker_tables = [t for t in described if SPEAKER_TABLE.fullmatch(t.path.name)]

    def named(self, pattern: str) -> list[Source]:
        """The tables not yet taken whose file names match, in whatever case."""
        return [table for table in self.tables if re.fullmatch(pattern, table.path.name, re.I)]

    def take(self, tables: list[Source]) -> list[Source]:
        """Keep these tables from later layouts."""
        taken = set(tables)
        self.tables = [table for table in self.tables if table not in taken]
        return tables

    def add(self, rows: list[TableRow]) -> None:
        """Rows that are added later count only for recordings that have none yet."""
        rank = len(self.rows)
        self.rows += [row._replace(rank=rank) for row in rows]

    def read(self, tables: list[Source], columns: Named | None = None) -> None:
        """Take and add tables that are certainly of transcripts, so a damaged one is an error."""
        rows = []
        for table in self.take(tables):
            found = self.rows_of(table, self.notes, columns)
            if not any(row.passage.text for row in found):
                self.notes.add(table.path, "no row holds both an id and a text; see --columns")
            rows += self._unless_ambiguous(found)
        self.add(rows)

    def read_likely(
        self, tables: list[Source], columns: Named | None = None, *, follow: bool = False
    ) -> list[TableRow]:
        """Take tables, and return the rows of those that give sentences to the recordings.

        With `follow`, paths to recordings that the corpus lacks are followed.
        """
        rows = []
        for table in self.take(tables):
            doubts = Notes()
            found = self._rows_if_readable(table, doubts, columns)
            for row in found if follow else ():
                self.follow(table, row.reference)
            ours = [row for row in found if loosely(row.name) in self.known]
            if _are_transcripts(ours) or (ours and (self.columns or _has_text_heading(ours[0]))):
                rows += self._unless_ambiguous(found)
                self.notes.include(doubts)
            elif not ours and _are_transcripts(found) and not is_document(table.name):
                self.notes.add(table.path, "not read, as its rows name none of the recordings")
            else:
                self._keep_conditions(ours)
        return rows

    def rows_of(self, table: Source, notes: Notes, columns: Named | None = None) -> list[TableRow]:
        try:
            text = self.text_of(table, notes)
            return read_table(table, text, self.known, self.columns or columns or {}, notes)
        except UnusableError as error:
            raise UnusableError(error.cause, error.detail, table.path) from error

    def text_of(self, table: Source, notes: Notes | None = None) -> str:
        if table.content is not None:
            return table.content
        if table.suffix == ".parquet":
            return parquet.unpack(table.path, lambda reference, *_: reference)
        text, guessed = labels.read_decoded(table.path, MAX_TABLE_BYTES)
        if guessed:
            (notes or self.notes).add(table.path, textfile.GUESSED)
        return text

    def follow(self, table: Source, reference: str) -> None:
        """Find a recording that lies outside the corpus, as a Kaldi data folder's usually do."""
        path = Path(reference)
        name = part_of(table, reference).name
        if loosely(name) in self.heard or path.suffix.lower() not in AUDIO_SUFFIXES:
            return
        # Unlike pathlib, os.path takes a name that is too long for one that is not there.
        places = (home / path for home in table.path.absolute().parents)
        if found := next(filter(os.path.isfile, places), None):
            self._followed[found] = Source(name, found, path.suffix.lower())
            self.known.add(loosely(name))
            self.notes.add(table.path, "names recordings outside the corpus, which were read")

    def add_followed(self) -> None:
        """Add the recordings that were followed, in their folders from the last that all share."""
        shared = count_shared([path.parent.parts for path in self._followed])
        for path, source in self._followed.items():
            folders = path.parent.parts[max(shared - 1, 1) :]
            self.audio.append(source._replace(folders=tuple(map(safe_id, folders))))
        self._followed.clear()

    def name_speakers(self, speaker_of: Callable[[Source], str | None]) -> None:
        self.audio = [s._replace(speaker=s.speaker or speaker_of(s) or "") for s in self.audio]

    def read_other_tables(self) -> None:
        """The general layout: read the tables that no named layout took."""
        for table in filter(_gives_only_speakers, self.tables):
            rows = self._rows_if_readable(table, Notes())
            speakers = {loosely(row.name): row.speaker for row in rows}
            if len(speakers) == len(rows):
                self.name_speakers(lambda audio, named=speakers: named.get(loosely(audio.name)))
        self.read(self._in_folders_without_rows(_MAIN_TABLE))
        for pattern in _OTHER_TABLES:
            self.add(self.read_likely(self._in_folders_without_rows(pattern)))

    def mention_unread_tables(self) -> None:
        """Warn of each table that was left though it says something new of a recording."""
        said = {(loosely(row.name), row.passage.text) for row in self.rows}
        for table in self.take(self.tables):
            rows = self._rows_if_readable(table, Notes())
            ours = [row for row in rows if loosely(row.name) in self.known]
            if self._keep_conditions(ours):
                continue
            for row in ours:
                text = row.passage.text
                if " " in text and (loosely(row.name), text) not in said:
                    self.notes.add(table.path, "not read, as another table or --layout comes first")

    def _keep_conditions(self, rows: list[TableRow]) -> bool:
        """Keep a table that has a header, no text, and one row for a recording. Say if it is so."""
        if not rows or not rows[0].columns.header or rows[0].columns.is_text_named:
            return False
        if len({row.reference for row in rows}) < len(rows) or _end_as_sentences(rows):
            return False
        self.textless_rows += [row.without_text() for row in rows]
        return True

    def _rows_if_readable(
        self, table: Source, doubts: Notes, columns: Named | None = None
    ) -> list[TableRow]:
        try:
            return self.rows_of(table, doubts, columns)
        except UnusableError as error:
            self.notes.add(table.path, "left out", error.detail)
            return []

    def _unless_ambiguous(self, rows: list[TableRow]) -> list[TableRow]:
        """Stop if two columns could be the text, unless every recording has a transcript."""
        if not (rows and rows[0].columns.rivals):
            return rows
        choice = rows[0].columns.choice(rows[0].cells)
        # An experiment's table has headed conditions, and leaves the words to its TextGrids.
        has_no_text = rows[0].columns.header and not _end_as_sentences(rows)
        described = self._transcribed | self._gridded if has_no_text else self._transcribed
        if not described.issuperset(loosely(row.name) for row in rows):
            raise CorpusError(f"{rows[0].path}: {choice}")
        self.notes.add(rows[0].path, "its text was passed over for the transcripts", choice)
        return [row.without_text() for row in rows]

    def _in_folders_without_rows(self, pattern: str) -> list[Source]:
        served = {path.parent for path in {row.path for row in self.rows}}
        return [table for table in self.named(pattern) if table.path.parent not in served]

    def _opened(self, files: list[Source]) -> list[Source]:
        """Return the files, with a workbook as its sheets and a master file as its parts."""
        opened = []
        for file in files:
            try:
                opened += self._parts(file)
            except UnusableError as error:
                if file.suffix == ".mlf":
                    raise UnusableError(error.cause, error.detail, file.path) from error
                self.notes.add(file.path, "left out", error.detail)
        return opened

    def _parts(self, file: Source) -> list[Source]:
        is_namesake = loosely(file.name) in self.heard
        if file.suffix == ".xlsx":
            return [file._replace(content=sheet) for sheet in workbook.sheets(file.path)]
        if file.suffix == ".mlf":
            inside = htk.split_master(self.text_of(file))
            return [part_of(file, name)._replace(suffix=".lab", content=t) for name, t in inside]
        if file.suffix in (".stm", ".ctm"):
            inside = nist.split(self.text_of(file))
            parts = [part_of(file, name)._replace(content=text) for name, text in inside]
            names_others = any(loosely(part.name) in self.heard for part in parts)
            return [file] if is_namesake and (len(parts) == 1 or not names_others) else parts
        if file.suffix in (".eaf", ".cha") and not is_namesake:
            for media in elan.media(head(file)) + chat.media(head(file)):
                if names_recording(media, self.heard):
                    return [file._replace(name=part_of(file, media).name)]
        return [file]

    def _is_table(self, file: Source) -> bool:
        """Whether a text file speaks of many recordings, and is not the transcript of one."""
        if file.suffix not in (".txt", ".json", *TABLE_SUFFIXES):
            return False
        if not self.known.isdisjoint(map(loosely, (file.name, file.name.rpartition(".")[0]))):
            # A table may be named after one of the recordings that it lists.
            if file.suffix not in TABLE_SUFFIXES:
                return False
            return file.name in head(file) and not is_of_one_recording(head(file))
        if file.suffix in TABLE_SUFFIXES or TABLE_NAME.fullmatch(file.name.casefold()):
            return True
        lines = head(file).split("\n")[:_LINES_SNIFFED]
        return not file.name.casefold().startswith("readme") and any(map(self._is_row, lines))

    def _is_row(self, line: str) -> bool:
        """Whether a line is an id, or names an audio file or a recording without a transcript."""
        if names_recording(line, self.known):
            return True
        first = re.split("[,;]", line)[0]
        first_word = first.strip('( "').partition(" ")[0]
        quoted = re.findall(r'"([^"]+)"', line)
        for cell in (first, first_word, *quoted, *re.split(r"[|\t]", line)):
            if cell.strip().lower().endswith(tuple(AUDIO_SUFFIXES)):
                return True
            if names_recording(cell, self.known) and not names_recording(cell, self._transcribed):
                return True
        return False


def _are_transcripts(rows: list[TableRow]) -> bool:
    """Whether rows hold sentences, and not, say, durations or emotions."""
    return sum(bool(_SEVERAL_WORDS.search(row.passage.text)) for row in rows) > len(rows) / 4


def _end_as_sentences(rows: list[TableRow]) -> bool:
    return sum(row.passage.text.endswith((".", "?", "!")) for row in rows) > len(rows) / 2


def _has_text_heading(row: TableRow) -> bool:
    """A list of single words is told by its header."""
    return bool(row.passage.text) and row.columns.is_text_named


def _gives_only_speakers(table: Source) -> bool:
    header = set(re.findall(r"\w+", head(table).partition("\n")[0].casefold()))
    return not header.isdisjoint(COLUMNS["speaker"]) and header.isdisjoint(COLUMNS["text"])
