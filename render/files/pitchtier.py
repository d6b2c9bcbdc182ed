"""A contour as a Praat PitchTier, in Praat's long text format."""

from collections.abc import Iterable
from typing import IO

from ...prosody import Contour, Seconds
from .settings import WriterSettings
from .writing import Spool


def time_domain(contour: Contour) -> tuple[Seconds, Seconds]:
    """Return the limits that hold every phone and point, which a TextGrid shares."""
    first, last = float(contour.times[0]), float(contour.times[-1])
    spoken = float(contour.utterance.end) if contour.utterance.sentences else 0.0
    return min(0.0, first), max(float(contour.end), last, spoken)


def write_parts(parts: Iterable[Contour], file: IO[bytes], settings: WriterSettings) -> None:
    start = end = 0.0
    with Spool() as points:
        for part in parts:
            first, end = time_domain(part)
            start = min(start, first)
            pairs = zip(part.times.tolist(), part.f0.tolist(), strict=True)
            lines = [
                f"points [{number}]:\n    number = {time}\n    value = {f0}\n"
                for number, (time, f0) in enumerate(pairs, points.count + 1)
            ]
            points.add("".join(lines).encode(), len(lines))
        header = 'File type = "ooTextFile"\nObject class = "PitchTier"\n\n'
        header += f"xmin = {start}\nxmax = {end}\npoints: size = {points.count}\n"
        file.write(header.encode())
        points.copy_to(file)
