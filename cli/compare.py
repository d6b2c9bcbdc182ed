"""`entoa compare`."""

from pathlib import Path
from typing import Annotated, Unpack

import typer

from .. import ownership
from ..engine.models import COMPARED_MODELS, MODELS
from ..ingest.options import ScoringOptions
from .options import (
    CorpusFolder,
    Jobs,
    Json,
    LexiconFile,
    OptionalLanguage,
    OptionalVoice,
    corpus_flags,
)


@corpus_flags
@ownership.run()
def compare(
    corpus: CorpusFolder,
    voice: OptionalVoice = None,
    language: OptionalLanguage = None,
    against: Annotated[
        Path | None,
        typer.Option(
            metavar="AUDIO", help="Another take of the same text, in place of the models."
        ),
    ] = None,
    models: Annotated[
        list[str] | None,
        typer.Option(
            "--model",
            metavar="M",
            help=f"One of {', '.join(MODELS)}. Repeatable. Default: the first two.",
        ),
    ] = None,
    pitch_range: Annotated[
        tuple[float, float] | None,
        typer.Option(
            "--range",
            metavar="FLOOR CEILING",
            help="Where to seek the original pitch, in Hz. Default: found from the speaker.",
        ),
    ] = None,
    match_range: Annotated[
        bool | None,
        typer.Option(
            help="Move the contours to each speaker's level. Default: only for one audio file.",
            show_default=False,
        ),
    ] = None,
    json: Json = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="OUT.png",
            help="Draw one recording against the model. With --against, also .wav or .json.",
        ),
    ] = None,
    plots: Annotated[
        Path | None,
        typer.Option("--plots", metavar="DIR", help="Draw each utterance's contours here."),
    ] = None,
    report: Annotated[
        Path | None,
        typer.Option("--report", metavar="OUT.html", help="Write a page to see and hear them."),
    ] = None,
    listening_test: Annotated[
        Path | None,
        typer.Option(
            "--listening-test",
            metavar="OUT.html",
            help="Write a page of blind pairs for listeners; `entoa tally` counts their answers.",
        ),
    ] = None,
    lexicon: LexiconFile = None,
    jobs: Jobs = None,
    **options: Unpack[ScoringOptions],
) -> None:
    """Score synthetic contours against recordings, beside two baselines; or compare two takes."""
    if voice is None and language is None:
        raise typer.BadParameter("give --voice, or --lang for a bundled voice")
    from ..engine.compare import compare
    from ..evaluation.comparison import check_figure_path, check_report_path
    from ..evaluation.listening import check_test_path
    from ..evaluation.takes import check_take_output
    from ..render.files.records import to_json
    from ..render.files.writing import check_folder
    from ..render.terminal.comparison import describe
    from .progress import showing_for

    if against is not None:
        if models or plots or report or listening_test or match_range is not None:
            raise typer.BadParameter(
                "--against takes no --model, --match-range, --plots, --report or --listening-test"
            )
        if output:
            check_take_output(output)
        with showing_for(corpus) as progress:
            takes = compare(
                voice,
                corpus,
                against=against,
                language=language,
                lexicon=lexicon,
                pitch_range=pitch_range,
                progress=progress,
                **options,
            )
        print(to_json(takes.to_dict()) if json else takes)
        if output:
            takes.save(output)
            typer.echo(f"Wrote {typer.format_filename(output)}", err=True)
        return
    # A bad path should not come to light only after minutes of work.
    if output and corpus.is_dir():
        raise typer.BadParameter("-o draws one audio file; use --plots DIR for a folder")
    if output:
        check_figure_path(output)
    if plots:
        check_folder(plots)
    if report:
        check_report_path(report)
    if listening_test:
        check_test_path(listening_test, beside=report)
    with showing_for(corpus) as progress:
        comparison = compare(
            voice,
            corpus,
            models=models or COMPARED_MODELS,
            language=language,
            lexicon=lexicon,
            pitch_range=pitch_range,
            match_range=match_range,
            jobs=jobs,
            progress=progress,
            **options,
        )
        if plots:
            ownership.plan(comparison.plot_paths(plots))
        if output:
            comparison.save_figure(output)
        if plots:
            comparison.save_plots(plots, jobs=jobs, progress=progress)
        if report:
            comparison.save_report(report, jobs=jobs, progress=progress)
        if listening_test:
            comparison.save_listening_test(listening_test, jobs=jobs, progress=progress)
    print(to_json(comparison.to_dict()) if json else describe(comparison.to_dict()))
    for path in filter(None, (output, plots, report, listening_test)):
        typer.echo(f"Wrote {typer.format_filename(path)}", err=True)
