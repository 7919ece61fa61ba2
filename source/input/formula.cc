#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/formula.h>
#include <ventcel/input/formula_parser.h>
#include <ventcel/input/formula_syntax.h>
#include <ventcel/input/limits.h>
#include <ventcel/time/jumps.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>

namespace ventcel::input
{
  namespace
  {
    constexpr double pi = 3.141592653589793, euler = 2.718281828459045;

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

    bool is_call(const std::vector<Token> &tokens, const std::size_t i)
    {
      return tokens[i].kind == Token::Kind::name && i + 1 < tokens.size() && tokens[i + 1].text == "(";
    }

    /// Null if there is none. Letter case tells names apart, and always matters for one letter: K and k are often
    /// different things.
    template <typename Map>
    const typename Map::value_type *find_name(const std::string &name, const Map &defined)
    {
      if (const auto exact = defined.find(name); exact != defined.end())
        return &*exact;
      const auto is_alike = [lower = folded(name)](const auto &entry) { return folded(entry.first) == lower; };
      if (name.size() == 1 || folded(name) == "pi" || std::count_if(defined.begin(), defined.end(), is_alike) != 1)
        return nullptr;
      return &*std::find_if(defined.begin(), defined.end(), is_alike);
    }

    std::string resolve_function(const std::string &name, const Names &names)
    {
      std::string lower = folded(name);
      if (is_function(lower))
        return lower;
      if (names.data.count(name) > 0)
        throw InputError("the data " + in_quotes(name) +
                         " take no arguments. For a product, write a * after the name.");
      if (names.constants.count(name) > 0 || is_variable(lower) || lower == "pi")
        throw InputError("a * is missing between " + in_quotes(name) + " and the parenthesis.");
      throw InputError("unknown function " + in_quotes(name) + "." + suggestion(name, function_names()));
    }

    /// T is the time in EXP(-T) and in 1 + T, but a forgotten constant in exp(-x / T).
    bool is_in_capitals(const std::vector<Token> &formula)
    {
      bool has_lower = false, has_capital_word = false;
      for (std::size_t i = 0; i < formula.size(); ++i)
        if (const std::string lower = folded(formula[i].text); formula[i].text != lower)
          has_capital_word = has_capital_word || lower == "pi" || is_call(formula, i);
        else
          has_lower = has_lower || formula[i].kind == Token::Kind::name;
      return !has_lower || has_capital_word;
    }

    /// A number, a variable, or a call for data, which are then added to `used`.
    std::string resolve_value(const std::string &name, const std::vector<Token> &formula, const Names &names,
                              const Variables allowed, std::vector<PlaceFunction> &used)
    {
      const bool is_defined = names.constants.count(name) + names.data.count(name) > 0;
      if (allowed.concentration != nullptr && name == "c" && is_defined)
        throw InputError("c is the concentration here, so no constant or data may have that name.");
      if (allowed.concentration != nullptr && (name == "c" || (name == "C" && !is_defined)))
        return allowed.concentration;

      if (const auto *constant = find_name(name, names.constants); constant != nullptr && names.data.count(name) == 0)
        return literal(constant->second);
      if (const auto *data = find_name(name, names.data))
      {
        if (allowed.n_coordinates == 0)
          throw InputError("this value cannot depend on the place, as the data " + in_quotes(name) + " do.");
        used.push_back(data->second);
        return data_call(used.size() - 1);
      }

      std::string lower = folded(name);
      if (lower == "pi" || lower == "_pi" || lower == "_e")
        return literal(lower == "_e" ? euler : pi);
      if (is_variable(lower) && (name == lower || is_in_capitals(formula)))
      {
        check_variable(lower, allowed);
        return lower;
      }
      if (is_function(lower))
        throw InputError("the function " + lower +
                         " needs its argument in parentheses, and no constant has that name.");

      std::vector<std::string> known;
      for (const auto &constant : names.constants)
        known.push_back(constant.first);
      for (const auto &data : names.data)
        known.push_back(data.first);
      throw InputError("unknown name " + in_quotes(name) + ": it is not among the Constants" +
                       (names.data.empty() ? "." : " or the Data.") + suggestion(name, known));
    }

