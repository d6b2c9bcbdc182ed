"""`entoa serve`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from ..prosody import EntoaError
from .options import LexiconFile


def serve(
    voices: Annotated[
        list[Path] | None,
        typer.Option("--voice", metavar="VOICE", help="Serve this voice too. Repeatable."),
    ] = None,
    port: Annotated[
        int, typer.Option("--port", metavar="N", min=0, max=65535, help="0 takes any free port.")
    ] = 8000,
    workers: Annotated[
        int,
        typer.Option(
            "--workers",
            metavar="N",
            min=1,
            max=64,
            help="Processes for short requests. As many again take the long ones.",
        ),
    ] = 1,
    lexicon: LexiconFile = None,
    piper: Annotated[
        Path | None,
        typer.Option("--piper", metavar="MODEL.onnx", help="A Piper voice to speak its language."),
    ] = None,
    host: Annotated[
        str,
        typer.Option(
            "--host",
            metavar="HOST",
            help="The address to listen on. Beyond loopback, give --token.",
        ),
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        typer.Option(
            "--token",
            metavar="TOKEN",
            envvar="ENTOA_TOKEN",
            help="A secret that every request but the health check must bring.",
        ),
    ] = None,
) -> None:
    """Start the studio page and the HTTP API."""
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise EntoaError(
            "the studio needs FastAPI and uvicorn; install entoa's `studio` extra,"
            " or run `pip install fastapi uvicorn`"
        )
    from .. import studio
    from ..engine.voice import Voice

    opened = [Voice.open(path) for path in voices or ()]
    app = studio.create_app(opened, workers, lexicon=lexicon, piper=piper, token=token)
    studio.serve(
        app, port, lambda url: print(f"The studio is at {url} (Ctrl+C stops it)", flush=True), host
    )
