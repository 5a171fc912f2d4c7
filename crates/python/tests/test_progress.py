"""The progress bar."""

import sys
import time

import pytest

import springscale

SLOW = "import springscale, time; springscale.coins(lambda ids: time.sleep(0.03) or 5 in ids, 99)"


@pytest.mark.parametrize("is_terminal", [True, False])
def test_it_shows_in_a_terminal_only_and_is_wiped(capsys, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    springscale.coins(lambda ids: time.sleep(0.03) or 5 in ids, 99)
    shown = capsys.readouterr().err
    assert ("] round " in shown and shown.endswith(" \r")) if is_terminal else shown == ""


def test_it_can_be_turned_on_and_off(capsys, monkeypatch):
    springscale.fit(sum, 9, max_queries=30, progress=True)
    assert "0 of 30 queries" in capsys.readouterr().err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    springscale.coins(lambda ids: time.sleep(0.03) or 5 in ids, 99, progress=False)
    assert capsys.readouterr().err == ""


def test_a_notebook_gets_a_bar_and_then_the_report():
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    pages = []

    class Recorder(nbclient.NotebookClient):
        def process_message(self, message, cell, index):
            pages.append(message["content"].get("data", {}).get("text/html", ""))
            return super().process_message(message, cell, index)

    notebook = Recorder(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(SLOW)])).execute()
    assert any(page.startswith("<progress") for page in pages)
    bar, report = (output["data"]["text/html"] for output in notebook.cells[0].outputs)
    assert bar == "" and "<svg" in report
