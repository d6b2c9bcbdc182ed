"""How every network's data is scaled for training, and how far its outputs are trusted afterwards.

A network learns from centred inputs and standardised targets. Each member of its ensemble leaves
out one fold of the data and is validated on it, and the outputs are shrunk as far as that says, so
a small or erratic corpus gets a cautious network. The scaling and the shrinkage then go into the
first and the last layer, and prediction knows of neither.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..prosody import Floats, Integers

FOLDS = 8  # so a member still learns from seven eighths of the corpus
NO_FOLD = -1  # of an example that every member learns from
# A factor on the outputs. One small fold is weak evidence, and must not flatten a voice altogether.
LEAST_TRUST = 0.3
LEAST_SCALE = 1e-3  # in the targets' unit; constant targets must not divide by zero


class InputScaling(NamedTuple):
    """What training saw of some input features."""

    limits: Floats  # [2, features]: the least and the greatest values, before centring
    centre: Floats  # [features]

    def raw_bias(self, matrix: Floats, bias: Floats) -> Floats:
        """Return the bias with which a layer trained on centred inputs takes raw ones.

        `matrix` is `[members, features, units]`, and both biases are `[members, 1, units]`.
        """
        return bias - self.centre[None] @ matrix


def centre_inputs(blocks: Sequence[Floats]) -> InputScaling:
    """Return the limits and the mean of some `[rows, features]`, and subtract the mean in place."""
    least = np.min([block.min(axis=0) for block in blocks], axis=0)
    greatest = np.max([block.max(axis=0) for block in blocks], axis=0)
    total = np.sum([block.sum(axis=0, dtype=float) for block in blocks], axis=0)
    rows = sum(len(block) for block in blocks)
    centre = (total / rows).astype(np.float32)
    for block in blocks:
        block -= centre
    return InputScaling(limits=np.array([least, greatest]), centre=centre)


def widened_limits(own: Floats, base: Floats) -> Floats:
    """Return `[2, features]` that take in a base's too, which lacks any leading features."""
    limits = own.copy()
    shared = limits[:, -base.shape[1] :]
    shared[0] = np.minimum(shared[0], base[0])
    shared[1] = np.maximum(shared[1], base[1])
    return limits


class TargetScaling(NamedTuple):
    """A target is `mean + scale * output`, for the output of a network in training."""

    mean: float
    scale: float

    @classmethod
    def of(cls, targets: Floats, sample_weights: Floats, *, weigh_scale: bool) -> "TargetScaling":
        """Return the mean and the standard deviation of `[rows, outputs]`, weighted by `[rows]`.

        Without `weigh_scale`, the sample weights count for the mean alone.
        """
        mean = float(np.average(targets.mean(axis=1), weights=sample_weights))
        if weigh_scale:
            squares = ((targets - mean) ** 2).mean(axis=1)
            deviation = float(np.average(squares, weights=sample_weights)) ** 0.5
        else:
            deviation = float(targets.std())
        return cls(mean, max(deviation, LEAST_SCALE))

    def standardise(self, targets: Floats) -> Floats:
        """Return the targets in standard deviations from their mean."""
        return (targets - self.mean) / self.scale

    def shrunk(self, factor: float) -> "TargetScaling":
        """Return the scaling whose outputs lie `factor` times as far from the mean."""
        return self._replace(scale=self.scale * factor)

    def raw_matrix(self, matrix: Floats) -> Floats:
        """Return an output layer's matrix in the targets' own unit."""
        return matrix * self.scale

    def raw_bias(self, bias: Floats) -> Floats:
        """Return an output layer's bias in the targets' own unit."""
        return bias * self.scale + self.mean


def assign_folds(count: int) -> Integers:
    """Return the fold of each of `count` examples. Member `n` is validated on fold `n`."""
    if count <= FOLDS:  # too few to spare any
        return np.full(count, NO_FOLD)
    return np.arange(count) % FOLDS


class Validation(NamedTuple):
    """One member's predictions for the fold that it has not seen, centred as the targets are."""

    predictions: Floats  # [rows, outputs]
    targets: Floats  # [rows, outputs]
    sample_weights: Floats  # [rows]


def trust(validations: Iterable[Validation], trusted_slope: float = 1.0) -> float:
    """Return the factor, from `LEAST_TRUST` to 1, by which to shrink a network's outputs.

    It is the calibration slope, that of the targets on the predictions by weighted least squares,
    as a share of `trusted_slope`. With nothing to validate on, it is 1.
    """
    covariance = 0.0
    variance = 0.0
    for predictions, targets, sample_weights in validations:
        covariance += float((sample_weights @ (predictions * targets)).sum())
        variance += float((sample_weights @ predictions**2).sum())
    if not variance:
        return 1.0
    slope = covariance / variance
    return float(np.clip(slope / trusted_slope, LEAST_TRUST, 1.0))


def spread(validations: Iterable[Validation]) -> float:
    """Return the predictions' standard deviation over the targets', or 1 with nothing to go by."""
    predicted = 0.0
    natural = 0.0
    for predictions, targets, sample_weights in validations:
        predicted += float((sample_weights @ predictions**2).sum())
        natural += float((sample_weights @ targets**2).sum())
    return (predicted / natural) ** 0.5 if predicted and natural else 1.0
