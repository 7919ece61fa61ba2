#pragma once

#include <ventcel/base/warnings.h>
#include <ventcel/fem/regions.h>
#include <ventcel/flow/flow_source.h>
#include <ventcel/model/chain.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>

namespace ventcel
{
  template <int dim>
  class Media;

  /// A case on its mesh: what all periods and all layouts of a run share. Making it solves and writes nothing.
  template <int dim>
  class Site
  {
  public:
    /// Throws InputError. The triangulation must outlive this object. So must an `earlier` site, whose case
    /// differs only in its solutes, and which lends its mesh and its flow.
    Site(const dealii::Triangulation<dim, dim> &triangulation, Problem<dim> equation, Settings method,
         Communicator ranks, const Site *earlier = nullptr);

    Site(const Site &) = delete;

    std::size_t n_species() const { return chain.size(); }

    /// Empty in a case that names none.
    std::string species_name(const std::size_t species) const
    {
      return problem.species.empty() ? "" : problem.species[species].name;
    }

    /// Tells when the flow changes, and what it costs. The flows themselves come through Media.
    const FlowSource &flow_source() const { return *water; }

    /// For a site that is to lend its flow; see FlowSource::keep_flows().
    void keep_flows(const double bytes) const { water->keep_flows(bytes); }

    Warnings warnings;
    Settings settings;    ///< with the element, the degree, and what a tolerance changes in them
    Problem<dim> problem; ///< with its data as the run samples them
    const std::vector<Descent> chain;
    const Communicator communicator;
    const Mesh<dim> mesh;
    const Regions regions;
    Columns columns;
    std::vector<Probe> probes; ///< with the mesh's cell numbers

  private:
    friend class Media<dim>;
    std::shared_ptr<FlowSource> water;
  };
} // namespace ventcel
