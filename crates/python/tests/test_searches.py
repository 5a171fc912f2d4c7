"""What is asked, and what comes back."""

import decimal
import doctest
import fractions
import importlib
import subprocess
import sys
import warnings

import numpy as np
import pytest
from conftest import COINS, GRAPH, HIDDEN, Box, N

import springscale


@pytest.mark.parametrize("model", HIDDEN)
def test_a_search_finds_the_terms_and_counts_every_call(model):
    box = Box(HIDDEN[model], offset=7.5)
    result = getattr(springscale, model)(box, N)
    assert (result.status, result.verified, result.model) == ("verified", True, model)
    assert (result.terms, result.offset) == (HIDDEN[model], 7.5)
    assert result.queries == len(box.asked) >= result.rounds > 0
    assert all(type(ids) is list and ids == sorted(ids) for ids in box.asked)


@pytest.mark.parametrize("label", [lambda at: f"flag {at}", lambda at: 1000 - at, lambda at: (at, "row")])
def test_labels_stand_in_for_ids(label):
    labelled = {tuple(map(label, term)): weight for term, weight in GRAPH.items()}
    result = springscale.graph(Box(labelled), map(label, range(N)))
    assert result.terms == labelled
    assert result.predict([label(4), label(9)]) == -1.75
    assert list(result.predict([[label(4)], (label(9), label(30))])) == [1.5, 12]
    assert result.shapley[label(30)] == 6


@pytest.mark.parametrize("batch_size", [None, 1, 7])
def test_batches_ask_the_same_sets(batch_size):
    single, batched, shapes = Box(GRAPH), Box(GRAPH), []

    def f(masks):
        assert masks.dtype == bool and masks.flags.writeable
        shapes.append(masks.shape)
        return batched.batch(masks)

    result = springscale.graph(f, N, batch=True, batch_size=batch_size)
    assert result == springscale.graph(single, N) and batched.asked == single.asked
    assert {n for _, n in shapes} == {N}
    assert max(k for k, _ in shapes) == batch_size if batch_size else len(shapes) == result.rounds


@pytest.mark.parametrize(
    "wrap", [np.float32, np.int64, np.array, lambda x: np.array([[x]]), int, decimal.Decimal, fractions.Fraction]
)
def test_any_kind_of_number_is_a_reading(wrap):
    assert springscale.coins(lambda ids: wrap(3.0 * (5 in ids)), 20).terms == {(5,): 3}


@pytest.mark.parametrize("wrap", [list, iter, lambda x: x[:, None], lambda x: x.astype(np.float16).squeeze()])
def test_any_kind_of_sequence_answers_a_batch(wrap):
    assert springscale.coins(lambda masks: wrap(3.0 * masks[:, 5]), 20, batch=True).terms == {(5,): 3}


def test_torch_tensors_are_readings_even_with_gradients():
    torch = pytest.importorskip("torch")
    weights = torch.tensor([0.0, 2.5, 0.0, -1.0], requires_grad=True)
    assert springscale.coins(lambda ids: weights[ids].sum(), 4).terms == {(1,): 2.5, (3,): -1}
    batched = springscale.coins(lambda masks: (torch.from_numpy(masks).float() @ weights).bfloat16(), 4, batch=True)
    assert batched.terms == {(1,): 2.5, (3,): -1}


@pytest.mark.parametrize(
    "bad", [float("nan"), np.inf, None, "2.5", np.str_("2"), [1.0, 2.0], np.ones((2, 2)), 1j, 10**400, np.ma.masked]
)
def test_a_bad_reading_names_its_query(bad):
    good = Box(COINS)
    springscale.coins(good, N)
    with pytest.raises(springscale.ReadingError, match=r"query 9, the set \[") as caught:
        springscale.coins(Box(COINS, fail_at=9, failure=bad), N)
    assert f"the set {str(good.asked[8][:6])[:-1]}" in str(caught.value)


