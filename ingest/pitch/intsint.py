"""Coding pitch targets with the eight tones of INTSINT, after Hirst's algorithm.

A key and a range give Top, Mid and Bottom. From the target before, Higher and Lower go half of the
way to Top or Bottom, Upstepped and Downstepped a quarter, and Same stays. The key and range are
those whose tones, decoded again, come nearest to the targets. Unlike Hirst, we try only ranges of
which the targets reach an end: a sentence is otherwise often given 2.5 octaves, and no T or B.
And we try only keys that lie among the targets, or else a monotone would be all Top.
"""

from collections.abc import Iterator

import numpy as np

from ...prosody import Floats, Hertz, Integers, Mask, Seconds, Semitones, to_hertz, to_semitones
from .limits import LOWEST_FLOOR

TONES = "TMBHLUDS"
# The first three are Hirst's.
LONG_PAUSE: Seconds = 0.5  # after it a tone is absolute again
KEY_SHIFTS = np.arange(-50.0, 51.0)  # Hz from the targets' mean
RANGES = np.arange(5, 26) / 10  # octaves
BEYOND_TARGETS: Semitones = 1.0  # Top or Bottom may lie so far out: about one step of `RANGES`
MOST_TARGETS_FITTED = 2_000  # some minutes of speech, as each is coded in 2,000 ways

# A tone's pitch is the first figure times the previous pitch, plus the second times half the range.
_KEPT = np.array([0, 0, 0, 0.5, 0.5, 0.75, 0.75, 1])
_ADDED = np.array([1, 0, -1, 0.5, -0.5, 0.25, -0.25, 0])
_BARRED_AT_START = np.where(_KEPT > 0, np.inf, 0)
_BARRED_WITHIN = np.where([tone == "M" for tone in TONES], np.inf, 0)


def code(times: Floats, semitones: Floats) -> tuple[list[str], Hertz, float]:
    """Return a tone for each target, the key in Hz and the range in octaves."""
    opens = np.diff(times, prepend=-np.inf) > LONG_PAUSE
    mean = round(float(to_hertz(semitones.mean())))
    keys = mean + KEY_SHIFTS[np.argsort(np.abs(KEY_SHIFTS), kind="stable")]
    lowest, highest = to_hertz(semitones.min()), to_hertz(semitones.max())
    keys = keys[(np.floor(lowest) <= keys) & (keys <= np.ceil(highest))]
    keys, ranges = (grid.ravel() for grid in np.meshgrid(keys[keys >= LOWEST_FLOOR], RANGES))
    furthest = np.abs(np.subtract.outer(to_semitones(keys), [semitones.min(), semitones.max()]))
    reached = (6 * ranges <= furthest.max(axis=1) + BEYOND_TARGETS) | (ranges == RANGES[0])
    keys, ranges = keys[reached], ranges[reached]
    # Every so many phrases show an hour's key and range as well as all of them.
    sample = np.cumsum(opens) % -(-len(times) // MOST_TARGETS_FITTED) == 0
    coded = _coded(semitones[sample], opens[sample], keys, ranges)
    best = np.argmin(np.round(sum(errors for _, errors in coded), 6))
    coded = _coded(semitones, opens, keys[[best]], ranges[[best]])
    tones = [TONES[chosen[0]] for chosen, _ in coded]
    # A monotone has few targets, and the long gaps between them start nothing anew.
    if set(tones) <= {"M", "S"}:
        tones = ["M"] + ["S"] * (len(tones) - 1)
    return tones, float(keys[best]), float(ranges[best])


def _coded(
    semitones: Floats, opens: Mask, keys: Floats, ranges: Floats
) -> Iterator[tuple[Integers, Floats]]:
    """Yield each target's nearest tone and its squared error, for each key and range."""
    mid, steps = to_semitones(keys), np.outer(6 * ranges, _ADDED)
    previous, rows = np.zeros(len(keys)), np.arange(len(keys))
    for target, first in zip(semitones, opens, strict=True):
        pitches = np.outer(previous, _KEPT) + steps
        errors = (pitches - (target - mid)[:, None]) ** 2
        tones = np.argmin(errors + (_BARRED_AT_START if first else _BARRED_WITHIN), axis=1)
        previous = pitches[rows, tones]
        yield tones, errors[rows, tones]
