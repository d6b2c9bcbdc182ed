"""Building a voice from a corpus."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from .. import corpora, db
from .. import language as languages
from ..db.corpus import read_faults, read_recordings
from ..estimation.inheritance import can_be_tuned
from ..ingest.basing import Loan
from ..ingest.entries import name_of
from ..ingest.faults import Cause
from ..ingest.ingestion import Ingestion
from ..ingest.options import MeasuringOptions, PathLike
from ..ingest.progress import Progress, quietly
from ..ingest.report import Report
from ..ingest.workspace import workspace
from ..keywords import spelled_out
from ..language import Lexicon
from ..language.lexicon import layered, lexicon_of
from ..language.tunes import read_tunes
from ..prosody import CorpusError, EntoaWarning, Fault, Recording, VoiceError
from ..prosody.delivery import listed, meant
from .voice import Voice, open_voice

# With more, a base no longer makes the estimate better, though it may still lend a modality.
FEW_UTTERANCES = 50


@spelled_out
def build(
    corpus: PathLike,
    path: PathLike,
    *,
    language: str,
    lexicon: Lexicon | PathLike | None = None,
    tunes: PathLike | None = None,
    style: str | None = None,
    base: Voice | PathLike | None = None,
    append: bool = False,
    strict: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = quietly,
    **options: Unpack[MeasuringOptions],
) -> Voice:
    """Learn a voice from a corpus, write it to a file and return it.

    A faulty utterance is left out with a warning, and listed in the voice's `faults` table.
    Whatever goes wrong, an earlier voice at `path` stays whole.

    Args:
        corpus: A folder of recordings with their text, or one audio file.
        path: The voice file to write.
        language: A code or a name, such as `gl`, `pt-BR` or `Basque`.
        style: A further column of the corpus's table, each of whose values is a style to learn.
        base: A voice to start from, its file, or a bundled voice's language.
        append: Add new and changed recordings to the voice at `path`.
        strict: Raise an error, and write nothing, if an utterance is faulty.
        scheduler: The address of a Dask cluster to work on.
        lexicon: Your own pronunciations and word classes: a file, or a `Lexicon`. The voice
            stores them.
        tunes: A file of your own tunes, which the voice stores. They win over the corpus.
        jobs: How many processes to use. Default: one per core.
        progress: Called with the stage, the steps done and the steps in all.
        **options: How to read the corpus.

    Example:
        >>> from importlib.resources import files
        >>> corpus = files("entoa.corpora") / "demo"
        >>> entoa.build(corpus, "demo.duckdb", language="en").language
        'en'
    """
    ingestion = Ingestion(language, {**options}, lexicon_of(lexicon), jobs, scheduler, progress)
    report = write(
        Path(corpus),
        Path(path),
        ingestion,
        tunes=tunes,
        style=style,
        base=base,
        append=append,
        strict=strict,
    )
    for problem in report.problems():
        warnings.warn(problem, EntoaWarning, 3)
    return Voice.open(path)


def write(
    corpus: Path,
    path: Path,
    ingestion: Ingestion,
    *,
    tunes: PathLike | None = None,
    style: str | None = None,
    base: Voice | PathLike | None = None,
    append: bool = False,
    strict: bool = False,
) -> Report:
    """Write the voice, and return what became of each utterance."""
    ingestion = replace(ingestion, language=languages.choose(ingestion.language).code)
    own_tunes = read_tunes(tunes)
    # Only a voice is replaced, and no file of a corpus is one.
    db.check_replaceable(path)
    loan = None if base is None else _loan(base, path, ingestion.language)
    with workspace(path) as cache:
        earlier, old_faults = _earlier(path, ingestion.language) if append else ([], [])
        words = None
        if earlier:
            old = db.read_knowledge(path)
            words = old.words
            own_tunes = old.tunes | own_tunes
            style = style or old.cast.style_column
            loan = loan or Loan.in_voice(old)
            stored = Lexicon(old.lexicon) if old.lexicon else None
            ingestion = replace(ingestion, lexicon=layered(ingestion.lexicon, stored))
        ingestion = replace(ingestion, cache=cache, home=path.resolve().parent)
        recordings, report = ingestion.run(corpus, earlier)
        report.insist(strict=strict)
        report = replace(report, faults=_standing(old_faults, report))
        style_column = _style_column(style, recordings, corpus) if style else ""

        ingestion.progress("Learning", 0, 0)
        # This takes seconds to import, which no refusal should have to wait for.
        from ..ingest.learning import save_voice

        save_voice(
            path,
            recordings,
            report.faults,
            language=ingestion.language,
            lexicon=ingestion.lexicon,
            tunes=own_tunes,
            earlier=words,
            style_column=style_column,
            loan=loan,
        )
        ingestion.progress("Learning", len(recordings), len(recordings))
    return report


def advice_on_base(path: Path, report: Report, language: str) -> str | None:
    """Return a hint, if a new voice has few recordings and no base, and one is bundled."""
    code = languages.choose(language).code
    if len(report.usable) >= FEW_UTTERANCES or not corpora.has_voice(code):
        return None
    if Voice.open(path).base:
        return None
    return (
        f"The corpus is small. With --base {code}, the voice starts from the bundled one, which"
        " also lends the patterns that the corpus lacks."
    )


def _loan(base: Voice | PathLike, path: Path, language: str) -> Loan:
    """Return what a base lends to the voice that will be written to `path`."""
    voice = base if isinstance(base, Voice) else open_voice(Path(base))
    if path.exists() and voice.path.exists() and path.samefile(voice.path):
        raise VoiceError(f"{path}: it is the base, so write to another file, or use --append")
    bundled = voice.path.parent == corpora.VOICES
    loan = Loan.of(voice.knowledge, voice.path.stem if bundled else name_of(voice.path), language)
    if not can_be_tuned(loan.base.weights):
        message = (
            f"{voice.path}: the networks of format 1 cannot be tuned, so it lends only its patterns"
            " and its endings; --append brings a full voice up to date"
        )
        warnings.warn(message, EntoaWarning, 2)
    return loan


def _style_column(name: str, recordings: Sequence[Recording], corpus: Path) -> str:
    """Return the condition that is meant, and warn of what makes it a poor source of styles."""
    from ..estimation.traits import FEWEST_RECORDINGS

    known = dict.fromkeys(column for recording in recordings for column in recording.conditions)
    column = meant(name, known)
    if column is None:
        remedy = f"give one of {listed(known)}" if known else "add it to the corpus's table"
        raise CorpusError(f"{corpus}: no recording has a condition {name!r} for --style; {remedy}")
    counts = Counter(recording.conditions.get(column) for recording in recordings)
    if scarce := [style for style, count in counts.items() if style and count < FEWEST_RECORDINGS]:
        message = (
            f"{corpus}: with under {FEWEST_RECORDINGS} recordings, a style has its patterns but the"
            f" networks do not learn it: {listed(scarce)}"
        )
        warnings.warn(message, EntoaWarning, 2)
    return column


def _earlier(path: Path, language: str) -> tuple[list[Recording], list[Fault]]:
    if not path.exists():
        warnings.warn(f"{path}: no voice to append to, so this starts one", EntoaWarning, 2)
        return [], []
    recordings = read_recordings(path)
    if others := {recording.utterance.language for recording in recordings} - {language}:
        raise VoiceError(
            f"{path}: the voice's language is {min(others)}, not {language};"
            " append in that language, or build another file"
        )
    return recordings, read_faults(path)


def _standing(old: Sequence[Fault], report: Report) -> tuple[Fault, ...]:
    """The new faults, and the old ones of utterances that this build has not seen."""
    seen = {*report.usable, *(fault.utterance for fault in report.faults)}
    seen |= {name.rpartition("_")[0] for name in report.usable}  # the long recordings
    unseen = [fault for fault in old if fault.utterance not in seen]
    kept = [fault for fault in unseen if fault.cause != Cause.UNKNOWN_ID]
    return tuple(sorted((*report.faults, *kept)))
