"""Meep on Polariton's benchmark problems. The last line that starts with RESULT is JSON.

    meep_cases.py block vacuum|silver NODES...
    meep_cases.py film|wire|sphere|array SPACING_NM

Times leave out Python's imports. Meep is tuned: Courant numbers at the limit, thin absorbers,
mirror symmetry, no callbacks, and a stopping tolerance that suits its error.
"""

import json
import math
import resource
import sys
import time
from collections.abc import Callable
from typing import Any

import meep as mp  # type: ignore[import]

from problems import (ARRAY_WAVELENGTHS, FILM_WAVELENGTHS, FILM_WAVENUMBER, SPHERE_WAVELENGTHS,
                      WIRE_WAVELENGTHS)

EV = 1 / 1239.8419843  # Meep's unit of length is 1 nm here
X, Y, Z = mp.Vector3(x=1), mp.Vector3(y=1), mp.Vector3(z=1)


def silver(share: float = 1, rest: float = 1) -> Any:
    """Drude silver, mixed with a dielectric for the node on a face."""
    free = mp.DrudeSusceptibility(frequency=8.9 * EV, gamma=0.03872 * EV, sigma=share)
    return mp.Medium(epsilon=5 * share + rest * (1 - share), E_susceptibilities=[free])


def gold() -> Any:
    """The model of Rakić and others (1998), which is Polariton's `Au`."""
    plasma = 9.03
    lines = [(0.024, 0.241, 0.415), (0.01, 0.345, 0.83), (0.071, 0.87, 2.969),
             (0.601, 2.494, 4.304), (4.384, 2.214, 13.32)]
    free = mp.DrudeSusceptibility(frequency=plasma * EV, gamma=0.053 * EV, sigma=0.76)
    return mp.Medium(E_susceptibilities=[free, *(
        mp.LorentzianSusceptibility(frequency=w * EV, gamma=g * EV, sigma=f * (plasma / w) ** 2)
        for f, g, w in lines)])


def pulse_for(wavelengths: list[float], width: float) -> Any:
    low, high = 1 / max(wavelengths), 1 / min(wavelengths)
    return mp.GaussianSource((low + high) / 2, fwidth=width * (high - low), cutoff=7,
                             is_integrated=True)


def sheet_source(wavelengths: list[float], width: float, x: float, height: float) -> Any:
    return mp.Source(pulse_for(wavelengths, width), mp.Ey, center=X * x, size=Y * height)


def settle(sim: Any, observe: Callable[[], list[float]], every: float, limit: float) -> list[float]:
    """Step without Python's callbacks until a spectrum has stopped changing."""
    def advance(duration: float) -> list[float]:
        step = sim.fields.step
        for _ in range(math.ceil(duration / sim.fields.dt)):
            step()
        return observe()

    now = advance(sim.fields.last_source_time())
    while True:
        before, now = now, advance(every)
        change = max(abs(a - b) for a, b in zip(before, now))
        if change < limit * max(abs(a) for a in now):
            return now


def monitors(sim: Any, wavelengths: list[float], *surfaces: list[Any]) -> list[Any]:
    fluxes = [sim.add_flux([1 / nm for nm in wavelengths], *faces) for faces in surfaces]
    sim.init_sim()
    sim._evaluate_dft_objects()
    return fluxes


def powers(flux: Any) -> list[float]:
    return list(mp.get_fluxes(flux))


def shares(flux: Any, whole: list[float]) -> list[float]:
    return [part / total for part, total in zip(powers(flux), whole)]


