#pragma once

#include <optional>
#include <string_view>

namespace ventcel::data
{
  /// Reads numbers as spreadsheets and GIS tools spell them in any country: 1234.5, 1234,5, 1.234,5, 1,234.5, 1 234,5.
  /// One file has one decimal sign, which its numbers reveal.
  class SpelledNumbers
  {
  public:
    /// Whether the field is a number with either decimal sign.
    static bool could_be_number(std::string_view field);

    /// Whether the field is empty, or NaN, NA or the like.
    static bool means_no_data(std::string_view field);

    /// Shows it a field of the file. A file without a comma in any number needs none shown.
    void observe(std::string_view field);

    /// NaN where it means no data. Throws InputError if it is no number, or could be two.
    double read(std::string_view field) const;

    /// For a format that has no signs for thousands.
    void expect_no_grouping() { may_group = false; }

  private:
    bool has_decimal_point = false;
    bool has_decimal_comma = false;
    bool may_group = true;
  };
} // namespace ventcel::data
