#include <ventcel/base/parallel.h>
#include <ventcel/driver/field_signal.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace ventcel
{
  namespace
  {
    constexpr std::size_t n_spread_places = 16;
    constexpr std::size_t most_places = 64;
    constexpr double golden_ratio = 0.6180339887498949;

    /// Evenly spaced, with more towards t = 0. They keep off round numbers, where a periodic formula might hide.
    std::vector<double> scan_times(const double end, const unsigned int n_cells)
    {
      const unsigned int n = std::clamp(2e7 / n_cells, 64., 4096.);
      std::vector<double> times;
      for (int k = -24; k < 0; ++k)
        times.push_back(std::ldexp(golden_ratio * end / n, k));
      for (unsigned int k = 0; k < n; ++k)
        times.push_back((k + golden_ratio) * end / n);
      times.push_back((1 - 1e-7) * end);
      return times;
    }

    /// The size of the largest change from each time to the next, and its point.
    using Changes = std::vector<std::pair<double, std::size_t>>;

    template <int dim>
    Changes largest_changes(const Field<dim> &field, const typename Field<dim>::Points &points,
                            const std::vector<double> &times)
    {
      constexpr std::size_t times_in_a_task = 16;
      Changes changes(times.size() - 1);
      const auto scan = [&](const std::size_t first, const std::size_t last)
      {
        std::vector<double> before, after;
        field.evaluate(points, times[first], before);
        for (std::size_t k = first; k < last; ++k, before.swap(after))
        {
          field.evaluate(points, times[k + 1], after);
          for (std::size_t i = 0; i < points.size(); ++i)
            if (const double size = std::abs(after[i] - before[i]); size > changes[k].first)
              changes[k] = {size, i};
        }
      };
      for_each_chunk(changes.size(), times_in_a_task, scan);
      return changes;
    }

    template <int dim>
    typename Field<dim>::Points telling_points(const Field<dim> &field, const typename Field<dim>::Points &points,
                                               const std::vector<double> &times)
    {
      std::set<std::size_t> chosen;
      for (std::size_t k = 0; k < n_spread_places; ++k)
        chosen.insert(std::size_t(std::fmod(double(k) * golden_ratio, 1) * points.size()));
      Changes changes = largest_changes(field, points, times);
      std::sort(changes.rbegin(), changes.rend());
      for (const auto &[size, point] : changes)
        if (size > 0 && chosen.size() < most_places)
          chosen.insert(point);

      typename Field<dim>::Points telling;
      telling.reserve(chosen.size());
      for (const std::size_t point : chosen)
        telling.push_back(points[point]);
      return telling;
    }
  } // namespace

  std::vector<double> finite_values(std::vector<double> values)
  {
    for (double &value : values)
      value = std::isfinite(value) ? value : 0;
    return values;
  }

  template <int dim, typename Place>
  Signal signal_of(const Field<dim> &field, const Mesh<dim> &mesh, const std::vector<Place> &places, const double end)
  {
    typename Field<dim>::Points points;
    for (const Place &place : places)
      if constexpr (std::is_same_v<Place, CellFace>)
        points.push_back(mesh.geometry(place.cell).face_centre(place.face));
      else
        points.push_back(mesh.geometry(place).centre());
    if (points.size() > most_places)
      points = telling_points(field, points, scan_times(end, mesh.n_cells()));

    return [field, points](const double time)
    {
      std::vector<double> values;
      field.evaluate(points, time, values);
      return finite_values(std::move(values));
    };
  }

  template Signal signal_of(const Field<2> &, const Mesh<2> &, const std::vector<unsigned int> &, double);
  template Signal signal_of(const Field<3> &, const Mesh<3> &, const std::vector<unsigned int> &, double);
  template Signal signal_of(const Field<2> &, const Mesh<2> &, const std::vector<CellFace> &, double);
  template Signal signal_of(const Field<3> &, const Mesh<3> &, const std::vector<CellFace> &, double);
} // namespace ventcel
