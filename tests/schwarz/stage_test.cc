#include "box_cells.h"

#include <ventcel/schwarz/stage.h>

#include <gtest/gtest.h>

#include <deque>
#include <random>

namespace ventcel
{
  namespace
  {
    /// Species in a box of unit cells, which no solute leaves unless its ends are opened.
    class ReactingBox
    {
    public:
      Subdomain &add(HybridCells mesh, std::vector<double> c)
      {
        initial.push_back(std::move(c));
        Subdomain &subdomain = species.emplace_back();
        subdomain.mesh = std::move(mesh);
        return subdomain;
      }

      void run(const TimeGrid &grid, const TimeScheme &scheme)
      {
        std::vector<const Subdomain *> subdomains;
        std::vector<SubdomainState *> its_states;
        for (std::size_t k = states.size(); k < species.size(); ++k)
        {
          states.push_back({initial[k], {}});
          species[k].reactions.complete_state(species[k].mesh, states[k].unknowns);
          subdomains.push_back(&species[k]);
          its_states.push_back(&states[k]);
        }
        equilibrate(subdomains, its_states, std::vector<std::vector<double>>(states.size()));

        std::deque<SubdomainSolver> solvers;
        std::vector<SubdomainSolver *> list;
        for (std::size_t k = 0; k < species.size(); ++k)
        {
          SubdomainSolver &solver = *list.emplace_back(&solvers.emplace_back(
            species[k], grid.step(), 1, std::vector<LinkConditions>(), scheme, LinearSolver::panels));
          if (is_chain && k > 0)
            solver.ingrowths.emplace_back(species[k - 1], solvers[k - 1].stepper(), solver.stepper(), 1);
          solver.stepper().begin(grid, 1, true);
          solver.start_lane(0, states[k].unknowns);
        }
        for (unsigned int step = 0; step < grid.n_steps; ++step)
          for (unsigned int stage = 0; stage < scheme.n_stages(); ++stage)
          {
            for (SubdomainSolver &solver : solvers)
              solver.load_stage({step}, stage, nullptr);
            solve_stage(list);
          }
        for (std::size_t k = 0; k < species.size(); ++k)
        {
          states[k].unknowns = solvers[k].state(0);
          has_failed = has_failed || solvers[k].failure;
        }
      }

      double c(const std::size_t k, const unsigned int cell = 0) const { return states[k].unknowns[cell]; }

      double mass(const std::size_t k) const
      {
        const HybridCells &mesh = species[k].mesh;
        const std::vector<Store> stores = species[k].reactions.stores(mesh);
        double sum = 0;
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          sum += mesh.cells[cell].capacity * c(k, cell);
        for (std::size_t s = 0; s < stores.size(); ++s)
          sum += stores[s].mass * states[k].unknowns[Reactions::unknown(mesh, s)];
        return sum;
      }

      std::deque<Subdomain> species;
      std::vector<std::vector<double>> initial;
      std::deque<SubdomainState> states;
      bool is_chain = false; ///< each is the daughter of the one before
      bool has_failed = false;
    };

    void make_nonlinear(Subdomain &subdomain, NonlinearCell like, const unsigned int element = invalid_index)
    {
      subdomain.reactions.element = element;
      for (like.cell = 0; like.cell < subdomain.mesh.n_cells(); ++like.cell)
      {
        subdomain.mesh.cells[like.cell].decay_rate = like.decay_rate;
        subdomain.reactions.nonlinear.push_back(like);
      }
    }

    std::shared_ptr<const SorbedAmount> freundlich(const double factor, const double power)
    {
      return std::make_shared<const SorbedAmount>([=](const double c) { return factor * std::pow(c, power); });
    }

    HybridCells one_cell()
    {
      return testing::box_cells({1}, 1, 0);
    }

    TEST(Stage, AnImmobileZoneFillsAtItsRate)
    {
      ReactingBox box;
      box.add(one_cell(), {1.}).reactions.immobile = {{0, 0, 1, 0.25, 0, 0.3}};
      box.run({0, 2, 40}, TimeScheme::sdirk4());
      EXPECT_NEAR(box.c(0), 0.8 + 0.2 * std::exp(-2 * 0.3 * (1 + 4)), 1e-8);
      EXPECT_NEAR(box.mass(0), 1, 1e-12);
    }

    TEST(Stage, DecayTakesTheSorbedAmountToo)
    {
      ReactingBox box;
      make_nonlinear(box.add(one_cell(), {4.}), {0, 1, 1, 0, HUGE_VAL, freundlich(4, 0.5)});
      box.run({0, std::log(12. / 5), 40}, TimeScheme::sdirk4());
      EXPECT_NEAR(box.c(0), 1, 1e-7); // 4 + 4 * 2 has become 1 + 4 * 1
    }

