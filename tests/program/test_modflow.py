"""Transport on the flow of MODFLOW 6 models. tests/modflow/models/make_models.py describes them."""
import csv
import resource
import shutil

import meshio
import numpy as np

from program import ROOT, ProgramTest, contents, mpirun

MODELS = ROOT / "tests/modflow/models"
CASE = MODELS / "case.prm"
SALT = "Package upstream/Auxiliary = SALT"
HALF_FULL = "Material/Initial value = column <= 4"


def model(name):
    return f"Flow/Grid = {MODELS / name}.grb", f"Flow/Budget = {MODELS / name}.cbc"


VALLEY = *model("valley"), SALT
LOCAL_STEPS = "Material deep/Where = layer == 3", "Material deep/Steps = 6", "Time/Steps = 4"


class ModflowTest(ProgramTest):
    def transport(self, *settings, **options):
        """Returns the summary, and sets the final fields. The mass budget must close."""
        summary = self.solve(CASE, *settings, **options)
        mass = summary["mass"]
        gains = mass["initial"] + mass["source"] + mass["boundary"] + mass["interface_defect"] - mass["decay"]
        self.assertAlmostEqual(gains, mass["final"], delta=1e-10 * max(map(abs, mass.values())))
        mesh = meshio.read(sorted(self.folder.glob("solution-*.vtu"))[-1])
        self.fields = {name: np.concatenate(blocks) for name, blocks in mesh.cell_data.items()}
        self.fields["centres"] = np.concatenate([mesh.points[block.data].mean(axis=1) for block in mesh.cells])
        return summary

    def table(self, name):
        with open(self.folder / name, newline="") as file:
            return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]

    def assert_equals_modflow(self, name, tolerance=1e-7):
        rows = {tuple(row[:3]): row[3:] for row in np.loadtxt(MODELS / f"{name}.txt")}
        theirs = np.array([rows[cell] for cell in zip(*(self.fields[key] for key in ("layer", "row", "column")))])
        np.testing.assert_allclose(self.fields["centres"][:, :2], theirs[:, :2], rtol=0, atol=1e-3)
        np.testing.assert_array_less(abs(self.fields["c"] - theirs[:, 2]), tolerance)


class EqualsModflow(ModflowTest):
    def test_with_storage_a_water_table_a_pinched_layer_and_decay(self):
        for cut in "Decomposition/Subdomains = 3", "Material deep/Where = layer == 3":
            summary = self.transport(*VALLEY, "Material/Decay rate = 1e-3", "Flow/Dry parts = forgotten", cut)
            self.assertEqual(summary["cells"], 49)
            self.assert_equals_modflow("valley")

    def test_on_triangles_and_quadrilaterals_with_sorption(self):
        self.transport("Material/Retardation = 2", "Decomposition/Subdomains = 2")
        self.assert_equals_modflow("triangles")

    def test_where_recharge_falls_through_dry_cells(self):
        self.assertEqual(self.transport(*model("cascade"))["cells"], 26)
        self.assert_equals_modflow("cascade")
        self.assertEqual(self.fields["saturation"].min(), 0)

    def test_as_a_basin_fills(self):
        self.transport(*model("basin"), HALF_FULL)
        self.assert_equals_modflow("basin")

    def test_with_dispersion_in_a_half_full_layer(self):
        self.transport(*model("column"), "Discretization/Advection = centered", "Material/Diffusion = 0.2 * 0.5",
                       "Material/Longitudinal dispersivity = 4", "Material/Transverse dispersivity = 1")
        # MODFLOW takes the velocity of the first cell from its one open face, and we from both.
        self.assert_equals_modflow("column", np.array([1e-2] + [1e-3] * 49))


