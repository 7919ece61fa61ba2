#pragma once

#include <ventcel/hybrid/stepper.h>
#include <ventcel/schwarz/subdomain_graph.h>

namespace ventcel
{
  /// When each subdomain takes each step of each round.
  ///
  /// Waveform relaxation is causal: a step needs a neighbour's data only up to the end of the neighbour's step that
  /// contains its own end. So successive Gauss-Seidel rounds can run together, one in each lane, each a fixed
  /// number of solves behind the one before. The iterates are the same; only their order changes.
  ///
  /// The window is cut into *beats*. In a *phase*, some subdomains take one beat's solves side by side, and then
  /// pass on their data. Only the beats that fill and drain the lanes are extra.
  class Wavefront
  {
  public:
    /// One Jacobi round: a single phase.
    static Wavefront jacobi(std::vector<unsigned int> steps);

    /// Up to max_lanes Gauss-Seidel rounds, for these steps in each subdomain's window. A beat has one phase for
    /// each colour, or, if they are to work `all_at_once`, one phase and longer delays.
    static Wavefront gauss_seidel(const SubdomainGraph &graph, std::vector<unsigned int> steps, unsigned int rounds,
                                  bool all_at_once);

    unsigned int n_rounds() const { return rounds; }
    std::size_t n_phases() const { return std::size_t(n_beats) * phases_per_beat; }

    /// The beats of the whole schedule over those of one round.
    double stretch() const { return double(n_beats) / beats_per_window; }

    /// The first and the end of the solves that a subdomain takes in a phase.
    std::pair<unsigned int, unsigned int> solves(unsigned int subdomain, std::size_t phase) const;

    LaneSteps lane_steps(unsigned int subdomain, unsigned int solve) const;

  private:
    explicit Wavefront(std::vector<unsigned int> steps_per_window);

    /// The beat in which a subdomain's solve ends, and its first solve that ends in or after a beat.
    unsigned int beat_of(unsigned int subdomain, unsigned int solve) const;
    unsigned int first_solve(unsigned int subdomain, unsigned int beat) const;

    /// The least delay with which a subdomain finds the data of a neighbour's round.
    unsigned int delay_after(unsigned int subdomain, unsigned int neighbour, unsigned int round) const;

    std::vector<unsigned int> steps;
    std::vector<unsigned int> phase_in_beat;
    std::vector<std::array<unsigned int, max_lanes>> delays; ///< in solves, for each subdomain and round
    unsigned int rounds = 1;
    unsigned int phases_per_beat = 1;
    unsigned int beats_per_window = 1;
    unsigned int n_beats = 1;
  };
} // namespace ventcel
