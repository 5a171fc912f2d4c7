"""A progress bar for a terminal or a notebook. It appears once a search has taken a moment, and goes at its end."""

from __future__ import annotations

import shutil
import sys
import time
from typing import Any, Protocol

from . import _core

_SECONDS_BEFORE_FIRST = 0.3
_SECONDS_BETWEEN = 0.1
_BAR_CELLS = 20


class _Display(Protocol):
    def show(self, share: float, text: str) -> None: ...
    def clear(self) -> None: ...


class _Terminal:
    def __init__(self) -> None:
        self._width = 0

    def show(self, share: float, text: str) -> None:
        line = f"[{'#' * round(share * _BAR_CELLS):-<{_BAR_CELLS}}] {text}"[: shutil.get_terminal_size().columns - 1]
        print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
        self._width = len(line)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)


class _Notebook:
    def __init__(self) -> None:
        self._handle: Any = None

    def show(self, share: float, text: str) -> None:
        bundle = {"text/plain": text, "text/html": f'<progress value="{share:.3f}"></progress> {text}'}
        if self._handle is None:
            self._handle = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self._handle.update(bundle, raw=True)

    def clear(self) -> None:
        if self._handle is not None:
            self._handle.update({"text/plain": "", "text/html": ""}, raw=True)


def _display(wanted: bool | None) -> _Display | None:
    if wanted is not None and not wanted:
        return None
    if "IPython.display" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel"):
        return _Notebook()
    return _Terminal() if sys.stderr is not None and (wanted or sys.stderr.isatty()) else None


class Progress:
    def __init__(self, wanted: bool | None, budget: int | None = None) -> None:
        """The bar is the share of `budget` for a search that spends it all, and else the share of the round."""
        self._display = _display(wanted)
        self._budget = budget
        self._due = 0.0 if wanted else time.monotonic() + _SECONDS_BEFORE_FIRST

    def update(self, run: _core.Run) -> None:
        if self._display is None or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _SECONDS_BETWEEN
        round_, size, told, answers, found = run.progress()
        parts = [f"round {round_}: {told} of {size}" if told < size else "computing"]
        if self._budget:
            parts.append(f"{answers:,} of {self._budget:,} queries")
        elif size:
            parts += [f"{answers:,} queries", f"{found:,} found"]
        self._display.show(min(1.0, answers / self._budget) if self._budget else told / max(size, 1), ", ".join(parts))

    def close(self) -> None:
        if self._display is not None:
            self._display.clear()
