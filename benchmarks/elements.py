#!/usr/bin/python3
"""How elements use the machine on a lattice of discs: by size, threads and ranks. Prints tables.

It needs Debian's python3-numpy, which has the same OpenBLAS as Polariton. The largest lattice takes
a quarter of an hour and 19 GB.
"""

import os
import time
from concurrent.futures import ProcessPoolExecutor

from problems import ARRAY, HERE, block, print_table, run

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402

ABSORBER = [str(HERE.parent / "prm/perfect-absorber.prm"), "Scheme/Accuracy=3e-2"]


def best_seconds(left: int, inner: int, right: int) -> float:
    """Of OpenBLAS's product of two matrices."""
    a, b = np.ones((left, inner)), np.ones((inner, right))
    times = []
    for _ in range(3):
        start = time.perf_counter()
        a @ b
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    # A child starts with the peak memory of its parent, so the matrices live in another process.
    with ProcessPoolExecutor(1) as other:
        flops = 2 * 2000**3 / other.submit(best_seconds, 2000, 2000, 2000).result()
        stream = 8 * 10000**2 / other.submit(best_seconds, 10000, 10000, 1).result()
    print(f"OpenBLAS multiplies at {flops / 1e9:.0f} Gflop/s, "
          f"and reads a matrix at {stream / 1e9:.0f} GB/s.\n")
    idle = run(block("vacuum", [8, 8])).peak_bytes

    rows = []
    for symmetry, accuracy in (("automatic", 1e-2), ("automatic", 1e-3), ("none", 1e-2),
                               ("none", 1e-3)):
        one = run(ARRAY, f"Scheme/Symmetry={symmetry}", f"Scheme/Accuracy={accuracy}")
        s = one.summary
        read = 2 * s["factor_bytes"] * s["steps"] / s["stepping_seconds"]
        rows.append([symmetry, f"{s['degree']:.0f}", f"{s['nodes']:,.0f}", f"{one.cpu_seconds:.1f}",
                     f"{(one.peak_bytes - idle) / 1e9:.2f}",
                     f"{s['memory_estimate_bytes'] / 1e9:.2f}",
                     f"{s['factor_operations'] / s['factor_seconds'] / flops:.0%}",
                     f"{read / stream:.0%}"])
    print_table(["Symmetry", "Degree", "Unknowns", "CPU seconds", "GB", "Estimate",
                 "Factor over product", "Step over reading"], rows)

    rows = []
    for name, problem in (("Bar absorber", ABSORBER), ("Discs", [*ARRAY, "Scheme/Accuracy=1e-3"])):
        for threads, ranks in ((1, 1), (2, 1), (1, 2), (1, 4)):
            one = run(problem, threads=threads, ranks=ranks)
            rows.append([name, str(threads), str(ranks), f"{one.summary['total_seconds']:.1f}",
                         f"{(one.peak_bytes - idle) / 1e9:.2f}"])
    print_table(["Scene", "Threads", "Ranks", "Seconds", "GB on the busiest rank"], rows)


if __name__ == "__main__":
    main()
