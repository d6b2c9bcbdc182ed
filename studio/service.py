"""What a worker does: the voices that are served, by name, and the one call of the engine."""

from base64 import b64encode
from collections.abc import Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import corpora, render
from .. import language as languages
from ..assemble.baselines import BASELINES
from ..assemble.retiming import retime
from ..engine.models import MODELS, model_named
from ..engine.predict import make_request
from ..engine.prediction import Prediction
from ..engine.quotations import Quotations
from ..engine.request import MOST_VARIANTS, Job, Request
from ..engine.voice import Voice
from ..ingest.entries import os_text
from ..language.lexicon import Lexicon, lexicon_of
from ..prosody import EntoaError, Modality, PitchRange, Seconds, Semitones, VoiceError
from ..prosody.steering import Pace
from ..render.formats import FRAME_FORMATS
from . import costs
from .errors import NotShortError, NoVariantError, TooLongError
from .schema import (
    MOST_CHARACTERS,
    Ask,
    Catalogue,
    ComparedTakes,
    LanguageCard,
    Melodies,
    Options,
    Range,
    SourceAsk,
    SourceCard,
    TakesAsk,
    VariantLimits,
    VoiceCard,
)

LONGEST_RESULT: Seconds = 600.0
# The longest result at a hop of 1 ms, which is 30 MB as a Pitch file.
MOST_FRAMES = 600_000
# Points that are nearer would be one in a file.
LEAST_BETWEEN_POINTS: Seconds = 0.0002


class Rendered(NamedTuple):
    content: bytes
    warnings: tuple[str, ...]


