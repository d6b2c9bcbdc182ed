"""An utterance or a contour as plain lists and dictionaries: the JSON of `--json`."""

import json
from typing import Any, TypeAlias

import numpy as np
import orjson

from ...prosody import Contour, Floats, Step, Utterance, describe, to_hertz
from .features import features_of
from .per_phone import per_phone

Record: TypeAlias = dict[str, Any]

TIME_DECIMALS = 4
HERTZ_DECIMALS = 2
SHIFT_DECIMALS = 4


def describe_utterance(utterance: Utterance) -> Record:
    """Return the tree, and under `allophones` the paper's features of each."""
    allophones = [features._asdict() for features in features_of(utterance)]
    return _tree(utterance) | {"allophones": allophones}


def describe_contour(contour: Contour, *, explain: bool = False) -> Record:
    """Return the tree, its timed phones and the contour's points; with `explain`, every step."""
    record = _tree(contour.utterance) | {
        "phones": _phones(contour),
        "points": _points(contour.times, contour.f0),
        "model": contour.model,
        "notes": list(contour.notes),
    }
    if contour.given:
        rows = per_phone(contour)
        record["per_phone"] = [row | {"f0": round(row["f0"], HERTZ_DECIMALS)} for row in rows]
    if marks := contour.marks:
        times = np.round([mark.times[0] for mark in marks], TIME_DECIMALS).tolist()
        record["marks"] = [
            {"name": m.description, "time": t} for m, t in zip(marks, times, strict=True)
        ]
    if contour.measurements:
        tones = zip(record["points"], contour.tones, strict=True)
        record["tones"] = [{"time": time, "f0": f0, "tone": tone} for (time, f0), tone in tones]
        record["registers"] = [register._asdict() for register in contour.measurements.registers]
        record["speakers"] = list(contour.measurements.speakers)
        flags = contour.measurements.measured.tolist()
        for phone, measured in zip(record["phones"], flags, strict=True):
            phone["measured"] = measured
    if contour.measurements and contour.original:
        track = contour.original.track
        voiced = np.isfinite(track.semitones)
        record["track"] = _points(track.times[voiced], to_hertz(track.semitones[voiced]))
    if explain:
        record["explanation"] = [_step(step) for step in contour.steps]
    return record


def to_json(record: object) -> str:
    """Return the record on one line."""
    try:
        line = orjson.dumps(record, option=orjson.OPT_SERIALIZE_NUMPY).decode()
    except TypeError:
        # The fast encoder refuses keys that are numbers, and file names that are no Unicode.
        line = json.dumps(record, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    # JSON lets these stand raw in a string, but many readers end a line at them.
    for separator in "\x85\u2028\u2029":
        line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line


def _tree(utterance: Utterance) -> Record:
    words: list[Record] = []
    phonic_groups = []
    for number, sentence in enumerate(utterance.sentences):
        for phonic_group in sentence.phonic_groups:
            tonic_groups = []
            for group in phonic_group.tonic_groups:
                tonic_groups.append(
                    {
                        "words": list(range(len(words), len(words) + len(group.words))),
                        "syntagma": str(group.syntagma),
                        "accent": str(group.accent),
                    }
                )
                for index, word in enumerate(group.words):
                    words.append(
                        {
                            "text": word.text,
                            "class": str(word.word_class),
                            "syllables": [syllable.text for syllable in word.syllables],
                            "stress": int(word.stress) if index == group.head else None,
                            "span": list(word.span),
                        }
                    )
            modality = str(sentence.modality)
            phonic_groups.append(
                {"sentence": number, "modality": modality, "tonic_groups": tonic_groups}
            )
    return {
        "text": utterance.text,
        "language": utterance.language,
        "words": words,
        "phonic_groups": phonic_groups,
    }


def _phones(contour: Contour) -> list[Record]:
    if not contour.utterance.sentences:
        return []
    utterance = contour.utterance
    phones, *edges = zip(*utterance.allophones, strict=True)
    times = np.array(edges, dtype=float)
    middles = contour.phone_f0() if contour.measurements else contour.at((times[0] + times[1]) / 2)
    hertz = middles.round(HERTZ_DECIMALS).tolist()
    starts, ends = times.round(TIME_DECIMALS).tolist()
    return [
        {
            "phone": phone,
            "word": word,
            "vowel": sound.vowel,
            "stressed": stressed,
            "start": start,
            "end": end,
            "f0": f0 if sound.voiced else None,
        }
        for phone, (word, stressed), sound, start, end, f0 in zip(
            phones, _places(utterance), map(describe, phones), starts, ends, hertz, strict=True
        )
    ]


def _places(utterance: Utterance) -> list[tuple[int, bool]]:
    """Return the number of each allophone's word, and whether its syllable has the accent."""
    places = []
    number = 0
    for group in utterance.tonic_groups:
        stressed = group.stressed_syllable
        for word in group.words:
            for syllable in word.syllables:
                places += [(number, syllable is stressed)] * len(syllable.allophones)
            number += 1
    return places


def _points(times: Floats, hertz: Floats) -> list[list[float]]:
    points = np.empty((len(times), 2))
    points[:, 0], points[:, 1] = times, hertz
    rounded = points[:, 0].round(TIME_DECIMALS)
    # Rounding must not bring two points to the same instant.
    if (rounded[1:] > rounded[:-1]).all():
        points[:, 0] = rounded
    points[:, 1] = points[:, 1].round(HERTZ_DECIMALS)
    return points.tolist()


def _step(step: Step) -> Record:
    return {
        "level": step.level,
        "words": list(step.words),
        "description": step.description,
        "source": step.source,
        "pattern": None if step.pattern is None else int(step.pattern),
        "shift": round(float(step.shift), SHIFT_DECIMALS),
        "relaxed": list(step.relaxed),
        "points": _points(step.times, to_hertz(step.semitones)),
    }
