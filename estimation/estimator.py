"""What a voice's networks predict for new text: its breaks, its durations and its contour."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..prosody import Floats, Seconds, Utterance, with_times
from ..prosody.patterns import Weights
from .blocks import blocks
from .codebook import Codebook
from .features import Features
from .keys import KeyMap
from .mlp import MLP
from .outline import Outline
from .pauses import Pauses
from .phrasing import Phraser
from .recurrent import Reading, RecurrentNetwork

# F0 is estimated at these fractions of each allophone. The database's one value is the middle one.
FRACTIONS = np.array([1, 3, 5]) / 6
MIDDLE = 1
FORMAT_1_WIDENING = np.array([1.15, 1.15])  # such a voice stores no factors of its own
OLDER_GUIDE_WIDENING = np.array([1.1])  # for formats 1 and 2, as calm readers' voices learn it
TREND_REACH: Seconds = 0.5  # to either side, so that the window is longer than an accent
ENDING_REACH: Seconds = 0.1  # a time constant of about one phone, so earlier accents stay
SHORTEST_PHONE: Seconds = 0.02  # a few glottal periods; a shorter one could carry no pitch
UTTERANCES_AT_ONCE = 100  # of a corpus, which bounds the memory


class Estimate(NamedTuple):
    """What the F0 network makes of a batch."""

    semitones: Floats  # [allophones, fractions]: the contour of the least error
    guide: Floats  # the same, widened until it moves nearly as much as the speaker
    keys: Floats  # [syllables, dimensions]; a voice of format 1 or 2 has no dimensions
    widening: float  # the factor that gave the guide


class NucleusEstimates(NamedTuple):
    """What a voice keeps of the estimate of one of its own utterances."""

    semitones: Floats  # [syllables]
    keys: np.ndarray  # [syllables, dimensions], in bytes


class Estimator:
    """Runs the networks on a batch. No utterance's result depends on the rest of the batch."""

    def __init__(self, weights: Weights) -> None:
        self._codebook = Codebook.load(weights)
        self.phrase = Phraser(weights, self._codebook)
        self._pauses = Pauses(weights)
        self._duration = MLP.load(weights, "duration")
        self._endings = weights["endings"]
        self._widening = weights.get("widening", FORMAT_1_WIDENING)
        self._guide_widening = weights.get("guide_widening", OLDER_GUIDE_WIDENING).item()
        self._key_map = KeyMap.load(weights)
        self._pitch = _load_pitch_network(weights)

    def features(self, utterances: Sequence[Utterance]) -> Features:
        """Return the batch as `time` and `estimate` take it."""
        return Features(Outline(utterances), self._codebook)

    def time(self, features: Features) -> list[Utterance]:
        """Return the utterances with durations and pauses, and give the outline those times."""
        outline = features.outline
        log_durations = run_mlp(self._duration, features.syllables, features.allophones, outline)[
            :, 0
        ]
        durations = np.maximum(np.exp(log_durations), SHORTEST_PHONE)
        pauses = np.zeros(len(durations))
        pauses[outline.phonic_phones.last] = self._pauses(outline)

        # Whole milliseconds add up exactly, wherever in the batch an utterance stands.
        durations_ms = np.rint(1000 * durations)
        steps_ms = durations_ms + np.rint(1000 * pauses)
        starts_ms = np.cumsum(steps_ms) - steps_ms
        utterances = outline.utterance_phones
        starts_ms -= starts_ms[utterances.first][utterances.parent]
        outline.start = starts_ms / 1000
        outline.end = (starts_ms + durations_ms) / 1000

        starts = utterances.split(outline.start)
        ends = utterances.split(outline.end)
        return [
            with_times(utterance, start.tolist(), end.tolist())
            for utterance, start, end in zip(outline.utterances, starts, ends, strict=True)
        ]

    def estimate(self, features: Features) -> Estimate:
        """Return F0 in semitones at `FRACTIONS` of each allophone, and each syllable's key."""
        outline = features.outline
        keys = np.empty((len(outline.nucleus), 0), np.float32)
        if isinstance(self._pitch, MLP):
            outputs = run_mlp(self._pitch, *features.timed(), outline)
            states = keys
        else:
            outputs, states = run_recurrent(self._pitch, features)
        # Rounding removes the last bits, which vary with the size of the batch.
        semitones = enliven(outputs, outline, self._endings, self._widening).round(6)
        if self._key_map:
            keys = self._key_map(semitones[outline.nucleus], states)
        sentences = outline.sentence_phones
        level = sentences.mean(semitones[:, MIDDLE])[sentences.parent, None]
        guide = level + self._guide_widening * (semitones - level)
        return Estimate(semitones, guide, keys, self._guide_widening)

    def of_corpus(self, utterances: Sequence[Utterance]) -> Iterator[NucleusEstimates]:
        """Yield the estimate at the nuclei of each timed utterance."""
        for start in range(0, len(utterances), UTTERANCES_AT_ONCE):
            features = self.features(utterances[start : start + UTTERANCES_AT_ONCE])
            outline = features.outline
            estimate = self.estimate(features)
            tier = outline.utterance_sentences.over(outline.sentence_syllables)
            semitones = tier.split(estimate.semitones[outline.nucleus, MIDDLE])
            keys = [own.astype(np.int8) for own in tier.split(estimate.keys)]
            yield from map(NucleusEstimates, semitones, keys)


