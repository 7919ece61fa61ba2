#include <ventcel/algebra/dissection.h>
#include <ventcel/base/memory.h>
#include <ventcel/fem/coefficient_batch.h>
#include <ventcel/fem/hybrid_space.h>
#include <ventcel/fem/partition.h>
#include <ventcel/flow/darcy_flow.h>

namespace ventcel
{
  namespace
  {
    /// Without a head somewhere, a piece of the mesh has no unique solution.
    template <int dim>
    void require_a_head_for_each_piece(const Mesh<dim> &mesh, const std::vector<DarcySystem::Head> &heads)
    {
      std::vector<bool> reached(mesh.n_cells());
      std::vector<unsigned int> pending;
      pending.reserve(heads.size());
      for (const DarcySystem::Head &head : heads)
        pending.push_back(head.face.cell);
      while (!pending.empty())
      {
        const unsigned int cell = pending.back();
        pending.pop_back();
        if (cell == invalid_index || reached[cell])
          continue;
        reached[cell] = true;
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          pending.push_back(mesh.across({cell, face}).cell);
      }
      if (const auto left = std::find(reached.begin(), reached.end(), false); left != reached.end())
        throw InputError("Flow/Model",
                         "Darcy flow needs a boundary with a Head, and none is connected to the cell at " +
                           point_text(mesh.geometry(left - reached.begin()).centre()));
    }

    /// The integrals of a Boundary::conductance.
    template <int dim>
    std::vector<double> bed_conductances(const Mesh<dim> &mesh, const NamedField<dim> &per_area,
                                         const std::vector<CellFace> &faces)
    {
      if (per_area.field->depends_on_time())
        throw InputError(per_area.key, "must not depend on time");
      std::vector<double> integrals = per_area.over_faces(mesh, faces, 0);
      for (std::size_t i = 0; i < faces.size(); ++i)
        if (integrals[i] < 0)
          throw InputError(per_area.key, "must be zero or positive, but is negative at " +
                                           point_text(mesh.geometry(faces[i].cell).face_centre(faces[i].face)));
      return integrals;
    }

    /// For each other rank, the faces that it shares with these cells, in the order of the lower cell's.
    template <int dim>
    std::map<unsigned int, std::vector<unsigned int>> shared_faces(const Mesh<dim> &mesh, const HybridCells &space,
                                                                   const std::vector<unsigned int> &cells,
                                                                   const std::vector<unsigned int> &owners)
    {
      std::map<std::pair<unsigned int, std::size_t>, unsigned int> sorted;
      for (unsigned int c = 0; c < cells.size(); ++c)
        for (unsigned int face = 0; face < space.n_faces(c); ++face)
          if (const CellFace own{cells[c], face}, other = mesh.across(own);
              other.cell != invalid_index && owners[other.cell] != owners[own.cell])
            sorted[{owners[other.cell], std::min(mesh.index(own), mesh.index(other))}] =
              space.faces[space.index({c, face})];

      std::map<unsigned int, std::vector<unsigned int>> faces;
      for (const auto &[rank_and_place, face] : sorted)
        faces[rank_and_place.first].push_back(face);
      return faces;
    }

    /// A junction has no water of its own to dilute the solver's residual, so its strongest branch takes that.
    template <int dim>
    void balance_junctions(const Mesh<dim> &mesh, std::vector<double> &flows)
    {
      for (unsigned int cell = mesh.n_bulk_cells() + mesh.n_fracture_cells; cell < mesh.n_cells(); ++cell)
      {
        double *own = &flows[mesh.index({cell, 0})], lost = 0;
        unsigned int strongest = 0;
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
        {
          lost += own[face];
          if (mesh.across({cell, face}).cell != invalid_index && std::abs(own[face]) > std::abs(own[strongest]))
            strongest = face;
        }
        flows[mesh.index(mesh.across({cell, strongest}))] = -(own[strongest] -= lost);
      }
    }

    /// Joins the ranks' lists. The values of a cell begin at `first(cell)` in the whole.
    template <typename First>
    std::vector<double> on_all_cells(const std::vector<double> &own, const std::vector<unsigned int> &cells,
                                     const unsigned int n_cells, const First &first, const Communicator &communicator)
    {
      std::vector<double> all(first(n_cells));
      auto next = own.begin();
      for (const unsigned int cell : cells)
        for (std::size_t i = first(cell); i < first(cell + 1); ++i)
          all[i] = *next++;
      communicator.sum(all);
      return all;
    }
  } // namespace

  DarcyMethod choose_darcy_method(const FlowSolver solver, const std::array<double, 3> &shape)
  {
    if (solver != FlowSolver::automatic)
      return solver == FlowSolver::direct ? DarcyMethod::direct : DarcyMethod::multigrid;

    // Multigrid takes a fixed time for each cell, and a moment to start MPI.
    const double factors = estimated_factor_size(shape), per_cell = factors / (shape[0] * shape[1] * shape[2]);
    const bool slow = factors > 2e7 && per_cell > 400, large = factors > 2.5e8;
    return slow || large ? DarcyMethod::multigrid : DarcyMethod::direct;
  }

