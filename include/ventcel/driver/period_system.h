#pragma once

#include <ventcel/driver/plan.h>
#include <ventcel/fem/space.h>
#include <ventcel/model/coupling.h>

namespace ventcel
{
  /// The equations of one species, in one layout and one medium: this rank's subdomains, and what is known of all
  /// interfaces. It serves for as many periods as keep both.
  template <int dim>
  class PeriodSystem
  {
  public:
    /// The plan and the layout must outlive this object.
    PeriodSystem(const Plan<dim> &run_plan, const Layout &run_layout, std::shared_ptr<const Medium<dim>> coefficients,
                 std::size_t its_species);
    PeriodSystem(const PeriodSystem &) = delete;

    /// The transmission conditions for the steps and the windows of a period.
    Coupling coupling(unsigned int period) const;

    std::vector<SubdomainState> initial_states() const;

    const Plan<dim> &plan;
    const Layout &layout;
    const std::shared_ptr<const Medium<dim>> medium;
    const std::size_t species;
    const Space<dim> space;
    std::vector<Subdomain> subdomains;

  private:
    void assemble_subdomains();
    void assemble_interfaces();

    std::vector<InterfaceModel> models; ///< without their times
    std::vector<std::vector<InterfaceFace>> faces;
  };
} // namespace ventcel
