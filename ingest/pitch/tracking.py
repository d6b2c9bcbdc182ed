"""Tracking and measuring every take of a corpus.

A track depends on its own recording alone, so `--append` and a resumed build keep it.
"""

import functools
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...prosody import EntoaWarning, Fault, NoteCode, PitchNote, PitchTrack, Recording
from ...prosody.recording import HUM_REMOVED
from ..cache import AudioJob, Cache, fingerprint
from ..faults import UnusableError
from ..progress import Progress
from ..takes import Take
from ..workers import Workers
from . import tracker
from .corrections import Correction
from .notes import Tracked
from .praat_file import with_pitch_from

_Outcomes = dict[str, Tracked | UnusableError]


def measure_all(
    takes: Sequence[Take], workers: Workers, cache: Cache, progress: Progress, home: Path
) -> tuple[list[Recording], list[Fault]]:
    """Return the takes as recordings of a voice in the folder `home`, and the faults."""
    kept = _kept(takes)
    fresh = [take for take in takes if take.id not in kept]
    outcomes = kept | _track_all(fresh, workers, cache, progress)
    recordings, faults = _measured(takes, outcomes, home)
    spared = _spared(fresh, faults, home)
    recordings += spared.values()
    faults = [fault for fault in faults if fault.utterance not in spared]
    _warn_of_hum([take for take in takes if _says(outcomes[take.id], NoteCode.HUM)])
    return sorted(recordings, key=lambda one: one.id), faults


def _kept(takes: Sequence[Take]) -> _Outcomes:
    """Return the earlier tracks that a full build would only make again, or cannot."""
    kept = {}
    lost = []
    digest = functools.cache(fingerprint)
    for take in takes:
        if not take.earlier:
            continue
        if _still_holds(take.earlier, take.correction):
            kept[take.id] = take.earlier
        elif digest(take.audio) != take.fingerprint:
            kept[take.id] = take.earlier
            lost.append(take)
    if lost:
        message = (
            f"{lost[0].audio}: {len(lost):,} earlier recordings such as this should be tracked"
            " again, but are gone or changed, so they keep their old pitch tracks"
        )
        warnings.warn(message, EntoaWarning, 2)
    return kept


def _spared(takes: Sequence[Take], faults: Sequence[Fault], home: Path) -> dict[str, Recording]:
    """Return the earlier recordings whose new track is refused, measured on their old one."""
    refused = {fault.utterance for fault in faults}
    old = {take.id: take.earlier for take in takes if take.earlier and not take.correction.file}
    again = [take for take in takes if take.id in refused and take.id in old]
    recordings, _ = _measured(again, {**old}, home)
    if recordings:
        message = (
            f"{recordings[0].id}: {len(recordings):,} earlier recordings such as this are unusable"
            " when tracked again, so they keep their old pitch tracks; a full build leaves them out"
        )
        warnings.warn(message, EntoaWarning, 2)
    return {recording.id: recording for recording in recordings}


def _still_holds(earlier: Tracked, correction: Correction) -> bool:
    """A user's track yields only to another of theirs. Ours yields to a new range or tracker."""
    if correction.file:
        return False
    if earlier.says(NoteCode.CORRECTED):
        return True
    track = earlier.track
    same_range = correction.limits in (None, (track.floor, track.ceiling))
    return same_range and track.tracker_version >= tracker.VERSION


def _track_all(
    takes: Sequence[Take], workers: Workers, cache: Cache, progress: Progress
) -> _Outcomes:
    jobs = []
    for take in takes:
        arguments = take.span, take.spoken.utterance.allophones, take.correction.limits
        jobs.append(AudioJob(take.audio, take.fingerprint, arguments))
    stage = "Tracking pitch"
    outcomes = cache.results(tracker.track, jobs, workers, stage, progress, decode=_from_json)
    return {take.id: outcome for take, outcome in zip(takes, outcomes, strict=True)}


def _from_json(saved: Any) -> Tracked:
    fields, notes = saved
    semitones = np.array(fields["semitones"], np.float32)
    track = PitchTrack(**fields | {"semitones": semitones})
    return Tracked(track, tuple(PitchNote(NoteCode(code), value) for code, value in notes))


def _measured(
    takes: Sequence[Take], outcomes: _Outcomes, home: Path
) -> tuple[list[Recording], list[Fault]]:
    recordings, faults = [], []
    for take in takes:
        try:
            if isinstance(outcome := outcomes[take.id], UnusableError):
                raise outcome
            if take.correction.file:
                outcome = with_pitch_from(take.correction.file, outcome, take.audio)
            recordings.append(take.recording(outcome, home))
        except UnusableError as error:
            faults.append(error.fault(take.id, take.audio))
    return recordings, faults


def _says(outcome: Tracked | UnusableError, code: NoteCode) -> bool:
    return isinstance(outcome, Tracked) and outcome.says(code)


def _warn_of_hum(takes: Sequence[Take]) -> None:
    if takes:
        message = f"{takes[0].audio}: {HUM_REMOVED} (recordings with hum: {len(takes):,})"
        warnings.warn(message, EntoaWarning, 2)
