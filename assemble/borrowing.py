"""A recording's melody on other words: its skeleton and its tonic groups, as in figure 3.

The paper takes three nuclei from each tonic group. Here each syllable takes a whole stretch of the
recording's line, so that a fall and a rise within one vowel come along too.
"""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import islice, takewhile
from typing import NamedTuple, TypeAlias

import numpy as np

from ..prosody import (
    Contour,
    Floats,
    Seconds,
    Semitones,
    Sentence,
    Step,
    Syllable,
    TonicGroup,
    Utterance,
    Word,
)
from ..selection.choices import spread_over
from ..selection.paper import stretch
from .finishing import hold_edges, limit_speed

MODEL = "borrowed"
# The share of the words that two texts must have in common to be laid word on word.
SAME_TEXT = 0.8
# Near enough for the turn of a fall and a rise, and few enough to edit by hand.
POINT_STEP: Seconds = 0.025

Span: TypeAlias = tuple[Seconds, Seconds]


class _Stretch(NamedTuple):
    """A time in the recording, and the time in the new utterance that takes its melody."""

    source: Span
    target: Span


class _Hanging(NamedTuple):
    """What one new tonic group takes: the stretches of some `words`, raised by `shift`."""

    words: Sequence[Word]
    stretches: list[_Stretch]
    shift: Semitones = 0.0
    relaxed: tuple[str, ...] = ()


def borrow(line: Contour, utterance: Utterance, source: str) -> Contour:
    """Return a timed tree with the melody of a recording's line, at the recording's pitch."""
    hangings = _word_on_word(line.utterance, utterance) or _group_on_group(line, utterance)
    waiting = iter(hangings)
    steps: list[Step] = []
    points = []
    first_word = 0
    for phonic_group in utterance.phonic_groups:
        members = []
        for group in phonic_group.tonic_groups:
            words = range(first_word, first_word + len(group.words))
            first_word = words.stop
            members.append(_tonic_step(line, next(waiting), words, source))
        steps += [_skeleton_step(phonic_group.tonic_groups, members), *members]
        points += [(member.times, member.semitones + member.shift) for member in members]
    times, semitones = np.hstack(points)
    apart = np.diff(times, prepend=-np.inf) > 0
    contour = Contour(utterance, MODEL, times[apart], semitones[apart], tuple(steps))
    return limit_speed(hold_edges(contour))


def paired_words(one: Utterance, other: Utterance) -> dict[int, int]:
    """Return, for the index of each word that both have, its index in the other."""
    spellings = [[word.text.casefold() for word in each.words] for each in (one, other)]
    blocks = SequenceMatcher(None, *spellings, autojunk=False).get_matching_blocks()
    return {ours + step: theirs + step for ours, theirs, size in blocks for step in range(size)}


def paired_syllables(one: Word, other: Word) -> list[tuple[Syllable, Syllable]]:
    """Return the syllables of a word said twice. If one has more, they pair up from the stress."""
    if len(one.syllables) == len(other.syllables):
        return list(zip(one.syllables, other.syllables, strict=True))
    return _from_the_stress(one.syllables, one.stress, other.syllables, other.stress)


def rhyme_of(syllable: Syllable) -> Span:
    """Return the time of the vowel and the sonorants after it, which carry a syllable's pitch."""
    coda = syllable.allophones[syllable.nucleus + 1 :]
    sonorants = takewhile(
        lambda sound: sound.features.voiced and not sound.features.obstruent, coda
    )
    return syllable.vowel.start, [syllable.vowel, *sonorants][-1].end


def _word_on_word(source: Utterance, target: Utterance) -> list[_Hanging] | None:
    """Return a hanging for each tonic group, if the two are one text, however it was phrased."""
    pairs = paired_words(target, source)
    last = len(target.words) - 1
    alike = len(pairs) >= SAME_TEXT * max(len(source.words), len(target.words))
    if not alike or pairs.get(last) != len(source.words) - 1:
        return None
    hangings = []
    numbered = enumerate(target.words)
    for group in target.tonic_groups:
        own = islice(numbered, len(group.words))
        words = [(source.words[pairs[index]], word) for index, word in own if index in pairs]
        if not words:
            return None
        syllables = [pair for said, word in words for pair in paired_syllables(said, word)]
        hangings.append(_Hanging([said for said, _ in words], _stretches(syllables)))
    return hangings


def _group_on_group(line: Contour, target: Utterance) -> list[_Hanging]:
    sentences = line.utterance.sentences
    donors = spread_over(len(target.sentences), len(sentences))
    return [
        hanging
        for donor, sentence in zip(donors, target.sentences, strict=True)
        for phrases in _paired_phrases(sentences[donor], sentence)
        for hanging in _hung_on_skeleton(line, *phrases)
    ]


def _paired_phrases(
    source: Sentence, target: Sentence
) -> list[tuple[Sequence[TonicGroup], Sequence[TonicGroup]]]:
    """Pair the phonic groups. Where either has only one, it stands for the other's whole."""
    given = [group.tonic_groups for group in source.phonic_groups]
    wanted = [group.tonic_groups for group in target.phonic_groups]
    if len(given) == 1 or len(wanted) == 1:
        return [(sum(given, ()), sum(wanted, ()))]
    donors = spread_over(len(wanted), len(given))
    return [(given[donor], phrase) for donor, phrase in zip(donors, wanted, strict=True)]


