"""The Kiel Intonation Model for German (Kohler): symbolic rules, then parametric ones.

"Point N" cites *An intonation model for a German text-to-speech system*. The rules (1) to (3) and
the notation (1') to (7') are those of *The Kiel Intonation Model (KIM)*, which wins a dispute.
"""

from collections.abc import Sequence

import numpy as np

from ...language import respell
from ...prosody import (
    Contour,
    Floats,
    PitchRange,
    Utterance,
    Word,
    WordRole,
    regrow,
    to_semitones,
)
from ...prosody.model import ModelOptions, Timer
from ..model import RuleModel
from .accentuation import accentuate
from .alignment import significant_points
from .categories import Phrase
from .curve import levelled, phrase_curve
from .durations import add_times, reduce
from .explanation import explain
from .junctures import find_junctures, find_rates
from .marked_text import MarkedText, WordMarks
from .notation import read_notation
from .prolab import is_prolab, read_prolab
from .scaling import Downstep
from .spelling import mark_stress
from .symbolic import Symbols, find_phrases
from .variation import Variation

# What the paper's male voice spans when the model reads running text.
PAPER_VOICE = PitchRange(75.0, 101.0, 130.0)


class Kiel(RuleModel):
    name = "kiel"
    most_characters = 400_000
    languages = ("de",)

    def intone_tree(self, utterance: Utterance, options: ModelOptions) -> Contour:
        marks = [WordMarks() for _ in utterance.words]
        return _intone(utterance, MarkedText(), marks, options.speaker)

    def intone_text(self, text: str, options: ModelOptions, timer: Timer | None = None) -> Contour:
        """Intone plain text, text in the model's notation, or text with PROLAB labels."""
        script = _read(text)
        utterance = options.read(script.text.rstrip())
        marks = script.marks_of(utterance.words)
        words = [
            _respelt(word, own, options.language)
            for word, own in zip(utterance.words, marks, strict=True)
        ]
        if script.symbolic:
            words = list(map(_outside_any_tail, words))
        utterance = regrow(utterance, words=words)
        if timer:
            utterance = timer(utterance)
            marks = script.marks_of(utterance.words)
        return _intone(utterance, script, marks, options.speaker, reducing=not timer)

    def plain_text(self, text: str) -> str:
        return _read(text).text.rstrip()


def _read(text: str) -> MarkedText:
    return read_prolab(text) if is_prolab(text) else read_notation(text)


def _respelt(word: Word, marks: WordMarks, language: str) -> Word:
    if marks.ipa:
        return respell(word, marks.ipa, language)
    return mark_stress(word, marks.lexical) if marks.lexical else word


def _outside_any_tail(word: Word) -> Word:
    """In the paper's own symbols, only a mark takes the accent from a content word."""
    if not word.role.unaccented:
        return word
    return word._replace(role=WordRole.PLAIN, tonic=word.word_class.content)


def _intone(
    utterance: Utterance,
    script: MarkedText,
    marks: Sequence[WordMarks],
    speaker: PitchRange | None,
    *,
    reducing: bool = True,
) -> Contour:
    junctures = find_junctures(utterance, marks, symbolic=script.symbolic)
    rates = find_rates(utterance, marks)
    stresses = accentuate(utterance, marks, junctures, syntax=not script.symbolic)
    phrases = find_phrases(Symbols(utterance, script, marks, stresses, junctures, rates))
    variation = Variation(script.seed)
    if not utterance.timed:
        words = [
            (reduce(word, rate) if reducing else word)._replace(tonic=stress > 0)
            for word, stress, rate in zip(utterance.words, stresses, rates, strict=True)
        ]
        utterance = regrow(utterance, words=words, breaks={phrase.words[-1] for phrase in phrases})
        utterance = add_times(utterance, stresses, junctures, rates, variation)
    return _realise(utterance, phrases, Downstep(variation), speaker or PAPER_VOICE)


def _realise(
    utterance: Utterance, phrases: Sequence[Phrase], downstep: Downstep, speaker: PitchRange
) -> Contour:
    def to_speaker(hertz: Floats) -> Floats:
        widening = speaker.span / PAPER_VOICE.span
        return speaker.level + (to_semitones(hertz) - PAPER_VOICE.level) * widening

    curves, steps = [], []
    for phrase in phrases:
        points = significant_points(utterance, phrase, downstep)
        after = curves[-1][0][-1] if curves else -np.inf
        curves.append(phrase_curve(utterance, phrase, points, after))
        steps += explain(phrase, points, to_speaker)
    times, hertz = map(np.concatenate, zip(*curves, strict=True))
    return Contour(utterance, "kiel", times, levelled(times, to_speaker(hertz)), tuple(steps))
