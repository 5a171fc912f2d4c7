"""A search that the caller drives, by ask and tell or with a function."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _options
from ._black_box import BlackBox
from ._conclusion import Wishes, conclude
from ._items import Items, ItemsLike, Members
from ._progress import Progress
from ._result import Result
from ._session import POLL_SECONDS, Session
from ._tables import Masks

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

# What the command line's `ask` and `tell` call their black box.
_BY_HAND = "by hand"
_last_stopped: Search | None = None


def last_stopped() -> Search | None:
    """The last search that an exception or Ctrl-C stopped. It has every answer so far, and `run(f)` goes on."""
    return _last_stopped


class Search:
    """A search whose loop is yours. It takes the settings of `coins`, `graph`, `terms` and `fit`.

    >>> with Search("coins", 96) as search:
    ...     while sets := search.ask():
    ...         search.tell([3.0 * (7 in ids) for ids in sets])
    >>> search.result().terms
    {(7,): 3.0}

    With `journal=`, each reading is in the file when `tell` returns, and a new `Search` goes on from there. The file is
    locked until the search ends or is closed.
    """

    def __init__(self, model: _options.Model, n: ItemsLike, **settings: Unpack[_options.Settings]) -> None:
        given: dict[str, Any] = dict(settings)
        journal, name, carry_over = (given.pop(key, None) for key in ("journal", "name", "carry_over"))
        if carry_over and journal is None:
            raise ValueError("carry_over needs a journal")
        # A later start must find the same file, wherever the process is by then.
        self._journal: str | None = None if journal is None else os.path.abspath(journal)
        self._wishes = Wishes.take(model, given)
        self._model, self._items = model, Items.of(n)
        plan = _options.plan(model, self._items, given)
        self._budget = given.get("max_queries") if model == "fit" else None
        start = partial(plan.start, self._journal, _BY_HAND if name is None else name, bool(carry_over))
        self._session = Session(start, self._items, is_journaled=journal is not None)
        self._asked: list[int] = []
        self._result: Result | None = None

    @overload
    def ask(self, *, batch: Literal[False] = False) -> list[Members]: ...
    @overload
    def ask(self, *, batch: Literal[True]) -> Masks: ...
    def ask(self, *, batch: bool = False) -> list[Members] | Masks:
        """The sets of this round that lack a reading, as lists or as a bool array; none once the search has ended."""
        self._asked = []
        self._asked = self._advance()
        return self._session.masks(self._asked) if batch else [self._session.members(index) for index in self._asked]

    def tell(self, readings: Any) -> None:
        """Takes a reading for each set of the last `ask`, or for some of them a dict from their positions in it.

        Raises `ReadingError` and takes none if one is not a finite number.
        """
        waiting = set(self._session.run.waiting() if self._asked else ())
        if not waiting:
            raise ValueError("no set is waiting for a reading; call ask first")
        positions = list(readings if isinstance(readings, Mapping) else range(len(self._asked)))
        for position in positions:
            if position not in range(len(self._asked)):
                raise ValueError(f"the last ask gave {len(self._asked)} sets, so there is no position {position!r}")
            if self._asked[position] not in waiting:
                raise ValueError(f"the set at position {position} has its reading; ask gives those that lack one")
        values = list(readings.values()) if isinstance(readings, Mapping) else readings
        self._session.tell_batch([self._asked[position] for position in positions], values, keeps_the_sound=False)

    @property
    def done(self) -> bool:
        """Whether the search has nothing more to ask."""
        if self._asked and self._session.run.waiting():
            return False
        self._asked = []
        return not self._advance()

    def run(
        self,
        f: Callable[[Any], Any],
        *,
        batch: bool = False,
        batch_size: int | None = None,
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> Result:
        """Lets `f` answer the rest. After an exception the search keeps its answers, and can be run again."""
        global _last_stopped
        box, session, self._asked = BlackBox(f, batch, batch_size, executor), self._session, []
        try:
            with closing(Progress(progress, self._budget)) as bar:
                while waiting := session.advance(bar):
                    box.answer(session, waiting, bar)
        except BaseException as error:
            _last_stopped = self
            if session.has_answers:
                self._say_where_the_answers_are(error)
            session.stop()
            raise
        return self.result()

    def result(self) -> Result:
        """The result. Before the end it is what the search has so far, with the status `cancelled`."""
        if self._result is not None:
            return self._result
        has_ended = not self._advance()
        if not has_ended:
            self.close()
        while (solution := self._session.run.solution) is None:
            self._session.run.wait(POLL_SECONDS)
        result = conclude(solution, self._items, self._wishes, is_journaled=self._journal is not None)
        self._result = result if has_ended else None
        return result

    def close(self) -> None:
        """Frees the journal for another run. The search opens it again if it is used again."""
        self._asked = []
        self._session.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<springscale.Search: {self._model} among {self._items.n} items>"

    def _advance(self) -> list[int]:
        with closing(Progress(None, self._budget)) as bar:
            return self._session.advance(bar)

    def _say_where_the_answers_are(self, error: BaseException) -> None:
        if self._journal is None:
            note = "springscale has kept the answers so far; springscale.last_stopped().run(f) goes on from them."
        else:
            note = f"The answers so far are safe in {self._journal}; the same call goes on from there."
        if hasattr(error, "add_note") and note not in getattr(error, "__notes__", ()):
            error.add_note(note)
