#include <ventcel/base/decoding.h>
#include <ventcel/base/limits.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/input/limits.h>
#include <ventcel/mesh/inner_groups.h>
#include <ventcel/mesh/mesh_keys.h>
#include <ventcel/mesh/mesh_part.h>
#include <ventcel/mesh/triangulation.h>

#include <algorithm>

namespace ventcel
{
  using namespace input;

  namespace
  {
    std::vector<double> block_edges(const Value &value)
    {
      std::vector<double> edges = value.reals(Sign::any, 2);
      if (const auto edge = std::adjacent_find(edges.begin(), edges.end(), std::greater_equal<>()); edge != edges.end())
        throw InputError("the edges must increase, but " + exact_text(edge[1]) + " follows " + exact_text(edge[0]) +
                         ".");
      return edges;
    }

    /// Refuses a block key that is not at its default, for the axes from `first_axis` on.
    void refuse_blocks(const std::array<mesh::BlockAxis, 3> &axes, const std::size_t first_axis,
                       const std::string &cause)
    {
      const mesh::BlockAxis unset;
      for (std::size_t d = first_axis; d < axes.size(); ++d)
      {
        const std::string key = "Mesh/" + mesh::axis_name(d);
        if (axes[d].edges != unset.edges)
          throw InputError(key, cause);
        if (axes[d].cells != unset.cells)
          throw InputError(key + " cells", cause);
        if (axes[d].grading != unset.grading)
          throw InputError(key + " grading", cause);
      }
    }

    template <int dim>
    MeshRecipe<dim> block_recipe(const std::array<mesh::BlockAxis, 3> &axes, const unsigned int refinements)
    {
      refuse_blocks(axes, dim, "there is no z in two dimensions. For three, set Dimension = 3.");
      const mesh::BlockMesh blocks({axes.begin(), axes.begin() + dim}, refinements);

      MeshRecipe<dim> recipe;
      recipe.build = [blocks](dealii::Triangulation<dim, dim> &triangulation) { fill(triangulation, blocks); };
      recipe.block_layers = blocks.block_layers();
      recipe.cell_tags = recipe.face_tags =
        recipe.fracture_tags = [](const std::vector<std::string> &) -> std::vector<unsigned int>
      { throw InputError("only a mesh from Mesh/File has tags. On blocks, use Where."); };
      return recipe;
    }

    /// What a file may ask for in vain.
    struct Ignored
    {
      bool periodic = false;
      bool inner_groups = false;
    };

    mesh::TaggedMesh read_tagged_mesh(const Keys &section, const std::filesystem::path &file, const unsigned int dim,
                                      const Ignored ignored)
    {
      const mesh::GmshFile read =
        mesh::read_gmsh(section.contents(file, limits::mesh_bytes), to_utf8(file.string()), dim);
      if (read.is_periodic && !ignored.periodic)
        throw InputError(read.name +
                         ": the mesh has periodic boundaries ($Periodic), which Ventcel cannot join. If they "
                         "only make the two sides' meshes alike, set Mesh/Periodic = ignore. Each side then takes its "
                         "Boundary section like any other.");
      mesh::TaggedMesh tagged = mesh::make_tagged_mesh(read);
      if (!tagged.inner_groups.empty() && !ignored.inner_groups)
        throw InputError(read.name +
                         ": named groups lie inside the domain, where they would act as no well or source: " +
                         joined(tagged.inner_groups, ", ") +
                         ". Give a Well; or if they only shape the mesh, set Mesh/Inner groups = ignore.");
      return tagged;
    }

    /// The notes on the groups that could be fractures, and are none.
    template <int dim>
    std::vector<std::string> pass_over_groups(const mesh::TaggedMesh &tagged, const std::string &name,
                                              const std::vector<Material<dim>> &materials, const Ignored ignored)
    {
      const std::set<int> groups = mesh::untaken_groups(tagged, materials), named = tagged.face_groups.named(groups);
      if (!named.empty() && !ignored.inner_groups)
        throw InputError("Mesh/File",
                         name +
                           ": no material takes these groups inside the domain: " + tagged.face_groups.labels(named) +
                           ". For a fracture or a wall, give a material their Tags and an Aperture; or if they only "
                           "shape the mesh, set Mesh/Inner groups = ignore.");
      if (groups.empty())
        return {};
      return {name + ": " + (dim == 2 ? "lines" : "surfaces") +
              " inside the domain are passed over, and act as no fracture or wall: " +
              tagged.face_groups.labels(groups) + "."};
    }

