"""Plots, names and files for ParaView."""

import base64
import cmath
import math
import os
import struct
import zlib
from xml.etree import ElementTree

from support import FILM, ROOT, ProgramTest


def read_array(element):
    """A compressed array of a VTU file, as a list of tuples."""
    text = element.text.strip()
    data = zlib.decompress(base64.b64decode(text[24:]))  # after a header of four numbers
    kind = {"Float32": "f", "Int32": "i", "UInt8": "B"}[element.get("type")]
    return list(struct.iter_unpack(kind * int(element.get("NumberOfComponents", 1)), data))


def read_vtu(path):
    arrays = ElementTree.parse(path).getroot().iterfind(".//Piece//DataArray")
    return {array.get("Name", "points"): read_array(array) for array in arrays}


def area(piece):
    corners = [piece["points"][i] for (i,) in piece["connectivity"]]
    quads = zip(*[iter(corners)] * 4)
    return sum(abs((c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0])) / 2
               for a, b, c, d in quads)


class OutputFiles(ProgramTest):
    def test_without_gnuplot_the_run_succeeds_and_says_so(self):
        done = self.solve(FILM, "Plots=true", env={**os.environ, "PATH": str(self.here),
                                                   "OMPI_MCA_plm_rsh_agent": ""})
        self.assertIn("gnuplot was not found", done.stdout)
        self.assertTrue((self.output / "spectrum.gp").exists())

    def test_names_stay_text(self):
        name = "Jo's \"`gold`\" <&> ü\\x"
        file = self.write("names.prm", f"include {FILM}\nsubsection Material {name}\n"
                          f"set Data file = {ROOT}/prm/data/gold.csv\nend\n")
        done = self.solve(file, f"Geometry/Layers/Materials=vacuum, {name}, glass", "Plots=true",
                          "Spectrum/From=600 nm")
        self.assertNotIn("could not draw", done.stdout)
        self.assertIn(f"A_1_{name}", self.table("layers"))
        self.assertIn(f"misfit_{name}", self.summary())
        self.assertEqual(len(self.files("material-*.png")), 1)

    def test_fields_hold_e_and_h_of_a_plane_wave(self):
        self.solve(ROOT / "prm/refraction-1000THz.prm", "Geometry/Layers/Materials=vacuum, vacuum",
                   "Convergence/Levels=1", "Scheme/Spacing=5 nm", "Time/End time=3 fs")
        frames = list(ElementTree.parse(self.output / "fields.pvd").iter("DataSet"))
        self.assertEqual(len(frames), 3)
        for frame in frames:
            piece = read_vtu(self.output / frame.get("file"))
            angle, k = math.radians(36), 2 * math.pi / 299.792458
            for (x, y, _), e, h in zip(piece["points"], piece["E"], piece["H"]):
                wave = cmath.exp(1j * (k * (x * math.cos(angle) + y * math.sin(angle))
                                       - 2 * math.pi * float(frame.get("timestep")))).real
                self.assertAlmostEqual(e[1], wave * math.cos(angle), delta=1e-4)
                self.assertAlmostEqual(h[2], wave, delta=1e-4)

    def test_a_map_covers_its_domain_once_on_any_number_of_ranks(self):
        for ranks in (1, 2):
            self.solve(ROOT / "prm/gold-shell.prm", "Scheme/Spacing=5 nm", "Time/Steps=10",
                       f"Output directory=on-{ranks}", ranks=ranks)
            pieces = [read_vtu(path) for path in (self.here / f"on-{ranks}").glob("map-*.vtu")]
            self.assertEqual(len(pieces), ranks)
            side = 2 * max(point[0] for piece in pieces for point in piece["points"])
            self.assertAlmostEqual(sum(map(area, pieces)) / side**2, 1, delta=1e-3)
