"""A voice's corpus as tables to study: a row for each unit of one level of the tree."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection
from pandas import DataFrame

from ..prosody import PitchTrack, VoiceError
from .connection import reading, records
from .corpus import stored_tracks

# From the largest. A sentence has a position, but no table of its own.
_TREE = ("utterance", "sentence", "phonic_group", "tonic_group", "word", "syllable", "allophone")
LEVELS = tuple(level for level in reversed(_TREE) if level != "sentence")

# Every allophone, with what `syllables` and `words` say of it, and a key for each level above it.
_ALLOPHONES = """
    SELECT a.*, a.sentence AS sentence_key, a.phonic_group AS phonic_group_key,
        a.tonic_group AS tonic_group_key, a.word_position AS word_key,
        a.syllable_position AS syllable_key, a.position AS allophone_key,
        s.syllable, s.secondary_stress, s.syllable_in_word, w.word_class, w.tonic, w.punctuation,
        s.syllable_in_word = w.stress AS lexical_stress,
        a.position_in_syllable = 0 AND s.syllable_in_word = 0 AS opens_word,
        a.stressed AND a.nucleus AS accented_vowel
    FROM allophones a
    JOIN (
        SELECT *, position - min(position) OVER (PARTITION BY utterance, word_position)
            AS syllable_in_word
        FROM syllables
    ) s ON s.utterance = a.utterance AND s.position = a.syllable_position
    JOIN words w ON w.utterance = a.utterance AND w.position = a.word_position
"""

# The features that a level's units have, and pass on to the smaller units inside them.
_FEATURES = {
    "tonic_group": ("syntagma", "accent", "tonic_group_in_phonic_group", "tonic_group_in_sentence"),
    "word": ("word", "word_class", "tonic", "punctuation"),
    "syllable": (
        "syllable",
        "stressed",
        "lexical_stress",
        "secondary_stress",
        "syllable_structure",
        "syllable_in_word",
        "syllable_in_tonic_group",
    ),
    "allophone": ("phone", "theoretical", "vowel", "voiced", "nucleus", "position_in_syllable"),
}
_WORDS = "string_agg(word, ' ' ORDER BY position) FILTER (opens_word)"
_LABELS = {"allophone": "any_value(phone)", "syllable": "any_value(syllable)"}
_MODALITIES = "array_to_string(list_sort(list(DISTINCT modality)), ' ')"
# What the Galician paper calls a group's structure.
_STRUCTURE = {
    "syntagmas": "string_agg(syntagma, ' ' ORDER BY position) FILTER (accented_vowel)",
    "verb_positions": (
        "coalesce(string_agg(tonic_group_in_phonic_group::TEXT, ' ' ORDER BY position)"
        " FILTER (accented_vowel AND syntagma = 'verbal'), '')"
    ),
}
_IN_ORDER = "(PARTITION BY utterance ORDER BY first_allophone)"


class OwnTables(NamedTuple):
    """What the user added to a corpus: the voice's two tables, with their rows in order."""

    conditions: DataFrame
    tier_labels: DataFrame


class StudiedCorpus(NamedTuple):
    """`units` has a table for each level that was asked for, in order of utterance and time.

    `utterances` has each one's `speaker`, `text` and `pitch_notes` by id. `stresses` has, for each
    word, the `stress_onset` of its stressed vowel, whether it is `accented`, and its
    `tonic_group_start`.
    """

    units: dict[str, DataFrame]
    utterances: DataFrame
    stresses: DataFrame
    tracks: dict[str, PitchTrack]
    own: OwnTables


def read_units(path: Path, levels: Iterable[str]) -> StudiedCorpus:
    """Return the corpus of a full voice, cut into units."""
    with reading(path) as connection:
        _check_full(path, connection)
        return StudiedCorpus(
            units={level: connection.execute(_query(level)).df() for level in levels},
            utterances=_utterances(connection),
            stresses=_stresses(connection),
            tracks=stored_tracks(connection),
            own=_own_tables(connection),
        )


def read_own_tables(path: Path) -> OwnTables:
    """Return the conditions and the labels of the user's tiers. A pruned voice has none."""
    with reading(path) as connection:
        return _own_tables(connection)


