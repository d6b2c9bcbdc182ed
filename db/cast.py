"""Reading a voice's speakers and styles, and where each of its patterns came from."""

import numpy as np
from duckdb import DuckDBPyConnection

from ..prosody import PitchRange
from ..prosody.delivery import PACE, Cast, Delivery, Origin, is_offset, offset_name
from ..prosody.patterns import Weights
from .connection import records


def read_cast(connection: DuckDBPyConnection) -> Cast:
    speakers = records(connection, "SELECT * FROM speakers ORDER BY name")
    styles = records(connection, "SELECT name, condition FROM styles ORDER BY name")
    origins = records(connection, "SELECT utterance, speaker, style, from_base FROM origins")
    return Cast(
        ranges={row.name: PitchRange(row.f0_low, row.f0_median, row.f0_high) for row in speakers},
        default_speaker=next((row.name for row in speakers if row.is_default), None),
        styles=[row.name for row in styles],
        style_column=styles[0].condition if styles else "",
        origins={row.utterance: Origin(row.speaker, row.style, row.from_base) for row in origins},
    )


def older_paces(connection: DuckDBPyConnection, cast: Cast, weights: Weights) -> Weights:
    """Return each speaker's pace as an offset, for a full voice whose networks learned none."""
    if len(cast.ranges) < 2 or any(map(is_offset, weights)) or PACE not in weights:
        return {}
    rows = records(
        connection,
        "SELECT speaker, ln(avg(duration) / (SELECT avg(duration) FROM allophones)) AS slowness"
        " FROM utterances JOIN allophones ON id = utterance GROUP BY speaker",
    )
    return {
        offset_name(PACE, trait): np.full_like(weights[PACE], row.slowness)
        for row in rows
        for trait in Delivery(row.speaker).traits
    }
