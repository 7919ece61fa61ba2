#pragma once

#include <ventcel/mesh/free_cells.h>

#include <map>

namespace ventcel::mesh
{
  /// Where connected prisms touch.
  class Contacts
  {
  public:
    /// The places of a prism after the edges of its outline.
    static constexpr unsigned int bottom = FreeCells::none - 1, top = FreeCells::none;

    /// A face as one of its two cells sees it.
    struct Side
    {
      unsigned int cell = 0;
      unsigned int place = 0; ///< an edge of outline(), `bottom` or `top`
      unsigned int other = 0; ///< the cell across
      unsigned int face = 0;  ///< in `faces`
    };

    struct Face
    {
      unsigned int connection = 0;
      double share = 0;
      Polygon plan = {}; ///< if it is only a part of a bottom or a top
    };

    /// Throws InputError for a cell that has no area or crosses itself. The prisms must outlive this object.
    explicit Contacts(const Prisms &cells);

    /// Counterclockwise, with the corners of the neighbours that lie on it.
    const Polygon &outline(unsigned int cell) const;

    /// Of that outline.
    std::vector<Tile> tiles(unsigned int cell) const;

    /// What these convex polygons leave of a cell's outline, in convex pieces.
    std::vector<Polygon> uncovered(unsigned int cell, const std::vector<Polygon> &covers) const;

    double middle(const unsigned int cell) const { return (prisms.cells[cell].bottom + prisms.cells[cell].top) / 2; }

    [[noreturn]] void refuse(unsigned int cell, const std::string &fault) const;

    std::vector<Face> faces;
    std::vector<Side> sides; ///< by cell and place, and then from the bottom up
    std::vector<unsigned int> unmatched;

  private:
    void prepare_outline(unsigned int cell);
    std::vector<Polygon> convex_parts(unsigned int cell) const;

    /// Each gives whether it has found any face. The overlap must be that share of the smaller cell's area.
    bool add_level_faces(unsigned int connection, double least_share);
    bool add_upright_faces(unsigned int connection);

    void share_out(std::size_t first_face);

    /// Gives a cell's outline the corners of another that lie on its edges, and tells whether there were any.
    bool take_corners(unsigned int cell, unsigned int other);

    const Prisms &prisms;
    std::vector<Polygon> outlines;
    std::vector<std::vector<Tile>> outline_tiles;
    std::map<unsigned int, Polygon> extended; ///< by cell
  };
} // namespace ventcel::mesh
