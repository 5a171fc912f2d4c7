"""Recovers the pairwise interactions of a gradient-boosted model from its predictions.

A query switches some features from a baseline row to the row being explained. Each leaf of a tree of depth 2 depends
on at most two features, so the prediction is a constant plus main effects plus pairwise interactions.
"""

import sys
from collections import defaultdict
from itertools import combinations

import numpy as np
from sklearn.ensemble import GradientBoostingRegressor

import bridge

FEATURES = 100
BASELINE = np.full(FEATURES, -0.5)
EXPLAINED = np.full(FEATURES, 0.5)


def trained_model() -> GradientBoostingRegressor:
    rng = np.random.default_rng(1)
    rows = rng.uniform(-1, 1, (600, FEATURES))
    high = rows > 0
    target = sum((1 + k / 4) * high[:, 7 * k] * high[:, 7 * k + 30] for k in range(8)) + rng.normal(0, 0.1, len(rows))
    return GradientBoostingRegressor(max_depth=2, n_estimators=80, random_state=1).fit(rows, target)


def row_with(ids: list[int]) -> list[float]:
    switched = set(ids)
    return [(EXPLAINED if feature in switched else BASELINE)[feature] for feature in range(FEATURES)]


def terms_of_trees(model: GradientBoostingRegressor) -> bridge.Terms:
    """The truth, by opening the model: each tree is expanded over the few features that it splits on."""
    truth: bridge.Terms = defaultdict(float, {(): model.predict([BASELINE])[0]})
    for (tree,) in model.estimators_:
        used = sorted({int(feature) for feature in tree.tree_.feature if feature >= 0})
        sets = [ids for size in range(3) for ids in combinations(used, size)]
        value = dict(zip(sets, model.learning_rate * tree.predict([row_with(list(ids)) for ids in sets]), strict=True))
        for u in used:
            truth[(u,)] += value[(u,)] - value[()]
        for u, v in combinations(used, 2):
            truth[u, v] += value[u, v] - value[(u,)] - value[(v,)] + value[()]
    return truth


def serve(model: GradientBoostingRegressor) -> None:
    bridge.serve(lambda ids: model.predict([row_with(ids)])[0])


def compare(model: GradientBoostingRegressor) -> None:
    found, result = bridge.recover("graph", FEATURES, [__file__, "serve"])
    bridge.require_equal(found, terms_of_trees(model))
    pairs = sum(len(ids) == 2 for ids in found)
    print(f"scikit-learn: {pairs} interactions and the main effects match, from {result['queries']} predictions")


if __name__ == "__main__":
    (serve if sys.argv[1:] == ["serve"] else compare)(trained_model())
