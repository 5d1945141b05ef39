#include "differences/constraints/interface_constraints.h"

#include "differences/constraints/jump_conditions.h"

#include <map>
#include <unordered_map>

namespace Polariton::internal
{
namespace
{
/// The node of another face of an interface that lies on this node of its first face.
template <int dim>
Index
node_on(const Layout<dim> &layout, const Face &face, Index node)
{
  node[face.axis] = layout.nodes_on(face).begin[face.axis];
  return node;
}

/// The ghost values at one node of an interface, and as many forms that must vanish.
struct NodeConditions
{
  std::vector<DoFIndex> unknowns;
  std::vector<Form> conditions;

  /// For each level, the place among these of the last condition on a divergence.
  std::vector<std::size_t> divergences;
};

template <int dim>
NodeConditions
conditions_at(const DoFHandler<dim> &dof_handler, const Interface &interface, const Index &node)
{
  const Discretization<dim> &discretization = dof_handler.discretization;
  const Layout<dim> &layout = discretization.layout;
  NodeConditions result;
  for (unsigned int c = 0; c < dof_handler.n_components; ++c)
    {
      // On a mirror wall an odd component is zero, and its conditions hold by symmetry.
      if (dof_handler.resolve(Variable{interface.faces[0].patch, Field::current, c, node}).empty())
        continue;
      const Component &direction = discretization.components[c];
      const bool between_two = interface.faces.size() == 2;
      for (int level = 0; level < discretization.order / 2; ++level)
        {
          Form derivative;
          Form continuity;
          for (const Face &face : interface.faces)
            {
              const Index own = node_on(layout, face, node);
              const JumpConditions<dim> side(discretization, face, own);
              if (direction.axis == 0 && (interface.is_solenoidal || !between_two))
                result.conditions.push_back(side.first_derivative(direction, level));
              else
                {
                  derivative.add(face.inward(), side.first_derivative(direction, level));
                  continuity.add(face.inward(), side.continuity(direction, level));
                }
              result.unknowns.push_back(
                dof_handler.dof({face.patch, Field::current, c,
                                 shifted(own, face.axis, -(level + 1) * face.inward())}));
            }
          if (between_two && !derivative.terms.empty())
            result.conditions.push_back(derivative);
          if (direction.axis == 0)
            result.divergences.push_back(result.conditions.size() - 1);
          if (!continuity.terms.empty())
            result.conditions.push_back(continuity);
        }
    }
  return result;
}

/**
 * For each level, the change of the flux of D through a curved interface. Left to itself, the
 * charge of a body drifts with the truncation error, since nothing restores it.
 */
template <int dim>
std::vector<Form>
charge_conditions(const Discretization<dim> &discretization, const Interface &interface)
{
  const Face &face = interface.faces.back();
  const Patch<dim> &patch = discretization.layout.patches[face.patch];
  if (!patch.is_mapped() || discretization.wavenumber != 0 ||
      !discretization.find_component(0, false))
    return {};
  std::vector<Form> forms(discretization.order / 2);
  discretization.layout.nodes_on(face).for_each([&](const Index &node) {
    const Metric<dim> metric = patch.metric(node);
    for (int level = 0; level < discretization.order / 2; ++level)
      forms[level].add(
        metric.volume * metric.gradient[face.axis].norm(),
        JumpConditions<dim>(discretization, face, node).continuity({0, false}, level));
  });
  return forms;
}

/// What the incident wave adds to the conditions, as sums over few distinct variables.
template <int dim>
class IncidentShare
{
public:
  IncidentShare(const Discretization<dim> &discretization, const Face &face)
    : discretization(discretization)
    , face(face)
  {
  }

  void
  add_row(const Form &condition, const double scale)
  {
    const Patch<dim> &patch = discretization.layout.patches[face.patch];
    const int on_face = discretization.layout.nodes_on(face).begin[face.axis];
    std::map<std::array<int, 3>, double> row;
    for (auto [variable, weight] : condition.terms)
      if (variable.patch == face.patch)
        {
          if (variable.field == Field::load &&
              variable.node[face.axis] == on_face - 2 * face.inward())
            {
              variable.field = static_cast<int>(discretization.stepper(face.patch).n_values());
              variable.node[face.axis] = on_face;
            }
          const auto [place, is_new] = numbers.emplace(variable.node, points.size());
          if (is_new)
            points.push_back(patch.position(variable.node));
          row[{{place->second, variable.field, static_cast<int>(variable.component)}}] +=
            scale * weight;
        }
    rows.emplace_back(row.begin(), row.end());
  }

