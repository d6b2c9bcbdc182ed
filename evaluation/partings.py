"""Where two takes of one text part, syllable by syllable, each in its speaker's own range."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ..assemble.borrowing import Span, paired_syllables, paired_words, rhyme_of
from ..prosody import Contour, Floats, Seconds, Semitones, Syllable, Word
from .differences import AUDIBLE, FEWEST_FRAMES, FINAL_WEIGHT, in_semitones, movement, syllable_name

# Where in a syllable's voiced rhyme the takes are compared. Its very edges are the consonants'.
SHARES = np.linspace(0.1, 0.9, 5)
# A movement is the difference of two heights, so it is less exact than one, and needs more.
AUDIBLE_MOVEMENT: Semitones = 3.0
# An aligner puts the edge of a sound this far off. On a steep glide, that is semitones.
LABEL_ERRORS: tuple[Seconds, ...] = (0.0, -0.02, 0.02)
# The share of the shorter voiced part that must be voiced in both, to speak for the syllable.
LEAST_IN_COMMON = 0.75
# A range that differs by more is no longer the voice's, but a flatter or a livelier reading.
MOST_SCALING = 1.5
# With fewer syllables the width of a take is that of its tune, and tells nothing of its speaker.
FEWEST_FOR_WIDTH = 6
# Added to both widths, so that two nearly level takes are not scaled by their noise.
LEAST_WIDTH: Semitones = 0.5

_NO_PITCH = np.full(len(SHARES), np.nan)


class SyllablePair(NamedTuple):
    """One of the take's syllables, and the semitones of each take at `SHARES` of it.

    Either is NaN where that take has no pitch there, or lacks the syllable. `weight` says how
    much a difference counts.
    """

    word: int
    syllable: Syllable
    own: Floats
    other: Floats
    weight: float

    @property
    def compared(self) -> bool:
        return bool(np.isfinite(self.own - self.other).all())

    @property
    def above(self) -> Semitones:
        return float(np.mean(self.own - self.other))

    @property
    def moves_otherwise(self) -> bool:
        return bool(self.weight * np.ptp(self.own - self.other) >= AUDIBLE_MOVEMENT)

    @property
    def lies_apart(self) -> bool:
        return self.weight * abs(self.above) >= AUDIBLE

    @property
    def differs(self) -> bool:
        return self.moves_otherwise or self.lies_apart


class RangeFit(NamedTuple):
    """What carries the other take's semitones into this one's range: `scale`, and then `shift`."""

    shift: Semitones
    scale: float


class _Rhyme(NamedTuple):
    """The voiced frames of a syllable's rhyme, and the whole of its time."""

    times: Floats
    semitones: Floats
    span: Span

    @property
    def voiced(self) -> Span:
        return self.times[0], self.times[-1]

    def fitted(self, fit: RangeFit) -> "_Rhyme":
        return self._replace(semitones=fit.scale * self.semitones + fit.shift)

    def across(self, span: Span) -> Floats:
        """Return the semitones at `SHARES` of a time."""
        return np.interp(np.interp(SHARES, (0, 1), span), self.times, self.semitones)


def syllable_pairs(own: Contour, other: Contour) -> tuple[list[SyllablePair], RangeFit] | None:
    """Return a pair for each syllable of one line, and what moved the other into its range.

    There is nothing to return if no syllable has a pitch in both.
    """
    partners = paired_words(own.utterance, other.utterance)
    rhymes = []
    for index, word in enumerate(own.utterance.words):
        twins = {}
        if index in partners:
            twins = dict(paired_syllables(word, other.utterance.words[partners[index]]))
        for syllable in word.syllables:
            theirs = _rhyme(other, twins[syllable]) if syllable in twins else None
            rhymes.append((index, syllable, _rhyme(own, syllable), theirs))
    both = [(ours, theirs) for *_, ours, theirs in rhymes if ours and theirs]
    if not both:
        return None
    fit = _range_fit(*np.array([[np.median(one.semitones) for one in pair] for pair in both]).T)
    endings = {sentence.words[-1].syllables[-1] for sentence in own.utterance.sentences}
    pairs = []
    for word, syllable, ours, theirs in rhymes:
        weight = FINAL_WEIGHT if syllable in endings else 1.0
        unheard = SyllablePair(word, syllable, _NO_PITCH, _NO_PITCH, weight)
        pairs.append(_filled(unheard, ours, theirs and theirs.fitted(fit)))
    return pairs, fit


