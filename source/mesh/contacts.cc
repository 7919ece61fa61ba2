#include <ventcel/base/input_error.h>
#include <ventcel/mesh/contacts.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace ventcel::mesh
{
  namespace
  {
    /// Of an edge's length: how far a corner may miss it, as the digits of a file make it do.
    constexpr double edge_slack = 1e-5;

    const PlanPoint &after(const Polygon &polygon, const std::size_t i)
    {
      return polygon[i + 1 == polygon.size() ? 0 : i + 1];
    }

    /// Calls `visit(edge of the first, edge of the second)` for each that they share.
    template <typename Visit>
    void for_each_shared_edge(const Polygon &first, const Polygon &second, const Visit &visit)
    {
      for (std::size_t i = 0; i < first.size(); ++i)
      {
        const double slack = 2 * edge_slack * distance(first[i], after(first, i));
        const auto is_near = [&](const PlanPoint &a, const PlanPoint &b)
        { return std::abs(a[0] - b[0]) <= slack && std::abs(a[1] - b[1]) <= slack; };
        for (std::size_t j = 0; j < second.size(); ++j)
          if (is_near(first[i], after(second, j)) && is_near(after(first, i), second[j]))
            visit(i, j);
      }
    }

    bool share_an_edge(const Polygon &first, const Polygon &second)
    {
      bool found = false;
      for_each_shared_edge(first, second, [&](std::size_t, std::size_t) { found = true; });
      return found;
    }
  } // namespace

  Contacts::Contacts(const Prisms &cells)
    : prisms(cells)
    , outlines(prisms.outlines.size())
    , outline_tiles(outlines.size())
  {
    for (unsigned int cell = 0; cell < prisms.cells.size(); ++cell)
      prepare_outline(cell);

    std::vector<std::pair<unsigned int, bool>> beside; // with whether they list an edge alike
    for (unsigned int connection = 0; connection < prisms.connections.size(); ++connection)
    {
      const auto [a, b] = prisms.connections[connection];
      if (const bool matches = share_an_edge(outline(a), outline(b));
          matches || prisms.dim == 2 || !add_level_faces(connection, 10 * edge_slack))
        beside.emplace_back(connection, matches);
    }

    // A corner that one cell takes may have to go on to its other neighbours along that edge.
    for (bool has_changed = true; std::exchange(has_changed, false);)
      for (const auto &[connection, matches] : beside)
        if (const auto [a, b] = prisms.connections[connection]; !matches || extended.count(a) + extended.count(b) > 0)
          for (const auto &[cell, other] : {std::pair(a, b), std::pair(b, a)})
            has_changed |= take_corners(cell, other);

    for (const auto &[connection, matches] : beside)
      if (!add_upright_faces(connection) && !(prisms.dim == 3 && add_level_faces(connection, 0)))
        unmatched.push_back(connection);

    const auto key = [&](const Side &side) { return std::tuple(side.cell, side.place, middle(side.other), side.face); };
    std::sort(sides.begin(), sides.end(), [&](const Side &a, const Side &b) { return key(a) < key(b); });
  }

  void Contacts::refuse(const unsigned int cell, const std::string &fault) const
  {
    throw InputError(prisms.name(cell) + " " + fault + ".");
  }

  void Contacts::prepare_outline(const unsigned int cell)
  {
    const unsigned int number = prisms.cells[cell].outline;
    Polygon &polygon = outlines[number];
    if (!polygon.empty())
      return;

    for (const unsigned int corner : prisms.outlines[number])
      polygon.push_back(prisms.corners[corner]);
    polygon.erase(std::unique(polygon.begin(), polygon.end()), polygon.end());
    if (polygon.size() > 1 && polygon.front() == polygon.back())
      polygon.pop_back();
    if (polygon.size() > FreeCells::most_faces)
      refuse(cell, "has more than " + std::to_string(FreeCells::most_faces) + " corners");
    if (area(polygon) < 0)
      std::reverse(polygon.begin(), polygon.end());
    if (outline_tiles[number] = tiles_of(polygon); outline_tiles[number].empty() || !std::isfinite(area(polygon)))
      refuse(cell, "has an outline that crosses itself, or has no area");
  }

  const Polygon &Contacts::outline(const unsigned int cell) const
  {
    const auto found = extended.find(cell);
    return found == extended.end() ? outlines[prisms.cells[cell].outline] : found->second;
  }

  std::vector<Tile> Contacts::tiles(const unsigned int cell) const
  {
    return extended.count(cell) > 0 ? tiles_of(outline(cell)) : outline_tiles[prisms.cells[cell].outline];
  }

  std::vector<Polygon> Contacts::convex_parts(const unsigned int cell) const
  {
    const Polygon &whole = outlines[prisms.cells[cell].outline];
    std::vector<Polygon> parts;
    bool is_convex = true;
    for (std::size_t i = 0; i < whole.size(); ++i)
      is_convex &= turn(whole[i], after(whole, i), whole[(i + 2) % whole.size()]) >= 0;
    if (is_convex)
      return {whole};
    for (const Tile &tile : outline_tiles[prisms.cells[cell].outline])
      parts.push_back(corners_of(tile, whole));
    return parts;
  }

  std::vector<Polygon> Contacts::uncovered(const unsigned int cell, const std::vector<Polygon> &covers) const
  {
    std::vector<Polygon> rest = convex_parts(cell);
    for (const Polygon &cover : covers)
      for (const Polygon &piece : std::exchange(rest, {}))
        overlap(piece, cover, rest);
    return rest;
  }

  void Contacts::share_out(const std::size_t first_face)
  {
    double sum = 0;
    for (std::size_t face = first_face; face < faces.size(); ++face)
      sum += faces[face].share;
    for (std::size_t face = first_face; face < faces.size(); ++face)
      faces[face].share /= sum;
  }

  bool Contacts::add_level_faces(const unsigned int connection, const double least_share)
  {
    auto [lower, upper] = prisms.connections[connection];
    if (middle(lower) > middle(upper))
      std::swap(lower, upper);

    const std::size_t first = faces.size();
    if (outline(lower) == outline(upper))
      faces.push_back({connection, 1});
    else
    {
      double covered = 0;
      std::vector<Polygon> rest;
      for (const Polygon &below : convex_parts(lower))
        for (const Polygon &above : convex_parts(upper))
          if (const Polygon shared = overlap(below, above, rest); !shared.empty())
            covered += faces.emplace_back(Face{connection, area(shared), shared}).share;
      if (covered < least_share * std::min(area(outline(lower)), area(outline(upper))))
        faces.resize(first);
      share_out(first);
    }

    for (unsigned int face = first; face < faces.size(); ++face)
      sides.insert(sides.end(), {{lower, top, upper, face}, {upper, bottom, lower, face}});
    return faces.size() > first;
  }

  bool Contacts::add_upright_faces(const unsigned int connection)
  {
    const unsigned int a = prisms.connections[connection][0], b = prisms.connections[connection][1];
    const std::size_t first = faces.size();
    for_each_shared_edge(outline(a), outline(b),
                         [&](const unsigned int i, const unsigned int j)
                         {
                           const unsigned int face = faces.size();
                           faces.push_back({connection, distance(outline(a)[i], after(outline(a), i))});
                           sides.insert(sides.end(), {{a, i, b, face}, {b, j, a, face}});
                         });
    share_out(first);
    return faces.size() > first;
  }

  bool Contacts::take_corners(const unsigned int cell, const unsigned int other)
  {
    Polygon own = outline(cell);
    const std::size_t n_before = own.size();
    for (const PlanPoint &corner : outline(other))
      for (std::size_t i = 0; i < own.size(); ++i)
      {
        const double length = distance(own[i], after(own, i)), slack = edge_slack * length;
        const double from = distance(own[i], corner), to = distance(corner, after(own, i));
        if (std::abs(turn(own[i], after(own, i), corner)) <= slack * length && std::min(from, to) > 2 * slack &&
            std::max(from, to) < length)
        {
          own.insert(own.begin() + i + 1, corner);
          break;
        }
      }
    if (own.size() > FreeCells::most_faces)
      refuse(cell, "has more than " + std::to_string(FreeCells::most_faces) + " faces");
    if (own.size() == n_before)
      return false;
    extended[cell] = std::move(own);
    return true;
  }
} // namespace ventcel::mesh
