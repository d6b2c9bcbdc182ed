"""A timed tree as the `modalities`, `phonic_groups` and `syllables` tiers of a TextGrid have it.

A word belongs to the interval that holds its middle, and a syllable to the one that holds its
vowel's. So a boundary need only be near the edge that it means.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from ... import prosody
from ...prosody import Modality, Seconds, Utterance, Word, WordRole, breaks_of, regrow
from ..entries import Interval, TreeTiers
from ..faults import Cause, UnusableError
from ..labels.annotation import excerpt
from .modalities import modality_named, no_modality

# A boundary that is placed by eye is about this near the edge of a word.
NEAR_EDGE: Seconds = 0.06

# IPA's stress mark, or what a keyboard has in its place.
_ACCENT_MARK = re.compile(r"ˈ|^\s*['’‘´`\"*]")


class Followed(NamedTuple):
    """A tree that follows a tier, the words at which that changed it, and what it could not do."""

    tree: Utterance
    changed: Sequence[int] = ()
    notes: Sequence[str] = ()


def follow_modalities(tree: Utterance, tiers: TreeTiers) -> Followed:
    """Make a sentence of each labelled interval. The words in an empty one stay as they are."""
    tier = tiers.modalities
    if not has_labels(tier, tree):
        return Followed(tree)
    words = tree.words
    old = modalities_of(tree)
    new: dict[int, Modality] = {}
    for holder, members in _runs(tier, words):
        if holder and holder.label.strip():
            modality = modality_named(holder.label, [words[at] for at in members], tree.language)
            if modality is None:
                place = f"tier modalities at {holder.start:.2f} s"
                raise no_modality(holder.label, place, tiers.file)
            new[members[0]] = modality
        else:
            new[members[0]] = old[max(first for first in old if first <= members[0])]
            new |= {first: old[first] for first in members if first in old}
    breaks = breaks_of(tree)
    sentences = []
    for first, stop in pairwise([*new, len(words)]):
        inside = [at - first for at in range(first, stop) if at in breaks]
        sentences.append(prosody.sentence(words[first:stop], new[first], breaks=inside))
    changed = [first for first in sorted({*old, *new}) if old.get(first) != new.get(first)]
    notes = _far_boundaries(tier, "modalities", words)
    return Followed(replace(tree, sentences=tuple(sentences)), changed, notes)


def follow_phonic_groups(tree: Utterance, tiers: TreeTiers) -> Followed:
    """Make a group of each interval, whatever its label: Praat leaves a new one empty."""
    tier = tiers.phonic_groups
    if not has_labels(tier, tree):
        return Followed(tree)
    words = tree.words
    marked = {members[-1] for _, members in _runs(tier, words)}
    followed = regrow(tree, breaks=marked)
    notes = _far_boundaries(tier, "phonic_groups", words)
    for index in sorted(breaks_of(followed) - marked):
        notes.append(
            f"tier phonic_groups has no boundary at {words[index].end:.2f} s, but a sentence ends"
            " there; join the two in tier modalities too"
        )
    return Followed(followed, sorted(breaks_of(followed) ^ breaks_of(tree)), notes)


def follow_syllables(tree: Utterance, tiers: TreeTiers) -> Followed:
    """Accent the syllables that have a stress mark, and no others."""
    if not has_labels(tiers.syllables, tree):
        return Followed(tree)
    words = [_as_marked(word, tiers) for word in tree.words]
    # A group's last word may owe its accent to the breaks, so compare under the TextGrid's own.
    phrased = follow_phonic_groups(tree, tiers).tree
    marked = regrow(phrased, words=words)
    changed = sorted({word for word, _ in accents_of(marked) ^ accents_of(phrased)})
    notes = [
        f"tier syllables has no accent in the phonic group at {group.start:.2f} s, so its last word"
        " takes one"
        for group in marked.phonic_groups
        if not any(word.tonic for word in group.words)
    ]
    return Followed(regrow(tree, words=words), changed, notes)


def modalities_of(tree: Utterance) -> dict[int, Modality]:
    """Return each sentence's modality, under the index of its first word."""
    firsts = accumulate((len(sentence.words) for sentence in tree.sentences), initial=0)
    return {first: one.modality for first, one in zip(firsts, tree.sentences, strict=False)}


