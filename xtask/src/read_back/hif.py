"""Compares what XGI reads from each `.hif` file in a folder with the `.truth` file beside it, and writes it as `.xgi`.

Then it adds hypergraphs that XGI built itself, each as `.xgi` with its `.truth`, for springscale to read.
"""

import json
import sys
from pathlib import Path

import xgi

Id = int | str
Terms = list[tuple[list[Id], float]]


def read_ours(path: Path) -> None:
    truth = json.loads(path.with_suffix(".truth").read_bytes())
    graph = xgi.read_hif(path)
    terms = {frozenset(graph.edges.members(edge)): graph.edges[edge]["weight"] for edge in graph.edges}
    found = (set(graph.nodes), graph.num_edges, terms, graph["offset"])
    wanted_terms = {frozenset(ids): weight for ids, weight in truth["terms"]}
    wanted = (set(truth["ids"]), len(truth["terms"]), wanted_terms, truth["offset"])
    if found != wanted:
        sys.exit(f"{path.name}: read {found!r}, not {wanted!r}")
    xgi.write_hif(graph, path.with_suffix(".xgi"))


def write_theirs(path: Path, graph: xgi.Hypergraph, terms: Terms) -> None:
    xgi.write_hif(graph, path.with_suffix(".xgi"))
    path.with_suffix(".truth").write_text(json.dumps({"ids": list(graph.nodes), "terms": terms, "offset": 0}))


def build(folder: Path) -> None:
    unweighted = xgi.fast_random_hypergraph(30, [0.02, 0.005, 0.001], seed=1)
    write_theirs(folder / "unweighted", unweighted, [(list(edge), 1) for edge in unweighted.edges.members()])

    named = xgi.Hypergraph(name="dressing")
    named.add_node("unused", colour="green")
    named.add_edge(["oil", "lime", "salt"], idx="base", weight=2.5, year=2020)
    named.add_edge(["salt", "lime", "oil"], idx="again", weight=-1)
    named.add_edge(["chilli"], weight=0.1 + 0.2)
    write_theirs(folder / "named", named, [(["oil", "lime", "salt"], 1.5), (["chilli"], 0.1 + 0.2)])

    directed = xgi.DiHypergraph([([1, 2], [3]), ([3], [3, 5])])
    write_theirs(folder / "directed", directed, [([1, 2, 3], 1), ([3, 5], 1)])

    triangle = xgi.SimplicialComplex([[0, 1, 2]])
    write_theirs(folder / "complex", triangle, [([0, 1], 1), ([0, 2], 1), ([1, 2], 1), ([0, 1, 2], 1)])


def main(folder: Path) -> None:
    cases = sorted(folder.glob("*.hif"))
    if not cases:
        sys.exit(f"there is nothing to read in {folder}")
    for case in cases:
        read_ours(case)
    print(f"XGI read {len(cases)} HIF files back exactly")
    build(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
