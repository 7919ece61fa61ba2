"""Wells, water sources, rivers, fixed zones and stress periods, in both budgets."""
import csv
import math

import meshio
import numpy as np

from program import HERE, ProgramTest, mpirun

AQUIFER = HERE / "aquifer.prm"
DIRTY_WELL = "Material/Initial value = 0", "Material/Inflow value = 0", "Boundary/Value = 0"
SINGLE = "Decomposition/Subdomains = single"


class WaterTest(ProgramTest):
    def case(self, *lines):
        """From lines like those of --set."""
        file = self.scratch / "case.prm"
        text = ""
        for line in lines:
            section, setting = line.split("/", 1) if "/" in line.split("=")[0] else ("", line)
            text += f"subsection {section}\n set {setting}\nend\n" if section else f"set {setting}\n"
        file.write_text(text)
        return file

    def table(self, name):
        with open(self.folder / name, encoding="utf-8") as file:
            return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]

    def fields(self):
        mesh = meshio.read(self.folder / "solution-0000.vtu")
        return mesh.points[mesh.cells[0].data].mean(axis=1), {name: v[0] for name, v in mesh.cell_data.items()}


class Budgets(WaterTest):
    def test_a_uniform_concentration_stays_so_and_each_mass_follows_its_water(self):
        for solver in ("direct", "multigrid"):
            summary = self.solve(AQUIFER, f"Flow/Solver = {solver}")
            self.assert_close([summary["minimum"], summary["maximum"]], [1, 1], 1e-8)
            self.assertEqual(summary["warnings"], [])

            water, last = self.table("water.csv"), self.table("budget.csv")[-1]
            names = ["Boundary hills", "Material", "Material lens", "Well in", "Well out", "Boundary river"]
            for row, lens, well in zip(water, (-0.008, -0.008, 0.016), (0.3, 0.3, 0), strict=True):
                given = [0.6, 0.52, lens, well, -0.5]
                self.assert_close([row[name] for name in names], [*given, -sum(given)], 1e-9)
            self.assertEqual(summary["water"], {name: water[-1][name] for name in [*names, "Boundary"]})

            columns = ["boundary: hills", "source: (default)", "source: lens", "well: in", "well: out"]
            self.assert_close([last[column] for column in columns], [180, 156, 0, 60, -150], 1e-6)

    def test_a_material_gains_what_its_sources_and_its_neighbours_give(self):
        summary = self.solve(AQUIFER, *DIRTY_WELL, "Material lens/Decay rate = 0.01", "Material lens/Source = 1e-4",
                             "Material lens/Diffusion = 0.7")
        self.assert_budget_closes(summary)
        last = self.table("budget.csv")[-1]
        self.assertGreater(abs(last["transfer: (default) -> lens"]), 1)
        self.assertAlmostEqual(last["source: lens"] - last["decay: lens"] + last["transfer: (default) -> lens"],
                               last["mass: lens"], delta=1e-7)

    def test_equal_steps_give_the_solution_of_one_domain_on_any_ranks(self):
        case = AQUIFER, *DIRTY_WELL, "Time/Steps = 5", "Material lens/Fixed concentration = t / 300 + x / 100"
        one = self.solve(*case, SINGLE)
        for settings, launcher in (([], []), ([], mpirun(3)), (["Flow/Solver = multigrid"], mpirun(2))):
            other = self.solve(*case, *settings, launcher=launcher)
            self.assert_budget_closes(other)
            self.assert_close([other["observations"]["east"]["head"], *other["observations"]["east"]["values"]],
                              [one["observations"]["east"]["head"], *one["observations"]["east"]["values"]], 1e-8)
            self.assert_close(list(other["mass"].values()), list(one["mass"].values()), 1e-6)

    def test_a_recharged_strip_fills_like_a_tank_under_a_parabola(self):
        summary = self.solve(self.case(
            "Mesh/X = 0, 100", "Mesh/X cells = 50", "Flow/Model = darcy", "Time/End = 300", "Time/Steps = 30",
            "Material/Porosity = 0.3", "Material/Conductivity = 2", "Material/Diffusion = 0.1", "Boundary/Type = open",
            "Material/Water source = 1e-3", "Material/Inflow value = 5", "Boundary river/Sides = xmax",
            "Boundary river/Head = 7", "Boundary river/Conductance = 0.5", "Observation A/Point = 30.5, 0.5"))
        found = summary["observations"]["A"]
        self.assertAlmostEqual(found["head"], 7 + 0.1 / 0.5 + (100**2 - 30.5**2) / 4000, delta=5e-5)
        self.assertAlmostEqual(found["values"][0], 5 * (1 - (1 + 1 / 30)**-30), delta=1e-10)
        self.assertEqual(self.table("points.csv")[-1]["observation: A"], found["values"][0])

    def test_a_cell_keeps_injected_and_withdrawn_water_apart(self):
        summary = self.solve(self.case("Material/Diffusion = 1", "Boundary/Type = flux", "Time/Steps = 4",
                                       "Material/Water source = -2", "Well W/Position = 0.5, 0.5", "Well W/Rate = 2",
                                       "Well W/Value = 3", "Well W/Factor = 0: 1, 0.5: 0"))
        self.assertAlmostEqual(summary["mass"]["final"], 3 * (1 - 1.5**-2) * 1.5**-2, delta=1e-13)
        self.assertAlmostEqual(self.table("budget.csv")[-1]["well: W"], 3, delta=1e-13)
        self.assertEqual(summary["warnings"], [])


