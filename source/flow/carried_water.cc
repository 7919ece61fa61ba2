#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/flow/carried_water.h>

namespace ventcel
{
  namespace
  {
    /// Water that is missing changes c by about its share of what passes.
    constexpr double tolerated_share = 0.05;

    struct Passage
    {
      double in = 0;
      double out = 0;

      void add(const double inflow) { (inflow > 0 ? in : out) += std::abs(inflow); }
      double most() const { return std::max(in, out); }
    };

    [[noreturn]] void refuse_uncarried(const WaterSource &source, const double time, const std::string &part,
                                       const Passage &water)
    {
      throw InputError(source.name + (source.kind == WaterSource::Kind::well ? "/Rate" : "/Water source"),
                       "the given Velocity does not carry this water: at t = " + rounded_text(time) + ", " + part +
                         " gains " + rounded_text(water.in) + " and loses " + rounded_text(water.out) +
                         ". Set Flow/Model = darcy, which computes a velocity that does. For solute without water, "
                         "give a material a Source.");
    }
  } // namespace

  template <int dim>
  void require_carried_water(const Mesh<dim> &mesh, const Problem<dim> &problem, const Flow &flow, const double time)
  {
    if (flow.sources.empty())
      return;

    std::vector<Passage> cells(mesh.n_cells());
    Passage domain;
    for (const WaterSource &source : flow.sources)
      for (std::size_t i = 0; i < source.cells.size(); ++i)
        for (Passage *passage : {&cells[source.cells[i]], &domain})
          passage->add(source.rates[i]);
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        cells[cell].add(-flow.flows[mesh.index({cell, face})]);
    for (const auto &boundary : mesh.boundary_faces)
      domain.add(-flow.flows[mesh.index(boundary.face)]);

    for (const WaterSource &source : flow.sources)
      if (source.kind == WaterSource::Kind::well ? problem.wells[source.number].must_balance
                                                 : problem.materials[source.number].water_must_balance)
      {
        double sum = 0;
        for (std::size_t i = 0; i < source.cells.size(); ++i)
        {
          const Passage &water = cells[source.cells[i]];
          const double uncarried = std::min(std::abs(water.in - water.out), std::abs(source.rates[i]));
          if (uncarried > tolerated_share * water.most())
            refuse_uncarried(source, time, "the cell at " + point_text(mesh.geometry(source.cells[i]).centre()), water);
          sum += uncarried;
        }
        if (sum > tolerated_share * domain.most())
          refuse_uncarried(source, time, "the domain", domain);
      }
  }

  template void require_carried_water(const Mesh<2> &, const Problem<2> &, const Flow &, double);
  template void require_carried_water(const Mesh<3> &, const Problem<3> &, const Flow &, double);
} // namespace ventcel
