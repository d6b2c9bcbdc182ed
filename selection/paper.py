"""Selection as Fernández-Salgado and Banga describe it (section 5), one method to a level."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import compress
from math import isnan, nan
from statistics import median
from typing import TypeVar

import numpy as np

from ..prosody import Modality, PhonicGroup, Semitones, Sentence, TonicGroup, Utterance
from ..prosody.patterns import Patterns, PhonicPattern, SentencePattern, TonicPattern
from .choices import (
    FALLBACK,
    PhonicChoice,
    SentenceChoice,
    TonicChoice,
    align_on_stress,
    spread_over,
)
from .ladder import PEERS_RUNG, Ladder, Structure, relaxed_between

POSITION_TOLERANCE = 1  # tonic groups
LEVEL_IGNORED = 0.8  # the share of a skeleton's level that does not count against it
# A sentence ends as the speaker's do if its last pattern has this share of their usual movement.
LEAST_OF_USUAL_ENDING = 0.5
FEWEST_ENDINGS = 10  # of a modality, before a skeleton is set aside for ending otherwise
_Pattern = TypeVar("_Pattern")


class PaperSelector:
    """Chooses patterns from the linguistic structure alone. `barred` is never a source.

    `remoteness` says how far down the fallback each source stands that is another's.
    """

    def __init__(self, patterns: Patterns, remoteness: Mapping[str, int]) -> None:
        own = patterns.nearest(remoteness)
        self._remoteness = remoteness
        self._sentences = own.sentences
        self._ladder = Ladder(_fit_skeletons(own.phonic_groups))
        self._tonic_groups: dict[Hashable, list[TonicPattern]] = defaultdict(list)
        endings: dict[Modality, list[TonicPattern]] = defaultdict(list)
        for parent in own.phonic_groups:
            for pattern in parent.tonic_groups:
                if not pattern.unmeasured:
                    place = _place(pattern.position, len(parent.tonic_groups), parent)
                    self._tonic_groups[pattern.accent, place].append(pattern)
            if parent.ends_sentence:
                endings[parent.modality].append(parent.tonic_groups[-1])
        self._usual_endings = {kind: _usual_endings(groups) for kind, groups in endings.items()}

    def select(
        self, utterance: Utterance, *, barred: str | None = None, sentence_level: bool = True
    ) -> list[SentenceChoice]:
        choices = []
        for number, sentence in enumerate(utterance.sentences):
            groups = tuple(
                self._phonic_group(group, Structure.within(utterance, number, index), barred)
                for index, group in enumerate(sentence.phonic_groups)
            )
            levelled = self._sentence(sentence, groups, barred) if sentence_level else None
            choices.append(levelled or SentenceChoice(groups))
        return choices

    def _phonic_group(
        self, group: PhonicGroup, wanted: Structure, barred: str | None
    ) -> PhonicChoice:
        """Of the highest rung, the skeleton whose tonic groups fit best, then the most typical."""
        length = wanted.length

        def misfits(pattern: PhonicPattern) -> int:
            pairs = zip(group.tonic_groups, _donors(pattern, length), strict=True)
            return sum(tonic.accent != donor.accent for tonic, donor in pairs)

        peers = self._ladder.candidates(wanted, barred=barred, first_rung=PEERS_RUNG)
        candidates = self._ladder.candidates(wanted, barred=barred)
        # Only the paper's own rung is narrow enough for the fit of the tonic groups to mean much.
        if Structure.of(candidates[0]).syntagmas == wanted.syntagmas:
            candidates = _fittest(candidates, misfits)
        skeleton = _most_typical(candidates, lambda p: _skeleton_line(p, length), peers)
        targets = stretch(skeleton.targets, length)
        tonic_groups = tuple(
            self._tonic_group(tonic, position, length, skeleton, targets[position], barred)
            or _fallback(tonic, donor, targets[position])
            for position, (tonic, donor) in enumerate(
                zip(group.tonic_groups, _donors(skeleton, length), strict=True)
            )
        )
        relaxed = relaxed_between(wanted, Structure.of(skeleton))
        return PhonicChoice(skeleton, targets, tonic_groups, relaxed)

    def _tonic_group(
        self,
        group: TonicGroup,
        position: int,
        length: int,
        skeleton: PhonicPattern,
        target: Semitones,
        barred: str | None,
    ) -> TonicChoice | None:
        """A pattern of the same accent and place, whose syllables and voicing fit best."""
        at_boundary = position == length - 1
        tolerance = np.inf if at_boundary else POSITION_TOLERANCE
        candidates = [
            pattern
            for pattern in self._tonic_groups.get(
                (group.accent, _place(position, length, skeleton)), ()
            )
            if abs(pattern.position - position) <= tolerance and pattern.source != barred
        ]
        if at_boundary and skeleton.ends_sentence:
            candidates = self._ending_as_usual(candidates, skeleton, barred)
        if not candidates:
            return None
        candidates = _fittest(candidates, self._remoteness_of)
        before, after = shape = group.stress, len(group.syllables) - 1 - group.stress
        voicing = group.stressed_syllable.voicing
        last_voicing = group.syllables[-1].voicing

        def other_syllables(pattern: TonicPattern) -> int:
            own_before, own_after = pattern.shape
            return abs(own_before - before) + abs(own_after - after)

        def lost_shapes(pattern: TonicPattern) -> tuple[bool, bool]:
            """Return whether it cannot give the accent's segmental shape, and the boundary's."""
            return (
                pattern.stressed_syllable.voicing != voicing,
                at_boundary and pattern.last_syllable.voicing != last_voicing,
            )

        def accent_shape(pattern: TonicPattern) -> list[Semitones]:
            values = align_on_stress(pattern, before, after)
            return [0.0 if isnan(value) else value - pattern.target for value in values]

        peers = _fittest(candidates, other_syllables)
        # So few may match in voicing that their own mean would be typical of nothing.
        pattern = _most_typical(_fittest(peers, lost_shapes), accent_shape, peers)
        relaxed = ("position",) if position < length - 1 and pattern.position != position else ()
        relaxed += ("accent",) if pattern.accent != group.accent else ()
        relaxed += ("syllable count",) if pattern.shape != shape else ()
        return TonicChoice(pattern, align_on_stress(pattern, before, after), target, relaxed)

    def _remoteness_of(self, pattern: TonicPattern | SentencePattern) -> int:
        return self._remoteness.get(pattern.source, 0)

    def _ending_as_usual(
        self, candidates: list[TonicPattern], skeleton: PhonicPattern, barred: str | None
    ) -> list[TonicPattern]:
        """Return those that rise, or fall, as the sentences of the skeleton's modality do.

        If none does, nor the skeleton's own last group, the ending counts for more than the accent.
        """
        usual = self._usual_endings[skeleton.modality]
        ending_so = [pattern for pattern in candidates if pattern.id in usual]
        if ending_so or skeleton.tonic_groups[-1].id in usual:
            return ending_so or candidates
        return [pattern for pattern in usual.values() if pattern.source != barred] or candidates

    def _sentence(
        self, sentence: Sentence, groups: tuple[PhonicChoice, ...], barred: str | None
    ) -> SentenceChoice:
        """The most typical levels of a sentence of this modality with as many phonic groups."""
        count = len(groups)

        def misfits(pattern: SentencePattern) -> tuple[int, bool]:
            return abs(len(pattern.phonic_groups) - count), pattern.modality != sentence.modality

        others = [pattern for pattern in self._sentences if pattern.source != barred]
        candidates = _fittest([pattern for pattern in others if pattern.whole] or others, misfits)
        candidates = _fittest(candidates, self._remoteness_of)
        pattern = _most_typical(candidates, lambda p: stretch(p.levels, count))
        unmet = zip(("length", "modality"), misfits(pattern), strict=True)
        relaxed = tuple(name for name, differs in unmet if differs)
        return SentenceChoice(groups, pattern, stretch(pattern.levels, count), relaxed)


def stretch(values: Sequence[Semitones], count: int) -> list[Semitones]:
    """Fit a line of values to another length. The last stays last, as it carries the boundary."""
    if len(values) == count:
        return list(values)
    body = values[:-1] or values
    inner = np.interp(np.linspace(0, len(body) - 1, count - 1), np.arange(len(body)), body)
    return [*inner.tolist(), values[-1]]


def _fit_skeletons(skeletons: Sequence[PhonicPattern]) -> Sequence[PhonicPattern]:
    """Return those that were measured and end as usual, unless too few sources would be left.

    On a narrow rung, one odd skeleton would give its ending to every sentence of its structure.
    """
    by_ending = defaultdict(list)
    for skeleton in skeletons:
        if skeleton.ends_sentence:
            by_ending[skeleton.modality].append(skeleton)
    odd = set()
    for own in by_ending.values():
        if len(own) >= FEWEST_ENDINGS:
            movement = median(_final_movement(skeleton.tonic_groups[-1]) for skeleton in own)
            heights = [skeleton.targets[-1] + movement - skeleton.level for skeleton in own]
            odd |= {one.id for one, usual in zip(own, _usual(heights), strict=True) if not usual}
    fit = [
        skeleton
        for skeleton in skeletons
        if skeleton.id not in odd
        and not any(group.stress in group.unmeasured for group in skeleton.tonic_groups)
    ]
    return fit if len({skeleton.source for skeleton in fit}) > 1 else skeletons


def _usual_endings(endings: Sequence[TonicPattern]) -> dict[int, TonicPattern]:
    """Return, by id, the last tonic groups that move from their stress as most of them do."""
    usual = _usual([_final_movement(pattern) for pattern in endings])
    return {one.id: one for one in compress(endings, usual) if not one.unmeasured}


def _usual(movements: Sequence[Semitones]) -> list[bool]:
    """Return which movements go the way of their median, and far enough."""
    usual = median(movements)
    # Where many end on their stress the median is 0, and the others show the way.
    way = np.sign(usual or sum(movements))
    return [way * movement >= LEAST_OF_USUAL_ENDING * abs(usual) for movement in movements]


def _final_movement(pattern: TonicPattern) -> Semitones:
    return pattern.boundary_tone - pattern.target


def _fallback(group: TonicGroup, donor: TonicPattern, target: Semitones) -> TonicChoice:
    """The pre- and post-tonic nuclei of the tonic group that gave the skeleton its target."""
    values = align_on_stress(donor, group.stress, len(group.syllables) - 1 - group.stress)
    vicinity = [
        value if abs(index - group.stress) <= 1 else nan for index, value in enumerate(values)
    ]
    return TonicChoice(donor, vicinity, target, (FALLBACK,), segmental=False)


def _donors(skeleton: PhonicPattern, length: int) -> list[TonicPattern]:
    return [skeleton.tonic_groups[i] for i in spread_over(length, len(skeleton.tonic_groups))]


def _place(position: int, length: int, skeleton: PhonicPattern) -> Hashable:
    """First, medial or last. A last group holds the boundary tone, so it must end the same way."""
    ending = (skeleton.ends_sentence, skeleton.modality) if position == length - 1 else None
    return position == 0, ending


def _fittest(
    candidates: Sequence[_Pattern], misfits: Callable[[_Pattern], int | tuple[int, ...]]
) -> list[_Pattern]:
    scores = list(map(misfits, candidates))
    least = min(scores)
    return [each for each, score in zip(candidates, scores, strict=True) if score == least]


def _most_typical(
    candidates: Sequence[_Pattern],
    values: Callable[[_Pattern], list[Semitones]],
    peers: Sequence[_Pattern] = (),
) -> _Pattern:
    """The candidate nearest to the mean of its peers, which by default are the candidates."""
    lines = np.array([values(candidate) for candidate in candidates])
    mean = np.mean([values(peer) for peer in peers] if peers else lines, axis=0)
    return candidates[int(((lines - mean) ** 2).sum(axis=1).argmin())]


def _skeleton_line(pattern: PhonicPattern, length: int) -> list[Semitones]:
    """A skeleton with its level played down, since the sentence level will set that."""
    return [target - LEVEL_IGNORED * pattern.level for target in stretch(pattern.targets, length)]
