#include "simulator/program.h"

#include "base/text.h"
#include "base/version.h"
#include "input/input_listing.h"
#include "simulator/declarations.h"
#include "simulator/handler.h"
#include "simulator/study.h"

#include <polariton/exceptions.h>

#include <deal.II/base/mpi.h>
#include <deal.II/base/multithread_info.h>

#include <boost/program_options.hpp>

#include <csignal>
#include <thread>

namespace Polariton::internal
{
namespace
{
namespace po = boost::program_options;

volatile std::sig_atomic_t was_signalled = 0;

/// A second signal ends the program at once.
void
catch_signals()
{
  struct sigaction action = {};
  action.sa_handler = [](int /*signal*/) { was_signalled = 1; };
  action.sa_flags = SA_RESTART | SA_RESETHAND;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGXFSZ, SIG_IGN); // a file that is too large is then an error like a full disk
}

po::options_description
visible_options()
{
  po::options_description options(
    "Usage: polariton FILE.prm [options]\n\n"
    "Solves Maxwell's equations for dispersive media, by finite differences in time (FDTD), edge\n"
    "elements (FEM) or the transfer matrix. The file may also be .json or .xml.\n"
    "Exit status: 0 done, 1 the run failed, 2 bad input.\n\nOptions",
    100);
  // clang-format off
  options.add_options()
    ("set", po::value<std::vector<std::string>>()->value_name("\"SUBSECTION/KEY=VALUE\""), "override a parameter; repeatable")
    ("threads", po::value<int>()->value_name("N"), "by default all cores, shared between ranks")
    ("check", "validate, print the method, size and memory, and run nothing")
    ("draw", "write geometry.png and the mesh for ParaView, and stop")
    ("resume", "continue from the checkpoint in the output directory")
    ("parameters", "print every key with its default and meaning, as a .prm file")
    ("reference", "print the same as Markdown")
    ("parameters-as", po::value<std::string>()->value_name("json|xml"), "print the same as deal.II's ParameterHandler does")
    ("help,h", "print this")
    ("version", "print the version");
  // clang-format on
  return options;
}

po::variables_map
parse_command_line(const int argc, char **argv)
{
  po::options_description all = visible_options();
  all.add_options()("file", po::value<std::string>());
  po::variables_map values;
  try
    {
      po::store(
        po::command_line_parser(argc, argv)
          .options(all)
          .positional(po::positional_options_description().add("file", 1))
          .style(po::command_line_style::default_style & ~po::command_line_style::allow_guessing)
          .run(),
        values);
    }
  catch (const po::error &error)
    {
      throw InputError(std::string(error.what()) + ". See 'polariton --help'.");
    }
  return values;
}

void
simulate(const Parameters &parameters, const po::variables_map &options, Log &log)
{
  const int n_threads = options.count("threads") != 0 ? options["threads"].as<int>() : 0;
  if (options.count("threads") != 0 && (n_threads < 1 || n_threads > 1024))
    throw InputError("--threads must be from 1 to 1024.");

  const bool checks = options.count("check") != 0;
  const bool draws = options.count("draw") != 0;
  Study study(parameters,
              {{MPI_COMM_WORLD, static_cast<unsigned int>(n_threads)},
               true,
               options.count("resume") != 0 && !checks && !draws},
              log);
  if (!draws)
    study.require_complete(false);
  study.describe(checks);
  if (draws)
    study.draw();
  if (checks || draws)
    return;
  catch_signals();
  study.complete([] { return was_signalled != 0; });
}

void
execute(const int argc, char **argv, Log &log)
{
  const po::variables_map options = parse_command_line(argc, argv);
  if (options.count("help") != 0)
    {
      std::ostringstream help;
      help << visible_options();
      return log.say(trim(help.str()));
    }
  if (options.count("version") != 0)
    return log.say(std::string("Polariton ") + version);

  Parameters parameters;
  const bool lists_keys =
    options.count("parameters") + options.count("reference") + options.count("parameters-as") != 0;
  if (options.count("file") != 0)
    parameters.read(options["file"].as<std::string>());
  else if (!lists_keys)
    throw InputError("name a .prm file. See 'polariton --help'.");
  if (options.count("set") != 0)
    for (const std::string &assignment : options["set"].as<std::vector<std::string>>())
      Parameters::Access::set_from_command_line(parameters, assignment);

  if (!lists_keys)
    return simulate(parameters, options, log);
  const std::unique_ptr<Input> input = Parameters::Access::create_input(parameters);
  if (options.count("parameters-as") != 0)
    return log.say(trim(list_through_handler(*input, options["parameters-as"].as<std::string>())));
  input->show_families("NAME");
  log.say(
    trim(options.count("reference") != 0 ? parameter_reference(*input) : list_all_keys(*input)));
}

/// Whether every rank has come to the end within @p patience.
bool
all_arrive(MPI_Comm communicator, const std::chrono::milliseconds patience)
{
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(communicator, &request);
  int done = 0;
  for (const auto limit = std::chrono::steady_clock::now() + patience;
       done == 0 && std::chrono::steady_clock::now() < limit;)
    {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
      MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    }
  return done != 0;
}

/**
 * Most errors strike all ranks alike, and then the first prints the message. A rank that stays
 * alone with its error prints it and ends the others; lower ranks wait less, so that one does.
 */
int
end_together(MPI_Comm communicator, const int status, const std::string &message)
{
  const unsigned int rank = Resources{communicator, 0}.rank();
  if (!all_arrive(communicator, status == 0
                                  ? std::chrono::hours(24)
                                  : std::chrono::milliseconds(5000 + 1000 * std::min(rank, 20U))))
    {
      std::cerr << "Error on rank " << rank << ": " << message << std::endl;
      MPI_Abort(MPI_COMM_WORLD, status);
    }
  if (dealii::Utilities::MPI::min(status != 0 ? rank : std::numeric_limits<unsigned int>::max(),
                                  communicator) == rank)
    std::cerr << "Error: " << message << std::endl;
  return dealii::Utilities::MPI::max(status, communicator);
}
} // namespace

