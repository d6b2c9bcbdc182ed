"""A voice's patterns as flat arrays, and which of them are fit to be borrowed."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import chain

import numpy as np

from ..estimation.outline import MODALITIES, Partition
from ..prosody import Floats, Integers, Mask, Semitones
from ..prosody.patterns import Patterns

# A nucleus this far above both its neighbours, or below both, is a slip of an octave or a fifth.
SLIP: Semitones = 7.0
OUTLIER_PERCENT = 0.3  # of the nuclei, at each end of the range, are likelier errors than speech
LEAST_DEVIATION: Semitones = 0.5  # a monotone's noise must not count as its melody
LEAP_PERCENTILE = 95  # of the speaker's own steps between tonic groups; a wider one is a leap
NO_SOURCE = -1


class GroupEnd(IntEnum):
    """What ends with a group."""

    NOTHING = 0
    PHONIC_GROUP = 1
    SENTENCE = 2


class Sources:
    """The patterns of each level, numbered in order from 0 as an `Outline` numbers its units.

    `remoteness` is a delivery's, by source. Its speaker says the patterns `scale` times as wide.
    """

    def __init__(self, patterns: Patterns, remoteness: Mapping[str, int], scale: float) -> None:
        self.patterns = patterns
        self.slip = SLIP / scale
        tonic_groups = patterns.tonic_groups
        phonic_groups = patterns.phonic_groups
        self.tonic_syllables = Partition([len(group.nuclei) for group in tonic_groups])
        self.phonic_tonics = Partition([len(group.tonic_groups) for group in phonic_groups])
        self.sentence_phonics = Partition([len(each.phonic_groups) for each in patterns.sentences])

        # [syllables], and [syllables, dimensions]. An older voice's keys have no dimensions.
        self.nuclei = _joined([group.nuclei for group in tonic_groups])
        self.estimates = _joined([group.estimates for group in tonic_groups])
        keys = np.frombuffer(b"".join(group.keys for group in tonic_groups), np.int8)
        self.keys = keys.reshape(len(self.nuclei), len(keys) // len(self.nuclei))
        self.doubtful = self._unmeasured() | self._slips()

        # [tonic groups]: the stressed syllable, and the move from there to the last voiced sound.
        self.accented = self.tonic_syllables.first + [group.stress for group in tonic_groups]
        self.final_moves = np.array([group.boundary_tone - group.target for group in tonic_groups])

        # [phonic groups]
        self.levels = np.array([group.level for group in phonic_groups])
        self.modality = np.array([MODALITIES.index(group.modality) for group in phonic_groups])
        self.starts_sentence = np.array([group.starts_sentence for group in phonic_groups])
        self.ends_sentence = np.array([group.ends_sentence for group in phonic_groups])
        names = dict.fromkeys(group.source for group in phonic_groups)
        self._utterance_numbers = {name: number for number, name in enumerate(names)}
        self.utterance = self.numbers_of([group.source for group in phonic_groups])
        self.remoteness = np.array([remoteness.get(group.source, 0) for group in phonic_groups])

        self.deviation = self._deviation()
        self.widest_step = self._widest_step()

    def numbers_of(self, utterances: Sequence[str | None]) -> Integers:
        """Return the number of each corpus utterance, or `NO_SOURCE`."""
        return np.array([self._utterance_numbers.get(name or "", NO_SOURCE) for name in utterances])

    def _unmeasured(self) -> Mask:
        unmeasured = np.zeros(len(self.nuclei), bool)
        firsts = self.tonic_syllables.first.tolist()
        for first, group in zip(firsts, self.patterns.tonic_groups, strict=True):
            for index in group.unmeasured:
                unmeasured[first + index] = True
        return unmeasured

    def _slips(self) -> Mask:
        """Return which nuclei lie outside the speaker's range, or leap out of their line."""
        percents = OUTLIER_PERCENT, 100 - OUTLIER_PERCENT
        lowest, highest = np.percentile(self.nuclei, percents, method="nearest")
        groups = self.phonic_tonics.over(self.tonic_syllables)
        above_previous = (self.nuclei - np.roll(self.nuclei, 1)) * (groups.before > 0)
        above_next = (self.nuclei - np.roll(self.nuclei, -1)) * (groups.after > 0)
        peak = np.minimum(above_previous, above_next) > self.slip
        pit = np.maximum(above_previous, above_next) < -self.slip
        return peak | pit | (self.nuclei < lowest) | (self.nuclei > highest)

    def _deviation(self) -> Semitones:
        """Return the standard deviation of the nuclei about their sentence's mean."""
        sentences = self.sentence_phonics.over(self.phonic_tonics.over(self.tonic_syllables))
        centred = self.nuclei - sentences.mean(self.nuclei)[sentences.parent]
        return max(float(centred.std()), LEAST_DEVIATION)

    def _widest_step(self) -> Semitones:
        """Return how far the speaker goes from one tonic group's last nucleus to the next's."""
        openers = self.tonic_syllables.first[self.phonic_tonics.before > 0]
        if not len(openers):
            return self.deviation
        steps = np.abs(self.nuclei[openers] - self.nuclei[openers - 1])
        return float(np.percentile(steps, LEAP_PERCENTILE))


def group_ends(phonic_tonics: Partition, ends_sentence: Mask) -> Integers:
    """Return the `GroupEnd` of each tonic group, given which phonic groups end a sentence."""
    last = np.where(ends_sentence, GroupEnd.SENTENCE, GroupEnd.PHONIC_GROUP)
    return np.where(phonic_tonics.after == 0, last[phonic_tonics.parent], GroupEnd.NOTHING)


def _joined(lines: Sequence[Sequence[Semitones]]) -> Floats:
    return np.fromiter(chain.from_iterable(lines), float)
