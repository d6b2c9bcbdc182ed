"""A take is a synchronised utterance joined to its audio: all that pitch tracking needs."""

import os
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..prosody import Fault, NoteCode, Recording, Seconds, TierLabel, Utterance, with_times
from .audio import WHOLE, Span, duration
from .cache import fingerprint
from .entries import Entry, SpeakerTable, os_text
from .faults import Cause, UnusableError
from .layouts.speaker_tables import rows_of_speakers
from .pitch.corrections import UNCORRECTED, Correction, Corrections
from .pitch.measure import measure
from .pitch.notes import Tracked
from .pitch.overlaps import Turn, Turns, without_overlaps
from .pitch.speakers import is_pitch_group
from .progress import Progress, counted
from .synchronisation.synchronise import Synchronised

# Aligners round up to whole frames of 10 to 25 ms, and codecs trim a little.
TOLERATED_OVERRUN: Seconds = 0.06
UNNOTICED_OVERRUN: Seconds = 0.001
UNTRACKED_EDGE: Seconds = 0.045  # half of the longest analysis window, and a frame


class Take(NamedTuple):
    """`earlier` is the track that an existing voice holds for this very audio.

    `others` are the turns of other speakers that overlap it.
    """

    id: str
    speaker: str
    spoken: Synchronised
    audio: Path
    span: Span | None
    fingerprint: str
    self_aligned: bool
    earlier: Tracked | None = None
    correction: Correction = UNCORRECTED
    others: tuple[Turn, ...] = ()
    conditions: Mapping[str, str] = {}
    speaker_conditions: Mapping[str, str] = {}
    tier_labels: tuple[TierLabel, ...] = ()

    @classmethod
    def of(cls, recording: Recording, home: Path) -> "Take":
        """Take up a recording of the voice in the folder `home`."""
        conditions = recording.conditions.items()
        inherited = recording.speaker_conditions
        return cls(
            recording.id,
            "" if is_pitch_group(recording.speaker) else recording.speaker,
            Synchronised(recording.utterance, recording.theoretical),
            Path(os.path.normpath(home / recording.audio)),
            recording.span,
            recording.fingerprint,
            recording.self_aligned,
            Tracked(recording.track, recording.pitch_notes),
            conditions={name: value for name, value in conditions if name not in inherited},
            speaker_conditions={name: value for name, value in conditions if name in inherited},
            tier_labels=recording.tier_labels,
        )

    @property
    def sound(self) -> tuple[object, ...]:
        """Takes that agree in this have the same samples."""
        return self.fingerprint, self.span

    def with_track_from(self, old: Sequence["Take"]) -> "Take":
        """Keep an `old` track of the same sound, unless other labels chose what is in it."""
        for take in old:
            alike = take.spoken.utterance.allophones == self.spoken.utterance.allophones
            if not take.earlier:
                continue
            by_labels = take.earlier.says(NoteCode.CHANNEL) or take.earlier.says(NoteCode.OVERLAP)
            if alike or not by_labels or take.earlier.says(NoteCode.CORRECTED):
                return self._replace(earlier=take.earlier)
        return self

    def recording(self, tracked: Tracked, home: Path) -> Recording:
        """Measure each allophone, for a voice in the folder `home`."""
        utterance, theoretical = self.spoken
        tracked = without_overlaps(tracked, self.others, utterance.allophones)
        track = tracked.track
        heard = track.start + track.hop * len(track.semitones)
        if utterance.end > heard + UNTRACKED_EDGE + TOLERATED_OVERRUN:
            detail = f"it breaks off at {heard:.1f} s, before its header says; copy it again"
            raise UnusableError(Cause.TRUNCATED, detail)
        overlapped = tracked.says(NoteCode.OVERLAP)
        trusted = self.self_aligned or overlapped or tracked.says(NoteCode.CORRECTED)
        try:
            semitones, measured = measure(utterance.allophones, track, trusted=trusted)
        except UnusableError as error:
            if not overlapped:
                raise
            detail = "someone else speaks through most of it; give each speaker a channel or a file"
            raise UnusableError(Cause.TWO_VOICES, detail) from error
        inherited = self.speaker_conditions.items()
        of_speaker = {name: value for name, value in inherited if name not in self.conditions}
        return Recording(
            id=self.id,
            speaker=self.speaker,
            utterance=utterance,
            semitones=semitones,
            measured=measured,
            theoretical=theoretical,
            track=track,
            fingerprint=self.fingerprint,
            audio=_path_from(home, self.audio),
            span=self.span,
            self_aligned=self.self_aligned,
            pitch_notes=tracked.notes,
            conditions={**self.conditions, **of_speaker},
            speaker_conditions=frozenset(of_speaker),
            tier_labels=self.tier_labels,
        )


