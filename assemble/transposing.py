"""Moving a contour to another pitch level and span."""

from collections.abc import Iterator
from dataclasses import astuple, replace

from ..prosody import Contour, Hertz, OutputError, PitchRange, Semitones, Step, to_semitones

# From a bass's creak to a child's cry, and from a monotone to three octaves.
PITCH_LIMITS: tuple[Hertz, Hertz] = (40.0, 800.0)
SPAN_LIMITS: tuple[Semitones, Semitones] = (0.0, 36.0)
# A calm voice's question, widened as far as a lively speaker's range, would end in a squeak.
MOST_WIDENING = 1.5


def transpose(
    contour: Contour, speaker: PitchRange, pitch: Hertz | None, span: Semitones | None
) -> Contour:
    """Return the contour with the speaker's median at `pitch`, and the range `span` wide."""
    if pitch is None and span is None:
        return contour
    pitch = speaker.median if pitch is None else _checked("pitch", pitch, PITCH_LIMITS, "Hz")
    span = speaker.span if span is None else _checked("span", span, SPAN_LIMITS, "semitones")
    scale = span / speaker.span if speaker.span else 1.0
    level = float(to_semitones(pitch))
    description = (
        f"median {speaker.median:.0f} to {pitch:.0f} Hz, span {speaker.span:.1f} to {span:.1f} st"
    )
    words = range(len(contour.utterance.words))
    step = Step("range", words, description, shift=level - speaker.level)
    semitones = level + scale * (contour.semitones - speaker.level)
    return replace(contour, semitones=semitones, steps=(*contour.steps, step))


def moved(contour: Contour, shift: Semitones, scale: float = 1.0) -> Contour:
    """Return the contour scaled about 100 Hz, and then shifted. Its steps go with it."""

    def steps() -> Iterator[Step]:
        for step in contour.steps:
            yield step._replace(semitones=scale * step.semitones + shift, shift=scale * step.shift)

    return Contour.like(contour, semitones=scale * contour.semitones + shift, steps=steps)


def into_range(
    contour: Contour, voice: PitchRange, speaker: PitchRange
) -> tuple[Contour, PitchRange]:
    """Carry a contour from a voice to another speaker, and return the range that it then has."""
    scale = min(speaker.span / voice.span, MOST_WIDENING) if voice.span else 1.0
    edges = (speaker.median * (edge / voice.median) ** scale for edge in astuple(voice))
    return moved(contour, speaker.level - scale * voice.level, scale), PitchRange(*edges)


def _checked(name: str, value: float, limits: tuple[float, float], unit: str) -> float:
    if not limits[0] <= value <= limits[1]:
        usable = f"{limits[0]:g} to {limits[1]:g} {unit}"
        raise OutputError(f"a {name} of {value:g} {unit} is not usable; give {usable}")
    return value
