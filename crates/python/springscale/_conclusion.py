"""From the core's solution to the caller's result: what is derived from the terms, and what is warned of."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from . import _core
from ._errors import UnverifiedWarning, warn
from ._items import Items
from ._result import Result

_TERMS = "springscale.terms finds terms of any order"
_FIT = "springscale.fit gives the best model that a budget buys"
_ADVICE = {
    "not_additive": f"springscale.graph finds pairs that interact, and {_TERMS}",
    "not_pairwise": _TERMS,
    "floor": "Declare the instrument's range with floor=",
    "ceiling": "Declare the instrument's range with ceiling=",
    "out_of_reach": "Ask for a larger resolution, or allow more with max_queries",
    **dict.fromkeys(["not_sparse", "drowned", "check_failed", "unrepeatable"], _FIT),
}


@dataclass(frozen=True)
class Wishes:
    """The options that change no query."""

    shapley: bool
    spin: bool

    @classmethod
    def take(cls, model: str, settings: dict[str, Any]) -> Wishes:
        """Removes them from `settings`. Only a fit asks other sets for the sake of Shapley values."""
        basis = settings.pop("basis", None) or "binary"
        if basis not in ("binary", "spin"):
            raise ValueError(f'basis is "binary" or "spin", not {basis!r}')
        wishes = cls(model != "fit" and bool(settings.pop("shapley", False)), basis == "spin")
        if wishes.spin and model == "fit":
            raise ValueError("a fit has no basis; its effects are twice its Fourier coefficients")
        if (wishes.shapley or wishes.spin) and settings.get("reading") == "mean":
            raise ValueError('shapley and basis need sums, not reading="mean"')
        return wishes


def conclude(solution: _core.Solution, items: Items, wishes: Wishes, *, is_journaled: bool) -> Result:
    if (trouble := solution.journal_warning()) is not None:
        warn(RuntimeWarning(f"journal: {trouble}"))
    try:
        solution = solution.with_shapley() if wishes.shapley else solution
        solution = solution.to_spin() if wishes.spin else solution
    except ValueError as error:
        warn(RuntimeWarning(f"the result is given as it was found: {error}"))
    result = Result(solution, items)
    if result.status not in ("verified", "fitted"):
        advice = _advice(result, is_journaled)
        warning = UnverifiedWarning(f"the result is not verified ({solution.phrases()[1]}). {advice}".strip())
        warning.result = result
        warn(warning)
    return result


def _advice(result: Result, is_journaled: bool) -> str:
    if result.status == "out_of_budget":
        how = "the same call goes on from here" if is_journaled else "with journal=, a call goes on where one stopped"
        return f"Raise max_queries; {how}"
    advice = _ADVICE.get(result.cause or "", "")
    return f"{advice}; carry_over=True keeps the journal's answers" if advice and is_journaled else advice
