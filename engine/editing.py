"""A contour with the user's points in place of its own."""

import warnings
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..prosody import Contour, EntoaError, EntoaWarning, Floats, Hertz, Seconds, Step, to_semitones
from ..prosody.contour import Measurements

# Wider than any voice. A value outside it is in another unit, or stands for a voiceless frame.
F0_LIMITS: tuple[Hertz, Hertz] = (20.0, 4000.0)
# A point may stand a little outside the speech, to give its edge a slope.
MARGIN: Seconds = 0.25

_Contour = TypeVar("_Contour", bound=Contour)


def with_points(
    contour: _Contour, times: ArrayLike, f0: ArrayLike, source: str | None = None
) -> _Contour:
    """Return a copy through other points, each array `[points]`. `source` is their file."""
    place = f"{source}: " if source else ""
    try:
        seconds, hertz = _checked(times, f0)
    except EntoaError as error:
        raise EntoaError(f"{place}{error}") from None
    if seconds[-1] > max(contour.end, contour.times[-1]) + MARGIN:
        message = (
            f"{place}the points run to {seconds[-1]:.2f} s, but the speech ends at"
            f" {contour.end:.2f} s; they may be for another text, voice or recording"
        )
        warnings.warn(message, EntoaWarning, 3)
    words = range(len(contour.utterance.words))
    step = Step("points", words, f"{len(seconds):,} points, taken as they are", source=source)
    edited = contour.like(
        contour,
        times=seconds,
        semitones=to_semitones(hertz),
        steps=(*contour.marks, step),
        default_range=None,
    )
    if contour.measurements is None:
        return edited
    return edited.like(edited, measurements=_measured_again(edited, contour.measurements))


def _checked(times: ArrayLike, f0: ArrayLike) -> tuple[Floats, Floats]:
    seconds = _numbers("times", times)
    hertz = _numbers("f0", f0)
    if len(seconds) != len(hertz):
        raise EntoaError(
            f"there are {len(seconds):,} times and {len(hertz):,} values of f0; give one of each"
            " for every point"
        )
    if not len(seconds):
        raise EntoaError("there are no points; give at least one")
    for index in np.flatnonzero(~np.isfinite(seconds))[:1]:
        raise EntoaError(f"times[{index}] is {seconds[index]}; give seconds")
    for index in np.flatnonzero(np.diff(seconds) <= 0)[:1]:
        raise EntoaError(
            f"the point at {seconds[index + 1]:g} s follows one at {seconds[index]:g} s;"
            " give times that rise"
        )
    lowest, highest = F0_LIMITS
    for index in np.flatnonzero(~((hertz >= lowest) & (hertz <= highest)))[:1]:
        raise EntoaError(
            f"the point at {seconds[index]:g} s has an f0 of {hertz[index]:g}; give {lowest:g} to"
            f" {highest:g} Hz, and no point where there is no pitch"
        )
    return seconds, hertz


def _numbers(name: str, values: ArrayLike) -> Floats:
    """Return a copy, so that the caller may go on changing their own array."""
    try:
        numbers = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise EntoaError(f"{name} holds something that is no number; give numbers") from None
    if numbers.ndim != 1:
        raise EntoaError(f"{name} has the shape {numbers.shape}; give a flat list of numbers")
    return numbers


def _measured_again(edited: Contour, old: Measurements) -> Measurements:
    """Return the tones and the allophones' F0 that a recording's new points have."""
    from ..ingest.pitch import intsint

    tones, key, octaves = intsint.code(edited.times, edited.semitones)
    middles = np.array([allophone.middle for allophone in edited.utterance.allophones])
    return old._replace(
        tones=tuple(tones),
        registers=tuple(register._replace(key=key, range=octaves) for register in old.registers),
        semitones=to_semitones(edited.at(middles)),
        measured=np.zeros(len(middles), bool),
        edited=True,
    )
