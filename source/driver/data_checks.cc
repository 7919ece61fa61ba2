#include <ventcel/driver/data_checks.h>
#include <ventcel/hybrid/load_stages.h>
#include <ventcel/measure/errors.h>

namespace ventcel
{
  namespace
  {
    /// Takes a factor on many of the steps, and a changing field on a few.
    void try_out(const Load &load, const TimeGrid &grid)
    {
      const std::uint64_t last = grid.n_steps - 1;
      const std::uint64_t n =
        load.evaluate ? std::min<std::uint64_t>(1 + last / 50, 20) : std::min<std::uint64_t>(1 + last, 1000);
      for (std::uint64_t i = 0; i <= n && load.has_formula(); ++i)
        load_stages(load, TimeScheme::backward_euler(), grid, i * last / n);
    }
  } // namespace

  template <int dim>
  void check_data(const Equations<dim> &equations)
  {
    const Timetable &timetable = equations.layout.timetable;
    for (std::size_t k = 0; k < equations.of_species.size(); ++k)
      for_species(equations.site.species_name(k),
                  [&]
                  {
                    for (const Subdomain &subdomain : equations.of_species[k].subdomains)
                      for (const Load &load : subdomain.loads)
                        for (unsigned int period = 0; period < timetable.n_periods(); ++period)
                          try_out(load, timetable.grid(period, subdomain.number));
                    check_formulas(equations.space, equations.of_species[k].medium->problem, timetable.end());
                  });
  }

  template void check_data(const Equations<2> &);
  template void check_data(const Equations<3> &);
} // namespace ventcel