class FixedZone(WaterTest):
    def test_it_feeds_a_half_line_however_fast_its_own_diffusion(self):
        for solver in ("panels", "umfpack"):
            summary = self.solve(self.case(
                "Mesh/X = -1, 0, 8", "Mesh/X cells = 10, 200", "Time/Steps = 400", SINGLE, "Boundary/Type = flux",
                "Material/Porosity = 0.5", "Material/Diffusion = 0.5", "Material zone/Where = x < 0",
                "Material zone/Fixed concentration = 3", "Material zone/Diffusion = 1e4", "Output/Points = 0.5, 0.5",
                "Material zone/Decay rate = 2", f"Solver/Linear solver = {solver}"))
            self.assert_budget_closes(summary)
            self.assertAlmostEqual(summary["points"][0]["values"][0], 3 * math.erfc(0.25), delta=3e-3)
            last, fed = self.table("budget.csv")[-1], 3 / math.sqrt(math.pi)
            self.assert_close([last["fixed: zone"], last["transfer: (default) -> zone"]], [fed + 3, -fed], 2e-3)

    def test_a_thin_zone_in_a_stream_has_and_gives_its_value(self):
        for advection, end in ("centered", 22), ("centered", 24), ("upwind", 22):
            summary = self.solve(self.case(
                "Mesh/X = 0, 100", "Mesh/X cells = 50", "Time/End = 1e12", "Boundary/Type = open",
                "Material/Velocity = 0.1; 0", "Material/Diffusion = 0.2", f"Material zone/Where = x > 20 && x < {end}",
                "Material zone/Fixed concentration = 1", f"Discretization/Advection = {advection}",
                "Output/Points = 20.2, 0.5; 70, 0.5"))
            self.assert_close(summary["points"][0]["values"], [1, 1], 1e-6)

    def test_the_budget_closes_where_it_touches_wells_and_each_type_of_boundary(self):
        for kind in ("open", "flux", "concentration"):
            self.assert_budget_closes(self.solve(
                AQUIFER, f"Boundary/Type = {kind}", "Material rim/Where = y > 40", "Material rim/Source = 1",
                "Material rim/Fixed concentration = 2 + sin(t)", "Material lens/Fixed concentration = 0"))


