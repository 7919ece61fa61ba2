#include <ventcel/base/text.h>
#include <ventcel/output/summary.h>

#include <cmath>

namespace ventcel
{
  namespace
  {
    using Members = std::vector<std::pair<std::string, std::string>>;

    std::string json(const double value)
    {
      return std::isfinite(value) ? exact_text(value) : "null";
    }

    std::string json(const unsigned int value)
    {
      return std::to_string(value);
    }

    std::string json(const std::string &text)
    {
      constexpr const char *hex = "0123456789abcdef";
      std::string quoted = "\"";
      for (const char c : text)
        if (c == '"' || c == '\\')
          quoted += {'\\', c};
        else if (static_cast<unsigned char>(c) < ' ')
          quoted += {'\\', 'u', '0', '0', hex[c / 16], hex[c % 16]};
        else
          quoted += c;
      return quoted + '"';
    }

    std::string json(const InterfaceResult &interface);
    std::string json(const PointValues &moment);

    template <typename List, typename Item = typename List::value_type>
    std::string json(const List &items)
    {
      const std::string separator = std::is_arithmetic_v<Item> ? ", " : ",\n    ";
      std::string text;
      for (const Item &item : items)
        text += (text.empty() ? "" : separator) + json(item);
      return "[" + text + "]";
    }

    std::string object(const Members &members, const std::string &space = " ")
    {
      std::string text;
      for (const auto &[name, value] : members)
        text += (text.empty() ? "" : ",") + space + json(name) + ": " + value;
      return "{" + text + space.front() + "}";
    }

    std::string json(const InterfaceResult &interface)
    {
      Members members = {
        {"subdomains", json(std::array{interface.model.subdomains[0] + 1, interface.model.subdomains[1] + 1})},
        {"alpha", json(interface.transmission.alpha)},
        {"beta", json(interface.transmission.beta)},
        {"convergence_factor", json(interface.convergence_factor)}};
      if (interface.parameters)
        members.emplace_back("parameters", json(*interface.parameters));
      return object(members);
    }

    std::string json(const ObservationResult &observation)
    {
      Members members = {{"values", json(observation.values)}};
      if (observation.head)
        members.emplace(members.begin(), "head", json(*observation.head));
      return object(members);
    }

    std::string json(const PointValues &moment)
    {
      return object({{"time", json(moment.time)}, {"values", json(moment.values)}});
    }

    std::string json(const MassBudget &mass)
    {
      return object({{"initial", json(mass.initial)},
                     {"source", json(mass.source)},
                     {"boundary", json(mass.boundary)},
                     {"decay", json(mass.decay)},
                     {"interface_defect", json(mass.interface_defect)},
                     {"final", json(mass.final)}});
    }

    /// What differs from one species to another.
    Members solute_members(const Results &results)
    {
      Members observations, errors;
      for (const ObservationResult &observation : results.observations)
        observations.emplace_back(observation.name, json(observation));
      if (results.concentration_error)
        errors.emplace_back("concentration", json(*results.concentration_error));
      if (results.flux_error)
        errors.emplace_back("flux", json(*results.flux_error));
      Members members = {{"minimum", json(results.minimum)},     {"maximum", json(results.maximum)},
                         {"mass", json(results.mass)},           {"points", json(results.points)},
                         {"observations", object(observations)}, {"errors", object(errors)}};
      if (results.moved_mass)
        members.emplace_back("moved_mass", json(*results.moved_mass));
      return members;
    }
  } // namespace

  std::string summary_json(const Results &results)
  {
    Members water, species;
    for (const NamedValue &part : results.water)
      water.emplace_back(part.name, json(part.value));
    for (const Results &one : results.species)
      species.emplace_back(one.name, object(solute_members(one), "\n      "));

    Members members = {
      {"converged", results.converged ? "true" : "false"},
      {"iterations", json(results.iterations)},
      {"rounds", json(results.rounds)},
      {"cells", json(results.n_cells)},
      {"subdomains", json(results.n_subdomains)},
      {"steps", json(results.steps)},
      {"interfaces", json(results.interfaces.front())},
      {"later_interfaces", json(std::vector(results.interfaces.begin() + 1, results.interfaces.end()))},
      {"seconds", object({{"setup", json(results.setup_seconds)}, {"solve", json(results.solve_seconds)}})},
      {"water", object(water)},
      {"warnings", json(results.warnings)}};

    members.emplace_back("period_ends", json(results.period_ends));
    members.emplace_back("steps_per_cell", json(results.steps_per_cell));
    members.emplace_back("degree", json(results.degree));
    if (results.space_error)
      members.emplace_back("space_error", json(*results.space_error));
    if (results.time_error)
      members.emplace_back("time_error", json(*results.time_error));
    if (!results.converged)
      members.emplace_back("fault", json(results.fault));

    for (auto &member : solute_members(results))
      members.push_back(std::move(member));
    if (!species.empty())
      members.emplace_back("species", object(species, "\n    "));
    return object(members, "\n  ") + "\n";
  }
} // namespace ventcel
