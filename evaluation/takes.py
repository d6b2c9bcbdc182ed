"""One take of a text set against another, such as a learner's against a teacher's."""

from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ..assemble.borrowing import borrow, paired_words
from ..assemble.transposing import moved
from ..ingest.entries import os_text
from ..ingest.pitch.line import line_of
from ..ownership import NO_INPUTS, UNSTATED, InputFiles, Provenance
from ..prosody import Contour, CorpusError, Floats, OutputError, PitchRange, Semitones
from ..render import to_bytes
from ..render.files.records import TIME_DECIMALS, to_json
from ..render.files.writing import check_writable, encoded, write_bytes
from .partings import SyllablePair, partings, syllable_pairs

FORMATS = ("png", "svg", "wav", "json")
# The share of the words that two takes must have in common, for there to be one text.
LEAST_IN_COMMON = 0.5
# A width that differs by less is not worth a note.
NOTED_SCALING = 1.25
SEMITONE_DECIMALS = 2


class TakeComparison:
    """Two takes on the first one's time axis, and in its range.

    Attributes:
        take: The first take, as `annotate` gives it.
        against: The other.
    """

    def __init__(
        self,
        take: Contour,
        against: Contour,
        inputs: InputFiles = NO_INPUTS,
        names: tuple[str, str] | None = None,
    ) -> None:
        self.take = take
        self.against = against
        self._inputs = inputs
        self._names = names or _file_names(take, against)
        both = " and ".join(names or (str(_path(take)), str(_path(against))))
        common = len(paired_words(self.take.utterance, self.against.utterance))
        words = max(len(self.take.utterance.words), len(self.against.utterance.words))
        if common < LEAST_IN_COMMON * words:
            raise CorpusError(
                f"{both}: their texts differ; give two takes of one text, or borrow another"
                " sentence's melody with `predict --melody`"
            )
        paired = syllable_pairs(line_of(take), line_of(against))
        if paired is None:
            raise CorpusError(f"{both}: no syllable has a pitch in both; record them again")
        self._pairs, self._fit = paired

    @property
    def differences(self) -> list[str]:
        """A sentence for each syllable where the takes part, in order. Empty if there is none."""
        return list(partings(self._pairs, self.take.utterance.words, self._names[1]))

    @property
    def syllables(self) -> list[dict[str, Any]]:
        """A row for each syllable of the take, with both pitches in semitones from its median."""
        return [self._row(pair) for pair in self._pairs]

    @property
    def notes(self) -> list[str]:
        """What to bear in mind, such as the syllables that could not be compared."""
        notes = []
        if left_out := [f"“{pair.syllable.text}”" for pair in self._pairs if not pair.compared]:
            notes.append(f"Not compared, as a take lacks it or its pitch: {', '.join(left_out)}.")
        said = set(paired_words(self.take.utterance, self.against.utterance).values())
        words = enumerate(self.against.utterance.words)
        if extra := [f"“{word.text}”" for index, word in words if index not in said]:
            notes.append(f"Only {self._names[1]} has {', '.join(extra)}.")
        if not 1 / NOTED_SCALING < self._fit.scale < NOTED_SCALING:
            change = "narrowed" if self._fit.scale < 1 else "widened"
            notes.append(
                f"The melody of {self._names[1]} is {change} to {self._fit.scale:.0%},"
                " to fit this speaker's range."
            )
        return notes

    def to_dict(self) -> dict[str, Any]:
        """Return what `entoa compare --against --json` prints."""
        return {
            "text": self.take.utterance.text,
            "language": self.take.utterance.language,
            "take": _described(self.take),
            "against": _described(self.against),
            "shift": round(self._shift, SEMITONE_DECIMALS),
            "scale": round(self._fit.scale, SEMITONE_DECIMALS),
            "syllables": self.syllables,
            "differences": self.differences,
            "notes": self.notes,
        }

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture as .png or .svg, the .json, or as .wav the take in the other's melody.

        Args:
            path: A file's name, whose extension gives the format.
        """
        provenance = Provenance("compare", self._inputs)
        format = check_take_output(Path(path), provenance)
        if format == "json":
            data = encoded(to_json(self.to_dict()) + "\n")
        elif format == "wav":
            data = to_bytes(self.melody, format)
        else:
            data = self._picture(format)
        write_bytes(Path(path), data, provenance)

    def _repr_png_(self) -> bytes:
        return self._picture("png")

    def __str__(self) -> str:
        from ..render.terminal.takes import describe_takes

        return describe_takes(self.to_dict())

    def __repr__(self) -> str:
        names = " against ".join(self._names)
        return f"<TakeComparison of {names}: {len(self.differences)} syllables differ>"

    @cached_property
    def _level(self) -> Semitones:
        return _range(self.take).level

    @property
    def _shift(self) -> Semitones:
        """How far the other take's median is moved."""
        return self._fit.shift + (self._fit.scale - 1) * _range(self.against).level

    @property
    def melody(self) -> Contour:
        """The other's melody, on the take's recording."""
        borrowed = borrow(line_of(self.against), self.take.utterance, self._names[1])
        return replace(moved(borrowed, *self._fit), original=self.take.original)

    def _picture(self, format: str) -> bytes:
        from ..render.pictures.takes import TakePair, takes_picture

        pair = TakePair(
            own=line_of(self.take),
            other=self.melody,
            names=self._names,
            level=self._level,
            parted=[pair.syllable for pair in self._pairs if pair.differs],
        )
        told = self.differences or ["The takes part at no syllable."]
        return takes_picture(pair, [*told, *self.notes], format)

    def _row(self, pair: SyllablePair) -> dict[str, Any]:
        return {
            "syllable": pair.syllable.text,
            "word": self.take.utterance.words[pair.word].text,
            "start": round(pair.syllable.start, TIME_DECIMALS),
            "end": round(pair.syllable.end, TIME_DECIMALS),
            "take": _height_and_movement(pair.own - self._level),
            "against": _height_and_movement(pair.other - self._level),
            "differs": pair.differs if pair.compared else None,
        }


def check_take_output(path: Path, provenance: Provenance = UNSTATED) -> str:
    """Return the format of a comparison's file, unless it has none or may not be written."""
    format = path.suffix[1:].lower()
    if format not in FORMATS:
        raise OutputError(f"{path}: two takes are saved as .png, .svg, .wav or .json; end it so")
    check_writable(path, provenance)
    return format


def _file_names(take: Contour, against: Contour) -> tuple[str, str]:
    """Return what to call each take: by its file's name, and its folder too if they share that."""
    paths = _path(take), _path(against)
    parts = 1 if paths[0].name != paths[1].name else 2
    own, other = (os_text("/".join(path.parts[-parts:])) for path in paths)
    return own, other


def _path(take: Contour) -> Path:
    assert take.original is not None
    return take.original.path


def _range(take: Contour) -> PitchRange:
    assert take.original is not None
    return PitchRange.of(take.original.track.semitones)


def _described(take: Contour) -> dict[str, Any]:
    heard = _range(take)
    return {
        "file": os_text(str(_path(take))),
        "median": round(heard.median, 1),
        "span": round(heard.span, SEMITONE_DECIMALS),
        "seconds": round(take.utterance.end - take.utterance.start, TIME_DECIMALS),
    }


def _height_and_movement(semitones: Floats) -> dict[str, Semitones] | None:
    if np.isnan(semitones).any():
        return None
    return {
        "height": round(float(semitones.mean()), SEMITONE_DECIMALS),
        "movement": round(float(semitones[-1] - semitones[0]), SEMITONE_DECIMALS),
    }
