"""The two baselines: a declination line, and the average tonic-group patterns of section 1."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..estimation.features import Features
from ..prosody import Accent, Contour, Floats, Recording, Step, Utterance
from ..prosody.delivery import Delivery
from ..prosody.model import ModelOptions
from ..prosody.patterns import Knowledge, Weights
from ..prosody.tunes import Tunes
from ..selection.choices import align_on_stress
from .corpus_model import CorpusModel
from .tunes import Tuning

# The mean of fewer tonic groups than this is still one sentence's whim.
FEWEST_TO_AVERAGE = 5


class Baseline(CorpusModel):
    """One plain line, with no tune and no finish, so that it stays a yardstick."""

    description: str

    @abstractmethod
    def line(self, utterance: Utterance) -> tuple[Floats, Floats]:
        """Return the times of its points, and their F0 in semitones."""

    def draw(
        self,
        utterances: Sequence[Utterance],
        features: Features,
        options: ModelOptions,
        barred: Sequence[str | None],
    ) -> list[list[Contour]]:
        renditions = []
        for utterance in utterances:
            times, semitones = self.line(utterance)
            step = Step(self.name, range(len(utterance.words)), self.description, times, semitones)
            renditions.append([Contour(utterance, self.name, times, semitones, (step,))])
        return renditions

    def tunings(self, utterance: Utterance, own: Tunes) -> dict[int, Tuning]:
        return {}

    def finish(
        self, contour: Contour, asked: Utterance, tunings: Mapping[int, Tuning], known: Tunes
    ) -> Contour:
        return contour


class Declination(Baseline):
    name = "declination"
    description = "the corpus's mean line"

    def line(self, utterance: Utterance) -> tuple[Floats, Floats]:
        return np.array([utterance.start, utterance.end]), self.weights["declination"]


def fit_declination(recordings: Sequence[Recording]) -> Weights:
    """Return F0 at the start and the end of an utterance. Each allophone weighs as it lasts."""
    rows = [
        (_progress(recording.utterance, allophone.middle), value, allophone.duration)
        for recording in recordings
        for allophone, value, measured in zip(
            recording.utterance.allophones, recording.semitones, recording.measured, strict=True
        )
        if measured
    ]
    progress, semitones, durations = np.array(rows).T
    root_weights = np.sqrt(durations)
    design = np.column_stack([1 - progress, progress]) * root_weights[:, None]
    return {"declination": np.linalg.lstsq(design, semitones * root_weights)[0]}


def _progress(utterance: Utterance, time: float) -> float:
    return (time - utterance.start) / (utterance.end - utterance.start)


class _Kind(NamedTuple):
    """What tonic groups are averaged by, the weightiest trait first."""

    last: bool
    first: bool
    ends_sentence: bool
    question: bool
    accent: Accent

    def and_broader(self) -> list[Hashable]:
        """Return the kind, then ever broader ones for a corpus that lacks it."""
        return [self[:kept] for kept in range(len(self), -1, -1)]


class AveragePatterns(Baseline):
    """Mean F0 before, on and after the stress, for each kind of tonic group."""

    name = "average"
    description = "mean tonic-group patterns"

    def __init__(self, knowledge: Knowledge, delivery: Delivery) -> None:
        super().__init__(knowledge, delivery)
        shapes = defaultdict(list)
        for parent in self.deliverer.patterns.phonic_groups:
            for pattern in parent.tonic_groups:
                kind = _Kind(
                    last=pattern.position == len(parent.tonic_groups) - 1,
                    first=pattern.position == 0,
                    ends_sentence=parent.ends_sentence,
                    question=parent.modality.question,
                    accent=pattern.accent,
                )
                shape = np.nan_to_num(align_on_stress(pattern, 1, 1), nan=pattern.target)
                for key in kind.and_broader():
                    shapes[key].append(shape)
        self._averages: dict[Hashable, Floats] = {
            key: np.mean(members, axis=0)
            for key, members in shapes.items()
            if len(members) >= FEWEST_TO_AVERAGE or key == ()
        }

    def line(self, utterance: Utterance) -> tuple[Floats, Floats]:
        semitones = []
        for modality, groups in utterance.sentences:
            for parent in groups:
                for position, group in enumerate(parent.tonic_groups):
                    kind = _Kind(
                        last=position == len(parent.tonic_groups) - 1,
                        first=position == 0,
                        ends_sentence=parent is groups[-1],
                        question=modality.question,
                        accent=group.accent,
                    )
                    key = next(key for key in kind.and_broader() if key in self._averages)
                    sides = np.sign(np.arange(len(group.syllables)) - group.stress)
                    semitones.append(self._averages[key][sides + 1])
        times = np.array([syllable.vowel.middle for syllable in utterance.syllables])
        return times, np.concatenate(semitones)


BASELINES = (Declination.name, AveragePatterns.name)
