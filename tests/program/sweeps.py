"""Sweeps and their pictures, as the program runs them."""

import signal
import subprocess
import time

from support import FILM, ROOT, ProgramTest, command

THICKNESSES = (FILM, "Scheme/Method=differences", "Spectrum/Points=5",
               "Sweep/Parameter=Geometry/Layers/Thicknesses", "Sweep/From=20 nm", "Sweep/To=50 nm")


class Sweeps(ProgramTest):
    def draws(self, name, *problem, options=()):
        done = self.solve(*problem, "Plots=true", options=options)
        self.assertNotIn("could not draw", done.stdout)
        self.assertEqual((self.output / f"{name}.png").read_bytes()[1:4], b"PNG")
        return (self.output / f"{name}.gp").read_text(encoding="utf-8")

    def test_few_spectra_are_lines_and_many_a_heat_map(self):
        self.assertIn("with lines", self.draws("sweep", *THICKNESSES, "Sweep/Points=3"))
        self.assertIn("pm3d", self.draws("sweep", *THICKNESSES, "Sweep/Points=7"))
        self.assertEqual(self.table("sweep")["value"][::5], list(range(20, 51, 5)))
        self.assertIn("xlabel 'Thicknesses (nm)'",
                      self.draws("sweep", *THICKNESSES, "Sweep/Points=3", "Spectrum/At=500 nm"))

    def test_ranks_share_the_values(self):
        self.solve(*THICKNESSES, "Sweep/Points=4", "Output directory=alone")
        self.solve(*THICKNESSES, "Sweep/Points=4", ranks=3)
        self.assertEqual(self.files(), self.files(directory="alone"))

    def test_a_refused_value_writes_nothing(self):
        message = self.solve(*THICKNESSES, "Sweep/To=-20 nm", "Sweep/Points=2", status=2).stderr
        self.assertIn("Sweep, at '-20 nm'", message)
        self.assertFalse(self.output.exists())

    def test_a_failed_solve_keeps_the_others(self):
        problem = (*THICKNESSES, "Sweep/Points=3", "Maps/Wavelengths=500 nm")
        self.solve(*problem, "Output directory=whole")
        obstacle = self.output / "map-500nm-at-35.vtu.partial"
        (obstacle / "file").mkdir(parents=True)
        self.assertIn("the solve at 35 nm failed", self.solve(*problem, status=1).stderr)
        self.assertEqual(set(self.table("sweep")["value"]), {20, 50})

        obstacle.rename(self.here / "aside")
        self.assertIn("Resuming after 2 of 3", self.solve(*problem, options=["--resume"]).stdout)
        self.assertEqual(self.files(), self.files(directory="whole"))
        self.assertEqual(self.summary()["warnings"], [])
        self.assertFalse((self.output / "checkpoint").exists())

    def test_a_killed_sweep_resumes(self):
        problem = (FILM, "Plots=false", "Spectrum/Points=3", "Sweep/Parameter=Time/Steps",
                   "Sweep/Values=20000; 1000000; 1000001; 1000002")
        self.solve(*problem, "Output directory=whole")
        with subprocess.Popen(command(*problem), cwd=self.here, stdout=subprocess.DEVNULL) as run:
            while run.poll() is None and not (self.output / "checkpoint").exists():
                time.sleep(0.002)
            run.kill()
        self.assertEqual(run.returncode, -signal.SIGKILL)
        self.assertIn("Resuming after", self.solve(*problem, options=["--resume"]).stdout)
        self.assertEqual(self.files(), self.files(directory="whole"))

    def test_draw_shows_the_geometry_and_solves_nothing(self):
        self.assertIn("'Au'", self.draws("geometry", ROOT / "prm/dimer.prm", options=["--draw"]))
        self.assertTrue((self.output / "mesh.vtu").exists())
        self.assertFalse((self.output / "summary.json").exists())
