"""The tables of a voice. docs/database.md describes every column.

A new table or column also needs its line in `formats.py`, for the voices that lack it.
"""

from typing import Any

from sqlalchemy import (
    ARRAY,
    REAL,
    BigInteger,
    Boolean,
    Column,
    Double,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
)

schema = MetaData()
_Numbers = ARRAY(REAL)


def _table(name: str, /, *, nullable: tuple[str, ...] = (), **types: Any) -> Table:
    # No keys are declared: a voice is written once, and DuckDB's indexes would double its size.
    columns = [Column(key, kind, nullable=key in nullable) for key, kind in types.items()]
    return Table(name, schema, *columns)


# What was learned. A pruned voice keeps these tables alone.

metadata = _table(
    "metadata",
    format_version=Integer,
    language=Text,
    f0_low=Double,
    f0_median=Double,
    f0_high=Double,
    pruned=Boolean,
    credit=Text,
    general=Boolean,
)
sentences = _table(
    "sentences",
    id=Integer,
    utterance=Text,
    modality=Text,
    levels=_Numbers,
)
phonic_groups = _table(
    "phonic_groups",
    id=Integer,
    sentence=Integer,
    utterance=Text,
    position=Integer,
    modality=Text,
    ends_sentence=Boolean,
    length=Integer,
    syntagmas=Text,
    level=REAL,
    targets=_Numbers,
    starts_sentence=Boolean,
)
tonic_groups = _table(
    "tonic_groups",
    id=Integer,
    phonic_group=Integer,
    utterance=Text,
    position=Integer,
    syntagma=Text,
    accent=Text,
    stress=Integer,
    nuclei=_Numbers,
    stressed_voicing=Text,
    stressed_values=_Numbers,
    last_voicing=Text,
    last_values=_Numbers,
    unmeasured=ARRAY(Integer),
    estimates=_Numbers,
    keys=LargeBinary,
)
weights = _table("weights", name=Text, shape=ARRAY(Integer), numbers=_Numbers)
sources = _table("sources", utterance=Text, signature=BigInteger)
learned_words = _table(
    "learned_words",
    word=Text,
    word_class=Text,
    tonic=Boolean,
    asks=Boolean,
    corrected=Boolean,
    uses=Integer,
)
tunes = _table(
    "tunes",
    nullable=("level", "lift"),
    modality=Text,
    position=Integer,
    anchor=Text,
    level=Double,
    lift=Double,
)
lexicon = _table(
    "lexicon",
    nullable=("ipa", "word_class", "stress"),
    word=Text,
    ipa=Text,
    word_class=Text,
    stress=Integer,
    asks=Boolean,
)
speakers = _table(
    "speakers",
    name=Text,
    f0_low=Double,
    f0_median=Double,
    f0_high=Double,
    is_default=Boolean,
)
styles = _table("styles", name=Text, condition=Text)
origins = _table("origins", utterance=Text, speaker=Text, style=Text, from_base=Boolean)
base = _table("base", name=Text, language=Text, credit=Text)
base_weights = _table("base_weights", name=Text, shape=ARRAY(Integer), numbers=_Numbers)

# The corpus itself.

utterances = _table(
    "utterances",
    id=Text,
    speaker=Text,
    text=Text,
    warnings=ARRAY(Text),
    fingerprint=Text,
    audio=Text,
    span=ARRAY(Double),
    self_aligned=Boolean,
    text_warnings=ARRAY(Text),
)
words = _table(
    "words",
    utterance=Text,
    position=Integer,
    tonic_group=Integer,
    word=Text,
    word_class=Text,
    tonic=Boolean,
    stress=Integer,
    punctuation=Text,
    text_start=Integer,
    text_end=Integer,
)
syllables = _table(
    "syllables",
    utterance=Text,
    position=Integer,
    word_position=Integer,
    syllable=Text,
    nucleus=Integer,
    secondary_stress=Boolean,
)
allophones = _table(
    "allophones",
    nullable=("theoretical",),
    utterance=Text,
    position=Integer,
    phone=Text,
    theoretical=Text,
    word=Text,
    start_time=Double,
    end_time=Double,
    duration=Double,
    f0=Double,
    semitones=Double,
    measured=Boolean,
    vowel=Boolean,
    voiced=Boolean,
    nucleus=Boolean,
    stressed=Boolean,
    position_in_syllable=Integer,
    syllable_structure=Text,
    syllable_in_tonic_group=Integer,
    accent=Text,
    syntagma=Text,
    tonic_group_in_phonic_group=Integer,
    tonic_group_in_sentence=Integer,
    modality=Text,
    syllable_position=Integer,
    word_position=Integer,
    tonic_group=Integer,
    phonic_group=Integer,
    sentence=Integer,
)
pitch_tracks = _table(
    "pitch_tracks",
    utterance=Text,
    start_time=Double,
    hop=Double,
    floor=Double,
    ceiling=Double,
    semitones=_Numbers,
    tracker_version=Integer,
)
pitch_notes = _table(
    "pitch_notes",
    nullable=("value",),
    utterance=Text,
    position=Integer,
    code=Text,
    value=Double,
)
conditions = _table(
    "conditions",
    utterance=Text,
    position=Integer,
    name=Text,
    value=Text,
    of_speaker=Boolean,
)
tier_labels = _table(
    "tier_labels",
    utterance=Text,
    position=Integer,
    tier=Text,
    start_time=Double,
    end_time=Double,
    label=Text,
)
corrections = _table(
    "corrections",
    utterance=Text,
    position=Integer,
    kind=Text,
    source=Text,
    word_position=Integer,
)
faults = _table("faults", utterance=Text, file=Text, cause=Text, detail=Text)
