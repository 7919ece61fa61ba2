#include <ventcel/base/assert.h>
#include <ventcel/hybrid/amounts.h>

#include <numeric>
#include <utility>

namespace ventcel
{
  Amounts::Amounts(const HybridCells &all_cells, const Reactions &their_reactions, const double stage_length)
    : reactions(their_reactions)
    , mesh(all_cells)
    , n(mesh.modes.cell)
    , step(stage_length)
    , place_of_cell(mesh.n_cells(), invalid_index)
    , slopes(reactions.nonlinear.size())
    , rhos(slopes.size())
    , first_precipitates(slopes.size())
    , totals(slopes.size() * n)
    , directions(size())
    , starts(size())
    , rates(size())
    , solved(size())
    , targets(size())
  {
    std::map<std::pair<const SorbedAmount *, double>, std::vector<std::size_t>> alike;
    for (const NonlinearCell &own : reactions.nonlinear)
    {
      // Where storage changes the water, w c decays at another rate than the stores.
      const HybridCells::Cell &cell = mesh.cells[own.cell];
      const double decay = 1 + step * own.decay_rate, capacity = cell.capacity * ((1 + step * cell.decay_rate) / decay);
      place_of_cell[own.cell] = equilibria.size();
      flushes.push_back(step * mesh.held_scale(own.cell, 0) / (cell.volume * cell.capacity));
      if (own.isotherm)
        alike[{own.isotherm.get(), capacity / own.wet_share}].push_back(equilibria.size());
      equilibria.push_back(
        {capacity, step * own.wet_share * own.zero_order_rate / decay, own.wet_share, own.isotherm.get()});
    }

    constexpr std::size_t fewest_for_table = 64;
    for (const auto &[kind, places] : alike)
      if (places.size() >= fewest_for_table && step > 0)
      {
        IsothermTable &table = tables.try_emplace(kind, *kind.first, kind.second).first->second;
        for (const std::size_t i : places)
          equilibria[i].table = &table;
      }
  }

  void Amounts::set_capacities(const std::vector<double> &of_cells)
  {
    for (std::size_t i = 0; i < equilibria.size(); ++i)
      equilibria[i].capacity = of_cells[reactions.nonlinear[i].cell];
  }

  void Amounts::attach(Stepper &its_stepper)
  {
    stepper = &its_stepper;
    for (const NonlinearCell &own : reactions.nonlinear)
      for (unsigned int j = 0; j < n; ++j)
        slots.push_back(stepper->slot(mesh.unknown(own.cell, j)));
  }

  void Amounts::remember(std::vector<double> &state) const
  {
    for (std::size_t i = 0; i < slopes.size(); ++i)
    {
      const Slopes &v = slopes[i];
      state.insert(state.end(), &rates[i * n], &rates[i * n] + n);
      state.insert(state.end(), {v.mean, v.mixed, v.along, v.across, v.of_sum[0], v.of_sum[1]});
      state.insert(state.end(), &directions[i * n] + 1, &directions[i * n] + n);
    }
  }

  bool Amounts::recall(const std::vector<double> &state)
  {
    const bool takes_slopes = !std::exchange(has_iterated, true);
    bool has_changed = false;
    for (std::size_t i = 0; i < slopes.size(); ++i)
    {
      const double *saved = &state[reactions.n_unknowns(mesh) + i * memory_per_cell(n)], *v = saved + n;
      std::copy_n(saved, n, &rates[i * n]);
      if (!takes_slopes)
        continue;
      slopes[i] = {v[0], v[1], v[2], v[3], {v[4], v[5]}};
      std::copy_n(v + 6, n - 1, &directions[i * n] + 1);
      has_changed = has_changed || std::any_of(v, v + 6, [](const double slope) { return slope != 0; });
    }
    return has_changed;
  }

  double Amounts::weight(const std::size_t i) const
  {
    return mesh.cells[reactions.nonlinear[i].cell].volume * (1 / step + reactions.nonlinear[i].decay_rate);
  }