def takes_of(
    spoken: Sequence[tuple[Entry, Synchronised]], self_aligned: Container[str], progress: Progress
) -> tuple[list[Take], list[Fault]]:
    """Check each entry's audio as far as its header tells, and fingerprint it."""
    takes, faults, digest = [], [], cache(fingerprint)
    for entry, tree in counted(spoken, "Checking audio", len(spoken), progress):
        try:
            takes.append(_take(entry, tree, entry.id in self_aligned, digest))
        except UnusableError as error:
            faults.append(error.fault(entry.id, entry.label_file))
    return takes, faults


def with_corrections(takes: Sequence[Take], corrections: Corrections) -> list[Take]:
    """Return the takes, each with what the user has said about its pitch."""
    by_audio = corrections.of((take.id, take.audio) for take in takes)
    return [take._replace(correction=by_audio[take.audio]) for take in takes]


def with_speaker_conditions(takes: Sequence[Take], tables: Sequence[SpeakerTable]) -> list[Take]:
    """Return the takes, each with its speaker's row. One that has no row keeps what it had."""
    rows = rows_of_speakers(tables, {take.speaker for take in takes})
    return [
        take._replace(speaker_conditions=rows.get(take.speaker, take.speaker_conditions))
        for take in takes
    ]


def with_overlaps(takes: Sequence[Take], turns: Turns) -> list[Take]:
    """Return the takes, each with the turns of those who speak at the same time."""
    overlapped = []
    for take in takes:
        utterance = take.spoken.utterance
        own = Turn(take.audio, take.speaker, utterance.start, utterance.end)
        overlapped.append(take._replace(others=turns.during(own)))
    return overlapped


def _take(
    entry: Entry, spoken: Synchronised, self_aligned: bool, digest: Callable[[Path], str]
) -> Take:
    if entry.audio is None:
        raise UnusableError(Cause.MISSING_AUDIO, "no audio file has its name; add one")
    length = duration(entry.audio, entry.span or WHOLE)
    spoken = spoken._replace(utterance=_within(spoken.utterance, length))
    return Take(
        entry.id,
        entry.speaker,
        spoken,
        entry.audio,
        entry.span,
        digest(entry.audio),
        self_aligned,
        conditions=entry.conditions,
        tier_labels=entry.tier_labels,
    )


def _within(utterance: Utterance, length: Seconds) -> Utterance:
    """End the utterance with its audio, if its labels run only a frame or two beyond."""
    overrun = round(utterance.end - length, 6)
    if overrun <= UNNOTICED_OVERRUN:
        return utterance
    problem = f"the labels overrun the audio by {overrun:.3f} s"
    if overrun > TOLERATED_OVERRUN:
        remedy = "check that the audio is whole and that the labels are its own"
        raise UnusableError(Cause.OVERRUN, f"{problem}; {remedy}")
    _, starts, ends = zip(*utterance.allophones, strict=True)
    if starts[-1] < length:
        utterance = with_times(utterance, starts, (*ends[:-1], length))
    return replace(utterance, warnings=(*utterance.warnings, problem))


def _path_from(folder: Path, file: Path) -> str:
    try:
        path = os.path.relpath(file.resolve(), folder)
    except ValueError:  # Windows has no path from one drive to another.
        path = str(file.resolve())
    return os_text(Path(path).as_posix())
