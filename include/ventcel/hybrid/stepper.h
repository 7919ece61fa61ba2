#pragma once

#include <ventcel/algebra/factorization.h>
#include <ventcel/base/memory.h>
#include <ventcel/hybrid/load_stages.h>
#include <ventcel/time/time_scheme.h>

#include <optional>

namespace ventcel
{
  /// The step that each lane is taking, or invalid_index for a lane that waits.
  using LaneSteps = std::array<unsigned int, max_lanes>;

  /// Takes the stages of a TimeScheme, (S / h + A) x = (S / h) x^ + loads with h = gamma dt and a diagonal S, for one
  /// solution or for max_lanes of them, each at a step of its own. It keeps a vector for each stage, in the linear
  /// solver's order.
  ///
  /// *Stores* are unknowns that the system does not have. They go through the stages and get right-hand sides like the
  /// rest, but the caller solves for them.
  class Stepper
  {
  public:
    /// The unknowns from `first` on are stores, in slots that follow each other. The system's later ones come after
    /// them.
    struct Stores
    {
      unsigned int first;
      unsigned int count;
    };

    /// `system` is S / h + A, and `storage` is S / h. The loads must outlive this object. Those that
    /// change are kept, as memory allows, for the `n_repeated_steps` steps that the caller takes again and again; at
    /// least 1.
    Stepper(const ElementSystem &system, const std::vector<double> &storage, std::vector<const Load *> all_loads,
            LinearSolver solver, unsigned int n_repeated_steps, TimeScheme time_scheme = TimeScheme::backward_euler(),
            Stores its_stores = {0, 0});

    /// Factors other values of the same system. All slots stay.
    void refactor(const ElementSystem &system, LinearSolver solver);

    /// Prepares for the steps of a grid, in 1 or max_lanes lanes.
    void begin(const TimeGrid &steps, unsigned int n_lanes, bool use_loads);

    /// Gives a lane the values of the first unknowns, up to `n` of them, and zero for the rest.
    void start_lane(unsigned int lane, const std::vector<double> &unknowns, std::size_t n = invalid_index);

    /// Turns the solution of the stage before, or of the last step, into x^.
    void start_stage(unsigned int number);

    /// Turns x^ into the right-hand side of that stage. The caller may add to it, and then calls solve().
    void form_right_hand_side(const LaneSteps &steps);

    void solve() { factorization->solve(x.data(), width); }

    const TimeGrid &time_grid() const { return grid; }
    bool has_fallen_back() const { return factorization->replaces_panels; }
    const TimeScheme &time_scheme() const { return scheme; }
    unsigned int stage() const { return present_stage; }
    bool ends_step() const { return present_stage + 1 == scheme.n_stages(); }

    /// The time for which the stage's rates count.
    double duration() const { return scheme.weight(present_stage) * grid.step(); }

    unsigned int n_lanes() const { return width; }
    unsigned int n_slots() const { return slot_storage.size(); }
    unsigned int slot(const unsigned int unknown) const
    {
      if (unknown < stores.first)
        return factorization->slot(unknown);
      return unknown - stores.first < stores.count ? factorization->n_slots() + (unknown - stores.first)
                                                   : factorization->slot(unknown - stores.count);
    }

    /// The values of an unknown that is not auxiliary, in each lane.
    double *lanes(const unsigned int slot_number) const { return x.data() + std::size_t(slot_number) * width; }

    /// All the unknowns of a lane, after solve().
    void expand(const unsigned int lane, std::vector<double> &unknowns) const;

    /// Of a load's data in the last stage.
    ValueRange data_range(const unsigned int load, const unsigned int lane) const { return totals[load][lane].range; }

    /// The sum of a load's right-hand sides on the means in the last stage, and that of their magnitudes.
    double supplied(const unsigned int load, const unsigned int lane) const { return totals[load][lane].net; }
    double supplied_gross(const unsigned int load, const unsigned int lane) const { return totals[load][lane].gross; }

  private:
    using LaneValues = std::array<double, max_lanes>;

    struct Total
    {
      Total() = default;
      Total(const std::vector<double> &values, unsigned int n_modes, const ValueRange &data);
      Total times(double factor) const;

      double net = 0;
      double gross = 0;
      ValueRange range;
    };

    void add_listed_load(unsigned int load, const LaneSteps &steps);

    TimeScheme scheme;
    Stores stores;

    /// x^ of stage i is the sum of starts[i][k] times y_n (k = 0) and the solution of stage k - 1.
    std::vector<std::array<double, TimeScheme::max_stages>> starts;

    std::unique_ptr<Factorization> factorization;
    std::vector<const Load *> loads;
    std::vector<std::optional<LoadCache>> caches;
    std::vector<Total> steady_totals;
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
    std::vector<std::array<Total, max_lanes>> totals;
    unsigned int present_stage = 0;
    Buffer x;
    std::vector<Buffer> earlier; ///< y_n, and the solutions of the step's stages before the last two
  };
} // namespace ventcel
