"""What the F0 network makes of sentences that it has not learned from, with no further training."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..prosody import Floats, Modality, Recording, Utterance, with_modality
from ..prosody.delivery import delivered
from ..prosody.patterns import Weights
from .estimator import UTTERANCES_AT_ONCE, Estimator, point_times
from .recurrent import Parameters
from .scaling import assign_folds
from .training import delivery_of, pitch_targets, training_sample


class HeldOutSentence(NamedTuple):
    """A sentence of an utterance, as spoken and as estimated. Each array is `[points]`."""

    utterance: Utterance
    index_in_utterance: int
    times: Floats
    sample_weights: Floats
    natural: Floats
    estimated: Floats
    as_statement: Floats


def held_out_sentences(
    recordings: Sequence[Recording],
    weights: Weights,
    modalities: Container[Modality],
    style_column: str = "",
) -> Iterator[HeldOutSentence]:
    """Yield each sentence of these modalities that a member left out, as that member says it.

    `weights` are those that `train` learned from the recordings.
    """
    places = [
        (recording, index)
        for recording in training_sample(recordings, style_column)
        for index in range(len(recording.utterance.sentences))
    ]
    folds = assign_folds(len(places))
    for member in range(len(weights["pitch.output"])):
        by_delivery = defaultdict(list)
        for (recording, index), fold in zip(places, folds, strict=True):
            if fold == member and recording.utterance.sentences[index].modality in modalities:
                by_delivery[delivery_of(recording, style_column)].append((recording, index))
        for delivery, unseen in by_delivery.items():
            estimator = _member_alone(delivered(weights, delivery), member)
            for start in range(0, len(unseen), UTTERANCES_AT_ONCE):
                yield from _estimated(unseen[start : start + UTTERANCES_AT_ONCE], estimator)


def _member_alone(weights: Weights, member: int) -> Estimator:
    ensemble = Parameters.load(weights, "pitch.")
    alone = Parameters(*(array[member : member + 1] for array in ensemble))
    return Estimator({**_without_keys(weights), **alone.weights("pitch.")})


def _without_keys(weights: Weights) -> Weights:
    """Return the weights less the keys' map, which needs the states of all the members."""
    return {name: array for name, array in weights.items() if not name.startswith("keys.")}


def _estimated(
    places: Sequence[tuple[Recording, int]], estimator: Estimator
) -> Iterator[HeldOutSentence]:
    trees = [recording.utterance for recording, _ in places]
    statements = [with_modality(tree, Modality.STATEMENT) for tree in trees]
    features = estimator.features(trees)
    outline = features.outline
    times = point_times(outline)
    estimated = estimator.estimate(features).semitones
    as_statement = estimator.estimate(estimator.features(statements)).semitones
    targets = [pitch_targets(recording) for recording, _ in places]
    natural = np.concatenate([target.semitones for target in targets])
    sample_weights = np.concatenate([target.sample_weights for target in targets])
    for number, (recording, index) in enumerate(places):
        own = outline.sentence_phones.members(outline.utterance_sentences.first[number] + index)
        yield HeldOutSentence(
            utterance=recording.utterance,
            index_in_utterance=index,
            times=times[own].ravel(),
            sample_weights=sample_weights[own].repeat(times.shape[1]),
            natural=natural[own].ravel(),
            estimated=estimated[own].ravel(),
            as_statement=as_statement[own].ravel(),
        )
