"""`entoa overlay`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options


def overlay(
    voice: options.FullVoice,
    output: Annotated[Path, typer.Option("-o", "--output", help="A .png, .svg or .pdf file.")],
    level: options.Level = "utterance",
    where: options.WhereFlags = None,
    by: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Give each value of this column a colour and a mean."),
    ] = None,
    align: Annotated[
        str | None,
        typer.Option(
            metavar="WAY",
            help="syllable, accent or time. Default: the first in which the units are alike.",
        ),
    ] = None,
) -> None:
    """Draw the F0 of a corpus's units over each other, with the mean of each condition."""
    from ..engine.overlay import save_overlay
    from ..render.pictures.groups import describe

    drawn = save_overlay(voice, output, level, where or (), by, align)
    print(f"{typer.format_filename(output)}: {describe(drawn)}")
