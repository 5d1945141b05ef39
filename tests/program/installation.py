"""Polariton away from its checkout, and the commands of the README."""

import os
import re
import shlex
import shutil

from support import BUILD, ROOT, ProgramTest

# One example is linked as a user would, and the others by the quicker linker.
QUICKLY = ["-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=gold"] if shutil.which("ld.gold") else []


class Installed(ProgramTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.here / "prefix"
        self.execute(["cmake", "--install", BUILD, "--prefix", self.prefix])

    def configure(self, example, *options, status=0):
        return self.execute(["cmake", "-G", "Ninja", "-B", "outside", "-S",
                             self.prefix / "share/polariton/examples" / example,
                             f"-DCMAKE_PREFIX_PATH={self.prefix}",
                             "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror", *options], status=status)

    def build_and_test(self, example, *options):
        self.configure(example, *options)
        self.execute(["cmake", "--build", "outside"])
        self.execute(["ctest", "--test-dir", "outside", "--output-on-failure", "--no-tests=error"])

    def test_a_program_of_ones_own(self):
        self.build_and_test("heated-wire", *QUICKLY)

    def test_the_grids_in_deal_ii(self):
        self.build_and_test("patch-fields", *QUICKLY)
        self.assertTrue(list((self.here / "outside").glob("glass-*.vtu")))

    def test_a_plugin_of_ones_own(self):
        self.build_and_test("egg-shape")
        self.execute([self.prefix / "bin/polariton", "outside/egg.prm", "--check"])

    def test_an_observable_of_ones_own(self):
        self.build_and_test("multipoles", *QUICKLY)

    def test_build_types_cannot_be_mixed(self):
        is_debug = "CMAKE_BUILD_TYPE:STRING=Debug" in (BUILD / "CMakeCache.txt").read_text()
        other = "Release" if is_debug else "Debug"
        done = self.configure("egg-shape", f"-DCMAKE_BUILD_TYPE={other}", status=1)
        self.assertIn("cannot be mixed", " ".join(done.stderr.split()))


class Readme(ProgramTest):
    """The commands run in a scratch directory with links into the checkout."""

    def test_every_command(self):
        if BUILD != ROOT / "build":
            self.skipTest("./run uses the directory build")
        for name in ("prm", "build"):
            (self.here / name).symlink_to(ROOT / name)
        text = (ROOT / "README.md").read_text(encoding="utf-8")
        lines = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)).splitlines()
        self.assertGreater(len(lines), 5)
        for line in lines:
            with self.subTest(line):
                self.follow(line.split("#")[0].strip())
        licence = self.here / "unpacked/usr/share/doc/polariton/copyright"
        self.assertIn("License: GPL-3+", licence.read_text(encoding="utf-8"))

    def follow(self, line):
        unpacked = self.here / "unpacked"
        if line == "./run tests":
            line += " --show-only"  # this is one of them
        elif line.startswith("sudo apt install "):
            # A test must not change the system: apt checks the dependencies, and dpkg unpacks.
            package = line.split()[-1]
            line = f"apt-get install --simulate {package} && dpkg --extract {package} unpacked"
            line += f" && dpkg --field {package} Depends | grep libopenblas"
        line = line.replace("/usr/", f"{unpacked}/usr/").replace("~/", f"{self.here}/")
        line = re.sub(r"^\./run", shlex.quote(str(ROOT / "run")), line)
        path = f"{unpacked}/usr/bin:{os.environ['PATH']}"
        self.execute(["bash", "-c", line], env={**os.environ, "PATH": path})
        if ".prm" in line and "--check" not in line:
            self.assertLess(self.summary()["spectrum_error"], 1e-2)
            (self.output / "summary.json").unlink()


class Cloned(ProgramTest):
    def test_a_fresh_clone_builds_installs_and_runs(self):
        self.execute(["git", "clone", ROOT.as_uri(), "clone"])
        self.execute(["clone/run", "--version"])
        self.execute(["cmake", "--install", "clone/build", "--prefix", "prefix"])
        self.execute(["rm", "-r", "-f", "clone"])
        self.execute(["prefix/bin/polariton", "prefix/share/polariton/prm/silver-film.prm"])
        self.assertLess(self.summary()["spectrum_error"], 1e-6)
