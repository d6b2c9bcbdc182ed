"""Guided selection: the network finds the like cases, and the speaker's patterns give the shape.

Statisticians call it predictive mean matching. A pattern is chosen because the network expected
the same of its source as of the new text, and then gives what the speaker really did there.

1. Each tonic group gets a shortlist of like cases, and each case the height where it would stand.
2. Each phonic group gets a shortlist of skeletons that pass near those heights.
3. A Viterbi search picks a skeleton, and the cases that hang on it best without a leap.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..estimation.estimator import MIDDLE, Estimate
from ..estimation.outline import Outline, Partition
from ..prosody import Floats, Integers, Mask, Semitones
from ..prosody.model import Discourse
from .shelves import NO_PATTERN, PhonicForm, Shelves, TonicForm
from .sources import GroupEnd, Sources, group_ends
from .viterbi import cheapest_route

# These were set by cross-validation on four speakers. Costs are on the scale of `shelves`.
CASES_TRIED = 8
SKELETONS_TRIED = 8
SKELETON_WEIGHT = 0.3  # its keys are those of the stressed syllables, which count once already
HANGING_WEIGHT = 6.0  # for each syllable that a skeleton moves by the speaker's deviation
LEAP_WEIGHT = 30.0  # for a step that is so much wider than the speaker's: it outweighs any likeness
# Declination and the last rise or fall tell a sentence's modality, so they keep this share of the
# guide's. What they lack of that costs as a leap does.
TREND_KEPT = 0.7
SLIGHTEST_TREND: Semitones = 0.5  # a smaller one is as likely the network's noise, and sets no way
OVERREACH = 2.0  # of a variant's aim, since its cases come only about half of the way

REACH = 4  # syllables on either side of a stress; few patterns have more
NEIGHBOURS_AVOIDED = 24  # the nearest groups of each neighbouring sentence: all but the longest's
MOST_AT_ONCE = 256  # queries, so that their costs stay in the processor's cache
NO_SYLLABLE = -1


class Selection(NamedTuple):
    """The patterns of a batch, by their numbers in `Sources`."""

    skeletons: Integers  # [phonic groups]
    skeleton_shifts: Floats  # [phonic groups]
    targets: Floats  # [tonic groups]: where the shifted skeleton puts the stressed vowel
    tonic_groups: Integers  # [tonic groups]
    ranks: Integers  # [tonic groups]: 0 for the likest case


class _Cases(NamedTuple):
    """A shortlist for each tonic group. All are `[tonic groups, cases]`."""

    patterns: Integers
    costs: Floats
    heights: Floats  # of the stressed vowel, were there no skeleton
    entries: Floats  # the first nucleus above the stressed one
    exits: Floats  # the last nucleus above the stressed one
    finals: Floats  # the same of the last voiced sound, unless its syllable is trimmed off


class _Avoided(NamedTuple):
    """The patterns that each group should do without, padded with `NO_PATTERN`."""

    skeletons: Integers  # [phonic groups, any number]
    tonic_groups: Integers  # [tonic groups, any number]


class GuidedSelector:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self._shelves = Shelves(sources)

    def select(
        self,
        outline: Outline,
        estimate: Estimate,
        aim: Floats,
        barred: Sequence[str | None],
        *,
        unlike: Sequence[Selection] = (),
        discourse: Discourse | None = None,
    ) -> Selection:
        """Return patterns for every group, other than those of its neighbours and of `unlike`.

        `barred` names a source for each utterance to do without. In a `discourse`, each utterance
        follows the one before it.
        """
        search = _Search(self.sources, self._shelves, outline, estimate, aim, barred)
        chosen = search.selection
        sentence_count = len(outline.sentences)
        positions = np.arange(sentence_count) if discourse else outline.utterance_sentences.before
        said = discourse or Discourse()
        # Every other sentence chooses first, and those between them then avoid both neighbours.
        for parity in range(min(2, positions.max() + 1)):
            skeletons = _of_neighbours(
                chosen.skeletons, outline.sentence_phonics, positions > 0, said.skeletons
            )
            tonic_groups = _of_neighbours(
                chosen.tonic_groups, outline.sentence_tonics, positions > 0, said.tonic_groups
            )
            avoided = _Avoided(
                np.column_stack([skeletons, *(other.skeletons for other in unlike)]),
                np.column_stack([tonic_groups, *(other.tonic_groups for other in unlike)]),
            )
            search.choose(positions % 2 == parity, avoided)
        if discourse:
            discourse.skeletons = chosen.skeletons[outline.sentence_phonics.first[-1] :]
            discourse.tonic_groups = chosen.tonic_groups[outline.sentence_tonics.first[-1] :]
        return chosen


def aim_after(
    earlier: Sequence[Floats], outline: Outline, estimate: Estimate, deviation: Semitones
) -> Floats:
    """Return what the next rendition's cases should lie near, `[allophones, fractions]`.

    For the first, that is the guide. A later one makes up for how the `earlier` ones departed from
    the estimate, so together they spread around it, as a speaker's takes do. A sentence's last
    tonic group tells its modality, and keeps to the guide.
    """
    if not earlier:
        return estimate.guide
    departures = np.sum([semitones - estimate.semitones for semitones in earlier], axis=0)
    # Where the speaker has only one way, they would add up until a slip came nearest.
    aim = estimate.semitones - OVERREACH * departures.clip(-deviation, deviation)
    tonic_groups = outline.tonic_syllables.parent[outline.syllable_phones.parent]
    is_ending = outline.sentence_tonics.after[tonic_groups] == 0
    return np.where(is_ending[:, None], estimate.guide, aim)


def source_syllables(outline: Outline, sources: Sources, selection: Selection) -> Integers:
    """Return the voice's syllable that lies on each new one, or `NO_SYLLABLE`."""
    parents = outline.tonic_syllables.parent
    patterns = selection.tonic_groups[parents]
    offsets = np.arange(len(parents)) - outline.accented[parents]
    syllables = sources.accented[patterns] + offsets
    inside = sources.tonic_syllables.first[patterns] <= syllables
    inside &= syllables <= sources.tonic_syllables.last[patterns]
    return np.where(inside & (np.abs(offsets) <= REACH), syllables, NO_SYLLABLE)


