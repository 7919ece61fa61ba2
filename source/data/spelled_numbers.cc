#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>
#include <ventcel/data/spelled_numbers.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace ventcel::data
{
  namespace
  {
    std::optional<double> plain_number(const std::string_view text)
    {
      double number = 0;
      const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
      if (error == std::errc() && stop == text.data() + text.size() && std::isfinite(number))
        return number;
      return std::nullopt;
    }

    /// Removes the signs for thousands from the digits before the decimal sign. False if they stand elsewhere.
    bool ungroup(std::string &whole, const std::string_view signs)
    {
      const std::size_t start = whole.find_first_not_of('-'), first = whole.find_first_of(signs);
      if (first == std::string::npos)
        return true;
      if (first == start || first > start + 3 || whole[start] == '0' || (whole.size() - first) % 4 != 0)
        return false;
      const char sign = whole[first];
      for (std::size_t i = first; i < whole.size(); ++i)
        if ((i - first) % 4 == 0 ? whole[i] != sign : !is_digit(whole[i]))
          return false;
      whole.erase(std::remove(whole.begin(), whole.end(), sign), whole.end());
      return true;
    }

    std::optional<double> number_with(const char decimal_sign, const std::string_view field)
    {
      if (field.find(decimal_sign == '.' ? ',' : '.') == std::string_view::npos)
        if (const std::optional<double> number = plain_number(field))
          return number;

      std::string text(starts_with(field, "+") && !starts_with(field, "+-") ? field.substr(1) : field);
      if (std::any_of(text.begin(), text.end(), [](const char c) { return (c & 0x80) != 0; }))
        for (const auto &[typographic, plain] :
             {std::pair("\u2212", "-"), {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2019", "'"}})
          text = trimmed(replaced(text, typographic, plain));
      std::replace_if(
        text.begin(), text.end(), [](const char c) { return c == 'd' || c == 'D'; }, 'e');

      const std::size_t end = std::min({text.find(decimal_sign), text.find_first_of("eE"), text.size()});
      std::string whole = text.substr(0, end), rest = text.substr(end);
      if (!ungroup(whole, decimal_sign == '.' ? ", '" : ". '") || rest.find_first_of(".,", 1) != std::string::npos)
        return std::nullopt;
      std::replace(rest.begin(), rest.end(), ',', '.');
      return plain_number(whole + rest);
    }
  } // namespace

  bool SpelledNumbers::could_be_number(const std::string_view field)
  {
    return number_with('.', field) || number_with(',', field);
  }

  bool SpelledNumbers::means_no_data(const std::string_view field)
  {
    const auto words = {"",     "-",      "*",    "nan",    "-nan", "na",   "n/a", "#n/a",
                        "null", "<null>", "none", "nodata", "inf",  "-inf", "+inf"};
    return std::find(words.begin(), words.end(), folded(field)) != words.end();
  }

  void SpelledNumbers::observe(const std::string_view field)
  {
    // Only a field that could change what is known is read.
    const bool has_comma = field.find(',') != std::string_view::npos,
               has_point = field.find('.') != std::string_view::npos;
    if (has_comma && !has_decimal_comma)
      has_decimal_comma = number_with(',', field) && (!may_group || !number_with('.', field));
    if (has_point && !has_decimal_point)
      has_decimal_point = number_with('.', field) && (!may_group || !number_with(',', field));
  }

  double SpelledNumbers::read(const std::string_view field) const
  {
    // Most numbers are read at once.
    const bool has_comma = field.find(',') != std::string_view::npos;
    if (!has_comma && !has_decimal_comma)
      if (const std::optional<double> number = plain_number(field))
        return *number;
    if (std::array<char, 32> digits{}; has_decimal_comma && !has_decimal_point && field.size() <= digits.size() &&
                                       field.find('.') == std::string_view::npos)
    {
      std::replace_copy(field.begin(), field.end(), digits.begin(), ',', '.');
      if (const std::optional<double> number = plain_number({digits.data(), field.size()}))
        return *number;
    }

    const std::optional<double> with_point = number_with('.', field), with_comma = number_with(',', field);
    if (with_point && with_comma && *with_point != *with_comma)
    {
      if (!may_group)
        return has_comma ? *with_comma : *with_point;
      if (has_decimal_point != has_decimal_comma)
        return has_decimal_point ? *with_point : *with_comma;
      throw InputError("in " + in_quotes(field) + " the sign could mark decimals or thousands, and the other numbers " +
                       "do not tell which. Save the file with a decimal point and no signs for thousands.");
    }
    if (with_point || with_comma)
      return with_point ? *with_point : *with_comma;
    if (means_no_data(field))
      return NAN;
    throw InputError(in_quotes(field) + " is not a number.");
  }
} // namespace ventcel::data
