#include <ventcel/base/parallel.h>
#include <ventcel/schwarz/recorder.h>

#include <utility>

namespace ventcel
{
  Recorder::Recorder(const SubdomainSolver &followed, const Columns &all_columns)
    : solver(followed)
    , n_columns(all_columns.size())
  {
    const Subdomain &subdomain = solver.subdomain;
    const CellForms none(subdomain.mesh, solver.stepper());

    list_cells(all_columns);
    list_stores(all_columns);
    list_inflows(all_columns);
    for (const Probe &probe : subdomain.probes)
    {
      points.emplace_back(place_of(all_columns.point(probe.point)), none).second.add(probe.cell, probe.form);
      if (subdomain.mesh.modes.cell == 1)
        points.emplace_back(place_of(n_columns + probe.point), none).second.add(probe.cell, {1.});
    }

    for (const auto &[column, place] : places)
      if (column >= n_columns || !all_columns.adds_up(column))
        restarted_places.push_back(place);
  }

  unsigned int Recorder::place_of(const unsigned int column)
  {
    return places.try_emplace(column, places.size()).first->second;
  }

  void Recorder::list_inflows(const Columns &all_columns)
  {
    const Subdomain &subdomain = solver.subdomain;
    defect_place = place_of(all_columns.interface_defect());
    for (unsigned int load = 0; load < subdomain.loads.size(); ++load)
      if (const unsigned int column = subdomain.loads[load].column; column != invalid_index)
        counted_loads.emplace_back(place_of(column), load);
    for (const Rate &rate : subdomain.rates)
    {
      SlotTerms &terms = rates.emplace_back(place_of(rate.column), SlotTerms()).second;
      for (const auto &[unknown, coefficient] : rate.terms)
        terms.emplace_back(solver.stepper().slot(unknown), coefficient);
    }
  }

  void Recorder::list_cells(const Columns &all_columns)
  {
    const Subdomain &subdomain = solver.subdomain;
    std::vector<unsigned int> cell_of_slot(solver.stepper().n_slots(), invalid_index);
    for (unsigned int cell = 0; cell < subdomain.mesh.n_cells(); ++cell)
      cell_of_slot[solver.stepper().slot(cell)] = cell;
    std::map<std::pair<unsigned int, bool>, std::vector<unsigned int>> cells_of_kind;
    for (const unsigned int cell : cell_of_slot)
      if (cell != invalid_index)
        cells_of_kind[{subdomain.materials[cell],
                       std::binary_search(subdomain.dry_cells.begin(), subdomain.dry_cells.end(), cell)}]
          .push_back(cell);

    constexpr std::size_t chunk_size = 4096;
    for (const auto &[kind, cells] : cells_of_kind)
    {
      const auto [material, is_dry] = kind;
      for (std::size_t begin = 0; begin < cells.size(); begin += chunk_size)
        chunks.push_back({slots.size() + begin, slots.size() + std::min(begin + chunk_size, cells.size()),
                          place_of(all_columns.mass(material)), place_of(all_columns.decay(material)), CellSums(),
                          is_dry});
      for (const unsigned int cell : cells)
      {
        slots.push_back(solver.stepper().slot(cell));
        capacities.push_back(subdomain.mesh.cells[cell].volume * subdomain.mesh.cells[cell].capacity);
        decay_rates.push_back(subdomain.mesh.cells[cell].decay_rate);
      }
    }
    if (std::all_of(decay_rates.begin(), decay_rates.end(), [](const double k) { return k == 0; }))
      decay_rates = std::vector<double>();
  }