def _rhyme(line: Contour, syllable: Syllable) -> _Rhyme | None:
    span = rhyme_of(syllable)
    frames = slice(*np.searchsorted(line.times, span))
    rhyme = _Rhyme(line.times[frames], line.semitones[frames], span)
    return rhyme if len(rhyme.times) >= FEWEST_FRAMES else None


def _range_fit(own: Floats, other: Floats) -> RangeFit:
    """Return the fit that most of the heights, `[syllables]`, agree on. One cannot move it."""
    scale = 1.0
    if len(own) >= FEWEST_FOR_WIDTH:
        scale = float(np.clip(_width(own) / _width(other), 1 / MOST_SCALING, MOST_SCALING))
    gaps = own - scale * other
    # Of an even number the ending has no vote, as it is the likeliest to differ.
    voters = gaps if len(gaps) % 2 else gaps[:-1]
    return RangeFit(float(np.median(voters)), scale)


def _filled(pair: SyllablePair, own: _Rhyme | None, other: _Rhyme | None) -> SyllablePair:
    """Return the pair with the voiced parts' pitch, unless their difference may be the labels'."""
    if own:
        pair = pair._replace(own=own.across(own.voiced))
    if other:
        pair = pair._replace(other=other.across(other.voiced))
    if own and other and pair.differs:
        for ours, theirs in _common_parts(own, other):
            nearer = pair._replace(own=own.across(ours), other=other.across(theirs))
            if not nearer.differs:
                return nearer
    return pair


def _common_parts(own: _Rhyme, other: _Rhyme) -> Iterator[tuple[Span, Span]]:
    """Yield the times that are voiced in both, for each way in which the labels may be off."""
    for early, late in product(LABEL_ERRORS, repeat=2):
        start = other.span[0] + early
        end = other.span[1] + late
        if end <= start:
            continue
        pace = (own.span[1] - own.span[0]) / (end - start)
        theirs = own.span[0] + pace * (np.array(other.voiced) - start)
        common = np.clip(theirs, *own.voiced)
        if np.ptp(common) >= LEAST_IN_COMMON * min(np.ptp(theirs), np.ptp(own.voiced)):
            yield tuple(common), tuple(start + (common - own.span[0]) / pace)


def partings(pairs: Sequence[SyllablePair], words: Sequence[Word], other: str) -> Iterator[str]:
    """Yield a sentence for each syllable that differs. `other` is what to call the other take."""
    for pair in pairs:
        if not pair.differs:
            continue
        name = syllable_name(pair.syllable, words[pair.word], last=pair is pairs[-1])
        side = "higher" if pair.above > 0 else "lower"
        height = f"lies {in_semitones(pair.above)} {side}"
        if not pair.moves_otherwise:
            yield f"{name} {height} than in {other}."
            continue
        ours = _shape(pair.own)
        theirs = _shape(pair.other)
        if ours == theirs:
            theirs = "does so too, with another timing"
        told = f"{name} {ours}; in {other} it {theirs}."
        yield f"{told} Here it also {height}." if abs(pair.above) >= AUDIBLE else told


def _width(heights: Floats) -> Semitones:
    """Return how far apart two syllables usually lie, which one odd syllable hardly changes."""
    distances = np.abs(np.subtract.outer(heights, heights))[np.triu_indices(len(heights), 1)]
    return float(np.median(distances)) + LEAST_WIDTH


def _shape(semitones: Floats) -> str:
    """Return in words how a syllable moves, with its turn if it has a peak or a dip."""
    first = semitones[0]
    last = semitones[-1]
    peak = semitones.max() - max(first, last)
    dip = min(first, last) - semitones.min()
    if max(peak, dip) < AUDIBLE / 2:
        return movement(last - first)
    turn = semitones.max() if peak > dip else semitones.min()
    return f"{movement(turn - first)} and then {movement(last - turn)}"
