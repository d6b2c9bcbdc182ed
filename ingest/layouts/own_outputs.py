"""Results of entoa's that lie in a corpus: those that say nothing, outdated ones, and our tiers."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from ... import ledger
from .. import audio
from ..entries import OtherTier, TreeTiers
from ..faults import UnusableError
from ..labels import MAX_LABEL_BYTES, Annotation, parquet
from ..labels.names import heading
from ..labels.trigraphs import in_unicode
from ..pitch.intsint import TONES
from .files import Inventory, Source

OTHER_AUDIO = "entoa made it for other audio"

# Enough for the text of a day's speech, which comes before the keys that tell our JSON.
_JSON_HEAD_BYTES = 2**20
_HEAD_BYTES = 4096
_CONTOUR_JSON = re.compile(
    rb'"words":\s*\[\s*(?:\],\s*"phonic_groups"|\{\s*"text":\s*"(?:[^"\\]|\\.)*",\s*"class":)'
)
# What `check`, `compare` and `info` print.
_REPORT_JSON = re.compile(
    rb'\s*\{\s*"(?:corpus|voice)":\s*"[^"]*",\s*"(?:layout"|voice"|language":\s*"[^"]*",\s*"pruned")'
)
_EXPORTED_COLUMNS = {b"utterance", b"f0_mean", b"f0_slope", b"peak_time"}
_CSV_COLUMNS = (
    {b"phone", b"f0", b"phonic_group", b"tonic_group"},
    {b"time", b"f0", b"tone"},
    _EXPORTED_COLUMNS,
)
_OUR_TIERS = {"phonic_groups", "tonic_groups"}
_OUR_FURTHER_TIERS = {"sentences", "syllables", "modalities", "speakers"}
# Codecs pad or trim a recording by up to about this many seconds.
_SAME_LENGTH_SECONDS = 0.1


def without_results(found: Inventory, suspect: Callable[[Source], bool] = bool) -> Inventory:
    """Return the files less our JSON, CSV and Parquet, which are told by their content.

    TextGrids that have only points, such as tones, move to `untimed`. Only `suspect` files are
    opened.
    """
    kept = Inventory(found.audio, masters=found.masters, unread=found.unread)
    kept.tables = [table for table in found.tables if not (suspect(table) and _is_result(table))]
    for source in found.labels:
        if not suspect(source):
            kept.labels.append(source)
        elif source.suffix == ".textgrid" and _has_only_points(source.path):
            kept.untimed.append(source)
        elif not _is_result(source):
            kept.labels.append(source)
    return kept


def without_word_lists(files: list[Source], has_text: bool) -> list[Source]:
    """Return a recording's files less the word times that `align` wrote, if it has other text."""
    lists = [f for f in files if f.suffix in (".ctm", ".srt", ".vtt") and is_as_written(f.path)]
    others = [file for file in files if file not in lists]
    return others if others or has_text else files


def is_outdated(file: Source, annotation: Annotation, recording: Path) -> bool:
    """Whether entoa wrote these labels for other audio, by the ledger or by a contour's length."""
    if file.suffix not in (".textgrid", ".eaf"):
        return False
    if made_for_other_audio(file.path, recording):
        return True
    seconds = length_of_contour(annotation)
    return seconds is not None and _lasts_otherwise(recording, seconds)


def made_for_other_audio(labels: Path, recording: Path) -> bool:
    """Whether the ledger says that entoa wrote these labels, and for audio that is not this."""
    records = ledger.written_as(ledger.digest(labels)) or ledger.written_at(labels)[:1]
    timed = {written.audio for written in records} - {""}
    return bool(timed) and ledger.digest(recording) not in timed


def is_as_written(labels: Path) -> bool:
    """Whether a file is one of ours with nothing changed, though it may have been moved."""
    return bool(ledger.written_as(ledger.digest(labels)))


def length_of_contour(annotation: Annotation) -> float | None:
    """Return the seconds that a contour's own TextGrid covers, or None for any other labels."""
    if not _OUR_TIERS.issubset(tier.name for tier in annotation.tiers):
        return None
    return max(
        (tier.intervals[-1].end for tier in annotation.tiers if tier.intervals), default=None
    )


def tree_tiers(path: Path, annotation: Annotation) -> TreeTiers | None:
    """Return a file's tiers that a user may correct, with those that entoa wrote beside them."""
    ours = _our_tier_names(annotation)
    found = {}
    for tier in reversed(annotation.tiers):
        if heading(tier.name) in ours and heading(tier.name) in TreeTiers._fields:
            found[heading(tier.name)] = tuple(sorted(in_unicode(tier).intervals))
    if not found:
        return None
    is_changed = bool(ledger.written_at(path)) and not is_as_written(path)
    return TreeTiers(path, is_changed, **found)


def users_tiers(tiers: Sequence[OtherTier], annotation: Annotation) -> list[OtherTier]:
    """Return those of a file's other tiers that have labels, and that entoa does not write."""
    ours = _our_tier_names(annotation)
    labelled = (tier for tier in tiers if tier.intervals)
    return [tier for tier in labelled if heading(tier.name) not in ours and not _is_intsint(tier)]


def _our_tier_names(annotation: Annotation) -> set[str]:
    """Other programs write `syllables` too, with the dictionary's stress in place of accents."""
    names = {heading(tier.name) for tier in annotation.tiers}
    has_our_tones = any(_is_intsint(tier) for tier in annotation.others if tier.intervals)
    if names & _OUR_TIERS or has_our_tones or {"sentences", "modalities"} <= names:
        return _OUR_TIERS | _OUR_FURTHER_TIERS
    return {"modalities"}


def _is_intsint(tier: OtherTier) -> bool:
    return tier.name == "tones" and {point.label for point in tier.intervals} <= set(TONES)


def _lasts_otherwise(recording: Path, seconds: float) -> bool:
    try:
        return abs(audio.duration(recording) - seconds) > _SAME_LENGTH_SECONDS
    except UnusableError:
        return False  # The audio's own fault is named when it is read.


def _is_result(source: Source) -> bool:
    if source.suffix in (".json", ".jsonl"):
        head = _bytes(source.path, _JSON_HEAD_BYTES)
        return bool(_CONTOUR_JSON.search(head) or _REPORT_JSON.match(head))
    if source.suffix == ".csv":
        header = _bytes(source.path, _HEAD_BYTES).partition(b"\n")[0]
        names = set(re.findall(rb"\w+", header))
        return any(columns <= names for columns in _CSV_COLUMNS)
    if source.suffix == ".parquet":
        return {name.encode() for name in parquet.column_names(source.path)} >= _EXPORTED_COLUMNS
    return False


def _has_only_points(path: Path) -> bool:
    head = _bytes(path, _HEAD_BYTES)
    if b"IntervalTier" in head or b"TextTier" not in head:
        return False
    return b"IntervalTier" not in _bytes(path, MAX_LABEL_BYTES)


def _bytes(path: Path, most: int) -> bytes:
    """Return the start of a file without zeros, so that ASCII shows in UTF-16 too."""
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(most).replace(b"\0", b"")
    except OSError:
        return b""
