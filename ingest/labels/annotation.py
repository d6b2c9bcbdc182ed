"""What a label file says, before its tiers are given a meaning."""

import re
from collections.abc import Iterable
from math import isfinite
from typing import NamedTuple

from ..entries import Interval, OtherTier, Passage
from ..faults import Cause, UnusableError

PHONES, WORDS = "phones", "words"

_WORD = re.compile(r"\w")
_TAG = re.compile(r"\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>")


class Tier(NamedTuple):
    """Intervals as the file has them, silences and mistakes included."""

    name: str
    intervals: tuple[Interval, ...]


class Annotation(NamedTuple):
    """Timed tiers, a transcript, or both. `guessed` is true if the encoding had to be.

    `is_marked` says that somebody marked the `passages` as utterances, so their times are no mere
    hints. `remarks` tell the user what was left out or assumed. `others` are the tiers that
    the format itself shows to be no speech, such as those of points.
    """

    tiers: tuple[Tier, ...] = ()
    text: str = ""
    guessed: bool = False
    passages: tuple[Passage, ...] = ()
    in_samples: bool = False
    is_marked: bool = False
    remarks: tuple[str, ...] = ()
    others: tuple[OtherTier, ...] = ()


def other_tier(tier: Tier, speaker: str = "") -> OtherTier:
    """Return a tier without its empty labels, and those whose times are no numbers."""
    labelled = [
        Interval(start, end, label.strip())
        for start, end, label in tier.intervals
        if label.strip() and isfinite(start + end)
    ]
    labelled.sort(key=lambda interval: interval.start)
    return OtherTier(tier.name.strip(), tuple(labelled), speaker)


def transcript(passages: Iterable[Passage]) -> Annotation:
    """A transcript of those passages that hold any text."""
    spaced = (passage._replace(text=" ".join(passage.text.split())) for passage in passages)
    kept = tuple(passage for passage in spaced if passage.text)
    return Annotation(text=" ".join(passage.text for passage in kept), passages=kept)


def marked(passages: Iterable[Passage]) -> Annotation:
    """A transcript of utterances that each have a start and an end, in order of time."""
    in_order = sorted(passages, key=lambda passage: passage.start or 0.0)
    spoken = (passage for passage in in_order if _WORD.search(_TAG.sub("", passage.text)))
    return transcript(spoken)._replace(is_marked=True)


def unreadable(problem: str, remedy: str = "correct the file or export it again") -> UnusableError:
    return UnusableError(Cause.UNREADABLE_FILE, f"{problem}; {remedy}")


def excerpt(text: str, length: int = 40) -> str:
    """The start of a user's text, quoted for a message."""
    return repr(text if len(text) <= length else text[:length] + "…")
