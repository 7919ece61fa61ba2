#include <ventcel/base/input_error.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/site/stated_boundaries.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    /// Advection and diffusion in a given velocity, with one condition on the whole boundary.
    template <int dim>
    bool is_papers_problem(const Problem<dim> &problem)
    {
      const auto disperses = [](const Material<dim> &material)
      {
        return material.longitudinal_dispersivity.constant() != 0. ||
               material.transverse_dispersivity.constant() != 0. ||
               material.vertical_dispersivity.value_or(0.).constant() != 0.;
      };
      return problem.boundaries.size() == 1 && problem.flow == FlowModel::given && problem.wells.empty() &&
             std::none_of(problem.materials.begin(), problem.materials.end(), disperses);
    }
  } // namespace

  template <int dim>
  void require_stated_boundaries(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions)
  {
    if (is_papers_problem(problem))
      return;
    for (std::size_t b = 0; b < problem.boundaries.size(); ++b)
      if (const Boundary<dim> &boundary = problem.boundaries[b];
          !boundary.is_stated.value_or(true) && boundary.type == BoundaryType::concentration &&
          boundary.value.constant() == 0. && !regions.boundary_faces[b].empty())
      {
        const CellFace face = regions.boundary_faces[b].front();
        throw InputError(section_name("Boundary", boundary.name) + "/Type",
                         "nothing says what happens to the solute at the boundary at " +
                           point_text(mesh.geometry(face.cell).face_centre(face.face)) +
                           ". Set Type = open, for a wall or for water that passes freely; or Type = concentration, "
                           "to hold c = 0 there.");
      }
  }

  template void require_stated_boundaries(const Mesh<2> &, const Problem<2> &, const Regions &);
  template void require_stated_boundaries(const Mesh<3> &, const Problem<3> &, const Regions &);
} // namespace ventcel
