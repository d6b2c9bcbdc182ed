"""Whether a voice says the style, and in the range, that it is asked for.

    python benchmarks/styles.py en_bestiary [--voice VOICE]

It builds from train.txt with `--style context`, and prints how new sentences end in each style.
Then it scores valid.txt, with natural durations, as each take's own speaker and style and without.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import entoa
from entoa.db.corpus import read_recordings
from entoa.evaluation.scores import PairedFrames, score
from entoa.prosody import Contour, Recording, to_hertz

MODELS = ("guided", "estimate", "paper")
COLUMN = "context"
ENDING_FRAMES = 20  # the last 100 ms of voicing
NEW_TEXTS = (
    "You play tennis",
    "She bought a piano.",
    "They live in London.",
    "He can swim.",
    "Really.",
    "You left the keys on the kitchen table.",
    "My brother speaks German.",
    "We missed the train again.",
    "She bakes cakes.",
    "You took the bus.",
)


def ending(contour: entoa.Prediction) -> float:
    """Return the semitones by which it ends above its own median."""
    frames = contour.sample(0.005)
    f0 = frames.f0[frames.voiced]
    return 12 * np.log2(np.median(f0[-ENDING_FRAMES:]) / np.median(f0))


def show_endings(voice: entoa.Voice) -> None:
    rows = [
        {"model": model, "style": style, "speaker": speaker or "", "ending": ending(contour)}
        for model in MODELS
        for style in voice.styles
        for speaker in (None, *voice.speakers)
        for contour in voice.predict_many(NEW_TEXTS, model=model, speaker=speaker, style=style)
    ]
    table = pd.DataFrame(rows)
    for title, part in (("no speaker", table.speaker == ""), ("each", table.speaker != "")):
        endings = table[part].groupby(["model", "style"]).ending
        summary = endings.agg(mean="mean", least="min", above_3=lambda own: (own >= 3).mean())
        print(f"\nEndings in semitones, as {title}\n{summary.round(2).to_string()}")


def paired(contour: Contour, take: Recording) -> PairedFrames:
    times = take.track.times
    spoken = (take.utterance.start <= times) & (times <= take.utterance.end)
    voiced = spoken & ~np.isnan(take.track.semitones)
    original = to_hertz(take.track.semitones[voiced])
    return PairedFrames(original, contour.at(times[voiced]), times[voiced])


def show_scores(voice: entoa.Voice, takes: list[Recording]) -> None:
    rows = {}
    for model in MODELS:
        for asked in ("speaker and style", "speaker", "style", "neither"):
            pairs = {speaker: [] for speaker in voice.speakers}
            for take in takes:
                speaker = take.speaker if "speaker" in asked else None
                style = take.conditions[COLUMN] if "style" in asked else None
                request = voice.request(model=model, speaker=speaker, style=style)
                [[contour]] = request.intone([take.utterance])
                pairs[take.speaker].append(paired(contour, take))
            each = [score(own) for own in pairs.values()]
            whole = score([pair for own in pairs.values() for pair in own])
            rows[model, asked] = {
                "rmse_st": whole.rmse_semitones,
                "r_within_speakers": np.mean([one.correlation for one in each]),
                "bias": whole.bias_semitones,
                "mean_speaker_bias": np.mean([abs(one.bias_semitones) for one in each]),
                "worst_speaker_bias": max(abs(one.bias_semitones) for one in each),
            }
    print(f"\n{len(takes)} takes of valid.txt\n{pd.DataFrame(rows).T.round(2).to_string()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--voice", type=Path, help="one already built from train.txt")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:

        def built(part: str) -> entoa.Voice:
            only = options.corpus / f"{part}.txt"
            path = Path(scratch, f"{part}.duckdb")
            return entoa.build(options.corpus, path, language="en", style=COLUMN, only=only, jobs=1)

        voice = entoa.Voice.open(options.voice) if options.voice else built("train")
        show_endings(voice)
        show_scores(voice, read_recordings(built("valid").path))


if __name__ == "__main__":
    main()
