"""Picking rows of a table by the values of its columns, as `--where NAME=VALUE` does."""

from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ..prosody import EntoaError, Mask
from ..render.terminal.columns import printable

Where: TypeAlias = Mapping[str, Any]

VALUES_SHOWN = 20
VALUE_LETTERS = 40
EMPTY = "(empty)"


def parse_where(flags: Iterable[str], names: Collection[str]) -> dict[str, list[str]]:
    """Return the values that `NAME=VALUE` flags give each name. Either side may hold a `=`."""
    where: dict[str, list[str]] = {}
    for flag in flags:
        cuts = [index for index, sign in enumerate(flag) if sign == "="]
        if not cuts:
            raise EntoaError(
                f"--where {printable(flag)}: give NAME=VALUE; the names are {listed(names)}"
            )
        cut = next((cut for cut in cuts if flag[:cut] in names), cuts[0])
        where.setdefault(flag[:cut], []).append(flag[cut + 1 :])
    return where


def check_name(name: str, names: Collection[str], level: str) -> None:
    """Refuse a name that is no column, and say which are."""
    if name in names:
        return
    by_folded = {known.casefold(): known for known in names}
    near = get_close_matches(str(name).casefold(), by_folded, n=1)
    hint = f" (is it {printable(by_folded[near[0]])}?)" if near else ""
    raise EntoaError(
        f"no condition or column is called {printable(repr(name))}{hint} at the level {level};"
        f" there are {listed(names)}"
    )


def rows_where(table: pd.DataFrame, where: Where) -> pd.DataFrame:
    """Return the rows that have, under every name, one of its values. There is at least one."""
    met = []
    for name, wanted in where.items():
        many = isinstance(wanted, Iterable) and not isinstance(wanted, str)
        values = list(wanted) if many else [wanted]
        column = pd.Series(table[name])
        matches = np.zeros(len(table), bool)
        for value in values:
            matches |= _matches(column, value)
        demand = printable(f"{name}={' or '.join(map(str, values))}")
        if not matches.any():
            among = f" together with {' and '.join(met)}" if met else ""
            there = "there " if met else ""
            raise EntoaError(
                f"nothing has {demand}{among}; {there}{printable(name)} is {_summary(column)}"
            )
        met.append(demand)
        table = table.loc[matches]
    return table


def as_text(column: pd.Series) -> pd.Series:
    """Return each cell as `--where` takes it, and an empty one as `EMPTY`."""
    if pd.api.types.is_bool_dtype(column):
        return column.map({True: "true", False: "false"})
    return column.astype(object).where(~_is_empty(column), EMPTY).astype(str)


def listed(names: Iterable[str]) -> str:
    return ", ".join(map(printable, names))


def _is_empty(column: pd.Series) -> Mask:
    return (column.isna() | (column.astype(object) == "")).to_numpy()


def _matches(column: pd.Series, value: object) -> Mask:
    if value is None or value == "":
        return _is_empty(column)
    if pd.api.types.is_bool_dtype(column):
        return (as_text(column) == str(value).lower()).to_numpy()
    if pd.api.types.is_numeric_dtype(column):
        return (column == pd.to_numeric(str(value), errors="coerce")).to_numpy()
    return (column == str(value)).to_numpy()


def _summary(column: pd.Series) -> str:
    """Return a column's commonest values with their counts, or the range of many numbers."""
    counts = as_text(column).value_counts()
    if len(counts) > VALUES_SHOWN and pd.api.types.is_numeric_dtype(column):
        return f"a number from {column.min():g} to {column.max():g}"
    shown = []
    for value, count in counts.head(VALUES_SHOWN).items():
        text = printable(str(value))
        short = text if len(text) <= VALUE_LETTERS else text[:VALUE_LETTERS] + "…"
        shown.append(f"{short} ({count:,})")
    if len(counts) > VALUES_SHOWN:
        shown.append(f"or one of {len(counts) - VALUES_SHOWN:,} others")
    return ", ".join(shown)
