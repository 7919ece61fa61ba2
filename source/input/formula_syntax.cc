#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/formula_syntax.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace ventcel::input
{
  namespace
  {
    using Spelling = std::pair<std::string_view, std::string_view>;

    bool is_ascii(const char c)
    {
      return static_cast<unsigned char>(c) < 0x80;
    }

    bool is_letter(const char c)
    {
      return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || !is_ascii(c);
    }

    /// Replaces the signs that come along when a formula is copied from a document.
    std::string with_plain_signs(const std::string_view text)
    {
      constexpr std::array<Spelling, 14> signs = {{{"\u2212", "-"},
                                                   {"\u2010", "-"},
                                                   {"\u2011", "-"},
                                                   {"\u2012", "-"},
                                                   {"\u2013", "-"},
                                                   {"\u2014", "-"},
                                                   {"\u00D7", "*"},
                                                   {"\u00B7", "*"},
                                                   {"\u22C5", "*"},
                                                   {"\u2264", "<="},
                                                   {"\u2265", ">="},
                                                   {"\u2260", "!="},
                                                   {"\u00B2", "^2 "},
                                                   {"\u03C0", " pi "}}};
      std::string result(text);
      if (!std::all_of(text.begin(), text.end(), is_ascii))
        for (const auto &[typographic, plain] : signs)
          result = replaced(result, typographic, plain);
      return result;
    }

    Token take_number(std::string_view &rest)
    {
      const auto at = [&](const std::size_t i) { return i < rest.size() ? rest[i] : ' '; };
      std::size_t end = 0;
      while (is_digit(at(end)) || at(end) == '.')
        ++end;
      std::string digits(rest.substr(0, end));

      const std::size_t exponent = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
      if (std::string_view("eEdD").find(at(end)) != std::string_view::npos && is_digit(at(exponent)))
      {
        const std::size_t after_letter = end + 1;
        for (end = exponent; is_digit(at(end));)
          ++end;
        digits.append("e").append(rest.substr(after_letter, end - after_letter));
      }

      double number = 0;
      const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
      if (error == std::errc::result_out_of_range)
        throw InputError(in_quotes(rest.substr(0, end)) + " is outside the range of double precision.");
      if (error != std::errc() || stop != digits.data() + digits.size())
        throw InputError(in_quotes(rest.substr(0, end)) + " is not a number.");
      rest.remove_prefix(end);
      return {Token::Kind::number, exact_text(number), number};
    }

    Token take_name(std::string_view &rest)
    {
      std::size_t end = 0;
      while (end < rest.size() && (is_letter(rest[end]) || is_digit(rest[end])))
        ++end;
      const std::string name(rest.substr(0, end));
      rest.remove_prefix(end);

      if (const std::string word = folded(name); word == "and" || word == "or")
        return {Token::Kind::symbol, word == "and" ? "&&" : "||"};
      return {Token::Kind::name, name};
    }

    Token take_symbol(std::string_view &rest)
    {
      constexpr std::array<Spelling, 9> compounds = {{{"&&", "&&"},
                                                      {"||", "||"},
                                                      {"<=", "<="},
                                                      {">=", ">="},
                                                      {"==", "=="},
                                                      {"!=", "!="},
                                                      {"**", "^"},
                                                      {"&", "&&"},
                                                      {"|", "||"}}};
      for (const auto &[typed, meant] : compounds)
        if (starts_with(rest, typed))
        {
          rest.remove_prefix(typed.size());
          return {Token::Kind::symbol, std::string(meant)};
        }

      const std::string symbol(1, rest.front());
      if (symbol.find_first_of("+-*/^()<>=?:,;") == std::string::npos)
        throw InputError("the character " + in_quotes(symbol) + " has no meaning in a number or a formula.");
      rest.remove_prefix(1);
      return {Token::Kind::symbol, symbol};
    }

    bool is_comparison(const std::string &symbol)
    {
      return symbol == "<" || symbol == ">" || symbol == "<=" || symbol == ">=" || symbol == "==" || symbol == "!=";
    }

    /// Follows a formula token by token. Values and operators must alternate.
    class SyntaxCheck
    {
    public:
      void read(const Token &token, const bool is_call)
      {
        if (token.text == "=")
          throw InputError("\"=\" does not compare. Write <, >, <= or >=, or == for exact equality.");
        if (token.text == ";")
          throw InputError("expected one value, with no \";\".");
        if (expects_value)
          read_value(token, is_call);
        else
          read_operator(token);
      }

      void finish() const
      {
        if (expects_value)
          throw InputError("a value is missing at the end.");
        if (levels.size() > 1)
          throw InputError("a closing parenthesis is missing.");
      }

    private:
      /// The whole formula, or what stands between a pair of parentheses.
      struct Level
      {
        std::string function; ///< whose arguments it holds, if any
        bool has_comparison = false;
        unsigned int n_commas = 0;
        bool is_tight_list = true;
        bool has_doubtful_comma = false;
      };

      void read_value(const Token &token, const bool is_call)
      {
        if (token.kind != Token::Kind::symbol)
          expects_value = is_call;
        else if (token.text == "(")
          levels.push_back({function});
        else if (token.text != "+" && token.text != "-")
          throw InputError("a value is missing before " + in_quotes(token.text) + ".");
        function = is_call ? folded(token.text) : "";
      }

      void read_operator(const Token &token)
      {
        const std::string &text = token.text;
        if (token.kind != Token::Kind::symbol || text == "(")
          throw InputError("an operator or a separator is missing before " + in_quotes(text) +
                           ". Products need a *, and numbers take no units.");
        if (text == ")")
        {
          if (levels.size() == 1)
            throw InputError("an opening parenthesis is missing.");
          levels.pop_back();
          return;
        }

        Level &level = levels.back();
        level.n_commas += text == ",";
        level.has_doubtful_comma |= token.joins_digits;
        level.is_tight_list &= !token.breaks_list;
        const bool takes_any_number =
          level.function == "min" || level.function == "max" || level.function == "sum" || level.function == "avg";
        if (takes_any_number && level.n_commas > 1 && level.has_doubtful_comma && !level.is_tight_list)
          throw InputError("a comma in " + level.function +
                           "() may be part of a number. Write decimals with a point, and a space after each comma.");
        if (text == "," && level.function.empty())
          throw InputError(std::string("a comma cannot stand here. ") +
                           (token.joins_digits ? "Write decimals with a point, as in 0.5, and put" : "Put") +
                           " \";\" between components or periods.");
        if (is_comparison(text) && level.has_comparison)
          throw InputError("comparisons cannot be chained. For a < x < b, write a < x && x < b.");
        if (text.find_first_of("+-*/^") == std::string::npos)
          level.has_comparison = is_comparison(text);
        expects_value = true;
      }

      std::vector<Level> levels = {{}};
      bool expects_value = true;
      std::string function; ///< that the last token named
    };
  } // namespace

  std::vector<Token> tokenize(const std::string_view text)
  {
    const std::string plain = with_plain_signs(text);
    std::vector<Token> tokens;
    for (std::string_view rest = trimmed(plain); !rest.empty(); rest = trimmed(rest))
      if (is_digit(rest.front()) || rest.front() == '.')
        tokens.push_back(take_number(rest));
      else if (is_letter(rest.front()))
        tokens.push_back(take_name(rest));
      else
      {
        const bool joins_digits = rest.front() == ',' && rest.size() > 1 && !tokens.empty() &&
                                  tokens.back().kind == Token::Kind::number && is_digit(*std::prev(rest.data())) &&
                                  is_digit(rest[1]);
        const bool has_space = starts_with(rest, ", ");
        const bool has_leading_zero = joins_digits && rest[1] == '0' && rest.size() > 2 && is_digit(rest[2]);
        tokens.push_back(take_symbol(rest));
        tokens.back().breaks_list = has_space || has_leading_zero;
        tokens.back().joins_digits = joins_digits;
      }
    return tokens;
  }

  std::vector<std::string> names_in(const std::string_view text)
  {
    const std::string plain = with_plain_signs(text);
    std::vector<std::string> names;
    for (std::string_view rest = trimmed(plain); !rest.empty(); rest = trimmed(rest))
      if (is_letter(rest.front()))
        names.push_back(take_name(rest).text);
      else
        rest.remove_prefix(1);
    return names;
  }

  void check_syntax(const std::vector<Token> &tokens)
  {
    SyntaxCheck check;
    for (std::size_t i = 0; i < tokens.size(); ++i)
      check.read(tokens[i], tokens[i].kind == Token::Kind::name && i + 1 < tokens.size() && tokens[i + 1].text == "(");
    check.finish();
  }

  bool could_be_decimal_comma(const std::string_view left, const std::string_view right)
  {
    if (left.data() + left.size() + 1 != right.data() || !is_digit(left.back()) || !is_digit(right.front()))
      return false;

    // Neither side may have a decimal point already, and the left digits may not end a name.
    constexpr std::string_view digits = "0123456789";
    const std::size_t before = left.find_last_not_of(digits);
    const std::size_t after = right.find_first_not_of(digits);
    return (before == std::string_view::npos ||
            (left[before] != '.' && !(is_letter(left[before]) && is_ascii(left[before])))) &&
           (after == std::string_view::npos || right[after] != '.');
  }
} // namespace ventcel::input
