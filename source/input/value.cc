#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/formula_syntax.h>
#include <ventcel/input/value.h>

#include <cmath>

namespace ventcel::input
{
  namespace
  {
    /// As in the second half of `0,05` or `1,000`.
    bool has_leading_zero(const std::string_view item)
    {
      return item.size() > 1 && item[0] == '0' && is_digit(item[1]);
    }

    [[noreturn]] void refuse_comma(const Value &left, const Value &right)
    {
      const std::string before = shortened(left.text());
      const std::string after = shortened(right.text());
      throw InputError("the comma in \"" + before + "," + after + "\" may be part of a number. Write one number with " +
                       "a decimal point and no comma, or two as \"" + before + ", " + after + "\".");
    }

    bool is_doubtful(const Value &left, const Value &right)
    {
      return could_be_decimal_comma(left.text(), right.text());
    }

    void check_leading_zeros(const std::vector<Value> &items)
    {
      for (std::size_t i = 1; i < items.size(); ++i)
        if (is_doubtful(items[i - 1], items[i]) && has_leading_zero(items[i].text()))
          refuse_comma(items[i - 1], items[i]);
    }

    /// `0,1,2` and `0,0.5,1` are lists. `0, 0,4, 1` is not, nor is `1,5` where one number would do.
    void check_decimal_commas(const std::vector<Value> &items, const std::size_t fewest)
    {
      check_leading_zeros(items);
      bool has_spaces = false;
      for (std::size_t i = 1; i < items.size(); ++i)
        has_spaces = has_spaces || *std::prev(items[i].text().data()) == ' ';

      if (has_spaces || (items.size() == 2 && fewest == 1))
        for (std::size_t i = 1; i < items.size(); ++i)
          if (is_doubtful(items[i - 1], items[i]))
            refuse_comma(items[i - 1], items[i]);
    }

    TimeFactor::Table read_table(const Value &value)
    {
      TimeFactor::Table table;
      for (const Value &row : value.items(','))
      {
        const std::vector<Value> columns = row.items(':');
        if (columns.size() != 2)
          throw InputError("expected a table like \"0: 1, 1e5: 0\", but " + in_quotes(row.text()) +
                           " is not one time and one value.");
        const double time = columns[0].real();
        if (!table.empty() && time <= table.back().first)
          throw InputError("the times of a table must increase, but " + exact_text(time) + " follows " +
                           exact_text(table.back().first) + ".");
        table.emplace_back(time, columns[1].real());
      }
      return table;
    }
  } // namespace

  Value::Value(const std::string_view text, const Names &defined, const std::filesystem::path &folder)
    : characters(text)
    , known_names(&defined)
    , base_folder(&folder)
  {
  }

  bool Value::is(const std::string_view word) const
  {
    return normal_word(characters) == normal_word(word);
  }

  std::vector<Value> Value::items(const char separator) const
  {
    std::vector<Value> values;
    for (const std::string_view item : split(characters, separator))
      values.emplace_back(item, *known_names, *base_folder);
    return values;
  }

  double Value::real(const Sign sign) const
  {
    const double number = evaluate_constant(characters, *known_names);
    if (sign == Sign::positive && number <= 0)
      throw InputError("expected a positive number, not " + exact_text(number) + ".");
    if (sign == Sign::not_negative && number < 0)
      throw InputError("expected zero or a positive number, not " + exact_text(number) + ".");
    return number;
  }

  std::vector<double> Value::reals(const Sign sign, const std::size_t fewest) const
  {
    if (characters.find(';') != std::string_view::npos)
      throw InputError(
        "this list takes commas between its items, not \";\"" +
        std::string(characters.find(',') == std::string_view::npos ? "." : ", and a point for decimals."));
    const std::vector<Value> list = items(',');
    check_decimal_commas(list, fewest);
    if (list.size() < fewest)
      throw InputError("expected at least " + std::to_string(fewest) + " numbers, with commas between them.");

    std::vector<double> numbers;
    numbers.reserve(list.size());
    for (const Value &item : list)
      numbers.push_back(item.real(sign));
    return numbers;
  }

