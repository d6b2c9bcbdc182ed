"""A melody from elsewhere: a recording's, to hang on other words, or points to take as they are."""

import json
import warnings
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import parselmouth
from parselmouth.praat import call

from .. import ownership, textfile
from ..assemble.borrowing import borrow
from ..assemble.transposing import moved
from ..ingest import audio
from ..ingest.entries import Interval, Labels, os_text
from ..ingest.pitch.line import line_of
from ..ingest.pitch.praat_file import is_praats, read_points
from ..ingest.synchronisation.synchronise import synchronise
from ..language import Lexicon
from ..prosody import (
    Contour,
    CorpusError,
    EntoaError,
    EntoaWarning,
    PitchRange,
    Seconds,
    Semitones,
    Step,
    Utterance,
    is_ipa,
)
from ..render.files.pitchtier import time_domain
from ..render.files.records import TIME_DECIMALS
from .analyse import spoken_text
from .annotate import annotate
from .editing import with_points
from .prediction import Prediction
from .recorded import labels_of
from .takes import has_text

# One speaker's sentences lie this far from their median, or a quarter of the range if that is more.
OWN_LEVELS: Semitones = 2.0
# Codecs pad or trim a recording by up to this.
SAME_LENGTH: Seconds = 0.1
# The JSON of the longest text.
MOST_JSON_BYTES = 200_000_000


class BorrowedMelody:
    """A recording, as a file or as `annotate` gave it. Without a text, it says each new one."""

    as_it_is = False

    def __init__(
        self, source: Path | Contour, text: str | None, language: str, lexicon: Lexicon | None
    ) -> None:
        self._language = language
        self._lexicon = lexicon
        self._line = None
        if isinstance(source, Contour):
            assert source.original is not None
            self._path = source.original.path
            self._line = line_of(source) if source.utterance.sentences and text is None else None
        else:
            self._path = source
        if self._line is None and has_text(self._path, {"text": text}):
            self._line = self._heard(text)

    def laid_on(self, contour: Contour, speaker: PitchRange | None) -> Contour:
        """Return the contour with this melody, at a level that is the speaker's."""
        line = self._line or self._saying(contour.utterance)
        assert line.original is not None
        name = os_text(self._path.name)
        borrowed = borrow(line, contour.utterance, name)
        heard = PitchRange.of(line.original.track.semitones)
        speaker = speaker or PitchRange.of(contour.semitones)
        if abs(shift := speaker.level - heard.level) > max(OWN_LEVELS, speaker.span / 4):
            borrowed = moved(borrowed, shift)
            told = f"the recording's median of {heard.median:.0f} Hz to {speaker.median:.0f} Hz"
            words = range(len(contour.utterance.words))
            steps = (*borrowed.steps, Step("range", words, told, shift=shift))
            borrowed = Contour.like(borrowed, steps=steps)
        assumed = f"{name} has no text of its own, and is taken to say this one."
        return Contour.like(
            contour,
            model=borrowed.model,
            times=borrowed.times,
            semitones=borrowed.semitones,
            steps=borrowed.steps,
            notes=contour.notes if self._line else (*contour.notes, assumed),
        )

    def _saying(self, utterance: Utterance) -> Contour:
        try:
            return self._heard(spoken_text(utterance))
        except CorpusError as error:
            remedy = "if it says another sentence, give that as --melody-text"
            raise CorpusError(f"{error}; {remedy}") from error

    def _heard(self, text: str | None) -> Contour:
        reading = {"language": self._language, "lexicon": self._lexicon, "jobs": 1}
        return line_of(annotate(self._path, text=text, **reading))


@dataclass(frozen=True)
class GivenPoints:
    """Points in seconds and Hz. A PitchTier tells its `end`, and JSON the `labels` under them."""

    as_it_is: ClassVar[bool] = True
    name: str
    times: Any
    f0: Any
    end: Seconds | None = None
    labels: Labels | None = None

    def laid_on(self, contour: Contour, _speaker: PitchRange | None) -> Contour:
        """Return the contour through these points, and on their phones' times if it is free to."""
        if self.labels and not _has_times(contour.utterance, self.labels):
            if contour.original or contour.given:
                self._warn("its phones have other times than those that are given")
            else:
                contour = Contour.like(contour, utterance=self._retimed(contour, self.labels))
        _, end = time_domain(contour)
        # `with_points` tells of points that run over the end.
        if self.end and abs(self.end - end) > SAME_LENGTH and self.times[-1] <= end:
            self._warn(f"it covers {self.end:.2f} s and the speech {end:.2f} s")
        return with_points(contour, self.times, self.f0, self.name)

    def _retimed(self, contour: Contour, labels: Labels) -> Utterance:
        try:
            return synchronise(contour.utterance, labels).utterance
        except CorpusError as error:
            raise EntoaError(
                f"{self.name}: its phones are another text's; give that text, or borrow the"
                " melody from a recording"
            ) from error

    def _warn(self, misfit: str) -> None:
        message = f"{self.name}: {misfit}, so its points may miss their syllables"
        warnings.warn(message, EntoaWarning, 3)


