#!/usr/bin/python3
"""Makes gold strips over a mirror black at 850 nm, by fitting their width and their spacer.

An absorber is perfect where its complex reflection amplitude vanishes. Those are two smooth
equations for the two lengths, which scipy solves in a few dozen runs. It needs python3-scipy.
"""

from __future__ import annotations

from collections.abc import Sequence

from scipy.optimize import least_squares  # type: ignore

import polariton

THICKNESS_NM = 30


def absorber(width: float, spacer: float) -> polariton.Settings:
    return {
        "Material glass/Refractive index": 1.45,
        "Geometry/Model name": "bodies",
        "Geometry/Bodies": {
            "Host": ["vacuum", "glass", "Au"],
            "Thicknesses": f"{spacer} nm",
            "Period": "400 nm",
            "Rectangle strip": {
                "Materials": "Au",
                "Size": [f"{THICKNESS_NM} nm", f"{width} nm"],
                "Centres": [f"{-THICKNESS_NM / 2} nm", "0 nm"],
            },
        },
        "Spectrum/At": "850 nm",
    }


def reflection(lengths: Sequence[float]) -> list[float]:
    amplitudes = polariton.run(absorber(*lengths)).amplitudes
    return [amplitudes["r_real"][0], amplitudes["r_imag"][0]]


def main() -> None:
    # A difference quotient needs a step well above the error of a run.
    best = least_squares(reflection, [110, 15], bounds=([50, 3], [300, 60]), diff_step=3e-3,
                         x_scale=[10, 3], xtol=1e-3)
    check = polariton.run(absorber(*best.x), {"Scheme/Accuracy": 1e-5})
    print(f"width {best.x[0]:.1f} nm, spacer {best.x[1]:.1f} nm, "
          f"absorption {check.spectrum['A'][0]:.5f}")


if __name__ == "__main__":
    main()