class Conservation(ModflowTest):
    def test_a_closed_basin_keeps_its_solute_as_the_water_table_moves(self):
        for steps in 1, 7:
            summary = self.transport(*model("basin"), HALF_FULL, "Material/Diffusion = 0.1", f"Time/Steps = {steps}")
            mass = summary["mass"]
            self.assertAlmostEqual(mass["initial"], 0.2 * 800 * 4, delta=1e-3)  # Newton's method smooths the saturation
            self.assertAlmostEqual(mass["final"], mass["initial"], delta=1e-6)
            self.assertEqual(summary["warnings"], [])

    def test_what_fewer_windows_lose_is_said_and_of_second_order(self):
        losses = []
        for windows in 2, 4:
            summary = self.transport(*model("basin"), HALF_FULL, "Time/Steps = 32", f"Time/Windows = {windows}")
            self.assertAlmostEqual(summary["mass"]["initial"], 0.2 * 800 * 4, delta=1e-3)
            losses.append(summary["mass"]["final"] - summary["mass"]["initial"])
            self.assertAlmostEqual(losses[-1], self.table("budget.csv")[-1]["storage"], delta=1e-6)
            self.assertTrue(windows > 2 or "more Time/Windows" in summary["warnings"][0])
        self.assertGreater(losses[0] / losses[1], 3)

    def test_a_flux_into_a_dry_cell_is_not_multiplied_when_it_is_wetted(self):
        self.transport(*model("wedge"), "Material/Porosity = 0.3", "Package RCH-1/Value = 0",
                       "Boundary spill/Sides = ymax", "Boundary spill/Where = column == 19 && layer == 1",
                       "Boundary spill/Value = 1")
        last = self.table("budget.csv")[-1]
        self.assertLess(abs(last["storage"]), 1e-3 * last["boundary: spill"])

    def test_a_point_is_in_the_layer_that_modflow_has_there(self):
        # Column 3 has a clay from z = 16 to 17 in row 1, which the mesh thins towards column 4.
        angle, x, y = np.radians(30), 74.9, 75
        place = 5e5 + x * np.cos(angle) - y * np.sin(angle), 4e6 + x * np.sin(angle) + y * np.cos(angle)
        points = "; ".join(f"{place[0]}, {place[1]}, {z}" for z in (15.95, 16.05, 16.95, 17.05))
        held = [f"Material L{n}/{key}" for n in (1, 2, 3)
                for key in (f"Where = layer == {n}", f"Fixed concentration = {n}")]
        summary = self.transport(*VALLEY, *held, "Decomposition/Subdomains = single", f"Output/Points = {points}")
        self.assert_close(summary["points"][0]["values"], [3, 2, 2, 1], 1e-9)

    def test_dry_wedges_keep_the_bounds_under_the_centered_scheme(self):
        case = *model("wedge"), "Material/Longitudinal dispersivity = 100", "Material/Transverse dispersivity = 20"
        upwinded = self.transport(*case)["mass"]["final"]
        for parts in "single", "3":
            summary = self.transport(*case, "Discretization/Advection = centered", "Discretization/Lumping = false",
                                     f"Decomposition/Subdomains = {parts}")
            self.assertLess(summary["maximum"], 1 + 1e-6)
            self.assertAlmostEqual(summary["mass"]["final"] / upwinded, 1, delta=0.05)

    def test_a_uniform_concentration_stays_uniform(self):
        uniform = ["Material/Initial value = 3", "Material/Retardation = 2", "Material/Longitudinal dispersivity = 10",
                   "Material/Transverse dispersivity = 1", "Discretization/Advection = centered"]
        for name, packages in ("valley", "WEL-1 RCH-1 upstream river"), ("cascade", "RCH-1 CHD-1"):
            for method in LOCAL_STEPS, ["Time/Scheme = sdirk2", "Discretization/Lumping = false"]:
                values = [f"Package {package}/Value = 3" for package in packages.split()]
                summary = self.transport(*model(name), *uniform, *values, *method)
                self.assert_close([summary["minimum"], summary["maximum"]], [3, 3], 1e-7)

    def test_a_source_acts_on_the_saturated_volume(self):
        summary = self.transport(*model("column"), "Material/Source = 0.2", "Time/End = 1e-6")
        self.assertAlmostEqual(self.fields["c"][25] / 1e-6, 1, delta=1e-5)
        self.assertAlmostEqual(summary["mass"]["final"] / 1e-6, 0.2 * 300 * 9.5 + 1.45, delta=1)


