#include "elements/solver/mumps.h"

#include <dmumps_c.h>
#include <zmumps_c.h>

#include <numeric>

namespace Polariton::internal::Elements
{
namespace
{
// The numbers of MUMPS's manual.
namespace Job
{
constexpr int start = -1;
constexpr int end = -2;
constexpr int analyse = 1;
constexpr int factorise = 2;
constexpr int solve = 3;
} // namespace Job

namespace Control
{
constexpr int print_level = 4;
constexpr int column_permutation = 6;
constexpr int ordering = 7;
constexpr int scaling = 8;
constexpr int root_without_scalapack = 13;
constexpr int extra_workspace_percent = 14;
constexpr int input_format = 18;
} // namespace Control

constexpr int given_ordering = 1;
constexpr int distributed_entries = 3;
constexpr int estimated_megabytes = 16;
constexpr int entries_of_factor = 29;

/// In the analysis, for reals or integers, and later.
bool
could_not_allocate(const int status)
{
  return status == -5 || status == -7 || status == -13;
}

bool
is_singular(const int status)
{
  return status == -6 || status == -10;
}

bool
lacked_workspace(const int status)
{
  return status == -8 || status == -9 || status == -17 || status == -20;
}

/// MUMPS keeps state in its modules, which all instances share.
std::mutex &
one_at_a_time()
{
  static std::mutex only;
  return only;
}

void
run(DMUMPS_STRUC_C &data)
{
  dmumps_c(&data);
}

void
run(ZMUMPS_STRUC_C &data)
{
  zmumps_c(&data);
}
} // namespace

void
require_mumps_success(const int status)
{
  const std::string code = " (MUMPS's error " + std::to_string(status) + ")";
  if (could_not_allocate(status) || lacked_workspace(status))
    throw TooLarge((status == -5 || status == -7 ? "the analysis of the matrix" : "the factor") +
                   (" did not fit in memory" + code) +
                   ". Spread it over several machines with mpirun, or ask for less Accuracy.");
  if (status < 0)
    throw Breakdown(
      (is_singular(status) ? "the matrix is singular" : "the matrix could not be factorised") +
      code + ".");
}

template <typename Scalar>
struct Mumps<Scalar>::Instance
{
  static constexpr bool is_real = std::is_same_v<Scalar, double>;
  using Entry = std::conditional_t<is_real, DMUMPS_COMPLEX, ZMUMPS_COMPLEX>;

  int &
  control(const int number)
  {
    return data.icntl[number - 1];
  }

  std::conditional_t<is_real, DMUMPS_STRUC_C, ZMUMPS_STRUC_C> data{};
  std::vector<int> order;
};

template <typename Scalar>
Mumps<Scalar>::Mumps(const int size,
                     const std::vector<Clique> &cliques,
                     const bool is_symmetric,
                     const ParallelContext &parallel)
  : parallel(parallel)
  , instance(std::make_unique<Instance>())
{
  std::size_t n_listed = 0;
  for (const Clique &clique : cliques)
    n_listed += count_entries(clique, is_symmetric);
  rows.reserve(n_listed);
  columns.reserve(n_listed);
  for (const Clique &clique : cliques)
    for_each_entry(clique, is_symmetric, [&](const int i, const int j) {
      if (is_symmetric && i != j && clique[i] == clique[j])
        twice_on_diagonal.push_back(rows.size());
      rows.push_back(clique[i] + 1);
      columns.push_back(clique[j] + 1);
    });

  auto &data = instance->data;
  data.par = 1;
  data.sym = !is_symmetric ? 0 : Instance::is_real ? 1 : 2;
  data.comm_fortran = MPI_Comm_c2f(parallel.communicator);
  require_mumps_success(call(Job::start));

  std::fill_n(data.icntl, Control::print_level, 0);
  instance->control(Control::column_permutation) = 0;
  instance->control(Control::ordering) = given_ordering;
  instance->control(Control::input_format) = distributed_entries;
  instance->control(Control::root_without_scalapack) = 1;
  if (Instance::is_real)
    {
      // Without pivoting, the analysis knows the size of the factor.
      instance->control(Control::scaling) = 0;
      instance->control(Control::extra_workspace_percent) = parallel.n_ranks > 1 ? 15 : 2;
    }
  analysed_extra_percent = instance->control(Control::extra_workspace_percent);
  instance->order.resize(size);
  std::iota(instance->order.begin(), instance->order.end(), 1);
  data.n = size;
  data.perm_in = instance->order.data();
  data.nnz_loc = static_cast<MUMPS_INT8>(rows.size());
  data.irn_loc = rows.data();
  data.jcn_loc = columns.data();
  if (const int status = call(Job::analyse); status < 0)
    {
      call(Job::end);
      require_mumps_success(status);
    }
}

template <typename Scalar>
Mumps<Scalar>::~Mumps()
{
  call(Job::end);
}

template <typename Scalar>
int
Mumps<Scalar>::call(const int job)
{
  const std::lock_guard lock(one_at_a_time());
  const BlasThreads threads(parallel.n_threads);
  instance->data.job = job;
  run(instance->data);
  return instance->data.infog[0];
}

template <typename Scalar>
double
Mumps<Scalar>::bytes() const
{
  return 1e6 * instance->data.infog[estimated_megabytes - 1];
}

template <typename Scalar>
void
Mumps<Scalar>::factorise(std::vector<Scalar> values)
{
  for (const std::size_t entry : twice_on_diagonal)
    values[entry] *= 2;
  instance->data.a_loc = reinterpret_cast<typename Instance::Entry *>(values.data());
  int status = call(Job::factorise);

  // Pivots take more room than the analysis foresaw. A few larger tries may use what is free.
  constexpr int most_retries = 4;
  int &extra = instance->control(Control::extra_workspace_percent);
  const double bytes_without_extra = bytes() / (1 + analysed_extra_percent / 100.);
  for (int retry = 0; retry < most_retries && lacked_workspace(status); ++retry)
    {
      const int more = 2 * extra + 20;
      if (bytes_without_extra * (1 + more / 100.) > parallel.free_bytes)
        break;
      extra = more;
      status = call(Job::factorise);
    }

  // MUMPS counts in millions, and negatively, what an int would not hold.
  const double count = instance->data.infog[entries_of_factor - 1];
  this->n_entries = count < 0 ? -1e6 * count : count;
  this->operations = instance->data.rinfog[0];
  instance->data.a_loc = nullptr;
  require_mumps_success(status);
  if (Instance::is_real)
    {
      instance->data.irn_loc = instance->data.jcn_loc = nullptr;
      rows = std::vector<int>();
      columns = std::vector<int>();
    }
}

template <typename Scalar>
void
Mumps<Scalar>::solve(Scalar *const vector)
{
  instance->data.rhs = reinterpret_cast<typename Instance::Entry *>(vector);
  require_mumps_success(call(Job::solve));
}

template class Mumps<double>;
template class Mumps<Complex>;
} // namespace Polariton::internal::Elements
