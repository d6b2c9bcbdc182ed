"""An SSML document as plain text, and what its elements ask of stretches of that text."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from ...prosody import Seconds, TextError, VoiceError
from ...prosody.delivery import Cast, Delivery
from ...prosody.steering import Emphasis, Pace, PitchChange, RangeChange, Switch, Targets
from ..analysis import analyse
from ..lexicon import Lexicon
from ..registry import find, get
from ..writing.verbalisation import Cursor
from . import values
from .document import Element, parse, quote
from .say_as import CENSORED, INTERPRETATIONS, SPELT

NEW_SENTENCE = "\n\n"
# It holds the place of a phoneme element's content, where that is not one speakable word.
STAND_IN = "Nana"
LONGEST_WORD_BEFORE = 40
# Marks that follow the end tag of a turn, and yet close its sentence.
_CLOSING_MARKS = re.compile(r"(?:\s*[.,;:?!…)”»]+(?=\s))?")

# Until the text is analysed, the `words` of a change and a switch's `word` count characters.
Change = Pace | PitchChange | RangeChange | Targets | Emphasis


class MarkedBreak(NamedTuple):
    """A `break`, or where not `asked` the edge of a paragraph. A `boundary` ends a phonic group."""

    offset: int
    seconds: Seconds
    boundary: bool = True
    asked: bool = True


class MarkedPlace(NamedTuple):
    """A `mark`, and how many of the gaps come before it."""

    name: str
    offset: int
    gaps: int


class Respelling(NamedTuple):
    """A `phoneme` element, its IPA, and the text to show for it if a stand-in holds its place."""

    characters: range
    element: Element
    ipa: str
    shown: str | None


@dataclass
class Markup:
    text: str = ""
    changes: list[Change] = field(default_factory=list)
    gaps: list[MarkedBreak] = field(default_factory=list)
    places: list[MarkedPlace] = field(default_factory=list)
    respellings: list[Respelling] = field(default_factory=list)
    spelt: list[range] = field(default_factory=list)
    switches: list[Switch] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read(text: str, language: str, lexicon: Lexicon | None, cast: Cast | None) -> Markup:
    reader = _Reader(language, lexicon, cast)
    reader.element(parse(text))
    reader.markup.text = "".join(reader.pieces)
    return reader.markup


class _Reader:
    def __init__(self, language: str, lexicon: Lexicon | None, cast: Cast | None) -> None:
        self.language, self.lexicon = get(language), lexicon
        self.markup = Markup()
        # The text so far stays in pieces, since adding to a string copies all of it.
        self.pieces: list[str] = []
        self.length = 0
        self.tail = ""
        self.rate = 1.0
        self.cast = cast
        # What the enclosing elements ask for, and what the last words were said in.
        self.delivery = Delivery()
        self.speaking = Delivery()
        self.word_ended = False
        self.readers: dict[str, tuple[Callable[[Element], object], str]] = {
            "speak": (self.content, "version"),
            "p": (self.paragraph, ""),
            "s": (self.sentence, ""),
            "break": (self.pause, "time strength"),
            "emphasis": (self.emphasis, "level"),
            "prosody": (self.prosody, "pitch range rate contour"),
            "say-as": (self.say_as, "interpret-as format"),
            "sub": (self.substitute, "alias"),
            "phoneme": (self.phoneme, "ph alphabet"),
            "mark": (partial(self.mark, "name"), "name"),
            "bookmark": (partial(self.mark, "mark"), "mark"),
            "voice": (partial(self.switch, "speaker", "name"), "name"),
            "express-as": (partial(self.switch, "style", "style"), "style"),
        }

    def element(self, element: Element) -> None:
        if element.kind in ("desc", "metadata"):
            self.warn(f"<{element.kind}> is not speech, and is left out")
        elif element.kind in self.readers:
            reader, obeyed = self.readers[element.kind]
            self._check_attributes(element, obeyed.split())
            reader(element)
        else:
            self.warn(f"{quote(f'<{element.name}>')[1:-1]} has no effect; its text is spoken")
            self._content_apart(element)

    def content(self, element: Element) -> range:
        """Read what an element holds, and return the characters that it gave."""
        start = self.length
        for child in element.children:
            self.say(child) if isinstance(child, str) else self.element(child)
        return range(start, self.length)

    def paragraph(self, element: Element) -> None:
        self.markup.gaps.append(MarkedBreak(self.length, values.PARAGRAPH_BREAK, asked=False))
        self.sentence(element)
        self.markup.gaps.append(MarkedBreak(self.length, values.PARAGRAPH_BREAK, asked=False))

    def sentence(self, element: Element) -> None:
        self._end_sentence()
        self.content(element)
        self._end_sentence()

    def pause(self, element: Element) -> None:
        strength = values.label(element, "strength", values.BREAKS, "medium")
        timed = "time" in element.attributes
        seconds = values.seconds(element) if timed else values.BREAKS[strength]
        self.markup.gaps.append(MarkedBreak(self.length, seconds, strength != "none"))
        self.word_ended = True
        self.content(element)

    def mark(self, attribute: str, element: Element) -> None:
        markup = self.markup
        if name := element.attributes.get(attribute):
            markup.places.append(MarkedPlace(name, self.length, len(markup.gaps)))
        else:
            self.warn(f"a <{element.kind}> without a {attribute} has no effect")
        self.word_ended = True
        self.content(element)

    def switch(self, trait: str, attribute: str, element: Element) -> None:
        """Read an element that asks for a speaker or a style. It may name a synthesiser's."""
        enclosing = self.delivery
        name = element.attributes.get(attribute)
        ignored = f"<{element.kind}> has no effect; its text is spoken"
        if self.cast is None or not name:
            self.warn(ignored)
        else:
            try:
                self.delivery = self.cast.named(**{trait: name}).over(enclosing)
            except VoiceError as error:
                self.warn(f"{ignored}: {error}")
        self._content_apart(element)
        self.delivery = enclosing

    def emphasis(self, element: Element) -> None:
        level = values.label(element, "level", values.EMPHASES, "moderate")
        self._apply([Emphasis(range(0), level, values.EMPHASES[level])], element)

    def prosody(self, element: Element) -> None:
        attributes, enclosing = element.attributes, self.rate
        changes: list[Change] = [
            kind(range(0), values.setting(element, name))
            for name, kind in (("range", RangeChange), ("pitch", PitchChange))
            if name in attributes
        ]
        if "contour" in attributes:
            changes = self._contour(element, changes)
        if "rate" in attributes:
            self.rate = values.rate(element, enclosing)
            changes.append(Pace(range(0), self.rate))
        self._apply(changes, element)
        self.rate = enclosing

    def say_as(self, element: Element) -> None:
        way = element.attributes.get("interpret-as", "").strip().lower()
        if not way:
            raise element.invalid("interpret-as", "one of " + ", ".join(INTERPRETATIONS))
        content = " ".join(self._text_of(element).split())
        if way in CENSORED:
            self.warn(f"a pause stands for the bleep of {quote(way)}")
            self.markup.gaps.append(MarkedBreak(self.length, values.BREAKS["medium"]))
            self.word_ended = True
            return
        previous = self.tail.split()[-1:]
        place = Cursor(content, 0, self.language, "".join(previous), opens_sentence=False)
        interpret = INTERPRETATIONS.get(way)
        said = interpret and interpret(place, element.attributes.get("format", "").lower())
        if not said:
            self.warn(f"cannot read {quote(content)} as {quote(way)}; it is read as ordinary text")
        characters = self._say_apart(said or content)
        if way in SPELT:
            self.markup.spelt.append(characters)

    def substitute(self, element: Element) -> None:
        if "alias" not in element.attributes:
            raise element.invalid("alias", "the text to speak")
        self._say_apart(element.attributes["alias"])

    def phoneme(self, element: Element) -> None:
        ipa = values.pronunciation(element, self.language.code)
        content = " ".join(self._text_of(element).split()) or ipa
        shown = None if self._is_one_word(content) else content
        characters = self._say_apart(content if shown is None else STAND_IN)
        self.markup.respellings.append(Respelling(characters, element, ipa, shown))

    def say(self, text: str) -> None:
        """Add text. As everywhere in SSML, a line break is only a space."""
        text = re.sub(r"\s+", " ", text)
        if self.delivery != self.speaking and any(map(str.isalnum, text)):
            text = self._begin_turn(text)
        last = self.tail[-1:]
        if not last.strip():
            text = text.lstrip()
        elif self.word_ended and text[:1].isalnum() and last not in "¿¡(\"'":
            text = " " + text
        self.word_ended &= not text
        self._add(text)

    def warn(self, message: str) -> None:
        self.markup.warnings.append(f"SSML: {message}")

    def _apply(self, changes: list[Change], element: Element) -> None:
        """Keep the changes ahead of those that the element encloses."""
        place = len(self.markup.changes)
        characters = self.content(element)
        self.markup.changes[place:place] = [c._replace(words=characters) for c in changes]

    def _contour(self, element: Element, others: list[Change]) -> list[Change]:
        targets = values.targets(element)
        inside = tuple(target for target in targets if 0 <= target[0] <= 1)
        if len(inside) < len(targets):
            self.warn("contour targets outside 0% to 100% are ignored")
        if inside and others:
            self.warn("a contour takes precedence over the pitch and range beside it")
        return [Targets(range(0), inside)] if inside else others

    def _begin_turn(self, text: str) -> str:
        """End the sentence for a new speaker or style, and return the text that is theirs."""
        [closing, *_] = _CLOSING_MARKS.findall(text)
        self.say(closing)
        self._end_sentence()
        self.speaking = self.delivery
        self.markup.switches.append(Switch(self.length, self.delivery))
        return text.removeprefix(closing)

    def _content_apart(self, element: Element) -> None:
        self.word_ended = True
        self.content(element)
        self.word_ended = True

    def _say_apart(self, text: str) -> range:
        start, self.word_ended = self.length, True
        self.say(text)
        self.word_ended = True
        return range(start, self.length)

    def _end_sentence(self) -> None:
        if self.tail and not self.tail.endswith(NEW_SENTENCE):
            self._add(NEW_SENTENCE)

    def _add(self, text: str) -> None:
        self.pieces.append(text)
        self.length += len(text)
        self.tail = (self.tail + text)[-LONGEST_WORD_BEFORE:]

    def _text_of(self, element: Element) -> str:
        for child in element.children:
            if isinstance(child, Element):
                raise child.error(f"<{element.kind}> may hold only text; move this element out")
        return element.text

    def _is_one_word(self, text: str) -> bool:
        try:
            words = analyse(text, self.language.code, lexicon=self.lexicon).words
        except TextError:
            return False
        return [word.text for word in words] == [text]

    def _check_attributes(self, element: Element, obeyed: list[str]) -> None:
        code = self.language.code
        for name, value in element.attributes.items():
            if name == "xml:lang" and find(value) is not self.language:
                self.warn(f"xml:lang {quote(value)} has no effect; the text is read as {code}")
            elif name not in obeyed and not name.startswith(("xml", "xsi:")):
                self.warn(f"the attribute {quote(name)} of <{element.kind}> has no effect")