  FlowSource::Memory darcy_memory(const DarcyMethod method, const unsigned int dim, const std::array<double, 3> &shape,
                                  const unsigned int n_ranks)
  {
    const double n_cells = shape[0] * shape[1] * shape[2];
    const double kept = n_cells * dim * 36, for_mpi = 2.5e7;
    if (method == DarcyMethod::multigrid)
      return {kept + for_mpi, n_cells * dim * (60 + 400. / n_ranks)};
    return {kept, n_cells * dim * 520 + estimated_panel_bytes(shape)};
  }

  template <int dim>
  DarcyFlowSource<dim>::DarcyFlowSource(const Mesh<dim> &cells, const Problem<dim> &description, const Regions &parts,
                                        const Settings &settings, Communicator ranks)
    : ProblemFlowSource<dim>(cells, description, parts)
    , communicator(std::move(ranks))
    , shape(mesh.shape())
    , method(choose_darcy_method(settings.solver.flow_solver, shape))
    , may_change_method(settings.solver.flow_solver == FlowSolver::automatic)
    , lumping(settings.discretization.lumping)
    , conductivities(mesh.n_cells())
  {
    for_each_batch(mesh, problem, regions,
                   [&](const CoefficientBatch<dim> &batch)
                   {
                     const auto tensors = batch.tensors(batch.material.conductivity, "Conductivity");
                     for (std::size_t c = 0; c < tensors.size(); ++c)
                       if (!batch.is_positive_definite(conductivities[batch.cells[c]] = tensors[c]))
                         batch.refuse(c, "Conductivity", "is not positive definite",
                                      "; for a wall, give a million times less than around it");
                   });

    // Radial flow feels the geometric mean of the horizontal conductivities.
    for (Screen &screen : this->screens)
      for (std::size_t i = 0; i < screen.cells.size(); ++i)
      {
        const dealii::SymmetricTensor<2, dim> &k = conductivities[screen.cells[i]];
        screen.lengths[i] *= std::sqrt(k[0][0] * k[1][1] - k[0][1] * k[0][1]);
      }
  }

  template <int dim>
  std::vector<double> DarcyFlowSource<dim>::Conditions::values() const
  {
    std::vector<double> list;
    list.reserve(heads.size() + inflows.size());
    for (const DarcySystem::Head &head : heads)
      list.push_back(head.value);
    for (const DarcySystem::Inflow &inflow : inflows)
      list.push_back(inflow.rate);
    return list;
  }

  template <int dim>
  typename DarcyFlowSource<dim>::Conditions DarcyFlowSource<dim>::conditions_at(const double time) const
  {
    Conditions conditions;
    for (unsigned int b = 0; b < problem.boundaries.size(); ++b)
    {
      const Boundary<dim> &boundary = problem.boundaries[b];
      const std::string section = section_name("Boundary", boundary.name);
      const std::vector<CellFace> &faces = regions.boundary_faces[b];
      if (boundary.head)
      {
        const auto integrals = NamedField<dim>(*boundary.head, section + "/Head").over_faces(mesh, faces, time);
        const auto areas = face_areas(mesh, faces);
        const auto beds = boundary.conductance
                            ? bed_conductances<dim>(mesh, {*boundary.conductance, section + "/Conductance"}, faces)
                            : std::vector<double>(faces.size(), HUGE_VAL);
        for (std::size_t i = 0; i < faces.size(); ++i)
        {
          // A head that is the same along a boundary must be so exactly: in gravel, round-off would drive water.
          const double mean = boundary.head->constant().value_or(integrals[i] / areas[i]);
          const double before = conditions.heads.empty() ? mean : conditions.heads.back().value;
          if (beds[i] > 0)
            conditions.heads.push_back(
              {faces[i], std::abs(mean - before) < 1e-15 * std::abs(mean) ? before : mean, beds[i]});
        }
      }
      else if (boundary.water_flux)
      {
        const auto rates = NamedField<dim>(*boundary.water_flux, section + "/Water flux").over_faces(mesh, faces, time);
        for (std::size_t i = 0; i < faces.size(); ++i)
          conditions.inflows.push_back({faces[i], rates[i]});
      }
    }
    return conditions;
  }

  template <int dim>
  void DarcyFlowSource<dim>::check(const double begin, const double end) const
  {
    this->sources_at(begin / 2 + end / 2);
    require_a_head_for_each_piece(mesh, conditions_at(begin / 2 + end / 2).heads);
  }

  template <int dim>
  bool DarcyFlowSource<dim>::is_quick() const
  {
    return mesh.n_cells() <= 100'000 && estimated_factor_size(shape) <= 2e7;
  }

