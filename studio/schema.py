"""What requests and answers hold. The OpenAPI description is made from these."""

from typing import Annotated, Any, Literal

from pydantic import Base64Bytes, BaseModel, ConfigDict, Field

from ..engine.models import DEFAULT_MODEL, MODELS
from ..engine.request import MOST_VARIANTS
from ..prosody import Modality, PitchRange
from ..prosody.contour import SHORTEST_HOP

MOST_CHARACTERS = 5_000
MOST_SHIFT = 36  # semitones


class Options(BaseModel):
    """A text and how to intone it. The options mirror those of `entoa predict`."""

    model_config = ConfigDict(
        extra="forbid",
        allow_inf_nan=False,
        json_schema_extra={"examples": [{"text": "Onde vas?", "language": "gl"}]},
    )

    text: str = Field(
        description=f"Plain text, SSML or a model's notation: at most {MOST_CHARACTERS} characters."
    )
    language: str | None = Field(None, description="A code such as gl. Default: the voice's.")
    model: str = Field(DEFAULT_MODEL, json_schema_extra={"enum": [*MODELS]})
    voice: str | None = Field(
        None,
        description="A name from /v1/voices. Default: the first voice given to `entoa serve`"
        " in the language, or else the bundled one.",
    )
    speaker: str | None = Field(None, description="One of the voice's `speakers`.")
    style: str | None = Field(None, description="One of the voice's `styles`.")
    modality: Modality | None = Field(None, description="Overrides the detected one.")
    pitch: float | None = Field(None, description="Moves the median to so many Hz.")
    span: float | None = Field(None, description="Stretches the range to so many semitones.")
    variant: int = Field(1, ge=1, le=MOST_VARIANTS, description="Which rendition; 1 is the best.")
    explain: bool = Field(False, description="Adds the model's steps to the JSON.")


class Ask(Options):
    """A text, how to intone it, and how to time it."""

    rate: float | None = Field(None, ge=0.25, le=4, description="Multiplies the speech rate.")
    phones: list[str] | None = Field(
        None,
        description="A synthesiser's own phones and pauses for the text, in IPA, ARPAbet or SAMPA."
        " The JSON then has a row for each in `per_phone`.",
    )
    durations: list[float] | None = Field(None, description="The seconds of each of `phones`.")
    hop: float = Field(
        0.005, ge=SHORTEST_HOP, description="The seconds between the frames of npy, lf0 and Pitch."
    )
    shifts: list[tuple[float, Annotated[float, Field(ge=-MOST_SHIFT, le=MOST_SHIFT)]]] = Field(
        [],
        description="Seconds and semitones, in order of time: a line that is added to the contour.",
    )


class RecordingAsk(Options):
    """The query that goes with a recording."""

    text: str = Field("", description="What is said. Without it there is no model's melody.")


class Range(BaseModel):
    """The 5th, 50th and 95th percentiles of F0, in Hz."""

    low: float
    median: float
    high: float

    @classmethod
    def of(cls, pitches: PitchRange) -> "Range":
        return cls(**{key: round(hertz, 1) for key, hertz in vars(pitches).items()})


class Melodies(BaseModel):
    """A recording's own pitch, its stylised copy and a model's melody, on one time axis."""

    duration: float
    original: list[list[float]] = Field(description="Seconds and Hz of each voiced frame.")
    stylised: dict[str, Any] = Field(description="What `entoa annotate --json` prints.")
    model: dict[str, Any] | None = Field(description="What `entoa predict --json` prints.")
    differences: list[str] = Field(description="Where the original and the model part most.")
    sounds: dict[str, str] = Field(description="WAV in Base64: original, stylised and model.")
    files: dict[str, str] = Field(
        description="The text of stylised.TextGrid, stylised.PitchTier and model.PitchTier."
    )
    range: Range = Field(description="The speaker's, which `pitch` and `span` start from.")
    notes: list[str] = []


class TakesAsk(BaseModel):
    """Two takes of one text."""

    model_config = ConfigDict(extra="forbid")

    text: str = Field(description="What both say: plain text, SSML or the model's notation.")
    language: str = Field(description="A code such as gl.")
    model: str = Field(DEFAULT_MODEL, description="Whose notation the text may be in.")
    take: Base64Bytes = Field(description="An audio file in Base64.")
    against: Base64Bytes = Field(description="The other, such as a teacher's.")


class ComparedTakes(BaseModel):
    """The other take's melody on the first one's time axis, and in its range."""

    points: list[list[float]] = Field(description="Seconds and Hz of the other's melody.")
    times: list[list[float]] = Field(
        description="The seconds of each shared word's edges: in the other, and in the take."
    )
    shift: float = Field(description="The semitones by which the other was moved.")
    syllables: list[dict[str, Any]] = Field(description="As in `entoa compare --against --json`.")
    differences: list[str] = Field(description="A sentence for each syllable where they part.")
    notes: list[str]
    sound: str = Field(description="WAV in Base64: the take, with the other's melody.")


class SourceAsk(BaseModel):
    """A step of a contour's `explanation`."""

    model_config = ConfigDict(extra="forbid")

    voice: str = Field(description="A name from /v1/voices.")
    level: str = Field(description="The step's `level`.")
    pattern: int = Field(description="The step's `pattern`.")
    sound: bool = Field(False, description="Adds the stretch of the recording.")


class SourceCard(BaseModel):
    """The words that a pattern was said with, inside their utterance's text."""

    before: str = ""
    words: str | None = Field(default=None, description="Null if the voice keeps no text for it.")
    after: str = ""
    audible: bool = Field(default=False, description="Whether its recording seems to be at hand.")
    sound: str | None = Field(default=None, description="WAV in Base64, if it was asked for.")


class UploadLimits(BaseModel):
    bytes: int
    seconds: int


UPLOAD_LIMITS = UploadLimits(bytes=20_000_000, seconds=60)


class VoiceCard(BaseModel):
    name: str
    language: str
    bundled: bool
    borrowed: bool = Field(description="Whether it is another language's bundled voice.")
    range: Range
    speakers: list[str]
    speaker_ranges: dict[str, Range]
    default_speaker: str | None
    styles: list[str]
    credit: str
    notes: list[str]


class LanguageCard(BaseModel):
    code: str
    name: str
    models: list[str]
    tone: bool = Field(description="Whether its words have tones, which no model gives.")
    piper_range: Range | None = Field(description="That of the Piper voice that speaks it.")


class VariantLimits(BaseModel):
    """The `models` that have variants, the `most` of them, and the most `characters` in all."""

    models: list[str]
    most: int = MOST_VARIANTS
    characters: int = MOST_CHARACTERS


class Catalogue(BaseModel):
    """Everything that a request can name."""

    voices: list[VoiceCard]
    languages: list[LanguageCard]
    other_languages: list[LanguageCard] = Field(description="Those that must borrow a `voice`.")
    variants: VariantLimits
    modalities: list[str]
    formats: list[str]
    uploads: UploadLimits = UPLOAD_LIMITS


class Load(BaseModel):
    running: int
    waiting: int


class Health(BaseModel):
    """The requests in each lane, which has `workers` processes."""

    status: Literal["ok"] = "ok"
    workers: int
    short: Load
    long: Load


class Refusal(BaseModel):
    detail: str = Field(description="The cause and the remedy, on one line.")
