"""The items of a problem: their places `0..n`, which the core uses, and the labels that the caller uses."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, SupportsIndex

Label = Any
Members = list[Label]
ItemsLike = SupportsIndex | Iterable[Hashable]


def count(name: str, value: SupportsIndex, least: int = 0) -> int:
    """An option that counts something."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} is a whole number, not {value!r}")
    number = operator.index(value)
    if not least <= number < 2**63:
        raise ValueError(f"{name} is at least {least} and below 2**63, not {number}")
    return number


class Items:
    def __init__(self, n: int, labels: Sequence[Label] | None = None) -> None:
        self.n = n
        self.is_labelled = labels is not None
        self.labels: Sequence[Label] = range(n) if labels is None else tuple(labels)

    @classmethod
    def of(cls, given: ItemsLike) -> Items:
        if isinstance(given, set | frozenset):
            raise TypeError("labels need an order, which a set does not keep from run to run; pass sorted(labels)")
        if isinstance(given, range) and given == range(len(given)):
            return cls(len(given))
        if isinstance(given, str | bytes) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
            if not isinstance(given, SupportsIndex):
                raise TypeError(f"n is a number of items or a list of labels, not {given!r}")
            return cls(count("n", given))
        labels = list(given.tolist() if hasattr(given, "tolist") else given)
        items = cls(len(labels), labels)
        if len(items._places) < items.n:
            repeated = next(label for place, label in enumerate(labels) if items._places[label] != place)
            raise ValueError(f"the label {repeated!r} is used twice")
        return items

    @cached_property
    def _places(self) -> dict[Label, int]:
        return {label: place for place, label in enumerate(self.labels)}

    def names(self) -> list[int | str] | None:
        """The labels as files store them."""
        return [_name(label) for label in self.labels] if self.is_labelled else None

    def labelled(self, places: list[int]) -> Members:
        labels = self.labels
        return [labels[place] for place in places] if self.is_labelled else places

    def place(self, label: Label) -> int:
        if self.is_labelled:
            if label in self._places:
                return self._places[label]
        elif isinstance(label, numbers.Integral) and 0 <= int(label) < self.n:
            return int(label)
        raise ValueError(f"{label!r} is not among the {self.n} items")


def _name(label: Label) -> int | str:
    if isinstance(label, numbers.Integral) and not isinstance(label, bool) and abs(int(label)) < 2**63:
        return int(label)
    return str(label)