def _hung_on_skeleton(
    line: Contour, source: Sequence[TonicGroup], target: Sequence[TonicGroup]
) -> Iterator[_Hanging]:
    """Yield a hanging for each new group. Only the last takes the recording's ending."""
    accents = [group.stressed_syllable.vowel.middle for group in source]
    heights = np.interp(accents, line.times, line.semitones).tolist()
    donors = spread_over(len(target), len(source))
    # A donor that serves several groups follows the skeleton, or they would all be alike.
    longer = len(target) > len(source)
    skeleton = stretch(heights, len(target)) if longer else [heights[each] for each in donors]
    for number, (index, group) in enumerate(zip(donors, target, strict=True)):
        donor = source[index]
        closes = number == len(target) - 1
        relaxed = ("length",) * (len(source) != len(target))
        if len(source) == 1 and not closes:
            opening = donor.syllables[0].vowel.start
            level = [_Stretch((opening, opening), rhyme_of(each)) for each in group.syllables]
            yield _Hanging(donor.words[:1], level, relaxed=relaxed)
            continue
        if (donor.stress, len(donor.syllables)) != (group.stress, len(group.syllables)):
            relaxed += ("syllables",)
        stretches = _closing_stretches(donor, group) if closes else _inner_stretches(donor, group)
        yield _Hanging(donor.words, stretches, skeleton[number] - heights[index], relaxed)


def _inner_stretches(donor: TonicGroup, group: TonicGroup) -> list[_Stretch]:
    return _stretches(
        _from_the_stress(donor.syllables, donor.stress, group.syllables, group.stress)
    )


def _closing_stretches(donor: TonicGroup, group: TonicGroup) -> list[_Stretch]:
    """Fit in all of the donor's ending, whether more or fewer syllables follow the stress."""
    given = donor.syllables[donor.stress :]
    wanted = group.syllables[group.stress :]
    if len(given) == len(wanted):
        return _inner_stretches(donor, group)
    # Where both have a tail, the stressed syllables pair up. Else they join the ending.
    kept = int(len(given) > 1 and len(wanted) > 1)
    head = _from_the_stress(
        donor.syllables[: donor.stress + kept],
        donor.stress,
        group.syllables[: group.stress + kept],
        group.stress,
    )
    return [*_stretches(head), _Stretch(_whole(given[kept:]), _whole(wanted[kept:]))]


def _whole(syllables: Sequence[Syllable]) -> Span:
    return syllables[0].vowel.start, rhyme_of(syllables[-1])[1]


def _from_the_stress(
    one: Sequence[Syllable], one_stress: int, other: Sequence[Syllable], other_stress: int
) -> list[tuple[Syllable, Syllable]]:
    """Pair syllables outward from the stress, as far as both reach."""
    spare = one_stress - other_stress
    return list(zip(one[max(spare, 0) :], other[max(-spare, 0) :], strict=False))


def _stretches(pairs: Sequence[tuple[Syllable, Syllable]]) -> list[_Stretch]:
    """Lay vowel on vowel and coda on coda, or rhyme on rhyme if only one has a sonorant coda."""
    stretches = []
    for source, target in pairs:
        given = rhyme_of(source)
        wanted = rhyme_of(target)
        if given[1] > source.vowel.end and wanted[1] > target.vowel.end:
            stretches += [
                _Stretch((given[0], source.vowel.end), (wanted[0], target.vowel.end)),
                _Stretch((source.vowel.end, given[1]), (target.vowel.end, wanted[1])),
            ]
        else:
            stretches.append(_Stretch(given, wanted))
    return stretches


def _points(line: Contour, source: Span, target: Span) -> tuple[Floats, Floats]:
    """Return the new times and the semitones of one stretch, each `[points]`."""
    # An odd number puts one in the middle, where a vowel is measured.
    count = 1 + 2 * round((target[1] - target[0]) / (2 * POINT_STEP))
    shares = (np.arange(count) + 0.5) / count
    heard = np.interp(shares, (0, 1), source)
    # Where part of it has no pitch, the line is on its way to the next syllable or phrase.
    voiced = line.times[slice(*np.searchsorted(line.times, source))]
    if len(voiced):
        heard = np.clip(heard, voiced[0], voiced[-1])
    return np.interp(shares, (0, 1), target), np.interp(heard, line.times, line.semitones)


def _tonic_step(line: Contour, hanging: _Hanging, words: range, source: str) -> Step:
    times, semitones = np.hstack([_points(line, *each) for each in hanging.stretches])
    return Step(
        "tonic_group",
        words,
        f"as on “{' '.join(word.text for word in hanging.words)}”",
        times=times,
        semitones=semitones,
        shift=hanging.shift,
        source=source,
        relaxed=hanging.relaxed,
    )


def _skeleton_step(groups: Sequence[TonicGroup], members: Sequence[Step]) -> Step:
    accents = np.array([group.stressed_syllable.vowel.middle for group in groups])
    heights = [
        np.interp(accent, member.times, member.semitones) + member.shift
        for accent, member in zip(accents, members, strict=True)
    ]
    return Step(
        "phonic_group",
        range(members[0].words.start, members[-1].words.stop),
        "the recording's skeleton",
        times=accents,
        semitones=np.array(heights),
        source=members[0].source,
        relaxed=tuple(name for name in members[0].relaxed if name == "length"),
    )
