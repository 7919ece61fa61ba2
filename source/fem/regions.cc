#include <ventcel/base/input_error.h>
#include <ventcel/base/parallel.h>
#include <ventcel/fem/point_tree.h>
#include <ventcel/fem/regions.h>
#include <ventcel/fem/sampling.h>

#include <algorithm>
#include <map>
#include <set>

namespace ventcel
{
  namespace
  {
    /// Finds the cells or faces that a part may hold, at a cost that goes with their number where there are many parts.
    template <int dim>
    class Candidates
    {
    public:
      Candidates(const std::vector<dealii::Point<dim>> &centres, const std::vector<unsigned int> &tags,
                 const std::size_t n_parts)
        : n_items(centres.size())
      {
        for (unsigned int item = 0; item < n_items; ++item)
          tagged[tags[item]].push_back(item);
        if (n_parts > 16)
          tree.emplace(centres);
      }

      /// All have one of the part's tags.
      template <typename Part>
      std::vector<unsigned int> of(const Part &part) const
      {
        if (part.tags.empty() && tree)
          return tree->search([&](const auto &lower, const auto &upper)
                              { return part.where.is_zero_in(lower, upper); });

        std::vector<unsigned int> items(part.tags.empty() ? n_items : 0);
        std::iota(items.begin(), items.end(), 0);
        for (const unsigned int tag : std::set<unsigned int>(part.tags.begin(), part.tags.end()))
          if (const auto found = tagged.find(tag); found != tagged.end())
            items.insert(items.end(), found->second.begin(), found->second.end());
        return items;
      }

    private:
      std::size_t n_items;
      std::map<unsigned int, std::vector<unsigned int>> tagged;
      std::optional<PointTree<dim>> tree;
    };

    template <int dim>
    bool is_fracture(const Material<dim> &material)
    {
      return material.aperture.has_value();
    }

    template <int dim>
    bool is_fracture(const Boundary<dim> &)
    {
      return false;
    }

    /// For each item, the last of the `parts` that has its tag, whose `where` holds at its centre, and that
    /// `admits(part, item)`.
    template <int dim, typename Part, typename Admits>
    std::vector<unsigned int> select(const std::vector<Part> &parts, const std::string &kind, const std::string &noun,
                                     const std::vector<dealii::Point<dim>> &centres,
                                     const std::vector<unsigned int> &tags, const Admits &admits)
    {
      const Candidates<dim> candidates(centres, tags, parts.size());
      std::vector<unsigned int> chosen(centres.size(), invalid_index);
      for (unsigned int number = 0; number < parts.size(); ++number)
      {
        if (is_fracture(parts[number]))
          continue;
        const std::string section = section_name(kind, parts[number].name);
        const NamedField<dim> where(parts[number].where, section + "/Where");
        const std::vector<unsigned int> items = candidates.of(parts[number]);
        for_each_chunk(items.size(), 8 * batch_size,
                       [&](const std::size_t begin, const std::size_t end)
                       {
                         std::vector<dealii::Point<dim>> points(end - begin);
                         for (std::size_t i = begin; i < end; ++i)
                           points[i - begin] = centres[items[i]];
                         const std::vector<double> inside = where.at(points);
                         for (std::size_t i = begin; i < end; ++i)
                           if (inside[i - begin] != 0 && admits(parts[number], items[i]))
                             chosen[items[i]] = number;
                       });
        if (number > 0 &&
            std::none_of(items.begin(), items.end(), [&](const unsigned int item) { return chosen[item] == number; }))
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
      const double plane = (unsigned(side) % 2 == 0 ? mesh.lower_corner : mesh.upper_corner)[axis];
      return std::abs(mesh.geometry(face.cell).face_centre(face.face)[axis] - plane) <=
             1e-4 * mesh.geometry(mesh.host(face.cell)).widths()[axis];
    }
  } // namespace

  template <int dim>
  Regions::Regions(const Mesh<dim> &mesh, const Problem<dim> &problem)
    : material_cells(problem.materials.size())
    , boundary_faces(problem.boundaries.size())
  {
    std::vector<dealii::Point<dim>> centres(mesh.n_bulk_cells());
    for (unsigned int cell = 0; cell < centres.size(); ++cell)
      centres[cell] = mesh.geometry(cell).centre();
    material_of_cell = select(problem.materials, "Material", "cell", centres, mesh.material_ids,
                              [](const Material<dim> &, std::size_t) { return true; });
    for (unsigned int cell = mesh.n_bulk_cells(); cell < mesh.n_cells(); ++cell)
      material_of_cell.push_back(mesh.thin_cell(cell).material);
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      material_cells[material_of_cell[cell]].push_back(cell);

    centres.clear();
    std::vector<unsigned int> tags;
    for (const auto &[face, id] : mesh.boundary_faces)
    {
      centres.push_back(mesh.geometry(face.cell).face_centre(face.face));
      tags.push_back(id);
    }
    const std::size_t n_faces = centres.size();
    for (const auto &[place, id] : mesh.further_ids)
    {
      centres.push_back(centres[place]);
      tags.push_back(id);
    }
    const auto place_of = [&](const std::size_t i) { return i < n_faces ? i : mesh.further_ids[i - n_faces].first; };
    const auto admits = [&](const Boundary<dim> &boundary, const std::size_t i)
    {
      const auto holds_face = [&](const Side side)
      { return lies_on(mesh, mesh.boundary_faces[place_of(i)].face, side); };
      return boundary.sides.empty() || std::any_of(boundary.sides.begin(), boundary.sides.end(), holds_face);
    };
    std::vector<unsigned int> boundaries =
      select(problem.boundaries, "Boundary", "boundary face", centres, tags, admits);
    for (std::size_t i = n_faces; i < boundaries.size(); ++i)
      boundaries[place_of(i)] = std::max(boundaries[place_of(i)], boundaries[i]);
    for (std::size_t i = 0; i < n_faces; ++i)
      boundary_faces[boundaries[i]].push_back(mesh.boundary_faces[i].face);
  }

  template Regions::Regions(const Mesh<2> &, const Problem<2> &);
  template Regions::Regions(const Mesh<3> &, const Problem<3> &);
} // namespace ventcel
