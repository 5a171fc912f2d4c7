"""springscale as one of shapiq's approximators, so that its explainers and plots work on our results."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from . import _convert, _functions, _options
from ._result import Result

_convert.need("shapiq")

from shapiq.approximator.base import Approximator as _Base  # noqa: E402

from ._interactions import INDICES, order_for  # noqa: E402

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Approximator"]


class Approximator(_Base):  # type: ignore[misc]
    """Spends the budget on `springscale.fit`, and works the index out from the model.

    Args:
        n: The number of players.
        max_order: The highest order of the interactions.
        index: `k-SII`, `SV`, `SII`, `STII`, `FSII`, `BV`, `BII` or `FBII`.
        top_order: Give only the interactions of `max_order`.
        random_state: The seed. With None, each call draws a new one.
        model: `terms`, `graph` or `coins` in place of `fit`, for a game that is exactly sparse.
        **options: Those of that search, such as `batch_size` or `journal`.

    Attributes:
        result: springscale's own result of the last call, with its R², its errors and its report.
    """

    valid_indices = INDICES

    def __init__(
        self,
        n: int,
        max_order: int = 2,
        index: str = "k-SII",
        *,
        top_order: bool = False,
        random_state: int | None = None,
        model: _options.Model = "fit",
        **options: Unpack[_options.Options],
    ) -> None:
        for key, instead in [("seed", "random_state"), ("max_queries", "the budget"), ("batch", "a game")]:
            if key in options:
                raise TypeError(f"an approximator takes no {key}; {instead} decides that")
        order = order_for(index, max_order, n)
        super().__init__(n, order, index, top_order=top_order, random_state=random_state, initialize_dict=False)
        self._model, self._options = model, options
        self.result: Result | None = None

    def approximate(self, budget: int, game: Callable[[Any], Any], **_: Any) -> Any:
        """The game's `InteractionValues`, from at most `budget` of its values."""
        seed = int(self._rng.integers(2**63)) if self._random_state is None else self._random_state
        # Banzhaf indices weigh all sets alike, as a plain fit does.
        shapley = self._model == "fit" and self.index not in ("BV", "BII", "FBII")
        options = {"shapley": shapley, **self._options, "seed": seed, "max_queries": budget, "batch": True}
        self.result = _functions._run(self._model, game, self.n, options)
        values = self.result.to_shapiq(self.index, self.max_order)
        return values.get_n_order(self.max_order) if self.top_order else values