def film(h: float) -> list[float]:
    """R and then T. The faces lie on nodes, which get the mean of their two media."""
    edge = 40 + 6 * h
    limit = 2e-4 * (h / 5) ** 2

    def layer(begin: float, end: float, medium: Any) -> Any:
        return mp.Block(mp.Vector3(end - begin, mp.inf, mp.inf), center=X * (begin + end) / 2,
                        material=medium)

    def start(geometry: list[Any]) -> list[Any]:
        sim = mp.Simulation(
            X * 2 * (edge + 32 * h), 1 / h, geometry=geometry, dimensions=2, Courant=0.7,
            k_point=Y * FILM_WAVENUMBER / (2 * math.pi), ensure_periodicity=False,
            boundary_layers=[mp.PML(32 * h, mp.X, R_asymptotic=1e-15)], eps_averaging=False,
            sources=[sheet_source(FILM_WAVELENGTHS, 0.75, h - edge, 0)])
        back = mp.FluxRegion(X * (3.5 * h - edge), direction=mp.X, weight=-1)
        through = mp.FluxRegion(X * (edge - 1.5 * h), direction=mp.X)
        return [sim, *monitors(sim, FILM_WAVELENGTHS, [back], [through])]

    empty, inlet, _ = start([])
    incident = [-power for power in settle(empty, lambda: powers(inlet), 500, limit)]
    sim, reflected, transmitted = start([
        layer(20, 1e4, mp.Medium(index=1.5)), layer(-20, 20, silver()),
        layer(-20 - h / 4, -20 + h / 4, silver(0.5)),
        layer(20 - h / 4, 20 + h / 4, silver(0.5, 2.25))])
    sim.load_minus_flux_data(reflected, empty.get_flux_data(inlet))
    return settle(sim, lambda: shares(reflected, incident) + shares(transmitted, incident), 2000,
                  limit)


def wire(h: float) -> list[float]:
    """The scattering width, on half the domain. The staircase is best half a cell off centre."""
    box = (math.ceil(25 / h - 1e-9) + 6) * h
    side = 2 * (box + (6 + 16) * h)
    faces = [mp.FluxRegion(normal * sign * box, along * 2 * box, weight=sign)
             for normal, along in ((X, Y), (Y, X)) for sign in (-1, 1)]

    def start(geometry: list[Any], *surfaces: list[Any]) -> list[Any]:
        sim = mp.Simulation(
            (X + Y) * side, 1 / h, geometry=geometry, Courant=0.7, k_point=mp.Vector3(),
            symmetries=[mp.Mirror(mp.Y, phase=-1)], eps_averaging=False,
            boundary_layers=[mp.PML(16 * h, R_asymptotic=1e-15)],
            sources=[sheet_source(WIRE_WAVELENGTHS, 2, -box - 5 * h, side)])
        return [sim, *monitors(sim, WIRE_WAVELENGTHS, *surfaces)]

    empty, around, inlet = start([], faces, faces[:1])
    intensity = [-p / (2 * box) for p in settle(empty, lambda: powers(inlet), 500, 2e-3)]
    sim, scattered = start([mp.Cylinder(25, center=X * h / 2, material=silver())], faces)
    sim.load_minus_flux_data(scattered, empty.get_flux_data(around))
    return settle(sim, lambda: shares(scattered, intensity), 5000, 2e-3)


def sphere(h: float) -> list[float]:
    """The scattering area, in cylindrical coordinates with the one azimuthal order of the wave.

    Meep's absorber misses the axis, where a wave then rings on, so the flux leaves the axis out.
    A radial absorber so near the axis reflects unless it is thick, however fine the grid.
    """
    box = (math.ceil(40 / h - 1e-9) + 4) * h
    inside, radial_absorber, bore = box + 8 * h, math.ceil(800 / h) * h, 1.6 * h
    radius = inside + radial_absorber
    faces = [mp.FluxRegion(X * (box + bore) / 2 + Z * sign * box, X * (box - bore), weight=sign)
             for sign in (-1, 1)]
    faces.append(mp.FluxRegion(X * box, Z * 2 * box))
    pulse = pulse_for(SPHERE_WAVELENGTHS, 2)

    def start(geometry: list[Any], *surfaces: list[Any]) -> list[Any]:
        sim = mp.Simulation(
            X * radius + Z * 2 * (inside + 12 * h), 1 / h, geometry=geometry, m=-1,
            dimensions=mp.CYLINDRICAL, Courant=0.6,
            default_material=mp.Medium(index=1.33), eps_averaging=False,
            boundary_layers=[mp.PML(12 * h, mp.Z, R_asymptotic=1e-8),
                             mp.PML(radial_absorber, mp.R, R_asymptotic=1e-8)],
            sources=[mp.Source(pulse, part, X * radius / 2 - Z * (box + 6 * h), size=X * radius,
                               amplitude=size) for part, size in ((mp.Er, 1), (mp.Ep, -1j))])
        return [sim, *monitors(sim, SPHERE_WAVELENGTHS, *surfaces)]

    empty, around, inlet = start([], faces, faces[:1])
    area = math.pi * (box**2 - bore**2)
    intensity = [-p / area for p in settle(empty, lambda: powers(inlet), 500, 2e-3)]
    sim, scattered = start([mp.Sphere(40, material=gold())], faces)
    sim.load_minus_flux_data(scattered, empty.get_flux_data(around))
    return settle(sim, lambda: shares(scattered, intensity), 1500, 2e-3)


