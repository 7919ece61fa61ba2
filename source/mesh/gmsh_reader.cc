#include <ventcel/base/decoding.h>
#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/mesh/gmsh_reader.h>
#include <ventcel/mesh/gmsh_scanner.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <set>
#include <unordered_map>

// Gmsh's manual gives the formats, under "MSH file format" and "Legacy formats".
namespace ventcel::mesh
{
  namespace
  {
    enum class Format
    {
      unknown,
      one,
      two,
      four_zero,
      four_one
    };

    Shape shape_of_gmsh_type(const int type)
    {
      for (std::size_t s = 0; s < shapes.size(); ++s)
        if (shapes[s].gmsh.type == type)
          return static_cast<Shape>(s);

      constexpr int pyramid = 7;
      constexpr int last_type = 140;
      if (type == pyramid)
        throw InputError("the mesh has pyramids, which cannot be used. Gmsh puts them where tetrahedra meet "
                         "quadrilaterals. Mesh it again without Recombine there, or cut every cell into hexahedra: "
                         "gmsh FILE.msh -3 -setnumber Mesh.SubdivisionAlgorithm 2 -o NEW.msh");
      if (type > pyramid && type <= last_type)
        throw InputError(
          "the mesh has curved elements, of second or higher order (type " + std::to_string(type) +
          "). Set Mesh.ElementOrder = 1, or cut them into straight ones: gmsh FILE.msh -refine -o NEW.msh");
      GmshScanner::refuse("Gmsh has no element of type " + std::to_string(type));
    }

    /// What one partition has of a physical group, or of none if that is 0. A cut lies between several partitions.
    struct GroupPiece
    {
      int group = 0;
      bool is_cut = false;
    };

    /// With Mesh.PartitionOldStyleMsh2 = 0, each is a group of its own, such as "_part{2}_physical{-7}_dim{1}".
    std::optional<GroupPiece> piece_called(const std::string_view name)
    {
      constexpr std::string_view middle = "}_physical{";
      const std::size_t at = name.find(middle);
      if (!starts_with(name, "_part{") || at == std::string_view::npos)
        return std::nullopt;
      std::string_view number = name.substr(at + middle.size());
      number.remove_prefix(starts_with(number, "-") ? 1 : 0);
      GroupPiece piece = {0, name.find(',') < at};
      if (std::from_chars(number.data(), number.data() + number.size(), piece.group).ec != std::errc())
        return std::nullopt;
      return piece;
    }

    /// From the numbers that a file gives its nodes, which may have gaps, to their order in it.
    class NodeIndices
    {
    public:
      /// Numbers below `bound` are kept in an array, which is quicker.
      explicit NodeIndices(const std::size_t bound)
        : array_bound(bound)
      {
      }

      void add(const std::size_t number)
      {
        if (number < array_bound && number >= small.size())
          small.resize(number + 1, no_vertex);
        unsigned int &index = number < array_bound ? small[number] : large.try_emplace(number, no_vertex).first->second;
        if (index != no_vertex)
          GmshScanner::refuse("node " + std::to_string(number) + " is defined twice");
        index = n_nodes++;
      }

      unsigned int operator[](const std::size_t number) const
      {
        if (number < small.size() && small[number] != no_vertex)
          return small[number];
        const auto found = large.find(number);
        if (found == large.end())
          GmshScanner::refuse("the element uses node " + std::to_string(number) + ", which the file does not define");
        return found->second;
      }

    private:
      std::size_t array_bound;
      std::vector<unsigned int> small;
      std::unordered_map<std::size_t, unsigned int> large;
      unsigned int n_nodes = 0;
    };

    class GmshReader
    {
    public:
      GmshReader(const std::string_view contents, const std::string &name, const unsigned int dim)
        : scanner(contents)
        , node_indices(contents.size() / 4)
      {
        file.name = name;
        file.dim = dim;
      }

      GmshFile read()
      {
        try
        {
          // Like Gmsh, it passes over words between the sections.
          for (std::string_view word = scanner.word(); !word.empty(); word = scanner.word())
            if (word.front() == '$')
              read_section(word.substr(1));
            else if (format == Format::unknown)
              break;
          require_format();
        }
        catch (const InputError &error)
        {
          throw InputError(file.at(scanner.place()) + error.what());
        }
        for (unsigned int dim = 0; dim < file.elements.size(); ++dim)
          restore_groups(dim);
        return std::move(file);
      }

