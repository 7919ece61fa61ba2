#pragma once

#include <ventcel/mesh/mesh_geometry.h>
#include <ventcel/mesh/polygon.h>
#include <ventcel/mesh/rows.h>

#include <functional>
#include <string>

/// Cells that a triangulation cannot hold: any polygons, and upright prisms over them.
namespace ventcel::mesh
{
  /// Such cells as a flow model gives them, with the pairs that exchange water.
  struct Prisms
  {
    struct Prism
    {
      unsigned int outline = 0;
      double bottom = 0;
      double top = 0;
      std::optional<PlanPoint> centre = {}; ///< by default, or if this is not well inside, the centroid
    };

    unsigned int dim = 3; ///< with 2, the cells are the polygons themselves
    std::vector<PlanPoint> corners;
    Rows<unsigned int> outlines; ///< the corners of each polygon, in either direction; the first may be repeated
    std::vector<Prism> cells;

    /// So many of the last cells are left out. Their connections become faces on the boundary.
    unsigned int n_beyond = 0;

    /// Each pair once. Cells whose outlines overlap lie above each other, whatever the gap. Others are joined along
    /// all that their outlines share, whatever their heights; one need not list the corners of the other.
    std::vector<std::array<unsigned int, 2>> connections;

    /// For messages: "the cell in layer 1, column 2".
    std::function<std::string(unsigned int cell)> name = [](const unsigned int cell)
    { return "cell " + std::to_string(cell); };
  };

  /// The same as lists of flat faces. The two sides of a face need not coincide: each cell keeps its own heights, and
  /// the sides are matched by their shares of those. So the layers are followed, as MODFLOW follows them.
  struct FreeCells
  {
    static constexpr unsigned int none = no_vertex;
    static constexpr unsigned int most_faces = 250; ///< of one cell

    /// The boundary id of faces toward cells that are left out. Others have 0.
    static constexpr unsigned int cut_id = 1;

    struct Face
    {
      unsigned int opposite = none;   ///< the same face of the other cell
      unsigned int connection = none; ///< in Prisms::connections
      double share = 0;               ///< of that connection's area; the same on both sides
    };

    struct Measures
    {
      Coordinates centre{}; ///< inside the cell
      Coordinates widths{};
      double volume = 0;
    };

    unsigned int n_cells() const { return measures.size(); }

    unsigned int dim = 3;
    std::vector<Coordinates> vertices;
    std::vector<unsigned int> joints; ///< for each vertex: the same number for all that faces match with each other

    // For each cell.
    std::vector<Measures> measures;
    Rows<unsigned int> cell_vertices; ///< counterclockwise around the bottom, and then around the top
    Rows<Tile> cell_tiles;            ///< of the bottom
    Rows<Face> faces;

    // For each of `faces.entries`.
    Rows<unsigned int> face_vertices; ///< counterclockwise as seen from outside
    Rows<Tile> face_tiles;            ///< none in two dimensions

    /// The connections whose cells do not touch, or only in a point.
    std::vector<unsigned int> unmatched;
  };

  /// Keeps the order of the cells. Throws InputError for a cell that has no volume, crosses itself or has too many
  /// faces.
  FreeCells make_free_cells(const Prisms &prisms);

  /// A counterclockwise polygon as the only cell in two dimensions. Its face i begins at its corner i.
  FreeCells single_cell(const Polygon &outline, const std::vector<Tile> &tiles);
} // namespace ventcel::mesh
