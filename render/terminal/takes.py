"""Two takes of one text as a table to read in a terminal."""

from collections.abc import Iterator
from typing import Any

from .columns import align, printable

_VERDICTS = {True: "differs", False: "", None: "not compared"}


def describe_takes(comparison: dict[str, Any]) -> str:
    """Return a row for each syllable of a `TakeComparison.to_dict()`, and where the takes part."""
    takes = [_take(role, comparison[role]) for role in ("take", "against")]
    figures = ("start", "height", "against", "movement", "against")
    table = align(("word", "syllable", *figures, ""), _rows(comparison), numbers=figures)
    told = comparison["differences"] or ["The takes part at no syllable."]
    return "\n\n".join(
        [
            "\n".join([printable(comparison["text"]), *takes]),
            f"Semitones, with heights from the take's median:\n{table}",
            "\n".join(map(printable, [*told, *comparison["notes"]])),
        ]
    )


def _take(role: str, take: dict[str, Any]) -> str:
    return (
        f"{role}: {printable(take['file'])}, {take['seconds']:.2f} s,"
        f" median {take['median']:.0f} Hz, span {take['span']:.1f} st"
    )


def _rows(comparison: dict[str, Any]) -> Iterator[tuple[str, ...]]:
    for row in comparison["syllables"]:
        figures = [
            f"{row[role][figure]:+z.1f}" if row[role] else ""
            for figure in ("height", "movement")
            for role in ("take", "against")
        ]
        start = f"{row['start']:.3f}"
        yield row["word"], row["syllable"], start, *figures, _VERDICTS[row["differs"]]
