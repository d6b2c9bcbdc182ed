"""A table of any length as CSV or Parquet, both written by DuckDB."""

import codecs
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

import duckdb
import pandas as pd

from ...db.connection import NO_EXTENSIONS
from ...prosody import OutputError
from .spreadsheet import as_inert_text
from .writing import replacing

FORMATS = ("csv", "parquet")
MEMORY = "250MB"  # DuckDB keeps the rest of a long table on disk
BLOCK_BYTES = 2**20

_SQL_TYPES = {"b": "BOOLEAN", "i": "BIGINT", "f": "DOUBLE"}


def format_of(path: Path) -> str:
    """Return `csv` or `parquet`, by the file's name."""
    format = path.suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise OutputError(f"{path}: not a table's name; give one that ends in .csv or .parquet")
    return format


def write_table(path: Path, pieces: Iterable[pd.DataFrame]) -> None:
    """Write the rows of all the pieces, which have the same columns. NaN is left empty."""
    format = format_of(path)
    if format == "csv":
        pieces = map(_for_csv, pieces)
    with replacing(path) as file, tempfile.TemporaryDirectory(prefix="entoa-") as folder:
        draft = Path(folder, "table")
        try:
            _copy(pieces, draft, format)
        except duckdb.Error as error:
            cause = str(error).partition("\n")[0]
            raise OutputError(f"{path}: cannot be written ({cause})") from error
        # Without the mark, Excel reads IPA and accents in the locale's own encoding.
        if format == "csv" and not _is_ascii(draft):
            file.write(codecs.BOM_UTF8)
        with draft.open("rb") as written:
            shutil.copyfileobj(written, file)


def _copy(pieces: Iterable[pd.DataFrame], draft: Path, format: str) -> None:
    spill = str(draft.with_name("spill"))
    settings = {**NO_EXTENSIONS, "threads": 1, "memory_limit": MEMORY, "temp_directory": spill}
    with duckdb.connect(config=settings) as connection:
        connection.execute("SET enable_progress_bar = false")
        for piece in pieces:
            connection.execute(f"CREATE TABLE IF NOT EXISTS exported ({_declared(piece)})")
            connection.register("piece", piece.set_axis(range(piece.shape[1]), axis=1))
            connection.execute("INSERT INTO exported FROM piece")
            connection.unregister("piece")
        connection.execute(f"COPY exported TO ? (FORMAT {format})", [str(draft)])


def _declared(piece: pd.DataFrame) -> str:
    """Return the columns in SQL. A column of text keeps its type even where it is empty."""
    columns = []
    for name, dtype in piece.dtypes.items():
        quoted = str(name).replace('"', '""')
        columns.append(f'"{quoted}" {_SQL_TYPES.get(dtype.kind, "TEXT")}')
    return ", ".join(columns)


def _for_csv(piece: pd.DataFrame) -> pd.DataFrame:
    """Return the table with no name or text that a spreadsheet would run."""
    piece = piece.copy()
    for name, column in piece.select_dtypes(exclude=["number", "bool"]).items():
        inert = {text: as_inert_text(text) for text in column.dropna().unique()}
        piece[name] = column.map(inert).astype(object)
    # R takes DuckDB's own `true` and `false` for text.
    for name, column in piece.select_dtypes(bool).items():
        piece[name] = column.map({True: "TRUE", False: "FALSE"})
    return piece.rename(columns=as_inert_text)


def _is_ascii(path: Path) -> bool:
    with path.open("rb") as file:
        return all(block.isascii() for block in iter(lambda: file.read(BLOCK_BYTES), b""))
