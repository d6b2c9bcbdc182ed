"""How to intone a text. Each option is a keyword in Python and a flag of `entoa predict`."""

from os import PathLike
from typing import Annotated, TypedDict

from ..keywords import Option
from ..language.lexicon import Lexicon
from ..prosody import Hertz, Semitones
from .models import DEFAULT_MODEL, MODELS
from .prediction import Prediction


class PredictOptions(TypedDict, total=False):
    """The keyword options of prediction, which mirror the flags of `entoa predict`."""

    model: Annotated[str, Option(f"One of {', '.join(MODELS)}.", default=DEFAULT_MODEL)]
    language: Annotated[str | None, Option("A code or a name, such as `gl`. Default: the voice's.")]
    speaker: Annotated[str | None, Option("One of the voice's `speakers`.")]
    style: Annotated[str | None, Option("One of the voice's `styles`.")]
    lexicon: Annotated[
        Lexicon | str | PathLike[str] | None,
        Option("Your own pronunciations and word classes: a file, or a `Lexicon`."),
    ]
    tunes: Annotated[
        str | PathLike[str] | None, Option("A file of your own tunes, which win over all others.")
    ]
    modality: Annotated[
        str | None, Option("A modality such as `yes_no_question`, in place of the detected one.")
    ]
    pitch: Annotated[Hertz | None, Option("Move the speaker's median to so many Hz.")]
    span: Annotated[Semitones | None, Option("Stretch the speaker's range to so many semitones.")]
    sentence_level: Annotated[
        bool, Option("Set each phonic group's level from a sentence pattern.", default=True)
    ]
    recording: Annotated[
        str | PathLike[str] | Prediction | None,
        Option("The text as audio, or `annotate`'s result, for its times, range and voice."),
    ]
    melody: Annotated[
        str | PathLike[str] | Prediction | None,
        Option("A recording whose melody to borrow; or a PitchTier, JSON or contour, as it is."),
    ]
    melody_text: Annotated[
        str | None, Option("What that recording says. Default: the text beside it, or this one.")
    ]
