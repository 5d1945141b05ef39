"""Elements as the program runs them: on ranks, short of memory, and stopped."""

import re
import resource
import signal
import subprocess
import time

from support import ROOT, ProgramTest, command

DISCS = (ROOT / "prm/disc-array.prm", "Spectrum/Points=5", "Spectrum/From=600 nm",
         "Spectrum/To=700 nm", "Scheme/Accuracy=3e-2", "Material dense/Refractive index=2",
         "Geometry/Bodies/Cylinder disc/Materials=dense", "Geometry/Bodies/Host=vacuum",
         "Geometry/Bodies/Cylinder disc/Radii=100 nm",
         "Geometry/Bodies/Cylinder disc/Extent=-100 nm, 0 nm")
SPHERE = (ROOT / "prm/colloid.prm", "Spectrum/Points=5", "Source/Plane wave/Angle=50 deg",
          "Maps/Wavelengths=530 nm")
STRIPS = (ROOT / "prm/strips.prm", "Spectrum/Points=9")


def bytes_in(text):
    return [float(number) * {"M": 1e6, "G": 1e9}[prefix]
            for number, prefix in re.findall(r"([\d.]+) ([MG])B", text)]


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
