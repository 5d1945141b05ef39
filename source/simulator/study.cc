#include "simulator/study.h"

#include "base/files.h"
#include "base/hash.h"
#include "base/limits.h"
#include "base/text.h"
#include "differences/run/differences.h"
#include "output/plots.h"
#include "output/report.h"
#include "postprocess/comparisons.h"
#include "postprocess/pictures.h"
#include "simulator/composition.h"
#include "simulator/declarations.h"
#include "simulator/refinement.h"
#include "simulator/smoothing.h"

#include <boost/algorithm/string/predicate.hpp>

#include <fstream>
#include <utility>

namespace Polariton::internal
{
namespace
{
const std::string material_prefix = "Material ";

/// The folder for the results of a stopped run, if finished ones are in the way.
const char *const unfinished_folder = "unfinished";

/// Of the files that the values name, wherever they are.
std::string
digest_of_files(const std::vector<const Problem *> &problems)
{
  std::map<std::string, std::uint64_t> known;
  std::uint64_t digest = 0;
  for (const Problem *const problem : problems)
    for (const std::string &file : problem->input->data_files)
      {
        const auto [entry, is_new] = known.emplace(file, 0);
        std::ifstream stream;
        if (std::error_code ignored; is_new && std::filesystem::is_regular_file(file, ignored))
          stream.open(file, std::ios::binary);
        for (std::istreambuf_iterator<char> byte(stream), end; byte != end; ++byte)
          entry->second = scramble(entry->second + static_cast<unsigned char>(*byte));
        digest = scramble(digest + entry->second);
      }
  return std::to_string(digest);
}

/// Models and digests stand in for the paths of files.
Fingerprint
fingerprint_of(const std::vector<const Problem *> &problems)
{
  const Problem &problem = *problems.at(0);
  Fingerprint fingerprint;
  for (const Input::Entry &entry : problem.input->entries())
    {
      const std::string key = join(entry.key->path, "/");
      const std::string value = entry.value;
      const bool is_path =
        contains(key, " file") || key == "Output directory" || key == "Additional shared libraries";
      if (value != entry.key->default_value && !is_path && entry.key->path[0] != "Checkpoint" &&
          key != "Plots")
        fingerprint[key] = value;
    }
  for (const MaterialCatalogue::Entry &entry : problem.materials->used())
    {
      fingerprint[material_prefix + entry.material.name] = entry.record;
      if (!entry.samples.empty())
        fingerprint[".the digest of the data of " + entry.material.name] = digest_of(entry.samples);
    }
  std::vector<OpticalSample> outlines;
  for (const Body &body : problem.scene.bodies)
    for (const Arc &arc : body.outline.arcs)
      outlines.push_back({static_cast<float>(arc.length), 0});
  fingerprint[".the digest of the outlines"] = digest_of(outlines);
  fingerprint[".the digest of the files that the input names"] = digest_of_files(problems);
  return fingerprint;
}

/// The tables of all values are held together, several times over, and then as text.
void
require_room_for_tables(const Sweep &sweep, const Problem &first, const double free_bytes)
{
  constexpr double bytes_of_row = 1000;
  constexpr double bytes_of_probe = 400;
  constexpr double bytes_of_map = 5e7;
  const auto n_values = static_cast<double>(sweep.values.size());
  const double n_rows = n_values * static_cast<double>(first.frequencies.size());
  const double bytes =
    n_rows * (bytes_of_row + bytes_of_probe * static_cast<double>(first.probes.size())) +
    (first.scene.dim > 1
       ? n_values * bytes_of_map * static_cast<double>(first.map_frequencies.size())
       : 0);
  if (bytes > free_bytes)
    sweep.section.refuse(
      "", "the tables of " + rounded(n_values, 6) + " values, with " + rounded(n_rows, 3) +
            " rows" + (first.map_frequencies.empty() ? "" : " and their maps") + ", need about " +
            format_bytes(bytes) + ", and " + format_bytes(free_bytes) +
            " are free. Ask for fewer values, points or maps, or split the sweep.");
}

std::shared_ptr<Input>
input_of(const Parameters &parameters, const std::optional<int> dim)
{
  std::shared_ptr<Input> input = Parameters::Access::create_input(parameters);
  const Section root = input->root();
  if (dim && !root.has("Dimension"))
    input->apply({{"Dimension"}, std::to_string(*dim), "", {}});
  if (dim && root.integer("Dimension", 1, 3) != *dim)
    root.refuse("Dimension", "this differs from that of Simulation<" + std::to_string(*dim) + ">.");
  return input;
}
} // namespace

Study::Study(const Parameters &parameters, const StudyOptions &options, Log &log)
  : log(log)
  , options(options)
  , surroundings{options.resources, std::nullopt}
{
  MPI_Comm communicator = options.resources.communicator;
  std::shared_ptr<Input> input;
  together(communicator, [&] {
    input = input_of(parameters, options.dim);
    const Section root = input->root();
    const std::filesystem::path path = input->path_in({"Output directory"});
    draws_plots = root.flag("Plots");
    // If it were read, parameters.prm would list it, and so ask for differences.
    if (input->is_given({"Checkpoint", "Every"}))
      steps_between_checkpoints = root.subsection("Checkpoint").integer("Every", 0, Limits::steps);
    if (!options.writes_files)
      return;
    surroundings.directory = path;
    if (const std::string obstacle = obstacle_to_writing(path); !obstacle.empty())
      root.refuse("Output directory",
                  obstacle + " is not a directory that can be written to. Choose another.");
  });

  journal.emplace(options.writes_files ? std::optional(*surroundings.directory / "checkpoint")
                                       : std::nullopt,
                  options.resources.rank() == 0, log);
  if (options.resumes && !journal->load(communicator))
    log.say("There is no checkpoint in " + surroundings.directory->string() +
            ", so the run starts at the beginning.");
  for (const auto &[key, record] : journal->stored_fingerprint())
    if (boost::starts_with(key, material_prefix) && boost::starts_with(record, "subsection " + key))
      fits.stored[key.substr(material_prefix.size())] = record;
  const double free_bytes = options.resources.free_memory();
  together(communicator, [&] { read_cases(parameters, input, free_bytes); });

  std::vector<const Problem *> problems;
  for (const Case &each : cases)
    for (const Problem &part : each.parts)
      problems.push_back(&part);
  journal->set_fingerprint(fingerprint_of(problems));
  const std::string reason = journal->has_state() ? "since the checkpoint is theirs"
                             : options.dim && !problem().accuracy && !sweep
                               ? "since a program may step them"
                               : "";
  if (!sweep)
    choice = choose_method(problems, surroundings, reason);
  else
    together(communicator, [&] {
      Surroundings alone = surroundings;
      alone.resources.communicator = MPI_COMM_SELF;
      choice = choose_method(problems, alone, reason);
      sweep->require_effect(*input);
    });
  for (const std::string &message : input->ignored("Material"))
    log.warn(message);
}

void
Study::read_cases(const Parameters &parameters,
                  const std::shared_ptr<Input> &first,
                  const double free_bytes)
{
  const Input unread = *first;
  sweep = read_sweep(*first);
  for (std::size_t number = 0; number < (sweep ? sweep->values.size() : 1); ++number)
    {
      const std::shared_ptr<Input> input = number == 0 ? first : std::make_shared<Input>(unread);
      if (sweep)
        sweep->apply(number, *input);
      Problem whole(input, Parameters::Access::materials(parameters), fits, log);
      if (sweep && !whole.source)
        sweep->section.refuse("Parameter",
                              "a sweep collects spectra. Give a band in subsection Spectrum.");
      // The peak moves with the value, but the patterns must share the columns of one table.
      if (sweep && whole.far_field_frequencies.empty())
        whole.far_field_frequencies = {whole.frequencies[whole.frequencies.size() / 2]};
      if (sweep)
        require_room_for_tables(*sweep, whole, free_bytes);
      whole.suffix = sweep ? sweep->values[number].suffix : "";
      warn_of_thick_layers(whole);
      cases.push_back({whole, coherent_parts(whole)});

      // The checkpoint's fits are those of the first value. Others may have another band or file.
      fits.stored.clear();
    }
}

const Problem &
Study::problem() const
{
  return cases.front().whole;
}

bool
Study::has_one_solve() const
{
  return !sweep && cases.front().parts.size() == 1;
}

Method &
Study::method()
{
  if (!choice.first)
    throw InputError("a sweep keeps no field. Make a Simulation for the value that you need.");
  if (surroundings.directory && !is_complete)
    together(options.resources.communicator, [&] { make_directory(*surroundings.directory); });
  return *choice.first;
}

void
Study::describe(const bool thorough) const
{
  log.say("Method: " + choice.kind.title + ", " + choice.reason + ".");
  const std::size_t n_solves = cases.size() * cases.front().parts.size();
  log.say((n_solves > 1 ? "The first of " + std::to_string(n_solves) + " solves: " : "") +
          choice.first->describe(thorough));
  if (const std::string binding = options.resources.describe_binding(); !binding.empty())
    log.say(binding);
}

void
Study::require_complete(const bool has_own_field) const
{
  const Section &root = problem().root;
  if (problem().source)
    return;
  if (!root.subsection("Initial data").has("Model name") && !has_own_field)
    root.subsection("Spectrum")
      .refuse("From",
              "nothing starts a field. Give a band in subsection Spectrum, or 'Initial data'.");
  if (!dynamic_cast<const Transient &>(*choice.first).has_end())
    root.subsection("Time").refuse(
      "End time",
      "a run without a spectrum needs an end. Set 'End time' or 'Steps' in subsection Time.");
}

void
Study::open_directory()
{
  together(options.resources.communicator, [&] {
    if (surroundings.directory && options.resources.rank() == 0 && !directory)
      directory.emplace(*surroundings.directory);
  });
}

void
Study::draw()
{
  open_directory();
  if (!sweep || options.resources.rank() == 0)
    choice.first->write_mesh();
  together(options.resources.communicator, [&] {
    if (!directory)
      return;
    add_geometry(problem(), results);
    write_tables(problem(), results, *directory, {});
    draw_plots(problem(), results, *directory);
    log.say("The picture geometry.png and the mesh are in " + directory->path.string() + ".");
  });
}

void
Study::show(const std::string &place, const double done, const bool is_exact)
{
  const std::lock_guard lock(Log::mutex());
  if (progress_line->is_due())
    progress_line->update(place, done, is_exact);
}

Results
Study::solve_case(const std::size_t number,
                  const Surroundings &where,
                  const Supervisor &supervisor,
                  std::unique_ptr<Method> &own)
{
  Case &each = cases[number];
  std::vector<Results> parts;
  for (Problem &part : each.parts)
    {
      Supervisor of_part = supervisor;
      of_part.name = std::to_string(number) + " " + std::to_string(parts.size());
      if (std::optional<Results> stored = journal->find(of_part.name))
        {
          parts.push_back(std::move(*stored));
          if (!sweep)
            log.say("Resuming after solve " + std::to_string(parts.size()) + " of " +
                    std::to_string(each.parts.size()) + ".");
          continue;
        }
      if (!own || each.parts.size() > 1)
        {
          own.reset();
          own = choice.kind.create(part, where);
        }
      const double geometry_error = settle_smoothing(
        part, own, [&](const Problem &other) { return choice.kind.create(other, where); }, of_part);
      parts.push_back(solve_to_accuracy(part, *own, of_part, geometry_error));
      if (parts.size() < each.parts.size())
        journal->add(of_part.name, parts.back());
    }
  return compose(each.whole, parts);
}

void
Study::complete(const std::function<bool()> &is_interrupted)
{
  if (is_complete)
    return;
  MPI_Comm communicator = options.resources.communicator;
  open_directory();
  progress_line.emplace(log);

  // An earlier call may have been cancelled.
  const std::string incomplete =
    sweep ? "the sweep is incomplete." : "the run was stopped, and its spectrum is unsettled.";
  log.warnings.erase(std::remove(log.warnings.begin(), log.warnings.end(), incomplete),
                     log.warnings.end());
  results = {};

  std::string failure;
  try
    {
      if (sweep)
        failure = solve_sweep(is_interrupted);
      else
        results = solve_case(0, surroundings,
                             {[&] { return holds_on_any(communicator, is_interrupted()); },
                              [&](const std::string &place, const double done,
                                  const bool is_exact) { show(place, done, is_exact); },
                              *journal, "", options.writes_files, steps_between_checkpoints},
                             choice.first);
    }
  catch (const Interrupted &stop)
    {
      // One polarisation, or one stack of several, is no estimate of the whole.
      results = has_one_solve() ? *stop.so_far : Results();
      failure = "interrupted " + std::string(stop.what()) + ".";
    }
  catch (const Breakdown &breakdown)
    {
      failure = "the solve broke down: " + std::string(breakdown.what());
    }
  catch (...)
    {
      try
        {
          journal->flush();
        }
      catch (const RunError &) // the first error is the one to tell
        {
        }
      directory.reset();
      throw;
    }
  progress_line.reset();

  if (!failure.empty() && options.writes_files)
    {
      together(communicator, [&] { journal->flush(); });
      failure += " What is finished is kept: continue with --resume.";
    }
  if (!failure.empty() && !results.tables.empty())
    {
      results.summary.unsettled = 1;
      log.warn(incomplete);
    }
  if (!failure.empty() && !results.tables.empty())
    together(communicator, [&] {
      if (directory && holds_finished_results(directory->path))
        {
          const std::filesystem::path folder = directory->path / unfinished_folder;
          directory.emplace(folder);
          failure +=
            " The results of an earlier run stay, and those so far are in " + folder.string() + ".";
        }
    });
  if (failure.empty() || !results.tables.empty())
    report();
  if (failure.empty())
    journal->discard();
  directory.reset();
  if (!failure.empty())
    throw RunError(failure);
  is_complete = true;
  if (options.writes_files)
    log.say("Done in " + rounded(*results.summary.total_seconds, 3) + " s. The results are in " +
            surroundings.directory->string() + ".");
}

void
Study::report()
{
  if (!sweep)
    compare_with_twins(results, log, true, choice.first->is_exact());
  if (results.summary.error_estimate && results.summary.levels)
    log.say("The estimated error is " + rounded(*results.summary.error_estimate, 2) + ".");
  for (auto table = results.tables.begin(); table != results.tables.end();)
    table = TableKind::of(table->first).has(TableKind::is_internal) ? results.tables.erase(table)
                                                                    : std::next(table);
  add_fitted_materials(problem(), surroundings.directory.value_or(""), results);
  results.method = choice.kind.name;
  results.summary.dimension = problem().scene.dim;
  results.summary.total_seconds =
    std::chrono::duration<double>(std::chrono::steady_clock::now() - start_time).count();
  together(options.resources.communicator, [&] {
    if (!directory)
      return;
    write_report(problem(), results, *directory);
    if (draws_plots)
      draw_plots(problem(), results, *directory);
  });
}
} // namespace Polariton::internal
