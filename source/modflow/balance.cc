#include <ventcel/base/text.h>
#include <ventcel/modflow/balance.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ventcel::modflow
{
  namespace
  {
    /// What shows that the step is not of this grid; empty if nothing does.
    std::string sign_of_another_model(const BudgetStep &step, const Grid &grid)
    {
      double largest = 0;
      for (const double flow : step.face_flows)
        largest = std::max(largest, std::abs(flow));

      for (unsigned int node = 0; node < grid.n_nodes(); ++node)
      {
        std::vector<double> upward_flows;
        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
        {
          const unsigned int other = grid.connections[i];
          if (grid.is_active(other) &&
              std::abs(step.face_flows[i] + step.face_flows[grid.connection(other, node)]) > 1e-9 * largest)
            return "the water that leaves " + grid.place(node) + " does not reach its neighbour";
          if (!step.upward_discharges.empty() && grid.share_stack(node, other))
            upward_flows.push_back(other > node ? step.face_flows[i] : -step.face_flows[i]);
        }
        // With one neighbour in its stack, a node's vertical discharge is that flow over the area.
        if (upward_flows.size() == 1 && std::abs(step.upward_discharges[node] * grid.nodes[node].area -
                                                 upward_flows[0]) > 1e-5 * std::abs(upward_flows[0]) + 1e-9 * largest)
          return "the cell in " + grid.place(node) + " has two different areas";
      }
      return "";
    }

    void check_saturations(const BudgetStep &step, const Grid &grid, const BinaryFile &file)
    {
      for (unsigned int node = 0; node < grid.n_nodes(); ++node)
        if (step.saturations.empty() && grid.is_active(node) && grid.nodes[node].is_convertible)
          file.refuse("the model has a water table, but " + step.time.name() +
                      " has no saturation (DATA-SAT). Set SAVE_SATURATION in the NPF package, and run MODFLOW again.");
        else if (!step.saturations.empty() && !(step.saturations[node] >= 0 && step.saturations[node] <= 1 + 1e-9))
          file.refuse_as_damaged("the saturation in " + grid.place(node) + " is " +
                                 rounded_text(step.saturations[node]));
    }

    /// The nodes in which MODFLOW's own residual is that of its saved flows. Early versions write zeros for it, and a
    /// mover's rate lags one iteration behind.
    std::vector<bool> has_exact_residual(const BudgetStep &step, const Grid &grid)
    {
      bool has_residuals = false;
      for (unsigned int node = 0; node < grid.n_nodes(); ++node)
        has_residuals = has_residuals || (grid.is_active(node) && step.face_flows[grid.row_starts[node]] != 0);

      std::vector<bool> is_exact(grid.n_nodes(), has_residuals);
      for (const FlowList &list : step.lists)
        if (list.kind.find("TO-MVR") != std::string::npos)
          for (const unsigned int node : list.nodes)
            is_exact[node] = false;
      return is_exact;
    }

    /// MODFLOW's own residual counts all packages, saved or not.
    void require_all_packages(const BudgetStep &step, const Grid &grid, const BinaryFile &file)
    {
      const Balance ours = balance(step, grid);
      const std::vector<bool> is_exact = has_exact_residual(step, grid);
      double round_off = 0;
      for (const double flow : step.face_flows)
        round_off += 1e-12 * std::abs(flow);

      for (const bool exact : {true, false})
      {
        std::vector<double> missing(grid.n_nodes());
        for (unsigned int node = 0; node < grid.n_nodes(); ++node)
          if (grid.is_active(node) && is_exact[node] == exact)
            missing[node] = std::abs(step.face_flows[grid.row_starts[node]] - ours.surpluses[node]);
        const auto worst = std::max_element(missing.begin(), missing.end());
        if (std::accumulate(missing.begin(), missing.end(), 0.) > (exact ? 1e-8 : 0.05) * ours.turnover + round_off)
          file.refuse(
            "in " + step.time.name() + ", no package accounts for a flow of " + rounded_text(*worst) + " in " +
            grid.place(worst - missing.begin()) +
            ". The file is cut short, or a package was not saved: set SAVE_FLOWS in the model's name file. An "
            "exchange with another model cannot be used.");
      }
    }
  } // namespace

  double Balance::total_error() const
  {
    double sum = 0;
    for (const double surplus : surpluses)
      sum += std::abs(surplus);
    return sum;
  }

  Balance balance(const BudgetStep &step, const Grid &grid)
  {
    Balance result = {std::vector<double>(grid.n_nodes())};
    const auto add = [&](const unsigned int node, const double rate)
    {
      result.surpluses[node] += rate;
      result.turnover += std::max(rate, 0.);
    };
    for (unsigned int node = 0; node < grid.n_nodes(); ++node)
      for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
        if (grid.is_active(grid.connections[i]))
          result.surpluses[node] += step.face_flows[i];
        else
          add(node, step.face_flows[i]);
    for (unsigned int node = 0; node < step.releases.size(); ++node)
      add(node, step.releases[node]);
    for (const FlowList &list : step.lists)
      for (std::size_t i = 0; i < list.nodes.size(); ++i)
        add(list.nodes[i], list.rates[i]);
    return result;
  }

  void drop_repeated_seepage(BudgetStep &step, const Grid &grid)
  {
    for (FlowList &list : step.lists)
      if (list.kind == "UZF-GWD TO-MVR")
      {
        const double error = balance(step, grid).total_error();
        std::vector<double> rates = std::exchange(list.rates, std::vector<double>(list.nodes.size()));
        if (balance(step, grid).total_error() > error)
          list.rates = std::move(rates);
      }
  }

  void check_step(const BudgetStep &step, const Grid &grid, const BinaryFile &file)
  {
    if (const std::string sign = sign_of_another_model(step, grid); !sign.empty())
      file.refuse("the budget and the grid " + grid.name + " are of two different models: " + sign + ".");
    check_saturations(step, grid, file);
    require_all_packages(step, grid, file);
  }
} // namespace ventcel::modflow
