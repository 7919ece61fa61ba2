#pragma once

#include <ventcel/fem/fine_rule.h>
#include <ventcel/fem/modes.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/fem/space.h>
#include <ventcel/hybrid/load.h>

namespace ventcel
{
  /// The integrals of a field times the modes of some cells or faces.
  template <int dim>
  class Moments
  {
  public:
    /// Gives the modes of the i-th place. Its nodes may have any other weights, such as those of a mean.
    using Places = std::function<Modes<dim>(std::size_t i)>;

    /// With `bounds_the_field`, the range also has the values at the places' vertices. The space has made the
    /// modes, and must outlive this object.
    Moments(const NamedField<dim> &integrand, const Space<dim> &its_space, std::size_t n_places, const Places &places,
            bool bounds_the_field);

    /// Sets `values`, place after place, and gives the range of the field where it has weight.
    ValueRange operator()(double time, std::vector<double> &values) const;

  private:
    struct Batch
    {
      typename Field<dim>::Points points;
      std::vector<double> weights;   ///< times each mode, point after point
      std::vector<std::size_t> ends; ///< of each place's points
      typename Field<dim>::Points extremities;
      std::vector<std::pair<CellFace, double>> places; ///< each with all its weight, if the field may have fine detail
    };

    Batch list(std::size_t begin, std::size_t end, const Places &places, bool with_extremities) const;
    ValueRange integrate(const Batch &batch, double time, const FineRule<dim> &fine, double *values) const;

    /// Replaces a place's moments where Gauss points would miss something.
    void refine(CellFace place, double weight, const FineRule<dim> &fine, double *values, ValueRange &range) const;

    NamedField<dim> field;
    const Space<dim> *space;
    bool may_refine;
    std::size_t n_modes;
    std::vector<Batch> batches; ///< kept if the field changes in time

    // Otherwise.
    std::vector<double> steady_values;
    ValueRange steady_range;
  };

  /// The same with all weights multiplied.
  template <int dim>
  Modes<dim> weighted(Modes<dim> modes, const double factor)
  {
    for (auto &node : modes.nodes)
      node.weight *= factor;
    return modes;
  }

  /// The moments are then the coefficients of the field's projection, times the factor.
  template <int dim>
  Modes<dim> averaging(const Modes<dim> &modes, const double factor = 1)
  {
    return weighted(modes, factor / modes.measure);
  }

  /// Sets a load's values, once or for each time. It has its unknowns, and knows whether it is a source.
  template <int dim>
  void set_load_values(Load &load, const NamedField<dim> &field, const Space<dim> &space,
                       const typename Moments<dim>::Places &places)
  {
    load.evaluate = Moments<dim>(field, space, load.unknowns.size() / load.n_modes, places, !load.is_source);
    load.bounds = field.field->bounds_in_time();
    if (!field.field->depends_on_time())
      load.range = std::exchange(load.evaluate, nullptr)(0, load.values);
  }
} // namespace ventcel
