"""How to read a corpus. Each option is a keyword in Python and a flag of a command."""

import os
from collections.abc import Iterable
from typing import Annotated, TypeAlias, TypedDict

from ..keywords import Option

PathLike: TypeAlias = str | os.PathLike[str]


class RecordingOptions(TypedDict, total=False):
    """Which recordings to read, and how to find their text."""

    text: Annotated[str | None, Option("What is said in one audio file.", "TEXT")]
    transcript: Annotated[
        PathLike | None,
        Option("One audio file's transcript: text, subtitles, Whisper, ELAN or CHAT.", "FILE"),
    ]
    only: Annotated[
        PathLike | Iterable[str] | None,
        Option("The utterances to use: a file of ids, one a line, or in Python the ids.", "IDS"),
    ]
    speaker: Annotated[str | None, Option("Use this speaker alone.", "NAME")]
    speaker_pattern: Annotated[
        str | None,
        Option("A regular expression whose group is the speaker in a file name, or none.", "REGEX"),
    ]
    layout: Annotated[
        str | None,
        Option("The kind of corpus, such as Kaldi or general. Default: detected.", "NAME"),
    ]
    columns: Annotated[
        str | None,
        Option("A table's columns, as id,-,speaker,text or as text=frase,speaker=3.", "ROLES"),
    ]
    text_tier: Annotated[
        str | None,
        Option("The ELAN or TextGrid tiers that hold what is said, as tx or ana,ben.", "NAMES"),
    ]


class CorpusOptions(RecordingOptions, total=False):
    """Those, and where the labels are."""

    labels: Annotated[PathLike | None, Option("A folder of alignments kept elsewhere.", "DIR")]
    word_tier: Annotated[str | None, Option("The tier that holds words.", "NAME")]
    phone_tier: Annotated[str | None, Option("The tier that holds phones.", "NAME")]
    phone_map: Annotated[
        PathLike | None, Option("A table of the labels' own symbols and their IPA.", "FILE")
    ]


class ScoringOptions(CorpusOptions, total=False):
    """Those, the user's own pitch tracks, what a pause is, and whether to align anew."""

    pitch_dir: Annotated[
        PathLike | None,
        Option("A folder of Praat Pitch or PitchTier files, to use in place of tracking.", "DIR"),
    ]
    min_pause: Annotated[
        float | None,
        Option("The silence that ends a phonic group at no punctuation. Default: 0.1.", "SECONDS"),
    ]
    realign: Annotated[
        bool, Option("Ignore the labels' phones, and align their text anew.", "", False)
    ]


class MeasuringOptions(ScoringOptions, total=False):
    """Those, and where the tracker is to look."""

    pitch_range: Annotated[
        tuple[float, float] | None,
        Option("Where to seek the pitch, in Hz. Default: any voice's.", "FLOOR CEILING"),
    ]


class ScanOptions(MeasuringOptions, total=False):
    """The user's options, and what a command adds.

    With `unlabelled`, label files give their text alone, so their faults cost nothing. `forgiving`
    is for when nothing will be learned: a word without phones or with the wrong ones is no fault.
    With `marked_up`, a transcript's SSML is left as it is.
    """

    unlabelled: bool
    marked_up: bool
    forgiving: bool
