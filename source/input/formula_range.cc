#include <ventcel/base/assert.h>
#include <ventcel/input/formula_range.h>
#include <ventcel/input/formula_syntax.h>

#include <algorithm>
#include <map>

namespace ventcel::input
{
  namespace
  {
    constexpr int n_variables = std::tuple_size_v<VariableRanges>;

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

  /// Turns tokens into operations, by precedence climbing. The limit on a formula's length bounds its recursion.
  class FormulaRange::Compiler
  {
  public:
    explicit Compiler(const std::string_view text)
      : tokens(tokenize(text))
    {
      expression(1);
    }

    std::vector<Operation> operations;

  private:
    std::string_view peek() const { return next < tokens.size() ? std::string_view(tokens[next].text) : ""; }

    void push_constant(const double value) { operations.push_back({nullptr, 0, -1, {value, value}}); }

    void apply(const std::string_view name, const unsigned int n)
    {
      operations.push_back({interval_rule(name, n), n});
      VENTCEL_ASSERT(operations.back().rule != nullptr, "every function of a formula has an interval rule");
    }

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
        push_constant(token.number);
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
        call(token.text);
      }
      else
        operations.push_back({nullptr, 0, int(std::string_view("xyzt").find(token.text))});
    }

    void call(const std::string &name)
    {
      const std::size_t first = operations.size();
      const unsigned int n = arguments();
      if (name == "data")
      {
        const int number = int(operations[first].constant.low);
        operations.resize(first);
        operations.push_back({nullptr, 0, n_variables + number});
      }
      else if (name == "min" || name == "max" || name == "sum" || name == "avg")
        for (unsigned int i = 1; i < n; ++i)
          apply(name == "avg" ? "sum" : name, 2);
      else
        apply(name, n);

      if (name == "avg")
      {
        push_constant(n);
        apply("/", 2);
      }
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

  FormulaRange::FormulaRange(const std::string_view expression, const std::vector<PlaceFunction> &data)
    : operations(Compiler(expression).operations)
  {
    operations.shrink_to_fit();
    for (const PlaceFunction &function : data)
    {
      data_bounds.push_back(function.bounds);
      data_levels.push_back(function.levels);
    }
  }

  bool FormulaRange::is_zero_in(const VariableRanges &box) const
  {
    if (over(box).size() == 0)
      return true;
    for (auto data = data_levels.begin(); data != data_levels.end(); ++data)
      if (*data && std::find(data_levels.begin(), data, *data) == data)
        if (const std::vector<double> &levels = (**data)(box);
            !levels.empty() && is_zero_for(box, data->get(), &levels.front(), &levels.back()))
          return true;
    return false;
  }

  bool FormulaRange::is_zero_for(const VariableRanges &box, const Levels *of_data, const double *first,
                                 const double *last) const
  {
    if (over(box, of_data, {*first, *last}).size() == 0)
      return true;
    const double *middle = first + (last - first) / 2;
    return first < last && is_zero_for(box, of_data, first, middle) && is_zero_for(box, of_data, middle + 1, last);
  }

  Enclosure FormulaRange::over(const VariableRanges &box, const Levels *of_data, const Enclosure &given) const
  {
    thread_local std::vector<Enclosure> stack;
    stack.clear();
    for (const auto &[rule, n_arguments, input, constant] : operations)
    {
      Enclosure result = constant;
      if (rule != nullptr)
        result = rule(stack.data() + stack.size() - n_arguments);
      else if (input >= 0 && input < n_variables)
        result = box[input];
      else if (input >= 0 && of_data != nullptr && data_levels[input - n_variables].get() == of_data)
        result = given;
      else if (input >= 0 && data_bounds[input - n_variables])
        result = data_bounds[input - n_variables](box);
      stack.resize(stack.size() - n_arguments);
      stack.push_back(result);
    }
    return stack.back();
  }
} // namespace ventcel::input
