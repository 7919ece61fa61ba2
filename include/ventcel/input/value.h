#pragma once

#include <ventcel/input/formula.h>
#include <ventcel/time/time_factor.h>

#include <filesystem>
#include <optional>
#include <vector>

namespace ventcel::input
{
  /// The words that a key accepts, each with its meaning.
  template <typename T>
  using Choices = std::vector<std::pair<std::string, T>>;

  enum class Sign
  {
    any,
    not_negative,
    positive
  };

  /// The text of a key, or an item of it, with the ways to read it. It refers to its arguments and owns nothing.
  /// A member that cannot read the text throws an InputError with the cause alone; the caller knows the place.
  class Value
  {
  public:
    Value(std::string_view text, const Names &defined, const std::filesystem::path &folder);

    std::string_view text() const { return characters; }

    /// Whether this is the given word, in any letter case, and with "-", "_" and " " taken as equal.
    bool is(std::string_view word) const;

    /// The items of a list; none if the value is empty.
    std::vector<Value> items(char separator) const;

    double real(Sign sign = Sign::any) const;

    /// A list with commas, of at least `fewest` items. A comma that may be a decimal comma is refused.
    std::vector<double> reals(Sign sign, std::size_t fewest = 1) const;

    unsigned int count(unsigned int least, unsigned int most) const;

    /// A list of counts from 1 to `most`.
    std::vector<unsigned int> counts(char separator, unsigned int most) const;

    /// A point of `dim` coordinates with commas between them, and a list of those with ";".
    std::vector<double> point(unsigned int dim) const;
    std::vector<std::vector<double>> points(unsigned int dim) const;

    /// A list with commas, whose items may stand in quotes.
    std::vector<std::string> names() const;

    bool boolean() const;

    Formula formula(Variables allowed) const;

    /// The rows of `time: value, time: value`, if it is such a table.
    std::optional<TimeFactor::Table> table() const;

    /// A formula in t, or a table.
    TimeFactor time_factor() const;

    /// Relative to the folder of the file that holds the value.
    std::filesystem::path path() const;

    template <typename T>
    T choice(const Choices<T> &choices) const
    {
      std::vector<std::string> words;
      for (const auto &[word, meaning] : choices)
      {
        if (is(word))
          return meaning;
        words.push_back(word);
      }
      refuse_choice(words);
    }

    [[noreturn]] void refuse_choice(const std::vector<std::string> &words) const;

  private:
    std::string_view characters;
    const Names *known_names;
    const std::filesystem::path *base_folder;
  };

  /// A word in lower case, without quotes, and with spaces for "-" and "_".
  std::string normal_word(std::string_view word);

  /// A path as it is typed in a file in `folder`: perhaps in quotes, perhaps with the backslashes of Windows.
  std::filesystem::path resolve_path(std::string_view text, const std::filesystem::path &folder);
} // namespace ventcel::input
