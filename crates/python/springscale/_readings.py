"""Reads what a black box returns as numbers."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Mapping, Set
from typing import Any

import numpy as np


def plain(value: Any) -> Any:
    """Arrays, Series and tensors as lists and numbers, wherever they live and whether or not they track gradients."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return np.asarray(value).tolist() if hasattr(value, "__array__") else value


def number(value: Any) -> float | None:
    """The one finite number that `value` holds, if it does."""
    if type(value) is not float:
        value = plain(value)
        while isinstance(value, list | tuple) and len(value) == 1:
            value = plain(value[0])
        # `float` would also parse text.
        if not hasattr(value, "__float__"):
            return None
        try:
            value = float(value)
        except (TypeError, ValueError, OverflowError):
            return None
    return value if math.isfinite(value) else None


def entries(values: Any, size: int) -> list[Any] | None:
    """The `size` entries of a batch's answer, if it has that many, in an order."""
    values = plain(values)
    if type(values) is not list:
        if isinstance(values, str | bytes | Mapping | Set):
            return None
        values = list(values) if hasattr(values, "__iter__") else [values]
    return values if len(values) == size else None


def shown(value: Any) -> str:
    shape = tuple(getattr(value, "shape", ()))
    if math.prod(shape) != 1:
        return f"an array of shape {shape}"
    if isinstance(value, list | tuple) and len(value) > 1:
        return f"{len(value)} values, {reprlib.repr(value)}"
    return reprlib.repr(value)
