"""The keywords of a search. docs/python.md describes each."""

from __future__ import annotations

import json
from collections.abc import Mapping
from concurrent.futures import Executor
from os import PathLike
from typing import Any, Literal, TypedDict

from . import _core, _readings
from ._items import Items, count

Model = Literal["coins", "graph", "terms", "fit"]
Path = str | PathLike[str]


class Settings(TypedDict, total=False):
    """The command line's options."""

    max_queries: int | None
    journal: Path | None
    carry_over: bool
    name: str | None
    method: Literal["auto", "halving", "pooled", "binary-search", "kim"]
    seed: int
    risk: float
    tolerance: float | None
    resolution: float | None
    reading: Literal["sum", "mean"] | None
    floor: float | None
    ceiling: float | None
    check_order: int | None
    shapley: bool
    basis: Literal["binary", "spin"]
    target_r2: float | None
    max_items: int | None
    min_weight: float | None
    max_weight: float | None
    epsilon: float | None
    repeats: int | None
    delta: float | None
    max_pool_size: int | None


class Options(Settings, total=False):
    """The same, and how to call the black box."""

    batch: bool
    batch_size: int | None
    executor: Executor | None
    progress: bool | None


# The command line's options that Python spells in another way.
_ELSEWHERE = {
    "jobs": "pass an executor, such as concurrent.futures.ProcessPoolExecutor(4)",
    "labels": "pass the labels in place of n",
    "output": "call save on the result",
    "report": "call save on the result, with a name that ends in .html",
    "timeout": "raise an exception in the black box, which stops the search and keeps its answers",
}


def plan(model: str, items: Items, settings: Mapping[str, Any]) -> _core.Plan:
    """The core checks each setting's name and value. None stands for the default."""
    given = {name: value for name, value in settings.items() if value is not None}
    for name in sorted(given.keys() & _ELSEWHERE.keys()):
        raise TypeError(f"there is no option {name!r}; {_ELSEWHERE[name]}")
    budget = count("max_queries", given.pop("max_queries")) if "max_queries" in given else None
    return _core.Plan(model, items.n, items.names(), [(name, _json(name, given[name])) for name in given], budget)


def _json(name: str, value: Any) -> str:
    try:
        return json.dumps(_readings.plain(value), allow_nan=False)
    except (TypeError, ValueError):
        raise ValueError(f"{name} cannot be {value!r}") from None
