#include <ventcel/base/words.h>
#include <ventcel/data/formats.h>

#include <boost/archive/iterators/binary_from_base64.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <pugixml.hpp>
#include <zlib.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <optional>
#include <utility>

namespace ventcel::data
{
  namespace
  {
    constexpr std::size_t not_found = std::string_view::npos;

    void require_intact(const bool holds, const std::string_view fault)
    {
      if (!holds)
        throw InputError("the VTU file is damaged: " + std::string(fault) + ".");
    }

    std::string attribute_of(const pugi::xml_node &element, const char *name)
    {
      return element.attribute(name).value();
    }

    std::string from_base64(const std::string_view digits)
    try
    {
      using namespace boost::archive::iterators;
      std::string bytes(digits.size() * 6 / 8, '\0');
      std::copy_n(transform_width<binary_from_base64<const char *>, 8, 6>(digits.data()), bytes.size(), bytes.begin());
      return bytes;
    }
    catch (const boost::archive::iterators::dataflow_exception &)
    {
      throw InputError("the VTU file is damaged: an array is not in base 64.");
    }

    /// The bytes of an array, raw or in base 64. Its parts may be encoded one by one, each with its own padding.
    class ByteStream
    {
    public:
      ByteStream(const std::string_view characters, const bool is_raw)
        : text(characters)
        , raw(is_raw)
      {
      }

      std::string take(const std::size_t n)
      {
        while (ahead.size() < n)
        {
          const std::size_t length = raw ? n : (n - ahead.size() + 2) / 3 * 4;
          std::string_view piece = text.substr(0, length);
          piece = raw ? piece : piece.substr(0, piece.find('='));
          require_intact(!piece.empty(), "an array is cut short");
          ahead += raw ? std::string(piece) : from_base64(piece);
          text.remove_prefix(std::min(raw ? length : (piece.size() + 3) / 4 * 4, text.size()));
        }
        return std::exchange(ahead, ahead.substr(n)).erase(n);
      }

    private:
      std::string_view text;
      bool raw;
      std::string ahead; ///< decoded, and not yet taken
    };

    template <typename Number>
    std::vector<double> numbers_in(const std::string &bytes)
    {
      std::vector<double> numbers(bytes.size() / sizeof(Number));
      for (std::size_t i = 0; i < numbers.size(); ++i)
      {
        Number number = 0;
        std::memcpy(&number, bytes.data() + i * sizeof(Number), sizeof(Number));
        numbers[i] = static_cast<double>(number);
      }
      return numbers;
    }

    std::vector<double> numbers_of_type(const std::string &type, const std::string &bytes)
    {
      for (const auto &[name, convert] : {std::pair("Float64", &numbers_in<double>),
                                          {"Float32", &numbers_in<float>},
                                          {"Int64", &numbers_in<std::int64_t>},
                                          {"UInt64", &numbers_in<std::uint64_t>},
                                          {"Int32", &numbers_in<std::int32_t>},
                                          {"UInt32", &numbers_in<std::uint32_t>},
                                          {"Int16", &numbers_in<std::int16_t>},
                                          {"UInt16", &numbers_in<std::uint16_t>},
                                          {"Int8", &numbers_in<std::int8_t>},
                                          {"UInt8", &numbers_in<std::uint8_t>}})
        if (type == name)
          return convert(bytes);
      throw InputError("an array has the unknown type " + in_quotes(type) + ".");
    }

    std::vector<double> numbers_in_text(const std::string_view text)
    {
      std::vector<double> numbers;
      for (const char *next = text.data(), *end = next + text.size(); next != end;)
        if (*next <= ' ' && *next >= 0)
          ++next;
        else
        {
          const auto [stop, error] = std::from_chars(next, end, numbers.emplace_back());
          require_intact(error == std::errc() || error == std::errc::result_out_of_range,
                         "an array holds what is no number");
          next = stop;
        }
      return numbers;
    }

