"""How much of its tune each modality still needs, by the voice's held-out sentences."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.stats import t as student

from ..estimation.held_out import HeldOutSentence, held_out_sentences
from ..estimation.outline import MODALITIES
from ..language.tunes import tunes
from ..prosody import Contour, Floats, Modality, PitchRange, Recording, Semitones
from ..prosody.patterns import Weights
from ..prosody.tunes import Tunes
from .estimate import ENOUGH_SENTENCES, TUNE_SHARES
from .tunes import Tuning, lay_tunes

# A smaller difference of pitch plays no part in speech ('t Hart, 1981).
TELLING_DIFFERENCE: Semitones = 3.0
# Fewer held-out sentences than this may agree by chance.
FEWEST_HELD_OUT = 3
LEAST_ERROR = 1e-9  # in squared semitones; identical sentences must not divide by zero


def fit_tune_shares(
    recordings: Sequence[Recording],
    weights: Weights,
    language: str,
    speaker: PitchRange,
    style_column: str,
) -> Weights:
    """Return for each of `MODALITIES` the share of its tune to lay on, in tenths from 0 to 1."""
    known = tunes(language)
    counts = Counter(
        sentence.modality for recording in recordings for sentence in recording.utterance.sentences
    )
    plentiful = {one for one in Modality if counts[one] >= ENOUGH_SENTENCES[one]}
    judged = plentiful.intersection(known) - {Modality.STATEMENT}
    by_modality = defaultdict(list)
    for one in held_out_sentences(recordings, weights, judged, style_column):
        by_modality[one.utterance.sentences[one.index_in_utterance].modality].append(one)

    shares = dict.fromkeys(MODALITIES, 1.0) | {Modality.STATEMENT: 0.0}
    for modality, sentences in by_modality.items():
        if len(sentences) < FEWEST_HELD_OUT:
            continue
        shares[modality] = _chance_that_tune_is_nearer(sentences, known, speaker)
        # Only its melody makes it a question, so a flat one is wrong however small its error.
        # Without statements to learn from, the network has nothing to set it apart from.
        if modality is Modality.YES_NO_QUESTION and Modality.STATEMENT in plentiful:
            untold = 1 - _difference_from_statement(sentences) / TELLING_DIFFERENCE
            shares[modality] = max(shares[modality], untold)
    return {TUNE_SHARES: np.round(list(shares.values()), 1)}


def _chance_that_tune_is_nearer(
    sentences: Sequence[HeldOutSentence], known: Tunes, speaker: PitchRange
) -> float:
    """Return the p of a paired, one-sided t-test that the network has less error than the tune."""
    gains = np.array(
        [
            _squared_error(one, _tuned(one, known, speaker)) - _squared_error(one, one.estimated)
            for one in sentences
        ]
    )
    standard_error = gains.std(ddof=1) / len(gains) ** 0.5
    return float(student.sf(gains.mean() / max(standard_error, LEAST_ERROR), len(gains) - 1))


def _difference_from_statement(sentences: Sequence[HeldOutSentence]) -> Semitones:
    """Return how far the network departs from a statement at most, in a usual sentence.

    It counts only as far as the speaker departs in the same way, by the calibration slope.
    """
    covariance = 0.0
    variance = LEAST_ERROR
    extents = []
    for one in sentences:
        predicted = _centred(one, one.estimated - one.as_statement)
        natural = _centred(one, one.natural - one.as_statement)
        covariance += one.sample_weights @ (predicted * natural)
        variance += one.sample_weights @ predicted**2
        extents.append(np.ptp(predicted))
    return float(np.median(extents) * np.clip(covariance / variance, 0, 1))


def _tuned(sentence: HeldOutSentence, known: Tunes, speaker: PitchRange) -> Floats:
    """Return `[points]`: the network's statement, with the whole tune on it."""
    statement = Contour(sentence.utterance, "", sentence.times, sentence.as_statement)
    tuned = lay_tunes(statement, {sentence.index_in_utterance: Tuning("")}, speaker, known)
    return np.interp(sentence.times, tuned.times, tuned.semitones)


def _squared_error(sentence: HeldOutSentence, semitones: Floats) -> float:
    errors = _centred(sentence, semitones - sentence.natural)
    return float(np.average(errors**2, weights=sentence.sample_weights))


def _centred(sentence: HeldOutSentence, values: Floats) -> Floats:
    """Return `[points]` less their mean, since a recording's level depends on the day."""
    return values - np.average(values, weights=sentence.sample_weights)
