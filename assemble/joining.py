"""Joining the contours of a text's parts on one time axis."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..prosody import Contour, Seconds, Step, to_semitones

# A point nearer to an edge would become the same time once it is rounded for a file.
EDGE_MARGIN: Seconds = 1e-6


def held(contour: Contour) -> Contour:
    """Return it with points at its very edges and none beyond, so that no neighbour bends it."""
    start = contour.utterance.start
    end = contour.utterance.end
    inside = (contour.times > start + EDGE_MARGIN) & (contour.times < end - EDGE_MARGIN)
    times = np.r_[start, contour.times[inside], end]
    return Contour.like(contour, times=times, semitones=to_semitones(contour.at(times)))


def joined(turns: Sequence[Contour], pause: Seconds | None) -> Contour:
    """Return the contours of an utterance's turns as one. With no `pause`, their times stay."""
    parts: list[Contour] = []
    for turn in map(held, turns):
        if parts and pause is not None:
            turn = turn.shifted(parts[-1].utterance.end + pause - turn.utterance.start)
        parts.append(turn)
    times = np.concatenate([part.times for part in parts])
    semitones = np.concatenate([part.semitones for part in parts])
    distinct = np.diff(times, prepend=-np.inf) > EDGE_MARGIN
    sentences = tuple(sentence for part in parts for sentence in part.utterance.sentences)
    utterance = replace(
        parts[0].utterance,
        sentences=sentences,
        ends_mid_sentence=parts[-1].utterance.ends_mid_sentence,
    )

    def steps() -> Iterator[Step]:
        first = 0
        for part in parts:
            for step in part.steps:
                yield step._replace(words=range(first + step.words.start, first + step.words.stop))
            first += len(part.utterance.words)

    return Contour.like(
        parts[0],
        utterance=utterance,
        times=times[distinct],
        semitones=semitones[distinct],
        steps=steps,
    )
