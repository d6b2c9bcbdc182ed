"""The names of an exported table's columns, and the user's own among them."""

from collections.abc import Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..db.units import LEVELS, OwnTables, unit_columns
from ..prosody import Floats, Mask, Seconds
from ..prosody.measures import SpanMeasures
from ..render.files.spreadsheet import as_inert_text
from ..render.terminal.columns import printable

SAME_TIME: Seconds = 0.001  # a point put on a boundary may be saved with other decimals
STRAY_POINT: Seconds = 0.02  # a boundary tone placed by eye may miss its word by this much
LEAST_OVERLAP = 0.5  # of the interval or of the unit, whichever is shorter

FIRST_COLUMNS = ("unit", "utterance", "speaker", "label", "start", "end", "duration")
MEASURE_COLUMNS = (*SpanMeasures._fields, "stress_onset", "peak_delay", "speaker_median")
LAST_COLUMNS = ("pitch_notes", "text")
POINT_COLUMNS = ("point", "time", "f0", "semitones", "semitones_filled")
# The names of every level, so that a user's column is called the same in all their tables.
RESERVED = frozenset(FIRST_COLUMNS).union(
    MEASURE_COLUMNS, LAST_COLUMNS, POINT_COLUMNS, *map(unit_columns, LEVELS)
)


class OwnColumn(NamedTuple):
    """A user's `condition`, `speaker` column or `tier`, with its `rows` of the voice's table."""

    kind: str
    name: str
    rows: pd.DataFrame

    def cells(self, units: pd.DataFrame) -> pd.Series:
        """Return each unit's text, or NaN where it has none."""
        if self.kind == "tier":
            return _tier_cells(units, self.rows)
        values = dict(zip(self.rows["utterance"], self.rows["value"], strict=True))
        return pd.Series(units["utterance"]).map(values)


def own_columns(tables: OwnTables) -> dict[str, OwnColumn]:
    """Return the user's columns by their exported names."""
    columns = []
    for name, rows in tables.conditions.groupby("name", sort=False):
        kind = "speaker" if rows["of_speaker"].to_numpy().all() else "condition"
        columns.append(OwnColumn(kind, str(name), rows))
    for name, rows in tables.tier_labels.groupby("tier", sort=False):
        columns.append(OwnColumn("tier", str(name), rows))
    return dict(zip(_exported_names(columns), columns, strict=True))


def _exported_names(columns: Sequence[OwnColumn]) -> list[str]:
    """Return each column's own name on one line or, if that is taken, `KIND_NAME` and so on."""
    taken = {"", *RESERVED}
    kept = {}
    for index, column in enumerate(columns):
        name = printable(column.name)
        if _folded(name) not in taken:
            kept[index] = name
            taken.add(_folded(name))
    names = []
    for index, column in enumerate(columns):
        stem = f"{column.kind}_{printable(column.name)}"
        candidates = chain([stem], (f"{stem}_{number}" for number in count(2)))
        name = kept.get(index) or next(one for one in candidates if _folded(one) not in taken)
        names.append(name)
        taken.add(_folded(name))
    return names


def _tier_cells(units: pd.DataFrame, labels: pd.DataFrame) -> pd.Series:
    """Return the labels of one tier that fall in each unit, in order of time, between spaces."""
    cells = np.full(len(units), None, object)
    spans = units[["start", "end"]].to_numpy()
    labels = labels.sort_values("start", kind="stable")
    marks = labels[["start", "end"]].to_numpy()
    texts = labels["label"].to_numpy()
    rows_of = units.groupby("utterance").indices
    for utterance, own in labels.groupby("utterance").indices.items():
        rows = rows_of[utterance]
        for row, held in zip(rows, _holds(spans[rows], marks[own]), strict=True):
            cells[row] = " ".join(texts[own[held]]) or None
    return pd.Series(cells, units.index)


def _folded(name: str) -> str:
    """Return the same text for any two names that SQL or a CSV's heading would confuse."""
    return as_inert_text(name).casefold()


def _holds(spans: Floats, marks: Floats) -> Mask:
    """Return (units, labels): whether each unit holds each label. Both are given as (count, 2)."""
    starts = spans[:, :1]
    ends = spans[:, 1:]
    mark_starts, mark_ends = marks.T
    overlap = np.minimum(ends, mark_ends) - np.maximum(starts, mark_starts)
    shorter = np.minimum(ends - starts, mark_ends - mark_starts)
    holds_interval = overlap >= LEAST_OVERLAP * shorter
    # A point on a boundary goes to the earlier unit, as ToBI's breaks and boundary tones do.
    distance = np.maximum(-overlap, SAME_TIME)
    is_nearest = np.arange(len(spans))[:, None] == distance.argmin(axis=0)
    holds_point = is_nearest & (distance <= STRAY_POINT)
    return np.where(mark_starts == mark_ends, holds_point, holds_interval)
