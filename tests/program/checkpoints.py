"""Runs that are stopped and resumed."""

import resource
import shutil
import signal
import subprocess
import time

from support import FILM, ROOT, ProgramTest, command

WIRE = (ROOT / "prm/silver-wire.prm", "Geometry/Cylinder/Materials=Au", "Scheme/Spacing=3.3 nm",
        "Spectrum/From=450 nm", "Spectrum/To=600 nm", "Spectrum/Points=7", "Plots=false",
        "Probes/Points=26 nm, 3 nm", "Fields/Interval=5 fs")
MAP = "Maps/Wavelengths=500 nm"
SWEEP = (FILM, "Source/Plane wave/Angle=30 deg", "Spectrum/Points=4", "Scheme/Spacing=2 nm",
         "Convergence/Levels=2", "Plots=false")


class Checkpoints(ProgramTest):
    def stop_after_next_checkpoint(self, problem, every, how, delay=0.0):
        """Resume, and send a signal some time after the checkpoint has been replaced."""
        def version():
            file = self.output / "checkpoint"
            return file.stat().st_mtime_ns if file.exists() else None

        before = version()
        words = command(*problem, f"Checkpoint/Every={every}", options=["--resume"])
        with subprocess.Popen(words, cwd=self.here, text=True, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE) as process:
            while version() == before and process.poll() is None:
                time.sleep(0.001)
            time.sleep(delay)
            process.send_signal(how)
            return process.communicate()[1], process.returncode

    def test_killed_runs_give_the_same_bits(self):
        for problem, every in (((*WIRE, MAP), 97), (SWEEP, 1501)):
            self.solve(*problem, "Output directory=whole")
            for delay in (0, 0.003, 0.011, 0.037, 0.1):
                _, status = self.stop_after_next_checkpoint(problem, every, signal.SIGKILL, delay)
                self.assertEqual(status, -signal.SIGKILL)
            self.assertIn("Resuming at step", self.solve(*problem, options=["--resume"]).stdout)
            self.assertEqual(self.files(), self.files(directory="whole"))
            if problem is not SWEEP:
                self.assertEqual(self.files("*.vtu"), self.files("*.vtu", "whole"))
            shutil.rmtree(self.output)
            shutil.rmtree(self.here / "whole")

    def test_signals_leave_a_checkpoint_for_any_number_of_ranks(self):
        self.solve(*WIRE, "Output directory=whole")
        for how in (signal.SIGINT, signal.SIGTERM):
            message, status = self.stop_after_next_checkpoint(WIRE, 500, how)
            self.assertEqual(status, 1)
            self.assertIn("continue with --resume", message)
        for ranks in (3, 2):
            self.solve(*WIRE, "Checkpoint/Every=2500", options=["--resume"], ranks=ranks)
            for name, column in self.table("spectrum", "whole").items():
                for found, expected in zip(self.table("spectrum")[name], column):
                    self.assertAlmostEqual(found / expected, 1, delta=1e-10)

    def test_the_sums_of_a_map_go_on_with_other_ranks(self):
        self.solve(FILM, MAP, "Checkpoint/Every=1000")
        whole = self.table("map-500nm")["abs_E"]
        done = self.solve(FILM, MAP, options=["--resume"], ranks=2)
        self.assertIn("Resuming at step", done.stdout)
        for found, expected in zip(self.table("map-500nm")["abs_E"], whole, strict=True):
            self.assertAlmostEqual(found, expected, delta=1e-10)

    def test_damaged_and_mismatched_checkpoints_are_refused(self):
        self.solve(FILM, "Checkpoint/Every=1000")
        message = self.solve(FILM, "Geometry/Layers/Thicknesses=41 nm", options=["--resume"],
                             status=2).stderr
        self.assertIn("Thicknesses was '40 nm' and is now '41 nm'", message)

        file = self.output / "checkpoint"
        whole = file.read_bytes()
        flipped = [whole[:i] + bytes([whole[i] ^ 4]) + whole[i + 1:]
                   for i in (3, 16, 24, 100, len(whole) - 9)]
        for damaged in (b"", whole[:-8], *flipped):
            file.write_bytes(damaged)
            self.assertIn("damaged", self.solve(FILM, options=["--resume"], status=2).stderr)

    def test_a_full_disk_keeps_the_previous_checkpoint(self):
        self.stop_after_next_checkpoint(WIRE, 100, signal.SIGTERM)
        before = self.files("checkpoint*")
        room = len(before["checkpoint"]) // 2
        message = self.solve(
            *WIRE, "Checkpoint/Every=1", options=["--resume"], status=1,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))).stderr
        self.assertIn("cannot write the checkpoint", message)
        self.assertEqual(self.files("checkpoint*"), before)

    def test_every_released_format_still_resumes(self):
        stored = sorted((ROOT / "tests/data").glob("format-*/*.prm"))
        self.assertTrue(stored)
        self.output.mkdir()
        for file in stored:
            shutil.copy(file.with_suffix(".checkpoint"), self.output / "checkpoint")
            self.assertIn("Resuming at step", self.solve(file, options=["--resume"]).stdout)
            self.assertLess(self.summary()["spectrum_error"], 3e-3, file)
            if file.with_suffix(".spectrum.csv").exists():  # what the release went on to find
                for name, column in self.table(f"{file.stem}.spectrum", file.parent).items():
                    for found, expected in zip(self.table("spectrum")[name], column):
                        self.assertAlmostEqual(found, expected, delta=1e-7 * max(1, *column))
