"""What of a contour's range nobody has asked for, and a Piper voice may therefore replace."""

from dataclasses import astuple

from ..prosody import Contour, Hertz, PitchRange, Semitones
from ..prosody.contour import DefaultRange
from ..prosody.steering import Emphasis, Steering, Targets, Unit


def default_range(
    contour: Contour,
    speaker: PitchRange | None,
    pitch: Hertz | None,
    span: Semitones | None,
    steering: Steering | None,
) -> DefaultRange | None:
    """Return the range that a finished contour lies in. Without a speaker, it keeps its span."""
    if steering and _names_hertz(steering):
        return None
    if speaker is None:
        return DefaultRange(PitchRange.of(contour.semitones), level=pitch is None, span=False)
    if pitch is not None or span is not None:
        scale = span / speaker.span if span is not None and speaker.span else 1.0
        median = pitch or speaker.median
        edges = (median * (edge / speaker.median) ** scale for edge in astuple(speaker))
        speaker = PitchRange(*edges)
    return DefaultRange(speaker, level=pitch is None, span=span is None)


def _names_hertz(steering: Steering) -> bool:
    """Return whether SSML sets any pitch or range in Hz, which moving the contour would falsify."""
    settings = []
    for change in steering.melody:
        if isinstance(change, Targets):
            settings += [setting for _, setting in change.targets]
        elif not isinstance(change, Emphasis):
            settings.append(change.setting)
    return any(setting.unit is Unit.HERTZ for setting in settings)
