"""Reads each output file in a folder with other tools, and compares every weight with the `.truth` file beside it."""

import csv
import json
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import dimod
import networkx
import scipy.io
from dimod.serialization import coo

Weights = dict[frozenset[str], float]


@dataclass
class Truth:
    coins: bool
    ids: list[str]
    entries: list[tuple[int, int, float]]
    offset: float

    def by_id(self, entries: Iterable[tuple[int, int, float]]) -> Weights:
        return weights((self.ids[u], self.ids[v], weight) for u, v, weight in entries)


def weights(edges: Iterable[tuple[object, object, float]]) -> Weights:
    return {frozenset((str(u), str(v))): float(weight) for u, v, weight in edges if weight}


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise ValueError(f"read {found!r}, not {wanted!r}")


def whole_graph(graph: networkx.Graph, truth: Truth) -> Weights:
    expect((graph.is_directed(), graph.graph["offset"]), (False, truth.offset))
    if not truth.coins:
        expect([str(node) for node in graph], truth.ids)
    return weights(graph.edges(data="weight"))


def networkx_graphml(path: Path, truth: Truth) -> Weights:
    return whole_graph(networkx.read_graphml(path), truth)


def networkx_json(path: Path, truth: Truth) -> Weights:
    data = json.loads(path.read_bytes())
    if truth.coins:
        return weights((coin["coin"], coin["coin"], coin["weight"]) for coin in data["coins"])
    return whole_graph(networkx.node_link_graph(data), truth)


def table_rows(path: Path, truth: Truth) -> Weights:
    """networkx's edge lists know neither quotes nor coins, so those go through the csv module."""
    delimiter = "," if path.suffix == ".csv" else "\t"
    with path.open(encoding="utf-8", newline="") as file:
        lines = [line for line in file if not line.startswith("# ")][path.suffix == ".csv" :]
    if not truth.coins and all(label.isdigit() for label in truth.ids):
        source = lines if path.suffix == ".csv" else path.read_text().splitlines()
        graph = networkx.parse_edgelist(source, delimiter=delimiter, data=[("weight", float)])
        return weights(graph.edges(data="weight"))
    rows = csv.reader(lines, delimiter=delimiter)
    return weights((row[0].removeprefix("'"), row[-2].removeprefix("'"), float(row[-1])) for row in rows)


def scipy_matrix(path: Path, truth: Truth) -> Weights:
    matrix, n = scipy.io.mmread(path), len(truth.ids)
    expect(matrix.shape, (n, 1 if truth.coins else n))
    return truth.by_id(zip(matrix.row, matrix.row if truth.coins else matrix.col, matrix.data, strict=True))


def dimod_model(path: Path, truth: Truth) -> Weights:
    with path.open(encoding="utf-8") as file:
        model = coo.load(file, vartype=dimod.BINARY)
    return truth.by_id([*((v, v, bias) for v, bias in model.linear.items()), *model.iter_quadratic()])


READERS: dict[str, Callable[[Path, Truth], Weights]] = {
    ".table": table_rows,
    ".tsv": table_rows,
    ".csv": table_rows,
    ".graphml": networkx_graphml,
    ".json": networkx_json,
    ".mtx": scipy_matrix,
    ".qubo": dimod_model,
}


def main(folder: Path) -> None:
    cases = sorted(folder.glob("*.truth"))
    if not cases:
        sys.exit(f"there is nothing to read in {folder}")
    for case in cases:
        truth = Truth(**json.loads(case.read_bytes()))
        for suffix, read in READERS.items():
            path = case.with_suffix(suffix)
            try:
                expect(read(path, truth), truth.by_id(truth.entries))
            except ValueError as error:
                sys.exit(f"{path.name}: {error}")
    print(f"networkx, scipy and dimod read {len(cases) * len(READERS)} files back exactly")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
