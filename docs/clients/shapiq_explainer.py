"""Explains one prediction of a kernel model with shapiq's explainer and plots, and springscale as the approximator."""

import numpy as np
import shapiq
from sklearn.datasets import load_wine
from sklearn.preprocessing import scale
from sklearn.svm import SVC

from springscale.shapiq import Approximator

BUDGET = 256

wine = load_wine()
rows, n = scale(wine.data), len(wine.feature_names)
model = SVC().fit(rows, wine.target == 0)

approximator = Approximator(n, max_order=2, index="k-SII")
explainer = shapiq.TabularExplainer(model.decision_function, rows, imputer="baseline", approximator=approximator)
values = explainer.explain(rows[0], budget=BUDGET, random_state=0)
figure, _ = values.plot_network(feature_names=wine.feature_names, show=False)
figure.savefig("network.png")

exact = shapiq.ExactComputer(game=explainer.imputer, n_players=n)("k-SII", order=2)
terms = [term for term in exact.dict_values if term]
error = sum((values[term] - exact[term]) ** 2 for term in terms) / sum(exact[term] ** 2 for term in terms)
assert error < 0.01 and np.isclose(values.values.sum(), model.decision_function(rows[:1])[0])
print(f"shapiq: {len(terms)} values from {BUDGET} of {2**n} coalitions, with a relative squared error of {error:.1e}")