  void Amounts::add_product(const std::size_t i, const double *c, const double *offsets, double *result) const
  {
    const Slopes &v = slopes[i];
    const double *direction = &directions[i * n];
    const double along = std::inner_product(c + 1, c + n, direction + 1, 0.),
                 extra = v.mixed * c[0] + (v.along - v.across) * along;
    result[0] = offsets[0] + v.mean * c[0] + v.mixed * along;
    for (unsigned int j = 1; j < n; ++j)
      result[j] = offsets[j] + v.across * c[j] + extra * direction[j];
  }

  bool Amounts::has_matrix_of_sum() const
  {
    return std::any_of(slopes.begin(), slopes.end(), std::mem_fn(&Slopes::corrects_sum));
  }

  void Amounts::add_matrix(const Matrix which, const unsigned int cell, double *matrix, const unsigned int stride) const
  {
    const unsigned int i = place_of_cell[cell];
    add_column_sums(which, cell, matrix);
    for (std::size_t row = 1; row < n && i != invalid_index; ++row)
    {
      CellForm unit_vector(n);
      unit_vector[row] = weight(i);
      add_product(i, unit_vector.data(), matrix + row * stride, matrix + row * stride);
      matrix[row * stride + row] += which == Matrix::of_sum ? weight(i) * slopes[i].added_to_sum(row) : 0;
    }
  }

  void Amounts::add_column_sums(const Matrix which, const unsigned int cell, double *sums) const
  {
    if (const unsigned int i = place_of_cell[cell]; i != invalid_index)
    {
      CellForm unit_vector(n);
      unit_vector[0] = weight(i);
      add_product(i, unit_vector.data(), sums, sums);
      sums[0] += which == Matrix::of_sum ? weight(i) * slopes[i].of_sum[0] : 0;
    }
  }

  void Amounts::predict()
  {
    VENTCEL_ASSERT(stepper->n_lanes() == 1, "a nonlinear stage takes one lane");
    stores = stepper->lanes(stepper->slot(Reactions::unknown(mesh, 0)));
    const double *x = stepper->lanes(0);
    for (std::size_t i = 0; i < equilibria.size(); ++i)
    {
      const NonlinearCell &own = reactions.nonlinear[i];
      const double *sorbed = store(i, NonlinearCell::sorbed), *precipitate = store(i, NonlinearCell::precipitate);
      first_precipitates[i] = precipitate[0];
      for (std::size_t j = 0, k = i * n; j < n; ++j, ++k)
      {
        solved[k] = x[slots[k]];
        starts[k] = mesh.cells[own.cell].capacity * solved[k] + own.wet_share * sorbed[j] + precipitate[j];
        totals[k] = starts[k] + step * rates[k];
      }
    }
  }

  double Amounts::concentration(const std::size_t i, const double total) const
  {
    return equilibria[i].concentration(total - equilibria[i].lost(total), rhos[i], solved[i * n]);
  }

  double Amounts::mean_amount(const std::size_t i) const
  {
    const CellEquilibrium &cell = equilibria[i];
    const double mean = totals[i * n], s = cell.most_lost > 0 ? spread(&totals[i * n], n) : 0;
    return mean - (cell.lost(mean + s) + cell.lost(mean - s)) / 2;
  }

