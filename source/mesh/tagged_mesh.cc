#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/mesh/tagged_mesh.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace ventcel::mesh
{
  namespace
  {
    const std::string how_to_join = " Neighbours must share their curves and surfaces: in Gmsh, use BooleanFragments "
                                    "or Coherence, and cut a hole for each inclusion.";

    /// The connected pieces of a set whose members are joined pair by pair (union-find).
    class Pieces
    {
    public:
      explicit Pieces(const std::size_t n_members)
        : parents(n_members)
      {
        std::iota(parents.begin(), parents.end(), 0);
      }

      unsigned int piece_of(unsigned int member)
      {
        for (; parents[member] != member; member = parents[member])
          parents[member] = parents[parents[member]];
        return member;
      }

      void join(const unsigned int a, const unsigned int b) { parents[piece_of(b)] = piece_of(a); }

    private:
      std::vector<unsigned int> parents;
    };

    /// A face as one of its cells sees it.
    struct CellFace
    {
      FaceVertices key; ///< sorted
      unsigned int cell;
      unsigned int face;
    };

    class MeshAssembler
    {
    public:
      explicit MeshAssembler(const GmshFile &source)
        : file(source)
        , dim(source.dim)
        , mesh{{},
               {},
               {},
               {},
               {dim == 2 ? "Physical Surface" : "Physical Volume", file.cell_group_names},
               {dim == 2 ? "Physical Curve" : "Physical Surface", file.face_group_names}}
        , vertex_of_node(file.nodes.size(), no_vertex)
      {
      }

      TaggedMesh assemble()
      {
        collect_cells();
        check_coordinates();
        orient_cells();
        tag_boundary(find_boundary());
        return std::move(mesh);
      }

    private:
      /// Keeps the first of the elements with the same nodes, with the groups of all, and drops unused nodes.
      void collect_cells()
      {
        std::vector<std::pair<CellVertices, unsigned int>> by_nodes;
        for (const GmshFile::Element &element : file.cells)
        {
          CellVertices &nodes = by_nodes.emplace_back(element.nodes, by_nodes.size()).first;
          std::sort(nodes.begin(), nodes.end());
        }
        std::sort(by_nodes.begin(), by_nodes.end());

        std::vector<std::optional<unsigned int>> ids(file.cells.size());
        for (auto copy = by_nodes.begin(); copy != by_nodes.end();)
        {
          const auto first = copy;
          std::set<int> groups;
          for (; copy != by_nodes.end() && copy->first == first->first; ++copy)
            add_groups(file.cells[copy->second], groups);
          ids[first->second] = mesh.cell_groups.id_of(groups);
        }

        for (std::size_t e = 0; e < ids.size(); ++e)
          if (const std::optional<unsigned int> &id = ids[e])
            add_cell(file.cells[e], *id);
      }

      void add_groups(const GmshFile::Element &element, std::set<int> &groups) const
      {
        groups.insert(file.group_lists[element.groups].begin(), file.group_lists[element.groups].end());
      }

      void add_cell(const GmshFile::Element &element, const unsigned int material_id)
      {
        constexpr CellVertices gmsh_corner = {0, 1, 3, 2, 4, 5, 7, 6};
        CellVertices &cell = mesh.cells.emplace_back();
        for (unsigned int corner = 0; corner < 1U << dim; ++corner)
        {
          const unsigned int node = element.nodes[gmsh_corner[corner]];
          if (vertex_of_node[node] == no_vertex)
          {
            vertex_of_node[node] = mesh.vertices.size();
            mesh.vertices.push_back(file.nodes[node]);
          }
          cell[corner] = vertex_of_node[node];
        }
        mesh.material_ids.push_back(material_id);
        lines.push_back(element.line);
      }

      /// In two dimensions, z must be constant, and is dropped.
      void check_coordinates()
      {
        const Coordinates first = mesh.vertices.front();
        Coordinates extent{};
        for (const Coordinates &vertex : mesh.vertices)
          for (unsigned int d = 0; d < 3; ++d)
          {
            if (std::abs(vertex[d]) > 1e50)
              throw InputError(file.name + ": the node at " + position(vertex) + " is beyond the limit of 1e50.");
            extent[d] = std::max(extent[d], std::abs(vertex[d] - first[d]));
          }
        if (dim == 3)
          return;

        if (extent[2] > 1e-8 * std::max(extent[0], extent[1]))
          throw InputError(file.name +
                           ": the mesh does not lie in a plane of constant z. Draw it in x and y; or, for a "
                           "solid, run \"gmsh -3\" with a Physical Volume and set Dimension = 3.");
        for (Coordinates &vertex : mesh.vertices)
          vertex[2] = 0;
      }

      /// Gmsh orients each surface as it was drawn, so a negative cell is simply mirrored.
      void orient_cells()
      {
        for (unsigned int c = 0; c < mesh.cells.size(); ++c)
        {
          CellVertices &cell = mesh.cells[c];
          const Orientation sign = orientation(cell, mesh.vertices, dim);
          if (sign == Orientation::mixed)
            refuse_cell(c, "is not convex: it is twisted, dented or flat. In Gmsh, refine the mesh there, raise "
                           "Mesh.Smoothing, or try Mesh.SubdivisionAlgorithm = " +
                             std::to_string(dim - 1) + ".");
          if (sign == Orientation::negative)
            for (unsigned int corner = 0; corner < 1U << dim; corner += 2)
              std::swap(cell[corner], cell[corner + 1]);
        }
      }

      FaceVertices vertices_of(const CellFace &side) const { return face_of(mesh.cells[side.cell], side.face, dim); }

      std::vector<CellFace> sorted_faces() const
      {
        std::vector<CellFace> faces;
        faces.reserve(mesh.cells.size() * 2 * dim);
        for (unsigned int c = 0; c < mesh.cells.size(); ++c)
          for (unsigned int f = 0; f < 2 * dim; ++f)
            faces.push_back({sorted(face_of(mesh.cells[c], f, dim)), c, f});
        std::sort(faces.begin(), faces.end(),
                  [](const CellFace &a, const CellFace &b)
                  { return std::tie(a.key, a.cell) < std::tie(b.key, b.cell); });
        return faces;
      }

      /// The faces with one cell. Each other face must have a cell on either side.
      std::vector<FaceVertices> find_boundary() const
      {
        const std::vector<CellFace> faces = sorted_faces();
        const auto is_repeated = [&](const std::size_t i)
        { return i + 1 < faces.size() && faces[i + 1].key == faces[i].key; };

        std::vector<FaceVertices> boundary;
        Pieces pieces(mesh.cells.size());
        for (std::size_t i = 0; i < faces.size(); i += is_repeated(i) ? 2 : 1)
          if (!is_repeated(i))
            boundary.push_back(vertices_of(faces[i]));
          else if (is_repeated(i + 1) || runs_forward(vertices_of(faces[i])) == runs_forward(vertices_of(faces[i + 1])))
            refuse_cell(faces[i + 1].cell, "is inverted or overlaps another cell. In Gmsh, check that no region is "
                                           "meshed twice, and refine the mesh there.");
          else
            pieces.join(faces[i].cell, faces[i + 1].cell);

        if (const std::optional<unsigned int> vertex = find_unjoined_vertex(boundary, mesh.vertices))
          throw InputError(file.name + ": the cells are not joined at " + position(mesh.vertices[*vertex]) +
                           ", where a node is duplicated or hanging." + how_to_join);
        for (unsigned int c = 1; c < mesh.cells.size(); ++c)
          if (pieces.piece_of(c) != pieces.piece_of(0))
            refuse_cell(c, "is not connected to the first cell." + how_to_join);
        return boundary;
      }

      void tag_boundary(const std::vector<FaceVertices> &boundary)
      {
        std::map<FaceVertices, std::set<int>> groups_of_face;
        for (const FaceVertices &face : boundary)
          groups_of_face[sorted(face)] = {};

        std::set<int> inner_groups;
        for (const GmshFile::Element &element : file.faces)
        {
          FaceVertices face = no_face;
          for (unsigned int corner = 0; corner < 1U << (dim - 1); ++corner)
            face[corner] = vertex_of_node[element.nodes[corner]];
          const auto known = groups_of_face.find(sorted(face));
          add_groups(element, known != groups_of_face.end() ? known->second : inner_groups);
        }

        mesh.face_groups.note_inner(inner_groups);
        for (const auto &[face, groups] : groups_of_face)
          mesh.boundary_ids[face] = mesh.face_groups.id_of(groups);
      }

      std::string position(const Coordinates &point) const
      {
        std::string text;
        for (unsigned int d = 0; d < dim; ++d)
          text += (d == 0 ? "(" : ", ") + rounded_text(point[d], 8);
        return text + ")";
      }

      [[noreturn]] void refuse_cell(const unsigned int c, const std::string &cause) const
      {
        Coordinates centre{};
        for (unsigned int corner = 0; corner < 1U << dim; ++corner)
          for (unsigned int d = 0; d < dim; ++d)
            centre[d] += mesh.vertices[mesh.cells[c][corner]][d] / (1U << dim);
        throw InputError(file.name + ":" + std::to_string(lines[c]) + ": the cell at " + position(centre) + " " +
                         cause);
      }

      const GmshFile &file;
      unsigned int dim;
      TaggedMesh mesh;
      std::vector<unsigned int> vertex_of_node; ///< no_vertex for a node that no cell uses
      std::vector<unsigned int> lines;          ///< of the cells, in the file
    };
  } // namespace

  TaggedMesh make_tagged_mesh(const GmshFile &file)
  {
    return MeshAssembler(file).assemble();
  }
} // namespace ventcel::mesh