def melody_from(
    source: str | PathLike[str] | Contour, text: str | None, language: str, lexicon: Lexicon | None
) -> BorrowedMelody | GivenPoints:
    """Return what a file or a contour holds."""
    if isinstance(source, Prediction):
        ownership.protect_inputs(source.inputs)
    given = source if isinstance(source, Contour) else Path(source)
    points = _of_contour(given) if isinstance(given, Contour) else _in_file(given)
    if points is None:
        return BorrowedMelody(given, text, language, lexicon)
    if text is not None:
        raise EntoaError(f"{points.name}: points are taken as they are; leave out --melody-text")
    return points


def _of_contour(contour: Contour) -> GivenPoints | None:
    """Return a contour's points, unless it is a recording's own melody."""
    if contour.measurements and not contour.measurements.edited:
        return None
    labels = labels_of(contour.utterance) if contour.utterance.sentences else None
    return GivenPoints("the melody", contour.times, contour.f0, labels=labels)


def _in_file(path: Path) -> GivenPoints | None:
    """Return the points of a PitchTier, a Pitch or JSON. Any other file must be audio."""
    if not path.is_file():
        raise EntoaError(f"{path}: no such file; give a recording, a PitchTier or entoa's JSON")
    ownership.protect(path)
    if is_praats(path) or path.suffix.lower() in (".pitchtier", ".pitch"):
        points = read_points(path)
        end = call(parselmouth.read(str(path)), "Get end time")
        return GivenPoints(os_text(str(path)), points.times, points.hertz, end)
    if path.suffix.lower() in (".json", ".jsonl"):
        return _in_json(path)
    try:
        audio.duration(path)
    except CorpusError as error:
        raise EntoaError(f"{error}; or give a PitchTier, or entoa's JSON") from error
    return None


def _in_json(path: Path) -> GivenPoints:
    try:
        record = json.loads(textfile.read_text(path, limit=MOST_JSON_BYTES))
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":
            raise EntoaError(f"{path}: it holds several contours; keep one line") from None
        raise EntoaError(f"{path}:{error.lineno}: not JSON ({error.msg}); correct it") from None
    except (RecursionError, ValueError):
        raise EntoaError(f"{path}: not entoa's JSON; write it with `predict -o`") from None
    points = record.get("points") if isinstance(record, dict) else None
    if not (isinstance(points, list) and all(isinstance(p, list) and len(p) == 2 for p in points)):
        raise EntoaError(f"{path}: it needs `points`, a list of [seconds, Hz], as `predict` writes")
    times = [time for time, _ in points]
    f0 = [hertz for _, hertz in points]
    return GivenPoints(os_text(str(path)), times, f0, labels=_labels_in(record, path))


def _labels_in(record: dict[str, Any], path: Path) -> Labels | None:
    if not record.get("phones"):
        return None
    unusable = EntoaError(
        f"{path}: each of its `phones` needs a `phone` in IPA, a `start` and a later `end`, in"
        " order; correct them, or take them out"
    )
    try:
        phones = [
            Interval(float(p["start"]), float(p["end"]), p["phone"]) for p in record["phones"]
        ]
        in_ipa = all(is_ipa(phone.label) for phone in phones)
    except (TypeError, ValueError, KeyError, AttributeError, OverflowError):
        raise unusable from None
    edges = np.ravel([(phone.start, phone.end) for phone in phones])
    steps = np.diff(edges, prepend=0.0)
    if not (in_ipa and np.isfinite(edges).all() and (steps >= 0).all() and steps[1::2].all()):
        raise unusable
    return Labels(tuple(phones))


def _has_times(utterance: Utterance, labels: Labels) -> bool:
    """Return whether a tree has the labels' phones and times, but for the rounding of JSON."""
    own = labels_of(utterance).phones
    if [phone.label for phone in own] != [phone.label for phone in labels.phones]:
        return False
    edges = [[(phone.start, phone.end) for phone in each] for each in (own, labels.phones)]
    return np.allclose(*edges, rtol=0, atol=10.0**-TIME_DECIMALS)
