"""The `paper` model: four levels stitched into one F0 value for each allophone (section 5)."""

from collections.abc import Container, Iterator, Sequence
from math import isnan
from typing import NamedTuple

import numpy as np

from ..estimation.features import Features
from ..prosody import Contour, Floats, PhonicGroup, Seconds, Semitones, Step, TonicGroup, Utterance
from ..prosody.delivery import Delivery
from ..prosody.model import ModelOptions
from ..prosody.patterns import Knowledge, PhonicPattern, TonicPattern
from ..selection.choices import FALLBACK, PhonicChoice, SentenceChoice, TonicChoice
from ..selection.paper import PaperSelector
from .corpus_model import CorpusModel

# How far through the last vowel a boundary tone stands, if no voiced sound follows to carry it.
LATE_IN_VOWEL = 0.85
LEAST_TONE: Semitones = 0.5  # a smaller movement at the very end is not heard


class Paper(CorpusModel):
    name = "paper"
    most_characters = 200_000

    def __init__(self, knowledge: Knowledge, delivery: Delivery) -> None:
        super().__init__(knowledge, delivery)
        self._selector = PaperSelector(knowledge.patterns, self.deliverer.remoteness)

    def draw(
        self,
        utterances: Sequence[Utterance],
        features: Features,
        options: ModelOptions,
        barred: Sequence[str | None],
    ) -> list[list[Contour]]:
        renditions = []
        for utterance, own in zip(utterances, barred, strict=True):
            choices = self._selector.select(
                utterance, barred=own, sentence_level=options.sentence_level
            )
            renditions.append([stitch(utterance, choices)])
        return renditions


def stitch(utterance: Utterance, choices: Sequence[SentenceChoice]) -> Contour:
    """Return the tonic groups hung on their targets, with the segmental shapes, and levelled.

    Allophones that no pattern reaches are interpolated.
    """
    stitcher = _Stitcher(utterance)
    for sentence, choice in zip(utterance.sentences, choices, strict=True):
        for number, group in enumerate(sentence.phonic_groups):
            stitcher.add(group, choice, number)
    times, semitones = stitcher.points()
    return Contour(utterance, Paper.name, times, semitones, tuple(stitcher.steps))


class _Piece(NamedTuple):
    """Some of a pattern's values, the allophones that take them, and how to tell of it."""

    level: str
    words: range
    description: str
    allophones: list[int]
    semitones: Sequence[Semitones]
    shift: Semitones
    pattern: PhonicPattern | TonicPattern
    relaxed: tuple[str, ...] = ()


class _Place(NamedTuple):
    """Where a tonic group stands: its words, and the allophones and nucleus of each syllable."""

    words: range
    syllables: list[range]
    nuclei: list[int]


