#include <ventcel/driver/pass.h>
#include <ventcel/driver/reference.h>
#include <ventcel/measure/errors.h>

namespace ventcel
{
  namespace
  {
    template <int dim>
    std::vector<Solution> single_domain_solutions(const Site<dim> &site, Media<dim> &media, const unsigned int degree)
    {
      Settings settings;
      settings.time.ends = site.settings.time.ends;
      settings.time.scheme = scheme_of(site.settings.time);

      std::vector<std::vector<unsigned int>> steps;
      for (unsigned int period = 0; period < settings.time.ends.size(); ++period)
        steps.push_back({entry_for_period(site.settings.single_domain_steps, period, settings.time.ends.size(),
                                          "Reference/Single domain steps")});

      const Layout single(site, {site.mesh, std::vector<unsigned int>(site.mesh.n_cells())}, {settings, steps}, degree);
      const RunOptions quiet;
      Audience<dim> nobody(quiet);
      return solve_pass(site, media, single, {}, {}, nobody).solutions;
    }
  } // namespace

  template <int dim>
  void compare_with_reference(const Site<dim> &site, Media<dim> &media, const RunOptions &options, Findings &found)
  {
    const bool has_formulas = site.settings.single_domain_steps.empty();
    if (!has_formulas)
      options.note("Solving the single-domain reference.");
    const std::vector<Solution> references =
      has_formulas ? std::vector<Solution>() : single_domain_solutions(site, media, found.results.front().degree);

    const std::vector<double> &ends = site.settings.time.ends;
    for (std::size_t k = 0; k < found.results.size(); ++k)
    {
      const auto medium = media.of({ends.size() > 1 ? ends[ends.size() - 2] : 0, ends.back()}, k);
      const Errors errors = has_formulas ? errors_against_formulas(*medium, found.solutions[k], ends.back())
                                         : errors_against(*medium, found.solutions[k], references[k]);
      found.results[k].concentration_error = errors.concentration;
      found.results[k].flux_error = errors.flux;
    }
  }

  template void compare_with_reference(const Site<2> &, Media<2> &, const RunOptions &, Findings &);
  template void compare_with_reference(const Site<3> &, Media<3> &, const RunOptions &, Findings &);
} // namespace ventcel
