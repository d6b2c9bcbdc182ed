"""Every measure of one take's samples: the work that a worker does for the review."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...prosody import Floats, Seconds
from .. import audio
from ..audio import Span
from . import sound
from .restarts import Restart, likeliest_restart
from .sound import Decay, Decibels, Reflection, SuddenGap

SHORTEST_TAKE: Seconds = 0.3  # one syllable, and the least in which a decay can be measured
DIGITAL_SILENCE = 2**-15  # one step of 16 bits


class Edge(NamedTuple):
    """Where the sound starts or ends, and its level there above that of the speech."""

    time: Seconds
    level: Decibels


class SoundMeasures(NamedTuple):
    """Times are on the file's own axis.

    `levels` are above the speech's, every `sound.HOP` through the `span` of sound.
    An edge is None where the file goes on beyond the take. So is a start that follows silence,
    because a word may begin as suddenly as a cut does.
    """

    rate: int
    span: Span
    levels: Floats
    clipped_share: float
    signal_to_noise: Decibels
    decay: Decay
    reflection: Reflection | None
    gaps: list[SuddenGap]
    start: Edge | None
    end: Edge | None
    restart: Restart | None


def hear(path: Path, span: Span | None) -> SoundMeasures | None:
    """Return the measures of a file or of its span, or None if it is too short, or a beep."""
    channels, rate = audio.read_channels(path, span)
    samples = audio.mixed(channels)
    # Silence that an editor added would hide both the noise and a cut.
    sounding = np.flatnonzero(np.abs(samples) > DIGITAL_SILENCE)
    if not len(sounding) or sounding[-1] - sounding[0] < SHORTEST_TAKE * rate:
        return None
    samples = samples[sounding[0] : sounding[-1] + 1]
    samples = samples - samples.mean()
    first, last = span or audio.WHOLE
    start = max(first, 0.0) + int(sounding[0]) / rate
    end = start + len(samples) / rate
    powers = sound.band_powers(samples, rate)
    if sound.is_tone(powers):
        return None
    speech = sound.speech_power(powers)
    start_level, end_level = sound.edge_levels(samples, rate, powers)
    return SoundMeasures(
        rate=rate,
        span=(start, end),
        levels=sound.frame_levels(powers),
        clipped_share=max(sound.clipped_share(channel) for channel in channels.T),
        signal_to_noise=sound.signal_to_noise(powers),
        decay=sound.fastest_decay(powers),
        reflection=sound.strongest_reflection(samples, rate),
        gaps=sound.sudden_gaps(samples, rate, speech, start),
        start=Edge(start, start_level) if start < sound.HOP else None,
        end=Edge(end, end_level) if last > audio.duration(path) - sound.HOP else None,
        restart=likeliest_restart(powers, start),
    )
