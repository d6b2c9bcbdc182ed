"""Who speaks, and in which style. A voice's speakers and styles share its patterns and networks.

All of them are learned in one common range. A delivery then differs in three ways: its own
patterns come first, it adds its offsets to the weights, and it has its speaker's range.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .errors import VoiceError
from .units import Floats, PitchRange, Semitones

NAMES_SHOWN = 20
PACE = "duration.bias1"  # the weight that adds to the logarithm of every duration
LEAST_SPAN: Semitones = 1.0  # a monotone's noise must not be stretched into a melody


class Delivery(NamedTuple):
    """A speaker and a style, by name. None stands for all of them together."""

    speaker: str | None = None
    style: str | None = None

    @property
    def traits(self) -> list[str]:
        """The labels of what it names, such as `speaker=ana`."""
        return [f"{kind}={name}" for kind, name in self._asdict().items() if name is not None]

    def over(self, other: "Delivery") -> "Delivery":
        """Return it with the other's speaker or style, where it names none."""
        return Delivery(
            other.speaker if self.speaker is None else self.speaker,
            other.style if self.style is None else self.style,
        )


class Origin(NamedTuple):
    """Who said a pattern's utterance, in which style, and whether it came with a base voice."""

    speaker: str
    style: str = ""
    from_base: bool = False

    def differences(self, delivery: Delivery) -> tuple[str, ...]:
        """Return in what it is not the delivery's own: `speaker`, `style`, both or neither."""
        differs = {
            "speaker": self.from_base or delivery.speaker not in (None, self.speaker),
            "style": delivery.style not in (None, self.style),
        }
        return tuple(kind for kind, other in differs.items() if other)


@dataclass(frozen=True)
class Cast:
    """A voice's speakers and styles. An empty name is that of the recordings that have none.

    Attributes:
        ranges: Each speaker's own range.
        default_speaker: Who speaks if no one is asked for. With None, all are pooled.
        styles: The values of `style_column` in the corpus.
        origins: By the id of each source utterance. An older pruned voice has none.
    """

    ranges: Mapping[str, PitchRange] = field(default_factory=dict)
    default_speaker: str | None = None
    styles: Sequence[str] = ()
    style_column: str = ""
    origins: Mapping[str, Origin] = field(default_factory=dict)

    @property
    def default(self) -> Delivery:
        """How it speaks unless told. That is in no style, or in all if every recording has one."""
        all_styled = self.styles and "" not in self.styles
        return Delivery(self.default_speaker, None if all_styled else "")

    def named(self, speaker: str | None = None, style: str | None = None) -> Delivery:
        """Return what a user names, or raise an error that says what there is."""
        return Delivery(
            None if speaker is None else _named("speaker", speaker, self.ranges),
            None if style is None else _named("style", style, self.styles),
        )

    def recognised(self, speaker: str, conditions: Mapping[str, str]) -> Delivery:
        """Return as much of a corpus utterance's speaker and style as the voice has."""
        style = conditions.get(self.style_column)
        return Delivery(meant(speaker, self.ranges), style if style in self.styles else None)

    def remoteness(self, delivery: Delivery) -> dict[str, int]:
        """Return how far down the fallback each source stands that is not the delivery's own.

        Another speaker's is 1, another style's 2, and one that is both 3: a style is the melody
        itself, while a speaker's range is given in any case.
        """
        steps = {"speaker": 1, "style": 2}
        by_origin = {
            origin: sum(steps[kind] for kind in origin.differences(delivery))
            for origin in set(self.origins.values())
        }
        return {name: by_origin[one] for name, one in self.origins.items() if by_origin[one]}


def offset_name(weight: str, trait: str) -> str:
    """Return the name under which a voice stores what a trait adds to a weight."""
    return f"{weight}@{trait}"


def is_offset(name: str) -> bool:
    return "@" in name


def delivered(weights: Mapping[str, Floats], delivery: Delivery) -> dict[str, Floats]:
    """Return the weights with a delivery's offsets added, and without any other's."""
    own = {name: array for name, array in weights.items() if not is_offset(name)}
    for trait in delivery.traits:
        for name in own:
            if (offset := weights.get(offset_name(name, trait))) is not None:
                own[name] = own[name] + offset
    return own


class Rescaling(NamedTuple):
    """Carries F0 from one range to another, as `scale * semitones + shift`."""

    shift: Semitones
    scale: float

    @classmethod
    def between(cls, source: PitchRange, target: PitchRange) -> "Rescaling":
        scale = max(target.span, LEAST_SPAN) / max(source.span, LEAST_SPAN)
        return cls(target.level - scale * source.level, scale)

    def __call__(self, semitones: Floats) -> Floats:
        return self.scale * semitones + self.shift


def meant(name: str, known: Collection[str]) -> str | None:
    """Return the known name that a user means, who may have spelt it in another case."""
    if name in known:
        return name
    similar = [one for one in known if one.casefold() == name.casefold()]
    return similar[0] if len(similar) == 1 else None


def listed(names: Collection[str]) -> str:
    """Return the first names, for a message."""
    more = ", …" if len(names) > NAMES_SHOWN else ""
    return ", ".join(sorted(names)[:NAMES_SHOWN]) + more


def _named(kind: str, name: str, known: Collection[str]) -> str:
    """Return the speaker or the style that is meant, or raise an error that says what there is."""
    name = str(name)  # Speakers are often numbered.
    if (found := meant(name, known)) is not None:
        return found
    if names := list(filter(None, known)):
        raise VoiceError(f"the voice has no {kind} {name!r}; it has {listed(names)}")
    remedy = "`build --style COLUMN` learns them" if kind == "style" else "it names no one"
    raise VoiceError(f"the voice has no {kind} {name!r}, nor any other; {remedy}")
