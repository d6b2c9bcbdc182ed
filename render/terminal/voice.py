"""A voice as text for a terminal, from the object that `entoa info --json` prints."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from textwrap import fill
from typing import Any, TypeAlias

from .columns import align, printable

Info: TypeAlias = Mapping[str, Any]

LAST_COLUMN = 10  # tonic groups: longer phonic groups share it
FAULTS_SHOWN = 20
LINE_LETTERS = 96
LABEL_LETTERS = 10
VALUES_SHOWN = 5
VALUE_LETTERS = 22

_RANGE = ("low", "median", "high")
_OWN_KINDS = {"conditions": "condition", "speaker_columns": "of speakers", "tiers": "tier"}


def describe(info: Info) -> str:
    """Return the voice's range and size, its coverage, and the utterances that it left out."""
    parts = [
        _labelled(_facts(info)),
        _speaker_table(info["by_speaker"]),
        _own_table(info),
        _labelled(_words(info["learned_words"])),
        "Phonic groups by length in tonic groups:\n" + _coverage_table(info),
        _melody_table(info["melodies"]),
        _labelled(_gaps(info["lacks"])),
        "\n".join(map(printable, _faults(info["faults"]))),
    ]
    return "\n\n".join(filter(None, parts))


def by_column(counts: Mapping[int, int]) -> dict[str, int]:
    """Put the counts of phonic groups by length under the headings of a table."""
    longer = sum(count for length, count in counts.items() if length >= LAST_COLUMN)
    shorter = {str(length): counts.get(length, 0) for length in range(1, LAST_COLUMN)}
    return shorter | {f"{LAST_COLUMN}+": longer}


def _labelled(facts: Iterator[tuple[str, str]]) -> str:
    indent = " " * LABEL_LETTERS
    return "\n".join(
        fill(
            printable(text),
            LINE_LETTERS,
            initial_indent=label.ljust(LABEL_LETTERS),
            subsequent_indent=indent,
            break_on_hyphens=False,
            break_long_words=False,
        )
        for label, text in facts
        if text
    )


def _facts(info: Info) -> Iterator[tuple[str, str]]:
    yield "Voice", info["voice"]
    yield "Language", info["language"]
    pitch = "{low:.0f} to {high:.0f} Hz (5th to 95th percentile), median {median:.0f} Hz"
    yield "Range", (pitch + ", {span} semitones").format_map(info["range"])
    corpus = f"{info['utterances']:,} utterances"
    if info["speech_seconds"]:
        corpus += f", {info['speech_seconds'] / 60:,.1f} min of speech"
    if len(info["speakers"] or ()) > 1:
        corpus += f", {len(info['speakers']):,} speakers"
    yield "Corpus", corpus
    if len(info["speakers"] or ()) > 1:
        default = info["default_speaker"] or "all of them pooled"
        yield "Speaker", f"{default}, unless --speaker names one"
    yield "Styles", ", ".join(info["styles"])
    yield "Base", info["base"] or ""
    counts = (f"{count:,} {level.replace('_', ' ')}" for level, count in info["patterns"].items())
    yield "Patterns", ", ".join(counts)
    if info["pruned"]:
        yield "Pruned", "The counts are of the patterns kept; the text and labels are gone."
    if info["lexicon_words"]:
        yield "Lexicon", f"your own is stored; entries: {info['lexicon_words']:,}"
    yield "Credit", info["credit"]
    yield from (("Note", note) for note in info["notes"])


def _speaker_table(speakers: Sequence[Info]) -> str:
    if not any(speaker["speaker"] for speaker in speakers):
        return ""
    rows = [
        [printable(speaker["speaker"]) or "(unnamed)"]
        + [f"{speaker['utterances']:,}" if speaker["utterances"] else ""]
        + [f"{speaker['range'][key]:.0f}" if speaker["range"] else "-" for key in _RANGE]
        for speaker in speakers
    ]
    header = ["speaker", "utterances", *(f"{key} Hz" for key in _RANGE)]
    return align(header, rows, numbers=header[1:])


def _own_table(info: Info) -> str:
    """Return the user's conditions and tiers, under the names that `--where` and `--by` take."""
    rows = [
        [own["column"], kind, f"{own['utterances']:,}", _values(own["values"])]
        for key, kind in _OWN_KINDS.items()
        for own in info[key]
    ]
    return align(["your column", "kind", "utterances", "values"], rows, numbers=["utterances"])


def _values(counts: Mapping[str, int]) -> str:
    shown = []
    for value, count in islice(counts.items(), VALUES_SHOWN):
        short = value if len(value) <= VALUE_LETTERS else value[:VALUE_LETTERS] + "…"
        shown.append(f"{short} ({count:,})")
    more = f" and {len(counts) - VALUES_SHOWN:,} more" if len(counts) > VALUES_SHOWN else ""
    return ", ".join(shown) + more


def _words(learned: Info | None) -> Iterator[tuple[str, str]]:
    if learned is None:
        return
    asking = " ".join(learned["question_words"]) or "none, so every question is a yes/no question"
    yield "Learned", "Function words: " + (" ".join(learned["function_words"]) or "none")
    yield "", f"Question words: {asking}"
    if learned["from_lexicon"]:
        yield "", "From the lexicon: " + " ".join(learned["from_lexicon"])
    yield "", "--lexicon corrects these, in `entoa build` or `entoa predict`."


def _coverage_table(info: Info) -> str:
    header = ["modality", "sentences", *by_column({})]
    rows = []
    for modality, lengths in info["coverage"].items():
        counts = [info["sentences"][modality], *by_column(lengths).values()]
        rows.append([modality, *(f"{count:,}" if count else "-" for count in counts)])
    return align(header, rows, numbers=header[1:])


def _melody_table(melodies: Info) -> str:
    rows = [[modality, melody["source"], melody["reason"]] for modality, melody in melodies.items()]
    return align(["modality", "melody from", "why"], rows, numbers=[])


def _gaps(lacks: Info) -> Iterator[tuple[str, str]]:
    yield "Lacks", ", ".join(lacks["modalities"])
    yield "Has few", ", ".join(lacks["scarce"])
    if lengths := ", ".join(map(str, lacks["lengths"])):
        yield "Lengths", f"no phonic group has this many tonic groups: {lengths}"
    if any(lacks.values()):
        yield "", "Such sentences still get a contour. `entoa script` picks what to record next."


def _faults(faults: Sequence[Mapping[str, str]]) -> Iterator[str]:
    if not faults:
        return
    causes = Counter(fault["cause"] for fault in faults).most_common()
    yield "Left out of the build: " + ", ".join(f"{count:,} {cause}" for cause, count in causes)
    for fault in faults[:FAULTS_SHOWN]:
        yield "  {utterance}: {cause}: {detail}".format_map(fault)
    if len(faults) > FAULTS_SHOWN:
        yield f"  and {len(faults) - FAULTS_SHOWN:,} more, which --json lists"
