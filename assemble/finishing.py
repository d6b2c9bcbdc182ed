"""What every corpus model's contour gets last: level edges at pauses, and a voice's speed."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..prosody import Contour, Floats, Semitones, Step, Utterance, to_semitones

# In semitones a second. With the step, that keeps any 50 ms under half an octave.
TOP_SPEED = 90.0
# A consonant may add so much at once.
STEP_ALLOWED: Semitones = 1.25
# A line that is straight in Hz is nearly straight in semitones too, as far as this.
LONGEST_PIECE: Semitones = 2.5
NEPER: Semitones = 12 / np.log(2)


def hold_edges(contour: Contour) -> Contour:
    """Return the contour level up to each pause, so that no group slides toward the next."""
    pauses = [
        (before.end, after.start)
        for before, after in pairwise(contour.utterance.phonic_groups)
        if before.end < after.start
    ]
    if not pauses:
        return contour
    # The point before each pause's start, and the one after its end.
    nearest = np.searchsorted(contour.times, pauses) - np.array([1, 0])
    times = np.append(contour.times, pauses)
    semitones = np.append(contour.semitones, contour.semitones[nearest])
    order = times.argsort(kind="stable")
    return Contour.like(contour, times=times[order], semitones=semitones[order])


def limit_speed(contour: Contour) -> Contour:
    """Return the contour with each change that is too fast spread evenly to both sides."""
    sizes = np.abs(contour.semitones[1:] - contour.semitones[:-1])
    lengths = contour.times[1:] - contour.times[:-1]
    # A line that is straight in Hz is steepest, in semitones, at its low end.
    excess = NEPER * np.expm1(sizes / NEPER) - TOP_SPEED * lengths
    if excess[excess > 0].sum() <= STEP_ALLOWED:
        return contour
    pieces = np.append(0, np.maximum(np.ceil(sizes / LONGEST_PIECE), 1).cumsum())
    times = np.interp(np.arange(pieces[-1] + 1), pieces, contour.times)
    wanted = to_semitones(contour.at(times))
    lowered = _within_reach(times, wanted)
    raised = -_within_reach(times, -wanted)
    slowed = (lowered + raised) / 2
    if (slowed == wanted).all():
        return contour

    def steps() -> list[Step]:
        return [*contour.steps, *_limit_steps(contour.utterance, times, wanted, slowed)]

    return Contour.like(contour, times=times, semitones=slowed, steps=steps)


def _within_reach(times: Floats, semitones: Floats) -> Floats:
    """Return the points, each lowered until it can be reached from all the others."""
    climb = TOP_SPEED * times
    from_before = np.minimum.accumulate(semitones - climb) + climb
    from_after = np.minimum.accumulate((semitones + climb)[::-1])[::-1] - climb
    return np.minimum(semitones, np.minimum(from_before, from_after) + STEP_ALLOWED)


def _limit_steps(
    utterance: Utterance, times: Floats, wanted: Floats, slowed: Floats
) -> Iterator[Step]:
    """Yield a step for each run of points that were moved."""
    moves = np.abs(slowed - wanted)
    moved = np.flatnonzero(moves)
    word_ends = np.array([word.end for word in utterance.words[:-1]])
    for run in np.split(moved, np.flatnonzero(np.diff(moved) > 1) + 1):
        first, last = np.searchsorted(word_ends, times[run[[0, -1]]]).tolist()
        description = f"slowed to {TOP_SPEED:.0f} st a second, by up to {moves[run].max():.2f} st"
        yield Step("limit", range(first, last + 1), description, times[run], slowed[run])
