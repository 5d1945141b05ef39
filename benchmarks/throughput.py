#!/usr/bin/python3
"""Polariton alone: rates against a streaming loop, memory, and scaling with size and cores."""

import subprocess
import tempfile
from collections.abc import Callable
from functools import partial

from problems import HERE, WIRE, Run, block, measure_block, print_table, run

# Each step reads two levels of E and writes one. Silver also reads and writes its load.
DOUBLES_MOVED = {"vacuum": 3, "silver": 5}


def streaming_bandwidth() -> float:
    with tempfile.TemporaryDirectory() as directory:
        subprocess.run(["g++", "-O3", "-march=native", HERE / "stream.cc", "-o", "stream"],
                       cwd=directory, check=True)
        return float(subprocess.check_output(f"{directory}/stream"))


def fastest(n_rounds: int, rivals: list[Callable[[], Run]]) -> list[Run]:
    """The best run of each. They take turns, so that a busy spell of the machine hits all."""
    rounds = [[rival() for rival in rivals] for _ in range(n_rounds)]
    return [max(runs, key=Run.rate) for runs in zip(*rounds)]


def kernels() -> None:
    bandwidth = streaming_bandwidth()
    rows = []
    for nodes in ([2048] * 2, [160] * 3):
        for material, doubles in DOUBLES_MOVED.items():
            rate, size = measure_block(material, nodes)
            share = rate * len(nodes) * doubles * 8 / bandwidth
            rows.append(["×".join(map(str, nodes)), material, f"{rate / 1e6:.0f}", f"{size:.0f}",
                         f"{share:.0%}"])
    print_table(["Grid", "Medium", "Million updates a second", "Bytes a node",
                 f"Share of streaming ({bandwidth / 1e9:.0f} GB/s)"], rows)


def real_runs() -> None:
    """Each beside a periodic silver block of the same dimension."""
    walls = "Geometry/Box/Boundaries=absorbing"
    tube = [str(HERE.parent / "prm/gold-shell.prm"), "Geometry/Cylinder/Radii=1500 nm, 1530 nm",
            "Scheme/Spacing=8 nm", "Time/Steps=1500", "Maps/Wavelengths=",
            "Spectrum/Compare with closed form=false"]
    square, cube = block("silver", [512] * 2, 300), block("silver", [80] * 3, 100)
    problems = {"512×512 with absorbing walls": ([*square, walls], square),
                "80×80×80 with absorbing walls": ([*cube, walls], cube),
                "Gold-coated tube, 3 µm across": (tube, square)}
    rows = []
    for name, pair in problems.items():
        rate, bare = (one.rate() for one in fastest(5, [partial(run, each) for each in pair]))
        rows.append([name, f"{rate / 1e6:.0f}", f"{rate / bare:.2f}"])
    print_table(["Problem", "Million updates a second", "Share of a periodic block's"], rows)


def sizes() -> None:
    """Set-up counts, and the program's start does not."""
    idle = run(block("silver", [8, 8]))
    wire = [*WIRE, "Scheme/Spacing=1 nm", "Time/Steps=500", "Spectrum/From=", "Spectrum/To=",
            "Spectrum/Points=", "Spectrum/Compare with closed form=false",
            "Initial data/Model name=noise"]
    pairs = {
        "2D block": [block("silver", [n] * 2) for n in (1500, 4743)],
        "3D block": [block("silver", [n] * 3) for n in (112, 241)],
        "Wire": [[*wire, f"Geometry/Cylinder/Radii={r} nm"] for r in (200, 730)]}
    rows = []
    for name, problems in pairs.items():
        small, large = map(run, problems)
        ratios = [large.summary["nodes"] / small.summary["nodes"],
                  (large.cpu_seconds - idle.cpu_seconds) / (small.cpu_seconds - idle.cpu_seconds),
                  (large.peak_bytes - idle.peak_bytes) / (small.peak_bytes - idle.peak_bytes)]
        rows.append([name, *(f"{ratio:.1f}" for ratio in ratios)])
    print_table(["Problem", "Times the nodes", "Times the CPU time", "Times the memory"], rows)


def cores() -> None:
    problems = {"512×512": block("silver", [512] * 2, 2000),
                "160×160×160": block("silver", [160] * 3),
                "Wire at 1 nm": [*WIRE, "Scheme/Spacing=1 nm"],
                "32×32": block("silver", [32] * 2, 100000)}
    rows = []
    for name, problem in problems.items():
        runs = fastest(3, [partial(run, problem), partial(run, problem, threads=2),
                           partial(run, problem, ranks=2)])
        steps = [1e6 * one.summary["stepping_seconds"] / one.summary["steps"] for one in runs]
        rows.append([name, f"{steps[0]:.3g}", *(f"{steps[0] / step:.2f}" for step in steps[1:])])
    print_table(["Problem", "µs a step on one core", "Speed-up, 2 threads", "Speed-up, 2 ranks"],
                rows)


if __name__ == "__main__":
    kernels()
    real_runs()
    sizes()
    cores()
