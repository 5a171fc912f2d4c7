"""The package's own errors and warnings."""

from __future__ import annotations

import inspect
import os
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class ReadingError(ValueError, TypeError):
    """The black box did not give one finite number for each set. The message names the query."""


class JournalError(Exception):
    """The journal cannot be read or written, or serves another search. Its answers are unharmed."""


class UnverifiedWarning(UserWarning):
    """A search gave up or ran out of budget. `result` holds what it had, for callers who turn warnings into errors."""

    result: Result


def warn(warning: Warning) -> None:
    """Warns at the line that called into the package."""
    package, level, frame = os.path.dirname(__file__), 1, inspect.currentframe()
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
