"""What each `--min-pause` does to the phrasing of some corpora, and to the estimate.

python benchmarks/min_pause.py VOICE ... [--folds N]

No voice is pruned. A voice keeps every silence of 50 ms or more, so it is phrased anew here. Real
pauses are known only at punctuation, and false ones only in sentences too short to need any.
With `--folds`, the estimate is cross-validated on the measured vowels at 50 ms and at the default.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

import entoa
from entoa.db.corpus import read_recordings
from entoa.engine.predict import intone
from entoa.ingest.learning import learn, pool_speakers
from entoa.ingest.synchronisation.pauses import MIN_PAUSE, SHORTEST_SILENCE, at_pauses
from entoa.prosody import Floats, Recording, Seconds, Utterance, to_semitones

THRESHOLDS: tuple[Seconds, ...] = (0.05, 0.075, 0.1, 0.125, 0.15, 0.2)
SHORT_SENTENCE_WORDS = (3, 4)


def silences(trees: Sequence[Utterance], *, punctuated: bool) -> Floats:
    """Return the silences between two words of a sentence, at punctuation or at none."""
    pairs = (pair for tree in trees for one in tree.sentences for pair in pairwise(one.words))
    gaps = [b.start - a.end for a, b in pairs if bool(a.punctuation) == punctuated]
    return np.array([round(gap, 6) for gap in gaps if round(gap, 6) >= SHORTEST_SILENCE])


def print_phrasing(trees: Sequence[Utterance]) -> None:
    marked = silences(trees, punctuated=True)
    unmarked = silences(trees, punctuated=False)
    for threshold in THRESHOLDS:
        short = [
            sentence
            for tree in trees
            for sentence in at_pauses(tree, threshold).sentences
            if len(sentence.words) in SHORT_SENTENCE_WORDS
            and not any(word.punctuation for word in sentence.words[:-1])
        ]
        split = sum(len(sentence.phonic_groups) > 1 for sentence in short)
        print(
            f"  {1000 * threshold:3.0f} ms: {split} of {len(short)} short sentences split;"
            f" {np.sum(unmarked >= threshold)} breaks at no punctuation;"
            f" {np.sum(marked >= threshold)} of {len(marked)} pauses at punctuation are so long"
        )


def squared_errors(recordings: Sequence[Recording], min_pause: Seconds, folds: int) -> Floats:
    """Return `[recordings]`: the held-out estimate's mean squared error, in semitones²."""
    phrased = [replace(one, utterance=at_pauses(one.utterance, min_pause)) for one in recordings]
    errors = np.zeros(len(phrased))
    for fold in range(folds):
        known = [one for index, one in enumerate(phrased) if index % folds != fold]
        unseen = phrased[fold::folds]
        voice = entoa.Voice(learn(known, known[0].utterance.language), Path("fold.duckdb"))
        contours = intone([one.utterance for one in unseen], model="estimate", voice=voice)
        for number, (one, contour) in enumerate(zip(unseen, contours, strict=True)):
            allophones = one.utterance.allophones
            middles = np.array([allophone.middle for allophone in allophones])
            scored = one.measured & [allophone.features.vowel for allophone in allophones]
            misses = (to_semitones(contour.at(middles)) - one.semitones)[scored]
            errors[fold + number * folds] = np.mean(misses**2) if len(misses) else 0.0
    return errors


def print_estimate(recordings: Sequence[Recording], folds: int) -> None:
    pooled = [replace(one, speaker="") for one in pool_speakers(recordings)]
    before = squared_errors(pooled, SHORTEST_SILENCE, folds)
    after = squared_errors(pooled, MIN_PAUSE, folds)
    rmse = np.sqrt(before.mean())
    standard_error = (after - before).std(ddof=1) / np.sqrt(len(before)) / (2 * rmse)
    print(
        f"  RMSE in {folds} folds: {rmse:.3f} st at 50 ms, {np.sqrt(after.mean()):.3f} at the"
        f" default; the difference has a standard error of {standard_error:.3f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voices", nargs="+", type=Path)
    parser.add_argument("--folds", type=int)
    options = parser.parse_args()
    for path in options.voices:
        recordings = read_recordings(path)
        print(f"{path.stem}: {len(recordings)} utterances")
        print_phrasing([recording.utterance for recording in recordings])
        if options.folds:
            print_estimate(recordings, options.folds)


if __name__ == "__main__":
    main()
