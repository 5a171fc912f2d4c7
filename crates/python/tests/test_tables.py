"""A fit of readings that exist."""

import itertools

import numpy as np
import pytest

import springscale

SETS = np.array(list(itertools.product([0, 1], repeat=3)))
READINGS = 1 + 2.0 * SETS[:, 0] + 6.0 * SETS[:, 1] * SETS[:, 2]


def test_an_array_and_its_readings():
    whole = np.column_stack([SETS, READINGS])
    for table in [(SETS, READINGS), (SETS.astype(bool).tolist(), list(READINGS)), (whole,), (np.roll(whole, 1, 1), 0)]:
        result = springscale.fit(*table)
        assert (result.terms, result.offset, result.queries) == ({(0,): 2, (1, 2): 6}, 1, 0)
    assert springscale.fit(SETS, READINGS, labels=["a", "b", "c"]).shapley == {"a": 2, "b": 3, "c": 3}


def test_a_data_frame_names_the_items():
    frame = pytest.importorskip("pandas").DataFrame(SETS, columns=["a", "b", "c"]).astype({"b": bool, "c": "Int64"})
    whole = frame.assign(score=READINGS)
    for table in [(frame, whole["score"]), (whole,), (whole[["a", "score", "b", "c"]], "score")]:
        result = springscale.fit(*table)
        assert result.terms == {("a",): 2, ("b", "c"): 6}
    assert list(result.predict(whole[["score", "c", "b", "a"]])) == list(READINGS)
    with pytest.raises(ValueError, match="another index"):
        springscale.fit(frame, whole["score"][::-1])
    with pytest.raises(ValueError, match="row 0 has <NA> in column 'c'"):
        springscale.fit(whole.assign(c=whole["c"].shift()))
    with pytest.raises(ValueError, match="another order"):
        springscale.fit(whole, labels=["b", "a", "c"])


def test_a_sample_of_the_sets_is_fitted_and_not_verified():
    rng = np.random.default_rng(2)
    masks = rng.random((300, 12)) < 0.5
    truth = np.tanh(masks @ rng.normal(0, 0.4, 12))
    result = springscale.fit(masks[:150], truth[:150])
    assert (result.status, result.terms) == ("fitted", {}) and result.r2_interval[0] <= result.r2
    assert np.mean((result.predict(masks[150:]) - truth[150:]) ** 2) < 0.1 * truth.var()


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((SETS,), {}, "pass the readings"),
        ((2 * SETS - 1, READINGS), {}, "row 0 has -1 in column 0"),
        ((SETS.astype(str), READINGS), {}, "row 0 has '0' in column 0"),
        ((SETS, READINGS[1:]), {}, "8 rows"),
        ((SETS, np.where(READINGS > 8, np.nan, READINGS)), {}, "row 7 is nan"),
        ((SETS, "score"), {}, "0 columns named 'score'"),
        ((READINGS, READINGS), {}, "a row for each set"),
        ((SETS, READINGS), {"labels": ["a"]}, "1 labels for 3 columns"),
        ((SETS, READINGS), {"max_queries": 9}, "for a black box"),
        ((sum, 9), {}, "needs max_queries"),
    ],
)
def test_a_table_is_never_misread(arguments, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        springscale.fit(*arguments, **options)
