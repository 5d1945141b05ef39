"""What can go wrong with a run."""

from __future__ import annotations

from ._result import Result


class Error(Exception):
    """A run gave no whole result. The message is the program's."""

    #: What was finished before the failure, such as part of a sweep.
    result: Result | None = None

    #: After run_many(), the result or the error of each case.
    outcomes: list[Result | Error] | None = None


class InputError(Error, ValueError):
    """The input was refused."""


class RunError(Error, RuntimeError):
    """The run failed, or the program could not be started."""


class RunWarning(UserWarning):
    """The program has doubts about its result."""
