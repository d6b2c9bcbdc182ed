"""Modalities as users write them, in a tier or in a table's `modality` column."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from ... import language as languages
from ...prosody import (
    CorrectionKind,
    CorrectionSource,
    EntoaWarning,
    Modality,
    Sentence,
    TreeCorrection,
    Utterance,
    Word,
)
from ..entries import Entry
from ..faults import Cause, UnusableError
from ..labels.annotation import excerpt
from ..labels.names import heading
from ..labels.tidy import bare

COLUMN = "modality"

# Without case, spaces and punctuation.
_NAMES = {bare(modality): modality for modality in Modality} | {
    "declarative": Modality.STATEMENT,
    "yesno": Modality.YES_NO_QUESTION,
    "ynq": Modality.YES_NO_QUESTION,
    "polarquestion": Modality.YES_NO_QUESTION,
    "wh": Modality.WH_QUESTION,
    "whq": Modality.WH_QUESTION,
    "imperative": Modality.COMMAND,
    "exclamative": Modality.EXCLAMATION,
}
_ANY_QUESTION = ("question", "interrogative")


def modality_named(label: str, words: Sequence[Word], language: str) -> Modality | None:
    """Return the modality that a label gives some words. Those tell the kind of a `question`."""
    if bare(label) not in _ANY_QUESTION:
        return _NAMES.get(bare(label))
    text = " ".join(word.text + word.punctuation for word in words)
    asked = languages.analyse(re.sub(r"\W*$", "?", text, count=1), language).sentences[-1].modality
    return asked if asked.question else Modality.YES_NO_QUESTION


def no_modality(label: str, place: str, file: Path | None) -> UnusableError:
    """Return the fault of a label that names no modality. `place` is where the file has it."""
    near = get_close_matches(bare(label), _NAMES, n=1, cutoff=0.75)
    remedy = f"did you mean {_NAMES[near[0]]}?" if near else f"use one of {', '.join(Modality)}"
    detail = f"{place} has {excerpt(label)}, which is no modality; {remedy}"
    return UnusableError(Cause.UNUSABLE_CORRECTION, detail, file)


def column_of_modalities(entries: Sequence[Entry]) -> str | None:
    """Return the `modality` column's heading. One that names none means something else."""
    cells = [
        (name, value, entry)
        for entry in entries
        for name, value in entry.conditions.items()
        if heading(name) == COLUMN
    ]
    for name, value, _ in cells:
        if bare(value) in _NAMES or bare(value) in _ANY_QUESTION:
            return name
    if cells:
        name, value, entry = cells[0]
        message = (
            f"{entry.id}: the column {name} has values such as {excerpt(value)}, so it is only a"
            f" condition; to set the modality, use {', '.join(Modality)}"
        )
        warnings.warn(message, EntoaWarning, 2)
    return None


def with_modality_of_row(utterance: Utterance, entry: Entry, column: str) -> Utterance:
    """Return the tree with every sentence as the entry's cell says, if that is filled."""
    label = entry.conditions.get(column)
    if not label:
        return utterance
    sentences = []
    corrections = list(utterance.corrections)
    first_word = 0
    for sentence in utterance.sentences:
        modality = modality_named(label, sentence.words, utterance.language)
        if modality is None:
            raise no_modality(label, f"column {column}", entry.table_of_condition.get(column))
        sentences.append(Sentence(modality, sentence.phonic_groups))
        corrections.append(
            TreeCorrection(CorrectionKind.MODALITY, CorrectionSource.TABLE, first_word)
        )
        first_word += len(sentence.words)
    return replace(utterance, sentences=tuple(sentences), corrections=tuple(corrections))
