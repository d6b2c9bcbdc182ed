"""The corpus as the hierarchical model sees it: one F0 pattern per unit at each of four levels."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from heapq import nsmallest
from typing import NamedTuple, TypeAlias

from .categories import Accent, Modality, Syntagma, WordClass
from .delivery import Cast, Delivery
from .tree import Utterance
from .tunes import Tunes
from .units import Floats, PitchRange, Semitones

Weights: TypeAlias = Mapping[str, Floats]
BUILT_ON = "Built on: "


class SegmentalPattern(NamedTuple):
    """F0 at each allophone of a syllable, and that syllable's `Syllable.voicing`."""

    voicing: str
    semitones: Sequence[Semitones]


class TonicPattern(NamedTuple):
    """F0 at each syllable's nucleus. `stress` indexes `nuclei`, `position` the phonic group.

    `unmeasured` indexes the nuclei whose value is only interpolated. `estimates` has the network's
    value for each nucleus, at the recording's own level, and `keys` the syllables' keys, joined.
    """

    id: int
    source: str
    position: int
    syntagma: Syntagma
    accent: Accent
    stress: int
    nuclei: Sequence[Semitones]
    stressed_syllable: SegmentalPattern
    last_syllable: SegmentalPattern
    unmeasured: Sequence[int]
    estimates: Sequence[Semitones]
    keys: bytes

    @property
    def target(self) -> Semitones:
        return self.nuclei[self.stress]

    @property
    def boundary_tone(self) -> Semitones:
        """F0 at its last voiced allophone."""
        voicing, semitones = self.last_syllable
        return semitones[len(voicing.rstrip("u")) - 1]

    @property
    def shape(self) -> tuple[int, int]:
        """How many syllables come before the stress, and how many after."""
        return self.stress, len(self.nuclei) - 1 - self.stress


class PhonicPattern(NamedTuple):
    """A skeleton: F0 at the stressed vowels. `level` is the mean over all its nuclei."""

    id: int
    source: str
    modality: Modality
    starts_sentence: bool
    ends_sentence: bool
    level: Semitones
    tonic_groups: tuple[TonicPattern, ...]

    @property
    def targets(self) -> list[Semitones]:
        return [group.target for group in self.tonic_groups]

    @property
    def syntagmas(self) -> tuple[Syntagma, ...]:
        return tuple(group.syntagma for group in self.tonic_groups)


class SentencePattern(NamedTuple):
    """The mean level of each phonic group."""

    id: int
    source: str
    modality: Modality
    phonic_groups: tuple[PhonicPattern, ...]

    @property
    def levels(self) -> list[Semitones]:
        return [group.level for group in self.phonic_groups]

    @property
    def whole(self) -> bool:
        """Whether its clip held it from start to end."""
        return self.phonic_groups[0].starts_sentence and self.phonic_groups[-1].ends_sentence


class Patterns:
    """A voice's patterns, listed by level."""

    def __init__(self, sentences: Iterable[SentencePattern]) -> None:
        self.sentences = tuple(sentences)

    @cached_property
    def phonic_groups(self) -> tuple[PhonicPattern, ...]:
        return tuple(group for sentence in self.sentences for group in sentence.phonic_groups)

    @cached_property
    def tonic_groups(self) -> tuple[TonicPattern, ...]:
        return tuple(tonic for group in self.phonic_groups for tonic in group.tonic_groups)

    def nearest(self, remoteness: Mapping[str, int]) -> "Patterns":
        """Return of each modality the sentences that stand highest in a delivery's fallback.

        Where those are all of one source, which may be barred, the next ones come too.
        """
        if not remoteness:
            return self
        sources = defaultdict(set)
        for sentence in self.sentences:
            sources[sentence.modality].add(sentence.source)
        reach = {
            modality: max(nsmallest(2, (remoteness.get(name, 0) for name in names)))
            for modality, names in sources.items()
        }
        return Patterns(
            one for one in self.sentences if remoteness.get(one.source, 0) <= reach[one.modality]
        )

    @cached_property
    def parents(self) -> dict[int, PhonicPattern]:
        """The phonic group that holds each tonic group, by the tonic group's id."""
        return {tonic.id: group for group in self.phonic_groups for tonic in group.tonic_groups}


class LearnedWord(NamedTuple):
    """A function word, a word that `asks` a wh-question, or one that a lexicon `corrected`."""

    word: str
    word_class: WordClass
    tonic: bool
    asks: bool = False
    corrected: bool = False
    uses: int = 0


LearnedWords: TypeAlias = Mapping[str, LearnedWord]


class LexiconEntry(NamedTuple):
    """`stress` counts syllables from 1, and 0 makes the word atonic. None changes nothing."""

    word: str
    ipa: str | None
    word_class: WordClass | None
    stress: int | None
    place: str
    asks: bool = False


class Base(NamedTuple):
    """The voice that another started from.

    `weights` are what its networks start from, which only a full voice keeps, for `--append`.
    """

    name: str
    language: str
    credit: str
    weights: Weights


@dataclass(frozen=True, eq=False)
class Knowledge:
    """All that prediction needs of a voice.

    `range` is the common one, in which the patterns and the networks are.
    `sources` maps the `signatures` of each training utterance to its id.
    `credit` names the source of the speech and its licence.
    `words` are for the general front end, and None if the language had rules of its own.
    `texts` has the words of each tonic group by its id, unless the voice is pruned.
    `tunes` and `lexicon` are the user's own, as given to `build`.
    """

    language: str
    range: PitchRange
    patterns: Patterns
    weights: Weights
    sources: Mapping[int, str]
    pruned: bool = False
    credit: str = ""
    words: LearnedWords | None = None
    texts: Mapping[int, str] = field(default_factory=dict)
    tunes: Tunes = field(default_factory=dict)
    lexicon: Sequence[LexiconEntry] = ()
    cast: Cast = field(default_factory=Cast)
    base: Base | None = None

    @property
    def whole_credit(self) -> str:
        """Its own credit, and its base's."""
        if not self.base or not self.base.credit:
            return self.credit
        inherited = BUILT_ON + self.base.credit.removeprefix(BUILT_ON)
        return f"{self.credit.rstrip('.')}. {inherited}" if self.credit else inherited

    def range_of(self, delivery: Delivery) -> PitchRange:
        """Return the range of a delivery's speaker."""
        if delivery.speaker is None or len(self.cast.ranges) == 1:
            return self.range
        return self.cast.ranges[delivery.speaker]

    def is_of(self, language: str) -> bool:
        """Return whether it was learned from this language or from a variety of it."""
        return language.partition("-")[0] == self.language.partition("-")[0]

    def words_for(self, language: str) -> LearnedWords:
        """Return the learned words, if they are of this language or of a variety of it."""
        return (self.is_of(language) and self.words) or {}

    def source_of(self, name: str, utterance: Utterance) -> str | None:
        """Return the id under which a corpus utterance was learned from, if it was."""
        known = (self.sources.get(mark) for mark in signatures(name, utterance))
        return next(filter(None, known), None)


def signatures(name: str, utterance: Utterance) -> tuple[int, int]:
    """Two checksums that tell a recording again: its text with its id, and with its timing."""
    marks = name, f"{utterance.start:.3f} {utterance.end:.3f}"
    said = "".join(sign for sign in utterance.text.casefold() if sign.isalnum())
    by_name, by_timing = (
        hashlib.sha256(f"{mark} {said}".encode(errors="replace")) for mark in marks
    )
    return int.from_bytes(by_name.digest()[:7]), int.from_bytes(by_timing.digest()[:7])
