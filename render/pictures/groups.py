"""Groups of F0 curves on one time axis, each with its mean and band: a figure for a paper."""

from collections.abc import Sequence
from math import ceil
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...prosody import Floats, Integers, Mask, OutputError, to_hertz
from . import style

FORMATS = ("png", "svg", "pdf")
INCHES = (7.0, 3.8)  # the width of a journal's page
PRINT_DPI = 300
CONFIDENCE = 0.95

COLOURS = (*style.PALETTE, "#000000")
DASHES = ("solid", (0, (4, 1.5)), (0, (1, 1.2)))
MOST_GROUPS = len(COLOURS) * len(DASHES)
MOST_CURVES = 150  # more would hide the means
MOST_TICKS = 24
LABEL_LETTERS = 28
SHOWN_PERCENTILES = (0.2, 99.8)  # of the curves' points, so that no wild frame sets the scale
PITCH_MARGIN = 0.04  # of the range shown


class TimeScale(NamedTuple):
    """An axis from 0 to `width` slots, of which some are `stressed`. `positions` is (points,)."""

    title: str
    width: int
    positions: Floats
    ticks: dict[float, str]
    stressed: list[int]


class CurveGroup(NamedTuple):
    """Semitones as measured, in `curves` (units, points), and their `mean` ± `reach` (points,).

    The mean rests on enough measured points where it `is_voiced`. It is of other units from each
    of the points in `breaks` on.
    """

    label: str
    speakers: int
    curves: Floats
    mean: Floats
    reach: Floats
    is_voiced: Mask
    breaks: Integers


class Overlay(NamedTuple):
    """Semitones are above each speaker's median if `is_relative`, and otherwise above 100 Hz."""

    level: str
    by: str | None
    scale: TimeScale
    groups: Sequence[CurveGroup]
    is_relative: bool

    @property
    def units(self) -> int:
        return sum(len(group.curves) for group in self.groups)


def format_of(path: Path) -> str:
    """Return `png`, `svg` or `pdf`, by the file's name."""
    format = path.suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise OutputError(f"{path}: not a picture's name; give one that ends in .png, .svg or .pdf")
    return format


def to_bytes(overlay: Overlay, format: str, dpi: float = PRINT_DPI) -> bytes:
    with style.drawing():
        figure = Figure(figsize=INCHES, layout="constrained")
        plot(overlay, figure.add_subplot())
        return style.encode(figure, format, dpi)


def plot(overlay: Overlay, axes: Axes | None) -> Axes:
    """Return the axes, or pyplot's new ones, with the overlay on them."""
    if axes is None:
        from matplotlib import pyplot

        # Not within `drawing`, which would undo the settings that a notebook's backend makes.
        _, axes = pyplot.subplots(figsize=INCHES, layout="constrained")
    names = [overlay.by or "", *(group.label for group in overlay.groups)]
    style.warn_of_script(" ".join([*names, *overlay.scale.ticks.values()]))
    with style.drawing():
        means = [_draw_group(axes, overlay, index) for index in range(len(overlay.groups))]
        _time_axis(axes, overlay.scale)
        _pitch_axis(axes, overlay)
        _legend(axes, overlay, means)
    return axes


def describe(overlay: Overlay) -> str:
    """Return what a caption should say of the lines and bands."""
    shown = sum(len(_shown_curves(overlay, group)) for group in overlay.groups)
    sentences = []
    if shown:
        sample = f", {shown:,} of the {overlay.units:,}" if shown < overlay.units else ""
        sentences.append(f"Faint lines: {overlay.level.replace('_', ' ')}s as measured{sample}.")
    pooled = {group.speakers > 1 for group in overlay.groups}
    if pooled == {True}:
        source = "speakers' means"
    elif pooled == {False}:
        source = "takes"
    else:
        source = "speakers' means, or of a lone speaker's takes"
    sentences.append(
        f"Heavy lines: the mean of {source}, with gaps filled; thin where few are voiced."
    )
    if not _is_crowded(overlay):
        sentences.append(f"Bands: its {CONFIDENCE:.0%} confidence interval.")
    return " ".join(sentences)


def _is_crowded(overlay: Overlay) -> bool:
    """Once colours come round again, only the means can be told apart."""
    return len(overlay.groups) > len(COLOURS)


def _shown_curves(overlay: Overlay, group: CurveGroup) -> Floats:
    """Return the group's curves, or an even sample of them."""
    room = 0 if _is_crowded(overlay) else MOST_CURVES // len(overlay.groups)
    count = len(group.curves)
    return group.curves[np.linspace(0, count - 1, min(count, room)).round().astype(int)]


