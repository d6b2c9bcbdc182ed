"""Which column of a table holds what: as the user or the layout says, or else as the header does.

Without either, the id is the column that names the recordings, and the text is the one that holds
sentences. Where two could be the text, neither is chosen.
"""

import re
from collections.abc import Callable, Container, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ...prosody import CorpusError
from ..labels.annotation import excerpt, unreadable
from ..labels.cells import Row
from ..labels.names import COLUMNS, heading
from .names import could_be_speaker, is_group, loosely, split_reference

_ROLES = ("id", "text", "speaker", "start", "end", "duration")
_PREAMBLE_ROWS = 6
_SAMPLE_ROWS = 100
_WIDEST = 8  # columns, in a table without a header
_LONGEST_SPEAKER_NAME = 3  # words
_FEW_SPEAKERS = 4
# Normalising spells out numbers, and keeps most other words. A translation keeps few.
_LEAST_WORDS_KEPT = 0.7
_VERSION_HEADING = re.compile("normali[sz]ed|^raw_|^original_")
_IPA_LETTER = re.compile("[\u0250-\u02afˈˌː]")
# Phones or letters with spaces between them have fewer letters each than any language's words.
_LEAST_LETTERS_IN_WORD = 2
_DIGIT = re.compile(r"\d")
_ABBREVIATION = re.compile(r"\b\w{1,3}\.(?= )")
_WORD = re.compile(r"[^\W\d_]+")

# For each role, a name in the header or a column counted from 0.
Named = Mapping[str, str | int]
_Cells = dict[int, list[str]]


class Columns(NamedTuple):
    """`texts` are versions of one text, the best first; `rivals` could each be the text.

    `width` cells make a whole row. `titles` are the `header` as it is written.
    """

    id: int
    texts: tuple[int, ...]
    speaker: int | None
    width: int
    header: tuple[str, ...] = ()
    rivals: tuple[int, ...] = ()
    start: int | None = None
    end: int | None = None
    duration: int | None = None
    titles: tuple[str, ...] = ()

    @property
    def is_text_named(self) -> bool:
        return self.name(self.texts[0]) in COLUMNS["text"]

    def name(self, column: int) -> str:
        """Return what `--columns` calls a column: its heading, or its number from 1."""
        name = self.header[column] if column < len(self.header) else ""
        is_usable = re.fullmatch(r"[^\W\d][\w.]*", name) and self.header.count(name) == 1
        return name if is_usable else str(column + 1)

    def choice(self, cells: Sequence[str]) -> str:
        """Return the options that would settle the text, each with a row's cell."""
        speaker = "" if self.speaker is None else f",speaker={self.name(self.speaker)}"
        row = Row(0, [*cells])
        options = [
            f"--columns text={self.name(column)}{speaker} for {excerpt(row.cell(column))}"
            for column in self.rivals
        ]
        return f"{len(options)} columns could be the text; give {', or '.join(options)}"


ID_AND_TEXT = Columns(0, (1,), None, 2)


def parse_columns(option: str) -> Named:
    """Read `id,-,text`, or `text=frase,speaker=3`."""
    named: dict[str, str | int] = {}
    for position, item in enumerate(re.split("[,|]", option)):
        role, equals, column = (part.strip() for part in item.partition("="))
        if role in ("", "-", "_") and not equals:
            continue
        if role not in _ROLES or role in named or (equals and not column.strip("0")):
            raise CorpusError(
                f"--columns: cannot use {excerpt(item)}; name each of {', '.join(_ROLES)} at most"
                " once, in order as in id,-,text or by header or number as in text=frase,speaker=3"
            )
        named[role] = position if not equals else int(column) - 1 if column.isdecimal() else column
    return named


def find_columns(
    rows: list[Row],
    separator: str,
    recordings: Container[str],
    named: Named,
    note: Callable[[str], None],
) -> tuple[Columns, list[Row]]:
    """The columns, and the rows below any title and header."""
    if not rows:
        return ID_AND_TEXT, []
    titles, rows = _split_header(rows, recordings, named)
    header = _names(titles)
    sample = rows[:_SAMPLE_ROWS]
    known = _by_name(header, named, sample)
    key = max(
        known["id"] or range(len(header) or 3),
        key=lambda column: sum(names_recording(row.cell(column), recordings) for row in sample),
    )
    ours = [row for row in sample if names_recording(row.cell(key), recordings)]
    while ours and not header and _is_heading(rows[0], key, recordings):
        rows = rows[1:]
    sample = ours or sample
    if not (header or named) and key == 0 and _text_holds_separator(sample, separator):
        return ID_AND_TEXT, rows

    claimed = {key, *(column for columns in known.values() for column in columns)}
    every = {c: [row.cell(c) for row in sample] for c in range(len(header) or _WIDEST)}
    free = {c: cells for c, cells in every.items() if c not in claimed and any(cells)}
    if "text" in named:
        texts, rivals = known["text"], []
    elif known["text"]:
        texts, rivals = _headed_text({c: every[c] for c in known["text"]}, header)
    else:
        texts, rivals = _unheaded_text(free)
    texts = texts or [max(claimed) + 1]
    speaker = next(iter(known["speaker"]), None)
    if speaker is None and not known["text"]:
        others = {c: cells for c, cells in free.items() if c not in (*texts, *rivals)}
        speaker = _speaker_column(others, key, min(texts), note)

    width = len(header) or max(*claimed, *texts, *free) + 1 + (len(texts) > 1)
    may_run_on = not header and "text" in named and separator not in "|\t"
    if may_run_on and (separator == " " or _runs_on(sample, max(claimed))):
        width = max(claimed) + 1
    start, end, duration = (next(iter(known[role]), None) for role in ("start", "end", "duration"))
    columns = Columns(key, (*texts,), speaker, width, (*header,), (*rivals,), start, end, duration)
    return columns._replace(titles=distinct_titles(titles.cells)), rows


