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
        result.reserve(length_of(name));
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

      /// 0 for an array that the file lacks.
      std::size_t length_of(const std::string &name) const
      {
        const auto integer = integer_arrays.find(name);
        const auto real = real_arrays.find(name);
        return integer != integer_arrays.end() ? integer->second.size()
               : real != real_arrays.end()     ? real->second.size()
                                               : 0;
      }

      BinaryFile &file;
      Numbering::Kind kind = Numbering::Kind::dis;

    private:
      void read_kind()
      {
        const std::string title = file.text(std::min<std::uint64_t>(line_length, file.bytes_left()));
        if (!starts_with(title, "GRID "))
          file.refuse("this is not a binary grid file of MODFLOW 6, which starts with \"GRID\". MODFLOW writes it as "
                      "MODEL.dis.grb, MODEL.disv.grb or MODEL.disu.grb, unless the option NOGRB is set.");
        if (title == "GRID DISV")
          kind = Numbering::Kind::disv;
        else if (title == "GRID DISU")
          kind = Numbering::Kind::disu;
        else if (title != "GRID DIS")
          file.refuse("the grid is of type " + in_quotes(title.substr(5)) +
                      ", but only DIS, DISV and DISU can be used. Build the flow model on one of them.");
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

      std::map<std::string, std::vector<std::int32_t>> integer_arrays;
      std::map<std::string, std::vector<double>> real_arrays;
    };

    Numbering read_numbering(GridArrays &arrays)
    {
      using Kind = Numbering::Kind;
      const Kind kind = arrays.kind;
      const unsigned int size = arrays.count(kind == Kind::disu ? "NODES" : "NCELLS");
      Numbering numbering = {kind, 1, 1, size};
      if (kind != Kind::disu)
        numbering = {kind, arrays.count("NLAY"), kind == Kind::dis ? arrays.count("NROW") : 1,
                     arrays.count(kind == Kind::dis ? "NCOL" : "NCPL")};
      if (size == 0 || double(numbering.n_layers) * numbering.n_rows * numbering.n_columns != size)
        arrays.file.refuse_as_damaged("the layers, rows and columns do not give the number of cells");
      return numbering;
    }

    void read_nodes(GridArrays &arrays, Grid &grid)
    {
      const unsigned int size = grid.numbering.size(), per_layer = grid.numbering.per_layer();
      grid.n_connections_in_file = arrays.indices("NJA", 1, limits::grid_bytes, 0)[0];
      grid.connections = arrays.indices("JA", grid.n_connections_in_file, size);
      grid.row_starts = arrays.starts("IA", size, grid.connections.size());

      const std::vector<double> tops = arrays.reals("TOP", per_layer);
      const std::vector<double> bottoms = arrays.reals(arrays.kind == Numbering::Kind::disu ? "BOT" : "BOTM", size);
      const std::vector<std::int32_t> types = arrays.integers("ICELLTYPE", size);
      grid.nodes.resize(size);
      grid.node_of_number.resize(size);
      for (unsigned int n = 0; n < size; ++n)
      {
        const double top = n < per_layer ? tops[n] : bottoms[n - per_layer];
        grid.nodes[n] = {n, n % per_layer, grid.row_starts[n], 0, top, bottoms[n], types[n] != 0};
        grid.node_of_number[n] = grid.is_active(n) ? n : Grid::inactive;
      }

      if (arrays.kind == Numbering::Kind::disu && arrays.length_of("IDOMAIN") == 0) // as in early versions
        return;
      const std::vector<std::int32_t> domain = arrays.integers("IDOMAIN", size);
      for (unsigned int node = 0; node < size; ++node)
        if (grid.is_active(node) != (domain[node] > 0))
          arrays.file.refuse_as_damaged("IDOMAIN and IA disagree in " + grid.place(node));
    }

    /// Row 1 has the largest y.
    void lay_out_rows_and_columns(GridArrays &arrays, Grid &grid)
    {
      const unsigned int n_rows = grid.numbering.n_rows, n_columns = grid.numbering.n_columns, stride = n_columns + 1;
      const std::vector<double> widths = arrays.reals("DELR", n_columns);
      const std::vector<double> heights = arrays.reals("DELC", n_rows);
      grid.corners.resize(std::size_t(n_rows + 1) * stride);
      for (unsigned int row = n_rows + 1; row-- > 0;)
        for (unsigned int column = 0, corner = row * stride; column < stride; ++column, ++corner)
          grid.corners[corner] = {column == 0 ? 0 : grid.corners[corner - 1][0] + widths[column - 1],
                                  row == n_rows ? 0 : grid.corners[corner + stride][1] + heights[row]};

      for (unsigned int row = 0; row < n_rows; ++row)
        for (unsigned int column = 0, corner = row * stride; column < n_columns; ++column, ++corner)
        {
          const auto [x, y] = grid.corners[corner];
          grid.nodes[grid.outlines.size()].area = widths[column] * heights[row];
          grid.outlines.push_back(std::array{corner + stride, corner + stride + 1, corner + 1, corner});
          grid.centres.push_back({x + widths[column] / 2, y - heights[row] / 2});
        }
    }

    /// The file's polygons end with their first vertex, and run clockwise; but MODFLOW does not check those of DISU.
    void lay_out_polygons(GridArrays &arrays, Grid &grid)
    {
      const bool is_disu = arrays.kind == Numbering::Kind::disu;
      if (is_disu && arrays.length_of("VERTICES") == 0)
        arrays.file.refuse("the DISU grid has no vertices, so its cells have no shapes. Add NVERT and the blocks "
                           "VERTICES and CELL2D to the DISU package (in FloPy: nvert, vertices and cell2d), and run "
                           "MODFLOW again.");
      const std::vector<double> coordinates = arrays.reals("VERTICES", arrays.length_of("VERTICES") / 2 * 2);
      for (std::size_t i = 0; i < coordinates.size(); i += 2)
        grid.corners.push_back({coordinates[i], coordinates[i + 1]});

      const unsigned int n_stacks = grid.numbering.per_layer();
      const std::vector<double> x = arrays.reals("CELLX", n_stacks), y = arrays.reals("CELLY", n_stacks);
      const std::vector<unsigned int> list = arrays.indices("JAVERT", arrays.length_of("JAVERT"), grid.corners.size());
      const std::vector<unsigned int> starts = arrays.starts("IAVERT", n_stacks, list.size());
      for (unsigned int stack = 0; stack < n_stacks; ++stack)
      {
        std::vector<unsigned int> outline(list.rend() - starts[stack + 1], list.rend() - starts[stack]);
        outline.erase(std::unique(outline.begin(), outline.end()), outline.end());
        if (outline.size() > 1 && outline.front() == outline.back())
          outline.pop_back();
        grid.outlines.push_back(outline);
        grid.centres.push_back({x[stack], y[stack]});

        double &area = grid.nodes[stack].area = outline.size() < 3 ? 0 : mesh::area(grid.polygon(stack));
        if (is_disu && area < 0)
        {
          std::reverse(grid.outlines.entries.end() - outline.size(), grid.outlines.entries.end());
          area = -area;
        }
      }
    }

    /// A corner that turns by less than a thousandth lies in the middle of a side, but for rounded coordinates.
    bool is_plain(const mesh::Polygon &polygon)
    {
      for (std::size_t i = 0; i < 4 && polygon.size() == 4; ++i)
        if (const mesh::PlanPoint &a = polygon[i], &b = polygon[(i + 1) % 4], &c = polygon[(i + 2) % 4];
            mesh::turn(a, b, c) <= 1e-3 * mesh::distance(a, b) * mesh::distance(b, c))
          return false;
      return polygon.size() <= 4;
    }

    bool has_plain_cells(const Grid &grid)
    {
      for (unsigned int node = 0; node < grid.n_nodes() && grid.numbering.kind == Numbering::Kind::disv; ++node)
        if (grid.is_active(node) && !is_plain(grid.polygon(grid.nodes[node].stack)))
          return false;
      return grid.numbering.kind != Numbering::Kind::disu;
    }

    /// ANGROT is in degrees, counterclockwise about the origin.
    void move_and_rotate(GridArrays &arrays, Grid &grid)
    {
      const double x0 = arrays.reals("XORIGIN", 1)[0], y0 = arrays.reals("YORIGIN", 1)[0];
      const double angle = arrays.reals("ANGROT", 1)[0] * std::acos(-1.) / 180;
      const double cosine = std::cos(angle), sine = std::sin(angle);
      for (std::vector<mesh::PlanPoint> *points : {&grid.corners, &grid.centres})
        for (auto &[x, y] : *points)
        {
          std::tie(x, y) = std::pair(x0 + (cosine * x - sine * y), y0 + (sine * x + cosine * y));
          if (!(std::abs(x) + std::abs(y) < 1e50))
            arrays.file.refuse_as_damaged("a vertex or a centre has no finite coordinates");
        }
    }

    /// Inactive nodes may have any elevations.
    void check_nodes(const Grid &grid, const BinaryFile &file)
    {
      for (unsigned int node = 0; node < grid.n_nodes(); ++node)
      {
        if (!grid.is_active(node))
          continue;
        if (const double volume = grid.volume(node);
            !(grid.nodes[node].thickness() > 0 && volume > 0 && std::abs(grid.nodes[node].top) + volume < 1e50))
          file.refuse_as_damaged("the cell in " + grid.place(node) + " has the volume " + rounded_text(volume));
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

  Grid read_grid(const std::filesystem::path &path)
  {
    BinaryFile file(path, limits::grid_bytes);
    GridArrays arrays(file);

    Grid grid;
    grid.name = file.name;
    grid.numbering = read_numbering(arrays);
    read_nodes(arrays, grid);
    arrays.kind == Numbering::Kind::dis ? lay_out_rows_and_columns(arrays, grid) : lay_out_polygons(arrays, grid);
    for (Node &node : grid.nodes)
      node.area = grid.nodes[node.stack].area;
    move_and_rotate(arrays, grid);
    check_nodes(grid, file);
    check_connections(grid, file);
    grid.has_plain_cells = has_plain_cells(grid);
    return grid;
  }
} // namespace ventcel::modflow
