#include "gmsh_writer.h"
#include "input/scratch.h"

#include <ventcel/base/words.h>
#include <ventcel/mesh/gmsh_reader.h>
#include <ventcel/mesh/triangulation.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <numeric>

namespace ventcel::mesh
{
  namespace
  {
    using namespace ventcel::testing;
    using Numbers = std::vector<unsigned int>;

    /// The renumberings of a shape's vertices that take faces to faces: its rotations and reflections.
    const std::vector<Numbers> &symmetries(const Shape shape)
    {
      static std::map<Shape, std::vector<Numbers>> known;
      std::vector<Numbers> &found = known[shape];
      if (!found.empty())
        return found;
      const auto faces_after = [&](const Numbers &order)
      {
        Cell cell{shape};
        std::copy(order.begin(), order.end(), cell.vertices.begin());
        std::set<FaceVertices> faces;
        for (unsigned int f = 0; f < describe(shape).n_faces; ++f)
          faces.insert(sorted(face_of(cell, f)));
        return faces;
      };
      Numbers order(describe(shape).n_vertices);
      std::iota(order.begin(), order.end(), 0);
      const std::set<FaceVertices> faces = faces_after(order);
      do
        if (faces_after(order) == faces)
          found.push_back(order);
      while (std::next_permutation(order.begin(), order.end()));
      return found;
    }

    GmshFile::Element element_of(const unsigned int dim, const Numbers &vertices, const unsigned int group = 1)
    {
      GmshFile::Element element = {{shape_with(dim, vertices.size()).value()}, group};
      std::copy(vertices.begin(), vertices.end(), element.vertices.begin());
      return element;
    }

    /// The ways to cut a square or a cube with these corners: not at all, in two, or into Kuhn's six tetrahedra.
    std::vector<Numbers> pieces_of(const unsigned int dim, const unsigned int way)
    {
      if (dim == 2)
        return way == 0 ? std::vector<Numbers>{{0, 1, 2, 3}} : std::vector<Numbers>{{0, 1, 2}, {1, 3, 2}};
      if (way == 2)
        return {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}};
      return way == 0 ? std::vector<Numbers>{{0, 1, 2, 3, 4, 5, 6, 7}}
                      : std::vector<Numbers>{{0, 1, 2, 4, 5, 6}, {1, 3, 2, 5, 7, 6}};
    }

    /// A box of n x n (x n) distorted cubes in pieces of mixed shapes, each numbered in any way, and in any order.
    /// It is a thousand times thinner in y. The first column is in group 2, and the side x = 0 in group 3.
    GmshFile random_box(const unsigned int dim, const unsigned int n, std::mt19937 &random)
    {
      GmshFile file;
      std::uniform_real_distribution<double> shift(-0.1, 0.1);
      const auto coordinate = [&](const unsigned int i) { return (i + (i % n == 0 ? 0 : shift(random))) / n; };
      const unsigned int m = n + 1;
      const bool has_tetrahedra = dim == 3 && random() % 3 == 0;
      const unsigned int ways = random();
      for (unsigned int v = 0; v < m * m * (dim == 3 ? m : 1); ++v)
      {
        file.nodes.push_back({coordinate(v % m), 1e-3 * coordinate(v / m % m), coordinate(v / m / m)});
        if (v % m == n || v / m % m == n || v / m / m == n)
          continue;
        for (const Numbers &piece : pieces_of(dim, has_tetrahedra ? 2 : ways >> v % (m * m) & 1))
        {
          const std::vector<Numbers> &orders = symmetries(shape_with(dim, piece.size()).value());
          Numbers vertices;
          for (const unsigned int i : orders[random() % orders.size()])
            vertices.push_back(v + piece[i] % 2 + piece[i] / 2 % 2 * m + piece[i] / 4 * m * m);
          file.elements[dim].push_back(element_of(dim, vertices, v % m == 0 ? 2 : 1));
        }
      }
      std::shuffle(file.elements[dim].begin(), file.elements[dim].end(), random);

      for (const Cell &cell : file.elements[dim])
        for (unsigned int f = 0; f < describe(cell.shape).n_faces; ++f)
        {
          const FaceOfShape &face = describe(cell.shape).faces[f];
          Numbers vertices;
          for (unsigned int i = 0; i < describe(face.shape).n_vertices; ++i)
            vertices.push_back(cell.vertices[face.vertices[i]]);
          if (std::all_of(vertices.begin(), vertices.end(), [&](const unsigned int v) { return v % m == 0; }))
            file.elements[dim - 1].push_back(element_of(dim - 1, vertices, 3));
        }
      return file;
    }

