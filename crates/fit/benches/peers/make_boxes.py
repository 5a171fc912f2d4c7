"""Writes complete tables of set functions that are unlike each other, to guard the fit against tuning.

Usage: python make_boxes.py FOLDER. Both run_peers.py and the benchmark read FOLDER with `--data`.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.datasets import load_breast_cancer, load_digits, load_wine
from sklearn.neural_network import MLPClassifier
from sklearn.preprocessing import scale
from sklearn.svm import SVC

Sets = NDArray[np.bool_]
Readings = NDArray[np.float64]


def sigmoid(values: Readings) -> Readings:
    return 0.5 + 0.5 * np.tanh(values / 2)


def wine_network(sets: Sets, rng: np.random.Generator) -> Readings:
    """A trained network's probability of a wine's class, with absent features taken from a wine of another class."""
    features, classes = load_wine(return_X_y=True)
    features = scale(features)
    network = MLPClassifier((32, 32), solver="lbfgs", alpha=1.0, max_iter=2000, random_state=0).fit(features, classes)
    explained, baseline = (rng.choice(features[classes == kind]) for kind in (0, 1))
    return np.asarray(network.predict_proba(np.where(sets, explained, baseline))[:, 0])


def cancer_kernel(sets: Sets, rng: np.random.Generator) -> Readings:
    """A support vector machine's margin, with absent features averaged over four background rows."""
    features, classes = load_breast_cancer(return_X_y=True)
    features = scale(features)[:, : sets.shape[1]]
    machine = SVC(gamma=0.2).fit(features, classes)
    explained, *background = rng.choice(features, 5)
    return np.asarray(np.mean([machine.decision_function(np.where(sets, explained, row)) for row in background], 0))


def digit_lenders(sets: Sets, rng: np.random.Generator) -> Readings:
    """Data valuation: the accuracy of the nearest neighbour among the digits that the lenders in the set own."""
    features, classes = load_digits(return_X_y=True)
    order = rng.permutation(len(classes))
    tests, owned = order[:200], order[200 : 200 + 3 * sets.shape[1]]
    right = np.zeros(len(sets))
    for test in tests:
        nearest_first = np.argsort(((features[owned] - features[test]) ** 2).sum(1))
        nearest = nearest_first[sets[:, nearest_first // 3].argmax(1)]
        right += (classes[owned[nearest]] == classes[test]) & sets.any(1)
    return right / len(tests)


def rugged_landscape(sets: Sets, rng: np.random.Generator) -> Readings:
    """Kauffman's NK landscape with K = 2, behind an assay that saturates and has an error for each set."""
    n = sets.shape[1]
    sites = (rng.normal(size=8)[sets[:, rng.choice(n, 3, replace=False)] @ [1, 2, 4]] for _ in range(n))
    fitness = np.sum(list(sites), 0)
    return sigmoid(2 * (fitness - fitness.mean()) / fitness.std() - 2) + rng.normal(0, 0.02, len(sets))


def attention(sets: Sets, rng: np.random.Generator) -> Readings:
    """Two layers of self-attention with random weights, on tokens that are masked when absent."""
    n, width = sets.shape[1], 8
    tokens = np.where(sets[:, :, None], rng.normal(size=(n, width)), rng.normal(size=width))
    tokens = tokens + 0.5 * rng.normal(size=(n, width))
    for _ in range(2):
        query, key, value, mix = rng.normal(size=(4, width, width)) / width**0.5
        scores = np.exp(0.6 * (tokens @ query) @ (tokens @ key).transpose(0, 2, 1))
        tokens = tokens + scores / scores.sum(2, keepdims=True) @ tokens @ value
        tokens = np.tanh(tokens + np.maximum(tokens @ mix, 0))
    logit = tokens.mean(1) @ rng.normal(size=width)
    return np.tanh(1.5 * (logit - logit.mean()) / logit.std() + 0.7).astype(np.float64)


def random_network(sets: Sets, rng: np.random.Generator) -> Readings:
    """One hidden layer of rectifiers with random weights, on items of unequal strength."""
    n = sets.shape[1]
    strengths = rng.uniform(0.3, 1, n)
    units = (rng.normal() * np.maximum((sets - 0.5) @ (strengths * rng.normal(size=n)), 0) for _ in range(8))
    return np.asarray(np.sum(list(units), 0))


BOXES: list[tuple[Callable[[Sets, np.random.Generator], Readings], int]] = [
    (wine_network, 13),
    (cancer_kernel, 14),
    (digit_lenders, 14),
    (rugged_landscape, 14),
    (attention, 14),
    (random_network, 20),
]


def main() -> None:
    folder = Path(sys.argv[1]) / "tables"
    folder.mkdir(parents=True, exist_ok=True)
    for box, n in BOXES:
        sets = np.stack([np.arange(2**n) >> item & 1 == 1 for item in range(n)], 1)
        np.savetxt(folder / f"{box.__name__}.txt", box(sets, np.random.default_rng(0)), "%.8g", header=f"n={n}")


if __name__ == "__main__":
    main()
