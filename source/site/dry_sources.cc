#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/fem/sampling.h>
#include <ventcel/site/dry_sources.h>
#include <ventcel/time/smooth_spans.h>

namespace ventcel
{
  template <int dim>
  void require_wet_sources(const Medium<dim> &medium, const double begin, const double end)
  {
    for (std::size_t m = 0; m < medium.problem.materials.size(); ++m)
    {
      const Material<dim> &material = medium.problem.materials[m];
      std::vector<unsigned int> dry;
      for (const unsigned int cell : medium.regions.material_cells[m])
        if (material.source.constant() != 0. && medium.is_dry(cell))
          dry.push_back(cell);
      if (dry.empty())
        continue;

      const NamedField<dim> source(material.source, section_name("Material", material.name) + "/Source");
      SpanBounds bounds = material.source_factor.bounds();
      if (material.source.depends_on_time())
        bounds = product_bounds(bounds, material.source.bounds_in_time());
      for (const auto &[time, weight] : mean_rule(smooth_spans(bounds, enclosed_span(bounds, begin, end))))
      {
        if (material.source_factor.on_stage(time, time, time) == 0)
          continue;
        const std::vector<double> rates = source.over_cells(medium.mesh, dry, time);
        for (std::size_t i = 0; i < dry.size(); ++i)
          if (rates[i] != 0)
            throw InputError(source.key, "this is per saturated volume, and the cell at " +
                                           point_text(medium.mesh.geometry(dry[i]).centre()) +
                                           " is dry at t = " + rounded_text(time) +
                                           ". For a spill, give a Mass rate instead. If nothing is to enter there, set "
                                           "Flow/Dry sources = ignore.");
        if (!material.source.depends_on_time())
          break;
      }
    }
  }

  template void require_wet_sources(const Medium<2> &, double, double);
  template void require_wet_sources(const Medium<3> &, double, double);
} // namespace ventcel