  void Amounts::find_targets(const Isotopes &isotopes)
  {
    const Reactions &shared = isotopes.front()->reactions;
    std::vector<Isotope> in_cell(isotopes.size());
    for (std::size_t i = 0; i < shared.nonlinear.size() && shared.element != invalid_index; ++i)
    {
      for (std::size_t a = 0; a < isotopes.size(); ++a)
        in_cell[a] = {&isotopes[a]->equilibria[i], isotopes[a]->mean_amount(i)};
      const double rho = precipitate_capacity(in_cell, shared.nonlinear[i].limit);
      for (Amounts *isotope : isotopes)
        isotope->rhos[i] = rho;
    }

    for (Amounts *own : isotopes)
      for (std::size_t i = 0, n = own->n; i < own->equilibria.size(); ++i)
        if (const CellEquilibrium &cell = own->equilibria[i]; cell.is_linear())
          std::transform(&own->totals[i * n], &own->totals[i * n] + n, &own->targets[i * n],
                         [slope = 1 / (cell.capacity + own->rhos[i])](const double total) { return slope * total; });
        else
          apply_at_two_points([&](const double total) { return own->concentration(i, total); }, &own->totals[i * n], n,
                              &own->targets[i * n]);

    for (std::size_t i = 0; i < shared.nonlinear.size() && shared.element != invalid_index; ++i)
      hold_slopes(isotopes, i);
  }

  void Amounts::find_misfits(double *misfits) const
  {
    std::transform(solved.begin(), solved.end(), targets.begin(), misfits, std::minus<>());
  }

  void Amounts::propose(double *offsets) const
  {
    CellForm opposite(n);
    for (std::size_t i = 0; i < equilibria.size(); ++i, offsets += n)
    {
      for (std::size_t j = 0, k = i * n; j < n; ++j, ++k)
      {
        opposite[j] = -targets[k];
        offsets[j] = totals[k] - equilibria[i].capacity * targets[k];
      }
      add_product(i, opposite.data(), offsets, offsets);
    }
  }

  double Amounts::add_to_right_hand_side(const double *offsets)
  {
    double *x = stepper->lanes(0), from_stores = 0;
    for (std::size_t i = 0; i < equilibria.size(); ++i)
    {
      const double *sorbed = store(i, NonlinearCell::sorbed), *precipitate = store(i, NonlinearCell::precipitate);
      const double factor = weight(i);
      from_stores += sorbed[0] + precipitate[0];
      for (std::size_t j = 0, k = i * n; j < n; ++j, ++k)
        x[slots[k]] += sorbed[j] + precipitate[j] - factor * offsets[k];
    }
    return from_stores;
  }

  void Amounts::take_solution(const double *offsets, double for_stores)
  {
    std::pair<double, std::size_t> largest_offset = {0, 0};
    for (std::size_t i = 0; i < equilibria.size(); ++i)
    {
      for_stores -= weight(i) * take_cell(i, offsets, 0);
      largest_offset = std::max(largest_offset, {std::abs(weight(i) * offsets[i * n]), i});
    }
    if (const auto [size, i] = largest_offset; size > std::abs(for_stores))
      take_cell(i, offsets, for_stores / weight(i));
  }

  /// Gives the mean of U - w c, to which it has added `extra`.
  double Amounts::take_cell(const std::size_t i, const double *offsets, const double extra)
  {
    const double *x = stepper->lanes(0);
    CellForm excess(n);
    for (std::size_t k = i * n; k < (i + 1) * n; ++k)
      solved[k] = x[slots[k]];
    add_product(i, &solved[i * n], offsets + i * n, excess.data());
    excess[0] += extra;
    for (std::size_t j = 0, k = i * n; j < n; ++j, ++k)
      totals[k] = equilibria[i].capacity * solved[k] + excess[j];
    fill_stores(i, excess.data());
    return excess[0];
  }

  /// All of U - w c that is not lost counts as sorbed, until finish().
  void Amounts::fill_stores(const std::size_t i, const double *excess)
  {
    const CellEquilibrium &cell = equilibria[i];
    double *sorbed = store(i, NonlinearCell::sorbed), *precipitate = store(i, NonlinearCell::precipitate),
           *loss = store(i, NonlinearCell::loss);
    const double per_wet = 1 / cell.wet_share;
    if (cell.most_lost > 0)
      apply_at_two_points([&](const double total) { return cell.lost(total); }, &totals[i * n], n, loss);
    const double per_time = cell.most_lost > 0 ? 1 / step + reactions.nonlinear[i].decay_rate : 0;
    for (unsigned int j = 0; j < n; ++j)
    {
      const double lost = cell.most_lost > 0 ? loss[j] : 0;
      sorbed[j] = (excess[j] - lost) * per_wet;
      precipitate[j] = 0;
      loss[j] = lost * per_time;
    }
  }

