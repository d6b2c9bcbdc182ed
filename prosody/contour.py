"""What every model gives: F0 over a timed utterance, and the steps that made it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple, Self, cast

import numpy as np

from .errors import OutputError
from .phrasing import with_times
from .recording import PitchTrack
from .tree import Utterance
from .units import Floats, Hertz, Mask, PitchRange, Seconds, Semitones, to_hertz

SHORTEST_HOP: Seconds = 0.0001


class Step(NamedTuple):
    """One decision of a model, as `--explain` tells it and a plot draws it.

    `level` is `phonic_group`, `tonic_group`, `segmental`, `sentence`, `tune` or a model's own
    name for a layer. `words` indexes the utterance's words. `times` and `semitones` hold the
    pattern as it was chosen, before `shift` was added; they are empty if there is nothing to
    draw. `source` is the corpus utterance, and `pattern` the id of the row in the voice.
    """

    level: str
    words: range
    description: str
    times: Floats = np.empty(0)
    semitones: Floats = np.empty(0)
    shift: Semitones = 0.0
    source: str | None = None
    pattern: int | None = None
    relaxed: tuple[str, ...] = ()


class Frames(NamedTuple):
    """F0 in Hz at a fixed hop from time 0. It is continuous; `voiced` says where it is heard."""

    times: Floats
    f0: Floats
    voiced: Mask


class GivenPhone(NamedTuple):
    """A phone, pause or mark as a synthesiser writes it."""

    symbol: str
    start: Seconds
    end: Seconds
    voiced: bool


class Original(NamedTuple):
    """The recording on whose time axis a contour lies, and the pitch that was tracked in it."""

    path: Path
    duration: Seconds
    track: PitchTrack


class Register(NamedTuple):
    """A speaker's `key` in Hz and `range` in octaves, which give INTSINT's tones their pitch."""

    speaker: str
    key: Hertz
    range: float


class Measurements(NamedTuple):
    """A tone for each point, F0 for each allophone, and a speaker for each sentence.

    `semitones` and `measured` are those of a `Recording`. `edited` says that the points are the
    user's, and no longer follow the track.
    """

    tones: tuple[str, ...]
    registers: tuple[Register, ...]
    semitones: Floats
    measured: Mask
    speakers: tuple[str, ...]
    edited: bool = False


class DefaultRange(NamedTuple):
    """The range that a contour lies in, and whether its `level` and `span` are only defaults."""

    range: PitchRange
    level: bool
    span: bool


class _Steps:
    """A field for steps, which also takes a function that makes them when they are first read."""

    def __get__(self, contour: "Contour | None", _: object = None) -> tuple[Step, ...]:
        if contour is None:
            return ()
        held = vars(contour)
        if callable(held["steps"]):
            held["steps"] = tuple(cast(Callable[[], Iterable[Step]], held["steps"])())
        return held["steps"]

    def __set__(
        self, contour: "Contour", steps: tuple[Step, ...] | Callable[[], Iterable[Step]]
    ) -> None:
        vars(contour)["steps"] = steps


@dataclass(frozen=True, eq=False)
class Contour:
    """Points at strictly rising times, joined by lines straight in Hz, as in a PitchTier.

    One that is a recording's own melody has `measurements`, and may have a tree without words.
    One that was asked for with a synthesiser's phones has them as `given`. `duration` takes in
    the silence after the last word. One with a `default_range` gives that up for a Piper voice's
    own. Its arrays are read-only.
    """

    utterance: Utterance
    model: str
    times: Floats
    semitones: Floats
    steps: _Steps = _Steps()
    notes: tuple[str, ...] = ()
    original: Original | None = None
    measurements: Measurements | None = None
    given: tuple[GivenPhone, ...] = ()
    duration: Seconds | None = None
    default_range: DefaultRange | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        vars(self).update(times=_read_only(self.times), semitones=_read_only(self.semitones))

    @classmethod
    def like(cls, contour: "Contour", **changes: Any) -> Self:
        """Copy as `dataclasses.replace` does, without making the steps."""
        return cls(**{each.name: vars(contour)[each.name] for each in fields(Contour)} | changes)

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    @property
    def end(self) -> Seconds:
        """The end of its recording or of its closing silence, or else of its last allophone."""
        return self.original.duration if self.original else self.duration or self.utterance.end

    @property
    def tones(self) -> tuple[str, ...]:
        """The INTSINT tone of each point of a recording's own melody. A model's has none."""
        return self.measurements.tones if self.measurements else ()

    @property
    def marks(self) -> list[Step]:
        """The steps of SSML's marks. A contour that has any has made all its steps."""
        steps = vars(self)["steps"]
        return [] if callable(steps) else [step for step in steps if step.level == "mark"]

    @property
    def f0(self) -> Floats:
        """The points' F0 in Hz."""
        return _read_only(self._points[1])

    @cached_property
    def _points(self) -> tuple[Floats, Floats]:
        """Times and Hz in arrays of its own, since `np.interp` would copy read-only ones."""
        return self.times.copy(), to_hertz(self.semitones)

    def at(self, times: Floats) -> Floats:
        """Return F0 in Hz at times in seconds. It is level outside the first and last points."""
        return np.interp(times, *self._points)

    def shifted(self, seconds: Seconds) -> Self:
        """Return a model's contour later on the time axis, or earlier."""
        if not seconds:
            return self
        # Rounding keeps the last bits of a sum out of the files.
        times = (np.array([sound[1:] for sound in self.utterance.allophones]) + seconds).round(9)

        def steps() -> Iterator[Step]:
            return (step._replace(times=step.times + seconds) for step in self.steps)

        return self.like(
            self,
            utterance=with_times(self.utterance, *times.T.tolist()),
            times=(self.times + seconds).round(9),
            steps=tuple(steps()) if self.marks else steps,
            duration=self.duration and self.duration + seconds,
        )

    def phone_f0(self) -> Floats:
        """Return F0 in Hz at the middle of each allophone, NaN for a voiceless one."""
        starts, ends, voiced = self._phones()
        if self.measurements:
            return np.where(voiced, to_hertz(self.measurements.semitones), np.nan)
        return np.where(voiced, self.at((starts + ends) / 2), np.nan)

    def mean_f0(self, starts: Floats, ends: Floats) -> Floats:
        """Return the mean F0 in Hz from each start to its end, or F0 there if the two are one."""
        times = np.union1d(self.times, [starts, ends])
        f0 = self.at(times)
        areas = np.cumsum(np.r_[0, np.diff(times) * (f0[1:] + f0[:-1]) / 2])
        within = areas[np.searchsorted(times, ends)] - areas[np.searchsorted(times, starts)]
        return np.divide(within, ends - starts, out=self.at(starts), where=ends > starts)

    def sample(self, hop: Seconds = 0.005, frames: int | None = None) -> Frames:
        """Return three float64 or boolean arrays: `times` in seconds, `f0` in Hz, and `voiced`.

        Args:
            hop: The seconds between frames. Frame `i` is at `i * hop`.
            frames: How many to give, where a vocoder has its own count. Any past the end are
                voiceless. With None, they run from 0 to the `end`.

        Example:
            >>> len(entoa.predict("Onde vas?", language="gl").sample(256 / 22050, frames=80).f0)
            80
        """
        if frames is not None and not (isinstance(frames, Integral) and frames >= 0):
            raise OutputError(f"{frames!r} is no count of frames; give a whole number")
        count = frame_count(self.end, hop)
        return self.frames_at(np.arange(count if frames is None else frames) * float(hop))

    def frames_at(self, times: Floats) -> Frames:
        return Frames(times, self.at(times), self._voiced(times))

    def _voiced(self, times: Floats) -> Mask:
        if self.original and self.measurements:
            track = self.original.track
            return np.interp(times, track.times, np.isfinite(track.semitones), 0, 0) > 0.5
        starts, ends, voiced = self._phones()
        phone = np.searchsorted(starts, times, side="right") - 1
        return (phone >= 0) & voiced[phone] & (times < ends[phone])

    def _phones(self) -> tuple[Floats, Floats, Mask]:
        allophones = self.utterance.allophones
        starts, ends = (
            np.array([a.start for a in allophones]),
            np.array([a.end for a in allophones]),
        )
        return starts, ends, np.array([a.features.voiced for a in allophones], bool)


def _read_only(values: Floats) -> Floats:
    view = np.asarray(values).view()
    view.flags.writeable = False
    return view


def frame_count(end: Seconds, hop: Seconds) -> int:
    """Count the frames from 0 to `end`, both included, as WORLD and librosa do."""
    if not SHORTEST_HOP <= hop < np.inf:
        raise OutputError(f"a hop of {hop} s is not usable; give {SHORTEST_HOP} s or more")
    return int(round(end / hop, 6)) + 1
