#include <ventcel/mesh/contacts.h>

#include <boost/functional/hash.hpp>
#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace ventcel::mesh
{
  namespace
  {
    /// The given one if it is well inside, else the centroid if that is, else the middle of a tile.
    PlanPoint inner_point(const Polygon &outline, const std::vector<Tile> &tiles, const std::optional<PlanPoint> &given)
    {
      const double least_depth = 1e-3 * std::sqrt(area(outline));
      if (given && depth_in(outline, *given) > least_depth)
        return *given;
      PlanPoint best = centroid(outline);
      if (depth_in(outline, best) > least_depth)
        return best;
      for (const Tile &tile : tiles)
        if (const PlanPoint middle = centroid(corners_of(tile, outline));
            depth_in(outline, middle) > depth_in(outline, best))
          best = middle;
      return best;
    }

    FreeCells::Measures measures_of(const Polygon &outline, const std::vector<Tile> &tiles, const Prisms::Prism &prism)
    {
      const PlanPoint centre = inner_point(outline, tiles, prism.centre);
      const double height = prism.top - prism.bottom;
      FreeCells::Measures measures{
        {centre[0], centre[1], prism.bottom + height / 2}, {0, 0, height}, area(outline) * height};
      for (const unsigned int d : {0, 1})
      {
        const auto [low, high] = std::minmax_element(outline.begin(), outline.end(),
                                                     [&](const auto &a, const auto &b) { return a[d] < b[d]; });
        measures.widths[d] = (*high)[d] - (*low)[d];
      }
      return measures;
    }

    class FaceLister
    {
    public:
      explicit FaceLister(const Prisms &cells)
        : prisms(cells)
        , contacts(prisms)
        , first_sides(contacts.faces.size(), FreeCells::none)
        , next(contacts.sides.begin())
      {
      }

      FreeCells list()
      {
        result.dim = prisms.dim;
        result.unmatched = contacts.unmatched;
        for (cell = 0; cell + prisms.n_beyond < prisms.cells.size(); ++cell)
          add_cell();
        find_joints();
        return std::move(result);
      }

    private:
      using Sides = std::vector<Contacts::Side>;
      using Vertices = std::vector<unsigned int>;

      unsigned int vertex_at(const PlanPoint &point, const double z)
      {
        const auto [entry, is_new] = vertex_numbers.try_emplace({point[0], point[1], z}, result.vertices.size());
        if (is_new)
          result.vertices.push_back(entry->first);
        return entry->second;
      }

      Vertices vertices_at(const Polygon &polygon, const double z)
      {
        Vertices numbers;
        for (const PlanPoint &point : polygon)
          numbers.push_back(vertex_at(point, z));
        return numbers;
      }

      Sides take_sides(const unsigned int place)
      {
        const auto first = next;
        while (next != contacts.sides.end() && next->cell == cell && next->place == place)
          ++next;
        return {first, next};
      }

      void add_cell()
      {
        const Prisms::Prism &prism = prisms.cells[cell];
        const Polygon &outline = contacts.outline(cell);
        const std::vector<Tile> tiles = contacts.tiles(cell);
        if (tiles.empty() ||
            (prisms.dim == 3 && !(prism.top > prism.bottom && std::isfinite(prism.top - prism.bottom))))
          contacts.refuse(cell, "has no volume");
        result.measures.push_back(
          measures_of(outline, tiles, prisms.dim == 3 ? prism : Prisms::Prism{0, 0, 1, prism.centre}));

        const unsigned int n = outline.size();
        Vertices corners = vertices_at(outline, prisms.dim == 3 ? prism.bottom : 0);
        for (unsigned int i = 0; i < n && prisms.dim == 3; ++i)
          corners.push_back(vertex_at(outline[i], prism.top));
        result.cell_vertices.push_back(corners);
        result.cell_tiles.push_back(tiles);

        for (unsigned int edge = 0; edge < n; ++edge)
          add_upright_faces(edge, corners);
        if (prisms.dim == 3)
        {
          add_level_faces(Contacts::bottom, {corners.begin(), corners.begin() + n}, tiles);
          add_level_faces(Contacts::top, {corners.begin() + n, corners.end()}, tiles);
        }
        result.faces.starts.push_back(result.faces.entries.size());
      }

      /// The heights between neighbours along one edge: where they meet, or if that leaves one nothing, even steps.
      std::vector<double> cuts_between(const Sides &sides) const
      {
        const Prisms::Prism &own = prisms.cells[cell];
        std::vector<double> cuts = {own.bottom};
        for (std::size_t i = 1; i < sides.size(); ++i)
          cuts.push_back((prisms.cells[sides[i - 1].other].top + prisms.cells[sides[i].other].bottom) / 2);
        cuts.push_back(own.top);
        if (std::adjacent_find(cuts.begin(), cuts.end(), std::greater_equal<>()) != cuts.end())
          for (std::size_t i = 1; i < sides.size(); ++i)
            cuts[i] = own.bottom + (own.top - own.bottom) * i / sides.size();
        return cuts;
      }

      void add_upright_faces(const unsigned int edge, const Vertices &corners)
      {
        const Polygon &outline = contacts.outline(cell);
        const unsigned int n = outline.size(), end = (edge + 1) % n;
        const Sides sides = take_sides(edge);
        if (prisms.dim == 2 && sides.size() > 1)
          contacts.refuse(cell, "has several neighbours across one edge");
        if (prisms.dim == 2)
          return add_face(std::array{corners[edge], corners[end]}, {}, sides.empty() ? nullptr : sides.data());
        if (sides.size() < 2)
          return add_face(std::array{corners[edge], corners[end], corners[n + end], corners[n + edge]}, one_tile,
                          sides.empty() ? nullptr : sides.data());

        const std::vector<double> cuts = cuts_between(sides);
        for (std::size_t i = 0; i < sides.size(); ++i)
          add_face(std::array{vertex_at(outline[edge], cuts[i]), vertex_at(outline[end], cuts[i]),
                              vertex_at(outline[end], cuts[i + 1]), vertex_at(outline[edge], cuts[i + 1])},
                   one_tile, &sides[i]);
      }

      void add_level_faces(const unsigned int place, const Vertices &whole, const std::vector<Tile> &whole_tiles)
      {
        const auto add = [&](Vertices vertices, std::vector<Tile> tiles, const Contacts::Side *side)
        {
          if (place == Contacts::bottom)
          {
            std::reverse(vertices.begin(), vertices.end());
            const auto mirrored = [&](const std::uint8_t i) { return std::uint8_t(vertices.size() - 1 - i); };
            for (Tile &tile : tiles)
              tile = {mirrored(tile[1]), mirrored(tile[0]), mirrored(tile[3]), mirrored(tile[2])};
          }
          add_face(vertices, tiles, side);
        };
        const Sides sides = take_sides(place);
        if (sides.empty() || (sides.size() == 1 && contacts.faces[sides[0].face].plan.empty()))
          return add(whole, whole_tiles, sides.empty() ? nullptr : sides.data());

        std::vector<Polygon> covers;
        double covered = 0;
        for (const Contacts::Side &side : sides)
          covered += covers.emplace_back(contacts.faces[side.face].plan).empty() ? HUGE_VAL : area(covers.back());
        if (covered > 1.001 * area(contacts.outline(cell)))
          contacts.refuse(cell, "is connected to cells above or below it that overlap each other");

        const double z = result.vertices[whole[0]][2];
        for (std::size_t i = 0; i < sides.size(); ++i)
          add(vertices_at(covers[i], z), tiles_of(covers[i]), &sides[i]);
        for (const Polygon &piece : contacts.uncovered(cell, covers))
          add(vertices_at(piece, z), tiles_of(piece), nullptr);
      }

      template <typename List>
      void add_face(const List &vertices, const std::vector<Tile> &tiles, const Contacts::Side *side)
      {
        const unsigned int number = result.faces.entries.size();
        if (number - result.faces.starts.back() == FreeCells::most_faces)
          contacts.refuse(cell, "has more than " + std::to_string(FreeCells::most_faces) + " faces");
        result.face_vertices.push_back(vertices);
        result.face_tiles.push_back(tiles);
        FreeCells::Face &face = result.faces.entries.emplace_back();
        if (side == nullptr)
          return;

        face = {std::exchange(first_sides[side->face], number), contacts.faces[side->face].connection,
                contacts.faces[side->face].share};
        if (face.opposite == FreeCells::none)
          return;
        result.faces.entries[face.opposite].opposite = number;
        pairs.emplace_back(number, side->place >= Contacts::bottom);
      }

      void find_joints()
      {
        boost::disjoint_sets_with_storage<> sets(result.vertices.size());
        for (const auto &[face, is_level] : pairs)
        {
          const auto own = result.face_vertices[face],
                     other = result.face_vertices[result.faces.entries[face].opposite];
          for (unsigned int i = 0; i < own.size() && own.size() == other.size(); ++i)
            sets.union_set(own[i], other[is_level ? own.size() - 1 - i : i ^ 1U]);
        }
        for (unsigned int v = 0; v < result.vertices.size(); ++v)
          result.joints.push_back(sets.find_set(v));
      }

      const Prisms &prisms;
      const Contacts contacts;
      const std::vector<Tile> one_tile = {{0, 1, 2, 3}};
      FreeCells result;
      std::unordered_map<Coordinates, unsigned int, boost::hash<Coordinates>> vertex_numbers;
      std::vector<unsigned int> first_sides;            ///< for each of Contacts::faces
      std::vector<std::pair<unsigned int, bool>> pairs; ///< a face that has an opposite, and whether it is level

      unsigned int cell = 0;
      Sides::const_iterator next;
    };
  } // namespace

  FreeCells make_free_cells(const Prisms &prisms)
  {
    return FaceLister(prisms).list();
  }

  FreeCells single_cell(const Polygon &outline, const std::vector<Tile> &tiles)
  {
    const unsigned int n = outline.size();
    FreeCells result;
    result.dim = 2;
    result.measures = {measures_of(outline, tiles, {0, 0, 1})};
    for (unsigned int v = 0; v < n; ++v)
    {
      result.vertices.push_back({outline[v][0], outline[v][1], 0});
      result.joints.push_back(v);
      result.face_vertices.push_back(std::array{v, (v + 1) % n});
    }
    result.cell_vertices.push_back(result.joints);
    result.cell_tiles.push_back(tiles);
    result.faces.push_back(std::vector<FreeCells::Face>(n));
    return result;
  }
} // namespace ventcel::mesh
