"""Running a network on a long text a few sentences at a time, so that its layers stay small."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..prosody import Floats
from .outline import Outline, Partition
from .recurrent import Inputs

# Each layer of a block then stays in the processor's cache. All take about 8 kB an allophone.
BLOCK_ALLOPHONES = 2_000


def blocks(syllables: Floats, allophones: Floats, outline: Outline) -> Iterator[Inputs]:
    """Yield an outline's feature rows in whole sentences, none of which depends on another."""
    block_of_sentence = outline.sentence_phones.first // BLOCK_ALLOPHONES
    openers = np.flatnonzero(np.diff(block_of_sentence, prepend=-1)).tolist()
    for first, stop in pairwise([*openers, len(block_of_sentence)]):
        own_syllables = _members(outline.sentence_syllables, first, stop)
        own_allophones = _members(outline.sentence_phones, first, stop)
        yield Inputs(
            syllables[own_syllables],
            allophones[own_allophones],
            Partition(outline.syllable_phones.sizes[own_syllables]),
            Partition(outline.sentence_syllables.sizes[first:stop]),
        )


def _members(sentences: Partition, first: int, stop: int) -> slice:
    return slice(sentences.first[first], sentences.last[stop - 1] + 1)
