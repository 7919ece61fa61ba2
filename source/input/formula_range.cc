#include <ventcel/input/formula_range.h>
#include <ventcel/input/formula_syntax.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace ventcel::input
{
  namespace
  {
    using RangeRule = Range (*)(const Range *);

    constexpr Range any_value = {-HUGE_VAL, HUGE_VAL};

    bool is_known(const Range a)
    {
      return std::isfinite(a.low) && std::isfinite(a.high);
    }

    double largest_size(const Range a)
    {
      return std::max(-a.low, a.high);
    }

    /// The parser may reorder operations, so its round-off differs from ours.
    Range widened(const double low, const double high, const double scale)
    {
      return {low - 1e-14 * scale, high + 1e-14 * scale};
    }

    /// For a function that is monotone in each argument while the other stays.
    template <typename Function>
    Range at_corners(const Range a, const Range b, const Function &f)
    {
      const auto [low, high] = std::minmax({f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)});
      return widened(low, high, std::max(-low, high));
    }

    Range size_of(const Range a)
    {
      return {std::max({a.low, -a.high, 0.}), largest_size(a)};
    }

    Range sum_of(const Range a, const Range b)
    {
      return widened(a.low + b.low, a.high + b.high, largest_size(a) + largest_size(b));
    }

    Range power_of(const Range base, const Range exponent)
    {
      const bool is_even = exponent.low == exponent.high && std::fmod(exponent.low, 2) == 0;
      const Range positive = is_even ? size_of(base) : base;
      if (positive.low < 0)
        return any_value;
      const Range result =
        at_corners(positive, exponent, [](const double a, const double b) { return std::pow(a, b); });
      return {std::max(result.low, 0.), result.high};
    }

    Range verdict(const bool always, const bool never)
    {
      return {always ? 1. : 0., never ? 0. : 1.};
    }

    bool is_false(const Range a)
    {
      return a.low == 0 && a.high == 0;
    }

    bool is_true(const Range a)
    {
      return a.low >= 1;
    }

    Range is_below(const Range a, const Range b)
    {
      return verdict(a.high<b.low, a.low> b.high);
    }

    Range is_equal(const Range a, const Range b)
    {
      return verdict(false, a.high < b.low || a.low > b.high);
    }

    Range choice(const Range *v)
    {
      return is_true(v[0])    ? v[1]
             : is_false(v[0]) ? v[2]
                              : Range{std::min(v[1].low, v[2].low), std::max(v[1].high, v[2].high)};
    }

    /// Any way of rounding to a whole number, but for ties.
    Range nearest_whole(const Range *v)
    {
      return {std::ceil(v[0].low - 0.5), std::floor(v[0].high + 0.5)};
    }

    /// By name and number of arguments. All but the logical ones get known ranges only.
    const std::map<std::pair<std::string_view, unsigned int>, RangeRule> &range_rules()
    {
      static const std::map<std::pair<std::string_view, unsigned int>, RangeRule> rules = {
        {{"-", 1},
         [](const Range *v) {
           return Range{-v[0].high, -v[0].low};
         }},
        {{"+", 1}, [](const Range *v) { return v[0]; }},
        {{"+", 2}, [](const Range *v) { return sum_of(v[0], v[1]); }},
        {{"-", 2},
         [](const Range *v) {
           return sum_of(v[0], {-v[1].high, -v[1].low});
         }},
        {{"*", 2}, [](const Range *v) { return at_corners(v[0], v[1], std::multiplies<>()); }},
        {{"/", 2},
         [](const Range *v) { return size_of(v[1]).low > 0 ? at_corners(v[0], v[1], std::divides<>()) : any_value; }},
        {{"^", 2}, [](const Range *v) { return power_of(v[0], v[1]); }},
        {{"pow", 2}, [](const Range *v) { return power_of(v[0], v[1]); }},
        {{"sqrt", 1},
         [](const Range *v) {
           return power_of(v[0], {0.5, 0.5});
         }},
        {{"hypot", 2},
         [](const Range *v)
         { return at_corners(size_of(v[0]), size_of(v[1]), [](double a, double b) { return std::hypot(a, b); }); }},
        {{"abs", 1}, [](const Range *v) { return size_of(v[0]); }},
        {{"min", 2},
         [](const Range *v) {
           return Range{std::min(v[0].low, v[1].low), std::min(v[0].high, v[1].high)};
         }},
        {{"max", 2},
         [](const Range *v) {
           return Range{std::max(v[0].low, v[1].low), std::max(v[0].high, v[1].high)};
         }},
        {{"floor", 1},
         [](const Range *v) {
           return Range{std::floor(v[0].low), std::floor(v[0].high)};
         }},
        {{"ceil", 1},
         [](const Range *v) {
           return Range{std::ceil(v[0].low), std::ceil(v[0].high)};
         }},
        {{"round", 1}, nearest_whole},
        {{"rint", 1}, nearest_whole},
        {{"int", 1}, nearest_whole},
        {{"<", 2}, [](const Range *v) { return is_below(v[0], v[1]); }},
        {{"<=", 2}, [](const Range *v) { return is_below(v[0], v[1]); }},
        {{">", 2}, [](const Range *v) { return is_below(v[1], v[0]); }},
        {{">=", 2}, [](const Range *v) { return is_below(v[1], v[0]); }},
        {{"==", 2}, [](const Range *v) { return is_equal(v[0], v[1]); }},
        {{"!=", 2}, [](const Range *v) { return verdict(is_false(is_equal(v[0], v[1])), false); }}};
      return rules;
    }

    Range both_hold(const Range *v)
    {
      return verdict(is_true(v[0]) && is_true(v[1]), is_false(v[0]) || is_false(v[1]));
    }

    Range either_holds(const Range *v)
    {
      return verdict(is_true(v[0]) || is_true(v[1]), is_false(v[0]) && is_false(v[1]));
    }

    bool is_logical(const RangeRule rule)
    {
      return rule == both_hold || rule == either_holds || rule == choice;
    }

    RangeRule rule_for(const std::string_view name, const unsigned int n_arguments)
    {
      if (name == "&&" || name == "||" || name == "if")
        return name == "&&" ? both_hold : name == "||" ? either_holds : choice;
      const auto found = range_rules().find({name, n_arguments});
      return found != range_rules().end() ? found->second : +[](const Range *) { return any_value; };
    }

    /// How tightly a binary operator binds, as in muparser; 0 for any other token.
    unsigned int binding(const std::string_view symbol)
    {
      static const std::map<std::string_view, unsigned int> levels = {
        {"?", 1},  {"||", 2}, {"&&", 3}, {"<", 4}, {"<=", 4}, {">", 4}, {">=", 4},
        {"==", 4}, {"!=", 4}, {"+", 5},  {"-", 5}, {"*", 6},  {"/", 6}, {"^", 7}};
      const auto found = levels.find(symbol);
      return found == levels.end() ? 0 : found->second;
    }
  } // namespace

  /// Turns tokens into operations, by precedence climbing.
  class FormulaRange::Compiler
  {
  public:
    explicit Compiler(const std::string_view text)
      : tokens(tokenize(text))
    {
      // Its recursion is as deep as the formula is long, at worst.
      if (tokens.size() > 1000)
        operations.push_back({nullptr, 0, -1, any_value});
      else
        expression(1);
    }

    std::vector<Operation> operations;

  private:
    std::string_view peek() const { return next < tokens.size() ? std::string_view(tokens[next].text) : ""; }

    void apply(const std::string_view name, const unsigned int n) { operations.push_back({rule_for(name, n), n}); }

    void expression(const unsigned int least_binding)
    {
      operand();
      while (binding(peek()) >= least_binding)
        if (const std::string_view symbol = tokens[next++].text; symbol == "?")
        {
          expression(1);
          ++next;
          expression(1);
          apply("if", 3);
        }
        else
        {
          expression(binding(symbol) + (symbol == "^" ? 0 : 1));
          apply(symbol, 2);
        }
    }

    void operand()
    {
      const Token &token = tokens.at(next++);
      if (token.kind == Token::Kind::number)
        operations.push_back({nullptr, 0, -1, {token.number, token.number}});
      else if (token.text == "(")
        arguments();
      else if (token.kind == Token::Kind::symbol)
      {
        expression(binding("^"));
        apply(token.text, 1);
      }
      else if (peek() == "(")
      {
        ++next;
        apply(token.text, arguments());
      }
      else
        operations.push_back({nullptr, 0,
                              token.text == "x"   ? 0
                              : token.text == "y" ? 1
                              : token.text == "z" ? 2
                                                  : -1,
                              any_value});
    }

    /// Reads up to the closing parenthesis, and returns their number.
    unsigned int arguments()
    {
      unsigned int n = 0;
      do
      {
        expression(1);
        ++n;
      } while (tokens.at(next++).text == ",");
      return n;
    }

    std::vector<Token> tokens;
    std::size_t next = 0;
  };

  FormulaRange::FormulaRange(const std::string_view expression)
    : operations(Compiler(expression).operations)
  {
    operations.shrink_to_fit();
  }

  Range FormulaRange::over(const std::array<Range, 3> &box) const
  {
    std::vector<Range> stack;
    stack.reserve(operations.size());
    for (const auto &[rule, n_arguments, axis, constant] : operations)
    {
      const Range *arguments = stack.data() + stack.size() - n_arguments;
      Range result = axis >= 0 ? box[axis] : constant;
      if (rule != nullptr)
        result =
          is_logical(rule) || std::all_of(arguments, arguments + n_arguments, is_known) ? rule(arguments) : any_value;
      stack.resize(stack.size() - n_arguments);
      stack.push_back(is_known(result) ? result : any_value);
    }
    return stack.back();
  }
} // namespace ventcel::input
