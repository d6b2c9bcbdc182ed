"""Telling one voice in stereo from a voice on each channel, and finding an utterance's own."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...prosody import Allophone, Floats, Hertz, Seconds
from .. import audio
from ..faults import Cause, UnusableError

WINDOW: Seconds = 0.04  # long enough to part the harmonics of two voices
HOP: Seconds = WINDOW / 4
VOICE_BAND: tuple[Hertz, Hertz] = (70.0, 1_500.0)  # above rumble, to the last strong harmonics
DOMINANT = 5.0  # times the other channel's power at one time and frequency: crosstalk is weaker
LEAST_OWN_SHARE = 0.15  # of a channel's energy; with less it is the other's voice, and some noise
# A separation is the mean share of their energy in which two channels dominate each other.
LEAST_SEPARATION = 0.5  # two microphones far apart in one voice's echo show about 0.3
CERTAIN_SEPARATION = 0.75  # from here on a mix would hold two voices, so there is no falling back
FAINTEST_CHANNEL = 1e-3  # of the other's energy: 30 dB down is an unused input
LEAST_LEAD = 0.03  # in correlation with the labels; two takes of one text differ by less
LOUDNESS_EXPONENT = 0.2  # of power, so that the loudest vowel does not decide the correlation
FRAMES_AT_ONCE = 500  # to bound the memory that a long recording takes


def voice_of(
    channels: Floats, rate: int, allophones: Sequence[Allophone], start: Seconds
) -> tuple[Floats, int | None]:
    """Return the speaker's samples, and their channel, from 1, unless they are a mix of all.

    The samples begin at `start` on the allophones' time axis. Without allophones, the loudest of
    several voices is taken.
    """
    if channels.shape[1] == 1 or len(channels) < 2 * WINDOW * rate:
        return audio.mixed(channels), None
    powers = [_power(channel, rate) for channel in channels.T]
    every_pair = combinations(range(len(powers)), 2)
    separations = {(a, b): _separation(powers[a], powers[b]) for a, b in every_pair}
    pairs = [pair for pair, separation in separations.items() if separation > LEAST_SEPARATION]
    if not pairs:
        return audio.mixed(channels), None
    voices = sorted({number for pair in pairs for number in pair})
    if allophones:
        times = start + WINDOW / 2 + np.arange(len(powers[0])) * round(HOP * rate) / rate
        sonority = _sonority(allophones, times)
        fits = {number: _fit(powers[number], sonority) for number in voices}
        best = max(voices, key=fits.__getitem__)
        if any(abs(fits[a] - fits[b]) < LEAST_LEAD for a, b in pairs if best in (a, b)):
            if max(separations.values()) < CERTAIN_SEPARATION:
                return audio.mixed(channels), None
            detail = (
                "its channels hold different voices, and the labels fit none best;"
                " save each channel as a file of its own"
            )
            raise UnusableError(Cause.WRONG_AUDIO, detail)
    else:
        best = max(voices, key=lambda number: powers[number].sum())
    return channels[:, best], best + 1


def _power(samples: Floats, rate: int) -> Floats:
    """A spectrogram of the band that voicing fills, with a row for each frame."""
    size = round(WINDOW * rate)
    frames = sliding_window_view(samples - samples.mean(), size)[:: round(HOP * rate)]
    band, window = slice(*(round(edge * WINDOW) for edge in VOICE_BAND)), np.hanning(size)
    parts = np.array_split(frames, len(frames) // FRAMES_AT_ONCE + 1)
    return np.concatenate([np.abs(np.fft.rfft(part * window)[:, band]) ** 2 for part in parts])


def _separation(one: Floats, other: Floats) -> float:
    """The mean share of two channels' energy that the other lacks, if each has some of its own."""
    energies = one.sum(), other.sum()
    if min(energies) <= FAINTEST_CHANNEL * max(energies):
        return 0.0
    separations = [0.0]
    # One channel may be louder for its voice, or for its microphone.
    for gain in 1.0, energies[0] / energies[1]:
        own = one[one > DOMINANT * gain * other].sum(), other[gain * other > DOMINANT * one].sum()
        shares = np.divide(own, energies)
        if shares.min() > LEAST_OWN_SHARE:
            separations.append(float(shares.mean()))
    return max(separations)


def _sonority(allophones: Sequence[Allophone], times: Floats) -> Floats:
    """Return 1 for each frame that the labels give to a vowel or a sonorant, and else 0."""
    sonority = np.zeros(len(times))
    for allophone in allophones:
        if allophone.features.voiced and not allophone.features.obstruent:
            sonority[(allophone.start <= times) & (times < allophone.end)] = 1
    return sonority


def _fit(power: Floats, sonority: Floats) -> float:
    loudness = power.sum(axis=1) ** LOUDNESS_EXPONENT
    return float(np.corrcoef(loudness, sonority)[0, 1]) if loudness.std() * sonority.std() else 0.0
