"""Build the bundled voices from the corpora that corpora/voices/README.md credits.

    python scripts/build_voices.py CORPORA [--keep DIR] [--lang L ...] [--jobs N]

CORPORA holds a folder for each. A voice learns from its corpora's train.txt alone, so valid.txt
stays fit to score it. `--keep` is a folder for the full voices, and for each speaker's alone.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import duckdb

import entoa
from entoa.corpora import VOICES
from entoa.db.corpus import read_recordings
from entoa.ingest.learning import save_voice

CREDITS = {
    "en": "CMU ARCTIC slt, © 2003 Carnegie Mellon University; free for any use."
    " The LJ Speech Dataset, by Linda Johnson and Keith Ito; public domain",
    "nl": 'Rhasspy voice "nathalie", CC0',
    "de": 'Rhasspy voice "kerstin", CC0',
    "fr": "Asterisk core sounds, Canadian French, © June Wallack, CC BY-SA 3.0",
    "es": "Daniel Doña's voice-dataset, GPL-3.0",
}
# The folder of each speaker. Only those of a voice that has several are named, the default first:
# benchmarks/default_speaker.py says which that should be.
FOLDERS = {
    "en": {"lj": "en_lj", "slt": "en_arctic_slt"},
    "nl": {"": "nl_nathalie"},
    "de": {"": "de_kerstin"},
    "fr": {"": "fr_asterisk"},
    "es": {"": "es_dona"},
}


def full_voice(language: str, corpora: Path, folder: Path, jobs: int | None) -> Path:
    """Build a language's voice of all its speakers, and return its file."""
    full = folder / f"{language}.duckdb"
    recordings = []
    for speaker, name in FOLDERS[language].items():
        corpus = corpora / name
        alone = folder / f"{language}-{speaker}.duckdb" if speaker else full
        entoa.build(corpus, alone, language=language, only=corpus / "train.txt", jobs=jobs)
        if speaker:
            recordings += [replace(one, speaker=speaker) for one in read_recordings(alone)]
    if recordings:
        save_voice(full, recordings, [], language=language)
        with duckdb.connect(full) as connection:
            connection.execute("UPDATE speakers SET is_default = name = ?", [recordings[0].speaker])
    return full


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--lang", nargs="+", choices=FOLDERS, default=FOLDERS)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for language in options.lang:
            full = full_voice(
                language, options.corpora, Path(options.keep or scratch), options.jobs
            )
            small = entoa.prune(full, VOICES / full.name, credit=CREDITS[language])
            print(f"{small.path}: {small.path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
