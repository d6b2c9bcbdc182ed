"""From a corpus folder to timed trees, without listening to the recordings' pitch."""

import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from .. import language as languages
from ..language import Lexicon, readings
from ..prosody import (
    CorrectionKind,
    CorrectionSource,
    EntoaWarning,
    Fault,
    Modality,
    Seconds,
    TextError,
    Utterance,
)
from . import layouts
from .entries import Entry, Labels
from .faults import Cause, UnusableError
from .options import PathLike, ScanOptions
from .progress import Progress, counted, quietly
from .synchronisation.corrections import corrected, with_emphasis_noted
from .synchronisation.modalities import column_of_modalities, with_modality_of_row
from .synchronisation.pauses import MIN_PAUSE, checked_min_pause, rephrased
from .synchronisation.synchronise import Synchronised, synchronise
from .workers import Workers

SUSPECT_DISAGREEMENT = 0.13  # a corpus in the right language shows about 0.04
_FINAL_MARKS = frozenset(".?!…")


class Aligned(NamedTuple):
    entry: Entry
    utterance: Utterance


def aligned(
    corpus: PathLike,
    language: str,
    options: ScanOptions,
    *,
    lexicon: Lexicon | None = None,
    aligning: Workers | None = None,
    progress: Progress = quietly,
) -> tuple[list[Aligned], list[Fault]]:
    """Return each utterance as its labels time it, and the faults of the rest.

    No audio is opened, unless there are workers for `aligning` a corpus that has no labels.
    """
    language = languages.get(language).code
    min_pause = checked_min_pause(options.get("min_pause"))
    found = layouts.scan(Path(corpus), language, options)
    entries, faults = list(found.entries), list(found.faults)
    if aligning:
        from .alignment.labelling import completed

        entries, faults = completed(found, language, lexicon, aligning, progress)
    forgiving = options.get("forgiving", False)
    spoken, failed = synchronised(
        entries, language, lexicon, progress, forgiving=forgiving, min_pause=min_pause
    )
    warn_if_unpunctuated(found.folder, [tree.utterance for _, tree in spoken])
    return [Aligned(entry, tree.utterance) for entry, tree in spoken], sorted(faults + failed)


def synchronised(
    entries: Sequence[Entry],
    language: str,
    lexicon: Lexicon | None,
    progress: Progress,
    *,
    forgiving: bool = False,
    min_pause: Seconds | None = None,
) -> tuple[list[tuple[Entry, Synchronised]], list[Fault]]:
    """Return each entry's tree, timed by its labels and as the user has corrected it."""
    reader = _TreeReader(language, lexicon, forgiving, min_pause, column_of_modalities(entries))
    spoken, faults = [], []
    for entry in counted(entries, "Synchronising", len(entries), progress):
        try:
            spoken.append((entry, reader.as_said(entry)))
        except UnusableError as error:
            faults.append(error.fault(entry.id, entry.label_file or entry.audio))
    if spoken and median(tree.disagreement for _, tree in spoken) > SUSPECT_DISAGREEMENT:
        message = (
            f"the labels sound little like the text read as {languages.get(language).name};"
            " check the language and the phone set"
        )
        warnings.warn(message, EntoaWarning, 2)
    _warn_of_unedited(spoken)
    return spoken, faults


def warn_if_unpunctuated(corpus: Path, trees: Sequence[Utterance]) -> None:
    """Warn if nothing in a corpus of several sentences could tell a question from a statement."""
    sentences = [sentence for tree in trees for sentence in tree.sentences]
    marks = {word.punctuation for tree in trees for word in tree.words}
    kinds = {correction.kind for tree in trees for correction in tree.corrections}
    if len(sentences) < 2 or marks & _FINAL_MARKS or CorrectionKind.MODALITY in kinds:
        return
    statements = sum(sentence.modality is Modality.STATEMENT for sentence in sentences)
    share = "all" if statements == len(sentences) else f"{statements:,} of"
    message = (
        f"{corpus}: the text has no punctuation, so {share} its {len(sentences):,} sentences were"
        " read as statements; end questions with ?, or add a modality column to the table, or"
        " correct the modalities tier that `entoa annotate` writes"
    )
    warnings.warn(message, EntoaWarning, 2)


class _TreeReader(NamedTuple):
    """`min_pause` is None unless the user gave it. `column` is the one that holds modalities."""

    language: str
    lexicon: Lexicon | None
    forgiving: bool
    min_pause: Seconds | None = None
    column: str | None = None

    def as_said(self, entry: Entry) -> Synchronised:
        """Return the tree of the text, overruled by the table and then by the TextGrid."""
        if entry.labels is None:
            detail = "no label file has its name; add one, or make them with `entoa align`"
            raise UnusableError(Cause.MISSING_LABELS, detail)
        spoken = self._of_text(entry.text, entry.labels)
        tree = with_emphasis_noted(spoken.utterance)
        if self.column:
            tree = with_modality_of_row(tree, entry, self.column)
        if entry.tree_tiers:
            tree = corrected(tree, entry.tree_tiers, partial(self._plainly, entry.labels))
            if self.min_pause is not None:
                tree = rephrased(tree, self.min_pause)
        return spoken._replace(utterance=tree)

    def _of_text(self, text: str, labels: Labels) -> Synchronised:
        try:
            utterance = languages.analyse(text, self.language, lexicon=self.lexicon)
        except TextError as error:
            raise UnusableError(Cause.UNSPEAKABLE, str(error)) from error
        utterance = readings.as_said(utterance, [word.label for word in labels.words], self.lexicon)
        min_pause = MIN_PAUSE if self.min_pause is None else self.min_pause
        return synchronise(utterance, labels, forgiving=self.forgiving, min_pause=min_pause)

    def _plainly(self, labels: Labels, text: str) -> Utterance | None:
        """Return the tree that a text gets with no option, if it fits the labels."""
        try:
            return _TreeReader(self.language, None, True)._of_text(text, labels).utterance
        except UnusableError:
            return None


def _warn_of_unedited(spoken: Sequence[tuple[Entry, Synchronised]]) -> None:
    files = {
        entry.tree_tiers.file: None
        for entry, tree in spoken
        if entry.tree_tiers
        and any(one.source is CorrectionSource.UNEDITED for one in tree.utterance.corrections)
    }
    if files:
        more = f" and {len(files) - 1:,} more" if len(files) > 1 else ""
        message = (
            f"{next(iter(files))}{more}: its tiers show no editing but differ from today's reading,"
            " and were followed; an earlier release or another transcript may have made them, so"
            " for today's, remove the tiers modalities, phonic_groups and syllables"
        )
        warnings.warn(message, EntoaWarning, 3)
