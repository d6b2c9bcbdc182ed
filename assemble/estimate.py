"""The `estimate` model: the network's own contour, which has the least error."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from math import ceil

import numpy as np

from .. import language as languages
from ..estimation.estimator import MIDDLE, point_times
from ..estimation.features import Features
from ..estimation.outline import MODALITIES, Outline
from ..prosody import Contour, Floats, Modality, Sentence, Step, Utterance
from ..prosody.delivery import Delivery
from ..prosody.model import ModelOptions
from ..prosody.patterns import Knowledge, SentencePattern
from ..prosody.tunes import Tunes
from .continuation import hold_leading_clauses
from .corpus_model import CorpusModel
from .delivering import last_groups
from .tunes import Tuning, rhyme_time

# With fewer sentences of a modality than this, the language's tune stands in for them.
# A list's melody lies inside the sentence, and is learned more slowly than an ending.
ENOUGH_SENTENCES = dict.fromkeys(Modality, 12) | {Modality.ENUMERATION: 24}
# With more, `evidence.py` sets these weights. A voice that lacks them goes by the count alone.
TUNE_SHARES = "tune_shares"
# In a book a first accent is seldom the last, so "Hello." would rise like an opening. A sentence
# of so few tonic groups takes a tune, unless that share of the voice's sentences is as short.
SHORT_TONIC_GROUPS = 3
LEAST_SHORT_SHARE = 0.05
# These are few in a corpus, so a word or a length that it has only in questions can make one rise.
MISTAKEN_FOR_QUESTIONS = (Modality.COMMAND, Modality.EXCLAMATION)


class NetworkEstimate(CorpusModel):
    name = "estimate"
    most_characters = 500_000
    # The networks hold a whole sentence at once, at about 8 kB a phone.
    most_sentence_phones = 150_000

    def __init__(self, knowledge: Knowledge, delivery: Delivery) -> None:
        super().__init__(knowledge, delivery)
        self._shortest_known = _shortest_known(knowledge.patterns.sentences)
        self._ending_low = set(filter(self._ends_low, MISTAKEN_FOR_QUESTIONS))
        self._shares = knowledge.weights.get(TUNE_SHARES, np.zeros(len(MODALITIES)))

    def phrase(self, utterance: Utterance) -> Utterance:
        return self.estimator.phrase(utterance)

    def sentences_needed(self, modality: Modality) -> int:
        return ENOUGH_SENTENCES[modality]

    def modality_tuning(self, modality: Modality, language: str) -> Tuning | None:
        if tuning := super().modality_tuning(modality, language):
            return tuning
        # The file holds single precision.
        share = round(float(self._shares[MODALITIES.index(modality)]), 1)
        if share == 1:
            return Tuning("held-out sentences do not show that the voice has learned it")
        if share:
            return Tuning(f"{share:.0%} of it, as the voice has learned it only in part", share)
        return None

    def sentence_tuning(self, sentence: Sentence, language: str) -> Tuning | None:
        tuning = self.modality_tuning(sentence.modality, language)
        is_whole = tuning is not None and tuning.share == 1
        if not is_whole and _length(sentence) < self._shortest_known:
            return Tuning("the voice has too few sentences this short")
        return tuning

    def draw(
        self,
        utterances: Sequence[Utterance],
        features: Features,
        options: ModelOptions,
        barred: Sequence[str | None],
    ) -> list[list[Contour]]:
        outline = features.outline
        semitones = self.estimator.estimate(features).semitones
        description = "the network's own contour, with no pattern"

        def steps(utterance: int) -> list[Step]:
            return [estimate_step(outline, utterance, semitones, description)]

        return [[contour] for contour in self.contours(utterances, outline, semitones, steps)]

    def finish(
        self, contour: Contour, asked: Utterance, tunings: Mapping[int, Tuning], known: Tunes
    ) -> Contour:
        subordinators = languages.get(asked.language).vocabulary["subordinators"]
        contour = hold_leading_clauses(contour, subordinators)
        stray = dict.fromkeys(
            self._stray_rises(contour, known), Tuning("it would end high, unlike the speaker's")
        )
        return super().finish(contour, asked, {**tunings, **stray}, known)

    def _stray_rises(self, contour: Contour, known: Tunes) -> Iterator[int]:
        """Yield the sentences that end above the median, though most of their modality end low."""
        median = self.deliverer.speaker.level
        for index, sentence in enumerate(contour.utterance.sentences):
            if sentence.modality in self._ending_low and sentence.modality in known:
                end = rhyme_time(sentence.words[-1].syllables[-1], 1.0)
                if np.interp(end, contour.times, contour.semitones) > median:
                    yield index

    def _ends_low(self, modality: Modality) -> bool:
        """Return whether most of the speaker's sentences of a modality end under the median."""
        endings = last_groups(self.deliverer.patterns, modality)
        low = [ending.boundary_tone < self.knowledge.range.level for ending in endings]
        return modality not in self.deliverer.untuned and 2 * sum(low) > len(low)

    def contours(
        self,
        utterances: Sequence[Utterance],
        outline: Outline,
        semitones: Floats,
        steps: Callable[[int], Iterable[Step]],
    ) -> Iterator[Contour]:
        """Yield each utterance's part of `[allophones, fractions]`. `steps` takes its number."""
        times = point_times(outline)
        tier = outline.utterance_phones
        edges = zip(tier.first.tolist(), tier.last.tolist(), strict=True)
        for number, (first, last) in enumerate(edges):
            own = slice(first, last + 1)
            yield Contour(
                utterances[number],
                self.name,
                times[own].flatten(),
                semitones[own].flatten(),
                steps=partial(steps, number),
            )


def estimate_step(outline: Outline, utterance: int, semitones: Floats, description: str) -> Step:
    """Return the step that shows an utterance's part of `[allophones, fractions]`."""
    own = outline.utterance_phones.members(utterance)
    words = range(len(outline.utterances[utterance].words))
    middles = (outline.start[own] + outline.end[own]) / 2
    return Step("estimate", words, description, middles, semitones[own, MIDDLE])


def _shortest_known(sentences: Sequence[SentencePattern]) -> int:
    """Return the least length, in tonic groups, that a voice knows how to say."""
    lengths = sorted(map(_length, sentences))
    enough = min(ENOUGH_SENTENCES[Modality.STATEMENT], ceil(LEAST_SHORT_SHARE * len(lengths)))
    return min(lengths[enough - 1], SHORT_TONIC_GROUPS + 1)


def _length(sentence: Sentence | SentencePattern) -> int:
    return sum(len(group.tonic_groups) for group in sentence.phonic_groups)
