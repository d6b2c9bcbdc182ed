"""What a voice's patterns were cut from: the words, and that stretch of the recording."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..db.connection import reading, records
from ..prosody import EntoaError, Floats, Seconds, VoiceError
from .voice import Voice

# Longer than any sentence. A voice may be a stranger's, and name all of a long file.
LONGEST_STRETCH: Seconds = 60.0
_CHECKED_FILES_KEPT = 64


class _Clip(NamedTuple):
    """An utterance. `audio` is its file's path from the voice's folder."""

    text: str
    audio: str
    fingerprint: str


class _Place(NamedTuple):
    """Where a tonic group lies in its utterance's text, and in its recording."""

    utterance: str
    text_start: int
    text_end: int
    start: Seconds
    end: Seconds


class Quotation(NamedTuple):
    """A pattern's `words`, the text `before` and `after` them, and their time in `audio`."""

    before: str
    words: str
    after: str
    span: tuple[Seconds, Seconds]
    audio: Path
    fingerprint: str

    @property
    def at_hand(self) -> bool:
        """Whether a file stands where the voice says. Only `sound` checks which file it is."""
        try:
            return bool(self.fingerprint) and self.audio.is_file()
        except OSError:
            return False

    def sound(self) -> tuple[Floats, int]:
        """Return the stretch's samples and their rate, if its file is the one that was learned."""
        from ..ingest import audio

        start, end = self.span
        if not 0 <= start < end <= start + LONGEST_STRETCH:
            raise VoiceError("the voice gives that source times that cannot be played")
        # No message names the path, or says what else is there.
        try:
            if self.at_hand and _fingerprint(self.audio, _version(self.audio)) == self.fingerprint:
                return audio.read(self.audio, self.span)
        except (EntoaError, OSError):
            pass
        raise VoiceError("that recording has been moved or changed since the voice was built")


class Quotations:
    """Those of one voice, read once, so that they fit its patterns even if the file is rebuilt."""

    def __init__(self, voice: Voice) -> None:
        self._patterns = voice.patterns
        self._home = voice.path.absolute().parent
        self._clips: dict[str, _Clip] = {}
        self._places: dict[int, _Place] = {}
        if not voice.pruned and voice.path.is_file():
            self._read(voice.path)

    def of(self, level: str, pattern: int) -> Quotation | None:
        """Return the source of a step's pattern. Those of a pruned voice or a base have none."""
        source, ids = self._tonic_groups(level, pattern)
        places = [self._places.get(number) for number in ids]
        own = [place for place in places if place and place.utterance == source]
        if not own or source not in self._clips:
            return None
        clip = self._clips[source]
        first = own[0].text_start
        last = own[-1].text_end
        return Quotation(
            before=clip.text[:first],
            words=clip.text[first:last],
            after=clip.text[last:],
            span=(own[0].start, own[-1].end),
            audio=self._home / clip.audio,
            fingerprint=clip.fingerprint,
        )

    def _tonic_groups(self, level: str, pattern: int) -> tuple[str, list[int]]:
        """Return a pattern's utterance, and the ids of the tonic groups that it spans."""
        if level == "sentence":
            for sentence in self._patterns.sentences:
                if sentence.id == pattern:
                    groups = sentence.phonic_groups
                    return sentence.source, [one.id for own in groups for one in own.tonic_groups]
        elif level == "phonic_group":
            for group in self._patterns.phonic_groups:
                if group.id == pattern:
                    return group.source, [one.id for one in group.tonic_groups]
        else:
            for tonic in self._patterns.tonic_groups:
                if tonic.id == pattern:
                    return tonic.source, [tonic.id]
        raise VoiceError(f"the voice has no pattern {pattern} at that level")

    def _read(self, path: Path) -> None:
        with reading(path) as connection:
            clips = records(connection, "SELECT id, text, audio, fingerprint FROM utterances")
            places = records(
                connection,
                "SELECT tonic_group, utterance, min(text_start) AS text_start,"
                " max(text_end) AS text_end, min(start_time) AS first, max(end_time) AS last"
                " FROM words JOIN allophones USING (utterance, tonic_group) GROUP BY ALL",
            )
        self._clips = {
            row.id: _Clip(row.text or "", row.audio or "", row.fingerprint or "") for row in clips
        }
        self._places = {row.tonic_group: _Place(*row[1:]) for row in places if None not in row}


def _version(path: Path) -> tuple[int, ...]:
    """Return what changes when a file is written to or replaced."""
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@lru_cache(_CHECKED_FILES_KEPT)
def _fingerprint(path: Path, version: tuple[int, ...]) -> str:
    from ..ingest.cache import fingerprint

    return fingerprint(path)
