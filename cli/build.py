"""`entoa build`."""

from pathlib import Path
from typing import Annotated, Unpack

import typer

from ..ingest.options import MeasuringOptions
from .options import CorpusFolder, Jobs, Language, LexiconFile, Scheduler, TunesFile, corpus_flags

LISTED_OF_EACH_CAUSE = 20


@corpus_flags
def build(
    corpus: CorpusFolder,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="VOICE", help="The voice file to write.")
    ],
    language: Language,
    lexicon: LexiconFile = None,
    tunes: TunesFile = None,
    style: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="Learn a style for each value of this condition."),
    ] = None,
    base: Annotated[
        Path | None,
        typer.Option(metavar="VOICE", help="Start from this voice, or a language's bundled one."),
    ] = None,
    append: Annotated[
        bool, typer.Option("--append", help="Add new and changed recordings to the voice.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail, and write nothing, if an utterance is faulty.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    **options: Unpack[MeasuringOptions],
) -> None:
    """Learn a voice from a folder of recordings."""
    from ..engine.build import advice_on_base, write
    from ..ingest.ingestion import Ingestion
    from ..language.lexicon import lexicon_of
    from ..render.terminal.corpus import describe
    from .progress import showing

    with showing() as progress:
        ingestion = Ingestion(language, {**options}, lexicon_of(lexicon), jobs, scheduler, progress)
        report = write(
            corpus,
            output,
            ingestion,
            tunes=tunes,
            style=style,
            base=base,
            append=append,
            strict=strict,
        )
    print(f"Wrote {typer.format_filename(output)}\n")
    if advice := advice_on_base(output, report, language):
        print(f"{advice}\n")
    print(describe(report, most=LISTED_OF_EACH_CAUSE))
