#include <ventcel/layout/data_in_time.h>
#include <ventcel/site/data_list.h>

namespace ventcel
{
  namespace
  {
    constexpr std::size_t most_jumps = 48;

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
  DataInTime::DataInTime(const Site<dim> &site)
    : time(site.settings.time)
  {
    for (std::size_t species = 0; species < site.n_species(); ++species)
    {
      Problem<dim> problem = problem_of(site.problem, species);
      for (const Datum<dim> &datum : list_data(site.mesh, problem, site.regions))
        if (datum.gives_solute())
        {
          if (datum.field->depends_on_time())
            activities.emplace_back(datum.field->bounds_in_time(), time.ends.back(), *time.tolerance);
          if (datum.factor != nullptr)
            add(*datum.factor);
        }
      for (const TimeFactor *factor : factors_without_field(problem))
        add(*factor);
    }
  }

  void DataInTime::add(const TimeFactor &factor)
  {
    if (factor.is_constant() || std::count(tables.begin(), tables.end(), factor.table()) > 0)
      return;
    if (factor.table() != nullptr)
      tables.push_back(factor.table());
    else
      activities.emplace_back(factor.bounds(), time.ends.back(), *time.tolerance);
  }

  std::vector<double> DataInTime::breaks(std::vector<double> ends) const
  {
    std::vector<Jump> jumps;
    for (const Activity &activity : activities)
    {
      jumps.insert(jumps.end(), activity.jumps().begin(), activity.jumps().end());
      for (const Jump &waking : time.sampling == Sampling::mean ? activity.wakings() : std::vector<Jump>())
        jumps.push_back(waking);
    }
    for (const TimeFactor::Table *table : tables)
      add_jumps(*table, jumps);
    std::stable_sort(jumps.begin(), jumps.end(), [](const Jump &a, const Jump &b) { return a.size > b.size; });

    const std::size_t most_ends = ends.size() + most_jumps;
    const auto add_break = [&](const double when)
    {
      const auto next = std::lower_bound(ends.begin(), ends.end(), when * (1 - 1e-9));
      if (when > 0 && next != ends.end() && *next > when * (1 + 1e-9) && ends.size() < most_ends)
        ends.insert(next, when);
    };
    for (const Jump &jump : jumps)
      add_break(jump.time);

    // A rate may peak at a corner of its data, where steps that straddle it see too little. The room left goes to
    // those.
    for (const Activity &activity : activities)
      if (const std::vector<Jump> corners = activity.corners(); corners.size() <= most_jumps)
        for (const Jump &corner : corners)
          add_break(corner.time);
    return ends;
  }

  unsigned int DataInTime::resolving_steps(const double begin, const double end) const
  {
    unsigned int steps = 1;
    for (const Activity &activity : activities)
      steps = std::max(steps, activity.resolving_steps(begin, end));
    for (const TimeFactor::Table *table : tables)
    {
      const auto is_inside = [&](const auto &row) { return row.first > begin && row.first < end; };
      steps = std::max<unsigned int>(steps, std::count_if(table->begin(), table->end(), is_inside));
    }
    return steps;
  }

  template DataInTime::DataInTime(const Site<2> &);
  template DataInTime::DataInTime(const Site<3> &);
} // namespace ventcel