bool
prepare_lone_process()
{
  for (const char *const sign_of_launcher : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"})
    if (std::getenv(sign_of_launcher) != nullptr)
      return false;
  // All of a user's processes would share one temporary directory, and one can remove it while
  // another creates it. A lone process needs none.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_oob_tcp_if_include", "lo", 0);
  setenv("HWLOC_COMPONENTS", "-gl,-opencl", 0);
  return true;
}

int
run_program(int argc, char **argv)
{
  // The threads of a sweep call MPI side by side. Between ranks, allowing that slows every message.
  const int level = prepare_lone_process() ? MPI_THREAD_MULTIPLE : MPI_THREAD_SERIALIZED;
  // deal.II's own start-up would also start PETSc, which reads our options and takes over signals.
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, level, &provided);
  dealii::MultithreadInfo::set_thread_limit(1); // the methods have threads of their own
  dealii::deal_II_exceptions::suppress_stacktrace_in_exceptions();
  MPI_Comm for_errors = dealii::Utilities::MPI::duplicate_communicator(MPI_COMM_WORLD);

  Log log;
  log.prints_news = log.prints_warnings =
    dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  int status = 0;
  std::string message;
  try
    {
      execute(argc, argv, log);
    }
  catch (const std::bad_alloc &)
    {
      status = 1;
      message = "out of memory. Raise the spacing or the accuracy's number, or use more machines.";
    }
  catch (const std::exception &error)
    {
      status = dynamic_cast<const InputError *>(&error) != nullptr ? 2 : 1;
      message = error.what();
    }

  status = end_together(for_errors, status, message);
  MPI_Comm_free(&for_errors);
  MPI_Finalize();
  return status;
}
} // namespace Polariton::internal
