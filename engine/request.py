"""One way of intoning, whichever the model: text or trees in, predictions out."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .. import language as languages
from .. import ownership
from ..assemble.joining import joined
from ..assemble.paragraph_shape import read_in_paragraphs
from ..assemble.transposing import into_range, transpose
from ..estimation.pauses import SENTENCE
from ..language.clips import with_cuts
from ..language.lexicon import Lexicon, layered, lexicon_of
from ..language.ssml import is_ssml
from ..language.tunes import read_tunes
from ..prosody import (
    Contour,
    EntoaError,
    EntoaWarning,
    Modality,
    PitchRange,
    Seconds,
    TextError,
    Utterance,
    with_modality,
)
from ..prosody.delivery import Cast, Delivery
from ..prosody.model import Discourse, Model, ModelOptions, Timer
from ..prosody.patterns import Knowledge
from ..prosody.steering import Steering
from ..prosody.tunes import Tunes
from .analyse import as_learned, read, spoken_text
from .default_range import default_range
from .length import check_text, check_tree
from .models import DEFAULT_MODEL
from .predict_options import PredictOptions
from .prediction import Prediction
from .turns import DialogueTurn, turns_of

if TYPE_CHECKING:
    from .melody import BorrowedMelody, GivenPoints
    from .own_phones import OwnPhones
    from .recorded import RecordedSpeech

# Each further rendition costs a search, and no listener tells so many apart.
MOST_VARIANTS = 50
# Large enough to spread NumPy's overhead. A batch takes about 2.5 MB for each thousand.
BATCH_CHARACTERS = 12_000
BATCH_UTTERANCES = 120


class Job(NamedTuple):
    """One input. Its place, such as `file.txt:3`, starts its errors and warnings."""

    place: str
    text: str
    phones: Iterable[str] | None = None
    durations: Iterable[Seconds] | None = None


@dataclass
class _Input:
    utterance: Utterance
    delivery: Delivery
    steering: Steering | None = None
    phones: "OwnPhones | None" = None

    @property
    def turns(self) -> list[DialogueTurn]:
        switches = self.steering.switches if self.steering else ()
        return turns_of(self.utterance, switches, self.delivery)


class Request:
    """A model, a language and options, checked once. `knowledge` is that of any voice.

    `models` gives the model for each speaker and style. `stored_lexicon` is the voice's, which
    lies under the one in the options.
    """

    def __init__(
        self,
        models: Callable[[Delivery], Model],
        knowledge: Knowledge | None,
        language: str,
        options: PredictOptions,
        voice_file: Path | None = None,
        stored_lexicon: Lexicon | None = None,
    ) -> None:
        self.cast = knowledge.cast if knowledge else Cast()
        self._named = self.cast.named(options.get("speaker"), options.get("style"))
        self._delivery = self._named.over(self.cast.default)
        self._models = models
        self.model = model = models(self._delivery)
        if self._named.style and not model.needs_voice:
            message = f"the style is not used, since {model.name} has rules in place of patterns"
            warnings.warn(message, EntoaWarning, 2)
        self.language = language
        self._knowledge = knowledge
        self._modality = _modality(options.get("modality"))
        self._pitch = options.get("pitch")
        self._span = options.get("span")
        with ownership.run() as self._inputs:
            ownership.protect(voice_file)
            self.lexicon = layered(lexicon_of(options.get("lexicon")), stored_lexicon)
            tunes = self._tunes(options.get("tunes"))
            self._recording = self._recorded(options.get("recording"))
            self._melody = self._melody_from(options.get("melody"), options.get("melody_text"))
        self._learned = knowledge.words_for(language) if knowledge else {}
        self._notes = notes_on(knowledge, language) if knowledge and model.needs_voice else ()
        self._options = ModelOptions(
            language,
            read=self._read_plain,
            speaker=self._speaker(self._delivery),
            recording=self._recording.samples if self._recording else None,
            sentence_level=options.get("sentence_level", True),
            tunes=tunes,
        )

    def answer(
        self, jobs: Iterable[Job | tuple[str, str]], variants: int = 1
    ) -> Iterator[list[Prediction]]:
        """Yield the renditions of each job, and stop at the first that is at fault."""
        for outcome in self.attempt(jobs, variants):
            if isinstance(outcome, TextError):
                raise outcome
            yield outcome

    def attempt(
        self, jobs: Iterable[Job | tuple[str, str]], variants: int = 1, *, running: bool = False
    ) -> Iterator[list[Prediction] | TextError]:
        """Yield for each job its renditions, or else what is wrong with it.

        `running` jobs are the parts of one text, so that each has the one before for a neighbour.
        """
        self._check_variants(variants)
        discourse = Discourse() if running else None
        batch: list[_Input] = []
        characters = 0
        for job in jobs:
            job = job if isinstance(job, Job) else Job(*job)
            outcome = self._begun(job)
            if not _joins(outcome, batch) or characters >= BATCH_CHARACTERS:
                yield from self._intone(batch, variants, discourse=discourse)
                batch = []
                characters = 0
            if isinstance(outcome, _Input):
                batch.append(outcome)
                characters += len(job.text)
            else:
                yield outcome
        yield from self._intone(batch, variants, discourse=discourse)

    def answer_timed(
        self,
        place: str,
        text: str,
        timer: Timer,
        name: str,
        variants: int = 1,
        delivery: Delivery | None = None,
    ) -> list[Prediction]:
        """Return the renditions of the corpus utterance `name`, whose text has marks or SSML."""
        self._check_variants(variants)
        with _naming(place):
            outcome = self._read(place, text, timer)
            if isinstance(outcome, _Input):
                outcome.delivery = delivery or outcome.delivery
                return next(self._intone([outcome], variants, [name]))
            return outcome

    def intone(
        self,
        utterances: Sequence[Utterance],
        ids: Sequence[str] | None = None,
        variants: int = 1,
        deliveries: Sequence[Delivery] | None = None,
    ) -> Iterator[list[Prediction]]:
        """Yield the renditions of timed trees. With `ids`, none is ever its own source.

        `deliveries` has each one's speaker and style, as `delivery_of` gives them.
        """
        self._check_variants(variants)
        if ids:
            utterances = with_cuts(ids, utterances)
        for start in range(0, len(utterances), BATCH_UTTERANCES):
            part = slice(start, start + BATCH_UTTERANCES)
            batch = [self._input(utterance) for utterance in utterances[part]]
            for one, delivery in zip(batch, deliveries[part] if deliveries else (), strict=False):
                one.delivery = delivery
            yield from self._intone(batch, variants, ids[part] if ids else None)

    def delivery_of(self, speaker: str, conditions: Mapping[str, str]) -> Delivery:
        """Return how to say a corpus utterance: as the options name, or else as it was said."""
        return self._named.over(self.cast.recognised(speaker, conditions)).over(self._delivery)

    def plain_text(self, text: str) -> str:
        """Return what is said, without SSML or the model's marks."""
        if (plain := self.model.without_notation(text)) is not None:
            return plain
        if is_ssml(text):
            utterance, _ = read(text, self.language, None)
            return spoken_text(utterance)
        return text

    def _begun(self, job: Job) -> _Input | list[Prediction] | TextError:
        try:
            with _naming(job.place):
                if phones := self._own_phones(job):
                    return self._read(job.place, job.text, phones.fitted, phones)
                timer = self._recording.timed if self._recording else None
                return self._read(job.place, job.text, timer)
        except TextError as error:
            return error

    def _read(
        self, place: str, text: str, timer: Timer | None, phones: "OwnPhones | None" = None
    ) -> _Input | list[Prediction]:
        """Return a tree to wait for its batch, or the answer to a text in the model's notation."""
        check_text(text, self.model)
        if contour := self.model.intone_notation(text, self._options, timer):
            _warn(place, contour.utterance)
            asked = _Input(contour.utterance, self._delivery, phones=phones)
            return [self._finish([contour], asked)]
        utterance, steering = read(text, self.language, self.lexicon, self.cast)
        check_tree(utterance, self.model)
        if timer:
            timed = timer(utterance)
            if steering:
                steering = _on_given_times(steering, utterance, timed)
            utterance = timed
        _warn(place, utterance)
        return self._input(utterance, steering, phones)

    def _read_plain(self, text: str) -> Utterance:
        utterance = languages.analyse(text, self.language, lexicon=self.lexicon)
        check_tree(utterance, self.model)
        return self._input(utterance).utterance

    def _input(
        self,
        utterance: Utterance,
        steering: Steering | None = None,
        phones: "OwnPhones | None" = None,
    ) -> _Input:
        utterance = as_learned(utterance, self._learned, self.lexicon, steering)
        if self._modality:
            utterance = with_modality(utterance, self._modality)
        return _Input(utterance, self._delivery, steering, phones)

    def _intone(
        self,
        batch: Sequence[_Input],
        variants: int,
        ids: Sequence[str] | None = None,
        discourse: Discourse | None = None,
    ) -> Iterator[list[Prediction]]:
        if not batch:
            return
        utterances = [one.utterance for one in batch]
        barred: list[str | None] = [None] * len(batch)
        if ids and self._knowledge:
            barred = list(map(self._knowledge.source_of, ids, utterances))
        turns = [one.turns for one in batch]
        options = self._options._replace(variants=variants, discourse=discourse)
        for one, by_turn in zip(batch, self._say(turns, barred, options), strict=True):
            renditions = list(zip(*by_turn, strict=False))
            if (count := len(renditions)) < variants:
                found = f"the voice has only {count} of the {variants} renditions asked for"
                warnings.warn(found, EntoaWarning, 2)
            yield [self._finish(contours, one) for contours in renditions]

    def _say(
        self,
        turns: Sequence[Sequence[DialogueTurn]],
        barred: Sequence[str | None],
        options: ModelOptions,
    ) -> list[list[list[Contour]]]:
        """Return the renditions of each turn of each input. Those of one delivery are a batch."""
        waiting = defaultdict(list)
        for own, source in zip(turns, barred, strict=True):
            for turn in own:
                waiting[turn.delivery].append((turn.utterance, source))
        said = {}
        for delivery, pairs in waiting.items():
            utterances, sources = zip(*pairs, strict=True)
            own_options = options._replace(speaker=self._speaker(delivery))
            said[delivery] = iter(self._models(delivery).intone(utterances, own_options, sources))
        return [[next(said[turn.delivery]) for turn in own] for own in turns]

    def _in_range(self, contour: Contour, delivery: Delivery) -> Contour:
        """Return a turn's contour in the range of the recording, or in that which was asked for."""
        speaker = self._speaker(delivery)
        if self._recording:
            contour = replace(contour, original=self._recording.original)
            if self._knowledge and speaker and self.model.needs_voice:
                contour, speaker = into_range(contour, self._knowledge.range_of(delivery), speaker)
        if self._pitch is not None or self._span is not None:
            speaker = speaker or PitchRange.of(contour.semitones)
            contour = transpose(contour, speaker, self._pitch, self._span)
        return contour

    def _finish(self, contours: Sequence[Contour], asked: _Input) -> Prediction:
        """Return one rendition, given the contour of each of its turns."""
        timed = asked.utterance.timed
        if self.model.needs_voice and asked.steering is None and not timed:
            contours = list(map(read_in_paragraphs, contours))
        turns = asked.turns
        pairs = zip(contours, turns, strict=True)
        contour, *later = (self._in_range(contour, turn.delivery) for contour, turn in pairs)
        if later and self._knowledge:
            pause = None if timed else float(self._knowledge.weights["pauses"][SENTENCE])
            contour = joined([contour, *later], pause)
        speaker = self._speaker(turns[0].delivery)
        if self._melody and not self._melody.as_it_is:
            contour = self._melody.laid_on(contour, speaker)
            contour = transpose(contour, PitchRange.of(contour.semitones), self._pitch, self._span)
        if asked.steering is not None:
            from ..assemble.steering import steer

            contour = steer(contour, asked.steering)
        if asked.phones:
            contour = asked.phones.labelled(contour, asked.steering)
        default = None
        if self._melody and self._melody.as_it_is:
            contour = self._melody.laid_on(contour, speaker)
        elif not self._recording:
            # A borrowed melody keeps its intervals, and a dialogue those between its speakers.
            own = None if self._melody or later else speaker
            default = default_range(contour, own, self._pitch, self._span, asked.steering)
        return Prediction.of(contour, self._notes, self._inputs, default)

    def _tunes(self, path: str | PathLike[str] | None) -> Tunes:
        """Return the user's tunes: those in the file, and else those that the voice stores."""
        given = read_tunes(path)
        if given and not self.model.needs_voice:
            message = f"{path}: not used, since {self.model.name} has rules in place of tunes"
            warnings.warn(message, EntoaWarning, 2)
        if self._knowledge and self._knowledge.is_of(self.language):
            return self._knowledge.tunes | given
        return given

    def _speaker(self, delivery: Delivery) -> PitchRange | None:
        if self._recording and self._recording.speaker:
            return self._recording.speaker
        return self._knowledge.range_of(delivery) if self._knowledge else None

    def _own_phones(self, job: Job) -> "OwnPhones | None":
        if job.phones is None:
            if job.durations is not None:
                raise TextError("durations need the phones that they belong to; give both")
            return None
        if self._recording:
            raise TextError("a recording has its own phones; give it or phones, not both")
        from .own_phones import OwnPhones

        return OwnPhones(job.phones, job.durations, self.language)

    def _recorded(self, source: str | PathLike[str] | Prediction | None) -> "RecordedSpeech | None":
        if source is None:
            return None
        from .recorded import RecordedSpeech

        return RecordedSpeech(source, self.lexicon, forgiving=not self.model.needs_alignment)

    def _melody_from(
        self, source: str | PathLike[str] | Prediction | None, text: str | None
    ) -> "BorrowedMelody | GivenPoints | None":
        if source is None:
            if text is not None:
                raise EntoaError("--melody-text says what a recording says; give it as --melody")
            return None
        from .melody import melody_from

        melody = melody_from(source, text, self.language, self.lexicon)
        if melody.as_it_is and (self._pitch is not None or self._span is not None):
            message = "--pitch and --span are not used, since the points are taken as they are"
            warnings.warn(message, EntoaWarning, 2)
        return melody

    def _check_variants(self, count: int) -> None:
        if count > 1 and self._melody:
            raise EntoaError("a given melody has one rendition; leave out the variants")
        if not 1 <= count <= MOST_VARIANTS:
            raise EntoaError(f"{count} variants cannot be given; ask for 1 to {MOST_VARIANTS}")
        if count > 1 and not self.model.has_variants:
            raise EntoaError(
                f"{self.model.name} gives one rendition; use the {DEFAULT_MODEL} model for variants"
            )


