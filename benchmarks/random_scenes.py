"""Seeded random scenes, each with a way to its right answer."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Union

import fourier_modes

BODIES = "Geometry/Bodies"
SILICON = "Material si/Lorentz terms=10.6, 3.6 eV, 0.1 eV"
MATERIALS = ["Material glass/Refractive index=1.5", "Material water/Refractive index=1.33", SILICON,
             "Material silver/Permittivity=5", "Material silver/Drude terms=8.9 eV, 0.04 eV",
             "Geometry/Model name=bodies", "Scheme/Method=elements"]

#: None for the program's closed form; a function of the wavelength; or what to change for a far
#: more accurate run.
Answer = Union[None, Callable[[float], tuple[float, float]], list[str]]


@dataclass
class Scene:
    settings: list[str]
    accuracy: float
    answer: Answer


class Dice(random.Random):
    def between(self, low: float, high: float) -> float:
        """Evenly on a logarithmic scale, to three digits."""
        return float(f"{low * (high / low)**self.random():.3g}")

    def band(self, shortest: float, longest: float, points: tuple[int, ...]) -> list[str]:
        start, count = self.between(shortest, longest), self.choice(points)
        end = start if count == 1 else round(start * self.uniform(1.2, 2.1))
        return [f"Spectrum/From={start} nm", f"Spectrum/To={end} nm", f"Spectrum/Points={count}"]

    def index(self) -> tuple[float, list[str]]:
        index = round(self.uniform(1.5, 4), 2)
        return index, [*MATERIALS, f"Material high/Refractive index={index}"]


def wave(polarization: str, degrees: float) -> list[str]:
    return [f"Source/Plane wave/Polarization={polarization}",
            f"Source/Plane wave/Angle={degrees} deg"]


def body(title: str, **keys: str) -> list[str]:
    return [f"{BODIES}/{title}/{key.replace('_', ' ')}={value}" for key, value in keys.items()]


def round_body(dice: Dice, shape: str, largest: float) -> Scene:
    materials = dice.sample(["Au", "Ag", "Al", "si", "high", "glass"], dice.choice((1, 1, 2)))
    radii = [dice.between(8, largest)]
    radii += [round(radii[0] * dice.uniform(1.05, 1.4), 1)] * (len(materials) - 1)
    light = wave(dice.choice("pps"), 0)
    return Scene([*dice.index()[1], f"{BODIES}/Host={dice.choice(('vacuum', 'water'))}", *light,
                  *body(f"{shape} a", Materials=", ".join(materials),
                        Radii=", ".join(f"{radius} nm" for radius in radii)),
                  *dice.band(380, 800, (1, 21, 41, 61)), "Spectrum/Compare with closed form=true"],
                 dice.between(1e-5, 1e-2), None)


def wire(dice: Dice) -> Scene:
    return round_body(dice, "Cylinder", 200)


def sphere(dice: Dice) -> Scene:
    return round_body(dice, "Sphere", 130)


def ridges(material: str, period: float, width: float, height: float) -> list[str]:
    return [f"{BODIES}/Period={period} nm",
            *body("Rectangle a", Materials=material, Size=f"{height} nm, {width} nm",
                  Centres=f"{-height / 2} nm, 0 nm")]


def dielectric_grating(dice: Dice) -> Scene:
    index, materials = dice.index()
    period, height = dice.between(300, 800), dice.between(50, 250)
    width, degrees = round(period * dice.uniform(0.2, 0.85)), dice.choice((0, 0, 5, 20, 45, 70))
    return Scene([*materials, f"{BODIES}/Host=vacuum, glass", *wave("s", degrees),
                  *ridges("high", period, width, height), *dice.band(500, 900, (1, 41, 101, 201))],
                 dice.between(2e-4, 1e-2),
                 partial(fourier_modes.powers, period=period, width=width, height=height,
                         ridge=index**2, substrate=2.25, degrees=degrees))


def with_finer_run(settings: list[str], accuracy: float) -> Scene:
    return Scene(settings, accuracy, [f"Scheme/Accuracy={accuracy / 100}"])


def cornered_grating(dice: Dice) -> Scene:
    ridge, substrate = dice.choice(
        (("high", "glass"), ("high", "Au"), ("Au", "glass"), ("Al", "Al")))
    period = dice.between(200, 700)
    return with_finer_run(
        [*dice.index()[1], f"{BODIES}/Host=vacuum, {substrate}",
         *ridges(ridge, period, round(period * dice.uniform(0.15, 0.8)), dice.between(20, 200)),
         *wave("p", dice.choice((0, 0, 15, 36))), *dice.band(720, 1000, (1, 1, 21))],
        dice.between(1e-4, 1e-2))


def supported(dice: Dice) -> Scene:
    """A wire, a spheroid or an emitter beside one, above a substrate."""
    along, across = dice.between(10, 60), dice.between(15, 80)
    height, is_solid = along + dice.between(1, 20), dice.random() < 0.5
    rest = ", 0 nm" * (2 if is_solid else 1)
    emitter = ["Source/Model name=dipole", f"Source/Dipole/Position={-height - along - 8} nm{rest}",
               f"Source/Dipole/Direction={dice.choice(('1, 0, 0', '0, 1, 0'))}"]
    return with_finer_run(
        [*dice.index()[1], f"{BODIES}/Host=vacuum, {dice.choice(('glass', 'Au', 'high'))}",
         *body("Spheroid a" if is_solid else "Ellipse a", Materials=dice.choice(("Au", "Ag", "si")),
               **{"Semi-axes": f"{along} nm, {across} nm"}, Centres=f"{-height} nm{rest}"),
         *(emitter if dice.random() < 0.4 else wave("p", 0 if is_solid else dice.choice((0, 40)))),
         *dice.band(450, 700, (1, 11, 21))], dice.between(1e-4, 1e-2))


def lone_prism(dice: Dice) -> Scene:
    """A disc as a prism, against the same disc as a body of revolution."""
    material, height = dice.choice(("Au", "Au", "Ag", "Al", "high", "si")), dice.between(15, 70)
    host = dice.choice((["vacuum"], ["water"], ["vacuum, glass"], ["vacuum, glass"],
                        ["vacuum, glass, Au", f"{dice.between(8, 30)} nm"]))
    return Scene([*dice.index()[1],
                  *map("=".join, zip((f"{BODIES}/Host", f"{BODIES}/Thicknesses"), host)),
                  *body("Cylinder a", Materials=material, Radii=f"{dice.between(30, 90)} nm",
                        Extent=f"{-height} nm, 0 nm"),
                  *dice.band(560, 700, (1, 11, 21)), "Scheme/Symmetry=mirrors"],
                 dice.between(8e-3, 3e-2), ["Scheme/Symmetry=automatic", "Scheme/Accuracy=3e-5"])


def prism_lattice(dice: Dice) -> Scene:
    """Prisms that join to endless ridges, against the same ridges in the plane."""
    material, height = dice.choice(("Au", "Ag", "high")), dice.between(20, 90)
    period, depth = dice.between(250, 450), dice.between(60, 150)
    width = round(period * dice.uniform(0.25, 0.7))
    common = [*dice.index()[1], f"{BODIES}/Host=vacuum, {dice.choice(('glass', 'glass', 'Au'))}",
              *wave(dice.choice("pps"), 0), *dice.band(700, 800, (1, 21, 41))]
    return Scene([*common, f"{BODIES}/Period={period} nm, {depth} nm",
                  *body("Rectangle a", Materials=material, Size=f"{width} nm, {depth} nm",
                        Extent=f"{-height} nm, 0 nm")], dice.between(1e-3, 1e-2),
                 [*ridges(material, period, width, height), f"{BODIES}/Rectangle a/Extent=",
                  "Scheme/Accuracy=1e-5"])


#: How to make one, and how many of each hundred scenes.
FAMILIES: dict[str, tuple[Callable[[Dice], Scene], int]] = {
    "Wires": (wire, 18), "Spheres": (sphere, 14),
    "Dielectric gratings, s": (dielectric_grating, 20),
    "Gratings with corners, p": (cornered_grating, 16), "Bodies above substrates": (supported, 12),
    "Lone prisms": (lone_prism, 10), "Lattices of prisms": (prism_lattice, 10)}


def scenes(count: int, seed: int) -> list[tuple[str, Scene]]:
    return [(name, make(Dice(f"{seed} {name} {i}"))) for name, (make, share) in FAMILIES.items()
            for i in range(math.ceil(share * count / 100))]
