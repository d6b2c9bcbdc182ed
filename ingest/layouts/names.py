"""Utterance ids, and the word lists of `names.toml`."""

import re
import tomllib
import unicodedata
from pathlib import Path
from urllib.parse import unquote

from ..entries import os_text

MAX_ID_BYTES = 200

_LISTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
AUDIO_SUFFIXES = _LISTS["extensions"]["audio"].split()
TRANSCRIPT_SUFFIXES = _LISTS["extensions"]["transcripts"].split()
LABEL_SUFFIXES = _LISTS["extensions"]["labels"].split() + TRANSCRIPT_SUFFIXES
TABLE_SUFFIXES = _LISTS["extensions"]["tables"].split()
MASTER_SUFFIXES = _LISTS["extensions"]["masters"].split()
ARCHIVE_SUFFIXES = _LISTS["extensions"]["archives"].split()
UNREAD_SUFFIXES = _LISTS["extensions"]["unread"].split() + ARCHIVE_SUFFIXES
SUFFIX_RANKS = {suffix: rank for rank, suffix in enumerate(AUDIO_SUFFIXES + LABEL_SUFFIXES)}
USUAL_FOLDERS, IGNORED_FOLDERS = (_LISTS["folders"][k].split() for k in ("usual", "ignored"))
DOCUMENTS, BARE_TABLES = (_LISTS["files"][k].split() for k in ("documents", "tables"))
SPEAKER_MARKS = _LISTS["speakers"]["marks"].split()
TABLE_NAME = re.compile(r"metadata.*|transcri(pt|ption)s?|prompts|sentences|text|.*\.trans")
SPEAKER_TABLE = re.compile(
    r"(speakers|speaker[-_]info|participants)\.(csv|tsv|txt|xlsx|parquet)|spk2gender", re.IGNORECASE
)

_GROUPS, _WORKS, _DIVISIONS, _STYLES, _LANGUAGES = (
    "|".join(_LISTS["speakers"][kind].split())
    for kind in ("groups", "works", "divisions", "styles", "languages")
)
_GROUP = re.compile(rf"(?:.*[-_ ])?(?:fe)?males?|{_GROUPS}|dr[1-8]")
_DIVISION = re.compile(
    rf"(?:^|[-_ ]+)(?:(?:{_WORKS}|{_DIVISIONS})[-_. ]?\d.*|\d{{4}}-\d\d-\d\d.*)"
    rf"|^(?:(?:{_WORKS})(?:[-_. ].*)?|{_DIVISIONS})$",
    re.IGNORECASE,
)
_NOT_A_NAME = re.compile(rf"{_STYLES}|(?:{_LANGUAGES})(?:[-_]\w\w)?|.*[/\\].*|.*\d[.,:]\d.*|\W*")
_ROLE_FOLDERS = {
    role: re.compile(rf"(?:{'|'.join(_LISTS['folders'][role].split())})(?:[-_.\d].*)?")
    for role in ("audio", "text", "parts")
}
_UNSAFE = re.compile(r'[/\\:*?"<>|\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]|^\.')


def safe_id(name: str) -> str:
    """A name that can be a file's, in the folder it is meant for and no other."""
    name = _UNSAFE.sub("_", unicodedata.normalize("NFC", os_text(name)).strip())
    return name.encode()[:MAX_ID_BYTES].decode(errors="ignore")


def split_reference(reference: str) -> tuple[tuple[str, ...], str]:
    """The folders and the id in a table's mention of a recording, such as `wavs/a1.wav`."""
    if reference.lstrip().startswith(("http://", "https://")):
        reference = unquote(reference.partition("?")[0])
    *folders, name = re.split(r"[/\\]", reference.strip())
    stem, dot, suffix = name.rpartition(".")
    known = dot + suffix.lower() in SUFFIX_RANKS
    return tuple(map(safe_id, folders)), safe_id(stem if known else name)


def loosely(name: str) -> str:
    """What is left of an id after a spreadsheet, or a file system without case, has had it."""
    number = re.fullmatch(r"0*([0-9]+)(?:[.,]0+)?", name)
    return number[1] if number else name.casefold()


def role_of_folder(name: str) -> str:
    """What a folder's name says that it holds: `audio`, `text`, `parts` of a corpus, or nothing."""
    roles = (role for role, pattern in _ROLE_FOLDERS.items() if pattern.fullmatch(name.casefold()))
    return next(roles, "")


def is_document(name: str) -> bool:
    """Whether a file's name is that of a readme, a licence, a list of ids or the like."""
    return name.casefold() in DOCUMENTS or name.casefold().startswith(("readme", "licen"))


def is_group(name: str) -> bool:
    """Whether a folder is named for several speakers, such as all the women."""
    return _GROUP.fullmatch(name.casefold()) is not None


def is_division(name: str) -> bool:
    """Whether a name is that of a book, a chapter, a session or the like."""
    return _DIVISION.fullmatch(name) is not None


def without_division(name: str) -> str:
    """`ana` of `ana_session2`, and nothing of `chapter3`."""
    return _DIVISION.sub("", name)


def could_be_speaker(name: str) -> bool:
    """False of a chapter, a style, a language, a path or a measurement."""
    return not (is_division(name) or _NOT_A_NAME.fullmatch(name.casefold()))
