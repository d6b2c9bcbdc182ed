"""Finding mains hum and subtracting it.

Hum is a comb of lines at multiples of 50 or 60 Hz that keep their amplitude and phase from one end
of a recording to the other, which no voice does. Subtracting those lines, unlike a notch filter,
leaves alone a voice that passes through them.
"""

from functools import lru_cache
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ...prosody import Floats, Hertz, Integers, Mask, Seconds

MAINS: tuple[Hertz, ...] = (50.0, 60.0)
MOST_DEVIATION: Hertz = 1.2  # 2%: a grid stays far nearer, but a generator or a tape may not
WINDOW: Seconds = 0.1  # five periods of the mains, which parts one line from the next
HOP: Seconds = WINDOW / 4  # Hann windows that overlap so far miss nothing
SHORTEST_BLOCK: Seconds = 0.4  # a vowel may be as steady as hum for less
LONGEST_BLOCK: Seconds = 5.0  # over which the mains keeps its frequency
SOUGHT_HARMONICS = 8  # up to 400 Hz and more, where a line can be taken for a voice's pitch
FAINTEST_HUM = 0.01  # of the peak amplitude; half as much leaves the track as it is
SOUGHT_SHARE = 0.7  # of that, at the least; the rest of a faint buzz is in its higher harmonics
CUT_OUT = FAINTEST_HUM / 5  # of the peak amplitude: too faint to hold any of it
QUIET_SHARE = 0.15  # of the frames: the pauses and closures, in which hum is heard alone
# A line is hum if it is alone and unchanged in those frames, and hardly ever absent.
STEADY_WITHIN = 0.3  # of its amplitude: noise that is 10 dB under it
LONGEST_MONOTONE: Seconds = 1.5  # in a shorter clip, a voice might be nearly as steady
MOST_ABSENT_SHARE = 0.06  # of the frames: a voice may cancel a line in passing
REFITS = 4  # with two, less of the hum goes
PHASE_FRAMES = 1024  # of the transform that tries the deviations: five times a block's frames

Phasors = NDArray[np.complexfloating]


class Hum(NamedTuple):
    mains: Hertz
    samples: Floats


class _Block(NamedTuple):
    """Windowed frames, the times of their middles, and their highest amplitudes."""

    frames: Floats
    times: Floats
    heights: Floats


def find_hum(samples: Floats, rate: int, peak: float) -> Hum | None:
    """Return the hum in a recording, if there is enough beside its `peak` to disturb a tracker."""
    found, parts = None, []
    for block in np.array_split(samples, ceil(len(samples) / rate / LONGEST_BLOCK)):
        hum = _in_block(block, rate, peak)
        parts.append(hum.samples if hum else np.zeros(len(block)))
        found = found or hum
    whole = np.concatenate(parts)
    return Hum(found.mains, whole) if found and np.abs(whole).max() > FAINTEST_HUM * peak else None


def _in_block(samples: Floats, rate: int, peak: float) -> Hum | None:
    if len(samples) < SHORTEST_BLOCK * rate:
        return None
    size, hop = round(WINDOW * rate), round(HOP * rate)
    frames = sliding_window_view(samples, size)[::hop] * np.hanning(size + 1)[:-1]
    heights = np.abs(frames).max(axis=1)
    # An editor may have cut the hum out of the pauses, or padded the recording with silence.
    audible = np.flatnonzero(heights > CUT_OUT * peak)
    if not len(audible):
        return None
    block = _Block(frames[audible] * 4 / size, (audible * hop + size / 2) / rate, heights[audible])
    found = []
    for mains in MAINS:
        lines = _lines(block, mains, SOUGHT_HARMONICS, rate)
        if _quiet(np.abs(lines)).sum() < SOUGHT_SHARE * FAINTEST_HUM * peak:
            continue
        deviation = _likeliest_deviation(lines, block, audible)
        amplitudes, deviation = _fitted(lines, block, deviation)
        steady = _steady(_unturned(lines, block, deviation), amplitudes)
        if steady.any() and abs(deviation) <= MOST_DEVIATION:
            found.append((np.abs(amplitudes[steady]).sum(), mains, mains + deviation))
    if not found:
        return None
    _, mains, frequency = max(found)
    # A buzz has harmonics all the way up.
    lines = _lines(block, frequency, int(rate / 2 / frequency) - 1, rate)
    amplitudes, deviation = _fitted(lines, block, 0.0)
    turn = np.exp(2j * np.pi * (frequency + deviation) / rate * np.arange(len(samples)))
    hum = np.polynomial.polynomial.polyval(turn, np.r_[0, amplitudes]).real
    present = np.convolve(np.abs(samples) > CUT_OUT * peak, np.ones(hop), "same") > 0
    return Hum(mains, hum * present)


