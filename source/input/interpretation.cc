#include <ventcel/base/checksum.h>
#include <ventcel/base/decoding.h>
#include <ventcel/input/interpretation.h>
#include <ventcel/input/keys.h>
#include <ventcel/input/limits.h>
#include <ventcel/mesh/triangulation.h>

#include <algorithm>

// Conflicts are judged by meaning, so a key that is spelled out at its default conflicts with nothing.
namespace ventcel::input
{
  namespace
  {
    template <typename Region>
    std::string key_of(const std::string &kind, const Region &region, const std::string &key)
    {
      return kind + (region.name.empty() ? "" : " " + region.name) + "/" + key;
    }

    void read_keys(const Section &section, const SectionDeclaration &declaration, const Constants &constants)
    {
      for (const KeyDeclaration &key : declaration.keys)
        if (key.read)
          section.read(key, constants, key.read);
    }

    /// The materials or the boundaries. `target` is where the declared keys write.
    template <typename Region>
    std::vector<Tagged<Region>> read_regions(const Document &document, const SectionDeclaration &declaration,
                                             const Constants &constants, Tagged<Region> &target)
    {
      std::vector<Tagged<Region>> regions;
      for (const Section *section : document.sections())
        if (section->declaration->name == declaration.name)
        {
          target.region.name = section->name;
          read_keys(*section, declaration, constants);
          regions.push_back(target);
          target = regions.front(); // the next one inherits from the unnamed section
        }
      return regions;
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
    MeshRecipe<dim> block_recipe(const Draft<dim> &draft)
    {
      refuse_blocks(draft.axes, dim, "there is no z in two dimensions. For three, set Dimension = 3.");
      const mesh::BlockMesh blocks({draft.axes.begin(), draft.axes.begin() + dim}, draft.refinements);

      MeshRecipe<dim> recipe;
      recipe.block_layers = blocks.block_layers();
      recipe.build = [blocks](dealii::Triangulation<dim, dim> &triangulation) { fill(triangulation, blocks); };
      return recipe;
    }

    template <int dim>
    std::shared_ptr<const mesh::TaggedMesh> read_mesh_file(const Draft<dim> &draft, MeshRecipe<dim> &recipe)
    {
      refuse_blocks(draft.axes, 0, "Mesh/File takes the place of the blocks. Remove one of the two keys.");
      if (draft.refinements > 0)
        throw InputError("Mesh/Refinements", "only blocks are refined, not Mesh/File. Refine the mesh in Gmsh.");
      if (draft.settings.decomposition.partition == Partition::given)
        throw InputError("Decomposition/Subdomains",
                         "a mesh file has no blocks. Choose materials, single or a number.");

      std::shared_ptr<const mesh::TaggedMesh> mesh;
      try
      {
        const std::string bytes = read_bytes(draft.mesh_file, limits::mesh_bytes);
        recipe.file_checksum = checksum(bytes);
        mesh = std::make_shared<const mesh::TaggedMesh>(
          mesh::make_tagged_mesh(mesh::read_gmsh(decode_text(bytes), to_utf8(draft.mesh_file.string()), dim)));
      }
      catch (const InputError &error)
      {
        throw InputError("Mesh/File", error.what());
      }
      recipe.file = draft.mesh_file;
      recipe.block_layers = {{{unsigned(mesh->material_ids.size())}, {1}, {1}}};
      recipe.build = [mesh](dealii::Triangulation<dim, dim> &triangulation) { fill(triangulation, *mesh); };
      return mesh;
    }

    /// The regions with ids in place of their tags. `groups` is null if the mesh has none.
    template <typename Region>
    std::vector<Region> resolve_tags(std::vector<Tagged<Region>> tagged, const std::string &kind,
                                     const mesh::PhysicalGroups *groups)
    {
      std::vector<Region> regions;
      for (auto &[region, tags] : tagged)
      {
        try
        {
          if (!tags.empty() && groups == nullptr)
            throw InputError("only a mesh from Mesh/File has tags. On blocks, use Where.");
          if (!tags.empty())
            region.tags = groups->ids_of(tags);
        }
        catch (const InputError &error)
        {
          throw InputError(key_of(kind, region, "Tags"), error.what());
        }
        regions.push_back(std::move(region));
      }
      return regions;
    }

    template <typename Fields>
    bool is_zero(const Fields &fields)
    {
      return std::all_of(fields.begin(), fields.end(), [](const auto &field) { return field.constant() == 0.; });
    }

    template <int dim>
    void check_flow(const Problem<dim> &problem)
    {
      const bool is_darcy = problem.flow == FlowModel::darcy;
      const std::string needs_darcy = "this has no effect unless Flow/Model = darcy.";
      for (const Material<dim> &material : problem.materials)
      {
        if (is_darcy && !is_zero(material.velocity))
          throw InputError(key_of("Material", material, "Velocity"),
                           "Flow/Model = darcy computes the velocity. Remove one of the two keys.");
        if (!is_darcy && !is_zero(material.conductivity))
          throw InputError(key_of("Material", material, "Conductivity"), needs_darcy);
      }

      const auto with_head = std::find_if(problem.boundaries.begin(), problem.boundaries.end(),
                                          [](const Boundary<dim> &boundary) { return boundary.head.has_value(); });
      if (!is_darcy && with_head != problem.boundaries.end())
        throw InputError(key_of("Boundary", *with_head, "Head"), needs_darcy);
      if (is_darcy && with_head == problem.boundaries.end())
        throw InputError("Flow/Model", "Darcy flow needs a Head on at least one boundary.");
    }

    void check_transmission(const SchwarzSettings &schwarz)
    {
      const auto &[alpha, beta] = schwarz.manual;
      if (schwarz.transmission == TransmissionKind::manual)
      {
        if (alpha[0] == 0 || alpha[1] == 0)
          throw InputError("Schwarz/Alpha", "Transmission = manual needs a positive Alpha on both sides.");
        if (schwarz.parameters)
          throw InputError("Schwarz/Parameters", "Transmission = manual takes Alpha and Beta instead.");
        return;
      }

      const std::string needs_manual = "this has no effect unless Transmission = manual. Remove it, or leave it empty.";
      if (alpha != Transmission().alpha)
        throw InputError("Schwarz/Alpha", needs_manual);
      if (beta != Transmission().beta)
        throw InputError("Schwarz/Beta", needs_manual);
      if (schwarz.transmission == TransmissionKind::two_sided_robin && schwarz.parameters &&
          (*schwarz.parameters)[1] == 0)
        throw InputError("Schwarz/Parameters", "two-sided robin needs a positive q.");
    }

    template <int dim>
    void check_reference(const Problem<dim> &problem, const Settings &settings)
    {
      if (!settings.single_domain_steps.empty() && (problem.exact_concentration || problem.exact_flux))
        throw InputError("Reference/Single domain steps",
                         "a case has one reference. Remove this key, or Reference/Concentration and Reference/Flux.");
    }
  } // namespace

