#include <ventcel/base/input_error.h>
#include <ventcel/base/place_text.h>
#include <ventcel/base/words.h>
#include <ventcel/mesh/cell_list.h>
#include <ventcel/mesh/mesh_part.h>

#include <deal.II/grid/manifold.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace ventcel::mesh
{
  namespace
  {
    /// No mesh file has so many ids.
    constexpr unsigned int part_face_id = joined_face_id - 1;

    template <int dim>
    using CellIterators = std::vector<typename dealii::Triangulation<dim, dim>::active_cell_iterator>;

    template <int dim>
    CellIterators<dim> chosen_cells(const dealii::Triangulation<dim, dim> &whole, const input::Formula &where)
    {
      CellIterators<dim> all;
      for (const auto &cell : whole.active_cell_iterators())
        all.push_back(cell);
      const auto centre = [&](const unsigned int cell)
      {
        const dealii::Point<dim> point = all[cell]->center();
        return Coordinates{point[0], point[1], dim == 3 ? point[dim - 1] : 0};
      };
      const std::vector<bool> is_chosen = choose_cells(where, all.size(), centre);
      CellIterators<dim> chosen;
      std::copy_if(all.begin(), all.end(), std::back_inserter(chosen),
                   [&](const auto &cell) { return is_chosen[cell->active_cell_index()]; });
      return chosen;
    }

    /// The cells keep the order of their vertices, and so that of their faces.
    template <int dim>
    void copy_cells(const CellIterators<dim> &chosen, dealii::Triangulation<dim, dim> &part)
    {
      std::vector<unsigned int> numbers(chosen.front()->get_triangulation().n_vertices(), no_vertex);
      std::vector<dealii::Point<dim>> vertices;
      std::vector<dealii::CellData<dim>> cells;
      for (const auto &cell : chosen)
      {
        dealii::CellData<dim> &copy = cells.emplace_back(cell->n_vertices());
        copy.material_id = cell->material_id();
        for (const unsigned int v : cell->vertex_indices())
        {
          if (numbers[cell->vertex_index(v)] == no_vertex)
          {
            numbers[cell->vertex_index(v)] = vertices.size();
            vertices.push_back(cell->vertex(v));
          }
          copy.vertices[v] = numbers[cell->vertex_index(v)];
        }
      }
      part.create_triangulation(vertices, cells, dealii::SubCellData());
    }

    template <int dim>
    void copy_ids(const CellIterators<dim> &chosen, dealii::Triangulation<dim, dim> &part)
    {
      std::set<unsigned int> left;
      for (const auto &cell : chosen)
        left.insert(cell->subdomain_id());
      const std::vector<unsigned int> blocks(left.begin(), left.end());

      for (const auto id : chosen.front()->get_triangulation().get_manifold_ids())
        if (id != dealii::numbers::flat_manifold_id)
          part.set_manifold(id, dealii::FlatManifold<dim>());
      for (const auto &cell : part.active_cell_iterators())
      {
        const auto &original = chosen[cell->active_cell_index()];
        cell->set_subdomain_id(std::lower_bound(blocks.begin(), blocks.end(), original->subdomain_id()) -
                               blocks.begin());
        for (const unsigned int f : cell->face_indices())
          if (cell->at_boundary(f))
            cell->face(f)->set_boundary_id(original->at_boundary(f) ? original->face(f)->boundary_id() : part_face_id);
          else
            cell->face(f)->set_manifold_id(original->face(f)->manifold_id());
      }
    }
  } // namespace

  std::optional<input::Formula> part_key(input::Keys section, const unsigned int dim)
  {
    std::optional<input::Formula> where;
    section.add(
      "Where", "", where,
      [dim](const input::Value &value) {
        return value.formula({dim, false});
      },
      "Keeps only the cells at whose centres this condition holds. The faces of the cut have the tag `cut`. On a "
      "MODFLOW model they are an `open` boundary with clean inflow, unless a `Boundary` with that tag, or an `open` "
      "one, says otherwise.");
    return where;
  }

  std::vector<bool> choose_cells(const input::Formula &where, const unsigned int n,
                                 const std::function<std::optional<Coordinates>(unsigned int cell)> &centre)
  {
    input::Formula::Evaluator evaluate(where);
    std::vector<bool> is_chosen(n);
    for (unsigned int cell = 0; cell < n; ++cell)
      if (const std::optional<Coordinates> point = centre(cell))
      {
        const double value = evaluate(*point, 0);
        if (!std::isfinite(value))
          throw InputError("Mesh/Where", "this is not finite at " + place_text(*point, 3) + ".");
        is_chosen[cell] = value != 0;
      }
    if (std::count(is_chosen.begin(), is_chosen.end(), true) == 0)
      throw InputError("Mesh/Where", "this keeps no cell. It is tested at the centre of each.");
    return is_chosen;
  }

  template <int dim>
  void add_cut_tag(MeshRecipe<dim> &recipe, const unsigned int id)
  {
    recipe.face_tags = [others = recipe.face_tags, id](std::vector<std::string> names)
    {
      const auto cuts =
        std::remove_if(names.begin(), names.end(), [](const std::string &name) { return folded(name) == "cut"; });
      if (cuts == names.end())
        return others(names);
      names.erase(cuts, names.end());
      std::vector<unsigned int> ids = names.empty() ? std::vector<unsigned int>() : others(names);
      ids.push_back(id);
      return ids;
    };
  }

  template <int dim>
  void keep_part(MeshRecipe<dim> &recipe, const input::Formula &where)
  {
    recipe.build = [build_whole = recipe.build, where](dealii::Triangulation<dim, dim> &part)
    {
      dealii::Triangulation<dim, dim> whole;
      build_whole(whole);
      const CellIterators<dim> chosen = chosen_cells(whole, where);
      copy_cells(chosen, part);
      copy_ids(chosen, part);
    };
    add_cut_tag(recipe, part_face_id);
  }

  template void add_cut_tag(MeshRecipe<2> &, unsigned int);
  template void add_cut_tag(MeshRecipe<3> &, unsigned int);
  template void keep_part(MeshRecipe<2> &, const input::Formula &);
  template void keep_part(MeshRecipe<3> &, const input::Formula &);
} // namespace ventcel::mesh
