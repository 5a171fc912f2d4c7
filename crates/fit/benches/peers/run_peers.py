"""Runs other tools on the benchmark's black boxes, and prints their scores as a table. See docs/fit.md.

Needs Python 3.12 and `pip install 'shapiq[sparse]' lightgbm scikit-learn`.
"""
# mypy: disable-error-code="import-not-found"

import argparse
import math
import sys
import time
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from shapiq import approximator
from sklearn.linear_model import LassoCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PolynomialFeatures

Sets = NDArray[np.bool_]
Numbers = NDArray[np.float64]
SetFunction = Callable[[Sets], Numbers]
Terms = dict[tuple[int, ...], float]

TEST_SETS = 4000
# Up to this many items, a predictor is scored on every set, which also gives its Shapley values.
TABLE_ITEMS = 16
# The lasso is not run on more products than this.
MOST_PRODUCTS = 10_000


def sum_of_terms(terms: Terms, sets: Sets) -> Numbers:
    readings = np.zeros(len(sets))
    for ids, weight in terms.items():
        readings += weight * sets[:, list(ids)].all(1)
    return readings


def shapley_of_table(table: Numbers) -> Numbers:
    n, sets = len(table).bit_length() - 1, np.arange(len(table))
    weights = np.array([1 / (n * math.comb(n - 1, size)) for size in range(n)])
    lacking = [sets[sets >> item & 1 == 0] for item in range(n)]
    return np.array([weights[np.bitwise_count(at)] @ (table[at | 1 << i] - table[at]) for i, at in enumerate(lacking)])


