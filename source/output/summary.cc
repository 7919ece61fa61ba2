#include <ventcel/output/summary.h>

#include <nlohmann/json.hpp>

namespace ventcel
{
  namespace
  {
    using Json = nlohmann::ordered_json;

    template <typename T>
    void add_if_known(Json &object, const char *name, const std::optional<T> &value)
    {
      if (value)
        object[name] = *value;
    }

    Json interfaces_json(const std::vector<InterfaceResult> &interfaces)
    {
      Json list = Json::array();
      for (const InterfaceResult &interface : interfaces)
      {
        list.push_back({{"subdomains", {interface.model.subdomains[0] + 1, interface.model.subdomains[1] + 1}},
                        {"alpha", interface.transmission.alpha},
                        {"beta", interface.transmission.beta},
                        {"convergence_factor", interface.convergence_factor}});
        add_if_known(list.back(), "parameters", interface.parameters);
      }
      return list;
    }

    /// What differs from one species to another.
    Json solute_json(const Results &results)
    {
      const MassBudget &mass = results.mass;
      Json solute = {{"minimum", results.minimum},
                     {"maximum", results.maximum},
                     {"mass",
                      {{"initial", mass.initial},
                       {"source", mass.source},
                       {"boundary", mass.boundary},
                       {"decay", mass.decay},
                       {"interface_defect", mass.interface_defect},
                       {"final", mass.final}}},
                     {"points", Json::array()},
                     {"observations", Json::object()},
                     {"errors", Json::object()}};
      for (const PointValues &moment : results.points)
        solute["points"].push_back({{"time", moment.time}, {"values", moment.values}});
      for (const ObservationResult &observation : results.observations)
      {
        Json &entry = solute["observations"][observation.name];
        add_if_known(entry, "head", observation.head);
        entry["values"] = observation.values;
      }
      for (const PeakResult &peak : results.peaks)
      {
        Json &entry = solute["peaks"][peak.name] = {{"value", peak.value}, {"time", peak.time}};
        if (peak.sign != 0)
          entry["sign"] = peak.sign;
        if (peak.is_at_jump)
          entry["at_jump"] = true;
      }
      add_if_known(solute["errors"], "concentration", results.concentration_error);
      add_if_known(solute["errors"], "flux", results.flux_error);
      add_if_known(solute, "moved_mass", results.moved_mass);
      return solute;
    }
  } // namespace

  std::string summary_json(const Results &results)
  {
    Json summary = {{"converged", results.converged},
                    {"iterations", results.iterations},
                    {"rounds", results.rounds},
                    {"cells", results.n_cells},
                    {"subdomains", results.n_subdomains},
                    {"steps", results.steps},
                    {"interfaces", interfaces_json(results.interfaces.front())},
                    {"later_interfaces", Json::array()},
                    {"seconds", {{"setup", results.setup_seconds}, {"solve", results.solve_seconds}}},
                    {"water", Json::object()},
                    {"warnings", results.warnings},
                    {"period_ends", results.period_ends},
                    {"steps_per_cell", results.steps_per_cell},
                    {"degree", results.degree}};
    for (std::size_t period = 1; period < results.interfaces.size(); ++period)
      summary["later_interfaces"].push_back(interfaces_json(results.interfaces[period]));
    for (const NamedValue &part : results.water)
      summary["water"][part.name] = part.value;
    add_if_known(summary, "space_error", results.space_error);
    add_if_known(summary, "time_error", results.time_error);
    if (!results.converged)
      summary["fault"] = results.fault;

    summary.update(solute_json(results));
    for (const Results &species : results.species)
      summary["species"][species.name] = solute_json(species);
    return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
  }

  std::string samples_json(const std::size_t n_rows, const std::size_t n_failed,
                           const std::vector<std::string> &constants, const std::vector<std::string> &species)
  {
    const Json summary = {{"converged", n_failed == 0},
                          {"samples", n_rows},
                          {"failed", n_failed},
                          {"constants", constants},
                          {"species", species}};
    return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
  }
} // namespace ventcel
