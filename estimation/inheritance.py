"""Starting a voice's networks from another voice's, its base.

The base's networks name words and phones by their ranks in its codebook. So the two codebooks are
merged, and each word's and phone's weights move to the column of its new rank.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace
from typing import NamedTuple

import numpy as np

from ..prosody import Floats, Integers, Modality, PitchRange, Semitones, Utterance, with_modality
from ..prosody.delivery import Rescaling
from ..prosody.patterns import Weights
from .codebook import UNKNOWN, Codebook
from .estimator import Estimator, finality
from .features import name_columns
from .mlp import MLP
from .outline import MODALITIES
from .recurrent import RecurrentNetwork

RANGE = "range"  # among a base's weights: the one in which they speak
UTTERANCES_ASKED = 30  # to see how a network ends a modality; the mean hardly moves with more


class Inheritance(NamedTuple):
    """A base's networks, for features that are made with `codebook`.

    Another language's durations are not inherited.
    """

    codebook: Codebook
    pitch: RecurrentNetwork
    duration: MLP | None


def heritable(weights: Weights, spoken_in: PitchRange, same_language: bool) -> Weights:
    """Return a voice's weights as another keeps them."""
    kept = {name: array for name, array in weights.items() if not name.startswith("keys.")}
    if not same_language:
        # A word that is spelt alike is another word.
        kept["vocabulary.words"] = np.empty(0)
        kept["vocabulary.counts"] = np.empty(0)
    return {**kept, RANGE: np.array(astuple(spoken_in))}


def can_be_tuned(base: Weights) -> bool:
    """Return whether it has today's F0 network, which a voice of format 1 has not."""
    return "pitch.limits" in base


def inherit(base: Weights, own: Codebook, speaker: PitchRange) -> Inheritance:
    """Return the networks of `heritable` weights, for a corpus with this codebook and range."""
    old = Codebook.load(base)
    codebook = _merged(own, old)
    old_ranks = _old_ranks(codebook.words, old.words), _old_ranks(codebook.phones, old.phones)

    def renamed(rows: Floats, *, for_pitch: bool) -> Floats:
        """Return `[members or limits, features, ...]` with each name's weights at its new rank."""
        moved = rows.copy()
        columns = name_columns(rows.shape[1], for_pitch=for_pitch)
        for places, all_ranks in zip(columns, old_ranks, strict=True):
            ranks = all_ranks[: len(places)]
            known = np.flatnonzero((ranks != UNKNOWN) & (ranks < len(places)))
            moved[:, places] = 0
            moved[:, places[known]] = rows[:, places[ranks[known]]]
        return moved

    rescaling = _rescaling(base, speaker)
    inputs = renamed(np.hstack([base["pitch.syllable"], base["pitch.allophone"]]), for_pitch=True)
    split = base["pitch.syllable"].shape[1]
    weights = {
        **base,
        "pitch.syllable": inputs[:, :split],
        "pitch.allophone": inputs[:, split:],
        "pitch.limits": renamed(base["pitch.limits"], for_pitch=True),
        "pitch.output": rescaling.scale * base["pitch.output"],
        "pitch.shortcut": rescaling.scale * base["pitch.shortcut"],
        "pitch.output_bias": rescaling(base["pitch.output_bias"]),
        "duration.matrix0": renamed(base["duration.matrix0"], for_pitch=False),
        "duration.limits": renamed(base["duration.limits"], for_pitch=False),
    }
    same_language = len(old.words) > 0
    duration = MLP.load(weights, "duration") if same_language else None
    return Inheritance(codebook, RecurrentNetwork.load(weights, "pitch"), duration)


def inherited_endings(
    weights: Weights,
    base: Weights,
    speaker: PitchRange,
    utterances: Sequence[Utterance],
    shares: Mapping[Modality, float],
) -> Weights:
    """Return `endings` with which some modalities end as they do in the base.

    Tuning on statements alone wears the others down. `shares` say how much of that to undo.
    """
    trees = utterances[:: -(-len(utterances) // UTTERANCES_ASKED)]
    scale = _rescaling(base, speaker).scale
    own = Estimator(weights)
    teacher = Estimator(base)

    def lack(modality: Modality) -> Semitones:
        """Return how far the base ends above the voice, by least squares on `finality`."""
        said = [replace(with_modality(tree, modality), ends_mid_sentence=False) for tree in trees]
        features = own.features(said)
        ending = finality(features.outline)
        wanted = scale * teacher.estimate(teacher.features(said)).semitones
        gap = wanted - own.estimate(features).semitones
        return float((ending * (gap - gap.mean())).sum() / (ending * ending).sum())

    endings = weights["endings"].copy()
    for modality, share in shares.items():
        endings[MODALITIES.index(modality)] += share * lack(modality)
    return {"endings": endings}


def _rescaling(base: Weights, speaker: PitchRange) -> Rescaling:
    return Rescaling.between(PitchRange(*base[RANGE].tolist()), speaker)


def _merged(own: Codebook, old: Codebook) -> Codebook:
    """Return the codebook of both corpora. Only the speaker's own say how long a phone lasts."""
    counts = Counter(dict(zip(own.words.tolist(), own.counts.tolist(), strict=True)))
    counts.update(dict(zip(old.words.tolist(), old.counts.tolist(), strict=True)))
    words, totals = np.reshape(counts.most_common(), (-1, 2)).T
    unsaid = np.flatnonzero(~np.isin(old.phones, own.phones))
    slowness = own.mean_lengths[-1] - old.mean_lengths[-1]
    return Codebook(
        words=words,
        counts=totals,
        phones=np.append(own.phones, old.phones[unsaid]),
        mean_lengths=np.insert(own.mean_lengths, -1, old.mean_lengths[unsaid] + slowness),
        length_spreads=np.insert(own.length_spreads, -1, old.length_spreads[unsaid]),
    )


def _old_ranks(checksums: Floats, old: Floats) -> Integers:
    ranks = {checksum: rank for rank, checksum in enumerate(old.tolist())}
    return np.array([ranks.get(checksum, UNKNOWN) for checksum in checksums.tolist()], int)
