"""A recording's melodies, to see and to hear: its own, its copy, a model's and another take's."""

from base64 import b64encode
from pathlib import Path

import numpy as np

from .. import render
from ..assemble.borrowing import paired_words
from ..assemble.transposing import into_range
from ..engine.analyse import spoken_text
from ..engine.annotate import annotate
from ..engine.prediction import Prediction
from ..engine.recorded import RecordedSpeech
from ..evaluation.differences import AUDIBLE, differences
from ..evaluation.takes import TakeComparison
from ..ingest import audio
from ..language import Lexicon
from ..prosody import Contour, PitchRange, PitchTrack, to_hertz
from ..render.sound import wav_bytes
from .schema import ComparedTakes, Melodies, Range, TakesAsk
from .upload import uploaded

OTHER = "the other take"
FLAT = f"The melody is flat: it moves by less than {AUDIBLE:g} semitones."


def melodies(
    path: Path,
    model: Prediction | None,
    voice: PitchRange | None,
    lexicon: Lexicon | None,
    *,
    explain: bool,
) -> Melodies:
    """Return all that the page shows of one take.

    `model` lies on the recording's times, and without it there is no text. `voice` is the range
    that it was carried from, unless it is a rule model's.
    """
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
    files = {
        f"stylised.{kind}": render.to_bytes(spoken, kind) for kind in ("TextGrid", "PitchTier")
    }
    speaker = RecordedSpeech(spoken, lexicon, forgiving=False).speaker
    assert speaker is not None
    if model is not None:
        sounds["model"] = render.to_bytes(model, "wav")
        files["model.PitchTier"] = render.to_bytes(model, "PitchTier")
    if model is not None and voice is not None:
        _, speaker = into_range(model, voice, speaker)
    return Melodies(
        duration=duration,
        original=_voiced_frames(track),
        stylised=spoken.to_dict(),
        model=None if model is None else model.to_dict(explain=explain),
        differences=[] if model is None else differences(track, model),
        sounds={name: b64encode(sound).decode("ascii") for name, sound in sounds.items()},
        files={name: content.decode() for name, content in files.items()},
        range=Range.of(speaker),
        notes=[FLAT] if np.ptp(spoken.semitones) < AUDIBLE else [],
    )


def compared(ask: TakesAsk, text: str, lexicon: Lexicon | None, scratch: Path) -> ComparedTakes:
    """Return the other take's melody laid on the first. `text` is plain."""

    def heard(path: Path) -> Prediction:
        return annotate(path, text=text, language=ask.language, lexicon=lexicon, jobs=1)

    with uploaded(ask.against, scratch, OTHER) as upload:
        against = heard(upload.path)
    with uploaded(ask.take, scratch) as upload:
        takes = TakeComparison(heard(upload.path), against, names=("the recording", OTHER))
        melody = takes.melody
        sound = render.to_bytes(melody, "wav")
    told = takes.to_dict()
    return ComparedTakes(
        points=np.column_stack(
            [melody.times.round(4), to_hertz(melody.semitones).round(2)]
        ).tolist(),
        times=_shared_edges(against, takes.take),
        sound=b64encode(sound).decode("ascii"),
        **{key: told[key] for key in ("shift", "syllables", "differences", "notes")},
    )


def _shared_edges(one: Contour, other: Contour) -> list[list[float]]:
    """Return the start and the end of each word that both have, as seconds in each."""
    edges = []
    for ours, theirs in paired_words(one.utterance, other.utterance).items():
        first = one.utterance.words[ours]
        second = other.utterance.words[theirs]
        edges += [[first.start, second.start], [first.end, second.end]]
    return np.round(edges, 4).tolist()


def _voiced_frames(track: PitchTrack) -> list[list[float]]:
    frames = np.column_stack([track.times.round(4), to_hertz(track.semitones).round(2)])
    return frames[np.isfinite(track.semitones)].tolist()
