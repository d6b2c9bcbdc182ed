"""What a voice holds, and what it lacks."""

from collections import Counter
from pathlib import Path
from typing import Any

from .. import language as languages
from .. import ownership
from ..assemble.estimate import ENOUGH_SENTENCES
from ..db.corpus import read_faults, read_size, read_speakers
from ..db.units import read_own_tables
from ..ingest.entries import name_of
from ..prosody import Modality, OutputError, PitchRange
from ..render.files.writing import write_bytes
from .columns import own_columns
from .voice import Voice

# The Galician paper's corpus has sentences of up to this many tonic groups.
LONGEST_EXPECTED = 10


def info(voice: Voice) -> dict[str, Any]:
    """Return what `entoa info --json` prints."""
    patterns = voice.patterns
    coverage = voice.coverage()
    sentences = Counter(sentence.modality for sentence in patterns.sentences)
    lengths = {length for counts in coverage.values() for length in counts}
    lexicon = voice.lexicon_for(voice.language)
    scarce = [one for one in Modality if 0 < sentences[one] < ENOUGH_SENTENCES[one]]
    return {
        "voice": name_of(voice.path),
        "language": voice.language,
        "pruned": voice.pruned,
        "credit": voice.credit,
        "base": voice.base,
        "styles": voice.styles,
        "default_speaker": voice.default_speaker,
        "notes": list(voice.notes),
        "range": _range(voice.range),
        **_corpus(voice),
        **_own_columns(voice),
        "patterns": {
            "sentences": len(patterns.sentences),
            "phonic_groups": len(patterns.phonic_groups),
            "tonic_groups": len(patterns.tonic_groups),
        },
        "sentences": {modality.value: sentences[modality] for modality in Modality},
        "coverage": {modality.value: counts for modality, counts in coverage.items()},
        "melodies": _melodies(voice),
        "lacks": {
            "modalities": [modality.value for modality in Modality if not sentences[modality]],
            "scarce": [modality.value for modality in scarce],
            "lengths": sorted(set(range(1, LONGEST_EXPECTED + 1)) - lengths),
        },
        "learned_words": _learned_words(voice),
        "lexicon_words": len(list(lexicon.entries())) if lexicon else 0,
        "faults": [fault._asdict() for fault in read_faults(voice.path)],
    }


def save_picture(voice: Voice, path: Path) -> None:
    """Draw aligned phonic groups of one structure, and the coverage, as PNG or SVG."""
    from ..render.pictures.voice import voice_picture

    format = path.suffix.lower().removeprefix(".")
    if format not in ("png", "svg"):
        raise OutputError(f"{path}: not a picture's name; give one that ends in .png or .svg")
    kind = "pruned voice" if voice.pruned else "voice"
    title = f"{name_of(voice.path)}  ·  {languages.get(voice.language).name} {kind}"
    picture = voice_picture(title, voice.patterns.phonic_groups, voice.coverage(), format)
    with ownership.run():
        ownership.protect(voice.path)
        write_bytes(path, picture)


def _corpus(voice: Voice) -> dict[str, Any]:
    """Return the corpus's size. A pruned voice knows its utterances' count and who spoke."""
    utterances, speakers, seconds = read_size(voice.path)
    stored = read_speakers(voice.path)
    if voice.pruned:
        speakers = voice.speakers or None
        stored = [(name, None, voice.range_of(name)) for name in voice.speakers]
    return {
        "utterances": utterances,
        "speakers": speakers and sorted(speakers),
        "by_speaker": [
            {"speaker": name, "utterances": count, "range": _range(pitch) if pitch else None}
            for name, count, pitch in stored
        ],
        "speech_seconds": seconds,
    }


def _own_columns(voice: Voice) -> dict[str, list[dict[str, Any]]]:
    """Return the user's columns and tiers, each with the count of every value, commonest first."""
    found = {"condition": [], "speaker": [], "tier": []}
    for exported, own in own_columns(read_own_tables(voice.path)).items():
        texts = own.rows["label" if own.kind == "tier" else "value"]
        found[own.kind].append(
            {
                "name": own.name,
                "column": exported,
                "utterances": len(set(own.rows["utterance"])),
                "values": dict(Counter(texts).most_common()),
            }
        )
    return {
        "conditions": found["condition"],
        "speaker_columns": found["speaker"],
        "tiers": found["tier"],
    }


def _melodies(voice: Voice) -> dict[str, dict[str, Any]]:
    """Return where each modality's melody comes from."""
    tunings = voice.tunings()
    melodies = {}
    for modality in Modality:
        tuning = tunings.get(modality)
        if tuning is None:
            melody = {"source": "corpus", "tune_share": 0.0, "reason": ""}
        else:
            source = "tune" if tuning.share == 1 else "corpus and tune"
            melody = {
                "source": "your tune" if tuning.users else source,
                "tune_share": tuning.share,
                "reason": tuning.reason,
            }
        melodies[modality.value] = melody
    return melodies


def _range(pitch: PitchRange) -> dict[str, float]:
    return {key: round(getattr(pitch, key), 1) for key in ("low", "median", "high", "span")}


def _learned_words(voice: Voice) -> dict[str, list[str]] | None:
    if voice.learned_words is None:
        return None
    words = voice.learned_words.values()
    return {
        "function_words": [word.word for word in words if not word.tonic],
        "question_words": [word.word for word in words if word.asks],
        "from_lexicon": [word.word for word in words if word.corrected],
    }