def _draw_group(axes: Axes, overlay: Overlay, index: int) -> Line2D:
    """Return the line of the group's mean, once all of the group is drawn."""
    group = overlay.groups[index]
    lap, place = divmod(index, len(COLOURS))
    colour = COLOURS[place]

    def heights(semitones: Floats) -> Floats:
        return semitones if overlay.is_relative else to_hertz(semitones)

    def broken(values: Floats) -> Floats:
        return np.insert(values, group.breaks, np.nan)

    positions = overlay.scale.positions
    curves = [np.c_[positions, heights(curve)] for curve in _shown_curves(overlay, group)]
    faint = float(np.clip(1.8 / np.sqrt(min(overlay.units, MOST_CURVES)), 0.1, 0.5))
    axes.add_collection(LineCollection(curves, colors=colour, alpha=faint, lw=0.6, zorder=1))

    # The mean goes on through a gap, but not into the voiceless sounds at either end.
    begun = np.maximum.accumulate(group.is_voiced)
    unfinished = np.maximum.accumulate(group.is_voiced[::-1])[::-1]
    mean = np.where(begun & unfinished, group.mean, np.nan)
    positions = broken(positions)
    if not _is_crowded(overlay):
        edges = broken(heights(mean - group.reach)), broken(heights(mean + group.reach))
        axes.fill_between(positions, *edges, color=colour, alpha=0.25, lw=0, zorder=2)
    axes.plot(positions, broken(heights(mean)), color=colour, lw=0.7, zorder=3)
    voiced = broken(heights(np.where(group.is_voiced, mean, np.nan)))
    width = 1.6 if _is_crowded(overlay) else 2.2
    [line] = axes.plot(positions, voiced, color=colour, lw=width, ls=DASHES[lap], zorder=4)
    line.set_label(group.label or "mean")
    return line


def _time_axis(axes: Axes, scale: TimeScale) -> None:
    bands = [(slot, 1) for slot in scale.stressed]
    look = {"facecolor": style.SHADE, "edgecolor": "white", "zorder": 0}
    axes.broken_barh(bands, (0, 1), transform=axes.get_xaxis_transform(), **look)
    places = list(scale.ticks)[:: ceil(len(scale.ticks) / MOST_TICKS)]
    labels = [style.legible(scale.ticks[place]) for place in places]
    axes.set_xticks(places, labels, parse_math=False)
    if scale.width > 1:
        axes.set_xticks(range(scale.width + 1), minor=True)
        axes.tick_params(axis="x", which="major", length=0, pad=5)
    axes.set_xlim(0, scale.width)
    axes.set_xlabel(scale.title, color=style.INK)


def _pitch_axis(axes: Axes, overlay: Overlay) -> None:
    shown = [_shown_curves(overlay, group).ravel() for group in overlay.groups]
    extremes = [group.mean for group in overlay.groups]
    if np.isfinite(points := np.concatenate(shown)).any():
        extremes.append(np.nanpercentile(points, SHOWN_PERCENTILES))
    low = float(np.nanmin(np.concatenate(extremes)))
    high = float(np.nanmax(np.concatenate(extremes)))
    if overlay.is_relative:
        margin = max(PITCH_MARGIN * (high - low), 0.5)
        axes.set_ylim(low - margin, high + margin)
        axes.set_ylabel("F0 (semitones above the speaker's median)", color=style.INK)
    else:
        style.pitch_axis(axes, to_hertz(low), to_hertz(high))
        axes.set_ylabel("F0 (Hz)", color=style.INK)
    axes.grid(axis="y", color=style.RULE)
    axes.tick_params(labelcolor=style.INK)


def _legend(axes: Axes, overlay: Overlay, means: Sequence[Line2D]) -> None:
    """Put it beside the axes, where it hides no curve."""
    is_crowded = _is_crowded(overlay)
    legend = axes.legend(
        means,
        [""] * len(means),
        title=_short(overlay.by or ""),
        title_fontproperties={"weight": "bold"},
        alignment="left",
        loc="upper left",
        bbox_to_anchor=(1, 1),
        fontsize=7 if is_crowded else 8,
        labelspacing=0.3 if is_crowded else 0.7,
        handlelength=2.4 if is_crowded else 1.4,
    )
    # Only now, because matplotlib would drop an entry whose label begins with an underscore.
    for text, group in zip(legend.get_texts(), overlay.groups, strict=True):
        counts = _counted(len(group.curves), overlay.level)
        if overlay.is_relative and overlay.by != "speaker":
            counts += ", " + _counted(group.speakers, "speaker")
        name = _short(group.label or "mean")
        text.set_text(f"{name} (n = {len(group.curves):,})" if is_crowded else f"{name}\n{counts}")


def _counted(count: int, level: str) -> str:
    return f"{count:,} {level.replace('_', ' ')}{'' if count == 1 else 's'}"


def _short(text: str) -> str:
    """Return legible text, with its middle cut out if it is long: ids differ at their ends."""
    text = style.legible(text)
    if len(text) <= LABEL_LETTERS:
        return text
    return f"{text[: LABEL_LETTERS // 2]}…{text[1 - LABEL_LETTERS // 2 :]}"
