#include <ventcel/base/input_error.h>
#include <ventcel/base/words.h>
#include <ventcel/mesh/inner_groups.h>

#include <algorithm>

namespace ventcel::mesh
{
  std::vector<unsigned int> cell_tags(const TaggedMesh &mesh, const std::vector<std::string> &names)
  {
    for (const std::string &name : names)
      for (const int group : mesh.face_groups.groups_called(name))
        if (mesh.face_groups.inner_groups().count(group) > 0 && mesh.cell_groups.groups_called(name).empty())
          throw InputError(in_quotes(name) + " has faces inside the mesh, and no cells. Give the material an Aperture, "
                                             "which makes them a fracture.");
    return mesh.cell_groups.ids_of(names);
  }

  std::vector<unsigned int> fracture_tags(const TaggedMesh &mesh, const std::vector<std::string> &names)
  {
    for (const std::string &name : names)
      for (const int group : mesh.face_groups.groups_called(name))
        if (const auto stray = mesh.stray_elements.find(group); stray != mesh.stray_elements.end())
          throw InputError(stray->second + "this element of " + in_quotes(name) +
                           " is no face of the cells, so it cannot be a fracture. In Gmsh, embed the fracture: with "
                           "BooleanFragments, or with `Curve{...} In Surface{...}` or `Surface{...} In Volume{...}`.");
        else if (mesh.inner_face_groups.ids_in(group).empty())
          throw InputError(in_quotes(name) + " has no face inside the mesh, so it cannot be a fracture.");
    return mesh.inner_face_groups.ids_of(names);
  }

  template <int dim>
  std::set<int> untaken_groups(const TaggedMesh &mesh, const std::vector<Material<dim>> &materials)
  {
    std::set<unsigned int> taken_ids;
    for (const Material<dim> &material : materials)
    {
      if (!material.aperture)
        continue;
      taken_ids.insert(material.tags.begin(), material.tags.end());
      if (!material.tags.empty())
        continue;

      typename Field<dim>::Points corners;
      for (const auto &[face, id] : mesh.inner_ids)
        for (const unsigned int vertex : face)
          std::copy_n(mesh.vertices[vertex == no_vertex ? face[0] : vertex].begin(), dim, &corners.emplace_back()[0]);
      std::vector<double> inside;
      material.where.evaluate(corners, 0, inside);
      auto next = inside.begin();
      for (const auto &[face, id] : mesh.inner_ids)
      {
        if (std::count(next, next + max_face_vertices, 0.) == 0)
          taken_ids.insert(id);
        next += max_face_vertices;
      }
    }

    std::set<int> groups;
    for (const int group : mesh.face_groups.inner_groups())
      if (const std::vector<unsigned int> ids = mesh.inner_face_groups.ids_in(group);
          mesh.stray_elements.count(group) > 0 ||
          std::none_of(ids.begin(), ids.end(), [&](const unsigned int id) { return taken_ids.count(id) > 0; }))
        groups.insert(group);
    return groups;
  }

  template std::set<int> untaken_groups(const TaggedMesh &, const std::vector<Material<2>> &);
  template std::set<int> untaken_groups(const TaggedMesh &, const std::vector<Material<3>> &);
} // namespace ventcel::mesh
