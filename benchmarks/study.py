"""Measure the tables of `entoa export`.

python benchmarks/study.py labels VOICE    the last word's slope, by the Bestiary's `contour`
python benchmarks/study.py praat VOICE     the words of 20 takes, against Praat's own queries
python benchmarks/study.py signals         sounds of known pitch, from the audio to the table
python benchmarks/study.py scale VOICE     time and memory for its corpus repeated to nine hours
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import soundfile
from parselmouth.praat import call

import entoa
from entoa.db.corpus import read_recordings, read_size
from entoa.engine.export import table
from entoa.prosody import PitchTrack, describe, to_hertz, to_semitones

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import signals

ENTOA = [sys.executable, "-c", "from entoa.cli import main; main()"]
TAKES = 20
HOURS = 9
CORPUS_TABLES = ("words", "syllables", "allophones", "pitch_tracks", "pitch_notes")


def labels(voice: Path) -> None:
    last = table(voice, "word", {"word_from_end": 0})
    slopes = last["f0_slope"]
    counts = pd.DataFrame({"rises": slopes > 0, "falls": slopes < 0, "unmeasured": slopes.isna()})
    print(counts.assign(takes=1).groupby(last["contour"]).sum())


def as_pitch(track: PitchTrack) -> object:
    frames = len(track.semitones)
    domain = track.start - track.hop / 2, track.start + track.hop * (frames - 0.5)
    columns = frames, track.hop, track.start
    matrix = call("Create Matrix", "f0", *domain, *columns, 1, 1, 1, 1, 1, "0")
    matrix.values[0] = np.nan_to_num(to_hertz(track.semitones.astype(float)))
    return call(matrix, "To Pitch")


def praat(voice: Path) -> None:
    recordings = read_recordings(voice)
    picked = np.random.default_rng(0).choice(len(recordings), TAKES, replace=False)
    pitches = {recordings[index].id: as_pitch(recordings[index].track) for index in picked}
    for level in "word", "utterance":
        ours = table(voice, level, {"utterance": list(pitches)})
        theirs = []
        for row in ours.itertuples():
            pitch = pitches[row.utterance]
            span = row.start, row.end, "Hertz"
            extremes = [call(pitch, f"Get {one}", *span, "None") for one in ("minimum", "maximum")]
            theirs.append([call(pitch, "Get mean", *span), *extremes])
        ours = ours[["f0_mean", "f0_min", "f0_max"]]
        errors = (to_semitones(ours) - to_semitones(np.array(theirs))).abs()
        alone = (ours.isna() != np.isnan(theirs)).any(axis=1).sum()
        print(f"{len(ours)} {level}s, {alone} measured by one side alone; differences in semitones")
        print(errors.quantile([0.5, 0.95, 1]).round(4))


def write_signal(folder: Path, number: int, rng: np.random.Generator) -> list[dict[str, float]]:
    """Write a sentence with one peak on a falling line, and return its words' true measures."""
    text = signals.SENTENCES[number * 3]
    words, phones = signals.timed(text)
    times = np.arange(round((phones[-1][1] + 0.2) * signals.RATE)) / signals.RATE
    sounding = np.zeros(len(times), bool)
    for start, end, phone in phones:
        sounding[(times >= start) & (times < end)] = describe(phone).voiced
    vowels = [(start + end) / 2 for start, end, phone in phones if describe(phone).vowel]
    peak = rng.choice(vowels[1:-1])
    rise = rng.uniform(3, 6) * np.clip(1 - abs(times - peak) / 0.25, 0, 1)
    melody = rng.uniform(0, 18) - 2 * times + rise
    name = f"s{number:02}"
    signals.write_utterance(folder, name, text)
    sound = signals.voiced(to_hertz(melody)) * sounding
    soundfile.write(folder / f"{name}.wav", sound, signals.RATE)
    truths = []
    for start, end, _ in words:
        heard = (times >= start) & (times < end) & sounding
        truth = {
            "f0_mean": to_semitones(to_hertz(melody[heard]).mean()),
            "f0_min": melody[heard].min(),
            "f0_max": melody[heard].max(),
            "f0_slope": np.polyfit(times[heard], melody[heard], 1)[0],
            "voiced_share": heard.sum() / signals.RATE / (end - start),
            "peak_time": peak if start < peak < end else np.nan,
        }
        truths.append(truth)
    return truths


