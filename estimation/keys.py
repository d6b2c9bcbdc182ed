"""How the network sees a syllable, as a short key. Syllables with near keys are like cases.

A key has two blocks: the estimate's three points in the nucleus, and the principal components of
the recurrent states. Each is centred, and scaled to a set total variance. The numbers are whole,
so that distances are exact whatever else is in the batch, and they are stored in a byte each.
"""

from typing import NamedTuple

import numpy as np

from ..prosody import Floats
from ..prosody.patterns import Weights
from .products import rounded_matmul

# The estimated pitch says most about a case. The states tell apart cases of one pitch.
PITCH_VARIANCE = 2.0
STATE_VARIANCE = 0.5
COMPONENTS = 16  # twice as many chose no better in cross-validation
KEY_STEPS = 32  # in one unit of distance; a byte then holds five standard deviations of pitch
LARGEST_KEY = 127
LEAST_VARIANCE = 1e-3  # a monotone must not divide by zero


class KeyMap(NamedTuple):
    """Turns what the network makes of a syllable into its key."""

    pitch_centre: Floats  # [fractions]
    pitch_scale: Floats  # [1]
    state_centre: Floats  # [states]
    components: Floats  # [states, components], with their scale

    @classmethod
    def fit(cls, pitch: Floats, states: Floats) -> "KeyMap":
        """Return the map for a corpus's `[syllables, fractions]` and `[syllables, states]`."""
        state_centre = states.mean(axis=0)
        centred = states - state_centre
        variances, axes = np.linalg.eigh((centred.T @ centred).astype(float) / len(centred))
        state_variance = max(variances[-COMPONENTS:].sum(), LEAST_VARIANCE)
        pitch_variance = max(pitch.var(axis=0).sum(), LEAST_VARIANCE)
        return cls(
            pitch_centre=pitch.mean(axis=0),
            pitch_scale=np.sqrt([PITCH_VARIANCE / pitch_variance]),
            state_centre=state_centre,
            components=axes[:, -COMPONENTS:] * np.sqrt(STATE_VARIANCE / state_variance),
        )

    @classmethod
    def load(cls, weights: Weights) -> "KeyMap | None":
        """Return a voice's map. One of format 1 or 2 has none."""
        if "keys.components" not in weights:
            return None
        return cls(*(weights[f"keys.{field}"].astype(np.float32) for field in cls._fields))

    def weights(self) -> Weights:
        """Return the arrays that `load` reads."""
        return {f"keys.{field}": array for field, array in self._asdict().items()}

    def of_pitch(self, semitones: Floats) -> Floats:
        """Return the keys of `[syllables]` that another network read, so that no state is known."""
        pitch = np.tile(semitones[:, None], len(self.pitch_centre))
        return self(pitch, np.tile(self.state_centre, (len(semitones), 1)))

    def __call__(self, pitch: Floats, states: Floats) -> Floats:
        """Return the keys, `[syllables, fractions + components]`, in single precision."""
        pitch_block = (pitch - self.pitch_centre) * self.pitch_scale
        state_block = rounded_matmul(states - self.state_centre, self.components)
        keys = np.hstack([pitch_block, state_block], dtype=np.float32)
        return np.rint(KEY_STEPS * keys).clip(-LARGEST_KEY, LARGEST_KEY)
