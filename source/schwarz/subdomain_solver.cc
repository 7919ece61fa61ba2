#include <ventcel/schwarz/subdomain_solver.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace ventcel
{
  namespace
  {
    /// The subdomain's equations with those of its transmission conditions. The operators' multipliers stay
    /// unknowns, which keeps the system sparse, and each interface face joins the element of its cell.
    class CoupledSystem
    {
    public:
      CoupledSystem(const Subdomain &subdomain, const double step, const std::vector<LinkConditions> &conditions,
                    const std::optional<Amounts> &nonlinear_cells, const Amounts::Matrix which = Amounts::Matrix::own)
        : mesh(subdomain.mesh)
        , amounts(nonlinear_cells)
        , kind(which)
        , exchange_losses(ImmobileZones::exchange_loss(mesh, subdomain.reactions, step))
        , first_attached(mesh.n_cells() + 1)
      {
        system.auxiliary = subdomain.auxiliary_unknowns();
        system.n_own = mesh.modes.cell;
        system.counted = mesh.means();
        storage.resize(mesh.n_unknowns());
        for (unsigned int mode = 0; mode < mesh.modes.cell; ++mode)
          for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
            storage[mesh.unknown(cell, mode)] = mesh.cells[cell].volume * mesh.cells[cell].capacity / step;

        for (unsigned int l = 0; l < conditions.size(); ++l)
          attach(subdomain.links[l], VentcelOperator(*subdomain.links[l].other_side, conditions[l].imposed, step));
        std::stable_sort(attached.begin(), attached.end(),
                         [](const Attached &a, const Attached &b) { return a.host.cell < b.host.cell; });
        std::partial_sum(first_attached.begin(), first_attached.end(), first_attached.begin());

        for (const auto &sums : operator_sums)
          for (const auto &entry : sums)
            system.auxiliary[entry.first] = false;
        storage.resize(system.n_unknowns());
        std::vector<double> of_stores;
        for (const Store &store : subdomain.reactions.stores(mesh))
          of_stores.insert(of_stores.end(), mesh.modes.cell, store.mass / step);
        storage.insert(storage.begin() + mesh.n_unknowns(), of_stores.begin(), of_stores.end());

        list_elements();
        system.matrix = [this, step](const unsigned int cell, double *matrix) { write_matrix(cell, step, matrix); };
        system.add_column_sums = [this, step](const unsigned int cell, double *sums)
        { add_column_sums(cell, step, sums); };
      }

      ElementSystem system;
      std::vector<double> storage;                               ///< with the stores, as the Stepper counts
      std::vector<std::map<unsigned int, double>> operator_sums; ///< the column sums of each condition, by unknown

    private:
      struct Attached
      {
        CellFace host;
        unsigned int link;
        unsigned int face;
        unsigned int first_multiplier; ///< of the link, among the unknowns
      };

      void attach(const Link &link, VentcelOperator p)
      {
        std::map<unsigned int, double> &link_sums = operator_sums.emplace_back();
        for (unsigned int face = 0; face < p.n_faces(); ++face)
        {
          attached.push_back({link.faces[face], unsigned(operators.size()), face, system.n_unknowns()});
          ++first_attached[link.faces[face].cell + 1];
          const unsigned int lambda = mesh.multiplier(link.faces[face]), m = p.n_modes();
          std::fill_n(&storage[lambda], m, p.storage(face));

          CellForm sums(m + p.multipliers_of(face));
          p.add_column_sums(face, 0, m, sums.data());
          for (unsigned int i = 0; i < sums.size(); ++i)
            if (sums[i] != 0)
              link_sums[i < m ? lambda + i : system.n_unknowns() + p.multiplier(face, i - m)] += sums[i];
        }
        for (unsigned int i = 0; i < p.n_multipliers(); ++i)
          system.counted.push_back(p.is_mean(i));
        system.auxiliary.resize(system.counted.size(), true);
        operators.push_back(std::move(p));
      }

      void list_elements()
      {
        system.boxes = mesh.boxes;
        system.offsets.reserve(mesh.n_cells() + 1);
        system.unknowns.reserve(mesh.n_cells() + mesh.faces.size() + 4 * attached.size());
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        {
          mesh.list_unknowns(cell, system.unknowns);
          for (unsigned int k = first_attached[cell]; k < first_attached[cell + 1]; ++k)
          {
            const VentcelOperator &p = operators[attached[k].link];
            for (unsigned int i = 0; i < p.multipliers_of(attached[k].face); ++i)
              system.unknowns.push_back(attached[k].first_multiplier + p.multiplier(attached[k].face, i));
          }
          system.offsets.push_back(system.unknowns.size());
        }
      }

      void write_matrix(const unsigned int cell, const double step, double *matrix) const
      {
        const unsigned int n = system.size(cell);
        std::fill_n(matrix, n * n, 0.);
        mesh.add_matrix(cell, 1 / step, matrix, n);
        for (unsigned int mode = 0; mode < mesh.modes.cell && !exchange_losses.empty(); ++mode)
          matrix[mode * n + mode] += exchange_losses[cell];
        if (amounts)
          amounts->add_matrix(kind, cell, matrix, n);
        for_each_attached(cell,
                          [&](const VentcelOperator &p, const auto... where) { p.add_matrix(where..., matrix, n); });
      }

      void add_column_sums(const unsigned int cell, const double step, double *sums) const
      {
        mesh.add_column_sums(cell, 1 / step, sums);
        if (!exchange_losses.empty())
          sums[0] += exchange_losses[cell];
        if (amounts)
          amounts->add_column_sums(kind, cell, sums);
        for_each_attached(cell,
                          [&](const VentcelOperator &p, const auto... where) { p.add_column_sums(where..., sums); });
      }

      /// Calls `visit(operator, its face, the place of lambda, the place of the first multiplier)` for a cell's
      /// element.
      template <typename Visit>
      void for_each_attached(const unsigned int cell, const Visit &visit) const
      {
        unsigned int place = mesh.n_unknowns_of(cell);
        for (unsigned int k = first_attached[cell]; k < first_attached[cell + 1]; ++k)
        {
          const VentcelOperator &p = operators[attached[k].link];
          visit(p, attached[k].face, mesh.place(attached[k].host.face), place);
          place += p.multipliers_of(attached[k].face);
        }
      }

      const HybridCells &mesh;
      const std::optional<Amounts> &amounts;
      const Amounts::Matrix kind;
      const std::vector<double> exchange_losses;
      std::vector<VentcelOperator> operators;
      std::vector<Attached> attached; ///< by cell
      std::vector<unsigned int> first_attached;
    };
  } // namespace

  SubdomainSolver::SubdomainSolver(const Subdomain &data, const double whole_step, const unsigned int n_steps,
                                   const std::vector<LinkConditions> &conditions, const TimeScheme &time_scheme,
                                   const LinearSolver solver)
    : subdomain(data)
    , stage_length(time_scheme.gamma() * whole_step)
    , link_conditions(conditions)
    , linear_solver(solver)
  {
    const double step = stage_length;
    const Reactions &reactions = subdomain.reactions;
    const Stepper::Stores stores{subdomain.mesh.n_unknowns(),
                                 unsigned(reactions.n_stores() * subdomain.mesh.modes.cell)};
    if (!reactions.nonlinear.empty())
      amounts.emplace(subdomain.mesh, reactions, step);

    std::vector<const Load *> loads;
    loads.reserve(subdomain.loads.size());
    for (const Load &load : subdomain.loads)
      loads.push_back(&load);
    const CoupledSystem coupled(subdomain, step, conditions, amounts);
    stages = std::make_unique<Stepper>(coupled.system, coupled.storage, loads, solver,
                                       subdomain.links.empty() ? 1 : n_steps, time_scheme, stores);
    immobile_zones = ImmobileZones(subdomain.mesh, reactions, step, *stages);
    if (amounts)
    {
      amounts->attach(*stages);
      linear_balance = StageBalance(coupled.system, *stages, stores);
    }
    for (const unsigned int cell : subdomain.mesh.held_cells)
      for (unsigned int mode = 0; mode < subdomain.mesh.modes.cell; ++mode)
        held_scales.emplace_back(stages->slot(subdomain.mesh.supply(cell) + mode),
                                 subdomain.mesh.held_scale(cell, 1 / step));

    for (unsigned int l = 0; l < conditions.size(); ++l)
    {
      const Link &link = subdomain.links[l];
      const VentcelOperator sent(*link.own_side, conditions[l].sent, step);
      const std::vector<double> values(link.faces.size() * sent.n_modes() * max_lanes);
      ends.push_back({sent, OperatorAction(sent), CellForms(subdomain.mesh, *stages), {}, values, values, {}});
      for (const auto &[unknown, sum] : coupled.operator_sums[l])
        ends.back().imposed_sums.emplace_back(stages->slot(unknown < stores.first ? unknown : unknown + stores.count),
                                              sum);
      ends.back().fluxes.add_fluxes(link.faces);
      for (const CellFace &face : link.faces)
        for (unsigned int mode = 0; mode < sent.n_modes(); ++mode)
          ends.back().slots.push_back(stages->slot(subdomain.mesh.multiplier(face) + mode));
    }
  }

  void SubdomainSolver::refactor()
  {
    stages->refactor(CoupledSystem(subdomain, stage_length, link_conditions, amounts).system, linear_solver);
    factors_of_sum.reset();
    if (amounts->has_matrix_of_sum())
      factors_of_sum =
        factorize(CoupledSystem(subdomain, stage_length, link_conditions, amounts, Amounts::Matrix::of_sum).system,
                  linear_solver);
  }

  void SubdomainSolver::start_lane(const unsigned int lane, const std::vector<double> &state)
  {
    failure.reset();
    if (amounts && amounts->recall(state))
      refactor();
    stages->start_lane(lane, state, subdomain.reactions.n_unknowns(subdomain.mesh));
  }

  std::vector<double> SubdomainSolver::state(const unsigned int lane) const
  {
    const Reactions &reactions = subdomain.reactions;
    std::vector<double> values;
    stages->expand(lane, values);
    values.resize(reactions.n_unknowns(subdomain.mesh));
    if (amounts)
      amounts->remember(values);
    values.insert(values.end(), reactions.ground_capacities.begin(), reactions.ground_capacities.end());
    return values;
  }

  void SubdomainSolver::load_stage(const LaneSteps &steps, const unsigned int stage, const double *zeta)
  {
    loaded_step = steps[0];
    stages->start_stage(stage);
    if (amounts)
      amounts->predict();
    const std::size_t n_stages = stages->time_scheme().n_stages();
    const unsigned int width = stages->n_lanes();
    for (LinkEnd &end : ends)
      for (std::size_t i = 0; i < end.slots.size(); ++i)
        std::copy_n(stages->lanes(end.slots[i]), width, &end.old_lambda[i * width]);

    stages->form_right_hand_side(steps);
    for (const auto &[slot, scale] : held_scales)
      for (unsigned int lane = 0; lane < width; ++lane)
        stages->lanes(slot)[lane] *= scale;
    for (LinkEnd &end : ends)
    {
      end.imposed_data.fill(0);
      const std::size_t n_values = end.slots.size();
      for (unsigned int lane = 0; lane < width; ++lane)
        if (steps[lane] != invalid_index)
          for (unsigned int face = 0, i = 0; face < end.sent.n_faces(); ++face)
            for (unsigned int mode = 0; mode < end.sent.n_modes(); ++mode, ++i)
            {
              double &right_hand_side = stages->lanes(end.slots[i])[lane];
              right_hand_side += end.sent.area(face) * zeta[(steps[lane] * n_stages + stage) * n_values + i];
              end.imposed_data[lane] += mode == 0 ? right_hand_side : 0;
            }
      zeta += stages->time_grid().n_steps * n_stages * n_values;
    }
  }

  void SubdomainSolver::solve(const double *offsets)
  {
    for (Ingrowth &ingrowth : ingrowths)
      ingrowth.add_to(*stages);
    immobile_zones.eliminate(*stages);
    double supplied = linear_balance.supplied(*stages);
    if (amounts)
      supplied += amounts->add_to_right_hand_side(offsets);
    stages->solve();
    immobile_zones.recover(*stages);
    if (amounts)
      amounts->take_solution(offsets, supplied - linear_balance.taken(*stages));
  }

  double SubdomainSolver::link_inflow(const unsigned int link, const unsigned int lane) const
  {
    double inflow = ends[link].imposed_data[lane];
    for (const auto &[slot, sum] : ends[link].imposed_sums)
      inflow -= sum * stages->lanes(slot)[lane];
    return inflow;
  }

  double SubdomainSolver::interface_inflow(const unsigned int lane) const
  {
    double inflow = 0;
    for (unsigned int link = 0; link < ends.size(); ++link)
      inflow += link_inflow(link, lane);
    return inflow;
  }

  ValueRange SubdomainSolver::data_range(const unsigned int lane) const
  {
    ValueRange range = subdomain.bounds;
    if (amounts)
      range.include(amounts->reached_limits());
    for (unsigned int load = 0; load < subdomain.loads.size(); ++load)
      if (subdomain.loads[load].is_source)
        range.include_source(stages->data_range(load, lane));
      else
        range.include(stages->data_range(load, lane));
    return range;
  }

  void SubdomainSolver::form_outgoing()
  {
    const unsigned int width = stages->n_lanes();
    for (LinkEnd &end : ends)
    {
      for (std::size_t i = 0; i < end.slots.size(); ++i)
        std::copy_n(stages->lanes(end.slots[i]), width, &end.outgoing[i * width]);
      end.sent_action.apply(end.outgoing.data(), width);

      for (std::size_t i = 0; i < end.slots.size(); ++i)
      {
        double *values = &end.outgoing[i * width];
        end.fluxes.evaluate(i, width, values);
        const unsigned int face = i / end.sent.n_modes();
        const double storage = end.sent.storage(face), per_area = 1 / end.sent.area(face);
        for (unsigned int lane = 0; lane < width; ++lane)
          values[lane] = (values[lane] - storage * end.old_lambda[i * width + lane]) * per_area;
      }
    }
  }
} // namespace ventcel
