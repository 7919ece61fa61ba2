#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/fine_rule.h>
#include <ventcel/fem/sampling.h>

#include <numeric>

namespace ventcel
{
  namespace
  {
    /// `place(item)` is one of `n` faces, or a cell with invalid_index for its face.
    template <int dim, typename Place>
    std::vector<double> integrate(const NamedField<dim> &field, const Mesh<dim> &mesh, const double time,
                                  const std::size_t n, const Place &place)
    {
      std::vector<double> integrals(n);
      if (field.field->constant() == 0.)
        return integrals;
      const bool may_refine = may_have_fine_detail(*field.field);
      const FineRule<dim> rule(*field.field, mesh, time);
      const auto integrate_chunk = [&](const std::size_t begin, const std::size_t end)
      {
        typename Field<dim>::Points points;
        std::vector<double> weights;
        std::vector<std::size_t> ends;
        const auto add = [&](const dealii::Point<dim> &point, const double weight)
        {
          points.push_back(point);
          weights.push_back(weight);
        };
        for (std::size_t item = begin; item < end; ++item)
        {
          const auto [cell, face] = place(item);
          const CellGeometry<dim> shape = mesh.geometry(cell);
          const std::size_t first = points.size();
          if (face == invalid_index)
            shape.sample(2, add);
          else
            shape.sample_face(face, 2, [&](const auto &point, const auto &normal) { add(point, normal.norm()); });

          if (const auto fine = may_refine ? rule.samples({cell, face}, 2) : std::vector<FineSample<dim>>();
              !fine.empty())
          {
            const double measure = std::accumulate(weights.begin() + first, weights.end(), 0.);
            for (const FineSample<dim> &sample : fine)
              integrals[item] += measure * sample.share * sample.value;
            points.resize(first);
            weights.resize(first);
          }
          ends.push_back(points.size());
        }

        const std::vector<double> values = field.at(points, time);
        for (std::size_t item = begin, i = 0; item < end; ++item)
          for (; i < ends[item - begin]; ++i)
            integrals[item] += weights[i] * values[i];
      };
      for_each_chunk(n, batch_size, integrate_chunk);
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
    return integrate(*this, mesh, time, cells.size(),
                     [&](const std::size_t i) {
                       return CellFace{cells[i], invalid_index};
                     });
  }

  template <int dim>
  std::vector<double> NamedField<dim>::over_faces(const Mesh<dim> &mesh, const std::vector<CellFace> &faces,
                                                  const double time) const
  {
    return integrate(*this, mesh, time, faces.size(), [&](const std::size_t i) { return faces[i]; });
  }

  template class NamedField<2>;
  template class NamedField<3>;
} // namespace ventcel