class _Search:
    """Fills `selection` for one batch, some sentences at a time."""

    def __init__(
        self,
        sources: Sources,
        shelves: Shelves,
        outline: Outline,
        estimate: Estimate,
        aim: Floats,
        barred: Sequence[str | None],
    ) -> None:
        self._sources = sources
        self._shelves = shelves
        self._outline = outline
        # A widened guide already holds some of the movement that a case's own gap to it would add.
        self._gap_kept = 1 / estimate.widening**2
        # [syllables]
        self._keys = estimate.keys
        self._estimate = estimate.semitones[outline.nucleus, MIDDLE]
        self._guide = estimate.guide[outline.nucleus, MIDDLE]
        self._aim = aim[outline.nucleus, MIDDLE]
        # [sentences]
        self._barred = sources.numbers_of(barred)[outline.utterance_sentences.parent]
        self._levels = outline.sentence_syllables.mean(self._guide)
        self._boundary_tones = estimate.guide[_last_voiced(outline), MIDDLE]
        # [tonic groups]
        self._before = (outline.accented - outline.tonic_syllables.first).clip(max=REACH)
        self._after = (outline.tonic_syllables.last - outline.accented).clip(max=REACH)
        self._ends = group_ends(outline.phonic_tonics, outline.ends_sentence)

        phonic_count = len(outline.phonic_tonics.sizes)
        tonic_count = len(outline.accented)
        self.selection = Selection(
            skeletons=np.full(phonic_count, NO_PATTERN),
            skeleton_shifts=np.empty(phonic_count),
            targets=np.empty(tonic_count),
            tonic_groups=np.full(tonic_count, NO_PATTERN),
            ranks=np.empty(tonic_count, int),
        )

    def choose(self, sentences: Mask, avoided: _Avoided) -> None:
        outline = self._outline
        cases = self._cases(sentences, avoided.tonic_groups)
        tier = outline.phonic_tonics
        parents = outline.sentence_phonics.parent
        forms = tier.sizes, self._ends[tier.last], outline.modality[parents]
        for form, groups in _by_form(forms, sentences[parents]):
            self._hang(PhonicForm(*form), groups, cases, avoided.skeletons[groups])

    def _cases(self, sentences: Mask, avoided: Integers) -> _Cases:
        """Return the likest cases for the tonic groups of some sentences."""
        outline = self._outline
        sources = self._sources
        size = len(outline.accented), min(CASES_TRIED, len(sources.accented))
        cases = _Cases(np.empty(size, int), *np.empty((5, *size)))
        parents = outline.sentence_tonics.parent
        forms = self._before, self._after, self._ends, outline.modality[parents]
        for form, groups in _by_form(forms, sentences[parents]):
            form = TonicForm(*form)
            shelf = self._shelves.tonic_groups(form)
            syllables = outline.accented[groups, None] + np.arange(-form.before, form.after + 1)
            aim = self._aim[syllables]
            barred = self._barred[parents[groups]]
            nearest = shelf.nearest(self._keys[syllables], aim, barred, avoided[groups], size[1])

            patterns = shelf.patterns[nearest.rows]
            own = shelf.syllables[nearest.rows]  # [groups, cases, syllables]
            nuclei = sources.nuclei[own]
            # A case keeps its departure from the estimate, and then moves toward the aim.
            shifts = _mean(self._estimate[syllables]) - shelf.estimated_levels[nearest.rows]
            gaps = _mean(aim) - shelf.levels[nearest.rows] - shifts
            shifts += (1 - self._gap_kept) * gaps
            stressed = nuclei[..., form.before]
            cases.patterns[groups] = patterns
            cases.costs[groups] = nearest.costs
            cases.heights[groups] = stressed + shifts
            cases.entries[groups] = nuclei[..., 0] - stressed
            cases.exits[groups] = exits = nuclei[..., -1] - stressed
            is_whole = own[..., -1] == sources.tonic_syllables.last[patterns]
            cases.finals[groups] = np.where(is_whole, sources.final_moves[patterns], exits)
        return cases

    def _hang(self, form: PhonicForm, groups: Integers, cases: _Cases, avoided: Integers) -> None:
        """Choose, for phonic groups of one form, each skeleton jointly with what hangs on it."""
        outline = self._outline
        sources = self._sources
        members = outline.phonic_tonics.first[groups, None] + np.arange(form.length)
        own = _Cases._make(column[members] for column in cases)  # [groups, places, cases]
        wanted = own.heights[..., 0]
        declination = _declination(self._guide[outline.accented[members]])
        if form.end == GroupEnd.SENTENCE:
            wanted = _tilted(wanted, declination)
        shelf = self._shelves.skeletons(form)
        keys = self._keys[outline.accented[members]]
        barred = self._barred[outline.sentence_phonics.parent[groups]]
        count = min(SKELETONS_TRIED, len(shelf.patterns))
        nearest = shelf.nearest(keys, wanted, barred, avoided, count)

        spoken = sources.nuclei[shelf.syllables[nearest.rows]]  # [groups, skeletons, places]
        shifts = (wanted[:, None] - spoken).mean(axis=2)
        targets = spoken + shifts[..., None]
        moves = (targets[..., None] - own.heights[:, None]) / sources.deviation
        widths = (self._before + 1 + self._after)[members][:, None, :, None]
        hanging_costs = own.costs[:, None] + HANGING_WEIGHT * widths * moves**2
        skeleton_costs = SKELETON_WEIGHT * nearest.costs
        if form.end == GroupEnd.SENTENCE:
            skeleton_costs += self._lack_costs(declination[:, None], _declination(targets))
            sentences = outline.sentence_phonics.parent[groups]
            level = self._levels[sentences, None, None]
            wanted_ending = self._boundary_tones[sentences, None, None]
            endings = targets[:, :, -1, None] + own.finals[:, None, -1]
            hanging_costs[:, :, -1] += self._lack_costs(wanted_ending - level, endings - level)
        leap_costs = self._leap_costs(members, targets, own)
        route = cheapest_route(skeleton_costs, hanging_costs, leap_costs)

        won = np.arange(len(groups)), route.skeletons
        self.selection.skeletons[groups] = shelf.patterns[nearest.rows[won]]
        self.selection.skeleton_shifts[groups] = shifts[won]
        self.selection.targets[members] = targets[won]
        self.selection.tonic_groups[members] = cases.patterns[members, route.patterns]
        self.selection.ranks[members] = route.patterns

    def _lack_costs(self, wanted: Floats, movements: Floats) -> Floats:
        """Return what movements cost for falling short of the guide's, or going against it."""
        return LEAP_WEIGHT * _lack(wanted, movements) / self._sources.deviation

    def _leap_costs(self, members: Integers, targets: Floats, own: _Cases) -> Floats:
        """Return `[groups, skeletons, joins, later case, earlier case]`.

        A step is free as far as the speaker usually goes, or as far as the guide does.
        """
        accents = self._outline.accented[members]
        entered = (accents - self._before[members])[:, 1:]
        left = (accents + self._after[members])[:, :-1]
        allowed = np.abs(self._guide[entered] - self._guide[left]).clip(self._sources.widest_step)
        entries = (targets[..., None] + own.entries[:, None])[:, :, 1:].astype(np.float32)
        exits = (targets[..., None] + own.exits[:, None])[:, :, :-1].astype(np.float32)
        excess = np.abs(entries[..., None] - exits[..., None, :])
        excess -= allowed[:, None, :, None, None].astype(np.float32)
        return np.maximum(excess, 0) * np.float32(LEAP_WEIGHT / self._sources.deviation)


