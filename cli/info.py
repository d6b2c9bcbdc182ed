"""`entoa info`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options


def info(
    voice: options.VoiceFile,
    picture: Annotated[
        Path | None,
        typer.Argument(
            metavar="[PICTURE]", help="Where --plot draws: .png or .svg. Default: VOICE's name.png."
        ),
    ] = None,
    plot: Annotated[
        bool, typer.Option("--plot", help="Draw phonic groups of one structure, and the coverage.")
    ] = False,
    json: options.Json = False,
) -> None:
    """Show a voice's range, speakers, conditions and tiers, and what it covers or lacks."""
    if picture and not plot:
        raise typer.BadParameter("give one voice; a picture's name comes after --plot")
    from ..engine.info import info, save_picture
    from ..engine.voice import open_voice
    from ..render.files.records import to_json
    from ..render.files.writing import check_writable
    from ..render.terminal.voice import describe

    if plot:
        picture = picture or Path(f"{voice.name.removesuffix('.duckdb')}.png")
        check_writable(picture)
    opened = open_voice(voice)
    facts = info(opened)
    if picture:
        save_picture(opened, picture)
    print(to_json(facts) if json else describe(facts))
    if picture:
        typer.echo(f"Wrote {typer.format_filename(picture)}", err=True)
