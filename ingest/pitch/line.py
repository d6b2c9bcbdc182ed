"""A recording's melody as a smooth line through the rhymes of its syllables.

The stylised line may pass by a short syllable, and does so in one take and not in the next.
"""

import numpy as np

from ...assemble.borrowing import rhyme_of
from ...prosody import Contour, Floats, Seconds
from .macroprosody import macroprosody

# The width of the smoothing, which takes out jitter and leaves the quickest glide.
SMOOTHING: Seconds = 0.012


def line_of(spoken: Contour) -> Contour:
    """Return an annotated recording with a point at each voiced frame of each rhyme.

    If no rhyme has a pitch, it keeps its stylised points.
    """
    assert spoken.original is not None and spoken.measurements is not None
    utterance = spoken.utterance
    track = spoken.original.track
    frames = macroprosody(track, utterance.allophones)
    if spoken.measurements.edited:
        heard = np.interp(frames.times, spoken.times, spoken.semitones)
    else:
        heard = track.semitones[np.rint((frames.times - track.start) / track.hop).astype(int)]
    times = []
    semitones = []
    for syllable in utterance.syllables:
        rhyme = slice(*np.searchsorted(frames.times, rhyme_of(syllable)))
        times.append(frames.times[rhyme])
        semitones.append(_smoothed(frames.times[rhyme], heard[rhyme], frames.weights[rhyme]))
    if not any(map(len, times)):
        return spoken
    line = np.concatenate(times), np.concatenate(semitones)
    return Contour(utterance, spoken.model, *line, original=spoken.original)


def _smoothed(times: Floats, semitones: Floats, weights: Floats) -> Floats:
    """Return each frame's weighted mean with its neighbours. All are `[frames]`."""
    kernel = weights * np.exp(-0.5 * (np.subtract.outer(times, times) / SMOOTHING) ** 2)
    return kernel @ semitones / kernel.sum(axis=1)
