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
  constexpr const char *water = "water.csv";
  constexpr const char *iterate_errors = "errors.csv";
  constexpr const char *convergence_factors = "convergence_factors.csv";
  constexpr const char *field_list = "solution.pvd";

  /// The fields at an output time, counted from 0.
  inline std::string fields(const std::size_t number)
  {
    const std::string digits = std::to_string(number);
    return "solution-" + std::string(digits.size() < 4 ? 4 - digits.size() : 0, '0') + digits + ".vtu";
  }

  /// Whether a run could have written a file of this name.
  inline bool is_result(const std::string &name)
  {
    constexpr std::array fixed = {summary, steps, case_file,      convergence,         points,
                                  budget,  water, iterate_errors, convergence_factors, field_list};
    const std::size_t digits = name.find('-') + 1;
    return std::find(fixed.begin(), fixed.end(), name) != fixed.end() ||
           name == fields(std::strtoul(name.c_str() + digits, nullptr, 10));
  }
} // namespace ventcel::file_names
