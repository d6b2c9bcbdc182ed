"""Patterns and recordings as rows, whose keys are the columns of `schema.py`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from sqlalchemy import Table

from ..prosody import Fault, Floats, Recording, Syllable, TonicGroup, Word, to_hertz
from ..prosody.delivery import Cast
from ..prosody.patterns import Knowledge, LexiconEntry, PhonicPattern, SentencePattern, TonicPattern
from . import schema
from .formats import FORMAT_VERSION

Row: TypeAlias = dict[str, Any]
Rows: TypeAlias = dict[Table, list[Row]]


def knowledge_rows(knowledge: Knowledge) -> Rows:
    """Return the rows of the tables that a pruned voice keeps."""
    rows: Rows = defaultdict(list)
    rows[schema.metadata].append(_metadata_row(knowledge))
    for word in (knowledge.words or {}).values():
        rows[schema.learned_words].append(word._asdict() | {"word_class": word.word_class.value})
    for modality, tune in knowledge.tunes.items():
        for position, target in enumerate(tune):
            place = {"modality": modality.value, "position": position}
            rows[schema.tunes].append(place | target._asdict() | {"anchor": target.anchor.value})
    rows[schema.lexicon] = [_lexicon_row(entry) for entry in knowledge.lexicon]
    for signature, utterance in knowledge.sources.items():
        rows[schema.sources].append({"utterance": utterance, "signature": signature})
    for name, array in knowledge.weights.items():
        rows[schema.weights].append(_weights_row(name, array))
    rows |= _cast_rows(knowledge.cast)
    if base := knowledge.base:
        rows[schema.base] = [{"name": base.name, "language": base.language, "credit": base.credit}]
        rows[schema.base_weights] = [_weights_row(*named) for named in base.weights.items()]
    for sentence in knowledge.patterns.sentences:
        rows[schema.sentences].append(_sentence_row(sentence))
        for position, phonic in enumerate(sentence.phonic_groups):
            rows[schema.phonic_groups].append(_phonic_row(phonic, sentence, position))
            for tonic in phonic.tonic_groups:
                rows[schema.tonic_groups].append(_tonic_row(tonic, phonic))
    return rows


def fault_rows(faults: Iterable[Fault]) -> Rows:
    """Return the rows that say what was left out."""
    return {schema.faults: [fault._asdict() for fault in faults]}


def corpus_rows(recordings: Iterable[Recording], patterns: Iterator[SentencePattern]) -> Rows:
    """Return the rows of the recordings, drawing one of `patterns` for each of their sentences."""
    rows: Rows = defaultdict(list)
    for recording in recordings:
        rows[schema.utterances].append(_utterance_row(recording))
        rows[schema.pitch_tracks].append(_track_row(recording))
        rows[schema.pitch_notes] += _note_rows(recording)
        rows[schema.conditions] += _condition_rows(recording)
        rows[schema.tier_labels] += _tier_rows(recording)
        rows[schema.corrections] += _correction_rows(recording)
        writer = _TreeWriter(recording, rows)
        for group in _cut_groups(recording, patterns):
            writer.add(group)
    return rows


def _metadata_row(knowledge: Knowledge) -> Row:
    return {
        "format_version": FORMAT_VERSION,
        "language": knowledge.language,
        "f0_low": knowledge.range.low,
        "f0_median": knowledge.range.median,
        "f0_high": knowledge.range.high,
        "pruned": knowledge.pruned,
        "credit": knowledge.credit,
        "general": knowledge.words is not None,
    }


def _cast_rows(cast: Cast) -> Rows:
    speakers = [
        {
            "name": name,
            "f0_low": own.low,
            "f0_median": own.median,
            "f0_high": own.high,
            "is_default": name == cast.default_speaker,
        }
        for name, own in cast.ranges.items()
    ]
    return {
        schema.speakers: speakers,
        schema.styles: [{"name": name, "condition": cast.style_column} for name in cast.styles],
        schema.origins: [{"utterance": name} | one._asdict() for name, one in cast.origins.items()],
    }


def _lexicon_row(entry: LexiconEntry) -> Row:
    return {
        "word": entry.word,
        "ipa": entry.ipa,
        "word_class": entry.word_class and entry.word_class.value,
        "stress": entry.stress,
        "asks": entry.asks,
    }


def _weights_row(name: str, array: Floats) -> Row:
    return {
        "name": name,
        "shape": np.array(array.shape, np.int32),
        "numbers": array.astype(np.float32).ravel(),
    }


def _sentence_row(sentence: SentencePattern) -> Row:
    return {
        "id": sentence.id,
        "utterance": sentence.source,
        "modality": sentence.modality.value,
        "levels": sentence.levels,
    }


def _phonic_row(group: PhonicPattern, sentence: SentencePattern, position: int) -> Row:
    return {
        "id": group.id,
        "sentence": sentence.id,
        "utterance": group.source,
        "position": position,
        "modality": group.modality.value,
        "ends_sentence": group.ends_sentence,
        "length": len(group.tonic_groups),
        "syntagmas": " ".join(group.syntagmas),
        "level": group.level,
        "targets": group.targets,
        "starts_sentence": group.starts_sentence,
    }


def _tonic_row(group: TonicPattern, parent: PhonicPattern) -> Row:
    return {
        "id": group.id,
        "phonic_group": parent.id,
        "utterance": group.source,
        "position": group.position,
        "syntagma": group.syntagma.value,
        "accent": group.accent.value,
        "stress": group.stress,
        "nuclei": group.nuclei,
        "stressed_voicing": group.stressed_syllable.voicing,
        "stressed_values": group.stressed_syllable.semitones,
        "last_voicing": group.last_syllable.voicing,
        "last_values": group.last_syllable.semitones,
        "unmeasured": np.array(group.unmeasured, np.int32),
        "estimates": group.estimates,
        "keys": group.keys,
    }


def _utterance_row(recording: Recording) -> Row:
    return {
        "id": recording.id,
        "speaker": recording.speaker,
        "text": recording.utterance.text,
        "warnings": list(recording.warnings),
        "text_warnings": list(recording.utterance.warnings),
        "fingerprint": recording.fingerprint,
        "audio": recording.audio,
        "span": list(recording.span or ()),
        "self_aligned": recording.self_aligned,
    }


def _track_row(recording: Recording) -> Row:
    track = recording.track
    return {
        "utterance": recording.id,
        "start_time": track.start,
        "hop": track.hop,
        "floor": track.floor,
        "ceiling": track.ceiling,
        "semitones": track.semitones.astype(np.float32),
        "tracker_version": track.tracker_version,
    }


def _note_rows(recording: Recording) -> Iterator[Row]:
    for position, note in enumerate(recording.pitch_notes):
        yield {
            "utterance": recording.id,
            "position": position,
            "code": note.code.value,
            "value": note.value,
        }


def _condition_rows(recording: Recording) -> Iterator[Row]:
    for position, (name, value) in enumerate(recording.conditions.items()):
        yield {
            "utterance": recording.id,
            "position": position,
            "name": name,
            "value": value,
            "of_speaker": name in recording.speaker_conditions,
        }


def _tier_rows(recording: Recording) -> Iterator[Row]:
    for position, label in enumerate(recording.tier_labels):
        yield {
            "utterance": recording.id,
            "position": position,
            "tier": label.tier,
            "start_time": label.start,
            "end_time": label.end,
            "label": label.label,
        }


def _correction_rows(recording: Recording) -> Iterator[Row]:
    for position, correction in enumerate(recording.corrections):
        yield {
            "utterance": recording.id,
            "position": position,
            "kind": correction.kind.value,
            "source": correction.source.value,
            "word_position": correction.word,
        }


class _CutGroup(NamedTuple):
    """A tonic group, the patterns that were cut from it and its parents, and its place."""

    tree: TonicGroup
    tonic: TonicPattern
    phonic: PhonicPattern
    sentence: SentencePattern
    position_in_sentence: int


def _cut_groups(recording: Recording, patterns: Iterator[SentencePattern]) -> Iterator[_CutGroup]:
    for sentence in recording.utterance.sentences:
        pattern = next(patterns)
        position = 0
        for phonic_tree, phonic in zip(sentence.phonic_groups, pattern.phonic_groups, strict=True):
            for tree, tonic in zip(phonic_tree.tonic_groups, phonic.tonic_groups, strict=True):
                yield _CutGroup(tree, tonic, phonic, pattern, position)
                position += 1


class _TreeWriter:
    """Adds one recording's words, syllables and allophones, counting their positions."""

    def __init__(self, recording: Recording, rows: Rows) -> None:
        self.recording = recording
        self.rows = rows
        self.hertz = to_hertz(recording.semitones)
        self.word_position = 0
        self.syllable_position = 0
        self.allophone_position = 0

    def add(self, group: _CutGroup) -> None:
        in_group = 0
        for word in group.tree.words:
            self.rows[schema.words].append(self._word_row(word, group))
            for syllable in word.syllables:
                self.rows[schema.syllables].append(self._syllable_row(syllable))
                context = self._context(group, word, syllable, in_group)
                for index in range(len(syllable.allophones)):
                    row = self._allophone_row(syllable, index) | context
                    self.rows[schema.allophones].append(row)
                    self.allophone_position += 1
                self.syllable_position += 1
                in_group += 1
            self.word_position += 1

    def _word_row(self, word: Word, group: _CutGroup) -> Row:
        text_start, text_end = word.span
        return {
            "utterance": self.recording.id,
            "position": self.word_position,
            "tonic_group": group.tonic.id,
            "word": word.text,
            "word_class": word.word_class.value,
            "tonic": word.tonic,
            "stress": word.stress,
            "punctuation": word.punctuation,
            "text_start": text_start,
            "text_end": text_end,
        }

    def _syllable_row(self, syllable: Syllable) -> Row:
        return {
            "utterance": self.recording.id,
            "position": self.syllable_position,
            "word_position": self.word_position,
            "syllable": syllable.text,
            "nucleus": syllable.nucleus,
            "secondary_stress": syllable.secondary_stress,
        }

    def _allophone_row(self, syllable: Syllable, index: int) -> Row:
        """Return the columns that are the allophone's own."""
        allophone = syllable.allophones[index]
        position = self.allophone_position
        return {
            "utterance": self.recording.id,
            "position": position,
            "phone": allophone.phone,
            "theoretical": self.recording.theoretical[position],
            "start_time": allophone.start,
            "end_time": allophone.end,
            "duration": allophone.duration,
            "f0": float(self.hertz[position]),
            "semitones": float(self.recording.semitones[position]),
            "measured": bool(self.recording.measured[position]),
            "vowel": allophone.features.vowel,
            "voiced": allophone.features.voiced,
            "nucleus": index == syllable.nucleus,
            "position_in_syllable": index,
        }

    def _context(self, group: _CutGroup, word: Word, syllable: Syllable, in_group: int) -> Row:
        """Return the columns that all the allophones of a syllable share."""
        return {
            "word": word.text,
            "stressed": in_group == group.tree.stress,
            "syllable_structure": syllable.structure,
            "syllable_in_tonic_group": in_group,
            "accent": group.tonic.accent.value,
            "syntagma": group.tonic.syntagma.value,
            "tonic_group_in_phonic_group": group.tonic.position,
            "tonic_group_in_sentence": group.position_in_sentence,
            "modality": group.sentence.modality.value,
            "syllable_position": self.syllable_position,
            "word_position": self.word_position,
            "tonic_group": group.tonic.id,
            "phonic_group": group.phonic.id,
            "sentence": group.sentence.id,
        }
