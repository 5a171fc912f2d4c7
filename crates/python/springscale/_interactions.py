"""shapiq's interaction indices of a result. They are worked out from its terms or its model, so they cost no query."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import shapiq
from shapiq.game_theory.moebius_converter import MoebiusConverter

from ._convert import has_terms, summed_terms
from ._items import count

if TYPE_CHECKING:
    from ._result import Result

INDICES = ("SV", "BV", "SII", "BII", "k-SII", "STII", "FSII", "FBII")
Values = dict[tuple[int, ...], float]

# A fit's model is put to one of shapiq's own estimators at this many sets, which are all of them up to 15 items.
_MODEL_QUERIES = 1 << 15
# With more interactions than this that estimator is too slow, and the strongest effects stand in for the model.
_MOST_ESTIMATED = 2500
# An effect of order d expands into 2**d terms.
_HIGHEST_EXPANDED = 12


def order_for(index: str, max_order: int | None, n: int) -> int:
    if index not in INDICES:
        raise ValueError(f"the index is one of {', '.join(INDICES)} or Moebius, not {index!r}")
    return 1 if index in ("SV", "BV") else min(n, 2 if max_order is None else count("max_order", max_order, least=1))


def interaction_values(result: Result, index: str, max_order: int | None) -> Any:
    if index == "Moebius":
        terms = _terms(result)
        order = max(map(len, terms)) if max_order is None else count("max_order", max_order)
        return _wrapped(result, {term: terms[term] for term in terms if len(term) <= order}, index, order)
    order = order_for(index, max_order, result.n)
    if has_terms(result):
        found = _converted(result, _terms(result), index, order)
    elif order == 1 and index not in ("BV", "BII", "FBII"):
        found = {(place,): value for place, value in enumerate(result.shapley.values())}
    elif sum(math.comb(result.n, size) for size in range(order + 1)) <= _MOST_ESTIMATED:
        found = _estimated(result, index, order)
    else:
        found = _converted(result, _expanded_effects(result), index, order)
    # Plots look up every player. Only FBII has a constant of its own.
    singles: Values = {(place,): 0.0 for place in range(result.n)}
    constant = found.get((), result.offset) if index == "FBII" else result.offset
    return _wrapped(result, {(): constant} | singles | found | {(): constant}, index, order)


def _wrapped(result: Result, values: Values, index: str, order: int) -> Any:
    return shapiq.InteractionValues(
        values,
        index=index,
        min_order=0,
        max_order=order,
        n_players=result.n,
        baseline_value=values[()],
        estimated=not result.verified,
        estimation_budget=result.queries,
    )


def _terms(result: Result) -> Values:
    if result.basis != "binary":
        raise ValueError("shapiq needs terms in the binary basis")
    terms = {tuple(map(result._items.place, term)): weight for term, weight in summed_terms(result).items()}
    return {(): result.offset} | terms


def _converted(result: Result, terms: Values, index: str, order: int) -> Values:
    moebius = _wrapped(result, terms, "Moebius", max(map(len, terms)))
    return {term: float(value) for term, value in MoebiusConverter(moebius)(index, order).dict_values.items()}


def _estimated(result: Result, index: str, order: int) -> Values:
    regressions = {"SII": shapiq.KernelSHAPIQ, "k-SII": shapiq.KernelSHAPIQ, "FSII": shapiq.RegressionFSII}
    regressions |= {"BV": shapiq.RegressionFBII, "FBII": shapiq.RegressionFBII}
    if index in regressions:
        named = {"index": index} if "SII" in index and index != "FSII" else {}
        estimator = regressions[index](result.n, max_order=order, pairing_trick=True, random_state=0, **named)
    else:
        estimator = shapiq.SHAPIQ(result.n, max_order=order, index=index, pairing_trick=True, random_state=0)
    found = estimator.approximate(min(_MODEL_QUERIES, 2**result.n), result.predict)
    return {term: float(value) for term, value in found.dict_values.items()}


def _expanded_effects(result: Result) -> Values:
    """The strongest effects as terms. Each item's own term makes up what they lack of its Shapley value."""
    terms: Values = defaultdict(float, {(): result.offset})
    for labels, effect in result.effects.items():
        places = [result._items.place(label) for label in labels]
        for size in range(2, len(places) + 1 if len(places) <= _HIGHEST_EXPANDED else 0):
            for term in itertools.combinations(places, size):
                terms[term] += effect / 2 * 2**size * (-1) ** (len(places) - size)
    lacking = list(result.shapley.values())
    for term, weight in terms.items():
        for place in term:
            lacking[place] -= weight / len(term)
    return dict(terms) | {(place,): weight for place, weight in enumerate(lacking)}
