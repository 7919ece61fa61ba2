#pragma once

#include <ventcel/fem/regions.h>

namespace ventcel
{
  /// A source, a boundary value, a coefficient or a datum of the flow, and where it acts.
  template <int dim>
  struct Datum
  {
    enum class Kind
    {
      solute,
      water, ///< a rate, or a component of a velocity
      head,
      coefficient,
      capacity ///< a coefficient that sets c at once
    };

    Kind kind = Kind::solute;
    std::string key; ///< "Boundary inlet/Value"
    Field<dim> *field = nullptr;
    const TimeFactor *factor = nullptr; ///< null if it has none

    // One of the two is empty.
    std::shared_ptr<const std::vector<unsigned int>> cells;
    std::shared_ptr<const std::vector<CellFace>> faces;

    double least = 0; ///< of a capacity: what it is added to

    bool is_coefficient() const { return kind == Kind::coefficient || kind == Kind::capacity; }
    bool gives_solute() const { return kind == Kind::solute && field->constant() != 0.; }

    /// Of its cells or faces; evenly thinned to `most`.
    std::vector<dealii::Point<dim>> centres(const Mesh<dim> &mesh, std::size_t most) const;

    /// Holds all of them. No variable is followed.
    VariableRanges box(const Mesh<dim> &mesh) const;
  };

  /// Those that act anywhere, of one species. They refer to the problem and the regions.
  template <int dim>
  std::vector<Datum<dim>> list_data(const Mesh<dim> &mesh, Problem<dim> &problem, const Regions &regions);

  /// Those of the solute's data that are no fields: mass rates, and the variables of a flow's packages.
  template <int dim>
  std::vector<const TimeFactor *> factors_without_field(const Problem<dim> &problem);

  /// False if the solution is zero.
  template <int dim>
  bool has_solute_data(const Mesh<dim> &mesh, Problem<dim> problem, const Regions &regions);

  template <int dim>
  bool has_changing_coefficients(const Mesh<dim> &mesh, Problem<dim> problem, const Regions &regions);

  /// Makes them all zero, and drops the reference.
  template <int dim>
  void drop_solute_data(const Mesh<dim> &mesh, Problem<dim> &problem, const Regions &regions);

  /// Gives each datum its Field::bounds_in_time(). Under Sampling::stage, it hides what is small in space.
  template <int dim>
  void prepare_sampling(const Mesh<dim> &mesh, Problem<dim> &problem, const Regions &regions, Sampling sampling);
} // namespace ventcel
