#pragma once

#include <ventcel/algebra/factorization.h>
#include <ventcel/base/memory.h>
#include <ventcel/hybrid/load.h>

#include <optional>

namespace ventcel
{
  /// The step that each lane is taking, or invalid_index for a lane that waits.
  using LaneSteps = std::array<unsigned int, max_lanes>;

  /// The time scheme: (S / dt + A) x = (S / dt) x_old + loads, with a diagonal S, for one solution or for max_lanes of
  /// them, each at a step of its own. It keeps a single vector, in the linear solver's order.
  class BackwardEuler
  {
  public:
    /// `system` is S / dt + A, and `storage` is S / dt. The loads must outlive this object. Those that change are
    /// kept, as memory allows, for the `n_repeated_steps` steps that the caller takes again and again; at least 1.
    BackwardEuler(const ElementSystem &system, const std::vector<double> &storage, std::vector<const Load *> all_loads,
                  LinearSolver solver, unsigned int n_repeated_steps);

    /// Prepares for the steps of a grid, in 1 or max_lanes lanes.
    void begin(const TimeGrid &steps, unsigned int n_lanes, bool use_loads);

    /// Gives a lane the values of the first unknowns, and zero for the rest.
    void start_lane(unsigned int lane, const std::vector<double> &unknowns);

    /// Turns the solution into the right-hand side of the next step. The caller may add to it, and then calls solve().
    void form_right_hand_side(const LaneSteps &steps);

    void solve() { factorization->solve(x.data(), width); }

    const TimeGrid &time_grid() const { return grid; }
    bool has_fallen_back() const { return factorization->replaces_panels; }
    unsigned int n_lanes() const { return width; }
    unsigned int n_slots() const { return factorization->n_slots(); }
    unsigned int slot(const unsigned int unknown) const { return factorization->slot(unknown); }

    /// The values of an unknown that is not auxiliary, in each lane.
    double *lanes(const unsigned int slot_number) const { return x.data() + std::size_t(slot_number) * width; }

    /// All the unknowns of a lane, after solve().
    void expand(const unsigned int lane, std::vector<double> &unknowns) const
    {
      factorization->expand(x.data() + lane, width, unknowns);
    }

    /// The sum of a load's right-hand sides in the last step.
    double supplied(const unsigned int load, const unsigned int lane) const { return totals[load][lane]; }

  private:
    using LaneValues = std::array<double, max_lanes>;

    void add_listed_load(unsigned int load, const LaneSteps &steps);

    std::unique_ptr<Factorization> factorization;
    std::vector<const Load *> loads;
    std::vector<std::optional<LoadCache>> caches;
    std::vector<double> steady_totals;
    std::vector<unsigned int> listed_loads; ///< those that change, or share an unknown with an earlier one

    // For each slot.
    std::vector<unsigned int> unknown_of_slot;
    std::vector<double> slot_storage;
    std::vector<double> steady_value; ///< empty if no load is steady
    std::vector<unsigned int> steady_load;

    TimeGrid grid;
    unsigned int width = 0;
    bool with_loads = true;
    std::vector<LaneValues> factors; ///< for each load
    std::vector<LaneValues> totals;
    Buffer x;
  };
} // namespace ventcel
