#include "input/scratch.h"
#include "model_writer.h"

#include <ventcel/base/words.h>
#include <ventcel/modflow/balance.h>
#include <ventcel/modflow/flow_steps.h>
#include <ventcel/modflow/locator.h>

#include <numeric>

namespace ventcel::modflow
{
  namespace
  {
    using namespace ventcel::testing;
    using Time = RandomModel::Time;

    class ModflowFiles : public ::testing::Test
    {
    protected:
      ModflowFiles()
      {
        model.draw_flows();
        grid = grid_of(model.grid_file());
      }

      Grid grid_of(const std::string &bytes) const { return read_grid(scratch.write("m.grb", bytes)); }
      FlowSteps steps_of(const std::string &bytes) const { return {scratch.write("m.cbc", bytes), grid, assumed}; }

      ::testing::AssertionResult refuses_grid(const std::string &bytes, const std::vector<std::string> &words) const
      {
        return is_refused([&] { grid_of(bytes); }, words);
      }

      ::testing::AssertionResult refuses(const std::string &bytes, const std::vector<std::string> &words) const
      {
        return is_refused([&] { steps_of(bytes); }, words);
      }

      std::vector<double> ends_of(const std::vector<Time> &times) const
      {
        std::string bytes;
        for (const Time &time : times)
          bytes += model.steady_step(time);
        std::vector<double> ends;
        for (const FlowSteps::Entry &entry : steps_of(bytes).entries)
          ends.push_back(entry.end);
        return ends;
      }

      void draw_model(const unsigned int trial)
      {
        drawn.emplace(trial % 2 == 0, random).draw_flows();
        drawn->is_disu = trial % 4 == 3;
        grid = grid_of(drawn->grid_file());
      }

      GridMesh mesh_of(const std::string &bytes) const
      {
        const FlowSteps steps = steps_of(bytes);
        return make_grid_mesh(grid, steps.is_ever_wet, steps.is_ever_used);
      }

      Scratch scratch;
      std::mt19937 random{4};
      RandomModel model{true, random};
      std::optional<RandomModel> drawn;
      Grid grid;
      Assumptions assumed = {Gaps::refuse, true};
    };
  } // namespace

  TEST_F(ModflowFiles, AGridHasTheModelsOwnCoordinatesAndVolumes)
  {
    for (unsigned int trial = 0; trial < 60; ++trial)
    {
      draw_model(trial);
      ASSERT_EQ(grid.n_nodes(), unsigned(drawn->n_nodes()));
      double area = 0;
      for (const Node &node : grid.nodes)
      {
        ASSERT_EQ(node.top, drawn->elevations[node.number]);
        ASSERT_EQ(node.bottom, drawn->elevations[node.number + drawn->n_stacks()]);
        area += node.area / drawn->n_layers;
      }
      for (unsigned int corner = 0; corner < grid.corners.size(); ++corner)
        for (unsigned int d = 0; d < 2; ++d)
          ASSERT_NEAR(grid.corners[corner][d], drawn->corner(corner)[d], 1e-8);

      const auto sum = [](const std::vector<double> &list) { return std::accumulate(list.begin(), list.end(), 0.); };
      ASSERT_NEAR(area, sum(drawn->widths) * sum(drawn->heights), 1e-8);
    }
  }

  TEST_F(ModflowFiles, EachStepComesBackAsItWasWritten)
  {
    for (unsigned int trial = 0; trial < 40; ++trial)
    {
      draw_model(trial);
      std::string bytes;
      std::vector<std::vector<double>> flows;
      for (int period = 1; period <= 3; ++period)
      {
        drawn->draw_flows();
        flows.push_back(drawn->face_flows);
        bytes += drawn->steady_step({period, 1, 2, 2, 2. * period});
      }
      const FlowSteps steps = steps_of(bytes);
      ASSERT_EQ(steps.entries.size(), 3U);
      ASSERT_EQ(steps.packages.at(0).name, "WEL-1");
      for (const unsigned int number : {2, 0, 1})
        ASSERT_EQ(steps.read(number).face_flows, flows[number]);

      const FlowList wells = steps.read(2).lists.at(0);
      for (std::size_t i = 0; i < wells.nodes.size(); ++i)
      {
        ASSERT_EQ(wells.rates[i], drawn->well_rates[wells.nodes[i]]);
        ASSERT_EQ(wells.auxiliaries.at(0).at(i), 3);
      }
    }
  }

