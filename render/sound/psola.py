"""Giving speech another pitch and other durations, with Praat's overlap-add."""

import threading
import warnings
from collections.abc import Sequence
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import parselmouth
from parselmouth.praat import call, run

from ...ingest import audio
from ...ingest.faults import UnusableError
from ...ingest.pitch.channels import voice_of
from ...ingest.pitch.limits import ANY_VOICE, Limits
from ...ingest.pitch.stretches import stretches
from ...prosody import (
    Allophone,
    Contour,
    EntoaWarning,
    Floats,
    Seconds,
    Semitones,
    to_hertz,
    to_semitones,
)

ANALYSIS_HOP: Seconds = 0.01
SHORTEST_SOUND: Seconds = 0.1
MOST_LENGTHENING = 3  # Praat cuts its result off at this many times the sound's duration
RAMP: Seconds = 1e-5  # in which the tempo changes from one phone's to the next's
SURVEY_HOP: Seconds = 0.02
SURVEY_LOUDNESS = 0.25  # of the peak amplitude: below it lie creak and breath
FALLS: tuple[Semitones, Semitones] = (8.0, 15.0)  # the least and most below the first quartile
RISE: Semitones = 16.0  # above the third quartile, for the end of a question
LOWEST: Semitones = -16.0  # 40 Hz
BEYOND_CERTAIN: Semitones = 4.0
STRAY_FRAMES = 3

# Praat stretches voiceless sounds at random, with one generator for the whole process.
_random_lock = threading.Lock()


class Warp(NamedTuple):
    """Instants of a sound, and where on the contour's time axis each belongs. Both rise."""

    source: Floats
    target: Floats


def resynthesise(samples: Floats, rate: int, contour: Contour) -> Floats:
    """Return a recording with the contour for its pitch. They share a time axis."""
    sound = _sound(samples, rate, len(samples) / rate)
    limits = find_limits(samples, rate)
    if limits is None:
        message = f"no voice is heard in the recording of {contour.utterance.text!r}; it is kept"
        warnings.warn(message + " as it was", EntoaWarning, stacklevel=2)
        return samples
    manipulation = _manipulation(sound, limits, contour.times, contour.f0)
    return call(manipulation, "Get resynthesis (overlap-add)").values[0, : len(samples)]


def read_voice(
    path: Path, span: audio.Span | None, allophones: Sequence[Allophone]
) -> tuple[Floats, int]:
    """Return mono samples and their rate. Of a voice on each channel, take the allophones' own."""
    channels, rate = audio.read_channels(path, span)
    try:
        return voice_of(channels, rate, allophones, max(span[0], 0.0) if span else 0.0)[0], rate
    except UnusableError:  # The labels fit no one channel.
        return audio.mixed(channels), rate


def reintone(contour: Contour) -> tuple[Floats, int]:
    """Return the whole recording on which a contour lies, with the contour for its pitch."""
    assert contour.original is not None
    path, _, track = contour.original
    alone = not contour.measurements or len(contour.measurements.registers) == 1
    parts, rate = [], 0
    for start, end in stretches(path):
        own = [one for one in contour.utterance.allophones if start <= one.start < end]
        samples, rate = (
            read_voice(path, (start, end), own) if alone else audio.read(path, (start, end))
        )
        heard = track.semitones[slice(*np.searchsorted(track.times, [start, end]))]
        if np.isfinite(heard).any():
            inside = contour.times[(contour.times > start) & (contour.times < end)]
            times = np.r_[start, inside, end]
            limits = _limits_around(heard[np.isfinite(heard)], certain=True)
            sound = _sound(samples, rate, 0)
            manipulation = _manipulation(sound, limits, times - start, contour.at(times))
            samples = call(manipulation, "Get resynthesis (overlap-add)").values[0, : len(samples)]
        parts.append(samples.astype(np.float32))
    return np.concatenate(parts), rate


