"""What a corpus holds, whatever its layout and label format."""

import os
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..prosody import Fault, Seconds, TierLabel


def os_text(name: str) -> str:
    """A file name as text that can be stored, even if it was written in Latin-1."""
    try:
        name.encode()
    except UnicodeEncodeError:
        name = os.fsencode(name).decode("latin-1")
    return name


def name_of(path: Path) -> str:
    """A file's own name: a report is passed on, and should not tell where its author keeps it."""
    return os_text(path.resolve().name if path.name in ("", "..") else path.name)


class Interval(NamedTuple):
    start: Seconds
    end: Seconds
    label: str


class OtherTier(NamedTuple):
    """A tier that gives no text, words or phones. A point is an interval of no length.

    Its intervals all have labels, and are in order. A tier with no `speaker` is everybody's.
    """

    name: str
    intervals: tuple[Interval, ...]
    speaker: str = ""

    def during(self, span: tuple[Seconds, Seconds] | None) -> list[TierLabel]:
        """Return the labels that overlap a span, or all of them."""
        inside = self.intervals
        if span:
            first = bisect_left(inside, span[0], key=lambda one: one.end)
            stop = bisect_right(inside, span[1], key=lambda one: one.start)
            inside = [one for one in inside[first:stop] if not _only_touches(one, span)]
        return [TierLabel(self.name, *interval) for interval in inside]


def _only_touches(interval: Interval, span: tuple[Seconds, Seconds]) -> bool:
    return interval.start < interval.end and (interval.end == span[0] or interval.start == span[1])


class TreeTiers(NamedTuple):
    """The tiers in which entoa writes a tree, empty intervals and all. Any may be missing.

    `is_changed` says that entoa wrote this very file, and that somebody has changed it since.
    """

    file: Path
    is_changed: bool = False
    sentences: tuple[Interval, ...] = ()
    modalities: tuple[Interval, ...] = ()
    phonic_groups: tuple[Interval, ...] = ()
    tonic_groups: tuple[Interval, ...] = ()
    syllables: tuple[Interval, ...] = ()


class Passage(NamedTuple):
    """Speech as any format gives it: a paragraph, a cue, a segment, an annotation or a row.

    In an `Entry`, its times are only hints.
    """

    text: str
    speaker: str = ""
    start: Seconds | None = None
    end: Seconds | None = None

    @property
    def span(self) -> tuple[Seconds, Seconds] | None:
        return None if self.start is None or self.end is None else (self.start, self.end)


class ColumnsRead(NamedTuple):
    """The column of a table that was taken for each role, and its cell in the first row."""

    file: str
    columns: dict[str, str]
    first_row: dict[str, str]


@dataclass(frozen=True)
class Labels:
    """Phones, and words where the file has them, in order and on the audio file's time axis.

    Silence is left out, so a pause is a gap. In an `Entry`, phones are IPA without stress marks
    and last longer than zero. `doubts` name what the aligner was unsure of. `end` is where
    the file's last interval ends, though that be a silence.
    """

    phones: tuple[Interval, ...]
    words: tuple[Interval, ...] = ()
    doubts: tuple[str, ...] = ()
    end: Seconds | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Entry:
    """One utterance of a corpus. Its `id` is safe as a file name.

    `span` is its part of a longer recording, and `recording` is then the id of the whole.
    `passages` are the parts of `text`, where that is the whole of a transcript.
    `text_file` is the file that the text was read from. `conditions` are the further cells of its
    row, and `tiers` the other tiers of its whole recording. So are its `tree_tiers`.
    """

    id: str
    speaker: str
    text: str
    audio: Path | None
    labels: Labels | None
    label_file: Path | None = None
    span: tuple[Seconds, Seconds] | None = None
    recording: str = ""
    passages: tuple[Passage, ...] = ()
    text_file: Path | None = field(default=None, compare=False)
    conditions: Mapping[str, str] = field(default_factory=dict, compare=False)
    table_of_condition: Mapping[str, Path] = field(default_factory=dict, compare=False)
    tiers: tuple[OtherTier, ...] = field(default=(), compare=False)
    tree_tiers: TreeTiers | None = field(default=None, compare=False)

    @property
    def tier_labels(self) -> tuple[TierLabel, ...]:
        """The labels of the other tiers that fall to this utterance."""
        own = (tier for tier in self.tiers if tier.speaker in ("", self.speaker))
        return tuple(label for tier in own for label in tier.during(self.span))


class SpeakerTable(NamedTuple):
    """Each row's further cells, under the name of the speaker as the table spells it."""

    file: Path
    rows: Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Corpus:
    """The usable entries, sorted by id, and the faults of the rest.

    `folder` is the path that was given, which may be that of one audio file. `wanted_pieces` has,
    for a recording that has yet to be cut, the ids of the only pieces that were asked for.
    """

    folder: Path
    layout: str
    entries: tuple[Entry, ...]
    faults: tuple[Fault, ...]
    wanted_pieces: dict[str, frozenset[str]] = field(default_factory=dict)
    wanted_speaker: str | None = None
    tables: tuple[ColumnsRead, ...] = ()
    speaker_tables: tuple[SpeakerTable, ...] = ()

    def wants(self, piece: Entry) -> bool:
        """Whether the options choose an entry that the aligner has labelled, and may have cut."""
        speakers = {None, piece.speaker, *(passage.speaker for passage in piece.passages)}
        ids = self.wanted_pieces.get(piece.recording, [piece.id])
        return piece.id in ids and self.wanted_speaker in speakers
