#include <ventcel/output/field_files.h>
#include <ventcel/output/file_names.h>
#include <ventcel/output/vtk_file.h>

namespace ventcel
{
  template <int dim>
  std::string vtu_text(const Medium<dim> &medium, const Decomposition &decomposition, const Solution &solution)
  {
    const Mesh<dim> &mesh = medium.mesh;
    VtkFile file(
      VtkFile::Kind::grid, mesh.vertices.size(), [&](const std::size_t v) { return in_space<dim>(mesh.vertices[v]); },
      mesh.cell_shapes, [&](const std::size_t cell, const unsigned int v) { return mesh.cell_vertices[cell][v]; });

    file.add_scalar("c", [&](const std::size_t cell) { return solution.concentration[cell]; });
    file.add_vector("flux", [&](const std::size_t cell) { return mean_flux(mesh, solution, cell); });
    file.add_vector("velocity", [&](const std::size_t cell) { return in_space(medium.velocity(cell)); });
    file.add_integer("material", [&](const std::size_t cell) { return medium.regions.material_of_cell[cell]; });
    file.add_integer("subdomain", [&](const std::size_t cell) { return decomposition.subdomain_of_cell[cell] + 1; });
    if (!medium.flow->heads.empty())
      file.add_scalar("head", [&](const std::size_t cell) { return medium.flow->heads[cell]; });
    return file.take_text();
  }

  std::string pvd_text(const std::vector<double> &times)
  {
    return pvd_text(times, file_names::fields);
  }

  template std::string vtu_text(const Medium<2> &, const Decomposition &, const Solution &);
  template std::string vtu_text(const Medium<3> &, const Decomposition &, const Solution &);
} // namespace ventcel
