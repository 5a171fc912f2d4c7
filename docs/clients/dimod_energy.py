"""Recovers a dimod binary quadratic model from its energy alone."""

import sys

import dimod
import numpy as np

import bridge

VARIABLES = 120
COUPLINGS = 240


def hidden_model() -> dimod.BinaryQuadraticModel:
    rng = np.random.default_rng(1)
    model = dimod.BinaryQuadraticModel(VARIABLES, "BINARY")
    model.offset = 3.5
    model.add_linear_from(enumerate(rng.uniform(-2, 2, VARIABLES)))
    while model.num_interactions < COUPLINGS:
        u, v = rng.choice(VARIABLES, 2, replace=False).tolist()
        model.set_quadratic(u, v, rng.uniform(-4, 4))
    return model


def serve(model: dimod.BinaryQuadraticModel) -> None:
    """A query names the variables that are 1."""
    zeros = dict.fromkeys(range(VARIABLES), 0)
    bridge.serve(lambda ids: model.energy(zeros | dict.fromkeys(ids, 1)))


def compare(model: dimod.BinaryQuadraticModel) -> None:
    found, result = bridge.recover("graph", VARIABLES, [__file__, "serve"])
    truth: bridge.Terms = {(): model.offset}
    truth |= {(u,): bias for u, bias in model.linear.items()}
    truth |= {tuple(sorted(pair)): bias for pair, bias in model.quadratic.items()}
    bridge.require_equal(found, truth)
    print(f"dimod: all {len(truth)} terms match, from {result['queries']} energies")


if __name__ == "__main__":
    (serve if sys.argv[1:] == ["serve"] else compare)(hidden_model())
