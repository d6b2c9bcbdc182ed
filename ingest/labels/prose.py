"""Plain text and Markdown, as paragraphs and headings."""

import re
from collections.abc import Callable, Iterator

from ...language.emphasis import LONGEST_EMPHASIS_WORDS
from ...language.writing.characters import Plain
from ...language.writing.nonspeech import without_nonspeech
from ..entries import Passage
from .annotation import Annotation, transcript
from .captions import leading_name, name_among, names_opening_all, speakers_in, with_speakers

# A text with longer lines is not hard-wrapped, and has a paragraph on each.
WIDEST_WRAP = 130
# Type set in a proportional font leaves its lines this uneven.
_FULL_LINE_SHARE = 0.85
_LINES_WITHIN_MARGIN = 0.9
# Two lines may both open with `Note:` by chance.
_FEWEST_NAMED_LINES = 3

_CLOCK = r"\d{1,2}(?::\d\d){1,2}(?:[.,]\d+)?"
_TIMES = rf"{_CLOCK}(?: ?[-–] ?{_CLOCK})?"
_TIMESTAMP = re.compile(rf" ?(?:\[{_TIMES}\]|\(\d+:\d\d:\d\d\))|^\(?{_TIMES}\)?$")
_LEADING_TIME = re.compile(rf"^\(?{_TIMES}\)?(?: [-–|])? ")
_NAME_AND_TIME = re.compile(rf"^((?:\S+ ){{1,3}}?)\(?{_CLOCK}\)?(:|$)")
_RULE = re.compile(r"(?:[-=*_~`#] ?){3,}")
_HEADING = re.compile(r"#{1,6} (.*?)(?: #+)?")
_BULLET = re.compile(r"[*+•-] ")
_QUOTATION = re.compile(r"^(?:> ?)+")
_LINK = re.compile(r"!\[[^\[\]]*\]\([^()]*\)|\[\^\w+\]|<!--.*?-->|\[([^\[\]]+)\]\([^()\s]+\)")
_EMPHASIS = re.compile(r"(?<![\w*])(\*{1,3}|_{1,3}|`)(?=[^\s*_])([^*_`]*[^\s*_`])\1(?![\w*])")
_SENTENCE_END = re.compile(r"[.?!…][\"'»”’)*_]*$")
_BROKEN_WORD = re.compile(r"([^\W\d_]{1,40})[-‐\u00ad¬]$")
_LETTERS = re.compile(r"[^\W\d_]*")
_COMPOUND = re.compile(r"\b[^\W\d_]+-[^\W\d_]+")
# After these a hyphen stands for a shared part, as in `in- en uitvoer`.
_CONJUNCTIONS = frozenset({"and", "or", "en", "of", "und", "oder"})


def read(text: str) -> Annotation:
    lines = [" ".join(line.split()) for line in text.strip().split("\n")]
    if len(lines) == 1:
        # One utterance may well begin with a dash, a time or the # of a telephone.
        return transcript([Passage(_with_emphasis_alone(_TIMESTAMP.sub("", lines[0])))])
    lines = _without_times([_QUOTATION.sub("", line) for line in lines])
    plain = [_without_marks(line) for line in lines if line]
    speakers = speakers_in(plain)
    if len(plain) >= _FEWEST_NAMED_LINES:
        speakers |= names_opening_all(plain)
    passages = [Passage(_with_emphasis_alone(one)) for one in _joined_paragraphs(lines, speakers)]
    return transcript(with_speakers(passages, speakers))


def paragraphs_of(text: str) -> list[str]:
    """The paragraphs and headings of a text to be read out, in which times and names are words."""
    lines = [_QUOTATION.sub("", " ".join(line.split())) for line in text.strip().split("\n")]
    return list(filter(None, map(_without_marks, _joined_paragraphs(lines, set()))))


def _joined_paragraphs(lines: list[str], speakers: set[str]) -> Iterator[str]:
    compounds = {found for line in lines for found in _COMPOUND.findall(line.casefold())}
    for paragraph in _paragraphs(lines, speakers):
        yield _unwrapped(paragraph, compounds)