    /// The arrays of a file, in any of VTK's encodings with zlib or with no compression.
    class VtuArrays
    {
    public:
      explicit VtuArrays(const std::string_view bytes)
      {
        // Appended data are no XML, so the document is closed before them.
        const std::size_t start = bytes.find('_', bytes.find("<AppendedData"));
        xml = bytes.substr(0, start);
        if (start != not_found)
        {
          xml += "</AppendedData></VTKFile>";
          appended = bytes.substr(start + 1);
        }
        const pugi::xml_parse_result parsed = document.load_buffer_inplace(xml.data(), xml.size());
        file = document.child("VTKFile");
        if (attribute_of(file, "type") != "UnstructuredGrid")
          throw InputError("expected a VTU file, such as the solution-0000.vtu of an earlier run.");
        require_intact(parsed, "near byte " + std::to_string(parsed.offset) + ", " + folded(parsed.description()));
        piece = file.child("UnstructuredGrid").child("Piece");
        if (piece.next_sibling("Piece"))
          throw InputError("the file has several pieces. Merge them, as with ParaView's Merge Blocks.");

        const std::string order = attribute_of(file, "byte_order"), compressor = attribute_of(file, "compressor");
        if (!compressor.empty() && compressor != "vtkZLibDataCompressor")
          throw InputError("only zlib's compression is read, and not that of " + in_quotes(compressor) + ".");
        if (order == (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "BigEndian" : "LittleEndian"))
          throw InputError("the file is from a machine with another order of bytes. Save it again with ParaView.");
      }

      /// The arrays in a part of the file, such as "CellData".
      std::vector<pugi::xml_node> in(const std::string &part) const
      {
        const auto arrays = piece.child(part.c_str()).children("DataArray");
        return {arrays.begin(), arrays.end()};
      }

      std::vector<double> read(const pugi::xml_node &array) const
      {
        const std::string format = attribute_of(array, "format"), type = attribute_of(array, "type");
        if (format == "ascii")
          return numbers_in_text(array.child_value());
        if (format != "appended")
        {
          std::string digits = array.child_value();
          digits.erase(std::remove_if(digits.begin(), digits.end(), [](const char c) { return c <= ' '; }),
                       digits.end());
          return numbers_of_type(type, unpacked({digits, false}));
        }
        const std::size_t offset = array.attribute("offset").as_ullong(not_found);
        require_intact(offset < appended.size(), "an array is missing");
        return numbers_of_type(
          type, unpacked({appended.substr(offset), attribute_of(file.child("AppendedData"), "encoding") == "raw"}));
      }

    private:
      std::string unpacked(ByteStream stream) const
      {
        const bool is_wide = attribute_of(file, "header_type") == "UInt64";
        const auto take_size = [&]
        {
          const double size = numbers_of_type(is_wide ? "UInt64" : "UInt32", stream.take(is_wide ? 8 : 4)).front();
          require_intact(size <= most_bytes, "an array is larger than the limit");
          return static_cast<std::size_t>(size);
        };
        if (attribute_of(file, "compressor").empty())
          return stream.take(take_size());

        const std::size_t n_blocks = take_size(), block_size = take_size(), last_size = take_size();
        std::vector<std::size_t> packed_sizes;
        while (packed_sizes.size() < n_blocks)
          packed_sizes.push_back(take_size());
        std::string bytes;
        for (std::size_t b = 0; b < n_blocks; ++b)
        {
          const std::string packed = stream.take(packed_sizes[b]);
          const std::size_t start = bytes.size(), size = b + 1 == n_blocks && last_size > 0 ? last_size : block_size;
          require_intact(start + size <= most_bytes, "an array is larger than the limit");
          require_intact(size <= 1100 * packed.size(), "an array cannot be unpacked"); // more than zlib can do
          bytes.resize(start + size);
          uLongf length = size;
          require_intact(uncompress(reinterpret_cast<Bytef *>(&bytes[start]), &length,
                                    reinterpret_cast<const Bytef *>(packed.data()), packed.size()) == Z_OK &&
                           length == size,
                         "an array cannot be unpacked");
        }
        return bytes;
      }

      std::string xml; ///< which the document points into
      pugi::xml_document document;
      pugi::xml_node file, piece;
      std::string_view appended;
    };

