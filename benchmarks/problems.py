"""The benchmark problems, and a way to run Polariton on them."""

import csv
import json
import math
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROGRAM = HERE.parent / "build/polariton"

FILM_WAVELENGTHS = [300.0 + 2 * i for i in range(251)]
FILM_WAVENUMBER = math.pi / 800  # 30 degrees at 800 nm
FILM = [str(HERE.parent / "prm/silver-film.prm"), f"Spectrum/Points={len(FILM_WAVELENGTHS)}",
        f"Source/Plane wave/Tangential wavenumber={FILM_WAVENUMBER} rad/nm"]

WIRE_WAVELENGTHS = [300.0 + i for i in range(201)]
WIRE = [str(HERE.parent / "prm/silver-wire.prm"), f"Spectrum/Points={len(WIRE_WAVELENGTHS)}"]

SPHERE_WAVELENGTHS = [400.0 + 2 * i for i in range(201)]
SPHERE = [str(HERE.parent / "prm/colloid.prm"), "Geometry/Sphere/Radii=40 nm"]

ARRAY_WAVELENGTHS = [520.0 + 5 * i for i in range(67)]
ARRAY = [str(HERE.parent / "prm/disc-array.prm")]


def block(material: str, nodes: list[int], steps: int = 100) -> list[str]:
    size = ", ".join(f"{2 * n} nm" for n in nodes)
    return [str(HERE / "block.prm"), f"Geometry/Box/Material={material}",
            f"Geometry/Box/Size={size}", f"Time/Steps={steps}"]


@dataclass
class Run:
    summary: dict[str, float]
    tables: dict[str, list[dict[str, str]]]
    cpu_seconds: float  # with the program's start
    peak_bytes: int

    def rate(self) -> float:
        """Node updates a second."""
        return self.summary["nodes"] * self.summary["steps"] / self.summary["stepping_seconds"]

    def columns(self, table: str, names: list[str]) -> list[float]:
        return [float(row[name]) for name in names for row in self.tables[table]]


def run(problem: list[str], *more: str, threads: int = 1, ranks: int = 1) -> Run:
    """A problem is a file followed by settings."""
    with tempfile.TemporaryDirectory() as directory:
        words = [str(PROGRAM), problem[0], "--threads", str(threads)]
        for setting in (*problem[1:], *more, "Plots=false", f"Output directory={directory}"):
            words += ["--set", setting]
        if ranks > 1:
            words = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl",
                     "self,vader", "--mca", "oob_tcp_if_include", "lo", "-np", str(ranks), *words]
        with subprocess.Popen(words, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise RuntimeError(f"failed: {words}")
        tables = {file.stem: list(csv.DictReader(file.read_text().splitlines()))
                  for file in Path(directory).glob("*.csv")}
        return Run(json.loads(Path(directory, "summary.json").read_text()), tables,
                   usage.ru_utime + usage.ru_stime, 1024 * usage.ru_maxrss)


def measure_block(material: str, nodes: list[int]) -> tuple[float, float]:
    """The best of three rates, and the bytes for a node above the program's start-up size."""
    runs = [run(block(material, nodes)) for _ in range(3)]
    extra = runs[0].peak_bytes - run(block(material, [8, 8])).peak_bytes
    return max(one.rate() for one in runs), extra / math.prod(nodes)


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)