  std::vector<Complex>
  transfer(const GridSource<dim> &source, const double omega) const
  {
    // The previous load comes after the values of the node.
    std::vector<Complex> values =
      discretization.stepper(face.patch).harmonic(-imaginary_unit * omega);
    if (values.size() > Field::load)
      values.push_back(values[Field::load] * values[Field::previous]);

    std::vector<Amplitude> wave(points.size());
    std::transform(points.begin(), points.end(), wave.begin(), source.incident(omega));
    std::vector<Complex> factors(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
      for (const auto &[key, weight] : rows[i])
        {
          const auto [axis, imaginary] = discretization.components[key[2]];
          factors[i] +=
            weight * values[key[1]] * wave[key[0]][axis] * (imaginary ? -imaginary_unit : 1.);
        }
    return factors;
  }

private:
  const Discretization<dim> &discretization;
  Face face;
  std::map<Index, int> numbers;
  std::vector<Point<dim>> points;

  /// The keys are point, field and component.
  std::vector<std::vector<std::pair<std::array<int, 3>, double>>> rows;
};

/// The linear system of one interface: `matrix` times the unknowns equals the known parts.
template <int dim>
class GhostSystem
{
public:
  GhostSystem(const DoFHandler<dim> &dof_handler,
              const Interface &interface,
              const GridSource<dim> *source)
    : dof_handler(dof_handler)
  {
    const Discretization<dim> &discretization = dof_handler.discretization;
    for (const Face &face : interface.faces)
      if (source != nullptr && source->incident &&
          dof_handler.patch(face.patch).region == source->scattered_region)
        share.emplace(discretization, face);

    // The forms of a node are large, so they are resolved before the next node's are made.
    const std::vector<Form> charges = charge_conditions(discretization, interface);
    const Box nodes = discretization.layout.nodes_on(interface.faces[0]);
    std::vector<std::vector<std::pair<std::size_t, double>>> relaxed(charges.size());
    nodes.for_each([&](const Index &node) {
      const NodeConditions own = conditions_at(dof_handler, interface, node);
      unknowns.insert(unknowns.end(), own.unknowns.begin(), own.unknowns.end());
      for (std::size_t i = 0; i < own.conditions.size(); ++i)
        {
          const double scale = add(own.conditions[i]);
          for (std::size_t level = 0; level < charges.size(); ++level)
            if (own.divergences[level] == i)
              relaxed[level].emplace_back(known_parts.size() - 1, scale);
        }
      group_ends.push_back(known_parts.size());
    });
    for (const Form &charge : charges)
      add(charge);
    group_ends.push_back(known_parts.size());
    separate_unknowns();

    // Each condition on the charge has a multiplier, which frees the mean of a divergence.
    for (std::size_t level = 0; level < charges.size(); ++level)
      for (const auto &[row, scale] : relaxed[level])
        matrix[row].emplace_back(unknowns.size() + level, scale / relaxed[level][0].second);
  }

  /// The ghosts. Any multipliers follow them.
  std::vector<DoFIndex> unknowns;
  SparseSolver::Rows matrix;
  std::vector<SparseRow> known_parts;
  std::optional<IncidentShare<dim>> share;

  /// Where the rows of each node end, and then those on the charge.
  std::vector<std::size_t> group_ends;

private:
  /// Returns the factor that has made the largest weight of the condition 1.
  double
  add(const Form &condition)
  {
    SparseRow &row = known_parts.emplace_back(dof_handler.resolve(condition));
    double largest = 0;
    for (const auto &entry : row)
      largest = std::max(largest, std::abs(entry.second));
    for (auto &entry : row)
      entry.second /= largest;
    if (share)
      share->add_row(condition, 1 / largest);
    return 1 / largest;
  }

  void
  separate_unknowns()
  {
    std::unordered_map<DoFIndex, int> columns;
    for (const DoFIndex dof : unknowns)
      columns.emplace(dof, static_cast<int>(columns.size()));
    for (SparseRow &row : known_parts)
      {
        SparseRow known;
        matrix.emplace_back();
        for (const auto &[dof, weight] : row)
          if (const auto column = columns.find(dof); column != columns.end())
            matrix.back().emplace_back(column->second, -weight);
          else
            known.emplace_back(dof, weight);
        row = known;
      }
  }

