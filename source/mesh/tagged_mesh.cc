#include <ventcel/base/input_error.h>
#include <ventcel/base/place_text.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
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

    /// A cell or a face by its sorted vertices, which are the same for all its copies.
    template <typename Vertices>
    struct Keyed
    {
      Vertices key;
      unsigned int cell;
      unsigned int face;
    };

    /// By key, then by cell. It counts by the first vertex, which leaves only short runs to sort.
    template <typename Item>
    std::vector<Item> sorted_by_key(const std::vector<Item> &items, const std::size_t n_vertices)
    {
      std::vector<unsigned int> starts(n_vertices + 1);
      for (const Item &item : items)
        ++starts[item.key[0]];
      std::partial_sum(starts.begin(), starts.end(), starts.begin());

      std::vector<Item> result(items.size());
      for (const Item &item : items)
        result[--starts[item.key[0]]] = item;
      for (std::size_t v = 0; v < n_vertices; ++v)
        std::sort(result.begin() + starts[v], result.begin() + starts[v + 1],
                  [](const Item &a, const Item &b) { return std::tie(a.key, a.cell) < std::tie(b.key, b.cell); });
      return result;
    }

    PhysicalGroups groups_of_dimension(const GmshFile &file, const unsigned int dim)
    {
      const std::array<const char *, 4> kinds = {"Point", "Curve", "Surface", "Volume"};
      return {std::string("Physical ") + kinds[dim], file.group_names[dim]};
    }

    class MeshAssembler
    {
    public:
      explicit MeshAssembler(const GmshFile &source)
        : file(source)
        , dim(source.dim)
        , mesh{{},
               {},
               {},
               groups_of_dimension(file, dim),
               groups_of_dimension(file, dim - 1),
               groups_of_dimension(file, dim - 1),
               {}}
        , vertex_of_node(file.nodes.size(), no_vertex)
      {
      }

      TaggedMesh assemble()
      {
        check_dimension();
        collect_cells();
        check_coordinates();
        if (dim == 2)
          turn_into_plane();
        orient_cells();
        const std::vector<FaceVertices> boundary = find_boundary();
        tag_boundary(boundary);
        for (unsigned int lower = dim - 1; lower-- > 0;)
          pass_over_edges(lower, boundary);
        return std::move(mesh);
      }

    private:
      void check_dimension() const
      {
        if (dim == 2 && !file.elements[3].empty())
          throw InputError(file.name + ": the mesh is three-dimensional. Set Dimension = 3.");
        if (!file.elements[dim].empty())
          return;
        throw InputError(file.name +
                         (dim == 2 ? ": the mesh has no triangles or quadrilaterals. Run \"gmsh -2\", and put the "
                                     "surfaces in a Physical Surface: once there is a physical group, Gmsh saves only "
                                     "what is in one."
                                   : ": the mesh has no solid cells. If it is flat, set Dimension = 2. If not, run "
                                     "\"gmsh -3\", and put the volumes in a Physical Volume."));
      }

      /// Keeps the first of the elements with the same nodes, with the groups of all, and drops unused nodes.
      void collect_cells()
      {
        const std::vector<GmshFile::Element> &elements = file.elements[dim];
        std::vector<Keyed<decltype(Cell::vertices)>> copies(elements.size());
        for (unsigned int e = 0; e < elements.size(); ++e)
        {
          copies[e] = {elements[e].vertices, e, 0};
          std::sort(copies[e].key.begin(), copies[e].key.end());
        }
        copies = sorted_by_key(copies, file.nodes.size());

        std::vector<std::optional<unsigned int>> ids(elements.size());
        std::map<std::set<unsigned int>, unsigned int> id_of_lists;
        for (auto copy = copies.begin(); copy != copies.end();)
        {
          const auto first = copy;
          std::set<unsigned int> lists;
          for (; copy != copies.end() && copy->key == first->key; ++copy)
            lists.insert(elements[copy->cell].groups);
          const auto [id, is_new] = id_of_lists.try_emplace(lists);
          if (is_new)
            id->second = mesh.cell_groups.id_of(groups_in(lists));
          ids[first->cell] = id->second;
        }

        for (std::size_t e = 0; e < ids.size(); ++e)
          if (const std::optional<unsigned int> &id = ids[e])
            add_cell(elements[e], *id);
      }

      std::set<int> groups_in(const std::set<unsigned int> &lists) const
      {
        std::set<int> groups;
        for (const unsigned int list : lists)
          groups.insert(file.group_lists[list].begin(), file.group_lists[list].end());
        return groups;
      }

      void add_cell(const GmshFile::Element &element, const unsigned int material_id)
      {
        Cell &cell = mesh.cells.emplace_back(Cell{element.shape});
        for (unsigned int corner = 0; corner < describe(cell.shape).n_vertices; ++corner)
        {
          const unsigned int node = element.vertices[corner];
          if (vertex_of_node[node] == no_vertex)
          {
            vertex_of_node[node] = mesh.vertices.size();
            mesh.vertices.push_back(file.nodes[node]);
          }
          cell.vertices[corner] = vertex_of_node[node];
        }
        mesh.material_ids.push_back(material_id);
        places.push_back(element.place);
      }

      void check_coordinates() const
      {
        for (const Coordinates &vertex : mesh.vertices)
          for (const double coordinate : vertex)
            if (std::abs(coordinate) > 1e50)
              throw InputError(file.name + ": a node has the coordinate " + rounded_text(coordinate) +
                               ", which is beyond the limit of 1e50.");
      }

      /// Drops the coordinate that is constant.
      void turn_into_plane()
      {
        Coordinates extent{};
        for (const Coordinates &vertex : mesh.vertices)
          for (unsigned int d = 0; d < 3; ++d)
            extent[d] = std::max(extent[d], std::abs(vertex[d] - mesh.vertices.front()[d]));

        const double flat = 1e-8 * *std::max_element(extent.begin(), extent.end());
        const unsigned int normal = extent[2] <= flat ? 2 : extent[1] <= flat ? 1 : 0;
        if (extent[normal] > flat)
          throw InputError(file.name +
                           ": the mesh does not lie in a plane of constant x, y or z. Draw it in one; or, for a "
                           "solid, run \"gmsh -3\" with a Physical Volume and set Dimension = 3.");
        if (normal != 2)
          mesh.notes.push_back(file.name + ": the mesh lies in the " + (normal == 0 ? "yz" : "xz") + " plane. Its " +
                               (normal == 0 ? "y" : "x") + " and z are x and y in the case and in the results.");
        for (Coordinates &vertex : mesh.vertices)
          vertex = {vertex[normal == 0 ? 1 : 0], vertex[normal == 2 ? 1 : 2], 0};
      }

      /// Gmsh orients each surface as it was drawn, so a negative cell is simply mirrored.
      void orient_cells()
      {
        for (unsigned int c = 0; c < mesh.cells.size(); ++c)
        {
          Cell &cell = mesh.cells[c];
          const Orientation sign = orientation(cell, mesh.vertices);
          if (sign == Orientation::mixed && describe(cell.shape).n_vertices == dim + 1)
            refuse_cell(c, "is flat. In Gmsh, refine the mesh there, or set Mesh.Optimize = 1.");
          if (sign == Orientation::mixed)
            refuse_cell(c, "is not convex: it is twisted, dented or flat. In Gmsh, refine the mesh there, raise "
                           "Mesh.Smoothing, or mesh without Recombine.");
          if (sign == Orientation::negative)
            mirror(cell);
        }
      }

      using CellFace = Keyed<FaceVertices>;

      FaceVertices vertices_of(const CellFace &side) const { return face_of(mesh.cells[side.cell], side.face); }

      std::vector<CellFace> sorted_faces() const
      {
        std::vector<CellFace> faces;
        faces.reserve(mesh.cells.size() * 2 * dim);
        for (unsigned int c = 0; c < mesh.cells.size(); ++c)
          for (unsigned int f = 0; f < describe(mesh.cells[c].shape).n_faces; ++f)
            faces.push_back({sorted(face_of(mesh.cells[c], f)), c, f});
        return sorted_by_key(faces, mesh.vertices.size());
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

        if (const std::optional<Coordinates> point = find_unjoined_point(boundary, mesh.vertices))
          throw InputError(file.name + ": the cells are not joined at " + position(*point) +
                           ", where a node is duplicated or hanging, or faces do not match." + how_to_join);
        for (unsigned int c = 1; c < mesh.cells.size(); ++c)
          if (pieces.piece_of(c) != pieces.piece_of(0))
            refuse_cell(c, "is not connected to the first cell." + how_to_join);
        return boundary;
      }

      /// The vertices of an element of lower dimension. A node that no cell uses gives no_vertex.
      FaceVertices vertices_of(const GmshFile::Element &element) const
      {
        FaceVertices face = no_face;
        for (unsigned int corner = 0; corner < describe(element.shape).n_vertices; ++corner)
          face[corner] = vertex_of_node[element.vertices[corner]];
        return face;
      }

      void tag_boundary(const std::vector<FaceVertices> &boundary)
      {
        std::map<FaceVertices, std::set<unsigned int>> lists_of_face;
        for (const FaceVertices &face : boundary)
          lists_of_face[sorted(face)] = {};

        std::vector<const GmshFile::Element *> others;
        bool has_ungrouped_faces = false;
        for (const GmshFile::Element &element : file.elements[dim - 1])
          if (const auto known = lists_of_face.find(key_of(element)); known != lists_of_face.end())
            known->second.insert(element.groups);
          else if (!file.group_lists[element.groups].empty())
            others.push_back(&element);
          else
            has_ungrouped_faces = true;

        for (const auto &[face, lists] : lists_of_face)
          mesh.boundary_ids[face] = mesh.face_groups.id_of(groups_in(lists));
        if (!others.empty())
          tag_inner_faces(others);
        if (has_ungrouped_faces)
          mesh.notes.push_back(file.name + ": " + (dim == 2 ? "lines" : "surfaces") +
                               " inside the domain are in no group. They are fractures only where a material with an "
                               "Aperture selects them by Where.");
      }

      /// no_face if no cell uses one of its nodes.
      FaceVertices key_of(const GmshFile::Element &element) const
      {
        const FaceVertices key = sorted(vertices_of(element));
        return key[describe(element.shape).n_vertices - 1] == no_vertex ? no_face : key;
      }

      void tag_inner_faces(const std::vector<const GmshFile::Element *> &elements)
      {
        const std::vector<CellFace> faces = sorted_faces();
        const auto is_before = [](const CellFace &a, const CellFace &b) { return a.key < b.key; };
        std::map<FaceVertices, std::set<unsigned int>> lists_of_face;
        std::set<unsigned int> all_lists;
        for (const GmshFile::Element *element : elements)
        {
          all_lists.insert(element->groups);
          if (std::binary_search(faces.begin(), faces.end(), CellFace{key_of(*element), 0, 0}, is_before))
            lists_of_face[key_of(*element)].insert(element->groups);
          else
            for (const int group : file.group_lists[element->groups])
              mesh.stray_elements.try_emplace(group, file.at(element->place));
        }

        mesh.face_groups.note_inner(groups_in(all_lists));
        for (const auto &[face, lists] : lists_of_face)
          mesh.inner_ids[face] = mesh.inner_face_groups.id_of(groups_in(lists));
      }

      /// Elements below the faces' dimension, unless they merely outline the domain.
      void pass_over_edges(const unsigned int lower, const std::vector<FaceVertices> &boundary)
      {
        std::vector<bool> is_inner(mesh.vertices.size(), true);
        for (const FaceVertices &face : boundary)
          for (const unsigned int vertex : face)
            if (vertex != no_vertex)
              is_inner[vertex] = false;

        std::set<unsigned int> lists;
        for (const GmshFile::Element &element : file.elements[lower])
          for (const unsigned int vertex : vertices_of(element))
            if (vertex != no_vertex && is_inner[vertex])
              lists.insert(element.groups);
        note_passed_over(lower, lists);
      }

      void note_passed_over(const unsigned int lower, const std::set<unsigned int> &lists)
      {
        if (lists.empty())
          return;
        const std::array<const char *, 2> elements = {"points", "lines"};
        const PhysicalGroups all = groups_of_dimension(file, lower);
        const std::string groups = all.labels(groups_in(lists));
        if (const std::set<int> named = all.named(groups_in(lists)); !named.empty())
          mesh.inner_groups.push_back(all.labels(named));
        mesh.notes.push_back(file.name + ": " + elements[lower] +
                             " inside the domain are passed over, and act as no well or source" +
                             (groups.empty() ? "" : ": " + groups) + ".");
      }

      std::string position(const Coordinates &point) const { return place_text(point, dim); }

      [[noreturn]] void refuse_cell(const unsigned int c, const std::string &cause) const
      {
        Coordinates centre{};
        const unsigned int n_corners = describe(mesh.cells[c].shape).n_vertices;
        for (unsigned int corner = 0; corner < n_corners; ++corner)
          for (unsigned int d = 0; d < dim; ++d)
            centre[d] += mesh.vertices[mesh.cells[c].vertices[corner]][d] / n_corners;
        throw InputError(file.at(places[c]) + "the cell at " + position(centre) + " " + cause);
      }

      const GmshFile &file;
      unsigned int dim;
      TaggedMesh mesh;
      std::vector<unsigned int> vertex_of_node; ///< no_vertex for a node that no cell uses
      std::vector<unsigned int> places;         ///< of the cells, in the file
    };
  } // namespace

  TaggedMesh make_tagged_mesh(const GmshFile &file)
  {
    return MeshAssembler(file).assemble();
  }
} // namespace ventcel::mesh
