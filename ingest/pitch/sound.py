"""The sound that is tracked: one speaker's, at one rate, without rumble or mains hum."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...prosody import Allophone, Floats, Hertz, NoteCode, PitchNote, Seconds
from .. import audio
from ..faults import Cause, UnusableError
from .channels import voice_of
from .hum import find_hum

RATE = 16_000  # the one at which the tracker's network was trained
LOW_RATE = 4_000  # keeps the band that vowels and hum fill, at a quarter of the cost
RUMBLE: Hertz = 40.0  # below any voice
DIGITAL_SILENCE = 1e-4  # of full scale: three steps of 16 bits, which dither alone fills
SHORTEST_AUDIO: Seconds = 0.1  # holds no word
ENVELOPE_HOP: Seconds = 0.005  # the track's
LONGEST_CLICK: Seconds = 0.03  # shorter than a stressed vowel
LOUDEST_HUM = 0.8  # of the peak amplitude; beyond it the steady tone is all there is
QUIETEST_TONE = 0.08  # of full scale; a louder one may be meant, as in a test signal


class Cleaned(NamedTuple):
    """Samples at `RATE` and at `LOW_RATE` from the time `start`, and what was done to them.

    `peak` is the height of the `samples`, clicks apart.
    """

    samples: Floats
    low: Floats
    peak: float
    start: Seconds
    notes: tuple[PitchNote, ...]


def cleaned(path: Path, span: audio.Span | None, allophones: Sequence[Allophone]) -> Cleaned:
    channels, rate = audio.read_channels(path, span)
    start = max(span[0], 0.0) if span else 0.0
    if len(channels) < SHORTEST_AUDIO * rate:
        detail = f"it lasts only {len(channels) / rate:.3f} s; record it again"
        raise UnusableError(Cause.TRUNCATED, detail, path)
    samples, channel = voice_of(channels, rate, allophones, start)
    said = [PitchNote(NoteCode.CHANNEL, channel)] if channel else []
    samples = samples - samples.mean()
    if np.abs(samples).max() < DIGITAL_SILENCE:
        raise UnusableError(Cause.SILENT, "it holds no sound; record it again", path)
    samples = audio.resampled(samples, rate, RATE, above=RUMBLE)
    low = audio.resampled(samples, RATE, LOW_RATE)
    loudest = peak(envelope(samples))
    if find_hum(low, LOW_RATE, loudest):
        samples, about_hum = _without_hum(samples, loudest, path)
        low = audio.resampled(samples, RATE, LOW_RATE)
        loudest = peak(envelope(samples))
        said += about_hum
    return Cleaned(samples, low, loudest, start, tuple(said))


def _without_hum(samples: Floats, loudest: float, path: Path) -> tuple[Floats, list[PitchNote]]:
    hum = find_hum(samples, RATE, loudest)
    if hum is None:
        return samples, []
    if peak(envelope(hum.samples)) < LOUDEST_HUM * loudest:
        return samples - hum.samples, [PitchNote(NoteCode.HUM, round(hum.mains))]
    if loudest < QUIETEST_TONE:
        detail = f"it holds little but mains hum at {hum.mains:.0f} Hz; record it again"
        raise UnusableError(Cause.SILENT, detail, path)
    return samples, [PitchNote(NoteCode.TONE)]


def envelope(samples: Floats, rate: int = RATE) -> Floats:
    """The highest amplitude in each frame and its neighbours, which cover a period between them."""
    peaks = np.maximum.reduceat(np.abs(samples), range(0, len(samples), round(ENVELOPE_HOP * rate)))
    return np.maximum(peaks, np.maximum(np.r_[peaks[1:], 0], np.r_[0, peaks[:-1]]))


def peak(amplitudes: Floats) -> float:
    """The height of an envelope, clicks apart."""
    height = np.sort(amplitudes)[-1 - round(LONGEST_CLICK / ENVELOPE_HOP)]
    return float(height or amplitudes.max())


def loudness(sound: Cleaned, times: Floats) -> Floats:
    """Return the amplitude of voicing at times from the first sample, as a share of its peak."""
    amplitudes = envelope(sound.low, LOW_RATE)
    middles = ENVELOPE_HOP * (np.arange(len(amplitudes)) + 0.5)
    return np.interp(times, middles, amplitudes) / peak(amplitudes)
