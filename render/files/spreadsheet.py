"""A contour as CSV: a row for each allophone, with its times, F0 and features."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from math import isnan
from typing import IO

import numpy as np

from ...prosody import Contour
from .features import features_of
from .parts import with_counts
from .records import HERTZ_DECIMALS, TIME_DECIMALS, Record, describe_contour
from .settings import WriterSettings
from .writing import encoded

FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")
_SIGNED_NUMBER = re.compile(r"[+-](\d+[.,]?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def phone_rows(contour: Contour) -> list[Record]:
    """Return a row for each allophone. `f0` is in Hz, and NaN for a voiceless one."""
    utterance = contour.utterance
    rows = zip(utterance.allophones, contour.phone_f0(), features_of(utterance), strict=True)
    return [
        {
            "phone": allophone.phone,
            "start": round(float(allophone.start), TIME_DECIMALS),
            "end": round(float(allophone.end), TIME_DECIMALS),
            "f0": round(float(f0), HERTZ_DECIMALS),
            "text": utterance.words[features.word].text,
        }
        | features._asdict()
        for allophone, f0, features in rows
    ]


def rows_of_table(contour: Contour) -> list[Record]:
    """Return the allophones' rows with what was measured, or for want of text the points' rows."""
    if not (measurements := contour.measurements):
        return phone_rows(contour)
    if not contour.utterance.sentences:
        speaker = measurements.registers[0].speaker
        return [tone | {"speaker": speaker} for tone in describe_contour(contour)["tones"]]
    rows = phone_rows(contour)
    starts = [allophone.start for allophone in contour.utterance.allophones]
    tones = np.split(contour.tones, np.searchsorted(contour.times, starts[1:]))
    for row, measured, own in zip(rows, measurements.measured.tolist(), tones, strict=True):
        row |= {"measured": measured, "tone": " ".join(own)}
        row["speaker"] = measurements.speakers[row["sentence"]]
    return rows


def to_csv(contour: Contour) -> str:
    return table_of(rows_of_table(contour))


def to_bytes(contour: Contour, settings: WriterSettings) -> bytes:
    return encoded(to_csv(contour))


def write_parts(parts: Iterable[Contour], file: IO[bytes], settings: WriterSettings) -> None:
    for part, before in with_counts(parts):
        rows = phone_rows(part)
        for row in rows:
            for unit in ("sentence", "phonic_group", "tonic_group", "word", "syllable"):
                row[unit] += before[unit]
        file.write(encoded(table_of(rows, header=not before["word"])))


def to_one_csv(contours: Mapping[str, Contour]) -> str:
    """Return the rows of many recordings, each with its `id` first."""
    return table_of(
        [{"id": name} | row for name, one in contours.items() for row in rows_of_table(one)]
    )


def table_of(rows: Sequence[Record], *, header: bool = True) -> str:
    columns = dict.fromkeys(name for row in rows for name in row)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows([columns] * header)
    writer.writerows([_cell(row.get(name, "")) for name in columns] for row in rows)
    return text.getvalue()


def as_inert_text(text: str) -> str:
    """Return the text with an apostrophe before it, if a spreadsheet would run it as a formula."""
    is_formula = text.startswith(FORMULA_SIGNS) and not _SIGNED_NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text


def _cell(value: object) -> object:
    if isinstance(value, str):
        return as_inert_text(value)
    return "" if isinstance(value, float) and isnan(value) else value
