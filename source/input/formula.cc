#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/formula.h>
#include <ventcel/input/formula_syntax.h>
#include <ventcel/input/limits.h>

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>

namespace ventcel::input
{
  namespace
  {
    constexpr double pi = 3.141592653589793;

    /// A postfix operator that stands for `^2`, which muparser would hand to the much slower pow().
    constexpr const char *square_operator = "#";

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

    void define_functions(mu::Parser &parser)
    {
      parser.DefineFun(
        "if", +[](double condition, double a, double b) { return condition != 0 ? a : b; });
      parser.DefineFun(
        "erf", +[](double a) { return std::erf(a); });
      parser.DefineFun(
        "erfc", +[](double a) { return std::erfc(a); });
      parser.DefineFun(
        "log", +[](double a) { return std::log(a); }); // to base 10 in older versions of muparser
      parser.DefineFun(
        "pow", +[](double a, double b) { return std::pow(a, b); });
      parser.DefineFun(
        "floor", +[](double a) { return std::floor(a); });
      parser.DefineFun(
        "ceil", +[](double a) { return std::ceil(a); });
      parser.DefineFun(
        "mod", +[](double a, double b) { return a - b * std::floor(a / b); });
      parser.DefinePostfixOprt(
        square_operator, +[](double a) { return a * a; });
      parser.DefineFun(
        "round", +[](double a) { return std::round(a); });
      parser.DefineFun(
        "cot", +[](double a) { return 1 / std::tan(a); });
      parser.DefineFun(
        "hypot", +[](double a, double b) { return std::hypot(a, b); });
      parser.DefineFun("min", &extreme<std::less<>>);
      parser.DefineFun("max", &extreme<std::greater<>>);
    }

    const std::vector<std::string> &function_names()
    {
      static const std::vector<std::string> names = {
        "abs", "acos", "acosh", "asin",  "asinh", "atan", "atan2", "atanh", "ceil",  "cos",  "cosh", "cot",
        "erf", "erfc", "exp",   "floor", "hypot", "if",   "ln",    "log",   "log10", "log2", "max",  "min",
        "mod", "pow",  "rint",  "round", "sign",  "sin",  "sinh",  "sqrt",  "tan",   "tanh"};
      return names;
    }

    bool is_function(const std::string &name)
    {
      return std::find(function_names().begin(), function_names().end(), name) != function_names().end();
    }

    bool is_variable(const std::string &name)
    {
      return name == "x" || name == "y" || name == "z" || name == "t";
    }

    bool contains(const std::vector<Token> &tokens, const std::string_view text)
    {
      return std::any_of(tokens.begin(), tokens.end(), [&](const Token &token) { return token.text == text; });
    }

    std::string literal(const double value)
    {
      return std::signbit(value) ? "(" + exact_text(value) + ")" : exact_text(value);
    }

    void check_variable(const std::string &name, const Variables allowed)
    {
      if (allowed.n_coordinates == 0 && !allowed.time)
        throw InputError("this value must be a constant, so it cannot use " + name + ".");
      if (name == "t" && !allowed.time)
        throw InputError("this value cannot depend on the time t.");
      if (name != "t" && allowed.n_coordinates == 0)
        throw InputError("this value may depend on the time t alone, not on " + name + ".");
      if (name == "z" && allowed.n_coordinates == 2)
        throw InputError("there is no z in two dimensions. For three, set Dimension = 3.");
    }

    std::string resolve_function(const std::string &name, const Constants &constants)
    {
      std::string lower = folded(name);
      if (is_function(lower))
        return lower;
      if (constants.count(name) > 0 || is_variable(lower) || lower == "pi")
        throw InputError("a * is missing between " + in_quotes(name) + " and the parenthesis.");
      throw InputError("unknown function " + in_quotes(name) + "." + suggestion(name, function_names()));
    }

    /// Letter case tells constants apart, and always matters for one letter: K and k are often different things.
    std::optional<double> find_constant(const std::string &name, const Constants &constants)
    {
      if (const auto exact = constants.find(name); exact != constants.end())
        return exact->second;
      const auto is_alike = [lower = folded(name)](const auto &constant) { return folded(constant.first) == lower; };
      if (name.size() == 1 || folded(name) == "pi" || std::count_if(constants.begin(), constants.end(), is_alike) != 1)
        return std::nullopt;
      return std::find_if(constants.begin(), constants.end(), is_alike)->second;
    }

