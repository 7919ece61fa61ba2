#include <ventcel/base/words.h>
#include <ventcel/data/formats.h>

#include <zlib.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <optional>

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

    /// An element of XML. VTK never puts one inside another of its name.
    struct Element
    {
      std::string_view tag;
      std::string_view content;

      /// Empty if it is absent.
      std::string attribute(const std::string &name) const
      {
        for (std::size_t at = tag.find(name + "="); at != not_found; at = tag.find(name + "=", at + 1))
          if (const std::size_t quote = at + name.size() + 1; tag[at - 1] <= ' ' && quote < tag.size())
          {
            std::string value(tag.substr(quote + 1, tag.find(tag[quote], quote + 1) - quote - 1));
            for (const auto &[entity, sign] :
                 {std::pair("&lt;", "<"), {"&gt;", ">"}, {"&quot;", "\""}, {"&apos;", "'"}, {"&amp;", "&"}})
              value = replaced(value, entity, sign);
            return value;
          }
        return "";
      }

      std::size_t count(const std::string &name) const
      {
        const std::string text(trimmed(attribute(name)));
        std::size_t number = 0;
        require_intact(std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc(),
                       "it lacks " + name);
        return number;
      }
    };

    std::vector<Element> elements(const std::string_view text, const std::string &name)
    {
      std::vector<Element> found;
      for (std::size_t at = text.find("<" + name); at != not_found; at = text.find("<" + name, at + 1))
      {
        const std::size_t end = text.find('>', at);
        require_intact(end != not_found, "it ends inside a tag");
        const std::size_t close = text[end - 1] == '/' ? end + 1 : std::min(text.find("</" + name, end), text.size());
        found.push_back({text.substr(at, end - at), text.substr(end + 1, close - end - 1)});
        at = close - 1;
      }
      return found;
    }

    /// The bytes of an array, raw or in base 64. Its parts may be encoded one by one.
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
        require_intact(n <= text.size() - position + 2, "an array is cut short");
        std::string bytes;
        bytes.reserve(n);
        for (; bytes.size() < n; ++position)
        {
          require_intact(position < text.size(), "an array is cut short");
          const char c = text[position];
          const int digit = c >= 'A' && c <= 'Z'   ? c - 'A'
                            : c >= 'a' && c <= 'z' ? c - 'a' + 26
                            : is_digit(c)          ? c - '0' + 52
                            : c == '+'             ? 62
                            : c == '/'             ? 63
                                                   : -1;
          if (raw)
            bytes += c;
          else if (digit < 0)
            n_bits = c == '=' ? 0 : n_bits;
          else if (bits = bits << 6 | digit; (n_bits += 6) >= 8)
            bytes += static_cast<char>(bits >> (n_bits -= 8));
        }
        return bytes;
      }

    private:
      std::string_view text;
      bool raw;
      std::size_t position = 0;
      unsigned int bits = 0, n_bits = 0;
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
        const std::size_t appendix = std::min(bytes.find("<AppendedData"), bytes.size());
        const std::vector<Element> files = elements(bytes.substr(0, appendix), "VTKFile");
        if (files.empty() || files[0].attribute("type") != "UnstructuredGrid")
          throw InputError("expected a VTU file, such as the solution-0000.vtu of an earlier run.");
        file = files[0];
        const std::string order = file.attribute("byte_order"), compressor = file.attribute("compressor");
        if (!compressor.empty() && compressor != "vtkZLibDataCompressor")
          throw InputError("only zlib's compression is read, and not that of " + in_quotes(compressor) + ".");
        if (order == (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "BigEndian" : "LittleEndian"))
          throw InputError("the file is from a machine with another order of bytes. Save it again with ParaView.");
        if (const std::size_t start = bytes.find('_', appendix); start != not_found)
          appended = {bytes.substr(appendix, start - appendix), bytes.substr(start + 1)};
      }

      /// The arrays in a part of the file, such as "CellData".
      std::vector<Element> in(const std::string &part) const
      {
        const std::vector<Element> parts = elements(file.content, part);
        return parts.empty() ? parts : elements(parts[0].content, "DataArray");
      }

      std::vector<double> read(const Element &array) const
      {
        // ParaView puts elements of its own after the numbers.
        const std::string_view content = array.content.substr(0, array.content.find('<'));
        if (array.attribute("format") == "ascii")
          return numbers_in_text(content);
        if (array.attribute("format") != "appended")
          return numbers_of_type(array.attribute("type"), unpacked({content, false}));
        require_intact(array.count("offset") < appended.content.size(), "an array is missing");
        return numbers_of_type(array.attribute("type"), unpacked({appended.content.substr(array.count("offset")),
                                                                  appended.attribute("encoding") == "raw"}));
      }

      Element file;

    private:
      std::string unpacked(ByteStream stream) const
      {
        const bool is_wide = file.attribute("header_type") == "UInt64";
        const auto take_size = [&]
        {
          const double size = numbers_of_type(is_wide ? "UInt64" : "UInt32", stream.take(is_wide ? 8 : 4)).front();
          require_intact(size <= most_bytes, "an array is larger than the limit");
          return static_cast<std::size_t>(size);
        };
        if (file.attribute("compressor").empty())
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

      Element appended;
    };

    std::vector<double> named_array(const VtuArrays &arrays, const std::string &part, const std::string &name)
    {
      const std::vector<Element> listed = arrays.in(part);
      std::vector<std::string> names;
      names.reserve(listed.size());
      for (const Element &array : listed)
        names.push_back(array.attribute("Name"));
      auto found = std::find(names.begin(), names.end(), name);
      if (found == names.end())
        found = std::find_if(names.begin(), names.end(),
                             [&](const std::string &other) { return folded(other) == folded(name); });
      require_intact(found != names.end() || part == "CellData", "it lacks " + name);
      if (found == names.end())
        throw InputError("the cells have no array " + in_quotes(name) +
                         (names.empty() ? ", nor any other." : ". They have: " + shortened(joined(names, ", ")) + "."));
      const Element &array = listed[found - names.begin()];
      if (const std::string components = array.attribute("NumberOfComponents");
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
          throw InputError(
            "the cells must all be triangles and quadrilaterals, or all tetrahedra, prisms and hexahedra.");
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
    if (elements(arrays.file.content, "Piece").size() > 1)
      throw InputError("the file has several pieces. Merge them, as with ParaView's Merge Blocks.");
    const std::vector<Element> points = arrays.in("Points");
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
