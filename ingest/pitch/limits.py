"""The floor and the ceiling between which F0 is sought."""

from typing import NamedTuple

from ...prosody import EntoaError, Hertz

LOWEST_FLOOR: Hertz = 20.0  # below it pulses are heard one by one, and have no pitch
HIGHEST_CEILING: Hertz = 2_000.0  # above any shriek


class Limits(NamedTuple):
    floor: Hertz
    ceiling: Hertz


ANY_VOICE = Limits(50.0, 800.0)  # from a man's last syllable to a child's accent


def checked_limits(pitch_range: tuple[Hertz, Hertz] | None) -> Limits | None:
    """Return a user's range as limits, or None if they gave none."""
    if pitch_range is None:
        return None
    try:
        floor, ceiling = map(float, pitch_range)
    except (TypeError, ValueError) as error:
        message = f"{pitch_range!r} is not a pitch range; give two numbers, such as (75, 400)"
        raise EntoaError(message) from error
    if not LOWEST_FLOOR <= floor < ceiling <= HIGHEST_CEILING:
        raise EntoaError(
            f"{floor:g} to {ceiling:g} Hz is not a pitch range; give a floor and a higher ceiling"
            f" between {LOWEST_FLOOR:g} and {HIGHEST_CEILING:g} Hz, such as 75 and 400"
        )
    return Limits(floor, ceiling)
