"""One time axis for units of unlike length. It is a row of slots, which their parts fill."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..prosody import EntoaError, Floats, Mask
from ..render.pictures.groups import TimeScale
from .where import listed

ALIGNMENTS = ("syllable", "accent", "time")
POINTS_IN_ALL = 120  # along the axis: smooth at a page's width
FEWEST_POINTS = 6  # in a slot
# The levels whose units are made of whole syllables, and of whole tonic groups.
_LEVELS_OF = {
    "syllable": ("syllable", "word", "tonic_group", "phonic_group", "utterance"),
    "accent": ("tonic_group", "phonic_group", "utterance"),
}


class TimeAxis(NamedTuple):
    """`times` (units, points) is NaN beyond a unit's ends. `absent` marks its empty slots."""

    scale: TimeScale
    times: Floats
    absent: Mask


def check_alignment(align: str | None, level: str) -> None:
    """Refuse an alignment that does not exist, or that a level's units are too small for."""
    if align is not None and align not in ALIGNMENTS:
        raise EntoaError(f"there is no alignment {align!r}; choose one of {listed(ALIGNMENTS)}")
    if align in _LEVELS_OF and level not in _LEVELS_OF[align]:
        raise EntoaError(
            f"the level {level} cannot be aligned by {align}; that needs one of"
            f" {listed(_LEVELS_OF[align])}"
        )


def time_axis(
    units: pd.DataFrame, syllables: pd.DataFrame, level: str, align: str | None
) -> TimeAxis:
    """Return the axis that `align` names, or else the finest on which all the units match."""
    align = align or _finest(units)
    if align == "time":
        slots = pd.DataFrame({"row": np.arange(len(units)), "slot": 0})
        slots[["start", "end"]] = units[["start", "end"]].to_numpy()
        ticks = {share / 4: f"{share / 4:g}" for share in range(5)}
        return _axis(slots, "normalised time", ticks, [])
    keys = ["utterance"] if level == "utterance" else ["utterance", f"{level}_position"]
    own = units.loc[:, keys].assign(row=np.arange(len(units))).merge(syllables, on=keys)
    own = own.sort_values(["row", "syllable_position"], ignore_index=True)
    return _by_syllable(own) if align == "syllable" else _by_accent(own)


def _finest(units: pd.DataFrame) -> str:
    for align, column in ("syllable", "syllable_count"), ("accent", "tonic_group_count"):
        counts = set(units[column]) if column in units else set()
        if len(counts) == 1 and counts != {1}:
            return align
    return "time"


def _by_syllable(own: pd.DataFrame) -> TimeAxis:
    """Give each syllable a slot. Units of unlike length meet at their last stressed syllable."""
    index = own.groupby("row").cumcount()
    if len(set(own.groupby("row").size())) == 1:
        title = "syllable"
        numbers = index + 1
    else:
        title = "syllable, counted from the last stressed one"
        # A word with no accent still has a syllable that is stronger than the rest.
        strength = own["stressed"].astype(int) + own["lexical_stress"].astype(int)
        is_strongest = strength == strength.groupby(own["row"]).transform("max")
        numbers = index - index.where(is_strongest, 0).groupby(own["row"]).transform("max")
    slots = own.assign(slot=numbers - numbers.min())
    ticks = {}
    stressed = []
    for number, (_, members) in enumerate(slots.groupby("slot")):
        texts = set(members["label"].str.lower())
        is_one_text = len(texts) == 1 and len(members) == len(set(own["row"]))
        place = f"{number + numbers.min()}".replace("-", "−")
        ticks[number + 0.5] = members["label"].iloc[0] if is_one_text else place
        if members["stressed"].to_numpy().mean() > 0.5:
            stressed.append(number)
    return _axis(slots, title, ticks, stressed)


def _by_accent(own: pd.DataFrame) -> TimeAxis:
    """Give a slot to each stressed syllable, and one to each stretch before, between or after."""
    spans = []
    for row, members in own.groupby("row"):
        stressed = members.loc[members["stressed"], ["start", "end"]].to_numpy()
        edges = [members["start"].iloc[0], *stressed.ravel(), members["end"].iloc[-1]]
        spans += [(row, slot, *span) for slot, span in enumerate(pairwise(edges))]
    slots = pd.DataFrame(spans, columns=["row", "slot", "start", "end"])
    stressed = list(range(1, slots["slot"].to_numpy().max(), 2))
    if len(stressed) == 1:
        return _axis(slots, "syllables", {0.5: "before", 1.5: "stressed", 2.5: "after"}, stressed)
    ticks = {slot + 0.5: f"{number}" for number, slot in enumerate(stressed, 1)}
    return _axis(slots, "stressed syllable of each tonic group", ticks, stressed)


def _axis(
    slots: pd.DataFrame, title: str, ticks: dict[float, str], stressed: list[int]
) -> TimeAxis:
    """Return the axis on which the unit in each `row` fills a `slot` from `start` to `end`."""
    rows = slots["row"].to_numpy()
    places = slots["slot"].to_numpy()
    starts = np.full((rows.max() + 1, places.max() + 1), np.nan)
    lengths = starts.copy()
    starts[rows, places] = slots["start"].to_numpy()
    lengths[rows, places] = slots["end"].to_numpy() - slots["start"].to_numpy()
    width = starts.shape[1]
    points = max(POINTS_IN_ALL // width, FEWEST_POINTS)
    shares = (np.arange(points) + 0.5) / points
    times = starts[:, :, None] + lengths[:, :, None] * shares
    positions = (np.arange(width)[:, None] + shares).ravel()
    scale = TimeScale(title, width, positions, ticks, stressed)
    return TimeAxis(scale, times.reshape(len(starts), -1), np.repeat(lengths == 0, points, axis=1))
