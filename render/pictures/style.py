"""The look that every picture shares: colours, the pitch axis, and words along the time axis."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator, NullLocator
from matplotlib.transforms import ScaledTranslation

from ...prosody import Contour, EntoaWarning, Floats, Hertz, Seconds, Utterance
from ..terminal.columns import printable

INK = "#1d2733"
MUTED = "#66717e"
RULE = "#e2e6ea"
SHADE = "#f3f5f7"
WORD_BOX = "#e7ecf2"
# Okabe and Ito's colours, which people with colour blindness can tell apart.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = PALETTE = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
)

FONT = "DejaVu Sans"
POINTS_PER_INCH = 72
WORD_POINTS, SMALL_WORD_POINTS = 9.5, 7.5
WORD_FILL = 0.7  # how much of their boxes the words may cover before they shrink
WORD_BOX_POINTS = 19.0
WORD_GAP_POINTS = 3.0
PITCH_MARGIN = 1.07
NARROWEST_RATIO = 1.35
TRACE_HOP: Seconds = 0.005

_SETTINGS = {
    "font.family": "sans-serif",
    "font.sans-serif": [FONT, "Verdana", "Arial"],
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,
    "axes.prop_cycle": f"cycler(color={list(PALETTE)})",
    "axes.edgecolor": RULE,
    "axes.labelcolor": MUTED,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "grid.color": RULE,
    "grid.linewidth": 0.6,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "ytick.major.size": 0,
    "legend.frameon": False,
    "lines.solid_capstyle": "round",
    "savefig.dpi": 130,
    "pdf.fonttype": 42,  # TrueType; many journals refuse matplotlib's own Type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "entoa",
}
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_lock = threading.RLock()


@contextmanager
def drawing() -> Iterator[None]:
    """Build and encode figures inside this: matplotlib's settings are global to all threads."""
    with _lock, matplotlib.style.context(["default", _SETTINGS]):
        yield


def encode(figure: Figure, format: str, dpi: float | None = None) -> bytes:
    """Return the figure as `png`, `svg` or `pdf`, the same bytes every time."""
    file = io.BytesIO()
    figure.savefig(file, format=format, dpi=dpi, metadata=_UNDATED.get(format))
    return file.getvalue()


def legible(text: str) -> str:
    """Put users' text on one line, with a box for each sign that the font lacks."""
    return "".join(sign if ord(sign) in _glyphs() else "□" for sign in printable(text))


def warn_of_script(text: str) -> None:
    if lacking := next((sign for sign in printable(text) if ord(sign) not in _glyphs()), None):
        message = f"the picture's font lacks signs such as {lacking}, so they are drawn as boxes"
        warnings.warn(message, EntoaWarning, 2)


def text_width(text: str, size: float) -> float:
    """Return the width of `legible` text, in points."""
    font = FontProperties(family=FONT, size=size)
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]


def points_per_second(axes: Axes) -> float:
    start, end = axes.get_xlim()
    return axes.bbox.width / axes.figure.dpi * POINTS_PER_INCH / (end - start)


def pitch_axis(axes: Axes, low: Hertz, high: Hertz) -> None:
    """Label the axis in Hz, but space it in semitones, as pitch is heard."""
    margin = PITCH_MARGIN * max(1.0, NARROWEST_RATIO * low / high) ** 0.5
    low, high = low / margin, high * margin
    ticks = MaxNLocator(6, steps=[1, 2, 2.5, 5, 10], integer=True).tick_values(low, high)
    ticks = [tick for tick in ticks if low <= tick <= high]
    axes.set_yscale("log")
    axes.set_yticks(ticks, [f"{tick:.0f}" for tick in ticks])
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set(ylim=(low, high), ylabel="Hz")
    axes.grid(axis="y")


def shade_accents(
    axes: Axes, utterance: Utterance, start: Seconds = 0.0, end: Seconds = np.inf
) -> None:
    """Put a band behind each stressed syllable that begins between two times."""
    stressed = (group.stressed_syllable for group in utterance.tonic_groups)
    syllables = (syllable for syllable in stressed if start <= syllable.start < end)
    bands = [(syllable.start, syllable.end - syllable.start) for syllable in syllables]
    look = {"facecolor": SHADE, "edgecolor": "white", "zorder": 0}
    axes.broken_barh(bands, (0, 1), transform=axes.get_xaxis_transform(), **look)


def word_axis(axes: Axes, utterance: Utterance, indexes: range | None = None) -> None:
    """Write the words, or those indexed, under axes whose time limits are already set.

    With the time ticks they take 0.55 inches.
    """
    axes.xaxis.set_major_formatter(lambda time, _: f"{time + 0:g} s")
    indexes = range(len(utterance.words)) if indexes is None else indexes
    if not (words := utterance.words[indexes.start : indexes.stop]):
        return
    drop = -(WORD_GAP_POINTS + WORD_BOX_POINTS / 2) / POINTS_PER_INCH
    lane = axes.get_xaxis_transform() + ScaledTranslation(0, drop, axes.figure.dpi_scale_trans)
    scale = points_per_second(axes)
    edges = np.array([(word.start + 0.6 / scale, word.end - 0.6 / scale, np.nan) for word in words])
    box = {"color": WORD_BOX, "linewidth": WORD_BOX_POINTS, "solid_capstyle": "butt"}
    axes.plot(edges.ravel(), np.zeros(edges.size), transform=lane, clip_on=False, **box)

    labels = [legible(word.text) for word in words]
    widths = np.array([text_width(label, WORD_POINTS) + WORD_GAP_POINTS for label in labels])
    widths /= scale
    spoken = sum(word.end - word.start for word in words)
    shrink = max(SMALL_WORD_POINTS / WORD_POINTS, WORD_FILL * spoken / widths.sum())
    shrink = min(shrink, 1.0, float(np.ptp(axes.get_xlim()) / widths.sum()))
    middles = _spread(edges[:, :2].mean(axis=1), widths * shrink)
    for label, middle in zip(labels, middles, strict=True):
        size = WORD_POINTS * shrink
        axes.text(middle, 0, label, transform=lane, size=size, ha="center", va="center_baseline")
    axes.tick_params(axis="x", length=0, pad=WORD_BOX_POINTS + 2.5 * WORD_GAP_POINTS)


def trace(contour: Contour) -> tuple[Floats, Floats, Floats]:
    """Return times, F0 in Hz inside the phonic groups, and F0 where it is heard; else NaN."""
    times, f0, voiced = contour.sample(TRACE_HOP)
    edges = np.ravel([(group.start, group.end) for group in contour.utterance.phonic_groups])
    inside = np.searchsorted(edges, times, side="right") % 2 == 1
    return times, np.where(inside, f0, np.nan), np.where(voiced, f0, np.nan)


def _spread(middles: Floats, widths: Floats) -> Floats:
    """Move labels apart until none overlap, as much to the left as to the right."""
    packed = np.cumsum(widths) - widths / 2
    slack = middles - packed
    return packed + (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(get_font(findfont(FontProperties(family=FONT))).get_charmap())
