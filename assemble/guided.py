"""The `guided` model: the speaker's real patterns, from the cases that the network finds alike."""

from collections.abc import Sequence

import numpy as np

from ..estimation.features import Features
from ..prosody import Contour, Floats, Utterance
from ..prosody.delivery import Delivery
from ..prosody.model import ModelOptions
from ..prosody.patterns import Knowledge
from ..selection.guided import GuidedSelector, Selection, aim_after
from ..selection.sources import Sources
from .estimate import NetworkEstimate
from .explanation import Explanation
from .stitching import stitch


class Guided(NetworkEstimate):
    """It phrases, times and takes tunes as the estimate does."""

    name = "guided"
    has_variants = True

    def __init__(self, knowledge: Knowledge, delivery: Delivery) -> None:
        super().__init__(knowledge, delivery)
        self._selector = GuidedSelector(
            Sources(knowledge.patterns, self.deliverer.remoteness, self.deliverer.rescaling.scale)
        )

    def draw(
        self,
        utterances: Sequence[Utterance],
        features: Features,
        options: ModelOptions,
        barred: Sequence[str | None],
    ) -> list[list[Contour]]:
        outline = features.outline
        sources = self._selector.sources
        estimate = self.estimator.estimate(features)
        renditions: list[list[Contour]] = [[] for _ in utterances]
        selections: list[Selection] = []
        drawn: list[Floats] = []
        for _ in range(options.variants):
            aim = aim_after(drawn, outline, estimate, sources.deviation)
            selection = self._selector.select(
                outline, estimate, aim, barred, unlike=selections, discourse=options.discourse
            )
            selections.append(selection)
            stitched = stitch(
                outline, estimate.guide, sources, selection, barred, options.sentence_level
            )
            drawn.append(stitched.semitones)
            explanation = Explanation(
                outline, estimate.guide, sources, selection, stitched, self.knowledge.texts
            )
            contours = self.contours(utterances, outline, stitched.semitones, explanation.steps)
            for contour, earlier in zip(contours, renditions, strict=True):
                if not any(np.allclose(contour.semitones, other.semitones) for other in earlier):
                    earlier.append(contour)
        return renditions
