#include <ventcel/base/limits.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/modflow/binary_file.h>
#include <ventcel/modflow/grid.h>
#include <ventcel/modflow/limits.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

// The format is in "MODFLOW 6 - Description of Input and Output", under "Binary Grid File".
namespace ventcel::modflow
{
  namespace
  {
    /// The named arrays of a grid file. A single number is an array of one.
    class GridArrays
    {
    public:
      explicit GridArrays(BinaryFile &source)
        : file(source)
      {
        read_kind();
        header_number("VERSION");
        const std::size_t n_definitions = header_number("NTXT");
        const std::size_t definition_length = header_number("LENTXT");
        std::vector<std::string> definitions(n_definitions);
        for (std::string &definition : definitions)
          definition = file.text(definition_length);
        for (const std::string &definition : definitions)
          read_array(definition);
        if (file.bytes_left() > 0)
          file.refuse_as_damaged("there are bytes after the last array");
      }

      /// Not negative, and at most the limit on cells.
      unsigned int count(const std::string &name) { return indices(name, 1, limits::cells, 0)[0]; }

      std::vector<std::int32_t> integers(const std::string &name, const std::size_t length)
      {
        return take(integer_arrays, name, length);
      }

      /// Numbers from `first` to `last`, less `first`.
      std::vector<unsigned int> indices(const std::string &name, const std::size_t length, const std::int64_t last,
                                        const int first = 1)
      {
        std::vector<unsigned int> result;
        for (const std::int32_t value : integers(name, length))
        {
          if (value < first || value > last)
            file.refuse(name + " has the value " + std::to_string(value) + ", but must be from " +
                        std::to_string(first) + " to " + std::to_string(last) + ".");
          result.push_back(value - first);
        }
        return result;
      }

      /// Where each of `n_rows` rows starts in a list of `n_entries`, and then where the last ends.
      std::vector<unsigned int> starts(const std::string &name, const std::size_t n_rows, const std::size_t n_entries)
      {
        std::vector<unsigned int> result = indices(name, n_rows + 1, n_entries + 1);
        if (result.front() != 0 || result.back() != n_entries || !std::is_sorted(result.begin(), result.end()))
          file.refuse_as_damaged(name + " does not rise from 1 to the end of its list");
        return result;
      }

      std::vector<double> reals(const std::string &name, const std::size_t length)
      {
        return take(real_arrays, name, length);
      }

      bool is_structured = false;

    private:
      void read_kind()
      {
        const std::string kind = file.text(std::min<std::uint64_t>(line_length, file.bytes_left()));
        is_structured = kind == "GRID DIS";
        if (!starts_with(kind, "GRID "))
          file.refuse("this is not a binary grid file of MODFLOW 6, which starts with \"GRID\". MODFLOW writes it as "
                      "MODEL.dis.grb or MODEL.disv.grb, unless the option NOGRB is set.");
        if (!is_structured && kind != "GRID DISV")
          file.refuse("the grid is of type " + in_quotes(kind.substr(5)) +
                      ", but only DIS and DISV can be used. Build the flow model on one of them.");
      }

      std::size_t header_number(const std::string &name)
      {
        std::istringstream line(file.text(line_length));
        std::string word;
        std::size_t number = 0;
        if (!(line >> word >> number) || word != name || number > 10'000)
          file.refuse_as_damaged("the header lacks " + name);
        return number;
      }

      /// A definition is "NAME TYPE NDIM k", k lengths, and perhaps a comment.
      void read_array(const std::string &definition)
      {
        std::istringstream words(definition);
        std::string name, type, ndim;
        unsigned int n_lengths = 0;
        words >> name >> type >> ndim >> n_lengths;
        std::uint64_t length = 1;
        for (std::uint32_t factor = 0; n_lengths > 0 && words >> factor; --n_lengths)
          length = std::min(length * factor, limits::grid_bytes); // which the file cannot hold

        if (words && type == "INTEGER")
          integer_arrays[name] = file.array<std::int32_t>(length);
        else if (words && type == "DOUBLE")
          real_arrays[name] = file.array<double>(length);
        else if (words && type == "CHARACTER")
          file.array<char>(length);
        else
          file.refuse_as_damaged("cannot understand the definition " + in_quotes(definition));
      }

      template <typename T>
      std::vector<T> take(std::map<std::string, std::vector<T>> &arrays, const std::string &name,
                          const std::size_t length) const
      {
        const auto found = arrays.find(name);
        if (found == arrays.end() && name == "ICELLTYPE")
          file.refuse("the grid has no ICELLTYPE, so it is not a flow model's. Give the .grb file of the GWF model.");
        if (found == arrays.end() || found->second.size() != length)
          file.refuse_as_damaged("expected an array " + name + " of length " + std::to_string(length));
        return std::move(arrays.extract(found).mapped());
      }

      static constexpr std::size_t line_length = 50;

      BinaryFile &file;
      std::map<std::string, std::vector<std::int32_t>> integer_arrays;
      std::map<std::string, std::vector<double>> real_arrays;
    };

