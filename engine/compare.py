"""Giving recorded sentences each model's contour, with their own durations, and scoring it."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Unpack, overload

import numpy as np

from .. import language as languages
from .. import ownership
from ..assemble.baselines import BASELINES
from ..evaluation import Trial
from ..evaluation.comparison import Comparison
from ..evaluation.levels import Shifts, level_shifts, matched
from ..evaluation.originals import originals
from ..evaluation.takes import TakeComparison
from ..ingest.entries import name_of
from ..ingest.options import MeasuringOptions, PathLike, ScoringOptions
from ..ingest.pitch.corrections import Corrections
from ..ingest.progress import Progress, counted, quietly
from ..ingest.timed import Aligned, aligned
from ..ingest.workers import worker_pool
from ..keywords import spelled_out
from ..language import Lexicon
from ..language.lexicon import layered, lexicon_of
from ..prosody import (
    CorpusError,
    EntoaError,
    EntoaWarning,
    Fault,
    Hertz,
    PitchRange,
    PitchTrack,
    Semitones,
)
from .aligned import read_for_speaker
from .annotate import refusal
from .models import COMPARED_MODELS, model_for, model_named
from .predict import intone
from .takes import compare_takes
from .voice import Voice, open_voice

# One speaker's median differs by less than this from one day to the next.
ANOTHER_LEVEL: Semitones = 2.0


@overload
def compare(
    voice: Voice | PathLike | None,
    corpus: PathLike,
    *,
    against: None = None,
    models: str | Sequence[str] = COMPARED_MODELS,
    language: str | None = None,
    lexicon: Lexicon | PathLike | None = None,
    pitch_range: tuple[Hertz, Hertz] | None = None,
    match_range: bool | None = None,
    jobs: int | None = None,
    progress: Progress = quietly,
    **options: Unpack[ScoringOptions],
) -> Comparison: ...


@overload
def compare(
    voice: Voice | PathLike | None,
    corpus: PathLike,
    *,
    against: PathLike,
    language: str | None = None,
    lexicon: Lexicon | PathLike | None = None,
    pitch_range: tuple[Hertz, Hertz] | None = None,
    jobs: int | None = None,
    progress: Progress = quietly,
    **options: Unpack[ScoringOptions],
) -> TakeComparison: ...


@spelled_out
@ownership.run()
def compare(
    voice: Voice | PathLike | None,
    corpus: PathLike,
    *,
    against: PathLike | None = None,
    models: str | Sequence[str] = COMPARED_MODELS,
    language: str | None = None,
    lexicon: Lexicon | PathLike | None = None,
    pitch_range: tuple[Hertz, Hertz] | None = None,
    match_range: bool | None = None,
    jobs: int | None = None,
    progress: Progress = quietly,
    **options: Unpack[ScoringOptions],
) -> Comparison | TakeComparison:
    """Score models and the two baselines against recordings. None is ever its own source.

    Args:
        voice: A voice or its file. With None, `language` picks the bundled one, and rule models
            keep their papers' frequencies.
        corpus: A folder of recordings with their text, or one audio file.
        against: Another take of the one audio file's text, to compare it with in place of the
            models. The result is then a `TakeComparison`.
        models: One or more of the models that `predict` takes.
        language: A code such as `gl`. Default: the voice's.
        pitch_range: The floor and the ceiling, in Hz, between which the original pitch is
            sought. Default: found from each speaker.
        match_range: Move the contours to each speaker's median pitch before scoring. Default:
            for one audio file, but not for a folder.
        lexicon: Your own pronunciations and word classes: a file, or a `Lexicon`.
        jobs: How many processes to use. Default: one per core.
        progress: Called with the stage, the steps done and the steps in all.
        **options: How to read the corpus.

    Example:
        >>> from importlib.resources import files
        >>> corpus = files("entoa.corpora") / "demo"
        >>> result = entoa.compare(None, corpus, language="en", only=["conf-full"])
        >>> list(result.summary.index)
        ['guided', 'estimate', 'declination', 'average']
    """
    if against is not None:
        if tuple(models) != COMPARED_MODELS or match_range is not None:
            raise EntoaError("two takes need no model, and each keeps its range; leave those out")
        code, lexicon = _reading(voice, language, lexicon_of(lexicon))
        measuring: MeasuringOptions = {**options, "pitch_range": pitch_range}
        return compare_takes(Path(corpus), Path(against), code, lexicon, progress, measuring)
    corrections = Corrections({**options, "pitch_range": pitch_range})
    systems = _Systems(voice, language, [models] if isinstance(models, str) else models)
    ownership.protect(systems.voice.path)
    lexicon = layered(lexicon_of(lexicon), systems.voice.lexicon_for(systems.language))
    with worker_pool(jobs) as workers:

        def read(speaker: str | None) -> tuple[list[Aligned], list[Fault]]:
            return aligned(
                corpus,
                systems.language,
                {**options, "speaker": speaker},
                lexicon=lexicon,
                aligning=workers,
                progress=progress,
            )

        items, faults = read_for_speaker(read, options.get("speaker"), systems.voice.speakers)
        tracks, unheard = originals(items, corrections, workers, progress)
    faults = sorted(faults + unheard)
    _tell_of(faults, Path(corpus), fatal=not tracks)
    heard = [item for item in items if item.entry.id in tracks]
    trials = systems.try_all(heard, tracks, options.get("speaker"), lexicon, progress)
    matching = Path(corpus).is_file() if match_range is None else match_range
    shifts = level_shifts(trials) if matching else {}
    notes = (*_training_note(trials), *systems.notes(trials, shifts))
    return Comparison(
        corpus=Path(corpus),
        voice=systems.name,
        models=systems.asked,
        trials=tuple(matched(trial, shifts) for trial in trials) if matching else trials,
        left_out=tuple(faults),
        notes=notes,
        range_given=pitch_range is not None,
        range_matched=matching,
        inputs=ownership.current_inputs(),
    )


class _Systems:
    """The models and baselines to score, and the voice that they draw on."""

    def __init__(
        self, voice: Voice | PathLike | None, language: str | None, models: Sequence[str]
    ) -> None:
        self.asked = tuple(dict.fromkeys(models))
        self.bundled = voice is None
        self.voice = _voice(voice, language)
        self.language = languages.choose(language or self.voice.language).code
        self.name = f"bundled {self.language}" if self.bundled else name_of(self.voice.path)
        if not self.asked:
            raise EntoaError("there is no model to compare; name one, such as guided")
        for model in self.asked:
            # This refuses a bad model before any audio is opened.
            model_for(model, self.language)

    def try_all(
        self,
        items: Sequence[Aligned],
        tracks: Mapping[str, PitchTrack],
        speaker: str | None,
        lexicon: Lexicon | None,
        progress: Progress,
    ) -> tuple[Trial, ...]:
        ids = [item.entry.id for item in items]
        utterances = [item.utterance for item in items]
        said_by = [(speaker or item.entry.speaker, item.entry.conditions) for item in items]
        models = tuple(dict.fromkeys((*self.asked, *BASELINES)))
        contours = {
            model: intone(
                utterances,
                model=model,
                voice=self._voice_for(model),
                ids=ids,
                lexicon=lexicon,
                said_by=said_by,
            )
            for model in counted(models, "Running the models", len(models), progress)
        }
        return tuple(
            Trial(
                entry,
                contours[BASELINES[0]][number].utterance,  # It has the voice's learned words.
                tracks[entry.id],
                {model: contours[model][number] for model in models},
                trained=self.voice.source_of(entry.id, utterance) is not None,
            )
            for number, (entry, utterance) in enumerate(items)
        )

    def notes(self, trials: Sequence[Trial], shifts: Shifts) -> Iterator[str]:
        """Say what, other than a model's melody, bears on its figures."""
        heard = PitchRange.of(np.concatenate([trial.original.semitones for trial in trials]))
        spoken = self.voice.range
        if len(self.voice.speakers) > 1:  # The voice's own range is only its default speaker's.
            contours = (trial.contours[BASELINES[0]] for trial in trials)
            spoken = PitchRange.of(np.concatenate([contour.semitones for contour in contours]))
        if shifts:
            yield _matching_note(shifts, self.asked[0], heard)
        elif abs(heard.level - spoken.level) > ANOTHER_LEVEL:
            yield (
                f"The recordings' median pitch is {heard.median:.0f} Hz and the voice's"
                f" {spoken.median:.0f} Hz. RMSE includes that difference in level;"
                " correlation does not. --match-range takes it out."
            )
        # A baseline has no notes of its own, so these are the voice's in this language.
        yield from trials[0].contours[BASELINES[0]].notes
        unfitted = [model for model in self.asked if self._voice_for(model) is None]
        if unfitted and not shifts:
            yield (
                f"Rule models ({', '.join(unfitted)}) keep their papers' frequencies here;"
                " give a voice to fit them to the speaker's range."
            )

    def _voice_for(self, model: str) -> Voice | None:
        return None if self.bundled and not model_named(model).needs_voice else self.voice