def _lines(block: _Block, frequency: Hertz, count: int, rate: int) -> Phasors:
    """Each harmonic's amplitude and phase in each frame. Hum at `frequency` keeps them still."""
    waves = _waves(block.frames.shape[1], frequency / rate, count)
    return _unturned((block.frames @ waves.view(np.float64)).view(np.complex128), block, frequency)


@lru_cache(maxsize=4)
def _waves(size: int, cycles: float, count: int) -> Phasors:
    return np.exp(-2j * np.pi * cycles * np.outer(np.arange(size) - size / 2, range(1, count + 1)))


def _unturned(lines: Phasors, block: _Block, frequency: Hertz) -> Phasors:
    harmonics = np.arange(1, lines.shape[1] + 1)
    return lines * np.exp(-2j * np.pi * frequency * np.outer(block.times, harmonics))


def _likeliest_deviation(lines: Phasors, block: _Block, numbers: Integers) -> Hertz:
    """The change of frequency that best holds the phases still. `numbers` place the frames."""
    size = PHASE_FRAMES
    harmonics = np.arange(1, lines.shape[1] + 1)
    levels = np.abs(lines) + 1e-12
    # Where a frame is louder than usual there is speech, which should count for less.
    weights = 1 / block.heights[:, None]
    phases = np.zeros((size, len(harmonics)), complex)
    phases[numbers] = lines / levels * weights / weights.sum()
    deviations = np.arange(-MOST_DEVIATION, MOST_DEVIATION, 1 / (HOP * size * len(harmonics)))
    bins = np.rint(np.outer(deviations, harmonics) * HOP * size).astype(int) % size
    coherence = np.abs(np.fft.fft(phases, axis=0)[bins, harmonics - 1])
    return float(deviations[(coherence**4 @ _quiet(levels)).argmax()])


def _fitted(lines: Phasors, block: _Block, deviation: Hertz) -> tuple[Phasors, Hertz]:
    """The constant part of each line, and a better deviation, by reweighted least squares."""
    harmonics, times = np.arange(1, lines.shape[1] + 1), block.times[:, None]
    weights = np.broadcast_to(block.heights[:, None] ** -4, lines.shape)
    still = _unturned(lines, block, deviation)
    for _ in range(REFITS):
        amplitudes = _mean(still, weights)
        errors = np.abs(still - amplitudes) ** 2
        weights = 1 / (errors + _quiet(errors) + 1e-20) / block.heights[:, None]
        slopes = 2 * np.pi * harmonics * (times - _mean(times, weights))
        lag = (weights * slopes * (still * amplitudes.conj()).imag).sum()
        deviation += lag / ((weights * slopes**2 * np.abs(amplitudes) ** 2).sum() + 1e-20)
        still = _unturned(lines, block, deviation)
    return _mean(still, weights), float(deviation)


def _steady(lines: Phasors, amplitudes: Phasors) -> Mask:
    """Return which of the lines [frames, harmonics] are hum of these amplitudes [harmonics]."""
    margin = STEADY_WITHIN * np.abs(amplitudes)
    strictness = max(LONGEST_MONOTONE / (HOP * len(lines)), 1)
    alone = np.abs(lines - amplitudes) < margin / strictness
    absent = np.abs(lines) < margin
    return (alone.mean(axis=0) >= QUIET_SHARE) & (absent.mean(axis=0) <= MOST_ABSENT_SHARE)


def _mean(values: NDArray[Any], weights: Floats) -> NDArray[Any]:
    return (weights * values).sum(axis=0) / weights.sum(axis=0)


def _quiet(values: Floats) -> Floats:
    """Return what each column of values [frames, harmonics] stays below in its quiet frames."""
    return np.sort(values, axis=0)[int(QUIET_SHARE * len(values))]