def known_signals() -> None:
    rng = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as scratch:
        corpus = Path(scratch, "corpus")
        truths = [word for number in range(TAKES) for word in write_signal(corpus, number, rng)]
        voice = entoa.build(corpus, Path(scratch, "voice.duckdb"), language="es", jobs=1)
        words = table(voice.path, "word")
    known = pd.DataFrame(truths)
    errors = pd.DataFrame()
    for name in "f0_mean", "f0_min", "f0_max":
        errors[f"{name} st"] = to_semitones(words[name]) - known[name]
    errors["slope, st in the word"] = (words["f0_slope"] - known["f0_slope"]) * words["duration"]
    errors["peak ms"] = 1000 * (words["peak_time"] - known["peak_time"])
    errors["voiced ms"] = 1000 * (words["voiced_share"] - known["voiced_share"]) * words["duration"]
    errors = errors.abs()
    summary = errors.quantile([0.5, 0.95, 1])
    summary.loc["within"] = (errors <= [0.2, 0.2, 0.2, 0.2, 10, 10]).sum()
    summary.loc["of"] = errors.count()
    print(summary.round(3).to_string())


def repeat(voice: Path, utterances: int, copy: Path) -> None:
    """Write the voice with its corpus repeated to so many utterances, two conditions and a tier."""
    shutil.copyfile(voice, copy)
    with duckdb.connect(copy) as connection:
        connection.execute("SET enable_progress_bar = false")
        connection.execute(
            "CREATE TEMP TABLE copies AS SELECT n, id AS original FROM range(?) numbers(n)"
            " JOIN (SELECT id, row_number() OVER () - 1 AS place FROM utterances)"
            " ON n % (SELECT count(*) FROM utterances) = place",
            [utterances],
        )
        for name, key in ("utterances", "id"), *((name, "utterance") for name in CORPUS_TABLES):
            connection.execute(
                f"CREATE OR REPLACE TABLE {name} AS SELECT t.* REPLACE (n || '_' || {key} AS {key})"
                f" FROM copies JOIN {name} t ON {key} = original"
            )
        connection.execute("""
            CREATE OR REPLACE TABLE conditions AS
            SELECT id AS utterance, n AS position, 'factor' || n AS name,
                'level' || hash(id, n) % 5 AS value, false AS of_speaker
            FROM utterances, range(2) factors(n);
            CREATE OR REPLACE TABLE tier_labels AS
            SELECT utterance, position, 'tobi' AS tier, start_time, start_time AS end_time,
                'H*' AS label
            FROM allophones WHERE stressed AND nucleus
        """)


def scale(voice: Path) -> None:
    size = read_size(voice)
    tenth = round(size.utterances * HOURS * 3600 / size.speech / 10)
    with tempfile.TemporaryDirectory() as scratch:
        for count in tenth, 10 * tenth:
            copy = Path(scratch, f"{count}.duckdb")
            # In another process, since a child's peak memory begins at its parent's.
            script = [sys.executable, __file__, "repeat", str(voice), str(count), str(copy)]
            subprocess.run(script, check=True)
            hours = read_size(copy).speech / 3600
            for output, points in ("t.csv", []), ("t.parquet", []), ("t.csv", ["--points", "10"]):
                flags = ["--level", "syllable", *points, "-o", str(Path(scratch, output))]
                command = [*ENTOA, "export", str(copy), *flags]
                process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
                _, status, used = os.wait4(process.pid, 0)
                assert status == 0
                cost = f"{used.ru_utime + used.ru_stime:5.1f} s {used.ru_maxrss / 1e3:6,.0f} MB"
                print(f"{hours:4.1f} h of speech {cost}  {output} {' '.join(points)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["labels", "praat", "signals", "scale", "repeat"])
    parser.add_argument("voice", type=Path, nargs="?")
    parser.add_argument("utterances", type=int, nargs="?", help="for `repeat`")
    parser.add_argument("copy", type=Path, nargs="?", help="for `repeat`")
    options = parser.parse_args()
    if options.what == "signals":
        known_signals()
    elif options.what == "repeat":
        repeat(options.voice, options.utterances, options.copy)
    else:
        {"labels": labels, "praat": praat, "scale": scale}[options.what](options.voice)


if __name__ == "__main__":
    main()
