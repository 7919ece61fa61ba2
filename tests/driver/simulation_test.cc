#include "distorted_mesh.h"

#include <ventcel/driver/simulation.h>

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace ventcel
{
  namespace
  {
    /// A distorted mesh of any shapes, with random coefficients, boundaries, scheme and decomposition.
    template <int dim>
    class RandomCase
    {
    public:
      using Point = dealii::Point<dim>;

      explicit RandomCase(const unsigned int seed)
        : random(seed)
      {
        const std::vector<testing::Cut> cuts = testing::all_cuts<dim>();
        testing::distorted_cube(triangulation, cuts[seed % cuts.size()], dim == 2 ? 10 : 4, 0.2, seed);
        problem.materials = {material(), material()};
        const Point centre = point();
        problem.materials[1].where = [centre](const Point &p) { return p.distance(centre) < 0.35; };

        problem.boundaries[0].type = BoundaryType(random() % 3);
        problem.boundaries[0].value = [](const Point &p, const double t) { return t * p[0]; };
        problem.boundaries.push_back({"west", {Side::xmin}, 1., {}, BoundaryType::concentration, wave(0.5), 1., {}});

        settings.discretization = {Advection(random() % 3), random() % 2 == 0};
        settings.schwarz.transmission = TransmissionKind(random() % 3);
        settings.schwarz.tolerance = 1e-12;
        settings.schwarz.maximum_iterations = 500;
        decompose(seed % 4);
      }

      /// Every other subdomain takes `odd` steps.
      Results run(const unsigned int even, const unsigned int odd, const Observer &observer = {})
      {
        settings.time.steps = {{}};
        for (unsigned int s = 0; s < n_subdomains; ++s)
          settings.time.steps[0].push_back(s % 2 == 0 ? even : odd);
        return Simulation<dim>(triangulation, problem, settings).run(observer);
      }

      dealii::Triangulation<dim> triangulation;
      Problem<dim> problem;
      Settings settings;
      unsigned int n_subdomains = 2;

    private:
      double between(const double low, const double high) { return std::uniform_real_distribution(low, high)(random); }

      Point point()
      {
        Point p;
        for (unsigned int d = 0; d < dim; ++d)
          p[d] = between(0.2, 0.8);
        return p;
      }

      /// Varies by half around its mean.
      Field<dim> wave(const double mean)
      {
        return [mean, k = point()](const Point &p) { return mean * (1 + 0.5 * std::sin(6 * (k * p))); };
      }

      Material<dim> material()
      {
        Material<dim> m;
        m.porosity = wave(between(0.1, 0.6));
        m.decay_rate = between(0, 1);
        const double diffusion = std::pow(10, between(-1.5, 0));
        m.diffusion.assign(dim * dim, 0.15 * diffusion);
        for (unsigned int d = 0; d < dim; ++d)
          m.diffusion[d * (dim + 1)] = wave(diffusion);
        m.longitudinal_dispersivity = between(0, 0.05);
        m.velocity[0] = [](const Point &p) { return 0.7 - p[1]; };
        m.velocity[1] = [](const Point &p) { return p[0] - 0.4; };
        m.initial_value = wave(1);
        m.source = wave(between(0, 2));
        return m;
      }

      /// By material, by METIS, in patches with cross points, or scattered cell by cell.
      void decompose(const unsigned int kind)
      {
        n_subdomains = kind == 0 ? 2 : 3 + random() % 4;
        settings.decomposition = {kind == 0   ? Partition::materials
                                  : kind == 1 ? Partition::graph
                                              : Partition::given,
                                  n_subdomains};
        for (const auto &cell : triangulation.active_cell_iterators())
        {
          const unsigned int index = cell->active_cell_index();
          const unsigned int patch = unsigned(3 * cell->center()[0]) + 2 * unsigned(3 * cell->center()[1]);
          cell->set_subdomain_id(index < n_subdomains ? index : (kind == 2 ? patch : random()) % n_subdomains);
        }
      }

      std::mt19937 random;
    };

    void expect_a_closed_budget(const MassBudget &m)
    {
      const double largest = std::max({m.initial, std::abs(m.source), std::abs(m.boundary), m.final});
      EXPECT_NEAR(m.initial + m.source + m.boundary - m.decay + m.interface_defect, m.final, 1e-10 * largest);
    }

    template <int dim>
    void expect_the_single_domain(const unsigned int seed)
    {
      SCOPED_TRACE("dimension " + std::to_string(dim) + ", seed " + std::to_string(seed));
      RandomCase<dim> sample(seed);
      sample.settings.single_domain_steps = {6};
      sample.settings.time.windows = 1 + seed % 3;
      const Results results = sample.run(6, 6);
      const bool may_be_unstable = sample.settings.discretization.advection == Advection::centered; // on any layout
      ASSERT_TRUE(results.converged || (may_be_unstable && results.fault.find("unstable") != std::string::npos))
        << results.fault;
      EXPECT_EQ(results.n_subdomains, sample.n_subdomains);
      EXPECT_LT(*results.concentration_error, 1e-9);
      EXPECT_LT(*results.flux_error, 1e-9);
      expect_a_closed_budget(results.mass);
    }

    TEST(AnyDecomposition, EqualStepsGiveTheSingleDomain)
    {
      for (unsigned int seed = 0; seed < 24; ++seed)
        expect_the_single_domain<2>(seed);
      for (unsigned int seed = 0; seed < 10; ++seed)
        expect_the_single_domain<3>(seed);
    }

    template <int dim>
    void expect_first_order(const unsigned int seed)
    {
      SCOPED_TRACE("dimension " + std::to_string(dim) + ", seed " + std::to_string(seed));
      RandomCase<dim> sample(seed);
      sample.settings.time.ends = {0.3};
      sample.settings.schwarz.tolerance = 1e-8;
      sample.settings.single_domain_steps = {4096};
      const Results coarse = sample.run(32, 24), fine = sample.run(128, 96);
      EXPECT_GT(std::log(*coarse.concentration_error / *fine.concentration_error) / std::log(4), 0.85);
      expect_a_closed_budget(fine.mass);
    }

    TEST(AnyDecomposition, UnequalStepsConvergeAtFirstOrder)
    {
      for (unsigned int seed = 0; seed < 8; ++seed)
        expect_first_order<2>(seed);
      for (unsigned int seed = 0; seed < 2; ++seed)
        expect_first_order<3>(seed);
    }

    TEST(AnyDecomposition, TheWavefrontKeepsTheIterates)
    {
      for (unsigned int seed = 0; seed < 8; ++seed)
      {
        RandomCase<2> sample(seed);
        sample.settings.schwarz.iteration = Iteration::gauss_seidel;
        sample.settings.schwarz.maximum_iterations = 9;
        std::map<unsigned int, std::vector<double>> residuals;
        for (const unsigned int lanes : {1U, 3U, 8U})
        {
          sample.settings.solver.lanes = lanes;
          sample.run(
            11, 4 + seed,
            {[&](std::size_t, unsigned int, const double residual) { residuals[lanes].push_back(residual); }, {}, {}});
          ASSERT_EQ(residuals[lanes].size(), residuals[1].size());
          for (std::size_t k = 0; k < residuals[1].size(); ++k)
            EXPECT_NEAR(residuals[lanes][k], residuals[1][k], 1e-13 + 1e-10 * residuals[1][k]) << "seed " << seed;
        }
      }
    }

    TEST(AnyDecomposition, RobinConditionsConserveMassWithUnequalSteps)
    {
      RandomCase<2> sample(1);
      sample.settings.schwarz.transmission = TransmissionKind::two_sided_robin;
      const MassBudget mass = sample.run(7, 3).mass;
      EXPECT_NEAR(mass.interface_defect, 0, 1e-10 * mass.initial);
    }

    TEST(AnyDecomposition, ConditionsGivenFaceByFaceReplaceTheFittedOnes)
    {
      RandomCase<2> sample(2);
      sample.settings.single_domain_steps = {4};
      sample.settings.output.times = {1.};
      sample.settings.schwarz.iteration = Iteration::gmres; // which never joins the subdomains
      sample.settings.schwarz.custom_face_transmission = [](const auto &, const auto &, Transmission fitted)
      {
        fitted.beta = {0, 0};
        return fitted;
      };
      std::vector<Transmission> used;
      Observer observer;
      observer.on_snapshot = [&](const Snapshot &snapshot)
      {
        for (const InterfaceSolution &interface : snapshot.interfaces)
          for (const FaceSolution &face : interface.faces)
            used.push_back(face.transmission);
      };
      const Results results = sample.run(4, 4, observer);

      ASSERT_TRUE(results.converged) << results.fault;
      EXPECT_LT(*results.concentration_error, 1e-9);
      ASSERT_FALSE(used.empty());
      for (const Transmission &transmission : used)
        EXPECT_EQ(transmission.beta, (std::array{0., 0.}));
    }

    TEST(Simulation, TheBudgetClosesWhereDiffusionIsTenMillionTimesFasterThanStorage)
    {
      RandomCase<2> sample(0);
      sample.problem.materials[1].diffusion = {1e5};
      sample.problem.boundaries = {{}};
      sample.problem.boundaries[0].type = BoundaryType::open;
      sample.settings.schwarz.transmission = TransmissionKind::two_sided_robin;
      sample.settings.schwarz.tolerance = 1e-6;
      expect_a_closed_budget(sample.run(3, 2).mass);
      sample.settings.decomposition.partition = Partition::single;
      expect_a_closed_budget(sample.run(3, 2).mass);
    }

    TEST(Simulation, AutomaticGoesOnWithGmresWhereGaussSeidelDiverges)
    {
      RandomCase<2> sample(0);
      sample.problem.materials[0].diffusion = {1e-3};
      sample.problem.materials[1].diffusion = {1.};
      sample.settings.schwarz.transmission = TransmissionKind::manual;
      sample.settings.schwarz.manual = {{1e-3, 1e3}, {0, 0}};
      sample.settings.schwarz.tolerance = 1e-11;
      sample.settings.single_domain_steps = {2};

      sample.settings.schwarz.iteration = Iteration::gauss_seidel;
      EXPECT_FALSE(sample.run(2, 2).converged);
      sample.settings.schwarz.iteration = Iteration::automatic;
      const Results results = sample.run(2, 2);
      EXPECT_TRUE(results.converged);
      EXPECT_LT(*results.concentration_error, 1e-6);
    }

    TEST(Simulation, ObserversSeeEveryStepAndOutputIsLinearBetweenThem)
    {
      RandomCase<2> sample(0);
      sample.settings.output.times = {0., 0.3, 1.};
      std::map<double, std::vector<double>> outputs;
      std::vector<double> interpolated(sample.triangulation.n_active_cells());
      unsigned int n_steps = 0;

      Observer observer;
      observer.on_output = [&](const double time, const std::vector<double> &c) { outputs[time] = c; };
      observer.on_step = [&](const Step &step)
      {
        ++n_steps;
        const double weight = std::max(0., 1 - std::abs(step.end - 0.3) / (step.end - step.begin));
        for (std::size_t i = 0; i < step.cells.size(); ++i)
          interpolated[step.cells[i]] += weight * step.concentration[i];
      };
      const Results results = sample.run(7, 4, observer);

      EXPECT_EQ(n_steps, 11U);
      ASSERT_EQ(outputs.size(), 3U);
      EXPECT_EQ(outputs[1.], results.concentration);
      for (std::size_t cell = 0; cell < interpolated.size(); ++cell)
        EXPECT_NEAR(outputs[0.3][cell], interpolated[cell], 1e-13);
    }

    TEST(Simulation, NamesTheKeyOfBadInput)
    {
      RandomCase<2> sample(0);
      sample.problem.materials[1].name = "clay";
      sample.problem.materials[1].porosity = 0;
      try
      {
        sample.run(1, 1);
        ADD_FAILURE() << "the run went on";
      }
      catch (const InputError &error)
      {
        EXPECT_EQ(error.key(), "Material clay/Porosity");
      }
    }
  } // namespace
} // namespace ventcel
