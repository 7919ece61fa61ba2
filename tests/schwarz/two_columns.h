#pragma once

#include "box_cells.h"

#include <ventcel/schwarz/window_iteration.h>

namespace ventcel::testing
{
  /// Two closed columns of five unit cells that meet at one face, under Robin conditions. The first starts at c = 1.
  class TwoColumns
  {
  public:
    static constexpr double diffusion = 2;
    static constexpr unsigned int n = 5;

    TwoColumns(const std::vector<unsigned int> &steps, const TimeScheme &scheme, const double decay_rate = 0)
      : context{graph, columns, communicator, scheme}
      , window{0, 2, steps, {}}
    {
      const auto face = std::make_shared<Surface>(std::vector{2U}, Advection::centered);
      face->cells[0] = {1, 1};
      face->faces = {0, 1};
      face->rules = {FaceRule::open, FaceRule::open};

      for (unsigned int s = 0; s < 2; ++s)
      {
        Subdomain &subdomain = subdomains.emplace_back();
        subdomain.number = s;
        subdomain.mesh = box_cells({n}, diffusion, 0);
        for (HybridCells::Cell &cell : subdomain.mesh.cells)
          cell.decay_rate = decay_rate;
        subdomain.materials.assign(n, s);
        subdomain.links.push_back({1 - s, 0, {s == 0 ? CellFace{n - 1, 1} : CellFace{0, 0}}, face, face});
        state.subdomains.push_back({std::vector<double>(subdomain.mesh.n_unknowns(), 1. - s), {}});
      }

      state.turnover = turnover_of(subdomains, state.subdomains, 2, communicator);
      solver.emplace(subdomains, context);
      solver->enter_period({2. / steps[0], 2. / steps[1]}, steps, conditions);
      problem.emplace(std::vector<InterfaceProblem::Part>{{&*solver, &state}}, window, 1);
      zeta = problem->guess(false);
    }

    Convergence iterate(const Iteration method, const unsigned int lanes)
    {
      SchwarzSettings settings;
      settings.iteration = method;
      Convergence convergence({1e-12, 200}, {});
      WindowIteration(settings, graph, window.steps, {lanes, false}).solve(*problem, zeta, convergence);
      return convergence;
    }

    const Condition robin{{1.5}, {0.}};
    const std::vector<InterfaceConditions> conditions = {{{robin, robin}, {3.}}};
    SubdomainGraph graph{{{1}, {0}}, {1., 1.}, 1};
    Columns columns{2};
    Communicator communicator;
    SolverContext context;
    Window window;
    std::vector<Subdomain> subdomains;
    SpeciesState state;
    std::optional<SpeciesSolver> solver;
    std::optional<InterfaceProblem> problem;
    InterfaceProblem::Vector zeta;
  };
} // namespace ventcel::testing