    private:
      void require_format() const
      {
        if (format == Format::unknown)
          throw InputError("this is not a Gmsh mesh, which starts with $MeshFormat or $NOD. To make one from a .geo "
                           "file, run \"gmsh -" +
                           std::to_string(file.dim) + " FILE.geo\".");
      }

      /// Gives the elements of a partitioned mesh the groups that they had before, and drops those of the cuts.
      void restore_groups(const unsigned int dim)
      {
        std::map<int, GroupPiece> pieces;
        for (const auto &[group, name] : file.group_names[dim])
          if (const std::optional<GroupPiece> piece = piece_called(name))
            pieces[group] = *piece;
        if (pieces.empty())
          return;
        for (const auto &[group, piece] : pieces)
          file.group_names[dim].erase(group);

        std::vector<GmshFile::Element> kept;
        for (GmshFile::Element element : file.elements[dim])
        {
          std::vector<int> groups;
          bool is_cut = false;
          for (const int group : file.group_lists[element.groups])
          {
            const GroupPiece piece = pieces.count(group) > 0 ? pieces[group] : GroupPiece{group, false};
            is_cut = is_cut || piece.is_cut;
            if (piece.group != 0)
              groups.push_back(piece.group);
          }
          element.groups = index_of(groups);
          if (!is_cut)
            kept.push_back(element);
        }
        file.elements[dim] = std::move(kept);
      }

      void read_section(const std::string_view section)
      {
        const bool is_of_format_one = section == "NOD" || section == "NOE" || section == "ELM";
        const std::string end = (is_of_format_one ? "$END" : "$End") + std::string(section);
        if (is_of_format_one && format == Format::unknown)
          format = Format::one;
        const bool has_blocks = format >= Format::four_zero;

        if (section == "MeshFormat")
          read_format();
        else if (section == "PhysicalNames")
          read_names();
        else if (section == "Entities" && has_blocks)
          read_entities();
        else if (section == "PartitionedEntities" && has_blocks)
          read_partitioned_entities();
        else if (section == "Nodes" || section == "ParametricNodes" || section == "NOD" || section == "NOE")
          has_blocks ? read_node_blocks() : read_node_list(section == "ParametricNodes");
        else if (section == "Elements" || section == "ELM")
          has_blocks ? read_element_blocks() : read_element_list();
        else if (starts_with(section, "End"))
          GmshScanner::refuse(in_quotes(to_utf8(section)) + " ends a section that has not begun");
        else
        {
          if (section == "Periodic")
            read_periodic_links();
          return scanner.skip_past(end);
        }
        scanner.expect(end);
      }

      void read_format()
      {
        const double version = scanner.real();
        if (version != 4.1 && version != 4 && !(version > 1 && version < 3))
          throw InputError("the formats 1, 2, 4.0 and 4.1 are read, but this is " + exact_text(version) +
                           ". Convert the file: gmsh FILE.msh -save -format msh41 -o NEW.msh");
        format = version == 4.1 ? Format::four_one : version == 4 ? Format::four_zero : Format::two;
        const bool is_binary = scanner.natural() != 0;
        const std::size_t bytes_of_size = scanner.natural();
        if (is_binary)
          scanner.read_byte_order(bytes_of_size);
        else
          scanner.rest_of_line();
        file.is_binary = file.is_binary || is_binary;
      }

      void read_periodic_links()
      {
        if (format >= Format::four_zero)
          scanner.begin_data();
        file.is_periodic = tag() > 0;
      }

      /// The number of a node or an element.
      std::size_t tag() { return format == Format::four_one ? scanner.size() : scanner.natural(); }

      unsigned int read_dimension()
      {
        const std::size_t dim = scanner.natural();
        if (dim > 3)
          GmshScanner::refuse("expected a dimension from 0 to 3, but found " + std::to_string(dim));
        return dim;
      }

