"""One robust F0 value per allophone (Fernández-Salgado and Banga, section 2)."""

from collections.abc import Sequence
from math import isnan
from statistics import median

import numpy as np

from ...prosody import Allophone, Floats, Mask, PitchTrack, Seconds
from ..faults import Cause, UnusableError

MIDDLE_SHARE = 0.5  # of the allophone: its edges carry the neighbours' perturbations
NARROWEST_MIDDLE: Seconds = 0.025  # labels are no more exact than this
FEWEST_FRAMES = 3  # for a median to outvote one wild frame

# Shares of the frames in vowels that have a pitch.
WHISPERED_BELOW = 0.3  # even creaky or noisy speech has more
WELL_VOICED = 0.85  # speech as a whole has less, so labels that reach it lie on the vowels
LEAST_CONTRAST = 0.1  # with voiceless sounds; real speech shows about 0.7
LEAST_VOICELESS: Seconds = 0.2  # two or three consonants; one alone may be voiced by its vowels


def measure(
    allophones: Sequence[Allophone], track: PitchTrack, *, trusted: bool = False
) -> tuple[Floats, Mask]:
    """Return F0 at each allophone's middle, and whether it was measured or interpolated.

    `trusted` times are known to fit the audio, even if an echo voices its voiceless sounds.
    """
    frames = track.semitones.tolist()
    values = np.array([_value(allophone, track, frames) for allophone in allophones])
    measured = np.isfinite(values)
    _check_voicing(allophones, track, measured, trusted)
    middles = np.array([allophone.middle for allophone in allophones])
    return np.interp(middles, middles[measured], values[measured]), measured


def _value(allophone: Allophone, track: PitchTrack, frames: list[float]) -> float:
    """The median of the middle, or of the whole of a sonorant whose middle has no pitch."""
    features = allophone.features
    if not features.voiced:
        return np.nan
    reach = max(MIDDLE_SHARE * allophone.duration, NARROWEST_MIDDLE) / 2
    windows = [(allophone.middle - reach, allophone.middle + reach)]
    if not features.obstruent:
        windows.append((allophone.start, allophone.end))
    for start, end in windows:
        voiced = [value for value in frames[_between(track, start, end)] if not isnan(value)]
        if len(voiced) >= FEWEST_FRAMES:
            return median(voiced)
    return np.nan


def _check_voicing(
    allophones: Sequence[Allophone], track: PitchTrack, measured: Mask, trusted: bool
) -> None:
    vowels = _voicing([a for a in allophones if a.features.vowel], track)
    voiceless = _voicing([a for a in allophones if not a.features.voiced], track)
    share = vowels.mean() if len(vowels) else 1.0
    if not measured.any() or share < WHISPERED_BELOW:
        detail = (
            f"its vowels have almost no pitch between {track.floor:.0f} and {track.ceiling:.0f} Hz;"
            " check that the audio is this speaker saying this text aloud"
        )
        raise UnusableError(Cause.WHISPERED, detail)
    telling = share < WELL_VOICED and len(voiceless) * track.hop > LEAST_VOICELESS
    if telling and not trusted and share - voiceless.mean() < LEAST_CONTRAST:
        detail = (
            "its vowels are no more voiced than its voiceless consonants;"
            " check that the labels and the audio belong together"
        )
        raise UnusableError(Cause.WRONG_AUDIO, detail)


def _voicing(allophones: Sequence[Allophone], track: PitchTrack) -> Mask:
    """Whether each frame inside the allophones has a pitch."""
    frames = (track.semitones[_between(track, start, end)] for _, start, end in allophones)
    return np.isfinite(np.concatenate([np.empty(0), *frames]))


def _between(track: PitchTrack, start: Seconds, end: Seconds) -> slice:
    """The frames from `start` up to `end`, rounded so that float noise moves no edge."""
    first, last = (-(round((track.start - time) / track.hop, 6) // 1) for time in (start, end))
    return slice(max(int(first), 0), max(int(last), 0))
