#include <ventcel/output/field_files.h>
#include <ventcel/output/vtk_file.h>

#include <map>

namespace ventcel
{
  namespace
  {
    /// A file of these faces, with their normals out of their cells. A fracture's rim is its ridge.
    template <int dim>
    VtkFile surface_file(const Mesh<dim> &mesh, const std::vector<CellFace> &faces)
    {
      VtkCells cells;
      std::vector<unsigned int> vertices;
      std::map<unsigned int, unsigned int> point_of_vertex;
      for (const CellFace &face : faces)
      {
        typename Mesh<dim>::Vertices points =
          mesh.is_rim(face) ? mesh.vertices_of(face) : mesh.outward_vertices_of(face);
        if (points.size() < dim)
          points.push_back(unsigned(points.back()));
        for (unsigned int &point : points)
        {
          const auto [entry, is_new] = point_of_vertex.try_emplace(point, vertices.size());
          if (is_new)
            vertices.push_back(point);
          point = entry->second;
        }
        cells.add(dim == 2 ? mesh::Shape::line : mesh.face_shape(face), points.data(), points.size());
      }
      return {VtkFile::Kind::surface, vertices.size(),
              [&](const std::size_t p) { return in_space<dim>(mesh.vertices[vertices[p]]); }, cells};
    }

    template <int dim>
    VtkFile bulk_file(const Mesh<dim> &mesh)
    {
      VtkCells cells;
      for (unsigned int cell = 0; cell < mesh.n_bulk_cells(); ++cell)
        if (const typename Mesh<dim>::Vertices points = mesh.vertices_of(cell); dim == 3 && mesh.free_cells)
          cells.add_prism(points.data(), points.size());
        else
          cells.add(mesh.cell_shape(cell), points.data(), points.size());
      return {VtkFile::Kind::grid, mesh.vertices.size(),
              [&](const std::size_t v) { return in_space<dim>(mesh.vertices[v]); }, cells};
    }

    /// To a file that has the mesh's cells from `first` on.
    template <int dim>
    void add_fields(VtkFile &file, const unsigned int first, const Medium<dim> &medium,
                    const Decomposition &decomposition, const Solution &solution)
    {
      const Mesh<dim> &mesh = medium.mesh;
      file.add_scalar("c", [&](const std::size_t cell) { return solution.concentration[first + cell]; });
      file.add_vector("flux", [&](const std::size_t cell) { return mean_flux(mesh, solution, first + cell); });
      file.add_vector("velocity", [&](const std::size_t cell) { return in_space(medium.velocity(first + cell)); });
      file.add_integer("material",
                       [&](const std::size_t cell) { return medium.regions.material_of_cell[first + cell]; });
      file.add_integer("subdomain",
                       [&](const std::size_t cell) { return decomposition.subdomain_of_cell[first + cell] + 1; });
      file.add_scalar("volume", [&](const std::size_t cell) { return mesh.geometry(first + cell).volume(); });
      if (const Space<dim> space(mesh, solution.scheme); space.modes.cell > 1)
        file.add_vector("gradient",
                        [&](const std::size_t cell) { return mean_gradient(space, solution, first + cell); });
      if (!medium.flow->heads.empty())
        file.add_scalar("head", [&](const std::size_t cell) { return medium.flow->heads[first + cell]; });
      if (!medium.flow->saturations.empty())
        file.add_scalar("saturation", [&](const std::size_t cell) { return medium.flow->saturations[cell]; });
      if (medium.flow->labels)
        for (const auto &label : *medium.flow->labels)
          file.add_integer(label.first, [&](const std::size_t cell) { return label.second[cell]; });
    }

    template <int dim>
    void add_species(VtkFile &file, const unsigned int first, const std::vector<Solution> &solutions,
                     const std::vector<Species<dim>> &species)
    {
      for (std::size_t k = 0; k < species.size(); ++k)
        file.add_scalar((file.has_array(species[k].name) ? "Species " : "") + species[k].name,
                        [&](const std::size_t cell) { return solutions[k].concentration[first + cell]; });
    }
  } // namespace

  template <int dim>
  std::string vtu_text(const Medium<dim> &medium, const Decomposition &decomposition,
                       const std::vector<Solution> &solutions, const std::vector<Species<dim>> &species)
  {
    VtkFile file = bulk_file(medium.mesh);
    add_fields(file, 0, medium, decomposition, solutions.front());
    add_species(file, 0, solutions, species);
    return file.take_text();
  }

  template <int dim>
  std::string fractures_text(const Medium<dim> &medium, const Decomposition &decomposition,
                             const std::vector<Solution> &solutions, const std::vector<Species<dim>> &species)
  {
    const Mesh<dim> &mesh = medium.mesh;
    const unsigned int first = mesh.n_bulk_cells();
    std::vector<CellFace> faces(mesh.n_fracture_cells);
    for (unsigned int f = 0; f < faces.size(); ++f)
      faces[f] = mesh.thin_cell(first + f).base;

    VtkFile file = surface_file(mesh, faces);
    add_fields(file, first, medium, decomposition, solutions.front());
    file.add_scalar("aperture", [&](const std::size_t f) { return mesh.thin_cell(first + f).aperture; });
    add_species(file, first, solutions, species);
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
    std::vector<CellFace> places(faces.size());
    for (std::size_t f = 0; f < faces.size(); ++f)
      places[f] = {faces[f].cell, faces[f].face};

    VtkFile file = surface_file(mesh, places);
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
  template std::string fractures_text(const Medium<2> &, const Decomposition &, const std::vector<Solution> &,
                                      const std::vector<Species<2>> &);
  template std::string fractures_text(const Medium<3> &, const Decomposition &, const std::vector<Solution> &,
                                      const std::vector<Species<3>> &);
  template std::string vtp_text(const Mesh<2> &, const std::vector<InterfaceSolution> &);
  template std::string vtp_text(const Mesh<3> &, const std::vector<InterfaceSolution> &);
} // namespace ventcel
