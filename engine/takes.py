"""Reading two takes of one text, to set one against the other."""

from pathlib import Path

from .. import ownership
from ..evaluation.takes import TakeComparison
from ..ingest.layouts import audio_files
from ..ingest.options import MeasuringOptions
from ..ingest.progress import Progress
from ..language import Lexicon
from ..prosody import Contour, CorpusError
from .annotate import annotate


def compare_takes(
    take: Path,
    against: Path,
    language: str,
    lexicon: Lexicon | None,
    progress: Progress,
    options: MeasuringOptions,
) -> TakeComparison:
    """Return the comparison. A text that is given, or that only one take has, serves both."""

    def annotated(audio: Path, options: MeasuringOptions) -> Contour:
        return annotate(
            audio, language=language, lexicon=lexicon, jobs=1, progress=progress, **options
        )

    def saying(audio: Path, other: Contour) -> Contour:
        return annotated(audio, {**options, "text": other.utterance.text, "transcript": None})

    given = options.get("text") is not None or options.get("transcript") is not None
    take_has_text = has_text(take, options)
    against_has_text = has_text(against, options)
    if take_has_text:
        own = annotated(take, options)
        has_own = against_has_text and not given
        other = annotated(against, options) if has_own else saying(against, own)
    elif against_has_text:
        other = annotated(against, options)
        own = saying(take, other)
    else:
        raise CorpusError(f"{take}: no text; give --text, which serves both takes")
    return TakeComparison(own, other, ownership.current_inputs())


def has_text(audio: Path, options: MeasuringOptions) -> bool:
    """Return whether one recording's text is in the options or lies beside it."""
    if audio.is_dir():
        raise CorpusError(f"{audio}: a folder; give one recording")
    if not audio.is_file():
        raise CorpusError(f"{audio}: no such file; give a recording")
    return all(file.has_text for file in audio_files(audio, {**options}))