    /// T is the time in EXP(-T) and in 1 + T, but a forgotten constant in exp(-x / T).
    bool is_in_capitals(const std::vector<Token> &formula)
    {
      const auto is_lower = [](const Token &token)
      { return token.kind == Token::Kind::name && token.text == folded(token.text); };
      const auto is_capital_word = [](const Token &token)
      {
        const std::string lower = folded(token.text);
        return token.text != lower && (lower == "pi" || is_function(lower));
      };
      return std::none_of(formula.begin(), formula.end(), is_lower) ||
             std::any_of(formula.begin(), formula.end(), is_capital_word);
    }

    /// A number or a variable.
    std::string resolve_value(const std::string &name, const std::vector<Token> &formula, const Constants &constants,
                              const Variables allowed)
    {
      if (const std::optional<double> constant = find_constant(name, constants))
        return literal(*constant);

      std::string lower = folded(name);
      if (lower == "pi")
        return literal(pi);
      if (is_variable(lower) && (name == lower || is_in_capitals(formula)))
      {
        check_variable(lower, allowed);
        return lower;
      }
      if (is_function(lower))
        throw InputError("the function " + lower + " needs its argument in parentheses.");

      std::vector<std::string> known;
      for (const auto &constant : constants)
        known.push_back(constant.first);
      throw InputError("unknown name " + in_quotes(name) + ": it is not among the Constants." +
                       suggestion(name, known));
    }

    /// The tokens with names in lower case and with numbers in place of constants.
    std::vector<Token> resolve(const std::string_view text, const Constants &constants, const Variables allowed)
    {
      if (text.size() > limits::formula_length)
        throw InputError("the formula is longer than the limit of " + std::to_string(limits::formula_length) +
                         " characters.");
      const std::vector<Token> typed = tokenize(text);
      check_syntax(typed);

      std::vector<Token> tokens = typed;
      for (std::size_t i = 0; i < typed.size(); ++i)
        if (typed[i].kind == Token::Kind::name)
          tokens[i].text = i + 1 < typed.size() && typed[i + 1].text == "("
                             ? resolve_function(typed[i].text, constants)
                             : resolve_value(typed[i].text, typed, constants, allowed);
      return tokens;
    }

    std::string muparser_expression(const std::vector<Token> &tokens)
    {
      const auto is = [&](const std::size_t i, const std::string_view text)
      { return i < tokens.size() && tokens[i].text == text; };

      std::string expression;
      for (std::size_t i = 0; i < tokens.size(); ++i)
      {
        expression += tokens[i].text;
        if (is(i, ")") && is(i + 1, "^") && is(i + 2, "2") && !is(i + 3, "^"))
        {
          expression += square_operator;
          i += 2;
        }
      }
      return expression;
    }

    /// The names and formulas of `a = 2, b = 3 * a`.
    std::vector<std::pair<std::string, std::string_view>> definitions(const std::string_view text)
    {
      std::vector<std::pair<std::string, std::string_view>> list;
      std::set<std::string> names;
      for (const std::string_view definition : split(text, ','))
      {
        const std::size_t equals = definition.find('=');
        const std::vector<Token> left = tokenize(definition.substr(0, equals));
        if (equals == std::string_view::npos || left.size() != 1 || left[0].kind != Token::Kind::name)
          throw InputError("expected a list like \"a = 2, b = 3 * a\", but found " + in_quotes(definition) + ".");

        const std::string &name = left[0].text;
        if (is_variable(name) || name == "pi" || is_function(name))
          throw InputError(in_quotes(name) + " already has a meaning in formulas. Choose another name.");
        if (!names.insert(name).second)
          throw InputError("the constant " + in_quotes(name) + " is defined twice.");
        list.emplace_back(name, definition.substr(equals + 1));
      }
      return list;
    }

    std::string describe(const mu::ParserError &error)
    {
      switch (error.GetCode())
      {
      case mu::ecTOO_MANY_PARAMS:
        return "too many arguments for " + error.GetToken() + ". Commas separate arguments; decimals take a point.";
      case mu::ecTOO_FEW_PARAMS:
        return "too few arguments for " + error.GetToken() + ".";
      case mu::ecMISSING_ELSE_CLAUSE:
      case mu::ecMISPLACED_COLON:
        return "\"?\" and \":\" must come in pairs, as in x > 0 ? 1 : 2.";
      default:
        return "cannot read the formula (" + error.GetMsg() + ").";
      }
    }
  } // namespace

