"""A contour as users get it: one that can also be saved and tabulated."""

import io
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Self, cast

from .. import render
from ..ownership import NO_INPUTS, InputFiles
from ..prosody import Contour, Floats, OutputError, Seconds
from ..prosody.contour import DefaultRange
from ..render.files.per_phone import per_phone
from ..render.files.records import describe_contour
from ..render.formats import TEXT_FORMATS
from ..render.terminal.contour import contour_table
from .editing import with_points

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

LONGEST_SHOWN: Seconds = 120.0  # a longer contour's picture would fill a notebook


@dataclass(frozen=True, eq=False, repr=False)
class Prediction(Contour):
    """F0 for one input: points joined by straight lines, as in a PitchTier.

    Attributes:
        utterance: The tree of the text, with the time of every allophone.
        model: The name of the model that made it.
        times: The points' times in seconds. `f0` holds their values.
        steps: The model's decisions, as `--explain` tells them.
        notes: What to bear in mind, such as that the voice is borrowed.
        tones: From `annotate`, the INTSINT tone of each point.
    """

    inputs: InputFiles = NO_INPUTS

    @classmethod
    def of(
        cls,
        contour: Contour,
        notes: tuple[str, ...] = (),
        inputs: InputFiles = NO_INPUTS,
        default_range: DefaultRange | None = None,
    ) -> "Prediction":
        """Return the contour with more notes, and the files that `save` must leave alone."""
        default = default_range or contour.default_range
        return cls.like(contour, notes=notes + contour.notes, inputs=inputs, default_range=default)

    @classmethod
    def like(cls, contour: Contour, **changes: Any) -> Self:
        if isinstance(contour, Prediction):
            changes.setdefault("inputs", contour.inputs)
        return super().like(contour, **changes)

    def with_points(self, times: "ArrayLike", f0: "ArrayLike") -> Self:
        """Return a new contour through other points, over the same words and any recording.

        Args:
            times: The points' times in seconds, each later than the last.
            f0: Their F0 in Hz.

        Example:
            >>> contour = entoa.predict("Onde vas?", language="gl")
            >>> rising = contour.with_points([0, contour.end], [120, 240])
            >>> rising.f0.round().tolist()
            [120.0, 240.0]
        """
        return with_points(self, times, f0)

    def for_piper(self, model: str | PathLike[str]) -> Self:
        """Return the contour that a Piper voice speaks: this one, in that voice's own range.

        A level or a span that was asked for stays, as do points that were given.

        Args:
            model: A Piper model, with its `.json` beside it.
        """
        from ..render.sound.piper_range import in_piper_range

        return in_piper_range(self, Path(model))

    def save(
        self,
        path: str | PathLike[str] | IO[bytes] | IO[str],
        *,
        format: str | None = None,
        explain: bool = False,
        hop: Seconds = 0.005,
        piper: str | PathLike[str] | None = None,
    ) -> None:
        """Write a file, in the format that its extension names unless `format` does.

        It refuses a file that the contour was made from, and an earlier output that has changed.

        Args:
            path: A file's name, or an open file, which is left open.
            format: An output format's extension, such as `csv` or `TextGrid`.
            explain: Add the model's steps to .json.
            hop: The seconds between the frames of .npy and .lf0.
            piper: A Piper model to speak .wav with, in its own range, in place of eSpeak NG. A
                contour that lies on a recording is spoken by that recording.

        Example:
            >>> entoa.predict("Onde vas?", language="gl").save("onde.PitchTier")
        """
        name = path if isinstance(path, str | PathLike) else getattr(path, "name", None)
        if format is None and not isinstance(name, str | PathLike):
            raise OutputError('an open file has no extension; add a format, such as format="csv"')
        format = render.format_of(str(name)) if format is None else render.format_named(format)
        if isinstance(path, str | PathLike):
            render.save(
                self, path, format=format, explain=explain, hop=hop, piper=piper, inputs=self.inputs
            )
            return
        data = render.to_bytes(self, format, explain=explain, hop=hop, piper=piper)
        if not hasattr(path, "encoding"):
            cast(IO[bytes], path).write(data)
        elif format in TEXT_FORMATS:
            cast(IO[str], path).write(data.decode())
        else:
            raise OutputError(f'{format} is not text; open the file with "wb"')

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the contour over its words, in seconds and Hz, and return the axes.

        Args:
            ax: Matplotlib axes. With None, pyplot makes a new figure. A second contour on the
                same axes takes the next colour, and leaves the words of the first.

        Example:
            >>> entoa.predict("Onde vas?", language="gl").plot().get_ylabel()
            'Hz'
        """
        from ..render.pictures.axes import plot

        return plot(self, ax)

    def audio(self, *, piper: str | PathLike[str] | None = None) -> tuple[Floats, int]:
        """Return the sound of .wav as mono samples between -1 and 1, and their rate in Hz.

        Args:
            piper: A Piper model to speak with, in its own range, in place of eSpeak NG.

        Example:
            >>> samples, rate = entoa.predict("Onde vas?", language="gl").audio()
        """
        import soundfile

        samples, rate = soundfile.read(io.BytesIO(render.to_bytes(self, "wav", piper=piper)))
        return samples.astype(float), rate

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each allophone, with its times, F0 in Hz and features.

        A recording without text has a row for each point instead, with its tone.

        For a spreadsheet, use `save` with a .csv name. It defuses a cell such as `=cmd`, which
        `to_frame().to_csv()` leaves for the spreadsheet to run as a formula.
        """
        import pandas as pd

        from ..render.files.spreadsheet import rows_of_table

        return pd.DataFrame(rows_of_table(self))

    def per_phone(self) -> "pd.DataFrame":
        """Return a row for each of the given `phones`: its `phone`, `start`, `end` and `f0`.

        `f0` is the mean in Hz, and 0 for a pause or a voiceless phone. Where no phones were given,
        the rows are entoa's own allophones, with `sil` for a pause.

        Example:
            >>> contour = entoa.predict("Hi.", language="en", phones=["HH", "AY1", "sp"])
            >>> (contour.per_phone().f0 > 0).tolist()
            [False, True, False]
        """
        import pandas as pd

        return pd.DataFrame(per_phone(self))

    def to_dict(self, *, explain: bool = False) -> dict[str, Any]:
        """Return what `entoa predict --json` prints; with `explain`, the model's steps too."""
        return describe_contour(self, explain=explain)

    def _repr_png_(self) -> bytes | None:
        """What a notebook shows. A long contour would fill it, and gets its `repr` instead."""
        return render.to_bytes(self, "png") if self.end <= LONGEST_SHOWN else None

    def __str__(self) -> str:
        return contour_table(self)

    def __repr__(self) -> str:
        return f"<Prediction of {self.utterance.text!r} by {self.model}: {len(self.times)} points>"
