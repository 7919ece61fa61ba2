#pragma once

#include <ventcel/driver/layout.h>
#include <ventcel/fem/medium.h>
#include <ventcel/flow/flow_source.h>
#include <ventcel/measure/data_range.h>
#include <ventcel/model/chain.h>
#include <ventcel/schwarz/columns.h>
#include <ventcel/schwarz/subdomain.h>

#include <map>

namespace ventcel
{
  enum class Purpose
  {
    run,
    check ///< a flow that is slow to solve is taken as still water
  };

  /// A case on its mesh: what all periods and all layouts of a run share. Making it assembles and writes nothing.
  template <int dim>
  class Plan
  {
  public:
    /// Throws InputError. The triangulation must outlive this object.
    Plan(const dealii::Triangulation<dim, dim> &triangulation, Problem<dim> equation, Settings method,
         Communicator ranks, Purpose purpose = Purpose::run);
    Plan(const Plan &) = delete;

    /// A species' coefficients in a period: the same pointer as in the call before, if they are the same.
    /// All ranks call it together.
    std::shared_ptr<const Medium<dim>> medium(const std::pair<double, double> &period, std::size_t species = 0) const;

    std::size_t n_species() const { return chain.size(); }

    /// Empty in a case that names none.
    std::string species_name(const std::size_t species) const
    {
      return problem.species.empty() ? "" : problem.species[species].name;
    }

    /// With the mesh's cell numbers. Where the scheme is meant to keep the cells within bounds, they keep the points
    /// there too.
    const std::vector<Probe> &probes(const std::size_t species = 0) const { return probe_lists[species]; }

    /// Of a species, from samples of its data. It is found when first asked for.
    const DataRange &range_of_data(std::size_t species) const;

    const Regions &regions() const { return parts; }

    /// Tells the times at which the flow changes.
    const FlowSource &flow_source() const { return *water; }

    bool skips_flow() const { return still_water != nullptr; }

    /// The layout with this subdomain for each cell, and the steps that the case asks for.
    Layout layout_for(std::vector<unsigned int> subdomain_of_cell) const;

    /// With the settings' degree, unless another is given.
    Layout layout_for(Decomposition decomposition, Timetable timetable, std::optional<unsigned int> degree = {}) const;

    /// Empty if a rank lacks the memory for it. All ranks call it together.
    std::optional<Layout> layout_if_it_fits(Decomposition decomposition, Timetable timetable,
                                            std::optional<unsigned int> degree = {}) const;

    std::vector<std::string> warnings;
    Settings settings;    ///< with the element, the degree, and what a tolerance changes in them
    Problem<dim> problem; ///< with its data as the run samples them
    const std::vector<Descent> chain;
    const Communicator communicator;
    const Mesh<dim> mesh;

  private:
    Layout choose_layout();
    std::unique_ptr<FlowSource> prepare_data();
    void add_warnings();
    void limit_probes();

    const Regions parts;
    const std::unique_ptr<FlowSource> water;
    const std::shared_ptr<const Flow> still_water;
    mutable std::vector<std::shared_ptr<const Medium<dim>>> latest_media; ///< for each species
    std::vector<std::vector<Probe>> probe_lists;
    mutable std::map<std::size_t, DataRange> data_ranges;

  public:
    const Columns columns;

    /// The cheapest layout for equal steps, where the run may take that.
    std::optional<Layout> equal_layout;
    bool keeps_subdomains = true; ///< whether `layout` has those of the case

    const Layout layout; ///< as the case gives it, unless its subdomains would serve nothing
  };
} // namespace ventcel
