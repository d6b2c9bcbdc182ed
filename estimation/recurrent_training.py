"""Fitting a `RecurrentNetwork`: AdamW on a Huber loss, with dropout, in single precision."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil, prod
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..prosody import Floats, Integers, Mask
from . import gru
from .outline import Partition
from .recurrent import ForwardPass, Inputs, Parameters, RecurrentNetwork
from .scaling import (
    NO_FOLD,
    InputScaling,
    TargetScaling,
    Validation,
    assign_folds,
    centre_inputs,
    spread,
    trust,
    widened_limits,
)

# Half of the members start from these, which scripts/pretrain.py learns from other speakers.
PRETRAINED = Path(__file__).with_name("pretrained.npz")
RANDOM_MEMBERS = 2

# Units in each layer. They are those of `PRETRAINED`, and change only with it.
EMBEDDING_SIZE = 64
STATE_SIZE = 32  # in each direction
JOINED_SIZE = 64
HIDDEN_SIZE = 32

BATCH_SIZE = 16  # sentences
# A batch's sentences are sorted by their length times a factor in this range, so that batches
# differ from one epoch to the next.
LENGTH_JITTER = (0.7, 1.3)
# A small corpus gets more epochs, to reach `LEAST_STEPS` updates, but not so many as to learn it
# by heart.
LEAST_EPOCHS = 16
MOST_EPOCHS = 24
LEAST_STEPS = 100
# A base's members are trained for longer, and then a share of what they learned is undone. It is
# half of the most with so many sentences. Cross-validation on five pairs of speakers set these.
MOST_TUNING_EPOCHS = 48
MOST_UNDONE = 0.35
HALF_UNDONE = 100

LEARNING_RATE = 0.005  # at its peak
WARM_UP = 0.1  # of the steps, so that the first noisy ones do not undo the pretraining
FINAL_RATE = 0.01  # of the peak, so that the last step still counts
ADAM_BETA_1 = 0.9
ADAM_BETA_2 = 0.99  # a memory of 100 steps, since a whole run may have no more
ADAM_EPSILON = 1e-7

# The regularisation is strong because a corpus has few sentences for so many weights.
WEIGHT_DECAY = 0.3
INPUT_DROPOUT = 0.35  # of the syllables' features
HIDDEN_DROPOUT = 0.15  # of the embedding and the joined layer

HUBER_DELTA = 2.0  # standard deviations; a greater error may be the pitch tracker's
# The share of a sentence's mean error that the loss ignores. A recording's overall level depends
# on the day more than on the text.
LEVEL_FORGIVEN = 0.65
# A calibration slope this good is left as it is: one member is noisier than the ensemble.
TRUSTED_SLOPE = 0.85


class Example(NamedTuple):
    """One sentence to learn from."""

    syllables: Floats  # [syllables, syllable features]
    allophones: Floats  # [allophones, allophone features]
    syllable_sizes: Integers  # [syllables]: the allophones in each
    targets: Floats  # [allophones, outputs]
    sample_weights: Floats  # [allophones]


class ExampleScaling(NamedTuple):
    """What `standardise` took out of some examples."""

    syllables: InputScaling
    allophones: InputScaling
    targets: TargetScaling


class FittedNetwork(NamedTuple):
    """`spread` is its movement on held-out sentences, as a share of the speaker's.

    `spreads` has the same for each part of the examples that was asked for.
    """

    network: RecurrentNetwork
    spread: float
    spreads: list[float]


class _Batch(NamedTuple):
    """Some examples, joined end to end."""

    inputs: Inputs
    targets: Floats  # [allophones, outputs]
    sample_weights: Floats  # [allophones]
    sentence_phones: Partition


def fit_recurrent(
    examples: Sequence[Example], parts: Sequence[Mask] = (), base: RecurrentNetwork | None = None
) -> FittedNetwork:
    """Return an ensemble that is scaled and shrunk as `scaling` describes.

    The examples are standardised in place. Each of `parts` is `[examples]`.
    A `base` is a network to tune, which speaks in the examples' range.
    """
    scaling = standardise(examples)
    folds = assign_folds(len(examples))
    limits = np.hstack([scaling.syllables.limits, scaling.allophones.limits])
    if base is None:
        start = _initial_parameters(random_parameters(examples[0]), examples[0])
        trained = optimise(start, examples, folds)
    else:
        start = _standardised(_with_traits(base.parameters, examples[0]), scaling)
        trained = _tune(start, examples, folds)
        limits = widened_limits(limits, base.limits)
    validations = list(_validate(trained, examples, folds))
    shrinkage = trust(validations, TRUSTED_SLOPE)
    target_scaling = scaling.targets.shrunk(shrinkage)
    parameters = trained._replace(
        syllable_bias=scaling.syllables.raw_bias(trained.syllable, trained.syllable_bias),
        allophone_bias=scaling.allophones.raw_bias(trained.allophone, trained.allophone_bias),
        output=target_scaling.raw_matrix(trained.output),
        shortcut=target_scaling.raw_matrix(trained.shortcut),
        output_bias=target_scaling.raw_bias(trained.output_bias),
    )
    spreads = [
        shrinkage * spread(_validate(trained, examples, np.where(part, folds, NO_FOLD)))
        for part in parts
    ]
    network = RecurrentNetwork(limits, parameters)
    return FittedNetwork(network, shrinkage * spread(validations), spreads)


def standardise(examples: Sequence[Example]) -> ExampleScaling:
    """Return the examples' scaling, and apply it in place. Sample weights get a mean of 1."""
    targets = np.concatenate([example.targets for example in examples])
    sample_weights = np.concatenate([example.sample_weights for example in examples])
    target_scaling = TargetScaling.of(targets, sample_weights, weigh_scale=True)
    mean_weight = sample_weights.mean()
    for example in examples:
        example.targets[:] = target_scaling.standardise(example.targets)
        example.sample_weights[:] /= mean_weight
    return ExampleScaling(
        syllables=centre_inputs([example.syllables for example in examples]),
        allophones=centre_inputs([example.allophones for example in examples]),
        targets=target_scaling,
    )


