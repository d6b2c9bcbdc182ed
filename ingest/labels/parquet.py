"""Parquet, as tab-separated text and the audio files that were inside it.

Hugging Face stores a recording as a struct of its file's `bytes` and its `path`. The later stages
read files, so each is written once to the user's cache folder.
"""

import hashlib
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ... import ledger
from ...prosody import CorpusError
from ..faults import UnusableError
from .annotation import unreadable
from .cells import as_line

# A recording is about a megabyte.
BATCH_ROWS = 32
AUDIO_COLUMN = "audio"

# Told a row's own path, which may be empty, its number, and how to save its audio in a file of
# a given name. It returns what the table should call the recording.
Keep = Callable[[str, int, Callable[[str], Path]], str]

_HOLDS_FILES = re.compile(r'^BLOB$|bytes"? BLOB')
_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "threads": 1,
}


def has_audio(path: Path) -> bool:
    """Whether a column holds files. A damaged table has none, and `unpack` says what is wrong."""
    try:
        with _rows(path, "LIMIT 0") as rows:
            return any(_HOLDS_FILES.search(str(column[1])) for column in rows.description)
    except UnusableError:
        return False


def column_names(path: Path) -> list[str]:
    """Return the names of a table's columns. A damaged one has none."""
    try:
        with _rows(path, "LIMIT 0") as rows:
            return [column[0] for column in rows.description]
    except UnusableError:
        return []


def unpack(path: Path, keep: Keep) -> str:
    """Return the table, with the name that `keep` gives each recording in place of its bytes."""
    with _rows(path) as rows:
        return "".join(_lines(rows, _folder(path), keep))


@contextmanager
def _rows(path: Path, limit: str = "") -> Iterator[Any]:
    import duckdb

    # DuckDB takes a path for a pattern.
    literal = re.sub(r"([*?\[])", r"[\1]", str(path.absolute()))
    query = f"FROM read_parquet(?, hive_partitioning = false) {limit}"
    try:
        with duckdb.connect(config=_SETTINGS) as connection:
            # Otherwise it keeps what it has read, and reads far ahead.
            connection.execute("SET enable_external_file_cache = false")
            connection.execute("SET streaming_buffer_size = '1KB'")
            yield connection.execute(query, [literal])
    except duckdb.Error as error:
        problem = f"damaged or not Parquet ({str(error).splitlines()[0]})"
        raise unreadable(problem, "download or export it again") from error


def _lines(rows: Any, folder: Path, keep: Keep) -> Iterator[str]:
    names = [column[0] for column in rows.description]
    audio = _audio_column(names, [str(column[1]) for column in rows.description])
    yield as_line(AUDIO_COLUMN if index == audio else name for index, name in enumerate(names))
    number = 0
    while batch := rows.fetchmany(BATCH_ROWS):
        for row in batch:
            number += 1
            cells = [_cell(value) for value in row]
            if audio is not None:
                cells[audio] = _kept(row[audio], number, folder, keep)
            yield as_line(cells)


def _audio_column(names: list[str], types: list[str]) -> int | None:
    binary = [index for index, kind in enumerate(types) if _HOLDS_FILES.search(kind)]
    usual = [index for index in binary if names[index].casefold() == AUDIO_COLUMN]
    if len(usual or binary) > 1:
        listed = ", ".join(names[index] for index in binary)
        raise unreadable(f"the columns {listed} could each be the audio", "name one of them audio")
    if not binary and any("sampling_rate" in kind for kind in types):
        raise unreadable("its audio is lists of samples", "cast that column to datasets.Audio")
    return next(iter(usual or binary), None)


def _kept(value: Any, number: int, folder: Path, keep: Keep) -> str:
    data = value.get("bytes") if isinstance(value, dict) else value
    reference = _cell(value)
    if not data:
        return reference
    return keep(reference, number, lambda name: _saved(data, folder / name))


def _cell(value: object) -> str:
    if isinstance(value, dict):
        return _cell(value.get("path"))
    return "" if value is None or isinstance(value, list | bytes) else str(value)


def _folder(path: Path) -> Path:
    """A file that has changed gets a new folder."""
    status = path.stat()
    identity = os.fsencode(f"{path.resolve()} {status.st_size} {status.st_mtime_ns}")
    return ledger.cache_folder() / "parquet" / hashlib.sha256(identity).hexdigest()[:16]


def _saved(data: bytes, path: Path) -> Path:
    try:
        if not (path.is_file() and path.stat().st_size == len(data)):
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_name(f".{os.getpid()}.part")
            draft.write_bytes(data)
            draft.replace(path)
    except OSError as error:
        raise CorpusError(
            f"{path.parent}: the audio inside Parquet cannot be unpacked here ({error.strerror});"
            " free some space, or name another folder in ENTOA_CACHE"
        ) from error
    return path
