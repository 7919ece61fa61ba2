#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/problem_mesh.h>
#include <ventcel/fem/sampling.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <map>
#include <set>

namespace ventcel
{
  namespace
  {
    /// Each once, from its finer side.
    template <int dim>
    class InnerFaces
    {
    public:
      explicit InnerFaces(const Mesh<dim> &cells)
        : mesh(cells)
      {
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
            if (const CellFace other = mesh.across({cell, face}); other.cell != invalid_index && cell < other.cell)
            {
              const CellFace side = mesh.finer_side({cell, face});
              by_tag[tag_of(side)].push_back(side);
            }
      }

      /// Those that have one of its tags, and whose vertices all meet its condition.
      std::vector<CellFace> of(const Material<dim> &material, const std::string &section) const
      {
        const std::set<unsigned int> tags(material.tags.begin(), material.tags.end());
        const std::optional<double> everywhere = material.where.constant();
        const std::vector<double> inside =
          everywhere ? std::vector<double>() : NamedField<dim>(material.where, section + "/Where").at(mesh.vertices);
        const auto meets = [&](const unsigned int vertex) { return (everywhere ? *everywhere : inside[vertex]) != 0; };

        std::vector<CellFace> found;
        for (const auto &[tag, faces] : by_tag)
          for (std::size_t i = 0; i < faces.size() && (tags.empty() || tags.count(tag) > 0); ++i)
            if (const auto corners = mesh.vertices_of(faces[i]); std::all_of(corners.begin(), corners.end(), meets))
              found.push_back(faces[i]);
        return found;
      }

    private:
      unsigned int tag_of(const CellFace face) const
      {
        if (mesh.free_cells)
          return dealii::numbers::flat_manifold_id;
        const auto [level, index] = mesh.levels_and_indices[face.cell];
        return dealii::CellAccessor<dim>(&mesh.triangulation, level, index).face(face.face)->manifold_id();
      }

      const Mesh<dim> &mesh;
      std::map<unsigned int, std::vector<CellFace>> by_tag;
    };

    /// By their places in the mesh. A later material wins.
    template <int dim>
    std::map<std::size_t, typename Mesh<dim>::ThinCell> select_fractures(const Mesh<dim> &mesh,
                                                                         const std::vector<Material<dim>> &materials)
    {
      const InnerFaces<dim> inner(mesh);
      std::map<std::size_t, typename Mesh<dim>::ThinCell> cells;
      for (unsigned int m = materials.size(); m-- > 0;)
      {
        if (!materials[m].aperture)
          continue;
        const std::string section = section_name("Material", materials[m].name), key = section + "/Aperture";
        if (m == 0)
          throw InputError(key, "the first material is the rock; give the fractures a section `Material NAME`");
        if (materials[m].aperture->depends_on_time())
          throw InputError(key, "must not depend on time");

        std::vector<CellFace> faces = inner.of(materials[m], section);
        if (faces.empty())
          throw InputError(section, "has an Aperture, and selects no inner face. A fracture must follow the faces of "
                                    "the mesh; its Where is tested at all the corners of each, so allow for round-off, "
                                    "as in abs(y - 0.5) < 1e-9");
        const auto is_taken = [&](const CellFace face) { return cells.count(mesh.index(face)) > 0; };
        faces.erase(std::remove_if(faces.begin(), faces.end(), is_taken), faces.end());

        typename Field<dim>::Points centres;
        for (const CellFace &face : faces)
          centres.push_back(mesh.geometry(face.cell).face_centre(face.face));
        const std::vector<double> apertures = NamedField<dim>(*materials[m].aperture, key).at(centres);
        for (std::size_t i = 0; i < faces.size(); ++i)
        {
          if (!(apertures[i] > 0))
            throw InputError(key, "must be positive, but is " + rounded_text(apertures[i]) + " at " +
                                    point_text(centres[i]));
          cells[mesh.index(faces[i])] = {faces[i], apertures[i], m};
        }
      }
      return cells;
    }
  } // namespace

  template <int dim>
  Mesh<dim> make_mesh(const dealii::Triangulation<dim, dim> &triangulation, const Problem<dim> &problem)
  {
    Mesh<dim> mesh(triangulation, problem.free_cells);
    const auto has_aperture = [](const Material<dim> &material) { return material.aperture.has_value(); };
    if (std::none_of(problem.materials.begin(), problem.materials.end(), has_aperture))
      return mesh;
    if (problem.flow == FlowModel::modflow)
      throw InputError("Flow/Model", "a MODFLOW model gives no flow for a material with an Aperture; use darcy");

    std::vector<typename Mesh<dim>::ThinCell> fractures;
    for (const auto &[place, cell] : select_fractures(mesh, problem.materials))
      fractures.push_back(cell);
    mesh.add_fractures(std::move(fractures));
    return mesh;
  }

  template <int dim>
  std::vector<FractureCell> fracture_cells(const Mesh<dim> &mesh)
  {
    std::vector<FractureCell> list;
    for (unsigned int cell = mesh.n_bulk_cells(); cell < mesh.n_cells(); ++cell)
    {
      const CellFace face = mesh.thin_cell(mesh.is_junction(cell) ? mesh.thin_cell(cell).base.cell : cell).base;
      list.push_back({face.cell, face.face, mesh.thin_cell(cell).aperture, mesh.is_junction(cell)});
    }
    return list;
  }

  template Mesh<2> make_mesh(const dealii::Triangulation<2, 2> &, const Problem<2> &);
  template Mesh<3> make_mesh(const dealii::Triangulation<3, 3> &, const Problem<3> &);
  template std::vector<FractureCell> fracture_cells(const Mesh<2> &);
  template std::vector<FractureCell> fracture_cells(const Mesh<3> &);
} // namespace ventcel
