"""Find what hides inside a black box that scores sets, with as few measurements as possible.

>>> import springscale
>>> result = springscale.graph(lambda ids: 2.5 * (3 in ids and 90 in ids), 100)
>>> result.verified, result.terms
(True, {(3, 90): 2.5})
"""

import importlib as _importlib
import typing as _typing

from ._core import VERSION as _VERSION
from ._errors import JournalError, ReadingError, UnverifiedWarning
from ._functions import coins, fit, graph, terms
from ._result import Result, load
from ._search import Search, last_stopped

__version__ = _VERSION
__all__ = [
    "JournalError",
    "ReadingError",
    "Result",
    "Search",
    "UnverifiedWarning",
    "coins",
    "fit",
    "graph",
    "last_stopped",
    "load",
    "terms",
]

# Tracebacks then show the public names.
for _error in (JournalError, ReadingError, UnverifiedWarning):
    _error.__module__ = __name__

if _typing.TYPE_CHECKING:
    from . import shapiq as shapiq
else:

    def __getattr__(name: str) -> object:
        """Imports `springscale.shapiq` on first use, since it needs shapiq."""
        if name == "shapiq":
            return _importlib.import_module(".shapiq", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