  void Amounts::equilibrate(const Isotopes &isotopes, const std::vector<std::vector<double> *> &states)
  {
    const auto for_each_cell = [&](const auto &visit)
    {
      for (std::size_t a = 0; a < isotopes.size(); ++a)
        for (std::size_t i = 0; i < isotopes[a]->equilibria.size(); ++i)
          visit(*isotopes[a], *states[a], i, isotopes[a]->reactions.nonlinear[i].cell);
    };
    for_each_cell(
      [](Amounts &own, std::vector<double> &state, const std::size_t i, const unsigned int cell)
      {
        own.stores = &state[Reactions::unknown(own.mesh, 0)];
        for (std::size_t j = 0, k = i * own.n; j < own.n; ++j, ++k)
        {
          own.solved[k] = state[own.mesh.unknown(cell, j)];
          own.totals[k] = own.equilibria[i].capacity * own.solved[k] +
                          own.equilibria[i].wet_share * own.store(i, NonlinearCell::sorbed)[j] +
                          own.store(i, NonlinearCell::precipitate)[j];
        }
      });
    find_targets(isotopes);
    for_each_cell(
      [](Amounts &own, std::vector<double> &state, const std::size_t i, const unsigned int cell)
      {
        CellForm excess(own.n);
        for (std::size_t j = 0, k = i * own.n; j < own.n; ++j, ++k)
        {
          state[own.mesh.unknown(cell, j)] = own.targets[k];
          excess[j] = own.totals[k] - own.equilibria[i].capacity * own.targets[k];
        }
        own.fill_stores(i, excess.data());
      });
    finish(isotopes);
  }

  double Amounts::unit(const double tolerance) const
  {
    // c is a small difference where nearly all is sorbed or lost.
    const double least_share = std::max(1e-6, 1e-14 / tolerance);
    double largest = 0;
    for (std::size_t i = 0; i < equilibria.size(); ++i)
      largest = std::max(
        {largest, std::abs(targets[i * n]),
         least_share * (std::abs(totals[i * n]) + equilibria[i].most_lost) / (equilibria[i].capacity + rhos[i])});
    return largest;
  }

  void Amounts::mark()
  {
    marked_totals = totals;
    marked_solved = solved;
    marked_targets = targets;
  }

  void Amounts::shorten(const double share)
  {
    for (std::size_t k = 0; k < size(); ++k)
    {
      totals[k] = marked_totals[k] + share * (totals[k] - marked_totals[k]);
      solved[k] = marked_solved[k] + share * (solved[k] - marked_solved[k]);
    }
  }

  std::array<double, 2> Amounts::slopes_on_way(const Isotopes &isotopes)
  {
    const Amounts &first = keeper_of_sum(isotopes);
    const bool is_saturated = first.has_matrix_of_sum() || *std::max_element(first.rhos.begin(), first.rhos.end()) > 0;
    std::array<double, 2> sums{};
    for (std::size_t i = 0, n = first.n; i < first.rhos.size(); ++i)
    {
      const double weight = first.weight(i);
      for (std::size_t k = i * n; k < (i + 1) * n; ++k)
      {
        double change_of_sum = 0;
        for (const Amounts *own : isotopes)
          change_of_sum += own->totals[k] - own->marked_totals[k];
        for (const Amounts *own : isotopes)
        {
          const double change = weight * (is_saturated ? change_of_sum : own->totals[k] - own->marked_totals[k]);
          sums[0] += (own->marked_targets[k] - own->marked_solved[k]) * change;
          sums[1] += (own->targets[k] - own->solved[k]) * change;
        }
      }
    }
    return sums;
  }