    TaggedMesh read_back(const GmshFile &file, const unsigned int dim, const GmshFormat &format = {})
    {
      return make_tagged_mesh(read_gmsh(GmshWriter(file, format).bytes, "box", dim));
    }

    /// Each cell is positive, has the faces of the table of shapes, and has its place's groups.
    template <int dim>
    void check_box(const TaggedMesh &mesh, const unsigned int n)
    {
      dealii::Triangulation<dim> triangulation;
      fill(triangulation, mesh);
      ASSERT_EQ(triangulation.n_active_cells(), mesh.cells.size());
      double area = 0;
      for (const auto &cell : triangulation.active_cell_iterators())
      {
        Cell built{shape_with(dim, cell->n_vertices()).value()};
        double least_x = 1;
        for (const unsigned int v : cell->vertex_indices())
        {
          built.vertices[v] = cell->vertex_index(v);
          least_x = std::min(least_x, cell->vertex(v)[0]);
        }
        const auto &given = mesh.cells[cell->active_cell_index()].vertices;
        ASSERT_TRUE(std::is_permutation(given.begin(), given.end(), built.vertices.begin()));
        ASSERT_EQ(orientation(built, mesh.vertices), Orientation::positive);
        if (least_x == 0 || least_x > 1.5 / n)
        {
          ASSERT_EQ(cell->material_id() == mesh.cell_groups.ids_of({"2"}).at(0), least_x == 0);
        }

        for (const unsigned int f : cell->face_indices())
        {
          FaceVertices corners = no_face;
          for (const unsigned int v : cell->face(f)->vertex_indices())
            corners[v] = cell->face(f)->vertex_index(v);
          ASSERT_EQ(sorted(corners), sorted(face_of(built, f)));
          if (cell->at_boundary(f) && cell->face(f)->boundary_id() == mesh.face_groups.ids_of({"3"}).at(0))
            area += cell->face(f)->measure();
        }
      }
      ASSERT_NEAR(area, 1e-3, 1e-14);
    }
  } // namespace

  TEST(Gmsh, EveryFormatGivesBackTheNodesAndTheElements)
  {
    std::mt19937 random(1);
    for (unsigned int trial = 0; trial < 10 * gmsh_formats.size(); ++trial)
    {
      const GmshFile file = random_box(2 + trial % 2, 1 + trial % 3, random);
      const GmshFile read = read_gmsh(GmshWriter(file, gmsh_formats[trial / 10]).bytes, "box", 2);
      ASSERT_EQ(read.nodes, file.nodes) << trial;
      for (unsigned int dim = 0; dim <= 3; ++dim)
      {
        ASSERT_EQ(read.elements[dim].size(), file.elements[dim].size());
        for (std::size_t e = 0; e < file.elements[dim].size(); ++e)
        {
          ASSERT_EQ(read.elements[dim][e].vertices, file.elements[dim][e].vertices);
          ASSERT_EQ(read.group_lists[read.elements[dim][e].groups], std::vector<int>(1, file.elements[dim][e].groups));
        }
      }
    }
  }

  TEST(Gmsh, MixedShapesInAnyNumberingMakeATriangulation)
  {
    std::mt19937 random(2);
    for (unsigned int trial = 0; trial < 90; ++trial)
    {
      const unsigned int n = 1 + trial % 3;
      ASSERT_NO_FATAL_FAILURE(check_box<2>(read_back(random_box(2, n, random), 2), n)) << trial;
      ASSERT_NO_FATAL_FAILURE(check_box<3>(read_back(random_box(3, n, random), 3), n)) << trial;
    }
  }

  TEST(Gmsh, AnyCoordinatePlaneBecomesXAndY)
  {
    std::mt19937 random(3);
    const GmshFile flat = random_box(2, 3, random);
    EXPECT_TRUE(read_back(flat, 2).notes.empty());
    for (const bool has_x : {true, false})
    {
      GmshFile section = flat;
      for (Coordinates &node : section.nodes)
        node = {has_x ? node[0] : 7, has_x ? 7 : node[0], node[1]};
      const TaggedMesh mesh = read_back(section, 2);
      EXPECT_EQ(mesh.vertices, read_back(flat, 2).vertices);
      EXPECT_TRUE(mentions(mesh.notes.at(0), {has_x ? "xz plane" : "yz plane"}));
    }
  }

  TEST(Gmsh, AWellInsideASolidIsPassedOverWithANote)
  {
    std::mt19937 random(4);
    GmshFile file = random_box(3, 2, random);
    file.elements[1] = {element_of(1, {0, 1}, 1), element_of(1, {4, 13}, 2)};
    EXPECT_TRUE(mentions(read_back(file, 3).notes.at(0), {"lines inside the domain", "source: 2."}));
  }

  TEST(Gmsh, TrianglesAgainstAQuadrilateralAreNotJoined)
  {
    GmshFile file;
    for (unsigned int v = 0; v < 12; ++v)
      file.nodes.push_back({double(v & 1), double(v >> 1 & 1), double(v >> 2)});
    file.elements[3] = {element_of(3, {0, 1, 2, 3, 4, 5, 6, 7}), element_of(3, {4, 5, 6, 8, 9, 10}),
                        element_of(3, {5, 7, 6, 9, 11, 10})};
    EXPECT_TRUE(is_refused([&] { read_back(file, 3); }, {"faces do not match", ", 1)"}));
  }

  TEST(Gmsh, AFileCutAnywhereIsRefused)
  {
    std::mt19937 random(5);
    const GmshFile file = random_box(2, 1, random);
    for (const GmshFormat &format : gmsh_formats)
    {
      const std::string bytes = GmshWriter(file, format).bytes;
      for (std::size_t length = 0; length + 1 < bytes.size(); ++length)
        ASSERT_FALSE(is_accepted([&] { make_tagged_mesh(read_gmsh(bytes.substr(0, length), "box", 2)); })) << length;
    }
    const std::string binary = GmshWriter(file, {4.1, 8}).bytes;
    EXPECT_TRUE(is_refused([&] { read_gmsh(binary.substr(0, 500), "box", 2); }, {"box, byte 500: ", "file ends"}));
    EXPECT_TRUE(is_refused([&] { read_gmsh(replaced(binary, "\n", "\r\n"), "box", 2); }, {"transfer as text"}));
  }

  TEST(Gmsh, ADamagedFileIsRefusedOrCanBeBuilt)
  {
    std::mt19937 random(6);
    unsigned int n_refused = 0;
    for (unsigned int trial = 0; trial < 3000; ++trial)
    {
      const std::string bytes = mutated(
        GmshWriter(random_box(3, 1 + trial % 2, random), gmsh_formats[trial % gmsh_formats.size()]).bytes, random);
      dealii::Triangulation<3> triangulation;
      n_refused += is_accepted([&] { fill(triangulation, make_tagged_mesh(read_gmsh(bytes, "box", 3))); }) ? 0 : 1;
    }
    EXPECT_GT(n_refused, 1500U);
  }
} // namespace ventcel::mesh
