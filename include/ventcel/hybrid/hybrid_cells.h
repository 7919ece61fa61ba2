#pragma once

#include <ventcel/algebra/element_system.h>
#include <ventcel/hybrid/discretization.h>

#include <algorithm>
#include <cmath>

namespace ventcel
{
  constexpr unsigned int max_faces_per_cell = 6;

  /// For HybridCells::add_matrix(), where the matrix starts with the cell's own unknowns.
  constexpr std::array<unsigned int, max_faces_per_cell + 2> natural_places = {0, 1, 2, 3, 4, 5, 6, 7};

  /// The equation for a face's multiplier. "Load" is its right-hand side.
  enum class FaceRule : unsigned char
  {
    balance, ///< the fluxes that enter its cells add up to the load
    fixed,   ///< HybridCells::fixed_scale() * lambda = load
    open     ///< phi = U lambda where water leaves, and -phi = load where it enters
  };

  /// A face as one of its cells sees it.
  struct CellFace
  {
    unsigned int cell;
    unsigned int face; ///< among the cell's
  };

  /// A linear function of one cell's unknowns: c, then the multipliers of its faces.
  using CellForm = std::array<double, max_faces_per_cell + 1>;

  /// The part m of a face's outflow U that carries the cell's value, in place of the face's. `conductance` is B_EE.
  inline double upwinding(const Advection scheme, const double flow, const double conductance)
  {
    return scheme == Advection::centered ? 0 : std::max(scheme == Advection::upwind ? flow : flow - conductance, 0.);
  }

  /// A mesh of lowest-order mixed hybrid cells in any dimension: a subdomain, or an interface. A cell K has a value c,
  /// and on each face E a multiplier lambda_E and an outward total flux phi_E, integrated over E:
  ///
  ///   phi = B (c - lambda) + U lambda + m (c - lambda),      with m_E from upwinding()
  ///   |K| w ((c - c_old) / dt + k c) + q c + sum of phi_E = |K| f
  ///
  /// with q the water that is withdrawn from it. A *held* cell has one more equation, c = load, and one more unknown:
  /// its *supply*, the source that keeps it there. That leaves out the fluxes, which cancel between held cells.
  ///
  /// The unknowns are all the cell values, then all the multipliers, then all the supplies.
  struct HybridCells
  {
    struct Cell
    {
      double volume = 0;     ///< |K|
      double capacity = 0;   ///< w
      double decay_rate = 0; ///< k
      double withdrawal = 0; ///< q

      /// The coefficient of c, without the fluxes.
      double loss(const double inverse_step) const
      {
        return volume * capacity * (inverse_step + decay_rate) + withdrawal;
      }
    };

    HybridCells() = default;
    HybridCells(unsigned int n_cells, unsigned int n_faces_per_cell, Advection scheme);

    unsigned int faces_per_cell = 0; ///< the most that a cell has; each has room for as many in the lists below

    std::vector<Cell> cells;
    std::vector<Advection> advections; ///< for each cell
    std::vector<Box> boxes;
    std::vector<double> conductances;       ///< B of each cell, row by row
    std::vector<double> flows;              ///< U of each cell: the water that leaves through each face
    std::vector<unsigned int> faces;        ///< the numbers of each cell's faces
    std::vector<FaceRule> rules;            ///< for each face of the mesh
    std::vector<unsigned char> face_counts; ///< for each cell; empty if all have faces_per_cell
    std::vector<unsigned int> held_cells;   ///< increasing

    unsigned int n_cells() const { return cells.size(); }
    unsigned int n_faces(const unsigned int cell) const
    {
      return face_counts.empty() ? faces_per_cell : face_counts[cell];
    }
    unsigned int n_unknowns() const { return cells.size() + rules.size() + held_cells.size(); }

    /// The unknown of a cell's supply, or invalid_index if it is not held.
    unsigned int supply(unsigned int cell) const;

    unsigned int n_unknowns_of(const unsigned int cell) const
    {
      return 1 + n_faces(cell) + (supply(cell) != invalid_index);
    }

    /// The row of a held cell's supply is this times c, which gives it the size of the cell's own.
    double held_scale(unsigned int cell, double inverse_step) const;

    /// Gives each cell `count(cell)` faces.
    template <typename Count>
    void count_faces(const Count &count)
    {
      for (unsigned int cell = 0; cell < n_cells(); ++cell)
        if (const unsigned int n = count(cell); n != faces_per_cell)
        {
          face_counts.resize(n_cells(), faces_per_cell);
          face_counts[cell] = n;
        }
    }

    /// The place of a cell's face in `flows` and `faces`.
    std::size_t index(const CellFace f) const { return std::size_t(f.cell) * faces_per_cell + f.face; }

    unsigned int multiplier(const CellFace f) const { return n_cells() + faces[index(f)]; }

    /// phi_E as a function of the cell's unknowns.
    CellForm flux_form(CellFace f) const;

    /// phi_E for these values of all the unknowns.
    double flux(CellFace f, const std::vector<double> &unknowns) const;

    /// B_EE
    double conductance(const CellFace f) const { return conductances[index(f) * faces_per_cell + f.face]; }

    /// Gives the row of a fixed multiplier the size of its neighbours.
    double fixed_scale(const CellFace f) const { return conductance(f) + std::abs(flows[index(f)]); }

    /// Adds `factor` times the cell's equations to a matrix with rows `stride` apart. `places` gives the row and
    /// column of each of the cell's unknowns. The time derivative is `inverse_step` times c.
    void add_matrix(unsigned int cell, double inverse_step, double factor, const unsigned int *places, double *matrix,
                    unsigned int stride) const;

    /// Adds the sums of the columns of that: the storage, and what leaves through fixed and open faces.
    void add_column_sums(unsigned int cell, double inverse_step, double factor, const unsigned int *places,
                         double *sums) const;

    /// Shifts the flows through each face with FaceRule::balance by their mean, so that they add up to zero.
    void balance(std::vector<double> &outflows) const;

    /// Appends a cell's unknowns to a list: c, the multipliers of its faces, and its supply if it has one.
    void list_unknowns(unsigned int cell, std::vector<unsigned int> &list) const;

    /// All the equations, one element for each cell. The result refers to this object.
    ElementSystem system(double inverse_step) const;
  };
} // namespace ventcel
