"""SSML's XML as a tree of elements that know where they stood. No DTD is ever read."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from ...prosody import TextError

DEEPEST_NESTING = 100
LONGEST_QUOTATION = 40

_NAMESPACE = re.compile(r"(?:https?://www\.w3\.org/2001/10/synthesis/?)?")
_DECLARATION = re.compile(r"\A[\s\ufeff]*<\?xml\s[^<>]*\?>|\A\ufeff")
_AZURE = re.compile(rb"""<mstts:|xmlns:mstts\s*=|<voice\s[^<>]*Neural["']""")
_SURROGATE = re.compile("[\ud800-\udfff]")
# Inside an element, XML allows no DTD. The wrapper also admits markup that has no <speak>.
_OPEN, _CLOSE = b"<speak>", b"</speak>"
_REMEDIES = {
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: "entities are not expanded, so write the character",
    expat.errors.XML_ERROR_INVALID_TOKEN: "quote attribute values, and write & and < as &amp; &lt;",
}


@dataclass
class Element:
    """`name` is as written; `kind` is the SSML element's own name, or empty for a foreign one.

    Azure's `express-as` counts as SSML's own.

    `azure` says that the document was written for Azure, whose percentages are its own.
    """

    name: str
    kind: str
    attributes: dict[str, str]
    source: bytes
    offset: int
    azure: bool = False
    children: "list[Element | str]" = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.children)

    def error(self, problem: str) -> TextError:
        return _error(self.source, self.offset, problem)

    def invalid(self, attribute: str, expected: str) -> TextError:
        value = self.attributes.get(attribute)
        found = "it is missing" if value is None else f"found {quote(value)}"
        return self.error(f"the {attribute} of <{self.kind}> must be {expected}, but {found}")


def quote(text: str) -> str:
    return repr(text if len(text) <= LONGEST_QUOTATION else text[:LONGEST_QUOTATION] + "…")


def parse(text: str) -> Element:
    """Return a `speak` element that holds all of the text."""
    text = _SURROGATE.sub("\N{REPLACEMENT CHARACTER}", text)
    blanked = _DECLARATION.sub(lambda found: re.sub(r"\S", " ", found[0]), text)
    return _Builder(blanked.encode()).build()


def _error(source: bytes, offset: int, problem: str) -> TextError:
    lines = source[:offset].decode(errors="ignore").split("\n")
    return TextError(f"SSML, line {len(lines)}, column {len(lines[-1]) + 1}: {problem}")


class _Builder:
    def __init__(self, source: bytes) -> None:
        self.source, self.azure = source, bool(_AZURE.search(source))
        self.open = [Element("", "", {}, source, 0)]
        self.namespaces = [{"": ""}]
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = lambda text: self.open[-1].children.append(text)

    def build(self) -> Element:
        try:
            self.parser.Parse(_OPEN + self.source + _CLOSE, True)
        except expat.ExpatError as error:
            raise self._explain(expat.errors.messages[error.code]) from error
        return next(child for child in self.open[0].children if isinstance(child, Element))

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        # Prefixes are resolved here, since expat would refuse the undeclared ones of vendors.
        declared = {key[6:]: uri for key, uri in attributes.items() if key.split(":")[0] == "xmlns"}
        self.namespaces.append(self.namespaces[-1] | declared)
        prefix, _, local = name.rpartition(":")
        kind = local if _NAMESPACE.fullmatch(self.namespaces[-1].get(prefix, "undeclared")) else ""
        if local == "express-as":
            kind = local
        offset = self.parser.CurrentByteIndex - len(_OPEN)
        element = Element(name, kind, attributes, self.source, offset, self.azure)
        if len(self.open) > DEEPEST_NESTING + 1:
            raise element.error(f"elements nest over {DEEPEST_NESTING} deep; close some first")
        self.open[-1].children.append(element)
        self.open.append(element)

    def _end(self, _: str) -> None:
        offset = self.parser.CurrentByteIndex - len(_OPEN)
        closed = self.open.pop()
        if closed.offset < 0 and offset < len(self.source):
            raise _error(self.source, offset, "this </speak> closes nothing; open it or remove it")
        if closed.offset >= 0 and offset == len(self.source) and not self.source.endswith(b"/>"):
            raise _error(self.source, offset, "expected </speak>")
        self.namespaces.pop()

    def _explain(self, message: str) -> TextError:
        offset = min(max(self.parser.ErrorByteIndex - len(_OPEN), 0), len(self.source))
        if self.source[max(offset - 2, 0) :].upper().startswith((b"<!DOCTYPE", b"<!ENTITY")):
            return _error(self.source, offset - 2, "a DTD is not allowed; remove the declaration")
        innermost = self.open[-1]
        unclosed = message == expat.errors.XML_ERROR_TAG_MISMATCH or offset == len(self.source)
        if unclosed and innermost.offset >= 0 and innermost.name:
            return _error(self.source, offset, f"expected </{innermost.name[:LONGEST_QUOTATION]}>")
        if offset == len(self.source):
            return _error(self.source, offset, "the text ends too soon; close every tag")
        remedy = _REMEDIES.get(message, "write well-formed XML")
        return _error(self.source, offset, f"{message}; {remedy}")
