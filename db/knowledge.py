"""Loading a voice's patterns and weights into memory, once, with DuckDB alone."""

from collections import defaultdict
from math import isfinite
from pathlib import Path

import numpy as np
from duckdb import DuckDBPyConnection

from ..prosody import Accent, Modality, PitchRange, Syntagma, WordClass
from ..prosody.patterns import (
    Base,
    Knowledge,
    LearnedWord,
    LearnedWords,
    LexiconEntry,
    Patterns,
    PhonicPattern,
    SegmentalPattern,
    SentencePattern,
    TonicPattern,
    Weights,
)
from ..prosody.tunes import Anchor, Target, Tunes
from .cast import older_paces, read_cast
from .connection import reading, records


def read_knowledge(path: Path) -> Knowledge:
    """Return all that prediction needs, and let go of the file."""
    with reading(path) as connection:
        [metadata] = records(
            connection, "SELECT language, f0_low, f0_median, f0_high, pruned, credit FROM metadata"
        )
        sources = connection.execute("SELECT signature, utterance FROM sources").fetchall()
        cast = read_cast(connection)
        weights = _weights(connection, "weights")
        return Knowledge(
            language=metadata.language,
            range=PitchRange(metadata.f0_low, metadata.f0_median, metadata.f0_high),
            patterns=_patterns(connection),
            weights={**weights, **older_paces(connection, cast, weights)},
            sources=dict(sources),
            pruned=metadata.pruned,
            credit=metadata.credit,
            words=_learned_words(connection),
            texts=_texts(connection),
            tunes=_tunes(connection),
            lexicon=_lexicon(connection, path),
            cast=cast,
            base=_base(connection),
        )


def _texts(connection: DuckDBPyConnection) -> dict[int, str]:
    """Return the words of each tonic group, by its id."""
    # An ordered `string_agg` takes five times as long.
    words = defaultdict(list)
    query = "SELECT tonic_group, word FROM words ORDER BY tonic_group, position"
    for tonic_group, word in connection.execute(query).fetchall():
        words[tonic_group].append(word)
    return {tonic_group: " ".join(own) for tonic_group, own in words.items()}


def _tunes(connection: DuckDBPyConnection) -> Tunes:
    tunes: Tunes = {}
    query = "SELECT modality, anchor, level, lift FROM tunes ORDER BY modality, position"
    for row in records(connection, query):
        target = Target(Anchor(row.anchor), row.level, row.lift)
        tunes.setdefault(Modality(row.modality), []).append(target)
    return tunes


def _lexicon(connection: DuckDBPyConnection, path: Path) -> list[LexiconEntry]:
    return [
        LexiconEntry(
            word=row.word,
            ipa=row.ipa,
            word_class=row.word_class and WordClass(row.word_class),
            stress=row.stress,
            place=f"the lexicon in {path}",
            asks=row.asks,
        )
        for row in records(connection, "SELECT word, ipa, word_class, stress, asks FROM lexicon")
    ]


def _learned_words(connection: DuckDBPyConnection) -> LearnedWords | None:
    [metadata] = records(connection, "SELECT general FROM metadata")
    if not metadata.general:
        return None
    words = {}
    query = "SELECT word, word_class, tonic, asks, corrected, uses FROM learned_words"
    for row in records(connection, query):
        words[row.word] = LearnedWord(
            word=row.word,
            word_class=WordClass(row.word_class),
            tonic=row.tonic,
            asks=row.asks,
            corrected=row.corrected,
            uses=row.uses,
        )
    return words


def _patterns(connection: DuckDBPyConnection) -> Patterns:
    phonic_groups = _phonic_groups(connection)
    rows = records(connection, "SELECT id, utterance, modality FROM sentences ORDER BY id")
    if not rows:
        raise ValueError("it holds no patterns")
    return Patterns(
        SentencePattern(row.id, row.utterance, Modality(row.modality), tuple(phonic_groups[row.id]))
        for row in rows
    )


def _phonic_groups(connection: DuckDBPyConnection) -> dict[int, list[PhonicPattern]]:
    """Return the phonic groups' patterns, by the id of their sentence."""
    tonic_groups = _tonic_groups(connection)
    by_sentence = defaultdict(list)
    for row in records(
        connection,
        "SELECT sentence, id, utterance, modality, starts_sentence, ends_sentence, level"
        " FROM phonic_groups ORDER BY id",
    ):
        pattern = PhonicPattern(
            id=row.id,
            source=row.utterance,
            modality=Modality(row.modality),
            starts_sentence=row.starts_sentence,
            ends_sentence=row.ends_sentence,
            level=row.level,
            tonic_groups=tuple(tonic_groups[row.id]),
        )
        by_sentence[row.sentence].append(pattern)
    return dict(by_sentence)


def _tonic_groups(connection: DuckDBPyConnection) -> dict[int, list[TonicPattern]]:
    """Return the tonic groups' patterns, by the id of their phonic group."""
    # Looking a member up is quicker than calling its enum, and a cold start does it for each group.
    syntagmas = {member.value: member for member in Syntagma}
    accents = {member.value: member for member in Accent}
    by_phonic_group = defaultdict(list)
    for row in records(
        connection,
        "SELECT phonic_group, id, utterance, position, syntagma, accent, stress, nuclei,"
        " stressed_voicing, stressed_values, last_voicing, last_values, unmeasured, estimates,"
        " keys"
        " FROM tonic_groups ORDER BY id",
    ):
        if (
            not 0 <= row.stress < len(row.nuclei)
            or not isfinite(sum(row.nuclei))
            or len(row.estimates) != len(row.nuclei)
        ):
            raise ValueError(f"tonic group {row.id} is damaged")
        pattern = TonicPattern(
            id=row.id,
            source=row.utterance,
            position=row.position,
            syntagma=syntagmas[row.syntagma],
            accent=accents[row.accent],
            stress=row.stress,
            nuclei=row.nuclei,
            stressed_syllable=SegmentalPattern(row.stressed_voicing, row.stressed_values),
            last_syllable=SegmentalPattern(row.last_voicing, row.last_values),
            unmeasured=row.unmeasured,
            estimates=row.estimates,
            keys=row.keys,
        )
        by_phonic_group[row.phonic_group].append(pattern)
    return dict(by_phonic_group)


def _base(connection: DuckDBPyConnection) -> Base | None:
    for row in records(connection, "SELECT name, language, credit FROM base"):
        return Base(row.name, row.language, row.credit, _weights(connection, "base_weights"))
    return None


def _weights(connection: DuckDBPyConnection, table: str) -> Weights:
    columns = connection.execute(f"SELECT name, shape, numbers FROM {table}").fetchnumpy()
    return {
        name: np.asarray(numbers, dtype=float).reshape(tuple(shape))
        for name, shape, numbers in zip(*columns.values(), strict=True)
    }
