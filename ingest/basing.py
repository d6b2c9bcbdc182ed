"""What a base voice lends to a new one: weights to start from, and patterns to fall back on."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from .. import language as languages
from ..assemble.estimate import ENOUGH_SENTENCES, TUNE_SHARES
from ..estimation.inheritance import heritable
from ..estimation.keys import KeyMap
from ..estimation.outline import MODALITIES
from ..prosody import Modality, PitchRange, Recording, Semitones
from ..prosody.delivery import Origin, Rescaling, delivered
from ..prosody.patterns import (
    Base,
    Knowledge,
    LearnedWords,
    Patterns,
    PhonicPattern,
    SegmentalPattern,
    SentencePattern,
    TonicPattern,
    Weights,
    signatures,
)
from ..selection.pruning import prune_patterns

# It opens the id of each utterance that a base's pattern came from, so that none is a corpus's own.
SOURCE_PREFIX = "base:"


class Loan(NamedTuple):
    """A base, and what it lends.

    Attributes:
        range: That in which the `sentences` are.
        origins: Those of the sentences, by their source.
        sources: Maps the `signatures` of the recordings that the base has heard to a source.
        words: The function words and question words that it has learned of the language.
    """

    base: Base
    range: PitchRange
    sentences: Sequence[SentencePattern]
    origins: Mapping[str, Origin]
    sources: Mapping[int, str]
    words: LearnedWords

    @classmethod
    def of(cls, voice: Knowledge, name: str, language: str) -> "Loan":
        """Return what a voice lends to one of a language. Its networks are its default's."""
        same_language = voice.is_of(language)
        weights = heritable(
            delivered(voice.weights, voice.cast.default), voice.range, same_language
        )
        # A language's own tune is better than another language's melody.
        has_tune = languages.get(language).has_own_tune
        fitting = Patterns(
            one
            for one in voice.patterns.sentences
            if same_language or one.modality is Modality.STATEMENT or not has_tune(one.modality)
        )
        sentences = prune_patterns(fitting, origins=voice.cast.origins).sentences
        origins = {one.source: voice.cast.origins.get(one.source, Origin("")) for one in sentences}
        return cls(
            Base(name, voice.language, voice.whole_credit, weights),
            voice.range,
            [one._replace(source=SOURCE_PREFIX + one.source) for one in sentences],
            {SOURCE_PREFIX + key: one._replace(from_base=True) for key, one in origins.items()},
            {mark: SOURCE_PREFIX + source for mark, source in voice.sources.items()},
            voice.words_for(language),
        )

    @classmethod
    def in_voice(cls, voice: Knowledge) -> "Loan | None":
        """Return what a full voice was lent when it was built, if anything."""
        if voice.base is None:
            return None
        origins = {name: one for name, one in voice.cast.origins.items() if one.from_base}
        sentences = [one for one in voice.patterns.sentences if one.source in origins]
        return cls(voice.base, voice.range, sentences, origins, {}, voice.words or {})

    def without(self, recordings: Sequence[Recording]) -> "Loan":
        """Return it less the patterns of these very recordings, which the voice has itself."""
        marks = (mark for one in recordings for mark in signatures(one.id, one.utterance))
        heard = {self.sources.get(mark) for mark in marks}
        return self._replace(sentences=[one for one in self.sentences if one.source not in heard])

    def taught(self, recordings: Sequence[Recording]) -> dict[Modality, float]:
        """Return the modalities that only the base has enough of, and the share that is missing."""
        lent = Counter(sentence.modality for sentence in self.sentences)
        own = Counter(one.modality for each in recordings for one in each.utterance.sentences)
        return {
            modality: 1 - own[modality] / enough
            for modality, enough in ENOUGH_SENTENCES.items()
            if own[modality] < enough <= lent[modality] and modality is not Modality.STATEMENT
        }

    def tune_shares(self, own: Weights, taught: Mapping[Modality, float]) -> Weights:
        """Return a voice's shares of tunes, with the base's for the modalities that it `taught`."""
        inherited = self.base.weights.get(TUNE_SHARES, np.zeros(len(MODALITIES)))
        is_taught = [modality in taught for modality in MODALITIES]
        return {TUNE_SHARES: np.where(is_taught, inherited, own[TUNE_SHARES])}

    def given_to(self, voice: Knowledge) -> Knowledge:
        """Return the voice with the base's patterns after its own, and in its range."""
        lender = _Lender(voice, Rescaling.between(self.range, voice.range))
        sentences = [*voice.patterns.sentences, *map(lender.sentence, self.sentences)]
        origins = {one.source: self.origins[one.source] for one in self.sentences}
        return replace(
            voice,
            patterns=Patterns(sentences),
            cast=replace(voice.cast, origins={**voice.cast.origins, **origins}),
            base=self.base,
        )


class _Lender:
    """Makes patterns a voice's: in its range, numbered after its own, and with keys of its kind."""

    def __init__(self, voice: Knowledge, rescaling: Rescaling) -> None:
        key_map = KeyMap.load(voice.weights)
        assert key_map is not None
        self._key_map = key_map
        self._rescaling = rescaling
        self._sentence_ids: Iterator[int] = count(len(voice.patterns.sentences))
        self._phonic_ids: Iterator[int] = count(len(voice.patterns.phonic_groups))
        self._tonic_ids: Iterator[int] = count(len(voice.patterns.tonic_groups))

    def sentence(self, pattern: SentencePattern) -> SentencePattern:
        groups = tuple(self._phonic(group, pattern.source) for group in pattern.phonic_groups)
        return pattern._replace(id=next(self._sentence_ids), phonic_groups=groups)

    def _phonic(self, pattern: PhonicPattern, source: str) -> PhonicPattern:
        [level] = self._moved([pattern.level])
        groups = tuple(self._tonic(group, source) for group in pattern.tonic_groups)
        number = next(self._phonic_ids)
        return pattern._replace(id=number, source=source, level=level, tonic_groups=groups)

    def _tonic(self, pattern: TonicPattern, source: str) -> TonicPattern:
        estimates = self._moved(pattern.estimates)
        return pattern._replace(
            id=next(self._tonic_ids),
            source=source,
            nuclei=self._moved(pattern.nuclei),
            stressed_syllable=self._shape(pattern.stressed_syllable),
            last_syllable=self._shape(pattern.last_syllable),
            estimates=estimates,
            keys=self._key_map.of_pitch(np.array(estimates)).astype(np.int8).tobytes(),
        )

    def _shape(self, pattern: SegmentalPattern) -> SegmentalPattern:
        return pattern._replace(semitones=self._moved(pattern.semitones))

    def _moved(self, semitones: Sequence[Semitones]) -> list[Semitones]:
        return self._rescaling(np.array(semitones)).tolist()
