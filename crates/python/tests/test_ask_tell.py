"""The caller owns the loop."""

import pytest
from conftest import GRAPH, Box, N

import springscale


def wide_round(search, box):
    while len(sets := search.ask()) < 3:
        search.tell([box(ids) for ids in sets])
    return sets


@pytest.mark.parametrize("batch", [False, True])
def test_the_loop_gives_what_the_call_gives(batch):
    box, search = Box(GRAPH), springscale.Search("graph", N, seed=3)
    while not search.done:
        search.tell(box.batch(search.ask(batch=True)) if batch else [box(ids) for ids in search.ask()])
    assert search.ask() == [] and search.result() == springscale.graph(Box(GRAPH), N, seed=3)


def test_readings_may_come_in_any_order():
    box, search = Box(GRAPH), springscale.Search("graph", N)
    sets = wide_round(search, box)
    search.tell({2: box(sets[2])})
    assert not search.done
    search.tell({0: box(sets[0])})
    assert search.ask() == [sets[1], *sets[3:]]
    assert search.run(box).queries == len(box.asked)


def test_refused_readings_change_nothing():
    box, search = Box(GRAPH), springscale.Search("graph", N)
    with pytest.raises(ValueError, match="call ask first"):
        search.tell([1.0])
    sets = wide_round(search, box)
    for readings in [[1.0], [1.0, None, *[1.0] * (len(sets) - 2)], {0: 1.0, -1: 1.0}, {len(sets): 1.0}]:
        with pytest.raises(ValueError):
            search.tell(readings)
    assert search.ask() == sets
    search.tell({0: box(sets[0])})
    with pytest.raises(ValueError, match="has its reading"):
        search.tell({1: 0.0, 0: 1.0})
    assert search.run(box).terms == GRAPH


def test_a_look_at_the_result_does_not_disturb_the_loop():
    box, search = Box(GRAPH), springscale.Search("graph", N)
    sets = wide_round(search, box)
    with pytest.warns(springscale.UnverifiedWarning):
        so_far = search.result()
    assert (so_far.status, so_far.queries) == ("cancelled", len(box.asked))
    assert search.ask() == sets and search.run(box).queries == len(box.asked)


def test_each_round_may_have_a_search_of_its_own_and_the_command_line_follows(tmp_path, command):
    box, journal = Box(GRAPH), tmp_path / "lab.jsonl"
    with springscale.Search("graph", N, journal=journal) as search:
        sets = wide_round(search, box)
        search.tell({1: box(sets[1])})
        with pytest.raises(springscale.JournalError, match="in use"):
            springscale.Search("graph", N, journal=journal).ask()
    worksheet = command("ask", "graph", "-n", N, "--journal", journal)
    assert len(worksheet.splitlines()) == len(sets)
    while True:
        with springscale.Search("graph", N, journal=journal) as search:
            if not (sets := search.ask()):
                break
            search.tell([box(ids) for ids in sets])
    assert (search.result().terms, search.result().queries) == (GRAPH, len(box.asked))
