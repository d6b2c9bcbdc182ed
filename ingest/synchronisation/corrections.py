"""Which tiers of a TextGrid the user has corrected, and the tree that follows them.

A tier that agrees with what entoa reads in the TextGrid's own `sentences` is as entoa wrote it. It
yields to whatever has changed since: the transcript, the table, the lexicon or `--min-pause`.
Any other tier wins. An earlier release may have written that too, so it counts as the user's
correction only if the file shows a sign of editing.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from ...prosody import (
    CorrectionKind,
    CorrectionSource,
    Modality,
    TreeCorrection,
    Utterance,
    WordRole,
    breaks_of,
)
from ..entries import TreeTiers
from .pauses import SHORTEST_SILENCE, at_pauses
from .tree_tiers import (
    accents_of,
    follow_modalities,
    follow_phonic_groups,
    follow_syllables,
    labels_during,
    modalities_of,
)


def with_emphasis_noted(tree: Utterance) -> Utterance:
    """Return the tree with a correction for each word that its transcript emphasises."""
    emphases = [
        TreeCorrection(CorrectionKind.EMPHASIS, CorrectionSource.TRANSCRIPT, index)
        for index, word in enumerate(tree.words)
        if word.role is WordRole.FOCUS
    ]
    return replace(tree, corrections=(*tree.corrections, *emphases)) if emphases else tree


def corrected(
    tree: Utterance, tiers: TreeTiers, read: Callable[[str], Utterance | None]
) -> Utterance:
    """Return the tree as its tiers have it. `read` gives a text's tree on the same labels."""

    @cache
    def as_written() -> Utterance | None:
        sentences = labels_during(tiers.sentences, tree.start, tree.end)
        return read(" ".join(one.label for one in sentences) or tree.text)

    is_edited = tiers.is_changed
    followed = tree
    changes: list[tuple[CorrectionKind, int]] = []
    notes: list[str] = []
    for kind, follow, shows_editing in _TIERS:
        new, changed, own_notes = follow(followed, tiers)
        written = as_written() if changed else None
        if written and not follow(written, tiers).changed:
            continue
        notes += own_notes
        if changed:
            is_edited = is_edited or shows_editing(followed, new, tiers)
            changes += [(kind, word) for word in changed]
        if changes:
            # A marked word is then tonic, though ending its group would accent it anyway.
            followed = new
    source = CorrectionSource.TEXTGRID if is_edited else CorrectionSource.UNEDITED
    standing = [one for one in tree.corrections if _still_holds(one, tree, followed)]
    corrections = standing + [TreeCorrection(kind, source, word) for kind, word in changes]
    notes += _conflicts(tree, followed, tiers)
    return replace(followed, corrections=tuple(corrections), warnings=(*tree.warnings, *notes))


def _shows_new_modality(old: Utterance, new: Utterance, tiers: TreeTiers) -> bool:
    """Every release ends sentences at punctuation, and asks or exclaims only at its mark."""
    before = modalities_of(old)
    for (first, modality), sentence in zip(modalities_of(new).items(), new.sentences, strict=True):
        marks = {word.punctuation for word in sentence.words}
        if before.get(first) is modality:
            continue
        if first not in before and not new.words[first - 1].punctuation:
            return True
        if modality.question != ("?" in marks):
            return True
        if modality is Modality.EXCLAMATION and "!" not in marks:
            return True
    return False


def _shows_new_break(old: Utterance, new: Utterance, tiers: TreeTiers) -> bool:
    return breaks_of(new) != breaks_of(at_pauses(new, SHORTEST_SILENCE))


def _shows_new_accent(old: Utterance, new: Utterance, tiers: TreeTiers) -> bool:
    """The `tonic_groups` tier was written with the accents, and is left behind when they change."""
    groups = labels_during(tiers.tonic_groups, new.start, new.end)
    if len(groups) != len(new.tonic_groups):
        return True
    # A report or a name that stands alone has an accent only for want of any other.
    were_accented = {at for at, _ in accents_of(old) if not old.words[at].role.unaccented}
    first = 0
    for written, group in zip(groups, new.tonic_groups, strict=True):
        middles = [(word.start + word.end) / 2 for word in group.words]
        if not written.start < middles[0] <= middles[-1] < written.end:
            return True
        if not written.label.endswith(f" {group.accent}"):
            return True
        # An accent that moves within a group may leave its label right.
        members = range(first, first + len(group.words))
        if first + group.head not in were_accented and not were_accented.isdisjoint(members):
            return True
        first = members.stop
    return False


_TIERS = (
    (CorrectionKind.MODALITY, follow_modalities, _shows_new_modality),
    (CorrectionKind.BREAK, follow_phonic_groups, _shows_new_break),
    (CorrectionKind.ACCENT, follow_syllables, _shows_new_accent),
)


def _still_holds(correction: TreeCorrection, old: Utterance, new: Utterance) -> bool:
    """Whether the tiers have left what the table or the transcript said."""
    if correction.kind is CorrectionKind.EMPHASIS:
        return new.words[correction.word].role is WordRole.FOCUS
    return modalities_of(new).get(correction.word) is modalities_of(old)[correction.word]


def _conflicts(old: Utterance, new: Utterance, tiers: TreeTiers) -> Sequence[str]:
    """Return a note wherever the user may have said two things, of which one had to yield."""
    notes = []
    overruled = {one.kind for one in old.corrections if not _still_holds(one, old, new)}
    has_column = any(one.source is CorrectionSource.TABLE for one in old.corrections)
    if CorrectionKind.EMPHASIS in overruled:
        notes.append(
            "tier syllables has no accent on an emphasised word, and the tier was followed"
        )
    if CorrectionKind.MODALITY in overruled:
        notes.append("tier modalities differs from the table's modality, and the tier was followed")
    elif has_column and tiers.is_changed and follow_modalities(new, tiers).changed:
        notes.append("tier modalities only repeats the text, so the table's modality was followed")
    return notes
