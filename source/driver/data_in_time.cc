#include <ventcel/driver/data_in_time.h>

namespace ventcel
{
  namespace
  {
    constexpr std::size_t most_signals = 64;
    constexpr std::size_t most_places = 48;
    constexpr std::size_t most_jumps = 48;

    /// The centres of some of these cells or faces, well spread.
    template <int dim, typename Place>
    std::vector<dealii::Point<dim>> some_centres(const Mesh<dim> &mesh, const std::vector<Place> &places)
    {
      constexpr double golden_ratio = 0.6180339887498949;
      std::vector<dealii::Point<dim>> centres;
      for (std::size_t k = 0; k < std::min(places.size(), most_places); ++k)
      {
        const Place &place =
          places[places.size() <= most_places ? k
                                              : std::size_t(std::fmod(double(k) * golden_ratio, 1) * places.size())];
        if constexpr (std::is_same_v<Place, CellFace>)
          centres.push_back(mesh.geometry(place.cell).face_centre(place.face));
        else
          centres.push_back(mesh.geometry(place).centre());
      }
      return centres;
    }

    /// A formula need be finite only where a step takes it, and the run checks that.
    std::vector<double> finite_values(std::vector<double> values)
    {
      for (double &value : values)
        value = std::isfinite(value) ? value : 0;
      return values;
    }

    void add_jumps(const TimeFactor::Table &table, std::vector<Jump> &jumps)
    {
      double largest = 0, before = 0;
      for (const auto &row : table)
        largest = std::max(largest, std::abs(row.second));
      for (const auto &[time, value] : table)
        if (const double size = std::abs(value - std::exchange(before, value)); size > 0)
          jumps.push_back({time, size / largest});
    }
  } // namespace

  template <int dim>
  DataInTime::DataInTime(const Plan<dim> &plan)
  {
    const Regions &regions = plan.regions();
    for (std::size_t species = 0; species < plan.n_species(); ++species)
    {
      const Problem<dim> &problem = problem_of(plan.problem, species);
      for (std::size_t m = 0; m < problem.materials.size(); ++m)
      {
        const Material<dim> &material = problem.materials[m];
        const auto places = [&] { return some_centres(plan.mesh, regions.material_cells[m]); };
        if (material.source.constant() != 0.)
          add(material.source_factor);
        add<dim>(material.source, places);
        add<dim>(material.inflow_value, places);
        add<dim>(material.fixed_concentration.value_or(0.), places);
      }
      for (std::size_t b = 0; b < problem.boundaries.size(); ++b)
      {
        const Boundary<dim> &boundary = problem.boundaries[b];
        if (boundary.value.constant() != 0.)
          add(boundary.factor);
        add<dim>(boundary.value, [&] { return some_centres(plan.mesh, regions.boundary_faces[b]); });
      }
      const auto anywhere = [&] {
        return some_centres(plan.mesh, std::vector<unsigned int>{0, plan.mesh.n_cells() / 2});
      };
      for (const Well<dim> &well : problem.wells)
      {
        add(well.factor);
        add<dim>(well.value, anywhere);
      }
      for (const Package<dim> &package : problem.packages)
      {
        add(package.factor);
        add<dim>(package.value.value_or(0.), anywhere);
      }
    }
  }

  void DataInTime::add(const TimeFactor &factor)
  {
    if (factor.is_constant() || std::count(tables.begin(), tables.end(), factor.table()) > 0)
      return;
    if (factor.table() != nullptr)
      tables.push_back(factor.table());
    else if (signals.size() < most_signals)
      signals.emplace_back([factor](const double time) { return finite_values({factor.on_step(time, time)}); });
  }

  template <int dim>
  void DataInTime::add(const Field<dim> &field, const std::function<std::vector<dealii::Point<dim>>()> &some_places)
  {
    if (field.depends_on_time() && signals.size() < most_signals)
      signals.emplace_back(
        [field, places = some_places()](const double time)
        {
          std::vector<double> values;
          field.evaluate(places, time, values);
          return finite_values(std::move(values));
        });
  }

  std::vector<double> DataInTime::breaks(std::vector<double> ends) const
  {
    std::vector<Jump> jumps;
    for (const TimeFactor::Table *table : tables)
      add_jumps(*table, jumps);
    for (const Signal &signal : signals)
      for (std::size_t period = 0; period < ends.size() && period < most_jumps; ++period)
        for (const Jump &jump : find_jumps(signal, period == 0 ? 0 : ends[period - 1], ends[period]))
          jumps.push_back(jump);
    std::stable_sort(jumps.begin(), jumps.end(), [](const Jump &a, const Jump &b) { return a.size > b.size; });

    const std::size_t most_ends = ends.size() + most_jumps;
    for (const Jump &jump : jumps)
      if (const auto next = std::lower_bound(ends.begin(), ends.end(), jump.time * (1 - 1e-9));
          jump.time > 0 && next != ends.end() && *next > jump.time * (1 + 1e-9) && ends.size() < most_ends)
        ends.insert(next, jump.time);
    return ends;
  }

  unsigned int DataInTime::resolving_steps(const double begin, const double end) const
  {
    unsigned int steps = 1;
    for (const Signal &signal : signals)
      steps = std::max(steps, ventcel::resolving_steps(signal, begin, end));
    for (const TimeFactor::Table *table : tables)
    {
      const auto is_inside = [&](const auto &row) { return row.first > begin && row.first < end; };
      steps = std::max<unsigned int>(steps, std::count_if(table->begin(), table->end(), is_inside));
    }
    return steps;
  }

  template DataInTime::DataInTime(const Plan<2> &);
  template DataInTime::DataInTime(const Plan<3> &);
} // namespace ventcel
