"""What the samples of a take tell without its text: clipping, noise, echo, dropouts and edges."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...prosody import Floats, Mask, Seconds
from ..audio import Span

Decibels = float

HOP: Seconds = 0.01
WINDOW: Seconds = 0.032
# In Hz, about even in mels. What lies below 60 Hz is under any voice, and hardly heard.
BAND_EDGES = (60, 150, 300, 500, 750, 1050, 1400, 1850, 2400, 3100, 3900, 5000, 6400, 8000)
A_WEIGHTS = (-19, -10, -5, -2, 0, 1, 1, 1, 1, 1, 1, 0, -1)  # in dB, at the bands' centres
TELEPHONE_BANDS = slice(2, 10)  # 300 to 3,900 Hz, which every recording has
FAINTEST_POWER = 1e-12  # -120 dB: a floor for digital silence
SPEECH_RANGE: Decibels = 25.0  # from the loud vowels down to the weak consonants
# Of the power. A beep has under 0.003 outside two neighbouring bands, and one soft word over 0.03.
MOST_BESIDE_A_TONE = 0.01

AMPLITUDE_BINS = 200
# In bins. A flat top is one bin wide; resampling or a lossy codec smears it over a tenth of all.
PILE_WIDTHS = (2, 20)
PILE_RATIO = 1.5  # to the bins just below, where unclipped speech has more samples and not fewer
PILE_DEVIATIONS = 4.0  # of a Poisson count, so that a pile is no chance

FLOOR_FRAMES = 5  # a stop's closure is this long, so even a take with no pause shows its floor
FLOOR_PERCENTILE = 3
FLOOR_BIAS = 1.4  # a low percentile of steady noise is this many times under its mean power
LEAST_SPEECH = 0.1  # of the noise's power: less cannot be told from none

DECAY: Seconds = 0.1
DECAY_FRAMES = 3
FASTEST_PERCENTILE = 98  # the few true offsets of a sentence

REFLECTION_DELAYS: Span = (0.05, 0.6)  # an earlier one fuses with the voice, or is its pitch
REFLECTION_LENGTHS: Span = (0.8, 20.0)  # in less, chance makes peaks; and more is not needed

GAP_STEP: Seconds = 0.001
GAP_LENGTHS: Span = (0.008, 0.5)  # shorter is a gap in creak, and longer is an edited pause
GAP_DEPTH: Decibels = 30.0  # under the speech; a lossy codec fills a dropout about so far
GAP_SIDE: Seconds = 0.012  # a period of a low voice
FAINTEST_SIDE: Decibels = 15.0  # under the speech, as a noise gate shuts only lower down
STEEPEST_FADE: Decibels = 6.0  # from one such period to the next; into a stop, a voice fades more

EDGE: Seconds = 0.016
NOISE_PEAKS = 3.0  # times its mean power, which noise hardly reaches in so short a time


def decibels(power: Floats | float) -> Floats:
    return 10 * np.log10(np.maximum(power, FAINTEST_POWER))


def band_powers(samples: Floats, rate: int) -> Floats:
    """Return the mean square in each band under half the `rate`, as (frames, bands)."""
    window = np.hanning(round(WINDOW * rate))
    starts = np.arange(0, len(samples) - len(window) + 1, HOP * rate).astype(int)
    edges = np.round(np.array(BAND_EDGES) * len(window) / rate).astype(int)
    edges = edges[edges <= len(window) // 2]
    frames = sliding_window_view(samples, len(window))
    blocks = []
    for block in np.array_split(starts, len(starts) // 1000 + 1):
        spectra = np.square(np.abs(np.fft.rfft(frames[block] * window)))
        blocks.append(np.add.reduceat(spectra, edges, axis=1)[:, :-1])
    return np.concatenate(blocks) * 2 / (len(window) * np.square(window).sum())


def speech_power(powers: Floats) -> float:
    """Return the mean square while the speaker is active, in the manner of ITU-T P.56."""
    totals = powers.sum(axis=1)
    levels = decibels(totals)
    return float(totals[levels >= np.percentile(levels, 95) - SPEECH_RANGE].mean())


def is_tone(powers: Floats) -> bool:
    """Return whether the sound is a beep, whose round crests pile up as flattened ones do."""
    strongest = (powers[:, 1:] + powers[:, :-1]).max(axis=1)
    return bool(strongest.sum() > (1 - MOST_BESIDE_A_TONE) * powers.sum())


def clipped_share(samples: Floats) -> float:
    """Return the share of samples that pile up at the ends of the histogram of amplitudes.

    The histogram of speech thins out towards both ends (Aleinik and Matveev, 2014). So clipping
    shows at any level, and on either side alone.
    """
    return (_pile(samples) + _pile(-samples)) / len(samples)


def _pile(samples: Floats) -> int:
    if samples.max() <= 0:
        return 0
    counts, _ = np.histogram(samples, AMPLITUDE_BINS, (0, samples.max()))
    largest = 0
    for width in PILE_WIDTHS:
        # A faint take of 8 bits has so few values that a wide pile would hold one or two by chance.
        if np.count_nonzero(counts) < 2 * width:
            continue
        sums = np.convolve(counts, np.ones(width, int), "valid")
        upper = sums[AMPLITUDE_BINS // 2 :]
        # Samples of 8 bits leave bins empty, so a pile must top all that lie a little below it.
        fullest = sliding_window_view(sums, max(PILE_WIDTHS) - width + 1).max(axis=1)
        lower = fullest[AMPLITUDE_BINS // 2 - max(PILE_WIDTHS) :][: len(upper)]
        excess = upper - lower
        clear = (upper > PILE_RATIO * lower) & (excess > PILE_DEVIATIONS * np.sqrt(upper + lower))
        largest = max(largest, int(excess[clear].max(initial=0)))
    return largest


def noise_floor(powers: Floats) -> Floats:
    """Return the power of the noise in each band, by minimum statistics (Martin, 2001)."""
    return FLOOR_BIAS * np.percentile(_smoothed(powers, FLOOR_FRAMES), FLOOR_PERCENTILE, axis=0)


def signal_to_noise(powers: Floats) -> Decibels:
    """Return the level of the speech above that of the noise, which is A-weighted."""
    noise = noise_floor(powers)
    weights = 10 ** (np.array(A_WEIGHTS[: len(noise)]) / 10)
    speech = max(speech_power(powers) - noise.sum(), LEAST_SPEECH * noise.sum())
    return float(decibels(speech) - decibels(noise @ weights))


def frame_levels(powers: Floats) -> Floats:
    """Return each frame's level above that of the speech, in the telephone's band."""
    powers = powers[:, TELEPHONE_BANDS]
    return decibels(powers.sum(axis=1)) - decibels(speech_power(powers))


class Decay(NamedTuple):
    """How far the sound falls in `DECAY` at its fastest, and how far the noise would let it."""

    fall: Decibels
    headroom: Decibels


def fastest_decay(powers: Floats) -> Decay:
    """Return the median over the bands of their fastest falls.

    No sound dies away faster than its room lets it, so the steepest decays of speech tell the
    reverberation time (Ratnam et al., 2003; Wen, Habets and Naylor, 2008).
    """
    powers = powers[:, TELEPHONE_BANDS]
    levels = decibels(_smoothed(powers, DECAY_FRAMES))
    lag = round(DECAY / HOP)
    falls = np.percentile(levels[:-lag] - levels[lag:], FASTEST_PERCENTILE, axis=0)
    headrooms = np.percentile(levels, 95, axis=0) - decibels(noise_floor(powers))
    return Decay(float(np.median(falls)), float(np.median(headrooms)))


class Reflection(NamedTuple):
    delay: Seconds
    gain: float


def strongest_reflection(samples: Floats, rate: int) -> Reflection | None:
    """Return the delayed copy that shows as the cepstrum's peak (Bogert, Healy and Tukey, 1963)."""
    if len(samples) < REFLECTION_LENGTHS[0] * rate:
        return None
    samples = samples[: round(REFLECTION_LENGTHS[1] * rate)]
    size = 1 << max(len(samples), 2 * rate).bit_length()
    top = min(round(BAND_EDGES[TELEPHONE_BANDS.stop] * size / rate), size // 2)
    magnitudes = np.abs(np.fft.rfft(samples, size)[: top + 1])
    logs = np.log(magnitudes + FAINTEST_POWER)
    # The analytic cepstrum, whose envelope has a peak's height wherever it falls between samples.
    cepstrum = 2 * np.abs(np.fft.fft((logs - logs.mean()) / len(logs), size // 2))
    first, last = (round(delay * rate / 2) for delay in REFLECTION_DELAYS)
    peak = first + int(cepstrum[first:last].argmax())
    return Reflection(2 * peak / rate, float(cepstrum[peak]))


class SuddenGap(NamedTuple):
    """A hole in the speech, and how far under the speech's level it opens."""

    start: Seconds
    end: Seconds
    depth: Decibels


def sudden_gaps(samples: Floats, rate: int, speech: float, start: Seconds) -> list[SuddenGap]:
    """Return the gaps at which speech of mean square `speech` stops dead, timed from `start`."""
    step = round(GAP_STEP * rate)
    steps = samples[: len(samples) // step * step].reshape(-1, step)
    side = round(GAP_SIDE / GAP_STEP)

    def depth(first: int, stop: int) -> Decibels:
        return float(decibels(speech) - decibels(steps[first:stop].var()))

    # The variance is none where the last sample is held, just as where zeros are put in.
    silent = decibels(steps.var(axis=1)) < decibels(speech) - GAP_DEPTH
    gaps = []
    for first, stop in runs(silent):
        inside = first >= 2 * side and stop + side <= len(steps)
        if not inside or not GAP_LENGTHS[0] <= (stop - first) * GAP_STEP <= GAP_LENGTHS[1]:
            continue
        before = depth(first - side, first)
        fade = before - depth(first - 2 * side, first - side)
        if max(before, depth(stop, stop + side)) < FAINTEST_SIDE and fade < STEEPEST_FADE:
            onset = depth(first + 2, min(first + side, stop - 2))  # The ends hold the sides' spill.
            gaps.append(SuddenGap(start + first * step / rate, start + stop * step / rate, onset))
    return [gap for gap in gaps if gap.depth > GAP_DEPTH]


def edge_levels(samples: Floats, rate: int, powers: Floats) -> tuple[Decibels, Decibels]:
    """Return the level of the first and of the last moment above that of the speech.

    Noise is taken off, and so is the murmur under 300 Hz with which a voiced stop begins.
    """
    count = round(EDGE * rate)
    window = np.hanning(count)
    spectra = np.abs(np.fft.rfft([samples[:count] * window, samples[-count:] * window]))
    frequencies = np.fft.rfftfreq(count, 1 / rate)
    lowest = TELEPHONE_BANDS.start
    inside = (frequencies >= BAND_EDGES[lowest]) & (frequencies < BAND_EDGES[powers.shape[1]])
    edges = np.square(spectra[:, inside]).sum(axis=1) * 2 / (count * np.square(window).sum())
    noise = NOISE_PEAKS * noise_floor(powers)[lowest:].sum()
    first, last = decibels(edges - noise) - decibels(speech_power(powers[:, lowest:]))
    return float(first), float(last)


def runs(mask: Mask) -> list[tuple[int, int]]:
    """Return the first index of each run of true values, and the one after its last."""
    changes = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))


def _smoothed(powers: Floats, frames: int) -> Floats:
    return sliding_window_view(powers, frames, axis=0).mean(axis=-1)
