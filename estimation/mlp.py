"""Multilayer perceptrons as plain arrays: for durations, and for F0 in a voice of format 1.

`mlp_training` fits them with scikit-learn, which prediction then has no need to import.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..prosody import Floats, Integers
from ..prosody.patterns import Weights
from .products import clip_rows, rounded_matmul


class DenseLayer(NamedTuple):
    """A fully connected layer of every member of an ensemble."""

    matrix: Floats  # [members, inputs, units]
    bias: Floats  # [members, 1, units]


@dataclass(frozen=True, eq=False)
class MLP:
    """An ensemble of ReLU networks.

    Inputs are clipped to the `limits` that training saw, so nothing is extrapolated.
    """

    limits: Floats  # [2, features]
    layers: tuple[DenseLayer, ...]

    @classmethod
    def load(cls, weights: Weights, name: str) -> "MLP":
        """Return the network that a voice stores under `name`."""

        def stored(part: str) -> Floats:
            return weights[f"{name}.{part}"].astype(np.float32)

        depth = sum(key.startswith(f"{name}.matrix") for key in weights)
        layers = [DenseLayer(stored(f"matrix{n}"), stored(f"bias{n}")) for n in range(depth)]
        return cls(stored("limits"), tuple(layers))

    def weights(self, name: str) -> Weights:
        """Return the arrays that `load` reads."""
        arrays = {f"{name}.limits": self.limits}
        for number, layer in enumerate(self.layers):
            arrays[f"{name}.matrix{number}"] = layer.matrix
            arrays[f"{name}.bias{number}"] = layer.bias
        return arrays

    def __call__(self, syllables: Floats, allophones: Floats, parents: Integers) -> Floats:
        """Return the members' mean output, `[allophones, outputs]`.

        An input row is a row of `syllables` followed by one of `allophones`, both `[rows,
        features]`. `parents` gives each allophone's syllable, whose part is multiplied only once.
        """
        split = syllables.shape[1]
        syllables = clip_rows(syllables.copy(), self.limits[:, :split])
        allophones = clip_rows(allophones.copy(), self.limits[:, split:])

        first = self.layers[0]
        from_syllables = rounded_matmul(syllables, first.matrix[:, :split]) + first.bias
        activations = rounded_matmul(allophones, first.matrix[:, split:])
        activations += from_syllables.take(parents, axis=1)
        for layer in self.layers[1:]:
            activations = rounded_matmul(relu(activations), layer.matrix) + layer.bias
        return activations.mean(axis=0, dtype=float)


def relu(values: Floats) -> Floats:
    """Return `values`, with the negative ones set to zero in place."""
    # `np.maximum` with a single number takes four times as long.
    return values.clip(0, np.inf, out=values)
