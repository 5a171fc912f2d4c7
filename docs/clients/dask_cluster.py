"""Answers each round on a Dask cluster.

springscale writes a whole round without waiting for answers. So the black box submits each query as it arrives, and a
second thread sends the answers back in order. Give `serve` the address of any scheduler to use other machines.
"""

import sys
import time
from queue import SimpleQueue
from threading import Thread

from distributed import Client, Future, LocalCluster

import bridge

COINS = 2000
HIDDEN = {(id_ * 131) % COINS: (-1) ** id_ * (1 + id_**0.5) for id_ in range(1, 25)}


def measure(ids: list[int]) -> float:
    """Stands for a slow simulation. It runs on the workers."""
    time.sleep(0.02)
    return float(sum(HIDDEN.get(id_, 0.0) for id_ in ids))


def serve(scheduler: str) -> None:
    pending: SimpleQueue[Future | BaseException | None] = SimpleQueue()

    def submit_all(client: Client) -> None:
        try:
            for ids in bridge.queries():
                # A repeated query must be measured again, so Dask may not reuse a result.
                pending.put(client.submit(measure, ids, pure=False))
        except BaseException as error:
            # It is raised in its turn, so the answers that are already paid for still go out.
            pending.put(error)
        else:
            pending.put(None)

    with Client(scheduler) as client:
        Thread(target=submit_all, args=[client], daemon=True).start()
        while (task := pending.get()) is not None:
            if isinstance(task, BaseException):
                raise task
            bridge.answer(task.result())


def compare() -> None:
    loopback = "127.0.0.1"
    with LocalCluster(
        n_workers=2,
        threads_per_worker=4,
        host=loopback,
        dashboard_address=f"{loopback}:0",
        scheduler_kwargs={"dashboard": False},
    ) as cluster:
        found, result = bridge.recover("coins", COINS, [__file__, "serve", cluster.scheduler_address])
    bridge.require_equal(found, {(id_,): weight for id_, weight in HIDDEN.items()})
    print(f"Dask: all {len(HIDDEN)} coins match, from {result['queries']} queries in {result['rounds']} rounds")


if __name__ == "__main__":
    if sys.argv[1:2] == ["serve"]:
        serve(sys.argv[2])
    else:
        compare()
