"""A search's run in the core, which can be stopped and started again with no answer lost."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _core, _readings
from ._errors import ReadingError, warn
from ._items import Items, Members
from ._progress import Progress
from ._tables import Masks

# Python sees Ctrl-C only between two waits.
POLL_SECONDS = 0.05
# How long a stopped search gets to close its journal before it is left to do so alone.
_GRACE_SECONDS = 0.5

Told = tuple[Sequence[int], Sequence[float]]


class Session:
    """Queries go by their indices in the current round."""

    run: _core.Run

    def __init__(self, start: Callable[[], _core.Run], items: Items, *, is_journaled: bool) -> None:
        self._start, self.items, self._is_journaled = start, items, is_journaled
        # What was told in each round, to replay where no journal does.
        self._rounds: list[list[Told]] = []
        self._round = 0
        self._is_running = self._is_round_open = self.has_answers = False

    def advance(self, progress: Progress) -> list[int]:
        """The queries that lack a reading; none once the search has ended."""
        try:
            if not self._is_running:
                self.run, self._round = self._start(), 0
                self._is_running, self._is_round_open = True, False
            while not (self._is_round_open and (waiting := self.run.waiting())):
                while not self.run.wait(POLL_SECONDS):
                    progress.update(self.run)
                if self.run.solution is not None:
                    return []
                self._open_round()
        except BaseException:
            self.stop()
            raise
        return waiting

    def _open_round(self) -> None:
        self._round, self._is_round_open = self._round + 1, True
        if self._round == 1 and self.run.is_unlocked:
            warn(RuntimeWarning("the journal cannot be locked here, so see that no other run writes to it"))
        if self._round > len(self._rounds):
            self._rounds.append([])
        for indices, readings in self._rounds[self._round - 1]:
            self.run.tell(indices, readings)

    def stop(self) -> None:
        """Frees the thread and the journal. The next `advance` replays the answers so far."""
        if self._is_running and self.run.solution is None:
            self._is_running = False
            self.run.cancel()
            self.run.wait(_GRACE_SECONDS)

    def members(self, index: int) -> Members:
        return self.items.labelled(self.run.ids(index))

    def masks(self, indices: Sequence[int]) -> Masks:
        return np.ndarray((len(indices), self.items.n), bool, self.run.masks(indices))

    def tell_one(self, indices: Sequence[int], value: Any) -> None:
        reading = _readings.number(value)
        if reading is None:
            raise self._not_a_reading(indices[0], value)
        self._tell(indices, (reading,))

    def tell_batch(self, indices: Sequence[int], values: Any, *, keeps_the_sound: bool = True) -> None:
        entries = _readings.entries(values, len(indices))
        if entries is None:
            raise ReadingError(
                f"a batch of {len(indices)} sets needs as many readings, not {_readings.shown(values)}; "
                f"it begins with {self._describe(indices[0])}"
            )
        readings = [reading for reading in map(_readings.number, entries) if reading is not None]
        if len(readings) == len(entries):
            return self._tell(indices, readings)
        is_sound = [_readings.number(entry) is not None for entry in entries]
        error = self._not_a_reading(indices[is_sound.index(False)], entries[is_sound.index(False)])
        if keeps_the_sound:
            self._tell([index for index, keep in zip(indices, is_sound, strict=True) if keep], readings)
        raise error

    def _tell(self, indices: Sequence[int], readings: Sequence[float]) -> None:
        self.has_answers = True
        if not self._is_journaled:
            self._rounds[self._round - 1].append((indices, readings))
        try:
            self.run.tell(indices, readings)
        except BaseException:
            self.stop()
            raise

    def _describe(self, index: int) -> str:
        members = self.members(index)
        shown = reprlib.repr(members)
        size = f" of {len(members)} items" if "..." in shown else ""
        return f"query {self.run.number(index)}, the set {shown}{size}"

    def _not_a_reading(self, index: int, value: Any) -> ReadingError:
        return ReadingError(f"got {_readings.shown(value)} for {self._describe(index)}; a reading is one finite number")