def random_parameters(like: Example) -> Parameters:
    """Return `RANDOM_MEMBERS` untrained members for examples with these features."""
    rng = np.random.default_rng(0)
    outputs = like.targets.shape[1]
    directions = 2
    gru_size = gru.BLOCKS * STATE_SIZE
    context_size = EMBEDDING_SIZE + directions * STATE_SIZE

    def uniform(*shape: int, gain: float = 1.0) -> Floats:
        fan_in = shape[-2]
        values = rng.uniform(-gain, gain, (RANDOM_MEMBERS, *shape)) / fan_in**0.5
        return values.astype(np.float32)

    def zeros(*shape: int) -> Floats:
        return np.zeros((RANDOM_MEMBERS, *shape), np.float32)

    return Parameters(
        syllable=uniform(like.syllables.shape[1], EMBEDDING_SIZE),
        gru_input=uniform(directions, EMBEDDING_SIZE, gru_size),
        gru_recurrent=uniform(directions, STATE_SIZE, gru_size, gain=0.7),
        context=uniform(context_size, JOINED_SIZE),
        allophone=uniform(like.allophones.shape[1], JOINED_SIZE),
        hidden=uniform(JOINED_SIZE, HIDDEN_SIZE, gain=2),
        output=uniform(HIDDEN_SIZE, outputs),
        shortcut=zeros(context_size, outputs),
        syllable_bias=zeros(1, EMBEDDING_SIZE),
        gru_bias=zeros(directions, 1, gru_size),
        allophone_bias=zeros(1, JOINED_SIZE),
        hidden_bias=zeros(1, HIDDEN_SIZE),
        output_bias=zeros(1, outputs),
    )


def _initial_parameters(others: Parameters, like: Example) -> Parameters:
    """Return the pretrained members, followed by the others."""
    with np.load(PRETRAINED) as stored:
        pretrained = Parameters.load(stored)
    pairs = zip(_with_traits(pretrained, like), others, strict=True)
    return Parameters(*(np.concatenate(pair) for pair in pairs))