def _mean(lines: Floats) -> Floats:
    """Return the mean of each of `[lines, width]`, as `[lines, 1]`."""
    return lines.sum(axis=1, keepdims=True) / lines.shape[1]


def _last_voiced(outline: Outline) -> Integers:
    """Return each sentence's last voiced allophone."""
    syllables = outline.sentence_syllables.last
    sizes = [len(outline.voicings[syllable].rstrip("u")) for syllable in syllables.tolist()]
    return outline.syllable_phones.first[syllables] + sizes - 1


def _lack(wanted: Floats, movements: Floats) -> Floats:
    """Return how far movements fall short of `TREND_KEPT` of the wanted ones."""
    sizes = np.abs(wanted)
    lack = np.maximum(TREND_KEPT * sizes - np.sign(wanted) * movements, 0)
    return lack * (sizes >= SLIGHTEST_TREND)


def _tilted(heights: Floats, declination: Floats) -> Floats:
    """Return `[groups, places]` with what they lack of a declination, so that skeletons have it."""
    lack = np.sign(declination) * _lack(declination, _declination(heights))
    return heights + lack[:, None] * _slope(heights.shape[-1])


def _declination(targets: Floats) -> Floats:
    """Return how far the line through all but the last of `[..., places]` falls along them."""
    if targets.shape[-1] < 3:
        return np.zeros(targets.shape[:-1])
    slope = _slope(targets.shape[-1])
    return (targets * slope).sum(axis=-1) / (slope @ slope)