  /// A muparser with its variables. It points to them, so it must stay in place.
  class Formula::Parser
  {
  public:
    Parser()
    {
      define_functions(parser);
      parser.DefineVar("x", &x);
      parser.DefineVar("y", &y);
      parser.DefineVar("z", &z);
      parser.DefineVar("t", &t);
    }
    Parser(const Parser &) = delete;
    Parser &operator=(const Parser &) = delete;

    /// Returns the value at the origin: muparser compiles, and finds mistakes, only when it first evaluates.
    double compile(const std::string &expression)
    {
      try
      {
        parser.SetExpr(expression);
        return evaluate({}, 0);
      }
      catch (const mu::ParserError &error)
      {
        throw InputError(describe(error));
      }
    }

    double evaluate(const std::array<double, 3> &point, const double time)
    {
      x = point[0];
      y = point[1];
      z = point[2];
      t = time;
      return parser.Eval();
    }

  private:
    mu::Parser parser;
    double x = 0, y = 0, z = 0, t = 0;
  };

  /// The parsers of one expression that no thread is using.
  class Formula::Pool
  {
  public:
    explicit Pool(std::string checked_expression)
      : expression(std::move(checked_expression))
    {
    }

    const std::string &text() const { return expression; }

    std::unique_ptr<Parser> take()
    {
      const std::lock_guard lock(mutex);
      if (idle.empty())
      {
        idle.push_back(std::make_unique<Parser>());
        idle.back()->compile(expression);
      }
      std::unique_ptr<Parser> parser = std::move(idle.back());
      idle.pop_back();
      return parser;
    }

    void give_back(std::unique_ptr<Parser> parser)
    {
      const std::lock_guard lock(mutex);
      idle.push_back(std::move(parser));
    }

  private:
    std::string expression;
    std::mutex mutex;
    std::vector<std::unique_ptr<Parser>> idle;
  };

  Formula::Formula(const std::string_view text, const Constants &constants, const Variables allowed)
  {
    const std::vector<Token> tokens = resolve(text, constants, allowed);
    uses_space = contains(tokens, "x") || contains(tokens, "y") || contains(tokens, "z");
    uses_time = contains(tokens, "t");
    pool = std::make_shared<Pool>(muparser_expression(tokens));

    // Long lists stay quick to read: most items are plain numbers, and the others share a parser.
    thread_local Parser checker;
    const bool is_number = tokens.size() == 1 && tokens[0].kind == Token::Kind::number;
    const double value = is_number ? tokens[0].number : checker.compile(muparser_expression(tokens));
    if (uses_space || uses_time)
      return;
    if (!std::isfinite(value))
      throw InputError(in_quotes(text) + " is not finite: it gives " + (std::isnan(value) ? "NaN." : "infinity."));
    constant_value = value;
  }

  FormulaRange Formula::range() const
  {
    return FormulaRange(replaced(pool->text(), square_operator, "^2"));
  }

  Formula::Evaluator::Evaluator(const Formula &formula)
    : pool(*formula.pool)
    , parser(pool.take())
  {
  }

  Formula::Evaluator::~Evaluator()
  {
    pool.give_back(std::move(parser));
  }

  double Formula::Evaluator::operator()(const std::array<double, 3> &point, const double time)
  {
    return parser->evaluate(point, time);
  }

  double evaluate_constant(const std::string_view text, const Constants &constants)
  {
    return Formula(text, constants, Variables()).constant().value_or(0);
  }

  Constants parse_constants(const std::string_view text, const std::string_view replacements)
  {
    Constants changed;
    if (!replacements.empty())
    {
      Constants known = parse_constants(text);
      for (const auto &[name, formula] : definitions(replacements))
      {
        if (known.count(name) == 0)
          throw InputError(in_quotes(name) +
                           " is not among the Constants outside all sections. Define it there first.");
        changed[name] = known[name] = evaluate_constant(formula, known);
      }
    }

    Constants constants;
    for (const auto &[name, formula] : definitions(text))
    {
      const double value = changed.count(name) > 0 ? changed[name] : evaluate_constant(formula, constants);
      constants[name] = value;
    }
    return constants;
  }

  std::string normal_form(const std::string_view text, const Constants &constants)
  {
    std::string form;
    for (const Token &token : tokenize(text))
    {
      const auto constant = token.kind == Token::Kind::name && !is_function(token.text)
                              ? find_constant(token.text, constants)
                              : std::nullopt;
      form += constant ? literal(*constant) : folded(token.text);
    }
    return form;
  }
} // namespace ventcel::input
