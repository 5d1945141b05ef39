"""Every file in prm/, with what its comments claim. The long ones run on a coarse grid."""

import math

from support import ROOT, ProgramTest


class Examples(ProgramTest):
    def example(self, *settings):
        name = self.id().split(".test_")[1].replace("_", "-")
        done = self.solve(ROOT / f"prm/{name}.prm", "Plots=true", *settings)
        self.assertEqual(done.stderr, "")
        self.assertNotIn("gnuplot", done.stdout)
        for script in self.output.glob("*.gp"):
            self.assertEqual(script.with_suffix(".png").read_bytes()[1:4], b"PNG")
        return self.summary().get("spectrum_error")

    def order(self):
        errors = self.table("convergence")["linf"]
        return math.log2(errors[-2] / errors[-1])

    def wavelength_of(self, extreme, column):
        spectrum = self.table("spectrum")
        return extreme(zip(spectrum[column], spectrum["wavelength_nm"]))[1]

    def test_none_is_left_out(self):
        for file in (ROOT / "prm").glob("*.prm"):
            self.assertTrue(hasattr(self, "test_" + file.stem.replace("-", "_")), file)

    def test_damped_wave(self):
        self.example()
        self.assertGreater(self.order(), 3.6)

    def test_refraction_1000THz(self):
        self.example()
        self.assertGreater(self.order(), 3.6)

    def test_refraction_1300THz(self):
        self.example()
        self.assertGreater(self.order(), 3.6)

    def test_surface_plasmon(self):
        self.example("Convergence/Levels=3")
        self.assertGreater(self.order(), 3.8)

    def test_silver_film(self):
        self.assertLess(self.example(), 1e-6)
        self.assertAlmostEqual(self.wavelength_of(max, "T"), 305, delta=10)

    def test_kretschmann(self):
        self.assertLess(self.example("Spectrum/Points=9", "Scheme/Spacing=4 nm"), 1e-4)
        self.assertLess(min(self.table("spectrum")["R"]), 0.3)

    def test_fitted_gold(self):
        self.assertLess(self.example(), 1e-5)
        self.assertLess(self.summary()["misfit_gold"], 0.015)

    def test_tissue_slab(self):
        self.assertLess(self.example(), 2e-6)
        self.assertAlmostEqual(299792458 / self.wavelength_of(min, "R"), 3.3, delta=0.1)

    def test_dipole(self):
        self.assertLess(self.example("Scheme/Spacing=25 nm", "Scheme/Absorber reflection=1e-3",
                                     "Geometry/Box/Size=400 nm"), 1e-2)

    def test_silver_wire(self):
        self.assertLess(self.example("Scheme/Spacing=3 nm"), 1e-2)
        self.assertAlmostEqual(self.wavelength_of(max, "scattering_nm"), 348, delta=2)

    def test_gold_shell(self):
        self.assertLess(self.example("Scheme/Spacing=5 nm"), 1e-3)
        self.assertGreater(self.wavelength_of(max, "absorption_nm"), 600)

    def test_silver_grating(self):
        self.assertLess(self.example("Scheme/Spacing=10 nm"), 1e-2)
        self.assertLess(min(self.table("spectrum")["R"]), 0.8)

    def test_dimer(self):
        self.example("Scheme/Spacing=2.8 nm")
        field = self.table("map-530nm")
        _, x, y = max(zip(field["abs_E"], field["x_nm"], field["y_nm"]))
        self.assertLess(math.hypot(x, y), 15)