    /// The tokens with names in lower case and with numbers in place of constants.
    std::vector<Token> resolve(const std::string_view text, const Names &names, const Variables allowed,
                               std::vector<PlaceFunction> &used)
    {
      if (text.size() > limits::formula_length)
        throw InputError("the formula is longer than the limit of " + std::to_string(limits::formula_length) +
                         " characters.");
      const std::vector<Token> typed = tokenize(text);
      check_syntax(typed);

      std::vector<Token> tokens = typed;
      for (std::size_t i = 0; i < typed.size(); ++i)
        if (typed[i].kind == Token::Kind::name)
          tokens[i].text = is_call(typed, i) ? resolve_function(typed[i].text, names)
                                             : resolve_value(typed[i].text, typed, names, allowed, used);
      return tokens;
    }

    /// Whether the value can jump at some time. One that asks for t == ... means that very time.
    bool can_jump_in_time(const std::vector<Token> &tokens)
    {
      const auto is_equality = [](const Token &token) { return token.text == "==" || token.text == "!="; };
      const auto is_exact_time = [&](const Token &left, const Token &right)
      { return (left.text == "t" && is_equality(right)) || (is_equality(left) && right.text == "t"); };
      const auto switches = {"<", "<=", ">", ">=", "floor", "ceil", "mod", "round", "rint", "int", "sign"};
      return contains(tokens, "t") && std::adjacent_find(tokens.begin(), tokens.end(), is_exact_time) == tokens.end() &&
             std::any_of(switches.begin(), switches.end(), [&](const char *text) { return contains(tokens, text); });
    }

    bool is_one_name(const std::string_view text)
    {
      const std::vector<Token> tokens = tokenize(text);
      return tokens.size() == 1 && tokens[0].kind == Token::Kind::name;
    }

    /// The names and formulas of `a = 2, b = 3 * a`.
    std::vector<std::pair<std::string, std::string_view>> definitions(const std::string_view text)
    {
      std::vector<std::pair<std::string, std::string_view>> list;
      std::set<std::string> names;
      for (const std::string_view definition : split(text, ','))
      {
        const std::size_t equals = definition.find('=');
        if (equals == std::string_view::npos || !is_one_name(definition.substr(0, equals)))
          throw InputError("expected a list like \"a = 2, b = 3 * a\", but found " + in_quotes(definition) + "." +
                           (is_digit(definition.front()) ? " Decimals take a point, not a comma." : ""));

        const std::string name = tokenize(definition.substr(0, equals)).front().text;
        require_usable_name(name);
        if (!names.insert(name).second)
          throw InputError("the constant " + in_quotes(name) + " is defined twice.");
        list.emplace_back(name, definition.substr(equals + 1));
      }
      return list;
    }
  } // namespace

  /// The parsers of one expression that no thread is using.
  class Formula::Pool
  {
  public:
    Pool(std::string checked_expression, std::vector<PlaceFunction> used_data, const bool can_jump)
      : data(std::move(used_data))
      , jumps_in_time(can_jump)
      , expression(std::move(checked_expression))
    {
    }

    const std::string &text() const { return expression; }

    std::unique_ptr<FormulaParser> take()
    {
      const std::lock_guard lock(mutex);
      if (idle.empty())
      {
        idle.push_back(std::make_unique<FormulaParser>());
        idle.back()->compile(expression);
      }
      std::unique_ptr<FormulaParser> parser = std::move(idle.back());
      idle.pop_back();
      return parser;
    }

    void give_back(std::unique_ptr<FormulaParser> parser)
    {
      const std::lock_guard lock(mutex);
      idle.push_back(std::move(parser));
    }

    const std::vector<PlaceFunction> data;
    const bool jumps_in_time;

  private:
    std::string expression;
    std::mutex mutex;
    std::vector<std::unique_ptr<FormulaParser>> idle;
  };

