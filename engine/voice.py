"""A voice in memory."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from .. import corpora, db
from .. import language as languages
from ..assemble.estimate import NetworkEstimate
from ..assemble.tunes import Tuning
from ..estimation.estimator import Estimator
from ..keywords import spelled_out
from ..language import Lexicon
from ..prosody import Modality, PitchRange, Seconds, Utterance, VoiceError
from ..prosody.delivery import Delivery
from ..prosody.model import Model
from ..prosody.patterns import Knowledge, LearnedWords, Patterns
from .models import DEFAULT_MODEL, model_for
from .predict_options import PredictOptions
from .prediction import Prediction
from .request import Job, Request, notes_on

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

# Each holds an index of the patterns, for one speaker and style. It takes about 20 ms to make.
MODELS_KEPT = 48


class Voice:
    """Its speakers' patterns and weights. Threads may share one, and processes be sent one.

    Attributes:
        path: The voice's file.
        language: The code of the language that it speaks.
    """

    def __init__(self, knowledge: Knowledge, path: Path, language: str | None = None) -> None:
        self.path = path
        self._file = path.absolute()
        self.language = language or knowledge.language
        self.knowledge = knowledge
        self._lexicon = Lexicon(knowledge.lexicon) if knowledge.lexicon else None
        self._models = _model_cache(knowledge)
        try:
            Estimator(knowledge.weights)
        except KeyError as error:
            raise VoiceError(f"{path}: the weights {error} are missing; build it again") from error

    @classmethod
    def open(cls, path: str | PathLike[str]) -> "Voice":
        """Read all of a voice into memory, then let go of its file.

        Args:
            path: A file that `build` or `prune` wrote.

        Example:
            >>> entoa.Voice.open(entoa.Voice.bundled("nl").path).language
            'nl'
        """
        return cls(db.read_knowledge(Path(path)), Path(path))

    @staticmethod
    def bundled(language: str) -> "Voice":
        """Return the voice that comes with entoa for a language.

        Args:
            language: A code such as `gl`.

        Example:
            >>> entoa.Voice.bundled("gl").pruned
            True
        """
        return _bundled(languages.get(language).code)

    @property
    def range(self) -> PitchRange:
        """The 5th, 50th and 95th percentiles of F0 in Hz, as `low`, `median` and `high`.

        They are those of the speaker who speaks if none is asked for.
        """
        return self.knowledge.range_of(self.knowledge.cast.default)

    @property
    def speakers(self) -> list[str]:
        """The names that `speaker` takes, in order. A corpus that names no one gives none."""
        return sorted(filter(None, self.knowledge.cast.ranges))

    @property
    def default_speaker(self) -> str | None:
        """Who speaks if no one is asked for. It is None if all are pooled, or have no name."""
        return self.knowledge.cast.default_speaker or None

    @property
    def styles(self) -> list[str]:
        """The names that `style` takes, in order: the values of the column given to `build`."""
        return sorted(filter(None, self.knowledge.cast.styles))

    def range_of(self, speaker: str) -> PitchRange:
        """Return one speaker's range.

        Args:
            speaker: One of `speakers`.
        """
        return self.knowledge.range_of(self.knowledge.cast.named(speaker))

    @property
    def base(self) -> str | None:
        """The name of the voice that `build` started from, if any."""
        return self.knowledge.base and self.knowledge.base.name

    @property
    def patterns(self) -> Patterns:
        """The patterns by level, as `sentences`, `phonic_groups` and `tonic_groups`."""
        return self.knowledge.patterns

    @property
    def pruned(self) -> bool:
        """Whether the file holds only what prediction needs, and no corpus."""
        return self.knowledge.pruned

    @property
    def credit(self) -> str:
        """The source of the speech and its licence, as given to `prune`, and then its base's."""
        return self.knowledge.whole_credit

    @property
    def learned_words(self) -> LearnedWords | None:
        """The function words and question words, by word; None if the language has own rules."""
        return self.knowledge.words

    @property
    def notes(self) -> tuple[str, ...]:
        """What a user should know about this voice in its own language."""
        return notes_on(self.knowledge, self.language)

    @spelled_out
    def predict(
        self,
        text: str,
        *,
        phones: Iterable[str] | None = None,
        durations: Iterable[Seconds] | None = None,
        **options: Unpack[PredictOptions],
    ) -> Prediction:
        """Return the contour of a text.

        Args:
            text: Plain text, SSML or a rule model's notation.
            phones: A synthesiser's own phones and pauses for the text, in IPA, ARPAbet or SAMPA.
            durations: The seconds that each of `phones` lasts. With None, the model supplies them.
            **options: How to intone it.

        Example:
            >>> contour = entoa.Voice.bundled("gl").predict("Onde vas?", pitch=210)
            >>> times, f0, voiced = contour.sample(hop=0.005)
        """
        return self.variants(text, 1, phones=phones, durations=durations, **options)[0]

    @spelled_out
    def predict_many(
        self, texts: Iterable[str], **options: Unpack[PredictOptions]
    ) -> list[Prediction]:
        """Return what `predict` gives for each text, in less time.

        Args:
            texts: The inputs, each of which gets a contour of its own.
            **options: How to intone them.

        Example:
            >>> len(entoa.Voice.bundled("gl").predict_many(["Chove.", "Chove?"]))
            2
        """
        texts = [texts] if isinstance(texts, str) else texts
        return [best for best, *_ in self.request(**options).answer(("", text) for text in texts)]

    @spelled_out
    def variants(
        self,
        text: str,
        count: int,
        *,
        phones: Iterable[str] | None = None,
        durations: Iterable[Seconds] | None = None,
        **options: Unpack[PredictOptions],
    ) -> list[Prediction]:
        """Return different renditions of a text, best first.

        Args:
            text: Plain text or SSML.
            count: How many, from 1 to 50. There are fewer if the corpus has no more.
            phones: A synthesiser's own phones and pauses for the text, in IPA, ARPAbet or SAMPA.
            durations: The seconds that each of `phones` lasts. With None, the model supplies them.
            **options: How to intone it.

        Example:
            >>> best, second = entoa.Voice.bundled("en").variants("It may rain today.", 2)
        """
        return next(self.request(**options).answer([Job("", text, phones, durations)], count))

    def table(
        self, level: str, where: Mapping[str, Any] | None = None, points: int | None = None
    ) -> "DataFrame":
        """Return a full voice's corpus as the table of `entoa export`. It reads the file again.

        Args:
            level: `allophone`, `syllable`, `word`, `tonic_group`, `phonic_group` or `utterance`.
            where: For conditions or columns, the value that a unit must have, or a list of them.
            points: So many rows of time-normalised F0 for each unit.
        """
        from .export import table

        return table(self._file, level, where or {}, points)

    def overlay(
        self,
        level: str = "utterance",
        where: Mapping[str, Any] | None = None,
        by: str | None = None,
        *,
        align: str | None = None,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw a full voice's units over each other as `entoa overlay` does, and return the axes.

        Args:
            level: Which units, as in `table`.
            where: Which of them, as in `table`.
            by: A condition or column. Each of its values gets a colour, a mean and a band.
            align: `syllable`, `accent` or `time`. With None, the first in which units are alike.
            ax: Matplotlib axes. With None, pyplot makes a new figure.
        """
        from ..render.pictures.groups import plot
        from .overlay import overlay

        return plot(overlay(self._file, level, where or {}, by, align), ax)

    def coverage(self) -> dict[Modality, dict[int, int]]:
        """Count the phonic groups of each modality by their length in tonic groups."""
        counts = Counter((p.modality, len(p.tonic_groups)) for p in self.patterns.phonic_groups)
        table: dict[Modality, dict[int, int]] = {modality: {} for modality in Modality}
        for (modality, length), count in sorted(counts.items()):
            table[modality][length] = count
        return table

    def tunings(self) -> dict[Modality, Tuning]:
        """Return the modalities that `guided` and `estimate` give a tune, how far and why."""
        model = NetworkEstimate(self.knowledge, self.knowledge.cast.default)
        return model.tunings_by_modality(self.language)

    def lexicon_for(self, language: str) -> Lexicon | None:
        """Return the lexicon that `build` stored, if it is of this language or of a variety."""
        return self._lexicon if self.knowledge.is_of(language) else None

    def source_of(self, name: str, utterance: Utterance) -> str | None:
        """Return the id under which a corpus utterance went into this voice, if it did."""
        return self.knowledge.source_of(name, utterance)

    @spelled_out
    def request(self, **options: Unpack[PredictOptions]) -> Request:
        """Check the options once, for the commands and the service to predict with."""
        language = languages.choose(options.get("language") or self.language).code
        model = model_for(options.get("model", DEFAULT_MODEL), language)
        models = partial(self._models, model)
        lexicon = self.lexicon_for(language)
        return Request(models, self.knowledge, language, options, self._file, lexicon)

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the models, whose indexes are made again where they are needed."""
        return {name: value for name, value in vars(self).items() if name != "_models"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._models = _model_cache(self.knowledge)

    def __fspath__(self) -> str:
        return str(self.path)

    def _repr_html_(self) -> str:
        from ..render.notebook import voice_summary

        title = f"{languages.get(self.language).name} voice, {self.path.name}"
        sentences = Counter(sentence.modality for sentence in self.patterns.sentences)
        return voice_summary(title, self.range, sentences, [*self.notes, self.credit])

    def __repr__(self) -> str:
        return f"<Voice {self.language} from {self.path}>"


def _model_cache(knowledge: Knowledge) -> Callable[[type[Model], Delivery], Model]:
    @lru_cache(MODELS_KEPT)
    def made(model: type[Model], delivery: Delivery) -> Model:
        return model.for_voice(knowledge, delivery)

    return made


@cache
def _bundled(code: str) -> Voice:
    path = corpora.voice_file(code, languages.get(code).name)
    return Voice(db.read_knowledge(path), path, code)


def open_voice(name: Path) -> Voice:
    """Open a voice file or, where there is none of that name, a language's bundled voice."""
    is_bare = not name.is_file() and len(name.parts) == 1 and not name.suffix
    if is_bare and (language := languages.find(str(name))):
        return Voice.bundled(language.code)
    return Voice.open(name)
