#pragma once

#include <ventcel/algebra/network.h>
#include <ventcel/hybrid/darcy.h>

namespace ventcel
{
  /// Heads with twice the digits of a double. In gravel between clays, the differences that drive the water are lost
  /// in the round-off of the head itself.
  struct LongHeads
  {
    std::vector<double> high;
    std::vector<double> low;

    /// Adds factor * change, and keeps what the sums round off.
    void add(double factor, const std::vector<double> &change);

    double difference(const unsigned int i, const unsigned int j) const
    {
      return (high[i] - high[j]) + (low[i] - low[j]);
    }
  };

  /// The equations of a DarcySystem, always taken in differences of heads, so that no contrast spoils them.
  /// A vector has an entry for each cell, then for each face; the ranks that share a face hold the same value.
  /// All ranks call the functions together.
  class DarcyEquations
  {
  public:
    using Vector = std::vector<double>;

    DarcyEquations(DarcySystem darcy, Communicator ranks);

    /// The given heads on their faces, and the middle of their range everywhere else.
    LongHeads first_guess() const;

    /// The water that each cell and face gains.
    Vector residual(const LongHeads &heads) const;

    /// The water that each cell and face loses by a change of the heads.
    void apply(const Vector &change, Vector &loss) const;

    double dot(const Vector &a, const Vector &b) const;

    /// The flows of these heads, and how well they balance.
    DarcyFlow flow(const LongHeads &heads) const;

    /// The matrix with the leaks of network(), for one rank alone. It refers to this object.
    ElementSystem elements() const;

    /// With B cut to its diagonal, the faces can be eliminated, and the cells form a network.
    Network network() const;

    /// The right-hand side of the network.
    Vector on_network(const Vector &gains) const;

    /// Adds a solution of the network to `heads`, with the heads of the faces that follow from it and their `gains`.
    /// These may be empty, for zeros.
    void add_from_network(const Vector &cell_heads, const Vector &gains, Vector &heads) const;

  private:
    /// Calls `visit(cell, index, face)` for each face of each cell, with its place in `flows` and its number.
    template <typename Visit>
    void for_each_side(const Visit &visit) const;

    /// Calls `visit(cell, index, face, U)`, with `difference(i, j)` between the heads of two unknowns.
    template <typename Difference, typename Visit>
    void for_each_flow(const Difference &difference, const Visit &visit) const;

    /// For each face, the sum over its cells on all ranks of `term(cell, index)`.
    template <typename Term>
    Vector sum_on_faces(const Term &term) const;

    void add_shared(double *face_values) const;
    double leak(unsigned int cell) const;
    std::pair<double, double> head_range(Vector heads) const;
    double least_flow(const LongHeads &heads) const;

    DarcySystem system;
    Communicator communicator;
    const HybridCells &mesh = system.mesh;
    double level = 0; ///< taken off all heads, since it would only cost digits

    // For each face of each cell.
    Vector diagonals;               ///< B_EE
    std::vector<signed char> signs; ///< 1 for one of a face's cells, and -1 for the other

    // For each face.
    Vector outer_conductances; ///< of DarcySystem::Head, or zero
    Vector resistances;        ///< the sum of 1 / conductance over its two sides; infinite if it has no second side
    Vector compliances;        ///< 1 / the sum of the conductances of its sides
  };
} // namespace ventcel
