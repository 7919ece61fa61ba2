#include <ventcel/driver/simulation.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <gtest/gtest.h>

#include <random>

namespace ventcel
{
  namespace
  {
    /// A layer, a block and a disc in a box of thin cells, with jumps of up to 1e6, cut in any way.
    template <int dim>
    class RandomMedium
    {
    public:
      using Point = dealii::Point<dim>;

      explicit RandomMedium(const unsigned int seed)
        : random(seed)
      {
        for (unsigned int d = 0; d < dim; ++d)
          size[d] = d == dim - 1 && random() % 2 == 0 ? decades(-2.5, 0) : 1;
        dealii::GridGenerator::subdivided_hyper_rectangle(triangulation, std::vector<unsigned int>(dim, n), Point(),
                                                          size);
        add_materials();
        add_data();
        cut(seed % 3);
        if (peclet > 2 || random() % 2 == 0)
          settings.discretization = {Advection::upwind, true};
        if (seed % 4 == 0)
          settings.time.scheme = TimeScheme::sdirk2();
      }

      Results run() const { return Simulation<dim>(triangulation, problem, settings).run(); }

      Results run_one_domain(const unsigned int steps)
      {
        for (Material<dim> &material : problem.materials)
          material.steps.clear();
        settings.decomposition.partition = Partition::single;
        settings.time.steps = {{steps}};
        return run();
      }

    private:
      static constexpr unsigned int n = dim == 2 ? 18 : 6;

      double decades(const double low, const double high)
      {
        return std::pow(10, std::uniform_real_distribution(low, high)(random));
      }

      void add_materials()
      {
        const double contrast = 2. * double(random() % 4), top = size[dim - 1];
        problem.materials.resize(4);
        problem.materials[1].where = [top](const Point &p) { return p[dim - 1] < top / 3; };
        problem.materials[2].where = [top](const Point &p) { return p[0] > 2. / 3 && p[dim - 1] > 2 * top / 3; };
        problem.materials[3].where = [top](const Point &p)
        { return std::hypot(p[0] - 0.4, p[dim - 1] / top - 0.6) < 0.2; };

        peclet = std::array{0., 1., 10., 100.}[random() % 4];
        const double least_diffusion = std::pow(10, -contrast), velocity = peclet * least_diffusion * n;
        std::vector<double> times;
        for (Material<dim> &material : problem.materials)
        {
          const double diffusion = random() % 2 == 0 ? least_diffusion : decades(-contrast, 0),
                       porosity = 0.35 * decades(-2, 0);
          material.diffusion = {diffusion};
          material.porosity = porosity;
          material.velocity[0] = velocity;
          times.push_back(porosity / (velocity + 4 * diffusion));
        }
        settings.time.ends = {times[random() % 4] * decades(-0.7, 0.3)};
      }

      void add_data()
      {
        problem.boundaries[0].type = BoundaryType::open;
        const auto blob = [](const Point &p) { return std::exp(-40 * std::pow(p[0] - 0.3, 2)); };
        for (Material<dim> &material : problem.materials)
        {
          material.initial_value = blob;
          material.source = [blob, end = settings.time.ends[0]](const Point &p) { return 0.01 * blob(p) / end; };
        }
        if (random() % 2 == 0)
          problem.boundaries.push_back({"inlet", {Side::xmin}, 1., {}, BoundaryType::concentration, 1., 1., {}});
      }

      /// In blocks, by material, or by METIS.
      void cut(const unsigned int kind)
      {
        settings.decomposition = {std::array{Partition::given, Partition::materials, Partition::graph}[kind],
                                  2 + unsigned(random() % 6)};
        for (const auto &cell : triangulation.active_cell_iterators())
          cell->set_subdomain_id(unsigned(2 * cell->center()[0]) +
                                 2 * unsigned(3 * cell->center()[dim - 1] / size[dim - 1]));
        settings.time.steps = {{16}};
        settings.schwarz.transmission = TransmissionKind::fitted_ventcel;
        problem.materials[1 + random() % 3].steps = {std::array{16U, 24U, 64U, 480U}[random() % 4]};
      }

      std::mt19937 random;
      Point size;
      double peclet = 0;
      dealii::Triangulation<dim> triangulation;
      Problem<dim> problem;
      Settings settings;
    };

    /// In l2, over the norm of the reference.
    double distance(const Results &found, const Results &reference)
    {
      double error = 0, norm = 0;
      for (std::size_t cell = 0; cell < found.concentration.size(); ++cell)
      {
        error += std::pow(found.concentration[cell] - reference.concentration[cell], 2);
        norm += std::pow(reference.concentration[cell], 2);
      }
      return std::sqrt(error / norm);
    }

    /// Equal steps give one domain's solution, and local steps are about as good as the coarsest everywhere.
    template <int dim>
    void expect_the_right_answer(const unsigned int seed)
    {
      SCOPED_TRACE("dimension " + std::to_string(dim) + ", seed " + std::to_string(seed));
      RandomMedium<dim> medium(seed);
      const Results local = medium.run();
      ASSERT_TRUE(local.converged) << local.fault;

      const auto [fewest, most] = std::minmax_element(local.steps[0].begin(), local.steps[0].end());
      const Results fine = medium.run_one_domain(*most), coarse = medium.run_one_domain(*fewest);
      EXPECT_LE(distance(local, fine), *fewest == *most ? 1e-4 : 3 * distance(coarse, fine) + 0.05);
      const MassBudget &mass = local.mass;
      EXPECT_LT(std::abs(mass.interface_defect), 1e-4 * (mass.initial + mass.source + std::abs(mass.boundary)));
    }

    TEST(AnyMedium, FittedConditionsGiveTheRightAnswer)
    {
      for (unsigned int seed = 0; seed < 48; ++seed)
        expect_the_right_answer<2>(seed);
      for (unsigned int seed = 48; seed < 60; ++seed)
        expect_the_right_answer<3>(seed);
    }
  } // namespace
} // namespace ventcel
