#include <ventcel/base/input_error.h>
#include <ventcel/base/place_text.h>
#include <ventcel/fem/mesh.h>
#include <ventcel/mesh/cell_list.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace ventcel
{
  namespace
  {
    /// The triangulation's number of the child of `face` that is a cell's `side`.
    template <int dim, typename Face>
    unsigned int child_index(const Face &face, const CellGeometry<dim> &cell, const unsigned int side)
    {
      const dealii::Point<dim> centre = cell.face_centre(side);
      for (unsigned int k = 0; k < face->n_children() && face->n_children() == cell.n_parts; ++k)
        if (const auto part = face->child(k);
            !part->has_children() && part->center().distance(centre) <= 1e-6 * cell.depth(side) + 1e-14 * centre.norm())
          return part->index();
      throw InputError(
        "Mesh", "the hanging node at " + point_text(face->center()) +
                  " does not halve its face's edges. Refine isotropically, and give inner faces a flat manifold");
    }
  } // namespace

  template <int dim>
  Mesh<dim>::Mesh(const dealii::Triangulation<dim, dim> &cells)
    : triangulation(cells)
    , vertices(cells.get_vertices())
  {
    if (cells.n_active_cells() == 0)
      throw InputError("Mesh", "there are no cells");
    list_cells();
    pair_faces();

    // The elements' tables are made now, before any task asks for them.
    ReferenceElement<dim>::of(cell_shapes[0]);
    ReferenceElement<dim - 1>::of(face_shape({0, 0}));

    lower_corner = upper_corner = vertex(0, 0);
    for (unsigned int v = 0; v < vertices.size(); ++v)
      for (unsigned int d = 0; d < dim && cells.vertex_used(v); ++d)
      {
        lower_corner[d] = std::min(lower_corner[d], vertices[v][d]);
        upper_corner[d] = std::max(upper_corner[d], vertices[v][d]);
      }
    require_positive_volumes();

    for (unsigned int cell = 0; cell < n_cells() && dim == 3 && !has_warped_faces; ++cell)
      if (const CellGeometry<dim> one = geometry(cell); !one.is_affine())
        for (unsigned int face = 0; face < one.n_faces(); ++face)
          has_warped_faces |= one.is_warped(face);
  }

  template <int dim>
  void Mesh<dim>::list_cells()
  {
    const unsigned int n = triangulation.n_active_cells();
    cell_shapes.resize(n);
    cell_vertices.resize(n);
    material_ids.resize(n);
    subdomain_ids.resize(n);
    for (const auto &cell : triangulation.active_cell_iterators())
    {
      const std::optional<mesh::Shape> known = mesh::shape_with(dim, cell->n_vertices());
      if (!known)
        throw InputError("Mesh", "the cell with a vertex at " + point_text(cell->vertex(0)) +
                                   " is a pyramid; use tetrahedra, prisms and hexahedra");

      const unsigned int number = cell->active_cell_index();
      cell_shapes[number] = *known;
      levels_and_indices.emplace_back(cell->level(), cell->index());
      for (unsigned int v = 0; v < describe(*known).n_vertices; ++v)
        cell_vertices[number][v] = cell->vertex_index(v);
      for (unsigned int f = 0; f < describe(*known).n_faces && triangulation.n_levels() > 1; ++f)
        if (cell->face(f)->has_children())
        {
          divided.resize(n);
          divided[number] |= 1U << f;
        }
      faces_per_cell = std::max(faces_per_cell, n_faces(number));
      material_ids[number] = cell->material_id();
      subdomain_ids[number] = cell->subdomain_id();
    }
  }

  template <int dim>
  void Mesh<dim>::pair_faces()
  {
    std::vector<unsigned int> first_side(triangulation.n_raw_faces(), invalid_index);
    opposite.assign(index({n_cells(), 0}), invalid_index);
    for (const auto &cell : triangulation.active_cell_iterators())
      for (unsigned int number = cell->active_cell_index(), f = 0; f < n_faces(number); ++f)
      {
        const auto face = cell->face(divided.empty() ? f : geometry(number).whole_face(f).first);
        const unsigned int shared = face->has_children() ? child_index(face, geometry(number), f) : face->index();
        const bool is_joined = face->at_boundary() && face->boundary_id() == mesh::joined_face_id;
        if (face->at_boundary() && !is_joined)
          boundary_faces.push_back({{number, f}, face->boundary_id()});
        else if (unsigned int &first = first_side[is_joined ? face->user_index() : shared]; first == invalid_index)
          first = index({number, f});
        else
        {
          opposite[first] = index({number, f});
          opposite[index({number, f})] = first;
        }
      }
  }

  template <int dim>
  void Mesh<dim>::require_positive_volumes() const
  {
    for (unsigned int cell = 0; cell < n_cells(); ++cell)
      if (const CellGeometry<dim> shape = geometry(cell); !(shape.volume() > 0))
        throw InputError("Mesh", "the cell at " + point_text(shape.centre()) + " is inverted or has no volume");
  }

  template <int dim>
  std::array<double, 3> Mesh<dim>::shape(const std::vector<unsigned int> &cells) const
  {
    dealii::Point<dim> low = upper_corner, high = lower_corner;
    dealii::Tensor<1, dim> total_widths;
    double n_boxes = 0, crowding = 0;
    for (const unsigned int cell : cells)
    {
      const CellGeometry<dim> box = geometry(cell);
      const dealii::Point<dim> centre = box.centre();
      const dealii::Tensor<1, dim> widths = box.widths();
      total_widths += widths;

      // A simplex or a prism counts for as many boxes as have its faces, and several fit within its widths.
      const double share = box.reference().n_faces / (2. * dim);
      n_boxes += share;
      crowding += share == 1 ? 1 : share * widths[0] * widths[1] * (dim == 3 ? widths[dim - 1] : 1) / box.volume();
      for (unsigned int d = 0; d < dim; ++d)
      {
        low[d] = std::min(low[d], centre[d] - widths[d] / 2);
        high[d] = std::max(high[d], centre[d] + widths[d] / 2);
      }
    }

    std::array<double, 3> counts = {1, 1, 1};
    for (unsigned int d = 0; d < dim; ++d)
      counts[d] = (high[d] - low[d]) * cells.size() / total_widths[d] * std::pow(crowding / cells.size(), 1. / dim);

    // Cells that do not fill their bounding box count as a thinner one.
    const double filled = n_boxes / (counts[0] * counts[1] * counts[2]);
    double &thinnest = *std::min_element(counts.begin(), counts.begin() + dim);
    const double shrunk = std::max(thinnest * filled, 1.), rest = thinnest * filled / shrunk;
    thinnest = shrunk;
    *std::max_element(counts.begin(), counts.end()) *= rest;
    return counts;
  }

  template <int dim>
  std::string point_text(const dealii::Point<dim> &point)
  {
    return place_text(point, dim);
  }

  template class Mesh<2>;
  template class Mesh<3>;
  template std::string point_text(const dealii::Point<2> &);
  template std::string point_text(const dealii::Point<3> &);
} // namespace ventcel