class Packages(ModflowTest):
    def test_each_has_its_name_in_both_budgets(self):
        summary = self.transport(*VALLEY, "Package rch-1/Value = 2", "Package RCH-1/Factor = 0: 1, 200: 0")
        water = self.table("water.csv")
        self.assertEqual([row["end"] for row in water], [200, 210, 230, 270])
        self.assertEqual([row["Package WEL-1"] for row in water], [8, -80, -80, -80])
        self.assertAlmostEqual(sum(summary["water"].values()), 0, delta=1e-11)
        self.assertGreater(summary["water"]["Storage"], 1)
        self.assertLess(abs(summary["water"]["Imbalance"]), 1e-6)
        self.assertAlmostEqual(self.table("budget.csv")[-1]["package: RCH-1"], 1e-3 * 70 * 40 * 2 * 200, delta=1e-9)

    def test_a_species_takes_the_auxiliary_variable_of_its_name(self):
        salt, other = (self.transport(*model("valley"), *settings)["mass"]["final"]
                       for settings in ([SALT], ["Package upstream/Value = 0"]))
        sections = "".join(f"subsection Species {name}\nend\n" for name in ("Salt", "B"))
        (self.scratch / "two.prm").write_text(f"include {CASE}\n{sections}")
        species = self.solve("two.prm", *model("valley"))["species"]
        self.assert_close([species[name]["mass"]["final"] for name in ("Salt", "B")], [salt, other], 1e-8)

    def test_a_daughter_takes_only_the_variable_of_its_name(self):
        def brought(daughter, *settings):
            """By the package whose variable is SALT, and by one with CONCENTRATION."""
            self.solve(CASE, *model("valley"), "Species A/Yield = 1", f"Species {daughter}/Parent = A", *settings)
            last = self.table(f"budget-2-{daughter}.csv")[-1]
            return [last["package: UPSTREAM"], last["package: RCH-1"]]

        self.transport(*VALLEY)
        salt, recharge = (self.table("budget.csv")[-1][f"package: {name}"] for name in ("UPSTREAM", "RCH-1"))
        self.assertGreater(min(salt, recharge), 100)
        self.assert_close(brought("B", SALT), [0, 0], 1e-12)
        self.assert_close(brought("Salt"), [salt, 0], 1e-6)
        self.assert_close(brought("B", SALT, "Flow/Auxiliaries = unchecked"), [salt, recharge], 1e-6)

    def test_the_run_names_the_variables_that_it_takes(self):
        text = self.execute(self.command(CASE, *VALLEY, "Species A/Yield = 1", "Species B/Parent = A",
                                         "Package WEL-1/Value = 1", flags=["--check"]))
        self.assertRegex(text, r"bring in A by an auxiliary variable: UPSTREAM \(salt\), RCH-1 \(concentration\)")
        self.assertRegex(text, "water without B.*: RIVER, UPSTREAM, RCH-1")
        self.assertIn("out of balance by", text)

    def test_a_variable_of_another_name_is_not_passed_over(self):
        self.assert_refused(["Package UPSTREAM/Auxiliary", "Package UPSTREAM/Value", "salt"], CASE, *model("valley"))

    def test_an_advanced_package_takes_its_variable_only_when_told(self):
        expected = self.transport()["mass"]["final"]
        budget = self.scratch / "maw.cbc"
        budget.write_bytes((MODELS / "triangles.cbc").read_bytes().replace(b"             WEL", b"             MAW"))
        self.assert_refused(["MWT", "Package WEL-1/Value", "concentration"], CASE, f"Flow/Budget = {budget}")
        told = self.transport(f"Flow/Budget = {budget}", "Package WEL-1/Auxiliary = CONCENTRATION")
        self.assertEqual(told["mass"]["final"], expected)

    def test_layer_row_and_column_choose_cells(self):
        self.transport(*VALLEY, "Material/Initial value = 100 * layer + 10 * row + column", "Output/Times = 0",
                       "Material a/Where = layer == 3 && row > 2")
        layer, row, column = (self.fields[key] for key in ("layer", "row", "column"))
        np.testing.assert_allclose(self.fields["c"], 100 * layer + 10 * row + column, rtol=1e-9)
        np.testing.assert_array_equal(self.fields["material"], (layer == 3) & (row > 2))


