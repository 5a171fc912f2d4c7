"""What every client needs: answer queries, run springscale, compare with the truth. Copy it beside your script."""

import json
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from typing import Any

# The weight of each set of ids: () is the constant, (u,) a coin or a vertex, and (u, v) with u < v an edge.
Terms = dict[tuple[int, ...], float]


def queries() -> Iterator[list[int]]:
    """The ids of each query that springscale writes to this process."""
    for line in sys.stdin:
        yield [int(word) for word in line.split()]


def answer(reading: float) -> None:
    """Sends one reading, with all its digits. Without the flush, springscale would wait for ever."""
    print(repr(float(reading)), flush=True)


def serve(weigh: Callable[[list[int]], float]) -> None:
    for ids in queries():
        answer(weigh(ids))


def recover(problem: str, n: int, script: list[str]) -> tuple[Terms, dict[str, Any]]:
    """Runs `springscale PROBLEM` against a Python script and its arguments. Raises unless the result is verified."""
    command = ["springscale", problem, "-n", str(n), "--json", "--exec", shlex.join([sys.executable, *script])]
    result = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    terms: Terms = {(): result["offset"]}
    terms |= {(coin["coin"],): coin["weight"] for coin in result.get("coins", [])}
    terms |= {tuple(sorted({edge["u"], edge["v"]})): edge["weight"] for edge in result.get("edges", [])}
    return terms, result


def require_equal(found: Terms, truth: Terms, tolerance: float = 1e-9) -> None:
    """Ends the program with an error if a weight is missing, extra or off."""
    for ids in sorted(found.keys() | truth.keys()):
        if abs(found.get(ids, 0.0) - truth.get(ids, 0.0)) > tolerance:
            sys.exit(f"term {ids}: found {found.get(ids)}, but the truth is {truth.get(ids)}")