      /// Format 2.0 gives a name no dimension.
      void read_names()
      {
        for (std::size_t left = scanner.size(); left > 0; --left)
        {
          const int first = read_group();
          const bool has_dimension = !scanner.is_quote_next();
          const int group = has_dimension ? read_group() : first;
          const std::string line = replaced(to_utf8(scanner.rest_of_line()), "\t", " ");
          for (int dim = 0; dim <= 3; ++dim)
            if (!has_dimension || dim == first)
              file.group_names[dim][group] = unquoted(trimmed(line));
        }
      }

      /// A minus sign only says that the entity is in the group with its orientation reversed.
      int read_group() { return std::abs(std::max(scanner.integer(), -std::numeric_limits<int>::max())); }

      unsigned int index_of(const std::vector<int> &groups)
      {
        const auto [entry, is_new] = group_list_indices.try_emplace(groups, file.group_lists.size());
        if (is_new)
          file.group_lists.push_back(groups);
        return entry->second;
      }

      /// In format 4 the points, curves, surfaces and volumes are in groups, and the elements belong to those.
      void read_entities()
      {
        scanner.begin_data();
        const std::array<std::size_t, 4> counts = {scanner.size(), scanner.size(), scanner.size(), scanner.size()};
        for (unsigned int dim = 0; dim < counts.size(); ++dim)
          for (std::size_t left = counts[dim]; left > 0; --left)
          {
            const int entity = scanner.integer();
            entity_groups[{dim, entity}] = read_entity_groups(dim);
          }
      }

      /// The groups stand between the entity's box and its boundary.
      unsigned int read_entity_groups(const unsigned int dim)
      {
        scanner.skip_reals(dim == 0 && format == Format::four_one ? 3 : 6);
        std::vector<int> groups;
        for (std::size_t n = scanner.size(); n > 0; --n)
          groups.push_back(read_group());
        scanner.skip_integers(dim == 0 ? 0 : scanner.size());
        return index_of(groups);
      }

      /// The pieces of the entities, and the cuts between them, which have a lower dimension than their parents.
      void read_partitioned_entities()
      {
        scanner.begin_data();
        const std::size_t n_partitions = tag();
        for (std::size_t ghosts = tag(); ghosts > 0; --ghosts)
          scanner.skip_integers(2);

        std::set<int> partitions;
        const std::array<std::size_t, 4> counts = {scanner.size(), scanner.size(), scanner.size(), scanner.size()};
        for (unsigned int dim = 0; dim < counts.size(); ++dim)
          for (std::size_t left = counts[dim]; left > 0; --left)
          {
            const int entity = scanner.integer();
            const bool is_cut = read_dimension() != dim;
            scanner.skip_integers(1);
            for (std::size_t n = tag(); n > 0; --n)
              if (const int partition = scanner.integer(); !is_cut)
                partitions.insert(partition);
            const unsigned int groups = read_entity_groups(dim);
            entity_groups[{dim, entity}] = is_cut ? std::nullopt : std::optional(groups);
          }
        if (n_partitions > 1 && partitions.size() == 1)
          throw InputError("the file holds only one of the mesh's " + std::to_string(n_partitions) +
                           " partitions. Save the mesh in one file, without -part_split.");
      }

      void read_coordinates(const unsigned int n_parameters)
      {
        file.nodes.push_back({scanner.real(), scanner.real(), scanner.real()});
        scanner.skip_reals(n_parameters);
      }

      void read_node_list(const bool is_parametric)
      {
        require_format();
        std::size_t left = scanner.size();
        for (scanner.begin_data(); left > 0; --left)
        {
          node_indices.add(tag());
          read_coordinates(0);
          if (!is_parametric)
            continue;
          const unsigned int dim = read_dimension();
          scanner.skip_integers(1);
          scanner.skip_reals(dim == 3 ? 0 : dim);
        }
      }

      std::size_t read_number_of_blocks()
      {
        scanner.begin_data();
        const std::size_t n_blocks = scanner.size();
        scanner.skip_sizes(format == Format::four_one ? 3 : 1);
        return n_blocks;
      }

      /// The dimension and the number of a block's entity.
      std::pair<unsigned int, int> read_block_entity()
      {
        if (format == Format::four_one)
          return {read_dimension(), scanner.integer()};
        const int entity = scanner.integer();
        return {read_dimension(), entity};
      }

