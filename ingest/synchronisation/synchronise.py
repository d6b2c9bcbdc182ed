"""Synchronising theoretical with pronounced allophones (Fernández-Salgado and Banga, section 2)."""

import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby, pairwise
from statistics import fmean
from typing import NamedTuple

from ... import prosody
from ...prosody import Allophone, Place, Seconds, Utterance, Word, describe
from ..entries import Labels
from ..faults import Cause, UnusableError
from .matching import ANYWHERE, PhonePair, Side, distance, gap, match
from .pauses import MIN_PAUSE, SHORTEST_SILENCE, at_pauses
from .resyllabify import Heard, resyllabify

SHORTEST_GAP: Seconds = 0.001
MOST_ALLOPHONES = 10_000

# In the costs of `matching`, where 1 is an unrelated sound.
WORST_MEAN_COST = 0.35
TOLERATED_COST = 0.3  # for each allophone of a passage
DOUBTFUL_EXCESS = 1.3  # about a syllable
WORST_EXCESS = 2.5  # about a long word


class Synchronised(NamedTuple):
    """`theoretical` is what the text predicts for each allophone, or None where one was added."""

    utterance: Utterance
    theoretical: tuple[str | None, ...]

    @property
    def disagreement(self) -> float:
        """The mean cost of the changed and added allophones, over all that were pronounced."""
        pairs = zip(self.theoretical, self.utterance.allophones, strict=True)
        return fmean(distance(old, new.phone) if old else gap(new.phone) for old, new in pairs)


class Discrepancy(NamedTuple):
    """A passage's quoted words, its phones, and how many of those the text has nothing for.

    `unrelated` says that the rest of the utterance is no better.
    """

    text: str
    phones: range
    added: int
    grave: bool = False
    unrelated: bool = False


class _Expected(NamedTuple):
    phone: str
    word: int
    syllable: int
    nucleus: bool


def synchronise(
    utterance: Utterance, labels: Labels, *, forgiving: bool = False, min_pause: Seconds = MIN_PAUSE
) -> Synchronised:
    """Return the tree as it was spoken: its phones and times, phrased by its real pauses.

    A word of which nothing was pronounced leaves the tree, and is named in its `warnings`, as
    is a passage that agrees badly. Labels of some other text raise a `CorpusError`, and so does
    a very bad passage unless `forgiving`.
    """
    pairing, doubts = Pairing(utterance, labels), []
    if discrepancy := pairing.discrepancy():
        said = [labels.phones[index].label for index in discrepancy.phones]
        sounds = f"[{brief(said, 16)}]" if said else "nothing"
        doubts.append(f"the text has {discrepancy.text} where the labels have {sounds}")
        if discrepancy.unrelated or (discrepancy.grave and not forgiving):
            raise UnusableError(Cause.MISMATCH, f"{doubts[0]}; correct one of them")
    return pairing.spoken((*labels.doubts, *doubts), min_pause)


