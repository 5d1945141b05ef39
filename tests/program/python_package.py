"""The package in python/, with the program of this build."""

import os
import pickle
import re
import shutil
import sys
import warnings

import numpy as np
from support import FILM, PROGRAM, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "python"))
os.environ["POLARITON"] = str(PROGRAM)
import polariton  # noqa: E402

FACE = {"Material glass/Refractive index": 1.5, "Geometry/Model name": "layers",
        "Geometry/Layers": {"Materials": ["vacuum", "glass"]}, "Scheme/Method": "elements",
        "Spectrum/At": ["500 nm", "600 nm"]}
INDEX = "Material glass/Refractive index"


def fresnel(index):
    return ((index - 1) / (index + 1)) ** 2


class Package(ProgramTest):
    def test_settings_alone_give_arrays(self):
        result = polariton.run(FACE)
        np.testing.assert_allclose(result.spectrum["R"], [fresnel(1.5)] * 2, rtol=1e-12)
        self.assertEqual(result.summary["method"], "elements")
        self.assertIsNone(result.directory)
        self.assertEqual(list(pickle.loads(pickle.dumps(result)).spectrum), list(result.spectrum))
        with self.assertRaisesRegex(AttributeError, "amplitudes"):
            result.resonances

    def test_a_kept_directory_gives_only_the_new_tables(self):
        first = polariton.run(FILM, {"Spectrum/Points": np.int64(3)}, directory=self.output)
        self.assertEqual(len(first.spectrum_analytic["T"]), 3)
        self.assertTrue((self.output / "spectrum.png").exists())
        second = polariton.run(FACE, {"Output directory": self.output, "Plots": False})
        self.assertNotIn("spectrum-analytic", second.tables)

    def test_a_map_is_a_grid(self):
        result = polariton.run(FACE, {"Dimension": 2, "Maps/Wavelengths": "500 nm"})
        picture = result.map(500)
        self.assertEqual(picture["abs_E"].shape, (len(picture["y_nm"]), len(picture["x_nm"])))
        np.testing.assert_allclose(picture["abs_E"][:, picture["x_nm"] > 0], 0.8, rtol=1e-6)
        with self.assertRaisesRegex(KeyError, "map-500nm"):
            result.map(600)

    def test_many_cases_keep_their_order(self):
        indices = [1.2, 2, 3.5]
        results = polariton.run_many([{**FACE, INDEX: n} for n in indices])
        np.testing.assert_allclose([r.spectrum["R"][0] for r in results], fresnel(np.r_[indices]))

    def test_a_failed_case_keeps_the_others(self):
        with self.assertRaisesRegex(polariton.InputError, "case 0.*Refractive index") as caught:
            polariton.run_many(None, [{**FACE, INDEX: "high"}, FACE])
        self.assertAlmostEqual(caught.exception.outcomes[1].spectrum["R"][0], fresnel(1.5))

    def test_a_sweep_takes_a_list(self):
        sweep = polariton.run(FACE, {"Sweep/Parameter": INDEX, "Sweep/Values": [2, 3]}).sweep
        np.testing.assert_allclose(sweep["R"], fresnel(sweep["value"]))

    def test_a_nested_sweep_takes_a_list_too(self):
        sweep = polariton.run(FACE, {"Sweep": {"Parameter": INDEX, "Values": range(2, 5)}}).sweep
        np.testing.assert_allclose(sweep["R"], fresnel(np.repeat([2, 3, 4], 2)))

    def test_a_script_may_run_under_mpirun(self):
        script = f"import polariton; print(polariton.run({FACE!r}).spectrum['R'][0])"
        done = self.execute(["mpirun", "-np", "2", sys.executable, "-B", "-c", script], timeout=120,
                            env={**os.environ, "PYTHONPATH": str(ROOT / "python")})
        np.testing.assert_allclose([*map(float, done.stdout.split())], [fresnel(1.5)] * 2)

    def test_warnings_are_passed_on(self):
        slide = {"Geometry/Layers/Materials": "vacuum, glass, vacuum",
                 "Geometry/Layers/Thicknesses": "1000 um"}
        with self.assertWarnsRegex(polariton.RunWarning, "Incoherent"):
            polariton.run(FACE, slide)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            polariton.run(FACE, {**slide, "Geometry/Layers/Incoherent": "glass"})

    def test_failures_have_their_kinds(self):
        with self.assertRaisesRegex(polariton.InputError, "absent.prm"):
            polariton.run(self.here / "absent.prm")
        (self.output / "spectrum.csv").mkdir(parents=True)
        with self.assertRaisesRegex(polariton.RunError, "spectrum.csv"):
            polariton.run(FACE, directory=self.output)

    def test_the_wheel_builds_offline_and_runs_the_example(self):
        shutil.copytree(ROOT / "python", self.here / "source")
        pip = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
        self.execute([*pip, "wheel", "--no-index", "--no-deps", "--no-build-isolation", "./source"])
        self.execute([*pip, "install", "--no-index", "--no-deps", "--target", "site",
                      *self.here.glob("*.whl")])
        self.assertTrue((self.here / "site/polariton/py.typed").exists())
        self.assertTrue(any(self.here.glob("site/*.dist-info/**/LICENSE")))
        done = self.execute(
            [sys.executable, "-B", ROOT / "examples/optimise-absorber/optimise_absorber.py"],
            env={**os.environ, "PYTHONPATH": str(self.here / "site")})
        self.assertGreater(float(re.search(r"absorption (.*)", done.stdout)[1]), 0.9999)
