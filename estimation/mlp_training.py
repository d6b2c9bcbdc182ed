"""Fitting an `MLP` with scikit-learn: Adam on the squared error, with averaged weights."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from sklearn.neural_network import MLPRegressor

from ..prosody import Floats, Integers, Mask
from .mlp import MLP, DenseLayer
from .scaling import TargetScaling, Validation, assign_folds, centre_inputs, trust, widened_limits

BATCH_SIZE = 128  # rows
LEARNING_RATE = 0.002
# A small corpus gets more epochs, to reach `LEAST_STEPS` updates, but not so many as to learn it
# by heart.
LEAST_EPOCHS = 12
MOST_EPOCHS = 60
LEAST_STEPS = 1000
USUAL_ROWS = 25_000  # allophones, or about half an hour of speech


class Hyperparameters(NamedTuple):
    """The size of an ensemble, and how it is regularised."""

    hidden_layer_sizes: tuple[int, ...]
    members: int
    l2_penalty: float  # for a corpus of `USUAL_ROWS`; less data gets more


class Dataset(NamedTuple):
    """Rows to learn from."""

    inputs: Floats  # [rows, features]
    targets: Floats  # [rows, outputs]
    sample_weights: Floats  # [rows]

    def subset(self, chosen: Mask) -> "Dataset":
        """Return the rows that the mask marks."""
        return Dataset(self.inputs[chosen], self.targets[chosen], self.sample_weights[chosen])


def fit_mlp(settings: Hyperparameters, data: Dataset, utterance_sizes: Sequence[int]) -> MLP:
    """Return an ensemble that is scaled and shrunk as `scaling` describes.

    `utterance_sizes` counts each utterance's rows, which stay in one fold. The inputs are centred
    in place.
    """
    input_scaling = centre_inputs([data.inputs])
    target_scaling = TargetScaling.of(data.targets, data.sample_weights, weigh_scale=False)
    scaled = Dataset(
        inputs=data.inputs,
        targets=target_scaling.standardise(data.targets).astype(np.float32),
        sample_weights=(data.sample_weights / data.sample_weights.mean()).astype(np.float32),
    )
    folds = np.repeat(assign_folds(len(utterance_sizes)), utterance_sizes)
    members = [
        _fit_member(settings, scaled.subset(folds != member), seed=member)
        for member in range(settings.members)
    ]
    # In single precision, as the members are.
    shrinkage = np.float32(trust(_validate(members, scaled, folds)))
    target_scaling = target_scaling.shrunk(float(shrinkage))

    layers = _stack_layers(members)
    first = layers[0]
    layers[0] = first._replace(bias=input_scaling.raw_bias(first.matrix, first.bias))
    last = layers[-1]
    layers[-1] = DenseLayer(
        matrix=target_scaling.raw_matrix(last.matrix), bias=target_scaling.raw_bias(last.bias)
    )
    return MLP(input_scaling.limits, tuple(layers))


def blended(own: MLP, base: MLP, base_share: float) -> MLP:
    """Return one ensemble whose output is the weighted mean of two, each with one hidden layer.

    `own` may have leading features that the base lacks.
    """
    own_first, own_last = own.layers
    base_first, base_last = base.layers
    # A feature that never varied still has its random weights, and may now vary.
    constant = own.limits[0] == own.limits[1]
    own_first = DenseLayer(
        own_first.matrix * ~constant[:, None],
        own_first.bias + (own.limits[0] * constant)[None] @ own_first.matrix,
    )
    leading = own.limits.shape[1] - base.limits.shape[1]
    base_first = base_first._replace(
        matrix=np.pad(base_first.matrix, [(0, 0), (leading, 0), (0, 0)])
    )

    counts = np.array([len(own_last.matrix), len(base_last.matrix)])
    shares = np.array([1 - base_share, base_share])
    factors = np.repeat(shares * counts.sum() / counts, counts)[:, None, None]
    first = DenseLayer(*map(np.concatenate, zip(own_first, base_first, strict=True)))
    last = DenseLayer(
        *(factors * np.concatenate(pair) for pair in zip(own_last, base_last, strict=True))
    )
    return MLP(widened_limits(own.limits, base.limits), (first, last))


def _fit_member(settings: Hyperparameters, data: Dataset, seed: int) -> MLPRegressor:
    """Return a network whose weights are averaged over the second half of its epochs."""
    rows = len(data.inputs)
    batch_size = min(BATCH_SIZE, rows)
    epochs = int(np.clip(LEAST_STEPS * batch_size / rows, LEAST_EPOCHS, MOST_EPOCHS))
    regressor = MLPRegressor(
        hidden_layer_sizes=settings.hidden_layer_sizes,
        alpha=settings.l2_penalty * (USUAL_ROWS / rows) ** 0.5,
        batch_size=batch_size,  # pyright: ignore[reportArgumentType]
        learning_rate_init=LEARNING_RATE,
        random_state=np.random.RandomState(seed),
    )
    targets = data.targets
    if targets.shape[1] == 1:  # scikit-learn warns of a single column
        targets = targets[:, 0]

    matrices = []
    biases = []
    for epoch in range(epochs):
        regressor.partial_fit(data.inputs, targets, sample_weight=data.sample_weights)
        if epoch >= epochs // 2:
            matrices.append([matrix.copy() for matrix in regressor.coefs_])
            biases.append([bias.copy() for bias in regressor.intercepts_])
    regressor.coefs_ = _average(matrices)
    regressor.intercepts_ = _average(biases)
    return regressor


def _average(checkpoints: Sequence[Sequence[Floats]]) -> list[Floats]:
    """Return each layer's mean over the checkpoints, of which each has an array for every layer."""
    return [np.mean(history, axis=0) for history in zip(*checkpoints, strict=True)]


def _validate(
    members: Sequence[MLPRegressor], data: Dataset, folds: Integers
) -> Iterator[Validation]:
    """Yield each member's predictions for its own fold. `folds` is `[rows]`."""
    for fold, member in enumerate(members):
        unseen = data.subset(folds == fold)
        if len(unseen.inputs):
            predictions = np.reshape(member.predict(unseen.inputs), unseen.targets.shape)
            yield Validation(predictions, unseen.targets, unseen.sample_weights)


def _stack_layers(members: Sequence[MLPRegressor]) -> list[DenseLayer]:
    """Return the layers of all the members side by side, in double precision."""
    return [
        DenseLayer(
            matrix=np.array([member.coefs_[layer] for member in members], float),
            bias=np.array([member.intercepts_[layer][None] for member in members], float),
        )
        for layer in range(len(members[0].coefs_))
    ]