class Pairing:
    """The allophones of a text, paired with those of its labels."""

    def __init__(self, utterance: Utterance, labels: Labels) -> None:
        self._utterance, self._labels = utterance, labels
        self._expected = [
            _Expected(allophone.phone, number, index, position == syllable.nucleus)
            for number, word in enumerate(utterance.words)
            for index, syllable in enumerate(word.syllables)
            for position, allophone in enumerate(syllable.allophones)
        ]
        _check_size(len(self._expected), len(labels.phones))
        self._sides = _sides(utterance.words, self._expected, labels)
        self._pairs = match(*self._sides)

    def expected_phones(self) -> list[str | None]:
        """What the text predicts for each phone of the labels, or None where one was added."""
        partners = (index for index, other, _ in self._pairs if other is not None)
        return [None if index is None else self._expected[index].phone for index in partners]

    def discrepancy(self) -> Discrepancy | None:
        """The passage where text and labels disagree most, if it is bad enough to tell of."""
        excess, passage = _worst_passage(self._pairs)
        unrelated = sum(pair.cost for pair in self._pairs) > WORST_MEAN_COST * len(self._pairs)
        if excess <= DOUBTFUL_EXCESS and not unrelated:
            return None
        return self._described(passage)._replace(grave=excess > WORST_EXCESS, unrelated=unrelated)

    def lacking(self) -> Discrepancy | None:
        """The first run of dropped allophones that is a word, or as long as one that it touches.

        Where two words end alike, the pairing may keep the end of the dropped one.
        """
        words, start = self._utterance.words, 0
        for dropped, run in groupby(self._pairs, key=lambda pair: pair.pronounced is None):
            indexes = [pair.theoretical for pair in run]
            owners = Counter(self._expected[i].word for i in indexes if dropped and i is not None)
            for word, count in owners.items():
                size = len(words[word].allophones)
                if 1 < size == count or (count > 1 and len(indexes) >= max(size, 3)):
                    passage = self._described(slice(start, start + len(indexes)))
                    return passage._replace(text=repr(words[word].text))
            start += len(indexes)
        return None

    def spoken(self, doubts: Sequence[str], min_pause: Seconds) -> Synchronised:
        utterance = replace(self._utterance, warnings=(*self._utterance.warnings, *doubts))
        heard = _hear(self._pairs, self._expected, self._labels, *self._sides)
        _close_gaps(heard, utterance.words, min(min_pause, SHORTEST_SILENCE))
        theoretical = tuple(sound.theoretical for sounds in heard for sound in sounds)
        return Synchronised(at_pauses(_as_spoken(utterance, heard), min_pause), theoretical)

    def _described(self, passage: slice) -> Discrepancy:
        pairs, words = self._pairs[passage], self._utterance.words
        written = {self._expected[i].word: None for i, _, _ in pairs if i is not None}
        text = repr(brief([words[index].text for index in written], 6)) if written else "nothing"
        first = sum(pair.pronounced is not None for pair in self._pairs[: passage.start])
        phones = range(first, first + sum(pair.pronounced is not None for pair in pairs))
        return Discrepancy(text, phones, sum(pair.theoretical is None for pair in pairs))


def _check_size(expected: int, pronounced: int) -> None:
    if not pronounced:
        raise UnusableError(Cause.MISMATCH, "the labels hold only silence; align it again")
    if (count := max(expected, pronounced)) > MOST_ALLOPHONES:
        detail = f"{count:,} phones, and the limit is {MOST_ALLOPHONES:,}; split it into sentences"
        raise UnusableError(Cause.OVERSIZED, detail)


def _sides(
    words: Sequence[Word], expected: Sequence[_Expected], labels: Labels
) -> tuple[Side, Side]:
    owners = [sound.word for sound in expected]
    edges = [True, *(left != right for left, right in pairwise(owners)), True]
    our_stretches, their_stretches = _stretches(words, labels)
    ours = Side(
        [sound.phone for sound in expected],
        edges[:-1],
        edges[1:],
        [our_stretches[w] for w in owners],
    )
    holders = _labelled_words(labels)
    known = [
        left != right or after.start - before.end >= SHORTEST_GAP
        for (left, right), (before, after) in zip(
            pairwise(holders), pairwise(labels.phones), strict=True
        )
    ]
    stretches = [ANYWHERE if holder is None else their_stretches[holder] for holder in holders]
    phones = [phone.label for phone in labels.phones]
    return ours, Side(phones, [True, *known], [*known, True], stretches)


def _labelled_words(labels: Labels) -> list[int | None]:
    """The interval of the word tier that holds each phone's middle."""
    starts = [word.start for word in labels.words]
    middles = [(phone.start + phone.end) / 2 for phone in labels.phones]
    before = [bisect_right(starts, middle) - 1 for middle in middles]
    return [
        index if index >= 0 and middle <= labels.words[index].end else None
        for index, middle in zip(before, middles, strict=True)
    ]


def _stretches(words: Sequence[Word], labels: Labels) -> tuple[list[int], list[int]]:
    """Number the words of the text and of the tier, alike where both spell a word alike.

    The two may cut or spell the rest differently, which is then left to the sounds.
    """
    ours, theirs = list(range(len(words))), [ANYWHERE] * len(labels.words)
    spellings = [_bare(word.text) for word in words], [_bare(word.label) for word in labels.words]
    for start, other, size in SequenceMatcher(None, *spellings).get_matching_blocks():
        theirs[other : other + size] = ours[start : start + size]
    return ours, theirs


