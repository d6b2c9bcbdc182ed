"""Prediction on a corpus's own labels, and the synthetic contour on its own recordings."""

import warnings
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from .. import render
from ..ingest import audio, layouts
from ..ingest.entries import Entry, Labels
from ..ingest.faults import UnusableError
from ..ingest.options import CorpusOptions, ScanOptions
from ..ingest.progress import quietly
from ..ingest.synchronisation.synchronise import synchronise
from ..ingest.timed import synchronised
from ..prosody import Contour, CorpusError, EntoaWarning, TextError, Utterance
from ..prosody.delivery import Delivery, meant
from .prediction import Prediction
from .request import Request

_Read = TypeVar("_Read")


def predict_aligned(
    request: Request,
    corpus: Path,
    options: CorpusOptions,
    variants: int = 1,
    *,
    measured: bool = False,
) -> tuple[list[str], Iterator[tuple[Entry, list[Prediction]]]]:
    """Return the ids of the usable utterances, and the renditions of each.

    They last as long as the labels, and no audio is opened, unless its length is to be `measured`.
    Each is said by its own speaker and in its own style, as far as the voice has them.
    """
    speaker = options.get("speaker")

    def scan(name: str | None) -> layouts.Corpus:
        scanning: ScanOptions = {**options, "speaker": name, "forgiving": True, "marked_up": True}
        return layouts.scan(corpus, request.language, scanning)

    found = read_for_speaker(scan, speaker, request.cast.ranges)
    plain = [_without_marks(entry, request) for entry in found.entries]
    marked = {old.id: old.text for old, new in zip(found.entries, plain, strict=True) if old != new}
    spoken, faults = synchronised(plain, request.language, request.lexicon, quietly, forgiving=True)
    items = [(entry, tree.utterance) for entry, tree in spoken]
    faults = sorted([*found.faults, *faults])
    if not items:
        example = f" ({faults[0].file}: {faults[0].detail})" if faults else ""
        raise CorpusError(f"{corpus}: no utterance has usable labels{example}")
    for name, file, cause, detail in faults:
        warnings.warn(f"{file}: {name} is left out, {cause}: {detail}", EntoaWarning, 2)
    bare = [(entry, utterance) for entry, utterance in items if entry.id not in marked]
    for entry, utterance in bare:
        for doubt in utterance.warnings:
            warnings.warn(f"{entry.label_file}: {doubt}", EntoaWarning, 2)
    utterances = [utterance for _, utterance in bare]

    def delivery_of(entry: Entry) -> Delivery:
        return request.delivery_of(speaker or entry.speaker, entry.conditions)

    deliveries = [delivery_of(entry) for entry, _ in bare]
    renditions = request.intone(utterances, [entry.id for entry, _ in bare], variants, deliveries)

    def answer(entry: Entry) -> list[Prediction]:
        if entry.id not in marked:
            return next(renditions)
        timer = partial(_timed, entry.labels or Labels(()))
        text = marked[entry.id]
        return request.answer_timed(entry.id, text, timer, entry.id, variants, delivery_of(entry))

    answers = ((entry, _lasting(entry, answer(entry), measured)) for entry, _ in items)
    return [entry.id for entry, _ in items], answers


def read_for_speaker(
    read: Callable[[str | None], _Read], speaker: str | None, in_voice: Collection[str]
) -> _Read:
    """Return what `read` gives of one speaker, or of everyone if only the voice has that name."""
    try:
        return read(speaker)
    except CorpusError:
        if not speaker or not meant(speaker, in_voice):
            raise
    return read(None)


def _lasting(entry: Entry, renditions: list[Prediction], measured: bool) -> list[Prediction]:
    end = entry.labels.end if entry.labels else None
    if entry.span:
        end = entry.span[1]
    elif measured and entry.audio:
        try:
            end = audio.duration(entry.audio)
        except UnusableError as error:
            warnings.warn(f"{error}; the frames end with the labels", EntoaWarning, 2)
    return [Prediction.like(contour, duration=end) for contour in renditions]


def _without_marks(entry: Entry, request: Request) -> Entry:
    """A transcript may hold brackets or quotes that were never meant for a model."""
    try:
        plain = request.plain_text(entry.text)
    except TextError as error:
        warnings.warn(f"{entry.id}: read as plain text ({error})", EntoaWarning, 2)
        return entry
    return replace(entry, text=plain) if plain else entry


def _timed(labels: Labels, utterance: Utterance) -> Utterance:
    return synchronise(utterance, labels, forgiving=True).utterance


def save_resynthesis(entry: Entry, contour: Contour, path: Path) -> None:
    """Write the entry's recording with the contour in place of its pitch."""
    from ..render.sound.psola import read_voice

    if entry.audio is None:
        raise CorpusError(f"{entry.label_file}: {entry.id} has no recording to resynthesise")
    recording = read_voice(entry.audio, entry.span, contour.utterance.allophones)
    start = entry.span[0] if entry.span else 0.0
    render.save(contour.shifted(-start), path, recording=recording)
