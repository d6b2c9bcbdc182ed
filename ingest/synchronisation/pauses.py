"""Which silences between words end a phonic group."""

from dataclasses import replace
from itertools import pairwise
from math import inf, nan

from ...prosody import (
    CorpusError,
    CorrectionKind,
    CorrectionSource,
    Seconds,
    Utterance,
    regrow,
)

# Most shorter gaps at no punctuation are the closure of a stop, or the aligner's slack.
# `benchmarks/min_pause.py` measures them.
MIN_PAUSE: Seconds = 0.1
# A shorter gap is part of the sound before it. Up to entoa 0.2, any other ended a phonic group.
SHORTEST_SILENCE: Seconds = 0.05


def checked_min_pause(given: Seconds | str | None) -> Seconds | None:
    """Return the user's `min_pause` as a number, if there is one. A flag gives it as text."""
    if given is None:
        return None
    try:
        seconds = float(given)
    except ValueError:
        seconds = nan
    if not 0 <= seconds < inf:
        raise CorpusError(f"--min-pause: cannot use {given!r}; give seconds, such as {MIN_PAUSE}")
    return seconds


def at_pauses(utterance: Utterance, min_pause: Seconds) -> Utterance:
    """Return a timed tree with a break at each pause. At punctuation, any silence is one."""
    breaks = set()
    for index, (word, following) in enumerate(pairwise(utterance.words)):
        silence = following.start - word.end
        if silence > 0 and (word.punctuation or round(silence, 6) >= min_pause):
            breaks.add(index)
    return regrow(utterance, breaks=breaks)


def rephrased(utterance: Utterance, min_pause: Seconds) -> Utterance:
    """Return a stored tree with its breaks at other pauses, unless the user has corrected them."""
    breaks = [one for one in utterance.corrections if one.kind is CorrectionKind.BREAK]
    if any(one.source is CorrectionSource.TEXTGRID for one in breaks):
        return utterance
    others = tuple(one for one in utterance.corrections if one not in breaks)
    return at_pauses(replace(utterance, corrections=others), min_pause)
