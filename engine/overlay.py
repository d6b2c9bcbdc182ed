"""Units of a corpus laid over each other, as in the Galician paper's figure 1."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from .. import ownership
from ..prosody import EntoaError, EntoaWarning, Floats, to_semitones
from ..prosody.measures import filled_at, semitones_at
from ..render.files.writing import check_writable, write_bytes
from ..render.pictures import groups as picture
from ..render.pictures.groups import CONFIDENCE, CurveGroup, Overlay
from .export import Study, by_track
from .time_axes import TimeAxis, check_alignment, time_axis
from .where import EMPTY, Where, as_text, check_name

# Shares of a group's units.
FEWEST_PRESENT = 0.25  # that have a syllable, for its mean to speak for the group
FEWEST_VOICED = 1 / 3  # of those; with fewer, the mean is mostly of filled gaps


def overlay(
    path: Path,
    level: str,
    where: Where | Sequence[str] = (),
    by: str | None = None,
    align: str | None = None,
) -> Overlay:
    """Return the picked units on one time axis, in a group for each value of `by`."""
    check_alignment(align, level)
    study = Study(path, level, also=["syllable"])
    if by is not None:
        check_name(by, list(study.units.columns), level)
    study.pick(where)
    units = _drawable(study.units, by)
    axis = time_axis(units, study.corpus.units["syllable"], level, align)
    measured, filled = _curves(units, study, axis)
    speakers = units["speaker"].to_numpy()
    is_relative = len(set(speakers)) > 1
    if is_relative:
        medians = to_semitones(units["speaker_median"].to_numpy())[:, None]
        measured -= medians
        filled -= medians
    groups = [
        _group(label, units.iloc[rows], measured[rows], filled[rows])
        for label, rows in _rows_by_value(units, by).items()
    ]
    return Overlay(level, by, axis.scale, groups, is_relative)


def save_overlay(
    path: Path, output: Path, level: str, where: Sequence[str], by: str | None, align: str | None
) -> Overlay:
    """Write the overlay as PNG, SVG or PDF, and return it."""
    format = picture.format_of(output)
    with ownership.run():
        ownership.protect(path)
        check_writable(output)
        found = overlay(path, level, where, by, align)
        write_bytes(output, picture.to_bytes(found, format))
    return found


def _drawable(units: pd.DataFrame, by: str | None) -> pd.DataFrame:
    """Return the units that have a pitch, and a value of `by` that there is a look for."""
    voiced = units.loc[units["f0_mean"].notna()]
    if voiced.empty:
        raise EntoaError(f"none of the {len(units):,} units has a measured pitch to draw")
    if silent := len(units) - len(voiced):
        message = f"{silent:,} of the {len(units):,} units have no pitch, and are not drawn"
        warnings.warn(message, EntoaWarning, 2)
    if by is None:
        return voiced
    values = as_text(voiced[by])
    counts = values.value_counts()
    if len(counts) > picture.MOST_GROUPS:
        message = (
            f"{by} has {len(counts):,} values, so only the {picture.MOST_GROUPS} commonest"
            " are drawn; --where picks others"
        )
        warnings.warn(message, EntoaWarning, 2)
    return voiced.loc[values.isin(counts.index[: picture.MOST_GROUPS])]


def _rows_by_value(units: pd.DataFrame, by: str | None) -> dict[str, np.ndarray]:
    """Return the places of each value's units: numbers in order, then text, then the empty."""
    if by is None:
        return {"": np.arange(len(units))}
    values = as_text(units.loc[:, by])
    rows_of = values.groupby(values).indices
    order = pd.DataFrame({"text": list(rows_of)})
    order["empty"] = order["text"] == EMPTY
    order["number"] = pd.to_numeric(order["text"], errors="coerce")
    return {text: rows_of[text] for text in order.sort_values(["empty", "number", "text"])["text"]}


def _curves(units: pd.DataFrame, study: Study, axis: TimeAxis) -> tuple[Floats, Floats]:
    """Return semitones (units, points) as measured, and with each unit's gaps filled."""
    measured = np.empty(axis.times.shape)
    filled = np.empty(axis.times.shape)
    starts = units["start"].to_numpy()
    ends = units["end"].to_numpy()
    for track, rows in by_track(units, study.corpus):
        measured[rows] = semitones_at(track, axis.times[rows])
        filled[rows] = filled_at(track, starts[rows], ends[rows], axis.times[rows])
    measured[axis.absent] = np.nan
    return measured, filled


def _group(label: str, units: pd.DataFrame, measured: Floats, filled: Floats) -> CurveGroup:
    """Return a group's mean and band, in which each speaker, or a lone one's take, counts once."""
    speakers = len(set(units["speaker"]))
    curves = pd.DataFrame(filled, units.index)
    means = pd.DataFrame(curves.groupby([units["speaker"], units["utterance"]]).mean())
    if speakers > 1:
        means = pd.DataFrame(means.groupby(level="speaker").mean())
    counts = np.asarray(means.count())
    reach = stats.t.ppf((1 + CONFIDENCE) / 2, counts - 1) * np.asarray(means.sem())
    present = np.isfinite(filled).sum(axis=0)
    is_shared = present >= FEWEST_PRESENT * len(units)
    is_voiced = np.isfinite(measured).sum(axis=0) >= FEWEST_VOICED * present
    return CurveGroup(
        label=label,
        speakers=speakers,
        curves=measured,
        mean=np.where(is_shared, np.asarray(means.mean()), np.nan),
        reach=reach,
        is_voiced=is_voiced & is_shared,
        breaks=np.flatnonzero(np.diff(np.isfinite(filled), axis=1).any(axis=0)) + 1,
    )
