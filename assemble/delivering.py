"""What a corpus model does to speak as one speaker, in one style."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from ..prosody import Contour, Modality, PitchRange, Semitones, Step, Utterance
from ..prosody.delivery import Delivery, Origin, Rescaling
from ..prosody.patterns import Knowledge, Patterns, TonicPattern
from ..prosody.tunes import Anchor, Target
from .transposing import moved
from .tunes import Tuning, lay_tunes, usable_span

# Their tunes end in a fall, which would undo a style that rises.
FALLING = (Modality.STATEMENT, Modality.COMMAND, Modality.EXCLAMATION)
LEAST_RISE: Semitones = 0.5  # above the median, for a style's usual ending to be heard as high
# Of that height. All of it would overshoot, as speakers cut a rise short on a short vowel.
RISE_KEPT = 0.85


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
        counts = Counter(sentence.modality for sentence in in_style.sentences)
        self._plain_modality = Modality.STATEMENT
        self.untuned: set[Modality] = set()
        if counts and not counts[Modality.STATEMENT]:
            [(self._plain_modality, _)] = counts.most_common(1)
            self.untuned.add(self._plain_modality)
        height = _usual_height(last_groups(in_style, self._plain_modality), knowledge.range)
        self._rise = self.rescaling.scale * height
        if self._rise >= LEAST_RISE:
            self.untuned.update(FALLING)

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
        """Return a drawn contour in the speaker's range and style, with each fallback named."""
        if self.speaker != self._knowledge.range:
            contour = moved(contour, *self.rescaling)
        if self._rise >= LEAST_RISE:
            contour = self._risen(contour)
        if not self.remoteness:
            return contour

        def steps() -> Iterator[Step]:
            return map(self._named, contour.steps)

        return Contour.like(contour, steps=steps)

    def _risen(self, contour: Contour) -> Contour:
        """Return it with each ending at least nearly as high as the style's usual one.

        A pattern has one value for a vowel, so it lacks a rise that must fit into the last one.
        """
        utterance = contour.utterance
        tunings = {
            index: Tuning("")
            for index, sentence in enumerate(utterance.sentences)
            if sentence.modality in self.untuned and utterance.has_end(index)
        }
        level = RISE_KEPT * self._rise / usable_span(self.speaker)
        tune = [Target(Anchor.LAST_STRESS, None, 0.0), Target(Anchor.END, level, 0.0)]
        risen = lay_tunes(contour, tunings, self.speaker, dict.fromkeys(Modality, tune))
        description = f"style {self._delivery.style} ends {self._rise:.1f} st above the median"

        def steps() -> Iterator[Step]:
            yield from contour.steps
            for step in risen.steps[len(contour.steps) :]:
                if step.shift:
                    yield step._replace(level="boundary", description=description, relaxed=())

        return Contour.like(risen, steps=steps)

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


def last_groups(patterns: Patterns, modality: Modality) -> list[TonicPattern]:
    """Return the tonic group that ends each sentence of a modality."""
    return [
        group.tonic_groups[-1]
        for group in patterns.phonic_groups
        if group.modality is modality and group.ends_sentence
    ]


def _usual_height(endings: list[TonicPattern], speaker: PitchRange) -> Semitones:
    """Return the median boundary tone above the speaker's level, of those that can show it."""
    beyond_stress = [one for one in endings if one.boundary_tone != one.target]
    tones = [one.boundary_tone for one in beyond_stress or endings]
    return median(tones) - speaker.level if tones else 0.0


def _in_style(knowledge: Knowledge, style: str | None) -> Patterns:
    """Return every speaker's patterns of a style, or none if no style is named."""
    if not style:
        return Patterns(())
    sources = {name for name, origin in knowledge.cast.origins.items() if origin.style == style}
    return Patterns(one for one in knowledge.patterns.sentences if one.source in sources)