def accents_of(tree: Utterance) -> set[tuple[int, int]]:
    """Return the index of each accented word, with that of its stressed syllable."""
    firsts = accumulate((len(group.words) for group in tree.tonic_groups), initial=0)
    return {
        (first + group.head, group.words[group.head].stress)
        for first, group in zip(firsts, tree.tonic_groups, strict=False)
    }


def labels_during(tier: Sequence[Interval], start: Seconds, end: Seconds) -> list[Interval]:
    """Return the labelled intervals whose middles lie between two times."""
    first = bisect_left(tier, start, key=_middle)
    stop = bisect_left(tier, end, key=_middle)
    return [interval for interval in tier[first:stop] if interval.label.strip()]


def has_labels(tier: Sequence[Interval], tree: Utterance) -> bool:
    """Whether a tier says anything of a tree. It may be gone, or of a recording's other parts."""
    holders = (holder for holder, _ in _runs(tier, tree.words))
    return any(holder and holder.label.strip() for holder in holders)


def _middle(unit: Interval | Word) -> Seconds:
    return (unit.start + unit.end) / 2


def _holder(tier: Sequence[Interval], time: Seconds) -> Interval | None:
    index = bisect_right(tier, time, key=lambda interval: interval.start) - 1
    return tier[index] if index >= 0 and time <= tier[index].end else None


def _runs(
    tier: Sequence[Interval], words: Sequence[Word]
) -> list[tuple[Interval | None, list[int]]]:
    """Return each interval that holds words, with their indexes."""
    runs = groupby(range(len(words)), lambda index: _holder(tier, _middle(words[index])))
    return [(holder, list(members)) for holder, members in runs]


def _far_boundaries(tier: Sequence[Interval], name: str, words: Sequence[Word]) -> list[str]:
    notes = []
    for word in words:
        holder = _holder(tier, _middle(word))
        for time, edge in ((holder.start, "start"), (holder.end, "end")) if holder else ():
            if word.start + NEAR_EDGE < time < word.end - NEAR_EDGE:
                notes.append(
                    f"tier {name} has a boundary at {time:.2f} s, inside {excerpt(word.text)};"
                    f" it was taken for that word's {edge}"
                )
    return notes


def _as_marked(word: Word, tiers: TreeTiers) -> Word:
    holders = [_holder(tiers.syllables, syllable.vowel.middle) for syllable in word.syllables]
    if not any(holder and holder.label.strip() for holder in holders):
        return word
    # A syllable of the user's own may hold none of our vowels, or two.
    own = labels_during(tiers.syllables, word.start, word.end)
    marked = sorted({one for one in (*holders, *own) if one and _ACCENT_MARK.search(one.label)})
    if len(marked) > 1:
        detail = (
            f"tier syllables has accents at {marked[0].start:.2f} and {marked[1].start:.2f} s,"
            f" both in {excerpt(word.text)}; keep one ˈ in a word"
        )
        raise UnusableError(Cause.UNUSABLE_CORRECTION, detail, tiers.file)
    if not marked:
        role = WordRole.PLAIN if word.role is WordRole.FOCUS else word.role
        return word._replace(tonic=False, role=role)
    stress = word.stress
    if holders[stress] != marked[0]:
        distances = [abs(one.vowel.middle - _middle(marked[0])) for one in word.syllables]
        stress = holders.index(marked[0]) if marked[0] in holders else _least(distances)
    role = WordRole.PLAIN if word.role.unaccented and not word.tonic else word.role
    return word._replace(tonic=True, stress=stress, role=role)


def _least(values: Sequence[float]) -> int:
    return values.index(min(values))
