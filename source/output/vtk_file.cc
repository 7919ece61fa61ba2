#include <ventcel/base/parallel.h>
#include <ventcel/base/text.h>
#include <ventcel/output/vtk_file.h>

#include <deal.II/base/utilities.h>

#include <zlib.h>

namespace ventcel
{
  namespace
  {
    using Bytes = std::vector<unsigned char>;

    /// VTK's compressed form: the number and the sizes of the blocks, then the blocks.
    std::string encoded(const unsigned char *bytes, const std::size_t size)
    {
      constexpr std::size_t block_size = 1 << 18;
      std::vector<Bytes> blocks((size + block_size - 1) / block_size);
      for_each_chunk(size, block_size,
                     [&](const std::size_t begin, const std::size_t end)
                     {
                       uLongf length = compressBound(end - begin);
                       Bytes &block = blocks[begin / block_size] = Bytes(length);
                       if (compress2(block.data(), &length, bytes + begin, end - begin, Z_BEST_SPEED) != Z_OK)
                         throw std::bad_alloc();
                       block.resize(length);
                     });

      std::vector<std::uint32_t> header = {std::uint32_t(blocks.size()), block_size,
                                           std::uint32_t(size - (blocks.size() - 1) * block_size)};
      Bytes joined;
      for (const Bytes &block : blocks)
      {
        header.push_back(block.size());
        joined.insert(joined.end(), block.begin(), block.end());
      }
      const auto *header_bytes = reinterpret_cast<const unsigned char *>(header.data());
      return dealii::Utilities::encode_base64({header_bytes, header_bytes + sizeof(header[0]) * header.size()}) +
             dealii::Utilities::encode_base64(joined);
    }

    std::string attribute(const std::string &name, const std::string &value)
    {
      std::string text = " " + name + "=\"";
      for (const char c : value)
        text += std::string_view("<>&\"").find(c) == std::string_view::npos ? std::string(1, c)
                                                                            : "&#" + std::to_string(int(c)) + ";";
      return text + '"';
    }

    template <typename Value>
    std::string data_array(const std::string &name, const std::string &type, const std::vector<Value> &values)
    {
      return "<DataArray" + attribute("Name", name) + attribute("type", type) +
             (std::is_same_v<Value, VtkFile::Triple> ? attribute("NumberOfComponents", "3") : "") +
             attribute("format", "binary") + ">" +
             encoded(reinterpret_cast<const unsigned char *>(values.data()), values.size() * sizeof(Value)) +
             "</DataArray>\n";
    }

    template <typename Value>
    std::vector<Value> listed(const std::size_t n, const VtkFile::Each<Value> &value)
    {
      std::vector<Value> values(n);
      for_each_chunk(n, 8192,
                     [&](const std::size_t begin, const std::size_t end)
                     {
                       for (std::size_t i = begin; i < end; ++i)
                         values[i] = value(i);
                     });
      return values;
    }

    VtkCells cells_of(const std::vector<mesh::Shape> &shapes,
                      const std::function<unsigned int(std::size_t cell, unsigned int v)> &vertex)
    {
      VtkCells cells;
      for (std::size_t cell = 0; cell < shapes.size(); ++cell)
      {
        std::array<unsigned int, mesh::max_vertices> points{};
        for (unsigned int v = 0; v < describe(shapes[cell]).n_vertices; ++v)
          points[v] = vertex(cell, v);
        cells.add(shapes[cell], points.data(), describe(shapes[cell]).n_vertices);
      }
      return cells;
    }

    std::string data_set(const VtkFile::Kind kind)
    {
      return kind == VtkFile::Kind::grid ? "UnstructuredGrid" : "PolyData";
    }
  } // namespace

  void VtkCells::add(const std::optional<mesh::Shape> shape, const unsigned int *points, const unsigned int n_points)
  {
    constexpr std::uint8_t polygon = 7;
    for (unsigned int i = 0; i < n_points; ++i)
      connectivity.push_back(points[shape ? describe(*shape).vtk.order[i] : i]);
    offsets.push_back(connectivity.size());
    types.push_back(shape ? describe(*shape).vtk.type : polygon);
  }

