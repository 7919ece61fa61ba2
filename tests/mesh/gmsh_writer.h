#pragma once

#include <ventcel/base/text.h>
#include <ventcel/mesh/gmsh_file.h>

#include <algorithm>
#include <cstring>

namespace ventcel::testing
{
  struct GmshFormat
  {
    double version = 4.1;
    unsigned int size_bytes = 0; ///< zero for text
    bool is_swapped = false;
  };

  inline const std::vector<GmshFormat> gmsh_formats = {
    {1}, {2.2}, {2.2, 8}, {2.2, 8, true}, {4}, {4, 8}, {4, 8, true}, {4.1}, {4.1, 8}, {4.1, 4}, {4.1, 8, true}};

  /// Writes a mesh as Gmsh's manual says. An element's `groups` is the number of its one group, and of its entity.
  /// Text has a sign before each real number, and no line ends within a section.
  class GmshWriter
  {
  public:
    GmshWriter(const mesh::GmshFile &source, const GmshFormat &chosen)
      : file(source)
      , format(chosen)
    {
      for (const auto &list : file.elements)
        elements.insert(elements.end(), list.begin(), list.end());
      if (format.version > 1)
        write_header();
      if (format.version >= 4)
        write_entities();
      write_nodes();
      write_elements();
    }

    std::string bytes;

  private:
    /// With gaps, and partly too large for an array.
    static std::size_t number_of(const std::size_t node) { return node % 3 == 0 ? 2'000'000'000 - node : 2 * node; }

    template <typename Number>
    void put(const Number value)
    {
      if (format.size_bytes == 0)
      {
        const bool has_plus = std::is_floating_point_v<Number> && value > 0;
        bytes += (has_plus ? "+" : "") + (std::is_integral_v<Number> ? std::to_string(value) : exact_text(value)) + " ";
        return;
      }
      std::string raw(sizeof(Number), ' ');
      std::memcpy(raw.data(), &value, sizeof(Number));
      if (format.is_swapped)
        std::reverse(raw.begin(), raw.end());
      bytes += raw;
    }

    void integers(const std::vector<std::size_t> &values)
    {
      for (const std::size_t value : values)
        put<std::int32_t>(value);
    }

    void sizes(const std::vector<std::size_t> &values)
    {
      for (const std::size_t value : values)
        format.size_bytes == 4 ? put<std::uint32_t>(value) : put<std::uint64_t>(value);
    }

    void tag(const std::size_t number) { format.version == 4.1 ? sizes({number}) : integers({number}); }

    void write_header()
    {
      bytes += "$MeshFormat\n" + exact_text(format.version) +
               (format.size_bytes == 0 ? " 0 8" : " 1 " + std::to_string(format.size_bytes) + "\n");
      if (format.size_bytes > 0)
        integers({1});
      bytes += "\n$EndMeshFormat\n";
    }

    /// Three entities of each dimension.
    void write_entities()
    {
      bytes += "$Entities\n";
      sizes({3, 3, 3, 3});
      for (unsigned int dim = 0; dim <= 3; ++dim)
        for (const std::size_t group : {1, 2, 3})
        {
          integers({group});
          for (unsigned int i = dim == 0 && format.version == 4.1 ? 3 : 6; i > 0; --i)
            put(0.);
          sizes({1});
          integers({group});
          if (dim > 0)
            sizes({0});
        }
      bytes += "\n$EndEntities\n";
    }

    void write_counts(const std::size_t n_blocks, const std::size_t n)
    {
      if (format.version < 4)
        bytes += std::to_string(n) + "\n";
      else
        format.version == 4 ? sizes({n_blocks, n}) : sizes({n_blocks, n, 1, 2'000'000'000});
    }

    void write_block(const std::size_t dim, const std::size_t entity, const std::size_t kind, const std::size_t n)
    {
      format.version == 4 ? integers({entity, dim, kind}) : integers({dim, entity, kind});
      sizes({n});
    }

    void write_nodes()
    {
      bytes += format.version == 1 ? "$NOD\n" : "$Nodes\n";
      write_counts(1, file.nodes.size());
      if (format.version >= 4)
        write_block(2, 1, 0, file.nodes.size());
      for (std::size_t n = 0; n < file.nodes.size() && format.version == 4.1; ++n)
        tag(number_of(n));
      for (std::size_t n = 0; n < file.nodes.size(); ++n)
      {
        if (format.version != 4.1)
          tag(number_of(n));
        for (const double coordinate : file.nodes[n])
          put(coordinate);
      }
      bytes += format.version == 1 ? "\n$ENDNOD\n" : "\n$EndNodes\n";
    }

    void write_elements()
    {
      bytes += format.version == 1 ? "$ELM\n" : "$Elements\n";
      write_counts(elements.size(), elements.size());
      std::size_t number = 0;
      for (const mesh::GmshFile::Element &element : elements)
      {
        const mesh::ShapeDescription &shape = describe(element.shape);
        const std::size_t type = shape.gmsh.type;
        const std::size_t group = element.groups;
        if (format.version == 1)
          integers({++number, type, group, group, shape.n_vertices});
        else if (format.version < 4 && format.size_bytes == 0)
          integers({++number, type, 2, group, group});
        else if (format.version < 4)
          integers({type, 1, 2, ++number, group, group});
        else
        {
          write_block(shape.dim, group, type, 1);
          tag(++number);
        }
        for (unsigned int i = 0; i < shape.n_vertices; ++i)
          tag(number_of(element.vertices[shape.gmsh.order[i]]));
      }
      bytes += format.version == 1 ? "\n$ENDELM\n" : "\n$EndElements\n";
    }

    const mesh::GmshFile &file;
    GmshFormat format;
    std::vector<mesh::GmshFile::Element> elements;
  };
} // namespace ventcel::testing
