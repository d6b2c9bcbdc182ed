"""A voice's patterns cut to the form of a new group, and the search for its likest cases.

A cost is a squared distance between keys, in units where two syllables taken at random lie about
5 apart, and a near case about 0.5. Misfits of structure are priced on that scale.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..estimation.keys import KEY_STEPS
from ..estimation.outline import MODALITIES
from ..prosody import Floats, Integers
from .choices import spread_over
from .sources import GroupEnd, Sources, group_ends

SYLLABLE_COST = 0.1  # for each that is trimmed off a source
MISSING_SYLLABLE_COST = 0.4
BOUNDARY_SYLLABLE_COST = 0.3  # more, after a last stress: that would cut or move a boundary tone
TONIC_GROUP_COST = 0.3  # for each that a skeleton skips
MISSING_TONIC_GROUP_COST = 0.9
MODALITY_COST = 0.1  # the keys know the modality; this keeps a rare one's few cases on the shelf
BOUNDARY_COST = 2.0  # if the two groups do not end the same units
# For each step down a delivery's fallback. It outweighs likeness, and all three steps are still
# cheaper than a wrong or a doubtful pattern.
FALLBACK_COST = 15.0
# These rule a pattern out unless the voice has nothing else, the dearest last of all.
REUSE_COST = 30.0
NO_ENDING_COST = 60.0  # for a sentence's end
DOUBT_COST = 100.0
WRONG_ENDING_COST = 300.0
OWN_SOURCE_COST = 3000.0

# The weight of a shape's distance from the one that is wanted, in the speaker's deviations.
# A tonic group's is small, or it could only copy the guide. A skeleton has to suit its groups.
TONIC_FIT = 0.9
SKELETON_FIT = 20.0

# The caps keep the time for a sentence flat as a corpus grows.
MOST_TONIC_GROUPS = 1000
MOST_SKELETONS = 400
SHELVES_KEPT = 256
NO_PATTERN = -1

_QUESTIONS = np.array([modality.question for modality in MODALITIES])


class TonicForm(NamedTuple):
    """A tonic group's syllables before and after its stress, its `GroupEnd` and its modality."""

    before: int
    after: int
    end: int
    modality: int


class PhonicForm(NamedTuple):
    """A phonic group's tonic groups, its `GroupEnd` and its modality."""

    length: int
    end: int
    modality: int


class Nearest(NamedTuple):
    """The cheapest rows of a shelf, and their costs: `[queries, count]`, cheapest first."""

    rows: Integers
    costs: Floats


class Shelf:
    """The patterns of one level that suit a form best, each as a line of the voice's syllables.

    Attributes:
        patterns: `[rows]`, the patterns' numbers.
        syllables: `[rows, width]`, the syllable that stands at each place of the form.
        levels: `[rows]`, the mean F0 of those syllables.
        estimated_levels: `[rows]`, the network's estimate of that.
    """

    def __init__(
        self,
        sources: Sources,
        patterns: Integers,
        syllables: Integers,
        utterances: Integers,
        misfits: Floats,
        fit_weight: float,
    ) -> None:
        self.patterns = patterns
        self.syllables = syllables
        self._utterances = utterances
        self._steps_per_semitone = KEY_STEPS * fit_weight**0.5 / sources.deviation
        # A last entry stands for `NO_PATTERN`, and for any that is not here.
        self._row_of = np.full(patterns.max() + 2, NO_PATTERN)
        self._row_of[patterns] = np.arange(len(patterns))
        # Whole numbers add up exactly: in single precision while they are small.
        self._precision = np.float32 if fit_weight < 1 else np.float64
        # The keys stay in bytes between searches, since a long text needs a hundred shelves.
        self._keys = sources.keys.take(syllables, axis=0)
        # NumPy is slow to add along a short last axis.
        nuclei = sources.nuclei[syllables.T.copy()]
        self.levels = nuclei.mean(axis=0)
        self.estimated_levels = sources.estimates[syllables.T.copy()].mean(axis=0)
        self._shapes = self._in_steps((nuclei - self.levels).T)
        # |query - vector|² without |query|², which is the same for every row.
        vectors = self._vectors(self._keys, self._shapes)
        self._bias = np.vecdot(vectors, vectors) + _whole(misfits).astype(self._precision)

    def nearest(
        self, keys: Floats, shapes: Floats, barred: Integers, avoided: Integers, count: int
    ) -> Nearest:
        """Return each query's cheapest rows, with costs that count from its cheapest.

        `keys` is `[queries, width, dimensions]` and `shapes` is `[queries, width]`, in semitones.
        `barred` has an utterance for each query, and `avoided` any number of patterns.
        """
        vectors = self._vectors(self._keys, self._shapes)
        centred = shapes - shapes.sum(axis=1, keepdims=True) / shapes.shape[1]
        costs = -2 * self._vectors(keys, self._in_steps(centred)) @ vectors.T
        costs += self._bias
        if (barred >= 0).any():
            costs += _whole(OWN_SOURCE_COST) * (barred[:, None] == self._utterances)
        if (avoided != NO_PATTERN).any():
            rows = self._row_of.take(np.minimum(avoided, len(self._row_of) - 1))
            queries, places = np.nonzero(rows != NO_PATTERN)
            costs[queries, rows[queries, places]] += _whole(REUSE_COST)
        return _cheapest(costs, count)

    def _in_steps(self, shapes: Floats) -> Floats:
        """Return `[lines, width]` in whole steps of a key."""
        return np.rint(shapes * self._steps_per_semitone).astype(self._precision)

    def _vectors(self, keys: np.ndarray, shapes: Floats) -> Floats:
        """Return `[lines, width * (dimensions + 1)]`: the keys, then the shape."""
        return np.concatenate([keys.reshape(len(keys), -1), shapes], axis=1, dtype=self._precision)


