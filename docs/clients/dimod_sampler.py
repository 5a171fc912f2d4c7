"""Recovers a QUBO from its energy alone, and hands it to one of dimod's samplers."""

import dimod
import numpy as np

import springscale

VARIABLES = [f"x{at}" for at in range(18)]
COUPLINGS = 20


def hidden_model() -> dimod.BinaryQuadraticModel:
    """Stands for a simulator or a device, of which only the energy can be read."""
    rng = np.random.default_rng(1)
    model = dimod.BinaryQuadraticModel("BINARY")
    model.offset = 3.5
    model.add_linear_from(zip(VARIABLES, rng.uniform(-2, 2, len(VARIABLES)), strict=True))
    while model.num_interactions < COUPLINGS:
        u, v = rng.choice(VARIABLES, 2, replace=False).tolist()
        model.set_quadratic(u, v, rng.uniform(-4, 4))
    return model


hidden = hidden_model()
result = springscale.graph(lambda masks: hidden.energies((masks.astype("int8"), VARIABLES)), VARIABLES, batch=True)
recovered = result.to_dimod()
best = dimod.ExactSolver().sample(recovered).first

assert result.verified and recovered.is_almost_equal(hidden, places=9)
assert np.isclose(hidden.energy(best.sample), dimod.ExactSolver().sample(hidden).first.energy)
print(f"dimod: all {len(result.terms)} terms from {result.queries} energies; the lowest energy is {best.energy:.3f}")