def _without_times(lines: list[str]) -> list[str]:
    """A bare time may be speech, unless line after line has one in the same place."""
    least = max(2, sum(map(bool, lines)) / 10)
    lines = [_TIMESTAMP.sub("", line).strip() for line in lines]
    if sum(bool(_LEADING_TIME.match(line)) for line in lines) >= least:
        lines = [_LEADING_TIME.sub("", line) for line in lines]
    named = [_NAME_AND_TIME.sub(lambda match: f"{match[1].strip()}:", line) for line in lines]
    named = [new if leading_name(new)[0] else old for old, new in zip(lines, named, strict=True)]
    return named if sum(old != new for old, new in zip(lines, named, strict=True)) > 1 else lines


def _without_marks(text: str) -> str:
    return _unmarked(text, _stressed)


def _with_emphasis_alone(text: str) -> str:
    """Return the text without Markdown's marks, except those that may move an accent."""
    return _unmarked(text, lambda match: match[0] if _is_emphasis(match) else _stressed(match))


def _unmarked(text: str, rewrite: Callable[[re.Match[str]], str]) -> str:
    text = _LINK.sub(lambda link: link[1] or "", text)
    return _EMPHASIS.sub(rewrite, _EMPHASIS.sub(rewrite, text)).replace("\u00ad", "").strip()


def _is_emphasis(match: re.Match[str]) -> bool:
    """False of code, a speaker's name, a whole heading and a long quotation."""
    is_name = match.start() == 0 and ":" in match.string[match.end(2) - 1 : match.end() + 1]
    is_heading = match[0] == match.string.strip()
    is_short = len(match[2].split()) <= LONGEST_EMPHASIS_WORDS
    return match[1] != "`" and is_short and not (is_name or is_heading)


def _stressed(match: re.Match[str]) -> str:
    """The words within marks of emphasis. `*laughs*` keeps its marks, to be known as a tag."""
    _, tags = without_nonspeech(Plain(match[0], list(range(len(match[0]) + 1))), None)
    return match[0] if tags == [match[0]] else match[2]


def _paragraphs(lines: list[str], speakers: set[str]) -> Iterator[list[str]]:
    wrapped = sorted(len(line) for line in lines if 0 < len(line) <= WIDEST_WRAP)
    # An address or a table may run past the margin.
    width = wrapped[int(_LINES_WITHIN_MARGIN * len(wrapped))] if wrapped else 0
    paragraph: list[str] = []
    for line in lines:
        heading = _HEADING.fullmatch(line)
        if not line or heading or _RULE.fullmatch(line):
            yield paragraph
            paragraph = []
            if heading:
                yield [heading[1]]
            continue
        after_sentence = not paragraph or _SENTENCE_END.search(paragraph[-1][-9:])
        opened = paragraph and (paragraph[-1].endswith(":") or _BULLET.match(paragraph[0]))
        item = _BULLET.match(line) and (after_sentence or opened)
        turn = name_among(_without_marks(line), speakers)[0]
        if paragraph and (item or turn or _ends(paragraph, line, width)):
            yield paragraph
            paragraph = []
        paragraph.append(line)
    yield paragraph


def _ends(paragraph: list[str], following: str, width: int) -> bool:
    """Whether the last line was ended by its writer, and not by the margin."""
    line = paragraph[-1]
    first_letter = next(filter(str.isalnum, following), "")
    if first_letter.islower() or line.endswith((",", ";", "-")):
        return False
    if max(len(line), len(following)) > WIDEST_WRAP:
        return True
    had_room = len(line) + len(following.split()[0]) < _FULL_LINE_SHARE * width
    if _SENTENCE_END.search(line):
        return had_room or following.isupper() != line.isupper() or _is_title(following, width)
    opens = len(paragraph) == 1 or _SENTENCE_END.search(paragraph[-2])
    return bool(opens) and (had_room or (line.isupper() and not following.isupper()))


def _is_title(line: str, width: int) -> bool:
    return line[-1].isalnum() and len(line) < _FULL_LINE_SHARE**2 * width


def _unwrapped(lines: list[str], compounds: set[str]) -> str:
    """Join lines. A hyphen at the end of one stays if the text has that compound elsewhere."""
    parts = []
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        broken, rest = _BROKEN_WORD.search(line), _LETTERS.findall(following)[0]
        if not broken or not rest or rest in _CONJUNCTIONS:
            parts.append(f"{line} ")
            continue
        named = rest[0].isupper() and not broken[1].isupper()
        parts.append(line if named or f"{broken[1]}-{rest}".casefold() in compounds else line[:-1])
    text = "".join(parts)
    return text[2:] if _BULLET.match(text) else text
