#!/usr/bin/python3
"""How true the error estimates of elements are, on the examples. Prints a table.

Each example is compared with its closed form, or else with a much finer run of itself. That takes
seven minutes and 12 GB.
"""

from problems import HERE, Run, print_table, run

# The accuracy that is asked for, and that of the finer run.
EXAMPLES = {"colloid": (1e-4, None), "nanorod": (1e-4, 1e-6), "particle-on-mirror": (1e-3, 1e-5),
            "emitter": (1e-4, 1e-6), "wire-gap": (1e-4, 1e-6), "strips": (1e-4, 1e-6),
            "disc-array": (1e-2, 3e-4), "hole-array": (1e-2, 1e-3),
            "perfect-absorber": (1e-2, 1e-3)}


def error(found: Run, right: Run, table: str) -> float:
    """Absolute for R, T and A, and otherwise over each column's peak."""
    errors = []
    for name in list(found.tables["spectrum"][0])[2:]:
        ours, exact = found.columns("spectrum", [name]), right.columns(table, [name])
        scale = 1 if name in ("R", "T", "A") else max(exact)
        errors.append(max(abs(a - b) for a, b in zip(ours, exact, strict=True)) / scale)
    return max(errors)


def main() -> None:
    rows = []
    for name, (accuracy, finer) in EXAMPLES.items():
        problem = [str(HERE.parent / f"prm/{name}.prm"), "Maps/Wavelengths="]
        one = run(problem, f"Scheme/Accuracy={accuracy}")
        if finer is None:
            against, found = "Mie series", error(one, one, "spectrum-analytic")
        else:
            right = run(problem, f"Scheme/Accuracy={finer}", threads=2)
            against = f"{right.summary['error_estimate']:.0e}"
            found = error(one, right, "spectrum")
        rows.append([f"`{name}`", f"{accuracy:.0e}", f"{one.summary['error_estimate']:.1e}",
                     f"{found:.1e}", against])
    print_table(["Example", "Accuracy", "Estimate", "Error", "Against"], rows)


if __name__ == "__main__":
    main()
