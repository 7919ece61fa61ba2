#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>
#include <ventcel/mesh/gmsh_reader.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <set>
#include <unordered_map>

namespace ventcel::mesh
{
  namespace
  {
    /// Gmsh's numbers for the first-order elements. All others are of higher order.
    enum ElementType : int
    {
      segment = 1,
      triangle = 2,
      quadrilateral = 3,
      tetrahedron = 4,
      hexahedron = 5,
      prism = 6,
      pyramid = 7,
      point = 15
    };

    /// Reads a text word by word.
    class Scanner
    {
    public:
      explicit Scanner(const std::string_view text)
        : rest(text)
      {
      }

      /// Empty at the end of the text.
      std::string_view word()
      {
        for (; !rest.empty() && is_blank(rest.front()); rest.remove_prefix(1))
          line_number += rest.front() == '\n' ? 1 : 0;
        return take(std::find_if(rest.begin(), rest.end(), is_blank) - rest.begin());
      }

      std::string_view rest_of_line() { return take(std::min(rest.find('\n'), rest.size())); }

      template <typename Number>
      Number number()
      {
        const std::string_view text = word();
        Number value = 0;
        const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        if (error != std::errc() || stop != text.data() + text.size() || !std::isfinite(value))
          refuse(text, std::is_integral_v<Number> ? "a whole number" : "a number with a decimal point");
        return value;
      }

      std::size_t count() { return number<std::size_t>(); }

      void skip_numbers(const std::size_t n)
      {
        for (std::size_t i = 0; i < n; ++i)
          number<double>();
      }

      void expect(const std::string_view wanted)
      {
        if (const std::string_view found = word(); found != wanted)
          refuse(found, std::string(wanted));
      }

      void skip_past(const std::string_view wanted)
      {
        for (std::string_view found = word(); found != wanted; found = word())
          if (found.empty())
            refuse(found, shortened(wanted));
      }

      unsigned int line() const { return line_number; }

    private:
      static bool is_blank(const char c) { return c == ' ' || c == '\n' || c == '\t'; }

      [[noreturn]] static void refuse(const std::string_view found, const std::string &wanted)
      {
        throw InputError("expected " + wanted + ", but " +
                         (found.empty() ? "the file ends" : "found " + in_quotes(found)) +
                         ". The file is damaged or incomplete: save it again in Gmsh.");
      }

      std::string_view take(const std::size_t length)
      {
        const std::string_view taken = rest.substr(0, length);
        rest.remove_prefix(length);
        return taken;
      }

      std::string_view rest;
      unsigned int line_number = 1;
    };

    class GmshReader
    {
    public:
      GmshReader(const std::string_view text, const std::string &name, const unsigned int dim)
        : scanner(text)
      {
        file.name = name;
        file.dim = dim;
      }

      GmshFile read()
      {
        try
        {
          read_format();
          for (std::string_view section = scanner.word(); !section.empty(); section = scanner.word())
            read_section(section);
        }
        catch (const InputError &error)
        {
          throw InputError(file.name + ":" + std::to_string(scanner.line()) + ": " + error.what());
        }
        if (const std::string cause = unusable_elements(); !cause.empty())
          throw InputError(file.name + ": " + cause);
        return std::move(file);
      }

    private:
      void read_format()
      {
        std::string_view first = scanner.word();
        for (; first == "$Comments"; first = scanner.word())
          scanner.skip_past("$EndComments");
        if (first != "$MeshFormat")
          throw InputError("this is not a Gmsh mesh, which starts with $MeshFormat. To make one from a .geo file, run "
                           "\"gmsh -" +
                           std::to_string(file.dim) + " FILE.geo\".");

        const auto version = scanner.number<double>();
        has_entities = version == 4.1;
        if (!has_entities && !(version >= 2 && version < 3))
          throw InputError("only the formats 2.2 and 4.1 are read. In Gmsh, set Mesh.MshFileVersion = 4.1.");
        if (scanner.count() != 0)
          throw InputError("the file is binary. In Gmsh, set Mesh.Binary = 0, or leave out the option -bin.");
        scanner.skip_past("$EndMeshFormat");
      }

