"""A contour as a Praat Pitch, in Praat's short text format.

A recording's own melody is written as it was tracked, not as it was stylised, so that it can be
corrected in Praat's Pitch editor and read back.
"""

from collections.abc import Iterable
from typing import IO

import numpy as np

from ...prosody import Contour, Floats, Hertz, Seconds, to_hertz
from .frames import frames_of
from .settings import WriterSettings

LOWEST_CEILING: Hertz = 600.0  # Praat's own, above which it takes a frame for voiceless
ROOM_ABOVE = 1.1
# The editor chooses among a frame's candidates, so each offers the usual mistakes: a ratio to the
# chosen F0, and a strength, which it shows as a digit.
CANDIDATES = ((1.0, 0.9), (2.0, 0.3), (0.5, 0.3), (0.0, 0.0))


def to_bytes(contour: Contour, settings: WriterSettings) -> bytes:
    if contour.original and contour.measurements and not contour.measurements.edited:
        track = contour.original.track
        hertz = np.nan_to_num(to_hertz(track.semitones.astype(float)))
        return _text(hertz, track.start, track.hop, contour.end)
    frames = contour.sample(settings.hop)
    return _text(frames.f0 * frames.voiced, 0.0, settings.hop, contour.end)


def write_parts(parts: Iterable[Contour], file: IO[bytes], settings: WriterSettings) -> None:
    hertz = np.concatenate([frames.f0 * frames.voiced for frames in frames_of(parts, settings.hop)])
    file.write(_text(hertz, 0.0, settings.hop, len(hertz) * settings.hop))


def _text(hertz: Floats, start: Seconds, hop: Seconds, end: Seconds) -> bytes:
    """`hertz` is 0 in a voiceless frame."""
    ceiling = round(max(LOWEST_CEILING, 2 * ROOM_ABOVE * hertz.max()))
    lines = ['File type = "ooTextFile"', 'Object class = "Pitch 1"', ""]
    lines += map(str, (0, end, len(hertz), hop, start, ceiling, len(CANDIDATES)))
    for f0 in hertz.tolist():
        if f0:
            offered = " ".join(f"{f0 * ratio:.3f} {strength}" for ratio, strength in CANDIDATES)
            lines.append(f"1 {len(CANDIDATES)} {offered}")
        else:
            lines.append("0 1 0 0")
    return ("\n".join(lines) + "\n").encode()
