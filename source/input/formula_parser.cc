#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>
#include <ventcel/input/formula_parser.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

namespace ventcel::input
{
  namespace
  {
    /// Our own `&&` and `||`. muparser's turn constant operands into integers, so that 0.5 && 1 would be 0.
    constexpr const char *and_operator = "&", *or_operator = "|";

    /// muparser's functions take nothing but numbers, so the data of an evaluation come this way.
    thread_local const std::vector<PlaceFunction> *present_data = nullptr;

    double data_at(const double number, const double x, const double y, const double z)
    {
      return present_data == nullptr ? 0 : (*present_data)[static_cast<std::size_t>(number)]({x, y, z});
    }

    /// Unlike muparser's own min and max, it passes a NaN on.
    template <typename Beats>
    double extreme(const double *values, const int n)
    {
      double result = values[0];
      for (int i = 1; i < n; ++i)
        if (std::isnan(values[i]) || Beats()(values[i], result))
          result = values[i];
      return result;
    }

    /// Those that muparser lacks, or computes with a loss of digits, or means otherwise in some version.
    void define_functions(mu::Parser &parser)
    {
      const std::initializer_list<std::pair<const char *, double (*)(double)>> of_one = {
        {"acosh", std::acosh},
        {"asinh", std::asinh},
        {"atanh", std::atanh},
        {"ceil", std::ceil},
        {"erf", std::erf},
        {"erfc", std::erfc},
        {"floor", std::floor},
        {"int", std::round}, // as in deal.II
        {"log", std::log},
        {"log2", std::log2},
        {"round", std::round},
        {"cot", [](const double a) { return 1 / std::tan(a); }},
        {"csc", [](const double a) { return 1 / std::sin(a); }},
        {"sec", [](const double a) { return 1 / std::cos(a); }},
        {"sign", [](const double a) { return std::isnan(a) ? a : double((a > 0) - (a < 0)); }}};
      const std::initializer_list<std::pair<const char *, double (*)(double, double)>> of_two = {
        {"hypot", std::hypot}, {"pow", std::pow}, {"mod", [](const double a, const double b) {
                                                     return a - b * std::floor(a / b);
                                                   }}};
      for (const auto &[name, function] : of_one)
        parser.DefineFun(name, function);
      for (const auto &[name, function] : of_two)
        parser.DefineFun(name, function);
      parser.DefineFun("min", &extreme<std::less<>>);
      parser.DefineFun("max", &extreme<std::greater<>>);
      parser.DefineFun("data", &data_at, false);

      const auto choose = [](const double condition, const double a, const double b) { return condition != 0 ? a : b; };
      const auto square = [](const double a) { return a * a; };
      const auto both = [](const double a, const double b) { return double(a != 0 && b != 0); };
      const auto either = [](const double a, const double b) { return double(a != 0 || b != 0); };
      parser.DefineFun("if", +choose);
      parser.DefinePostfixOprt(square_operator, +square);
      parser.DefineOprt(and_operator, +both, mu::prLAND, mu::oaLEFT, true);
      parser.DefineOprt(or_operator, +either, mu::prLOR, mu::oaLEFT, true);
    }

    /// Defines a short name for each long number, and returns the expression with those names.
    std::string with_named_numbers(const std::string &expression, mu::Parser &parser)
    {
      const auto is_in_name = [](const char c) { return is_digit(c) || (c >= 'a' && c <= 'z'); };
      std::map<double, std::string> names;
      std::string shorter;
      for (const char *next = expression.data(), *end = next + expression.size(); next != end;)
      {
        double number = 0;
        const bool starts_number =
          (is_digit(*next) || *next == '.') && (shorter.empty() || !is_in_name(shorter.back()));
        const char *stop = starts_number ? std::max(std::from_chars(next, end, number).ptr, next + 1) : next + 1;
        if (stop - next > 3)
          shorter += names.try_emplace(number, "k" + std::to_string(names.size())).first->second;
        else
          shorter.append(next, stop);
        next = stop;
      }
      parser.ClearConst();
      for (const auto &[number, name] : names)
        parser.DefineConst(name, number);
      return shorter;
    }

