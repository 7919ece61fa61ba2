#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/modflow/balance.h>
#include <ventcel/modflow/flow_steps.h>
#include <ventcel/modflow/limits.h>

#include <algorithm>
#include <cmath>

namespace ventcel::modflow
{
  namespace
  {
    /// MODFLOW's own listing calls a discrepancy large from 1%. That one is net, and this one is cell by cell.
    constexpr double large_imbalance = 0.01;

    /// As a share of the time so far. It leaves room for 100,000 transport steps above round-off.
    constexpr double shortest_flow_step = 1e-9;

    bool is_of_an_advanced_package(const std::string &kind)
    {
      return kind == "LAK" || kind == "SFR" || kind == "MAW" || starts_with(kind, "UZF");
    }

    double change_of_water_table(const BudgetStep &step, const Grid &grid)
    {
      constexpr double low_porosity = 0.1;
      double changes = 0, volumes = 0;
      for (unsigned int node = 0; node < grid.n_nodes() && !step.yields.empty(); ++node)
        if (step.releases[node] != 0)
        {
          changes += std::pow(step.releases[node] * step.time.length, 2);
          volumes +=
            std::pow(low_porosity * grid.volume(node) * (step.saturations.empty() ? 1 : step.saturations[node]), 2);
        }
      return changes > 0 ? std::sqrt(changes / std::max(volumes, changes)) : 0;
    }

    BudgetStep read_flows(BinaryFile &file, const Grid &grid)
    {
      BudgetStep step = read_step(file, grid);
      drop_repeated_seepage(step, grid);
      return step;
    }

    /// Each step has the same records, also where their flows are zero.
    void require_whole_step(const BudgetStep &last, const std::vector<std::string> &earlier_records,
                            const BinaryFile &file)
    {
      if (last.records.size() < earlier_records.size() &&
          std::equal(last.records.begin(), last.records.end(), earlier_records.begin()))
        file.refuse("the file is cut short: " + last.time.name() + " ends before its record " +
                    earlier_records[last.records.size()] + ". Copy the file again, or run MODFLOW to its end.");
    }
  } // namespace

  FlowSteps::FlowSteps(std::filesystem::path budget_file, const Grid &model_grid, const Assumptions &assumed)
    : is_ever_wet(model_grid.n_nodes())
    , is_ever_used(model_grid.connections.size())
    , path(std::move(budget_file))
    , grid(model_grid)
  {
    BinaryFile file(path, limits::budget_bytes);
    double error = 0, turnover = 0;
    std::vector<std::string> earlier_records;
    do
    {
      const std::uint64_t position = file.position();
      file.seek(position);
      const BudgetStep step = read_flows(file, grid);
      if (file.bytes_left() == 0 && assumed.gaps != Gaps::unchecked)
        require_whole_step(step, earlier_records, file);
      earlier_records = step.records;
      check_step(step, grid, file);
      if (step.saturations.empty() && !assumed.confined_cells_are_full)
        file.refuse(
          step.time.name() +
          " has no saturation (DATA-SAT), and nothing else shows whether THICKSTRT leaves "
          "confined cells partly filled. Set SAVE_SATURATION in the NPF package, and run MODFLOW again. For a "
          "model without THICKSTRT, Flow/Saturation = full will do.");
      const Balance water = balance(step, grid);
      entries.push_back({step.time, step.time.end, !step.releases.empty(), water.turnover * step.time.length, position,
                         file.checksum()});
      take_note_of(step);
      water_table_change = std::max(water_table_change, change_of_water_table(step, grid));
      const double weight = step.time.length > 0 || file.bytes_left() > 0 ? step.time.length : 1;
      error += weight * water.total_error();
      turnover += weight * water.turnover;

      if (entries.size() > limits::flow_steps)
        file.refuse("there are more than the limit of " + std::to_string(limits::flow_steps) + " time steps.");
      if (packages.size() > limits::packages)
        file.refuse("there are more than the limit of " + std::to_string(limits::packages) + " packages.");
    } while (file.bytes_left() > 0);

    if (!is_steady() || assumed.gaps != Gaps::unchecked)
      cover_gaps(file, assumed.gaps);
    if (!is_steady())
      drop_instants(file, assumed.gaps == Gaps::unchecked ? 0 : shortest_flow_step);
    imbalance = error > 0 ? error / std::max(turnover, error) : 0;
    if (imbalance > large_imbalance)
      warnings.push_back("MODFLOW's cells are out of balance by " + rounded_text(100 * imbalance, 3) +
                         "% of the inflow. That water comes and goes at the cell's own concentration. Tighten the "
                         "closure criteria of the IMS package.");
  }

