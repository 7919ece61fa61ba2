#pragma once

#include <ventcel/model/results.h>

#include <map>

namespace ventcel
{
  /// The lines of `samples.csv`: a row of the user's table, its status, what its run found, and a message.
  class SampleLines
  {
  public:
    /// `outline` has the names of the results. Output times that differ between the rows go by their numbers.
    SampleLines(const std::vector<std::string> &titles, const Results &outline, bool has_equal_times);

    const std::string &header() const { return first_line; }

    std::string line(const std::vector<std::string> &row, const Results &results) const;

    /// For a row that has no results.
    std::string failure(const std::vector<std::string> &row, int status, const std::string &error) const;

  private:
    std::vector<NamedValue> entries(const Results &results) const;

    bool names_times;
    std::map<std::string, std::size_t> places; ///< of the results, by their titles
    std::string first_line;
  };
} // namespace ventcel