@pytest.mark.parametrize(
    "answer", [lambda k: None, lambda k: np.ones(k + 1), lambda k: np.ones((k, 2)), lambda k: dict.fromkeys(range(k))]
)
def test_a_batch_of_the_wrong_shape_names_its_query(answer):
    with pytest.raises(springscale.ReadingError, match="query 1, the set"):
        springscale.coins(lambda masks: answer(len(masks)), N, batch=True)


def test_a_result_that_is_not_verified_warns_at_the_call():
    with pytest.warns(springscale.UnverifiedWarning, match="Raise max_queries") as caught:
        result = springscale.coins(Box(COINS), N, max_queries=5)
    assert (result.status, result.verified, caught[0].filename) == ("out_of_budget", False, __file__)


def test_a_warning_that_is_an_error_carries_the_result():
    with warnings.catch_warnings(), pytest.raises(springscale.UnverifiedWarning, match="springscale.terms") as caught:
        warnings.simplefilter("error")
        springscale.coins(Box(GRAPH), N)
    assert (caught.value.result.status, caught.value.result.cause) == ("unverified", "not_additive")


@pytest.mark.parametrize(
    ("n", "options", "error", "message"),
    [
        (-1, {}, ValueError, "n is at least 0"),
        (10**13, {}, ValueError, "n is at most"),
        (2.0, {}, TypeError, "number of items or a list of labels"),
        ("abc", {}, TypeError, "number of items or a list of labels"),
        ({"a", "b"}, {}, TypeError, "need an order"),
        (["a", "b", "a"], {}, ValueError, "'a' is used twice"),
        ([1, "1"], {}, ValueError, "used twice"),
        (5, {"sead": 1}, TypeError, 'no option "sead"'),
        (5, {"jobs": 2}, TypeError, "executor"),
        (5, {"seed": -1}, ValueError, "seed: "),
        (5, {"risk": 2}, ValueError, "risk"),
        (5, {"tolerance": float("nan")}, ValueError, "tolerance cannot be nan"),
        (5, {"method": "guess"}, ValueError, "method: unknown variant"),
        (5, {"method": "pooled"}, ValueError, "needs max_items"),
        (5, {"target_r2": 0.9}, ValueError, "target_r2 is for fit"),
        (5, {"max_queries": 1.5}, TypeError, "max_queries is a whole number"),
        (5, {"batch_size": 4}, ValueError, "needs batch=True"),
        (5, {"batch": True, "batch_size": 0}, ValueError, "batch_size is at least 1"),
        (5, {"executor": 4}, TypeError, "executor is"),
        (5, {"carry_over": True}, ValueError, "needs a journal"),
        (5, {"reading": "mean", "basis": "spin"}, ValueError, "need sums"),
    ],
)
def test_bad_arguments_are_refused_before_any_query(n, options, error, message):
    box = Box(COINS)
    with pytest.raises(error, match=message):
        springscale.coins(box, n, **options)
    assert not box.asked


def test_the_typed_options_are_the_command_lines(command):
    flags = {word.strip(",") for model in ("coins", "terms", "fit") for word in command(model, "-h").split()}
    flags = {flag[2:].replace("-", "_") for flag in flags if flag.startswith("--")}
    assert set(springscale._options.Settings.__annotations__) - flags == {"name"}
    stored = springscale.coins(Box(COINS), N, method="binary-search", max_items=np.int64(3)).to_dict()["settings"]
    assert set(stored) <= set(springscale._options.Settings.__annotations__)


@pytest.mark.parametrize("n", [0, 1, []])
def test_the_smallest_problems(n):
    assert springscale.coins(lambda masks: np.full(len(masks), 2.0), n, batch=True).offset == 2


def test_numpy_is_the_only_library_that_is_imported():
    script = (
        "import sys, numpy; before = set(sys.modules); import springscale; springscale.coins(sum, 9)._repr_html_();"
        "print({name.split('.')[0] for name in set(sys.modules) - before} - set(sys.stdlib_module_names) - {'numpy'})"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "{'springscale'}"


@pytest.mark.parametrize("name", ["", "._functions", "._search"])
def test_the_examples_in_the_docstrings(name):
    failed, attempted = doctest.testmod(importlib.import_module(f"springscale{name}"))
    assert failed == 0 < attempted