  void Recorder::list_stores(const Columns &all_columns)
  {
    const Subdomain &subdomain = solver.subdomain;
    const Reactions &reactions = subdomain.reactions;
    const std::vector<Store> stores = reactions.stores(subdomain.mesh);
    std::vector<unsigned int> own_columns(stores.size(), invalid_index);
    for (std::size_t s = 0; s < reactions.immobile.size(); ++s)
      own_columns[s] = all_columns.immobile(reactions.immobile[s].zone);
    for (std::size_t i = 0; i < reactions.nonlinear.size(); ++i)
    {
      if (const NonlinearCell &cell = reactions.nonlinear[i]; cell.isotherm)
        own_columns[reactions.store(i, NonlinearCell::sorbed)] = all_columns.sorbed(subdomain.materials[cell.cell]);
      if (reactions.element != invalid_index)
        own_columns[reactions.store(i, NonlinearCell::precipitate)] = all_columns.precipitate();
    }

    std::map<std::pair<unsigned int, unsigned int>, std::size_t> numbers;
    has_decay = !decay_rates.empty();
    for (std::size_t s = 0; s < stores.size(); ++s)
    {
      const unsigned int material = subdomain.materials[stores[s].cell], own = own_columns[s];
      const auto [number, is_new] = numbers.try_emplace({material, own}, store_groups.size());
      if (is_new)
        store_groups.push_back({place_of(all_columns.mass(material)), place_of(all_columns.decay(material)),
                                own == invalid_index ? own : place_of(own)});
      StoreGroup &group = store_groups[number->second];
      group.slots.push_back(solver.stepper().slot(Reactions::unknown(subdomain.mesh, s)));
      group.masses.push_back(stores[s].mass);
      group.decays.push_back(stores[s].decay);
      has_decay = has_decay || stores[s].decay != 0;
    }
  }

  void Recorder::start(const unsigned int followed_lane, const SubdomainState &initial,
                       const std::vector<double> &snapshot_times)
  {
    const TimeGrid &grid = solver.stepper().time_grid();
    lane = followed_lane;
    extremes = {};
    if (const std::pair window(grid.begin, grid.end); std::exchange(window_of_ranges, window) != window)
      data_ranges.assign(1, initial.bounds);
    history.assign((grid.n_steps + std::size_t(1)) * places.size(), 0.);
    sum_chunks();
    measure_state(history.data());

    snapshots.assign(snapshot_times.size(), {});
    snapshot_positions.clear();
    for (const double time : snapshot_times)
      snapshot_positions.push_back(grid.position(time));
    add_to_snapshots(0, &initial.unknowns);
  }

  void Recorder::record(const unsigned int step)
  {
    const Stepper &stepper = solver.stepper();
    double *row = &history[(step + std::size_t(1)) * places.size()];
    if (stepper.stage() == 0)
      std::copy_n(row - places.size(), places.size(), row);
    if (stepper.ends_step() || has_decay)
      sum_chunks();
    add_rates(row, stepper.duration());
    if (data_ranges.size() < step + std::size_t(2))
      data_ranges.push_back(data_ranges.back());
    data_ranges[step + 1].include(solver.data_range(lane));
    if (!stepper.ends_step())
      return;

    measure_state(row);
    add_to_snapshots(step + 1, nullptr);
  }

  std::vector<double> Recorder::final_unknowns() const
  {
    return solver.state(lane);
  }

  void Recorder::sum_cells(Chunk &chunk) const
  {
    const double *x = solver.stepper().lanes(0) + lane;
    const std::size_t width = solver.stepper().n_lanes();

    // Two sets of sums hide the latency of the arithmetic.
    CellSums even, odd;
    const auto add = [&](CellSums &sums, const std::size_t i)
    {
      const double c = x[slots[i] * width];
      sums.mass += capacities[i] * c;
      sums.minimum = std::min(sums.minimum, c);
      sums.maximum = std::max(sums.maximum, c);
      if (!decay_rates.empty())
        sums.decay += decay_rates[i] * capacities[i] * c;
    };
    for (std::size_t i = chunk.begin; i < chunk.end; i += 2)
    {
      add(even, i);
      if (i + 1 < chunk.end)
        add(odd, i + 1);
    }
    chunk.sums = {even.mass + odd.mass, even.decay + odd.decay, std::min(even.minimum, odd.minimum),
                  std::max(even.maximum, odd.maximum)};
  }

