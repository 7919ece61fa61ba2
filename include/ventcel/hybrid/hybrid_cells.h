#pragma once

#include <ventcel/algebra/element_system.h>
#include <ventcel/hybrid/discretization.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

#include <boost/container/small_vector.hpp>

namespace ventcel
{
  constexpr unsigned int max_faces_per_cell = 256;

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

  /// A linear function of one cell's unknowns: its own, then the multipliers of one face after another.
  using CellForm = boost::container::small_vector<double, 16>;

  /// The part m of a face's outflow U that carries the cell's value, in place of the face's. `conductance` is B_EE.
  inline double upwinding(const Advection scheme, const double flow, const double conductance)
  {
    return scheme == Advection::centered ? 0 : std::max(scheme == Advection::upwind ? flow : flow - conductance, 0.);
  }

  /// A mesh of hybrid cells in any dimension: a subdomain, or an interface. A cell K has a polynomial c, and each face
  /// E a
  /// polynomial lambda, its multiplier. Their *modes* are orthonormal in the mean, with 1 first. So the first
  /// coefficient is the mean, and with the unknowns x of a cell and the matrix A of its Element,
  ///
  ///     |K| w ((c - c_old) / dt + k c) + q c + (A x)_K = |K| f,        phi_E = -(A x)_E
  ///
  /// with q the water that is withdrawn from it, and phi_E the moments of the outward total flux. The mimetic element,
  /// which has one mode, keeps A in its factors:
  ///
  ///     phi = B (c - lambda) + U lambda + m (c - lambda),   with m_E from upwinding(),   (A x)_K = sum of phi_E
  ///
  /// A *held* cell has more equations, c = load, and more unknowns: its *supply*, the source that keeps it there. That
  /// leaves out the fluxes, which cancel between held cells.
  ///
  /// The unknowns are the means of all cells, then their next modes; then the multipliers, face after face; then the
  /// supplies, cell after cell.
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
    /// Mimetic cells, each with so many faces.
    HybridCells(const std::vector<unsigned int> &face_counts, Advection scheme);
    /// Cells that will have `matrices`.
    HybridCells(const std::vector<unsigned int> &face_counts, UnknownCounts mode_counts);

    UnknownCounts modes;
    std::vector<Cell> cells;
    std::vector<Box> boxes;
    std::vector<double> flows;            ///< U of each cell: the water that leaves through each face
    std::vector<unsigned int> faces;      ///< the numbers of each cell's faces
    std::vector<FaceRule> rules;          ///< for each face of the mesh
    std::vector<unsigned int> held_cells; ///< increasing

    // Mimetic cells have these two, and others the next two.
    std::vector<Advection> advections;                     ///< for each cell
    std::vector<double> conductances;                      ///< B of each cell, row by row
    std::vector<std::shared_ptr<const double[]>> matrices; ///< A of each cell, row by row; equal cells share one
    std::map<std::size_t, std::vector<double>> outflows;   ///< <max(u . n, 0) lambda, mu> on the open faces, by index()

    bool is_mimetic() const { return matrices.empty(); }
    unsigned int n_cells() const { return cells.size(); }
    unsigned int n_faces(const unsigned int cell) const { return first_faces[cell + 1] - first_faces[cell]; }
    unsigned int n_unknowns() const
    {
      return (cells.size() + held_cells.size()) * modes.cell + rules.size() * modes.face;
    }
    unsigned int unknown(const unsigned int cell, const unsigned int mode) const { return mode * n_cells() + cell; }

    /// The unknown of the mean of a cell's supply, which the other modes follow, or invalid_index if it is not held.
    unsigned int supply(unsigned int cell) const;

    /// The size of a cell's A, and of its forms.
    unsigned int form_size(const unsigned int cell) const { return place(n_faces(cell)); }
    /// The place in them of the mean on a face.
    unsigned int place(const unsigned int face) const { return modes.cell + face * modes.face; }
    /// The unknown at a place.
    unsigned int unknown_at(const unsigned int cell, const unsigned int i) const
    {
      return i < modes.cell ? unknown(cell, i)
                            : multiplier({cell, (i - modes.cell) / modes.face}) + (i - modes.cell) % modes.face;
    }
    unsigned int n_unknowns_of(const unsigned int cell) const
    {
      return form_size(cell) + (supply(cell) == invalid_index ? 0 : modes.cell);
    }

    /// The row of a held cell's supply is this times c, which gives it the size of the cell's own.
    double held_scale(unsigned int cell, double inverse_step) const;

    /// The place of a cell's face in `flows` and `faces`.
    std::size_t index(const CellFace f) const { return first_faces[f.cell] + f.face; }

    /// The place in `conductances` of a face's row of B.
    std::size_t conductance_row(const CellFace f) const
    {
      return first_conductances[f.cell] + f.face * n_faces(f.cell);
    }

    /// The unknown of the mean on a face. The other modes follow it.
    unsigned int multiplier(const CellFace f) const { return n_cells() * modes.cell + faces[index(f)] * modes.face; }

    /// Keeps a cell's A. Its first row becomes the sum of the fluxes, so that no round-off makes mass.
    void set_matrix(unsigned int cell, const double *matrix);

    /// A moment of phi_E as a function of the cell's unknowns.
    CellForm flux_form(CellFace f, unsigned int mode = 0) const;
    /// The same for what the water takes out through an open face.
    CellForm outflow_form(CellFace f, unsigned int mode = 0) const;

    /// The integral of phi_E for these values of all the unknowns.
    double flux(CellFace f, const std::vector<double> &unknowns) const;

    /// B_EE, or the size of its like in A.
    double conductance(const CellFace f) const
    {
      return is_mimetic() ? conductances[conductance_row(f) + f.face]
                          : std::abs(matrices[f.cell][place(f.face) * (form_size(f.cell) + 1)]);
    }

    /// Gives the row of a fixed multiplier the size of its neighbours.
    double fixed_scale(const CellFace f) const { return conductance(f) + std::abs(flows[index(f)]); }

    /// Adds the cell's equations to a matrix with rows `stride` apart, in the order of list_unknowns(). The time
    /// derivative is `inverse_step` times c.
    void add_matrix(unsigned int cell, double inverse_step, double *matrix, unsigned int stride) const;

    /// Adds the sums of the columns of that, over the rows of means: the storage, and what leaves through fixed and
    /// open faces.
    void add_column_sums(unsigned int cell, double inverse_step, double *sums) const;

    /// For each unknown: whether it is a mean.
    std::vector<unsigned char> means() const;

    /// Shifts the flows through each face with FaceRule::balance by their mean, so that they add up to zero.
    void balance(std::vector<double> &face_flows) const;

    /// Appends a cell's unknowns to a list: c, the multipliers of its faces, and its supply if it has one.
    void list_unknowns(unsigned int cell, std::vector<unsigned int> &list) const;

    /// All the equations, one element for each cell. The result refers to this object.
    ElementSystem system(double inverse_step) const;

  private:
    std::vector<unsigned int> first_faces = {0};
    std::vector<std::size_t> first_conductances = {0};
  };
} // namespace ventcel
