#pragma once

#include <ventcel/fem/solution.h>
#include <ventcel/fem/space.h>
#include <ventcel/layout/layout.h>
#include <ventcel/model/coupling.h>
#include <ventcel/schwarz/window_solver.h>
#include <ventcel/site/media.h>

namespace ventcel
{
  /// How a run's settings and ranks use the lanes. Only panels gain from them.
  WindowIteration::Options iteration_options(const Settings &settings, const Communicator &communicator);

  /// The equations of all species in one layout: this rank's subdomains, and what is known of all interfaces. They
  /// serve until a period brings another medium, or storage changes the pore volumes. All ranks call it together.
  template <int dim>
  class Equations
  {
  public:
    struct OfSpecies
    {
      std::shared_ptr<const Medium<dim>> of_period;
      std::shared_ptr<const Medium<dim>> medium; ///< the same, with the pore volumes of these windows
      bool has_maximum_principle = true;
      std::vector<Subdomain> subdomains;
      std::vector<InterfaceModel> interfaces; ///< without their times
      std::vector<std::vector<InterfaceFace>> interface_faces;
    };

    /// Assembles those of a window. The site and the layout must outlive this object.
    Equations(const Site<dim> &its_site, const Layout &its_layout, Media<dim> &media, std::size_t window);

    Equations(const Equations &) = delete;

    /// Whether they are those of a window too, if they were those of the one before.
    bool serve(std::size_t window, Media<dim> &media) const;

    /// It refers to the subdomains.
    std::unique_ptr<WindowSolver> make_solver() const;

    /// For each species, the transmission conditions for the steps and the windows of a period.
    std::vector<Coupling> couplings(unsigned int period) const;

    WindowSolver::Period period_for_solver(unsigned int period, const std::vector<Coupling> &couplings) const;

    std::vector<SubdomainState> initial_states(std::size_t species) const;

    /// What a species' states hold.
    Turnover turnover(std::size_t species, const std::vector<SubdomainState> &states) const;

    /// A species on the whole mesh, within the bounds if the element is mended.
    Solution solution(std::size_t species, const std::function<std::vector<double>(std::size_t subdomain)> &unknowns_of,
                      const ValueRange &bounds, bool with_multipliers = false) const;

    bool is_mended() const { return layout.discretization.element == ElementKind::polynomial; }

    /// Whether only the data add to the integral of w c^2. Water that leaves its solute behind does too, and so may a
    /// new pore volume.
    bool bound_energy(std::size_t species) const;

    const Flow &flow() const { return *of_species.front().medium->flow; }

    const Site<dim> &site;
    const Layout &layout;
    const Space<dim> space;
    std::vector<OfSpecies> of_species;

  private:
    void assemble_subdomains(OfSpecies &equations) const;
    void assemble_interfaces(OfSpecies &equations) const;
  };
} // namespace ventcel