def _load_pitch_network(weights: Weights) -> MLP | RecurrentNetwork:
    """Return a voice's F0 network. That of format 1 sees each allophone alone."""
    if "f0.limits" in weights:
        return MLP.load(weights, "f0")
    return RecurrentNetwork.load(weights, "pitch")


def run_mlp(network: MLP, syllables: Floats, allophones: Floats, outline: Outline) -> Floats:
    """Return `[allophones, outputs]` for the feature rows of an outline."""
    outputs = [
        network(block.syllables, block.allophones, block.syllable_phones.parent)
        for block in blocks(syllables, allophones, outline)
    ]
    return np.concatenate(outputs)


def run_recurrent(network: RecurrentNetwork, features: Features) -> Reading:
    inputs = features.for_pitch()
    parts = map(network, blocks(inputs.syllables, inputs.allophones, features.outline))
    return Reading(*map(np.concatenate, zip(*parts, strict=True)))


def point_times(outline: Outline) -> Floats:
    """Return the times at which F0 is estimated, `[allophones, fractions]`."""
    return outline.start[:, None] + (outline.end - outline.start)[:, None] * FRACTIONS


def enliven(semitones: Floats, outline: Outline, endings: Floats, widening: Floats) -> Floats:
    """Return `[allophones, fractions]` with the endings completed and each sentence widened.

    A regression is flatter than speech. `endings` has the semitones to add for each modality, and
    `widening` a factor for the sentence's slow trend, and one for the movement around that.
    """
    sentences = outline.sentence_phones
    modality = outline.modality[sentences.parent]
    semitones = semitones + endings[modality, None] * finality(outline)
    level = sentences.mean(semitones[:, MIDDLE])[sentences.parent, None]
    trend = _trend(semitones, outline)
    trend_factor, movement_factor = widening
    return level + trend_factor * (trend - level) + movement_factor * (semitones - trend)


def _trend(semitones: Floats, outline: Outline) -> Floats:
    """Return the moving average of `[allophones, fractions]`, on a clock that skips pauses.

    The window reaches `TREND_REACH` to either side, and stops at the sentence's edges.
    """
    sentences = outline.sentence_phones
    durations = outline.end - outline.start
    # Both are [allophones + 1], at the allophones' edges.
    clock = np.append(0, durations.cumsum())
    integral = np.append(0, (durations * semitones.mean(axis=1)).cumsum())

    times = clock[:-1, None] + durations[:, None] * FRACTIONS
    sentence_start = clock[sentences.first][sentences.parent, None]
    sentence_end = clock[sentences.last + 1][sentences.parent, None]
    start = np.maximum(times - TREND_REACH, sentence_start)
    end = np.minimum(times + TREND_REACH, sentence_end)
    area = np.interp(end, clock, integral) - np.interp(start, clock, integral)
    return area / (end - start)


def finality(outline: Outline) -> Floats:
    """Return how far each point belongs to its sentence's ending, `[allophones, fractions]`.

    It is 1 from the middle of the last vowel on, and fades exponentially before that.
    """
    times = point_times(outline)
    last_vowels = outline.nucleus[outline.sentence_syllables.last]
    ending_times = np.where(outline.cut_end, np.inf, times[last_vowels, MIDDLE])
    since_ending = times - ending_times[outline.sentence_phones.parent, None]
    return np.exp(np.minimum(since_ending, 0) / ENDING_REACH)
