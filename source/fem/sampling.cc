#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/sampling.h>

namespace ventcel
{
  namespace
  {
    /// `sample(item, add)` calls `add(point, weight)` for the quadrature of one of `n` cells or faces.
    template <int dim, typename Sample>
    std::vector<double> integrate(const NamedField<dim> &field, const double time, const std::size_t n,
                                  const Sample &sample)
    {
      std::vector<double> integrals(n);
      if (field.field->constant() == 0.)
        return integrals;
      for_each_chunk(n, batch_size,
                     [&](const std::size_t begin, const std::size_t end)
                     {
                       typename Field<dim>::Points points;
                       std::vector<double> weights;
                       std::vector<std::size_t> ends;
                       for (std::size_t item = begin; item < end; ++item)
                       {
                         sample(item,
                                [&](const dealii::Point<dim> &point, const double weight)
                                {
                                  points.push_back(point);
                                  weights.push_back(weight);
                                });
                         ends.push_back(points.size());
                       }
                       const std::vector<double> values = field.at(points, time);
                       for (std::size_t item = begin, i = 0; item < end; ++item)
                         for (; i < ends[item - begin]; ++i)
                           integrals[item] += weights[i] * values[i];
                     });
      return integrals;
    }
  } // namespace

  template <int dim>
  std::vector<double> NamedField<dim>::at(const Points &points, const double time) const
  {
    std::vector<double> values;
    field->evaluate(points, time, values);
    for (std::size_t i = 0; i < values.size(); ++i)
      if (!std::isfinite(values[i]))
        throw InputError(key, "gives " + non_finite_text(values[i]) + " at " + point_text(points[i]) +
                                (field->depends_on_time() ? ", t = " + rounded_text(time, 8) : ""));
    return values;
  }

  template <int dim>
  std::vector<double> NamedField<dim>::over_cells(const Mesh<dim> &mesh, const std::vector<unsigned int> &cells,
                                                  const double time) const
  {
    return integrate(*this, time, cells.size(),
                     [&](const std::size_t item, const auto &add) { mesh.geometry(cells[item]).sample(2, add); });
  }

  template <int dim>
  std::vector<double> NamedField<dim>::over_faces(const Mesh<dim> &mesh, const std::vector<CellFace> &faces,
                                                  const double time) const
  {
    return integrate(*this, time, faces.size(),
                     [&](const std::size_t item, const auto &add)
                     {
                       const auto [cell, face] = faces[item];
                       mesh.geometry(cell).sample_face(
                         face, 2, [&](const auto &point, const auto &normal) { add(point, normal.norm()); });
                     });
  }

  template class NamedField<2>;
  template class NamedField<3>;
} // namespace ventcel
