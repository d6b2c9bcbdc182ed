"""Tracking a recording whose words are unknown, and telling whether it holds speech at all."""

from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...prosody import Floats, NoteCode, PitchNote, PitchTrack, Seconds
from ..faults import Cause, UnusableError
from . import sound, tracker
from .corrections import UNCORRECTED, Correction
from .doubts import HELD_WITHIN, held
from .notes import Tracked
from .praat_file import with_pitch_from
from .stretches import stretches

MUSIC = PitchNote(NoteCode.MUSIC)

LOUD = 0.15  # of the peak amplitude: in speech, mostly vowels
FAINT = 0.002  # of full scale: a quiet room
LEAST_VOICED_SHARE = 0.3  # of the loud frames; speech shows 0.7 or more
LEAST_VOICING: Seconds = 0.06  # one short vowel
NOTE: Seconds = 0.15  # a quick one
MOST_HELD_SHARE = 0.4  # of the voiced frames; even a monotone speaker wavers
LEAST_GLIDING_SHARE = 0.6  # of the steps; chords move in none
SPECTRUM_SAMPLES = 2048  # an eighth of a second, in which a voice's partials move and blur
PARTIALS = slice(64, 505)  # bins: 500 to 4,000 Hz, where a voice's harmonics move most
MOST_PERSISTENCE = 0.4  # correlation; speech shows up to 0.2
LEAST_SPECTRA = 8  # a second: in less, one long vowel persists too


def track_speech(path: Path, correction: Correction = UNCORRECTED) -> list[Tracked]:
    """Track a recording of any length, stretch by stretch. Refuse one that holds no voice."""
    spans, heard, refusals = stretches(path), [], []
    for span in spans:
        try:
            heard.append(_track(path, span if len(spans) > 1 else None, correction))
        except UnusableError as error:
            if error.cause not in (Cause.SILENT, Cause.WHISPERED):
                raise
            refusals.append(error)
    if not heard:
        raise refusals[0]
    return heard


def _track(path: Path, span: tuple[Seconds, Seconds] | None, correction: Correction) -> Tracked:
    cleaned = sound.cleaned(path, span, ())
    tracked = tracker.track_sound(cleaned, limits=correction.limits)
    if correction.file:
        return with_pitch_from(correction.file, tracked, path)
    track, notes = tracked
    loud = sound.loudness(cleaned, track.times - cleaned.start) > LOUD
    voiced = np.isfinite(track.semitones)
    musical = _holds_notes(track) or (
        _persistence(cleaned.samples) > MOST_PERSISTENCE and not _glides(track)
    )
    if voiced.sum() * track.hop < LEAST_VOICING or voiced[loud].mean() < LEAST_VOICED_SHARE:
        if cleaned.peak < FAINT:
            raise UnusableError(Cause.SILENT, "it holds only faint noise; record it again", path)
        kind = "music" if musical else "a whisper or noise"
        detail = f"it has almost no pitch, and sounds like {kind}; record speech, said aloud"
        raise UnusableError(Cause.WHISPERED, detail, path)
    if not musical:
        return tracked
    # Leaps and held notes are no news in music.
    notes = [note for note in notes if note.code not in (NoteCode.BACKGROUND, NoteCode.DOUBTFUL)]
    return Tracked(track, (*notes, MUSIC))


def _holds_notes(track: PitchTrack) -> bool:
    """An instrument keeps a pitch, and a speaking voice never does."""
    voiced = np.isfinite(track.semitones).sum()
    return voiced * track.hop >= 2 * NOTE and held(track, NOTE).sum() > MOST_HELD_SHARE * voiced


def _glides(track: PitchTrack) -> bool:
    """Whether the pitch mostly slides one way for a while, as in a hum or a test signal."""
    steps = np.diff(track.semitones[:: round(NOTE / 3 / track.hop)])
    sliding = (np.abs(steps) > HELD_WITHIN / 4) & (np.abs(steps) < 1)
    onward = sliding[1:] & sliding[:-1] & (steps[1:] * steps[:-1] > 0)
    return onward.sum() > LEAST_GLIDING_SHARE * np.isfinite(steps).sum()


def _persistence(samples: Floats) -> float:
    """How alike the partials of successive eighths of a second are. Chords last."""
    frames = samples[: len(samples) // SPECTRUM_SAMPLES * SPECTRUM_SAMPLES]
    frames = frames.reshape(-1, SPECTRUM_SAMPLES) * np.hanning(SPECTRUM_SAMPLES)
    if len(frames) < LEAST_SPECTRA:
        return 0.0
    spectra = np.sqrt(np.abs(np.fft.rfft(frames)))
    partials = spectra[:, 4:-4] - sliding_window_view(spectra, 9, axis=1).mean(axis=2)
    partials = partials[:, PARTIALS]
    return float((partials[1:] * partials[:-1]).sum() / np.square(partials).sum())
