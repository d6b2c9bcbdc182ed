"""`entoa export`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options


def export(
    voice: options.FullVoice,
    level: options.Level,
    output: Annotated[Path, typer.Option("-o", "--output", help="A .csv or .parquet file.")],
    where: options.WhereFlags = None,
    points: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Give each unit N rows of time-normalised F0."),
    ] = None,
) -> None:
    """Write a voice's corpus as one table: features, conditions, labels and measures of F0."""
    from ..engine import export as engine

    written = engine.export(voice, output, level, where or (), points)
    counts = f"{level.replace('_', ' ')}s: {written.units:,}"
    if level != "utterance":
        counts += f"; utterances: {written.utterances:,}"
    print(f"{typer.format_filename(output)}: {written.rows:,} rows ({counts})")
