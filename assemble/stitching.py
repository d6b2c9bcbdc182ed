"""Stitching the patterns of `guided`, a whole batch at once. Each is shifted, and never scaled."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..estimation.estimator import MIDDLE, point_times
from ..estimation.outline import Outline, Partition
from ..prosody import Floats, Integers, Semitones
from ..selection.guided import NO_SYLLABLE, Selection, source_syllables
from ..selection.levels import Levelling, level_sentences, unlevelled
from ..selection.sources import Sources


class SegmentalShape(NamedTuple):
    """F0 at the voiced allophones of one syllable, as a tonic group's pattern has it."""

    tonic_group: int
    syllable: int
    allophones: list[int]
    semitones: list[Semitones]


class Stitched(NamedTuple):
    """A batch's contour, and what went into it."""

    semitones: Floats  # [allophones, fractions]
    source_syllables: Integers  # [syllables]
    shifts: Floats  # [tonic groups]: what hangs each on its target, before any levelling
    shapes: list[SegmentalShape]
    levelling: Levelling


def stitch(
    outline: Outline,
    guide: Floats,
    sources: Sources,
    selection: Selection,
    barred: Sequence[str | None],
    sentence_level: bool,
) -> Stitched:
    """Return the contour through the patterns' values. Between them it runs parallel to `guide`.

    `guide` is `[allophones, fractions]`.
    """
    # Each tonic group hangs on the skeleton by its stressed vowel.
    shifts = selection.targets - sources.nuclei[sources.accented[selection.tonic_groups]]
    syllables = source_syllables(outline, sources, selection)
    reached = syllables != NO_SYLLABLE
    hung = sources.nuclei[syllables] + shifts[outline.tonic_syllables.parent]
    values = np.full(len(guide), np.nan)
    values[outline.nucleus[reached]] = hung[reached]

    # Its segmental shapes come with it.
    shapes = list(_segmental_shapes(outline, sources, selection, syllables))
    allophones = [allophone for shape in shapes for allophone in shape.allophones]
    owners = outline.tonic_syllables.parent[outline.syllable_phones.parent[allophones]]
    values[allophones] = [value for shape in shapes for value in shape.semitones] + shifts[owners]

    departures = values - guide[:, MIDDLE]
    semitones = guide + _interpolated(departures, point_times(outline), outline.phonic_phones)

    levelling = unlevelled(outline)
    if sentence_level:
        levels = outline.phonic_syllables.mean(semitones[outline.nucleus, MIDDLE])
        levelling = level_sentences(outline, levels, sources, barred)
    semitones += levelling.moves[outline.phonic_phones.parent, None]
    return Stitched(semitones, syllables, shifts, shapes, levelling)


def _segmental_shapes(
    outline: Outline, sources: Sources, selection: Selection, syllables: Integers
) -> Iterator[SegmentalShape]:
    """Yield the shape of each accent and boundary whose pattern has the same voicing there."""
    accents = outline.accented.tolist()
    lasts = outline.tonic_syllables.last
    own_last = syllables[lasts] == sources.tonic_syllables.last[selection.tonic_groups]
    boundaries = np.where(own_last & (outline.phonic_tonics.after == 0), lasts, outline.accented)
    first_allophones = outline.syllable_phones.first.tolist()
    groups = zip(selection.tonic_groups.tolist(), accents, boundaries.tolist(), strict=True)
    for group, (number, accent, boundary) in enumerate(groups):
        pattern = sources.patterns.tonic_groups[number]
        events = {boundary: pattern.last_syllable, accent: pattern.stressed_syllable}
        for syllable, (voicing, spoken) in events.items():
            if voicing != outline.voicings[syllable] or "v" not in voicing:
                continue
            voiced = [index for index, kind in enumerate(voicing) if kind != "u"]
            semitones = [spoken[index] for index in voiced]
            if max(semitones) - min(semitones) < sources.slip:
                allophones = [first_allophones[syllable] + index for index in voiced]
                yield SegmentalShape(group, syllable, allophones, semitones)


def _interpolated(values: Floats, times: Floats, groups: Partition) -> Floats:
    """Return the known `values` interpolated at `times`, inside each allophone's own group.

    `values` is `[allophones]`, at their middles. `times` and the result are `[allophones, points]`.
    """
    middles = times[:, MIDDLE]
    known = np.flatnonzero(~np.isnan(values))
    first_known = np.searchsorted(known, groups.first)[groups.parent, None]
    last_known = np.searchsorted(known, groups.last + 1)[groups.parent, None] - 1
    allophones = np.arange(len(values))[:, None]
    following = np.searchsorted(known, allophones + (times > middles[:, None]))
    left = known[np.clip(following - 1, first_known, last_known)]
    right = known[np.clip(following, first_known, last_known)]
    gaps = np.maximum(middles[right] - middles[left], 1e-9)
    return values[left] + (values[right] - values[left]) * (times - middles[left]) / gaps
