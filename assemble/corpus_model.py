"""What the models that learn from a corpus share: time the trees, draw them, lay any tune."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Self

from .. import language as languages
from ..estimation.estimator import Estimator
from ..estimation.features import Features
from ..estimation.products import one_thread
from ..language.tunes import tunes
from ..prosody import Contour, Modality, Sentence, Utterance, VoiceError
from ..prosody.delivery import Delivery, delivered
from ..prosody.model import Model, ModelOptions
from ..prosody.patterns import Knowledge
from ..prosody.tunes import Tunes
from .delivering import Deliverer
from .finishing import hold_edges, limit_speed
from .nuclei import shape_nuclei
from .tunes import Tuning, lay_tunes

USERS_TUNING = Tuning("it wins over the corpus", users=True)


class CorpusModel(Model):
    """Gives utterances contours from one voice's knowledge, without touching its file."""

    needs_voice = True

    def __init__(self, knowledge: Knowledge, delivery: Delivery) -> None:
        self.knowledge = knowledge
        self.deliverer = Deliverer(knowledge, delivery)
        self.weights = delivered(knowledge.weights, delivery)
        self.estimator = Estimator(self.weights)
        self._examples = Counter(sentence.modality for sentence in knowledge.patterns.sentences)

    @classmethod
    def for_voice(cls, knowledge: Knowledge, delivery: Delivery) -> Self:
        return cls(knowledge, delivery)

    @one_thread()
    def intone(
        self, utterances: Sequence[Utterance], options: ModelOptions, barred: Sequence[str | None]
    ) -> list[list[Contour]]:
        self._check_other_sources(barred)
        utterances = [self.deliverer.restated(utterance) for utterance in utterances]
        if not utterances[0].timed:
            utterances = [self.phrase(utterance) for utterance in utterances]
        own = options.tunes or {}
        known = tunes(options.language) | own
        tunings = [self.tunings(utterance, own) for utterance in utterances]
        untuned = list(map(_as_statements, utterances, tunings))
        features = self.estimator.features(untuned)
        if not untuned[0].timed:
            untuned = self.estimator.time(features)
        renditions = self.draw(untuned, features, options, barred)
        return [
            [self.finish(self.deliverer.deliver(one), utterance, tuned, known) for one in contours]
            for contours, utterance, tuned in zip(renditions, utterances, tunings, strict=True)
        ]

    def phrase(self, utterance: Utterance) -> Utterance:
        """Return an untimed tree with any breaks that the model adds to those of the text."""
        return utterance

    @abstractmethod
    def draw(
        self,
        utterances: Sequence[Utterance],
        features: Features,
        options: ModelOptions,
        barred: Sequence[str | None],
    ) -> list[list[Contour]]:
        """Return the renditions of timed trees, in the common range and with no tune yet."""

    def finish(
        self, contour: Contour, asked: Utterance, tunings: Mapping[int, Tuning], known: Tunes
    ) -> Contour:
        """Return the contour as it is spoken, in the modalities that were `asked` for."""
        speaker = self.deliverer.speaker
        contour = hold_edges(contour)
        if tunings:
            contour = lay_tunes(_in_modalities_of(asked, contour), tunings, speaker, known)
        contour = shape_nuclei(contour, speaker, known, may_lengthen=not asked.timed)
        return limit_speed(contour)

    def tunings(self, utterance: Utterance, own: Tunes) -> dict[int, Tuning]:
        """Return, by their indexes, the sentences that take a tune. `own` are the user's."""
        built_in = tunes(utterance.language)
        tunings = {}
        for index, sentence in enumerate(utterance.sentences):
            if sentence.modality in own:
                tunings[index] = USERS_TUNING
            elif sentence.modality in self.deliverer.untuned:
                continue
            elif sentence.modality in built_in and (
                tuning := self.sentence_tuning(sentence, utterance.language)
            ):
                tunings[index] = tuning
        return tunings

    def tunings_by_modality(self, language: str) -> dict[Modality, Tuning]:
        """Return the modalities that take a tune at any length, with the tunes that it stores."""
        built_in = {one: self.modality_tuning(one, language) for one in tunes(language)}
        own = self.knowledge.tunes if self.knowledge.is_of(language) else {}
        tunings = {modality: tuning for modality, tuning in built_in.items() if tuning}
        return tunings | dict.fromkeys(own, USERS_TUNING)

    def sentence_tuning(self, sentence: Sentence, language: str) -> Tuning | None:
        return self.modality_tuning(sentence.modality, language)

    def modality_tuning(self, modality: Modality, language: str) -> Tuning | None:
        """Return why all sentences of a modality take the language's tune, if they do."""
        if modality is Modality.STATEMENT:
            return None
        # A speaker's own melody, though borrowed, is better than a tune made for no language.
        if language != self.knowledge.language and languages.get(language).has_own_tune(modality):
            return Tuning(f"the voice's own patterns are {self.knowledge.language}")
        examples = self._examples[modality]
        needed = self.sentences_needed(modality)
        if examples < needed:
            return Tuning(f"the voice has {examples} of the {needed} needed")
        return None

    def sentences_needed(self, modality: Modality) -> int:
        """Return how many sentences of a modality a voice must have to do without its tune."""
        return 1

    def _check_other_sources(self, barred: Sequence[str | None]) -> None:
        if not any(barred):
            return
        first, *others = {sentence.source for sentence in self.knowledge.patterns.sentences}
        if not others and first in barred:
            raise VoiceError(
                f"{first} is the voice's only utterance, and cannot be its own source;"
                " build the voice from more recordings"
            )


def _as_statements(utterance: Utterance, tunings: Mapping[int, Tuning]) -> Utterance:
    """Return the tree to draw. A share of a tune goes on top of the voice's own modality."""
    tuned = {index for index, tuning in tunings.items() if tuning.share == 1}
    if not tuned:
        return utterance
    sentences = (
        sentence._replace(modality=Modality.STATEMENT) if index in tuned else sentence
        for index, sentence in enumerate(utterance.sentences)
    )
    return replace(utterance, sentences=tuple(sentences))


def _in_modalities_of(asked: Utterance, contour: Contour) -> Contour:
    pairs = zip(asked.sentences, contour.utterance.sentences, strict=True)
    sentences = tuple(Sentence(old.modality, timed.phonic_groups) for old, timed in pairs)
    return Contour.like(contour, utterance=replace(asked, sentences=sentences))
