"""Whether `compare --against` is silent on a copy of a take, and names a changed ending.

    python benchmarks/takes.py CORPUS --lang en [--only IDS] [--count 20]

Praat makes the copies: 4 to 7 semitones higher or lower, and 0.8 or 1.25 times as long. In a
changed one, the last syllable also glides away by 6 semitones, against the way that it went. Each
file is aligned and tracked on its own.
"""

import argparse
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import parselmouth
from parselmouth.praat import call

import entoa
from entoa.assemble.borrowing import rhyme_of
from entoa.ingest import audio, layouts
from entoa.prosody import Contour, PitchRange, Semitones

GLIDE: Semitones = 6.0
LENGTHS = (0.8, 1.25)
SHIFTS: tuple[Semitones, ...] = (4.0, 5.0, 7.0)
HIGH_VOICE = 200.0  # Hz: above it a copy goes down, and below it up


def write_copy(spoken: Contour, path: Path, number: int, *, changed: bool) -> None:
    assert spoken.original is not None
    track = spoken.original.track
    shift = SHIFTS[number % len(SHIFTS)]
    shift *= -1 if PitchRange.of(track.semitones).median > HIGH_VOICE else 1
    sound = parselmouth.Sound(*audio.read(spoken.original.path))
    manipulation = call(sound, "To Manipulation", 0.01, track.floor, track.ceiling)
    tier = call("Create PitchTier", "copy", 0, sound.duration)
    voiced = np.isfinite(track.semitones)
    times = track.times[voiced]
    semitones = track.semitones[voiced] + shift
    if changed:
        start, end = rhyme_of(spoken.utterance.syllables[-1])
        end = max(min(end, times[-1]), start + track.hop)
        first, last = spoken.at(np.array([start, end]))
        semitones += np.interp(times, (start, end), (0, GLIDE if last < first else -GLIDE))
    for time, value in zip(times.tolist(), semitones.tolist(), strict=True):
        call(tier, "Add point", time, 100 * 2 ** (value / 12))
    call([manipulation, tier], "Replace pitch tier")
    durations = call("Create DurationTier", "pace", 0, sound.duration)
    call(durations, "Add point", 0, LENGTHS[number % len(LENGTHS)])
    call([manipulation, durations], "Replace duration tier")
    copy = call(manipulation, "Get resynthesis (overlap-add)")
    copy.scale_peak(0.9)
    copy.save(str(path), "WAV")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--lang", required=True)
    parser.add_argument("--only", type=Path)
    parser.add_argument("--count", type=int, default=20)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", entoa.EntoaWarning)
    parselmouth.praat.run("random_initializeWithSeedUnsafelyButPredictably (1)")

    entries = layouts.scan(arguments.corpus, arguments.lang, {"only": arguments.only}).entries
    entries = entries[:: max(len(entries) // arguments.count, 1)][: arguments.count]
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for number, entry in enumerate(entries):
            assert entry.audio is not None
            take = Path(folder, f"take{entry.audio.suffix}")
            take.write_bytes(entry.audio.read_bytes())
            reading = {"language": arguments.lang, "text": entry.text, "jobs": 1}
            for changed in False, True:
                copy = Path(folder, "copy.wav")
                try:
                    write_copy(entoa.annotate(take, **reading), copy, number, changed=changed)
                    result = entoa.compare(None, copy, against=take, **reading)
                except entoa.EntoaError as error:
                    counts["refused"] += 1
                    print(f"    {entry.id}: {error}")
                    continue
                *others, last = (row["differs"] for row in result.syllables)
                if changed:
                    counts["changed copies"] += 1
                    counts["  ending named"] += bool(last)
                    counts["  and nothing else"] += bool(last) and not any(others)
                    counts["  ending not compared"] += last is None
                else:
                    counts["copies"] += 1
                    counts["  with no difference"] += not result.differences
                if any(others) or bool(last) != changed:
                    print(f"    {entry.id}, changed {changed}:", *result.differences, *result.notes)
    for name, count in counts.items():
        print(f"{name}: {count}")


if __name__ == "__main__":
    main()
