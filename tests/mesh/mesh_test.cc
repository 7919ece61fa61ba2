#include "input/scratch.h"

#include <ventcel/base/checksum.h>
#include <ventcel/base/decoding.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/identity.h>
#include <ventcel/input/limits.h>
#include <ventcel/mesh/triangulation.h>
#include <ventcel/program/case_file.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace ventcel::mesh
{
  namespace
  {
    using namespace ventcel::testing;
    using Texts = std::vector<std::string>;

    CaseIdentity identity_of(const CaseFile &file)
    {
      return input::identity(file.document());
    }

    std::string sample(const std::string &name)
    {
      return read_bytes(VENTCEL_SOURCE_DIR "/tests/mesh/meshes/" + name + ".msh", limits::mesh_bytes);
    }

    bool is_among(const unsigned int id, const std::vector<unsigned int> &ids)
    {
      return ids.empty() || std::find(ids.begin(), ids.end(), id) != ids.end();
    }

    /// A case with its mesh built.
    template <int dim>
    struct Built
    {
      explicit Built(const CaseFile &file)
        : description(file.interpret<dim>())
      {
        description.mesh.build(triangulation);
      }

      double volume_of(const std::size_t material) const
      {
        double volume = 0;
        for (const auto &cell : triangulation.active_cell_iterators())
          if (is_among(cell->material_id(), description.problem.materials.at(material).tags))
            volume += cell->measure();
        return volume;
      }

      double area_of(const std::size_t boundary) const
      {
        double area = 0;
        for (const auto &face : triangulation.active_face_iterators())
          if (face->at_boundary() && is_among(face->boundary_id(), description.problem.boundaries.at(boundary).tags))
            area += face->measure();
        return area;
      }

      Case<dim> description;
      dealii::Triangulation<dim> triangulation;
    };

    /// A file in format 2.2. Nodes are numbered 10, 13, 16, ..., and the cells refer to them from 0.
    std::string gmsh_text(const std::vector<Coordinates> &nodes, const std::vector<std::vector<unsigned int>> &cells)
    {
      std::string text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + std::to_string(nodes.size()) + "\n";
      for (std::size_t n = 0; n < nodes.size(); ++n)
        text += joined({std::to_string(10 + 3 * n), exact_text(nodes[n][0]), exact_text(nodes[n][1]),
                        exact_text(nodes[n][2])},
                       " ") +
                "\n";
      text += "$EndNodes\n$Elements\n" + std::to_string(cells.size()) + "\n";
      for (std::size_t c = 0; c < cells.size(); ++c)
      {
        text += std::to_string(c + 1) + (cells[c].size() == 4 ? " 3 0" : " 5 0");
        for (const unsigned int node : cells[c])
          text += " " + std::to_string(10 + 3 * node);
        text += "\n";
      }
      return text + "$EndElements\n";
    }

    /// The unit square in n x n distorted cells, each starting at any corner and running either way.
    std::string shuffled_square(const unsigned int n, std::mt19937 &random)
    {
      std::uniform_real_distribution<double> shift(-0.2, 0.2);
      const auto coordinate = [&](const unsigned int i) { return (i + (i % n == 0 ? 0 : shift(random))) / n; };
      std::vector<Coordinates> nodes;
      std::vector<std::vector<unsigned int>> cells;
      for (unsigned int v = 0; v < (n + 1) * (n + 1); ++v)
      {
        nodes.push_back({coordinate(v % (n + 1)), coordinate(v / (n + 1)), 0});
        if (v % (n + 1) == n || v / (n + 1) == n)
          continue;
        std::vector<unsigned int> cell = {v, v + 1, v + n + 2, v + n + 1};
        std::rotate(cell.begin(), cell.begin() + random() % 4, cell.end());
        if (random() % 2 == 0)
          std::reverse(cell.begin(), cell.end());
        cells.push_back(cell);
      }
      std::shuffle(cells.begin(), cells.end(), random);
      return gmsh_text(nodes, cells);
    }

    class Meshes : public ::testing::Test
    {
    protected:
      CaseFile blocks(const Texts &overrides) const
      {
        return {scratch.write("blocks.prm", "set Dimension = 2"), overrides};
      }

      CaseFile with_mesh(const std::string &bytes, const Texts &overrides = {}) const
      {
        scratch.write("the site.msh", bytes);
        return {scratch.write("case.prm", "subsection Mesh\n set File = the site.msh\n set Inner groups = ignore\nend"),
                overrides};
      }

      ::testing::AssertionResult refuses(const std::string &bytes, const Texts &overrides, const Texts &words) const
      {
        const CaseFile file = with_mesh(bytes, overrides);
        return is_refused([&] { file.dimension() == 2 ? void(file.interpret<2>()) : void(file.interpret<3>()); },
                          words);
      }

      Scratch scratch;
    };
  } // namespace

  TEST_F(Meshes, GradingIsGeometricAndKeepsTheEdges)
  {
    const std::vector<double> x = BlockMesh({{{0, 0.3, 1}, {2, 3}, {8, 0.1}}}, 1).nodes(0);
    ASSERT_EQ(x.size(), 11U);
    for (unsigned int i = 0; i < 4; ++i)
      EXPECT_NEAR(x[i + 1] - x[i], 0.02 * (1 << i), 1e-15);
    EXPECT_EQ(x[4], 0.3);
    EXPECT_EQ(x[10], 1);
    EXPECT_NEAR((x[10] - x[9]) / (x[5] - x[4]), 0.1, 1e-14);
  }

  TEST_F(Meshes, CellsAndBlocksAreNumberedXFastest)
  {
    const Built<3> built(blocks({"Dimension = 3", "Mesh/X = 0, 1, 3", "Mesh/X cells = 1, 2", "Mesh/Y = 0, 2, 4",
                                 "Mesh/Y cells = 2", "Mesh/Z = 0, 1, 2"}));
    EXPECT_EQ(built.description.mesh.block_layers, (BlockLayers{{{1, 2}, {2, 2}, {1, 1}}}));
    ASSERT_EQ(built.triangulation.n_active_cells(), 24U);
    for (const auto &cell : built.triangulation.active_cell_iterators())
    {
      const dealii::Point<3> corner = cell->vertex(0);
      EXPECT_EQ(cell->active_cell_index(), corner[0] + 3 * corner[1] + 12 * corner[2]);
      EXPECT_EQ(cell->subdomain_id(), (corner[0] < 1 ? 0 : 1) + (corner[1] < 2 ? 0 : 2) + 4 * corner[2]);
    }
  }

  TEST_F(Meshes, TagsSelectTheSameCellsAndFacesInEveryFormat)
  {
    for (const char *name : {"inclusion-2.2", "inclusion-2.2-binary", "inclusion-2.2-renamed-parts",
                             "inclusion-4.0-parts", "inclusion-4.1", "inclusion-4.1-binary-parts"})
    {
      const Built<2> built(
        with_mesh(sample(name), {"Material a/Tags = soft CLAY", "Material b/Tags = 30", "Material c/Tags = \"sand\", 2",
                                 "Boundary a/Tags = west", "Boundary b/Tags = outer"}));
      EXPECT_EQ(built.description.settings.decomposition.partition, Partition::materials);
      EXPECT_EQ(built.description.mesh.block_layers[0].at(0), built.triangulation.n_active_cells());
      EXPECT_NEAR(built.volume_of(1), std::sin(dealii::numbers::PI / 8) / 2, 1e-8)
        << "a 16-gon of radius 1/4, in " << name;
      EXPECT_NEAR(built.volume_of(2), 1, 1e-14) << name;
      EXPECT_NEAR(built.volume_of(3), 1, 1e-14) << name;
      EXPECT_NEAR(built.area_of(1), 1, 1e-14) << name;
      EXPECT_NEAR(built.area_of(2), 4, 1e-14) << name;
    }
  }

  TEST_F(Meshes, HexahedraFillTheirVolumes)
  {
    for (const char *name : {"layers-2.2", "layers-4.1"})
    {
      const Built<3> built(
        with_mesh(sample(name), {"Dimension = 3", "Material a/Tags = clay", "Boundary a/Tags = top"}));
      EXPECT_NEAR(built.volume_of(0), 1, 1e-13) << name;
      EXPECT_NEAR(built.volume_of(1), 0.25, 1e-13) << name;
      EXPECT_NEAR(built.area_of(1), 1, 1e-13) << name;
    }
    const Built<3> unstructured(with_mesh(sample("subdivided"), {"Dimension = 3"}));
    EXPECT_NEAR(unstructured.volume_of(0), 1, 1e-13);
    EXPECT_NEAR(unstructured.area_of(0), 6, 1e-13);
  }

  TEST_F(Meshes, SimplicesFillTheirVolumes)
  {
    EXPECT_NEAR(Built<2>(with_mesh(sample("triangles"))).volume_of(0), 1, 1e-14);
    const Built<3> cube(with_mesh(sample("tetrahedra"), {"Dimension = 3"}));
    EXPECT_NEAR(cube.volume_of(0), 1, 1e-13);
    EXPECT_NEAR(cube.area_of(0), 6, 1e-13);
  }

  TEST_F(Meshes, WhatIsPassedOverIsSaid)
  {
    for (const char *name : {"inclusion-2.2", "inclusion-2.2-renamed-parts", "inclusion-4.1-binary-parts"})
    {
      const MeshRecipe<2> mesh = with_mesh(sample(name)).interpret<2>().mesh;
      EXPECT_TRUE(
        mentions(mesh.notes.at(mesh.notes.size() - 1), {"site.msh: lines inside the domain", ": \"rim\" (9)."}))
        << name;
      EXPECT_EQ(mesh.warnings, Texts());
    }
  }

  TEST_F(Meshes, PeriodicBoundariesAreRefusedUntilTheyAreLeftOut)
  {
    EXPECT_TRUE(refuses(sample("periodic-binary"), {}, {"site.msh", "$Periodic", "Mesh/Periodic = ignore"}));
    EXPECT_NEAR(Built<2>(with_mesh(sample("periodic-binary"), {"Mesh/Periodic = ignore"})).area_of(0), 4, 1e-14);
  }

  TEST_F(Meshes, NamedGroupsInsideTheDomainAreRefusedUntilTheyAreLeftOut)
  {
    EXPECT_TRUE(
      refuses(sample("inclusion-4.1"), {"Mesh/Inner groups = refuse"}, {"\"rim\" (9)", "Mesh/Inner groups = ignore"}));
  }

  TEST_F(Meshes, AnyOrderOfCellsAndCornersGivesTheSameDomain)
  {
    std::mt19937 random(7);
    for (unsigned int trial = 0; trial < 60; ++trial)
    {
      const Built<2> built(with_mesh(shuffled_square(1 + trial % 6, random)));
      ASSERT_NEAR(built.volume_of(0), 1, 1e-14);
      ASSERT_NEAR(built.area_of(0), 4, 1e-14);
    }
  }

  TEST_F(Meshes, AMeshIsKnownByItsBytesNotByItsPath)
  {
    const CaseFile file = with_mesh(sample("inclusion-4.1"));
    const auto original = identity_of(file);
    const CaseFile understood(scratch.write("out/case.prm", file.as_understood()), {});
    understood.interpret<2>();
    EXPECT_EQ(identity_of(understood), original);

    const std::string copy = scratch.write("copy.msh", sample("inclusion-4.1")).string();
    EXPECT_EQ(identity_of(with_mesh("", {"Mesh/File = " + copy})), original);
    EXPECT_NE(identity_of(with_mesh(sample("inclusion-2.2"))), original);
  }

  TEST_F(Meshes, WindowsLineEndsChangeNothing)
  {
    EXPECT_NEAR(
      Built<2>(with_mesh("\uFEFF" + replaced(sample("inclusion-4.1"), "\n", "\r\n"), {"Boundary a/Tags = west"}))
        .area_of(1),
      1, 1e-14);
  }

  TEST_F(Meshes, AnUnusableTagIsAnsweredWithThoseThatExist)
  {
    const std::string mesh = sample("inclusion-4.1");
    EXPECT_TRUE(refuses(mesh, {"Material a/Tags = west"}, {"Material a/Tags", "\"sand\" (1), \"Soft clay\" (2), 30"}));
    EXPECT_TRUE(refuses(mesh, {"Boundary a/Tags = rim"}, {"inside the mesh", "\"west\" (7), \"outer\" (8)."}));
  }

  TEST_F(Meshes, OtherKindsOfFilesGetTheGmshOptionToChange)
  {
    EXPECT_TRUE(refuses(sample("second-order"), {}, {"case.prm:2:", "the site.msh", "curved", "FILE.msh -refine"}));
    EXPECT_TRUE(refuses(sample("pyramids"), {"Dimension = 3"}, {"pyramids", "Mesh.SubdivisionAlgorithm 2"}));
    EXPECT_TRUE(refuses(sample("one-partition"), {}, {"one of the mesh's 2 partitions", "-part_split"}));
    EXPECT_TRUE(refuses(sample("unjoined"), {}, {"(0.5, ", "BooleanFragments"}));
    EXPECT_TRUE(refuses(sample("layers-4.1"), {}, {"Dimension = 3"}));
    EXPECT_TRUE(refuses(sample("inclusion-2.2"), {"Dimension = 3"}, {"Dimension = 2"}));
    EXPECT_TRUE(refuses(replaced(sample("triangles"), "4.1 0 8", "3 0 8"), {}, {"this is 3", "-format msh41"}));
    EXPECT_TRUE(refuses("Point(1) = {0, 0, 0};", {}, {"gmsh -2"}));
    EXPECT_TRUE(refuses(sample("inclusion-2.2").substr(0, 1000), {}, {"incomplete"}));
  }

  TEST_F(Meshes, DefectsAreNamedWithTheirPlace)
  {
    // 3---2---6
    // |   8---9
    // 0---1---4   5 and 7 lie inside the left square.
    const std::vector<Coordinates> nodes = {{0, 0, 0},   {2, 0, 0}, {2, 2, 0},   {0, 2, 0}, {4, 0, 0},
                                            {1, 0.5, 0}, {4, 2, 0}, {1, 1.5, 0}, {2, 1, 0}, {4, 1, 0}};
    EXPECT_TRUE(refuses(gmsh_text(nodes, {{0, 1, 5, 3}}), {}, {"site.msh:19:", "not convex"}));
    EXPECT_TRUE(refuses(gmsh_text(nodes, {{0, 1, 3, 2}}), {}, {"(1, 1)", "not convex"}));
    EXPECT_TRUE(refuses(gmsh_text(nodes, {{0, 1, 2, 3}, {1, 2, 7, 5}}), {}, {"overlaps"}));
    EXPECT_TRUE(refuses(gmsh_text(nodes, {{0, 1, 2, 3}, {1, 4, 9, 8}, {8, 9, 6, 2}}), {}, {"(2, 1)", "hanging"}));
    EXPECT_TRUE(refuses(gmsh_text(nodes, {{0, 5, 7, 3}, {1, 4, 6, 2}}), {}, {"(3, 1)", "not connected"}));
    EXPECT_TRUE(refuses(gmsh_text({{0, 0, 0}, {1, 0, 0}, {1, 1, 1}, {0, 1, 1}}, {{0, 1, 2, 3}}), {}, {"x, y or z"}));
  }

  TEST_F(Meshes, ANodeInTheMiddleOfAFaceHangs)
  {
    std::vector<Coordinates> nodes;
    for (const auto &[size, z] : {std::pair(2., 0.), std::pair(2., 1.), std::pair(1., 1.), std::pair(1., 2.)})
      nodes.insert(nodes.end(), {{-size, -size, z}, {size, -size, z}, {size, size, z}, {-size, size, z}});
    EXPECT_TRUE(refuses(gmsh_text(nodes, {{0, 1, 2, 3, 4, 5, 6, 7}, {8, 9, 10, 11, 12, 13, 14, 15}}), {"Dimension = 3"},
                        {"hanging"}));
  }

  TEST_F(Meshes, ADamagedFileIsRefusedOrCanBeBuilt)
  {
    const auto try_damaged = [](auto &&triangulation, const std::string &original, std::mt19937 &random)
    {
      const std::string text = mutated(original, random);
      const unsigned int dim = triangulation.dimension;
      EXPECT_NO_THROW(is_accepted([&] { fill(triangulation, make_tagged_mesh(read_gmsh(text, "mesh", dim))); }))
        << text;
    };
    std::mt19937 random(8);
    for (const std::string format : {"2.2", "4.1"})
      for (unsigned int trial = 0; trial < 500; ++trial)
      {
        try_damaged(dealii::Triangulation<2>(), sample("inclusion-" + format), random);
        try_damaged(dealii::Triangulation<3>(), sample("layers-" + format), random);
      }
  }
} // namespace ventcel::mesh
