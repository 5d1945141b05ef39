"""Options, exit statuses and messages."""

import json
import os
import re

from support import FILM, PROGRAM, ROOT, ProgramTest


class CommandLine(ProgramTest):
    def test_help_and_version(self):
        self.assertIn("--resume", self.execute([PROGRAM, "--help"]).stdout)
        self.assertRegex(self.execute([PROGRAM, "--version"]).stdout, r"^Polariton \d+\.\d+\.\d+\n")

    def test_bad_command_lines(self):
        for words in ([], ["missing.prm"], [FILM, "--thread", "1"], [FILM, "--threads", "0"],
                      [FILM, "--set", "Order"], [self.here]):
            self.assertRegex(self.execute([PROGRAM, *words], status=2).stderr, r"^Error: .*\n$")

    def test_check_runs_nothing(self):
        printed = self.solve(ROOT / "prm/dimer.prm", options=["--check"]).stdout
        self.assertRegex(printed, r"\d+ nodes.*time step.*memory estimate")
        self.assertFalse(self.output.exists())

    def test_check_counts_all_runs_and_the_probes(self):
        def check(*settings):
            return self.solve(FILM, "Scheme/Spacing=2 nm", *settings, options=["--check"]).stdout

        def megabytes(*settings):
            return float(re.search(r"memory estimate (\S+) MB", check(*settings))[1])

        self.assertRegex(check("Source/Plane wave/Angle=30 deg", "Spectrum/Points=5"),
                         r"last of 5 runs.\nIn total: at least \S+ steps")
        probes = "; ".join(f"{i / 25} nm" for i in range(1000))
        self.assertGreater(megabytes(f"Probes/Points={probes}"), 100 + megabytes())

    def test_omp_num_threads_is_kept_to(self):
        box = ("Geometry/Model name=box", "Geometry/Box/Size=200 nm", "Dimension=2", "Plots=false",
               "Scheme/Spacing=1 nm", "Initial data/Model name=noise", "Time/Steps=1")
        sets = [word for setting in box for word in ("--set", setting)]
        for limit in range(1, min(2, len(os.sched_getaffinity(0))) + 1):
            self.execute([PROGRAM, self.write("empty.prm", ""), *sets],
                         env={**os.environ, "OMP_NUM_THREADS": str(limit)})
            self.assertEqual(self.summary()["threads"], limit)

    def test_bad_input_gets_one_message_and_spoils_nothing(self):
        self.solve(FILM)
        before = self.files("*")
        text = f"include {FILM}\nsubsection Scheme\n  set Spacing = 2\nend\n"
        file = self.write("bad.prm", text)
        self.assertRegex(self.solve(file, status=2).stderr,
                         r"^Error: .*bad.prm:3: Scheme/Spacing: '2' needs a unit.*\n$")
        self.assertEqual(self.solve(file, status=2, ranks=3).stderr.count("needs a unit"), 1)
        self.assertEqual(self.files("*"), before)

    def test_a_blow_up_is_a_failed_run(self):
        message = self.solve(ROOT / "prm/damped-wave.prm", "Scheme/Order=2", "Time/End time=2000",
                             "Convergence/Levels=1", status=1).stderr
        self.assertRegex(message, r"blew up: by step \d+ \(t = .*\) .* at \(")

    def test_an_error_on_one_rank_ends_all(self):
        (self.output / "fields-00000.1.vtu.partial").mkdir(parents=True)
        message = self.solve(ROOT / "prm/refraction-1000THz.prm", "Convergence/Levels=1",
                             ranks=2, status=1, timeout=120).stderr
        self.assertEqual(message.count("cannot write"), 1)

    def test_written_parameters_repeat_the_run(self):
        self.solve(ROOT / "prm/fitted-gold.prm", "Scheme/Spacing=3 nm")
        self.solve(self.output / "parameters.prm", "Output directory=again")
        self.assertEqual(self.files(), self.files(directory="again"))

    def test_written_parameters_keep_the_method(self):
        self.solve(ROOT / "prm/wire-gap.prm", "Scheme/Accuracy=", "Spectrum/Points=3")
        again = self.solve(self.output / "parameters.prm", options=["--check"])
        self.assertIn("Method: elements", again.stdout)

    def test_json_and_xml_give_the_same_run(self):
        self.solve(FILM)
        for form in ("json", "xml"):
            listing = self.execute([PROGRAM, FILM, "--parameters-as", form]).stdout
            self.assertIn("default_value", listing)
            self.solve(self.write(f"film.{form}", listing), f"Output directory={form}")
            self.assertEqual(self.files(), self.files(directory=form))
        self.execute([PROGRAM, "--parameters-as", "yaml"], status=2)

    def test_json_by_hand(self):
        keys = {"Material my_ab": {"Refractive index": 1.5}, "Spectrum": {"At": "500 nm"},
                "Geometry": {"Model name": "layers", "Layers": {"Materials": "vacuum, my_ab"}}}
        for tree in (keys, {"Polariton": keys}):
            self.solve(self.write("face.json", json.dumps(tree)))
            self.assertAlmostEqual(self.table("spectrum")["R"][0], 0.04, delta=1e-4)

    def test_bad_json_and_xml(self):
        for name, text, cause in (
                ("a.json", '{\n"Plots": }', "a.json:2: this is not JSON"),
                ("a.json", '{"Plot": true}', "Did you mean 'Plots'"),
                ("a.json", '{"Plots": true, "plots": false}', "is repeated"),
                ("a.json", '{"Spectrum": {"At": ["1 nm"]}}', "is an array"),
                ("a.json", "[" * 200000, "nests too deep"),
                ("a.xml", "<a>" * 200000, "nests too deep"),
                ("a.xml", "<ParameterHandler><Plots>", "this is not XML")):
            self.assertIn(cause, self.solve(self.write(name, text), status=2).stderr)

    def test_the_listed_keys_are_a_valid_file(self):
        defaults = self.execute([PROGRAM, "--parameters"]).stdout
        self.solve(self.write("all.prm", f"{defaults}\ninclude {FILM}\n"))
        self.assertLess(self.summary()["spectrum_error"], 1e-6)

    def test_the_reference_is_current(self):
        self.assertEqual(self.execute([PROGRAM, "--reference"]).stdout,
                         (ROOT / "doc/parameters.md").read_text(encoding="utf-8"),
                         "run: build/polariton --reference > doc/parameters.md")