def reshape(samples: Floats, rate: int, limits: Limits, warp: Warp, contour: Contour) -> Floats:
    """Return the speech with the contour's pitch, from the warp's first target to its last.

    The warp's source runs from 0 to the end of the samples.
    """
    duration = float(np.ptp(warp.target))
    sound = _sound(samples, rate, duration / MOST_LENGTHENING + SHORTEST_SOUND)
    inside = contour.times[slice(*np.searchsorted(contour.times, warp.target[[0, -1]]))]
    targets = np.union1d(inside, warp.target)
    sources = np.interp(targets, warp.target, warp.source)
    manipulation = _manipulation(sound, limits, sources, contour.at(targets))
    call([manipulation, _duration_tier(sound, warp)], "Replace duration tier")
    with _random_lock:
        run("random_initializeWithSeedUnsafelyButPredictably (1)")
        result = call(manipulation, "Get resynthesis (overlap-add)")
        run("random_initializeSafelyAndUnpredictably ()")
    return result.values[0, : round(duration * rate)]


def find_limits(samples: Floats, rate: int) -> Limits | None:
    """Return where to seek the F0 of the speech, or None if none of it is voiced."""
    pitch = _sound(samples, rate, 0).to_pitch_ac(
        time_step=SURVEY_HOP,
        pitch_floor=ANY_VOICE.floor,
        pitch_ceiling=ANY_VOICE.ceiling,
        silence_threshold=SURVEY_LOUDNESS,
    )
    hertz = pitch.selected_array["frequency"]
    return _limits_around(to_semitones(hertz[hertz > 0])) if hertz.any() else None


def tracked_pitch(samples: Floats, rate: int) -> Floats:
    """Return the semitones of the voiced frames of clean speech, `[frames]`."""
    limits = find_limits(samples, rate) or ANY_VOICE
    pitch = _sound(samples, rate, 0).to_pitch_ac(
        time_step=ANALYSIS_HOP, pitch_floor=limits.floor, pitch_ceiling=limits.ceiling
    )
    hertz = pitch.selected_array["frequency"]
    return to_semitones(hertz[hertz > 0])


def _limits_around(semitones: Floats, *, certain: bool = False) -> Limits:
    """Limits from the quartiles of F0, widened to hold nearly all of it if it is `certain`."""
    if not len(semitones):
        return ANY_VOICE
    first, third = np.percentile(semitones, [25, 75])
    # A lively take falls further, often into sounds too quiet and rough for the survey.
    low = first - np.clip(2 * (third - first), *FALLS)
    high = third + RISE
    if certain and len(semitones) > STRAY_FRAMES:
        lowest, highest = np.sort(semitones)[[STRAY_FRAMES, -1 - STRAY_FRAMES]]
        low = min(low, lowest - BEYOND_CERTAIN)
        high = max(high, highest + 2 * BEYOND_CERTAIN)
    return Limits(*(float(to_hertz(max(limit, LOWEST) // 1 + 0.5)) for limit in (low, high)))


def _sound(samples: Floats, rate: int, at_least: Seconds) -> parselmouth.Sound:
    missing = max(ceil(max(at_least, SHORTEST_SOUND) * rate) - len(samples), 0)
    return parselmouth.Sound(np.pad(samples.astype(float), (0, missing)), rate)


def _manipulation(sound: parselmouth.Sound, limits: Limits, times: Floats, hertz: Floats) -> Any:
    manipulation = call(sound, "To Manipulation", ANALYSIS_HOP, *map(float, limits))
    call([manipulation, _tier("PitchTier", sound, times, hertz)], "Replace pitch tier")
    return manipulation


def _duration_tier(sound: parselmouth.Sound, warp: Warp) -> Any:
    factors = np.diff(warp.target) / np.diff(warp.source)
    times = np.column_stack([warp.source[:-1] + RAMP, warp.source[1:] - RAMP])
    return _tier("DurationTier", sound, times.ravel(), factors.repeat(2))


def _tier(kind: str, sound: parselmouth.Sound, times: Floats, values: Floats) -> Any:
    """One script is twenty times as fast as a call for each point."""
    points = zip(times.tolist(), values.tolist(), strict=True)
    lines = (f"Add point: {time!r}, {value!r}\n" for time, value in points)
    return run(f'Create {kind}: "tier", {sound.xmin!r}, {sound.xmax!r}\n' + "".join(lines))[0]
