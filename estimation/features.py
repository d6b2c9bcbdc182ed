"""Language-neutral features of words, syllables and allophones: the networks' inputs.

Every block of features is `[units, columns]`, in single precision, with values of the order of 1.
A voice's weights are tied to these columns and their order. A change needs a new voice format.
"""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ..prosody import Floats, Height, Integers, Manner, Place, Seconds, describe
from .codebook import Codebook
from .outline import MODALITIES, WORD_CLASSES, Outline, Partition
from .recurrent import Inputs

# So many of the commonest get a one-hot column. Rarer ones have too few examples to learn from.
NAMED_WORDS = 60
KNOWN_WORDS = 260  # to the F0 network, which has dropout to bear more
NAMED_PHONES = 48  # about a language's inventory
# Durations are given as ratios to these, so that their logarithms lie around 0.
USUAL_PHONE: Seconds = 0.08
USUAL_SYLLABLE: Seconds = 0.2
EDGE_REACH: Seconds = 0.25  # the time constant of nearness to an edge: about a syllable
MOST_STRETCH = 3  # standard deviations; a duration beyond it is more likely a misalignment
LOG_COUNT_SCALE = 3  # brings the logarithm of a word's count near the size of the other features
# What a clip's edge is taken to have cut off a sentence: one phonic group, of a usual size.
CUT_TONIC_GROUPS = 4
CUT_SYLLABLES = 12

_STRONG_MARKS = frozenset(";:—()")
_QUESTIONS = np.array([modality.question for modality in MODALITIES])
# So many leading columns of `_phonetics` tell a phone's voicing, and its voicing and manner.
_VOICING_COLUMNS = 3
_MANNER_COLUMNS = 2 + len(Manner)
# The widths of the blocks that stand beside the names of words and of phones.
_COLUMNS_BEFORE_WORDS = 3 * (len(WORD_CLASSES) + 5)  # a word's own, and its two neighbours'
_STRETCH_COLUMNS = 6  # they end a syllable's row for pitch
_PLACE_COLUMNS = 12  # they end an untimed allophone's
_TIME_COLUMNS = 14  # what times add to that


class TimedFeatures(NamedTuple):
    """The features of units that have times."""

    syllables: Floats  # [syllables, columns]
    allophones: Floats  # [allophones, columns]


class NameColumns(NamedTuple):
    """The one-hot column of each rank of a codebook, in a syllable's row followed by a phone's."""

    words: Integers
    phones: Integers


def name_columns(columns: int, *, for_pitch: bool) -> NameColumns:
    """Return where names stand among so many columns of the F0 network, or of the durations'."""
    phonetic = len(_phonetics("a"))
    words = _COLUMNS_BEFORE_WORDS + np.arange(NAMED_WORDS)
    neighbours = 2 * (phonetic + _VOICING_COLUMNS)
    first_phone = columns - _PLACE_COLUMNS - neighbours - NAMED_PHONES
    if for_pitch:
        first_phone -= _TIME_COLUMNS
        stop = first_phone - phonetic - _STRETCH_COLUMNS
        words = np.append(words, np.arange(stop - (KNOWN_WORDS - NAMED_WORDS), stop))
    return NameColumns(words, first_phone + np.arange(NAMED_PHONES))