  template <int dim>
  std::shared_ptr<const Flow> DarcyFlowSource<dim>::flow_at(const double time, std::shared_ptr<const Flow> last)
  {
    const Conditions conditions = conditions_at(time);
    Flow result;
    result.sources = this->sources_at(time);
    if (last && last->sources == result.sources && last_values == conditions.values())
      return last;
    last.reset();
    last_values = conditions.values();
    require_a_head_for_each_piece(mesh, conditions.heads);
    if (!has_memory_for(method, 1))
      throw InputError("Flow/Solver", "this process lacks the memory for the flow. Use multigrid, or fewer cells.");

    std::optional<std::string> failure = solve(conditions, method, result);
    if (failure && method == DarcyMethod::multigrid)
    {
      if (!may_change_method || !has_memory_for(DarcyMethod::direct, 0.5))
        throw InputError("Flow/Solver", *failure + ". Multigrid is slow on strongly skewed cells; try direct.");
      result.warnings.emplace_back("multigrid did not balance the water, so the flow was solved directly. "
                                   "Flow/Solver = direct saves the attempt.");
      failure = solve(conditions, method = DarcyMethod::direct, result);
    }
    if (failure)
      throw InputError("Flow/Model", *failure + ". The conductivities differ too much, or the cells are too thin: "
                                                "raise the least conductivity, or leave its cells out of the mesh.");
    return std::make_shared<const Flow>(std::move(result));
  }

  template <int dim>
  bool DarcyFlowSource<dim>::has_memory_for(const DarcyMethod by, const double share) const
  {
    const double usable = usable_memory(by == DarcyMethod::direct ? 1 : communicator.ranks_on_machine());
    return communicator.maximum(darcy_memory(by, dim, shape, communicator.size()).while_solving / usable) <= share;
  }

  template <int dim>
  DarcySystem DarcyFlowSource<dim>::system_on(const std::vector<unsigned int> &cells,
                                              const std::vector<unsigned int> &owners, const Conditions &conditions,
                                              const Flow &sources) const
  {
    std::vector<unsigned int> local(mesh.n_cells(), invalid_index);
    for (unsigned int c = 0; c < cells.size(); ++c)
      local[cells[c]] = c;

    DarcySystem system;
    system.mesh = hybrid_space(
      mesh, cells, [&](const unsigned int cell) { return local[cell]; }, conductivities,
      [&](unsigned int) {
        return Discretization{Advection::centered, lumping};
      },
      {}, flow_wall_excess);
    system.first_junction =
      std::lower_bound(cells.begin(), cells.end(), mesh.n_bulk_cells() + mesh.n_fracture_cells) - cells.begin();
    system.shared_faces = shared_faces(mesh, system.mesh, cells, owners);
    for (const auto &[face, value, conductance] : conditions.heads)
      if (local[face.cell] != invalid_index)
        system.heads.push_back({{local[face.cell], face.face}, value, conductance});
    for (const auto &[face, rate] : conditions.inflows)
      if (local[face.cell] != invalid_index)
        system.inflows.push_back({{local[face.cell], face.face}, rate});
    const std::vector<double> net = sources.net_sources(mesh.n_cells());
    for (const unsigned int cell : cells)
      system.sources.push_back(net[cell]);
    return system;
  }

  template <int dim>
  std::optional<std::string> DarcyFlowSource<dim>::solve(const Conditions &conditions, const DarcyMethod by,
                                                         Flow &result) const
  {
    // The root works alone unless each rank gets a fair piece.
    const bool shared = by == DarcyMethod::multigrid && communicator.size() > 1 &&
                        mesh.n_cells() >= std::size_t(100) * communicator.size();
    const auto owners =
      shared ? unweighted_partition(mesh, communicator.size()) : std::vector<unsigned int>(mesh.n_cells());
    std::vector<unsigned int> cells;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      if (owners[cell] == communicator.rank())
        cells.push_back(cell);

    DarcyFlow own;
    if (!cells.empty())
      own = solve_darcy(system_on(cells, owners, conditions, result), by, shared ? communicator : Communicator());
    if (communicator.maximum(!own.balances()) > 0)
    {
      const unsigned int worst = communicator.maximum(own.worst_cell == invalid_index ? 0 : cells[own.worst_cell]);
      return "the water does not balance: the cell at " + point_text(mesh.geometry(worst).centre()) +
             " gains or loses " + rounded_text(communicator.maximum(own.imbalance), 2) + " times what passes it";
    }

    const auto first_face = [&](const unsigned int cell) { return mesh.index({cell, 0}); };
    result.heads = on_all_cells(
      own.heads, cells, mesh.n_cells(), [](const unsigned int cell) { return cell; }, communicator);
    result.face_heads = on_all_cells(own.face_heads, cells, mesh.n_cells(), first_face, communicator);
    result.flows = on_all_cells(own.flows, cells, mesh.n_cells(), first_face, communicator);
    balance_junctions(mesh, result.flows);
    return {};
  }

  template class DarcyFlowSource<2>;
  template class DarcyFlowSource<3>;
} // namespace ventcel
