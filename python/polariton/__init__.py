"""Drives the program Polariton, and reads its results as numpy arrays.

    result = polariton.run("disc.prm", {"Scheme/Accuracy": 1e-3})
    result.spectrum["R"], result.summary["method"]

The environment variable POLARITON names the program. Without it, PATH is searched.
"""

from ._errors import Error, InputError, RunError, RunWarning
from ._program import Settings, run, run_many
from ._result import Result, Table

__all__ = ["Error", "InputError", "Result", "RunError", "RunWarning", "Settings", "Table", "run",
           "run_many"]