def _with_traits(parameters: Parameters, like: Example) -> Parameters:
    """Return the parameters with weights of zero for the leading columns, those of `Traits`."""
    count = like.syllables.shape[1] - parameters.syllable.shape[1]
    return parameters._replace(syllable=np.pad(parameters.syllable, [(0, 0), (count, 0), (0, 0)]))


def _standardised(parameters: Parameters, scaling: ExampleScaling) -> Parameters:
    """Return a copy of a finished network's parameters that works on standardised examples."""
    syllables, allophones, targets = scaling
    parameters = parameters._replace(
        syllable_bias=parameters.syllable_bias + syllables.centre[None] @ parameters.syllable,
        allophone_bias=parameters.allophone_bias + allophones.centre[None] @ parameters.allophone,
        output=parameters.output / targets.scale,
        shortcut=parameters.shortcut / targets.scale,
        output_bias=targets.standardise(parameters.output_bias),
    )
    return Parameters(*(array.astype(np.float32) for array in parameters))


def _tune(base: Parameters, examples: Sequence[Example], folds: Integers) -> Parameters:
    """Return the pretrained members and some of a base's, trained and then drawn back a little.

    The point between the two ends beats both, as in Wortsman et al. (2022).
    """
    start = _initial_parameters(
        Parameters(*(array[-RANDOM_MEMBERS:] for array in base)), examples[0]
    )
    tuned = optimise(Parameters(*map(np.copy, start)), examples, folds, MOST_TUNING_EPOCHS)
    kept = np.float32(1 - MOST_UNDONE * HALF_UNDONE / (HALF_UNDONE + len(examples)))
    return Parameters(*(old + kept * (new - old) for old, new in zip(start, tuned, strict=True)))


def optimise(
    parameters: Parameters,
    examples: Sequence[Example],
    folds: Integers,
    most_epochs: int = MOST_EPOCHS,
) -> Parameters:
    """Return the parameters, trained in place. Member `n` skips the examples of fold `n`."""
    rng = np.random.default_rng(0)
    members = np.arange(len(parameters.output))
    lengths = [len(example.syllables) for example in examples]
    schedule = list(_shuffled_batches(lengths, most_epochs, rng))
    # Every batch's loss is divided by the same count, so an allophone weighs the same in any.
    usual_allophones = BATCH_SIZE * float(np.mean([len(example.targets) for example in examples]))
    hidden_dropout = partial(_dropout_mask, rng, HIDDEN_DROPOUT)
    optimiser = _AdamW(parameters)

    for step, indexes in enumerate(schedule, 1):
        batch = _collate([examples[index] for index in indexes])
        batch.inputs.syllables[:] *= _dropout_mask(rng, INPUT_DROPOUT, batch.inputs.syllables.shape)
        run = ForwardPass(parameters, batch.inputs, hidden_dropout)

        allophone_folds = folds[indexes][batch.sentence_phones.parent]
        seen = allophone_folds != members[:, None]  # [members, allophones]
        d_outputs = _loss_gradient(run.outputs, batch)
        d_outputs *= (seen * batch.sample_weights / usual_allophones)[..., None]
        optimiser.step(run.backward(d_outputs), _learning_rate(step / len(schedule)))
    return parameters


def _loss_gradient(outputs: Floats, batch: _Batch) -> Floats:
    """Return the Huber loss's gradient at `[members, allophones, outputs]`, before weighting."""
    errors = outputs - batch.targets
    errors -= LEVEL_FORGIVEN * _sentence_means(errors, batch)
    gradient = errors.clip(-HUBER_DELTA, HUBER_DELTA)
    # The chain rule, back through the forgiving of the level.
    gradient -= LEVEL_FORGIVEN * _sentence_means(gradient, batch)
    return gradient


def _learning_rate(progress: float) -> float:
    """Return the rate after this share of the steps: a linear warm-up, then a linear decay."""
    warm_up = progress / WARM_UP
    decay = (1 - progress) / (1 - WARM_UP) + FINAL_RATE
    return LEARNING_RATE * min(warm_up, decay)