  TEST_F(ModflowFiles, CellsMeetWhereModflowConnectsThemAndAreFoundAgain)
  {
    for (unsigned int trial = 0; trial < 100; ++trial)
    {
      draw_model(trial);
      if (drawn->is_disu)
        continue;
      const GridMesh cells = mesh_of(drawn->steady_step({}));
      const mesh::CellList &plain = cells.plain;
      const Locator locator(grid, cells);
      std::map<mesh::FaceVertices, unsigned int> first_cells;
      std::vector<std::array<unsigned int, 2>> pairs;
      for (unsigned int c = 0; c < plain.cells.size(); ++c)
      {
        const mesh::ShapeDescription &shape = describe(plain.cells[c].shape);
        for (unsigned int f = 0; f < shape.n_faces; ++f)
          if (const auto [first, is_new] = first_cells.emplace(mesh::sorted(face_of(plain.cells[c], f)), c); !is_new)
            pairs.push_back({first->second, c});

        // Points near each vertex, by the cell's own map.
        for (unsigned int near = 0; near < shape.n_vertices; ++near)
        {
          const auto along = [&](const unsigned int v, const unsigned int d)
          { return shape.corners[v][d] == shape.corners[near][d] ? 0.999 : 0.001; };
          mesh::Coordinates point{};
          for (unsigned int v = 0; v < shape.n_vertices; ++v)
          {
            const double in_plan =
              shape.n_vertices == 8 ? along(v, 0) * along(v, 1) : (v % 3 == near % 3 ? 0.998 : 0.001);
            for (unsigned int d = 0; d < 3; ++d)
              point[d] += in_plan * along(v, 2) * plain.vertices[plain.cells[c].vertices[v]][d];
          }
          ASSERT_EQ(locator.cell_at(point), c) << trial;
        }
      }
      for (const auto &[upper, lower] : plain.joined_faces)
        pairs.push_back({first_cells.at(mesh::sorted(upper)), first_cells.at(mesh::sorted(lower))});
      ASSERT_EQ(plain.cells.size() + 2 * pairs.size(), grid.connections.size());
      for (const auto &[a, b] : pairs)
        ASSERT_LT(grid.connection(cells.node_of_cell[a], cells.node_of_cell[b]),
                  grid.row_starts[cells.node_of_cell[a] + 1]);
      ASSERT_EQ(locator.cell_at({0, 0, 0}), std::nullopt);
    }
  }

  TEST_F(ModflowFiles, MissingStepsAreRefusedUnlessOthersMayStandForThem)
  {
    using Ends = std::vector<double>;
    const auto lacks = [&](const std::vector<Time> &times, const std::vector<std::string> &words)
    { return is_refused([&] { ends_of(times); }, words); };
    const std::vector<Time> last_of_each = {{1, 4, 1, 4, 4}, {2, 3, 2, 6, 10}},
                            first_of_each = {{1, 1, 1, 1, 1}, {2, 1, 2, 2, 6}},
                            every_other = {{1, 1, 1, 1, 1}, {1, 3, 1, 3, 3}}, second_period = {{2, 1, 1, 1, 5}};
    EXPECT_TRUE(lacks(last_of_each, {"step 1 of stress period 1 is missing", "SAVE BUDGET ALL", "Gaps = fill"}));
    EXPECT_TRUE(lacks(every_other, {"step 2 of stress period 1 is missing"}));
    EXPECT_TRUE(lacks({{1, 2, 1, 2, 2}}, {"step 1 of stress period 1 is missing"}));
    EXPECT_TRUE(lacks({{1, 1, 1, 1, 1}, {1, 2, 1, 2, 2}, {1, 1, 1, 1, 1}}, {"out of order"}));
    EXPECT_EQ(ends_of({{1, 1, 0, 0, 0}, {2, 1, 2, 2, 2}}), (Ends{2})) << "a period without length";

    for (const Gaps gaps : {Gaps::refuse, Gaps::fill})
    {
      assumed.gaps = gaps;
      EXPECT_TRUE(lacks(first_of_each, {"after step 1 of stress period 1", "t = 1 to 4"}));
      EXPECT_TRUE(lacks(second_period, {"period 1 has no saved step"}));
      EXPECT_TRUE(lacks({{1, 1, 1, 1, 1}, {3, 1, 1, 1, 3}}, {"period 2 has no saved step"}));
    }
    EXPECT_EQ(ends_of(last_of_each), (Ends{4, 10}));
    EXPECT_EQ(ends_of(every_other), (Ends{1, 3}));
    const std::string transient =
      model.face_record({1, 2, 1, 2, 2}) + model.array_record({1, 2, 1, 2, 2}, "STO-SS", model.well_rates);
    EXPECT_TRUE(mentions(steps_of(transient).warnings.at(0), {"transient", "Flow/Gaps"}));

    assumed.gaps = Gaps::unchecked;
    EXPECT_EQ(ends_of(first_of_each), (Ends{4, 6}));
    EXPECT_EQ(ends_of(second_period), (Ends{5}));
  }

