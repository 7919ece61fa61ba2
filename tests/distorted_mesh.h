#pragma once

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include <random>

namespace ventcel::testing
{
  /// The unit square or cube, with its inner vertices moved at random by this share of an edge.
  template <int dim>
  void distorted_cube(dealii::Triangulation<dim> &triangulation, const unsigned int n, const double distortion,
                      const unsigned int seed = 1)
  {
    dealii::GridGenerator::subdivided_hyper_cube(triangulation, n);
    if (distortion > 0)
      dealii::GridTools::distort_random(distortion, triangulation, true, seed);
  }

  /// What becomes of the squares or cubes of a grid. In two dimensions a halved column is two triangles.
  enum class Cut
  {
    none,
    all_columns,  ///< into prisms
    some_columns, ///< prisms beside hexahedra
    simplices,
    upper_half ///< tetrahedra above prisms
  };

  template <int dim>
  std::vector<Cut> all_cuts()
  {
    if (dim == 2)
      return {Cut::none, Cut::all_columns, Cut::some_columns};
    return {Cut::none, Cut::all_columns, Cut::some_columns, Cut::simplices, Cut::upper_half};
  }

  /// The same cube in cells of any shape.
  template <int dim>
  void distorted_cube(dealii::Triangulation<dim> &triangulation, const Cut cut, const unsigned int n,
                      const double distortion, const unsigned int seed = 1)
  {
    using Pieces = std::vector<std::vector<unsigned int>>;
    const Pieces whole = dim == 2 ? Pieces{{0, 1, 2, 3}} : Pieces{{0, 1, 2, 3, 4, 5, 6, 7}};
    const Pieces halves = dim == 2 ? Pieces{{0, 1, 3}, {3, 2, 0}} : Pieces{{0, 1, 3, 4, 5, 7}, {3, 2, 0, 7, 6, 4}};
    const Pieces sixths = {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};

    dealii::Triangulation<dim> grid;
    distorted_cube(grid, n, distortion, seed);
    std::vector<dealii::CellData<dim>> cells;
    for (const auto &box : grid.active_cell_iterators())
    {
      const unsigned int number = box->active_cell_index(), column = number % (n * n);
      const bool stays = cut == Cut::none || (cut == Cut::some_columns && std::mt19937(seed + column)() % 2 == 0);
      const bool shatters = cut == Cut::simplices || (cut == Cut::upper_half && number / (n * n) >= n / 2);
      for (const auto &piece : stays ? whole : shatters &&dim == 3 ? sixths : halves)
      {
        dealii::CellData<dim> &cell = cells.emplace_back(piece.size());
        for (unsigned int v = 0; v < piece.size(); ++v)
          cell.vertices[v] = box->vertex_index(piece[v]);
      }
    }
    triangulation.create_triangulation(grid.get_vertices(), cells, {});
  }
} // namespace ventcel::testing