def _voice(voice: Voice | PathLike | None, language: str | None) -> Voice:
    if voice is not None:
        return voice if isinstance(voice, Voice) else open_voice(Path(voice))
    if language is None:
        raise EntoaError("there is nothing to compare with; give a voice, or a language such as gl")
    return Voice.bundled(language)


def _reading(
    voice: Voice | PathLike | None, language: str | None, lexicon: Lexicon | None
) -> tuple[str, Lexicon | None]:
    """Return the language and the lexicon to read two takes with, which need no voice."""
    if voice is None and language is not None:
        return languages.choose(language).code, lexicon
    opened = _voice(voice, language)
    ownership.protect(opened.path)
    code = languages.choose(language or opened.language).code
    return code, layered(lexicon, opened.lexicon_for(code))


def _tell_of(faults: Sequence[Fault], corpus: Path, *, fatal: bool) -> None:
    if not faults and fatal:
        raise CorpusError(f"{corpus}: no utterances; give a folder of audio with its text")
    if faults and fatal and corpus.is_file():
        raise refusal(corpus, faults[0])
    if faults:
        first = faults[0]
        example = f"{len(faults):,} left out, such as {first.utterance} ({first.cause})"
        if fatal:
            raise CorpusError(f"{corpus}: nothing can be scored: {example}: {first.detail}")
        warnings.warn(f"{corpus}: {example}", EntoaWarning, 4)


def _matching_note(shifts: Shifts, model: str, heard: PitchRange) -> str:
    sizes = sorted(own[model] for own in shifts.values())
    if len(sizes) == 1:
        level = f"the speaker's median of {heard.median:.0f} Hz"
        size = f"{sizes[0]:+z.1f}"
    else:
        level = "each speaker's median"
        size = f"{sizes[0]:+z.1f} to {sizes[-1]:+z.1f}"
    return f"The level is matched: every contour is moved to {level}, {model} by {size} semitones."


def _training_note(trials: Sequence[Trial]) -> Iterator[str]:
    if trained := sum(trial.trained for trial in trials):
        yield (
            f"Training utterances were scored: {trained:,} of {len(trials):,} are in the voice."
            " None was its own source, but the voice learned from them, so held-out recordings"
            " give fairer figures."
        )
