"""How far the pitch of entoa's sound lies from the contour that was asked for.

    python benchmarks/sound.py CORPUS --lang en --only IDS [--voice VOICE] [--piper MODEL.onnx]

Sentences of each language are spoken with every model that covers it, and the corpus's recordings
are resynthesised. Pitch is Praat's autocorrelation every 5 ms between 50 and 600 Hz; every voiced
frame counts. `vowels voiced` is the share of frames in the contour's vowels that have a pitch.
"""

import argparse
import io
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import parselmouth
import soundfile

import entoa
from entoa import Prediction, render
from entoa.engine.predict import intone, predict
from entoa.ingest import audio
from entoa.ingest.timed import aligned
from entoa.prosody import Contour, Floats

RULE_MODELS = {"en": ["ipo"], "nl": ["ipo"], "de": ["kiel"], "fr": ["mingus"]}
SENTENCES = {
    "gl": "Onde deixaches as chaves?|Mañá pola tarde imos á praia, se non chove.|Xa comiches?",
    "es": "¿Dónde dejaste las llaves?|Mañana iremos a la playa, si no llueve.|¿Ya has comido?",
    "en": "Where did you leave the keys?|We will go to the beach, unless it rains.|Have you eaten?",
    "de": "Wo hast du die Schlüssel?|Morgen fahren wir ans Meer, wenn es nicht regnet.|Kommst du?",
    "fr": "Où as-tu laissé les clés ?|Demain nous irons à la plage, s'il fait beau.|Tu viens ?",
    "nl": "Waar liggen de sleutels?|Morgen gaan we naar zee, als het niet regent.|Ga je mee?",
}


def measure(contour: Contour, wav: bytes) -> tuple[Floats, Floats]:
    """Return each voiced frame's error in semitones, and whether each vowel frame is voiced."""
    sound = parselmouth.Sound(*soundfile.read(io.BytesIO(wav)))
    pitch = sound.to_pitch_ac(time_step=0.005, pitch_floor=50, pitch_ceiling=600)
    times, hertz = pitch.xs(), pitch.selected_array["frequency"]
    voiced = hertz > 0
    vowels = [syllable.vowel for syllable in contour.utterance.syllables]
    in_vowel = np.any([(vowel.start <= times) & (times < vowel.end) for vowel in vowels], axis=0)
    return np.abs(12 * np.log2(hertz[voiced] / contour.at(times[voiced]))), voiced[in_vowel]


def report(name: str, jobs: Iterable[tuple[Contour, dict[str, Any]]]) -> None:
    measures, seconds, spoken = [], 0.0, 0.0
    for contour, options in jobs:
        start = time.perf_counter()
        wav = render.to_bytes(contour, "wav", **options)
        seconds += time.perf_counter() - start
        spoken += contour.utterance.end
        measures.append(measure(contour, wav))
    errors, voiced = map(np.concatenate, zip(*measures, strict=True))
    print(
        f"{name:24} median {np.median(errors):.3f} st, {np.mean(errors <= 0.5):4.0%} within 0.5, "
        f"vowels voiced {voiced.mean():4.0%}, {spoken / seconds:3.0f} times real time"
    )


def predictions(language: str, model: str) -> list[Prediction]:
    texts = SENTENCES[language].split("|")
    return [predict(text, language=language, model=model) for text in texts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--lang", required=True)
    parser.add_argument("--only", type=Path)
    parser.add_argument("--voice", type=Path, help="for the corpus; default: the bundled voice")
    parser.add_argument("--piper", type=Path, help="an English Piper voice")
    arguments = parser.parse_args()

    render.to_bytes(predictions("en", "ipo")[0], "wav", piper=arguments.piper)  # loads everything
    for language in SENTENCES:
        for model in ["guided", "paper", *RULE_MODELS.get(language, [])]:
            report(
                f"eSpeak NG, {language}, {model}", ((c, {}) for c in predictions(language, model))
            )
    if arguments.piper:
        options = {"piper": arguments.piper}
        spoken = [one.for_piper(arguments.piper) for one in predictions("en", "guided")]
        report("Piper, en, guided", ((c, options) for c in spoken))

    path = arguments.voice
    voice = entoa.Voice.open(path) if path else entoa.Voice.bundled(arguments.lang)
    found, _ = aligned(arguments.corpus, arguments.lang, {"only": arguments.only})
    contours = intone([item.utterance for item in found], model="guided", voice=voice)
    sounds = ({"recording": audio.read(item.entry.audio, item.entry.span)} for item in found)
    report(f"{len(found)} recordings, guided", zip(contours, sounds, strict=True))


if __name__ == "__main__":
    main()
