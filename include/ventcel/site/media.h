#pragma once

#include <ventcel/fem/medium.h>
#include <ventcel/site/site.h>

namespace ventcel
{
  enum class Purpose
  {
    run,
    check ///< a flow that is slow to solve is taken as still water
  };

  /// The flow and the coefficients of a site, one period after another. It keeps only the latest.
  template <int dim>
  class Media
  {
  public:
    /// The site must outlive this object.
    explicit Media(const Site<dim> &its_site, Purpose purpose = Purpose::run);

    /// It may solve a flow, so all ranks call it together. Where nothing differs from the call before, it gives the
    /// same pointer.
    std::shared_ptr<const Medium<dim>> of(const std::pair<double, double> &period, std::size_t species = 0);

    bool skips_flow() const { return still_water != nullptr; }

  private:
    const Site<dim> &site;
    std::shared_ptr<const Flow> still_water;
    std::vector<std::shared_ptr<const Medium<dim>>> latest; ///< for each species
    std::vector<bool> coefficients_change;                  ///< likewise
  };
} // namespace ventcel