  ValueRange Amounts::reached_limits() const
  {
    ValueRange limits;
    for (std::size_t i = 0; i < rhos.size() && reactions.element != invalid_index; ++i)
      if (rhos[i] > 0)
        limits.include({0, reactions.nonlinear[i].limit});
    return limits;
  }

  double Amounts::largest_soluble_amount() const
  {
    double largest = 0;
    for (std::size_t i = 0; i < equilibria.size(); ++i)
      largest = std::max(largest, std::abs(totals[i * n] - rhos[i] * targets[i * n]) / equilibria[i].wet_share);
    return largest;
  }

  void Amounts::linearize(const Isotopes &isotopes, const double reach)
  {
    const auto dissolved = [](const Amounts *own)
    { return std::sqrt(std::transform_reduce(own->targets.begin(), own->targets.end(), own->targets.begin(), 0.)); };
    const Amounts *commonest =
      *std::max_element(isotopes.begin(), isotopes.end(),
                        [&](const Amounts *a, const Amounts *b) { return dissolved(a) < dissolved(b); });
    for (Amounts *own : isotopes)
    {
      const double largest = own->largest_soluble_amount();
      for (std::size_t i = 0; i < own->slopes.size(); ++i)
      {
        own->linearize_cell(i, reach, largest * own->equilibria[i].wet_share, hold_on_slopes(isotopes, i));
        Slopes &v = own->slopes[i];
        if (own != commonest)
          v.of_sum = {};
        if (isotopes.size() == 1)
          v = {v.mean + v.of_sum[0], v.mixed, v.along + v.of_sum[1], v.across + v.of_sum[1]};
      }
    }
  }

  /// The iteration contracts while w + V is under twice the slope of U(c), and is slow only if it is also far under the
  /// cell's conductance.
  void Amounts::linearize_cell(const std::size_t i, const double reach, const double typical_amount, const double hold)
  {
    const unsigned int cell = reactions.nonlinear[i].cell;
    const CellEquilibrium &own = equilibria[i];
    const double least = own.capacity + rhos[i], mean = totals[i * n], s = spread(&totals[i * n], n);
    const auto c = [&](const double total) { return concentration(i, total); };

    // More would not help, and round-off in V c + b would show in the mass.
    const double conductance = mesh.supply(cell) == invalid_index ? mesh.held_scale(cell, 1 / step) : HUGE_VAL;
    const double typical_c = own.concentration(typical_amount, 0, 0),
                 typical = typical_c > 0 ? typical_amount / typical_c : own.capacity;
    const double most =
      least + std::min(100 * conductance / weight(i), std::max(1e5 * typical, std::min(10 / reach, 1e5) * rhos[i]));
    const auto capacity = [&](const double slope) { return slope * most > 1 ? std::max(1 / slope, least) : most; };

    double upper = least, lower = least, across = least;
    if (const double chord = std::max(reach * typical_amount, 1e-7 * (std::abs(mean) + s));
        !own.is_linear() && chord > 0)
    {
      const auto steepest = [&](const double total)
      { return std::max(c(total + chord) - c(total), c(total) - c(total - chord)) / chord; };
      upper = capacity(steepest(mean + s));
      lower = capacity(steepest(mean - s));
      across =
        std::min(capacity((c(mean + s + chord) - c(mean - s - chord)) / (2 * (s + chord))), std::max(upper, lower));
    }

    Slopes &v = slopes[i];
    v.along = (upper + lower) / 2 - own.capacity;
    v.mean = v.along;
    v.of_sum = {rhos[i] > 0 ? most - (upper + lower) / 2 : 0, std::min(hold, 100 * conductance / weight(i))};
    v.mixed = s > 0 ? (upper - lower) / 2 : 0;
    v.across = across - own.capacity;
    for (unsigned int j = 1; j < n; ++j)
      directions[i * n + j] = s > 0 ? totals[i * n + j] / s : 0;
  }
} // namespace ventcel
