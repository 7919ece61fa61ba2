#include <ventcel/base/text.h>
#include <ventcel/driver/preview.h>
#include <ventcel/fem/subdomain_names.h>
#include <ventcel/model/parts.h>
#include <ventcel/program/report.h>

#include <iomanip>

namespace ventcel
{
  namespace
  {
    std::string counted(const std::size_t n, const std::string &noun)
    {
      return std::to_string(n) + " " + noun + (n == 1 ? "" : "s");
    }

    void print_row(std::ostream &out, const std::vector<std::string> &cells)
    {
      for (const std::string &cell : cells)
        out << "  " << std::setw(18) << cell;
      out << '\n';
    }

    std::string pair_text(const std::array<double, 2> &values)
    {
      return rounded_text(values[0], 3) + ", " + rounded_text(values[1], 3);
    }

    void print_solute(std::ostream &out, const Results &results)
    {
      const MassBudget &mass = results.mass;
      const auto line = [&](const std::string &label, const double value)
      { out << "  " << std::left << std::setw(28) << label << rounded_text(value, 6) << std::right << '\n'; };

      out << (results.name.empty() ? "\n" : "\nSpecies " + results.name + "\n");
      line("least concentration", results.minimum);
      line("largest concentration", results.maximum);
      line("initial mass", mass.initial);
      line("+ sources", mass.source);
      line("+ inflow at boundaries", mass.boundary);
      line("- decay", mass.decay);
      line("+ interface defect", mass.interface_defect);
      line("= final mass", mass.final);
      if (results.time_error)
        line(results.name.empty() ? "estimated error in time" : "error in time, any species", *results.time_error);
      if (results.space_error)
        line("estimated error of the mesh", *results.space_error);
      if (results.moved_mass.value_or(0) > 0)
        line("share moved to keep bounds", *results.moved_mass);
      if (results.concentration_error)
        line("relative error of c", *results.concentration_error);
      if (results.flux_error)
        line("relative error of the flux", *results.flux_error);
    }
  } // namespace

  template <int dim>
  void print_heading(std::ostream &out, const Site<dim> &site, const Layout &layout)
  {
    out << counted(site.mesh.n_cells(), "cell") << " in " << counted(layout.decomposition.size(), "subdomain") << ", "
        << counted(layout.decomposition.interfaces.size(), "interface") << ", "
        << counted(layout.timetable.n_windows(), "window") << " to t = " << rounded_text(layout.timetable.end(), 6)
        << '\n';

    const Discretization &scheme = site.settings.discretization;
    out << "The " << element_name(scheme.element) << " element" << (scheme.tolerance ? ", from degree " : " of degree ")
        << *scheme.degree << std::endl;
  }

  void print_processes(std::ostream &out, const unsigned int n_ranks, const unsigned int n_threads)
  {
    out << counted(n_ranks, "rank") << " with " << counted(n_threads, "thread") << (n_ranks > 1 ? " each" : "")
        << std::endl;
  }

  template <int dim>
  void print_plan(std::ostream &out, const Site<dim> &site, Media<dim> &media, const Layout &layout)
  {
    Preview seen = preview(site, media, layout);
    out << '\n';
    print_row(out, {"Subdomain", "Cells", "Steps", "Peclet number"});
    for (unsigned int s = 0; s < layout.decomposition.size(); ++s)
    {
      std::string steps;
      for (const std::vector<unsigned int> &period : layout.timetable.steps())
        steps += (steps.empty() ? "" : "; ") + std::to_string(period[s]);
      print_row(out, {subdomain_label(layout.decomposition, s, site.problem, site.regions),
                      std::to_string(layout.decomposition.cells[s].size()),
                      site.settings.time.tolerance ? "to be chosen" : steps,
                      media.skips_flow() ? "?" : rounded_text(seen.peclet_numbers[s], 3)});
    }

    if (site.settings.time.tolerance)
      seen.interfaces.clear(); // their conditions depend on the steps
    if (!seen.interfaces.empty())
    {
      out << '\n';
      print_row(out, {"Interface", "Alpha", "Beta", "Convergence factor"});
    }
    for (const InterfaceResult &interface : seen.interfaces)
      print_row(out, {std::to_string(interface.model.subdomains[0] + 1) + " and " +
                        std::to_string(interface.model.subdomains[1] + 1),
                      pair_text(interface.transmission.alpha), pair_text(interface.transmission.beta),
                      rounded_text(interface.convergence_factor, 2)});

    if (media.skips_flow())
      out << "\nThe flow is large, and has not been solved. What depends on it is not known, and a graph partition may "
             "come out otherwise.\n";

    out << "\nMemory: about " << memory_estimate::text(layout.memory.expected)
        << (site.communicator.size() > 1 ? " on the first rank" : "");
    if (layout.memory.for_gmres > 0.1 * layout.memory.expected)
      out << ", and up to " << memory_estimate::text(layout.memory.for_gmres) << " more if GMRES is slow";
    out << ".\n";
    if (!seen.interfaces.empty())
    {
      const double ratio = std::max(seen.speed_up, 1 / seen.speed_up);
      out << "Estimate: local time steps are ";
      if (ratio < 1.05)
        out << "as fast as";
      else
        out << rounded_text(ratio, ratio < 10 ? 2 : 3)
            << (seen.speed_up > 1 ? " times faster than" : " times slower than");
      out << " one domain with the finest step (Decomposition/Subdomains = single).\n";
    }
    out << "The case is valid.\n";
  }

  void print_results(std::ostream &out, const Results &results, const Settings &settings)
  {
    if (results.species.empty())
      print_solute(out, results);
    for (const Results &species : results.species)
      print_solute(out, species);

    const std::string seconds = rounded_text(results.setup_seconds + results.solve_seconds, 3) + " s";
    if (!results.converged && results.iterations == 0)
      out << "\nDo not trust these results.\n" << results.fault << '\n';
    else if (!results.converged)
      out << "\nNot converged after " << counted(results.iterations, "iteration") << ": do not trust these results.\n"
          << results.fault << '\n';
    else if (results.n_subdomains == 1)
      out << "\nSolved in " << seconds << ".\n";
    else
      out << "\nConverged in " << counted(results.iterations, "iteration") << " at most, "
          << rounded_text(results.rounds, 3) << " rounds on average, and " << seconds << ".\n";
    out << "Results are in " << settings.output.directory.string() << std::endl;
  }

  template void print_heading(std::ostream &, const Site<2> &, const Layout &);
  template void print_heading(std::ostream &, const Site<3> &, const Layout &);
  template void print_plan(std::ostream &, const Site<2> &, Media<2> &, const Layout &);
  template void print_plan(std::ostream &, const Site<3> &, Media<3> &, const Layout &);
} // namespace ventcel
