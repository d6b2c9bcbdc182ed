"""What every model of intonation offers, whether it learns from a corpus or follows rules."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple, Self, TypeAlias

import numpy as np

from .contour import Contour
from .delivery import Delivery
from .patterns import Knowledge
from .tree import Utterance
from .tunes import Tunes
from .units import Floats, Integers, PitchRange

# Gives the tree of a text, once its marks are out, the sounds and maybe the times that are given.
Timer: TypeAlias = Callable[[Utterance], Utterance]


@dataclass
class Discourse:
    """Running text, whose inputs follow one another. It holds the last sentence's patterns."""

    skeletons: Integers = field(default_factory=lambda: np.empty(0, int))
    tonic_groups: Integers = field(default_factory=lambda: np.empty(0, int))


class ModelOptions(NamedTuple):
    """What a request asks of a model, which is the same for all its inputs.

    Attributes:
        language: The code of the inputs' language.
        read: Returns the tree of a plain text, with the user's lexicon and modality.
        speaker: The range to speak in, for a model that has no voice's range of its own.
        recording: Returns the samples and the rate of the recording that the contour will lie on.
        sentence_level: Whether to set each phonic group's level from a sentence pattern.
        variants: How many renditions to give at most.
        discourse: What was said last, if the inputs are the parts of one text.
        tunes: The user's own, which win over the language's and over the corpus.
    """

    language: str
    read: Callable[[str], Utterance]
    speaker: PitchRange | None = None
    recording: Callable[[], tuple[Floats, int]] | None = None
    sentence_level: bool = True
    variants: int = 1
    discourse: Discourse | None = None
    tunes: Tunes | None = None


class Model(ABC):
    """Gives trees contours. Threads may share one.

    Attributes:
        name: What `--model` calls it.
        languages: The codes of the languages that it covers, or None for all.
        needs_voice: It learns from a corpus, and speaks in that speaker's range.
        has_variants: It can give several renditions.
        needs_alignment: On a recording, it cannot do without the words' times and the pitch.
        most_characters: The longest input, which it intones in about 2 GB and 30 s.
        most_sentence_phones: The longest sentence, if that must be shorter still.
    """

    name: ClassVar[str]
    languages: ClassVar[tuple[str, ...] | None] = None
    needs_voice: ClassVar[bool] = False
    has_variants: ClassVar[bool] = False
    needs_alignment: ClassVar[bool] = True
    most_characters: ClassVar[int] = 1_000_000
    most_sentence_phones: ClassVar[int | None] = None

    @classmethod
    def for_voice(cls, knowledge: Knowledge, delivery: Delivery) -> Self:
        """Return the model as a voice uses it, for one speaker and style."""
        return cls()

    @classmethod
    def covers(cls, language: str) -> bool:
        return cls.languages is None or language in cls.languages

    @abstractmethod
    def intone(
        self, utterances: Sequence[Utterance], options: ModelOptions, barred: Sequence[str | None]
    ) -> list[list[Contour]]:
        """Return each utterance's renditions, best first. Either all are timed or none is.

        `barred` names, for each one, a corpus utterance that must not be its source.
        """

    def intone_notation(
        self, text: str, options: ModelOptions, timer: Timer | None
    ) -> Contour | None:
        """Return the contour of a text in the model's own notation, or None for any other text."""
        return None

    def without_notation(self, text: str) -> str | None:
        """Return what a text in the model's own notation says, or None for any other text."""
        return None
