"""The utterance tree: sentence, phonic group, tonic group, word, syllable, allophone.

The tree is immutable. Text gives it without times; labels or a duration model add them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import isnan, nan
from typing import NamedTuple

from .categories import Accent, Modality, Syntagma, WordClass, WordRole
from .corrections import TreeCorrection
from .phones import Phone, describe
from .units import Seconds

_ACCENTS = tuple(Accent)
_SYNTAGMA_OF_HEAD = {
    WordClass.VERB: Syntagma.VERBAL,
    WordClass.AUXILIARY: Syntagma.VERBAL,
    WordClass.ADVERB: Syntagma.ADVERBIAL,
    WordClass.PARTICLE: Syntagma.ADVERBIAL,
    WordClass.PREPOSITION: Syntagma.PREPOSITIONAL,
    WordClass.CONJUNCTION: Syntagma.OTHER,
    WordClass.INTERJECTION: Syntagma.OTHER,
}


class Allophone(NamedTuple):
    """One speech sound, in IPA without stress marks. Pauses are the gaps between allophones."""

    phone: str
    start: Seconds = nan
    end: Seconds = nan

    @property
    def features(self) -> Phone:
        return describe(self.phone)

    @property
    def duration(self) -> Seconds:
        return self.end - self.start

    @property
    def middle(self) -> Seconds:
        return (self.start + self.end) / 2


class Syllable(NamedTuple):
    """At least one allophone; `nucleus` indexes the vowel, or the consonant standing for it."""

    text: str
    allophones: tuple[Allophone, ...]
    nucleus: int
    secondary_stress: bool = False

    @property
    def vowel(self) -> Allophone:
        return self.allophones[self.nucleus]

    @property
    def start(self) -> Seconds:
        return self.allophones[0].start

    @property
    def end(self) -> Seconds:
        return self.allophones[-1].end

    @property
    def structure(self) -> str:
        """The syllabic structure, such as `CCVC`."""
        return "C" * self.nucleus + "V" + "C" * (len(self.allophones) - self.nucleus - 1)

    @property
    def voicing(self) -> str:
        """The segmental structure: `V` the nucleus, `v` voiced, `u` unvoiced, as in `uvVu`."""
        return "".join(
            "V" if index == self.nucleus else "v" if describe(allophone.phone).voiced else "u"
            for index, allophone in enumerate(self.allophones)
        )


class Word(NamedTuple):
    """A spoken word of at least one syllable.

    `stress` indexes its strongest syllable, even when the word is not `tonic`. `punctuation` is
    the mark that follows it, one of `, ; : ( ) — . ? ! …` or empty. `span` holds the offsets of
    the characters it came from, which the words of one spelt-out number share. `role` says why
    it has gained or lost an accent, and `hyphenated` that a hyphen joins it to the word before.
    """

    text: str
    word_class: WordClass
    syllables: tuple[Syllable, ...]
    stress: int
    tonic: bool
    punctuation: str = ""
    span: tuple[int, int] = (0, 0)
    role: WordRole = WordRole.PLAIN
    hyphenated: bool = False

    @property
    def allophones(self) -> tuple[Allophone, ...]:
        return tuple([a for syllable in self.syllables for a in syllable.allophones])

    @property
    def start(self) -> Seconds:
        return self.syllables[0].start

    @property
    def end(self) -> Seconds:
        return self.syllables[-1].end


class TonicGroup(NamedTuple):
    """The accented word, which `head` indexes, and the atonic words that lean on it."""

    words: tuple[Word, ...]
    head: int

    @property
    def syllables(self) -> tuple[Syllable, ...]:
        return tuple([syllable for word in self.words for syllable in word.syllables])

    @property
    def stress(self) -> int:
        """The index of the stressed syllable in `syllables`."""
        leaning = sum(len(word.syllables) for word in self.words[: self.head])
        return leaning + self.words[self.head].stress

    @property
    def stressed_syllable(self) -> Syllable:
        head = self.words[self.head]
        return head.syllables[head.stress]

    @property
    def accent(self) -> Accent:
        head = self.words[self.head]
        return _ACCENTS[min(len(head.syllables) - 1 - head.stress, len(_ACCENTS) - 1)]

    @property
    def syntagma(self) -> Syntagma:
        for word in self.words[: self.head]:
            if word.word_class is WordClass.PREPOSITION:
                return Syntagma.PREPOSITIONAL
        return _SYNTAGMA_OF_HEAD.get(self.words[self.head].word_class, Syntagma.NOMINAL)

    @property
    def start(self) -> Seconds:
        return self.words[0].start

    @property
    def end(self) -> Seconds:
        return self.words[-1].end


class PhonicGroup(NamedTuple):
    """An intonational phrase: the speech between two pauses."""

    tonic_groups: tuple[TonicGroup, ...]

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple([word for group in self.tonic_groups for word in group.words])

    @property
    def syllables(self) -> tuple[Syllable, ...]:
        return tuple([syllable for word in self.words for syllable in word.syllables])

    @property
    def tail(self) -> tuple[Word, ...]:
        """The unaccented words after the last accent."""
        last = self.tonic_groups[-1]
        return last.words[last.head + 1 :]

    @property
    def punctuation(self) -> str:
        return self.tonic_groups[-1].words[-1].punctuation

    @property
    def start(self) -> Seconds:
        return self.tonic_groups[0].start

    @property
    def end(self) -> Seconds:
        return self.tonic_groups[-1].end


class Sentence(NamedTuple):
    modality: Modality
    phonic_groups: tuple[PhonicGroup, ...]

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple([word for group in self.phonic_groups for word in group.words])


class Placed(NamedTuple):
    """An allophone with the indexes of the units that hold it, counted through the utterance."""

    allophone: Allophone
    sentence: int
    phonic_group: int
    tonic_group: int
    word: int
    syllable: int
    nucleus: bool
    stressed: bool


@dataclass(frozen=True)
class Utterance:
    """One input or recording. `warnings` name whatever in `text` could not be spoken.

    A clip of a longer reading may lack its first sentence's start, or its last one's end. A
    corpus's tree has `corrections` where it follows the user, and not the plain text.
    """

    text: str
    language: str
    sentences: tuple[Sentence, ...]
    warnings: tuple[str, ...] = ()
    starts_mid_sentence: bool = False
    ends_mid_sentence: bool = False
    corrections: tuple[TreeCorrection, ...] = ()

    @cached_property
    def phonic_groups(self) -> tuple[PhonicGroup, ...]:
        return tuple([group for sentence in self.sentences for group in sentence.phonic_groups])

    @cached_property
    def tonic_groups(self) -> tuple[TonicGroup, ...]:
        return tuple([tonic for group in self.phonic_groups for tonic in group.tonic_groups])

    @cached_property
    def words(self) -> tuple[Word, ...]:
        return tuple([word for group in self.tonic_groups for word in group.words])

    @cached_property
    def syllables(self) -> tuple[Syllable, ...]:
        return tuple([syllable for word in self.words for syllable in word.syllables])

    @cached_property
    def allophones(self) -> tuple[Allophone, ...]:
        return tuple([a for syllable in self.syllables for a in syllable.allophones])

    @property
    def timed(self) -> bool:
        return not isnan(self.start)

    @property
    def start(self) -> Seconds:
        return self.sentences[0].phonic_groups[0].start

    @property
    def end(self) -> Seconds:
        return self.sentences[-1].phonic_groups[-1].end

    def has_start(self, sentence: int) -> bool:
        """Return whether the sentence of this index is here from its start."""
        return sentence > 0 or not self.starts_mid_sentence

    def has_end(self, sentence: int) -> bool:
        """Return whether the sentence of this index is here up to its end."""
        return sentence < len(self.sentences) - 1 or not self.ends_mid_sentence

    def walk(self) -> Iterator[Placed]:
        """Yield every allophone in order, with its place in the tree."""
        phonic = tonic = word = syllable = 0
        for number, sentence in enumerate(self.sentences):
            for phonic_group in sentence.phonic_groups:
                for group in phonic_group.tonic_groups:
                    stressed = syllable + group.stress
                    for member in group.words:
                        for _, allophones, nucleus, _ in member.syllables:
                            place = (number, phonic, tonic, word, syllable)
                            for index, sound in enumerate(allophones):
                                yield Placed(sound, *place, index == nucleus, syllable == stressed)
                            syllable += 1
                        word += 1
                    tonic += 1
                phonic += 1
