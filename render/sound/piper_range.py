"""Moving a contour to the level and the span at which a Piper voice speaks by itself."""

from dataclasses import astuple
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from ... import ledger
from ...ingest.cache import AudioJob, Cache, fingerprint
from ...ingest.progress import quietly
from ...ingest.workers import worker_pool
from ...prosody import Contour, Floats, OutputError, PitchRange, Step, to_hertz, to_semitones
from ..files.settings import piper_files
from .piper import Piper, version_of
from .psola import tracked_pitch

# What a voice reads to show its range. One of another language reads it by its own rules.
# One sentence's span may be a third of the next one's, so it takes about a dozen.
SAMPLE_TEXT = (
    "The train to Lisbon leaves at seven. Nobody had told her that the shop was closed."
    " I think we should go home now. When the rain stopped, the children ran out to play."
    " What did you do with the money? It was the best day of his life."
    " Please call me again tomorrow morning. They found the key under a stone, and opened the door."
    " That is not what I meant at all. She looked at him for a long time, but said nothing."
    " We need more bread, milk and coffee. How strange the old house seemed!"
)

_Contour = TypeVar("_Contour", bound=Contour)


def in_piper_range(contour: _Contour, model: Path) -> _Contour:
    """Return the contour in the model's own range, but for a level or a span that was asked for."""
    default = contour.default_range
    if default is None or not (default.level or default.span):
        return contour
    old = default.range
    own = own_range(model)
    level = own.level if default.level else old.level
    scale = own.span / old.span if default.span and old.span else 1.0
    description = (
        f"{model.stem}'s own: median {old.median:.0f} to {to_hertz(level):.0f} Hz,"
        f" span {old.span:.1f} to {scale * old.span:.1f} st"
    )
    step = Step("range", range(len(contour.utterance.words)), description, shift=level - old.level)
    return contour.like(
        contour,
        semitones=level + _widened(contour.semitones, old, scale),
        steps=(*contour.steps, step),
        default_range=None,
    )


def own_range(model: Path) -> PitchRange:
    """Return the range in which a Piper voice speaks when it is given no contour."""
    return _remembered_range(model, model.absolute(), version_of(model))


@lru_cache(maxsize=8)
def _remembered_range(model: Path, *_identity: object) -> PitchRange:
    """Measuring takes seconds, so the result is also kept on disk."""
    contents = "".join(map(fingerprint, piper_files(model)))
    job = AudioJob(model, contents, (SAMPLE_TEXT,))
    cache = Cache(Path(ledger.cache_folder(), "piper"))
    with worker_pool(1) as workers:
        [edges] = cache.results(_measured_range, [job], workers, "", quietly)
    return PitchRange(*edges)


def _measured_range(model: Path, text: str) -> tuple[float, ...]:
    voice = Piper(model)
    semitones = tracked_pitch(voice.read(text), voice.rate)
    if not len(semitones):
        raise OutputError(f"{model}: no pitch is heard in this voice; use another")
    return astuple(PitchRange.of(semitones))


def _widened(semitones: Floats, old: PitchRange, scale: float) -> Floats:
    """Return the heights above the median, `[points]`, with the range `scale` times as wide.

    What lies beyond the range is not widened, or a calm voice's question would end in a squeak.
    """
    inside = np.clip(semitones, to_semitones(old.low), to_semitones(old.high))
    return scale * (inside - old.level) + min(scale, 1.0) * (semitones - inside)
