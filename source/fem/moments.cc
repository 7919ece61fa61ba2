#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>

#include <ventcel/fem/moments.h>

namespace ventcel
{
  namespace
  {
    ValueRange whole_range(const std::vector<ValueRange> &parts)
    {
      ValueRange whole;
      for (const ValueRange &part : parts)
        whole.include(part);
      return whole;
    }
  } // namespace

  template <int dim>
  Moments<dim>::Moments(const NamedField<dim> &integrand, const Space<dim> &its_space, const std::size_t n_places,
                        const Places &places, const bool bounds_the_field)
    : field(integrand)
    , space(&its_space)
    , may_refine(may_have_fine_detail(*field.field))
    , n_modes(n_places == 0 ? 0 : places(0).size())
  {
    const bool changes = field.field->depends_on_time();
    std::vector<ValueRange> ranges((n_places + batch_size - 1) / batch_size);
    batches.resize(changes ? ranges.size() : 0);
    steady_values.resize(changes ? 0 : n_places * n_modes);
    const FineRule<dim> fine(*field.field, space->mesh, 0);

    for_each_chunk(n_places, batch_size,
                   [&](const std::size_t begin, const std::size_t end)
                   {
                     Batch batch = list(begin, end, places, bounds_the_field && !field.field->constant());
                     if (changes)
                       batches[begin / batch_size] = std::move(batch);
                     else
                       ranges[begin / batch_size] = integrate(batch, 0, fine, &steady_values[begin * n_modes]);
                   });
    steady_range = whole_range(ranges);
  }

  template <int dim>
  auto Moments<dim>::list(const std::size_t begin, const std::size_t end, const Places &places,
                          const bool with_extremities) const -> Batch
  {
    Batch batch;
    std::array<double, Modes<dim>::max_size> values;
    for (std::size_t place = begin; place < end; ++place)
    {
      const Modes<dim> modes = places(place);
      const std::size_t first = batch.points.size();
      for (const auto &node : modes.nodes)
        if (node.weight != 0)
        {
          batch.points.push_back(modes.cell.map(node.reference));
          modes.values(node.reference, values.data());
          for (unsigned int i = 0; i < modes.size(); ++i)
            batch.weights.push_back(node.weight * values[i]);
        }
      batch.ends.push_back(batch.points.size());
      if (may_refine)
      {
        batch.places.emplace_back(modes.place, 0);
        for (const auto &node : modes.nodes)
          batch.places.back().second += node.weight;
      }

      if (with_extremities && batch.points.size() > first)
        for (const dealii::Point<dim> &point : modes.extremities())
          batch.extremities.push_back(modes.cell.map(point));
    }
    return batch;
  }

  template <int dim>
  ValueRange Moments<dim>::integrate(const Batch &batch, const double time, const FineRule<dim> &fine,
                                     double *values) const
  {
    ValueRange range;
    std::vector<double> samples = field.at(batch.points, time);
    for (std::size_t place = 0, q = 0; place < batch.ends.size(); ++place, values += n_modes)
    {
      for (std::fill_n(values, n_modes, 0.); q < batch.ends[place]; ++q)
      {
        range.include(samples[q]);
        for (std::size_t i = 0; i < n_modes; ++i)
          values[i] += batch.weights[q * n_modes + i] * samples[q];
      }
      if (may_refine && batch.places[place].second != 0)
        refine(batch.places[place].first, batch.places[place].second, fine, values, range);
    }

    try
    {
      field.field->evaluate(batch.extremities, time, samples);
      for (const double sample : samples)
        range.include(sample);
    }
    catch (const InputError &)
    {
      // Data need not reach the vertices.
    }
    return range;
  }

  template <int dim>
  void Moments<dim>::refine(const CellFace place, const double weight, const FineRule<dim> &fine, double *values,
                            ValueRange &range) const
  {
    const std::vector<FineSample<dim>> samples = fine.samples(place, space->n_points);
    if (samples.empty())
      return;

    std::vector<std::pair<dealii::Point<dim>, double>> points;
    points.reserve(samples.size());
    for (const auto &[reference, share, value] : samples)
    {
      range.include(value);
      if (value != 0)
        points.emplace_back(reference, weight * share * value);
    }
    space->modes_at(place).weighted_sums(points, values);
  }

  template <int dim>
  ValueRange Moments<dim>::operator()(const double time, std::vector<double> &values) const
  {
    if (batches.empty())
    {
      values = steady_values;
      return steady_range;
    }

    values.resize(((batches.size() - 1) * batch_size + batches.back().ends.size()) * n_modes);
    std::vector<ValueRange> ranges(batches.size());
    const FineRule<dim> fine(*field.field, space->mesh, time);
    for_each_task(batches.size(), [&](const std::size_t b)
                  { ranges[b] = integrate(batches[b], time, fine, &values[b * batch_size * n_modes]); });
    return whole_range(ranges);
  }

  template class Moments<2>;
  template class Moments<3>;
} // namespace ventcel