  void VtkCells::add_prism(const unsigned int *points, const unsigned int n_points)
  {
    constexpr std::uint8_t polyhedron = 42;
    add({}, points, n_points);
    types.back() = polyhedron;

    const unsigned int n = n_points / 2;
    faces.insert(faces.end(), {std::int32_t(n + 2), std::int32_t(n)});
    faces.insert(faces.end(), std::make_reverse_iterator(points + n), std::make_reverse_iterator(points));
    faces.push_back(n);
    faces.insert(faces.end(), points + n, points + 2 * n);
    for (unsigned int i = 0; i < n; ++i)
      for (const unsigned int entry : {4U, points[i], points[(i + 1) % n], points[n + (i + 1) % n], points[n + i]})
        faces.push_back(entry);
    face_offsets.push_back(faces.size());
  }

  VtkFile::VtkFile(const Kind file_kind, const std::size_t n_points, const Each<Triple> &point, const VtkCells &list)
    : kind(file_kind)
    , n_cells(list.types.size())
  {
    const bool has_lines = !list.types.empty() && list.types[0] == describe(mesh::Shape::line).vtk.type;
    const std::string cells = kind == Kind::grid ? "Cells" : has_lines ? "Lines" : "Polys";
    text = "<?xml version=\"1.0\"?>\n<VTKFile" + attribute("type", data_set(kind)) + attribute("version", "0.1") +
           attribute("byte_order", __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian") +
           attribute("compressor", "vtkZLibDataCompressor") + ">\n<" + data_set(kind) + ">\n<Piece" +
           attribute("NumberOfPoints", std::to_string(n_points)) +
           attribute("NumberOf" + cells, std::to_string(n_cells)) + ">\n";
    text += "<Points>\n" + data_array("Points", "Float64", listed(n_points, point)) + "</Points>\n";
    text += "<" + cells + ">\n" + data_array("connectivity", "Int32", list.connectivity) +
            data_array("offsets", "Int32", list.offsets);
    if (kind == Kind::grid)
      text += data_array("types", "UInt8", list.types);
    if (!list.faces.empty())
      text += data_array("faces", "Int32", list.faces) + data_array("faceoffsets", "Int32", list.face_offsets);
    text += "</" + cells + ">\n<CellData";
    attributes_place = text.size();
    text += ">\n";
  }

  VtkFile::VtkFile(const Kind file_kind, const std::size_t n_points, const Each<Triple> &point,
                   const std::vector<mesh::Shape> &shapes,
                   const std::function<unsigned int(std::size_t cell, unsigned int v)> &vertex)
    : VtkFile(file_kind, n_points, point, cells_of(shapes, vertex))
  {
  }

  void VtkFile::add_scalar(const std::string &name, const Each<double> &value)
  {
    if (first_scalar.empty())
      first_scalar = attribute("Scalars", name);
    text += data_array(name, "Float64", listed(n_cells, value));
  }

  void VtkFile::add_vector(const std::string &name, const Each<Triple> &value)
  {
    if (first_vector.empty())
      first_vector = attribute("Vectors", name);
    text += data_array(name, "Float64", listed(n_cells, value));
  }

  void VtkFile::add_integer(const std::string &name, const Each<std::int32_t> &value)
  {
    text += data_array(name, "Int32", listed(n_cells, value));
  }

  bool VtkFile::has_array(const std::string &name) const
  {
    return text.find("<DataArray" + attribute("Name", name)) != std::string::npos;
  }

  std::string VtkFile::take_text()
  {
    text.insert(attributes_place, first_scalar + first_vector);
    text += "</CellData>\n</Piece>\n</" + data_set(kind) + ">\n</VTKFile>\n";
    return std::move(text);
  }

  std::string pvd_text(const std::vector<std::pair<double, std::string>> &files)
  {
    std::string text = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
    for (const auto &[time, name] : files)
      text += "    <DataSet" + attribute("timestep", exact_text(time)) + attribute("part", "0") +
              attribute("file", name) + "/>\n";
    return text + "  </Collection>\n</VTKFile>\n";
  }
} // namespace ventcel