    TEST(Stage, ZeroOrderDecayFeedsTheDaughterUntilNothingIsLeft)
    {
      ReactingBox box;
      box.is_chain = true;
      make_nonlinear(box.add(one_cell(), {1.}), {0, 1, 0, 0.3});
      box.add(one_cell(), {0.});
      box.run({0, 2, 7}, TimeScheme::sdirk2());
      EXPECT_NEAR(box.c(0), 0.4, 1e-8);
      box.run({2, 6, 14}, TimeScheme::sdirk2());
      EXPECT_NEAR(box.c(0), 0, 1e-12);
      EXPECT_NEAR(box.c(1), 1, 1e-14);
    }

    TEST(Stage, AParentAndItsDaughterShareALimit)
    {
      ReactingBox box;
      box.is_chain = true;
      make_nonlinear(box.add(one_cell(), {40.}), {0, 1, 1, 0, 2}, 0);
      make_nonlinear(box.add(one_cell(), {0.}), {0, 1, 0, 0, 2}, 0);
      box.run({0, std::log(4.), 40}, TimeScheme::sdirk4());
      EXPECT_NEAR(box.c(0), 0.5, 1e-7);
      EXPECT_NEAR(box.c(1), 1.5, 1e-7);
    }

    TEST(Stage, AnIsothermThatIsNotANumberFailsWithItsPlace)
    {
      ReactingBox box;
      const auto broken =
        std::make_shared<const SorbedAmount>([](const double c) { return c < 0.9 && c > 0 ? NAN : c; });
      make_nonlinear(box.add(testing::box_cells({3}, 1, 0), {1., 0., 0.}), {0, 1, 0, 0, HUGE_VAL, broken});
      box.run({0, 1, 2}, TimeScheme::backward_euler());
      EXPECT_TRUE(box.has_failed);
    }

    /// A chain whose last member is stable keeps its mass, whatever its members do.
    TEST(Stage, RandomReactionsConvergeAndConserveMass)
    {
      for (unsigned int seed = 0; seed < 100; ++seed)
      {
        std::mt19937 random(seed);
        const auto between = [&](const double low, const double high)
        { return low * std::pow(high / low, double(random()) / double(std::mt19937::max())); };
        const unsigned int n_species = 1 + random() % 3, n_cells = 60, kinds = 1 + random() % 7;
        const HybridCells mesh =
          testing::box_cells(seed % 2 == 0 ? std::vector{n_cells} : std::vector{10U, 6U}, between(1e-2, 1e2), 0);
        const double limit = kinds & 1U ? between(1e-5, 1) : HUGE_VAL;

        ReactingBox box;
        box.is_chain = true;
        double total = 0;
        for (unsigned int k = 0; k < n_species; ++k)
        {
          std::vector<double> c(n_cells);
          std::generate_n(c.begin(), 8, [&] { return between(0.1, 1); });
          const bool decays = k + 1 < n_species;
          Subdomain &subdomain = box.add(mesh, c);
          const NonlinearCell like{0,
                                   1,
                                   decays ? between(1e-2, 10) : 0,
                                   decays && kinds & 2U ? between(1e-3, 1) : 0,
                                   limit,
                                   kinds & 4U ? freundlich(between(1e-2, 1e3), between(0.3, 2)) : nullptr};
          make_nonlinear(subdomain, like, kinds & 1U ? 0 : invalid_index);
          for (unsigned int cell = 0; cell < n_cells; ++cell)
          {
            if (seed % 3 == 0)
              subdomain.reactions.immobile.push_back({cell, 0, 1, 0.5, like.decay_rate, between(1e-3, 1e3)});
            const double dissolved = std::min(c[cell], limit);
            total += std::max(c[cell], dissolved + (like.isotherm ? (*like.isotherm)(dissolved) : 0));
          }
        }
        box.run({0, between(0.1, 10), 10}, seed % 4 < 2 ? TimeScheme::backward_euler() : TimeScheme::sdirk2());

        EXPECT_FALSE(box.has_failed) << seed;
        double mass = 0, dissolved = 0;
        for (unsigned int k = 0; k < n_species; ++k)
        {
          mass += box.mass(k);
          dissolved += std::max(box.c(k), 0.);
        }
        EXPECT_NEAR(mass, total, 1e-10 * total) << seed;
        EXPECT_LE(dissolved, limit * (1 + 1e-7)) << seed;
      }
    }
  } // namespace
} // namespace ventcel
