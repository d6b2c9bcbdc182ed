"""Reducing a pitch track to the few targets that carry its melody.

As in Momel (Hirst and Espesser 1993), the targets are the turning points of a curve that ignores
microprosody. As in the IPO's close copy, straight lines join them. Dynamic programming chooses
them: a target must save more squared error than it costs.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...prosody import Allophone, Floats, Integers, PitchTrack, Seconds, Semitones
from .macroprosody import Macroprosody, macroprosody

TARGET_COST = 0.04  # semitones² × seconds: to miss a syllable of 0.16 s by half a semitone
SHORTEST_PAUSE: Seconds = 0.25  # a shorter gap may be voiceless consonants, which the melody spans
SHORTEST_MOVEMENT: Seconds = 0.04  # a quicker change is heard as a step
LONGEST_MOVEMENT: Seconds = 3.0  # a phrase; the search's cost grows with it
ANCHORING: Seconds = 0.002  # of weight on a target's own frame, in case no other frame holds it
BOW_PER_SEMITONE = np.log(2) / 24  # of a line that is straight in Hz


def stylise(track: PitchTrack, allophones: Sequence[Allophone] = ()) -> tuple[Floats, Floats]:
    """Return the targets' times and semitones. Allophones tell which frames are consonants'."""
    frames = macroprosody(track, allophones)
    pauses = np.flatnonzero(np.diff(frames.times) > SHORTEST_PAUSE) + 1
    phrases = zip(*(np.split(column, pauses) for column in frames), strict=True)
    targets = [_targets(Macroprosody(*phrase)) for phrase in phrases if len(phrase[0])]
    times, semitones = np.hstack([np.empty((2, 0)), *targets])
    return times, semitones


def _targets(phrase: Macroprosody) -> Floats:
    if np.ptp(phrase.times) < 2 * SHORTEST_MOVEMENT:
        middle = np.average([phrase.times, phrase.semitones], axis=1, weights=phrase.weights)
        return np.reshape(middle, (2, 1))
    errors = _movement_errors(phrase)
    chosen = _cheapest_path(errors.min(axis=0), phrase.weights)
    shapes = [int(errors[:, end, end - start].argmin()) for start, end in pairwise(chosen)]
    return np.array([phrase.times[chosen], _heights(phrase, chosen, shapes)])


def _shapes(size: Floats | Semitones) -> list[dict[int, Floats | float]]:
    """How much of a movement is done by a share of its time, as polynomials' coefficients.

    It may be straight in semitones, straight in Hz, or ease in and out as Momel's spline does.
    Were only lines allowed, a rounded peak would cost two targets and neither would be its top.
    """
    bow = BOW_PER_SEMITONE * size
    return [{1: 1.0}, {1: 1 + bow, 2: -bow}, {2: 3.0, 3: -2.0}]


def _movement_errors(phrase: Macroprosody) -> Floats:
    """The squared error of each shape, from each frame back to the one so many before it."""
    times, semitones, weights = phrase
    reach = int((np.arange(len(times)) - np.searchsorted(times, times - LONGEST_MOVEMENT)).max())

    def looking_back(values: Floats) -> Floats:
        return sliding_window_view(np.pad(values, (reach, 0), "edge"), reach + 1)[:, ::-1]

    ago = times[:, None] - looking_back(times)
    size = looking_back(semitones) - semitones[:, None]
    weight, length = looking_back(weights), np.maximum(ago, SHORTEST_MOVEMENT)
    moments = [np.cumsum(weight * ago**power, axis=1) / length**power for power in range(7)]
    products = [np.cumsum(weight * size * ago**n, axis=1) / length**n for n in range(4)]
    level = np.cumsum(weight * size**2, axis=1)
    errors = [
        level
        - 2 * size * sum(a * products[n] for n, a in shape.items())
        + size**2 * sum(a * b * moments[n + m] for n, a in shape.items() for m, b in shape.items())
        for shape in _shapes(size)
    ]
    return np.where(ago < SHORTEST_MOVEMENT, np.inf, errors)


def _cheapest_path(errors: Floats, weights: Floats) -> Integers:
    """The frames, from the first to the last, whose cost and error add up to the least."""
    prices = TARGET_COST * (2 - weights / weights.max())
    totals, previous = np.zeros(len(errors)), np.zeros(len(errors), int)
    for end in range(1, len(errors)):
        starts = np.arange(end - 1, max(end - errors.shape[1], -1), -1)
        options = totals[starts] + errors[end, end - starts]
        totals[end], previous[end] = options.min() + prices[end], starts[options.argmin()]
    path = [len(errors) - 1]
    while path[-1]:
        path.append(previous[path[-1]])
    return np.array(path[::-1])


def _heights(phrase: Macroprosody, chosen: Integers, shapes: Sequence[int]) -> Floats:
    """Fit the targets to all the frames by least squares, so that no one frame decides."""
    times, semitones, weights = phrase
    basis = np.zeros((len(times), len(chosen)))
    for number, ((start, end), shape) in enumerate(zip(pairwise(chosen), shapes, strict=True)):
        back = (times[end] - times[start : end + 1]) / (times[end] - times[start])
        polynomial = _shapes(semitones[start] - semitones[end])[shape]
        share = sum(coefficient * back**power for power, coefficient in polynomial.items())
        basis[start : end + 1, number], basis[start : end + 1, number + 1] = share, 1 - share
    normal = basis.T * weights @ basis + ANCHORING * np.eye(len(chosen))
    return np.linalg.solve(normal, basis.T @ (weights * semitones) + ANCHORING * semitones[chosen])
