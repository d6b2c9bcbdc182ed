"""Two takes of one text on one time axis, with the syllables marked where they part."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...prosody import Contour, OutputError, Semitones, Syllable
from . import style
from .contour import (
    LEFT,
    LONE_PANEL,
    MOST_ROWS,
    REMARK,
    RIGHT,
    TIME_MARGIN,
    TITLE_POINTS,
    WIDTH,
    WORDS,
    Strip,
    rows_of,
)

PARTED = "#fdf0d5"
HEADER = 0.9  # inches
TITLE_CHARACTERS = 90
REMARK_CHARACTERS = 130
MOST_REMARKS = 12
ROOM: Semitones = 1.5  # above and below the lines
LEAST_REACH: Semitones = 4.0


class TakePair(NamedTuple):
    """A take's line, and the other's melody on its times. `level` is the take's median."""

    own: Contour
    other: Contour
    names: tuple[str, str]
    level: Semitones
    parted: Sequence[Syllable]


def takes_picture(pair: TakePair, remarks: Sequence[str], format: str) -> bytes:
    """Return the picture as `png` or `svg`, with the remarks below it."""
    with style.drawing():
        style.warn_of_script(" ".join(word.text for word in pair.own.utterance.words))
        return style.encode(_figure(pair, _lines_of(remarks)), format)


def _lines_of(remarks: Sequence[str]) -> list[str]:
    shown = list(remarks[:MOST_REMARKS])
    if more := len(remarks) - len(shown):
        shown.append(f"The table and the JSON have {more} more.")
    return [line for each in shown for line in textwrap.wrap(each, REMARK_CHARACTERS)]


def _figure(pair: TakePair, remarks: Sequence[str]) -> Figure:
    rows = rows_of(pair.own.utterance)
    if len(rows) > MOST_ROWS:
        raise OutputError("the takes are too long for one picture; cut them, or save the JSON")
    height = HEADER + len(rows) * (LONE_PANEL + WORDS) + REMARK * (len(remarks) + 0.5)
    figure = Figure(figsize=(WIDTH, height))
    inches = figure.dpi_scale_trans
    text = style.legible(pair.own.utterance.text)
    title = text if len(text) <= TITLE_CHARACTERS else f"{text[:TITLE_CHARACTERS]}…"
    figure.text(LEFT, height - 0.38, title, size=TITLE_POINTS, transform=inches)
    longest = max(row.end - row.start for row in rows)
    margin = longest * TIME_MARGIN
    top = height - HEADER
    for row in rows:
        share = (row.end - row.start + 2 * margin) / (longest + 2 * margin)
        width = share * (WIDTH - LEFT - RIGHT)
        top -= LONE_PANEL
        place = (LEFT / WIDTH, top / height, width / WIDTH, LONE_PANEL / height)
        _draw_row(figure.add_axes(place, xlim=(row.start - margin, row.end + margin)), pair, row)
        top -= WORDS
    _legend(figure, pair)
    for number, remark in enumerate(remarks, 1):
        below = top - REMARK * (number - 0.3)
        figure.text(LEFT, below, style.legible(remark), size=10, transform=inches)
    return figure


def _draw_row(axes: Axes, pair: TakePair, row: Strip) -> None:
    utterance = pair.own.utterance
    for contour, colour in (pair.own, style.VERMILION), (pair.other, style.BLUE):
        # A point at NaN breaks the line at the end of each phonic group.
        ends = np.searchsorted(contour.times, [group.end for group in utterance.phonic_groups])
        times = np.insert(contour.times, ends, np.nan)
        heights = np.insert(contour.semitones, ends, np.nan) - pair.level
        axes.plot(times, heights, color=colour, lw=2.2, zorder=3)
    assert pair.own.original is not None
    track = pair.own.original.track
    frames = slice(*np.searchsorted(track.times, [row.start, row.end]))
    heights = track.semitones[frames] - pair.level
    axes.plot(track.times[frames], heights, ".", color=style.MUTED, ms=2.6, zorder=2)
    for syllable in utterance.syllables:
        if row.start <= syllable.start < row.end:
            fill = PARTED if syllable in pair.parted else "none"
            look = {"facecolor": fill, "edgecolor": style.RULE, "linewidth": 0.6, "zorder": 0}
            axes.axvspan(syllable.start, syllable.end, **look)
    both = np.r_[pair.own.semitones, pair.other.semitones] - pair.level
    limits = min(both.min() - ROOM, -LEAST_REACH), max(both.max() + ROOM, LEAST_REACH)
    axes.set(ylim=limits, ylabel="semitones from the median")
    axes.yaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 3, 6, 10], integer=True))
    axes.grid(axis="y")
    style.word_axis(axes, utterance, row.words)


def _legend(figure: Figure, pair: TakePair) -> None:
    own, other = map(style.legible, pair.names)
    figure.legend(
        [*figure.axes[0].lines[:2], Patch(color=PARTED)],
        [own, f"{other}, in the same time and range", "they part"],
        loc="center left",
        bbox_to_anchor=(LEFT, figure.get_figheight() - 0.66),
        bbox_transform=figure.dpi_scale_trans,
        ncols=3,
        borderaxespad=0,
        borderpad=0,
    )
