"""Rough processor time of a request, which decides its lane and when that lane is full."""

from ..prosody import Seconds
from .schema import Ask

SHORT: Seconds = 0.5
LEAST: Seconds = 0.01
PICTURE: Seconds = 0.3
RECORDING: Seconds = 4.0
# The first time, all of a source's file is read for its fingerprint, and it may last hours.
SOURCE_SOUND: Seconds = 1.0

LETTERS_PER_SECOND = 15
LETTERS_PER_DIGIT = 8
# For each second of speech.
PREDICTING: Seconds = 0.004
RENDERING: dict[str, Seconds] = {"wav": 0.02, "png": 0.025, "svg": 0.015}
PIPER: Seconds = 0.2
# For each frame of a Pitch file. Binary frames cost next to nothing.
PITCH_FRAME: Seconds = 0.000003


def cost_of(ask: Ask, format: str) -> Seconds:
    """From the text alone, as reading it is a worker's job."""
    letters = sum(LETTERS_PER_DIGIT if sign.isdigit() else 1 for sign in ask.text)
    speech = max(letters, len(ask.phones or ())) / LETTERS_PER_SECOND
    return LEAST + speech * PREDICTING * ask.variant + rendering_cost(speech, format, ask.hop)


def rendering_cost(speech: Seconds, format: str, hop: Seconds, *, piper: bool = False) -> Seconds:
    if format == "Pitch":
        return speech / hop * PITCH_FRAME
    if format == "wav" and piper:
        return speech * PIPER
    return speech * RENDERING.get(format, 0.0) + PICTURE * (format in ("png", "svg"))
