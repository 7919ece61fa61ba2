#include <ventcel/base/text.h>
#include <ventcel/driver/trust.h>
#include <ventcel/fem/subdomain_names.h>
#include <ventcel/model/transmissions.h>

namespace ventcel
{
  namespace
  {
    // Shares of all the mass that the run has been given.
    constexpr double noticeable_defect = 0.01;
    constexpr double unreasonable_defect = 0.05;

    /// The interfaces' energy over the most that the data can have brought. It is negative in a stable run.
    constexpr double unreasonable_growth = 0.5;

    template <typename List, typename Size>
    std::size_t place_of_largest(const List &items, const Size &size)
    {
      const auto is_less = [&](const auto &a, const auto &b) { return size(a) < size(b); };
      return std::max_element(items.begin(), items.end(), is_less) - items.begin();
    }

    /// Says where a suspect is, and what to do about it.
    template <int dim>
    struct Advice
    {
      const Plan<dim> &plan;
      const Layout &given;
      const Suspect &suspect;

      std::string place() const
      {
        const Window window = given.timetable.window(suspect.window - 1);
        return "in window " + std::to_string(suspect.window) + " (t = " + rounded_text(window.begin, 6) + " to " +
               rounded_text(window.end, 6) + "), at " +
               interface_name(given.decomposition, suspect.subdomains, plan.problem, plan.regions());
      }

      std::string cure() const
      {
        const SchwarzSettings &schwarz = plan.settings.schwarz;
        const std::vector<unsigned int> &steps = given.timetable.steps()[given.timetable.period_of(suspect.window - 1)];
        const auto [fewer, more] = std::minmax(steps[suspect.subdomains[0]], steps[suspect.subdomains[1]]);

        std::string choices;
        if (!goes_face_by_face(schwarz) || schwarz.custom_face_transmission)
          choices = "Schwarz/Transmission = fitted ventcel";
        if (schwarz.iteration != Iteration::automatic || schwarz.custom_iteration)
          choices += std::string(choices.empty() ? "" : " and ") + "Schwarz/Iteration = automatic";
        if (!choices.empty())
          return "Set " + choices + ", or Decomposition/Subdomains = single.";
        if (!given.timetable.is_stepwise(given.timetable.period_of(suspect.window - 1)))
          return "Give step counts that are multiples of the smallest, with Time/Windows = automatic, or set "
                 "Decomposition/Subdomains = single.";
        if (fewer == more)
          return "Set Decomposition/Subdomains = single. If that does not fit in memory, cut along the materials.";
        return "They take " + std::to_string(fewer) + " and " + std::to_string(more) + " steps. Give both " +
               std::to_string(more) + ", or set Decomposition/Subdomains = single.";
      }

      std::string on_iteration() const
      {
        if (std::isnan(suspect.size))
          return "The iteration diverged " + place() + ". " + cure();
        const std::string start = "The iteration did not converge " + place() + ". ";
        const double allowed = plan.settings.schwarz.maximum_iterations;
        if (suspect.size <= allowed || suspect.size > std::max(2 * allowed, 100.))
          return start + cure();
        return start + "It was on its way: raise Schwarz/Maximum iterations to " +
               rounded_text(std::max(200., std::ceil(2 * suspect.size)), 9) + ".";
      }

      std::string on_defect(const double share) const
      {
        return rounded_text(100 * share, 3) + "% of the mass that passes through the run. It is largest " + place() +
               ". " + cure();
      }
    };
  } // namespace

  void add_evidence(Evidence &evidence, const WindowOutcome &whole, const std::size_t species, const std::size_t window,
                    const Decomposition &decomposition)
  {
    const auto suspect = [&](const std::size_t interface, const double size) {
      return Suspect{window + 1, decomposition.interfaces[interface].subdomains, size};
    };
    const WindowOutcome::OfSpecies &outcome = whole.species[species];
    evidence.turnover = outcome.turnover;

    if (!whole.converged && species == whole.most_doubtful() && evidence.unconverged.window == 0)
      evidence.unconverged =
        suspect(place_of_largest(outcome.doubts, [](const double doubt) { return doubt; }), whole.needed);

    const double mass_before = evidence.interface_mass;
    for (std::size_t i = 0; i < outcome.balances.size(); ++i)
    {
      const InterfaceBalance &balance = outcome.balances[i];
      evidence.interface_energy += balance.energy;
      evidence.interface_mass += balance.masses.back();
      for (const double mass : balance.masses)
        if (std::abs(mass_before + mass) > evidence.defect.size)
          evidence.defect = suspect(i, std::abs(mass_before + mass));
    }
    if (std::abs(evidence.interface_mass) > evidence.defect.size)
      evidence.defect =
        suspect(place_of_largest(outcome.balances, [](const InterfaceBalance &b) { return std::abs(b.masses.back()); }),
                std::abs(evidence.interface_mass));

    if (const double growth = evidence.interface_energy / evidence.turnover.energy_supply();
        growth > unreasonable_growth && evidence.growth.window == 0 && !outcome.balances.empty())
      evidence.growth =
        suspect(place_of_largest(outcome.balances, [](const InterfaceBalance &b) { return b.energy; }), growth);
  }

  template <int dim>
  Verdict judge(const Tally &tally, const bool only_noise, const Plan<dim> &plan, const Layout &given)
  {
    const Evidence &evidence = tally.evidence;
    if (evidence.unconverged.window > 0)
      return {Advice<dim>{plan, given, evidence.unconverged}.on_iteration(), ""};
    if (!tally.converged)
      return {"A window before the checkpoint did not converge; see convergence.csv. Run again without --resume.", ""};
    if (!std::all_of(tally.last_row.begin(), tally.last_row.end(),
                     [](const double value) { return std::isfinite(value); }))
      return {"The values grow without bound. Check the data, and their units.", ""};
    if (only_noise)
      return {};
    if (const Advice<dim> advice{plan, given, evidence.growth}; evidence.growth.window > 0)
      return {"The solution grows beyond what its data can give, " + advice.place() + ". " + advice.cure(), ""};

    const Advice<dim> advice{plan, given, evidence.defect};
    const double share = evidence.defect.size / evidence.turnover.mass;
    if (share > unreasonable_defect)
      return {"The interfaces make or lose " + advice.on_defect(share), ""};
    return {"", share > noticeable_defect ? "the interface defect reaches " + advice.on_defect(share) : ""};
  }

  template Verdict judge(const Tally &, bool, const Plan<2> &, const Layout &);
  template Verdict judge(const Tally &, bool, const Plan<3> &, const Layout &);
} // namespace ventcel