class Shelves:
    """Makes each shelf when it is first needed, so that one sentence pays for few."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._tonic_ends = group_ends(sources.phonic_tonics, sources.ends_sentence)
        self._doubtful_tonics = sources.tonic_syllables.mean(sources.doubtful.astype(float)) > 0
        self.tonic_groups = lru_cache(SHELVES_KEPT)(self._tonic_groups)
        self.skeletons = lru_cache(SHELVES_KEPT)(self._skeletons)

    def _tonic_groups(self, form: TonicForm) -> Shelf:
        """Aligned on the stress. Extra syllables are trimmed, and an edge stands for others."""
        sources = self._sources
        parents = sources.phonic_tonics.parent
        before = sources.accented - sources.tonic_syllables.first
        after = sources.tonic_syllables.last - sources.accented
        misfits = _length_costs(before, form.before, SYLLABLE_COST, MISSING_SYLLABLE_COST)
        misfits += _length_costs(after, form.after, SYLLABLE_COST, MISSING_SYLLABLE_COST)
        if form.end:
            misfits += BOUNDARY_SYLLABLE_COST * np.abs(after - form.after)
        misfits += _ending_costs(self._tonic_ends, sources.modality[parents], form)
        misfits += DOUBT_COST * self._doubtful_tonics
        misfits += _fallback_costs(sources, form.modality)[parents]

        kept = _fittest(misfits, MOST_TONIC_GROUPS)
        offsets = np.arange(-form.before, form.after + 1)
        offsets = offsets.clip(-before[kept, None], after[kept, None])
        syllables = sources.accented[kept, None] + offsets
        utterances = sources.utterance[parents[kept]]
        return Shelf(sources, kept, syllables, utterances, misfits[kept], TONIC_FIT)

    def _skeletons(self, form: PhonicForm) -> Shelf:
        """The stressed syllables. Some are skipped or repeated where the length is another."""
        sources = self._sources
        tier = sources.phonic_tonics
        misfits = _length_costs(tier.sizes, form.length, TONIC_GROUP_COST, MISSING_TONIC_GROUP_COST)
        misfits += _ending_costs(self._tonic_ends[tier.last], sources.modality, form)
        misfits += DOUBT_COST * (tier.mean(sources.doubtful[sources.accented].astype(float)) > 0)
        misfits += _fallback_costs(sources, form.modality)

        kept = _fittest(misfits, MOST_SKELETONS)
        lengths, length_of_row = np.unique(tier.sizes[kept], return_inverse=True)
        places = np.array([spread_over(form.length, length) for length in lengths.tolist()])
        syllables = sources.accented[tier.first[kept, None] + places[length_of_row]]
        return Shelf(sources, kept, syllables, sources.utterance[kept], misfits[kept], SKELETON_FIT)


def _fittest(misfits: Floats, count: int) -> Integers:
    """Return so many patterns with the least misfit. Of equals, the earlier comes first."""
    last = min(count, len(misfits)) - 1
    near = np.flatnonzero(misfits <= np.partition(misfits, last)[last])
    return near[misfits[near].argsort(kind="stable")[:count]]


def _length_costs(lengths: Integers, wanted: int, extra: float, missing: float) -> Floats:
    return np.where(lengths > wanted, extra, missing) * np.abs(lengths - wanted)


def _fallback_costs(sources: Sources, modality: int) -> Floats:
    """Return what each phonic group costs for being another's, `[phonic groups]`.

    Where a delivery lacks the modality, the nearest that have it are as good as its own.
    """
    same = sources.modality == modality
    nearest = sources.remoteness[same].min() if same.any() else 0
    return FALLBACK_COST * (sources.remoteness - nearest * same)


def _ending_costs(ends: Integers, modalities: Integers, form: TonicForm | PhonicForm) -> Floats:
    """Return what each source costs for how it ends. A question's ending is a question's alone."""
    asks = (ends == GroupEnd.SENTENCE) & _QUESTIONS[modalities]
    wants_to_end = form.end == GroupEnd.SENTENCE
    wants_to_ask = wants_to_end and _QUESTIONS[form.modality]
    return (
        MODALITY_COST * (modalities != form.modality)
        + (NO_ENDING_COST if wants_to_end else BOUNDARY_COST) * (ends != form.end)
        + WRONG_ENDING_COST * (asks != wants_to_ask)
    )


def _whole(cost: float | Floats) -> Floats:
    """Return a cost in squared steps of a key."""
    return np.rint(np.multiply(cost, KEY_STEPS**2, dtype=np.float32))


def _cheapest(costs: Floats, count: int) -> Nearest:
    """Return so many of each query's cheapest rows. It uses up `costs`, `[queries, rows]`."""
    queries = np.arange(len(costs))
    rows = np.empty((len(costs), count), int)
    least = np.empty(rows.shape)
    # For so few, this is quicker than a partition, and it settles ties by order.
    for rank in range(count):
        rows[:, rank] = found = costs.argmin(axis=1)
        least[:, rank] = costs[queries, found]
        costs[queries, found] = np.inf
    return Nearest(rows, (least - least[:, :1]) / KEY_STEPS**2)
