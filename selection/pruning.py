"""Keeping the useful patterns of a large corpus (the paper's last paragraph of section 5)."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import replace
from heapq import heapify, heappop, heappush

from ..prosody.delivery import Origin
from ..prosody.patterns import Knowledge, Patterns, SentencePattern
from .ladder import Structure

TONIC_GROUPS_KEPT = 4000
# More, in a voice of several speakers or styles or with a base. It still stays under 3 MB.
FURTHER_TONIC_GROUPS = 1500
BASE_WORTH = 0.2  # so that a base takes little room from a large corpus, and keeps its rare kinds


def prune_voice(knowledge: Knowledge) -> Knowledge:
    """Return the voice with the useful patterns of each speaker and style, and of its base."""
    origins = knowledge.cast.origins
    several = len(set(origins.values())) > 1
    budget = TONIC_GROUPS_KEPT + FURTHER_TONIC_GROUPS * several
    patterns = prune_patterns(knowledge.patterns, budget, origins)
    kept = {one.source: origins[one.source] for one in patterns.sentences if one.source in origins}
    return replace(
        knowledge,
        patterns=patterns,
        pruned=True,
        cast=replace(knowledge.cast, origins=kept),
        base=knowledge.base and knowledge.base._replace(weights={}),
    )


def prune_patterns(
    patterns: Patterns, budget: int = TONIC_GROUPS_KEPT, origins: Mapping[str, Origin] | None = None
) -> Patterns:
    """Keep whole sentences up to a number of tonic groups, those with the rarest kinds first.

    A kind of pattern is worth less for each one already kept, so every modality, length and
    tonic-group shape survives, and only the crowded kinds are thinned. Each of the `origins`
    has its own kinds, and a base's are worth less.
    """
    owners = [(origins or {}).get(sentence.source, Origin("")) for sentence in patterns.sentences]
    kinds = [
        [(owner, kind) for kind in _kinds(sentence)]
        for owner, sentence in zip(owners, patterns.sentences, strict=True)
    ]
    sizes = [sum(len(p.tonic_groups) for p in each.phonic_groups) for each in patterns.sentences]
    covered: Counter[Hashable] = Counter()

    def worth(index: int) -> float:
        rarity = sum(1 / (1 + covered[kind]) for kind in kinds[index]) / sizes[index] ** 0.5
        return rarity * BASE_WORTH if owners[index].from_base else rarity

    queue = [(-worth(index), index) for index in range(len(kinds))]
    heapify(queue)
    kept = []
    while queue and budget > 0:
        promised, index = heappop(queue)
        if -worth(index) > promised:
            heappush(queue, (-worth(index), index))
        else:
            kept.append(index)
            covered.update(kinds[index])
            budget -= sizes[index]
    return Patterns(patterns.sentences[index] for index in sorted(kept))


def _kinds(sentence: SentencePattern) -> list[Hashable]:
    kinds: list[Hashable] = [sentence.modality, (sentence.modality, len(sentence.phonic_groups))]
    for group in sentence.phonic_groups:
        kinds.append(Structure.of(group).key(("modality", "ends_sentence", "length")))
        kinds += ((tonic.shape, tonic is group.tonic_groups[-1]) for tonic in group.tonic_groups)
    return kinds
