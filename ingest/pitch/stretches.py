"""Cutting a long recording at its quietest moments, where no text says where its sentences end."""

from itertools import pairwise
from pathlib import Path

import numpy as np

from ...prosody import Seconds
from .. import audio

LONGEST_STRETCH: Seconds = 30.0  # what the network takes at once
SHORTEST_STRETCH: Seconds = LONGEST_STRETCH / 3  # a breath is drawn in any stretch so long
QUIET: Seconds = 0.3  # longer than a stop's closure, so that the cut falls in a pause


def stretches(path: Path) -> list[audio.Span]:
    """Return spans that cover the file, each short enough to hold in memory."""
    cuts, length = [0.0], audio.duration(path)
    while length - cuts[-1] > LONGEST_STRETCH:
        start = cuts[-1] + SHORTEST_STRETCH
        samples, rate = audio.read(path, (start, start + SHORTEST_STRETCH))
        energy, window = np.cumsum(np.square(samples)), min(round(QUIET * rate), len(samples) - 1)
        quietest = int(np.argmin(energy[window:] - energy[: len(energy) - window]))
        cuts.append(round((start + (quietest + window / 2) / rate) * rate) / rate)
    return list(pairwise([*cuts, length]))