  TEST_F(ModflowFiles, AStepNearRoundOffJoinsItsNeighbourUnlessItsWaterCounts)
  {
    const double instant = 2e-11;
    const Time first = {1, 1, 4000, 4000, 4000}, tiny = {2, 1, instant, instant, 4000 + instant};
    EXPECT_EQ(ends_of({first, tiny, {2, 2, 1, 1, 4001}}), (std::vector<double>{4000, 4001}));
    EXPECT_EQ(ends_of({first, tiny}), (std::vector<double>{4000 + instant}));

    const std::string before = model.steady_step(first);
    for (std::vector<double> *rates : {&model.face_flows, &model.well_rates})
      for (double &rate : *rates)
        rate *= 1e9;
    EXPECT_EQ(steps_of(before + model.steady_step({2, 1, 1e-6, 1e-6, 4000 + 1e-6})).entries.size(), 2U) << "a slug";
  }

  TEST_F(ModflowFiles, ACutShowsEvenIfTheLostRecordsHadNoFlow)
  {
    const Time second = {1, 2, 1, 2, 2};
    const auto dry_drains = [&](const Time &time)
    { return model.list_record(time, "DRN", std::vector<double>(model.n_nodes()), "IFACE", 0); };
    const std::string cut = model.steady_step({}) + dry_drains({}) + model.steady_step(second);
    EXPECT_TRUE(refuses(cut, {"cut short", "step 2 of stress period 1", "DRN"}));
    EXPECT_EQ(steps_of(cut + dry_drains(second)).entries.size(), 2U);
  }

  TEST_F(ModflowFiles, WaterThatGoesToAMoverCountsOnce)
  {
    const auto share = [&](const std::string &kind, const double factor)
    {
      std::vector<double> rates = model.well_rates;
      for (double &rate : rates)
        rate *= factor;
      return model.list_record({}, kind, rates, "IFACE", 0);
    };
    const std::string faces = model.face_record({});
    for (const double seepage : {1., 0.7})
    {
      const FlowSteps steps = steps_of(faces + share("UZF-GWD", seepage) + share("UZF-GWD TO-MVR", 0.3));
      const std::vector<FlowList> lists = steps.read(0).lists;
      EXPECT_DOUBLE_EQ(lists.at(0).rates.at(0) + lists.at(1).rates.at(0), model.well_rates[0]);
      EXPECT_LT(steps.imbalance, 1e-6);
    }

    EXPECT_LT(steps_of(faces + share("DRN", 0) + share("DRN-TO-MVR", 1.0001)).imbalance, 1e-3) << "it lags";
    EXPECT_TRUE(refuses(faces + share("DRN", 1.0001), {"no package accounts for"}));
    EXPECT_TRUE(refuses(faces + share("DRN-TO-MVR", 0.5), {"no package accounts for"}));
  }

