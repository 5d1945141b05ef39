"""Every file in prm/, with what its comments claim. The long ones run on a coarse grid."""

import math

from support import ROOT, ProgramTest


class Example(ProgramTest):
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


class Examples(Example):
    def test_none_is_left_out(self):
        for file in (ROOT / "prm").glob("*.prm"):
            self.assertIn("test_" + file.stem.replace("-", "_"),
                          dir(Examples) + dir(ElementExamples))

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


class ElementExamples(Example):
    def test_colloid(self):
        self.assertLess(self.example(), 1e-3)
        self.assertAlmostEqual(self.wavelength_of(max, "extinction_nm2"), 535, delta=6)

    def test_nanorod(self):
        self.example()
        _, pole = max(zip(*map(self.table("resonances").get, ("Q", "wavelength_nm"))))
        self.assertAlmostEqual(pole, 755, delta=15)
        self.assertAlmostEqual(self.wavelength_of(max, "absorption_nm2"), pole, delta=5)

    def test_particle_on_mirror(self):
        self.example()
        field = self.table("probe-spectra")
        self.assertGreater(max(map(math.hypot, field["Ex_0_real"], field["Ex_0_imag"])), 100)

    def test_emitter(self):
        self.example()
        angles, power, *_ = self.table("far-field").values()
        angle = max(zip(power, angles))[1]
        self.assertAlmostEqual(min(angle % 360, -angle % 360), 44, delta=2)

    def test_strips(self):
        self.example()
        self.assertLess(self.summary()["error_estimate"], 1e-4)

    def test_wire_gap(self):
        self.example()
        field = self.table("map-620nm")
        _, x, y = max(zip(field["abs_E"], field["x_nm"], field["y_nm"]))
        self.assertLess(math.hypot(x, y), 3)

    def test_disc_array(self):
        self.example()
        self.assertAlmostEqual(self.wavelength_of(min, "T"), 665, delta=15)

    def test_perfect_absorber(self):
        self.example("Scheme/Accuracy=5e-2")
        self.assertGreater(max(self.table("spectrum")["A"]), 0.95)

    def test_hole_array(self):
        self.example("Scheme/Accuracy=5e-2")
        self.assertGreater(max(self.table("spectrum")["T"]), math.pi * (80 / 400)**2)

    def test_bow_tie(self):
        """A long test solves it."""
        self.solve(ROOT / "prm/bow-tie.prm", options=["--draw"])
        outlines = self.table("outlines-yz")
        self.assertAlmostEqual(min(map(abs, outlines["from_u_nm"])), 5, delta=0.1)
