#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ventcel::input
{
  /// A part of a formula. Numbers and symbols have one spelling: `1d-3` becomes `0.001`, and `**` becomes `^`.
  struct Token
  {
    enum class Kind
    {
      number,
      name,
      symbol
    };

    Kind kind = Kind::symbol;
    std::string text;
    double number = 0;
    bool joins_digits = false; ///< a comma as in `0,5`
    bool breaks_list = false;  ///< a comma that does not fit a list like `3,2,4`: as in `3, 2` or `0,05`
  };

  /// Throws InputError for a character that formulas do not use, or a number out of range.
  std::vector<Token> tokenize(std::string_view text);

  /// The names that tokenize() would find, in a text that need not be a formula.
  std::vector<std::string> names_in(std::string_view text);

  /// Throws InputError unless the tokens form one expression.
  /// This refuses what muparser would read in a way that nobody means: `0,5`, `x = 1` and `0 < x < 1`.
  void check_syntax(const std::vector<Token> &tokens);

  /// Whether the comma between two trimmed items of one text could be a decimal comma, as in `0,5` or `2 * 1,5e-3`.
  bool could_be_decimal_comma(std::string_view left, std::string_view right);
} // namespace ventcel::input
