// Gmsh, METIS, MUMPS and the system share the process with us and with a host program.

#include "base/files.h"
#include "base/isolation.h"
#include "elements/solver/mumps.h"
#include "numerics/bessel.h"
#include "support/scenes.h"

#include <gmsh.h>
#include <polariton/simulation.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <thread>

namespace Polariton::Testing
{
namespace
{
Settings
wire_of(const std::string &radius)
{
  return host("vacuum") + body("Cylinder a", "Au", {"Radii=" + radius}) +
         Settings{"Spectrum/At=600 nm"} + with_closed_form;
}

TEST(Isolation, AnAbortOrAHangGivesNothing)
{
  const std::string long_answer(3000000, 'a');
  EXPECT_EQ(in_copy_of_process([&] { return std::string(long_answer); }, 10), long_answer);
  EXPECT_EQ(in_copy_of_process([] { return std::string(); }, 10), "");
  EXPECT_FALSE(in_copy_of_process([]() -> std::string { std::abort(); }, 10));
  EXPECT_FALSE(in_copy_of_process([] { return std::to_string(pause()); }, 1));
}

TEST(Libraries, AHostKeepsItsGmshAndWeKeepOurs)
{
  const double nodes = solve(wire_of("31 nm")).figures.at("nodes");
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("Mesh.MeshSizeMax", 3);
  gmsh::option::setNumber("Mesh.Algorithm", 1);
  EXPECT_EQ(solve(wire_of("31.001 nm")).figures.at("nodes"), nodes);
  double algorithm = 0;
  gmsh::option::getNumber("Mesh.Algorithm", algorithm);
  EXPECT_EQ(algorithm, 1);
  gmsh::finalize();
  EXPECT_LT(solve(wire_of("32 nm")).figures.at("spectrum_error"), 1e-3);
}

std::atomic<int> n_caught;

TEST(Libraries, MetisLeavesSigtermAlone)
{
  struct sigaction own = {};
  struct sigaction before = {};
  own.sa_handler = [](int /*signal*/) { ++n_caught; };
  own.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &own, &before);

  std::atomic<bool> is_done(false);
  int n_sent = 0;
  std::thread sender([&] {
    for (; !is_done; std::this_thread::sleep_for(std::chrono::microseconds(50)))
      n_sent += std::raise(SIGTERM) == 0 ? 1 : 0;
  });
  EXPECT_LT(solve(wire_of("30 nm")).figures.at("spectrum_error"), 1e-3);
  is_done = true;
  sender.join();
  EXPECT_EQ(n_caught, n_sent);
  sigaction(SIGTERM, &before, nullptr);
}

TEST(Libraries, MumpsErrorsAreExplained)
{
  for (const int status : {-5, -7, -9, -13})
    EXPECT_THROW(Elements::require_mumps_success(status), TooLarge) << status;
  EXPECT_THROW(Elements::require_mumps_success(-10), Breakdown);
  EXPECT_NO_THROW(Elements::require_mumps_success(1));
}

TEST(Libraries, TheTightestCgroupAroundTheProcessCounts)
{
  const std::filesystem::path root =
    std::filesystem::path(scratch_file("root", "")).parent_path() / "system";
  const auto put = [&](const std::string &file, const std::string &text) {
    std::filesystem::create_directories((root / file).parent_path());
    write_file(root / file, text);
  };
  put("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
  put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
  put("sys/fs/cgroup/slurm/job_7/memory.max", "4000\n");
  put("sys/fs/cgroup/slurm/job_7/memory.stat", "anon 500\nfile 3000\n");
  put("sys/fs/cgroup/slurm/memory.max", "9000\n");
  EXPECT_EQ(room_in_cgroups(root), 3500);

  put("proc/self/cgroup", "5:cpu:/other\n4:memory:/slurm/job_8\n");
  put("sys/fs/cgroup/memory/slurm/job_8/memory.limit_in_bytes", "2000\n");
  EXPECT_EQ(room_in_cgroups(root), 2000);
}

TEST(Libraries, VtuFilesIgnoreTheLocale)
{
  struct Grouped : std::numpunct<char>
  {
    std::string
    do_grouping() const override
    {
      return "\1";
    }
  };
  const std::filesystem::path folder = std::filesystem::path(scratch_file("vtu", "")).parent_path();
  for (const std::string method : {"differences", "elements"})
    {
      const std::locale before = std::locale::global({std::locale::classic(), new Grouped});
      Simulation<2>(parameters_of(wire_of("40 nm") +
                                  Settings{"Scheme/Method=" + method, "Maps/Wavelengths=600 nm",
                                           "Plots=false", "Output directory=" + folder.string()}),
                    {MPI_COMM_SELF, 1, true})
        .run();
      std::locale::global(before);
      const std::string text = read_text(folder / "map-600nm.vtu");
      EXPECT_TRUE(contains(text, "NumberOfPoints")) << method;
      EXPECT_FALSE(contains(text, ",")) << method;
    }
}

TEST(ClosedForms, TheQuickHankelFunctionsAreTheGeneralOnes)
{
  for (const Complex z : {Complex(1e-3, 5e-8), {0.7, 0}, {3, 9e-5}, {40, 5e-5}, {2, 0.5}})
    for (const int n : {0, 1})
      EXPECT_LT(std::abs(first_hankel_functions(z)[n] / Bessel(z, 1).h[n] - 1.), 1e-11) << z;
}
} // namespace
} // namespace Polariton::Testing
