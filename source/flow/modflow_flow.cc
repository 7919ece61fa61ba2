#include <ventcel/base/input_error.h>
#include <ventcel/base/text.h>
#include <ventcel/base/words.h>
#include <ventcel/flow/modflow_flow.h>
#include <ventcel/modflow/concentration_file.h>

#include <algorithm>

namespace ventcel
{
  namespace
  {
    using modflow::BudgetStep;
    using modflow::GridMesh;
    using modflow::Model;

    /// The two sides of a face agree exactly, since the earlier cell speaks for both.
    std::vector<double> outflows_of_free_cells(const BudgetStep &step, const GridMesh &cells, const Mesh<3> &mesh)
    {
      std::vector<double> flows(mesh.index({mesh.n_cells(), 0}));
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for (unsigned int number = 0; number < mesh.n_faces(cell); ++number)
          if (const mesh::FreeCells::Face &face = cells.free->faces[cell][number];
              face.connection != mesh::FreeCells::none)
          {
            const GridMesh::Link &link = cells.links[face.connection];
            flows[mesh.index({cell, number})] =
              (link.cell == cell ? -face.share : face.share) * step.face_flows[link.connection];
          }
      return flows;
    }

    /// The mesh may have turned the cell, and so numbers its faces in its own way.
    CellFace face_of_cut(const GridMesh::Cut &cut, const Mesh<3> &mesh)
    {
      const auto n = std::count_if(cut.face.begin(), cut.face.end(), [](const auto v) { return v != mesh::no_vertex; });
      dealii::Point<3> centre;
      for (unsigned int v = 0; v < n; ++v)
        centre += mesh.vertices[cut.face[v]] / double(n);
      const auto shape = mesh.geometry(cut.link.cell);
      unsigned int nearest = 0;
      for (unsigned int face = 1; face < mesh.n_faces(cut.link.cell); ++face)
        if (centre.distance(shape.face_centre(face)) < centre.distance(shape.face_centre(nearest)))
          nearest = face;
      return {cut.link.cell, nearest};
    }

    /// Likewise, and each connection has one face.
    std::vector<double> outflows_of_plain_cells(const BudgetStep &step, const Model &model, const Mesh<3> &mesh)
    {
      std::vector<double> flows(mesh.index({mesh.n_cells(), 0}));
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          if (const CellFace other = mesh.across({cell, face}); other.cell != invalid_index && cell < other.cell)
          {
            const double inflow = step.face_flows[model.grid.connection(model.cells.node_of_cell[cell],
                                                                        model.cells.node_of_cell[other.cell])];
            flows[mesh.index({cell, face})] = -inflow;
            flows[mesh.index(other)] = inflow;
          }
      for (const GridMesh::Cut &cut : model.cells.cuts)
        flows[mesh.index(face_of_cut(cut, mesh))] = -step.face_flows[cut.link.connection];
      return flows;
    }

    void add_rate(WaterSource &source, const unsigned int cell, const double rate)
    {
      source.cells.push_back(cell);
      source.rates.push_back(rate);
    }

    /// All the lists of one package.
    WaterSource package_source(const BudgetStep &step, const Model &model, const unsigned int number)
    {
      const modflow::FlowSteps::Package &package = model.steps.packages[number];
      WaterSource source{WaterSource::Kind::package, number, "Package " + package.name, {}, {}};
      for (const modflow::FlowList &list : step.lists)
        for (std::size_t i = 0; i < list.nodes.size() && list.package == package.name; ++i)
          if (const unsigned int cell = model.cells.cell_of_node[list.nodes[i]];
              cell != GridMesh::no_cell && list.rates[i] != 0)
          {
            add_rate(source, cell, list.rates[i]);
            for (std::size_t k = 0; k < list.auxiliary_names.size(); ++k)
            {
              std::vector<double> &values = source.auxiliaries[folded(list.auxiliary_names[k])];
              values.resize(source.rates.size());
              values.back() = list.auxiliaries[k][i];
            }
          }
      return source;
    }

    WaterSource storage_source(const BudgetStep &step, const GridMesh &cells)
    {
      WaterSource source{WaterSource::Kind::storage, 0, "Storage", {}, {}};
      for (unsigned int cell = 0; cell < cells.n_cells() && !step.releases.empty(); ++cell)
        if (const double rate = step.releases[cells.node_of_cell[cell]]; rate != 0)
          add_rate(source, cell, rate);
      return source;
    }

    /// What the sources so far lack to balance the faces.
    WaterSource imbalance_source(const Flow &flow, const Mesh<3> &mesh)
    {
      WaterSource source{WaterSource::Kind::imbalance, 0, "Imbalance", {}, {}};
      const std::vector<double> inflows = flow.net_sources(mesh.n_cells());
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        double rate = -inflows[cell];
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          rate += flow.flows[mesh.index({cell, face})];
        if (rate != 0)
          add_rate(source, cell, rate);
      }
      return source;
    }

    Flow::Labels cell_labels(const Model &model)
    {
      Flow::Labels labels;
      for (const char *name : modflow::index_names)
        labels.emplace_back(name, 0);
      for (const unsigned int node : model.cells.node_of_cell)
        for (std::size_t i = 0; i < labels.size(); ++i)
          labels[i].second.push_back(model.grid.numbering.indices(model.grid.nodes[node].number)[i]);
      return labels;
    }

