"""Tables of 0 and 1 from the caller: readings that exist, and sets to predict."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _readings
from ._errors import ReadingError
from ._items import Items, ItemsLike, Label

Masks = NDArray[np.bool_]


def is_frame(table: Any) -> bool:
    return hasattr(table, "columns") and hasattr(table, "to_numpy")


def masks(table: Any, columns: list[Label] | None = None) -> Masks:
    """Refuses every cell that is not plainly 0 or 1."""
    cells = _cells(table)
    if cells.dtype.kind in "biuf":
        is_bit = (cells == 0) | (cells == 1)
    else:
        is_bit = np.array([_readings.number(cell) in (0, 1) for cell in cells.flat], bool).reshape(cells.shape)
    if not is_bit.all():
        row, column = (int(at) for at in np.argwhere(~is_bit)[0])
        name = column if columns is None else columns[column]
        raise ValueError(f"row {row} has {_readings.plain(cells[row, column])!r} in column {name!r}, not 0 or 1")
    return cells.astype(bool)


def masks_of(table: Any, items: Items) -> Masks:
    """A column for each item. Those of a DataFrame go by name where the items have labels."""
    if is_frame(table) and items.is_labelled:
        lacking = [label for label in items.labels if label not in table.columns]
        if lacking:
            raise ValueError(f"the table has no column {lacking[0]!r}")
        table = table[list(items.labels)]
    found = masks(table, list(table.columns) if is_frame(table) else None)
    if found.shape[1] != items.n:
        raise ValueError(f"the table has {found.shape[1]} columns, but there are {items.n} items")
    return found


def data(table: Any, readings: Any, labels: ItemsLike | None) -> tuple[Items, Masks, list[float]]:
    """The items, sets and readings of a table. `readings` is a sequence, a column's name, or None for the last one."""
    cells = _cells(table)
    columns: list[Label] = list(table.columns if is_frame(table) else range(cells.shape[1]))
    if readings is None or isinstance(readings, str | numbers.Integral):
        at = _column_of_readings(cells, columns, readings)
        readings, cells = cells[:, at], np.delete(cells, at, axis=1)
        del columns[at]
    elif all(hasattr(each, "iloc") for each in (table, readings)) and not readings.index.equals(table.index):
        raise ValueError("the readings have another index than the table, so their rows may not match")
    are_places = columns == list(range(len(columns))) or not is_frame(table)
    items = Items.of(labels if labels is not None else len(columns) if are_places else columns)
    if items.n != len(columns):
        raise ValueError(f"there are {items.n} labels for {len(columns)} columns of items")
    if not are_places and list(items.labels) != columns and set(items.labels) == set(columns):
        raise ValueError("the labels name the table's columns in another order; select the columns in that order")
    return items, masks(cells, columns), _numbers(readings, len(cells))


def _cells(table: Any) -> NDArray[Any]:
    if is_frame(table):
        table = table.to_numpy()
    elif hasattr(table, "toarray"):
        table = table.toarray()
    cells = np.asarray(table if type(table) is np.ndarray else _readings.plain(table))
    if cells.ndim != 2:
        raise TypeError(f"expected a table with a row for each set, not {_readings.shown(table)}")
    return cells


def _column_of_readings(cells: NDArray[Any], columns: list[Label], name: Label) -> int:
    if name is not None:
        if columns.count(name) != 1:
            raise ValueError(f"the table has {columns.count(name)} columns named {name!r}; one must hold the readings")
        return columns.index(name)
    if not columns or all(_readings.number(cell) in (0, 1) for cell in cells[:, -1]):
        raise ValueError("the last column holds only 0 and 1, as an item does; pass the readings, or name their column")
    return len(columns) - 1


def _numbers(readings: Any, rows: int) -> list[float]:
    entries = _readings.entries(readings, rows)
    if entries is None:
        raise ReadingError(f"the table has {rows} rows, but the readings are {_readings.shown(readings)}")
    found = []
    for row, entry in enumerate(entries):
        if (reading := _readings.number(entry)) is None:
            raise ReadingError(f"the reading of row {row} is {_readings.shown(entry)}; it must be one finite number")
        found.append(reading)
    return found
