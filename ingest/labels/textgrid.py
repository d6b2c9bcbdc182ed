"""Praat TextGrids: long, short and binary.

All three hold the same numbers and strings in the same order, and the long form only adds names
to them. Reading values and not lines, as Praat does, covers every other program's spelling too.
praatio's reader is of no use for finding faults: it drops minus signs and never checks a count.
"""

import re
import struct
import unicodedata
from collections.abc import Iterator

from ..entries import Interval
from .annotation import Annotation, Tier, excerpt, other_tier, unreadable
from .trigraphs import in_unicode

BINARY_MARK = b"ooBinaryFile"
_STRING = r'"[^"]*(?:""[^"]*)*"'
# Some programs forget to double the quotes in a label, which then runs to the end of its line.
_CARELESS_STRING = r'(?<== )"[^\n=]*"'
_TOKEN = re.compile(
    rf"(?:{_STRING}|{_CARELESS_STRING})(?=[ \t]*$)|{_STRING}(?=\s)|![^\n]*|[^\s=]+", re.MULTILINE
)
_NUMBER_START = frozenset("+-.0123456789")
_CUT_SHORT = "the TextGrid ends early"


def is_textgrid(text: str) -> bool:
    return "ooTextFile" in text[:200]


def read_text_form(text: str) -> Annotation:
    values = _TextValues(text)
    values.string()
    annotation = _read(values)
    values.finish()
    return annotation


def read_binary_form(data: bytes) -> Annotation:
    return _read(_BinaryValues(data))


def _read(values: "_Values") -> Annotation:
    if (kind := values.class_name()) != "TextGrid":
        raise unreadable(f"a Praat {excerpt(kind)}, not a TextGrid", "save the TextGrid alone")
    _skip_domain(values)
    tiers = []
    point_tiers = []
    for _ in range(values.count() if values.exists() else 0):
        kind = values.class_name()
        tier = _tier(values, kind)
        if kind == "IntervalTier":
            tiers.append(tier)
        else:
            point_tiers.append(other_tier(in_unicode(tier)))
    return Annotation(tuple(tiers), others=tuple(point_tiers))


def _tier(values: "_Values", kind: str) -> Tier:
    """Return a tier of intervals, or one of points as intervals of no length."""
    name = values.string()
    _skip_domain(values)
    items = range(values.count())
    if kind == "IntervalTier":
        return Tier(
            name, tuple(Interval(values.time(), values.time(), values.string()) for _ in items)
        )
    if kind not in ("TextTier", "PointTier"):
        raise unreadable(f"{excerpt(kind)} is not a kind of tier")
    points = [(values.time(), values.string()) for _ in items]
    return Tier(name, tuple(Interval(time, time, mark) for time, mark in points))


def _skip_domain(values: "_Values") -> None:
    """A stated start and end say nothing that the intervals do not."""
    values.time()
    values.time()


class _TextValues:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens: Iterator[re.Match[str]] = (
            token
            for token in _TOKEN.finditer(text)
            if token[0][0] in _NUMBER_START or token[0][0] in '"<'
        )

    def time(self) -> float:
        token = self._next()
        try:
            # Scripts run in some locales write a decimal comma.
            return float(token[0].replace(",", "."))
        except ValueError:
            raise self._unexpected(token, "a time") from None

    def count(self) -> int:
        token = self._next()
        if not re.fullmatch("[0-9]{1,9}", token[0]):
            raise self._unexpected(token, "a count")
        return int(token[0])

    def string(self) -> str:
        token = self._next()
        if len(token[0]) < 2 or not token[0][0] == token[0][-1] == '"':
            raise self._unexpected(token, "a quoted label")
        return token[0][1:-1].replace('""', '"')

    class_name = string

    def exists(self) -> bool:
        return self._next()[0] != "<absent>"

    def finish(self) -> None:
        if token := next(self._tokens, None):
            raise self._unexpected(token, "the end, by the TextGrid's own counts,")

    def _next(self) -> re.Match[str]:
        if token := next(self._tokens, None):
            return token
        raise unreadable(_CUT_SHORT)

    def _unexpected(self, token: re.Match[str], expected: str) -> Exception:
        line = self._text.count("\n", 0, token.start()) + 1
        return unreadable(f"line {line} has {excerpt(token[0])} where {expected} should be")


class _BinaryValues:
    _WIDE_STRING = 0xFFFF

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._position = len(BINARY_MARK)

    def time(self) -> float:
        return struct.unpack(">d", self._take(8))[0]

    def count(self) -> int:
        return int.from_bytes(self._take(4))

    def class_name(self) -> str:
        return self._take(self._take(1)[0]).decode("latin-1")

    def string(self) -> str:
        length = int.from_bytes(self._take(2))
        if length != self._WIDE_STRING:
            return self._take(length).decode("latin-1")
        characters = [self._wide_character() for _ in range(int.from_bytes(self._take(2)))]
        return unicodedata.normalize("NFC", "".join(characters))

    def exists(self) -> bool:
        return bool(self._take(1)[0])

    def _wide_character(self) -> str:
        data = self._take(2)
        if 0xD8 <= data[0] <= 0xDB:  # The first half of a surrogate pair.
            data += self._take(2)
        return data.decode("utf-16-be", errors="replace")

    def _take(self, size: int) -> bytes:
        start, self._position = self._position, self._position + size
        if self._position > len(self._data):
            raise unreadable(_CUT_SHORT)
        return self._data[start : self._position]


_Values = _TextValues | _BinaryValues
