"""One text of many paragraphs, intoned part by part on one time axis."""

import re
import warnings
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import language as languages
from ..assemble.joining import held
from ..assemble.paragraph_shape import paragraph_pause, shape_paragraphs
from ..ingest.progress import Progress, quietly
from ..language.ssml import is_ssml
from ..prosody import Contour, EntoaWarning, Seconds, TextError
from .paragraphs import paragraphs
from .prediction import Prediction
from .request import Job, Request

# For a part of one sentence, which shows no pause of the speaker's own.
SENTENCE_PAUSE: Seconds = 0.5
# Few paragraphs are longer, and a part of this size takes under 30 MB.
PART_CHARACTERS = 3000
# Where to cut a long paragraph, best first. A short word before a full stop may be a title.
_CUTS = [
    re.compile(pattern)
    for pattern in (
        r"(?:[^\W\d_]{5}\.|[?!।؟])[\"'»”’)]* (?=[^a-zà-ÿ\d])",
        r"[.?!…।][\"'»”’)]* ",
        r"[,;:] ",
        r" ",
    )
]


class _Part(NamedTuple):
    job: Job
    opens_paragraph: bool
    closes_paragraph: bool


def predict_document(
    request: Request, text: str, name: str, progress: Progress = quietly
) -> Iterator[Contour]:
    """Yield a contour for each paragraph or heading, or for each piece of a long one."""
    if text.lstrip().startswith("<") and is_ssml(text):
        [renditions] = request.answer([Job(name, text.strip())])
        yield renditions[0]
        return
    parts = list(_parts(text, name, languages.get(request.language)))
    total = sum(len(part.job.text) for part in parts)
    done = 0
    previous: Contour | None = None
    outcomes = request.attempt((part.job for part in parts), running=True)
    for part, outcome in zip(parts, outcomes, strict=True):
        if isinstance(outcome, TextError):
            outcome = _as_prose(request, part.job, outcome)
        for contour in outcome:
            if request.model.needs_voice:
                contour = _shaped(contour, part)
            start = previous.end + _pause(previous, part) if previous else 0.0
            previous = held(contour).shifted(start)
            yield previous
        done += len(part.job.text)
        progress("Intoning the text", done, total)
    if previous is None:
        raise TextError(f"{name}: nothing to speak; give a file that holds some words")


def _parts(text: str, name: str, language: languages.Language) -> Iterator[_Part]:
    for number, paragraph in enumerate(paragraphs(text, language), 1):
        place = f"{name}, paragraph {number}"
        pieces = list(_pieces(paragraph))
        for index, piece in enumerate(pieces):
            is_last = index == len(pieces) - 1
            yield _Part(Job(place, piece), opens_paragraph=index == 0, closes_paragraph=is_last)


def _pieces(paragraph: str) -> Iterator[str]:
    """Yield the paragraph in pieces of at most `PART_CHARACTERS`."""
    start = 0
    while len(paragraph) - start > PART_CHARACTERS:
        end = _best_cut(paragraph, start, start + PART_CHARACTERS)
        yield paragraph[start:end].strip()
        start = end
    yield paragraph[start:]


def _best_cut(paragraph: str, start: int, limit: int) -> int:
    """Return the last cut of the best kind before `limit`, or else `limit` itself."""
    for kind in _CUTS:
        if cuts := list(kind.finditer(paragraph, start, limit)):
            return cuts[-1].end()
    return limit


def _as_prose(request: Request, job: Job, error: TextError) -> list[Prediction]:
    """Return the contour of a refused paragraph read as plain text, or none if it has no words.

    Its brackets and signs may never have been meant for a model.
    """
    try:
        utterance = languages.analyse(job.text, request.language, lexicon=request.lexicon)
    except TextError:
        warnings.warn(f"left out: {error}", EntoaWarning, 2)
        return []
    warnings.warn(f"read as plain text: {error}", EntoaWarning, 2)
    for warning in utterance.warnings:
        warnings.warn(f"{job.place}: {warning}", EntoaWarning, 2)
    return next(request.intone([utterance]))


def _shaped(contour: Contour, part: _Part) -> Contour:
    whole = range(len(contour.utterance.words))
    return shape_paragraphs(
        contour, [whole], opens=part.opens_paragraph, closes=part.closes_paragraph
    )


def _pause(previous: Contour, part: _Part) -> Seconds:
    """Return the pause before a part, from those between the sentences of the previous one."""
    pairs = pairwise(previous.utterance.sentences)
    pauses = [after.words[0].start - before.words[-1].end for before, after in pairs]
    usual = float(np.median(pauses or [SENTENCE_PAUSE]))
    if part.opens_paragraph:
        return paragraph_pause(usual)
    return usual or SENTENCE_PAUSE
