"""Speaking phones with a Piper voice, the same way every time."""

import re
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ... import ownership
from ...prosody import Allophone, Floats, Integers, OutputError, Seconds, is_ipa
from ..files.settings import piper_files
from .espeak import WORD_BREAK, Espeak
from .speech import Breath, Speech

TEMPI = (0.5, 1.6)
# A sound is heard this long before the blank that the model puts in front of its sign.
HEAD_START: Seconds = 0.018
# The model's phone times are loose, and holding it to them more tightly garbles its words.
SLACK: Seconds = 0.04


class Piper:
    """A model file, with its `.json` beside it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.model = _load(path.absolute(), version_of(path))
        self.rate: int = self.model.config.sample_rate
        # The model learnt from eSpeak NG's transcriptions, so it is given our words in them.
        self.transcriber = Espeak(self.model.config.espeak_voice, f0=100.0)

    def say(self, breath: Breath, tempo: float) -> Speech:
        names = self.transcriber.transcribe(breath)
        if self.transcriber.voice.startswith("en"):
            # A British voice writes an r that no vowel follows as a trill, which no model learnt.
            names = ["ɹ" if name == "r" else name for name in names]
        names = [*names[names[0] == WORD_BREAK :], "." if breath.final else ","]
        signs = [self._signs(name) for name in names]
        samples, lengths = self._run([sign for own in signs for sign in own], tempo)
        # The lengths are those of a start mark and a blank, then of each sign and a blank.
        edges = np.cumsum([0, *lengths]) / self.rate
        blanks = 1 + 2 * np.cumsum([0, *map(len, signs)])
        times = (edges[blanks] - HEAD_START).clip(0).tolist()
        spans = zip(names, times, times[1:], strict=False)
        phones = [Allophone(*span) for span in spans if is_ipa(span[0])]
        return Speech(samples, phones, slack=SLACK)

    def read(self, text: str) -> Floats:
        """Return the samples of a text in the voice's own phones, pace and melody."""
        return np.concatenate([self._run(signs, 1.0)[0] for signs in self.model.phonemize(text)])

    def _signs(self, name: str) -> list[str]:
        """Spell a phone by code points, but for the diphthongs that the model has as one sign."""
        config = self.model.config
        diphthongs = [re.escape("".join(cluster)) for cluster in config.vowel_clusters or ()]
        sign = "|".join([*sorted(diphthongs, key=len, reverse=True), "."])
        found = re.findall(sign, unicodedata.normalize("NFD", name))
        return [each for each in found if each in config.phoneme_id_map]

    def _run(self, signs: list[str], tempo: float) -> tuple[Floats, Integers]:
        from piper import SynthesisConfig

        length = self.model.config.length_scale / float(np.clip(tempo, *TEMPI))
        settings = SynthesisConfig(length_scale=length, noise_scale=0.0, noise_w_scale=0.0)
        try:
            ids = self.model.phonemes_to_ids(signs)
            samples, lengths = self.model.phoneme_ids_to_audio(ids, settings, True)
        except Exception as error:
            raise _unusable(self.path, error) from error
        if lengths is None:
            raise OutputError(f"{self.path}: the model gives no phone times; use another voice")
        return samples, lengths


def version_of(path: Path) -> tuple[int, int]:
    """Return when a voice's two files last changed, and count them among the inputs."""
    _, settings = piper_files(path)
    ownership.protect(path, settings)
    for file in (path, settings):
        if not file.is_file():
            raise OutputError(
                f"{file}: no such file; a Piper voice is MODEL.onnx with MODEL.onnx.json beside it"
            )
    return path.stat().st_mtime_ns, settings.stat().st_mtime_ns


@lru_cache(maxsize=2)
def _load(path: Path, _version: tuple[int, int]) -> Any:
    try:
        import onnx  # noqa: F401  (without it, Piper gives no phone times)
        from piper import PiperVoice
    except ImportError:
        remedy = "install it with: pip install 'piper-tts[alignment]'"
        raise OutputError(f"{path}: Piper is needed to speak with it; {remedy}") from None
    try:
        model = PiperVoice.load(path, include_alignments=True)
    except Exception as error:
        raise _unusable(path, error) from error
    if model.config.phoneme_type != "espeak":
        raise OutputError(f"{path}: this voice does not read phones; use one of type 'espeak'")
    return model


def _unusable(path: Path, error: Exception) -> OutputError:
    """Tell of an error of json, protobuf or onnxruntime, which share no narrower class."""
    cause = " ".join(str(error).split())[:100] or type(error).__name__
    return OutputError(f"{path}: not a Piper voice ({cause}); download it and its .json again")
