"""What a worker does: the voices that are served, by name, and the one call of the engine."""

from collections.abc import Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from .. import corpora, render
from .. import language as languages
from ..assemble.baselines import BASELINES
from ..assemble.retiming import retime
from ..engine.models import MODELS, model_named
from ..engine.predict import make_request
from ..engine.prediction import Prediction
from ..engine.request import Job
from ..engine.voice import Voice
from ..ingest.entries import os_text
from ..language.lexicon import Lexicon, lexicon_of
from ..prosody import EntoaError, Modality, Seconds, VoiceError
from ..prosody.steering import Pace
from ..render.formats import FRAME_FORMATS
from . import costs
from .errors import NotShortError, TooLongError
from .schema import Ask, Catalogue, LanguageCard, Melodies, Options, Range, VoiceCard

LONGEST_RESULT: Seconds = 600.0
# The longest result at a hop of 1 ms, which is 30 MB as a Pitch file.
MOST_FRAMES = 600_000


class Rendered(NamedTuple):
    content: bytes
    warnings: tuple[str, ...]


class _PiperVoice(NamedTuple):
    """A model's file, and the eSpeak NG voice that names its language."""

    model: Path
    espeak_voice: str

    @classmethod
    def open(cls, model: Path) -> "_PiperVoice":
        """Refuse a bad model before the service starts, and spare each worker the measuring."""
        from ..render.sound.piper import Piper
        from ..render.sound.piper_range import own_range

        own_range(model)
        return cls(model.absolute(), Piper(model).transcriber.voice)

    def speaks(self, language: str) -> bool:
        from ..render.sound.speaking import is_native

        return is_native(self.espeak_voice, language)


class Service:
    """A bundled voice is named by its language, and a user's by its file's name."""

    def __init__(
        self,
        voices: Sequence[Voice],
        lexicon: Lexicon | str | PathLike[str] | None = None,
        piper: str | PathLike[str] | None = None,
    ) -> None:
        self._own = _named(voices)
        self._lexicon = lexicon_of(lexicon)
        self._piper = None if piper is None else _PiperVoice.open(Path(piper))

    def rendered(self, ask: Ask, format: str, *, if_short: bool) -> Rendered:
        if ask.rate is not None and ask.phones is not None:
            raise EntoaError("rate does not go with phones; give durations, or a rate in SSML")
        prediction = self._predict(ask, Job("", ask.text, ask.phones, ask.durations))
        if ask.rate is not None:
            prediction = _at_rate(prediction, ask.rate)
        if (speech := prediction.end) > LONGEST_RESULT:
            limit = f"{LONGEST_RESULT:.0f} s"
            raise TooLongError(f"the speech would last over {limit}; send it in parts")
        if format in FRAME_FORMATS and speech / ask.hop > MOST_FRAMES:
            raise TooLongError(f"that is over {MOST_FRAMES:,} frames; give a longer hop")
        piper = self._piper_for(prediction.utterance.language)
        # A few words can be a long speech, by their rate or by what they stand for.
        cost = costs.rendering_cost(speech, format, ask.hop, piper=piper is not None)
        if if_short and cost > costs.SHORT:
            raise NotShortError(cost)
        if piper is not None:
            prediction = prediction.for_piper(piper)
        content = render.to_bytes(prediction, format, explain=ask.explain, hop=ask.hop, piper=piper)
        return Rendered(content, prediction.utterance.warnings)

    def melodies(self, ask: Options, recording: bytes, scratch: Path) -> Melodies:
        from .melodies import melodies
        from .upload import uploaded

        with uploaded(recording, scratch) as upload:
            model = self._predict(ask, Job("", ask.text), upload.path) if ask.text.strip() else None
            found = melodies(upload.path, model, self._lexicon, explain=ask.explain)
        notes = [*upload.notes, *(model.notes if model else ())]
        return found.model_copy(update={"notes": list(dict.fromkeys(notes))})

    def load_languages(self) -> None:
        """Say something with each voice. One that cannot is left to fail when it is asked."""
        for name in self._names():
            ask = Ask.model_validate({"text": "Anna, 21.", "voice": name})
            with suppress(EntoaError):
                self.rendered(ask, "wav", if_short=False)

    def catalogue(self) -> Catalogue:
        spoken = {*languages.codes(), *(voice.language for voice in self._own.values())}
        return Catalogue(
            voices=[self._card(name) for name in self._names()],
            languages=[_language_card(code) for code in sorted(spoken)],
            modalities=[*Modality],
            formats=[*render.FORMATS],
        )

    def _piper_for(self, language: str) -> Path | None:
        return self._piper.model if self._piper and self._piper.speaks(language) else None

    def _names(self) -> list[str]:
        return [*self._own, *filter(corpora.has_voice, languages.codes())]

    def _predict(self, ask: Options, job: Job, recording: Path | None = None) -> Prediction:
        request = make_request(
            self._voice_for(ask),
            model=ask.model,
            language=ask.language,
            speaker=ask.speaker,
            style=ask.style,
            lexicon=self._lexicon,
            modality=ask.modality,
            pitch=ask.pitch,
            span=ask.span,
            recording=recording,
        )
        renditions = next(request.answer([job], ask.variant))
        if len(renditions) < ask.variant:
            raise EntoaError(
                f"there is no variant {ask.variant} of this text; the last is {len(renditions)}"
            )
        return renditions[-1]

    def _voice_for(self, ask: Options) -> Voice | None:
        if ask.voice is not None:
            return self._voice(ask.voice)
        code = None if ask.language is None else languages.get(ask.language).code
        return next((voice for voice in self._own.values() if code in (None, voice.language)), None)

    def _voice(self, name: str) -> Voice:
        if name in self._own:
            return self._own[name]
        if language := languages.find(name):
            return Voice.bundled(language.code)
        known = ", ".join((*self._own, *languages.codes()))
        raise VoiceError(f"{name!r} is not the name of a voice; use one of {known}")

    def _card(self, name: str) -> VoiceCard:
        voice = self._voice(name)
        return VoiceCard(
            name=name,
            language=voice.language,
            bundled=name not in self._own,
            range=Range(**{key: round(hertz, 1) for key, hertz in vars(voice.range).items()}),
            speakers=voice.speakers,
            default_speaker=voice.default_speaker,
            styles=voice.styles,
            credit=voice.credit,
            notes=[*voice.notes],
        )


def _at_rate(prediction: Prediction, rate: float) -> Prediction:
    words = range(len(prediction.utterance.words))
    return Prediction.of(retime(prediction, [Pace(words, rate)], []))


def _named(voices: Sequence[Voice]) -> dict[str, Voice]:
    named: dict[str, Voice] = {}
    for voice in voices:
        name = os_text(voice.path.stem)
        if name in languages.codes():
            name += ".duckdb"
        if name in named:
            raise VoiceError(f"{voice.path}: another voice is also named {name}; rename one")
        named[name] = voice
    return named


def _language_card(code: str) -> LanguageCard:
    covering = [name for name in MODELS if name not in BASELINES and model_named(name).covers(code)]
    return LanguageCard(code=code, name=languages.get(code).name, models=covering)
