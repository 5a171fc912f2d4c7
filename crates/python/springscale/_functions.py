"""The four searches, each as one call."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _options, _tables
from ._black_box import name_of
from ._conclusion import Wishes, conclude
from ._items import ItemsLike
from ._options import Options
from ._progress import Progress
from ._result import Result
from ._search import Search
from ._session import Session

if TYPE_CHECKING:
    from typing_extensions import Unpack

_CALLING = ("batch", "batch_size", "executor", "progress")


def coins(f: Callable[[Any], Any], n: ItemsLike, **options: Unpack[Options]) -> Result:
    """Finds the few items that matter, where a set reads a constant plus the weights of its items.

    Args:
        f: The black box. It takes a list of ids in ascending order, and returns a number.
        n: The number of items. With a list of labels in its place, `f` and the result use those.
        batch: `f` takes a bool array of shape (k, n), a row for each set, and returns k numbers.
        batch_size: The most rows in one such call.
        executor: A `concurrent.futures` executor, or a Dask client, to spread each round over.
        journal: A file that keeps every answer. The same call resumes from it, and asks nothing twice.
        name: What the journal calls the black box; by default, the function's name.
        carry_over: Use the journal though the name or the settings have changed. The black box must be the same.
        max_queries: Stop before a round that would pass this many queries.
        progress: Whether to show a progress bar; by default, in a terminal or a notebook.
        **options: The other flags of `springscale coins --help`, such as `seed`, `risk`, `tolerance` and `method`.

    Raises:
        ReadingError: `f` returned something else than a finite number for a set.
        JournalError: The journal cannot be used.
        ValueError: An option is out of range or does not apply. Nothing was asked.

    An exception in `f` arrives as itself. A result that is not verified comes with an `UnverifiedWarning`.

    >>> coins(lambda ids: 2.5 * (17 in ids) - (400 in ids), 1000).terms
    {(17,): 2.5, (400,): -1.0}
    """
    return _run("coins", f, n, dict(options))


def graph(f: Callable[[Any], Any], n: ItemsLike, **options: Unpack[Options]) -> Result:
    """Finds the pairs that interact, where a set reads a constant plus the weights of its items and of its pairs.

    The arguments are those of `coins`.

    >>> graph(lambda set_: 4.0 * ("salt" in set_ and "lime" in set_), ["salt", "mint", "lime"]).terms
    {('salt', 'lime'): 4.0}
    """
    return _run("graph", f, n, dict(options))


def terms(f: Callable[[Any], Any], n: ItemsLike, **options: Unpack[Options]) -> Result:
    """Finds interactions of any order, where a set reads the sum of the few terms inside it.

    The arguments are those of `coins`.

    >>> terms(lambda ids: 6.0 * ({2, 30, 41} <= set(ids)), 64).terms
    {(2, 30, 41): 6.0}
    """
    return _run("terms", f, n, dict(options))


def fit(f: Any, n: Any = None, *, labels: ItemsLike | None = None, **options: Unpack[Options]) -> Result:
    """Gives the best model of any black box that `max_queries` buy, and says how good it is.

    The arguments are those of `coins`. `shapley=True` spends the queries where Shapley values need them, and
    `target_r2` stops once the low end of the interval for R² passes it.

    >>> result = fit(lambda ids: len(ids) ** 0.5 + (0 in ids), 12, max_queries=128)
    >>> result.r2 > 0.9, max(result.shapley, key=result.shapley.get)
    (True, 0)

    In place of `f` and `n`, pass readings that exist: an array or a DataFrame with a row for each set and a 0/1 column
    for each item, and then the readings or the name of their column, which is by default the last. `labels` names the
    items of an array.

    >>> fit([[0, 0], [1, 0], [0, 1], [1, 1]], [1.0, 3.0, 1.0, 5.0], labels=["salt", "lime"]).shapley
    {'salt': 3.0, 'lime': 1.0}
    """
    if not callable(f):
        return _fit_table(f, n, labels, dict(options))
    if n is None or labels is not None:
        raise TypeError("after the black box, fit takes the number of items or their labels")
    return _run("fit", f, n, dict(options))


def _run(model: _options.Model, f: Callable[[Any], Any], n: ItemsLike, options: dict[str, Any]) -> Result:
    calling = {key: options.pop(key) for key in _CALLING if key in options}
    if options.get("name") is None:
        options["name"] = name_of(f)
    return Search(model, n, **options).run(f, **calling)


def _fit_table(table: Any, readings: Any, labels: ItemsLike | None, options: dict[str, Any]) -> Result:
    progress = options.pop("progress", None)
    for key in (*_CALLING, "max_queries", "target_r2", "journal", "carry_over", "name"):
        if options.pop(key, None) is not None:
            raise TypeError(f"{key} is for a black box; readings that exist do not use it")
    items, masks, numbers = _tables.data(table, readings, labels)
    wishes = Wishes.take("fit", options)
    start = partial(_options.plan("fit", items, options).start_on, masks.tobytes(), numbers)
    session = Session(start, items, is_journaled=False)
    with closing(Progress(progress)) as bar:
        session.advance(bar)
    assert session.run.solution is not None, "a fit of readings asks nothing"
    return conclude(session.run.solution, items, wishes, is_journaled=False)
