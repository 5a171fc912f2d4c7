"""Spreads each round over a Dask cluster. For your own, give `Client` the address of its scheduler."""

import math
import tempfile
import time
from pathlib import Path

from distributed import Client, LocalCluster

import springscale

COINS = 2000
HIDDEN = {(at * 131) % COINS: (-1) ** at * (1 + at**0.5) for at in range(1, 25)}


def measure(ids: list[int]) -> float:
    """Stands for a slow simulation. It runs on the workers, which do not need springscale."""
    time.sleep(0.02)
    return float(sum(HIDDEN.get(id_, 0.0) for id_ in ids))


def local_cluster() -> LocalCluster:
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    return LocalCluster(n_workers=2, threads_per_worker=4, **loopback)


if __name__ == "__main__":
    with local_cluster() as cluster, Client(cluster) as client, tempfile.TemporaryDirectory() as folder:
        result = springscale.coins(measure, COINS, executor=client.get_executor(), journal=Path(folder, "run.jsonl"))

    assert result.verified and result.terms.keys() == {(id_,) for id_ in HIDDEN}
    assert all(math.isclose(result.terms[(id_,)], weight) for id_, weight in HIDDEN.items())
    print(f"Dask: all {len(HIDDEN)} coins from {result.queries} queries in {result.rounds} rounds")
