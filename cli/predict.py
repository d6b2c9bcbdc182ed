"""`entoa predict`."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from itertools import tee
from pathlib import Path
from typing import Annotated, Unpack

import typer

from .. import ownership
from ..engine.models import DEFAULT_MODEL, MODELS
from ..engine.predict import make_request
from ..engine.request import Request
from ..ingest.options import CorpusOptions
from ..prosody import EntoaWarning, Modality, OutputError, TextError
from ..render.formats import FORMATS, FRAME_FORMATS, listed
from .destination import Destination, Result
from .inputs import read_inputs, read_named, warn_of_file_name
from .jobs import are_jobs, numbered, read_jobs
from .messages import tell
from .options import Json, LexiconFile, OptionalLanguage, OptionalVoice, TunesFile, corpus_flags

_INPUT = "What to intone"
_MODEL = "How"
_OUTPUT = "Where the result goes"
# A shorter document is done before its progress could be read.
BRIEF_CHARACTERS = 20_000


@corpus_flags
@ownership.run()
def predict(
    text: Annotated[
        str | None, typer.Argument(metavar="TEXT", help="Plain text, SSML or a model's notation.")
    ] = None,
    file: Annotated[
        Path | None,
        typer.Option(
            help="One input a line, as text or JSON; - is standard input.", rich_help_panel=_INPUT
        ),
    ] = None,
    document: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="One text of many paragraphs.", rich_help_panel=_INPUT),
    ] = None,
    aligned: Annotated[
        Path | None,
        typer.Option(
            metavar="CORPUS", help="Take text and times from labels.", rich_help_panel=_INPUT
        ),
    ] = None,
    voice: OptionalVoice = None,
    language: OptionalLanguage = None,
    models: Annotated[
        list[str] | None,
        typer.Option(
            "--model",
            metavar="M",
            help=f"One of {', '.join(MODELS)}. Default: {DEFAULT_MODEL}.",
            rich_help_panel=_MODEL,
        ),
    ] = None,
    speaker: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="One of the voice's speakers. With --aligned, also the corpus's.",
            rich_help_panel=_MODEL,
        ),
    ] = None,
    style: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="One of the voice's styles.", rich_help_panel=_MODEL),
    ] = None,
    modality: Annotated[
        Modality | None,
        typer.Option(metavar="NAME", help="Override the detected one.", rich_help_panel=_MODEL),
    ] = None,
    variants: Annotated[
        int, typer.Option(min=1, help="Different renditions, best first.", rich_help_panel=_MODEL)
    ] = 1,
    pitch: Annotated[
        float | None, typer.Option(help="Move the median to so many Hz.", rich_help_panel=_MODEL)
    ] = None,
    span: Annotated[
        float | None,
        typer.Option(help="Stretch the range to so many semitones.", rich_help_panel=_MODEL),
    ] = None,
    sentence_level: Annotated[bool, typer.Option(help="Level the phonic groups.")] = True,
    recording: Annotated[
        Path | None,
        typer.Option(
            metavar="AUDIO",
            help="A recording of TEXT, which gives the times, the range and the voice of wav.",
            rich_help_panel=_INPUT,
        ),
    ] = None,
    melody: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A recording whose melody to borrow; or a PitchTier or JSON, taken as it is.",
            rich_help_panel=_MODEL,
        ),
    ] = None,
    melody_text: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT",
            help="What that recording says. Default: the text beside it, or else TEXT.",
            rich_help_panel=_MODEL,
        ),
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Say where each pattern came from.")
    ] = False,
    json: Json = False,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", help="A file, by extension.", rich_help_panel=_OUTPUT),
    ] = None,
    out_dir: Annotated[
        Path | None, typer.Option(help="A folder, with a file for each.", rich_help_panel=_OUTPUT)
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(
            metavar="EXT",
            help=f"{listed(FORMATS)}.",
            rich_help_panel=_OUTPUT,
        ),
    ] = None,
    hop: Annotated[
        float,
        typer.Option(
            help=f"Seconds between {listed(FRAME_FORMATS)} frames.", rich_help_panel=_OUTPUT
        ),
    ] = 0.005,
    piper: Annotated[
        Path | None,
        typer.Option(help="A Piper voice, for wav and the range.", rich_help_panel=_OUTPUT),
    ] = None,
    lexicon: LexiconFile = None,
    tunes: TunesFile = None,
    # `corpus_flags` makes no flags for the options `text` and `speaker`, whose names are taken.
    **options: Unpack[CorpusOptions],  # pyright: ignore[reportGeneralTypeIssues]
) -> None:
    """Give text an F0 contour."""
    _refuse_if(
        [text, file, document, aligned].count(None) != 3,
        "give one of TEXT, --file FILE, --document FILE or --aligned CORPUS",
    )
    model, *others = dict.fromkeys(models or [DEFAULT_MODEL])
    _refuse_if(bool(others), "predict takes one --model; run it for each, or use `entoa compare`")
    warn_of_file_name(text, language)
    _refuse_if(model not in MODELS, f"--model takes one of {', '.join(MODELS)}")
    _refuse_if(voice is None and language is None, "give --voice VOICE or --lang L")
    _refuse_if(any(options.values()) and not aligned, "options that read a corpus need --aligned")
    _refuse_if(bool(recording and aligned), "--recording goes with TEXT, not with --aligned")
    _refuse_if(bool(piper and recording), "--recording speaks with its own voice, not with --piper")
    _refuse_if(bool(piper and aligned), "--aligned speaks with the recordings, not with --piper")
    _refuse_if(
        bool(document and (recording or melody or variants > 1)),
        "--document takes no --recording, --melody or --variants",
    )
    destination = Destination(json, output, out_dir, format, explain, hop, piper)
    inputs = [] if aligned or document else read_inputs(text, file)
    _refuse_if(bool(recording) and len(inputs) > 1, "--recording needs one text, on one line")
    request = make_request(
        voice,
        model=model,
        language=language,
        # With --aligned, it may be a speaker of the corpus whom the voice lacks.
        speaker=None if aligned else speaker,
        style=style,
        lexicon=lexicon,
        tunes=tunes,
        modality=modality,
        pitch=pitch,
        span=span,
        sentence_level=sentence_level,
        recording=recording,
        melody=melody,
        melody_text=melody_text,
    )
    if aligned is not None:
        from ..engine.aligned import predict_aligned

        options["speaker"] = speaker
        framed = destination.extension in FRAME_FORMATS
        ids, answers = predict_aligned(request, aligned, options, variants, measured=framed)
        results = (Result(entry.id, renditions, entry, named=True) for entry, renditions in answers)
        destination.plan(ids, variants)
        destination.write(results, len(ids), variants)
    elif document is not None:
        _predict_document(request, document, destination)
    elif are_jobs(file, inputs):
        _predict_jobs(request, inputs, destination, variants)
    else:
        destination.plan(numbered(len(inputs)), variants)
        results = map(Result, numbered(len(inputs)), request.answer(inputs, variants))
        destination.write(results, len(inputs), variants)


def _predict_document(request: Request, document: Path, destination: Destination) -> None:
    from ..engine.document import predict_document
    from .progress import quietly, showing

    name, text = read_named(document)
    # What is wrong with a voice or a font would be told again for each paragraph.
    warnings.simplefilter("default", EntoaWarning)
    brief = len(text) < BRIEF_CHARACTERS and destination.extension != "wav"
    with nullcontext(quietly) if brief else showing() as progress:
        parts = predict_document(request, text, name, progress)
        destination.write_document(parts, "document" if str(document) == "-" else document.stem)


def _predict_jobs(
    request: Request, inputs: Sequence[tuple[str, str]], destination: Destination, variants: int
) -> None:
    """Name each bad line and go on, and fail only once the good ones are written."""
    failed = 0

    def fail(error: object) -> None:
        nonlocal failed
        failed += 1
        tell("error", error)

    def results() -> Iterator[Result]:
        named, waiting = tee(read_jobs(inputs, fail, naming_files=destination.folder is not None))
        outcomes = request.attempt((job for _, job in waiting), variants)
        for (name, _), outcome in zip(named, outcomes, strict=True):
            if isinstance(outcome, TextError):
                fail(outcome)
            else:
                yield Result(name, outcome, named=True)
        if failed == len(inputs):
            raise TextError("no job could be done")

    if destination.folder is None:
        destination.write(results(), len(inputs), variants)
    else:
        for result in results():
            try:
                destination.write([result], 1, variants)
            except OutputError as error:
                fail(f"job {result.name}: {error}")
    if failed:
        raise TextError(f"{failed:,} of {len(inputs):,} jobs failed; the others are written")


def _refuse_if(wrong: bool, remedy: str) -> None:
    if wrong:
        raise typer.BadParameter(remedy)
