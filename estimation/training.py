"""What the estimator learns from a corpus: pitch, durations and phrasing."""

from collections.abc import Iterator, Sequence
from itertools import compress, groupby, islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from ..prosody import Floats, Integers, Mask, PitchRange, Recording, Seconds, Utterance, to_hertz
from ..prosody.delivery import PACE, Delivery, delivered, offset_name
from ..prosody.patterns import Weights
from .codebook import Codebook
from .estimator import FRACTIONS, UTTERANCES_AT_ONCE, enliven, finality, run_mlp, run_recurrent
from .features import Features
from .inheritance import Inheritance, can_be_tuned, inherit
from .keys import KeyMap
from .mlp import MLP
from .mlp_training import Dataset, Hyperparameters, blended, fit_mlp
from .outline import MODALITIES, Outline, Partition
from .pauses import fit_pauses
from .phrasing import fit_phrasing
from .recurrent import RecurrentNetwork
from .recurrent_training import Example, fit_recurrent
from .traits import Traits, usual

MOST_ALLOPHONES = 120_000  # to train on, which bounds the time and the memory

DURATION_NETWORK = Hyperparameters(hidden_layer_sizes=(32,), members=1, l2_penalty=0.2)
# A base's durations count as much as so many of the speaker's own, or about 25 sentences.
BASE_ALLOPHONES = 1200
LEAST_BASE_SHARE = 0.15  # a smaller one gains nothing for its time

# The shares by which the trend, and the movement around it, are widened at most. A voice with
# `HALF_WIDENING_SENTENCES` gets half, since widening a poor estimate widens its errors.
MOST_WIDENING = np.array([0.06, 0.1])
HALF_WIDENING_SENTENCES = 100
# The guide is widened from the network's held-out spread to this share of the speaker's, and the
# patterns add the rest. The least widening makes up for syllables that no pattern reaches, and a
# network that needs more than the most would only guide to noise.
GUIDE_SPREAD = 0.87
GUIDE_WIDENING = (1.17, 1.7)
OUTLIER_PERCENT = 0.3  # of the F0 targets, at each end, are clipped as likely errors of tracking
# An allophone weighs its voiced time plus this, so that interpolated F0 still counts a little.
UNVOICED_WEIGHT: Seconds = 0.005
ENDING_PRIOR = 5  # sentences' worth of evidence that an ending needs no correction


class _PitchTargets(NamedTuple):
    """The F0 to learn, and how much each allophone counts."""

    semitones: Floats  # [allophones, fractions]
    sample_weights: Floats  # [allophones]


def train(
    recordings: Sequence[Recording], speaker: PitchRange, style_column: str, base: Weights
) -> Weights:
    """Return the weights of an `Estimator`, with the offsets of each speaker and style.

    The same recordings always give the same weights. They are all in the range `speaker`.
    `base` are `heritable` weights to start from, or none.
    """
    codebook = Codebook.learn([recording.utterance for recording in recordings])
    inherited = inherit(base, codebook, speaker) if can_be_tuned(base) else None
    if inherited:
        codebook = inherited.codebook
    sample = training_sample(recordings, style_column)
    traits = Traits([delivery_of(recording, style_column) for recording in sample])
    utterances = [recording.utterance for recording in sample]
    # With more threads the sums, and so the weights, would depend on the machine's cores.
    with threadpool_limits(1):
        return {
            **codebook.weights(),
            **_fit_pitch(sample, codebook, traits, inherited),
            **_fit_durations(utterances, codebook, traits, inherited and inherited.duration),
            **_fit_breaks(utterances, codebook, traits),
        }


def delivery_of(recording: Recording, style_column: str) -> Delivery:
    """Return its speaker, and its value of the condition that names the styles."""
    style = recording.conditions.get(style_column, "") if style_column else ""
    return Delivery(recording.speaker, style)


