"""Why an utterance of a corpus can be of no use."""

from enum import StrEnum
from pathlib import Path

from ..prosody import CorpusError, Fault
from .entries import os_text


class Cause(StrEnum):
    MISSING_AUDIO = "missing audio"
    MISSING_LABELS = "missing labels"
    MISSING_TRANSCRIPT = "missing transcript"
    DUPLICATE_ID = "duplicate id"
    UNKNOWN_ID = "unknown id"
    UNREADABLE_FILE = "unreadable labels or text"
    EMPTY_LABELS = "empty labels"
    MISSING_TIER = "missing tier"
    IMPOSSIBLE_TIME = "impossible time"
    REVERSED = "reversed interval"
    OVERLAP = "overlapping intervals"
    SPN = "word aligned as spn"
    UNKNOWN_PHONE = "unknown phone"
    UNALIGNED = "could not be aligned"
    UNWRITTEN = "sound not in the text"
    UNREAD = "text not in the audio"
    UNREADABLE_AUDIO = "unreadable audio"
    UNREADABLE_PITCH = "unreadable pitch file"
    OVERSIZED = "over a size limit"
    TRUNCATED = "truncated audio"
    SILENT = "silent audio"
    WHISPERED = "whispered audio"
    TWO_VOICES = "two voices at once"
    WRONG_AUDIO = "audio does not match labels"
    OVERRUN = "labels past the audio"
    UNSPEAKABLE = "unusable transcript"
    MISMATCH = "transcript does not match labels"
    UNUSABLE_CORRECTION = "unusable correction"


# These cost a part of a long recording that is no utterance.
STRETCHES = (Cause.UNWRITTEN, Cause.UNREAD)


class UnusableError(CorpusError):
    """A fault that costs one utterance and no more."""

    def __init__(self, cause: Cause, detail: str, file: Path | None = None) -> None:
        super().__init__(cause, detail, file)
        self.cause, self.detail, self.file = cause, detail, file

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.file, self.cause, self.detail) if part)

    def fault(self, utterance: str, file: Path | None) -> Fault:
        """Blame `file`, unless the error names one of its own."""
        return Fault(
            utterance, os_text(str(self.file or file or "")), self.cause.value, self.detail
        )


CLASHING_ID = UnusableError(
    Cause.DUPLICATE_ID, "two utterances get this id; rename one of the recordings"
)
