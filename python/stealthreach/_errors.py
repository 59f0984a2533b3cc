"""The command's exit codes as exceptions, and its warnings."""

from __future__ import annotations

import sys
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result


class StealthReachError(Exception):
    """The command failed or could not be run. ``result`` is what it had printed, if anything."""

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result


class CheckFailed(StealthReachError):
    """``fail_on`` was met, or ``verify`` rejected the evidence: exit code 1."""


class InputError(StealthReachError, ValueError):
    """The model or an option is wrong: exit code 2."""


class NoAnswerError(StealthReachError):
    """An infeasible design, or a numerical failure: exit code 3."""


class StealthReachWarning(UserWarning):
    """A warning of the command, or about a system in the model."""


def warn(message: str) -> None:
    """Warns at the first frame outside this package, which is the user's line."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, StealthReachWarning, stacklevel=level)