@lru_cache(maxsize=64)
def _slope(places: int) -> Floats:
    """Return a fall of 1 about zero along all but the last place, and 0 there."""
    return np.append(np.linspace(0.5, -0.5, places - 1), 0)


def _by_form(forms: Sequence[Integers], wanted: Mask) -> Iterator[tuple[tuple[int, ...], Integers]]:
    """Yield each form with the `wanted` units that have it. `forms` has a column for each field."""
    units = np.flatnonzero(wanted)
    gathered = defaultdict(list)
    own_forms = zip(*(column[units].tolist() for column in forms), strict=True)
    for unit, form in zip(units.tolist(), own_forms, strict=True):
        gathered[form].append(unit)
    for form, members in gathered.items():
        for start in range(0, len(members), MOST_AT_ONCE):
            yield form, np.array(members[start : start + MOST_AT_ONCE])


def _of_neighbours(
    chosen: Integers, sentences: Partition, follows: Mask, earlier: Integers
) -> Integers:
    """Return for each group the patterns that the sentences beside its own have chosen.

    `follows` says which sentences have a neighbour before them. `earlier` has the patterns of any
    neighbour before the first.
    """
    if not follows.any() and not len(earlier):
        return np.empty((len(chosen), 0), int)
    patterns = np.append(earlier, chosen)
    first = sentences.first + len(earlier)
    last = sentences.last + len(earlier)
    sizes_before = np.append(len(earlier), (sentences.sizes[:-1] * follows[1:]))
    sizes_after = np.append(sentences.sizes[1:] * follows[1:], 0)
    steps = np.arange(1, NEIGHBOURS_AVOIDED + 1)
    places = np.hstack([first[:, None] - steps, last[:, None] + steps])
    inside = np.hstack([steps <= sizes_before[:, None], steps <= sizes_after[:, None]])
    return np.where(inside, patterns.take(places, mode="clip"), NO_PATTERN)[sentences.parent]
