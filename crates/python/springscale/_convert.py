"""A result as the objects of other libraries, each of which is imported only when it is asked for."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._result import Result, Term


def need(module: str) -> Any:
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        raise ModuleNotFoundError(f"this needs {package}: pip install {package}", name=package) from None


def has_terms(result: Result) -> bool:
    return result.model != "fit" or result.verified


def summed_terms(result: Result) -> dict[Term, float]:
    """The terms, for a library that will add them up."""
    if result._is_mean:
        raise ValueError("the readings are means of these weights, and that library would add them up")
    return _terms(result)


def _terms(result: Result) -> dict[Term, float]:
    if not has_terms(result):
        raise ValueError("a fit has terms only if it is verified; use its effects, shapley, predict or to_shapiq")
    return result.terms


def _pairs(terms: dict[Term, float]) -> dict[Term, float]:
    if (order := max(map(len, terms), default=0)) > 2:
        raise ValueError(f"a term has {order} items, which no graph holds; use to_xgi, to_dimod or to_pandas")
    return terms


def to_pandas(result: Result, table: str | None) -> Any:
    frame = need("pandas").DataFrame
    match table or ("terms" if has_terms(result) else "effects"):
        case "terms":
            rows = [(term, len(term), weight, result.errors[term]) for term, weight in _terms(result).items()]
            return frame(rows, columns=["term", "order", "weight", "error"])
        case "shapley":
            values = [(item, value, result.shapley_errors[item]) for item, value in result.shapley.items()]
            return frame(values, columns=["item", "shapley", "error"])
        case "effects" if result.model == "fit":
            effects = [(term, len(term), effect) for term, effect in result.effects.items()]
            return frame(effects, columns=["term", "order", "effect"])
    raise ValueError(f'the table is "terms", "shapley" or, for a fit, "effects", not {table!r}')


def to_networkx(result: Result) -> Any:
    terms = _pairs(_terms(result))
    graph = need("networkx").Graph(offset=result.offset, status=result.status, basis=result.basis)
    graph.add_nodes_from((item, {"weight": terms.get((item,), 0.0)}) for item in result.labels)
    graph.add_weighted_edges_from((*term, weight) for term, weight in terms.items() if len(term) == 2)
    return graph


def to_scipy(result: Result) -> Any:
    terms, place = _pairs(summed_terms(result)), result._items.place
    if result.basis != "binary":
        raise ValueError("a matrix cannot say that its weights are of spins; use to_dimod")
    cells = [place(term[0]) for term in terms], [place(term[-1]) for term in terms]
    return (
        need("scipy.sparse").coo_array((list(terms.values()), cells), shape=(result.n, result.n), dtype=float).tocsr()
    )


def to_dimod(result: Result) -> Any:
    dimod, terms, vartype = need("dimod"), summed_terms(result), result.basis.upper()
    linear = {(item,): terms.get((item,), 0.0) for item in result.labels}
    if any(len(term) > 2 for term in terms):
        return dimod.BinaryPolynomial({(): result.offset} | linear | terms, vartype)
    model = dimod.BinaryQuadraticModel(vartype)
    model.offset = result.offset
    model.add_linear_from((item, weight) for (item,), weight in linear.items())
    model.add_quadratic_from((*term, weight) for term, weight in terms.items() if len(term) == 2)
    return model


def to_xgi(result: Result) -> Any:
    terms = _terms(result)
    hypergraph = need("xgi").Hypergraph(offset=result.offset, status=result.status, basis=result.basis)
    for item in result.labels:
        hypergraph.add_node(item)
    for term, weight in terms.items():
        hypergraph.add_edge(term, weight=weight)
    return hypergraph