  const DoFHandler<dim> &dof_handler;
};

template <int dim>
bool
has_local_nodes(const DoFHandler<dim> &dof_handler, const Interface &interface)
{
  for (const unsigned int b : dof_handler.local_blocks)
    for (const Face &face : interface.faces)
      if (const Block &block = dof_handler.blocks[b];
          block.patch == face.patch &&
          (block.stepped & dof_handler.discretization.layout.nodes_on(face)).n_nodes() > 0)
        return true;
  return false;
}

/// The extrapolated load on the first ghost line, and the remembered one on the second.
template <int dim>
std::pair<Definitions, Definitions>
load_definitions(const DoFHandler<dim> &dof_handler)
{
  const Discretization<dim> &discretization = dof_handler.discretization;
  std::pair<Definitions, Definitions> result;
  for (const Interface &interface : discretization.layout.interfaces)
    for (const Face &face : interface.faces)
      if (discretization.order == 4 && discretization.stepper(face.patch).n_values() > Field::load)
        discretization.layout.nodes_on(face).for_each([&](const Index &node) {
          if (dof_handler.owner(face.patch, node).rank != dof_handler.rank)
            return;
          const JumpConditions<dim> side(discretization, face, node);
          const Index ghost = shifted(node, face.axis, -face.inward());
          for (unsigned int c = 0; c < dof_handler.n_components; ++c)
            {
              result.first.emplace_back(Variable{face.patch, Field::load, c, ghost},
                                        side.extrapolated_load(c, ghost));
              result.second.emplace_back(side.previous_load(c),
                                         Variable{face.patch, Field::load, c, node});
            }
        });
  return result;
}
} // namespace

template <int dim>
InterfaceConstraints::InterfaceConstraints(const DoFHandler<dim> &dof_handler,
                                           const GridSource<dim> *source)
{
  const Discretization<dim> &discretization = dof_handler.discretization;
  const Layout<dim> &layout = discretization.layout;
  std::vector<SparseRow> known_parts;
  std::vector<unsigned int> threads;
  for (const Interface &interface : layout.interfaces)
    {
      if (!has_local_nodes(dof_handler, interface))
        continue;

      GhostSystem<dim> system(dof_handler, interface, source);
      const unsigned int thread = dof_handler.are_threads_apart
                                    ? dof_handler.owner(interface.faces[0].patch, {}).thread
                                    : systems.size() % dof_handler.n_threads;
      System &own = systems.emplace_back(System{
        thread, known_parts.size(),
        dim == 2 ? SparseSolver(system.matrix, system.group_ends) : SparseSolver(system.matrix)});
      for (std::size_t i = 0; i < system.unknowns.size(); ++i)
        own.ghosts.add(dof_handler, system.unknowns[i], i);
      if (system.share)
        own.incident = Signals(source->pulse, discretization.time_step, [&](const double omega) {
          return system.share->transfer(*source, omega);
        });

      // Each system starts a panel, and a cache line.
      std::move(system.known_parts.begin(), system.known_parts.end(),
                std::back_inserter(known_parts));
      known_parts.resize(Kernel::round_up(known_parts.size()));
      threads.resize(known_parts.size(), thread);
    }
  right_hand_sides.emplace(dof_handler, known_parts, threads);
  values.resize(known_parts.size());

  const auto [extrapolated, remembered] = load_definitions(dof_handler);
  load_ghosts.emplace(dof_handler, extrapolated);
  load_memory.emplace(dof_handler, remembered);
}

void
InterfaceConstraints::remember_load(Worker &worker, State &state)
{
  load_memory->distribute(worker, state);
}

void
InterfaceConstraints::distribute(Worker &worker, State &state)
{
  load_ghosts->distribute(worker, state);
  right_hand_sides->evaluate(worker, state, values.data());
  if (systems.empty())
    return;
  worker.meet_neighbours();
  for (System &system : systems)
    if (worker.has(system.thread))
      {
        double *const own = &values[system.first_row];
        system.incident.add(state.step, own);
        system.solver.solve(own);
        system.ghosts.assign(own, state);
      }
  worker.meet_neighbours();
}

template InterfaceConstraints::InterfaceConstraints(const DoFHandler<1> &, const GridSource<1> *);
template InterfaceConstraints::InterfaceConstraints(const DoFHandler<2> &, const GridSource<2> *);
template InterfaceConstraints::InterfaceConstraints(const DoFHandler<3> &, const GridSource<3> *);
} // namespace Polariton::internal
