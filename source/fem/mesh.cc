#include <ventcel/base/input_error.h>
#include <ventcel/base/place_text.h>
#include <ventcel/fem/mesh.h>
#include <ventcel/mesh/cell_list.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <numeric>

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

    template <int dim>
    std::shared_ptr<const std::vector<dealii::Point<dim>>> points_of(const mesh::FreeCells *cells)
    {
      if (cells == nullptr)
        return nullptr;
      if (cells->dim != dim)
        throw InputError("Mesh", "the cells have " + std::to_string(cells->dim) + " dimensions");
      auto points = std::make_shared<std::vector<dealii::Point<dim>>>(cells->vertices.size());
      for (std::size_t v = 0; v < points->size(); ++v)
        for (unsigned int d = 0; d < dim; ++d)
          (*points)[v][d] = cells->vertices[v][d];
      return points;
    }
  } // namespace

  template <int dim>
  Mesh<dim>::Mesh(const dealii::Triangulation<dim, dim> &cells, std::shared_ptr<const mesh::FreeCells> free)
    : triangulation(cells)
    , free_cells(std::move(free))
    , free_vertices(points_of<dim>(free_cells.get()))
    , vertices(free_cells ? *free_vertices : cells.get_vertices())
  {
    if ((free_cells ? free_cells->n_cells() : cells.n_active_cells()) == 0)
      throw InputError("Mesh", "there are no cells");

    // The elements' tables are made now, before any task asks for them.
    ReferenceElement<1>::of(mesh::Shape::line);
    ReferenceElement<2>::of(mesh::Shape::triangle);
    ReferenceElement<dim>::of(*mesh::shape_with(dim, dim + 1));

    if (free_cells)
      list_free_cells();
    else
    {
      list_cells();
      pair_faces();
      check_cells();
    }

    lower_corner = upper_corner = geometry(0).first_vertex();
    for (unsigned int v = 0; v < vertices.size(); ++v)
      for (unsigned int d = 0; d < dim && (free_cells || cells.vertex_used(v)); ++d)
      {
        lower_corner[d] = std::min(lower_corner[d], vertices[v][d]);
        upper_corner[d] = std::max(upper_corner[d], vertices[v][d]);
      }
  }

  template <int dim>
  void Mesh<dim>::list_free_cells()
  {
    const mesh::Rows<mesh::FreeCells::Face> &faces = free_cells->faces;
    first_faces = faces.starts;
    opposite.assign(faces.entries.size(), {invalid_index, 0});
    material_ids.resize(n_cells());
    subdomain_ids.resize(n_cells());
    for (unsigned int cell = 0; cell < n_cells(); ++cell)
      for (unsigned int face = 0; face < n_faces(cell); ++face)
        if (const mesh::FreeCells::Face &given = faces[cell][face]; given.opposite != mesh::FreeCells::none)
          opposite[given.opposite] = {cell, face};
        else
          boundary_faces.push_back(
            {{cell, face}, given.connection == mesh::FreeCells::none ? 0 : mesh::FreeCells::cut_id});
  }

  template <int dim>
  void Mesh<dim>::list_cells()
  {
    const unsigned int n = triangulation.n_active_cells();
    first_faces.resize(n + 1);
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
      const bool is_divided = !divided.empty() && divided[number] != 0;
      first_faces[number + 1] =
        first_faces[number] + (is_divided ? geometry(number).n_faces() : describe(*known).n_faces);
      material_ids[number] = cell->material_id();
      subdomain_ids[number] = cell->subdomain_id();
    }
  }

  template <int dim>
  void Mesh<dim>::pair_faces()
  {
    std::vector<CellFace> first_side(triangulation.n_raw_faces(), {invalid_index, 0});
    opposite.assign(first_faces.back(), {invalid_index, 0});
    for (const auto &cell : triangulation.active_cell_iterators())
      for (unsigned int number = cell->active_cell_index(), f = 0; f < n_faces(number); ++f)
      {
        const auto face = cell->face(divided.empty() ? f : geometry(number).whole_face(f).first);
        const unsigned int shared = face->has_children() ? child_index(face, geometry(number), f) : face->index();
        const bool is_joined = face->at_boundary() && face->boundary_id() == mesh::joined_face_id;
        if (face->at_boundary() && !is_joined)
          boundary_faces.push_back({{number, f}, face->boundary_id()});
        else if (CellFace &first = first_side[is_joined ? face->user_index() : shared]; first.cell == invalid_index)
          first = {number, f};
        else
          join(first, {number, f});
      }
  }

  template <int dim>
  void Mesh<dim>::join(const CellFace first, const CellFace second)
  {
    opposite[index(first)] = second;
    opposite[index(second)] = first;
  }

  template <int dim>
  void Mesh<dim>::check_cells()
  {
    for (unsigned int cell = 0; cell < n_cells(); ++cell)
    {
      const CellGeometry<dim> one = geometry(cell);
      if (!(one.volume() > 0))
        throw InputError("Mesh", "the cell at " + point_text(one.centre()) + " is inverted or has no volume");
      if (dim == 3 && !has_warped_faces && !one.is_affine())
        for (unsigned int face = 0; face < one.n_faces(); ++face)
          has_warped_faces |= one.is_warped(face);
    }
  }

  template <int dim>
  unsigned int Mesh<dim>::most_faces() const
  {
    unsigned int most = 0;
    for (unsigned int cell = 0; cell < n_cells(); ++cell)
      most = std::max(most, n_faces(cell));
    return most;
  }

  template <int dim>
  std::vector<double> Mesh<dim>::padded(const std::vector<double> &values) const
  {
    const std::size_t width = most_faces();
    std::vector<double> result(n_cells() * width);
    for (unsigned int cell = 0; cell < n_cells(); ++cell)
      std::copy_n(&values[index({cell, 0})], n_faces(cell), &result[cell * width]);
    return result;
  }

  template <int dim>
  auto Mesh<dim>::vertices_of(const unsigned int cell) const -> Vertices
  {
    if (is_thin(cell))
      return vertices_of(thin_cell(cell).base);
    if (free_cells)
      return Vertices(free_cells->cell_vertices[cell].begin(), free_cells->cell_vertices[cell].end());
    return Vertices(cell_vertices[cell].begin(), cell_vertices[cell].begin() + describe(cell_shapes[cell]).n_vertices);
  }

  template <int dim>
  auto Mesh<dim>::vertices_of(const CellFace f) const -> Vertices
  {
    if (is_junction(f.cell))
      return vertices_of(f.cell);

    Vertices list;
    if (is_rim(f))
    {
      const Vertices of_cell = vertices_of(f.cell);
      const mesh::FaceOfShape &rim = describe(*cell_shape(f.cell)).faces[f.face];
      for (unsigned int v = 0; v < describe(rim.shape).n_vertices; ++v)
        if (rim.vertices[v] < of_cell.size())
          list.push_back(of_cell[rim.vertices[v]]);
    }
    else if (const CellFace side = finer_side(f); free_cells)
      list.assign(free_cells->face_vertices[index(side)].begin(), free_cells->face_vertices[index(side)].end());
    else
      for (unsigned int v = 0; v < describe(listed(side).shape).n_vertices; ++v)
        list.push_back(cell_vertices[side.cell][listed(side).vertices[v]]);
    return list;
  }

  template <int dim>
  CellFace Mesh<dim>::finer_side(const CellFace f) const
  {
    if (is_thin(f.cell))
      return thin_cell(f.cell).base;
    return !divided.empty() && geometry(f.cell).is_part(f.face) ? finer_side(across(f)) : f;
  }

  template <int dim>
  std::optional<mesh::Shape> Mesh<dim>::face_shape(const CellFace f) const
  {
    if (is_rim(f) || (free_cells && dim == 3))
      return {};
    return free_cells ? mesh::Shape::line : listed(finer_side(f)).shape;
  }

  template <int dim>
  bool Mesh<dim>::points_outward(const CellFace f) const
  {
    const CellFace side = finer_side(f);
    const bool faces_alike = is_thin(f.cell) ? across(f).cell != side.cell : f.cell == side.cell;
    return (free_cells || listed(side).points_outward) == faces_alike;
  }

  template <int dim>
  auto Mesh<dim>::outward_vertices_of(const CellFace f) const -> Vertices
  {
    Vertices list = vertices_of(f);
    if (!points_outward(f))
      std::swap(list[dim - 2], list[dim - 1]);
    return list;
  }

  template <int dim>
  unsigned int Mesh<dim>::n_ridges(const CellFace f) const
  {
    return is_rim(f) ? 0 : vertices_of(f).size();
  }

  template <int dim>
  std::array<unsigned int, 2> Mesh<dim>::ridge_ends(const CellFace f, const unsigned int number) const
  {
    const Vertices list = vertices_of(f);
    std::array<unsigned int, 2> ends = {list[number], list[(number + 1) % list.size()]};
    if (const std::optional<mesh::Shape> known = face_shape(f))
      ends = {list[describe(*known).faces[number].vertices[0]], list[describe(*known).faces[number].vertices[dim - 2]]};
    if (joint(ends[0]) > joint(ends[1]))
      std::swap(ends[0], ends[1]);
    return ends;
  }

  template <int dim>
  auto Mesh<dim>::ridge(const CellFace f, const unsigned int number) const -> Ridge
  {
    const auto [first, second] = ridge_ends(f, number);
    return {joint(first), joint(second)};
  }

  template <int dim>
  dealii::Tensor<1, dim> Mesh<dim>::along_ridge(const CellFace f, const unsigned int number) const
  {
    const auto [first, second] = ridge_ends(f, number);
    return vertices[second] - vertices[first];
  }

  template <int dim>
  std::array<double, 3> Mesh<dim>::shape() const
  {
    std::vector<unsigned int> cells(n_cells());
    std::iota(cells.begin(), cells.end(), 0);
    return shape(cells);
  }

  template <int dim>
  std::array<double, 3> Mesh<dim>::shape(const std::vector<unsigned int> &cells) const
  {
    dealii::Point<dim> low = upper_corner, high = lower_corner;
    dealii::Tensor<1, dim> total_widths;
    double n_boxes = 0, crowding = 0;
    for (const unsigned int cell : cells)
    {
      const CellGeometry<dim> box = geometry(is_junction(cell) ? thin_cell(cell).base.cell : cell);
      const dealii::Point<dim> centre = box.centre();
      const dealii::Tensor<1, dim> widths = box.widths();
      total_widths += widths;

      // A simplex or a prism counts for as many boxes as have its faces, and several fit within its widths.
      const double share = (box.is_free() ? box.n_faces() : box.reference().n_faces) / (2. * dim);
      n_boxes += share;
      crowding += share == 1 || box.is_thin()
                    ? 1
                    : share * widths[0] * widths[1] * (dim == 3 ? widths[dim - 1] : 1) / box.volume();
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
