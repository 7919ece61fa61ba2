#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/flow/wells.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace ventcel
{
  namespace
  {
    /// The part of a well's axis that lies in a cell. In two dimensions it goes from 0 to 1.
    struct Stretch
    {
      unsigned int cell;
      double bottom;
      double top;
    };

    /// Cuts the vertical line at the plane of each face. Gives nothing if it misses the cell or only grazes it.
    template <int dim>
    std::optional<Stretch> stretch_in(const Mesh<dim> &mesh, const unsigned int cell, const std::array<double, 2> &xy)
    {
      const CellGeometry<dim> shape = mesh.geometry(cell);
      dealii::Point<dim> point = shape.centre();
      if (shape.is_free())
      {
        const double half = shape.widths()[dim - 1] / 2;
        if (!shape.polytope().holds(xy))
          return {};
        return dim == 2 ? Stretch{cell, 0, 1} : Stretch{cell, point[dim - 1] - half, point[dim - 1] + half};
      }
      point[0] = xy[0];
      point[1] = xy[1];

      Stretch stretch = dim == 2 ? Stretch{cell, 0, 1} : Stretch{cell, -HUGE_VAL, HUGE_VAL};
      for (unsigned int face = 0; face < shape.n_faces(); ++face)
      {
        const dealii::Tensor<1, dim> normal = shape.normal(face) / shape.normal(face).norm();
        const double up = dim == 2 ? 0 : normal[dim - 1];
        double inside = normal * (shape.face_centre(face) - point) + (shape.is_wall(face) ? shape.depth(face) / 2 : 0);
        if (std::abs(up) < 1e-6)
          inside += 1e-6 * shape.depth(face) + 1e-15 * point.norm(); // a well on an upright face is in both its cells
        if (up > 0)
          stretch.top = std::min(stretch.top, point[dim - 1] + inside / up);
        else if (up < 0)
          stretch.bottom = std::max(stretch.bottom, point[dim - 1] + inside / up);
        else if (inside < 0)
          return {};
      }
      const double height = shape.is_thin() ? mesh.thin_cell(cell).aperture : shape.widths()[dim - 1];
      const double least_length = dim == 2 ? 0 : 1e-6 * height;
      return stretch.top - stretch.bottom > least_length ? std::optional(stretch) : std::nullopt;
    }

    /// A screen that ends on a face leaves out the cell beyond, despite round-off. One of no length is a point.
    std::vector<Stretch> within(const std::vector<Stretch> &stretches, const std::array<double, 2> &screen)
    {
      std::vector<Stretch> passed, touched;
      for (const auto &[cell, bottom, top] : stretches)
      {
        const Stretch part{cell, std::max(bottom, std::min(screen[0], screen[1])),
                           std::min(top, std::max(screen[0], screen[1]))};
        const double slack = 1e-6 * (top - bottom);
        if (part.top - part.bottom > slack)
          passed.push_back(part);
        else if (part.top - part.bottom >= -slack && std::abs(screen[1] - screen[0]) <= 2 * slack)
          touched.push_back({cell, 0, 1});
      }
      return passed.empty() ? touched : passed;
    }

    Screen share_lengths(const std::vector<Stretch> &stretches)
    {
      std::map<double, unsigned int> cells_above; // how many cells the axis has from each height to the next
      for (const Stretch &stretch : stretches)
        cells_above[stretch.bottom] = cells_above[stretch.top] = 0;
      for (const Stretch &stretch : stretches)
        for (auto level = cells_above.find(stretch.bottom); level->first < stretch.top; ++level)
          ++level->second;

      Screen screen;
      for (const Stretch &stretch : stretches)
      {
        screen.cells.push_back(stretch.cell);
        double &length = screen.lengths.emplace_back(0);
        for (auto level = cells_above.find(stretch.bottom); level->first < stretch.top; ++level)
          length += (std::next(level)->first - level->first) / level->second;
      }
      return screen;
    }

    /// The rock and the fractures each have the whole axis. A fracture that crosses it counts with its aperture b, and
    /// one that holds it with b / its cells' width for each unit of length, as these then conduct beside the rock's.
    template <int dim>
    Screen screen_of(const Mesh<dim> &mesh, const std::vector<Stretch> &stretches)
    {
      const auto first_thin = std::find_if(stretches.begin(), stretches.end(),
                                           [&](const Stretch &stretch) { return mesh.is_thin(stretch.cell); });
      Screen screen = share_lengths({stretches.begin(), first_thin});
      const Screen fractures = share_lengths({first_thin, stretches.end()});
      for (std::size_t i = 0; i < fractures.cells.size(); ++i)
      {
        const CellGeometry<dim> shape = mesh.geometry(fractures.cells[i]);
        const dealii::Tensor<1, dim> across = shape.tangents({})[dim - 1], widths = shape.widths();
        const double level = dim == 3 ? std::abs(across[dim - 1]) / across.norm() : 0;
        screen.cells.push_back(fractures.cells[i]);
        screen.lengths.push_back(fractures.lengths[i] *
                                 std::max(level, across.norm() / std::hypot(widths[0], widths[1])));
      }
      return screen;
    }
  } // namespace

  template <int dim>
  std::vector<Screen> locate_wells(const Mesh<dim> &mesh, const std::vector<Well<dim>> &wells)
  {
    std::multimap<double, unsigned int> wells_by_x;
    for (unsigned int w = 0; w < wells.size(); ++w)
      if (std::isfinite(wells[w].position[0]))
        wells_by_x.emplace(wells[w].position[0], w);

    std::vector<std::vector<Stretch>> stretches(wells.size());
    for (unsigned int cell = 0; cell < mesh.n_cells() && !mesh.is_junction(cell) && !wells.empty(); ++cell)
    {
      const CellGeometry<dim> shape = mesh.geometry(cell);
      const dealii::Point<dim> centre = shape.centre();
      const dealii::Tensor<1, dim> reach = 2 * shape.widths();
      for (auto entry = wells_by_x.lower_bound(centre[0] - reach[0]);
           entry != wells_by_x.end() && entry->first <= centre[0] + reach[0]; ++entry)
        if (const auto &position = wells[entry->second].position; std::abs(position[1] - centre[1]) <= reach[1])
          if (const std::optional<Stretch> stretch = stretch_in(mesh, cell, position))
            stretches[entry->second].push_back(*stretch);
    }

    std::vector<Screen> screens;
    for (unsigned int w = 0; w < wells.size(); ++w)
    {
      const auto &[x, y] = wells[w].position;
      const std::string section = section_name("Well", wells[w].name);
      if (stretches[w].empty())
        throw InputError(section + "/Position", point_text(dealii::Point<2>(x, y)) +
                                                  " is outside the mesh, which spans " + point_text(mesh.lower_corner) +
                                                  " to " + point_text(mesh.upper_corner));
      if (dim == 2 && wells[w].screen)
        throw InputError(section + "/Screen", "there is no z in two dimensions");

      const auto &screen = wells[w].screen;
      if (screens.emplace_back(screen_of(mesh, screen ? within(stretches[w], *screen) : stretches[w])).cells.empty())
      {
        double bottom = HUGE_VAL, top = -HUGE_VAL;
        for (const Stretch &stretch : stretches[w])
        {
          bottom = std::min(bottom, stretch.bottom);
          top = std::max(top, stretch.top);
        }
        throw InputError(section + "/Screen", "meets no cell. At this Position, z goes from " +
                                                rounded_text(bottom, 8) + " to " + rounded_text(top, 8));
      }
    }
    return screens;
  }

  template std::vector<Screen> locate_wells(const Mesh<2> &, const std::vector<Well<2>> &);
  template std::vector<Screen> locate_wells(const Mesh<3> &, const std::vector<Well<3>> &);
} // namespace ventcel