    std::string describe(const mu::ParserError &error)
    {
      switch (error.GetCode())
      {
      case mu::ecTOO_MANY_PARAMS:
        return "too many arguments for " + error.GetToken() + ".";
      case mu::ecTOO_FEW_PARAMS:
        return "too few arguments for " + error.GetToken() + ".";
      case mu::ecMISSING_ELSE_CLAUSE:
      case mu::ecMISPLACED_COLON:
        return "\"?\" and \":\" must come in pairs, as in x > 0 ? 1 : 2.";
      case mu::ecEXPRESSION_TOO_LONG:
        return "the formula is too long once its constants and data are written out. Give its values as a Data file.";
      default:
        return "cannot read the formula (" + error.GetMsg() + ").";
      }
    }
  } // namespace

  const std::vector<std::string> &function_names()
  {
    static const std::vector<std::string> names = {
      "abs", "acos", "acosh", "asin", "asinh", "atan",  "atan2", "atanh", "avg",  "ceil", "cos",   "cosh", "cot",
      "csc", "erf",  "erfc",  "exp",  "floor", "hypot", "if",    "int",   "ln",   "log",  "log10", "log2", "max",
      "min", "mod",  "pow",   "rint", "round", "sec",   "sign",  "sin",   "sinh", "sqrt", "sum",   "tan",  "tanh"};
    return names;
  }

  bool is_function(const std::string &name)
  {
    return std::find(function_names().begin(), function_names().end(), name) != function_names().end();
  }

  std::string data_call(const std::size_t number)
  {
    return "data(" + std::to_string(number) + ",x,y,z)";
  }

  std::vector<Token> with_lazy_conditions(std::vector<Token> tokens)
  {
    constexpr int other = -1;
    std::vector<int> commas; // so far in each open parenthesis, if it belongs to an `if`
    for (std::size_t i = 0; i < tokens.size(); ++i)
      if (std::string &text = tokens[i].text; text == "(")
      {
        commas.push_back(i > 0 && tokens[i - 1].text == "if" ? 0 : other);
        if (commas.back() != other)
          tokens[i - 1].text = "(";
      }
      else if (text == "," && commas.back() != other)
        text = commas.back()++ == 0 ? ")?(" : "):(";
      else if (text == ")")
      {
        text = commas.back() != other ? "))" : ")";
        commas.pop_back();
      }
    return tokens;
  }

  std::string parser_expression(const std::vector<Token> &tokens)
  {
    const auto is = [&](const std::size_t i, const std::string_view text)
    { return i < tokens.size() && tokens[i].text == text; };

    std::string expression;
    for (std::size_t i = 0; i < tokens.size(); ++i)
    {
      expression += is(i, "&&") ? and_operator : is(i, "||") ? or_operator : tokens[i].text;
      if (is(i, ")") && is(i + 1, "^") && is(i + 2, "2") && !is(i + 3, "^"))
      {
        expression += square_operator;
        i += 2;
      }
    }
    return expression;
  }

  FormulaParser::FormulaParser()
  {
    define_functions(parser);
    parser.DefineVar("x", &x);
    parser.DefineVar("y", &y);
    parser.DefineVar("z", &z);
    parser.DefineVar("t", &t);
    parser.DefineVar("c", &c);
  }

  double FormulaParser::compile(const std::string &expression)
  try
  {
    // Constants have become numbers of up to 17 digits, and muparser limits the length.
    const bool is_too_long = expression.size() + 1 >= std::size_t(mu::MaxLenExpression);
    parser.SetExpr(is_too_long ? with_named_numbers(expression, parser) : expression);
    return evaluate({}, 0, {});
  }
  catch (const mu::ParserError &error)
  {
    throw InputError(describe(error));
  }

  double FormulaParser::evaluate(const std::array<double, 3> &point, const double time,
                                 const std::vector<PlaceFunction> &data, const double concentration)
  {
    c = concentration;
    x = point[0];
    y = point[1];
    z = point[2];
    t = time;
    present_data = data.empty() ? nullptr : &data;
    return parser.Eval();
  }
} // namespace ventcel::input
