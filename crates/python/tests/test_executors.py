"""A round is spread over an executor."""

import _thread
import itertools
import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from conftest import GRAPH, Box, N, journal_lines

import springscale


def first_of_a_wide_round():
    """Its number, counted from 1. The round has at least three queries."""
    search, box = springscale.Search("graph", N), Box(GRAPH)
    while len(sets := search.ask()) < 3:
        search.tell([box(ids) for ids in sets])
    return len(box.asked) + 1


@pytest.mark.parametrize("batch", [False, True])
def test_threads_give_the_same_result(batch):
    box = Box(GRAPH)
    with ThreadPoolExecutor(4) as pool:
        result = springscale.graph(
            box.batch if batch else box, N, executor=pool, batch=batch, batch_size=3 * batch or None
        )
    assert result == springscale.graph(Box(GRAPH), N)


def test_processes_give_the_same_result():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert springscale.coins(sum, 6, executor=pool) == springscale.coins(sum, 6)


def test_an_answer_is_journalled_while_an_earlier_one_is_awaited(tmp_path):
    journal, slow, calls, box = tmp_path / "run.jsonl", first_of_a_wide_round(), itertools.count(1), Box(GRAPH)

    def f(ids):
        if next(calls) == slow:
            for _ in range(6000):
                if journal.read_text().count('"reading":') > slow:
                    break
                threading.Event().wait(0.01)
            else:
                raise TimeoutError("later answers did not reach the journal")
        return box(ids)

    with ThreadPoolExecutor(2) as pool:
        assert springscale.graph(f, N, executor=pool, journal=journal).terms == GRAPH


def test_a_failure_waits_for_the_calls_that_have_begun(tmp_path):
    journal, first, calls, box = tmp_path / "run.jsonl", first_of_a_wide_round(), itertools.count(1), Box(GRAPH)
    failure = OSError("unplugged")

    def f(ids):
        if (call := next(calls)) == first:
            threading.Event().wait(0.5)
        if call == first + 1:
            raise failure
        return box(ids)

    with ThreadPoolExecutor(2) as pool:
        with pytest.raises(OSError) as caught:
            springscale.graph(f, N, executor=pool, journal=journal)
        assert caught.value is failure and len(journal_lines(journal)) == len(box.asked) >= first
        assert springscale.graph(f, N, executor=pool, journal=journal).queries == len(box.asked)


def test_ctrl_c_does_not_wait_for_a_call():
    release, ended = threading.Event(), []

    def f(ids):
        # A pool that is interrupted while it starts a thread never joins that thread.
        release.wait(0.2)
        _thread.interrupt_main()
        ended.append(release.wait(60))

    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(KeyboardInterrupt):
            springscale.coins(f, N, executor=pool)
        release.set()
    assert ended == [True]


@pytest.mark.parametrize("as_executor", [True, False])
def test_dask_measures_a_repeated_set_again(tmp_path, as_executor):
    distributed = pytest.importorskip("distributed")
    calls = tmp_path / "calls"

    def f(ids):
        with calls.open("a") as file:
            file.write(".")
        return 2.0 * (1 in ids)

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with distributed.Client(processes=False, protocol="tcp", n_workers=1, **local) as client:
        result = springscale.coins(f, 300, executor=client.get_executor() if as_executor else client)
    assert result.terms == {(1,): 2} and len(calls.read_text()) == result.queries
