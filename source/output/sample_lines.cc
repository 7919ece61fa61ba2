#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/data/spelled_numbers.h>
#include <ventcel/output/sample_lines.h>
#include <ventcel/output/tables.h>

namespace ventcel
{
  namespace
  {
    /// The results of each species, and what its columns have after their names.
    std::vector<std::pair<const Results *, std::string>> each_species(const Results &results)
    {
      std::vector<std::pair<const Results *, std::string>> list = {{&results, ""}};
      for (std::size_t k = 1; k < results.species.size(); ++k)
        list.emplace_back(&results.species[k], " of " + results.species[k].name);
      return list;
    }

    std::string sample_line(const std::vector<std::string> &row, const int status,
                            const std::vector<std::string> &values, const std::string &message)
    {
      std::string line;
      for (const std::string &field : row)
      {
        // A spreadsheet would take such a label for a formula.
        const bool is_like_formula = field.find_first_of("=+-@") == 0 && !data::SpelledNumbers::could_be_number(field);
        line += csv_text(is_like_formula ? "'" + field : field) + ",";
      }
      return line + std::to_string(status) + "," + joined(values, ",") + "," + csv_text(replaced(message, "\n", " ")) +
             "\n";
    }
  } // namespace

  SampleLines::SampleLines(const std::vector<std::string> &titles, const Results &outline, const bool has_equal_times)
    : names_times(has_equal_times)
  {
    for (const std::string &title : titles)
      first_line += csv_text(title) + ",";
    first_line += "status,";
    for (const NamedValue &entry : entries(outline))
      if (places.emplace(entry.name, places.size()).second)
        first_line += csv_text(entry.name) + ",";
    first_line += "message\n";
  }

  std::vector<NamedValue> SampleLines::entries(const Results &results) const
  {
    std::vector<NamedValue> list;
    for (const auto &species : each_species(results))
    {
      const Results &one = *species.first;
      const std::string &whose = species.second;
      const auto when = [&](const std::size_t n) {
        return whose +
               (names_times ? " at " + exact_text(one.points.at(n).time) : " at output " + std::to_string(n + 1));
      };

      list.push_back({"mass" + whose, one.mass.final});
      for (const PeakResult &peak : one.peaks)
      {
        list.push_back({"peak: " + peak.name + whose, peak.value});
        list.push_back({"time of peak: " + peak.name + whose, peak.time});
      }
      for (const ObservationResult &observation : one.observations)
        for (std::size_t n = 0; n < observation.values.size(); ++n)
          list.push_back({"observation: " + observation.name + when(n), observation.values[n]});
      for (std::size_t p = 0; !one.points.empty() && p < one.points.front().values.size(); ++p)
        for (std::size_t n = 0; n < one.points.size(); ++n)
          list.push_back({"point: " + std::to_string(p + 1) + when(n), one.points[n].values[p]});
    }
    return list;
  }

  std::string SampleLines::line(const std::vector<std::string> &row, const Results &results) const
  {
    std::vector<std::string> values(places.size()), messages;
    if (!results.converged)
      messages.push_back("fault: " + results.fault);
    for (const std::string &warning : results.warnings)
      messages.push_back("warning: " + warning);

    for (const auto &[one, whose] : each_species(results))
      for (const PeakResult &peak : one->peaks)
        if (peak.is_at_jump)
          messages.push_back("at_jump: " + peak.name + whose);

    // Materials may touch in one sample and not in the others.
    for (const NamedValue &entry : entries(results))
      if (const auto place = places.find(entry.name); place != places.end())
        values[place->second] = exact_text(entry.value);
      else
        messages.push_back("also: " + entry.name + " = " + exact_text(entry.value));
    return sample_line(row, results.converged ? 0 : 3, values, joined(messages, " | "));
  }

  std::string SampleLines::failure(const std::vector<std::string> &row, const int status,
                                   const std::string &error) const
  {
    return sample_line(row, status, std::vector<std::string>(places.size()), "error: " + error);
  }
} // namespace ventcel
