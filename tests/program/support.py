"""Runs the built program in a scratch directory and reads what it writes."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("POLARITON_BUILD", ROOT / "build"))
PROGRAM = BUILD / "polariton"
FILM = ROOT / "prm/silver-film.prm"


def command(file, *settings, options=(), ranks=1):
    launcher = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
    sets = [word for setting in settings for word in ("--set", setting)]
    return [*launcher, PROGRAM, file, "--threads", "1", *sets, *options]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.here = Path(directory.name)
        self.output = self.here / "output"
        os.environ["OMPI_MCA_orte_tmpdir_base"] = directory.name  # tests run side by side

    def execute(self, words, status=0, **more):
        more.setdefault("cwd", self.here)
        done = subprocess.run(words, capture_output=True, text=True, check=False, **more)
        self.assertEqual(done.returncode, status, f"{words}\n{done.stdout}{done.stderr}")
        return done

    def solve(self, file, *settings, options=(), ranks=1, **more):
        """Without plots, unless the settings ask for them."""
        words = command(file, "Plots=false", *settings, options=options, ranks=ranks)
        return self.execute(words, **more)

    def write(self, name, text):
        (self.here / name).write_text(text, encoding="utf-8")
        return self.here / name

    def table(self, name, directory="output"):
        with open(self.here / directory / f"{name}.csv", encoding="utf-8", newline="") as file:
            header, *rows = csv.reader(file)
        return {column: [float(row[i]) for row in rows] for i, column in enumerate(header)}

    def summary(self, directory="output"):
        return json.loads((self.here / directory / "summary.json").read_text(encoding="utf-8"))

    def files(self, pattern="*.csv", directory="output"):
        found = {path.name: path.read_bytes() for path in (self.here / directory).glob(pattern)}
        self.assertTrue(found)
        return found