  TEST_F(ModflowFiles, ConfinedCellsMayBePartlyFilledSoTheirSaturationIsNeeded)
  {
    assumed = {};
    const std::string quarter = model.list_record({}, "DATA-SAT", std::vector<double>(model.n_nodes()), "sat", 0.25);
    EXPECT_EQ(steps_of(model.steady_step({}) + quarter).read(0).saturations.at(0), 0.25);
    EXPECT_TRUE(refuses(model.steady_step({}), {"THICKSTRT", "SAVE_SATURATION", "Flow/Saturation = full"}));
  }

  TEST_F(ModflowFiles, ALargeImbalanceGetsAWarning)
  {
    EXPECT_LT(steps_of(model.steady_step({})).imbalance, 1e-6);
    EXPECT_TRUE(steps_of(model.steady_step({})).warnings.empty());
    model.draw_flows(1);
    EXPECT_TRUE(mentions(steps_of(model.steady_step({})).warnings.at(0), {"out of balance", "IMS"}));
  }

  TEST_F(ModflowFiles, WhatCannotBeUsedIsRefusedByName)
  {
    const std::string step = model.steady_step({}), wells = step.substr(model.face_record({}).size());
    const std::vector<double> zeros(model.n_nodes());
    EXPECT_TRUE(refuses_grid(step, {"m.grb: ", "not a binary grid file"}));
    EXPECT_TRUE(refuses_grid(replaced(model.grid_file(), "GRID DIS  ", "GRID DIS2D"), {"\"DIS2D\"", "DISV and DISU"}));
    EXPECT_TRUE(refuses_grid(replaced(model.grid_file(), "ICELLTYPE", "ICELLTYPO"), {"GWF model"}));
    EXPECT_TRUE(refuses(model.grid_file(), {"m.cbc: ", "not a budget file"}));
    EXPECT_TRUE(refuses("", {"empty", "SAVE_FLOWS"}));
    EXPECT_TRUE(refuses(wells, {"FLOW-JA-FACE", "SAVE_FLOWS"}));
    EXPECT_TRUE(refuses(model.face_record({}), {"no package accounts for", "SAVE_FLOWS"}));
    EXPECT_TRUE(refuses(step + model.list_record({}, "FLOW-JA-FACE", zeros, "CDIST", 1, "CHILD"),
                        {"\"CHILD\"", "several models"}));
    EXPECT_TRUE(refuses(model.array_record({}, "CONSTANT HEAD", zeros), {"mf5to6"}));
    EXPECT_TRUE(refuses(model.array_record({}, "STORAGE-AQUEOUS", zeros), {"transport model"}));

    draw_model(3);
    EXPECT_TRUE(refuses_grid(replaced(drawn->grid_file(), "VERTICES", "SOMETHIN"), {"no vertices", "CELL2D"}));
    draw_model(0);
    EXPECT_TRUE(refuses(step, {"m.grb", "two different models"}));
    model.has_water_table = true;
    grid = grid_of(model.grid_file());
    EXPECT_TRUE(refuses(step, {"SAVE_SATURATION"}));
  }

  TEST_F(ModflowFiles, APartHasTheWaterOfTheWholeAndAFaceForEachCutConnection)
  {
    for (unsigned int trial = 0; trial < 100; ++trial)
    {
      draw_model(trial);
      const Grid whole = grid;
      std::vector<bool> is_chosen(whole.n_nodes());
      for (unsigned int node = 0; node < whole.n_nodes(); ++node)
        is_chosen[node] = whole.is_active(node) && (node == 0 || random() % 2 == 0);
      grid = part_of(whole, is_chosen);

      const std::string bytes = drawn->face_record({}) + drawn->array_record({}, "STO-SS", drawn->well_rates);
      const BudgetStep step = steps_of(bytes).read(0);
      const GridMesh cells = mesh_of(bytes);
      ASSERT_EQ(cells.n_cells(), unsigned(std::count(is_chosen.begin(), is_chosen.end(), true)));
      ASSERT_LT(balance(step, grid).total_error(), 1e-5);

      std::size_t n_cut = 0;
      for (const unsigned int node : cells.node_of_cell)
      {
        const unsigned int number = grid.nodes[node].number;
        ASSERT_EQ(step.releases[node], drawn->well_rates[number]);
        for (unsigned int i = grid.row_starts[node] + 1; i < grid.row_starts[node + 1]; ++i)
        {
          const unsigned int other = grid.nodes[grid.connections[i]].number;
          ASSERT_EQ(step.face_flows[i], drawn->face_flows[whole.connection(number, other)]);
          n_cut += is_chosen[other] ? 0 : 1;
        }
      }
      const auto is_cut = [](const mesh::FreeCells::Face &face)
      { return face.connection != mesh::FreeCells::none && face.opposite == mesh::FreeCells::none; };
      ASSERT_EQ(n_cut, cells.free ? std::size_t(std::count_if(cells.free->faces.entries.begin(),
                                                              cells.free->faces.entries.end(), is_cut))
                                  : cells.cuts.size());
    }
  }

