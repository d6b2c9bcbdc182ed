"""How near a recording's melody, borrowed for its own text, comes to the recording's vowels.

    python benchmarks/borrowing.py CORPUS --lang en [--only IDS] [--count 20]

The new contour has the bundled voice's durations. Each vowel's middle is set against the pitch that
`annotate` measures there, less the move into the voice's range that `--explain` tells of.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np

import entoa
from entoa.assemble.borrowing import paired_syllables, paired_words
from entoa.ingest import layouts
from entoa.prosody import Semitones, to_semitones


def errors_of(spoken: entoa.Prediction) -> list[Semitones]:
    assert spoken.measurements is not None
    source = spoken.utterance
    contour = entoa.predict(source.text, language=source.language, melody=spoken)
    shift = sum(step.shift for step in contour.steps if step.level == "range")
    values = np.where(spoken.measurements.measured, spoken.measurements.semitones, np.nan)
    measured = dict(zip(source.allophones, values, strict=True))
    return [
        float(
            to_semitones(contour.at(np.array([new.vowel.middle])))[0] - shift - measured[old.vowel]
        )
        for said, word in paired_words(source, contour.utterance).items()
        for old, new in paired_syllables(source.words[said], contour.utterance.words[word])
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--lang", required=True)
    parser.add_argument("--only", type=Path)
    parser.add_argument("--count", type=int, default=20)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", entoa.EntoaWarning)

    entries = layouts.scan(arguments.corpus, arguments.lang, {"only": arguments.only}).entries
    ids = [entry.id for entry in entries[: arguments.count]]
    takes = entoa.annotate_many(arguments.corpus, language=arguments.lang, only=ids, jobs=1)
    errors = [np.abs(errors_of(spoken)) for spoken in takes.values()]
    pooled = np.concatenate(errors)
    pooled = pooled[np.isfinite(pooled)]
    print(
        f"{len(takes)} takes, {len(pooled)} vowels: median {np.median(pooled):.2f} st,"
        f" {np.mean(pooled <= 0.5):.0%} within 0.5;"
        f" the worst take's median {max(map(np.nanmedian, errors)):.2f} st"
    )


if __name__ == "__main__":
    main()