class Features:
    """Rows of numbers for the units of an outline. Only `timed` and `for_pitch` need times."""

    def __init__(self, outline: Outline, codebook: Codebook) -> None:
        self.outline = outline
        self._codebook = codebook

    @cached_property
    def words(self) -> Floats:
        """A word's class, frequency and identity, its neighbours', and the sentence's modality."""
        outline = self.outline
        ranks = self._word_ranks
        counts = np.append(self._codebook.counts, 1.0)  # an unknown word takes the last
        own = _columns(
            _one_hot(outline.word_class, len(WORD_CLASSES)),
            _indicator(outline.head, len(ranks)),
            np.log(counts)[ranks] / LOG_COUNT_SCALE,
            np.log(outline.word_syllables.sizes),
            np.array([(mark == ",", mark in _STRONG_MARKS) for mark in outline.punctuation]),
        )
        modality = outline.modality[outline.sentence_words.parent]
        return _columns(
            own,
            *_neighbours(own, outline.sentence_words, (-1, 1)),
            _one_hot(ranks, NAMED_WORDS),
            _one_hot(modality, len(MODALITIES)),
            _QUESTIONS[modality],
        )

    @cached_property
    def junctions(self) -> Floats:
        """The words on both sides of the gap after each word, without their punctuation."""
        outline = self.outline
        own = _columns(
            _one_hot(outline.word_class, len(WORD_CLASSES)),
            outline.tonic,
            np.log(outline.word_syllables.sizes),
        )
        identity = _one_hot(self._word_ranks, NAMED_WORDS)
        return _columns(
            own,
            *_neighbours(own, outline.sentence_words, (-1, 1, 2)),
            *_neighbours(identity, outline.sentence_words, (1,)),
        )

    @cached_property
    def positions(self) -> Floats:
        """A syllable's stress and its neighbours', and its place from both ends of each unit."""
        outline = self.outline
        word = outline.word_syllables.parent
        tonic_group = outline.tonic_syllables.parent
        phonic_group = outline.phonic_syllables.parent
        count = len(word)

        accented = _indicator(outline.accented, count)
        from_accent = np.arange(count) - outline.accented[tonic_group]
        from_other_accents = [from_accent + gap[tonic_group] for gap in _accent_gaps(outline)]
        onset_size = outline.nucleus - outline.syllable_phones.first
        coda_size = outline.syllable_phones.last - outline.nucleus
        return _columns(
            accented,
            _indicator(outline.word_stress, count),
            outline.secondary_stress,
            *_neighbours(accented[:, None], outline.phonic_syllables, (-2, -1, 1, 2)),
            _one_hot_offset(from_accent, reach=2),
            *(np.log1p(np.abs(distance)) for distance in from_other_accents),
            _position(outline.word_syllables, exact=2),
            _position(outline.phonic_syllables, exact=3),
            _position(outline.sentence_syllables, exact=0, cut=CUT_SYLLABLES * self._cuts),
            _position(outline.phonic_words, exact=2)[word],
            _position(outline.phonic_tonics, exact=3)[tonic_group],
            _position(outline.sentence_tonics, exact=2, cut=CUT_TONIC_GROUPS * self._cuts)[
                tonic_group
            ],
            _position(outline.sentence_phonics, exact=1, cut=self._cuts)[phonic_group],
            onset_size,
            coda_size,
        )

    @cached_property
    def syllables(self) -> Floats:
        """A syllable's word, its position, its nucleus and the sounds on either side of that."""
        outline = self.outline
        manners = self._phonetics[:, :_MANNER_COLUMNS]
        before, after = _neighbours(manners, outline.phonic_phones, (-1, 1))
        return _columns(
            self.words[outline.word_syllables.parent],
            self.positions,
            self._phonetics[outline.nucleus, _MANNER_COLUMNS:],
            before[outline.nucleus],
            after[outline.nucleus],
        )

    @cached_property
    def allophones(self) -> Floats:
        """An allophone's sound and its neighbours', and its place in the syllable and group."""
        outline = self.outline
        phonetics = self._phonetics
        nucleus = outline.nucleus[outline.syllable_phones.parent]
        from_nucleus = np.arange(len(nucleus)) - nucleus
        return _columns(
            phonetics,
            _one_hot(self._phone_ranks, NAMED_PHONES),
            *_neighbours(phonetics, outline.phonic_phones, (-1, 1)),
            *_neighbours(phonetics[:, :_VOICING_COLUMNS], outline.phonic_phones, (-2, 2)),
            _one_hot_offset(from_nucleus, reach=2),
            _position(outline.phonic_phones, exact=2),
        )

    def for_pitch(self) -> Inputs:
        """Return the timed features, with more words and with how far each sound is drawn out."""
        outline = self.outline
        syllables = outline.syllable_phones
        words = outline.word_syllables.over(syllables)
        word = outline.word_syllables.parent
        sentence = outline.sentence_syllables.parent
        stretch = self._stretch()
        timed = self.timed(
            _one_hot(self._word_ranks[word] - NAMED_WORDS, KNOWN_WORDS - NAMED_WORDS),
            stretch[syllables.first],
            stretch[outline.nucleus],
            stretch[syllables.last],
            syllables.mean(stretch),
            words.mean(stretch)[word],
            2 * outline.sentence_phones.mean(stretch)[sentence],  # a mean of many varies less
        )
        return Inputs(timed.syllables, timed.allophones, syllables, outline.sentence_syllables)

    def timed(self, *more_for_syllables: np.ndarray) -> TimedFeatures:
        """Return the syllables and the allophones, with durations and seconds from each edge."""
        outline = self.outline
        durations = outline.end - outline.start
        log_durations = np.log(durations / USUAL_PHONE)[:, None]
        edges = _columns(
            _time_from_edges(outline, outline.phonic_phones),
            _time_from_edges(
                outline, outline.sentence_phones, CUT_SYLLABLES * USUAL_SYLLABLE * self._cuts
            ),
        )

        syllable_phones = outline.syllable_phones
        word_phones = outline.word_syllables.over(syllable_phones)
        syllable_starts = outline.start[syllable_phones.first]
        syllable_ends = outline.end[syllable_phones.last]
        tempo = _columns(
            np.log((syllable_ends - syllable_starts) / USUAL_SYLLABLE),
            log_durations[outline.nucleus],
            np.log(word_phones.mean(durations) / USUAL_PHONE)[outline.word_syllables.parent],
        )
        inside_sentence = outline.sentence_phonics.after > 0
        pause_after = np.sqrt(np.maximum(outline.pauses, 0) * inside_sentence)
        pause_before = np.roll(pause_after, 1)
        syllables = _columns(
            self.syllables,
            tempo,
            *_neighbours(tempo, outline.phonic_syllables, (-1, 1)),
            _columns(pause_after, pause_before)[outline.phonic_syllables.parent],
            edges[outline.nucleus],
            *more_for_syllables,
        )

        middles = (outline.start + outline.end) / 2
        from_nucleus = middles - middles[outline.nucleus][syllable_phones.parent]
        allophones = _columns(
            self.allophones,
            log_durations,
            *_neighbours(log_durations, outline.phonic_phones, (-1, 1)),
            from_nucleus / USUAL_PHONE,
            edges,
        )
        return TimedFeatures(syllables, allophones)

    def _stretch(self) -> Floats:
        """Return each allophone's log duration as a z-score among its phone's, `[allophones]`."""
        log_durations = np.log(self.outline.end - self.outline.start)
        means = self._codebook.mean_lengths[self._phone_ranks]
        spreads = self._codebook.length_spreads[self._phone_ranks]
        return ((log_durations - means) / spreads).clip(-MOST_STRETCH, MOST_STRETCH)

    @cached_property
    def _cuts(self) -> Integers:
        """`[2, sentences]`: 1 where the start is cut off, and where the end is."""
        return np.array([self.outline.cut_start, self.outline.cut_end], int)

    @cached_property
    def _word_ranks(self) -> Integers:
        return self._codebook.word_ranks(self.outline.word_text)

    @cached_property
    def _phone_ranks(self) -> Integers:
        return self._codebook.phone_ranks(self.outline.inventory)[self.outline.phones]

    @cached_property
    def _phonetics(self) -> Floats:
        inventory = np.array([_phonetics(symbol) for symbol in self.outline.inventory])
        return inventory[self.outline.phones]