class Wells(WaterTest):
    def shares(self, *settings):
        """A short injection into three layers leaves each cell with its share of the mass."""
        self.solve(self.case(
            "Dimension = 3", "Mesh/X = 500000, 500002", "Mesh/X cells = 2", "Mesh/Y = 0, 2", "Mesh/Y cells = 2",
            "Mesh/Z = 0.1, 0.4", "Mesh/Z cells = 3", "Flow/Model = darcy", "Time/End = 1e-9", "Boundary/Head = 0",
            "Material/Conductivity = if(z < 0.2, 1, if(z < 0.3, 3, 1e9))", "Boundary/Type = open", "Well W/Rate = 1",
            "Well W/Position = 500000.5, 0.5", "Well W/Value = 1", "Discretization/Advection = upwind"), *settings)
        centres, fields = self.fields()
        return fields["c"][np.lexsort(centres.T)].reshape(3, 4) * 0.1 / 1e-9

    def test_layers_share_the_rate_by_conductivity_times_length(self):
        self.assert_close(self.shares("Well W/Screen = 0.15, 0.3")[:, 0], [0.5 / 3.5, 3 / 3.5, 0], 1e-6)
        self.assert_close(self.shares()[:, 0], [0, 0, 1], 1e-6)
        self.assert_close(self.shares("Well W/Screen = 0.25, 0.25")[:, 0], [0, 1, 0], 1e-6)

    def test_a_well_on_an_edge_feeds_its_cells_alike(self):
        self.assert_close(self.shares("Well W/Position = 500001, 1", "Well W/Screen = 0, 0.2")[0], [0.25] * 4, 1e-6)

    def test_a_well_that_misses_the_mesh_is_named(self):
        self.assert_refused(["Well out/Position", "outside"], AQUIFER, "Well out/Position = 101, 5")
        self.assert_refused(["Well out/Screen", "two dimensions"], AQUIFER, "Well out/Screen = 0, 1")
        self.assert_refused(["Observation east/Point", "outside"], AQUIFER, "Observation east/Point = 5, -1")
        self.shares()
        self.assert_refused(["Well W/Screen", "0.1 to 0.4"], self.scratch / "case.prm", "Well W/Screen = 0.4, 1")


class StressPeriods(WaterTest):
    def test_a_table_that_changes_inside_a_period_gets_the_ends_that_fit(self):
        self.assert_refused(["Well in/Rate", "Time/End = 50, 100, 200, 250, 300"], AQUIFER,
                            "Well in/Rate = 0: 1, 20: 1, 50: 2, 250: 0, 400: 1")

    def test_a_head_table_must_cover_the_start(self):
        self.assert_refused(["Boundary river/Head", "t = 0"], AQUIFER, "Boundary river/Head = 100: 12")

    def test_a_formula_that_is_far_from_steady_in_a_period_gets_the_ends_that_fit(self):
        self.assert_refused(["Well out/Rate", "changes much", "Time/End = "], AQUIFER, "Well out/Rate = -exp(-t / 5)")
        self.assert_refused(["Well out/Rate", "Time/End = 10, 100, 200, 300"], AQUIFER, "Well out/Rate = -(t < 10)")

    def test_a_tolerance_follows_a_seasonal_flow(self):
        summary = self.solve(self.case("Mesh/X = 0, 100", "Mesh/X cells = 50", "Flow/Model = darcy", "Time/End = 450",
                                       "Time/Tolerance = 1e-2", "Material/Conductivity = 10", "Boundary/Type = open",
                                       "Material/Longitudinal dispersivity = 2", "Boundary out/Sides = xmax",
                                       "Boundary out/Head = 0", "Boundary in/Sides = xmin", "Boundary in/Value = 1",
                                       "Boundary in/Water flux = 0.01 * (1 + cos(2 * pi * t / 360))"))
        self.assertAlmostEqual(summary["mass"]["final"], 4.5 + 1.8 / math.pi, delta=1e-6)

    def test_a_period_takes_the_mean_of_a_formula(self):
        rate = "Well out/Rate = -1 - (t / 1000)^2"
        for sampling, squares in ("mean", [1 / 3, 7 / 3, 19 / 3]), ("stage", [0.25, 2.25, 6.25]):
            self.solve(AQUIFER, rate, f"Time/Sampling = {sampling}")
            rates = [row["Well out"] for row in self.table("water.csv")]
            self.assert_close(rates, [-1 - square / 100 for square in squares], 1e-14)

    def test_a_bad_formula_in_a_later_period_is_found_by_a_check(self):
        self.assert_refused(["Boundary river/Head"], AQUIFER, "Boundary river/Head = sqrt(200 - t)", flags=["--check"])

    def test_a_velocity_that_turns_brings_the_centre_back(self):
        self.solve(self.case("Mesh/X = -4, 0, 6", "Mesh/X cells = 40, 60", "Time/End = 1, 2", "Time/Steps = 20",
                             "Material/Velocity = if(t < 1, 1, -1); 0", "Material/Diffusion = 0.05",
                             "Material/Initial value = exp(-4 * x^2)", "Boundary/Type = open"))
        centres, fields = self.fields()
        self.assertAlmostEqual(np.average(centres[:, 0], weights=fields["c"]), 0, delta=1e-4)


