"""No run destroys an input or an earlier result, nor gets in the way of another."""

import resource
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from support import FILM, PROGRAM, ROOT, ProgramTest, command

GOLD = ROOT / "prm/data/gold.csv"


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
