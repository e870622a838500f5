"""The two ways a job can fail, and the way it warns."""

from typing import Any


class InputError(ValueError):
    """The input is wrong. The message says where, and how to mend it. Commands exit with 2."""


class AnalysisError(RuntimeError):
    """Valid input that could not be solved: buckling, a mechanism, overloaded soil. Commands exit with 1.

    When a run fails midway, `result` holds what it had computed, marked as incomplete.
    """

    result: Any = None


class MudlineWarning(UserWarning):
    """The analysis ran, but something about it needs the engineer's attention."""