    template <int dim>
    MeshRecipe<dim> file_recipe(const Keys &section, const std::filesystem::path &file, const Ignored ignored)
    try
    {
      const auto tagged = section.once(
        "Mesh/File",
        [&] { return std::make_shared<const mesh::TaggedMesh>(read_tagged_mesh(section, file, dim, ignored)); });

      MeshRecipe<dim> recipe;
      recipe.build = [tagged](dealii::Triangulation<dim, dim> &triangulation) { fill(triangulation, *tagged); };
      recipe.block_layers = {{{unsigned(tagged->material_ids.size())}, {1}, {1}}};
      recipe.has_blocks = false;
      recipe.cell_tags = [tagged](const auto &names) { return mesh::cell_tags(*tagged, names); };
      recipe.fracture_tags = [tagged](const auto &names) { return mesh::fracture_tags(*tagged, names); };
      recipe.pass_over_groups = [tagged, name = to_utf8(file.string()), ignored](const auto &materials)
      { return pass_over_groups(*tagged, name, materials, ignored); };
      recipe.face_tags = [tagged](const auto &names) { return tagged->face_groups.ids_of(names); };
      recipe.notes = tagged->notes;
      return recipe;
    }
    catch (const InputError &error)
    {
      throw InputError("Mesh/File", error.what());
    }
  } // namespace

  template <int dim>
  void mesh_keys(const Keys &keys, MeshRecipe<dim> &recipe)
  {
    std::array<mesh::BlockAxis, 3> axes;
    unsigned int refinements = 0;
    std::filesystem::path file;
    Ignored ignored;

    Keys section = keys.section("Mesh", "A grid of blocks, or a mesh from Gmsh.");
    for (std::size_t d = 0; d < axes.size(); ++d)
    {
      const std::string name = mesh::axis_name(d);
      const std::string along = " along " + folded(name) + (d == 2 ? ", in three dimensions" : "");
      section.add(name, "0, 1", axes[d].edges, block_edges, "The edges of the blocks" + along + " [L].")
        .belongs_to("Mesh/File", {""});
      section
        .add(name + " cells", "1", axes[d].cells, counts(',', limits::cells),
             "The cells in each block" + along + ": one number, or one per block.")
        .belongs_to("Mesh/File", {""});
      section
        .add(name + " grading", "1", axes[d].grading, reals(Sign::positive),
             "A block's last cell width over its first" + along + ": one number, or one per block.")
        .belongs_to("Mesh/File", {""});
    }
    section
      .add("Refinements", "0", refinements, count(0, 30),
           "Doubles the cells of each block along each axis that many times.")
      .belongs_to("Mesh/File", {""});
    section
      .add("File", "", file, &Value::path,
           "A Gmsh mesh of triangles, quadrilaterals, tetrahedra, prisms or hexahedra, in place of the blocks.")
      .compared_as(Comparison::file);
    section
      .add_choice(
        "Periodic", ignored.periodic, {{"refuse", false}, {"ignore", true}},
        "For a `File` with periodic boundaries, which are not joined. With `ignore` they are ordinary boundaries.")
      .formerly("ignore");
    section
      .add_choice("Inner groups", ignored.inner_groups, {{"refuse", false}, {"ignore", true}},
                  "For a `File` with named groups of points, lines or surfaces inside the domain that no material with "
                  "an `Aperture` takes. With `ignore` they have no effect.")
      .formerly("ignore");
    const std::optional<Formula> where = mesh::part_key(section, dim);

    if (recipe.build)
    {
      const std::string cause = "Flow/Grid gives the mesh. Remove one of the two keys.";
      refuse_blocks(axes, 0, cause);
      if (refinements > 0 || !file.empty())
        throw InputError(file.empty() ? "Mesh/Refinements" : "Mesh/File", cause);
      return;
    }
    if (!file.empty())
    {
      refuse_blocks(axes, 0, "Mesh/File takes the place of the blocks. Remove one of the two keys.");
      if (refinements > 0)
        throw InputError("Mesh/Refinements", "only blocks are refined, not Mesh/File. Refine the mesh in Gmsh.");
    }
    recipe = file.empty() ? block_recipe<dim>(axes, refinements) : file_recipe<dim>(section, file, ignored);
    if (where)
      mesh::keep_part(recipe, *where);
  }

  template void mesh_keys(const Keys &, MeshRecipe<2> &);
  template void mesh_keys(const Keys &, MeshRecipe<3> &);
} // namespace ventcel
