"""What a search gives."""

from __future__ import annotations

import json
import pathlib
from collections.abc import Iterable, Sequence, Set
from functools import cached_property
from typing import Any, Literal

import numpy as np

from . import _convert, _core, _readings, _tables
from ._items import Items, Label
from ._options import Model, Path

Term = tuple[Label, ...]
Status = Literal["verified", "fitted", "unverified", "out_of_budget", "cancelled", "waiting", "failed"]


def load(path: Path) -> Result:
    """Reads what `Result.save` wrote as JSON, or the command line's `--json`. Labels come back as text or numbers."""
    try:
        solution = _core.Solution(pathlib.Path(path).read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise ValueError(f"{path} is not a springscale result: {error}") from None
    return Result(solution, Items(json.loads(solution.to_json(by_place=True))["n"], solution.names()))


def _unpickle(text: str, labels: Sequence[Label] | None) -> Result:
    return Result(_core.Solution(text), Items(json.loads(text)["n"], labels))


class Result:
    """What a search found, how far it can be trusted, and what it cost. In a notebook it shows as a report.

    Attributes:
        model: `coins`, `graph`, `terms` or `fit`.
        status: `verified`, `fitted`, `unverified`, `out_of_budget` or `cancelled`.
        cause: Why a search gave up, such as `not_pairwise`. Printing the result gives it in words.
        queries: The sets that were asked, checks and a journal's answers included.
        rounds: The batches that they came in.
        offset: The constant term; in the binary basis, the reading of the empty set.
        terms: The weight of each non-zero term, whose items stand in their given order. A fit has them if verified.
        errors: A bound on the error of each of those weights.
        basis: `binary`, where a term counts if all its items are in the set, or `spin`.
        resolution: If verified, no heavier term is missing and no weight is off by more.
        r2: For a fit, the share of the variance of fresh readings that it is estimated to explain.
        r2_interval: A 90% interval for that share.
        effects: For a fit, its strongest effects of any order, the strongest first.
    """

    def __init__(self, solution: _core.Solution, items: Items) -> None:
        self._solution, self._items = solution, items
        fields = json.loads(solution.to_json(by_place=True))
        self.model: Model = fields["problem"]
        self.status: Status = fields["status"]
        self.cause: str | None = fields["cause"] and fields["cause"]["kind"]
        self.queries: int = fields["queries"]
        self.rounds: int = fields["rounds"]
        self.offset: float = fields["offset"] or 0.0
        self.terms: dict[Term, float] = self._by_term(fields["terms"], "weight")
        self.errors: dict[Term, float] = self._by_term(fields["terms"], "error")
        self.basis: Literal["binary", "spin"] = fields["basis"]
        self.resolution: float | None = fields["resolution"]
        self.r2: float | None = fields.get("r2")
        self.r2_interval: tuple[float, float] | None = tuple(fields["r2_interval"]) if "r2" in fields else None
        self.effects: dict[Term, float] = self._by_term(fields.get("effects", []), "effect")
        self._is_mean = fields.get("settings", {}).get("reading") == "mean"

    @property
    def verified(self) -> bool:
        """Whether the terms predicted fresh random readings, which wrong ones do with a chance of at most `risk`."""
        return self.status == "verified"

    @property
    def n(self) -> int:
        """The number of items."""
        return self._items.n

    @property
    def labels(self) -> Sequence[Label]:
        """The items in their order: the labels, or `range(n)`."""
        return self._items.labels

    @cached_property
    def shapley(self) -> dict[Label, float]:
        """Each item's Shapley value. Past 2**20 items, those in no term are left out."""
        return {self.labels[entry["id"]]: entry["value"] for entry in self._shapley}

    @cached_property
    def shapley_errors(self) -> dict[Label, float]:
        """For a fit, the standard error of each Shapley value; else a bound on its error."""
        return {self.labels[entry["id"]]: entry["error"] for entry in self._shapley}

    def predict(self, sets: Any) -> Any:
        """The reading that the result predicts: a float for one set, and an array for many.

        One set is a list of ids or labels, or a row of n bools. Many are a list of those, or an array or a DataFrame
        with a row for each set and a 0/1 column for each item.
        """
        if getattr(sets, "ndim", 1) == 2 or _tables.is_frame(sets):
            masks = _tables.masks_of(sets, self._items)
            return np.array(self._predictor.of_masks(masks.tobytes(), len(masks)))
        members = self._listed(sets)
        if members and all(self._is_a_set(member) for member in members):
            return np.array(self._predictor.of_sets([self._places(self._listed(member)) for member in members]))
        return self._predictor.of_sets([self._places(members)])[0]

    def to_spin(self) -> Result:
        """The same function in spins, +1 inside a set and -1 outside: its Ising or Fourier coefficients."""
        return Result(self._solution.to_spin(), self._items)

    def to_pandas(self, table: Literal["terms", "shapley", "effects"] | None = None) -> Any:
        """A DataFrame of the terms, the Shapley values or the effects. A fit that has no terms gives its effects."""
        return _convert.to_pandas(self, table)

    def to_networkx(self) -> Any:
        """A `Graph` of all the items. Vertices and edges have a `weight`, and the graph has the `offset`."""
        return _convert.to_networkx(self)

    def to_scipy(self) -> Any:
        """An upper triangular sparse array Q, with single items on its diagonal: a set x reads `offset + x @ Q @ x`."""
        return _convert.to_scipy(self)

    def to_dimod(self) -> Any:
        """A `BinaryQuadraticModel` whose energy is the reading, or a `BinaryPolynomial` if a term has more items."""
        return _convert.to_dimod(self)

    def to_xgi(self) -> Any:
        """A `Hypergraph` of all the items, with an edge and its `weight` for each term."""
        return _convert.to_xgi(self)

    def to_shapiq(self, index: str = "k-SII", max_order: int | None = None) -> Any:
        """shapiq's `InteractionValues` of this index, such as `SV`, `k-SII`, `FSII` or `Moebius`. No query is asked.

        Players are the items' places, so pass `result.labels` as a plot's feature names. `max_order` is 2 by default.
        """
        _convert.need("shapiq")
        from ._interactions import interaction_values

        return interaction_values(self, index, max_order)

    def to_dict(self) -> dict[str, Any]:
        """All that is known, as the command line's `--json` has it: also the phases, the noise and the outliers."""
        return dict(json.loads(self._solution.to_json(by_place=False)))

    def to_html(self) -> str:
        """The report, as a page that needs no other file."""
        return self._solution.to_html(inline=False)

    def save(self, path: Path) -> None:
        """Writes the whole result to a .json file, for `load`, or the report to an .html file.

        Any other extension, such as .csv, .graphml or .hif, gets the terms as `--output` writes them.
        """
        match pathlib.Path(path).suffix.lower():
            case ".json":
                _core.Solution.write(path, self._solution.to_json(by_place=False))
            case ".html" | ".htm":
                _core.Solution.write(path, self.to_html())
            case _ if self.model == "fit":
                raise ValueError(f"cannot write {path}: only a .json file holds a fit's model")
            case _:
                self._solution.export(path)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._solution.to_json(by_place=False), self.labels if self._items.is_labelled else None)

    def __eq__(self, other: object) -> bool:
        return self.__reduce__() == other.__reduce__() if isinstance(other, Result) else NotImplemented

    def __repr__(self) -> str:
        quality = f", R² {self.r2:.3f}" if self.status == "fitted" else ""
        found = self._solution.phrases()[0]
        return f"<Result {self.status}: {found}{quality}; queries={self.queries}, rounds={self.rounds}>"

    def __str__(self) -> str:
        found, verdict = self._solution.phrases()
        cost = f"{self.queries} queries in {self.rounds} rounds"
        lines = [("result", verdict), ("found", found), ("cost", cost), *self._solution.findings()]
        return "\n".join(f"{topic:9} {text}" for topic, text in lines)

    def _repr_html_(self) -> str:
        return self._solution.to_html(inline=True)

    def _by_term(self, entries: list[dict[str, Any]], field: str) -> dict[Term, float]:
        return {tuple(self._items.labelled(entry["ids"])): entry[field] for entry in entries}

    @cached_property
    def _shapley(self) -> list[dict[str, Any]]:
        return list(json.loads(self._solution.with_shapley().to_json(by_place=True))["shapley"])

    @cached_property
    def _predictor(self) -> _core.Predictor:
        return self._solution.predictor()

    def _is_a_set(self, member: Any) -> bool:
        if isinstance(member, tuple | frozenset):
            return not (self._items.is_labelled and member in self.labels)
        return isinstance(member, list | Set | range) or getattr(member, "ndim", 0) > 0

    @staticmethod
    def _listed(members: Any) -> list[Any]:
        members = _readings.plain(members)
        if isinstance(members, str | bytes | dict) or not isinstance(members, Iterable):
            raise TypeError(f"a set is a list of items, not {_readings.shown(members)}")
        return list(members)

    def _places(self, members: list[Any]) -> list[int]:
        if members and all(isinstance(member, bool | np.bool_) for member in members):
            return [int(place) for place in _tables.masks_of([members], self._items)[0].nonzero()[0]]
        places = [self._items.place(member) for member in members]
        if len(set(places)) < len(places):
            raise ValueError("a set lists an item twice; if it is a row of 0 and 1, pass it as bools")
        return places
