#include <ventcel/driver/simulation.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <gtest/gtest.h>

namespace ventcel
{
  namespace
  {
    /// A closed box with a uniform parent, so that Bateman's formula holds. The daughter is declared first.
    class ClosedChain : public ::testing::Test
    {
    protected:
      static constexpr double parent_rate = 1, daughter_rate = 0.25, yield = 0.8;

      ClosedChain()
      {
        dealii::GridGenerator::subdivided_hyper_cube(triangulation, 4);
        problem.materials.resize(2);
        problem.materials[1].where = [](const dealii::Point<2> &p) { return p[0] > 0.5; };
        problem.boundaries[0].type = BoundaryType::flux;

        Species<2> parent{"A", problem}, daughter{"B", problem, "A", yield};
        for (unsigned int m = 0; m < 2; ++m)
        {
          parent.problem.materials[m].initial_value = 1;
          parent.problem.materials[m].decay_rate = parent_rate;
          daughter.problem.materials[m].decay_rate = daughter_rate;
        }
        problem.species = {daughter, parent};

        settings.decomposition.partition = Partition::materials;
        settings.time.scheme = TimeScheme::sdirk2();
        settings.time.steps = {{60, 40}};
        settings.schwarz.transmission = TransmissionKind::fitted_ventcel;
        settings.schwarz.tolerance = 1e-10;
      }

      static double bateman(const unsigned int species, const double t)
      {
        const double parent = std::exp(-parent_rate * t), own = std::exp(-daughter_rate * t);
        return species == 1 ? parent : yield * parent_rate * (parent - own) / (daughter_rate - parent_rate);
      }

      dealii::Triangulation<2> triangulation;
      Problem<2> problem;
      Settings settings;
    };

    TEST_F(ClosedChain, ResultsKeepTheOrderOfTheSpecies)
    {
      const Results results = Simulation<2>(triangulation, problem, settings).run();
      ASSERT_TRUE(results.converged) << results.fault;
      ASSERT_EQ(results.species.size(), 2U);
      EXPECT_EQ(results.species[0].name + results.species[1].name, "BA");
      for (unsigned int k = 0; k < 2; ++k)
        EXPECT_NEAR(results.species[k].mass.final, bateman(k, 1), 1e-4);
    }

    TEST_F(ClosedChain, ObserversAreToldWhichSpeciesTheySee)
    {
      settings.output.times = {0.5, 1.};
      std::array<unsigned int, 2> n_steps{}, n_snapshots{};
      Observer observer;
      observer.on_step = [&](const Step &step)
      {
        ++n_steps.at(step.species);
        EXPECT_NEAR(step.concentration[0], bateman(step.species, step.end), 1e-3);
      };
      observer.on_snapshot = [&](const Snapshot &snapshot)
      {
        ++n_snapshots.at(snapshot.species);
        EXPECT_NEAR(snapshot.concentration[0], bateman(snapshot.species, snapshot.time), 1e-3);
      };
      Simulation<2>(triangulation, problem, settings).run(observer);
      EXPECT_EQ(n_steps, (std::array{100U, 100U}));
      EXPECT_EQ(n_snapshots, (std::array{2U, 2U}));
    }
  } // namespace
} // namespace ventcel
