"""From measured recordings to a voice file."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from .. import language as languages
from ..assemble.baselines import fit_declination
from ..assemble.evidence import fit_tune_shares
from ..db.writing import remove_drafts, write_voice
from ..estimation.estimator import Estimator, NucleusEstimates
from ..estimation.inheritance import inherited_endings
from ..estimation.products import one_thread
from ..estimation.training import delivery_of, train
from ..language import Lexicon
from ..language.clips import with_cuts
from ..language.general.front_end import GeneralLanguage
from ..language.general.induction import learn_words, unlearn
from ..language.general.words import with_learned_words
from ..prosody import Fault, PitchRange, Recording, Utterance
from ..prosody.delivery import Cast, Origin, Rescaling, delivered
from ..prosody.patterns import Knowledge, LearnedWords, Weights, signatures
from ..prosody.tunes import Tunes
from ..selection.cutting import cut_patterns
from .basing import Loan

_Key = TypeVar("_Key")


def save_voice(
    path: Path,
    recordings: Sequence[Recording],
    faults: Sequence[Fault],
    *,
    language: str,
    lexicon: Lexicon | None = None,
    tunes: Tunes | None = None,
    earlier: LearnedWords | None = None,
    style_column: str = "",
    loan: Loan | None = None,
) -> None:
    """Learn from the recordings and write the voice. A failure leaves any old file whole.

    The voice stores `lexicon` and `tunes`.
    `earlier` are the words that a voice had learned from some of these recordings.
    """
    remove_drafts(Path(path))
    words = None
    if isinstance(front_end := languages.get(language), GeneralLanguage):
        recordings, words = _with_words(recordings, front_end, lexicon, earlier or {}, loan)
    knowledge = replace(
        learn(recordings, front_end.code, style_column, loan),
        words=words,
        tunes=tunes or {},
        lexicon=list(lexicon.entries()) if lexicon else (),
    )
    write_voice(Path(path), knowledge, recordings, faults)


def learn(
    recordings: Sequence[Recording], language: str, style_column: str = "", loan: Loan | None = None
) -> Knowledge:
    """Return the trained weights, and the patterns with what those weights make of each."""
    cast = _cast(recordings, style_column)
    trees = _trees(recordings)
    counts = Counter(recording.speaker for recording in recordings)
    common = cast.ranges[max(counts, key=counts.__getitem__)]
    pooled = [
        replace(_moved(recording, cast.ranges[recording.speaker], common), utterance=tree)
        for recording, tree in zip(recordings, trees, strict=True)
    ]
    base = loan.base.weights if loan else {}
    weights = {**train(pooled, common, style_column, base), **fit_declination(pooled)}
    with one_thread():
        weights |= fit_tune_shares(pooled, weights, language, common, style_column)
        if loan:
            loan = loan.without(recordings)
            taught = loan.taught(pooled)
            weights |= loan.tune_shares(weights, taught)
            weights |= inherited_endings(weights, base, common, trees, taught)
        patterns = cut_patterns(pooled, _estimates(pooled, weights, style_column))
    sources = {mark: one.id for one in pooled for mark in signatures(one.id, one.utterance)}
    knowledge = Knowledge(language, common, patterns, weights, sources, cast=cast)
    return loan.given_to(knowledge) if loan else knowledge


def _cast(recordings: Sequence[Recording], style_column: str) -> Cast:
    """Return the speakers and the styles. One who has most of the recordings is the default."""
    by_speaker = defaultdict(list)
    origins = {}
    for recording in recordings:
        by_speaker[recording.speaker].append(recording)
        delivery = delivery_of(recording, style_column)
        origins[recording.id] = Origin(recording.speaker, delivery.style or "")
    majority = (name for name, own in by_speaker.items() if 2 * len(own) > len(recordings))
    return Cast(
        ranges={name: _range(by_speaker[name]) for name in sorted(by_speaker)},
        default_speaker=next(majority, None),
        styles=sorted({origin.style for origin in origins.values()}) if style_column else (),
        style_column=style_column,
        origins=origins,
    )


def _trees(recordings: Sequence[Recording]) -> list[Utterance]:
    """Return the trees with their cuts. One speaker may read a book, and another sentences."""
    trees = {}
    for indexes in _indexes_by([recording.speaker for recording in recordings]).values():
        ids = [recordings[index].id for index in indexes]
        own = with_cuts(ids, [recordings[index].utterance for index in indexes])
        trees.update(zip(indexes, own, strict=True))
    return [trees[index] for index in range(len(recordings))]


def _indexes_by(keys: Sequence[_Key]) -> dict[_Key, list[int]]:
    indexes = defaultdict(list)
    for index, key in enumerate(keys):
        indexes[key].append(index)
    return indexes


def _estimates(
    recordings: Sequence[Recording], weights: Weights, style_column: str
) -> list[NucleusEstimates]:
    """Return the estimate of each recording, in its own delivery."""
    by_delivery = _indexes_by([delivery_of(recording, style_column) for recording in recordings])
    estimates = {}
    for delivery, indexes in by_delivery.items():
        estimator = Estimator(delivered(weights, delivery))
        trees = [recordings[index].utterance for index in indexes]
        estimates.update(zip(indexes, estimator.of_corpus(trees), strict=True))
    return [estimates[index] for index in range(len(recordings))]


def _with_words(
    recordings: Sequence[Recording],
    language: GeneralLanguage,
    lexicon: Lexicon | None,
    earlier: LearnedWords,
    loan: Loan | None,
) -> tuple[list[Recording], LearnedWords]:
    """Learn the function words and question words, and grow the trees again with them."""
    trees = [unlearn(recording.utterance, language, earlier) for recording in recordings]
    words = learn_words(trees, language, lexicon, earlier)
    if loan:
        words |= {key: word for key, word in loan.words.items() if key not in words}
    return [
        replace(recording, utterance=with_learned_words(tree, language, words))
        for recording, tree in zip(recordings, trees, strict=True)
    ], words


def _range(recordings: Iterable[Recording]) -> PitchRange:
    return PitchRange.of(np.concatenate([each.semitones[each.measured] for each in recordings]))


def _moved(recording: Recording, own: PitchRange, common: PitchRange) -> Recording:
    if own is common:
        return recording
    move = Rescaling.between(own, common)
    track = replace(recording.track, semitones=move(recording.track.semitones))
    return replace(recording, semitones=move(recording.semitones), track=track)