def distinct_titles(cells: Sequence[str]) -> tuple[str, ...]:
    """Return a header's names. An empty one, or one that recurs, gets its column's number."""
    titles: list[str] = []
    for number, cell in enumerate(cells, 1):
        title = cell.strip() or f"column_{number}"
        while title in titles:
            title += f"_{number}"
        titles.append(title)
    return tuple(titles)


def names_recording(cell: str, recordings: Container[str]) -> bool:
    return loosely(split_reference(cell)[1]) in recordings


def is_header(row: Row) -> bool:
    roles = {role for role, usual in COLUMNS.items() if set(usual) & set(_names(row))}
    return "id" in roles and not roles.isdisjoint({"text", "speaker"})


def _names(row: Row) -> list[str]:
    names = [heading(cell) for cell in row.cells]
    return names[: max((index + 1 for index, name in enumerate(names) if name), default=0)]


def _split_header(
    rows: list[Row], recordings: Container[str], named: Named
) -> tuple[Row, list[Row]]:
    wanted = {heading(name) for name in named.values() if isinstance(name, str)}
    usual = {name for role in ("id", "text", "speaker") for name in COLUMNS[role]}
    for index, row in enumerate(rows[:_PREAMBLE_ROWS]):
        names = _names(row)
        worded = len(names) > 1 and not any(names_recording(c, recordings) for c in row.cells)
        plain = not any(re.search(r"\d|[.?!]$", name) for name in names)
        likely = is_header(row) or (worded and plain and not usual.isdisjoint(names))
        if wanted <= set(names) and (wanted or likely):
            return row, [later for later in rows[index + 1 :] if later.cells != row.cells]
    if wanted:
        missing = ", ".join(sorted(wanted - set(_names(rows[0]))))
        begins = excerpt(", ".join(rows[0].cells), 100)
        raise unreadable(f"no column {missing} in {begins}", "correct --columns")
    return Row(0, []), rows


def _by_name(header: list[str], named: Named, sample: list[Row]) -> dict[str, list[int]]:
    chosen = {
        role: header.index(heading(name)) if isinstance(name, str) else name
        for role, name in named.items()
    }
    if sample and max(chosen.values(), default=0) >= max(len(row.cells) for row in sample):
        raise unreadable(f"the table has no column {max(chosen.values()) + 1}", "see --columns")
    usual = {name: c for c, name in reversed(list(enumerate(header))) if c not in chosen.values()}
    return {
        role: [chosen[role]] if role in chosen else [usual[name] for name in names if name in usual]
        for role, names in COLUMNS.items()
    }


def _is_heading(row: Row, key: int, recordings: Container[str]) -> bool:
    """Whether a row above the first recording is a title, or column names that are not known."""
    filled = [cell.strip() for cell in row.cells if cell.strip()]
    sentence = any(len(cell.split()) > 2 or cell[-1] in ".?!" for cell in filled)
    numbered = any(sign.isdigit() for sign in row.cell(key))
    return not names_recording(row.cell(key), recordings) and (
        len(filled) == 1 or not (sentence or numbered)
    )


def _text_holds_separator(rows: list[Row], separator: str) -> bool:
    if separator in "|\t":
        return False
    uneven = len({len(row.cells) for row in rows}) > 1
    return separator == " " or uneven or (_runs_on(rows, 1) and any(row.cell(2) for row in rows))


def _runs_on(rows: list[Row], column: int) -> bool:
    """Whether the text runs on from a column. Its commas come before a space, not after a stop."""
    ended = [row.cell(column).endswith((".", "?", "!")) for row in rows if row.cell(column + 1)]
    later = [cell for row in rows for cell in row.cells[column + 1 :] if cell]
    return 2 * sum(ended) <= len(rows) and all(cell.startswith(" ") for cell in later)


