"""What requests and answers hold. The OpenAPI description is made from these."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from ..engine.models import DEFAULT_MODEL, MODELS
from ..engine.request import MOST_VARIANTS
from ..prosody import Modality
from ..prosody.contour import SHORTEST_HOP

MOST_CHARACTERS = 5_000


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


class RecordingAsk(Options):
    """The query that goes with a recording."""

    text: str = Field("", description="What is said. Without it there is no model's melody.")


class Melodies(BaseModel):
    """A recording's own pitch, its stylised copy and a model's melody, on one time axis."""

    duration: float
    original: list[list[float]] = Field(description="Seconds and Hz of each voiced frame.")
    stylised: dict[str, Any] = Field(description="What `entoa annotate --json` prints.")
    model: dict[str, Any] | None = Field(description="What `entoa predict --json` prints.")
    differences: list[str] = Field(description="Where the original and the model part most.")
    sounds: dict[str, str] = Field(description="WAV in Base64: original, stylised and model.")
    notes: list[str] = []


class UploadLimits(BaseModel):
    bytes: int
    seconds: int


UPLOAD_LIMITS = UploadLimits(bytes=20_000_000, seconds=60)


class Range(BaseModel):
    """The 5th, 50th and 95th percentiles of F0, in Hz."""

    low: float
    median: float
    high: float


class VoiceCard(BaseModel):
    name: str
    language: str
    bundled: bool
    range: Range
    speakers: list[str]
    default_speaker: str | None
    styles: list[str]
    credit: str
    notes: list[str]


class LanguageCard(BaseModel):
    code: str
    name: str
    models: list[str]


class Catalogue(BaseModel):
    """Everything that a request can name."""

    voices: list[VoiceCard]
    languages: list[LanguageCard]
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
