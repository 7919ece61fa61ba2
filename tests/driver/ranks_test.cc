// On one rank these are plain tests. ctest also runs them on three.

#include <ventcel/base/communicator.h>
#include <ventcel/driver/simulation.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <gtest/gtest.h>

#include <dlfcn.h>

namespace ventcel
{
  namespace
  {
    class LaunchedMpi : public ::testing::Environment
    {
      void SetUp() override
      {
        int provided = 0;
        if (is_launched)
          MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
      }

      void TearDown() override
      {
        if (is_launched)
          MPI_Finalize();
      }

      const bool is_launched = std::getenv("VENTCEL_TEST_RANKS") != nullptr;
    };

    const ::testing::Environment *const launched_mpi = ::testing::AddGlobalTestEnvironment(new LaunchedMpi);

    /// Three strips with no flux through the boundary, so the final mass is what the source has brought.
    struct Strips
    {
      explicit Strips(const Field<2> &source)
      {
        dealii::GridGenerator::subdivided_hyper_rectangle(cells, {9, 4}, {0, 0}, {3, 1});
        for (const auto &cell : cells.active_cell_iterators())
          cell->set_subdomain_id(static_cast<unsigned int>(cell->center()[0]));
        problem.materials[0].diffusion = {1.};
        problem.materials[0].source = source;
        problem.boundaries[0].type = BoundaryType::flux;
        settings.time.steps = {{8}};
        settings.time.windows = 4;
        settings.schwarz.tolerance = 1e-10;
      }

      dealii::Triangulation<2> cells;
      Problem<2> problem;
      Settings settings;
    };

    std::string key_of_error(const std::function<void()> &work)
    {
      try
      {
        work();
        return "no error";
      }
      catch (const InputError &error)
      {
        return error.key();
      }
    }
  } // namespace

  TEST(Ranks, AnErrorReachesThemWhereverTheyWait)
  {
    const Communicator ranks = Communicator::world();
    Communicator::Messages long_messages, incoming;
    for (unsigned int other = 0; other < ranks.size(); ++other)
      if (other != ranks.rank())
        long_messages[other].resize(100'000);
    std::vector<double> values(100'000);
    const std::vector<std::function<void()>> calls = {[&] { ranks.sum(values); },
                                                      [&] { ranks.exchange(long_messages, incoming); },
                                                      [&] { ranks.send_to_root(values, ranks.size() - 1); },
                                                      [&] { ranks.broadcast(values); },
                                                      [&] { ranks.exchange(long_messages, incoming); },
                                                      [] {}};

    for (unsigned int failing = 0; failing < ranks.size(); ++failing)
      for (std::size_t moment = 0; moment < calls.size(); ++moment)
      {
        const auto work = [&]
        {
          for (std::size_t i = 0; i < calls.size(); ++i)
          {
            if (i == moment && ranks.rank() == failing)
              throw InputError("Rank " + std::to_string(failing), "fails");
            calls[i]();
          }
        };
        EXPECT_EQ(key_of_error([&] { ranks.together(work); }), "Rank " + std::to_string(failing));
        EXPECT_EQ(ranks.maximum(ranks.rank()), ranks.size() - 1) << "the ranks can go on";
      }
  }

  TEST(Ranks, AFormulaThatFailsLateInOneSubdomainStopsAll)
  {
    Strips strips([](const dealii::Point<2> &p, const double t) { return p[0] > 2 && t == 0.625 ? NAN : 1.; });
    strips.settings.time.sampling = Sampling::stage;
    EXPECT_EQ(key_of_error([&] { Simulation<2>(strips.cells, strips.problem, strips.settings).run(); }),
              "Material/Source");
  }

  TEST(Ranks, EachGroupSolvesItsOwnProblem)
  {
    const Communicator world = Communicator::world();
    const int colour = int(world.rank() % 2);
    MPI_Comm group = MPI_COMM_SELF;
    if (world.size() > 1)
      MPI_Comm_split(MPI_COMM_WORLD, colour, 0, &group);
    const Strips strips(1. + colour);
    EXPECT_NEAR(Simulation<2>(strips.cells, strips.problem, strips.settings, group).run().mass.final, 3 * (1. + colour),
                1e-8);
  }

  TEST(Host, KeepsItsBlasThreads)
  {
    const auto get = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "openblas_get_num_threads"));
    const auto set = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "openblas_set_num_threads"));
    if (get == nullptr)
      GTEST_SKIP() << "the BLAS is not OpenBLAS";
    set(2);
    const int before = get();
    const Strips strips(1.);
    Observer observer;
    observer.on_iteration = [&](std::size_t, unsigned int, double) { EXPECT_EQ(get(), 1); };
    Simulation<2>(strips.cells, strips.problem, strips.settings).run(observer);
    EXPECT_EQ(get(), before);
  }

  TEST(Host, IsWarnedOfWhatACaseFileIsRefusedFor)
  {
    Strips strips(1.);
    strips.problem.materials[0].conductivity = {1.};
    const Results results = Simulation<2>(strips.cells, strips.problem, strips.settings).run();
    ASSERT_EQ(results.warnings.size(), 1U);
    EXPECT_NE(results.warnings[0].find("Material/Conductivity"), std::string::npos);
  }
} // namespace ventcel