  TEST_F(ModflowFiles, WaterBetweenCellsThatDoNotTouchIsRefused)
  {
    do
      draw_model(3);
    while (drawn->n_stacks() < 6 || drawn->domain[1] <= 0);
    drawn->polygons[0] = drawn->polygons.back();
    drawn->polygons[0].resize(3);
    for (int &corner : drawn->polygons[0])
    {
      drawn->local.insert(drawn->local.end(), {drawn->local[2 * corner] + 1000, drawn->local[2 * corner + 1]});
      corner = int(drawn->local.size() / 2 - 1);
    }
    grid = grid_of(drawn->grid_file());
    EXPECT_TRUE(is_refused([&] { mesh_of(drawn->steady_step({})); }, {"m.grb", "node 1 and", "share an edge"}));
  }

  TEST_F(ModflowFiles, ACellsIndicesGiveItsNumberBack)
  {
    for (unsigned int trial = 0; trial < 20; ++trial)
    {
      draw_model(trial);
      const Numbering &numbering = grid.numbering;
      for (unsigned int number = 0; number < numbering.size(); ++number)
      {
        const auto [layer, row, column] = numbering.indices(number);
        ASSERT_EQ(numbering.number_of({layer, row, column}), number);
        if (!drawn->is_structured)
        {
          ASSERT_EQ(numbering.number_of(drawn->is_disu ? std::vector{column} : std::vector{layer, column}), number);
        }
      }
      ASSERT_TRUE(is_refused([&] { numbering.number_of({1, 1, numbering.n_columns + 1}); }, {"expected a cell from"}));
    }
  }

  TEST_F(ModflowFiles, AFileCutAnywhereIsRefused)
  {
    const std::string grid_bytes = model.grid_file(), step = model.steady_step({});
    for (std::size_t length = 1; length < grid_bytes.size(); length += 7)
      ASSERT_FALSE(is_accepted([&] { grid_of(grid_bytes.substr(0, length)); })) << length;
    for (std::size_t length = 1; length < step.size(); ++length)
      ASSERT_TRUE(refuses(step.substr(0, length), {"m.cbc", "cut short"})) << length;
  }

  TEST_F(ModflowFiles, AFileThatChangesDuringTheRunIsRefused)
  {
    const FlowSteps steps = steps_of(model.steady_step({}));
    model.draw_flows();
    steps_of(model.steady_step({}));
    EXPECT_TRUE(is_refused([&] { steps.read(0); }, {"has changed"}));
  }

  TEST_F(ModflowFiles, ADamagedFileIsRefusedOrGivesAMesh)
  {
    unsigned int n_refused = 0;
    for (unsigned int trial = 0; trial < 1500; ++trial)
    {
      drawn.emplace(trial % 2 == 0, random).draw_flows();
      drawn->is_disu = trial % 2 == 1 && trial % 3 == 0;
      std::array<std::string, 2> files = {drawn->grid_file(),
                                          drawn->steady_step({}) + drawn->steady_step({2, 1, 1, 1, 2})};
      std::string &damaged = files[trial / 2 % 2];
      if (trial % 5 == 0)
        damaged = mutated(damaged, random);
      else
        damaged[random() % damaged.size()] = static_cast<char>(random());
      const auto use = [&]
      {
        grid = grid_of(files[0]);
        mesh_of(files[1]);
      };
      n_refused += is_accepted(use) ? 0 : 1;
    }
    EXPECT_GT(n_refused, 500U);
  }
} // namespace ventcel::modflow
