"""A voice's corpus as one tidy table, with a row for each unit or for each point of one."""

import warnings
from collections.abc import Iterator, Sequence
from numbers import Integral
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from .. import ownership
from ..db.corpus import read_speakers
from ..db.units import LEVELS, StudiedCorpus, read_units, unit_columns
from ..prosody import EntoaError, EntoaWarning, Integers, PitchTrack, to_hertz, to_semitones
from ..prosody.measures import SpanMeasures, filled_at, measure_spans, semitones_at
from ..render.files.table import format_of, write_table
from ..render.files.writing import check_writable
from .columns import FIRST_COLUMNS, LAST_COLUMNS, MEASURE_COLUMNS, POINT_COLUMNS, own_columns
from .where import Where, check_name, listed, parse_where, rows_where

MOST_POINTS = 1_000  # a unit of five seconds has no more frames
ROWS_PER_PIECE = 50_000  # of a long table; it bounds the memory
TRACKERS_THAT_KEPT_DOUBTS = (1, 2)  # those of entoa 0.1 and 0.2
DECIMALS = 4  # a tenth of a millisecond, and far less pitch than can be tracked


class Exported(NamedTuple):
    """How much a file holds."""

    rows: int
    units: int
    utterances: int


class Study:
    """The measured units of one level of a voice's corpus.

    `units` is indexed by `unit`. `corpus` also holds the bare units of the levels in `also`.
    """

    def __init__(self, path: Path, level: str, also: Sequence[str] = ()) -> None:
        if level not in LEVELS:
            raise EntoaError(f"there is no level {level!r}; choose one of {listed(LEVELS)}")
        self.level = level
        self.corpus = read_units(path, {level, *also})
        _warn_of_old_tracks(path, self.corpus)
        medians = {one.name: one.range.median for one in read_speakers(path) if one.range}
        self.units = _described(self.corpus, level, medians)

    def pick(self, where: Where | Sequence[str], further: Sequence[str] = ()) -> Where:
        """Keep the units that `where` picks, and return what it asks of the `further` columns.

        It is a mapping, or the command line's `NAME=VALUE` flags.
        """
        names = [*self.units.columns, *further]
        if isinstance(where, str):
            where = [where]
        if isinstance(where, Sequence):
            where = parse_where(where, names)
        for name in where:
            check_name(name, names, self.level)
        own = {name: value for name, value in where.items() if name not in further}
        self.units = rows_where(self.units, own)
        return {name: value for name, value in where.items() if name in further}


def table(
    path: Path, level: str, where: Where | Sequence[str] = (), points: int | None = None
) -> pd.DataFrame:
    """Return the table that `export` writes."""
    units, samples = _tables(path, level, where, points)
    return _joined(units, samples)


def export(
    path: Path, output: Path, level: str, where: Sequence[str] = (), points: int | None = None
) -> Exported:
    """Write the table as CSV or Parquet."""
    format_of(output)
    with ownership.run():
        ownership.protect(path)
        check_writable(output)
        units, samples = _tables(path, level, where, points)
        rows = len(units if samples is None else samples)
        starts = range(0, rows, ROWS_PER_PIECE)
        pieces = (_joined(units, samples, slice(at, at + ROWS_PER_PIECE)) for at in starts)
        write_table(output, pieces)
    return Exported(rows, len(units), len(set(units["utterance"])))


def by_track(units: pd.DataFrame, corpus: StudiedCorpus) -> Iterator[tuple[PitchTrack, Integers]]:
    """Yield each utterance's track, with the places of its rows in `units`."""
    for utterance, rows in units.groupby("utterance").indices.items():
        yield corpus.tracks[str(utterance)], np.asarray(rows)


