"""Which of an English voice's speakers does better on sentences that are not from a book.

    python benchmarks/default_speaker.py [--voice VOICE]

Each says the demo's telephone prompts, which are a third speaker's, with her durations and in her
range. Each then says some everyday statements, which should fall and be no monotone.
"""

import argparse
import tempfile
from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas as pd
from styles import ending, paired

import entoa
from entoa.assemble.transposing import into_range
from entoa.db.corpus import read_recordings
from entoa.engine.voice import open_voice
from entoa.evaluation.scores import score
from entoa.prosody import PitchRange, to_semitones

STATEMENTS = """
    The bus is late again. I forgot my umbrella. She works at the hospital. We are having pasta.
    The meeting starts at nine. He plays the guitar very well. It was raining all day.
    They bought a house near the river. I will call you tomorrow. The coffee is still hot.
    My sister lives in Boston. The dog sleeps on the sofa. You can pay by card. I like this song.
    We missed the last train. Her phone is broken. The children went to bed early.
    Dinner is almost ready. I have never been to Spain. Your order has been shipped.
"""


def span(contour: entoa.Prediction) -> float:
    frames = contour.sample(0.005)
    return PitchRange.of(to_semitones(frames.f0[frames.voiced])).span


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voice", type=Path, default="en")
    voice = open_voice(parser.parse_args().voice)
    with tempfile.TemporaryDirectory() as scratch:
        corpus = str(files("entoa.corpora") / "demo")
        demo = entoa.build(corpus, Path(scratch, "demo.duckdb"), language="en", jobs=1)
        takes = read_recordings(demo.path)
    texts = [f"{text.strip()}." for text in STATEMENTS.split(".")[:-1]]
    rows = {}
    for speaker in voice.speakers:
        said = voice.request(speaker=speaker).intone([take.utterance for take in takes])
        moved = [into_range(one, voice.range_of(speaker), demo.range)[0] for [one] in said]
        prompts = score(list(map(paired, moved, takes)))
        statements = voice.predict_many(texts, speaker=speaker)
        rows[speaker] = {
            "correlation": prompts.correlation,
            "rmse_st": prompts.rmse_semitones,
            "spread": prompts.spread,
            "statements_that_fall": np.mean([ending(one) <= -1 for one in statements]),
            "their_span_st": np.median([span(one) for one in statements]),
        }
    print(pd.DataFrame(rows).T.round(2).to_string())


if __name__ == "__main__":
    main()
