#pragma once

#include <ventcel/fem/flow.h>
#include <ventcel/fem/regions.h>

#include <deal.II/base/symmetric_tensor.h>

#include <algorithm>

namespace ventcel
{
  struct ReactionCoefficients;

  /// The times of a run for which a Medium is made. Storage changes a cell's water from one to the other, but the
  /// equations keep one capacity: that of the time `lag` of the way from the first.
  struct StorageSpan
  {
    double begin = 0;
    double end = 0;
    double lag = 0;
  };

  /// For each material, whether its fixed concentration holds at a time inside a period.
  template <int dim>
  std::vector<bool> holding_materials(const Problem<dim> &problem, const double time)
  {
    std::vector<bool> holds;
    for (const Material<dim> &material : problem.materials)
      holds.push_back(material.fixed_concentration && material.fixed_during.on_step(time, time) != 0);
    return holds;
  }

  /// A problem's coefficients on each cell of a mesh, under one flow. Every rank holds all of them.
  template <int dim>
  struct Medium
  {
    /// `scheme` names its element. Throws InputError for a coefficient that is out of range.
    /// The references must outlive this object. It takes the coefficients at a time inside its period.
    Medium(const Mesh<dim> &cells, const Problem<dim> &description, const Regions &parts, const Discretization &scheme,
           std::shared_ptr<const Flow> water, double in_period = 0,
           const std::vector<const Problem<dim> *> &isotopes = {});

    /// The same with the water that the flow's storage has yet to release, for a part of the flow's time.
    Medium during(const StorageSpan &span) const;

    /// w at a time in the flow's step, if only the water table's movement changed it.
    double drained_capacity(unsigned int cell, double at) const;

    const Material<dim> &material(const unsigned int cell) const
    {
      return problem.materials[regions.material_of_cell[cell]];
    }
    bool is_held(const unsigned int cell) const { return holds[regions.material_of_cell[cell]]; }
    bool has_crust(const CellFace face) const { return !crusts.empty() && crusts[mesh.index(face)]; }
    bool has_any_crust(unsigned int cell) const;
    bool is_dry(unsigned int cell) const;
    double wet_share(unsigned int cell) const;
    bool is_mimetic() const { return discretization.element == ElementKind::mimetic; }

    /// Whether the element takes u from the material, and not from the flows through the faces.
    bool has_velocity_formula(unsigned int cell) const;

    /// Whether the solute would stay behind in a cell unless it is upwinded: it is no box, its D is strongly
    /// anisotropic, and |u| h / sqrt(largest D x least D) is above 2.
    bool would_lock(unsigned int cell) const;

    /// For the mimetic element: the run's, except in cells that are held, dry or would lock.
    Discretization scheme_of(unsigned int cell) const;

    /// Whether neither water nor diffusion of the case's own reaches a face. Its multiplier then means nothing.
    bool is_idle(CellFace face) const;

    /// The mean of u over a cell.
    dealii::Tensor<1, dim> velocity(unsigned int cell) const;

    /// Where diffusion is fast, phi is a small difference of large terms. So a face is best measured from its slower
    /// side. Where held cells hold their faces too, their own fluxes mean nothing.
    bool is_slower(const unsigned int cell, const unsigned int other) const
    {
      if (!is_mimetic() && is_held(cell) != is_held(other))
        return is_held(other);
      return std::pair(trace(diffusions[cell]), cell) < std::pair(trace(diffusions[other]), other);
    }

    /// Calls `visit(source, entry)` wherever `flow->sources[source].cells[entry]` is this cell.
    template <typename Visit>
    void for_each_source_in(const unsigned int cell, const Visit &visit) const
    {
      for (auto found = std::lower_bound(source_entries.begin(), source_entries.end(), SourceEntry{cell, 0, 0});
           found != source_entries.end() && (*found)[0] == cell; ++found)
        visit((*found)[1], (*found)[2]);
    }

    const Mesh<dim> &mesh;
    const Problem<dim> &problem;
    const Discretization discretization;
    const Regions &regions;
    const std::shared_ptr<const Flow> flow;
    const std::vector<double> &flows = flow->flows;
    const double time;
    const std::shared_ptr<const ReactionCoefficients> reactions;
    const std::vector<bool> holds; ///< see holding_materials()

    std::vector<double> capacities; ///< w
    std::vector<double> decay_rates;
    std::vector<double> mass_rates;                          ///< for each material, per bulk volume
    std::vector<dealii::SymmetricTensor<2, dim>> diffusions; ///< with dispersion
    std::array<std::vector<double>, 2> end_capacities;       ///< from during(): w at the span's beginning and end

  private:
    /// With this water still to be released per time.
    double capacity_at(unsigned int cell, double release, double at) const;

    std::vector<bool> crusts; ///< see crusted_faces()

    using SourceEntry = std::array<unsigned int, 3>; ///< a cell, a source, and the place in its lists
    std::vector<SourceEntry> source_entries;         ///< increasing
  };
} // namespace ventcel