class _Stitcher:
    """Goes through an utterance from left to right, a phonic group at a time."""

    def __init__(self, utterance: Utterance) -> None:
        self.times = np.array([allophone.middle for allophone in utterance.allophones])
        self.semitones = np.empty(len(self.times))
        self.steps: list[Step] = []
        self._places = _places(utterance)
        self._tones_in_vowels: list[tuple[Seconds, Semitones]] = []

    def add(self, group: PhonicGroup, sentence: SentenceChoice, number: int) -> None:
        choice = sentence.phonic_groups[number]
        places = [next(self._places) for _ in group.tonic_groups]
        words = range(places[0].words.start, places[-1].words.stop)
        allophones = slice(places[0].syllables[0].start, places[-1].syllables[-1].stop)
        pieces: list[_Piece] = []
        stressed = []
        for tonic, chosen, place in zip(
            group.tonic_groups, choice.tonic_groups, places, strict=True
        ):
            pieces += _hang(tonic, chosen, place, at_boundary=place is places[-1])
            stressed.append(place.nuclei[tonic.stress])
        self._interpolate(pieces, allophones)
        shaped = {allophone for piece in pieces for allophone in piece.allophones}
        tone = self._boundary_tone(
            group.tonic_groups[-1], choice.tonic_groups[-1], places[-1], shaped
        )
        nuclei = [nucleus for place in places for nucleus in place.nuclei]
        move = self._move_to_level(sentence, number, words, allophones, nuclei)
        for piece in (_skeleton(choice, words, stressed), *pieces):
            self.steps.append(self._step(piece, move))
        if tone:
            self.steps.append(tone._replace(shift=tone.shift + move))
            if tone.times[0] not in self.times[allophones]:
                self._tones_in_vowels.append((tone.times[0], tone.semitones[0] + tone.shift + move))

    def points(self) -> tuple[Floats, Floats]:
        """Return the times and the F0 of the allophones, and of boundary tones inside vowels."""
        times, semitones = np.reshape(self._tones_in_vowels, (-1, 2)).T
        places = np.searchsorted(self.times, times)
        return np.insert(self.times, places, times), np.insert(self.semitones, places, semitones)

    def _boundary_tone(
        self, group: TonicGroup, choice: TonicChoice, place: _Place, shaped: Container[int]
    ) -> Step | None:
        """End a phonic group where its last pattern ends, and return the step that says so.

        The paper leaves that to the segmental shape. Where the voicing differs, or the pattern has
        more syllables, a question would lose its rise.
        """
        pattern = choice.pattern
        syllable = group.syllables[-1]
        index = len(syllable.voicing.rstrip("u")) - 1
        last_voiced = place.syllables[-1][index]
        shift = choice.target - choice.nuclei[group.stress]
        if abs(self.semitones[last_voiced] - shift - pattern.boundary_tone) < LEAST_TONE:
            return None
        self.semitones[last_voiced + (last_voiced in shaped) : place.syllables[-1].stop] = (
            pattern.boundary_tone + shift
        )
        sound = syllable.allophones[index]
        late = sound.start + LATE_IN_VOWEL * sound.duration
        return Step(
            "boundary",
            place.words,
            "the pattern's last voiced value, on the last voiced sound",
            times=np.array([late if last_voiced in shaped else sound.middle]),
            semitones=np.array([pattern.boundary_tone]),
            shift=shift,
            source=pattern.source,
            pattern=pattern.id,
        )

    def _interpolate(self, pieces: Sequence[_Piece], allophones: slice) -> None:
        known = {
            allophone: value + piece.shift
            for piece in pieces
            for allophone, value in zip(piece.allophones, piece.semitones, strict=True)
        }
        anchors = sorted(known)
        values = [known[anchor] for anchor in anchors]
        self.semitones[allophones] = np.interp(self.times[allophones], self.times[anchors], values)

    def _move_to_level(
        self,
        sentence: SentenceChoice,
        number: int,
        words: range,
        allophones: slice,
        nuclei: list[int],
    ) -> Semitones:
        """Raise or lower a phonic group to the mean that the sentence pattern gives it."""
        pattern = sentence.pattern
        if pattern is None or sentence.levels is None:
            return 0.0
        mean = float(self.semitones[nuclei].mean())
        move = sentence.levels[number] - mean
        self.semitones[allophones] += move
        step = Step(
            "sentence",
            words,
            f"mean level {number + 1} of {len(sentence.levels)}, {pattern.modality}",
            times=self.times[[allophones.start, allophones.stop - 1]],
            semitones=np.array([mean, mean]),
            shift=move,
            source=pattern.source,
            pattern=pattern.id,
            relaxed=sentence.relaxed,
        )
        self.steps.append(step)
        return move

    def _step(self, piece: _Piece, move: Semitones) -> Step:
        return Step(
            piece.level,
            piece.words,
            piece.description,
            times=self.times[piece.allophones],
            semitones=np.array(piece.semitones),
            shift=piece.shift + move,
            source=piece.pattern.source,
            pattern=piece.pattern.id,
            relaxed=piece.relaxed,
        )


def _places(utterance: Utterance) -> Iterator[_Place]:
    word = 0
    allophone = 0
    for group in utterance.tonic_groups:
        place = _Place(range(word, word + len(group.words)), [], [])
        for syllable in group.syllables:
            place.syllables.append(range(allophone, allophone + len(syllable.allophones)))
            place.nuclei.append(allophone + syllable.nucleus)
            allophone += len(syllable.allophones)
        word += len(group.words)
        yield place


def _hang(
    group: TonicGroup, choice: TonicChoice, place: _Place, *, at_boundary: bool
) -> Iterator[_Piece]:
    """Yield a pattern with its stressed vowel on the target, and its shapes whose voicing fits."""
    pattern = choice.pattern
    shift = choice.target - choice.nuclei[group.stress]
    reached = [index for index, value in enumerate(choice.nuclei) if not isnan(value)]
    yield _Piece(
        "tonic_group",
        place.words,
        "nuclei near the stress" if FALLBACK in choice.relaxed else pattern.accent.value,
        allophones=[place.nuclei[index] for index in reached],
        semitones=[choice.nuclei[index] for index in reached],
        shift=shift,
        pattern=pattern,
        relaxed=choice.relaxed,
    )

    syllables = group.syllables
    post_tonic = len(syllables) - 1 - group.stress
    events = [("accent", group.stress, pattern.stressed_syllable)]
    if at_boundary and post_tonic and post_tonic == pattern.shape[1]:
        events.append(("boundary", -1, pattern.last_syllable))
    for event, index, shape in events:
        if choice.segmental and shape.voicing == syllables[index].voicing:
            yield _Piece(
                "segmental",
                place.words,
                f"{event}, voicing {shape.voicing}",
                allophones=list(place.syllables[index]),
                semitones=shape.semitones,
                shift=shift,
                pattern=pattern,
            )


def _skeleton(choice: PhonicChoice, words: range, stressed: list[int]) -> _Piece:
    pattern = choice.pattern
    return _Piece(
        "phonic_group",
        words,
        f"{pattern.modality}: {' '.join(pattern.syntagmas)}",
        allophones=stressed,
        semitones=choice.targets,
        shift=0.0,
        pattern=pattern,
        relaxed=choice.relaxed,
    )
