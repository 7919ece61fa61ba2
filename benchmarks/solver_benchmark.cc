// Times the direct solvers side by side, on one thread, on the matrix of a two-dimensional case's first time step.

#include <ventcel/algebra/panel_solver.h>
#include <ventcel/base/blas_threads.h>
#include <ventcel/base/parallel.h>
#include <ventcel/fem/assembly.h>
#include <ventcel/layout/plan.h>
#include <ventcel/program/case_file.h>

#include <deal.II/grid/tria.h>

#include <chrono>
#include <cstdio>

namespace
{
  using namespace ventcel;

  template <typename Prepare, typename Work>
  double best_milliseconds(const unsigned int repeats, const Prepare &prepare, const Work &work)
  {
    double best = HUGE_VAL;
    for (unsigned int i = 0; i < repeats; ++i)
    {
      prepare();
      const auto start = std::chrono::steady_clock::now();
      work();
      best =
        std::min(best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
    return best;
  }

  struct Timing
  {
    std::unique_ptr<Factorization> factorization;
    double factor = 0;
    double error = 0;

    Timing(const ElementSystem &system, const LinearSolver solver)
      : factor(best_milliseconds(
          3, [&] { factorization.reset(); }, [&] { factorization = factorize(system, solver); }))
      , error(backward_error(system, *factorization))
    {
    }

    double solve(const ElementSystem &system, const unsigned int width) const
    {
      const Buffer x(std::size_t(factorization->n_slots()) * width);
      const auto fill = [&]
      {
        std::fill_n(x.data(), x.size(), 0.);
        for (unsigned int cell = 0; cell < system.n_elements(); ++cell)
          std::fill_n(x.data() + std::size_t(factorization->slot(cell)) * width, width, 1.);
      };
      return best_milliseconds(30, fill, [&] { factorization->solve(x.data(), width); });
    }
  };

  /// Adds up a buffer as fast as the memory delivers it.
  struct Read
  {
    template <unsigned int size>
    [[gnu::always_inline]] static void run(const Buffer *buffer, double *result)
    {
      using Pack = simd::Pack<size>;
      typename Pack::Type sums[8] = {};
      for (std::size_t i = 0; i + 8 * size <= buffer->size(); i += 8 * size)
        for (unsigned int k = 0; k < 8; ++k)
          sums[k] += simd::at<Pack>(buffer->data() + i + k * size).value;
      for (const auto &sum : sums)
        for (unsigned int k = 0; k < size; ++k)
          *result += sum[k];
    }
  };

  double read_milliseconds(const std::size_t bytes)
  {
    const Buffer buffer(bytes / sizeof(double));
    std::fill_n(buffer.data(), buffer.size(), 1.);
    double sum = 0;
    return best_milliseconds(
      30, [] {}, [&] { simd::dispatch<Read>(simd::best(), &buffer, &sum); });
  }

  void compare(const ElementSystem &system)
  {
    const Timing umfpack(system, LinearSolver::umfpack), klu(system, LinearSolver::trilinos),
      panels(system, LinearSolver::panels);
    const double baseline = umfpack.solve(system, 1);
    const auto row = [&](const char *name, const Timing &timing, const unsigned int width)
    {
      const double solve = &timing == &umfpack ? baseline : timing.solve(system, width);
      std::printf("| %s | %.0f | %.2f | %.2f | %.1f | %.0e |\n", name, timing.factor, umfpack.factor / timing.factor,
                  solve, width * baseline / solve, timing.error);
      return solve;
    };

    std::printf("%u cells, %u multipliers, one thread.\n\n", system.n_elements(),
                system.n_unknowns() - system.n_elements());
    std::puts("| Solver | Factor (ms) | Speed-up | Solve (ms) | Speed-up per right-hand side | Backward error |");
    std::puts("|---|---|---|---|---|---|");
    row("umfpack, no refinement", umfpack, 1);
    row("trilinos (KLU)", klu, 1);
    const double solve = row("panels", panels, 1);
    row("panels, 8 lanes", panels, max_lanes);

    const std::size_t bytes = dynamic_cast<const PanelSolver &>(*panels.factorization).streamed_bytes();
    const double read = read_milliseconds(bytes);
    std::printf(
      "\nThe panels hold %.0f MB. Reading as much takes %.2f ms (%.0f GB/s), so the solve runs at %.0f%% of one "
      "core's memory bandwidth.\n",
      bytes / 1e6, read, bytes / read / 1e6, 100 * read / solve);
  }
} // namespace

int main(int argc, char **argv)
try
{
  if (argc < 2)
    throw InputError("usage: solver_benchmark CASE.prm [\"Section/Key = value\"]...");
  stop_blas_threads();
  limit_threads(1);
  Case<2> setup = CaseFile(argv[1], {argv + 2, argv + argc}).interpret<2>();
  setup.settings.decomposition.partition = Partition::single;
  dealii::Triangulation<2> triangulation;
  setup.mesh.build(triangulation);
  const Site<2> site(triangulation, setup.problem, setup.settings, {});
  Media<2> media(site);
  const Plan plan = make_plan(site, media);

  const auto medium = media.of({0, site.settings.time.ends.front()});
  const Subdomain domain = assemble_subdomain(*medium, Space<2>(site.mesh, plan.layout.discretization),
                                              plan.layout.decomposition, site.columns, 0);
  ElementSystem system = domain.mesh.system(1 / plan.layout.timetable.grid(0, 0).step());
  system.auxiliary = domain.auxiliary_unknowns();
  compare(system);
  return 0;
}
catch (const std::exception &error)
{
  std::fprintf(stderr, "Error: %s\n", error.what());
  return 1;
}