      /// Format 4.1 has a block's numbers before its coordinates; 4.0 has them in turn.
      void read_node_blocks()
      {
        for (std::size_t blocks_left = read_number_of_blocks(); blocks_left > 0; --blocks_left)
        {
          const unsigned int dim = read_block_entity().first;
          const unsigned int n_parameters = scanner.integer() != 0 ? dim : 0;
          const std::size_t n_nodes = scanner.size();
          for (std::size_t i = 0; i < n_nodes; ++i)
          {
            node_indices.add(tag());
            if (format == Format::four_zero)
              read_coordinates(n_parameters);
          }
          for (std::size_t i = 0; i < n_nodes && format == Format::four_one; ++i)
            read_coordinates(n_parameters);
        }
      }

      void read_element_list()
      {
        require_format();
        std::size_t left = scanner.size();
        scanner.begin_data();
        while (left > 0)
          left -= file.is_binary ? read_binary_run(left) : read_element_line();
      }

      /// After its group, format 1 has the element's entity and its number of nodes.
      std::size_t read_element_line()
      {
        scanner.skip_integers(1);
        const Shape shape = shape_of_gmsh_type(scanner.integer());
        read_tagged_element(shape, format == Format::one ? 3 : scanner.natural());
        return 1;
      }

      /// Binary format 2 has runs of elements with one type and one number of tags. Returns the run's length.
      std::size_t read_binary_run(const std::size_t n_left)
      {
        const Shape shape = shape_of_gmsh_type(scanner.integer());
        const std::size_t length = scanner.natural();
        const std::size_t n_tags = scanner.natural();
        if (length > n_left)
          GmshScanner::refuse("there are more elements than the section announces");
        for (std::size_t i = 0; i < length; ++i)
        {
          scanner.skip_integers(1);
          read_tagged_element(shape, n_tags);
        }
        return length;
      }

      /// The first tag is the physical group, or 0.
      void read_tagged_element(const Shape shape, const std::size_t n_tags)
      {
        const int group = n_tags > 0 ? read_group() : 0;
        scanner.skip_integers(n_tags > 0 ? n_tags - 1 : 0);
        read_element(shape, index_of(group != 0 ? std::vector<int>{group} : std::vector<int>()));
      }

      void read_element_blocks()
      {
        for (std::size_t blocks_left = read_number_of_blocks(); blocks_left > 0; --blocks_left)
        {
          const auto entity = entity_groups.find(read_block_entity());
          const std::optional<unsigned int> groups = entity != entity_groups.end() ? entity->second : index_of({});
          const Shape shape = shape_of_gmsh_type(scanner.integer());
          for (std::size_t left = scanner.size(); left > 0; --left)
          {
            tag();
            read_element(shape, groups);
          }
        }
      }

      /// An element of a cut between partitions has no `groups`, and is not kept.
      void read_element(const Shape shape, const std::optional<unsigned int> groups)
      {
        const ShapeDescription &description = describe(shape);
        GmshFile::Element element = {{shape}, groups.value_or(0), scanner.place()};
        for (unsigned int i = 0; i < description.n_vertices; ++i)
          element.vertices[description.gmsh.order[i]] = node_indices[tag()];
        if (groups)
          file.elements[description.dim].push_back(element);
      }

      GmshScanner scanner;
      GmshFile file;
      Format format = Format::unknown;
      NodeIndices node_indices;
      std::map<std::vector<int>, unsigned int> group_list_indices; ///< the inverse of GmshFile::group_lists
      std::map<std::pair<unsigned int, int>, std::optional<unsigned int>> entity_groups; ///< by dimension and number
    };

    bool has_binary_header(const std::string_view bytes)
    {
      GmshScanner header(bytes.substr(std::min(bytes.find("$MeshFormat"), bytes.size()), 100));
      header.word();
      header.word(); // the version
      return header.word() == "1";
    }
  } // namespace

  GmshFile read_gmsh(const std::string_view bytes, const std::string &name, const unsigned int dim)
  {
    return has_binary_header(bytes) ? GmshReader(bytes, name, dim).read()
                                    : GmshReader(decode_text(bytes), name, dim).read();
  }
} // namespace ventcel::mesh
