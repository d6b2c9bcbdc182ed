"""The US English acoustic model in the pocketsphinx wheel: how well each frame fits each phone.

Only its context-independent phones are used, as other languages have other contexts. Each has three
states, which share the phone's Gaussians and weigh them differently. The files are read here,
because pocketsphinx's decoder keeps these scores to itself, and both the confidence in a text and
the search of a long recording are made from them.
"""

import struct
from functools import cache
from importlib.metadata import distribution
from math import ceil
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...prosody import Floats
from . import cepstra

STATES, STREAMS = 3, 3
LEAST_VARIANCE = 2.0  # a few Gaussians have none, and would outscore the rest on a steady signal
NATS_PER_WEIGHT_STEP = 1024 * np.log(1.0001)
# Log densities lie below -16 nats. Raised so far, they fill the range of single precision.
HEADROOM = 96.0
NEGLIGIBLE = -80.0  # bits, after that; lower ones would only slow the arithmetic down
WARPS = (1.15, 1.3)  # shorter vocal tracts, up to a child's
WARP_GAIN = 0.3  # nats a frame that each step must gain to be believed
WARP_SAMPLE_FRAMES = 48
FRAMES_AT_ONCE = 64  # what fits in the processor's cache


class AcousticModel(NamedTuple):
    """`gaussians` [streams, terms, Gaussians] turn squared features, features and 1 into densities.

    These are in bits, as a power of 2 takes half the time of a power of e.
    `weights` are [streams, phones, a phone's Gaussians, states].
    """

    phones: tuple[str, ...]
    gaussians: Floats
    weights: Floats
    spread: Floats


def likelihoods(spectra: Floats) -> Floats:
    """Score power spectra by frame, phone and state, in nats below the frame's best."""
    model = load()
    features = _best_warped(spectra, model)
    starts = range(FRAMES_AT_ONCE, features.shape[1], FRAMES_AT_ONCE)
    parts = [_mixtures(part, model) for part in np.split(features, starts, axis=1)]
    scores = np.concatenate(parts)
    return scores - scores.max(axis=(1, 2), keepdims=True)


@cache
def load() -> AcousticModel:
    folder = Path(str(distribution("pocketsphinx").locate_file("pocketsphinx/model/en-us/en-us")))
    phones, senones = _definition((folder / "mdef").read_bytes())
    means = _parameters((folder / "means").read_bytes())
    variances = np.maximum(_parameters((folder / "variances").read_bytes()), LEAST_VARIANCE)
    constants = (means**2 / variances + np.log(2 * np.pi * variances)).sum(-1, keepdims=True)
    offsets = HEADROOM - 0.5 * constants
    gaussians = np.concatenate([-0.5 / variances, means / variances, offsets], axis=-1)
    weights = _weights((folder / "sendump").read_bytes(), len(phones), means.shape[2], senones)
    shares = weights.sum(axis=2)[..., None] / weights.sum(axis=(1, 2, 3))[:, None, None, None]
    variance = (shares * (means**2 + variances)).sum((1, 2)) - (shares * means).sum((1, 2)) ** 2
    flat = gaussians.reshape(STREAMS, -1, gaussians.shape[-1])
    in_bits = np.ascontiguousarray(flat.mT / np.log(2), np.float32)
    return AcousticModel(phones, in_bits, weights.mT.copy(), np.sqrt(variance)[:, None])


def _best_warped(spectra: Floats, model: AcousticModel) -> Floats:
    """Return the features at the warp that fits the loud frames best. A pause fits any."""
    loud = np.flatnonzero(cepstra.loud_frames(spectra @ cepstra.filters(1.0)))
    sample = loud[:: ceil(len(loud) / WARP_SAMPLE_FRAMES)]

    def fit(features: Floats) -> float:
        return float(_mixtures(features[:, sample], model).max(axis=(1, 2)).mean())

    best = cepstra.features(spectra, 1.0, model.spread)
    best_fit = fit(best)
    for warp in WARPS:
        warped = cepstra.features(spectra, warp, model.spread)
        warped_fit = fit(warped)
        if warped_fit < best_fit + WARP_GAIN:
            break
        best = warped
        best_fit = warped_fit
    return best


def _mixtures(features: Floats, model: AcousticModel) -> Floats:
    """Return log likelihoods [frames, phones, states] for features [streams, frames, cepstra]."""
    terms = np.concatenate([features**2, features, np.ones_like(features[..., :1])], axis=-1)
    # NumPy takes the maximum with a row four times as fast as with a number.
    negligible = np.full(model.gaussians.shape[-1], NEGLIGIBLE, np.float32)
    streams = []
    for own_terms, gaussians, weights in zip(terms, model.gaussians, model.weights, strict=True):
        densities = own_terms @ gaussians
        np.maximum(densities, negligible, out=densities)
        np.exp2(densities, out=densities)
        by_phone = densities.reshape(len(densities), len(model.phones), -1).swapaxes(0, 1)
        streams.append(by_phone @ weights)
    return np.log(streams).sum(axis=0).swapaxes(0, 1)


def _definition(data: bytes) -> tuple[tuple[str, ...], int]:
    """Return the phones, and how many states the model has with those of its triphones."""
    [description] = struct.unpack_from("<i", data, 8)
    counts = struct.unpack_from("<10i", data, 12 + description)
    names = data[12 + description + 4 * len(counts) :].split(b"\0", counts[0])[:-1]
    return tuple(name.decode() for name in names), counts[4]


def _parameters(data: bytes) -> Floats:
    """Return means or variances by stream, phone, Gaussian and coefficient."""
    _, _, body = data.partition(b"endhdr\n")
    _, phones, streams, gaussians, *_, count = header = struct.unpack_from("<8i", body)
    values = np.frombuffer(body, "<f4", count, 4 * len(header))
    return values.reshape(phones, streams, gaussians, -1).transpose(1, 0, 2, 3)


def _weights(data: bytes, phones: int, gaussians: int, senones: int) -> Floats:
    """Return the mixture weights by stream, phone, state and Gaussian. They end the file."""
    steps = np.frombuffer(data[-STREAMS * gaussians * senones :], np.uint8)
    own = steps.reshape(STREAMS, gaussians, senones)[..., : phones * STATES]
    weights = np.exp(-NATS_PER_WEIGHT_STEP * own).reshape(STREAMS, gaussians, phones, STATES)
    return np.ascontiguousarray(weights.transpose(0, 2, 3, 1), np.float32)
