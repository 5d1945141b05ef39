"""Elements as the program runs them: on ranks, short of memory, and stopped."""

import base64
import os
import re
import resource
import signal
import subprocess
import time
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from support import FILM, PROGRAM, ROOT, ProgramTest, command

DISCS = (ROOT / "prm/disc-array.prm", "Spectrum/Points=5", "Spectrum/From=600 nm",
         "Spectrum/To=700 nm", "Scheme/Accuracy=3e-2", "Material dense/Refractive index=2",
         "Geometry/Bodies/Cylinder disc/Materials=dense", "Geometry/Bodies/Host=vacuum",
         "Geometry/Bodies/Cylinder disc/Radii=100 nm",
         "Geometry/Bodies/Cylinder disc/Extent=-100 nm, 0 nm")
POLE = ("Material pole/Lorentz terms=1, 2 eV, 0 eV", "Spectrum/At=2 eV")
SPHERE = (ROOT / "prm/colloid.prm", "Spectrum/Points=5", "Source/Plane wave/Angle=50 deg",
          "Maps/Wavelengths=530 nm")
STRIPS = (ROOT / "prm/strips.prm", "Spectrum/Points=9")


def bytes_in(text):
    return [float(number) * {"M": 1e6, "G": 1e9}[prefix]
            for number, prefix in re.findall(r"([\d.]+) ([MG])B", text)]


def array_in(element):
    """Of a VTU file, in which deal.II has compressed it as one block."""
    packed = base64.b64decode(element.text.strip()[24:])
    return np.frombuffer(zlib.decompress(packed), element.get("type").lower())


class Elements(ProgramTest):
    def assert_same(self, name, directory, tolerance):
        for column, expected in self.table(name, directory).items():
            scale = max(1, *map(abs, expected))
            for found, value in zip(self.table(name)[column], expected, strict=True):
                self.assertAlmostEqual(found, value, delta=tolerance * scale, msg=column)

    def test_ranks_share_the_factor_of_prisms(self):
        self.solve(*DISCS, "Output directory=alone")
        for ranks in (2, 4):
            self.solve(*DISCS, ranks=ranks)
            self.assert_same("spectrum", "alone", 1e-7)

        def told(ranks, *settings):
            done = self.solve(DISCS[0], *settings, options=["--check"], ranks=ranks)
            return bytes_in(done.stdout)[1]

        # One rank has a leaner solver of its own, except for the complex factor of an angle.
        angle = "Source/Plane wave/Angle=10 deg"
        self.assertLess(told(2, angle), 0.85 * told(1, angle))
        one, two, four = map(told, (1, 2, 4))
        self.assertLess(two, one)
        self.assertLess(four, 0.85 * two)

    def test_ranks_share_the_azimuthal_orders(self):
        self.solve(*SPHERE, "Output directory=alone")
        self.solve(*SPHERE, ranks=3)
        self.assertGreater(self.summary()["highest_order"], 2)
        for name in ("spectrum", "far-field", "map-530nm"):
            self.assert_same(name, "alone", 1e-9)

    def test_check_tells_the_memory_of_the_second_level(self):
        told = bytes_in(self.solve(*DISCS, options=["--check"]).stdout)[1]
        self.solve(*DISCS)
        self.assertEqual(self.summary()["levels"], 2)
        self.assertLess(self.summary()["factor_bytes"], told)
        self.assertGreater(self.summary()["factor_bytes"], 0.4 * told)

    def test_a_run_that_is_short_of_memory_keeps_its_last_level(self):
        self.solve(*DISCS, "Output directory=coarse")
        room = 1_250_000_000
        done = self.solve(*DISCS, "Scheme/Accuracy=1e-6",
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (room, room)))
        self.assertRegex(done.stderr, "accuracy of 1e-06 was not reached.* will not fit")
        self.assertGreater(self.summary()["error_estimate"], 1e-4)
        self.assert_same("spectrum", "coarse", self.summary("coarse")["error_estimate"])

    def test_a_stopped_run_loses_only_the_level_under_way(self):
        problem = (*STRIPS, "Scheme/Accuracy=3e-6", "Plots=false")
        self.solve(*problem, "Output directory=whole")
        with subprocess.Popen(command(*problem), cwd=self.here, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as run:
            while run.poll() is None and not (self.output / "checkpoint").exists():
                time.sleep(0.002)
            run.send_signal(signal.SIGINT)
            self.assertIn("continue with --resume", run.communicate()[1])
        self.assertEqual(self.summary()["unsettled"], 1)
        self.assert_same("spectrum", "whole", 1e-4)

        self.assertIn("Resuming", self.solve(*problem, options=["--resume"]).stdout)
        self.assert_same("spectrum", "whole", 1e-7)
        self.assertFalse((self.output / "checkpoint").exists())

    def test_check_refuses_a_first_level_that_cannot_fit(self):
        room = 1_250_000_000
        for options in ([], ["--check"]):
            done = self.solve(
                *DISCS, "Geometry/Bodies/Period=9 um, 9 um", options=options, status=2,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (room, room)))
            self.assertIn("even the coarsest mesh", done.stderr)

    def test_an_overflow_fails(self):
        done = self.solve(FILM, *POLE, "Geometry/Layers/Materials=vacuum, pole, glass",
                          "Scheme/Method=elements", status=1)
        self.assertIn("broke down", done.stderr)
        self.assertFalse((self.output / "summary.json").exists())

    def test_a_body_on_a_pole_is_refused(self):
        wire = ("Geometry/Model name=cylinder", "Geometry/Cylinder/Materials=pole",
                "Geometry/Cylinder/Radii=20 nm")
        for scene in (("Geometry/Sphere/Materials=pole",), wire):
            done = self.solve(SPHERE[0], *POLE, *scene, status=2)
            self.assertIn("pole is infinite at 619.9 nm", done.stderr)

    def test_the_cells_of_a_mirrored_prism_fill_the_period(self):
        self.solve(*DISCS, options=["--draw"])
        piece = ElementTree.parse(self.output / "mesh.vtu")
        points = array_in(piece.find(".//Points/DataArray")).reshape(-1, 3)
        cells = points[array_in(piece.find(".//*[@Name='connectivity']")).reshape(-1, 8)]
        corners = np.array([[0, 1, 1, 0] * 2, [0, 0, 1, 1] * 2, [0] * 4 + [1] * 4])
        volumes = np.linalg.det((corners - 0.5) / 2 @ cells)
        self.assertGreater(volumes.min(), 0)
        self.assertAlmostEqual(volumes.sum() / np.ptp(points, axis=0).prod(), 1, delta=1e-3)

    def test_threads_work_with_the_openmp_build_of_openblas(self):
        (folder,) = Path("/usr/lib").glob("*/openblas-openmp")
        words = [PROGRAM, DISCS[0], *(word for key in DISCS[1:] for word in ("--set", key))]
        self.execute([*words, "--set", "Plots=false"],
                     env={**os.environ, "LD_LIBRARY_PATH": str(folder), "OMP_NUM_THREADS": "2"})
        self.assertEqual(self.summary()["threads"], min(2, len(os.sched_getaffinity(0))))

    def test_a_bound_rank_says_so(self):
        for binding, says in (("hwthread", os.cpu_count() > 1), ("none", False)):
            done = self.execute(["mpirun", "-np", "1", "--bind-to", binding, PROGRAM, STRIPS[0],
                                 "--check"])
            self.assertEqual("--bind-to none" in done.stdout,
                             says or len(os.sched_getaffinity(0)) < os.cpu_count())