class _PiperVoice(NamedTuple):
    """A model's file, the eSpeak NG voice that names its language, and its own range."""

    model: Path
    espeak_voice: str
    range: PitchRange

    @classmethod
    def open(cls, model: Path) -> "_PiperVoice":
        """Refuse a bad model before the service starts, and spare each worker the measuring."""
        from ..render.sound.piper import Piper
        from ..render.sound.piper_range import own_range

        pitches = own_range(model)
        return cls(model.absolute(), Piper(model).transcriber.voice, pitches)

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
        self._quotations = {name: Quotations(voice) for name, voice in self._own.items()}
        self._lexicon = lexicon_of(lexicon)
        self._piper = None if piper is None else _PiperVoice.open(Path(piper))

    def rendered(self, ask: Ask, format: str, *, if_short: bool) -> Rendered:
        if ask.rate is not None and ask.phones is not None:
            raise EntoaError("rate does not go with phones; give durations, or a rate in SSML")
        job = Job("", ask.text, ask.phones, ask.durations)
        prediction = _variant(self._request(ask), job, ask.variant)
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
        if ask.shifts:
            prediction = _shifted(prediction, ask.shifts)
        content = render.to_bytes(prediction, format, explain=ask.explain, hop=ask.hop, piper=piper)
        return Rendered(content, prediction.utterance.warnings)

    def melodies(self, ask: Options, recording: bytes, scratch: Path) -> Melodies:
        from .melodies import melodies
        from .upload import uploaded

        with uploaded(recording, scratch) as upload:
            model = None
            voice = None
            if ask.text.strip():
                request = self._request(ask, upload.path)
                model = _variant(request, Job("", ask.text), ask.variant)
                voice = self._range_of(ask, request.language) if request.model.needs_voice else None
            found = melodies(upload.path, model, voice, self._lexicon, explain=ask.explain)
        notes = [*found.notes, *upload.notes, *(model.notes if model else ())]
        return found.model_copy(update={"notes": list(dict.fromkeys(notes))})

    def compared(self, ask: TakesAsk, scratch: Path) -> ComparedTakes:
        from .melodies import compared

        # Any voice can say which words a text has.
        request = make_request(Voice.bundled("en"), model=ask.model, language=ask.language)
        return compared(ask, request.plain_text(ask.text), self._lexicon, scratch)

    def source(self, ask: SourceAsk) -> SourceCard:
        quotations = self._quotations.get(ask.voice) or Quotations(self._voice(ask.voice))
        quotation = quotations.of(ask.level, ask.pattern)
        if quotation is None:
            return SourceCard()
        sound = None
        if ask.sound:
            from ..render.sound import wav_bytes

            sound = b64encode(wav_bytes(*quotation.sound())).decode("ascii")
        return SourceCard(
            before=quotation.before,
            words=quotation.words,
            after=quotation.after,
            audible=quotation.at_hand,
            sound=sound,
        )

    def load_languages(self) -> None:
        """Say something with each voice. One that cannot is left to fail when it is asked."""
        for name in self._names():
            ask = Ask.model_validate({"text": "Anna, 21.", "voice": name})
            with suppress(EntoaError):
                self.rendered(ask, "wav", if_short=False)

    def catalogue(self) -> Catalogue:
        spoken = {*languages.codes(), *(voice.language for voice in self._own.values())}
        others = [code for code in languages.all_codes() if code not in spoken]
        return Catalogue(
            voices=[self._card(name) for name in self._names()],
            languages=[self._language_card(code) for code in sorted(spoken)],
            other_languages=[self._language_card(code) for code in others],
            variants=VariantLimits(
                models=[name for name in MODELS if model_named(name).has_variants]
            ),
            modalities=[*Modality],
            formats=[*render.FORMATS],
        )

    def _piper_for(self, language: str) -> Path | None:
        return self._piper.model if self._piper and self._piper.speaks(language) else None

    def _names(self) -> list[str]:
        return [*self._own, *filter(corpora.has_voice, languages.codes())]

    def _request(self, ask: Options, recording: Path | None = None) -> Request:
        return make_request(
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

    def _range_of(self, ask: Options, language: str) -> PitchRange:
        voice = self._voice_for(ask) or Voice.bundled(language)
        return voice.range if ask.speaker is None else voice.range_of(ask.speaker)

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
            borrowed=name in corpora.BORROWED,
            range=Range.of(voice.range),
            speakers=voice.speakers,
            speaker_ranges={one: Range.of(voice.range_of(one)) for one in voice.speakers},
            default_speaker=voice.default_speaker,
            styles=voice.styles,
            credit=voice.credit,
            notes=[*voice.notes],
        )

    def _language_card(self, code: str) -> LanguageCard:
        language = languages.get(code)
        piper = self._piper if self._piper_for(code) else None
        return LanguageCard(
            code=code,
            name=language.name,
            models=[
                name for name in MODELS if name not in BASELINES and model_named(name).covers(code)
            ],
            tone=bool(language.tone),
            piper_range=None if piper is None else Range.of(piper.range),
        )


def _variant(request: Request, job: Job, number: int) -> Prediction:
    renditions = next(request.answer([job], number))
    if len(renditions) < number:
        # A search may only repeat an earlier one's rendition, and a later one still find more.
        most = min(MOST_VARIANTS, MOST_CHARACTERS // max(len(job.text), 1))
        renditions = next(request.answer([job], most))
    if len(renditions) < number:
        raise NoVariantError(number, len(renditions))
    return renditions[number - 1]


def _shifted(prediction: Prediction, shifts: Sequence[tuple[Seconds, Semitones]]) -> Prediction:
    """Return the contour plus the line through `shifts`, which is zero outside them."""
    corners, semitones = np.transpose(shifts)
    if (np.diff(corners) < LEAST_BETWEEN_POINTS).any():
        raise EntoaError("shifts: the times do not rise; give them in order, each once")
    own = prediction.times
    inside = corners[(own[0] < corners) & (corners < own[-1])]
    after = np.searchsorted(own, inside)
    apart = np.minimum(own[after] - inside, inside - own[after - 1]) >= LEAST_BETWEEN_POINTS
    times = np.union1d(own, inside[apart])
    added = np.interp(times, corners, semitones, left=0, right=0)
    return prediction.with_points(times, prediction.at(times) * 2 ** (added / 12))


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
