#include <ventcel/base/input_error.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/flow/shared_flow.h>

namespace ventcel
{
  namespace
  {
    /// Compares the fields of one species with those of its problem.
    template <int dim>
    struct FlowComparison
    {
      using Points = std::vector<dealii::Point<dim>>;

      void require(const bool holds, const std::string &key) const
      {
        if (!holds)
          throw InputError(key, "Species " + species +
                                  " would change this, but all species share the regions and the flow.");
      }

      void compare(const Field<dim> &a, const Field<dim> &b, const std::function<Points()> &places,
                   const std::string &key) const
      {
        require(a.depends_on_time() == b.depends_on_time() && a.jump_times() == b.jump_times(), key);
        if (a.constant() && b.constant())
          return require(a.constant() == b.constant(), key);
        const Points points = places();
        for (std::size_t k = 0; k < (a.depends_on_time() ? times.size() : 1); ++k)
          require(NamedField<dim>(a, key).at(points, times[k]) == NamedField<dim>(b, key).at(points, times[k]), key);
      }

      void compare(const std::optional<Field<dim>> &a, const std::optional<Field<dim>> &b,
                   const std::function<Points()> &places, const std::string &key) const
      {
        require(a.has_value() == b.has_value(), key);
        if (a)
          compare(*a, *b, places, key);
      }

      void compare(const Material<dim> &a, const Material<dim> &b, const std::vector<unsigned int> &cells) const
      {
        const auto centres = [&]
        {
          Points points;
          for (const unsigned int cell : cells)
            points.push_back(mesh.geometry(cell).centre());
          return points;
        };
        const std::string section = section_name("Material", a.name);
        for (unsigned int d = 0; d < dim; ++d)
          compare(a.velocity[d], b.velocity[d], centres, section + "/Velocity");
        require(a.conductivity.size() == b.conductivity.size(), section + "/Conductivity");
        for (std::size_t k = 0; k < a.conductivity.size(); ++k)
          compare(a.conductivity[k], b.conductivity[k], centres, section + "/Conductivity");
        compare(a.aperture, b.aperture, centres, section + "/Aperture");
        if (a.aperture)
        {
          require(a.tags == b.tags, section + "/Tags");
          compare(
            a.where, b.where, [&] { return mesh.vertices; }, section + "/Where");
        }
        compare(a.water_source, b.water_source, centres, section + "/Water source");
        require(a.fixed_concentration.has_value() == b.fixed_concentration.has_value(),
                section + "/Fixed concentration");
        require(a.steps == b.steps, section + "/Steps");
      }

      void compare(const Boundary<dim> &a, const Boundary<dim> &b, const std::vector<CellFace> &faces) const
      {
        const auto centres = [&]
        {
          Points points;
          for (const CellFace &face : faces)
            points.push_back(mesh.geometry(face.cell).face_centre(face.face));
          return points;
        };
        const std::string section = section_name("Boundary", a.name);
        compare(a.head, b.head, centres, section + "/Head");
        compare(a.water_flux, b.water_flux, centres, section + "/Water flux");
        compare(a.conductance, b.conductance, centres, section + "/Conductance");
      }

      void compare(const Well<dim> &a, const Well<dim> &b) const
      {
        const std::string section = section_name("Well", a.name);
        require(a.position == b.position, section + "/Position");
        require(a.screen == b.screen, section + "/Screen");
        dealii::Point<dim> place = mesh.geometry(0).centre();
        place[0] = a.position[0];
        place[1] = a.position[1];
        compare(
          a.rate, b.rate, [&] { return Points{place}; }, section + "/Rate");
      }

      void compare(const Problem<dim> &a, const Problem<dim> &b, const Regions &regions) const
      {
        require(a.flow == b.flow && a.materials.size() == b.materials.size() &&
                  a.boundaries.size() == b.boundaries.size() && a.wells.size() == b.wells.size() &&
                  a.packages.size() == b.packages.size(),
                "Species " + species);
        const Regions own(mesh, b);
        const auto is_same_face = [](const CellFace &x, const CellFace &y)
        { return x.cell == y.cell && x.face == y.face; };
        for (std::size_t m = a.materials.size(); m-- > 0;)
        {
          require(own.material_cells[m] == regions.material_cells[m],
                  section_name("Material", a.materials[m].name) + "/Where");
          compare(a.materials[m], b.materials[m], regions.material_cells[m]);
        }
        for (std::size_t i = a.boundaries.size(); i-- > 0;)
        {
          const std::vector<CellFace> &faces = regions.boundary_faces[i];
          require(std::equal(faces.begin(), faces.end(), own.boundary_faces[i].begin(), own.boundary_faces[i].end(),
                             is_same_face),
                  section_name("Boundary", a.boundaries[i].name) + "/Where");
          compare(a.boundaries[i], b.boundaries[i], faces);
        }
        for (std::size_t w = 0; w < a.wells.size(); ++w)
          compare(a.wells[w], b.wells[w]);
      }

      const Mesh<dim> &mesh;
      const std::string &species;
      const std::vector<double> &times;
    };
  } // namespace

  template <int dim>
  void require_shared_flow(const Mesh<dim> &mesh, const Problem<dim> &problem, const Regions &regions,
                           const std::vector<double> &period_ends)
  {
    std::vector<double> middles;
    for (std::size_t period = 0; period < period_ends.size(); ++period)
      middles.push_back((period == 0 ? 0 : period_ends[period - 1] / 2) + period_ends[period] / 2);
    for (const Species<dim> &species : problem.species)
      FlowComparison<dim>{mesh, species.name, middles}.compare(problem, species.problem, regions);
  }

  template void require_shared_flow(const Mesh<2> &, const Problem<2> &, const Regions &, const std::vector<double> &);
  template void require_shared_flow(const Mesh<3> &, const Problem<3> &, const Regions &, const std::vector<double> &);
} // namespace ventcel
