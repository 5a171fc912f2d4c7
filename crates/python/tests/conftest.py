import json
import subprocess
import sys

import numpy as np
import pytest


class Box:
    """A sum of terms that records what it is asked, and can fail at one call."""

    def __init__(self, terms, offset=0.0, fail_at=None, failure=None):
        self.terms, self.offset, self.fail_at, self.failure, self.asked = terms, offset, fail_at, failure, []

    def value(self, ids):
        members = set(ids)
        return self.offset + sum(weight for term, weight in self.terms.items() if members.issuperset(term))

    def __call__(self, ids):
        if len(self.asked) + 1 == self.fail_at:
            self.fail_at = None
            if isinstance(self.failure, BaseException):
                raise self.failure
            return self.failure
        self.asked.append(ids)
        return self.value(ids)

    def batch(self, masks):
        return np.array([self(row.nonzero()[0].tolist()) for row in masks])


COINS = {(3,): 5.0, (17,): -2.0, (41,): 0.25}
GRAPH = {(4,): 1.5, (4, 9): -3.25, (9, 30): 12.0, (20, 59): 0.75}
TERMS = {(7,): 2.0, (1, 2): -1.0, (5, 20, 44): 6.0}
HIDDEN = {"coins": COINS, "graph": GRAPH, "terms": TERMS}
N = 60


def journal_lines(path):
    lines = [json.loads(line) for line in path.read_text().splitlines() if line.strip()]
    return [line for line in lines if "reading" in line]


@pytest.fixture
def command(tmp_path):
    def run(*arguments, status=0):
        words = [sys.executable, "-m", "springscale", *map(str, arguments)]
        ended = subprocess.run(words, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=120)
        assert ended.returncode == status, ended.stderr
        return ended.stdout

    return run
