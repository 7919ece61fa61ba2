#include <ventcel/base/text.h>
#include <ventcel/driver/advice.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/fem/subdomain_names.h>
#include <ventcel/model/transmissions.h>

namespace ventcel
{
  namespace
  {
    template <int dim>
    std::string place_of(const Suspect &suspect, const Site<dim> &site, const Layout &layout)
    {
      const Window window = layout.timetable.window(suspect.window - 1);
      return "in window " + std::to_string(suspect.window) + " (t = " + rounded_text(window.begin, 6) + " to " +
             rounded_text(window.end, 6) + "), at " +
             interface_name(layout.decomposition, suspect.subdomains, site.problem, site.regions);
    }

    std::string cure_for_interface(const Suspect &suspect, const SchwarzSettings &schwarz, const Timetable &timetable)
    {
      std::string choices;
      if (!goes_face_by_face(schwarz) || schwarz.custom_face_transmission)
        choices = "Schwarz/Transmission = fitted ventcel";
      if (schwarz.iteration != Iteration::automatic || schwarz.custom_iteration)
        choices += std::string(choices.empty() ? "" : " and ") + "Schwarz/Iteration = automatic";
      if (!choices.empty())
        return "Set " + choices + ", or Decomposition/Subdomains = single.";

      const unsigned int period = timetable.period_of(suspect.window - 1);
      if (!timetable.is_stepwise(period))
        return "Give step counts that are multiples of the smallest, with Time/Windows = automatic, or set "
               "Decomposition/Subdomains = single.";

      const std::vector<unsigned int> &steps = timetable.steps()[period];
      const auto [fewer, more] = std::minmax(steps[suspect.subdomains[0]], steps[suspect.subdomains[1]]);
      if (fewer == more)
        return "Set Decomposition/Subdomains = single. If that does not fit in memory, cut along the materials.";
      return "They take " + std::to_string(fewer) + " and " + std::to_string(more) + " steps. Give both " +
             std::to_string(more) + ", or set Decomposition/Subdomains = single.";
    }

    /// Only those that can help in this run.
    std::string cures_for_ripples(const Settings &settings, const Timetable &timetable)
    {
      const Discretization &space = settings.discretization;
      std::string text =
        space.advection != Advection::centered && space.lumping
          ? std::string("the scheme keeps its bounds only on box meshes with a diagonal D. Refine the mesh") +
              (space.advection == Advection::upwind ? "." : ", or set Discretization/Advection = upwind.")
          : "refine the mesh, or set Discretization/Element = polynomial.";
      if (timetable.scheme().n_stages() > 1)
        text += " Long steps do it too, unless Time/Scheme = backward euler.";

      const auto differ = [](const std::vector<unsigned int> &steps)
      { return std::adjacent_find(steps.begin(), steps.end(), std::not_equal_to<>()) != steps.end(); };
      if (!settings.time.tolerance && std::any_of(timetable.steps().begin(), timetable.steps().end(), differ))
        text += " Closer Time/Steps in the subdomains may help.";
      return text;
    }

    template <int dim>
    std::string on_iteration(const Suspect &suspect, const Site<dim> &site, const Layout &layout)
    {
      if (suspect.window == 0)
        return "A window before the checkpoint did not converge; see convergence.csv. Run again without --resume.";

      const double needed = suspect.size, allowed = site.settings.schwarz.maximum_iterations;
      const bool is_near = needed > allowed && needed <= std::max(2 * allowed, 100.);
      return (std::isnan(needed) ? "The iteration diverged " : "The iteration did not converge ") +
             place_of(suspect, site, layout) + ". " +
             (is_near ? "It was on its way: raise Schwarz/Maximum iterations to " +
                          rounded_text(std::max(200., std::ceil(2 * needed)), 9) + "."
                      : cure_for_interface(suspect, site.settings.schwarz, layout.timetable));
    }

    template <int dim>
    std::string on_reaction(const ReactionFailure &failure, const Site<dim> &site, const Layout &layout)
    {
      const unsigned int cell = layout.decomposition.cells[failure.subdomain][failure.cell];
      return "The iteration of the nonlinear reactions did not converge in the step to t = " +
             rounded_text(failure.time, 6) + ", above all at " + point_text(site.mesh.geometry(cell).centre()) +
             " in " + section_name("Material", site.problem.materials[site.regions.material_of_cell[cell]].name) +
             ". Take more Time/Steps, and check the formulas of the reactions there.";
    }
  } // namespace

  template <int dim>
  std::string advice(const Breach &breach, const Tally &tally, const Ending &ending, const Site<dim> &site,
                     const Layout &layout)
  {
    const auto place_and_cure = [&](const Suspect &suspect)
    {
      return place_of(suspect, site, layout) + ". " +
             cure_for_interface(suspect, site.settings.schwarz, layout.timetable);
    };
    const auto worst_cell = [&] { return point_text(site.mesh.geometry(tally.mending.worst_cell).centre()); };

    switch (breach.rule)
    {
    case Rule::convergence:
      return tally.evidence.reaction ? on_reaction(*tally.evidence.reaction, site, layout)
                                     : on_iteration(tally.evidence.unconverged, site, layout);
    case Rule::finite:
      return "The values grow without bound. Check the data, and their units.";
    case Rule::growth:
      return "The solution grows beyond what its data can give, " + place_and_cure(tally.evidence.growth);
    case Rule::defect:
      return (breach.is_fault ? "The interfaces make or lose " : "the interface defect reaches ") +
             rounded_text(100 * breach.share, 3) + "% of the mass that passes through the run. It is largest " +
             place_and_cure(tally.evidence.defect);
    case Rule::runaway:
    case Rule::negative_cells:
    case Rule::excess_mass:
    case Rule::excess_energy:
      return "The scheme is unstable here: c reaches " + rounded_text(tally.minimum, 3) + " and " +
             rounded_text(tally.maximum, 3) + ", which the data cannot give. Set Discretization/Element = polynomial.";
    case Rule::negative_total:
      return "The total mass goes negative, to " + rounded_text(tally.least_mass, 3) +
             ", since a scheme of high order overshoots what decays or leaves within a step. Take more Time/Steps, "
             "or set Time/Tolerance.";
    case Rule::unplaced:
      return "The total mass is beyond what the data allow. Take more Time/Steps or set Time/Tolerance, and if that "
             "does not help, refine the mesh near " +
             worst_cell() + ".";
    case Rule::moved:
      return rounded_text(100 * breach.share, 2) +
             "% of the mass was moved to keep c within its bounds: the mesh or the steps are too coarse, "
             "above all near " +
             worst_cell() + ".";
    case Rule::overshoot:
      return "the concentration reaches " + rounded_text(tally.maximum, 3) + ", although the data stay under " +
             rounded_text(ending.bounds.high, 3) + ": " + cures_for_ripples(site.settings, layout.timetable);
    case Rule::undershoot:
      return "the concentration goes negative, down to " + rounded_text(tally.minimum, 3) +
             ", although the data do not: " + cures_for_ripples(site.settings, layout.timetable);
    }
    return "";
  }

  template std::string advice(const Breach &, const Tally &, const Ending &, const Site<2> &, const Layout &);
  template std::string advice(const Breach &, const Tally &, const Ending &, const Site<3> &, const Layout &);
} // namespace ventcel
