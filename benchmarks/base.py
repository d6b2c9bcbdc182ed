"""What a base gains for a small corpus, and whether it harms a whole one.

    python benchmarks/base.py --pair en_lj slt.duckdb --pair es_drascula es --pair nl_fillets nl
        [--sizes 10 25] [--draws 3] [--keep DIR]

Each pair is a corpus and a base of its language that has not heard it. Voices learn from random
parts of train.txt, and from all of it. The figure is the correlation of `estimate` on valid.txt,
with natural durations. `--keep` is a folder for the measured corpora, which a later run reads.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from styles import paired

import entoa
from entoa.assemble.transposing import into_range
from entoa.db.corpus import read_recordings
from entoa.engine.voice import open_voice
from entoa.evaluation.scores import score
from entoa.ingest.basing import Loan
from entoa.ingest.learning import learn
from entoa.prosody import PitchRange, Recording


def parts(corpus: Path, language: str, folder: Path) -> list[list[Recording]]:
    """Return the recordings of train.txt and of valid.txt."""
    whole = folder / f"{corpus.name}.duckdb"
    if not whole.exists():
        entoa.build(corpus, whole, language=language, jobs=1)
    recordings = read_recordings(whole)
    ids = [(corpus / f"{part}.txt").read_text().split() for part in ("train", "valid")]
    return [[one for one in recordings if one.id in own] for own in ids]


def correlation(voice: entoa.Voice, takes: list[Recording], speaker: PitchRange) -> float:
    """Return that of the voice's estimate, once it is moved into the speaker's range."""
    trees = [take.utterance for take in takes]
    said = voice.request(model="estimate").intone(trees, [take.id for take in takes])
    contours = [into_range(contour, voice.range, speaker)[0] for [contour] in said]
    return score(list(map(paired, contours, takes))).correlation


def compared(known: list[Recording], valid: list[Recording], base: entoa.Voice) -> dict[str, float]:
    language = base.language
    alone = entoa.Voice(learn(known, language), Path("alone"))
    loan = Loan.of(base.knowledge, "base", language)
    based = entoa.Voice(learn(known, language, loan=loan), Path("based"))
    voices = {"alone": alone, "base": base, "on the base": based}
    return {name: correlation(voice, valid, alone.range) for name, voice in voices.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pair", nargs=2, type=Path, action="append", required=True)
    parser.add_argument("--sizes", nargs="+", type=int, default=[10, 25])
    parser.add_argument("--draws", type=int, default=3)
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for corpus, name in options.pair:
            base = open_voice(name)
            train, valid = parts(corpus, base.language, options.keep or Path(scratch))
            samples = [("all", train)]
            for size in options.sizes:
                for draw in range(options.draws):
                    chosen = np.random.default_rng(draw).permutation(len(train))[:size]
                    samples.append((str(size), [train[index] for index in sorted(chosen)]))
            for size, known in samples:
                rows.append({"size": size, "corpus": corpus.name} | compared(known, valid, base))
    table = pd.DataFrame(rows).groupby(["size", "corpus"]).mean()
    means = table.groupby("size").mean()
    means["gain"] = means["on the base"] - means[["alone", "base"]].max(axis=1)
    print(f"{table.round(3).to_string()}\n\n{means.round(3).to_string()}")


if __name__ == "__main__":
    main()
