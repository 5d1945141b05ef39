#!/usr/bin/python3
"""Polariton beside Meep, on one core. Prints tables, and draws work-precision.png.

It needs Debian's python3-meep and python3-matplotlib, and takes a few minutes.
"""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from typing import Any

from problems import FILM, HERE, WIRE, block, measure_block, print_table, run


@dataclass
class Race:
    name: str
    problem: list[str]
    columns: list[str]
    is_relative: bool  # to the peak of the spectrum
    our_spacings: list[float]
    meep_spacings: list[float]


RACES = [Race("film", FILM, ["R", "T"], False, [10, 5, 2.5, 1], [10, 5, 2.5, 1.25, 0.625]),
         Race("wire", WIRE, ["scattering_nm"], True, [3.3, 2, 1.4, 1], [5, 2.5, 1.25, 0.625])]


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


def work_and_precision(race: Race) -> list[tuple[str, float, float, float]]:
    """Program, spacing, error and CPU seconds."""
    runs = [run(race.problem, f"Scheme/Spacing={h} nm") for h in race.our_spacings]
    exact = runs[0].columns("spectrum-analytic", race.columns)

    def error(found: list[float]) -> float:
        largest = max(abs(a - b) for a, b in zip(found, exact, strict=True))
        return largest / (max(exact) if race.is_relative else 1)

    points = [("Polariton", h, error(one.columns("spectrum", race.columns)), one.cpu_seconds)
              for h, one in zip(race.our_spacings, runs)]
    for h in race.meep_spacings:
        peer = meep(race.name, h)
        points.append(("Meep", h, error(peer["spectrum"]), peer["seconds"]))
    return points


def main() -> None:
    throughput()
    print(f"Polariton takes {run(block('vacuum', [8, 8])).cpu_seconds:.2f} s to start.\n")
    script = ["set terminal pngcairo size 1000,420 font 'sans,11'",
              "set output 'work-precision.png'", "set multiplot layout 1,2", "set logscale xy",
              "set grid", "set format y '%.0e'", "set xlabel 'CPU seconds'", "set key below"]
    for race in RACES:
        points = work_and_precision(race)
        print_table([race.name.capitalize(), "Spacing (nm)", "Error", "CPU seconds"],
                    [[who, f"{h:g}", f"{e:.1e}", f"{s:.2f}"] for who, h, e, s in points])
        style = "with linespoints linewidth 2 pointtype 7"
        script += [f"set title 'Silver {race.name}'", "set ylabel 'Largest error'",
                   f"plot '-' {style} title 'Polariton', '-' {style} title 'Meep'"]
        for program in ("Polariton", "Meep"):
            script += [f"{s} {e}" for who, _, e, s in points if who == program] + ["e"]
    subprocess.run("gnuplot", input="\n".join([*script, "unset multiplot\n"]), text=True,
                   check=True)


if __name__ == "__main__":
    main()
