#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/fem/regions.h>
#include <ventcel/fem/sampling.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    template <typename Tag>
    bool matches(const std::vector<Tag> &tags, const Tag id)
    {
      return tags.empty() || std::find(tags.begin(), tags.end(), id) != tags.end();
    }

    /// For each item, the last of the `parts` whose `where` holds at its centre and that `admits(part, item)`.
    template <int dim, typename Part, typename Admits>
    std::vector<unsigned int> select(const std::vector<Part> &parts, const std::string &kind, const std::string &noun,
                                     const std::vector<dealii::Point<dim>> &centres, const Admits &admits)
    {
      std::vector<unsigned int> chosen(centres.size(), invalid_index);
      for (unsigned int number = 0; number < parts.size(); ++number)
      {
        const std::string section = section_name(kind, parts[number].name);
        const NamedField<dim> where(parts[number].where, section + "/Where");
        for_each_chunk(centres.size(), 8 * batch_size,
                       [&](const std::size_t begin, const std::size_t end)
                       {
                         const std::vector<double> inside = where.at({&centres[begin], centres.data() + end});
                         for (std::size_t item = begin; item < end; ++item)
                           if (inside[item - begin] != 0 && admits(parts[number], item))
                             chosen[item] = number;
                       });
        if (number > 0 && std::find(chosen.begin(), chosen.end(), number) == chosen.end())
          throw InputError(section, "selects no " + noun + "; Where is tested at the centre of each " + noun +
                                      ", and all conditions must hold together");
      }

      if (const auto left = std::find(chosen.begin(), chosen.end(), invalid_index); left != chosen.end())
        throw InputError(kind, "none holds the " + noun + " at " + point_text(centres[left - chosen.begin()]));
      return chosen;
    }

    template <int dim>
    bool lies_on(const Mesh<dim> &mesh, const CellFace face, const Side side)
    {
      const unsigned int axis = unsigned(side) / 2;
      if (axis >= dim)
        return false;
      const CellGeometry<dim> cell = mesh.geometry(face.cell);
      const double plane = (unsigned(side) % 2 == 0 ? mesh.lower_corner : mesh.upper_corner)[axis];
      return std::abs(cell.face_centre(face.face)[axis] - plane) <= 1e-4 * cell.widths()[axis];
    }
  } // namespace

  template <int dim>
  Regions::Regions(const Mesh<dim> &mesh, const Problem<dim> &problem)
    : material_cells(problem.materials.size())
    , boundary_faces(problem.boundaries.size())
  {
    std::vector<dealii::Point<dim>> centres(mesh.n_cells());
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      centres[cell] = mesh.geometry(cell).centre();
    material_of_cell = select(problem.materials, "Material", "cell", centres,
                              [&](const Material<dim> &material, const std::size_t cell)
                              { return matches(material.tags, mesh.material_ids[cell]); });
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      material_cells[material_of_cell[cell]].push_back(cell);

    centres.clear();
    for (const auto &[face, id] : mesh.boundary_faces)
      centres.push_back(mesh.geometry(face.cell).face_centre(face.face));
    const auto admits = [&](const Boundary<dim> &boundary, const std::size_t i)
    {
      const auto holds_face = [&](const Side side) { return lies_on(mesh, mesh.boundary_faces[i].face, side); };
      return matches(boundary.tags, mesh.boundary_faces[i].id) &&
             (boundary.sides.empty() || std::any_of(boundary.sides.begin(), boundary.sides.end(), holds_face));
    };
    const std::vector<unsigned int> boundaries =
      select(problem.boundaries, "Boundary", "boundary face", centres, admits);
    for (std::size_t i = 0; i < boundaries.size(); ++i)
      boundary_faces[boundaries[i]].push_back(mesh.boundary_faces[i].face);
  }

  template Regions::Regions(const Mesh<2> &, const Problem<2> &);
  template Regions::Regions(const Mesh<3> &, const Problem<3> &);
} // namespace ventcel
