#include <ventcel/base/input_error.h>
#include <ventcel/fem/mesh.h>

#include <map>

namespace ventcel
{
  template <int dim>
  CellGeometry<dim> Mesh<dim>::thin_geometry(const unsigned int cell) const
  {
    const ThinCell &thin = thin_cell(cell);
    if (is_thin(thin.base.cell))
      return thin_geometry(thin.base.cell).junction(thin.base.face, thin.aperture, n_faces(cell));
    const Vertices corners = vertices_of(thin.base);
    return CellGeometry<dim>::thin(
      corners.size(), [&](const unsigned int v) { return vertices[corners[v]]; }, thin.aperture);
  }

  template <int dim>
  unsigned int Mesh<dim>::append_cell(const unsigned int n_its_faces, const dealii::types::subdomain_id subdomain)
  {
    first_faces.push_back(first_faces.back() + n_its_faces);
    opposite.resize(first_faces.back(), {invalid_index, 0});
    subdomain_ids.push_back(subdomain);
    return n_cells() - 1;
  }

  template <int dim>
  void Mesh<dim>::add_fractures(std::vector<ThinCell> fractures)
  {
    if (dim == 3 && (free_cells || !divided.empty()) && !fractures.empty())
      throw InputError("Mesh", "in three dimensions, a material with an Aperture needs a triangulation without hanging "
                               "nodes");
    thin_cells = std::move(fractures);
    n_fracture_cells = thin_cells.size();

    struct Meeting
    {
      std::vector<CellFace> rims;
      std::vector<dealii::types::boundary_id> boundary_ids;
    };
    std::map<Ridge, Meeting> meetings;
    for (const ThinCell &thin : thin_cells)
    {
      const CellFace near = thin.base, far = across(near);
      const dealii::Tensor<1, dim> outward = geometry(near.cell).normal(near.face);
      const unsigned int cell = append_cell(n_ridges(near) + 2, subdomain_ids[std::min(near.cell, far.cell)]);
      const CellGeometry<dim> box = geometry(cell);
      for (unsigned int face = 0; face < box.n_faces(); ++face)
        if (box.is_wall(face))
          join({cell, face}, box.normal(face) * outward < 0 ? near : far);
        else
        {
          const Vertices ends = vertices_of(CellFace{cell, face});
          meetings[std::minmax({joint(ends.front()), joint(ends.back())})].rims.push_back({cell, face});
        }
    }

    for (std::size_t i = 0; i < boundary_faces.size() && !meetings.empty(); ++i)
      for (unsigned int r = 0; r < n_ridges(boundary_faces[i].face); ++r)
        if (const auto found = meetings.find(ridge(boundary_faces[i].face, r)); found != meetings.end())
          found->second.boundary_ids.push_back(boundary_faces[i].id);
    for (const auto &[place, meeting] : meetings)
      join_rims(meeting.rims, meeting.boundary_ids);
  }

  template <int dim>
  void Mesh<dim>::join_rims(const std::vector<CellFace> &rims,
                            const std::vector<dealii::types::boundary_id> &boundary_ids)
  {
    const unsigned int n_sides = rims.size() + (boundary_ids.empty() ? 0 : 1);
    if (n_sides > mesh::FreeCells::most_faces)
      throw InputError("Mesh",
                       "too many fractures meet at " + point_text(geometry(rims[0].cell).face_centre(rims[0].face)));

    CellFace outer = rims[0];
    if (n_sides > 2)
    {
      // It belongs to the material that comes last.
      ThinCell junction{rims[0], 0, 0};
      for (const CellFace &rim : rims)
      {
        junction.aperture += thin_cell(rim.cell).aperture;
        if (thin_cell(rim.cell).material > junction.material)
          junction = {rim, junction.aperture, thin_cell(rim.cell).material};
      }
      thin_cells.push_back(junction);
      outer = {append_cell(n_sides, subdomain_ids[junction.base.cell]), n_sides - 1};
      for (unsigned int face = 0; face < rims.size(); ++face)
        join({outer.cell, face}, rims[face]);
    }
    else if (rims.size() == 2)
      join(rims[0], rims[1]);

    for (const dealii::types::boundary_id id : boundary_ids)
      if (id != boundary_ids[0])
        further_ids.emplace_back(boundary_faces.size(), id);
    if (!boundary_ids.empty())
      boundary_faces.push_back({outer, boundary_ids[0]});
  }

  template CellGeometry<2> Mesh<2>::thin_geometry(unsigned int) const;
  template CellGeometry<3> Mesh<3>::thin_geometry(unsigned int) const;
  template void Mesh<2>::add_fractures(std::vector<ThinCell>);
  template void Mesh<3>::add_fractures(std::vector<ThinCell>);
} // namespace ventcel