    /// Throws InputError unless the faces between cells are just the grid's connections.
    void require_same_connections(const Mesh<3> &mesh, const Model &model)
    {
      const modflow::Grid &grid = model.grid;
      std::vector<unsigned int> across, connected;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        const unsigned int node = model.cells.node_of_cell[cell];
        across.clear();
        for (unsigned int face = 0; face < mesh.n_faces(cell); ++face)
          if (const unsigned int other = mesh.across({cell, face}).cell; other != invalid_index)
            across.push_back(other);
        std::sort(across.begin(), across.end());

        connected.clear();
        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
          if (const unsigned int other = model.cells.cell_of_node[grid.connections[i]]; other != GridMesh::no_cell)
            connected.push_back(other);
        if (across != connected)
          throw InputError("Flow/Grid", "the cell in " + grid.place(node) +
                                          " is not connected to just the cells that it shares a face with. The "
                                          "file is damaged: run MODFLOW again.");
      }
    }
  } // namespace

  ModflowFlowSource::ModflowFlowSource(const Mesh<3> &cells, const Problem<3> &problem)
    : mesh(cells)
    , model(*problem.flow_model)
    , labels(std::make_shared<const Flow::Labels>(cell_labels(model)))
  {
    const auto is_same = [](const auto &ours, const auto &theirs) { return ours.name == theirs.name; };
    if (!std::equal(problem.packages.begin(), problem.packages.end(), model.steps.packages.begin(),
                    model.steps.packages.end(), is_same))
      throw InputError("Package", "expected one for each package of the MODFLOW model, in its order");
    if (mesh.n_cells() != model.cells.n_cells() || problem.free_cells != model.cells.free ||
        (!model.cells.free && mesh.vertices.size() != model.cells.plain.vertices.size()))
      throw InputError("Mesh", "a MODFLOW model needs the mesh that its case builds, unrefined");
    if (!model.cells.free)
      require_same_connections(mesh, model);
  }

  bool ModflowFlowSource::may_change() const
  {
    return model.steps.entries.size() > 1;
  }

  std::vector<FlowSource::Change> ModflowFlowSource::changes() const
  {
    std::vector<Change> list;
    for (std::size_t i = 0; i + 1 < model.steps.entries.size(); ++i)
      list.push_back({model.steps.entries[i].end, "Flow/Budget"});
    return list;
  }

  OutputSettings ModflowFlowSource::with_points_in_mesh(OutputSettings output) const
  {
    const auto move = [&](std::vector<double> &point)
    {
      if (point.size() == 3)
        point[2] = model.locator().in_mesh({point[0], point[1], point[2]})[2];
    };
    std::for_each(output.points.begin(), output.points.end(), move);
    for (Observation &observation : output.observations)
      move(observation.point);
    return output;
  }

  std::string ModflowFlowSource::result_records(const std::vector<double> &output_times, const std::size_t number,
                                                const std::vector<double> &concentrations) const
  {
    return modflow::concentration_records(model, output_times, number, concentrations);
  }

  void ModflowFlowSource::check(const double, const double end) const
  {
    if (const double last = model.steps.entries.back().end; end > last * (1 + 1e-12) && !model.steps.is_steady())
      throw InputError("Time/End", "MODFLOW's flow ends at t = " + exact_text(last) +
                                     ". Only a budget file with a single steady step serves for any length of run.");
  }

  std::size_t ModflowFlowSource::step_of(const double begin, const double end) const
  {
    check(begin, end);
    const auto &entries = model.steps.entries;
    const auto is_over = [&](const modflow::FlowSteps::Entry &entry) { return entry.end < (begin + end) / 2; };
    return std::partition_point(entries.begin(), entries.end() - 1, is_over) - entries.begin();
  }

  std::shared_ptr<const Flow> ModflowFlowSource::flow(const double begin, const double end)
  {
    if (const std::size_t number = step_of(begin, end); !latest || number != latest_number)
    {
      Flow next = read(number);
      const bool is_same = latest && next.flows == latest->flows && next.sources == latest->sources &&
                           next.fillings == latest->fillings && !next.has_storage();
      if (!is_same)
        latest = std::make_shared<const Flow>(std::move(next));
      latest_number = number;
    }
    return latest;
  }

  Flow ModflowFlowSource::read(const std::size_t number) const
  {
    const BudgetStep step = model.steps.read(number);
    Flow flow;
    flow.flows =
      model.cells.free ? outflows_of_free_cells(step, model.cells, mesh) : outflows_of_plain_cells(step, model, mesh);
    for (unsigned int package = 0; package < model.steps.packages.size(); ++package)
      flow.sources.push_back(package_source(step, model, package));
    flow.sources.push_back(storage_source(step, model.cells));
    flow.sources.push_back(imbalance_source(flow, mesh));
    flow.warnings = model.steps.warnings;
    flow.labels = labels;

    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      const unsigned int node = model.cells.node_of_cell[cell];
      const double saturation = step.saturations.empty() ? 1 : step.saturations[node];
      flow.saturations.push_back(saturation);
      if (!step.yields.empty())
        flow.yields.push_back(step.yields[node]);
      flow.volumes.push_back(model.grid.volume(node));
      flow.fillings.push_back(saturation * model.grid.volume(node) / mesh.geometry(cell).volume());
    }
    flow.filling_time = step.time.end;
    return flow;
  }
} // namespace ventcel
