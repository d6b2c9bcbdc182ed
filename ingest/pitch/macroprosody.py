"""Which frames of a pitch track tell of the melody, and which of consonants."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...prosody import Allophone, Floats, PitchTrack, Seconds, Semitones
from .doubts import unbroken

EVERY = 2  # frames: 10 ms is fine enough for a target, and makes the search four times as quick
SHORTEST_RUN: Seconds = 0.03  # a few periods; a shorter one is heard as a click, with no pitch
ONSET: Seconds = 0.03  # after a voiceless sound F0 starts too high, for about so long
OFFSET: Seconds = 0.015  # the last periods before a closure sag
LEAST_JUMP: Semitones = 0.7  # above the line that follows; a rise that starts gently is no jump
# Of the usual weight. They are not 0, so that a rise with nothing else to show is still drawn.
EDGE_WEIGHT = 0.15
CONSONANT_WEIGHT = 0.03
LONGEST_DIP: Seconds = 0.1  # a voiced consonant; a low accent lasts a syllable
DIP: Semitones = 1.2  # a shallower one is too slight to earn a target
# In a frame: 80 a second, which a closure exceeds and a tune seldom does.
STEEPEST_GLIDE: Semitones = 0.4


class Macroprosody(NamedTuple):
    """Voiced frames. A weight is the seconds for which a frame counts."""

    times: Floats
    semitones: Floats
    weights: Floats


def macroprosody(track: PitchTrack, allophones: Sequence[Allophone] = ()) -> Macroprosody:
    """Return the frames, with little weight on the edges of voicing and on consonants.

    Without allophones, a voiced consonant is known by its dip.
    """
    times = track.times
    semitones = track.semitones.astype(float)
    weights = np.zeros(len(times))
    for run in unbroken(semitones):
        own = times[run]
        if len(own) * track.hop >= SHORTEST_RUN:
            inner = (own >= own[0] + ONSET) & (own <= own[-1] - OFFSET)
            weights[run] = np.where(inner, 1, EDGE_WEIGHT)
            semitones[run] = _without_onset_jump(semitones[run], round(ONSET / track.hop))
    if not allophones:
        _bridge_dips(times, semitones, weights, round(LONGEST_DIP / track.hop))
    for allophone in allophones:
        if allophone.features.obstruent:
            inside = slice(*np.searchsorted(times, [allophone.start, allophone.end]))
            weights[inside] = np.minimum(weights[inside], CONSONANT_WEIGHT)
    kept = np.flatnonzero(weights)[::EVERY]
    return Macroprosody(times[kept], semitones[kept], weights[kept] * EVERY * track.hop)


def _without_onset_jump(run: Floats, onset: int) -> Floats:
    """Lower the first frames to the line that the following ones are on."""
    if len(run) < 3 * onset:
        return run
    slope = (run[3 * onset - 1] - run[onset]) / (2 * onset - 1)
    line = run[onset] + slope * np.arange(-onset, 0)
    if run[0] - line[0] < LEAST_JUMP:
        return run
    return np.r_[np.minimum(run[:onset], line), run[onset:]]


def _bridge_dips(times: Floats, semitones: Floats, weights: Floats, frames: int) -> None:
    """Fill in, and weigh down, each valley too steep and brief to be anything but a consonant."""
    heard = np.flatnonzero(weights)
    if not len(heard):
        return
    curve = np.pad(np.interp(times, times[heard], semitones[heard]), frames - 1, "edge")
    peaks = sliding_window_view(curve, frames).max(axis=1)
    closed = sliding_window_view(peaks, frames).min(axis=1)
    depths = np.where(weights > 0, closed - semitones, 0)
    for valley in np.split(np.arange(len(times)), np.flatnonzero(depths <= 0)):
        if depths[valley].max(initial=0) > DIP and _is_abrupt(
            semitones[valley[0] : valley[-1] + 2]
        ):
            semitones[valley] = closed[valley]
            weights[valley] = np.minimum(weights[valley], CONSONANT_WEIGHT)


def _is_abrupt(semitones: Floats) -> bool:
    return not np.abs(np.diff(semitones)).max(initial=0) < STEEPEST_GLIDE
