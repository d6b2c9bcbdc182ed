"""The sentence level of `guided`: the real pattern nearest to the levels that a sentence has."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..estimation.outline import Outline
from ..prosody import Floats, Integers
from .shelves import NO_PATTERN
from .sources import Sources

# In the speaker's deviations. The paper makes this level optional, and a pattern that would move a
# phonic group further than this only adds error.
LONGEST_MOVE = 0.3
MOST_SENTENCES = 1000  # of one length, which keeps the time flat as a corpus grows


class Levelling(NamedTuple):
    patterns: Integers  # [sentences], or `NO_PATTERN`
    moves: Floats  # [phonic groups], in semitones


def unlevelled(outline: Outline) -> Levelling:
    tier = outline.sentence_phonics
    return Levelling(np.full(len(tier.sizes), NO_PATTERN), np.zeros(len(tier.parent)))


def level_sentences(
    outline: Outline, levels: Floats, sources: Sources, barred: Sequence[str | None]
) -> Levelling:
    """Return a pattern for each sentence of several phonic groups with one near its `levels`."""
    result = unlevelled(outline)
    tier = outline.sentence_phonics
    own = sources.sentence_phonics
    whole = sources.starts_sentence[own.first] & sources.ends_sentence[own.last]
    usable = whole & (sources.remoteness[own.first] == 0)
    barred_numbers = sources.numbers_of(barred)[outline.utterance_sentences.parent]
    for length in np.unique(tier.sizes[tier.sizes > 1]).tolist():
        candidates = np.flatnonzero(usable & (own.sizes == length))[:MOST_SENTENCES]
        if not len(candidates):
            continue
        sentences = np.flatnonzero(tier.sizes == length)
        members = tier.first[sentences, None] + np.arange(length)
        openers = own.first[candidates]
        spoken = sources.levels[openers[:, None] + np.arange(length)]
        moves = _centred(spoken) - _centred(levels[members])[:, None]

        longest = np.abs(moves).max(axis=2)  # [sentences, candidates]
        longest[barred_numbers[sentences, None] == sources.utterance[openers]] = np.inf
        longest[outline.modality[sentences, None] != sources.modality[openers]] = np.inf
        best = longest.argmin(axis=1)
        near = longest.min(axis=1) <= LONGEST_MOVE * sources.deviation
        result.patterns[sentences[near]] = candidates[best[near]]
        result.moves[members[near]] = moves[near, best[near]]
    return result


def _centred(levels: Floats) -> Floats:
    return levels - levels.mean(axis=1, keepdims=True)
