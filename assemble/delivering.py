"""What a corpus model does to speak as one speaker, in one style."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ..prosody import Contour, Modality, Step, Utterance
from ..prosody.delivery import Delivery, Origin, Rescaling
from ..prosody.patterns import Knowledge, Patterns
from .transposing import moved

# Their tunes end in a fall, which would undo a style that rises.
FALLING = (Modality.STATEMENT, Modality.COMMAND, Modality.EXCLAMATION)


class Deliverer:
    """A voice as one delivery sees it.

    Attributes:
        speaker: The range to speak in.
        rescaling: What carries F0 there from the voice's common range.
        remoteness: How far down the fallback each source stands that is not its own.
        patterns: Its own, and the nearest of each modality that it lacks.
        untuned: The modalities in which its style overrules the language's tune.
    """

    def __init__(self, knowledge: Knowledge, delivery: Delivery) -> None:
        self._knowledge = knowledge
        self._delivery = delivery
        self.speaker = knowledge.range_of(delivery)
        self.rescaling = Rescaling.between(knowledge.range, self.speaker)
        self.remoteness = knowledge.cast.remoteness(delivery)
        self.patterns = knowledge.patterns.nearest(self.remoteness)

        in_style = _in_style(knowledge, delivery.style)
        low = endings_low(in_style, Modality.STATEMENT, knowledge)
        self.untuned: set[Modality] = set(FALLING) if 2 * sum(low) < len(low) else set()
        counts = Counter(sentence.modality for sentence in in_style.sentences)
        self._plain_modality = Modality.STATEMENT
        if counts and not counts[Modality.STATEMENT]:
            [(self._plain_modality, _)] = counts.most_common(1)
            self.untuned.add(self._plain_modality)

    def restated(self, utterance: Utterance) -> Utterance:
        """Return the tree to say. A style with no statements says them in its usual modality."""
        if self._plain_modality is Modality.STATEMENT:
            return utterance
        sentences = (
            one._replace(modality=self._plain_modality)
            if one.modality is Modality.STATEMENT
            else one
            for one in utterance.sentences
        )
        return replace(utterance, sentences=tuple(sentences))

    def deliver(self, contour: Contour) -> Contour:
        """Return a drawn contour in the speaker's range, with steps that name every fallback."""
        if self.speaker != self._knowledge.range:
            contour = moved(contour, *self.rescaling)
        if not self.remoteness:
            return contour

        def steps() -> Iterator[Step]:
            return map(self._named, contour.steps)

        return Contour.like(contour, steps=steps)

    def _named(self, step: Step) -> Step:
        if step.source is None or step.source not in self.remoteness:
            return step
        origin = self._knowledge.cast.origins[step.source]
        return step._replace(
            description=f"{step.description}; borrowed from {self._lender(origin)}",
            relaxed=(*step.relaxed, *origin.differences(self._delivery)),
        )

    def _lender(self, origin: Origin) -> str:
        base = self._knowledge.base
        if origin.from_base and base:
            return f"the base, {base.name}"
        names = {
            "speaker": f"speaker {origin.speaker}" if origin.speaker else "an unnamed speaker",
            "style": f"style {origin.style}" if origin.style else "speech of no style",
        }
        return ", ".join(names[kind] for kind in origin.differences(self._delivery))


def endings_low(patterns: Patterns, modality: Modality, knowledge: Knowledge) -> list[bool]:
    """Return whether each sentence of a modality ends under the voice's median."""
    return [
        group.tonic_groups[-1].boundary_tone < knowledge.range.level
        for group in patterns.phonic_groups
        if group.modality is modality and group.ends_sentence
    ]


def _in_style(knowledge: Knowledge, style: str | None) -> Patterns:
    """Return every speaker's patterns of a style, or none if no style is named."""
    if not style:
        return Patterns(())
    sources = {name for name, origin in knowledge.cast.origins.items() if origin.style == style}
    return Patterns(one for one in knowledge.patterns.sentences if one.source in sources)