class DarcyFlow(WaterTest):
    def gravel_in_clay(self):
        return self.case("Constants = clay = 1e-15", "Mesh/X = 0, 30", "Mesh/X cells = 60", "Mesh/Y = 0, 0.1",
                         "Mesh/Y cells = 20", "Flow/Model = darcy", "Time/End = 1 / clay", "Boundary/Type = open",
                         "Material/Conductivity = if(x > 10 && x < 20, 0.01, clay)", "Material/Diffusion = clay",
                         "Material/Initial value = 1", "Boundary/Value = 1", "Boundary in/Sides = xmin",
                         "Boundary in/Head = 1", "Boundary out/Sides = xmax", "Boundary out/Head = 0.3")

    def test_gravel_between_clays_passes_their_water(self):
        for settings, launcher in (([], []), (["Flow/Solver = multigrid"], mpirun(3))):
            summary = self.solve(self.gravel_in_clay(), *settings, launcher=launcher)
            self.assert_close([summary["minimum"], summary["maximum"]], [1, 1], 1e-7)
            self.assert_close([1e15 * summary["water"][f"Boundary {end}"] for end in ("in", "out")],
                              [0.0035, -0.0035], 1e-11)

    def test_a_run_stops_where_the_water_does_not_balance(self):
        text = self.assert_refused(["Flow/Model", "does not balance"], self.gravel_in_clay(),
                                   "Constants = clay = 1e-60", "Material/Water source = clay / 1000",
                                   launcher=mpirun(2))
        self.assertEqual(text.count("Error:"), 1)

    def test_a_check_does_not_solve_a_large_flow(self):
        text = self.execute(self.command(self.gravel_in_clay(), "Constants = clay = 1e-60", "Mesh/Y cells = 2000",
                                         flags=["--check"]))
        self.assertIn("has not been solved", text)

    def test_a_condition_replaces_the_inherited_one_and_conflicts_with_its_own(self):
        water = self.solve(AQUIFER, "Boundary/Head = 10", "Boundary/Conductance = 1")["water"]
        self.assertAlmostEqual(water["Boundary hills"], 0.6, delta=1e-14)
        self.assert_refused(["Boundary hills/Water flux", "Head"], AQUIFER, "Boundary hills/Head = 1")
        self.assert_refused(["Boundary hills/Conductance", "needs a Head"], AQUIFER, "Boundary hills/Conductance = 1")
        self.assert_refused(["Boundary river/Conductance", "negative"], AQUIFER, "Boundary river/Conductance = y - 5")
