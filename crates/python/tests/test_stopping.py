"""Exceptions, Ctrl-C and crashes lose no answer."""

import _thread
import subprocess
import sys
import threading

import numpy as np
import pytest
from conftest import COINS, GRAPH, Box, N, journal_lines

import springscale


def all_asked():
    box = Box(GRAPH)
    springscale.graph(box, N)
    return box.asked


@pytest.mark.parametrize("failure", [OSError("unplugged"), KeyboardInterrupt(), SystemExit(3), StopIteration()])
@pytest.mark.parametrize("is_journaled", [True, False])
def test_an_exception_arrives_as_itself_and_nothing_is_asked_twice(tmp_path, failure, is_journaled):
    box, journal = Box(GRAPH, fail_at=30, failure=failure), tmp_path / "run.jsonl" if is_journaled else None
    with pytest.raises(type(failure)) as caught:
        springscale.graph(box, N, journal=journal)
    assert caught.value is failure and caught.traceback[-1].name == "__call__"
    result = springscale.graph(box, N, journal=journal) if is_journaled else springscale.last_stopped().run(box)
    assert result.terms == GRAPH and box.asked == all_asked()


def test_a_search_survives_a_failure_at_every_query():
    box, search, expected = Box(GRAPH, failure=OSError()), springscale.Search("graph", N), all_asked()
    for box.fail_at in range(1, len(expected) + 1):  # noqa: B020
        with pytest.raises(OSError):
            search.run(box)
    assert search.run(box).terms == GRAPH and box.asked == expected


def test_one_bad_reading_does_not_cost_its_batch(tmp_path):
    journal, spoiled = tmp_path / "run.jsonl", []

    def f(masks):
        readings = box.batch(masks)
        if len(masks) > 2 and not spoiled:
            readings[1] = np.nan
            spoiled.append(len(box.asked) - len(masks) + 2)
        return readings

    box = Box(GRAPH)
    with pytest.raises(springscale.ReadingError) as caught:
        springscale.graph(f, N, batch=True, journal=journal)
    assert f"got nan for query {spoiled[0]}," in str(caught.value)
    assert len(journal_lines(journal)) == len(box.asked) - 1
    assert springscale.graph(f, N, batch=True, journal=journal).queries == len(box.asked) - 1


def test_a_crash_loses_no_answer(tmp_path):
    script = (
        "import itertools, os, springscale; calls = itertools.count(1);"
        "springscale.coins(lambda ids: os._exit(9) if next(calls) == 12 else 5 in ids, 1000, journal='run.jsonl')"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 9
    assert len(journal_lines(tmp_path / "run.jsonl")) == 11


def test_ctrl_c_stops_a_long_computation_and_other_threads_run_meanwhile():
    """The fit would take minutes, and only a thread that gets the GIL can interrupt it."""
    rng = np.random.default_rng(0)
    masks, readings, sent = rng.random((8000, 64)) < 0.5, rng.normal(size=8000), []

    def interrupt():
        sent.append(True)
        _thread.interrupt_main()

    timer = threading.Timer(0.5, interrupt)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            springscale.fit(masks, readings)
    finally:
        timer.cancel()
    assert sent and caught.traceback[-1].name == "advance"


def test_a_black_box_may_search_too():
    def outer(ids):
        return springscale.coins(lambda inner: Box(COINS).value(ids) * (1 in inner), 3).predict([1])

    assert springscale.coins(outer, N).terms == COINS
