"""Reading a voice's corpus back, exactly as it was measured."""

from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from duckdb import DuckDBPyConnection

from .. import prosody
from ..prosody import (
    Allophone,
    CorrectionKind,
    CorrectionSource,
    Fault,
    Modality,
    NoteCode,
    PitchNote,
    PitchRange,
    PitchTrack,
    Recording,
    Seconds,
    Sentence,
    Syllable,
    TierLabel,
    TreeCorrection,
    Utterance,
    VoiceError,
    Word,
    WordClass,
)
from .connection import reading, records

_ALLOPHONE_COLUMNS = (
    "phone, start_time, end_time, semitones, measured, theoretical,"
    " syllable_position, word_position, phonic_group, sentence, modality"
)


class CorpusSize(NamedTuple):
    """A pruned voice knows only its count of utterances."""

    utterances: int
    speakers: list[str] | None
    speech: Seconds | None


class StoredSpeaker(NamedTuple):
    """`range` is None if none of the speaker's allophones could be measured."""

    name: str
    utterances: int
    range: PitchRange | None


def read_faults(path: Path) -> list[Fault]:
    """Return why utterances were left out of the voice."""
    with reading(Path(path)) as connection:
        rows = records(connection, "SELECT utterance, file, cause, detail FROM faults")
    return [Fault(*row) for row in rows]


def read_size(path: Path) -> CorpusSize:
    """Return how much the voice learned from."""
    with reading(path) as connection:
        [row] = records(
            connection,
            "SELECT (SELECT count(DISTINCT utterance) FROM sources) AS utterances,"
            " (SELECT list(DISTINCT speaker) FROM utterances) AS speakers,"
            " (SELECT round(sum(duration), 1) FROM allophones) AS speech",
        )
    return CorpusSize(row.utterances, row.speakers, row.speech)


def read_speakers(path: Path) -> list[StoredSpeaker]:
    """Return the speakers in order of name. A pruned voice has none."""
    with reading(path) as connection:
        rows = records(
            connection,
            "SELECT speaker, count(DISTINCT id) AS utterances,"
            " list(semitones) FILTER (WHERE measured) AS semitones"
            " FROM utterances JOIN allophones ON id = utterance"
            " GROUP BY speaker ORDER BY speaker",
        )
    speakers = []
    for row in rows:
        pitch_range = PitchRange.of(np.array(row.semitones)) if row.semitones else None
        speakers.append(StoredSpeaker(row.speaker, row.utterances, pitch_range))
    return speakers


def read_recordings(path: Path) -> list[Recording]:
    """Return the recordings in the order in which they were written."""
    with reading(Path(path)) as connection:
        [metadata] = records(connection, "SELECT language, pruned FROM metadata")
        if metadata.pruned:
            raise VoiceError(f"{path}: a pruned voice holds no recordings; use the full voice")
        return _recordings(connection, metadata.language)


def _recordings(connection: DuckDBPyConnection, language: str) -> list[Recording]:
    tracks = stored_tracks(connection)
    notes = _by_utterance(connection, "pitch_notes", "code, value")
    conditions = _by_utterance(connection, "conditions", "name, value, of_speaker")
    labels = _by_utterance(connection, "tier_labels", "tier, start_time, end_time, label")
    corrections = _by_utterance(connection, "corrections", "kind, source, word_position")
    allophones = _by_utterance(connection, "allophones", _ALLOPHONE_COLUMNS)
    syllables = _by_utterance(
        connection, "syllables", "position, word_position, syllable, nucleus, secondary_stress"
    )
    words = _by_utterance(
        connection,
        "words",
        "position, word, word_class, stress, tonic, punctuation, text_start, text_end",
    )
    recordings = []
    for row in records(
        connection,
        "SELECT id, speaker, text, text_warnings, fingerprint, audio, span, self_aligned"
        " FROM utterances",
    ):
        own_allophones = allophones[row.id]
        if not own_allophones:
            raise ValueError(f"utterance {row.id} has no allophones")
        own_words = _words(words[row.id], syllables[row.id], own_allophones)
        sentences = _sentences(own_words, own_allophones)
        utterance = Utterance(
            row.text,
            language,
            sentences,
            tuple(row.text_warnings),
            corrections=tuple(map(_correction, corrections[row.id])),
        )
        recording = Recording(
            id=row.id,
            speaker=row.speaker,
            utterance=utterance,
            semitones=np.array([allophone.semitones for allophone in own_allophones]),
            measured=np.array([allophone.measured for allophone in own_allophones]),
            theoretical=tuple(allophone.theoretical for allophone in own_allophones),
            track=tracks[row.id],
            fingerprint=row.fingerprint,
            audio=row.audio,
            span=tuple(row.span) or None,
            self_aligned=row.self_aligned,
            pitch_notes=tuple(PitchNote(NoteCode(note.code), note.value) for note in notes[row.id]),
            conditions={one.name: one.value for one in conditions[row.id]},
            speaker_conditions=frozenset(one.name for one in conditions[row.id] if one.of_speaker),
            tier_labels=tuple(map(_tier_label, labels[row.id])),
        )
        recordings.append(recording)
    return recordings


