"""A transcript in SSML, as the plain text that every later stage reads."""

from dataclasses import replace

from ...language.ssml import analyse_ssml, is_ssml
from ...prosody import Fault, TextError, WordRole
from ..entries import Entry
from ..faults import Cause, UnusableError


def without_markup(entry: Entry, language: str) -> Entry | Fault:
    """Return the entry with its SSML's words as its text, and emphasis as `*this*`."""
    if not is_ssml(entry.text):
        return entry
    try:
        # One document may span the paragraphs, which then are no SSML by themselves.
        passages = () if "<speak" in entry.text else entry.passages
        plain = [one._replace(text=_plain(one.text, language)) for one in passages]
        return replace(entry, text=_plain(entry.text, language), passages=tuple(plain))
    except TextError as error:
        return UnusableError(Cause.UNSPEAKABLE, str(error)).fault(entry.id, entry.text_file)


def _plain(text: str, language: str) -> str:
    if not is_ssml(text):
        return text
    utterance, _ = analyse_ssml(text, language)
    plain = utterance.text
    spans = {word.span for word in utterance.words if word.role is WordRole.FOCUS}
    for start, end in sorted(spans, reverse=True):
        if not plain[:start].endswith(("*", "_")):
            plain = f"{plain[:start]}*{plain[start:end]}*{plain[end:]}"
    return plain.strip()