def _headed_text(columns: _Cells, header: list[str]) -> tuple[list[int], list[int]]:
    """Return the versions of the text, and its rivals, among columns that are headed as text."""
    columns = _narrowed(columns, _is_worded, _are_sentences, _is_spelling)
    plain = {c: cells for c, cells in columns.items() if not _VERSION_HEADING.search(header[c])}
    return _punctuated_first(columns), _rivals(plain)


def _unheaded_text(columns: _Cells) -> tuple[list[int], list[int]]:
    """Return the same by content. A normalised version follows the raw one, as in LJSpeech."""
    columns = _narrowed(columns, _is_worded, _are_sentences, _is_spelling)
    if not any(map(_are_sentences, columns.values())):
        columns = _narrowed(columns, partial(_says_most, [*columns.values()]))
    if rivals := _rivals(columns):
        return rivals[:1], rivals
    return _punctuated_first(dict(reversed(columns.items()))), []


def _narrowed(columns: _Cells, *tests: Callable[[list[str]], bool]) -> _Cells:
    """Keep the columns that pass each test in turn, unless none does."""
    for test in tests:
        columns = {c: cells for c, cells in columns.items() if test(cells)} or columns
    return columns


def _rivals(columns: _Cells) -> list[int]:
    """Return the columns that hold words, unless all are versions of one text."""
    worded = {c: cells for c, cells in sorted(columns.items()) if _is_worded(cells)}
    first, *others = [*worded.values()] or [[]]
    return [] if all(_are_alike(first, other) for other in others) else [*worded]


def _punctuated_first(columns: _Cells) -> list[int]:
    """A version that has lost the marks of modality comes last."""

    def loss(column: int) -> tuple[bool, bool]:
        signs = set("".join(columns[column]))
        return "?" not in signs, signs.isdisjoint(".!")

    return sorted(columns, key=loss)


def _speaker_column(
    columns: _Cells, key: int, text: int, note: Callable[[str], None]
) -> int | None:
    """Piper has the speaker between the id and the text. Elsewhere it must name several."""
    naming = [column for column, cells in columns.items() if _are_names(cells)]
    for column in naming:
        if key < column < text:
            return column
    for column in naming:
        names = set(columns[column])
        counted = column > key and ("0" in names or 4 * len(names) <= len(columns[column]))
        recurring = 1 < len(names) <= max(_FEW_SPEAKERS, len(columns[column]) / 2)
        if recurring and (counted or not all(map(str.isdecimal, names))):
            note(f"column {column + 1} was taken for the speaker; --columns says otherwise")
            return column
    return None


def _is_worded(cells: list[str]) -> bool:
    """False of numbers, codes and paths."""
    return any(_WORD.search(cell) and not re.fullmatch(r"\S*[/\\\d]\S*", cell) for cell in cells)


def _are_sentences(cells: list[str]) -> bool:
    long = any(len(cell.split()) > _LONGEST_SPEAKER_NAME for cell in cells)
    return long or any(cell.endswith((".", "?", "!")) for cell in cells)


def _says_most(columns: list[list[str]], cells: list[str]) -> bool:
    """In a list of words, speakers and conditions neither vary more nor have more words."""
    varies_most = all(len(set(cells)) >= len(set(other)) for other in columns)
    words = len(" ".join(cells).split())
    return varies_most and all(words >= len(" ".join(other).split()) for other in columns)


def _is_spelling(cells: list[str]) -> bool:
    """False of IPA, and of symbols one by one. A spelling with IPA's letters has capitals."""
    in_ipa = [cell for cell in cells if _IPA_LETTER.search(cell)]
    has_capitals = any(cell[0].isupper() and "ˈ" not in cell for cell in in_ipa)
    symbols = re.findall("[a-zA-Z]+", " ".join(cell for cell in cells if cell.isascii()))
    are_short = len("".join(symbols)) < _LEAST_LETTERS_IN_WORD * len(symbols)
    is_spelt_out = are_short and len(symbols) > _LONGEST_SPEAKER_NAME * len(cells)
    return not is_spelt_out and (len(in_ipa) <= len(cells) / 2 or has_capitals)


def _are_names(cells: list[str]) -> bool:
    named = [c for c in cells if could_be_speaker(c) and len(c.split()) <= _LONGEST_SPEAKER_NAME]
    return len(named) >= 0.9 * len(cells) and _is_spelling(cells) and not all(map(is_group, cells))


def _are_alike(first: list[str], second: list[str]) -> bool:
    """Whether most words of the shorter cell of each row are in the other."""
    kept = []
    for raw, other in zip(first, second, strict=True):
        if _DIGIT.search(raw) and not _DIGIT.search(other) and len(other) > len(raw):
            continue  # A number was spelt out, and with it perhaps a unit.
        cells = (_ABBREVIATION.sub("", raw), other)
        fewer, more = sorted((set(_WORD.findall(cell.casefold())) for cell in cells), key=len)
        kept += [word in more for word in fewer]
    return sum(kept) >= _LEAST_WORDS_KEPT * len(kept)