    /// Row 1 has the largest y.
    void lay_out_rows_and_columns(GridArrays &arrays, Grid &grid)
    {
      const std::vector<double> widths = arrays.reals("DELR", grid.n_columns);
      const std::vector<double> heights = arrays.reals("DELC", grid.n_rows);
      const unsigned int stride = grid.n_columns + 1;
      grid.corners.resize(std::size_t(grid.n_rows + 1) * stride);
      for (unsigned int row = grid.n_rows + 1; row-- > 0;)
        for (unsigned int column = 0, corner = row * stride; column < stride; ++column, ++corner)
          grid.corners[corner] = {column == 0 ? 0 : grid.corners[corner - 1][0] + widths[column - 1],
                                  row == grid.n_rows ? 0 : grid.corners[corner + stride][1] + heights[row]};

      grid.polygon_starts = {0};
      for (unsigned int row = 0; row < grid.n_rows; ++row)
        for (unsigned int column = 0, corner = row * stride; column < grid.n_columns; ++column, ++corner)
        {
          grid.polygons.insert(grid.polygons.end(), {corner + stride, corner + stride + 1, corner + 1, corner});
          grid.polygon_starts.push_back(grid.polygons.size());
          grid.areas.push_back(widths[column] * heights[row]);
        }
    }

    /// The file's polygons run clockwise, and end with their first vertex.
    void lay_out_polygons(GridArrays &arrays, Grid &grid)
    {
      const std::size_t n_corners = arrays.count("NVERT");
      const std::vector<double> coordinates = arrays.reals("VERTICES", 2 * n_corners);
      for (std::size_t corner = 0; corner < n_corners; ++corner)
        grid.corners.push_back({coordinates[2 * corner], coordinates[2 * corner + 1]});

      const std::vector<unsigned int> list = arrays.indices("JAVERT", arrays.count("NJAVERT"), n_corners);
      const std::vector<unsigned int> starts = arrays.starts("IAVERT", grid.n_stacks(), list.size());
      grid.polygon_starts = {0};
      for (unsigned int stack = 0; stack < grid.n_stacks(); ++stack)
      {
        std::vector<unsigned int> polygon(list.rend() - starts[stack + 1], list.rend() - starts[stack]);
        polygon.erase(std::unique(polygon.begin(), polygon.end()), polygon.end());
        if (polygon.size() > 1 && polygon.front() == polygon.back())
          polygon.pop_back();
        grid.polygons.insert(grid.polygons.end(), polygon.begin(), polygon.end());
        grid.polygon_starts.push_back(grid.polygons.size());

        double area = 0;
        for (std::size_t i = 2; i < polygon.size(); ++i)
        {
          const auto &a = grid.corners[polygon[0]], &b = grid.corners[polygon[i - 1]], &c = grid.corners[polygon[i]];
          area += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
        }
        grid.areas.push_back(area);
      }
    }

    /// ANGROT is in degrees, counterclockwise about the origin.
    void move_and_rotate(GridArrays &arrays, Grid &grid)
    {
      const double x0 = arrays.reals("XORIGIN", 1)[0], y0 = arrays.reals("YORIGIN", 1)[0];
      const double angle = arrays.reals("ANGROT", 1)[0] * std::acos(-1.) / 180;
      const double cosine = std::cos(angle), sine = std::sin(angle);
      for (auto &[x, y] : grid.corners)
        std::tie(x, y) = std::pair(x0 + (cosine * x - sine * y), y0 + (sine * x + cosine * y));
    }