def notes_on(knowledge: Knowledge, language: str) -> tuple[str, ...]:
    """Return a note if the patterns were learned from another language, or with other rules."""
    spoken = languages.get(language)
    if language != knowledge.language:
        learned = languages.find(knowledge.language)
        source = learned.name if learned else knowledge.language
        own = "text and tunes"
        if spoken.general:
            asks = spoken.has_own_tune(Modality.YES_NO_QUESTION)
            own = "text and yes/no tune" if asks else "text"
        return (f"{spoken.name} {own}, on patterns borrowed from a speaker of {source}.",)
    if spoken.general and knowledge.words is None:
        return (
            f"The voice was built with a language folder for {language}, which is not found,"
            " so the general front end reads the text. List the folder in ENTOA_LANGUAGES.",
        )
    return ()


def _joins(outcome: object, batch: Sequence[_Input]) -> bool:
    """Return whether it can wait with the batch, whose trees are all timed or all untimed."""
    if not isinstance(outcome, _Input):
        return False
    return not batch or batch[0].utterance.timed == outcome.utterance.timed


def _on_given_times(steering: Steering, written: Utterance, timed: Utterance) -> Steering:
    if len(timed.words) != len(written.words):
        raise TextError("some words of the SSML are not spoken; take them out")
    if not timed.timed:
        return steering
    if steering.paces or steering.breaks:
        message = "SSML's rates and breaks are left out, since the times are given"
        warnings.warn(message, EntoaWarning, 2)
    return steering._replace(paces=(), breaks=())


def _modality(name: str | None) -> Modality | None:
    if name is None:
        return None
    if name not in tuple(Modality):
        raise EntoaError(f"{name!r} is not a modality; use one of {', '.join(Modality)}")
    return Modality(name)


def _warn(place: str, utterance: Utterance) -> None:
    for warning in utterance.warnings:
        warnings.warn(f"{place}: {warning}" if place else warning, EntoaWarning, 3)


@contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except TextError as error:
        if not place:
            raise
        raise TextError(f"{place}: {error}") from error
