"""The outcome of a comparison: as tables, as JSON, as plots and as a page."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isnan
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import ownership
from ..assemble.baselines import BASELINES
from ..ingest import audio
from ..ingest.annotating import spliced
from ..ingest.entries import name_of
from ..ingest.options import PathLike
from ..ingest.progress import Progress, counted, quietly
from ..ingest.workers import worker_pool
from ..ownership import NO_INPUTS, UNSTATED, InputFiles, Provenance
from ..prosody import Contour, Fault, OutputError
from ..prosody.contour import Original
from ..render import format_of
from ..render.files.writing import check_writable, make_folder, write_bytes
from . import tables
from .differences import differences
from .originals import path_of, start_of
from .tables import ScoreRow
from .trial import Trial, whole

if TYPE_CHECKING:
    from pandas import DataFrame


DECIMALS = 4
MOST_SOUND_BYTES = 30_000_000


@dataclass(frozen=True, eq=False)
class Comparison:
    """Models and baselines scored against recordings, on every voiced frame.

    The tables' figures are `frames`, `rmse_hz`, `rmse_semitones`, `correlation`, `spread`,
    `movement` and `bias_semitones`. From 30 utterances on, the summary has `auc` too: 0.5 if a
    classifier cannot tell the model from the speaker, and 1 if it always can.

    `left_out` says why utterances were not scored, and `notes` what to bear in mind, such as that
    training utterances were. `range_matched` says that the contours were moved to each speaker's
    level. No `save_` method writes over a file that was read.
    """

    corpus: Path
    voice: str
    models: tuple[str, ...]
    trials: tuple[Trial, ...] = field(repr=False)
    left_out: tuple[Fault, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    range_given: bool = False
    range_matched: bool = False
    inputs: InputFiles = field(default=NO_INPUTS, repr=False)

    @property
    def summary(self) -> "DataFrame":
        """The pooled figures, indexed by model."""
        return _frame(self._rows["summary"]).set_index("model")

    @property
    def modalities(self) -> "DataFrame":
        """A row per modality and model."""
        return _frame(self._rows["modalities"])

    @property
    def utterances(self) -> "DataFrame":
        """A row per utterance and model, the first model's worst utterance first."""
        return _frame(self._rows["utterances"])

    @property
    def differences(self) -> list[str]:
        """Where one recording and the first model part most, in words. A corpus has none."""
        if len({trial.entry.audio for trial in self.trials}) > 1:
            return []
        contour = whole(self.trials, self.models[0])
        return differences(spliced([trial.original for trial in self.trials]), contour)

    def to_dict(self) -> dict[str, Any]:
        """Return what `entoa compare --json` prints."""
        tracks = defaultdict(list)
        for trial in self.trials:
            tracks[trial.entry.speaker].append(trial.original)
        return {
            "corpus": name_of(self.corpus),
            "voice": self.voice,
            "language": self.trials[0].utterance.language,
            "models": list(self.models),
            "baselines": list(BASELINES),
            "ranges": [
                {
                    "speaker": speaker,
                    "floor": min(track.floor for track in own),
                    "ceiling": max(track.ceiling for track in own),
                }
                for speaker, own in tracks.items()
            ],
            "range_given": self.range_given,
            "range_matched": self.range_matched,
            "differences": self.differences,
            "trained": sum(trial.trained for trial in self.trials),
            "notes": list(self.notes),
            **{name: [*map(_rounded, rows)] for name, rows in self._rows.items()},
            "left_out": [fault._asdict() for fault in self.left_out],
        }

    def save_figure(self, path: PathLike) -> None:
        """Draw one recording as .png or .svg: patterns, overlay, original and synthetic."""
        from ..render.pictures.contour import to_picture

        check_figure_path(Path(path), self._provenance)
        if len({trial.entry.audio for trial in self.trials}) > 1:
            raise OutputError(f"{path}: one figure shows one recording; use --plots DIR for more")
        first, *others = (whole(self.trials, model) for model in self.models)
        track = spliced([trial.original for trial in self.trials])
        first = replace(first, original=Original(self.corpus, first.utterance.end, track))
        remarks = self.differences
        if self.range_matched:
            remarks.append("The level is matched to the speaker's.")
        write_bytes(
            Path(path), to_picture(first, format_of(path), others, remarks), self._provenance
        )

    def plot_paths(self, folder: PathLike) -> list[Path]:
        """Return the files that `save_plots` writes."""
        return [Path(folder, f"{trial.entry.id}.png") for trial in self.trials]

    def save_plots(
        self, folder: PathLike, *, jobs: int | None = None, progress: Progress = quietly
    ) -> None:
        """Write `<id>.png` for each utterance, with the models' contours over the original."""
        from ..render.pictures.overlay import overlay

        errors = {(r["utterance"], r["model"]): r["rmse_hz"] for r in self._rows["utterances"]}
        tasks = []
        for trial in self.trials:
            name = trial.entry.id
            labelled = {
                f"{model} (RMSE {errors[name, model]:.1f} Hz)": contour
                for model, contour in self._asked(trial).items()
            }
            tasks.append((name, trial.original, labelled))
        paths = self.plot_paths(folder)
        ownership.plan(paths, self._provenance)
        make_folder(Path(folder))
        with worker_pool(jobs) as workers:
            pictures = counted(workers(overlay, tasks), "Drawing", len(tasks), progress)
            for path, picture in zip(paths, pictures, strict=True):
                write_bytes(path, picture, self._provenance)

    def save_report(
        self, path: PathLike, *, jobs: int | None = None, progress: Progress = quietly
    ) -> None:
        """Write one HTML page with the tables, and each utterance to see and hear."""
        from ..render.report import Exhibit, page

        check_report_path(Path(path), self._provenance)
        audible = self._audible()
        tasks = [(path_of(t.entry), t.entry.span, self._asked(t)) for t in audible]
        with worker_pool(jobs) as workers:
            made = counted(workers(_sounds, tasks), "Resynthesising", len(tasks), progress)
            sounds = dict(zip(audible, made, strict=True))
        exhibits = [
            Exhibit(t.entry.id, t.original, t.contours, sounds.get(t, {}), start_of(t.entry.span))
            for t in self.trials
        ]
        unseen = tuple(trial for trial in self.trials if not trial.trained)
        is_mixed = 0 < len(unseen) < len(self.trials)
        held_out = replace(self, trials=unseen).to_dict() if is_mixed else None
        html = page(self.to_dict(), exhibits, held_out)
        write_bytes(Path(path), html.encode(), self._provenance)

    def save_listening_test(
        self, path: PathLike, *, jobs: int | None = None, progress: Progress = quietly
    ) -> None:
        """Write one offline page of blind pairs, whose answers `entoa.tally` counts.

        It sets the natural pitch, each model and the declination line against one another, on
        recordings that the voice did not learn from.
        """
        from .listening import save_listening_test

        save_listening_test(
            self.trials, self.models, Path(path), self._provenance, jobs=jobs, progress=progress
        )

    def _repr_html_(self) -> str:
        from ..render.notebook import comparison_summary

        title = f"{name_of(self.corpus)}: {len(self.trials)} scored, {len(self.left_out)} left out"
        return comparison_summary(title, self.summary, [*self.differences, *self.notes])

    @property
    def _provenance(self) -> Provenance:
        return Provenance("compare", self.inputs)

    @cached_property
    def _rows(self) -> dict[str, list[ScoreRow]]:
        return {
            "summary": tables.pooled(self.trials),
            "modalities": tables.per_modality(self.trials),
            "utterances": tables.per_utterance(self.trials),
        }

    def _asked(self, trial: Trial) -> dict[str, Contour]:
        """The contours of the models that were asked for, light enough to send to a worker."""
        return {model: replace(trial.contours[model], steps=()) for model in self.models}

    def _audible(self) -> list[Trial]:
        """As many of the worst utterances as the report has room to play, held-out ones first."""
        from ..render.report import BYTES_PER_SECOND

        trials = {trial.entry.id: trial for trial in self.trials}
        audible, size = [], 0.0
        worst_first = dict.fromkeys(row["utterance"] for row in self._rows["utterances"])
        for name in sorted(worst_first, key=lambda name: trials[name].trained):
            track = trials[name].original
            size += len(track.semitones) * track.hop * BYTES_PER_SECOND * (1 + len(self.models))
            if audible and size > MOST_SOUND_BYTES:
                break
            audible.append(trials[name])
        return audible


def check_figure_path(path: Path, provenance: Provenance = UNSTATED) -> None:
    if path.suffix.lower() not in (".png", ".svg"):
        raise OutputError(f"{path}: the figure is a picture; give a name that ends in .png or .svg")
    check_writable(path, provenance)


def check_report_path(path: Path, provenance: Provenance = UNSTATED) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise OutputError(f"{path}: the report is a web page; give a name that ends in .html")
    check_writable(path, provenance)


def _sounds(
    path: Path, span: audio.Span | None, contours: Mapping[str, Contour]
) -> dict[str, bytes]:
    from ..render.report import sounds
    from ..render.sound.psola import read_voice

    allophones = next(iter(contours.values())).utterance.allophones
    return sounds(*read_voice(path, span, allophones), contours, start=start_of(span))


def _frame(rows: list[ScoreRow]) -> "DataFrame":
    import pandas

    return pandas.DataFrame(rows)


def _rounded(row: ScoreRow) -> ScoreRow:
    return {
        key: (None if isnan(value) else round(value, DECIMALS))
        if isinstance(value, float)
        else value
        for key, value in row.items()
    }
