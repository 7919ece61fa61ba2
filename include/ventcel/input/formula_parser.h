#pragma once

#include <ventcel/input/formula.h>
#include <ventcel/input/formula_syntax.h>

#include <muParser.h>

/// Where formulas meet muparser, and what it needs to get them right.
namespace ventcel::input
{
  /// A postfix operator that stands for `^2`, which muparser would hand to the much slower pow().
  constexpr const char *square_operator = "#";

  /// In lower case.
  const std::vector<std::string> &function_names();
  bool is_function(const std::string &name);

  /// What stands in an expression for the value of `data[number]`: see FormulaParser::evaluate().
  std::string data_call(std::size_t number);

  /// Turns each if(c, a, b) into c ? a : b, which evaluates only one of a and b. The formula must be valid.
  std::vector<Token> with_lazy_conditions(std::vector<Token> tokens);

  /// The text for FormulaParser::compile(), from tokens whose only names are functions, x, y, z, t and c.
  std::string parser_expression(const std::vector<Token> &tokens);

  /// A muparser with its variables. It points to them, so it must stay in place.
  class FormulaParser
  {
  public:
    FormulaParser();
    FormulaParser(const FormulaParser &) = delete;
    FormulaParser &operator=(const FormulaParser &) = delete;

    /// Returns the value at the origin, with all data zero: muparser compiles, and finds mistakes, only when it first
    /// evaluates. Throws InputError.
    double compile(const std::string &expression);

    double evaluate(const std::array<double, 3> &point, double time, const std::vector<PlaceFunction> &data,
                    double concentration = 0);

  private:
    mu::Parser parser;
    double x = 0, y = 0, z = 0, t = 0, c = 0;
  };
} // namespace ventcel::input
