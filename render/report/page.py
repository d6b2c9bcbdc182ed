"""Filling the page's template. Its script draws the utterances, a screenful at a time."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from ...prosody import Contour, Floats, PitchTrack, Seconds, to_hertz

ORIGINAL_HOP: Seconds = 0.01
SYNTHETIC_HOP: Seconds = 0.02


class Exhibit(NamedTuple):
    """What is seen and heard of one utterance.

    `contours` is keyed by model, and `sounds` holds MP3 by model and under `original`. The
    sounds begin at `start` on the contours' time axis.
    """

    id: str
    original: PitchTrack
    contours: Mapping[str, Contour]
    sounds: Mapping[str, bytes]
    start: Seconds = 0.0


def page(
    results: Mapping[str, Any], exhibits: Sequence[Exhibit], held_out: Mapping[str, Any] | None
) -> str:
    """Return the HTML for `results`, the object that `entoa compare --json` prints.

    `held_out` is that object for the held-out utterances alone, if there are others too.
    """
    scores: dict[str, dict[str, Any]] = {}
    for row in results["utterances"]:
        scores.setdefault(row["utterance"], {})[row["model"]] = row
    silent = sum(not exhibit.sounds for exhibit in exhibits)
    data = {
        "models": [row["model"] for row in results["summary"]],
        "utterances": [_describe(exhibit, scores[exhibit.id]) for exhibit in exhibits],
    }
    sounds = [
        (f"{number}-{name}", b64encode(sound).decode("ascii"))
        for number, exhibit in enumerate(exhibits)
        for name, sound in exhibit.sounds.items()
    ]
    return template("report.html").render(
        results=results, held_out=held_out, data=data, sounds=sounds, silent=silent
    )


def template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader(__package__ or "", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment.get_template(name)


def _describe(exhibit: Exhibit, scores: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    first = next(iter(scores.values()))
    words = next(iter(exhibit.contours.values())).utterance.words
    start = exhibit.start
    return {
        "id": exhibit.id,
        "text": first["text"],
        "modalities": first["modality"].split("+"),
        "trained": first["trained"],
        "scores": {
            model: {key: row[key] for key in ("rmse_hz", "rmse_semitones", "correlation", "spread")}
            for model, row in scores.items()
        },
        "words": [[w.text, round(w.start - start, 3), round(w.end - start, 3)] for w in words],
        "original": _original(exhibit.original, start),
        "contours": {model: _synthetic(c, start) for model, c in exhibit.contours.items()},
    }


def _original(track: PitchTrack, start: Seconds) -> dict[str, Any]:
    stride = max(1, round(ORIGINAL_HOP / track.hop))
    return _series(track.start - start, track.hop * stride, to_hertz(track.semitones[::stride]))


def _synthetic(contour: Contour, start: Seconds) -> dict[str, Any]:
    utterance = contour.utterance
    times = np.arange(utterance.start, utterance.end, SYNTHETIC_HOP)
    spoken = np.zeros(len(times), dtype=bool)
    for group in utterance.phonic_groups:
        spoken |= (group.start <= times) & (times <= group.end)
    hertz = np.where(spoken, contour.at(times), np.nan)
    return _series(utterance.start - start, SYNTHETIC_HOP, hertz)


def _series(start: Seconds, hop: Seconds, hertz: Floats) -> dict[str, Any]:
    """Tenths of a Hz, with 0 for a gap, keep a thousand utterances within a few megabytes."""
    tenths = np.rint(np.nan_to_num(hertz) * 10).astype(int)
    return {"start": round(start, 4), "hop": hop, "tenths": tenths.tolist()}