  void Recorder::sum_chunks()
  {
    for_each_task(
      chunks.size(), [&](const std::size_t i) { sum_cells(chunks[i]); }, slots.size() > 8192);
    for (StoreGroup &group : store_groups)
    {
      double mass = 0, decay = 0;
      for (std::size_t i = 0; i < group.slots.size(); ++i)
      {
        const double amount = solver.stepper().lanes(group.slots[i])[lane];
        mass += group.masses[i] * amount;
        decay += group.decays[i] * amount;
      }
      group.sums = {mass, decay};
    }
  }

  void Recorder::add_rates(double *row, const double duration) const
  {
    for (const Chunk &chunk : chunks)
      row[chunk.decay_place] += duration * chunk.sums.decay;
    for (const StoreGroup &group : store_groups)
      row[group.decay_place] += duration * group.sums.decay;
    for (const auto &[place, terms] : rates)
    {
      double rate = 0;
      for (const auto &[slot, coefficient] : terms)
        rate += coefficient * solver.stepper().lanes(slot)[lane];
      row[place] += duration * rate;
    }
    for (const auto &[place, load] : counted_loads)
      row[place] += duration * solver.stepper().supplied(load, lane);
    row[defect_place] += duration * solver.interface_inflow(lane);
  }

  void Recorder::measure_state(double *row)
  {
    for (const unsigned int place : restarted_places)
      row[place] = 0;
    for (const StoreGroup &group : store_groups)
    {
      row[group.mass_place] += group.sums.mass;
      if (group.own_place != invalid_index)
        row[group.own_place] += group.sums.mass;
    }
    for (const Chunk &chunk : chunks)
    {
      row[chunk.mass_place] += chunk.sums.mass;
      if (chunk.is_dry)
        continue;
      extremes.minimum = std::min(extremes.minimum, chunk.sums.minimum);
      extremes.maximum = std::max(extremes.maximum, chunk.sums.maximum);
    }
    for (const auto &[place, form] : points)
      row[place] = form.sum(lane);
  }

  void Recorder::add_to_snapshots(const unsigned int time_index, const std::vector<double> *known)
  {
    std::vector<double> expanded;
    for (auto position = std::upper_bound(snapshot_positions.begin(), snapshot_positions.end(), time_index - 1.);
         position != snapshot_positions.end() && *position < time_index + 1.; ++position)
    {
      if (known == nullptr)
      {
        solver.stepper().expand(lane, expanded);
        known = &expanded;
      }
      std::vector<double> &snapshot = snapshots[position - snapshot_positions.begin()];
      snapshot.resize(solver.subdomain.mesh.n_unknowns());
      const double weight = 1 - std::abs(*position - time_index);
      for (std::size_t i = 0; i < snapshot.size(); ++i)
        snapshot[i] += weight * (*known)[i];
    }
  }

  void Recorder::add_row(const double time, double *row) const
  {
    add_columns(time, 0, n_columns, row);
  }

  void Recorder::add_cells_of_points(const double time, double *values) const
  {
    add_columns(time, n_columns, invalid_index, values);
  }

  void Recorder::add_columns(const double time, const unsigned int first, const unsigned int end, double *values) const
  {
    const TimeGrid &grid = solver.stepper().time_grid();
    const double position = grid.position(time);
    const std::size_t before = std::min<std::size_t>(position, grid.n_steps - 1);
    const double fraction = position - before;
    const double *row = &history[before * places.size()];
    for (const auto &[column, place] : places)
      if (column >= first && column < end)
        values[column - first] += (1 - fraction) * row[place] + fraction * row[place + places.size()];
  }

  ValueRange Recorder::bounds(const double time) const
  {
    const double position = solver.stepper().time_grid().position(time);
    return data_ranges[std::min<std::size_t>(std::ceil(position), data_ranges.size() - 1)];
  }

  std::vector<double> Recorder::take_snapshot(const std::size_t number)
  {
    return std::exchange(snapshots[number], {});
  }

  void Recorder::cell_values(std::vector<double> &values) const
  {
    values.resize(solver.subdomain.mesh.n_cells());
    for (unsigned int cell = 0; cell < values.size(); ++cell)
      values[cell] = solver.stepper().lanes(solver.stepper().slot(cell))[lane];
  }
} // namespace ventcel