def _bare(spelling: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", spelling.casefold())))


def _worst_passage(pairs: Sequence[PhonePair]) -> tuple[float, slice]:
    excess, start, worst = 0.0, 0, (0.0, 0, 0)
    for position, pair in enumerate(pairs):
        if excess <= 0:
            excess, start = 0.0, position
        excess += pair.cost - TOLERATED_COST
        worst = max(worst, (excess, start, position + 1))
    return worst[0], slice(*worst[1:])


def brief(parts: Sequence[str], most: int) -> str:
    return " ".join(parts[:most]) + (" …" if len(parts) > most else "")


def _hear(
    pairs: Sequence[PhonePair],
    expected: Sequence[_Expected],
    labels: Labels,
    ours: Side,
    theirs: Side,
) -> list[list[Heard]]:
    """Deal the pronounced allophones out to the words."""
    partners = [index for index, other, _ in pairs if other is not None]
    hosts = _hosts(partners, ours, theirs)
    heard: list[list[Heard]] = [[] for _ in range(expected[-1].word + 1)]
    for (start, end, label), partner, host in zip(labels.phones, partners, hosts, strict=True):
        phone, word, syllable, nucleus = expected[host]
        added = partner is None
        sound = Allophone(label, start, end)
        heard[word].append(Heard(sound, None if added else phone, syllable, nucleus and not added))
    return heard


def _hosts(partners: Sequence[int | None], ours: Side, theirs: Side) -> list[int]:
    """Each allophone's theoretical partner or, for an added one, its neighbour's."""
    hosts: list[int] = []
    for added, run in groupby(partners, key=lambda partner: partner is None):
        start, end = len(hosts), len(hosts) + len(list(run))
        if not added:
            hosts += [partner for partner in partners[start:end] if partner is not None]
            continue
        before = hosts[-1] if hosts else None
        after = partners[end] if end < len(partners) else None
        if before is None or after is None:
            hosts += [before or after or 0] * (end - start)
        else:
            cut = (
                _cut(theirs, start, end) if ours.stretches[before] != ours.stretches[after] else end
            )
            hosts += [before] * (cut - start) + [after] * (end - cut)
    return hosts


def _cut(theirs: Side, start: int, end: int) -> int:
    """Where allophones added between two words pass from the first word to the second."""
    places = range(start, end + 1)
    glottal = (i for i in places[:-1] if describe(theirs.phones[i]).place is Place.GLOTTAL)
    return next((index for index in places if theirs.opens[index]), next(glottal, end))


def _close_gaps(heard: list[list[Heard]], words: Sequence[Word], shortest: Seconds) -> None:
    """Give each gap that is under the `shortest` silence to the allophone before it."""
    places = [(word, index) for word, sounds in enumerate(heard) for index in range(len(sounds))]
    for (word, index), (next_word, next_index) in pairwise(places):
        sound, start = heard[word][index], heard[next_word][next_index].allophone.start
        if start == sound.allophone.end:
            continue
        punctuated = any(member.punctuation for member in words[word:next_word])
        if round(start - sound.allophone.end, 6) < (SHORTEST_GAP if punctuated else shortest):
            heard[word][index] = sound._replace(allophone=sound.allophone._replace(end=start))


def _as_spoken(utterance: Utterance, heard: Sequence[Sequence[Heard]]) -> Utterance:
    sentences, skipped, sounds_of = [], [], iter(heard)
    for sentence in utterance.sentences:
        spoken: list[Word] = []
        for word in sentence.words:
            if sounds := next(sounds_of):
                spoken.append(resyllabify(word, sounds))
                continue
            skipped.append(f"the labels have no sound of the word {word.text!r}, so it is left out")
            if spoken and word.punctuation:
                spoken[-1] = spoken[-1]._replace(punctuation=word.punctuation)
        if spoken:
            sentences.append(prosody.sentence(spoken, sentence.modality, breaks=()))
    return replace(utterance, sentences=tuple(sentences), warnings=(*utterance.warnings, *skipped))
