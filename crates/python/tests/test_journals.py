"""The journal is the command line's."""

import json
import math
import sys

import pytest
from conftest import COINS, GRAPH, HIDDEN, Box, N, journal_lines

import springscale

CHILD = """
import sys
for line in sys.stdin:
    members = set(map(int, line.split()))
    print(sum(weight for term, weight in {}.items() if members.issuperset(term)), flush=True)
"""


def child(folder, terms):
    (folder / "box.py").write_text(CHILD.format(terms))
    return f'"{sys.executable}" box.py' if sys.platform != "win32" else f"{sys.executable} box.py"


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("coins", {}),
        ("coins", {"method": "pooled", "max_items": 4, "reading": "sum"}),
        ("graph", {"tolerance": 0.001, "risk": 0.01}),
        ("terms", {"check_order": 4}),
        ("fit", {"max_queries": 64}),
    ],
)
def test_the_same_seed_asks_the_same_sets_as_the_command_line(tmp_path, command, model, options):
    terms, flags = HIDDEN.get(model, GRAPH), [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    box = child(tmp_path, terms)
    printed = command(model, "-n", N, "--seed=7", *flags, "--exec", box, "--journal=theirs", "--json")
    result = getattr(springscale, model)(Box(terms), N, seed=7, journal=tmp_path / "ours", **options)
    assert journal_lines(tmp_path / "ours") == journal_lines(tmp_path / "theirs") != []
    assert result.to_dict() == json.loads(printed)


def test_a_run_goes_from_the_command_line_to_python_and_back(tmp_path, command):
    journal, box, exec_ = tmp_path / "run.jsonl", Box(GRAPH), child(tmp_path, GRAPH)
    arguments = ["graph", "-n", N, "--exec", exec_, "--journal", journal, "--json"]
    begun = json.loads(command(*arguments, "--max-queries=15", status=3))
    with pytest.raises(springscale.JournalError, match="carry_over=True"):
        springscale.graph(box, N, journal=journal)
    with pytest.warns(springscale.UnverifiedWarning):
        further = springscale.graph(box, N, journal=journal, name=exec_, max_queries=45)
    assert len(box.asked) == further.queries - begun["queries"] > 0
    ended = json.loads(command(*arguments))
    assert ended["status"] == "verified" and ended["queries"] == len(journal_lines(journal))
    box.asked.clear()
    assert springscale.graph(box, N, journal=journal, carry_over=True).terms == GRAPH and not box.asked


def test_another_function_does_not_get_a_journals_answers(tmp_path):
    springscale.coins(sum, 9, journal=tmp_path / "run.jsonl")
    with pytest.raises(springscale.JournalError, match="Python function sum"):
        springscale.coins(len, 9, journal=tmp_path / "run.jsonl")


def test_a_larger_budget_reuses_every_answer(tmp_path):
    asked = []

    def f(ids):
        asked.append(ids)
        return math.log1p(sum(ids))

    springscale.fit(f, 16, max_queries=40, journal=tmp_path / "run.jsonl")
    assert springscale.fit(f, 16, max_queries=80, journal=tmp_path / "run.jsonl").queries == len(asked) == 80


def test_a_file_that_is_no_journal_is_left_alone(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("mine\n")
    for path, cause in [(notes, "not a springscale journal"), (tmp_path / "absent" / "run.jsonl", "absent")]:
        with pytest.raises(springscale.JournalError, match=cause):
            springscale.coins(Box(COINS), N, journal=path)
    assert notes.read_text() == "mine\n"


def test_the_command_is_installed(command):
    assert command("--version").split() == ["springscale", springscale.__version__]
    assert command("coins", status=2) == ""
