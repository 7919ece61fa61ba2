#pragma once

#include <ventcel/base/place_function.h>
#include <ventcel/mesh/shapes.h>

#include <functional>
#include <string>
#include <vector>

/// Values at places, as files hold them, and the functions that they give. NaN stands for no data.
namespace ventcel::data
{
  using Place = std::array<double, 3>;

  /// Gives NaN where there are no data. It may be called from several threads at once.
  using Lookup = PlaceFunction;

  constexpr std::size_t most_bytes = std::size_t(1) << 30; ///< of a file, and of an array when it is unpacked
  constexpr std::size_t most_values = 50'000'000;

  /// Values at the nodes of a lattice, x fastest. Each holds half way to its neighbours, and as far beyond the last.
  struct Lattice
  {
    std::array<std::vector<double>, 3> nodes; ///< increasing; empty along an axis that the values do not depend on
    std::vector<double> values;
    Place lone_width{}; ///< what a node covers along an axis that has no other
  };

  /// A coordinate that the values do not depend on is the same for all points.
  struct Points
  {
    std::vector<Place> places;
    std::vector<double> values;
    bool has_plan = false; ///< both x and y were given, even if one is the same for all
  };

  struct Cells
  {
    unsigned int dim = 0;
    std::vector<Place> vertices;
    std::vector<mesh::Shape> shapes;
    std::vector<std::array<unsigned int, mesh::max_vertices>> corners;
    std::vector<double> values;
  };

  /// Linear means multilinear between the nodes around a place, leaving out those without data.
  Lookup lattice_lookup(Lattice lattice, bool linear);

  /// Points that form a lattice are taken as one. Others cover their hull, and their mean spacing beyond it; linear
  /// then means on their Delaunay triangulation. With `anywhere`, the values go on beyond that. Throws InputError if
  /// two points at one place differ.
  Lookup point_lookup(Points points, bool linear, bool anywhere = false);

  /// Linear means between the centres of the cells.
  Lookup cell_lookup(Cells given, bool linear);
} // namespace ventcel::data
