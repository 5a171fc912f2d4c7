"""When the Dask client cannot go on, it sends the answers that it has and exits with the cause."""

import subprocess
import sys
import unittest
from pathlib import Path

SERVE = """
from unittest.mock import Mock, patch
import dask_cluster

with patch("dask_cluster.Client") as client:
    client().__enter__().submit.side_effect = [Mock(result=lambda: 2.5), RuntimeError("the scheduler is gone")]
    dask_cluster.serve("unused")
"""


class Failures(unittest.TestCase):
    def check(self, queries: str, cause: str) -> None:
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        with subprocess.Popen([sys.executable, "-c", SERVE], cwd=Path(__file__).parents[1], text=True, **pipes) as box:
            try:
                # The input stays open, as it does while springscale waits for answers.
                print(queries, file=box.stdin, flush=True)
                self.assertEqual(box.wait(timeout=60), 1)
            finally:
                box.kill()
            self.assertEqual(box.stdout.read(), "2.5\n")
            self.assertIn(cause, box.stderr.read())

    def test_submit_raises(self) -> None:
        self.check("1 2\n3", "the scheduler is gone")

    def test_a_query_is_unreadable(self) -> None:
        self.check("1 2\nthree", "ValueError")