def unit_columns(level: str) -> list[str]:
    """Return the names of the columns of a level's table."""
    return ["utterance", *_aggregates(level), *_places(level)]


def _check_full(path: Path, connection: DuckDBPyConnection) -> None:
    [metadata] = records(connection, "SELECT pruned FROM metadata")
    if metadata.pruned:
        raise VoiceError(
            f"{path}: a pruned voice holds no corpus to study;"
            " use the full voice that `entoa build` wrote"
        )


def _utterances(connection: DuckDBPyConnection) -> DataFrame:
    query = """
        SELECT id, speaker, text, coalesce(codes, '') AS pitch_notes
        FROM utterances LEFT JOIN (
            SELECT utterance, array_to_string(list_sort(list(DISTINCT code)), ' ') AS codes
            FROM pitch_notes GROUP BY utterance
        ) ON id = utterance
        ORDER BY id
    """
    return connection.execute(query).df().set_index("id")


def _stresses(connection: DuckDBPyConnection) -> DataFrame:
    query = f"""
        SELECT utterance, word_position, start_time AS stress_onset, stressed AS accented,
            min(start_time) OVER (PARTITION BY utterance, tonic_group) AS tonic_group_start
        FROM ({_ALLOPHONES}) QUALIFY nucleus AND lexical_stress
    """
    return connection.execute(query).df()


def _own_tables(connection: DuckDBPyConnection) -> OwnTables:
    conditions = """
        SELECT utterance, name, value, of_speaker FROM conditions
        ORDER BY of_speaker, position, utterance
    """
    labels = """
        SELECT utterance, tier, start_time AS start, end_time AS "end", label FROM tier_labels
        ORDER BY utterance, position
    """
    return OwnTables(connection.execute(conditions).df(), connection.execute(labels).df())


def _query(level: str) -> str:
    keys = ", ".join(["utterance", *(f"{name}_key" for name in _containing(level))])
    aggregates = _aggregates(level)
    named = ", ".join(f'"{name}"' for name in aggregates)
    return f"""
        SELECT utterance, {named}, {_selected(_places(level))}
        FROM (
            SELECT {keys}, min(position) AS first_allophone, {_selected(aggregates)}
            FROM ({_ALLOPHONES}) GROUP BY {keys}
        )
        ORDER BY utterance, first_allophone
    """


def _selected(expressions: dict[str, str]) -> str:
    return ", ".join(f'{expression} AS "{name}"' for name, expression in expressions.items())


def _containing(level: str) -> tuple[str, ...]:
    """Return the levels from the sentence down to this one."""
    return _TREE[1 : _TREE.index(level) + 1]


def _aggregates(level: str) -> dict[str, str]:
    """Return the columns that a unit's own allophones give."""
    columns = {
        "label": _LABELS.get(level, _WORDS),
        "start": "min(start_time)",
        "end": "max(end_time)",
        "modality": _MODALITIES if level == "utterance" else "any_value(modality)",
    }
    for name in _containing(level):
        columns |= {feature: f"any_value({feature})" for feature in _FEATURES.get(name, ())}
    if level == "phonic_group":
        columns |= _STRUCTURE
    for name in _TREE[_TREE.index(level) + 1 :]:
        columns[f"{name}_count"] = f"max({name}_key) - min({name}_key) + 1"
    return columns


def _places(level: str) -> dict[str, str]:
    """Return the columns that say where a unit lies among the others of its utterance."""
    columns = {}
    for name in _containing(level):
        key = f"{name}_key"
        columns[f"{name}_position"] = f"{key} - min({key}) OVER (PARTITION BY utterance)"
        columns[f"{name}_from_end"] = f"max({key}) OVER (PARTITION BY utterance) - {key}"
    for name in ("phonic_group", "sentence"):
        if name in _containing(level)[:-1]:
            key = f"{name}_key"
            columns[f"starts_{name}"] = f"lag({key}) OVER {_IN_ORDER} IS DISTINCT FROM {key}"
            columns[f"ends_{name}"] = f"lead({key}) OVER {_IN_ORDER} IS DISTINCT FROM {key}"
    if level != "utterance":
        columns["pause_after"] = f'lead(start) OVER {_IN_ORDER} - "end"'
    return columns
