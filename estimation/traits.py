"""How the networks learn each speaker and style, at no cost to prediction.

In training, each has an input column of its own. Such a column is constant through a sentence, so
afterwards it is cut off, and its weights are kept as an offset to the first layer's bias.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.stats import trim_mean

from ..prosody import Floats, Mask
from ..prosody.delivery import Delivery, offset_name
from ..prosody.patterns import Weights

FEWEST_RECORDINGS = 3  # of a speaker or a style; fewer would only teach those sentences
MOST_TRAITS = 64  # of each kind, which bounds the memory and the size of a voice
# A column's value. One column among hundreds is learned too slowly at the usual size of 1.
STRENGTH = 3.0
ODD_SHARE = 0.1  # of the recordings, at each end, do not count in a mean


class Traits:
    """The speakers and the styles that some recordings tell apart.

    Attributes:
        deliveries: Each recording's.
        members: `[recordings]` for each trait, by its label. The speakers come first.
        speakers: Those of `members` that are speakers.
        columns: `[recordings, traits]`, the inputs.
    """

    def __init__(self, deliveries: Sequence[Delivery]) -> None:
        self.deliveries = deliveries
        self.speakers = _members([Delivery(speaker=one.speaker) for one in deliveries])
        styles = _members([Delivery(style=one.style) for one in deliveries])
        self.members = self.speakers | styles
        kinds = [_columns(list(kind.values())) for kind in (self.speakers, styles) if kind]
        self.columns = np.hstack([np.empty((len(deliveries), 0)), *kinds], dtype=np.float32)

    def cut_off(self, weights: Weights, *, matrix: str, bias: str, limits: str) -> Weights:
        """Return a network without its leading `columns`, given the names of its first layer."""
        count = len(self.members)
        if not count:
            return weights
        rows = weights[matrix][:, :count]  # [members, traits, units]
        centre = self.columns.mean(axis=0, keepdims=True)
        result = dict(weights)
        result[matrix] = weights[matrix][:, count:]
        result[limits] = weights[limits][:, count:]
        result[bias] = weights[bias] + centre @ rows
        is_speaker = np.arange(count) < len(self.speakers)
        for column, (trait, own) in enumerate(self.members.items()):
            of_its_kind = is_speaker == is_speaker[column]
            departure = (self.columns[own.argmax()] - centre) * of_its_kind
            result[offset_name(bias, trait)] = departure @ rows
        return result

    def shares_of(self, residuals: Floats, weights: Weights, name: str) -> Weights:
        """Return offsets to one weight: what each trait in turn explains of `[recordings]`."""
        residuals = residuals - usual(residuals)
        offsets = {}
        for trait, own in self.members.items():
            share = usual(residuals[own])
            residuals[own] -= share
            offsets[offset_name(name, trait)] = np.full_like(weights[name], share)
        return offsets


def usual(values: Floats) -> float:
    """Return the mean of `[recordings]`, less the odd ones."""
    return float(trim_mean(values, ODD_SHARE))


def _members(deliveries: Sequence[Delivery]) -> dict[str, Mask]:
    """Return which recordings have each trait, given deliveries that name one kind alone."""
    labels = np.array(["".join(one.traits) for one in deliveries], object)
    counts = Counter(labels)
    if len(counts) < 2:
        return {}
    common = counts.most_common(MOST_TRAITS)
    return {label: labels == label for label, count in common if count >= FEWEST_RECORDINGS}


def _columns(members: Sequence[Mask]) -> Floats:
    """Return `[recordings, traits]` of one kind. A recording with none of them gets the mean."""
    one_hot = np.column_stack(members).astype(float)
    known = one_hot.any(axis=1)
    one_hot[~known] = one_hot[known].mean(axis=0)
    return STRENGTH * one_hot
