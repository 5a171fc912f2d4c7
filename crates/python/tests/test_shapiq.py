"""Interaction indices, against shapiq's exact ones."""

import numpy as np
import pytest
from conftest import Box

import springscale

shapiq = pytest.importorskip("shapiq")
INDICES = ["SV", "BV", "SII", "BII", "k-SII", "STII", "FSII", "FBII"]
SPARSE = Box({(0,): 2.0, (1, 2): -1.0, (2, 3, 5): 6.0, (0, 1, 4, 6): 3.0}, offset=1.5)


def smooth(masks):
    return 2 + np.tanh(np.atleast_2d(masks)[:, :8] @ np.linspace(-0.9, 0.7, 8))


def relative_error(found, game, index, n=8):
    exact = shapiq.ExactComputer(game=game, n_players=n)(index, order=found.max_order)
    terms = {term for term in (*exact.dict_values, *found.dict_values) if term}
    errors = [found.dict_values.get(term, 0) - exact.dict_values.get(term, 0) for term in terms]
    return np.linalg.norm(errors) / np.linalg.norm([exact.dict_values.get(term, 0) for term in terms])


@pytest.fixture(scope="module")
def fitted():
    result = springscale.fit(smooth, 8, batch=True, max_queries=100)
    assert result.status == "fitted"
    return result


@pytest.mark.parametrize("index", [*INDICES, "Moebius"])
def test_the_indices_of_exact_terms(index):
    found = springscale.terms(SPARSE, 8).to_shapiq(index)
    assert relative_error(found, SPARSE.batch, index) < 1e-6
    assert (found.index, found.estimated) == (index, False)
    assert found[()] == found.baseline_value and (index == "FBII" or found.baseline_value == 1.5)


@pytest.mark.parametrize("index", INDICES)
def test_the_indices_of_a_fit_are_those_of_its_model(fitted, index):
    found = fitted.to_shapiq(index)
    assert relative_error(found, fitted.predict, index) < 1e-4
    assert (found.index, found.estimated, found.estimation_budget) == (index, True, 100)


def test_the_strongest_effects_stand_in_where_interactions_are_too_many(fitted, monkeypatch):
    monkeypatch.setattr("springscale._interactions._MOST_ESTIMATED", 0)
    found = fitted.to_shapiq("k-SII")
    assert relative_error(found, fitted.predict, "k-SII") < 0.15
    assert found.values.sum() == pytest.approx(fitted.predict(range(8)))


def test_the_approximator_keeps_its_budget_and_its_seed():
    asked = []
    approximator = springscale.shapiq.Approximator(8, random_state=1)
    found = approximator(128, lambda masks: asked.append(len(masks)) or smooth(masks))
    assert isinstance(approximator, shapiq.approximator.base.Approximator)
    assert sum(asked) == found.estimation_budget == approximator.result.queries == 128
    assert relative_error(found, smooth, "k-SII") < 0.1
    assert approximator(128, smooth) == found
    approximator.set_random_state(2)
    assert approximator(128, smooth) != found


def test_many_players_and_a_high_order_take_no_table_of_all_interactions():
    approximator = springscale.shapiq.Approximator(300, 4, "SII", top_order=True, model="terms")
    assert approximator(5000, SPARSE.batch).dict_values == {(0, 1, 4, 6): 3.0}


def test_an_explainer_and_the_plots_take_it():
    pytest.importorskip("matplotlib").use("agg")
    explainer = shapiq.TabularExplainer(
        smooth, np.zeros((1, 8)), imputer="baseline", approximator=springscale.shapiq.Approximator(8), random_state=0
    )
    found = explainer.explain(np.ones(8), budget=128, random_state=0)
    assert found.baseline_value == explainer.baseline_value
    assert found.values.sum() - found.baseline_value == pytest.approx(smooth(np.ones(8))[0] - smooth(np.zeros(8))[0])
    for plot in [found.plot_network, found.plot_force, found.plot_waterfall, found.plot_upset, found.plot_stacked_bar]:
        assert plot(show=False) is not None
        # Some plots draw into whatever figure is open.
        pytest.importorskip("matplotlib.pyplot").close("all")
