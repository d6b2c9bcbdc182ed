"""Voice formats, and how an older one is read as if it were the present one.

Readers see the present format alone, through a view of each table. To store something new, declare
it in `schema.py`, and add a line here that says what stands for it in older voices.
"""

from collections.abc import Container
from typing import NamedTuple

FORMAT_VERSION = 3
FIRST_TABLES = (
    "metadata",
    "sentences",
    "phonic_groups",
    "tonic_groups",
    "weights",
    "sources",
    "utterances",
    "words",
    "syllables",
    "allophones",
    "pitch_tracks",
    "faults",
)


class AddedTable(NamedTuple):
    """A table that came with the format `since`, and the query that stands for it before.

    That query also stands for an `optional` table in any voice that lacks it.
    """

    since: int
    name: str
    before: str
    optional: bool = False


class AddedColumn(NamedTuple):
    """A column that came with the format `since`, and the expression that stands for it before."""

    since: int
    table: str
    name: str
    before: str


# Format 2 kept a note on pitch only as one of these warnings. They are history: never reword them.
_CODE_OF_WARNING = """CASE
    WHEN warning LIKE 'mains hum was removed before tracking its pitch%' THEN 'hum'
    WHEN warning LIKE 'it is mostly one steady tone%' THEN 'tone'
    WHEN warning LIKE 'its channels hold different voices%' THEN 'channel'
    WHEN warning LIKE 'it is short and its pitch is unclear%' THEN 'unclear'
END"""
_NOTES_IN_WARNINGS = f"""
    SELECT utterance, position, {_CODE_OF_WARNING} AS code,
        TRY_CAST(regexp_extract(warning, '[0-9]+') AS DOUBLE) AS value
    FROM (
        SELECT id AS utterance, unnest(warnings) AS warning,
            unnest(range(len(warnings))) AS position
        FROM voice.utterances
    )
    WHERE code IS NOT NULL
"""
_OTHER_WARNINGS = f"[warning FOR warning IN warnings IF ({_CODE_OF_WARNING}) IS NULL]"
# Only the first tracker had limits in whole hertz. `--append` may have kept its tracks in format 2.
_TRACKER_BY_LIMITS = "CASE WHEN floor % 1 = 0 AND ceiling % 1 = 0 THEN 1 ELSE 2 END"
_NO_LEARNED_WORDS = """
    SELECT NULL AS word, NULL AS word_class, NULL AS tonic, NULL AS asks, NULL AS corrected,
        NULL AS uses
    LIMIT 0
"""
_NO_TUNES = "SELECT NULL AS modality, 0 AS position, NULL AS anchor, 0 AS level, 0 AS lift LIMIT 0"
_NO_LEXICON = """
    SELECT NULL AS word, NULL AS ipa, NULL AS word_class, NULL AS stress, NULL AS asks LIMIT 0
"""
_NO_CONDITIONS = """
    SELECT '' AS utterance, 0 AS position, '' AS name, '' AS value, false AS of_speaker LIMIT 0
"""
_NO_TIER_LABELS = """
    SELECT '' AS utterance, 0 AS position, '' AS tier, 0::DOUBLE AS start_time,
        0::DOUBLE AS end_time, '' AS label
    LIMIT 0
"""
_NO_CORRECTIONS = """
    SELECT '' AS utterance, 0 AS position, '' AS kind, '' AS source, 0 AS word_position LIMIT 0
"""
_SPEAKERS_IN_CORPUS = """
    SELECT name, hertz[1] AS f0_low, hertz[2] AS f0_median, hertz[3] AS f0_high, is_default
    FROM (
        SELECT speaker AS name,
            [100 * 2 ** (value / 12) FOR value IN percentiles] AS hertz,
            2 * said > (SELECT count(*) FROM voice.utterances) AS is_default
        FROM (
            SELECT speaker, count(DISTINCT id) AS said,
                quantile_cont(semitones, [0.05, 0.5, 0.95]) AS percentiles
            FROM voice.utterances JOIN voice.allophones ON id = utterance
            WHERE measured GROUP BY speaker
        )
    )
"""
_ORIGINS_IN_CORPUS = """
    SELECT id AS utterance, speaker, '' AS style, false AS from_base FROM voice.utterances
"""
_NO_STYLES = "SELECT '' AS name, '' AS condition LIMIT 0"
_NO_BASE = "SELECT '' AS name, '' AS language, '' AS credit LIMIT 0"

ADDED_TABLES = (
    AddedTable(2, "learned_words", _NO_LEARNED_WORDS),
    AddedTable(3, "pitch_notes", _NOTES_IN_WARNINGS),
    AddedTable(3, "tunes", _NO_TUNES, optional=True),
    AddedTable(3, "lexicon", _NO_LEXICON, optional=True),
    AddedTable(3, "conditions", _NO_CONDITIONS, optional=True),
    AddedTable(3, "tier_labels", _NO_TIER_LABELS, optional=True),
    AddedTable(3, "corrections", _NO_CORRECTIONS, optional=True),
    AddedTable(3, "speakers", _SPEAKERS_IN_CORPUS, optional=True),
    AddedTable(3, "styles", _NO_STYLES, optional=True),
    AddedTable(3, "origins", _ORIGINS_IN_CORPUS, optional=True),
    AddedTable(3, "base", _NO_BASE, optional=True),
    AddedTable(3, "base_weights", "FROM voice.weights LIMIT 0", optional=True),
)
ADDED_COLUMNS = (
    AddedColumn(2, "metadata", "general", "false"),
    AddedColumn(3, "utterances", "text_warnings", _OTHER_WARNINGS),
    AddedColumn(3, "pitch_tracks", "tracker_version", _TRACKER_BY_LIMITS),
    AddedColumn(3, "phonic_groups", "starts_sentence", "position = 0"),
    AddedColumn(3, "tonic_groups", "unmeasured", "[]::INTEGER[]"),
    # Without keys and estimates, the search goes by a pattern's form and by its fit to the guide.
    AddedColumn(3, "tonic_groups", "estimates", "nuclei"),
    AddedColumn(3, "tonic_groups", "keys", "''::BLOB"),
)


def tables_of(version: int) -> list[str]:
    """Return the names of the tables that a file of this format must hold."""
    added = [table.name for table in ADDED_TABLES if table.since <= version and not table.optional]
    return [*FIRST_TABLES, *added]


def present_views(version: int, held: Container[str]) -> dict[str, str]:
    """Return, for each table of the present format, a query of a file attached as `voice`.

    `held` names the file's own tables.
    """
    queries = {name: f"FROM voice.{name}" for name in FIRST_TABLES}
    for table in ADDED_TABLES:
        is_held = table.since <= version and table.name in held
        queries[table.name] = f"FROM voice.{table.name}" if is_held else table.before
    for column in ADDED_COLUMNS:
        if column.since > version:
            earlier = queries[column.table]
            queries[column.table] = f"SELECT *, {column.before} AS {column.name} FROM ({earlier})"
    return queries