def training_sample(recordings: Sequence[Recording], style_column: str) -> list[Recording]:
    """Return evenly spaced recordings with about `MOST_ALLOPHONES`, or all of a smaller corpus.

    They are sorted by delivery, so that the sample and each fold have a share of every one.
    """
    recordings = sorted(recordings, key=lambda recording: delivery_of(recording, style_column))
    allophones = sum(len(recording.semitones) for recording in recordings)
    affordable = max(1, len(recordings) * MOST_ALLOPHONES // allophones)
    count = min(len(recordings), affordable)
    return [recordings[index * len(recordings) // count] for index in range(count)]


def pitch_examples(recordings: Sequence[Recording], codebook: Codebook) -> list[Example]:
    """Return each sentence's features, and its F0 without the corpus's outliers."""
    targets = [pitch_targets(recording) for recording in recordings]
    all_semitones = np.concatenate([target.semitones for target in targets])
    lowest, highest = np.percentile(all_semitones, (OUTLIER_PERCENT, 100 - OUTLIER_PERCENT))

    examples = []
    pending = iter(targets)
    for features in _feature_batches([recording.utterance for recording in recordings], codebook):
        outline = features.outline
        inputs = features.for_pitch()
        batch_targets = list(islice(pending, len(outline.utterances)))
        semitones = np.concatenate([target.semitones for target in batch_targets])
        sample_weights = np.concatenate([target.sample_weights for target in batch_targets])
        sentences = zip(
            outline.sentence_syllables.split(inputs.syllables),
            outline.sentence_phones.split(inputs.allophones),
            np.split(outline.syllable_phones.sizes, outline.sentence_syllables.first[1:]),
            outline.sentence_phones.split(semitones.clip(lowest, highest).astype(np.float32)),
            outline.sentence_phones.split(sample_weights.astype(np.float32)),
            strict=True,
        )
        examples.extend(Example(*sentence) for sentence in sentences)
    return examples


def pitch_targets(recording: Recording) -> _PitchTargets:
    """Return the mean F0 around `FRACTIONS` of each allophone, weighted by its voiced time."""
    allophones = recording.utterance.allophones
    starts = np.array([allophone.start for allophone in allophones])
    ends = np.array([allophone.end for allophone in allophones])
    durations = ends - starts
    track = recording.track
    voiced = ~np.isnan(track.semitones) & (starts[0] <= track.times) & (track.times <= ends[-1])

    # Four evenly spaced samples in the part of the allophone that each fraction stands for.
    offsets = np.array([-3, -1, 1, 3]) / (8 * len(FRACTIONS))
    fractions = FRACTIONS[:, None] + offsets
    times = starts[:, None, None] + durations[:, None, None] * fractions  # [allophones, 3, 4]

    semitones = np.interp(times, track.times[voiced], track.semitones[voiced]).mean(axis=2)
    voiced_share = np.interp(times, track.times, voiced).mean(axis=(1, 2))
    return _PitchTargets(semitones, voiced_share * durations + UNVOICED_WEIGHT)


def _fit_pitch(
    recordings: Sequence[Recording], codebook: Codebook, traits: Traits, base: Inheritance | None
) -> Weights:
    """Return the F0 network, the corrections that are made to its output, and its keys' map."""
    utterances = [recording.utterance for recording in recordings]
    outline = Outline(utterances)
    examples = pitch_examples(recordings, codebook)
    # Copied first, since fitting standardises the examples.
    targets = _PitchTargets(
        semitones=np.concatenate([example.targets for example in examples]),
        sample_weights=np.concatenate([example.sample_weights for example in examples]),
    )
    weights = _fit_network(examples, outline.utterance_sentences.parent, traits, base)

    readings = [
        run_recurrent(RecurrentNetwork.load(own, "pitch"), features)
        for own, features in _delivered_batches(utterances, codebook, traits, weights)
    ]
    fitted = np.concatenate([reading.outputs for reading in readings])
    states = np.concatenate([reading.states for reading in readings])
    everyone = np.ones(len(utterances), bool)
    weights["endings"] = _fit_endings(outline, targets, fitted, everyone)
    for trait, own in traits.members.items():
        weights[offset_name("endings", trait)] = _fit_endings(outline, targets, fitted, own)
    widening = 1 + MOST_WIDENING * len(examples) / (len(examples) + HALF_WIDENING_SENTENCES)
    estimate = enliven(fitted, outline, np.zeros(len(MODALITIES)), widening)
    shortfalls = _level_shortfalls(outline, targets, estimate)
    weights["pitch.output_bias"] += usual(shortfalls)
    return {
        **weights,
        **traits.shares_of(shortfalls, weights, "pitch.output_bias"),
        **KeyMap.fit(estimate[outline.nucleus] + usual(shortfalls), states).weights(),
        "widening": widening,
    }


def _fit_network(
    examples: list[Example], owners: Integers, traits: Traits, base: Inheritance | None
) -> dict[str, Floats]:
    """Return the F0 network, and how far to widen its guide. `owners` is `[examples]`."""
    for index, columns in enumerate(traits.columns[owners]):
        syllables = examples[index].syllables
        leading = np.tile(columns, (len(syllables), 1))
        examples[index] = examples[index]._replace(syllables=np.hstack([leading, syllables]))
    speakers = [own[owners] for own in traits.speakers.values()]
    fitted = fit_recurrent(examples, speakers, base and base.pitch)
    network = traits.cut_off(
        fitted.network.weights("pitch"),
        matrix="pitch.syllable",
        bias="pitch.syllable_bias",
        limits="pitch.limits",
    )
    pooled = _guide_widening(fitted.spread)
    offsets = {
        offset_name("guide_widening", speaker): _guide_widening(spread) - pooled
        for speaker, spread in zip(traits.speakers, fitted.spreads, strict=True)
    }
    return {**network, "guide_widening": pooled, **offsets}


def _guide_widening(spread: float) -> Floats:
    return np.clip([GUIDE_SPREAD / spread if spread else np.inf], *GUIDE_WIDENING)


def _fit_endings(outline: Outline, targets: _PitchTargets, fitted: Floats, own: Mask) -> Floats:
    """Return the semitones that `fitted` lacks of each modality's final rise or fall, and add them.

    A cautious network flattens everything alike, though the ending is what a corpus shows best.
    This is a ridge regression of the residuals, `[allophones, fractions]`, on `finality`.
    Only the utterances that are its `own` count.
    """
    residuals = targets.semitones - fitted
    ending = finality(outline) * own[outline.utterance_phones.parent, None]
    modality = outline.modality[outline.sentence_phones.parent]

    def sum_by_modality(values: Floats) -> Floats:
        weighted = targets.sample_weights * values.sum(axis=1)
        return np.bincount(modality, weighted, len(MODALITIES)).astype(float)

    covariance = sum_by_modality(ending * residuals)
    variance = sum_by_modality(ending * ending)
    ridge = ENDING_PRIOR * variance.sum() / outline.utterance_sentences.sizes[own].sum()
    # A corpus whose every clip is cut has no ending at all.
    endings = covariance / (variance + (ridge or 1.0))
    fitted += endings[modality, None] * ending
    return endings


def _level_shortfalls(outline: Outline, targets: _PitchTargets, estimate: Floats) -> Floats:
    """Return the semitones by which each recording's mean in Hz lies above its estimate's.

    An estimate, `[allophones, fractions]`, lacks the rare high peaks.
    """

    def weighted_hertz(semitones: Floats) -> Floats:
        hertz = to_hertz(semitones).mean(axis=1)
        return outline.utterance_phones.mean(targets.sample_weights * hertz)

    return 12 * np.log2(weighted_hertz(targets.semitones) / weighted_hertz(estimate))


def _fit_durations(
    utterances: Sequence[Utterance], codebook: Codebook, traits: Traits, base: MLP | None
) -> Weights:
    """Return the network that gives the logarithm of an allophone's duration in seconds."""
    batches = _feature_batches(utterances, codebook)
    durations = np.array([sound.duration for tree in utterances for sound in tree.allophones])
    tier = Partition([len(tree.allophones) for tree in utterances])
    inputs = np.concatenate([_duration_inputs(features) for features in batches])
    data = Dataset(
        inputs=np.hstack([traits.columns[tier.parent], inputs]) if traits.members else inputs,
        targets=np.log(durations)[:, None],
        # Weighing by the root makes up for the logarithm, whose mean would run short.
        sample_weights=np.sqrt(durations),
    )
    network = fit_mlp(DURATION_NETWORK, data, tier.sizes.tolist())
    base_share = BASE_ALLOPHONES / (BASE_ALLOPHONES + len(durations))
    if base and base_share >= LEAST_BASE_SHARE:
        network = blended(network, base, base_share)
    weights = traits.cut_off(
        network.weights("duration"),
        matrix="duration.matrix0",
        bias="duration.bias0",
        limits="duration.limits",
    )
    if not traits.members and not base:
        return weights
    # Shrinking the network has drawn every pace toward the common one, and a base has its own.
    slowness = _slowness(utterances, codebook, traits, weights)
    return {
        **weights,
        PACE: weights[PACE] + usual(slowness),
        **traits.shares_of(slowness, weights, PACE),
    }


def _slowness(
    utterances: Sequence[Utterance], codebook: Codebook, traits: Traits, weights: Weights
) -> Floats:
    """Return the logarithm of each utterance's time in speech over that which is predicted."""
    ratios = []
    for own, features in _delivered_batches(utterances, codebook, traits, weights):
        outline = features.outline
        network = MLP.load(own, "duration")
        logarithms = run_mlp(network, features.syllables, features.allophones, outline)[:, 0]
        spoken = outline.utterance_phones.mean(outline.end - outline.start)
        ratios.append(spoken / outline.utterance_phones.mean(np.exp(logarithms)))
    return np.log(np.concatenate(ratios))


def _fit_breaks(utterances: Sequence[Utterance], codebook: Codebook, traits: Traits) -> Weights:
    """Return where to break and how long to pause, which each speaker does in their own way."""

    def fit(trees: Sequence[Utterance]) -> dict[str, Floats]:
        outline = Outline(trees)
        return {**fit_phrasing(Features(outline, codebook)), **fit_pauses(outline)}

    weights = fit(utterances)
    for speaker, own in traits.speakers.items():
        for name, array in fit(list(compress(utterances, own))).items():
            weights[offset_name(name, speaker)] = array - weights[name]
    return weights


def _duration_inputs(features: Features) -> Floats:
    """Return `[allophones, features]`: the syllable's features, then the allophone's own."""
    syllables = features.syllables[features.outline.syllable_phones.parent]
    return np.hstack([syllables, features.allophones], dtype=np.float32)


def _delivered_batches(
    utterances: Sequence[Utterance], codebook: Codebook, traits: Traits, weights: Weights
) -> Iterator[tuple[Weights, Features]]:
    """Yield the features of the utterances, in order, each batch with its delivery's weights."""
    for delivery, pairs in groupby(zip(traits.deliveries, utterances, strict=True), itemgetter(0)):
        own = delivered(weights, delivery)
        for features in _feature_batches([utterance for _, utterance in pairs], codebook):
            yield own, features


def _feature_batches(utterances: Sequence[Utterance], codebook: Codebook) -> Iterator[Features]:
    """Yield the features of the utterances, in order."""
    for start in range(0, len(utterances), UTTERANCES_AT_ONCE):
        yield Features(Outline(utterances[start : start + UTTERANCES_AT_ONCE]), codebook)
