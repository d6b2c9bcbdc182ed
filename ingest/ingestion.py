"""From a corpus folder to measured recordings: the work that `build` and `check` share."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ..language import Lexicon
from ..prosody import EntoaWarning, Fault, Recording, Seconds
from . import layouts
from .alignment.labelling import completed
from .cache import NO_CACHE, Cache
from .entries import Corpus, Entry
from .faults import STRETCHES, Cause, UnusableError
from .options import ScanOptions
from .pitch.corrections import Corrections
from .pitch.overlaps import Turns
from .pitch.speakers import with_speakers_by_pitch
from .pitch.tracking import measure_all
from .progress import Progress, quietly
from .report import Note, Report, correction_counts, speaker_ranges
from .review.reviewing import review
from .synchronisation.pauses import checked_min_pause, rephrased
from .takes import Take, takes_of, with_corrections, with_overlaps, with_speaker_conditions
from .timed import synchronised, warn_if_unpunctuated
from .workers import Workers, worker_pool


class Ingested(NamedTuple):
    recordings: list[Recording]
    report: Report


@dataclass(frozen=True)
class Ingestion:
    """How to read and measure. `home` is the folder from which recordings name their audio.

    One that `reviews` the takes reads all their audio once more, so a build does not.
    """

    language: str
    options: ScanOptions
    lexicon: Lexicon | None = None
    jobs: int | None = None
    scheduler: str | None = None
    progress: Progress = quietly
    cache: Cache = NO_CACHE
    home: Path = Path()
    reviews: bool = False

    def run(self, folder: Path, earlier: Sequence[Recording] = ()) -> Ingested:
        """Measure a corpus, as if it also held the `earlier` recordings that it lacks."""
        corrections = Corrections(self.options)
        min_pause = checked_min_pause(self.options.get("min_pause"))
        with worker_pool(self.jobs, self.scheduler) as workers:
            self.progress("Reading", 0, 0)
            corpus = layouts.scan(folder, self.language, self.options)
            self.progress("Reading", len(corpus.entries), len(corpus.entries))
            if min_pause is not None:
                earlier = [_rephrased(recording, min_pause) for recording in earlier]
            old = [Take.of(recording, self.home) for recording in earlier]
            takes, faults = self._takes(corpus, workers, min_pause)
            takes = with_corrections(takes, corrections)
            whole = self.options.get("only") is None
            takes, faults = _merged(old, takes, faults, whole=whole)
            takes = with_speaker_conditions(takes, corpus.speaker_tables)
            recordings, unmeasured = measure_all(
                takes, workers, self.cache, self.progress, self.home
            )
            recordings = with_speakers_by_pitch(recordings, corpus.folder)
            report = _report(corpus, recordings, faults + unmeasured)
            if self.reviews:
                left_out = _left_out(corpus, report)
                found = review(recordings, left_out, self.home, workers, self.progress)
                report = report.with_review(found)
        return Ingested(recordings, report)

    def _takes(
        self, corpus: Corpus, workers: Workers, min_pause: Seconds | None
    ) -> tuple[list[Take], list[Fault]]:
        given = {entry.id for entry in corpus.entries if entry.labels}
        entries, faults = completed(corpus, self.language, self.lexicon, workers, self.progress)
        self_aligned = {entry.id for entry in entries} - given
        faults += [_without_audio(entry, corpus) for entry in entries if entry.audio is None]
        entries = [entry for entry in entries if entry.audio]
        spoken, unspoken = synchronised(
            entries, self.language, self.lexicon, self.progress, min_pause=min_pause
        )
        warn_if_unpunctuated(corpus.folder, [tree.utterance for _, tree in spoken])
        takes, unheard = takes_of(spoken, self_aligned, self.progress)
        takes = with_overlaps(takes, Turns([*entries, *self._unchosen(corpus)]))
        return takes, faults + unspoken + unheard

    def _unchosen(self, corpus: Corpus) -> list[Entry]:
        """Return the utterances that were not asked for, as they may still be heard."""
        choosing = corpus.wanted_speaker is not None or self.options.get("only") is not None
        if not choosing or not any(entry.span for entry in corpus.entries):
            return []
        options: ScanOptions = {**self.options, "speaker": None, "only": None}
        with warnings.catch_warnings(action="ignore", category=EntoaWarning):
            whole = layouts.scan(corpus.folder, self.language, options)
        chosen = {entry.id for entry in corpus.entries}
        return [entry for entry in whole.entries if entry.id not in chosen]


def _rephrased(recording: Recording, min_pause: Seconds) -> Recording:
    return replace(recording, utterance=rephrased(recording.utterance, min_pause))


def _without_audio(entry: Entry, corpus: Corpus) -> Fault:
    error = UnusableError(Cause.MISSING_AUDIO, "no audio file has its name; add one")
    return error.fault(entry.id, entry.label_file or corpus.folder)


def _merged(
    old: Sequence[Take], takes: Sequence[Take], faults: Sequence[Fault], *, whole: bool
) -> tuple[list[Take], list[Fault]]:
    """Let the corpus replace what it names, except that a file's absence removes nothing."""
    # A long recording that was cut up anew may have fewer utterances than it had.
    recut = {(take.audio.resolve(), take.speaker) for take in takes} if old and whole else ()
    merged = {take.id: take for take in old if (take.audio, take.speaker) not in recut}
    absent = (Cause.MISSING_AUDIO, Cause.MISSING_LABELS)
    faults = [f for f in faults if f.cause not in absent or f.utterance not in merged]
    for fault in faults:
        merged.pop(fault.utterance, None)
    same_sound = defaultdict(list)
    for take in old:
        same_sound[take.sound].append(take)
    _warn_of_clashes([take for take in takes if _clashes(take, merged.get(take.id))])
    for take in takes:
        merged[take.id] = take.with_track_from(same_sound[take.sound])
    return [merged[name] for name in sorted(merged)], faults


def _clashes(take: Take, old: Take | None) -> bool:
    return (
        old is not None
        and old.fingerprint != take.fingerprint
        and old.spoken.utterance.text != take.spoken.utterance.text
        and old.audio != take.audio.resolve()
    )


def _warn_of_clashes(takes: Sequence[Take]) -> None:
    if takes:
        message = (
            f"{takes[0].audio}: {len(takes):,} recordings such as this replace different ones with"
            " the same ids; to keep both, rename these and append both folders"
        )
        warnings.warn(message, EntoaWarning, 2)


def _left_out(corpus: Corpus, report: Report) -> list[Entry]:
    """The entries that were refused whole, and that have something to hear."""
    unheard = (*STRETCHES, Cause.SILENT)
    refused = {fault.utterance for fault in report.faults if fault.cause not in unheard}
    return [entry for entry in corpus.entries if entry.id in refused]


def _report(corpus: Corpus, recordings: Sequence[Recording], faults: Sequence[Fault]) -> Report:
    return Report(
        corpus.folder,
        corpus.layout,
        tuple(recording.id for recording in recordings),
        sum(recording.utterance.end - recording.utterance.start for recording in recordings),
        tuple(sorted({recording.speaker for recording in recordings} - {""})),
        tuple(sorted(faults, key=lambda fault: fault.utterance)),
        tuple(Note(r.id, detail) for r in recordings for detail in r.warnings),
        speaker_ranges(recordings),
        tables=corpus.tables,
        corrections=correction_counts(recordings),
    )
