#pragma once

#include <algorithm>
#include <array>
#include <string>

/// The files of an output folder.
namespace ventcel::file_names
{
  constexpr const char *summary = "summary.json";
  constexpr const char *case_file = "case.prm";
  constexpr const char *steps = "steps.prm";
  constexpr const char *convergence = "convergence.csv";
  constexpr const char *points = "points.csv";
  constexpr const char *budget = "budget.csv";
  constexpr const char *cell_concentrations = "concentration.ucn";
  constexpr const char *samples = "samples.csv";
  constexpr const char *water = "water.csv";
  constexpr const char *iterate_errors = "errors.csv";
  constexpr const char *convergence_factors = "convergence_factors.csv";
  constexpr const char *field_list = "solution.pvd";
  constexpr const char *interface_list = "interfaces.pvd";
  constexpr const char *fracture_list = "fractures.pvd";

  inline std::string numbered(const std::string &stem, const std::size_t number, const std::string &extension)
  {
    const std::string digits = std::to_string(number);
    return stem + "-" + std::string(digits.size() < 4 ? 4 - digits.size() : 0, '0') + digits + extension;
  }

  /// The fields at an output time, counted from 0.
  inline std::string fields(const std::size_t number)
  {
    return numbered("solution", number, ".vtu");
  }

  /// Not a .vtu, so that a search for those finds the fields alone.
  inline std::string interfaces(const std::size_t number)
  {
    return numbered("interfaces", number, ".vtp");
  }

  inline std::string fractures(const std::size_t number)
  {
    return numbered("fractures", number, ".vtp");
  }

  /// `budget`, `points` or `cell_concentrations` for a species, counted from 0. The first has the plain name.
  inline std::string of_species(const std::string &table, const std::size_t number, const std::string &name)
  {
    constexpr std::size_t longest = 40;
    std::string plain;
    for (const char c : name.substr(0, longest))
      if ((c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'))
        plain += c;
    const std::size_t dot = table.find('.');
    return number == 0 ? table
                       : table.substr(0, dot) + "-" + std::to_string(number + 1) + "-" + plain + table.substr(dot);
  }

  /// Whether a run could have written a file of this name.
  inline bool is_result(const std::string &name)
  {
    constexpr std::array fixed = {summary,
                                  samples,
                                  steps,
                                  case_file,
                                  convergence,
                                  points,
                                  budget,
                                  water,
                                  iterate_errors,
                                  convergence_factors,
                                  field_list,
                                  interface_list,
                                  cell_concentrations,
                                  fracture_list};
    const std::size_t number = std::strtoul(name.c_str() + (name.find('-') + 1), nullptr, 10);
    const std::string last_word = name.substr(name.rfind('-') + 1, name.rfind('.') - name.rfind('-') - 1);
    return name == of_species(budget, number - 1, last_word) || name == of_species(points, number - 1, last_word) ||
           name == of_species(cell_concentrations, number - 1, last_word) ||
           std::find(fixed.begin(), fixed.end(), name) != fixed.end() || name == fields(number) ||
           name == interfaces(number) || name == fractures(number);
  }
} // namespace ventcel::file_names
