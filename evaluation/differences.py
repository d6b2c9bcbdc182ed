"""Saying in words where a recording and a model's contour part most."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..ingest.pitch.doubts import without_strays
from ..ingest.pitch.macroprosody import macroprosody
from ..ingest.pitch.stylisation import stylise
from ..prosody import Contour, PitchTrack, Semitones, Syllable, Word, to_semitones

MOST_TOLD = 2
AUDIBLE: Semitones = 2.0
LEVEL_BELOW: Semitones = 1.0
FEWEST_FRAMES = 3
FINAL_WEIGHT = 1.5  # the end of a sentence tells a question from a statement


class _Difference(NamedTuple):
    weight: float
    word: int
    told: str


class _Heard(NamedTuple):
    """A syllable's mean pitch and its movement, each of the original and of the model."""

    word: int
    name: str
    last: bool
    heights: tuple[Semitones, Semitones]
    movements: tuple[Semitones, Semitones]


def differences(original: PitchTrack, contour: Contour) -> list[str]:
    """Return a sentence for each of the one or two words where they differ most."""
    found = sorted(_differences(original, contour), reverse=True)
    worst: dict[int, str] = {}
    for _, word, told in found:
        worst.setdefault(word, told)
    close = f"No syllable differs from the model's by {AUDIBLE:g} semitones."
    return list(worst.values())[:MOST_TOLD] or [close]


def _differences(original: PitchTrack, contour: Contour) -> Iterator[_Difference]:
    for word, name, last, heights, (own, model) in _syllables(original, contour):
        if abs(own - model) >= AUDIBLE:
            told = f"{name} {movement(own)}; the model {movement(model)}."
            yield _Difference(abs(own - model) * (FINAL_WEIGHT if last else 1), word, told)
        if abs(above := heights[0] - heights[1]) >= AUDIBLE:
            side = "above" if above > 0 else "below"
            told = f"{name} lies {in_semitones(above)} {side} the model."
            # A syllable that rises lies higher for that, and the rise is then the thing to tell.
            explained = np.clip(own - model, min(above, 0), max(above, 0))
            yield _Difference(abs(above - explained / 2), word, told)


def _syllables(original: PitchTrack, contour: Contour) -> Iterator[_Heard]:
    """A syllable's movement counts from the end of the one before, unless a pause parts them."""
    utterance = contour.utterance
    original = without_strays(original)
    frames = macroprosody(original, utterance.allophones).times
    if not len(frames):
        return
    own = np.interp(frames, *stylise(original, utterance.allophones))
    pitches = np.column_stack([own, to_semitones(contour.at(frames))])
    nuclei = [placed for placed in utterance.walk() if placed.nucleus]
    previous: dict[int, int] = {}
    for syllable, placed in zip(utterance.syllables, nuclei, strict=True):
        first, stop = np.searchsorted(frames, [syllable.vowel.start, syllable.end])
        if stop - first < FEWEST_FRAMES:
            continue
        word, sentence = utterance.words[placed.word], utterance.sentences[placed.sentence]
        last = syllable.end == sentence.words[-1].end
        name = syllable_name(syllable, word, last=last)
        movements = pitches[stop - 1] - pitches[previous.get(placed.phonic_group, first)]
        previous[placed.phonic_group] = stop - 1
        heights = pitches[first:stop].mean(axis=0)
        yield _Heard(placed.word, name, last, tuple(heights), tuple(movements))


def syllable_name(syllable: Syllable, word: Word, *, last: bool) -> str:
    """Return how a sentence about a syllable begins."""
    name = f"“{syllable.text}” in “{word.text}”" if word.syllables[1:] else f"“{word.text}”"
    return f"The last syllable, {name}," if last else f"The syllable {name}"


def movement(size: Semitones) -> str:
    if abs(size) < LEVEL_BELOW:
        return "stays level"
    return f"{'rises' if size > 0 else 'falls'} {in_semitones(size)}"


def in_semitones(size: Semitones) -> str:
    whole = round(abs(size))
    return f"{whole} semitone{'s' * (whole != 1)}"
