"""What a pitch track shows within spans of time, and at single times."""

from typing import NamedTuple

import numpy as np

from .recording import PitchTrack
from .units import Floats, Integers, to_hertz

FEWEST_FOR_SLOPE = 3  # frames; any two lie on a line, however wild
FRAME_DECIMALS = 6  # so that float noise moves no frame across an edge


class SpanMeasures(NamedTuple):
    """One value for each span, NaN where it has too few voiced frames.

    `f0_mean`, `f0_min` and `f0_max` are in Hz, and `f0_slope` is in semitones a second.
    """

    f0_mean: Floats
    f0_min: Floats
    f0_max: Floats
    f0_slope: Floats
    semitones_mean: Floats
    voiced_share: Floats
    peak_time: Floats


def measure_spans(track: PitchTrack, starts: Floats, ends: Floats) -> SpanMeasures:
    """Return the measures of the voiced frames from each start up to its end, all (spans,)."""
    count = len(starts)
    first = _first_frames(track, starts)
    lengths = np.maximum(_first_frames(track, ends) - first, 0)
    span = np.repeat(np.arange(count), lengths)
    frame = np.arange(len(span)) + np.repeat(first - (np.cumsum(lengths) - lengths), lengths)
    is_voiced = np.isfinite(track.semitones[frame])
    span = span[is_voiced]
    times = track.start + track.hop * frame[is_voiced]
    semitones = track.semitones[frame[is_voiced]].astype(float)
    voiced = np.bincount(span, minlength=count)

    def mean(values: Floats) -> Floats:
        return _ratio(np.bincount(span, values, count), voiced)

    def extreme(pick: np.ufunc, spans: Integers, values: Floats) -> Floats:
        found = np.full(count, np.nan)
        pick.at(found, spans, values)
        return found

    centred = times - mean(times)[span]
    slope = _ratio(mean(centred * semitones), mean(centred**2))
    highest = extreme(np.fmax, span, semitones)
    is_peak = semitones == highest[span]
    return SpanMeasures(
        f0_mean=mean(to_hertz(semitones)),
        f0_min=to_hertz(extreme(np.fmin, span, semitones)),
        f0_max=to_hertz(highest),
        f0_slope=np.where(voiced >= FEWEST_FOR_SLOPE, slope, np.nan),
        semitones_mean=mean(semitones),
        voiced_share=_ratio(voiced, lengths),
        peak_time=extreme(np.fmin, span[is_peak], times[is_peak]),
    )


def semitones_at(track: PitchTrack, times: Floats) -> Floats:
    """Return the track at times of any shape, and NaN where the nearest frame is unvoiced."""
    # An unvoiced frame at each end stands for all the time outside the track, and for NaN.
    frames = np.pad(track.semitones.astype(float), 1, constant_values=np.nan)
    places = np.nan_to_num((times - track.start) / track.hop + 1).clip(0, len(frames) - 1)
    gliding = np.interp(places, np.arange(len(frames)), frames)
    return np.where(np.isnan(gliding), frames[np.rint(places).astype(int)], gliding)


def filled_at(track: PitchTrack, starts: Floats, ends: Floats, times: Floats) -> Floats:
    """Return each span's semitones at its `times` (spans, points), with its gaps filled.

    A straight line joins the span's own voiced frames, and its first and last are held to its
    edges. A span with no voiced frame stays NaN.
    """
    voiced = np.flatnonzero(np.isfinite(track.semitones))
    if not len(voiced):
        return np.full(times.shape, np.nan)
    voiced_times = track.start + track.hop * voiced
    first = np.searchsorted(voiced, _first_frames(track, starts))
    stop = np.searchsorted(voiced, _first_frames(track, ends))
    earliest = voiced_times.take(first, mode="clip")
    latest = voiced_times.take(stop - 1, mode="clip")
    held = np.clip(times, earliest[:, None], latest[:, None])
    filled = np.interp(held, voiced_times, track.semitones[voiced])
    filled[stop <= first] = np.nan
    return filled


def _first_frames(track: PitchTrack, times: Floats) -> Integers:
    """Return the index of the first frame that is not before each time."""
    frames = np.ceil(np.round((times - track.start) / track.hop, FRAME_DECIMALS))
    return np.clip(frames, 0, len(track.semitones)).astype(int)


def _ratio(numerators: np.ndarray, denominators: np.ndarray) -> Floats:
    return numerators / np.where(denominators > 0, denominators, np.nan)
