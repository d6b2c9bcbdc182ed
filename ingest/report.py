"""What became of each utterance of a corpus."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..prosody import (
    CorpusError,
    CorrectionKind,
    CorrectionSource,
    Fault,
    Hertz,
    PitchRange,
    Recording,
    Seconds,
)
from .entries import ColumnsRead
from .review.findings import Review


class Note(NamedTuple):
    """Something amiss in an utterance, which is no reason to leave it out."""

    utterance: str
    detail: str


class SpeakerRange(NamedTuple):
    """A speaker's usable utterances, and the 5th, 50th and 95th percentiles of their F0."""

    speaker: str
    utterances: int
    low: Hertz
    median: Hertz
    high: Hertz


def speaker_ranges(recordings: Sequence[Recording]) -> tuple[SpeakerRange, ...]:
    values = defaultdict(list)
    for recording in recordings:
        values[recording.speaker].append(recording.semitones[recording.measured])
    ranges = []
    for speaker, own in sorted(values.items()):
        hertz = astuple(PitchRange.of(np.concatenate(own)))
        ranges.append(SpeakerRange(speaker, len(own), *(round(value, 1) for value in hertz)))
    return tuple(ranges)


class CorrectionCount(NamedTuple):
    """How many corrections of one kind came from one source, and in how many utterances."""

    source: CorrectionSource
    kind: CorrectionKind
    corrections: int
    utterances: int


def correction_counts(recordings: Sequence[Recording]) -> tuple[CorrectionCount, ...]:
    """Return what was taken from the user, which an unedited TextGrid's differences were not."""
    ids = defaultdict(list)
    for recording in recordings:
        for correction in recording.corrections:
            ids[correction.source, correction.kind].append(recording.id)
    return tuple(
        CorrectionCount(source, kind, len(own), len(set(own)))
        for source, kind in product(CorrectionSource, CorrectionKind)
        if source is not CorrectionSource.UNEDITED and (own := ids[source, kind])
    )


@dataclass(frozen=True)
class Report:
    """The ids of the `usable` utterances, their length, and why the others were left out.

    Only `check` gives a `review`. Its findings on single takes then open the `notes` as well.
    """

    corpus: Path
    layout: str
    usable: tuple[str, ...]
    seconds: Seconds
    speakers: tuple[str, ...]
    faults: tuple[Fault, ...]
    notes: tuple[Note, ...]
    speaker_ranges: tuple[SpeakerRange, ...] = ()
    review: Review | None = None
    tables: tuple[ColumnsRead, ...] = ()
    corrections: tuple[CorrectionCount, ...] = ()

    @property
    def causes(self) -> dict[str, int]:
        """Count the faults by cause, commonest first."""
        return dict(Counter(fault.cause for fault in self.faults).most_common())

    def with_review(self, review: Review) -> "Report":
        found = tuple(Note(finding.utterance, finding.detail) for finding in review.findings)
        return replace(self, notes=found + self.notes, review=review)

    def to_dict(self) -> dict[str, Any]:
        """Return what `entoa check --json` prints."""
        findings, shared = self.review or Review()
        return {
            "corpus": str(self.corpus),
            "layout": self.layout,
            "tables": [table._asdict() for table in self.tables],
            "usable": len(self.usable),
            "seconds": round(self.seconds, 2),
            "speakers": list(self.speakers),
            "speaker_ranges": [one._asdict() for one in self.speaker_ranges],
            "corrections": [one._asdict() for one in self.corrections],
            "causes": self.causes,
            "faults": [fault._asdict() for fault in self.faults],
            "notes": [note._asdict() for note in self.notes],
            "review": [finding._asdict() for finding in findings],
            "shared": [finding._asdict() for finding in shared],
        }

    def problems(self) -> list[str]:
        """Sum up the faults in one line and the notes in another, where there are any."""
        lines = []
        if self.faults:
            lines.append(f"{self.corpus}: utterances left out: {self._tally()}")
        if self.notes:
            example = ": ".join(self.notes[0])
            lines.append(f"{self.corpus}: notes on utterances: {len(self.notes):,} ({example})")
        return [f"{line}; `entoa check` lists them" for line in lines]

    def insist(self, *, strict: bool) -> None:
        """Raise a `CorpusError` if nothing is usable or, when `strict`, if anything is not."""
        if not self.usable and not self.faults:
            raise CorpusError(f"{self.corpus}: no utterances; give a folder of audio with its text")
        if not self.usable or (strict and self.faults):
            verdict = "--strict allows no faults" if self.usable else "nothing is usable"
            raise CorpusError(f"{self.corpus}: {verdict}: {self._tally()}")

    def _tally(self) -> str:
        """The count by cause, each with its first utterance, and what to do about the first."""
        firsts = {fault.cause: fault for fault in reversed(self.faults)}
        counts = ", ".join(
            f"{count:,} {cause} ({firsts[cause].utterance}{', …' * (count > 1)})"
            for cause, count in self.causes.items()
        )
        example = firsts[next(iter(self.causes))]
        return f"{counts}; {example.utterance}: {example.detail}"