      void read_section(const std::string_view section)
      {
        if (section.front() != '$')
          throw InputError("expected a section such as $Nodes, but found " + in_quotes(section) + ".");
        const std::string end = "$End" + std::string(section.substr(1));

        if (section == "$PhysicalNames")
          read_names();
        else if (section == "$Entities")
          read_entities();
        else if (section == "$Nodes" || section == "$ParametricNodes")
          has_entities ? read_node_blocks() : read_node_list();
        else if (section == "$Elements")
          has_entities ? read_element_blocks() : read_element_list();
        else if (section == "$PartitionedEntities")
          throw InputError("the mesh is partitioned. Save it whole, and set Decomposition/Subdomains to a number.");
        else
          return scanner.skip_past(end);
        scanner.expect(end);
      }

      void read_names()
      {
        for (std::size_t left = scanner.count(); left > 0; --left)
        {
          const std::size_t dim = scanner.count();
          const int group = read_group();
          const std::string name(unquoted(trimmed(scanner.rest_of_line())));
          if (dim == file.dim)
            file.cell_group_names[group] = name;
          else if (dim + 1 == file.dim)
            file.face_group_names[group] = name;
        }
      }

      /// A minus sign only says that the entity is in the group with its orientation reversed.
      int read_group() { return std::abs(std::max(scanner.number<int>(), -std::numeric_limits<int>::max())); }

      unsigned int index_of(const std::vector<int> &groups)
      {
        const auto [entry, is_new] = group_list_indices.try_emplace(groups, file.group_lists.size());
        if (is_new)
          file.group_lists.push_back(groups);
        return entry->second;
      }

      /// In format 4.1 the points, curves, surfaces and volumes are in groups, and the elements belong to those.
      void read_entities()
      {
        const std::array<std::size_t, 4> counts = {scanner.count(), scanner.count(), scanner.count(), scanner.count()};
        for (std::size_t dim = 0; dim < counts.size(); ++dim)
          for (std::size_t left = counts[dim]; left > 0; --left)
          {
            const int entity = scanner.number<int>();
            for (unsigned int bound = 0; bound < (dim == 0 ? 3 : 6); ++bound)
              scanner.word(); // the box of an empty entity need not be finite
            std::vector<int> groups;
            for (std::size_t n = scanner.count(); n > 0; --n)
              groups.push_back(read_group());
            entity_groups[{dim, entity}] = index_of(groups);
            scanner.skip_numbers(dim == 0 ? 0 : scanner.count());
          }
      }

      void read_node_number()
      {
        const std::size_t number = scanner.count();
        if (!node_indices.try_emplace(number, node_indices.size()).second)
          throw InputError("node " + std::to_string(number) + " is defined twice.");
      }

      /// Parametric coordinates may follow on the line.
      void read_coordinates()
      {
        file.nodes.push_back({scanner.number<double>(), scanner.number<double>(), scanner.number<double>()});
        scanner.rest_of_line();
      }

      void read_node_list()
      {
        for (std::size_t left = scanner.count(); left > 0; --left)
        {
          read_node_number();
          read_coordinates();
        }
      }

      void read_node_blocks()
      {
        std::size_t blocks_left = scanner.count();
        for (scanner.skip_numbers(3); blocks_left > 0; --blocks_left)
        {
          scanner.skip_numbers(3);
          const std::size_t n_nodes = scanner.count();
          for (std::size_t i = 0; i < n_nodes; ++i)
            read_node_number();
          for (std::size_t i = 0; i < n_nodes; ++i)
            read_coordinates();
        }
      }

      void read_element_list()
      {
        for (std::size_t left = scanner.count(); left > 0; --left)
        {
          scanner.skip_numbers(1);
          const int type = scanner.number<int>();
          const std::size_t n_tags = scanner.count();
          const int group = n_tags > 0 ? read_group() : 0;
          scanner.skip_numbers(n_tags > 0 ? n_tags - 1 : 0);
          read_element(type, index_of(group != 0 ? std::vector<int>{group} : std::vector<int>()));
        }
      }