@dataclass
class BlackBox:
    n: int
    read: SetFunction
    shapley: Numbers

    @staticmethod
    def load(data: Path, name: str) -> "BlackBox":
        """Reads `tables/NAME.txt` or `terms/NAME.tsv`. `NAME@N` spreads its items evenly among N."""
        if "@" in name:
            inner, n = BlackBox.load(data, name.split("@")[0]), int(name.split("@")[1])
            places, shapley = np.arange(inner.n) * (n // inner.n), np.zeros(n)
            shapley[places] = inner.shapley
            return BlackBox(n, lambda sets: inner.read(sets[:, places]), shapley)
        if (path := data / "tables" / f"{name}.txt").exists():
            table = np.loadtxt(path)
            n = len(table).bit_length() - 1
            return BlackBox(n, lambda sets: table[sets @ (1 << np.arange(n))], shapley_of_table(table))
        header, *lines = (data / "terms" / f"{name}.tsv").read_text().splitlines()
        terms = {tuple(map(int, fields[:-1])): float(fields[-1]) for fields in map(str.split, lines)}
        shapley = np.zeros(int(header.split()[1].removeprefix("n=")))
        for ids, weight in terms.items():
            shapley[list(ids)] += weight / max(len(ids), 1)
        return BlackBox(len(shapley), partial(sum_of_terms, terms), shapley)

    @cached_property
    def tests(self) -> tuple[Sets, Numbers]:
        if self.n <= TABLE_ITEMS:
            sets = np.arange(2**self.n)[:, None] >> np.arange(self.n) & 1 == 1
        else:
            sets = fair_sets(self.n, TEST_SETS, seed=2**32)
        return sets, self.read(sets)


def fair_sets(n: int, count: int, seed: int) -> Sets:
    return np.random.default_rng(seed).random((count, n)) < 0.5


def lasso(order: int, box: BlackBox, budget: int, seed: int) -> SetFunction:
    if math.comb(box.n, order) > MOST_PRODUCTS:
        raise ValueError("too many products")
    model = make_pipeline(PolynomialFeatures(order, interaction_only=True, include_bias=False), LassoCV())
    sets = fair_sets(box.n, budget, seed)
    model.fit(2.0 * sets - 1, box.read(sets))
    return lambda sets: model.predict(2.0 * sets - 1)


def run_proxyspex(hpo: bool, box: BlackBox, budget: int, seed: int) -> tuple[Any, Terms]:
    """The boosted trees, and the terms that ProxySPEX keeps of them."""
    method = approximator.ProxySPEX(n=box.n, index="FBII", max_order=1, hpo=hpo, random_state=seed)
    terms: Terms = {}
    summarise = method._process_moebius

    def keep(moebius_transform: Terms) -> Any:
        terms.update(moebius_transform)
        return summarise(moebius_transform)

    method._process_moebius = keep
    method.approximate(budget, box.read)
    return method.proxy_model, terms


def lightgbm(hpo: bool, box: BlackBox, budget: int, seed: int) -> SetFunction:
    trees, _ = run_proxyspex(hpo, box, budget, seed)
    return lambda sets: trees.predict(sets)


def proxyspex(hpo: bool, box: BlackBox, budget: int, seed: int) -> SetFunction:
    return partial(sum_of_terms, run_proxyspex(hpo, box, budget, seed)[1])


def fbii(order: int, box: BlackBox, budget: int, seed: int) -> SetFunction:
    if sum(math.comb(box.n, size) for size in range(order + 1)) > budget:
        raise ValueError("more unknowns than queries")
    method = approximator.RegressionFBII(box.n, max_order=order, random_state=seed)
    return partial(sum_of_terms, method.approximate(budget, box.read).dict_values)


def spex(box: BlackBox, budget: int, seed: int) -> SetFunction:
    method = approximator.SPEX(n=box.n, index="FBII", max_order=box.n, random_state=seed)
    return partial(sum_of_terms, method.approximate(budget, box.read).dict_values)


PREDICTORS: dict[str, Callable[[BlackBox, int, int], SetFunction]] = {
    "fbii2": partial(fbii, 2),
    "fbii3": partial(fbii, 3),
    "lasso1": partial(lasso, 1),
    "lasso2": partial(lasso, 2),
    "lasso3": partial(lasso, 3),
    "lightgbm": partial(lightgbm, True),
    "lightgbm_nohpo": partial(lightgbm, False),
    "proxyspex": partial(proxyspex, True),
    "proxyspex_nohpo": partial(proxyspex, False),
    "spex": spex,
}
SHAPLEY_ESTIMATORS: dict[str, Callable[..., Any]] = {
    "kernelshap_paired": partial(approximator.KernelSHAP, pairing_trick=True),
    "leverageshap": approximator.LeverageSHAP,
    "oddshap": approximator.OddSHAP,
    "regression_msr": partial(approximator.RegressionMSR, index="SV"),
}


def score(method: str, box: BlackBox, budget: int, seed: int) -> tuple[float, float, float]:
    """R², the Shapley values' squared error over their squared length, and CPU seconds. NaN where there is none."""
    r2, shapley, start = math.nan, np.full(box.n, math.nan), time.process_time()
    if method in SHAPLEY_ESTIMATORS:
        values = SHAPLEY_ESTIMATORS[method](n=box.n, random_state=seed).approximate(budget, box.read)
        seconds = time.process_time() - start
        shapley = np.array([values[(item,)] for item in range(box.n)])
    else:
        predict = PREDICTORS[method](box, budget, seed)
        seconds = time.process_time() - start
        sets, readings = box.tests
        predicted = predict(sets)
        r2 = float(1 - np.mean((predicted - readings) ** 2) / readings.var())
        if box.n <= TABLE_ITEMS:
            shapley = shapley_of_table(predicted)
    return r2, float(np.sum((shapley - box.shapley) ** 2) / np.sum(box.shapley**2)), seconds


def main() -> None:
    methods = [*PREDICTORS, *SHAPLEY_ESTIMATORS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("boxes", nargs="+", metavar="NAME")
    parser.add_argument("--data", type=Path, required=True, help="the folder with tables/ and terms/")
    parser.add_argument("--methods", nargs="+", choices=methods, default=methods)
    parser.add_argument("--budgets", nargs="+", type=int, default=[128, 256, 512, 1024])
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    print("data", "method", "budget", "seeds", "r2", "sv_err", "seconds", "note", sep="\t")
    for name in arguments.boxes:
        box = BlackBox.load(arguments.data, name)
        for method in arguments.methods:
            for budget in arguments.budgets:
                try:
                    with redirect_stdout(sys.stderr):
                        means = np.mean([score(method, box, budget, seed) for seed in range(arguments.seeds)], 0)
                    cells = [arguments.seeds, *("" if math.isnan(mean) else f"{mean:.6g}" for mean in means), ""]
                except ValueError as refusal:
                    cells = [0, "", "", "", str(refusal).splitlines()[0]]
                print(name, method, budget, *cells, sep="\t", flush=True)


if __name__ == "__main__":
    main()
