"""Puts a round's queries to the caller's function: one by one or in batches, here or on an executor."""

from __future__ import annotations

import functools
import queue
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from typing import Any

from ._items import count
from ._progress import Progress
from ._session import POLL_SECONDS, Session

# Without `batch_size`, a batch is cut only so that its table fits this many bytes.
_MOST_BATCH_BYTES = 1 << 28
# Enough to fill a large cluster, while the sets of a huge round are spelled out only as they are needed.
_MOST_TASKS = 4096


def name_of(f: Callable[..., Any]) -> str:
    """What a journal calls the function. It leaves out the module, which differs as a script is run or imported."""
    while isinstance(f, functools.partial):
        f = f.func
    return f"Python function {getattr(f, '__qualname__', type(f).__qualname__)}"


class BlackBox:
    def __init__(self, f: Callable[[Any], Any], batch: bool, batch_size: int | None, executor: Executor | None) -> None:
        if not callable(f):
            raise TypeError(f"the black box is a function of a set, not {type(f).__name__}")
        if batch_size is not None and not batch:
            raise ValueError("batch_size needs batch=True")
        if executor is not None and hasattr(executor, "get_executor"):
            executor = executor.get_executor()
        if executor is not None and not hasattr(executor, "submit"):
            raise TypeError(f"executor is a concurrent.futures.Executor, not {type(executor).__name__}")
        self._f, self._batch, self._executor = f, batch, executor
        self._batch_size = None if batch_size is None else count("batch_size", batch_size, least=1)

    def answer(self, session: Session, waiting: list[int], progress: Progress) -> None:
        tell = session.tell_batch if self._batch else session.tell_one
        calls = self._calls(session, waiting)
        if self._executor is not None:
            return _Tasks(self._executor, tell, lambda: progress.update(session.run)).run(self._f, calls)
        for indices, argument in calls:
            progress.update(session.run)
            tell(indices, self._f(argument))

    def _calls(self, session: Session, waiting: list[int]) -> Iterator[tuple[Sequence[int], Any]]:
        size = (self._batch_size or max(1, _MOST_BATCH_BYTES // max(1, session.items.n))) if self._batch else 1
        for start in range(0, len(waiting), size):
            indices = waiting[start : start + size]
            yield indices, session.masks(indices) if self._batch else session.members(indices[0])


class _Tasks:
    """The calls of one round on an executor. Each answer is told as it arrives."""

    def __init__(
        self, executor: Executor, tell: Callable[[Sequence[int], Any], None], tick: Callable[[], None]
    ) -> None:
        self._executor, self._tell, self._tick = executor, tell, tick
        self._is_dask = type(executor).__module__.partition(".")[0] == "distributed"
        self._open: dict[Future[Any], Sequence[int]] = {}
        self._done: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()

    def run(self, f: Callable[[Any], Any], calls: Iterator[tuple[Sequence[int], Any]]) -> None:
        # Dask would answer a repeated set from memory, which hides the noise that the search is measuring.
        extras = {"pure": False} if self._is_dask else {}
        try:
            for indices, argument in calls:
                future = self._executor.submit(f, argument, **extras)
                self._open[future] = indices
                future.add_done_callback(self._done.put)
                while not self._done.empty() or len(self._open) >= _MOST_TASKS:
                    self._take()
            while self._open:
                self._take()
        except Exception:
            self._finish_those_begun()
            raise
        finally:
            self._abandon()

    def _take(self) -> None:
        self._tick()
        try:
            future = self._done.get(timeout=POLL_SECONDS)
        except queue.Empty:
            return
        indices = self._open.pop(future)
        self._tell(indices, future.result())

    def _finish_those_begun(self) -> None:
        """They are being paid for. Dask cannot tell them from those that wait, so there all are finished."""
        if not self._is_dask:
            for future in self._open:
                future.cancel()
        while self._open:
            with suppress(Exception):
                self._take()

    def _abandon(self) -> None:
        """After Ctrl-C: keeps the answers that have arrived, and waits for no other."""
        for future in self._open:
            future.cancel()
        for future, indices in self._open.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                with suppress(Exception):
                    self._tell(indices, future.result())
