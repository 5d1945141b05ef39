#!/usr/bin/python3
"""How true the error estimates of elements are, on random scenes. Prints a table.

    estimates.py [COUNT [SEED]]      240 scenes by default, which take ten minutes on two cores
"""

import os
import statistics
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before numpy loads

import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402
from problems import Run, print_table, run  # noqa: E402
from random_scenes import Scene, scenes  # noqa: E402


def values(found: Run, table: str = "spectrum") -> NDArray[np.float64]:
    return np.array([list(row.values()) for row in found.tables[table]], float)


def trial(scene: Scene) -> tuple[float, float, float]:
    """The error over its estimate and over the accuracy, and the levels that it took."""
    with tempfile.NamedTemporaryFile(suffix=".prm") as empty:
        problem = [empty.name, *scene.settings]
        found = run(problem, f"Scheme/Accuracy={scene.accuracy}")
        if scene.answer is None:
            right = values(found, "spectrum-analytic")[:, 2:]
        elif isinstance(scene.answer, list):
            right = values(run(problem, *scene.answer))[:, 2:]
        else:
            right = np.array([(r, t, 1 - r - t) for r, t in map(scene.answer, values(found)[:, 0])])

    # As in the manual: absolute for R, T and A, and otherwise over each column's peak.
    peaks = abs(right).max(axis=0)
    scale = 1 if "R" in found.tables["spectrum"][0] else np.maximum(peaks, peaks.max() / 100)
    error = float((abs(values(found)[:, 2:] - right) / scale).max())
    return error / found.summary["error_estimate"], error / scene.accuracy, found.summary["levels"]


def row(name: str, trials: list[tuple[float, float, float]]) -> list[str]:
    ratios, shares, levels = zip(*trials)
    return [name, str(len(ratios)), f"{statistics.median(ratios):.2f}", f"{max(ratios):.2f}",
            str(sum(ratio > 1 for ratio in ratios)), f"{max(shares):.2f}",
            str(sum(level > 2 for level in levels))]


def main(count: int = 240, seed: int = 2) -> None:
    families, listed = zip(*scenes(count, seed))
    with ProcessPoolExecutor() as pool:
        trials = list(pool.map(trial, listed))
    print_table(["Scenes", "Count", "Median", "Largest", "Above 1", "Largest error over Accuracy",
                 "With a third level"],
                [*(row(name, [one for family, one in zip(families, trials) if family == name])
                   for name in dict.fromkeys(families)), row("All", trials)])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
