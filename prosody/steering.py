"""What a user asks of a contour, whichever model made it. Every `words` indexes the utterance's."""

from enum import Enum, auto
from typing import NamedTuple

from .delivery import Delivery
from .units import Seconds, Semitones


class Unit(Enum):
    """How a value counts. `LEVEL` ignores enclosing values and starts from the model's own.

    A level is in semitones for a pitch, and is a factor for a range.
    """

    HERTZ = auto()
    ADDED_HERTZ = auto()
    ADDED_SEMITONES = auto()
    FACTOR = auto()
    LEVEL = auto()


class ProsodyValue(NamedTuple):
    """A pitch or a range, and the way the user wrote it."""

    unit: Unit
    value: float
    written: str


class PitchChange(NamedTuple):
    """A new median F0."""

    words: range
    setting: ProsodyValue


class RangeChange(NamedTuple):
    """A new distance between the lowest and the highest F0."""

    words: range
    setting: ProsodyValue


class Targets(NamedTuple):
    """A contour to replace the model's: pitches at rising shares, 0 to 1, of the words' time."""

    words: range
    targets: tuple[tuple[float, ProsodyValue], ...]


class Emphasis(NamedTuple):
    """A lift of one word's stressed vowel, or a dip where `lift` is negative."""

    words: range
    level: str
    lift: Semitones


class Pace(NamedTuple):
    """A speech rate, as a multiple of the model's own."""

    words: range
    rate: float


class Break(NamedTuple):
    """The whole pause before a word, in place of the model's."""

    word: int
    seconds: Seconds


class Bookmark(NamedTuple):
    """A place whose time is wanted: `lead` before a word, but not within the word before it."""

    name: str
    word: int
    lead: Seconds = 0.0


class Switch(NamedTuple):
    """The speaker and the style from a word on, which starts a sentence."""

    word: int
    delivery: Delivery


class Steering(NamedTuple):
    """Changes in the order in which they apply: enclosing ones first."""

    paces: tuple[Pace, ...] = ()
    breaks: tuple[Break, ...] = ()
    melody: tuple[PitchChange | RangeChange | Targets | Emphasis, ...] = ()
    marks: tuple[Bookmark, ...] = ()
    switches: tuple[Switch, ...] = ()