def _tables(
    path: Path, level: str, where: Where | Sequence[str], points: int | None
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """Return the picked units and, if asked for, their points. Both are indexed by `unit`."""
    if points is not None and not (isinstance(points, Integral) and 1 <= points <= MOST_POINTS):
        raise EntoaError(f"points must be a whole number from 1 to {MOST_POINTS:,}, not {points!r}")
    study = Study(path, level)
    of_points = study.pick(where, POINT_COLUMNS if points else ())
    if points is None:
        return study.units, None
    samples = rows_where(_sampled(study, points), of_points)
    return study.units.loc[samples.index.unique()], samples


def _joined(
    units: pd.DataFrame, samples: pd.DataFrame | None, rows: slice = slice(None)
) -> pd.DataFrame:
    """Return these rows of the whole table."""
    if samples is None:
        return units.iloc[rows].reset_index(drop=True)
    part = samples.iloc[rows]
    sides = [units.loc[part.index].reset_index(drop=True), part.reset_index(drop=True)]
    return pd.concat(sides, axis=1)


def _described(corpus: StudiedCorpus, level: str, medians: dict[str, float]) -> pd.DataFrame:
    """Return the level's units with their measures and the user's columns."""
    units = corpus.units[level].join(corpus.utterances, on="utterance")
    units["unit"] = np.arange(len(units))
    units["duration"] = units["end"] - units["start"]
    units["speaker_median"] = pd.Series(units["speaker"]).map(medians).astype(float)
    units[list(SpanMeasures._fields)] = _measures(units, corpus)
    units["semitones_mean"] -= to_semitones(units["speaker_median"].to_numpy())
    units["stress_onset"] = _stress_onsets(units, corpus.stresses)
    units["peak_delay"] = units["peak_time"] - units["stress_onset"]
    features = [name for name in unit_columns(level) if name not in FIRST_COLUMNS]
    parts = [
        units.loc[:, list(FIRST_COLUMNS)],
        _own_cells(units, corpus),
        units.loc[:, [*MEASURE_COLUMNS, *features, *LAST_COLUMNS]],
    ]
    return _rounded(pd.concat(parts, axis=1))


def _measures(units: pd.DataFrame, corpus: StudiedCorpus) -> np.ndarray:
    """Return (units, measures), in the order of `SpanMeasures`."""
    measures = np.empty((len(units), len(SpanMeasures._fields)))
    starts = units["start"].to_numpy()
    ends = units["end"].to_numpy()
    for track, rows in by_track(units, corpus):
        measures[rows] = np.transpose(measure_spans(track, starts[rows], ends[rows]))
    return measures


def _stress_onsets(units: pd.DataFrame, stresses: pd.DataFrame) -> np.ndarray:
    """Return when the stressed vowel begins: the word's, or that of the peak's tonic group."""
    if "word_position" in units:
        keys = ["utterance", "word_position"]
        return units[keys].merge(stresses, "left", on=keys)["stress_onset"].to_numpy()
    peaks = pd.DataFrame({"utterance": units["utterance"], "row": np.arange(len(units))})
    # Rounding may put a peak's frame a hair before its unit. With no peak, take the first group.
    peaks["time"] = np.fmax(units["peak_time"], units["start"])
    accents = stresses.loc[stresses["accented"]].sort_values("tonic_group_start")
    found = pd.merge_asof(
        peaks.sort_values("time"),
        accents,
        left_on="time",
        right_on="tonic_group_start",
        by="utterance",
    )
    return found.sort_values("row")["stress_onset"].to_numpy()


def _own_cells(units: pd.DataFrame, corpus: StudiedCorpus) -> pd.DataFrame:
    """Return the conditions, the speakers' columns and the tiers, under their exported names."""
    columns = own_columns(corpus.own)
    renamed = [f"{own.name} is {name}" for name, own in columns.items() if name != own.name]
    if renamed:
        message = f"some of your columns cannot keep their names, so {listed(renamed)}"
        warnings.warn(message, EntoaWarning, 2)
    return pd.DataFrame({name: own.cells(units) for name, own in columns.items()}, units.index)


def _sampled(study: Study, points: int) -> pd.DataFrame:
    """Return F0 at the middles of so many equal parts of each unit."""
    units = study.units
    spans = study.corpus.units[study.level].loc[units.index]
    starts = spans["start"].to_numpy()
    ends = spans["end"].to_numpy()
    shares = (np.arange(points) + 0.5) / points
    times = starts[:, None] + (ends - starts)[:, None] * shares
    measured = np.empty(times.shape)
    filled = np.empty(times.shape)
    for track, rows in by_track(units, study.corpus):
        measured[rows] = semitones_at(track, times[rows])
        filled[rows] = filled_at(track, starts[rows], ends[rows], times[rows])
    filled = np.where(np.isnan(measured), filled, measured)
    medians = to_semitones(units["speaker_median"].to_numpy())[:, None]
    columns = {
        "point": np.tile(np.arange(points), len(units)),
        "time": times.ravel(),
        "f0": to_hertz(measured).ravel(),
        "semitones": (measured - medians).ravel(),
        "semitones_filled": (filled - medians).ravel(),
    }
    return _rounded(pd.DataFrame(columns, units.index.repeat(points), copy=False))


def _rounded(frame: pd.DataFrame) -> pd.DataFrame:
    for name in frame.select_dtypes(float):
        frame[name] = frame[name].round(DECIMALS) + 0.0  # which turns -0.0 into 0.0
    return frame


def _warn_of_old_tracks(path: Path, corpus: StudiedCorpus) -> None:
    versions = [track.tracker_version for track in corpus.tracks.values()]
    if old := sum(version in TRACKERS_THAT_KEPT_DOUBTS for version in versions):
        message = (
            f"{path}: {old:,} of its pitch tracks are from an earlier entoa, which kept doubtful"
            " frames such as creak; build it again, or use --append, to leave them out"
        )
        warnings.warn(message, EntoaWarning, 2)
