"""Keeping apart speakers whom nothing names, where their pitch tells them apart."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from math import ceil
from pathlib import Path

import numpy as np

from ...prosody import EntoaWarning, Floats, Integers, Recording, Semitones, to_hertz

LEAST_DISTANCE: Semitones = 5.0  # between the groups' medians; one speaker's moods are nearer
# A separation is the distance between two groups over the sum of their standard deviations.
LEAST_SEPARATION = 1.4  # the halves of one bell curve show 1.32
MINORITY_SEPARATION = 2.2  # for a group under `LEAST_SHARE`: a lively speaker's tail shows up to 2
CHANCE_SEPARATION = 2.5  # what a sample adds by chance, times the root of the smaller group's size
# The recordings midway between two groups, over those at the lower peak. An even spread of pitch
# has a separation of 1.73, and no valley.
HIGHEST_VALLEY = 0.5
LEAST_DEVIATION: Semitones = 0.5  # any speaker's takes differ so much, though a few may not show it
FEWEST_RECORDINGS = 3  # fewer have no deviation to speak of
LEAST_SHARE = 0.15  # of the recordings; fewer may be one speaker's excited takes
ALWAYS_ENOUGH = 20  # recordings, so that a large corpus does not hide a second speaker's session

_GROUP_NAME = re.compile(r"pitch group \d+")


def is_pitch_group(speaker: str) -> bool:
    return bool(_GROUP_NAME.fullmatch(speaker))


def with_speakers_by_pitch(recordings: Sequence[Recording], corpus: Path) -> list[Recording]:
    """Name the nameless `pitch group 1`, `pitch group 2`… from the lowest up, and say so."""
    nameless = [one for one in recordings if not one.speaker]
    values = [one.semitones[one.measured] for one in nameless]
    groups = pitch_groups(values)
    if len(groups) < 2:
        return list(recordings)
    names, found = {}, []
    for number, group in enumerate(groups, 1):
        names |= {nameless[index].id: f"pitch group {number}" for index in group}
        level = np.median(np.concatenate([values[index] for index in group]))
        found.append(f"{len(group):,} around {to_hertz(level):.0f} Hz")
    message = (
        f"{corpus}: nothing names the speakers, but their pitch shows {len(groups)} groups"
        f" ({', '.join(found)}), which are kept apart as speakers; --speaker-pattern can name them"
    )
    warnings.warn(message, EntoaWarning, 2)
    return [replace(one, speaker=names.get(one.id, one.speaker)) for one in recordings]


def pitch_groups(recordings: Sequence[Floats]) -> list[Integers]:
    """Sort recordings, each given as its semitones, into clear groups of their positions.

    They are compared by their first quartiles, which liveliness moves less than their medians.
    """
    quartiles = np.reshape([np.percentile(one, [25, 50]) for one in recordings], (-1, 2))

    def divided(group: Integers) -> list[Integers]:
        cut = _clearest_cut(*quartiles[group].T)
        return [*divided(group[:cut]), *divided(group[cut:])] if cut else [group]

    return divided(np.argsort(quartiles[:, 0], kind="stable"))


def _clearest_cut(bases: Floats, medians: Floats) -> int | None:
    """How many of the recordings, in order of their `bases`, form a group below the rest."""
    count = len(bases)
    fewest = max(FEWEST_RECORDINGS, min(ceil(LEAST_SHARE * count), ALWAYS_ENOUGH))
    below = np.arange(fewest, count - fewest + 1)
    above = count - below
    low, low_deviation = _moments(bases, below)
    high, high_deviation = _moments(bases[::-1], above)
    separation = (high - low) / (low_deviation + high_deviation)
    smaller = np.minimum(below, above)
    needed = np.where(smaller < LEAST_SHARE * count, MINORITY_SEPARATION, LEAST_SEPARATION)
    lead = separation - needed - CHANCE_SEPARATION / np.sqrt(smaller)
    distance = _moments(medians[::-1], above)[0] - _moments(medians, below)[0]

    def near(level: Floats) -> Integers:
        reach = (high - low) / 6  # so that the two peaks and the valley lie apart
        return np.searchsorted(bases, level + reach) - np.searchsorted(bases, level - reach)

    valley = near((low + high) / 2) <= HIGHEST_VALLEY * np.minimum(near(low), near(high))
    clear = (lead > 0) & (distance >= LEAST_DISTANCE) & valley
    return int(below[clear][lead[clear].argmax()]) if clear.any() else None


def _moments(values: Floats, counts: Integers) -> tuple[Floats, Floats]:
    """The mean and the standard deviation of the first so many values, for each count."""
    mean, square = (np.cumsum(values**power)[counts - 1] / counts for power in (1, 2))
    return mean, np.sqrt(np.maximum(square - mean**2, LEAST_DEVIATION**2))