  Formula::Formula(const std::string_view text, const Names &names, const Variables allowed)
  {
    std::vector<PlaceFunction> data;
    const std::vector<Token> tokens = resolve(text, names, allowed, data);
    uses_space = contains(tokens, "x") || contains(tokens, "y") || contains(tokens, "z") || !data.empty();
    uses_time = contains(tokens, "t");

    // Long lists stay quick to read: most items are plain numbers, and the others share a parser.
    thread_local FormulaParser checker;
    const bool is_number = tokens.size() == 1 && tokens[0].kind == Token::Kind::number;
    const double value = is_number ? tokens[0].number : checker.compile(parser_expression(tokens));

    // Data are asked only where they count.
    const std::string expression = parser_expression(data.empty() ? tokens : with_lazy_conditions(tokens));
    pool = std::make_shared<Pool>(expression, std::move(data), can_jump_in_time(tokens));
    if (uses_space || uses_time || contains(tokens, "c"))
      return;
    if (!std::isfinite(value))
      throw InputError(in_quotes(text) + " is not finite: it gives " + (std::isnan(value) ? "NaN." : "infinity."));
    constant_value = value;
  }

  FormulaRange Formula::range() const
  {
    return {replaced(pool->text(), square_operator, "^2"), pool->data};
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

  double Formula::Evaluator::operator()(const std::array<double, 3> &point, const double time, const double c)
  {
    return parser->evaluate(point, pool.jumps_in_time ? just_before(time) : time, pool.data, c);
  }

  double evaluate_constant(const std::string_view text, const Names &names)
  {
    return Formula(text, names, Variables()).constant().value_or(0);
  }

  void require_usable_name(const std::string_view name)
  {
    if (!is_one_name(name))
      throw InputError(in_quotes(name) + " cannot stand in a formula. Use a letter, and then letters, digits and _.");
    if (is_variable(std::string(name)))
      throw InputError(in_quotes(name) + " already has a meaning in formulas. Choose another name.");
  }

  Constants parse_constants(const std::string_view text, const std::string_view replacements)
  {
    Constants changed;
    if (!replacements.empty())
    {
      Names known = {parse_constants(text)};
      for (const auto &[name, formula] : definitions(replacements))
      {
        const std::string original = constant_named(name, known.constants);
        changed[original] = known.constants[original] = evaluate_constant(formula, known);
      }
    }

    Names defined;
    for (const auto &[name, formula] : definitions(text))
    {
      const double value = changed.count(name) > 0 ? changed[name] : evaluate_constant(formula, defined);
      defined.constants[name] = value;
    }
    return defined.constants;
  }

  std::string merged_constants(const std::string_view text, const std::string_view changes)
  {
    auto list = definitions(text);
    std::map<std::string, std::size_t> numbers;
    for (const auto &definition : list)
      numbers.emplace(definition.first, numbers.size());
    const std::map<std::string, std::size_t> earlier = numbers;
    for (const auto &[name, formula] : definitions(changes))
      if (const auto *namesake = find_name(name, earlier))
        list[namesake->second].second = formula;
      else
      {
        numbers[name] = list.size();
        list.emplace_back(name, formula);
      }

    std::vector<std::string> ordered;
    std::vector<bool> is_taken(list.size());
    const std::function<void(std::size_t)> take = [&](const std::size_t i)
    {
      if (is_taken[i])
        return;
      is_taken[i] = true;
      const std::vector<Token> tokens = tokenize(list[i].second);
      for (std::size_t k = 0; k < tokens.size(); ++k)
        if (tokens[k].kind == Token::Kind::name && !is_call(tokens, k))
          if (const auto *used = find_name(tokens[k].text, numbers))
            take(used->second);
      ordered.push_back(list[i].first + " = " + std::string(trimmed(list[i].second)));
    };
    for (std::size_t i = 0; i < list.size(); ++i)
      take(i);
    return joined(ordered, ", ");
  }

  std::string constant_named(const std::string &name, const Constants &constants)
  {
    if (const auto *constant = find_name(name, constants))
      return constant->first;
    std::vector<std::string> names;
    for (const auto &constant : constants)
      names.push_back(constant.first);
    throw InputError(in_quotes(name) + " is not among the Constants outside all sections. Define it there first." +
                     suggestion(name, names));
  }

  std::string normal_form(const std::string_view text, const Constants &constants)
  {
    const std::vector<Token> tokens = tokenize(text);
    std::string form;
    for (std::size_t i = 0; i < tokens.size(); ++i)
    {
      const bool is_value = tokens[i].kind == Token::Kind::name && !is_call(tokens, i);
      const auto *constant = is_value ? find_name(tokens[i].text, constants) : nullptr;
      form += constant != nullptr ? literal(constant->second) : folded(tokens[i].text);
    }
    return form;
  }
} // namespace ventcel::input
