"""Tracking one recording's F0.

SwiftF0 (Nieradzik 2025), a small network, says every 16 ms whether there is a pitch, and which.
Praat's autocorrelation (Boersma 1993) is finer, but cannot tell a pitch from a formant or from its
own octave. So of Praat's candidates we take the one that agrees with the network.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import parselmouth

from ...prosody import (
    Allophone,
    Floats,
    Hertz,
    PitchTrack,
    Seconds,
    Semitones,
    to_hertz,
    to_semitones,
)
from .. import audio
from . import sound
from .doubts import LEAP, without_doubts
from .limits import Limits
from .notes import Tracked

if TYPE_CHECKING:
    from swift_f0 import SwiftF0

# Raise it when tracks change, and `--append` tracks older recordings again. 1 was entoa 0.1.0's.
VERSION = 3

HOP: Seconds = 0.005  # the frame of synthesisers' vocoders
NETWORK_HOP = 256  # samples: SwiftF0's own
ANY_TAKE = Limits(47.0, 1_000.0)  # from the lowest that the network knows, to a child's shout
VOICED = 0.5  # the confidence at which the network is right as often as not
# Where it hesitates, as in a steep rise or an echo, a clear period at its pitch settles the matter.
PERHAPS_VOICED = 0.42  # confidence; lower, the tail of an echo is voiced too
CLEAR_PERIOD = 0.7  # autocorrelation; with less, Praat's value is no truer than the network's
AGREEMENT: Semitones = 1.0  # a candidate further from the network's pitch is something else
# After a voiceless consonant F0 drops faster than the network follows, with a fainter period.
EDGE_PERIOD = 0.6  # autocorrelation
EDGE_FRAMES = 3  # about one frame of the network's
SILENCE = 0.015  # of the peak amplitude; the network hears a pitch however faint it is
AROUND_SOUND = 3  # of the network's frames: with less of a silence, it loses the ends of vowels
CANDIDATES = 4  # a frame's strongest; more take longer, and leave the track as it is
FEWEST_HARMONICS = 4  # of the ceiling, which Praat needs for a fine value
PERIODS_PER_WINDOW = 3  # Praat's
# Praat's window is set by the voice's low notes, and not by a stray frame, which would blur it.
LOW_PERCENTILE = 5
MARGIN: Semitones = 3.0  # beyond the pitches that the network heard, for the edges of voicing


class Guide(NamedTuple):
    """The network's pitch for each frame, voiced or not, and its confidence from 0 to 1."""

    times: Floats
    semitones: Floats
    confidence: Floats

    @property
    def voiced(self) -> Floats:
        """The semitones of the voiced frames."""
        return self.semitones[self.confidence >= VOICED]

    def at(self, times: Floats) -> "Guide":
        """Return the guide at other times. It glides between frames, but not across a leap."""
        frames = np.interp(times, self.times, np.arange(len(self.times)))
        before = self.semitones[np.floor(frames).astype(int)]
        after = self.semitones[np.ceil(frames).astype(int)]
        nearest = np.where(frames % 1 < 0.5, before, after)
        gliding = np.interp(times, self.times, self.semitones)
        semitones = np.where(np.abs(after - before) < LEAP, gliding, nearest)
        return Guide(times, semitones, np.interp(times, self.times, self.confidence))


def track(
    path: Path,
    span: audio.Span | None = None,
    allophones: Sequence[Allophone] = (),
    limits: Limits | None = None,
) -> Tracked:
    """Return a recording's F0 every 5 ms on its file's time axis, without its doubtful frames.

    Timed `allophones` tell the speaker's channel from another's, and which doubts deserve a note.
    """
    return track_sound(sound.cleaned(path, span, allophones), allophones, limits)


def track_sound(
    cleaned: sound.Cleaned, allophones: Sequence[Allophone] = (), limits: Limits | None = None
) -> Tracked:
    """Return what `track` does, for a sound that has been read."""
    limits = limits or ANY_TAKE
    times, semitones = _refined(guide_to(cleaned, limits), cleaned)
    loudness = sound.loudness(cleaned, times)
    hertz = to_hertz(semitones)
    semitones[(loudness < SILENCE) | (hertz < limits.floor) | (hertz > limits.ceiling)] = np.nan
    start = round(cleaned.start + float(times[0]), 6)
    heard = PitchTrack(start, HOP, semitones.astype(np.float32), *limits, VERSION)
    certain, notes = without_doubts(heard, loudness, allophones)
    return Tracked(certain, (*cleaned.notes, *notes))


