"""From marked stretches of text to the words of the tree."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

from ...prosody import TextError, Utterance, Word, WordClass, WordRole, breaks_of, regrow
from ...prosody.steering import Bookmark, Break, Emphasis, Pace, Steering
from ..accents import after_focus
from ..analysis import analyse
from ..lexicon import Lexicon
from ..pronouncing import respell, spell
from ..registry import get
from .reader import STAND_IN, Change, MarkedBreak, MarkedPlace, Markup
from .values import FOCUSING

MOST_WARNINGS = 10
OPENING_SIGNS = " ¿¡(\"'«“„"


def match(markup: Markup, language: str, lexicon: Lexicon | None) -> tuple[Utterance, Steering]:
    utterance = analyse(markup.text.rstrip(), language, lexicon=lexicon)
    words = list(utterance.words)
    _pronounce(words, markup, language)
    changes = [change._replace(words=_words_in(words, change.words)) for change in markup.changes]
    changes = [change for change in changes if change.words]
    emphases = _emphasise(words, changes)
    gaps = _gaps_by_word(words, markup)
    marks = tuple(_mark(place, words, markup) for place in markup.places)
    ends = breaks_of(utterance) | {word - 1 for word, gap in gaps.items() if gap.boundary}
    ends -= {word - 1 for word, gap in gaps.items() if not gap.boundary}
    words = after_focus(words, ends)
    text, words = _without_stand_ins(utterance.text, words, markup)
    utterance = regrow(utterance, words=words, breaks=ends)
    steering = Steering(
        tuple(change for change in changes if isinstance(change, Pace)),
        tuple(Break(word, gap.seconds) for word, gap in gaps.items()),
        (*(change for change in changes if not isinstance(change, Pace | Emphasis)), *emphases),
        marks,
        tuple(one._replace(word=_word_from(words, one.word)) for one in markup.switches),
    )
    warnings = (*_fewer(markup.warnings), *utterance.warnings)
    return replace(utterance, text=text, warnings=warnings), steering


def _words_in(words: Sequence[Word], characters: range) -> range:
    first = bisect_right(words, characters.start, key=lambda word: word.span[1])
    return range(first, _word_from(words, characters.stop))


def _word_from(words: Sequence[Word], offset: int) -> int:
    """Return the first word that starts at a character, or after it."""
    return bisect_left(words, offset, key=lambda word: word.span[0])


def _pronounce(words: list[Word], markup: Markup, language: str) -> None:
    for characters in markup.spelt:
        for index in _words_in(words, characters):
            start, end = words[index].span
            letter = markup.text[start:end].rstrip(".")
            if len(letter) == 1 and letter.isalpha() and (name := spell(get(language), letter)):
                words[index] = Word(letter, WordClass.NOUN, *name, True, *words[index][5:])
    for characters, element, ipa, shown in markup.respellings:
        for index in _words_in(words, characters)[:1]:
            word = words[index]._replace(text=shown or words[index].text)
            try:
                words[index] = respell(word, ipa, language)
            except TextError as error:
                raise element.error(str(error)) from error


def _emphasise(words: list[Word], changes: Sequence[Change]) -> list[Emphasis]:
    """Emphasis falls on a stretch's tonic words, or makes them all tonic. The innermost wins."""
    chosen: dict[int, Emphasis] = {}
    for change in changes:
        if isinstance(change, Emphasis):
            tonic = [index for index in change.words if words[index].tonic]
            chosen |= dict.fromkeys(tonic or change.words, change)
    for index, emphasis in chosen.items():
        focused = emphasis.level in FOCUSING
        role = WordRole.FOCUS if focused else WordRole.PLAIN
        words[index] = words[index]._replace(tonic=focused, role=role)
    return [chosen[index]._replace(words=range(index, index + 1)) for index in sorted(chosen)]


def _gaps_by_word(words: Sequence[Word], markup: Markup) -> dict[int, MarkedBreak]:
    """Return the gap before each word that has one. Breaks add up, and outrank a paragraph's."""
    found: dict[int, list[MarkedBreak]] = defaultdict(list)
    for gap in markup.gaps:
        found[_word_from(words, gap.offset)].append(gap)
    gaps = {}
    for word, together in found.items():
        asked = [gap for gap in together if gap.asked]
        if asked and word == len(words):
            markup.warnings.append("SSML: a break after the last word has no effect")
        elif asked:
            seconds, boundary = sum(gap.seconds for gap in asked), any(g.boundary for g in asked)
            gaps[word] = MarkedBreak(asked[0].offset, seconds, boundary)
        elif 0 < word < len(words):
            gaps[word] = together[0]
    return gaps


def _mark(place: MarkedPlace, words: Sequence[Word], markup: Markup) -> Bookmark:
    """A mark stands at the next word, but ahead of the breaks and full stops that follow it."""
    word = bisect_right(words, place.offset, key=lambda word: word.span[1])
    if word == len(words):
        return Bookmark(place.name, word)
    start = words[word].span[0]
    if word and markup.text[place.offset : start].strip(OPENING_SIGNS):
        return Bookmark(place.name, word, inf)
    last = bisect_right(markup.gaps, start, key=lambda gap: gap.offset)
    return Bookmark(
        place.name, word, sum(g.seconds for g in markup.gaps[place.gaps : last] if g.asked)
    )


def _without_stand_ins(text: str, words: list[Word], markup: Markup) -> tuple[str, list[Word]]:
    """Show what the user wrote where a stand-in held its place, and move the spans to match."""
    pieces, ends, growth = [], [0], [0]
    for characters, _, _, shown in markup.respellings:
        if shown is not None:
            pieces += [text[ends[-1] : characters.stop - len(STAND_IN)], shown]
            ends.append(characters.stop)
            growth.append(growth[-1] + len(shown) - len(STAND_IN))

    def moved(offset: int) -> int:
        return offset + growth[bisect_right(ends, offset) - 1]

    words = [word._replace(span=(moved(word.span[0]), moved(word.span[1]))) for word in words]
    return "".join([*pieces, text[ends[-1] :]]), words


def _fewer(warnings: list[str]) -> Iterator[str]:
    distinct = list(dict.fromkeys(warnings))
    yield from distinct[:MOST_WARNINGS]
    if len(distinct) > MOST_WARNINGS:
        yield f"SSML: {len(distinct) - MOST_WARNINGS} more kinds of markup are not obeyed"
