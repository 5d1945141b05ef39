#ifndef polariton_elements_solver_supernodes_h
#define polariton_elements_solver_supernodes_h

#include "elements/solver/sparse_factor.h"

namespace Polariton::internal::Elements
{
/**
 * Where the triangular factor of a symmetric matrix is not zero. Columns that have nearly the same
 * rows form a supernode, which is stored densely. The supernodes form a forest: the rows below each
 * one's own are columns of its ancestors.
 *
 * They are listed, and their columns numbered, from the deepest to the roots. So each follows all
 * that it depends on, and neighbours in the list are seldom related.
 */
struct Supernodes
{
  /// Those rows of a descendant that are columns of one supernode, as places in its `below`.
  struct Reach
  {
    int descendant;
    int begin;
    int end;
  };

  struct Node
  {
    int first_column;
    int n_columns;

    /// Ascending.
    std::vector<int> below;

    /// In the order of the list.
    std::vector<Reach> reaches;
  };

  /// Each of the @p size rows must be in a clique. The fill is that of eliminating them in order.
  Supernodes(int size, const std::vector<Clique> &cliques);

  std::vector<Node> nodes;

  /// The column that each row of the matrix has become, and the supernode of each column.
  std::vector<int> column_of;
  std::vector<int> node_of;
};
} // namespace Polariton::internal::Elements

#endif
