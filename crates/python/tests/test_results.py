"""A result predicts, is stored, and becomes other libraries' objects."""

import copy
import math
import pickle
import sys

import numpy as np
import pytest
from conftest import COINS, GRAPH, TERMS, Box, N

import springscale

LABELS = [f"<{at}>" for at in range(N)]
MASKS = np.random.default_rng(1).random((40, N)) < 0.6


def labelled(terms):
    return {tuple(LABELS[at] for at in term): weight for term, weight in terms.items()}


@pytest.fixture(scope="module")
def graph():
    return springscale.graph(Box(labelled(GRAPH), offset=2.0), LABELS)


@pytest.fixture(scope="module")
def terms():
    return springscale.terms(Box(TERMS, offset=2.0), N)


@pytest.fixture(scope="module")
def fitted():
    return springscale.fit(lambda ids: math.log1p(sum(map(len, ids))), ["a" * k for k in range(1, 11)], max_queries=80)


def test_predict_takes_sets_in_any_form(terms):
    sets, truth = [row.nonzero()[0] for row in MASKS], list(Box(TERMS, offset=2.0).batch(MASKS))
    for many in [MASKS, MASKS.astype(float), np.asfortranarray(MASKS), MASKS.tolist(), sets, map(frozenset, sets)]:
        assert list(terms.predict(many)) == truth
    for one in [MASKS[3], sets[3], set(sets[3]), tuple(sets[3])]:
        assert terms.predict(one) == truth[3]
    assert terms.predict([]) == 2 and terms.predict(MASKS[:0]).shape == (0,)


@pytest.mark.parametrize("sets", [[N], [-1], ["7"], [1.5], MASKS[0].astype(int), MASKS[:, 1:], MASKS[0, 1:], 2 * MASKS])
def test_predict_refuses_what_is_no_set(terms, sets):
    with pytest.raises(ValueError):
        terms.predict(sets)


def test_shapley_values_share_each_term(terms):
    assert terms.shapley == dict.fromkeys(range(N), 0) | {7: 2, 1: -0.5, 2: -0.5, 5: 2, 20: 2, 44: 2}


@pytest.mark.parametrize("name", ["graph", "terms", "fitted"])
def test_a_result_comes_back_from_a_file_and_from_a_pickle(request, tmp_path, name):
    result = request.getfixturevalue(name)
    result.save(tmp_path / "result.json")
    for again in [springscale.load(tmp_path / "result.json"), pickle.loads(pickle.dumps(result)), copy.copy(result)]:
        assert again == result
        assert (again.terms, again.shapley, again.effects) == (result.terms, result.shapley, result.effects)
        assert list(again.predict(MASKS[:, : result.n])) == list(result.predict(MASKS[:, : result.n]))


def test_a_pickle_keeps_labels_that_a_file_has_as_text(tmp_path):
    result = springscale.coins(lambda pool: 2.0 * ((0, 1) in pool), [(0, 0), (0, 1)])
    result.save(tmp_path / "result.json")
    assert pickle.loads(pickle.dumps(result)).terms == {((0, 1),): 2}
    assert springscale.load(tmp_path / "result.json").terms == {("(0, 1)",): 2}


def test_the_command_line_reads_what_is_saved(graph, tmp_path, command):
    graph.save(tmp_path / "graph.csv")
    (tmp_path / "again.json").write_text(command("graph", "--hidden", "graph.csv", "--json"), encoding="utf-8")
    again = springscale.load(tmp_path / "again.json")
    assert {frozenset(term): weight for term, weight in again.terms.items()} == {
        frozenset(term): weight for term, weight in graph.terms.items()
    }
    with pytest.raises(ValueError, match="graph.csv is not a springscale result"):
        springscale.load(tmp_path / "graph.csv")


def test_a_result_shows_itself(graph, fitted, tmp_path):
    assert repr(graph).startswith("<Result verified: 3 edges and 1 vertex weight among 60 vertices; queries=")
    assert "R²" in repr(fitted) and "90% interval" in str(fitted)
    inline = graph._repr_html_()
    assert "<svg" in inline and "&lt;59&gt;" in inline and "<html" not in inline
    graph.save(tmp_path / "report.html")
    assert "<html" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_to_pandas(graph, fitted):
    pytest.importorskip("pandas")
    assert dict(graph.to_pandas()[["term", "weight"]].values) == graph.terms
    assert dict(fitted.to_pandas()[["term", "effect"]].values) == fitted.effects != {}
    assert dict(fitted.to_pandas("shapley")[["item", "shapley"]].values) == fitted.shapley


def test_to_networkx(graph):
    pytest.importorskip("networkx")
    network = graph.to_networkx()
    for row, truth in zip(MASKS, graph.predict(MASKS), strict=True):
        inside = network.subgraph(np.array(LABELS)[row])
        assert network.graph["offset"] + inside.size("weight") + sum(dict(inside.nodes("weight")).values()) == truth


def test_to_scipy(graph):
    pytest.importorskip("scipy")
    assert [graph.offset + x @ graph.to_scipy() @ x for x in MASKS.astype(float)] == list(graph.predict(MASKS))
    assert springscale.coins(lambda ids: 1.0, 5).to_scipy().shape == (5, 5)


@pytest.mark.parametrize("name", ["graph", "terms"])
def test_to_dimod_in_both_bases(request, name):
    pytest.importorskip("dimod")
    result = request.getfixturevalue(name)
    for model, states in [(result.to_dimod(), 1 * MASKS), (result.to_spin().to_dimod(), 2 * MASKS - 1)]:
        assert list(model.energies((states, list(result.labels)))) == list(result.predict(MASKS))
        assert len(model.variables) == N


def test_the_basis_is_an_option(terms):
    assert springscale.terms(Box(TERMS, offset=2.0), N, basis="spin") == terms.to_spin() != terms


def test_to_xgi(terms):
    pytest.importorskip("xgi")
    found = terms.to_xgi()
    assert {tuple(sorted(found.edges.members(edge))): found.edges[edge]["weight"] for edge in found.edges} == TERMS
    assert (found.num_nodes, found["offset"]) == (N, 2)


def test_a_conversion_that_would_change_the_function_is_refused(terms, fitted):
    means = springscale.coins(lambda ids: Box(COINS).value(ids) / max(1, len(ids)), N, reading="mean")
    refused = [terms.to_networkx, terms.to_scipy, fitted.to_dimod, fitted.to_xgi, means.to_dimod, means.to_scipy]
    for convert in refused:
        with pytest.raises(ValueError):
            convert()


def test_a_missing_library_is_named(graph, monkeypatch):
    monkeypatch.setitem(sys.modules, "dimod", None)
    with pytest.raises(ImportError, match="pip install dimod"):
        graph.to_dimod()