def _tier_label(row: Any) -> TierLabel:
    return TierLabel(row.tier, row.start_time, row.end_time, row.label)


def _correction(row: Any) -> TreeCorrection:
    return TreeCorrection(CorrectionKind(row.kind), CorrectionSource(row.source), row.word_position)


def _by_utterance(connection: DuckDBPyConnection, table: str, columns: str) -> dict[str, list[Any]]:
    """Return each utterance's rows of a table, in order. One that has none gives an empty list."""
    grouped = defaultdict(list)
    query = f"SELECT utterance, {columns} FROM {table} ORDER BY utterance, position"
    for row in records(connection, query):
        grouped[row.utterance].append(row)
    return grouped


def stored_tracks(connection: DuckDBPyConnection) -> dict[str, PitchTrack]:
    # Fetched as arrays, because a Python float for each frame would take eight times the memory.
    columns: dict[str, Any] = connection.execute(
        "SELECT utterance, start_time, hop, semitones, floor, ceiling, tracker_version"
        " FROM pitch_tracks"
    ).fetchnumpy()
    tracks = {}
    for index, utterance in enumerate(columns["utterance"]):
        tracks[utterance] = PitchTrack(
            start=float(columns["start_time"][index]),
            hop=float(columns["hop"][index]),
            semitones=np.ma.filled(columns["semitones"][index], np.nan),
            floor=float(columns["floor"][index]),
            ceiling=float(columns["ceiling"][index]),
            tracker_version=int(columns["tracker_version"][index]),
        )
    return tracks


def _words(word_rows: list[Any], syllable_rows: list[Any], allophone_rows: list[Any]) -> list[Word]:
    """Return one utterance's words, from its rows in the three tables."""
    allophones_of_syllable = defaultdict(list)
    for row in allophone_rows:
        allophone = Allophone(row.phone, row.start_time, row.end_time)
        allophones_of_syllable[row.syllable_position].append(allophone)
    syllables_of_word = defaultdict(list)
    for row in syllable_rows:
        allophones = tuple(allophones_of_syllable[row.position])
        syllable = Syllable(row.syllable, allophones, row.nucleus, row.secondary_stress)
        syllables_of_word[row.word_position].append(syllable)
    return [
        Word(
            text=row.word,
            word_class=WordClass(row.word_class),
            syllables=tuple(syllables_of_word[row.position]),
            stress=row.stress,
            tonic=row.tonic,
            punctuation=row.punctuation,
            span=(row.text_start, row.text_end),
        )
        for row in word_rows
    ]


def _sentences(words: list[Word], allophone_rows: list[Any]) -> tuple[Sentence, ...]:
    """Return the words in the sentences and phonic groups that their allophones name."""
    row_of_word = {row.word_position: row for row in allophone_rows}
    modalities = {}
    groups_of_sentence = defaultdict(lambda: defaultdict(list))
    for position, row in row_of_word.items():
        modalities[row.sentence] = Modality(row.modality)
        groups_of_sentence[row.sentence][row.phonic_group].append(words[position])
    sentences = []
    for sentence, groups in groups_of_sentence.items():
        phonic_groups = tuple(prosody.phonic_group(members) for members in groups.values())
        sentences.append(Sentence(modalities[sentence], phonic_groups))
    return tuple(sentences)
