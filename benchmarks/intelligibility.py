"""How wide and how well understood entoa's speech through a Piper voice is, beside Piper's own.

    pip install torch transformers jiwer
    python benchmarks/intelligibility.py CORPUS MODEL.onnx --only IDS [--count 40] [--speaker NAME]

The sentences are an English corpus's. A sentence's span runs from the 5th to the 95th percentile of
the pitch that Praat tracks in its sound. Whisper hears each one alone, and both texts go through
its normaliser before the words are compared. `--deaf` leaves Whisper out, and needs none of those
packages. "entoa, unmoved" keeps the range of entoa's voice. Piper's own speech is made without
noise, as ours is.
"""

import argparse
from pathlib import Path

import numpy as np
from piper import PiperVoice, SynthesisConfig
from scipy.signal import resample_poly

import entoa
from entoa.ingest.timed import aligned
from entoa.prosody import Floats, PitchRange
from entoa.render.sound.psola import tracked_pitch

RECOGNISER = "openai/whisper-base"
RECOGNISER_RATE = 16_000


class Recogniser:
    def __init__(self) -> None:
        from transformers import WhisperForConditionalGeneration, WhisperProcessor

        self.processor = WhisperProcessor.from_pretrained(RECOGNISER)
        self.model = WhisperForConditionalGeneration.from_pretrained(RECOGNISER)
        self.normalise = self.processor.tokenizer.normalize

    def hear(self, samples: Floats, rate: int) -> str:
        samples = resample_poly(np.pad(samples, rate // 4), RECOGNISER_RATE, rate)
        heard = self.processor(samples, sampling_rate=RECOGNISER_RATE, return_tensors="pt")
        tokens = self.model.generate(heard.input_features, language="en", max_new_tokens=60)
        return self.normalise(self.processor.decode(tokens[0], skip_special_tokens=True))

    def report(self, texts: list[str], sounds: list[tuple[Floats, int]]) -> None:
        import jiwer

        said = [self.normalise(text) for text in texts]
        heard = [self.hear(*sound) for sound in sounds]
        for right, wrong in zip(said, heard, strict=True):
            if right != wrong:
                print(f"    {right} -> {wrong}")
        words = sum(len(text.split()) for text in said)
        print(f"  word error rate {jiwer.wer(said, heard):.1%} of {words} words", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("piper", type=Path)
    parser.add_argument("--only", type=Path)
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--voice", type=Path, help="default: the bundled one")
    parser.add_argument("--speaker", help="one of the voice's")
    parser.add_argument("--deaf", action="store_true")
    arguments = parser.parse_args()

    found, _ = aligned(arguments.corpus, "en", {"only": arguments.only})
    texts = [item.utterance.text for item in found[: arguments.count]]
    ours = entoa.Voice.open(arguments.voice) if arguments.voice else entoa.Voice.bundled("en")
    contours = ours.predict_many(texts, speaker=arguments.speaker)
    voice = PiperVoice.load(arguments.piper)
    recogniser = None if arguments.deaf else Recogniser()

    def pipers(text: str) -> tuple[Floats, int]:
        chunks = voice.synthesize(text, SynthesisConfig(noise_scale=0.0, noise_w_scale=0.0))
        return np.concatenate([c.audio_float_array for c in chunks]), voice.config.sample_rate

    unmoved = [contour.with_points(contour.times, contour.f0) for contour in contours]
    systems = {
        "Piper": map(pipers, texts),
        "entoa": (contour.audio(piper=arguments.piper) for contour in contours),
        "entoa, unmoved": (contour.audio(piper=arguments.piper) for contour in unmoved),
    }
    spans = {}
    for name, spoken in systems.items():
        sounds = list(spoken)
        ranges = [PitchRange.of(tracked_pitch(*sound)) for sound in sounds]
        spans[name] = np.median([each.span for each in ranges])
        print(
            f"{name}: median {np.median([each.median for each in ranges]):.0f} Hz, median span"
            f" {spans[name]:.1f} st, {spans[name] / spans['Piper']:.2f} times Piper's",
            flush=True,
        )
        if recogniser:
            recogniser.report(texts, sounds)


if __name__ == "__main__":
    main()
