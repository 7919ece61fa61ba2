#include <ventcel/output/field_files.h>
#include <ventcel/output/vtk_file.h>

#include <map>

namespace ventcel
{
  template <int dim>
  std::string vtu_text(const Medium<dim> &medium, const Decomposition &decomposition,
                       const std::vector<Solution> &solutions, const std::vector<Species<dim>> &species)
  {
    const Solution &solution = solutions.front();
    const Mesh<dim> &mesh = medium.mesh;
    VtkFile file(
      VtkFile::Kind::grid, mesh.vertices.size(), [&](const std::size_t v) { return in_space<dim>(mesh.vertices[v]); },
      mesh.cell_shapes, [&](const std::size_t cell, const unsigned int v) { return mesh.cell_vertices[cell][v]; });

    file.add_scalar("c", [&](const std::size_t cell) { return solution.concentration[cell]; });
    file.add_vector("flux", [&](const std::size_t cell) { return mean_flux(mesh, solution, cell); });
    file.add_vector("velocity", [&](const std::size_t cell) { return in_space(medium.velocity(cell)); });
    file.add_integer("material", [&](const std::size_t cell) { return medium.regions.material_of_cell[cell]; });
    file.add_integer("subdomain", [&](const std::size_t cell) { return decomposition.subdomain_of_cell[cell] + 1; });
    file.add_scalar("volume", [&](const std::size_t cell) { return mesh.geometry(cell).volume(); });
    if (const Space<dim> space(mesh, solution.scheme); space.modes.cell > 1)
      file.add_vector("gradient", [&](const std::size_t cell) { return mean_gradient(space, solution, cell); });
    if (!medium.flow->heads.empty())
      file.add_scalar("head", [&](const std::size_t cell) { return medium.flow->heads[cell]; });
    if (!medium.flow->saturations.empty())
      file.add_scalar("saturation", [&](const std::size_t cell) { return medium.flow->saturations[cell]; });
    if (medium.flow->labels)
      for (const auto &label : *medium.flow->labels)
        file.add_integer(label.first, [&](const std::size_t cell) { return label.second[cell]; });
    for (std::size_t k = 0; k < species.size(); ++k)
      file.add_scalar((file.has_array(species[k].name) ? "Species " : "") + species[k].name,
                      [&](const std::size_t cell) { return solutions[k].concentration[cell]; });
    return file.take_text();
  }

  template <int dim>
  std::string vtp_text(const Mesh<dim> &mesh, const std::vector<InterfaceSolution> &interfaces)
  {
    std::vector<FaceSolution> faces;
    std::vector<std::array<unsigned int, 2>> subdomains;
    for (const InterfaceSolution &interface : interfaces)
    {
      faces.insert(faces.end(), interface.faces.begin(), interface.faces.end());
      subdomains.resize(faces.size(), interface.subdomains);
    }
    const auto in_bulk = [&](const std::size_t f) { return CellFace{faces[f].cell, faces[f].face}; };

    std::vector<mesh::Shape> shapes;
    std::vector<unsigned int> vertices;
    std::map<unsigned int, unsigned int> point_of_vertex;
    for (std::size_t f = 0; f < faces.size(); ++f)
    {
      shapes.push_back(mesh.face_shape(in_bulk(f)));
      for (unsigned int v = 0; v < describe(shapes[f]).n_vertices; ++v)
        if (const unsigned int vertex = mesh.face_vertex(in_bulk(f), v);
            point_of_vertex.try_emplace(vertex, vertices.size()).second)
          vertices.push_back(vertex);
    }

    VtkFile file(
      VtkFile::Kind::surface, vertices.size(),
      [&](const std::size_t p) { return in_space<dim>(mesh.vertices[vertices[p]]); }, shapes,
      [&](const std::size_t f, const unsigned int v)
      { return point_of_vertex.at(mesh.outward_face_vertex(in_bulk(f), v)); });
    file.add_scalar("trace", [&](const std::size_t f) { return faces[f].trace; });
    file.add_scalar("flux", [&](const std::size_t f) { return faces[f].flux; });
    file.add_vector("normal",
                    [&](const std::size_t f)
                    {
                      const dealii::Tensor<1, dim> normal = mesh.geometry(faces[f].cell).normal(faces[f].face);
                      return in_space(normal / normal.norm());
                    });
    for (unsigned int side = 0; side < 2; ++side)
    {
      const std::string direction = side == 0 ? "_12" : "_21";
      file.add_scalar("alpha" + direction, [&](const std::size_t f) { return faces[f].transmission.alpha[side]; });
      file.add_scalar("beta" + direction, [&](const std::size_t f) { return faces[f].transmission.beta[side]; });
      file.add_integer(side == 0 ? "subdomain_1" : "subdomain_2",
                       [&](const std::size_t f) { return subdomains[f][side] + 1; });
    }
    return file.take_text();
  }

  template std::string vtu_text(const Medium<2> &, const Decomposition &, const std::vector<Solution> &,
                                const std::vector<Species<2>> &);
  template std::string vtu_text(const Medium<3> &, const Decomposition &, const std::vector<Solution> &,
                                const std::vector<Species<3>> &);
  template std::string vtp_text(const Mesh<2> &, const std::vector<InterfaceSolution> &);
  template std::string vtp_text(const Mesh<3> &, const std::vector<InterfaceSolution> &);
} // namespace ventcel