class Runs(ModflowTest):
    def test_one_steady_step_serves_for_any_length(self):
        self.transport(*model("column"), "Time/End = 1e4, 1e6", "Time/Steps = 5")
        self.assert_close(self.fields["c"], [1] * 50, 1e-9)

    def test_ranks_give_the_same(self):
        self.transport(*VALLEY, *LOCAL_STEPS)
        serial = self.fields["c"]
        self.transport(*VALLEY, *LOCAL_STEPS, launcher=mpirun(2))
        self.assert_close(self.fields["c"], serial, 1e-9)

    def test_the_case_as_understood_gives_the_same(self):
        mass = self.transport(*VALLEY, *LOCAL_STEPS)["mass"]
        self.assertEqual(self.solve(self.folder / "case.prm", folder=self.scratch / "again")["mass"], mass)

    def test_a_tolerance_is_met(self):
        settings = *model("basin"), HALF_FULL, "Material/Diffusion = 0.1"
        self.transport(*settings, "Time/Steps = 128", "Time/Scheme = sdirk2")
        exact = self.fields["c"]
        self.transport(*settings, "Time/Tolerance = 1e-3")
        self.assertLess(np.linalg.norm(self.fields["c"] - exact), 1e-3 * np.linalg.norm(exact))
        again = self.solve(self.folder / "steps.prm", folder=self.scratch / "again")
        self.assertAlmostEqual(again["mass"]["final"], self.table("budget.csv")[-1]["mass"], delta=1e-8)

    def test_a_run_resumes_unless_a_file_has_changed(self):
        budget = shutil.copy(MODELS / "valley.cbc", self.scratch)
        settings = *VALLEY, f"Flow/Budget = {budget}", "Time/Steps = 30", "Output/Fields = false"
        whole = self.scratch / "whole"
        self.solve(CASE, *settings, folder=whole)
        size = (whole / "budget.csv").stat().st_size * 2 // 3
        self.execute(self.command(CASE, *settings), status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))

        original = (MODELS / "valley.cbc").read_bytes()
        (self.scratch / "valley.cbc").write_bytes(original.replace(b"FLOW  ", b"OTHER "))
        self.assert_refused(["Flow/Budget"], CASE, *settings, flags=["--resume"])
        (self.scratch / "valley.cbc").write_bytes(original)
        self.execute(self.command(CASE, *settings, flags=["--resume"]))
        self.assertEqual(contents(self.folder)["budget.csv"], contents(whole)["budget.csv"])

    def test_what_does_not_fit_is_refused(self):
        lake = self.scratch / "lake.cbc"
        lake.write_bytes((MODELS / "valley.cbc").read_bytes().replace(b"             GHB", b"             LAK"))
        for settings, words in [
                (["Dimension = 2"], ["Dimension = 3"]),
                (["Mesh/X cells = 4"], ["Mesh/X cells", "Flow/Grid"]),
                (["Flow/Budget ="], ["Flow/Budget", "needs"]),
                (["Package WEL/Value = 1"], ["Package WEL", "WEL-1, CHD-1"]),
                (["Package WEL-1/Auxiliary = tce"], ["concentration"]),
                (["Material/Water source = 1"], ["Water source", "MODFLOW"]),
                ([model("valley")[0]], ["triangles.cbc", "valley.grb", "two different models"]),
                ([*VALLEY, "Time/End = 220"], ["Time/End = 200, 210, 220"]),
                ([*VALLEY, "Time/End = 200, 210, 230, 270, 300"], ["ends at t = 270"]),
                ([model("valley")[0], f"Flow/Budget = {lake}"], ["LKT", "Package UPSTREAM/Value"])]:
            self.assert_refused(words, CASE, *settings)