def guide_to(cleaned: sound.Cleaned, limits: Limits = ANY_TAKE) -> Guide:
    """Return what the network hears in a sound, whatever its level.

    The network takes most of a build's time, so it is not given the silences.
    """
    levelled = cleaned.samples / cleaned.peak
    frames = np.pad(levelled, (0, -len(levelled) % NETWORK_HOP)).reshape(-1, NETWORK_HOP)
    times = np.arange(len(frames)) * NETWORK_HOP / sound.RATE
    silent = sound.loudness(cleaned, times) < SILENCE
    heard = np.convolve(~silent, np.ones(2 * AROUND_SOUND + 1), "same") > 0
    # The network's pitches are steps, and it refuses a range that holds none of them.
    floor = limits.floor * 2 ** (-AGREEMENT / 12)
    ceiling = max(limits.ceiling, ANY_TAKE.floor) * 2 ** (AGREEMENT / 12)
    result = _network().detect(frames[heard].ravel(), sound.RATE, floor, ceiling)
    confidence = np.zeros(len(times))
    confidence[heard] = result.confidence
    return Guide(times, np.interp(times, times[heard], to_semitones(result.pitch_hz)), confidence)


@cache
def _network() -> "SwiftF0":
    from swift_f0 import SwiftF0

    # One thread gives the same result on any machine's cores, and the work is shared out by file.
    return SwiftF0(threads=1, spin=False)


def _refined(guide: Guide, cleaned: sound.Cleaned) -> tuple[Floats, Floats]:
    """Return times every `HOP`, and F0 in semitones, which is NaN where there is no voice."""
    if not len(guide.voiced):
        times = np.arange(0, len(cleaned.samples) / sound.RATE, HOP)
        return times, np.full(len(times), np.nan)
    floor = to_hertz(float(np.percentile(guide.voiced, LOW_PERCENTILE)) - MARGIN)
    ceiling = to_hertz(float(guide.voiced.max()) + MARGIN)
    times, candidates, strengths = _candidates(cleaned, floor, ceiling)
    guide = guide.at(times)
    voiced = guide.confidence >= VOICED
    is_clear = (strengths > CLEAR_PERIOD) & (guide.confidence >= PERHAPS_VOICED)
    fine = _nearest(np.where(is_clear, candidates, np.nan), guide.semitones, AGREEMENT)
    fine = _with_edges(fine, np.where((strengths > EDGE_PERIOD) & voiced, candidates, np.nan))
    return times, np.where(np.isnan(fine) & voiced, guide.semitones, fine)


def _with_edges(semitones: Floats, candidates: Floats) -> Floats:
    """Return the track with each stretch carried on through the candidates that continue it."""
    for _ in range(EDGE_FRAMES):
        for neighbours in (np.append(np.nan, semitones[:-1]), np.append(semitones[1:], np.nan)):
            continued = _nearest(candidates, neighbours, LEAP)
            semitones = np.where(np.isnan(semitones), continued, semitones)
    return semitones


def _nearest(candidates: Floats, targets: Floats, reach: Semitones) -> Floats:
    """Return each frame's candidate that is nearest to its target, or NaN if none is in reach."""
    distances = np.nan_to_num(np.abs(candidates - targets), nan=np.inf)
    nearest = distances.argmin(axis=0), np.arange(len(targets))
    return np.where(distances[nearest] < reach, candidates[nearest], np.nan)


def _candidates(
    cleaned: sound.Cleaned, floor: Hertz, ceiling: Hertz
) -> tuple[Floats, Floats, Floats]:
    """Return Praat's frame times, and its semitones and strengths as (candidates, frames)."""
    if FEWEST_HARMONICS * ceiling < sound.LOW_RATE / 2:
        samples, rate = cleaned.low, sound.LOW_RATE
    else:
        rate = 2 * sound.LOW_RATE
        samples = audio.resampled(cleaned.samples, sound.RATE, rate)
    # Rumble under the voice would weaken its period.
    samples = audio.resampled(samples, rate, rate, above=floor * 2 ** (-MARGIN / 12))
    # Praat gives no frame within half a window of either end.
    padding = round(PERIODS_PER_WINDOW / floor / 2 * rate)
    padded = parselmouth.Sound(np.pad(samples, padding), rate, -padding / rate)
    pitch = padded.to_pitch_ac(
        time_step=HOP,
        pitch_floor=floor,
        pitch_ceiling=ceiling,
        max_number_of_candidates=CANDIDATES,
        voicing_threshold=2 * EDGE_PERIOD * 0.9,  # Praat keeps the peaks above half of this.
    )
    table = pitch.to_array()
    hertz = np.where(table["frequency"] > 0, table["frequency"], np.nan)
    return np.maximum(pitch.xs(), 0), to_semitones(hertz), table["strength"]
