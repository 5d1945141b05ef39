"""No run destroys an input or an earlier result, nor gets in the way of another."""

import resource
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from support import FILM, PROGRAM, ROOT, ProgramTest, command

GOLD = ROOT / "prm/data/gold.csv"
SLOW_SWEEP = (FILM, "Spectrum/Points=3", "Sweep/Parameter=Time/Steps",
              "Sweep/Values=1500000; 1500001; 1500002")


class KeptResults(ProgramTest):
    def film_of(self, **files):
        blocks = "".join(f"subsection Material {name}\nset Data file = {file}\nend\n"
                         for name, file in files.items())
        return (self.write("film.prm", f"include {FILM}\n{blocks}"), "Spectrum/From=600 nm",
                f"Geometry/Layers/Materials=vacuum, {', '.join(files)}, glass",
                f"Geometry/Layers/Thicknesses={', '.join(['20 nm'] * len(files))}")

    def test_a_data_file_is_not_overwritten(self):
        shutil.copy(GOLD, self.here / "material-m.csv")
        self.solve(*self.film_of(m="material-m.csv"), "Output directory=.")
        self.assertEqual((self.here / "material-m.csv").read_bytes(), GOLD.read_bytes())
        self.assertIn("eps_imag", self.table("material-m_", "."))

    def test_two_materials_share_no_file(self):
        self.solve(*self.film_of(**{"m": GOLD, "m-data": GOLD}))
        self.assertEqual(len(self.files("material-*.csv")), 4)
        self.assertEqual(self.table("material-m-data"), self.table("material-m-data_-data"))

    def test_a_failed_write_replaces_nothing(self):
        self.solve(FILM)
        before = self.files("*")
        room = 2 * len(before["parameters.prm"])
        self.assertLess(room, len(before["spectrum.csv"]))
        message = self.solve(
            FILM, "Geometry/Layers/Thicknesses=41 nm", status=1,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))).stderr
        self.assertIn("The earlier results are kept", message)
        self.assertEqual(self.files("*"), before)

        (self.output / "summary.json.new/obstacle").mkdir(parents=True)  # the last to be written
        self.solve(FILM, "Geometry/Layers/Thicknesses=41 nm", status=1)
        shutil.rmtree(self.output / "summary.json.new")
        self.assertEqual(self.files("*"), before)

    def test_a_live_run_holds_its_directory_and_leaves_its_spectrum_so_far(self):
        endless = command(FILM, "Plots=false", "Time/Steps=1000000000", "Checkpoint/Every=50000")
        with subprocess.Popen(endless, cwd=self.here, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as process:
            try:
                while process.poll() is None and not (self.output / "checkpoint").exists():
                    time.sleep(0.01)
                self.assertIn("another run is writing", self.solve(FILM, status=2).stderr)
            finally:
                process.send_signal(signal.SIGINT)
        self.assertEqual(process.returncode, 1)
        self.assertEqual(self.summary()["unsettled"], 1)
        so_far = self.table("spectrum")["T"]

        self.solve(FILM)
        self.assertNotIn("unsettled", self.summary())
        for early, final in zip(so_far, self.table("spectrum")["T"], strict=True):
            self.assertAlmostEqual(early, final, delta=1e-5)

    def test_runs_that_start_together_share_no_temporary_directory(self):
        def start(_):
            return self.execute([PROGRAM, "--version"]).stdout

        before = self.here.stat().st_mtime_ns
        with ThreadPoolExecutor(6) as pool:
            self.assertEqual(len(set(pool.map(start, range(24)))), 1)
        self.assertEqual(self.here.stat().st_mtime_ns, before)

    def stop_sweep(self, *problem):
        """Interrupt a sweep once it has saved a value."""
        known = set(self.output.glob("checkpoint*"))
        with subprocess.Popen(command(*problem, "Plots=false"), cwd=self.here, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as run:
            while run.poll() is None and not (set(self.output.glob("checkpoint*")) > known
                                              and (self.output / "checkpoint").exists()):
                time.sleep(0.002)
            run.send_signal(signal.SIGINT)
            message = run.communicate()[1]
        self.assertEqual(run.returncode, 1, message)
        return message

    def test_a_stopped_rerun_leaves_the_finished_tables(self):
        self.solve(*SLOW_SWEEP)
        before = self.files("*.*")
        self.assertIn("output/unfinished", self.stop_sweep(*SLOW_SWEEP))
        self.assertEqual(self.files("*.*"), before)
        self.assertEqual(self.summary("output/unfinished")["unsettled"], 1)

    def test_another_run_leaves_a_checkpoint(self):
        self.stop_sweep(*SLOW_SWEEP)
        kept = self.files("checkpoint*")
        other = (*SLOW_SWEEP, "Geometry/Layers/Thicknesses=30 nm")
        self.assertIn("checkpoint-1", self.solve(*other).stdout)
        self.assertEqual(self.files("checkpoint*"), kept)
        self.stop_sweep(*other)
        self.assertEqual(self.files("checkpoint*")["checkpoint-1"], kept["checkpoint"])

    def test_resuming_refuses_an_edited_file_of_any_value(self):
        tables = [self.write(f"{i}.csv", f"nm,n\n200,1.{i}\n900,1.{i}\n") for i in range(1, 5)]
        problem = (*SLOW_SWEEP, "Geometry/Layers/Materials=vacuum, silver, own",
                   "Time/Steps=1500000", "Sweep/Parameter=Material own/Data file",
                   "Sweep/Values=" + "; ".join(map(str, tables)))
        self.stop_sweep(*problem)
        tables[1].write_text("nm,n\n200,2\n900,2\n")
        self.assertIn("files that the input names",
                      self.solve(*problem, options=["--resume"], status=2).stderr)

    def test_an_unpolarized_run_says_that_it_resumes(self):
        problem = (ROOT / "prm/strips.prm", "Source/Plane wave/Polarization=unpolarized",
                   "Maps/Wavelengths=700 nm", "Spectrum/Points=5")
        obstacle = self.output / "map-700nm-s.vtu.partial"
        (obstacle / "file").mkdir(parents=True)
        self.solve(*problem, status=1)
        shutil.rmtree(obstacle)
        self.assertIn("Resuming after solve 1 of 2",
                      self.solve(*problem, options=["--resume"]).stdout)