  template <int dim>
  Case<dim> interpret(const Document &document, const Constants &constants)
  {
    Draft<dim> draft;
    std::vector<Tagged<Material<dim>>> materials;
    std::vector<Tagged<Boundary<dim>>> boundaries;
    for (const SectionDeclaration &declaration : declare_keys(draft))
      if (declaration.name == "Material")
        materials = read_regions(document, declaration, constants, draft.material);
      else if (declaration.name == "Boundary")
        boundaries = read_regions(document, declaration, constants, draft.boundary);
      else
        read_keys(*document.find(declaration.name), declaration, constants);

    Case<dim> result = {{}, draft.problem, draft.settings};
    std::shared_ptr<const mesh::TaggedMesh> mesh;
    if (draft.mesh_file.empty())
      result.mesh = block_recipe(draft);
    else
      mesh = read_mesh_file(draft, result.mesh);
    result.problem.materials = resolve_tags(std::move(materials), "Material", mesh ? &mesh->cell_groups : nullptr);
    result.problem.boundaries = resolve_tags(std::move(boundaries), "Boundary", mesh ? &mesh->face_groups : nullptr);

    check_flow(result.problem);
    check_transmission(result.settings.schwarz);
    check_reference(result.problem, result.settings);
    return result;
  }

  template Case<2> interpret(const Document &, const Constants &);
  template Case<3> interpret(const Document &, const Constants &);
} // namespace ventcel::input