    std::vector<double> named_array(const VtuArrays &arrays, const std::string &part, const std::string &name)
    {
      const std::vector<pugi::xml_node> listed = arrays.in(part);
      std::vector<std::string> names;
      names.reserve(listed.size());
      for (const pugi::xml_node &array : listed)
        names.push_back(attribute_of(array, "Name"));
      auto found = std::find(names.begin(), names.end(), name);
      if (found == names.end())
        found = std::find_if(names.begin(), names.end(),
                             [&](const std::string &other) { return folded(other) == folded(name); });
      require_intact(found != names.end() || part == "CellData", "it lacks " + name);
      if (found == names.end())
        throw InputError("the cells have no array " + in_quotes(name) +
                         (names.empty() ? ", nor any other." : ". They have: " + shortened(joined(names, ", ")) + "."));
      const pugi::xml_node &array = listed[found - names.begin()];
      if (const std::string components = attribute_of(array, "NumberOfComponents");
          !components.empty() && components != "1")
        throw InputError("the array " + in_quotes(name) + " has several components, and a formula takes one number.");
      return arrays.read(array);
    }

    /// The shape of a cell of VTK's, and the order of its vertices. Those of a pixel or a voxel run along the axes.
    std::optional<std::pair<mesh::Shape, mesh::FileShape>> shape_of_vtk_type(const double type)
    {
      constexpr int pixel = 8, voxel = 11;
      if (type == pixel || type == voxel)
        return std::pair(type == pixel ? mesh::Shape::quadrilateral : mesh::Shape::hexahedron,
                         mesh::FileShape{static_cast<int>(type), {0, 1, 2, 3, 4, 5, 6, 7}});
      for (std::size_t s = 0; s < mesh::shapes.size(); ++s)
        if (mesh::shapes[s].vtk.type == type && mesh::shapes[s].dim >= 2)
          return std::pair(static_cast<mesh::Shape>(s), mesh::shapes[s].vtk);
      return std::nullopt;
    }

    void read_vtu_cells(const VtuArrays &arrays, Cells &cells)
    {
      const std::vector<double> types = named_array(arrays, "Cells", "types"),
                                vertices = named_array(arrays, "Cells", "connectivity");
      require_intact(!types.empty() && types.size() == cells.values.size(), "the values do not match the cells");
      std::size_t next = 0;
      for (const double type : types)
      {
        const auto known = shape_of_vtk_type(type);
        if (!known || (cells.dim != 0 && describe(known->first).dim != cells.dim))
          throw InputError("the cells must all be triangles and quadrilaterals, or all tetrahedra, prisms and "
                           "hexahedra. For the polygons of a MODFLOW model, take concentration.ucn.");
        const auto &[shape, in_file] = *known;
        cells.dim = describe(shape).dim;
        cells.shapes.push_back(shape);
        auto &corners = cells.corners.emplace_back();
        for (unsigned int v = 0; v < describe(shape).n_vertices; ++v, ++next)
        {
          require_intact(next < vertices.size() && vertices[next] >= 0 &&
                           vertices[next] < double(cells.vertices.size()),
                         "a cell lacks a vertex");
          corners[in_file.order[v]] = static_cast<unsigned int>(vertices[next]);
        }
      }
      require_intact(next == vertices.size(), "the cells do not match their vertices");
    }
  } // namespace

  bool is_xml(const std::string_view bytes)
  {
    const std::string_view start = bytes.substr(0, 200);
    return start.find("<?xml") != not_found || start.find("<VTKFile") != not_found;
  }

  Cells read_vtu(const std::string_view bytes, const std::string &array)
  {
    const VtuArrays arrays(bytes);
    const std::vector<pugi::xml_node> points = arrays.in("Points");
    require_intact(!points.empty(), "it has no points");

    Cells cells;
    const std::vector<double> coordinates = arrays.read(points[0]);
    require_intact(
      std::all_of(coordinates.begin(), coordinates.end(), [](const double x) { return std::abs(x) < 1e50; }),
      "a coordinate is not finite");
    for (std::size_t i = 0; i + 2 < coordinates.size(); i += 3)
      cells.vertices.push_back({coordinates[i], coordinates[i + 1], coordinates[i + 2]});
    cells.values = named_array(arrays, "CellData", array);
    read_vtu_cells(arrays, cells);
    return cells;
  }
} // namespace ventcel::data