  void FlowSteps::take_note_of(const BudgetStep &step)
  {
    // Under Newton's method, round-off flows between dry nodes.
    double noise = 0;
    for (const double flow : step.face_flows)
      noise = std::max(noise, 1e-10 * std::abs(flow));
    for (unsigned int node = 0; node < grid.n_nodes(); ++node)
      if (grid.is_active(node))
      {
        double most = 0;
        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
          most = std::max(most, std::abs(step.face_flows[i]));
        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
          if (std::abs(step.face_flows[i]) > std::max(noise, 1e-6 * most))
            is_ever_used[i] = true;
        if (step.saturations.empty() || step.saturations[node] > 0 || most > noise)
          is_ever_wet[node] = true;
      }
    for (const FlowList &list : step.lists)
      note_package(list);
    for (const FlowList &list : step.lists_elsewhere)
      note_package(list);
  }

  void FlowSteps::note_package(const FlowList &list)
  {
    auto package =
      std::find_if(packages.begin(), packages.end(), [&](const Package &known) { return known.name == list.package; });
    if (package == packages.end())
      package = packages.insert(package, {list.package, {}});
    package->is_advanced = package->is_advanced || is_of_an_advanced_package(list.kind);
    if (std::none_of(list.rates.begin(), list.rates.end(), [](const double rate) { return rate > 0; }))
      return;

    decltype(Package::auxiliaries) common;
    for (std::size_t k = 0; k < list.auxiliary_names.size(); ++k)
    {
      const std::string name = folded(list.auxiliary_names[k]);
      if (package->brings_water && package->auxiliaries.count(name) == 0)
        continue;
      bool &is_finite = common[name] = !package->brings_water || package->auxiliaries[name];
      for (std::size_t i = 0; i < list.rates.size(); ++i)
        is_finite = is_finite && (list.rates[i] <= 0 || std::isfinite(list.auxiliaries[k][i]));
    }
    package->auxiliaries = std::move(common);
    package->brings_water = true;
  }

  void FlowSteps::cover_gaps(const BinaryFile &file, const Gaps gaps)
  {
    const std::string cure = " Set SAVE BUDGET ALL in the OC package, and run MODFLOW again.";
    for (std::size_t i = 0; i < entries.size(); ++i)
    {
      const StepTime &time = entries[i].time;
      const StepTime before = i > 0 ? entries[i - 1].time : StepTime();
      const double round_off = 1e-9 * time.end;
      const bool begins_period = time.period > before.period;
      if (std::pair(time.period, time.step) <= std::pair(before.period, before.step) || time.end < before.end ||
          time.period_begin > time.end || (begins_period && time.period_begin < before.end - round_off))
        file.refuse_as_damaged(time.name() + " is out of order");

      if (begins_period && time.period_begin > before.end + round_off)
      {
        if (time.period > before.period + 1 || i == 0)
          file.refuse("stress period " + std::to_string(before.period + 1) + " has no saved step." + cure);
        if (gaps != Gaps::unchecked)
          file.refuse("the steps after " + before.name() + " are missing, from t = " + rounded_text(before.end, 8) +
                      " to " + rounded_text(time.period_begin, 8) + "." + cure);
        entries[i - 1].end = time.period_begin;
      }
      if (const int next = begins_period ? 1 : before.step + 1; time.step > next && gaps == Gaps::refuse)
        file.refuse(StepTime{time.period, next}.name() + " is missing; the next that is saved is step " +
                    std::to_string(time.step) + "." + cure +
                    " Where the flow is steady, Flow/Gaps = fill lets a saved step stand for those before it.");
    }

    bool skips_storage = false;
    for (std::size_t i = 0; i < entries.size(); ++i)
      skips_storage = skips_storage || (entries[i].has_storage && entries[i].end - (i > 0 ? entries[i - 1].end : 0) >
                                                                    entries[i].time.length + 1e-9 * entries[i].end);
    if (skips_storage)
      warnings.push_back("the flow is transient, but Flow/Gaps lets a saved step stand for missing ones." + cure);
  }

  /// A steady stress period may have no length, and growing steps may start near round-off. A neighbour stands for
  /// such a step, unless it moves water that counts.
  void FlowSteps::drop_instants(const BinaryFile &file, const double shortest)
  {
    double little_water = 0;
    for (const Entry &entry : entries)
      little_water += 1e-6 * entry.water;

    std::vector<Entry> lasting;
    for (const Entry &entry : entries)
      if (const double length = entry.end - (lasting.empty() ? 0 : lasting.back().end);
          length > (entry.water > little_water ? 0 : shortest * entry.end))
        lasting.push_back(entry);
    if (lasting.empty())
      file.refuse_as_damaged("no time passes");
    lasting.back().end = entries.back().end;
    entries = std::move(lasting);
  }

  BudgetStep FlowSteps::read(const std::size_t number) const
  {
    BinaryFile file(path, limits::budget_bytes);
    file.seek(entries[number].position);
    BudgetStep step = read_flows(file, grid);
    if (file.checksum() != entries[number].checksum)
      file.refuse("the file has changed since the run began.");
    return step;
  }
} // namespace ventcel::modflow