      void read_element_blocks()
      {
        std::size_t blocks_left = scanner.count();
        for (scanner.skip_numbers(3); blocks_left > 0; --blocks_left)
        {
          const auto entity = entity_groups.find({scanner.count(), scanner.number<int>()});
          const unsigned int groups = entity != entity_groups.end() ? entity->second : index_of({});
          const int type = scanner.number<int>();
          for (std::size_t left = scanner.count(); left > 0; --left)
          {
            scanner.skip_numbers(1);
            read_element(type, groups);
          }
        }
      }

      /// Reads the nodes of a cell or a face, and only counts the other elements.
      void read_element(const int type, const unsigned int groups)
      {
        ++element_counts[type];
        const bool is_cell = type == (file.dim == 2 ? quadrilateral : hexahedron);
        const bool is_face = type == (file.dim == 2 ? segment : quadrilateral);
        if (!is_cell && !is_face)
        {
          scanner.rest_of_line();
          return;
        }

        GmshFile::Element element = {{}, groups, scanner.line()};
        for (unsigned int corner = 0; corner < 1U << (is_cell ? file.dim : file.dim - 1); ++corner)
        {
          const std::size_t number = scanner.count();
          const auto node = node_indices.find(number);
          if (node == node_indices.end())
            throw InputError("the element uses node " + std::to_string(number) + ", which the file does not define.");
          element.nodes[corner] = node->second;
        }
        (is_cell ? file.cells : file.faces).push_back(element);
      }

      std::size_t n_elements(const std::set<int> &types) const
      {
        std::size_t total = 0;
        for (const auto &[type, count] : element_counts)
          total += types.count(type) * count;
        return total;
      }

      /// Why the elements cannot be used; empty if they can.
      std::string unusable_elements() const
      {
        const std::size_t n_solids = n_elements({tetrahedron, hexahedron, prism, pyramid});
        for (const auto &[type, count] : element_counts)
          if ((type < segment || type > pyramid) && type != point)
            return "the mesh has elements of second or higher order (type " + std::to_string(type) +
                   "). In Gmsh, set Mesh.ElementOrder = 1.";
        if (file.dim == 2 && n_solids > 0)
          return "the mesh is three-dimensional. Set Dimension = 3.";
        if (file.dim == 2 && n_elements({triangle}) > 0)
          return "only quadrilaterals can be used, but the mesh has triangles (" +
                 std::to_string(n_elements({triangle})) +
                 "). In Gmsh, set Mesh.RecombineAll = 1, and if triangles remain, Mesh.SubdivisionAlgorithm = 1.";
        if (n_solids > n_elements({hexahedron}))
          return "only hexahedra can be used, but the mesh has tetrahedra, prisms or pyramids. In Gmsh, extrude "
                 "quadrilaterals with Layers and Recombine, or use Transfinite volumes.";
        if (!file.cells.empty())
          return "";
        return file.dim == 2 ? "the mesh has no quadrilaterals. Run \"gmsh -2\", and put the surfaces in a Physical "
                               "Surface: once there is a physical group, Gmsh saves only what is in one."
                             : "the mesh has no hexahedra. If it is flat, set Dimension = 2. If not, run \"gmsh -3\", "
                               "and put the volumes in a Physical Volume.";
      }

      Scanner scanner;
      GmshFile file;
      bool has_entities = false;                                         ///< format 4.1
      std::unordered_map<std::size_t, unsigned int> node_indices;        ///< by Gmsh's number
      std::map<std::vector<int>, unsigned int> group_list_indices;       ///< the inverse of GmshFile::group_lists
      std::map<std::pair<std::size_t, int>, unsigned int> entity_groups; ///< by dimension and number
      std::map<int, std::size_t> element_counts;                         ///< by type
    };
  } // namespace

  GmshFile read_gmsh(const std::string_view text, const std::string &name, const unsigned int dim)
  {
    return GmshReader(text, name, dim).read();
  }
} // namespace ventcel::mesh
