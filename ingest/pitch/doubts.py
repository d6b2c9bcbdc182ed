"""Taking out of a pitch track what may not be the speaker's melody.

The network follows whatever has a pitch. In the gaps of speech that may be music, and within it
another voice, or the half pitch of creak.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...prosody import Allophone, Floats, Mask, NoteCode, PitchNote, PitchTrack, Seconds, Semitones
from .notes import Tracked

# An instrument or a machine holds a pitch, and a speaking voice does not.
HELD_FOR: Seconds = 0.1  # a note's part that shows in a short gap
HELD_WITHIN: Semitones = 0.2  # about 1%, which a larynx wavers by from period to period
QUIETEST_PERCENT = 15  # of the frames: gaps in speech, where a background is heard alone
LOUDEST_BACKGROUND = 0.15  # of the peak amplitude; a louder note may be a monotone speaker's
ABOVE_BACKGROUND = 2.0  # times its amplitude: from there on the network follows the voice
FADING: Seconds = 0.05  # as a voice dies away, the network slides over to the background's pitch

OCTAVE: Semitones = 12.0
LEAP: Semitones = 3.5  # from one frame to the next, which no larynx makes
FASTEST_GLIDE = 150.0  # semitones a second, as a voice may move unheard through a consonant
FAR: Semitones = 5.0  # from the take's median; a stretch that comes nearer is the speaker's
SYLLABLE: Seconds = 0.2  # creak seldom lasts longer, and a longer gap is a pause
LONGEST_STRAY: Seconds = 0.8  # a longer stretch is believed, whatever lies beside it


def without_doubts(track: PitchTrack, loudness: Floats, allophones: Sequence[Allophone]) -> Tracked:
    """Return the track with NaN for its doubtful frames, and a note for each kind that matters.

    `loudness` has each frame's amplitude, as a share of the peak.
    """
    notes = []
    if (background := _background(track, loudness)).any():
        notes.append(PitchNote(NoteCode.BACKGROUND))
        track = without(track, background)
    certain = without_strays(track)
    if (time := first_loss(track, certain, allophones)) is not None:
        notes.append(PitchNote(NoteCode.DOUBTFUL, time))
    return Tracked(certain, tuple(notes))


def without(track: PitchTrack, frames: Mask | slice) -> PitchTrack:
    """Return the track with these frames voiceless."""
    semitones = track.semitones.copy()
    semitones[frames] = np.nan
    return replace(track, semitones=semitones)


def held(track: PitchTrack, seconds: Seconds = HELD_FOR) -> Mask:
    """Return whether each frame is part of a note that keeps its pitch for so long."""
    frames = round(seconds / track.hop)
    if len(track.semitones) < frames:
        return np.zeros(len(track.semitones), bool)
    waver = np.ptp(sliding_window_view(track.semitones, frames), axis=1)
    return np.convolve(waver < HELD_WITHIN, np.ones(frames)) > 0


def first_loss(
    heard: PitchTrack, certain: PitchTrack, allophones: Sequence[Allophone]
) -> Seconds | None:
    """Return when a vowel first lost most of its pitch, or without labels when enough was lost."""
    left = np.isfinite(certain.semitones)
    lost = np.isfinite(heard.semitones) & ~left
    if not lost.any():
        return None
    times = heard.times
    if not allophones:
        return round(float(times[lost][0]), 2) if lost.sum() * heard.hop >= HELD_FOR else None
    for allophone in allophones:
        inside = slice(*np.searchsorted(times, [allophone.start, allophone.end]))
        if allophone.features.vowel and lost[inside].sum() > left[inside].sum():
            return round(allophone.start, 2)
    return None


def _background(track: PitchTrack, loudness: Floats) -> Mask:
    """Return the frames that are hardly louder than the notes held behind the speech, if any."""
    floor = np.percentile(loudness, QUIETEST_PERCENT)
    notes = held(without(track, loudness > min(ABOVE_BACKGROUND * floor, LOUDEST_BACKGROUND)))
    if not notes.any():
        return notes
    quiet = loudness < ABOVE_BACKGROUND * np.median(loudness[notes])
    # Once there is a background, its louder notes are known by being held.
    louder = held(without(track, loudness > LOUDEST_BACKGROUND))
    heard = louder | (quiet & np.isfinite(track.semitones))
    frames = round(FADING / track.hop)
    return sliding_window_view(np.pad(heard, (0, frames)), frames + 1).max(axis=1)


def without_strays(track: PitchTrack) -> PitchTrack:
    """Return the track without one side of each leap, until what is left holds no more."""
    stretches = unbroken(track.semitones)
    if not stretches:
        return track
    usual = float(np.nanmedian(track.semitones))
    semitones = track.semitones.copy()
    kept: list[slice] = []
    for stretch, following in zip_longest(stretches, stretches[1:]):
        while kept and _stray(track, kept[-1], stretch, usual) is kept[-1]:
            semitones[kept.pop()] = np.nan
        if not (kept and _stray(track, kept[-1], stretch, usual)):
            kept.append(stretch)
        elif following and (following.start - stretch.stop) * track.hop < SYLLABLE:
            semitones[stretch] = np.nan
        else:
            before = float(semitones[kept[-1].stop - 1])
            semitones[stretch] = _end_of_fall(semitones[stretch], before)
    return replace(track, semitones=semitones)


def _stray(track: PitchTrack, before: slice, after: slice, usual: Semitones) -> slice | None:
    """Return the one of two successive stretches that cannot be the voice's, if either."""
    rise = track.semitones[after.start] - track.semitones[before.stop - 1]
    gap = (after.start - before.stop) * track.hop
    leap = abs(rise) - FASTEST_GLIDE * gap
    if leap < LEAP:
        return None
    lower, higher = (before, after) if rise > 0 else (after, before)
    low = track.semitones[lower]
    high = track.semitones[higher]
    # The network halves a pitch far more often than it doubles one.
    if leap > OCTAVE - LEAP and abs(rise) < OCTAVE + LEAP and len(low) * track.hop < SYLLABLE:
        return lower
    below = usual - low.max()
    above = high.min() - usual
    if below > max(above, FAR) and len(low) * track.hop < LONGEST_STRAY:
        return lower
    # An accent may start with a leap, so it takes twice as much to doubt a high stretch.
    if above > max(below, FAR) and len(high) * track.hop < LONGEST_STRAY and leap > 2 * LEAP:
        return higher
    return None


def _end_of_fall(stray: Floats, before: Semitones) -> Floats:
    """Return a phrase's last stretch at the pitch that is heard, if it is halved, or else NaN.

    Creak that doubles the period goes on from the pitch `before` it, and is not heard to rise.
    """
    if abs(stray[0] + OCTAVE - before) > LEAP:
        return np.full(len(stray), np.nan)
    return np.minimum(stray + OCTAVE, before)


def unbroken(semitones: Floats) -> list[slice]:
    """Return the runs of voiced frames that hold no leap."""
    cuts = np.flatnonzero(~(np.abs(np.diff(semitones)) < LEAP)) + 1
    edges = pairwise([0, *cuts.tolist(), len(semitones)])
    voiced = np.isfinite(semitones).tolist()
    return [slice(start, end) for start, end in edges if voiced[start]]
