#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/schwarz/subdomain_solver.h>
#include <ventcel/schwarz/turnover.h>

namespace ventcel
{
  /// The turnover of a subdomain's initial values.
  Turnover initial_turnover(const Subdomain &subdomain, const std::vector<double> &unknowns);

  /// Adds all ranks' parts to `sum`. A place for each subdomain keeps it the same on any number of ranks.
  Turnover total_turnover(Turnover sum, const std::vector<Turnover> &of_subdomains, const Communicator &communicator);

  /// Follows one lane of a subdomain's solver through a window, and keeps what the data and the interfaces have put in.
  class Audit
  {
  public:
    explicit Audit(const SubdomainSolver &followed);

    void start(unsigned int followed_lane);

    /// Adds the stage that the lane has just taken.
    void add(unsigned int step);

    /// Without the initial values and Turnover::largest.
    const Turnover &turnover() const { return sums; }

    /// The mass that has entered through a link after a share of the window, linear between steps.
    double inflow(unsigned int link, double share) const;

    /// The energy that has entered through a link: the integral of (U lambda / 2 - phi) lambda. Where the two sides
    /// agree, theirs cancel.
    double energy(const unsigned int link) const { return links[link].energy; }

  private:
    /// Faces whose phi and lambda are followed, mode by mode.
    struct Faces
    {
      Faces(const SubdomainSolver &solver, const std::vector<CellFace> &faces);

      CellForms fluxes;
      std::vector<unsigned int> slots;
      std::vector<double> flows;
    };

    struct LinkRecord
    {
      Faces faces;
      std::vector<double> inflows; ///< up to each time of the grid
      double energy = 0;
    };

    const SubdomainSolver &solver;
    std::vector<unsigned int> supplies;                            ///< the loads that are rates of mass
    std::vector<std::pair<unsigned int, unsigned int>> held_slots; ///< of each held cell and its supply
    Faces fixed_faces;
    std::vector<LinkRecord> links;
    unsigned int lane = 0;
    Turnover sums;
  };
} // namespace ventcel
