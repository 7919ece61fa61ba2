#include <ventcel/schwarz/step_iteration.h>

#include <algorithm>
#include <cmath>

namespace ventcel
{
  namespace
  {
    // Fewer would not let a window converge, and more would cost more than the solves.
    constexpr double fewest_columns = 32;
    constexpr double most_columns = 400;

    std::vector<double> minus(std::vector<double> a, const std::vector<double> &b)
    {
      std::transform(a.begin(), a.end(), b.begin(), a.begin(), std::minus<>());
      return a;
    }

    std::vector<const Exchange *> exchanges_of(const std::vector<const SpeciesSolver *> &species)
    {
      std::vector<const Exchange *> exchanges(species.size());
      std::transform(species.begin(), species.end(), exchanges.begin(),
                     [](const SpeciesSolver *solver) { return &*solver->exchange; });
      return exchanges;
    }
  } // namespace

  StepIteration::StepIteration(const std::vector<const SpeciesSolver *> &species, const SolverContext &shared,
                               const std::vector<unsigned int> &steps, const std::size_t n_cells)
    : context(shared)
    , graph(context.graph.finest_first(steps))
    , round(Wavefront::gauss_seidel(graph, steps, 1, false))
    , data(exchanges_of(species), graph, steps, context.scheme, context.communicator)
    , newton([this](const Vector &x, const Vector *others, const std::size_t n) { return data.products(x, others, n); },
             std::clamp(most_numbers(double(n_cells * species.size())) / (2 * data.total_size()), fewest_columns,
                        most_columns))
  {
  }

  bool StepIteration::adapt_units(const InterfaceProblem &problem)
  {
    bool changed = false;
    for (std::size_t k = 0; k < data.units.size(); ++k)
      if (const double largest = problem.parts()[k].turnover.largest;
          std::isnormal(largest) && std::abs(std::log10(largest / data.units[k])) > 1)
      {
        data.units[k] = largest;
        changed = true;
      }
    return changed;
  }

  StepIteration::Errors StepIteration::judge(InterfaceProblem &problem, const Vector &residual,
                                             const Vector &correction) const
  {
    const auto ratio = [](const double some, const double whole) { return some == 0 ? 0 : some / whole; };
    const auto residuals = data.sizes(residual), corrections = data.sizes(correction);
    Errors worst;
    for (std::size_t k = 0; k < residuals.size(); ++k)
    {
      InterfaceProblem::Part &part = problem.parts()[k];
      for (std::size_t i = 0; i < residuals[k].size(); ++i)
      {
        const double error = std::max(residuals[k][i].concentration, corrections[k][i].concentration);
        const Errors own = {ratio(error, part.turnover.largest),
                            ratio(problem.mass_over_run(residuals[k][i].mass_rate), part.turnover.mass)};
        part.misfits[i] = std::max(own.concentration, own.mass);
        worst = {std::max(worst.concentration, own.concentration), std::max(worst.mass, own.mass)};
      }
    }
    return worst;
  }

  IterationOutcome StepIteration::solve(InterfaceProblem &problem, Vector &zeta, const StoppingRule &rule,
                                        const Convergence::Report &report)
  {
    const auto square = [&](const Vector &v) { return data.products(v, &v, 1).front(); };
    // A species without data has no solution to measure the error of a random guess against.
    for (const InterfaceProblem::Part &part : problem.parts())
      if (!part.start->has_solution)
        std::fill_n(zeta.begin() + part.offset, part.solver->exchange->size(), 0.);
    Vector x = history.empty() ? data.gather(zeta) : extrapolate(history, square), last_g, last_r;
    QuasiNewton::Correction last;
    double first_error = 0, error_at_restart = HUGE_VAL;
    for (unsigned int iteration = 0;; ++iteration)
    {
      data.scatter(x, zeta);
      problem.run(round, InterfaceProblem::Round::recorded, zeta);
      Vector g = data.gather(zeta);
      Vector r = minus(g, x);

      const bool has_new_units = adapt_units(problem);
      if (has_new_units)
        newton.renew();
      const bool is_full = newton.is_full();
      if (iteration > 0)
        newton.learn(minus(r, last_r), minus(g, last_g));
      QuasiNewton::Correction next = newton.correct(g, r);

      const Errors errors = judge(problem, r, minus(next.x, x));
      const double error = std::max(errors.concentration, errors.mass / 10);
      if (iteration == 0)
        first_error = error;
      else if (report)
        report(iteration, error);

      // Then the columns have gathered round-off, or a nonlinear equation has left them behind.
      const bool stalls = iteration > 0 && !has_new_units && !is_full && next.unexplained >= last.unexplained &&
                          next.residual > last.residual / 2;
      const bool is_near = StoppingRule::accepts_at_round_off(std::max(errors.concentration, errors.mass));
      const bool gives_up = stalls && error_at_restart < HUGE_VAL && (is_near || error > error_at_restart / 2);
      const bool diverges = !std::isfinite(next.residual);
      const bool converged = !diverges && (rule.accepts(errors.concentration, errors.mass) || (gives_up && is_near));
      if (converged || diverges || gives_up || iteration == rule.maximum_iterations)
      {
        data.scatter(x, zeta);
        append_to_sequence(history, std::move(next.x));
        const double needed = iteration * std::log(first_error / rule.tolerance) / std::log(first_error / error);
        return {converged, iteration, diverges ? NAN : !gives_up && error < first_error ? needed : HUGE_VAL};
      }

      if (stalls)
      {
        newton.forget();
        next = newton.correct(g, r);
        error_at_restart = error;
      }
      x = std::move(next.x);
      last = std::move(next);
      last_g = std::move(g);
      last_r = std::move(r);
    }
  }

  Learnt StepIteration::learnt() const
  {
    Learnt saved{data.units, unsigned(history.size()), unsigned(newton.q.size()), {}};
    for (unsigned int s = 0; s < graph.size(); ++s)
    {
      const auto [begin, end] = data.part_of(s);
      Vector &part = saved.parts.emplace_back();
      for (const std::vector<Vector> *list : {&history, &newton.q, &newton.z})
        for (const Vector &vector : *list)
          part.insert(part.end(), vector.begin() + begin, vector.begin() + end);
      context.communicator.send_to_root(part, graph.owners[s]);
    }
    return saved;
  }

  bool StepIteration::recall(const Learnt &saved)
  {
    if (saved.units.size() != data.units.size() || saved.parts.size() != graph.size())
      return false;
    data.units = saved.units;
    history.assign(saved.n_differences, {});
    newton.q = newton.z = std::vector<Vector>(saved.n_columns);
    for (unsigned int s = 0; s < graph.size(); ++s)
      if (graph.owners[s] == context.communicator.rank())
      {
        const std::size_t n = data.part_of(s).second - data.part_of(s).first;
        if (saved.parts[s].size() != n * (history.size() + 2 * newton.q.size()))
          return false;
        const double *values = saved.parts[s].data();
        for (std::vector<Vector> *list : {&history, &newton.q, &newton.z})
          for (Vector &vector : *list)
          {
            vector.insert(vector.end(), values, values + n);
            values += n;
          }
      }
    return true;
  }
} // namespace ventcel
