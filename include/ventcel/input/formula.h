#pragma once

#include <ventcel/base/cell_values.h>
#include <ventcel/input/formula_range.h>

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace ventcel::input
{
  using Constants = std::map<std::string, double>;

  /// What a case defines for its formulas.
  struct Names
  {
    Constants constants{};
    std::map<std::string, PlaceFunction> data{};

    /// By the names of `data`. A flow model with cells of its own makes functions of them, in place of those.
    std::map<std::string, std::shared_ptr<const CellValues>> cell_values{};
  };

  /// The variables that a formula may use.
  struct Variables
  {
    unsigned int n_coordinates = 0; ///< the first of x, y, z
    bool time = false;
    const char *concentration = nullptr; ///< if c is allowed, what stands for it: "c", or a number
  };

  class FormulaParser;

  /// A checked formula. Copies share their parsers, and any number of threads may evaluate them at once.
  class Formula
  {
    class Pool;

  public:
    /// Throws InputError for any mistake, and for a constant formula that is not finite.
    Formula(std::string_view text, const Names &names, Variables allowed);

    /// The value, if the formula has no variables.
    std::optional<double> constant() const { return constant_value; }

    bool depends_on_space() const { return uses_space; }
    bool depends_on_time() const { return uses_time; }

    FormulaRange range() const;

    /// Borrows one of the formula's parsers. Make one for each batch of points, and keep it to one thread.
    class Evaluator
    {
    public:
      explicit Evaluator(const Formula &formula);
      Evaluator(const Evaluator &) = delete;
      Evaluator &operator=(const Evaluator &) = delete;
      ~Evaluator();

      /// A formula that can jump in time gives its value just before `time`, which holds on the step that ends there.
      double operator()(const std::array<double, 3> &point, double time, double c = 0);

    private:
      Pool &pool;
      std::unique_ptr<FormulaParser> parser;
    };

  private:
    std::shared_ptr<Pool> pool;
    std::optional<double> constant_value;
    bool uses_space = false;
    bool uses_time = false;
  };

  /// The value of a formula without variables. Throws InputError unless it is finite.
  double evaluate_constant(std::string_view text, const Names &names);

  /// Throws InputError unless formulas can use this as the name of a constant or of data.
  void require_usable_name(std::string_view name);

  /// Reads `a = 2, b = 3 * a`. `replacements`, in the same form, change some of these, and with them those that follow.
  Constants parse_constants(std::string_view text, std::string_view replacements = "");

  /// The definitions of `text` with those of `changes` in place of their namesakes, or added, each after those it uses.
  std::string merged_constants(std::string_view text, std::string_view changes);

  /// The name as `constants` spell it. Throws InputError, with advice, if it is none of them.
  std::string constant_named(const std::string &name, const Constants &constants);

  /// A list of formulas without spaces, in lower case, and with each constant replaced by its value.
  std::string normal_form(std::string_view text, const Constants &constants);
} // namespace ventcel::input
