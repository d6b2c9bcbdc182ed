"""Arguments and options that several commands share."""

from collections.abc import Callable
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args

import typer

from ..keywords import declared, replace_options

_Command = TypeVar("_Command", bound=Callable[..., Any])

CorpusFolder = Annotated[
    Path,
    typer.Argument(
        metavar="CORPUS", help="A folder of recordings with their text, or one audio file."
    ),
]
VoiceFile = Annotated[
    Path, typer.Argument(metavar="VOICE", help="A voice file, or a bundled voice's language.")
]
Language = Annotated[str, typer.Option("--lang", metavar="L", help="Language code, such as gl.")]
OptionalLanguage = Annotated[
    str | None,
    typer.Option("--lang", metavar="L", help="Language code. Alone, it picks the bundled voice."),
]
OptionalVoice = Annotated[
    Path | None,
    typer.Option("--voice", metavar="VOICE", help="A voice file, or a bundled voice's language."),
]
LexiconFile = Annotated[
    Path | None,
    typer.Option("--lexicon", metavar="FILE", help="Your own pronunciations and word classes."),
]
TunesFile = Annotated[
    Path | None,
    typer.Option("--tunes", metavar="FILE", help="Your own tunes, which win over all others."),
]
Jobs = Annotated[
    int | None, typer.Option("--jobs", min=1, help="Processes to use. Default: one per core.")
]
Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster."),
]
FullVoice = Annotated[Path, typer.Argument(metavar="VOICE", help="A voice made by `entoa build`.")]
Level = Annotated[
    str,
    typer.Option(
        "--level",
        metavar="LEVEL",
        help="allophone, syllable, word, tonic_group, phonic_group or utterance.",
    ),
]
WhereFlags = Annotated[
    list[str] | None,
    typer.Option(
        "--where",
        metavar="NAME=VALUE",
        help="Keep the units with this value of a condition or an exported column."
        " Repeated, every name must match, with any of its values.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, one object a line.")]


def corpus_flags(command: _Command) -> _Command:
    """Give a command a flag for each key of its `**options: Unpack[...]` that it lacks."""
    [typed_dict] = get_args(command.__annotations__["options"])
    own = signature(command).parameters
    flags = []
    for name, (kind, option) in declared(typed_dict).items():
        if name in own:
            continue
        spelling = ["--range"] if name == "pitch_range" else []
        if kind is bool:
            spelling = [f"--{name}"]  # Typer would add a --no-… flag.
        flag = typer.Option(
            *spelling,
            help=option.help,
            metavar=option.metavar or None,
            rich_help_panel="Reading the corpus",
        )
        hint = Annotated[kind if spelling else str | None, flag]
        flags.append(Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=hint))
    replace_options(command, flags)
    return command
