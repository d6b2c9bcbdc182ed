"""Putting the values of a user's Pitch or PitchTier file in place of those that were tracked."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import parselmouth
from parselmouth.praat import call

from ...prosody import Floats, Mask, NoteCode, PitchNote, Seconds, to_semitones
from .. import audio
from ..faults import Cause, UnusableError
from .notes import Tracked

HEAD_BYTES = 200  # hold the two lines that name a Praat file's class, even in UTF-16
LONGEST_FRAME: Seconds = 0.02  # a PitchTier with points further apart is a stylised line
SAME_LENGTH: Seconds = 0.1  # codecs pad or trim a recording by up to this


class PraatPoints(NamedTuple):
    """The voiced points of a file. `step` parts its frames, and is None for a stylised line."""

    times: Floats
    hertz: Floats
    step: Seconds | None
    end: Seconds


def is_praats(file: Path) -> bool:
    """Return whether a file begins as a Pitch or a PitchTier does, in text or in binary."""
    try:
        with file.open("rb") as stream:
            head = stream.read(HEAD_BYTES).replace(b"\0", b"")
    except OSError:
        return False
    head = head.lstrip(b"\xef\xbb\xbf\xfe\xff")  # byte-order marks
    return head.startswith((b'File type = "oo', b'"ooTextFile', b"ooBinary")) and b"Pitch" in head


def with_pitch_from(file: Path, tracked: Tracked, recording: Path) -> Tracked:
    """Return the track with the file's values on its frames.

    A stylised line does not say what is voiced, so it takes that from the track.
    """
    points = read_points(file)
    length = audio.duration(recording)
    if max(points.times[-1], points.end) > length + SAME_LENGTH or (
        0 < points.end < length - SAME_LENGTH
    ):
        detail = (
            f"it covers {max(points.times[-1], points.end):.2f} s and the audio {length:.2f} s;"
            " make it again from this recording, or remove it"
        )
        raise UnusableError(Cause.WRONG_AUDIO, detail, file)
    track = tracked.track
    if points.step is None:
        voiced = np.isfinite(track.semitones)
    else:
        voiced = _within(points.step / 2, points.times, track.times)
    hertz = np.where(voiced, np.interp(track.times, points.times, points.hertz), np.nan)
    track = replace(track, semitones=to_semitones(hertz).astype(np.float32))
    channel = [note for note in tracked.notes if note.code is NoteCode.CHANNEL]
    return Tracked(track, (*channel, PitchNote(NoteCode.CORRECTED)))


def _within(reach: Seconds, points: Floats, times: Floats) -> Mask:
    """Whether each time has a point within reach. The margin absorbs rounding."""
    reach *= 1.001
    return np.searchsorted(points, times - reach) < np.searchsorted(points, times + reach)


def read_points(file: Path) -> PraatPoints:
    """Return the points of a Pitch or a PitchTier, in any of Praat's forms."""
    if not is_praats(file):
        detail = "it is not a Pitch or PitchTier file; save it from Praat again, or remove it"
        raise UnusableError(Cause.UNREADABLE_PITCH, detail, file)
    return _parsed(file, file.stat().st_mtime_ns, file.stat().st_size)


@lru_cache(maxsize=2)
def _parsed(file: Path, *_version: int) -> PraatPoints:
    """The utterances of a long recording share one file, so it is kept until it changes."""
    try:
        thing = parselmouth.read(str(file))
        points = _of_pitch(thing) if isinstance(thing, parselmouth.Pitch) else _of_tier(thing)
    except parselmouth.PraatError as error:
        detail = f"Praat cannot read it ({str(error).splitlines()[0]}); save it again, or remove it"
        raise UnusableError(Cause.UNREADABLE_PITCH, detail, file) from error
    if not len(points.times):
        raise UnusableError(Cause.UNREADABLE_PITCH, "it holds no pitch; correct or remove it", file)
    if not (np.isfinite([points.times, points.hertz]).all() and (points.hertz > 0).all()):
        detail = "it holds a value that is no frequency in Hz; correct or remove it"
        raise UnusableError(Cause.UNREADABLE_PITCH, detail, file)
    return points


def _of_pitch(pitch: parselmouth.Pitch) -> PraatPoints:
    hertz = pitch.selected_array["frequency"]
    voiced = (hertz > 0) & (hertz < pitch.ceiling)  # as Praat reads it
    return PraatPoints(pitch.xs()[voiced], hertz[voiced], pitch.dx, pitch.xmax)


def _of_tier(tier: parselmouth.Data) -> PraatPoints:
    """A tier's own end says little, as it need not have been made from a sound."""
    if not call(tier, "Get number of points"):
        return PraatPoints(np.empty(0), np.empty(0), None, 0.0)
    times, hertz = call(call(tier, "Down to TableOfReal", "Hertz"), "To Matrix").values.T.copy()
    step = float(np.median(np.diff(times))) if len(times) > 1 else np.inf
    return PraatPoints(times, hertz, step if round(step, 4) <= LONGEST_FRAME else None, 0.0)