    /// Inactive nodes may have any elevations.
    void check_nodes(const Grid &grid, const std::vector<std::int32_t> &domain, const BinaryFile &file)
    {
      for (unsigned int node = 0; node < grid.n_nodes(); ++node)
      {
        if (grid.is_active(node) != (domain[node] > 0))
          file.refuse_as_damaged("IDOMAIN and IA disagree in " + grid.place(node));
        if (!grid.is_active(node))
          continue;
        if (!(grid.thickness(node) > 0 && grid.volume(node) > 0 && std::abs(grid.top(node)) + grid.volume(node) < 1e50))
          file.refuse_as_damaged("the cell in " + grid.place(node) + " has the volume " +
                                 rounded_text(grid.volume(node)));
        const auto row = grid.connections.begin() + grid.row_starts[node];
        const auto end = grid.connections.begin() + grid.row_starts[node + 1];
        if (*row != node || std::adjacent_find(row + 1, end, std::greater_equal<>()) != end)
          file.refuse_as_damaged("JA is out of order in " + grid.place(node));
      }
    }

    void check_connections(const Grid &grid, const BinaryFile &file)
    {
      for (unsigned int node = 0; node < grid.n_nodes(); ++node)
        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
          if (const unsigned int other = grid.connections[i];
              other == node || grid.connection(other, node) == grid.row_starts[other + 1])
            file.refuse_as_damaged("JA has a connection from " + grid.place(node) + " that does not lead back");
    }
  } // namespace

  unsigned int Grid::connection(const unsigned int from, const unsigned int to) const
  {
    const auto end = connections.begin() + row_starts[from + 1];
    const auto found = std::lower_bound(connections.begin() + row_starts[from] + (is_active(from) ? 1 : 0), end, to);
    return (found != end && *found == to ? found : end) - connections.begin();
  }

  std::array<unsigned int, 3> Grid::indices(const unsigned int node) const
  {
    return {layer_of(node) + 1, stack_of(node) / n_columns + 1, node % n_columns + 1};
  }

  std::string Grid::place(const unsigned int node) const
  {
    const auto [layer, row, column] = indices(node);
    return "layer " + std::to_string(layer) + ", row " + std::to_string(row) + ", column " + std::to_string(column);
  }

  Grid read_grid(const std::filesystem::path &path)
  {
    BinaryFile file(path, limits::grid_bytes);
    GridArrays arrays(file);

    Grid grid;
    grid.name = file.name;
    const unsigned int n_nodes = arrays.count("NCELLS");
    grid.n_layers = arrays.count("NLAY");
    grid.n_rows = arrays.is_structured ? arrays.count("NROW") : 1;
    grid.n_columns = arrays.count(arrays.is_structured ? "NCOL" : "NCPL");
    if (n_nodes == 0 || double(grid.n_layers) * grid.n_rows * grid.n_columns != n_nodes)
      file.refuse_as_damaged("the layers, rows and columns do not give NCELLS");

    grid.elevations = arrays.reals("TOP", grid.n_stacks());
    const std::vector<double> bottoms = arrays.reals("BOTM", n_nodes);
    grid.elevations.insert(grid.elevations.end(), bottoms.begin(), bottoms.end());
    arrays.is_structured ? lay_out_rows_and_columns(arrays, grid) : lay_out_polygons(arrays, grid);
    move_and_rotate(arrays, grid);
    for (const auto &[x, y] : grid.corners)
      if (!(std::abs(x) + std::abs(y) < 1e50))
        file.refuse_as_damaged("a vertex has no finite coordinates");

    const unsigned int n_connections = arrays.indices("NJA", 1, limits::grid_bytes, 0)[0];
    grid.connections = arrays.indices("JA", n_connections, n_nodes);
    grid.row_starts = arrays.starts("IA", n_nodes, n_connections);
    for (const std::int32_t type : arrays.integers("ICELLTYPE", n_nodes))
      grid.is_convertible.push_back(type != 0);
    check_nodes(grid, arrays.integers("IDOMAIN", n_nodes), file);
    check_connections(grid, file);
    return grid;
  }
} // namespace ventcel::modflow
