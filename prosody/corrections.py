"""What a user has overruled in a corpus's tree."""

from enum import StrEnum
from typing import NamedTuple


class CorrectionKind(StrEnum):
    """What a user can overrule in a tree. Voices store the values, so they never change."""

    MODALITY = "modality"
    BREAK = "break"
    ACCENT = "accent"
    EMPHASIS = "emphasis"


class CorrectionSource(StrEnum):
    """Where the user said so. Voices store the values.

    `UNEDITED` is a TextGrid that shows no sign of editing, such as one of an earlier release.
    """

    TEXTGRID = "textgrid"
    TABLE = "table"
    TRANSCRIPT = "transcript"
    UNEDITED = "unedited"


class TreeCorrection(NamedTuple):
    """A place where the tree follows the user, and not the plain text and the pauses.

    `word` indexes the utterance's words: a sentence's first, the one before a break that was added
    or removed, or the one whose accent changed.
    """

    kind: CorrectionKind
    source: CorrectionSource
    word: int