  unsigned int Value::count(const unsigned int least, const unsigned int most) const
  {
    const double number = real();
    const double whole = std::round(number);
    if (std::abs(number - whole) > 1e-13 * std::abs(whole) || whole < least || whole > most) // 0.3 / 0.1 is 3
      throw InputError("expected a whole number from " + std::to_string(least) + " to " + std::to_string(most) +
                       ", not " + exact_text(number) + ".");
    return static_cast<unsigned int>(whole);
  }

  std::vector<unsigned int> Value::counts(const char separator, const unsigned int most) const
  {
    const std::vector<Value> list = items(separator);
    if (separator == ',')
      check_leading_zeros(list);

    std::vector<unsigned int> numbers;
    numbers.reserve(list.size());
    for (const Value &item : list)
      numbers.push_back(item.count(1, most));
    return numbers;
  }

  std::vector<double> Value::point(const unsigned int dim) const
  {
    if (items(',').size() != dim)
      throw InputError("expected points of " + std::to_string(dim) + " coordinates, with commas within a point " +
                       "and \";\" between points, but found " + in_quotes(characters) + ".");
    return reals(Sign::any, dim);
  }

  std::vector<std::vector<double>> Value::points(const unsigned int dim) const
  {
    std::vector<std::vector<double>> list;
    for (const Value &item : items(';'))
      list.push_back(item.point(dim));
    return list;
  }

  std::vector<std::string> Value::names() const
  {
    std::vector<std::string> list;
    for (const Value &item : items(','))
      list.emplace_back(unquoted(item.text()));
    return list;
  }

  bool Value::boolean() const
  {
    return choice<bool>({{"true", true}, {"false", false}, {"yes", true}, {"no", false}, {"on", true}, {"off", false}});
  }

  Formula Value::formula(const Variables allowed) const
  {
    return {characters, *known_names, allowed};
  }

  std::optional<TimeFactor::Table> Value::table() const
  {
    const bool is_conditional = characters.find('?') != std::string_view::npos;
    if (is_conditional || characters.find(':') == std::string_view::npos)
      return {};
    return read_table(*this);
  }

  TimeFactor Value::time_factor() const
  {
    if (std::optional<TimeFactor::Table> rows = table())
      return TimeFactor::from_table(std::move(*rows));

    const Formula of_time = formula({0, true});
    if (const std::optional<double> constant = of_time.constant())
      return *constant;
    return TimeFactor::from_function([of_time](const double time) { return Formula::Evaluator(of_time)({}, time); },
                                     [range = of_time.range()](const double begin, const double end) {
                                       return range.over({{{}, {}, {}, followed_range(begin, end)}});
                                     });
  }

  std::filesystem::path Value::path() const
  {
    return resolve_path(characters, *base_folder);
  }

  void Value::refuse_choice(const std::vector<std::string> &words) const
  {
    throw InputError(in_quotes(characters) + " is not one of: " + joined(words, ", ") + "." +
                     suggestion(characters, words));
  }

  std::string normal_word(const std::string_view word)
  {
    std::string spaced(unquoted(word));
    for (const std::string_view dash : {"-", "_", "\u2010", "\u2011", "\u2013", "\u2212"})
      spaced = replaced(spaced, dash, " ");
    return folded(spaced);
  }

  std::filesystem::path resolve_path(const std::string_view text, const std::filesystem::path &folder)
  {
    const std::string_view typed = unquoted(text);
    if (typed.empty())
      throw InputError("the path is empty.");
    std::error_code ignored;
    return std::filesystem::exists(folder / typed, ignored) ? folder / typed : folder / replaced(typed, "\\", "/");
  }
} // namespace ventcel::input
