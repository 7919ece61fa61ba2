#include <ventcel/base/words.h>
#include <ventcel/data/formats.h>
#include <ventcel/data/spelled_numbers.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace ventcel::data
{
  namespace
  {
    /// The words of a text, between blanks.
    class Words
    {
    public:
      explicit Words(const std::string_view all)
        : text(all)
      {
        advance();
      }

      /// Empty at the end.
      std::string_view word() const { return text.substr(begin, end - begin); }

      void advance()
      {
        const auto is_blank = [&](const std::size_t i) { return text[i] == ' ' || text[i] == '\n' || text[i] == '\t'; };
        for (begin = end; begin < text.size() && is_blank(begin);)
          ++begin;
        for (end = begin; end < text.size() && !is_blank(end);)
          ++end;
      }

      std::size_t line() const { return 1 + std::count(text.begin(), text.begin() + begin, '\n'); }

    private:
      std::string_view text;
      std::size_t begin = 0, end = 0;
    };

    bool is_raster_key(const std::string &word)
    {
      const auto keys = {"ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
                         "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};
      return std::find(keys.begin(), keys.end(), word) != keys.end();
    }

    using RasterHeader = std::map<std::string, double>;

    double header_value(const RasterHeader &header, const std::string &key)
    {
      const auto found = header.find(key);
      if (found == header.end() || std::isnan(found->second))
        throw InputError("the header lacks " + key + ".");
      return found->second;
    }

    /// The centres of the cells along x or y, and their width.
    std::pair<std::vector<double>, double> cell_centres(const RasterHeader &header, const std::string &axis,
                                                        const std::string &count_key)
    {
      const double count = header_value(header, count_key);
      const double width = header_value(header, header.count("d" + axis) > 0 ? "d" + axis : "cellsize");
      const double first = header.count(axis + "llcenter") > 0 ? header_value(header, axis + "llcenter")
                                                               : header_value(header, axis + "llcorner") + width / 2;
      if (count < 1 || count != std::round(count) || count > most_values)
        throw InputError(count_key + " must be a whole number from 1 to " + std::to_string(most_values) + ".");
      if (!(width > 1e-12 * std::abs(first) && width < 1e50))
        throw InputError("the size of a cell must be positive, and not be lost in the round-off of its coordinates.");

      std::vector<double> centres(static_cast<std::size_t>(count));
      for (std::size_t i = 0; i < centres.size(); ++i)
        centres[i] = first + double(i) * width;
      return {centres, width};
    }
  } // namespace

  bool is_raster(const std::string_view text)
  {
    Words words(text.substr(0, 1000));
    const bool starts_with_key = is_raster_key(folded(words.word()));
    words.advance();
    return starts_with_key && SpelledNumbers::could_be_number(words.word());
  }

  Lattice read_raster(const std::string_view text)
  {
    Words words(text);
    SpelledNumbers numbers;
    numbers.expect_no_grouping();
    const auto take_number = [&]
    {
      try
      {
        const double number = numbers.read(words.word());
        words.advance();
        return number;
      }
      catch (const InputError &error)
      {
        throw InputError("line " + std::to_string(words.line()) + ": " + error.what());
      }
    };

    RasterHeader header;
    for (std::string key; is_raster_key(key = folded(words.word()));)
    {
      words.advance();
      if (!header.emplace(key, take_number()).second)
        throw InputError("the header has " + key + " twice.");
    }
    Lattice lattice;
    std::tie(lattice.nodes[0], lattice.lone_width[0]) = cell_centres(header, "x", "ncols");
    std::tie(lattice.nodes[1], lattice.lone_width[1]) = cell_centres(header, "y", "nrows");
    const std::size_t n_columns = lattice.nodes[0].size(), n_rows = lattice.nodes[1].size(), n = n_columns * n_rows;
    if (n > most_values)
      throw InputError("the grid has more than the limit of " + std::to_string(most_values) + " cells.");

    // Tools write the mark of no data with fewer digits in one place than in another.
    const double no_data = header.emplace("nodata_value", -9999).first->second;
    const double tolerance = std::abs(no_data) * (std::abs(no_data) > 1e15 ? 1e-5 : 1e-7);
    std::size_t n_found = 0;
    for (; !words.word().empty(); ++n_found)
      if (const double value = take_number(); n_found < n)
        lattice.values.push_back(std::abs(value - no_data) <= tolerance || std::abs(value) > 1e38 ? NAN : value);
    if (n_found != n)
      throw InputError("expected " + std::to_string(n_rows) + " rows of " + std::to_string(n_columns) +
                       " values, but found " + std::to_string(n_found) + " values.");

    // The first row is the northern one.
    const auto row = [&](const std::size_t i) { return lattice.values.data() + i * n_columns; };
    for (std::size_t i = 0; i < n_rows / 2; ++i)
      std::swap_ranges(row(i), row(i + 1), row(n_rows - 1 - i));
    return lattice;
  }
} // namespace ventcel::data
