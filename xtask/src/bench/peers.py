"""Finds the fewest random queries from which a peer decodes every instance.

Usage: peers.py omp|spgl1 INSTANCES.json. Prints the figures of those runs as JSON.
"""

import json
import logging
import resource
import sys
import time
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array
from scipy.sparse.linalg import LinearOperator
from sklearn.linear_model import orthogonal_mp
from spgl1 import spg_bp

Vector = NDArray[np.float64]
Indices = NDArray[np.intp]

# Queries per item between which the search starts, and the ratio at which it stops.
FEWEST, MOST, RESOLUTION = 2.0, 11.0, 1.04
# A decoder may name this many times m columns; the refit gives the false ones a weight of zero.
SHORTLIST = 1.5
ITERATIONS = 800
# Two designs are tried: small sets that hold this many items on average, and halves.
ITEMS_IN_A_SMALL_SET = 3
# On larger graphs halves are slow and worse, since pairs that share a vertex have similar columns.
MOST_VERTICES_FOR_HALVES = 128


@dataclass
class Instance:
    is_graph: bool
    n: int
    items: list[tuple[int, int, float]]


class Design:
    """Random sets as a sparse matrix with a column for each coin or pair."""

    def __init__(self, instance: Instance, share: float, queries: int, seed: int) -> None:
        n = instance.n
        self.u, self.v = np.triu_indices(n, 1) if instance.is_graph else (np.arange(n), np.arange(n))
        self.sets = np.random.default_rng(seed).random((queries, n)) < share
        members = csc_array(self.sets, dtype=np.float64)
        self.matrix = members[:, self.u].multiply(members[:, self.v]).tocsc()
        # Both peers do better on columns that are centred and of unit length.
        self.means = self.matrix.mean(axis=0)
        self.lengths = np.sqrt(np.maximum(queries * self.means * (1 - self.means), 1e-9))


def centred(values: Vector) -> Vector:
    return values - float(values.mean())


def omp(design: Design, readings: Vector, size: int) -> Indices:
    matrix = design.matrix.astype(np.float32).toarray(order="F")
    matrix -= design.means
    matrix /= design.lengths
    target = centred(readings).astype(np.float32)
    return np.flatnonzero(orthogonal_mp(matrix, target, n_nonzero_coefs=size, precompute=False, copy_X=False))


def spgl1(design: Design, readings: Vector, size: int) -> Indices:
    operator = LinearOperator(
        design.matrix.shape,
        matvec=lambda weights: centred(design.matrix @ (weights / design.lengths)),
        rmatvec=lambda residuals: design.matrix.T @ centred(residuals) / design.lengths,
        dtype=np.float64,
    )
    weights = spg_bp(operator, centred(readings), iter_lim=ITERATIONS)[0]
    return np.argsort(-np.abs(weights))[:size]


def attempt(peer: str, instance: Instance, share: float, queries: int, seed: int) -> tuple[float, float] | None:
    """The seconds in the decoder and in the oracle, or None if the result is not exact."""
    design = Design(instance, share, queries, seed)
    started = time.perf_counter()
    readings = np.sum([weight * (design.sets[:, u] & design.sets[:, v]) for u, v, weight in instance.items], axis=0)
    asked = time.perf_counter()
    shortlist = {"omp": omp, "spgl1": spgl1}[peer](design, readings, int(SHORTLIST * len(instance.items)))
    weights = np.linalg.lstsq(design.matrix[:, shortlist].toarray(), readings)[0]
    seconds = (time.perf_counter() - asked, asked - started)
    found = {(design.u[at], design.v[at]): w for at, w in zip(shortlist, weights, strict=True) if abs(w) > 1e-7}
    matches = (abs(found.get((u, v), 0) - weight) <= 1e-6 * abs(weight) for u, v, weight in instance.items)
    return seconds if len(found) == len(instance.items) and all(matches) else None


def attempt_all(peer: str, instances: list[Instance], share: float, queries: int) -> list[tuple[float, float]] | None:
    timings = []
    for seed, instance in enumerate(instances):
        if (timing := attempt(peer, instance, share, queries, seed)) is None:
            return None
        timings.append(timing)
    return timings


def main(peer: str, path: str) -> None:
    # Both peers warn whenever they stop early, which is expected here.
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    with open(path, encoding="utf-8") as file:
        instances = [Instance(**fields) for fields in json.load(file)]
    first, m = instances[0], len(instances[0].items)
    shares = [(ITEMS_IN_A_SMALL_SET / m) ** (0.5 if first.is_graph else 1)]
    if not first.is_graph or first.n <= MOST_VERTICES_FOR_HALVES:
        shares.append(0.5)
    enough, best = round(MOST * m), None
    for share in shares:
        too_few = round(FEWEST * m)
        while enough > RESOLUTION * too_few:
            queries = round((too_few * enough) ** 0.5)
            if timings := attempt_all(peer, instances, share, queries):
                enough, best = queries, timings
            else:
                too_few = queries
    if best is None:
        sys.exit(f"{peer} is not exact with up to {MOST} queries per item")
    engine, oracle = np.mean(best, axis=0)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    counts = {"runs": len(best), "exact": len(best), "queries": enough, "most_queries": enough}
    costs = {"rounds": 1, "most_rounds": 1, "engine_seconds": engine, "oracle_seconds": oracle, "peak_megabytes": peak}
    print(json.dumps(counts | costs))


if __name__ == "__main__":
    main(*sys.argv[1:])
