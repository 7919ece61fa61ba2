#include <ventcel/base/words.h>
#include <ventcel/data/formats.h>
#include <ventcel/data/rows.h>
#include <ventcel/data/spelled_numbers.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace ventcel::data
{
  namespace
  {
    using Fields = std::vector<std::string_view>;

    constexpr std::size_t no_column = std::string::npos;

    /// In lower case, and without a unit in brackets.
    std::string plain_title(const std::string_view title)
    {
      return folded(unquoted(trimmed(replaced(title.substr(0, title.find_first_of("([")), "\u00A0", " "))));
    }

    bool is_among(const std::string &word, const std::initializer_list<std::string> &words)
    {
      return std::find(words.begin(), words.end(), word) != words.end();
    }

    /// 0, 1 or 2 for the title of a coordinate, as GIS tools and ParaView write them, and otherwise 3.
    unsigned int axis_of(const std::string_view title)
    {
      std::string word = plain_title(title);
      word.erase(
        std::remove_if(word.begin(), word.end(), [](const char c) { return c == ' ' || c == '_' || c == '-'; }),
        word.end());
      for (unsigned int d = 0; d < 3; ++d)
        if (const std::string x(1, "xyz"[d]);
            is_among(word, {x, x + "coord", x + "coordinate", "coord" + x, "point" + x, "utm" + x, x + "utm",
                            "points:" + std::to_string(d)}) ||
            is_among(plain_title(title), {x + "_m", x + "_ft", x + "/m"}))
          return d;
      return is_among(word, {"east", "easting"}) ? 0 : is_among(word, {"north", "northing"}) ? 1 : 3;
    }

    std::size_t count_numbers(const Fields &fields)
    {
      return std::count_if(fields.begin(), fields.end(), SpelledNumbers::could_be_number);
    }

    std::string listing(const Fields &fields)
    {
      return shortened(joined({fields.begin(), fields.end()}, ", "));
    }

    /// Where the coordinates and the values stand.
    struct TableLayout
    {
      Fields header; ///< empty if there is none
      std::size_t n_columns = 0;
      std::array<std::size_t, 3> coordinates = {no_column, no_column, no_column};
      std::size_t value = no_column;
      std::size_t unused_z = no_column; ///< in two dimensions
    };

    /// Moves to the first row of data, past titles and units, and returns the header if there is one.
    Fields find_header(Rows &rows)
    {
      const auto is_coordinate = [](const std::string_view title) { return axis_of(title) < 3; };
      Fields header;
      Rows ahead = rows;
      ahead.keeps_comments = true;
      for (unsigned int n = 0; (n < 200 || !header.empty()) && ahead.next(); ++n)
        if (const Fields &fields = ahead.fields(); fields.size() > 1 &&
                                                   std::any_of(fields.begin(), fields.end(), is_coordinate) &&
                                                   (header.empty() || count_numbers(fields) == 0))
          header = fields;
        else if (!header.empty() && count_numbers(fields) > 0)
        {
          rows = ahead;
          rows.keeps_comments = false;
          return header;
        }

      Fields before;
      while (header.empty() && rows.next())
      {
        if (count_numbers(rows.fields()) < 2)
          before = rows.fields();
        else if (before.size() == rows.fields().size())
          throw InputError("the header names no coordinate: " + listing(before) + ". Call them x, y and z.");
        else
          return {};
      }
      throw InputError("expected an ESRI ASCII grid, a VTU file, or a table with rows of coordinates and a value.");
    }

    /// Whether the first rows have words in a column, and no number. A measurement such as <0.5 counts as one.
    bool holds_text(Rows rows, const std::size_t column)
    {
      bool has_words = false;
      for (unsigned int n = 0; n < 1000 && (n == 0 || rows.next()); ++n)
        if (const std::string_view field = column < rows.fields().size() ? rows.fields()[column] : "";
            SpelledNumbers::could_be_number(
              trimmed(field.substr(starts_with(field, "<") || starts_with(field, ">") ? 1 : 0))))
          return false;
        else
          has_words = has_words || !SpelledNumbers::means_no_data(field);
      return has_words;
    }

    /// The columns with a title that could hold the values.
    std::vector<std::size_t> value_candidates(const Fields &header, const Rows &rows)
    {
      std::vector<std::size_t> candidates;
      for (std::size_t i = 0; i < header.size() && candidates.size() < 2; ++i)
        if (axis_of(header[i]) == 3 &&
            !is_among(plain_title(header[i]), {"", "id", "fid", "oid", "objectid", "no", "nr", "index", "name"}) &&
            !holds_text(rows, i))
          candidates.push_back(i);
      return candidates;
    }

    std::size_t find_value_column(const Fields &header, const Rows &rows, const std::string &column)
    {
      // The closest spelling counts: K and k may be two columns.
      std::vector<std::size_t> found;
      for (unsigned int looseness = 0; looseness < 3 && found.empty(); ++looseness)
        for (std::size_t i = 0; i < header.size(); ++i)
          if (looseness == 0 ? header[i] == column
                             : (looseness == 1 ? folded(header[i]) : plain_title(header[i])) == folded(column))
            found.push_back(i);
      const bool is_named = !found.empty();
      if (found.empty() && folded(column) == "c")
        found = value_candidates(header, rows);
      const auto is_z = [](const std::string_view title) { return axis_of(title) == 2; };
      if (const std::size_t z = std::find_if(header.begin(), header.end(), is_z) - header.begin();
          !is_named && found.size() == 1 && found.front() < z && z < header.size())
        found.push_back(z); // in "Station, x, y, z" either may be meant
      if (found.empty() && folded(column) == "c" && header.size() == 3 && axis_of(header[2]) == 2)
        return 2; // x, y, z is a surface
      if (found.size() != 1)
        throw InputError(
          (found.empty() ? "no column is called " + in_quotes(column) : "several columns could hold the values") +
          ". Set Array to one of: " + listing(header) + ".");
      return found.front();
    }

    TableLayout find_layout(Rows &rows, const std::string &column, const unsigned int dim)
    {
      TableLayout layout = {find_header(rows)};
      const Fields &header = layout.header;
      layout.n_columns = (header.empty() ? rows.fields() : header).size();
      if (header.empty())
      {
        if (layout.n_columns > dim + 1 || folded(column) != "c")
          throw InputError("without a header, a row holds up to " + std::to_string(dim) + " coordinates and then the " +
                           "value, and no Array can be chosen. Add a first line such as x, y, " + column + ".");
        layout.value = layout.n_columns - 1;
        for (std::size_t d = 0; d < layout.value; ++d)
          layout.coordinates[d] = d;
        return layout;
      }

      layout.value = find_value_column(header, rows, column);
      for (std::size_t i = 0; i < header.size(); ++i)
        if (const unsigned int d = axis_of(header[i]); d < dim && i != layout.value)
        {
          if (layout.coordinates[d] != no_column)
            throw InputError("both " + in_quotes(header[layout.coordinates[d]]) + " and " + in_quotes(header[i]) +
                             " could be the coordinate " + "xyz"[d] + ". Rename one.");
          layout.coordinates[d] = i;
        }
        else if (d == 2 && i != layout.value)
          layout.unused_z = i;
      for (std::size_t i = 0; i < header.size(); ++i)
        for (unsigned int d = 0; d < 2; ++d)
          if (const std::string title = plain_title(header[i]) + " ";
              layout.coordinates[d] == no_column && i != layout.value && title[0] == "xy"[d] &&
              std::isalpha(static_cast<unsigned char>(title[1])) == 0)
            throw InputError(in_quotes(header[i]) + " could be the coordinate " + "xy"[d] +
                             ". Call it that, or something else.");
      return layout;
    }

    /// A mesh in the xz or the yz plane calls its axes x and y, and a table of that plane would lose its z.
    void require_no_lost_axis(Rows rows, const TableLayout &layout, const Points &points)
    {
      const auto varies = [&](const unsigned int d)
      {
        return std::any_of(points.places.begin(), points.places.end(),
                           [&](const Place &place) { return place[d] != points.places.front()[d]; });
      };
      if (layout.unused_z >= rows.fields().size() || (varies(0) && varies(1)))
        return;
      for (const std::string_view first = rows.fields()[layout.unused_z]; rows.next();)
        if (layout.unused_z < rows.fields().size() && rows.fields()[layout.unused_z] != first)
          throw InputError("the points lie in a vertical plane, but a case in two dimensions has no z. Call the two "
                           "columns that vary x and y, or if the values do not depend on z, delete it.");
    }

    void add_point(const Rows &rows, const TableLayout &layout, const SpelledNumbers &numbers, Points &points)
    {
      const Fields &fields = rows.fields();
      const bool must_be_full = layout.header.empty() || rows.delimiter() == ' ';
      if (fields.size() > layout.n_columns || (must_be_full && fields.size() < layout.n_columns))
        throw InputError("expected " + std::to_string(layout.n_columns) + " columns, but found " +
                         std::to_string(fields.size()) + "." +
                         (rows.delimiter() == ',' && fields.size() > layout.n_columns
                            ? " With commas between the columns, decimals take a point."
                            : ""));
      if (points.values.size() == most_values)
        throw InputError("more than the limit of " + std::to_string(most_values) + " rows.");
      const auto number = [&](const std::size_t i) { return i < fields.size() ? numbers.read(fields[i]) : NAN; };

      Place &place = points.places.emplace_back();
      for (unsigned int d = 0; d < 3; ++d)
        if (layout.coordinates[d] != no_column && !(std::abs(place[d] = number(layout.coordinates[d])) < 1e50))
          throw InputError(std::string("the coordinate ") + "xyz"[d] + " is missing or too large.");

      // These are what rasters leave in a table where they have no data.
      const double value = number(layout.value);
      points.values.push_back(value == -9999 || std::abs(value) > 1e38 ? NAN : value);
    }
  } // namespace

  Points read_table(const std::string_view text, const std::string &column, const unsigned int dim)
  {
    Rows rows(text);
    const TableLayout layout = find_layout(rows, column, dim);
    const Rows first = rows;
    Points points;
    points.has_plan = layout.coordinates[0] != no_column && layout.coordinates[1] != no_column;
    SpelledNumbers numbers;
    try
    {
      if (text.find(rows.delimiter() == ',' ? '"' : ',') != std::string_view::npos)
      {
        do
          for (const std::size_t i :
               {layout.coordinates[0], layout.coordinates[1], layout.coordinates[2], layout.value})
            if (i < rows.fields().size())
              numbers.observe(rows.fields()[i]);
        while (rows.next());
        rows = first;
      }
      do
        if (rows.fields() != layout.header) // files that were joined repeat it
          add_point(rows, layout, numbers, points);
      while (rows.next());
    }
    catch (const InputError &error)
    {
      throw InputError("line " + std::to_string(rows.line()) + ": " + error.what());
    }
    require_no_lost_axis(first, layout, points);
    if (std::count(points.places.begin(), points.places.end(), points.places.front()) ==
        std::ptrdiff_t(points.places.size()))
      throw InputError("all rows are at one place. Check the columns of the coordinates.");
    return points;
  }
} // namespace ventcel::data