def array(h: float) -> list[float]:
    """R and then T, on a quarter of the cell. The run without discs needs only a thin column."""
    edge = math.ceil(110 / h) * h

    def start(period: float, geometry: list[Any]) -> list[Any]:
        cell = (X + Y) * period
        sim = mp.Simulation(
            cell + Z * 2 * (edge + 14 * h), 1 / h, geometry=geometry, k_point=mp.Vector3(),
            symmetries=[mp.Mirror(mp.X), mp.Mirror(mp.Y, phase=-1)], Courant=0.55,
            boundary_layers=[mp.PML(14 * h, mp.Z)], eps_averaging=False, ensure_periodicity=False,
            sources=[mp.Source(pulse_for(ARRAY_WAVELENGTHS, 2), mp.Ey, Z * (h - edge), size=cell)])
        planes = [[mp.FluxRegion(Z * sign * (edge - 3 * h), cell, weight=sign)] for sign in (-1, 1)]
        return [sim, *monitors(sim, ARRAY_WAVELENGTHS, *planes)]

    empty, _, outlet = start(2 * h, [])
    incident = [p * (160 / h) ** 2 for p in settle(empty, lambda: powers(outlet), 500, 2e-3)]
    sim, back, through = start(320, [
        mp.Block(mp.Vector3(mp.inf, mp.inf, 1e4), center=Z * (5e3 + h / 4),
                 material=mp.Medium(index=1.5)),
        mp.Cylinder(60, height=30, center=Z * (h / 4 - 15), material=gold())])
    return settle(sim, lambda: [1 + net for net in shares(back, incident)]
                  + shares(through, incident), 1500, 2e-3)


def block(material: str, nodes: list[int]) -> dict[str, float]:
    """Plain steps in a periodic block: the best of five rates, and the memory."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    sim = mp.Simulation(
        mp.Vector3(*nodes) * 2, 0.5, k_point=mp.Vector3(), eps_averaging=False,
        default_material=silver() if material == "silver" else mp.Medium(),
        sources=[mp.Source(mp.ContinuousSource(1 / 500), mp.Ey, center=mp.Vector3())])
    sim.init_sim()
    seconds = []
    for _ in range(5):
        start = time.process_time()
        for _ in range(20):
            sim.fields.step()
        seconds.append((time.process_time() - start) / 20)
    kibibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return {"rate": math.prod(nodes) / min(seconds), "bytes": 1024 * kibibytes / math.prod(nodes)}


def main(case: str, *arguments: str) -> None:
    mp.verbosity(0)
    if case == "block":
        print("RESULT", json.dumps(block(arguments[0], [int(n) for n in arguments[1:]])))
        return
    start = time.process_time()
    solve = {"film": film, "wire": wire, "sphere": sphere, "array": array}[case]
    spectrum = solve(float(arguments[0]))
    print("RESULT", json.dumps({"spectrum": spectrum, "seconds": time.process_time() - start}))


if __name__ == "__main__":
    main(*sys.argv[1:])
