"""A recording's three melodies, to see and to hear: its own, the stylised copy and a model's."""

from base64 import b64encode
from pathlib import Path

import numpy as np

from .. import render
from ..engine.analyse import spoken_text
from ..engine.annotate import annotate
from ..engine.prediction import Prediction
from ..evaluation.differences import differences
from ..ingest import audio
from ..language import Lexicon
from ..prosody import PitchTrack, to_hertz
from ..render.sound import wav_bytes
from .schema import Melodies


def melodies(
    path: Path, model: Prediction | None, lexicon: Lexicon | None, *, explain: bool
) -> Melodies:
    """`model` lies on the recording's times. Without it there is no text."""
    if model is None:
        spoken = annotate(path, jobs=1)
    else:
        text, language = spoken_text(model.utterance), model.utterance.language
        spoken = annotate(path, text=text, language=language, lexicon=lexicon, jobs=1)
    assert spoken.original is not None
    _, duration, track = spoken.original
    sounds = {
        "original": wav_bytes(*audio.read(path)),
        "stylised": render.to_bytes(spoken, "wav"),
    }
    if model is not None:
        sounds["model"] = render.to_bytes(model, "wav")
    return Melodies(
        duration=duration,
        original=_voiced_frames(track),
        stylised=spoken.to_dict(),
        model=None if model is None else model.to_dict(explain=explain),
        differences=[] if model is None else differences(track, model),
        sounds={name: b64encode(sound).decode("ascii") for name, sound in sounds.items()},
    )


def _voiced_frames(track: PitchTrack) -> list[list[float]]:
    frames = np.column_stack([track.times.round(4), to_hertz(track.semitones).round(2)])
    return frames[np.isfinite(track.semitones)].tolist()
