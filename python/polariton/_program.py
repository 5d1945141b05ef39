"""Starts the program."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Union

import numpy as np

from ._errors import Error, InputError, RunError, RunWarning
from ._result import Result

#: Values by the paths of their keys, as for `--set`. Lengths and frequencies are text with a unit.
Settings = Mapping[str, object]
File = Union[str, "os.PathLike[str]"]

STATUS_OF_BAD_INPUT = 2


def run(file: File | Settings | None = None, settings: Settings | None = None, *,
        directory: File | None = None, threads: int | None = None, resume: bool = False) -> Result:
    """Solve a file with some settings changed, or settings alone.

    With a `directory`, or the setting "Output directory", the files and the plots stay there.
    The program's warnings are raised as RunWarning.
    """
    if isinstance(file, Mapping):
        return run(None, {**_assignments(file), **_assignments(settings or {})},
                   directory=directory, threads=threads, resume=resume)
    outcome = _attempt(file, settings or {}, directory, threads, resume)
    _pass_on_warnings(outcome, "")
    if isinstance(outcome, Error):
        raise outcome
    return outcome


def run_many(file: File | Iterable[Settings] | None, cases: Iterable[Settings] | None = None, *,
             directory: File | None = None, workers: int | None = None) -> list[Result]:
    """Solve a file with each of some settings, or the settings alone, side by side on all cores.

    With a `directory`, case i keeps its files in the folder i of it. If a case fails, the others
    are finished first, and the error has them all in `outcomes`.
    """
    if file is None or isinstance(file, (str, os.PathLike)):
        base, listed = file, list(cases or [])
    else:
        base, listed = None, list(file)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = workers or cores or 1
    threads = max(1, workers // max(len(listed), 1))

    def attempt(number: int) -> Result | Error:
        own = None if directory is None else Path(directory, str(number))
        return _attempt(base, listed[number], own, threads, False)

    pool = ThreadPoolExecutor(workers)
    try:
        outcomes = list(pool.map(attempt, range(len(listed))))
    finally:
        pool.shutdown(cancel_futures=True)
    for number, outcome in enumerate(outcomes):
        _pass_on_warnings(outcome, f"case {number}: ")
    for number, outcome in enumerate(outcomes):
        if isinstance(outcome, Error):
            outcome.args = (f"case {number}: {outcome}",)
            outcome.outcomes = outcomes
            raise outcome
    return [outcome for outcome in outcomes if isinstance(outcome, Result)]


def _text_of(value: object) -> str:
    """A list gets commas, and a list of lists semicolons."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, (list, tuple, range)):
        is_nested = any(isinstance(part, (list, tuple, np.ndarray)) for part in value)
        return ("; " if is_nested else ", ").join(map(_text_of, value))
    return "" if value is None else str(value)


def _assignments(settings: Settings, section: str = "") -> dict[str, str]:
    """A mapping as a value is a subsection."""
    found: dict[str, str] = {}
    for key, value in settings.items():
        path = section + key
        is_sweep = [part.strip().lower() for part in path.split("/")] == ["sweep", "values"]
        if isinstance(value, Mapping):
            found.update(_assignments(value, path + "/"))
        elif is_sweep and isinstance(value, Iterable) and not isinstance(value, str):
            found[path] = "; ".join(map(_text_of, value))
        else:
            found[path] = _text_of(value)
    return found


def _environment() -> dict[str, str]:
    """Without what a launcher has told this process: the program would take itself for its rank."""
    of_launcher = ("OMPI_", "PMIX_", "PMI_", "ORTE_", "SLURM_STEP")
    return {name: value for name, value in os.environ.items() if not name.startswith(of_launcher)}


def _program() -> str:
    name = os.environ.get("POLARITON") or "polariton"
    found = shutil.which(name)
    if found is None:
        raise RunError(f"there is no program {name!r}. Install Polariton, or put the path of its "
                       "program in the environment variable POLARITON.")
    return found


def _versions_in(directory: Path) -> set[tuple[Path, int, int]]:
    """An earlier run's files may still be there, but each new one is a new inode."""
    files = directory.iterdir() if directory.is_dir() else ()
    return {(file, file.lstat().st_ino, file.lstat().st_mtime_ns) for file in files}


def _attempt(file: File | None, settings: Settings, directory: File | None, threads: int | None,
             resume: bool) -> Result | Error:
    assignments = _assignments(settings)
    kept = assignments.pop("Output directory", None)
    kept = kept if directory is None else os.fspath(directory)
    with tempfile.TemporaryDirectory(prefix="polariton-") as scratch:
        output = Path(kept or scratch).expanduser().absolute()
        if file is None:
            file = Path(scratch, "settings.prm")
            file.touch()
        if not kept:
            assignments.setdefault("Plots", "false")
        words = [_program(), str(Path(file).expanduser().absolute())]
        for key, text in {**assignments, "Output directory": str(output)}.items():
            words += ["--set", f"{key}={text}"]
        words += ["--threads", str(threads)] if threads else []
        words += ["--resume"] if resume else []

        folders = (output, output / "unfinished")
        before = [_versions_in(folder) for folder in folders]
        try:
            done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True,
                                  encoding="utf-8", errors="replace", env=_environment(),
                                  check=False)
        except OSError as cause:
            return RunError(f"{words[0]} could not be started: {cause}")
        result = None
        for folder, earlier in zip(folders, before):
            written = [entry[0] for entry in _versions_in(folder) - earlier]
            if folder / "summary.json" in written:
                result = Result.read(folder, written)
    if result is not None and not kept:
        result.directory = None
    if done.returncode == 0 and result is not None:
        return result
    message = done.stderr.split("Error: ", 1)[-1].strip()
    kind = InputError if done.returncode == STATUS_OF_BAD_INPUT else RunError
    error = kind(message or f"the program ended with the status {done.returncode}")
    error.result = result
    return error


def _pass_on_warnings(outcome: Result | Error, prefix: str) -> None:
    result = outcome if isinstance(outcome, Result) else outcome.result
    for message in result.warnings if result else ():
        warnings.warn(prefix + message, RunWarning, stacklevel=3)