class _AdamW:
    """Adam with decoupled weight decay (Loshchilov and Hutter, 2019). Biases do not decay."""

    def __init__(self, parameters: Parameters) -> None:
        self._parameters = parameters
        self._first_moments = [np.zeros_like(array) for array in parameters]
        self._second_moments = [np.zeros_like(array) for array in parameters]
        self._steps = 0

    def step(self, gradients: Parameters, learning_rate: float) -> None:
        """Update the parameters in place."""
        self._steps += 1
        first_correction = 1 - ADAM_BETA_1**self._steps
        second_correction = 1 - ADAM_BETA_2**self._steps
        step_size = learning_rate * second_correction**0.5 / first_correction
        for index, name in enumerate(Parameters._fields):
            parameter = self._parameters[index]
            gradient = gradients[index]
            first_moment = self._first_moments[index]
            second_moment = self._second_moments[index]

            first_moment += (1 - ADAM_BETA_1) * (gradient - first_moment)
            second_moment += (1 - ADAM_BETA_2) * (gradient * gradient - second_moment)
            if not name.endswith("bias"):
                parameter *= 1 - learning_rate * WEIGHT_DECAY
            parameter -= step_size * first_moment / (np.sqrt(second_moment) + ADAM_EPSILON)


def _dropout_mask(rng: np.random.Generator, rate: float, shape: tuple[int, ...]) -> Floats:
    """Return a mask that drops this share of the units, and scales the rest up to make up."""
    # A random byte is quicker to draw than a random float.
    draws = np.frombuffer(rng.bytes(prod(shape)), np.uint8).reshape(shape)
    kept = draws >= round(256 * rate)
    return kept * np.float32(1 / (1 - rate))


def _shuffled_batches(
    lengths: Sequence[int], most_epochs: int, rng: np.random.Generator
) -> Iterator[Integers]:
    """Yield the indexes of each batch's sentences, through all the epochs.

    Sentences of about one length go together, so that the recurrence takes few steps.
    """
    batches_per_epoch = ceil(len(lengths) / BATCH_SIZE)
    epochs = np.clip(ceil(LEAST_STEPS / batches_per_epoch), LEAST_EPOCHS, most_epochs)
    for _ in range(epochs):
        jittered = lengths * rng.uniform(*LENGTH_JITTER, len(lengths))
        batches = np.array_split(np.argsort(jittered), batches_per_epoch)
        for index in rng.permutation(batches_per_epoch):
            yield batches[index]


def _validate(
    parameters: Parameters, examples: Sequence[Example], folds: Integers
) -> Iterator[Validation]:
    """Yield each member's predictions for its own fold, as movements about a sentence's mean."""
    for member in range(len(parameters.output)):
        unseen = [examples[index] for index in np.flatnonzero(folds == member).tolist()]
        if not unseen:
            continue
        batch = _collate(unseen)
        alone = Parameters(*(array[member : member + 1] for array in parameters))
        outputs = ForwardPass(alone, batch.inputs).outputs[0]
        contours = np.stack([outputs, batch.targets])
        predictions, targets = contours - _sentence_means(contours, batch)
        yield Validation(predictions, targets, batch.sample_weights)


def _collate(examples: Sequence[Example]) -> _Batch:
    """Return the examples as one batch, in new arrays."""
    joined = Example(*(np.concatenate(field) for field in zip(*examples, strict=True)))
    syllable_phones = Partition(joined.syllable_sizes)
    sentence_syllables = Partition([len(example.syllables) for example in examples])
    return _Batch(
        inputs=Inputs(joined.syllables, joined.allophones, syllable_phones, sentence_syllables),
        targets=joined.targets,
        sample_weights=joined.sample_weights,
        sentence_phones=sentence_syllables.over(syllable_phones),
    )


def _sentence_means(values: Floats, batch: _Batch) -> Floats:
    """Return the weighted mean of each allophone's sentence, `[members, allophones, 1]`.

    `values` is `[members, allophones, outputs]`.
    """
    sentences = batch.sentence_phones
    weighted = values.mean(axis=-1) * batch.sample_weights
    sums = np.add.reduceat(weighted, sentences.first, axis=1)
    means = sums / np.add.reduceat(batch.sample_weights, sentences.first)
    return means[:, sentences.parent, None]