@cache
def _phonetics(symbol: str) -> tuple[bool, ...]:
    """Return a phone's binary features: voicing, manner, place, height, length and reduction."""
    phone = describe(symbol)
    return (
        phone.voiced,
        phone.voiced and phone.obstruent,
        *(phone.manner is manner for manner in Manner),
        *(phone.place is place for place in Place),
        *(phone.height is height for height in (Height.CLOSE, Height.OPEN)),
        phone.long,
        phone.reduced,
    )


def _accent_gaps(outline: Outline) -> tuple[Integers, Integers]:
    """Return the syllables to each accent from the previous one, and from the next one.

    Both are `[tonic groups]`, and 0 at a phonic group's edge.
    """
    groups = outline.phonic_tonics
    accents = outline.accented
    from_previous = np.where(groups.before > 0, accents - np.roll(accents, 1), 0)
    from_next = np.where(groups.after > 0, accents - np.roll(accents, -1), 0)
    return from_previous, from_next


def _position(tier: Partition, exact: int, cut: Integers | None = None) -> Floats:
    """Return each lower unit's place in its parent, one-hot too within `exact` of either edge.

    `cut` is `[2, parents]`: the units that are missing before the first, and after the last.
    """
    before = tier.before
    after = tier.after
    if cut is not None:
        before = before + cut[0, tier.parent]
        after = after + cut[1, tier.parent]
    return _columns(
        np.log1p(before),
        np.log1p(after),
        (before + 0.5) / (before + after + 1),
        _one_hot(before, exact),
        _one_hot(after, exact),
    )


def _time_from_edges(outline: Outline, tier: Partition, cut: Floats | None = None) -> Floats:
    """Return how far in time each allophone is from both edges of its unit, `[allophones, 5]`.

    `cut` is `[2, units]`: the seconds that are missing at the start, and at the end.
    """
    middles = (outline.start + outline.end) / 2
    since_start = middles - outline.start[tier.first][tier.parent]
    until_end = outline.end[tier.last][tier.parent] - middles
    if cut is not None:
        since_start += cut[0, tier.parent]
        until_end += cut[1, tier.parent]
    distances = np.column_stack([since_start, until_end])
    return _columns(
        np.log(distances + USUAL_PHONE),
        np.exp(-distances / EDGE_REACH),
        since_start / (since_start + until_end),
    )


def _neighbours(values: Floats, within: Partition, offsets: Iterable[int]) -> Iterator[Floats]:
    """Yield `[rows, columns]` as seen at each offset, with zeros beyond the edge of the unit."""
    rows = np.arange(len(values))
    for offset in offsets:
        room = within.after if offset > 0 else within.before
        inside = room >= abs(offset)
        yield values.take(rows + offset, axis=0, mode="clip") * inside[:, None]


def _columns(*parts: np.ndarray) -> Floats:
    """Return the parts side by side. Each is `[rows]` or `[rows, columns]`."""
    blocks = [part if part.ndim == 2 else part[:, None] for part in parts]
    return np.concatenate(blocks, axis=1, dtype=np.float32)


def _one_hot(indexes: Integers, size: int) -> np.ndarray:
    """Return `[rows, size]`. An index out of range gives a row of zeros."""
    return indexes[:, None] == np.arange(size)


def _one_hot_offset(offsets: Integers, reach: int) -> np.ndarray:
    """Return `[rows, 2 * reach + 1]`. An offset beyond the reach counts as the outermost."""
    return _one_hot(np.clip(offsets, -reach, reach) + reach, 2 * reach + 1)


def _indicator(indexes: Integers, size: int) -> np.ndarray:
    """Return `[size]`, with 1 at each of the indexes and 0 elsewhere."""
    return np.bincount(indexes, minlength=size)
