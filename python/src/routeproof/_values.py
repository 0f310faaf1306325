"""Turns Python's values, and those of NumPy and pandas, into the program's."""

import csv
import io
import numbers
import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from datetime import timedelta
from typing import Any, TypeAlias

Node: TypeAlias = Hashable
Number: TypeAlias = float | str  # text may have a unit
Duration: TypeAlias = float | str | timedelta  # a bare number is milliseconds
Names: TypeAlias = Hashable | Iterable[Hashable]  # one, or several
File: TypeAlias = str | os.PathLike[str]


def plain(value: Any) -> Any:
    """The value as JSON can hold it. One that stands for missing data becomes None."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, timedelta):
        return f"{value / timedelta(milliseconds=1)}ms"
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        number = float(str(value)) if hasattr(value, "dtype") else float(value)  # A float32 of 0.1 means 0.1.
        return None if number != number else str(number) if abs(number) == float("inf") else number
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (set, frozenset)):  # The same input must give the same plan.
        return sorted(map(plain, value), key=str)
    if is_list(value):
        return [plain(item) for item in value]
    return str(value)


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def is_frame(value: Any) -> bool:
    return hasattr(value, "itertuples") and hasattr(value, "columns")


def with_index(frame: Any) -> Any:
    """The DataFrame with its index as columns, if that has a name: set_index("id") hides a column there."""
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return frame.reset_index(named) if named else frame


def csv_of(frame: Any, convert: Callable[[str, Any], Any]) -> str:
    """A DataFrame as a table for the program's reader, which knows what its headers mean."""
    headers = [str(column) for column in frame.columns]
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(headers)
    for row in frame.itertuples(index=False, name=None):
        table.writerow(_cell(convert(header, value)) for header, value in zip(headers, row, strict=True))
    return text.getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return ";".join(_quoted(_cell(item)) for item in value)
    if isinstance(value, dict):
        return _cell([f"{key}={item}" for key, item in value.items()])
    if isinstance(value, float) and value.is_integer():  # pandas makes floats of a column with a gap.
        return str(int(value))
    return "" if value is None else str(value)


def _quoted(item: str) -> str:
    return '"' + item.replace('"', '""') + '"' if ";" in item or '"' in item else item


def flags(values: Mapping[str, Any]) -> list[str]:
    """Keywords as the flags of the same names. A list or a dict repeats its flag."""
    words = []
    for name, given in values.items():
        value = plain(given)
        items = [f"{key}={item}" for key, item in value.items()] if isinstance(value, dict) else value
        for item in items if isinstance(items, list) else [items]:
            if item is not None:
                words.append(f"--{name.replace('_', '-')}={item}")
    return words
