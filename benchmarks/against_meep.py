#!/usr/bin/python3
"""Polariton beside Meep, on one core. Prints tables, and draws work-precision.png.

It needs Debian's python3-meep and python3-matplotlib, and takes a quarter of an hour and 6 GB.
"""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from typing import Any

from problems import ARRAY, FILM, HERE, SPHERE, WIRE, block, measure_block, print_table, run


@dataclass
class Race:
    name: str
    title: str
    problem: list[str]
    columns: list[str]
    is_relative: bool  # to the peak of the spectrum
    our_spacings: list[float]  # for differences
    accuracies: list[float]  # for elements
    meep_spacings: list[float]


RACES = [
    Race("film", "Silver film", FILM, ["R", "T"], False, [10, 2.5, 1], [], [10, 2.5, 0.625]),
    Race("wire", "Silver wire", WIRE, ["scattering_nm"], True, [3.3, 2, 1.4, 1], [1e-3, 1e-6],
         [5, 2.5, 1.25, 0.625]),
    Race("sphere", "Gold sphere", SPHERE, ["scattering_nm2"], True, [], [1e-3, 1e-5], [8, 4, 2]),
    Race("array", "Gold discs", ARRAY, ["R", "T"], False, [], [1e-2, 1e-3], [10, 5])]

# The array has no closed form, and is compared with elements at this accuracy.
FINEST = 1e-4


def meep(*arguments: object) -> Any:
    printed = subprocess.check_output(
        [sys.executable, "-B", HERE / "meep_cases.py", *map(str, arguments)], text=True,
        env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})
    return json.loads(printed.rsplit("RESULT", 1)[1].splitlines()[0])


def throughput() -> None:
    rows = []
    for nodes in ([2048] * 2, [160] * 3):
        for material in ("vacuum", "silver"):
            rate, size = measure_block(material, nodes)
            peer = meep("block", material, *nodes)
            rows.append(["×".join(map(str, nodes)), material, f"{rate / 1e6:.0f}",
                         f"{peer['rate'] / 1e6:.0f}", f"{rate / peer['rate']:.1f}", f"{size:.0f}",
                         f"{peer['bytes']:.0f}"])
    print_table(["Grid", "Medium", "Million updates a second", "Meep", "Ratio", "Bytes a node",
                 "Meep"], rows)


def work_and_precision(race: Race) -> list[tuple[str, str, float, float]]:
    """Method, setting, error and CPU seconds."""
    elements = [*race.problem, "Scheme/Method=elements", "Scheme/Spacing="]
    runs = [("Differences", f"{h:g} nm", run(race.problem, f"Scheme/Spacing={h} nm"))
            for h in race.our_spacings]
    runs += [("Elements", f"{goal:g}", run(elements, f"Scheme/Accuracy={goal}"))
             for goal in race.accuracies]
    if "spectrum-analytic" in runs[0][2].tables:
        exact = runs[0][2].columns("spectrum-analytic", race.columns)
    else:
        exact = run(elements, f"Scheme/Accuracy={FINEST}").columns("spectrum", race.columns)

    def error(found: list[float]) -> float:
        largest = max(abs(a - b) for a, b in zip(found, exact, strict=True))
        return largest / (max(exact) if race.is_relative else 1)

    points = [(who, setting, error(one.columns("spectrum", race.columns)), one.cpu_seconds)
              for who, setting, one in runs]
    for h in race.meep_spacings:
        peer = meep(race.name, h)
        points.append(("Meep", f"{h:g} nm", error(peer["spectrum"]), peer["seconds"]))
    return points


def main() -> None:
    throughput()
    print(f"Polariton takes {run(block('vacuum', [8, 8])).cpu_seconds:.2f} s to start.\n")
    script = ["set terminal pngcairo size 1000,800 font 'sans,11'",
              "set output 'work-precision.png'", "set multiplot layout 2,2", "set logscale xy",
              "set grid", "set format y '%.0e'", "set xlabel 'CPU seconds'", "set key below"]
    for race in RACES:
        points = work_and_precision(race)
        print_table([race.title, "Spacing or accuracy", "Error", "CPU seconds"],
                    [[who, how, f"{e:.1e}", f"{s:.2f}"] for who, how, e, s in points])
        methods = {who: colour for colour, who in enumerate(("Differences", "Elements", "Meep"), 1)
                   if any(point[0] == who for point in points)}
        curves = [f"'-' with linespoints linewidth 2 pointtype 7 linecolor {colour} title '{who}'"
                  for who, colour in methods.items()]
        script += [f"set title '{race.title}'", "set ylabel 'Largest error'",
                   "plot " + ", ".join(curves)]
        for method in methods:
            script += [f"{s} {e}" for who, _, e, s in points if who == method] + ["e"]
    subprocess.run("gnuplot", input="\n".join([*script, "unset multiplot\n"]), text=True,
                   check=True)


if __name__ == "__main__":
    main()
