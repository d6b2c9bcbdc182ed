"""Fitting a synthesiser's own phones, with or without their durations, to the tree of a text."""

from collections.abc import Sequence
from itertools import pairwise
from math import nan

import numpy as np

from ...prosody import (
    Floats,
    Manner,
    Seconds,
    TextError,
    Utterance,
    Word,
    describe,
    regrow,
    with_times,
)
from ..entries import Interval, Labels
from ..faults import UnusableError
from ..labels.phone_list import GivenSound, PhoneList, Use
from ..labels.phonesets import from_ipa
from .pauses import SHORTEST_SILENCE
from .synchronise import Discrepancy, Pairing, brief

# A synthesiser may rest on the space between two words, as on a comma.
LONGEST_SEPARATOR: Seconds = 0.15
NOMINAL_DURATION: Seconds = 0.1
MOST_ADDED = 3  # phones in one passage; more are a word that the text lacks
MOST_QUOTED_SYMBOLS = 16


def fit(utterance: Utterance, given: PhoneList) -> tuple[Utterance, list[GivenSound]]:
    """Return the tree with the given phones, pauses and stresses, and the sounds that it holds.

    Those have the halves of diphthongs and affricates joined. Any that last no time are in the
    list but not in the tree, which is timed if there are durations.
    """
    edges = edges_of(given)
    sounds = list(given.sounds)
    pairing = _paired(utterance, given, sounds, edges)
    while len(joined := _joined(sounds, pairing, given)) < len(sounds):
        sounds, pairing = joined, _paired(utterance, given, joined, edges)
    _check(pairing, sounds, given)
    doubts = (
        [_where(discrepancy, sounds, given.symbols)]
        if (discrepancy := pairing.discrepancy())
        else []
    )
    lasting = [s for s in sounds if edges[s.symbols.stop] > edges[s.symbols.start]]
    if len(lasting) < len(sounds):
        pairing = _paired(utterance, given, lasting, edges)
    spoken = _stressed(pairing.spoken(doubts, SHORTEST_SILENCE).utterance, lasting)
    if given.durations is None:
        spoken = with_times(spoken, [nan] * len(lasting), [nan] * len(lasting))
    return spoken, sounds


def edges_of(given: PhoneList) -> Floats:
    """When each symbol starts, and the last one ends. Without durations the times are nominal."""
    durations = given.durations
    if durations is None:
        durations = [NOMINAL_DURATION * (use in (Use.SOUND, Use.PAUSE)) for use in given.uses]
    # Finer than this, sums of float32 durations hold only noise.
    return np.cumsum(np.r_[0, durations]).round(6)


def _paired(
    utterance: Utterance, given: PhoneList, sounds: Sequence[GivenSound], edges: Floats
) -> Pairing:
    starts = edges[[sound.symbols.start for sound in sounds]].tolist()
    ends = edges[[sound.symbols.stop for sound in sounds]].tolist()
    openers = [0]
    for index, (before, after) in enumerate(pairwise(sounds)):
        between = given.uses[before.symbols.stop : after.symbols.start]
        if Use.SEPARATOR in between or Use.PAUSE in between:
            openers.append(index + 1)
        rests = Use.SEPARATOR in between and starts[index + 1] - ends[index] > LONGEST_SEPARATOR
        if not (rests or Use.PAUSE in between):
            ends[index] = starts[index + 1]
    phones = map(Interval, starts, ends, (sound.phone for sound in sounds))
    words = (Interval(starts[a], ends[b - 1], "") for a, b in pairwise([*openers, len(sounds)]))
    try:
        return Pairing(utterance, Labels(tuple(phones), tuple(words)))
    except UnusableError as error:
        raise TextError(error.detail) from error


def _joined(sounds: Sequence[GivenSound], pairing: Pairing, given: PhoneList) -> list[GivenSound]:
    """Join two sounds where the text has one phone of several letters for the two."""
    expected = pairing.expected_phones()
    joined, free = [sounds[0]], True
    for sound, partners in zip(sounds[1:], pairwise(expected), strict=True):
        before, written = joined[-1], [partner for partner in partners if partner]
        apart = set(given.uses[before.symbols.stop : sound.symbols.start]) - {Use.BLANK}
        whole = from_ipa(before.phone + sound.phone)
        if whole and free and not apart and len(written) == 1 and _is_whole(whole, written[0]):
            symbols = range(before.symbols.start, sound.symbols.stop)
            joined[-1], free = GivenSound(whole, symbols, before.stressed or sound.stressed), False
        else:
            joined.append(sound)
            free = True
    return joined


def _is_whole(joined: str, written: str) -> bool:
    ours, theirs = describe(written), describe(joined)
    return ours.manner is theirs.manner and (ours.long or ours.manner is Manner.AFFRICATE)


def _check(pairing: Pairing, sounds: Sequence[GivenSound], given: PhoneList) -> None:
    """Refuse phones that are of another text, have a word too many, or lack one."""
    discrepancy = pairing.discrepancy()
    if not (
        discrepancy
        and (discrepancy.grave or discrepancy.unrelated or discrepancy.added > MOST_ADDED)
    ):
        discrepancy = pairing.lacking()
    if discrepancy and (discrepancy.unrelated or not given.has_unknown_words):
        where = _where(discrepancy, sounds, given.symbols)
        raise TextError(f"the phones do not fit the text: {where}; correct one of them")


def _where(discrepancy: Discrepancy, sounds: Sequence[GivenSound], symbols: Sequence[str]) -> str:
    own = sounds[discrepancy.phones.start : discrepancy.phones.stop]
    if not own:
        place = sounds[discrepancy.phones.start - 1].symbols.stop if discrepancy.phones.start else 0
        return f"the text has {discrepancy.text}, whose phones are missing at phones[{place}]"
    start, stop = own[0].symbols.start, own[-1].symbols.stop
    quoted = brief([symbol for symbol in symbols[start:stop] if symbol], MOST_QUOTED_SYMBOLS)
    return f"the text has {discrepancy.text} where phones[{start}:{stop}] has [{quoted}]"


def _stressed(utterance: Utterance, sounds: Sequence[GivenSound]) -> Utterance:
    """Stress each word where the synthesiser does, so that the accent falls on its long vowel."""
    marks = iter([sound.stressed for sound in sounds])
    words: list[Word] = []
    for word in utterance.words:
        held = ([next(marks) for _ in syllable.allophones] for syllable in word.syllables)
        marked = [index for index, flags in enumerate(held) if any(flags)]
        words.append(word._replace(stress=marked[0]) if len(marked) == 1 else word)
    return regrow(utterance, words=words)
