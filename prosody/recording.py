"""A corpus utterance once it is measured, or the reason why it could not be."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from .corrections import TreeCorrection
from .tree import Utterance
from .units import Floats, Hertz, Mask, Seconds


@dataclass(frozen=True, eq=False)
class PitchTrack:
    """F0 every `hop` seconds from `start`, NaN where unvoiced, sought between two limits.

    `tracker_version` is that of the tracker that builds voices, or 0 if something else made it.
    """

    start: Seconds
    hop: Seconds
    semitones: Floats
    floor: Hertz
    ceiling: Hertz
    tracker_version: int = 0

    @property
    def times(self) -> Floats:
        return self.start + self.hop * np.arange(len(self.semitones))


class NoteCode(StrEnum):
    """What tracking can find in a recording. Voices store the values, so they never change."""

    HUM = "hum"
    TONE = "tone"
    CHANNEL = "channel"
    UNCLEAR = "unclear"  # only in tracks of entoa 0.2
    MUSIC = "music"
    CORRECTED = "corrected"
    BACKGROUND = "background"
    DOUBTFUL = "doubtful"
    OVERLAP = "overlap"


HUM_REMOVED = "mains hum was removed before tracking its pitch"
_MESSAGES = {
    NoteCode.HUM: HUM_REMOVED + " ({value:.0f} Hz and its harmonics)",
    NoteCode.TONE: "it is mostly one steady tone, which may be mains hum",
    NoteCode.CHANNEL: (
        "its channels hold different voices, and the pitch is that of channel {value:.0f}"
    ),
    NoteCode.UNCLEAR: "it is short and its pitch is unclear, so the octave may be wrong",
    NoteCode.MUSIC: (
        "it sounds like music or a tone rather than speech, so its melody may mean little"
    ),
    NoteCode.CORRECTED: "its pitch track is your own, from a Pitch or PitchTier file",
    NoteCode.BACKGROUND: (
        "music, a tone or an echo sounds behind the speech, so its quiet parts are not measured"
    ),
    NoteCode.OVERLAP: "someone else speaks too at {value:.2f} s, so its pitch is not measured",
    NoteCode.DOUBTFUL: (
        "its pitch leaps at {value:.2f} s, as in creak or to another voice, and is not measured"
    ),
}


class PitchNote(NamedTuple):
    """A note on a pitch track. `value` is a hum's frequency, a channel's number or a time."""

    code: NoteCode
    value: float | None = None

    @property
    def message(self) -> str:
        return _MESSAGES[self.code].format(value=self.value)


class TierLabel(NamedTuple):
    """A label in one of the user's own tiers, on the time axis of the allophones."""

    tier: str
    start: Seconds
    end: Seconds
    label: str


@dataclass(frozen=True, eq=False)
class Recording:
    """A timed utterance as it was pronounced, with one finite F0 value per allophone.

    `measured` is false where that value is interpolated. `theoretical` holds the allophone that
    the text predicts for each pronounced one, or None where the speaker added it. `fingerprint`
    digests the audio, `audio` is its path from the voice's folder, and `span` the utterance's part
    of it. `self_aligned` says that the labels came from entoa's own aligner.

    `conditions` are the further cells of its row in the corpus's table, and then those of its
    speaker's row, whose names `speaker_conditions` holds.
    """

    id: str
    speaker: str
    utterance: Utterance
    semitones: Floats
    measured: Mask
    theoretical: tuple[str | None, ...]
    track: PitchTrack
    fingerprint: str = ""
    audio: str = ""
    span: tuple[Seconds, Seconds] | None = None
    self_aligned: bool = False
    pitch_notes: tuple[PitchNote, ...] = ()
    conditions: Mapping[str, str] = field(default_factory=dict)
    speaker_conditions: frozenset[str] = frozenset()
    tier_labels: tuple[TierLabel, ...] = ()

    @property
    def corrections(self) -> tuple[TreeCorrection, ...]:
        return self.utterance.corrections

    @property
    def warnings(self) -> tuple[str, ...]:
        """Everything amiss, in words: with the text and labels, and then with the pitch."""
        return *self.utterance.warnings, *(note.message for note in self.pitch_notes)


class Fault(NamedTuple):
    """Why an utterance was left out. `cause` is a short fixed phrase that reports count by."""

    utterance: str
    file: str
    cause: str
    detail: str
