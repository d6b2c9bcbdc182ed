"""The commands. Each is the function of its name in the module of its name."""

import atexit
import gc
import io
import os
import sys
import warnings
from importlib import import_module
from typing import Annotated

import typer

from .. import __version__
from .interruption import Interruption
from .messages import tell

COMMANDS = (
    "demo",
    "build",
    "predict",
    "annotate",
    "compare",
    "tally",
    "analyse",
    "check",
    "align",
    "info",
    "export",
    "overlay",
    "languages",
    "prune",
    "script",
    "serve",
)
# Trees are many small tuples with no cycles, and searching them for garbage costs a tenth of a run.
# A voice and one batch of sentences come to about half as many as this.
OBJECTS_BETWEEN_COLLECTIONS = 500_000
REUSED_BYTES = 30_000_000


def run(arguments: list[str], interruption: Interruption) -> None:
    """Run a command, and tell its warnings and errors in one line each."""
    _tune_process()
    from ..prosody import EntoaError, EntoaWarning

    if isinstance(sys.stdout, io.TextIOWrapper):
        # Results hold IPA, which many a locale's own encoding lacks.
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", EntoaWarning)
        warnings.showwarning = lambda message, *_, **__: tell("warning", message)
        try:
            _application(arguments)(arguments, prog_name="entoa")
        except BrokenPipeError:
            # Otherwise Python complains again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(0)
        except (EntoaError, OSError, MemoryError) as error:
            if not interruption.happened:
                tell("error", _described(error))
            sys.exit(1)


def _described(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; give the input in smaller parts"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def _tune_process() -> None:
    """Set up a process of our own. One that has loaded NumPy belongs to a caller."""
    if "numpy" in sys.modules:
        return
    # Its threads would spin from the import on, and no command has a use for them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    # Once it has freed a block this large, glibc reuses memory instead of mapping it anew.
    bytes(REUSED_BYTES)


def _application(arguments: list[str]) -> typer.Typer:
    application = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False
    )
    application.callback()(_entoa)
    # Loading only the command that was asked for keeps a cold start short.
    if arguments[:1] == ["--version"]:
        return application
    asked = [name for name in arguments[:1] if name in COMMANDS]
    for name in asked or COMMANDS:
        module = import_module(f".{name}", __package__)
        application.command(name)(getattr(module, name))
    return application


def _print_version(asked: bool) -> None:
    if asked:
        print(f"entoa {__version__}")
        raise typer.Exit


def _entoa(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Learn a speaker's intonation, and give it to new sentences."""
