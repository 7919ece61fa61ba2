"""Immobile zones, isotherms, zero-order decay, solubility, several parents, and coefficients that change."""
import csv
import math
import random
import resource

import numpy as np

from program import HERE, MIMETIC, ROOT, ProgramTest, contents, fields, mpirun

CLOUD = HERE / "cloud.prm"

BOX = """set Constants = k = 0, c0 = 0
subsection Mesh
  set X cells = 3
  set Y cells = 2
end
subsection Time
  set Steps = 40
  set Scheme = sdirk4
end
subsection Material
  set Decay rate = k
  set Initial value = c0
end
subsection Boundary
  set Type = flux
end
subsection Output
  set Points = 0.5, 0.4
end
"""

COLUMN = """set Constants = k = 0, c0 = 1
subsection Mesh
  set X = 0, 2, 6
  set X cells = 20, 40
  set Y cells = 1
end
subsection Time
  set End = 2, 5
  set Steps = 60
  set Scheme = sdirk2
end
subsection Material
  set Porosity = 0.3
  set Velocity = 0.3; 0
  set Longitudinal dispersivity = 0.1
  set Decay rate = k
end
subsection Boundary
  set Type = open
end
subsection Boundary inlet
  set Sides = xmin
  set Value = c0
  set Factor = 0: 1, 2: 0
end
subsection Output
  set Points = 1, 0.5; 2.5, 0.5; 3, 0.5
end
"""

FREUNDLICH = "Material/Sorbed = 0.3 * c^0.6"
ZONE = "Immobile pores/Porosity = 0.2", "Immobile pores/Exchange rate = 0.05"
EVERYTHING = (FREUNDLICH, *ZONE, "Material/Zero-order decay = k / 20", "Species A/Constants = k = 0.3",
              "Species B/Constants = c0 = 0.2", "Species B/Parent = A", "Solubility S/Species = A, B",
              "Solubility S/Limit = x > 1 && x < 2.5 ? 0.4 : 2")


class Reactions(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.scratch / "box.prm").write_text(BOX)
        (self.scratch / "column.prm").write_text(COLUMN)

    def solve(self, *arguments, **options):
        summary = super().solve(*arguments, "Output/Fields = true", **options)
        for entry in summary, *summary.get("species", {}).values():
            self.assert_budget_closes(entry)
        return summary

    def last_row(self):
        with open(self.folder / "budget.csv", newline="") as file:
            return {name: float(value) for name, value in list(csv.DictReader(file))[-1].items()}


def values(summary):
    return [value for entry in summary["points"] for value in entry["values"]]


class ImmobileZones(Reactions):
    def test_a_pulse_is_that_of_the_laplace_transform(self):
        def held_inlet(x, t):
            """On Talbot's contour."""
            angles = (np.arange(48) + 0.5) * np.pi / 48
            s, slope = 12 / t * angles * (1 / np.tan(angles) + 1j), angles / np.sin(angles)**2 - 1 / np.tan(angles)
            root = (0.3 - np.sqrt(0.09 + 0.12 * (0.3 * s + 0.05 * (0.2 * s + 0.02) / (0.2 * s + 0.07)))) / 0.06
            transform = 0.3 / (0.3 - 0.03 * root) * np.exp(root * x) / s
            return 12 / t / 48 * np.sum(np.exp(s * t) * transform * (1 + 1j * slope)).real

        exact = [held_inlet(x, 5) - held_inlet(x, 3) for x in (1, 2.5, 3)]
        for settings in (), ("Time/Steps = 90, 60", "Time/Windows = 1"), (MIMETIC, "Mesh/X cells = 80, 160"):
            summary = self.solve("column.prm", *ZONE, "Immobile pores/Decay rate = 0.1", *settings)
            self.assert_close(values(summary), exact, 5e-4)

    def test_each_has_its_materials_its_data_and_its_column(self):
        self.solve("box.prm", "Material left/Where = x < 0.3", "Immobile a/Materials = left",
                   "Immobile a/Porosity = 0.5", "Immobile a/Retardation = 3", "Immobile a/Exchange rate = 0",
                   "Immobile a/Initial value = 2", "Immobile a/Decay rate = 1", "Immobile b/Porosity = 0.1",
                   "Immobile b/Exchange rate = 0", "Immobile b/Source = 2 * t")
        row = self.last_row()
        self.assert_close([row["immobile: a"], row["immobile: b"], row["mass"]], [1 / math.e, 1, 1 + 1 / math.e], 1e-8)


class Isotherms(Reactions):
    def test_a_straight_one_is_a_retardation(self):
        linear = self.solve("column.prm", "Material/Retardation = 3", "Constants = k = 0.1")
        found = self.solve("column.prm", "Material/Sorbed = 0.6 * c", "Constants = k = 0.1",
                           "Schwarz/Tolerance = 1e-10")
        self.assert_close(values(found), values(linear), 1e-8)
        row = self.last_row()
        self.assertAlmostEqual(row["sorbed: (default)"] / row["mass"], 2 / 3, delta=1e-8)

    def test_a_front_is_the_travelling_wave(self):
        # With s = 0.3 sqrt(c), the front moves at 1 / 2, and sqrt(c) = 1 - exp(2.5 (x - front)) behind it.
        exact = [(1 - math.exp(2.5 * (x - 5)))**2 for x in (4, 4.5, 4.8)]
        case = ("Time/End = 4", "Time/Steps = 80", "Boundary inlet/Factor = 1",
                "Material/Initial value = x < 3 ? (1 - exp(2.5 * (x - 3)))^2 : 0",
                "Output/Points = 4, 0.5; 4.5, 0.5; 4.8, 0.5")
        for isotherm in "0.3 * sqrt(c)", "(y < 2) * 0.3 * sqrt(c)":
            self.assert_close(values(self.solve("column.prm", *case, f"Material/Sorbed = {isotherm}")), exact, 3e-3)

    def test_a_section_replaces_the_sorption_that_it_inherits(self):
        for general, own in ("Sorbed = c^2", "Retardation = 2"), ("Retardation = 3", "Sorbed = c^2 / 2"):
            summary = self.solve("box.prm", "Constants = c0 = 2", f"Material/{general}", "Material a/Where = x < 0.3",
                                 f"Material a/{own}")
            self.assertAlmostEqual(summary["mass"]["final"], (4 + 2 * 6) / 3, delta=1e-12)
            again = self.solve(self.folder / "case.prm", folder=self.scratch / "again")
            self.assertEqual(again["mass"], summary["mass"])


class ZeroOrderDecay(Reactions):
    def test_diffusion_leaves_a_dead_core(self):
        # In the steady state, c = (1 - x / 3)^2 up to x = 3.
        summary = self.solve("column.prm", "Material/Velocity = 0", "Material/Diffusion = 9", "Time/End = 50",
                             "Material/Zero-order decay = 2", "Time/Steps = 10", "Time/Scheme = backward euler",
                             "Boundary inlet/Type = concentration", "Boundary inlet/Factor = 1",
                             "Output/Points = 1, 0.5; 2.5, 0.5; 4, 0.5")
        self.assert_close(values(summary), [4 / 9, 1 / 36, 0], 2e-4)


class Solubility(Reactions):
    def test_isotopes_share_a_limit_by_their_totals(self):
        species = self.solve("box.prm", "Time/End = log(3)", "Species A/Constants = k = 1, c0 = 30",
                             "Species B/Constants = c0 = 30", "Solubility X/Species = A, B",
                             "Solubility X/Limit = 2")["species"]
        self.assert_close(values(species["A"]) + values(species["B"]), [0.5, 1.5], 1e-4)
        self.assertAlmostEqual(self.last_row()["precipitated"], 9.5, delta=1e-4)

    def test_a_precipitate_recedes_as_in_neumanns_solution(self):
        # With the front at 2 b sqrt(t), b exp(b^2) erf(b) = limit / (precipitate sqrt(pi)).
        b = 0.25
        total = 1 + 1 / (b * math.exp(b * b) * math.erf(b) * math.sqrt(math.pi))
        summary = self.solve("column.prm", "Material/Velocity = 0", "Material/Diffusion = 0.3", "Time/End = 16",
                             f"Material/Initial value = {total}", "Solubility S/Limit = 1", "Time/Steps = 200",
                             "Boundary inlet/Type = concentration", "Constants = c0 = 0")
        self.assert_close(values(summary), [math.erf(1 / 8) / math.erf(b), 1, 1], 0.01)
        self.assertAlmostEqual(summary["mass"]["boundary"] * math.erf(b) / (0.6 * math.sqrt(16 / math.pi)), -1,
                               delta=0.02)

    def test_behind_a_barrier_the_water_is_at_the_limit(self):
        # In the steady state, dispersion carries c = 10 - 9.99 exp(2 (x - 3)) to the barrier.
        for element in "polynomial", "mimetic":
            summary = self.solve("column.prm", "Material/Longitudinal dispersivity = 0.5", "Constants = c0 = 10",
                                 "Boundary inlet/Factor = 1", "Time/End = 20", "Time/Steps = 400",
                                 "Solubility S/Limit = x > 3 ? 0.01 : 100", f"Discretization/Element = {element}",
                                 "Output/Points = 2.55, 0.5; 3.15, 0.5; 5, 0.5")
            self.assertAlmostEqual(values(summary)[0], 10 - 9.99 * math.exp(-0.9), delta=0.4)
            self.assert_close(values(summary)[1:], [0.01, 0.01], 1e-4)

    def test_a_waste_holds_its_surface_at_the_limit(self):
        # Hardly any of it dissolves, so its own slow diffusion is no barrier.
        summary = self.solve("column.prm", "Material/Velocity = 0", "Material/Diffusion = 1", "Time/End = 100",
                             "Mesh/X cells = 2, 8", "Material waste/Where = x < 2", "Material waste/Diffusion = 0.01",
                             "Material waste/Initial value = 1e6", "Solubility S/Limit = 1", "Constants = c0 = 0",
                             "Boundary out/Sides = xmax", "Boundary out/Type = concentration")
        self.assert_close(values(summary), [1, 0.875, 0.75], 0.005)

    def test_with_an_isotherm_the_initial_total_is_still_w_c(self):
        summary = self.solve("box.prm", "Constants = c0 = 50", FREUNDLICH, "Solubility S/Limit = 1")
        self.assert_close([summary["mass"]["final"], summary["maximum"]], [50, 1], 1e-6)

    def test_a_limit_that_varies_drives_diffusion_between_saturated_cells(self):
        self.solve("box.prm", "Constants = c0 = 1000", "Material/Diffusion = 1", "Solubility S/Limit = 1 + x",
                   "Mesh/X cells = 12", "Material left/Where = x < 0.5")
        self.assertAlmostEqual(self.last_row()["transfer: (default) -> left"], 1, delta=0.01)


class Chains(Reactions):
    def test_a_daughter_gains_from_each_parent(self):
        summary = self.solve("box.prm", 'Species C/Parent = "1,1-A", B', "Species C/Yield = 1, 0.5",
                             "Species 1,1-A/Constants = k = 1, c0 = 1", "Species B/Constants = k = 2, c0 = 4",
                             "Species D/Parent = 1,1-A")
        self.assert_close([summary["species"][name]["mass"]["final"] for name in "CD"],
                          [3 - math.exp(-1) - 2 * math.exp(-2), 1 - math.exp(-1)], 1e-7)


class ChangingCoefficients(Reactions):
    def test_the_amounts_stay(self):
        periods = "Constants = c0 = 1", "Time/End = 1, 2", "Output/Times = 1, 2"
        for expected, *settings in (([1, 2.5], "Material/Retardation = t < 1 ? 5 : 2"),
                                    ([1, 2], "Material/Porosity = 0: 0.4, 1: 0.2"),
                                    ([1, 2], "Material/Sorbed = (t < 1 ? 5 : 1) * c^2"),
                                    ([0.25, 1], "Solubility S/Limit = 0: 0.25, 1: 3"),
                                    ([1, 1.5], "Immobile a/Porosity = 0: 2, 1: 1", "Immobile a/Initial value = 1",
                                     "Immobile a/Exchange rate = 20")):
            self.assert_close(values(self.solve("box.prm", *periods, *settings)), expected, 1e-4)

    def test_a_tolerance_sees_a_capacity_change_however_small_or_brief(self):
        for expected, setting in ((5e4, "Material/Retardation = t < 0.3 ? 1e5 : t < 0.6 ? 4 : 2"),
                                  (3, "Material/Retardation = 1 + 2 * exp(-1e4 * t)"),
                                  (1e-7, "Solubility S/Limit = t < 0.3 ? 1 : t < 0.6 ? 1e-6 : 1e-7"),
                                  (0.8, "Material/Sorbed = (t > 0.3) * max(c - 0.6, 0)")):
            summary = self.solve("box.prm", "Constants = c0 = 1", "Time/Tolerance = 0.01", setting)
            self.assert_close([values(summary)[0] / expected], [1], 0.01)

    def test_a_tolerance_chooses_the_periods(self):
        case = "Constants = c0 = 1", "Material/Decay rate = t < 0.3 ? 0 : t"
        self.assert_refused(["Material/Decay rate", "jumps", "0.3"], "box.prm", *case)
        summary = self.solve("box.prm", *case, "Time/Tolerance = 0.01")
        self.assert_close(values(summary), [math.exp(-0.455)], 1e-4)


class Together(Reactions):
    def test_any_windows_and_any_ranks_give_one_domain(self):
        one = self.scratch / "one"
        case = "column.prm", *EVERYTHING, "Time/Steps = 12", "Schwarz/Tolerance = 1e-9"
        self.solve(*case, "Decomposition/Subdomains = single", folder=one)
        for *settings, launcher in ((),), ("Time/Windows = 1", mpirun(2)):
            self.solve(*case, "Decomposition/Subdomains = blocks", *settings, launcher=launcher)
            self.assertLess(max(self.distance(one, name) for name in "AB"), 1e-6, settings)

    def test_subdomains_agree_while_nearly_all_of_a_first_trace_is_sorbed(self):
        case = (CLOUD, "Constants/cells = 10", "Time/End = 100", "Material/Initial value = 0", "Time/Tolerance =",
                "Time/Steps = 100", "Time/Scheme = sdirk4", "Material/Sorbed = 0.1 * c^0.6", "Boundary in/Sides = xmin",
                "Boundary in/Value = 1", "Boundary in/Factor = exp(-(t - 33)^2 / 4)")
        mass = self.solve(*case, "Decomposition/Subdomains = 2")["mass"]["final"]
        self.assertAlmostEqual(mass, 0.2 * math.sqrt(math.pi), delta=1e-4)

    def test_an_isotherm_under_a_moving_water_table_is_as_accurate_as_a_retardation(self):
        wedge = ROOT / "tests/modflow/models/wedge"
        (self.scratch / "wedge.prm").write_text("set Dimension = 3\n")
        case = ("wedge.prm", "Flow/Model = modflow", f"Flow/Grid = {wedge}.grb", f"Flow/Budget = {wedge}.cbc",
                "Material/Porosity = 0.2", "Material/Longitudinal dispersivity = 5", "Time/Steps = 10",
                "Time/Scheme = sdirk2", "Material/Initial value = column < 4")
        linear, found = (self.solve(*case, sorption)["mass"]["final"]
                         for sorption in ("Material/Retardation = 2", "Material/Sorbed = 0.2 * c"))
        self.assertAlmostEqual(found / linear, 1, delta=1e-4)

    def test_a_search_ends_although_a_fracture_runs_out_of_precipitate_at_once(self):
        summary = self.solve(HERE / "fractures/precipitate.prm")
        self.assertLess(summary["steps_per_cell"], 4000)
        self.assertLessEqual(summary["time_error"], 1e-3)

    def test_a_resumed_run_gives_the_same_bytes(self):
        points = "; ".join(f"{k / 100}, 0.5" for k in range(600))  # so that their file is the first to fill the disk
        case = ("column.prm", *EVERYTHING, "Time/Steps = 60, 30", "Material/Porosity = 0: 0.3, 2: 0.25",
                "Output/Fields = false", f"Output/Points = {points}")
        whole = self.scratch / "whole"
        self.execute(self.command(*case, folder=whole))
        size = (whole / "points.csv").stat().st_size * 3 // 4
        self.execute(self.command(*case), status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        self.assertIn("Resuming after", self.execute(self.command(*case, flags=["--resume"])))
        self.assertEqual(contents(self.folder)["budget-2-B.csv"], contents(whole)["budget-2-B.csv"])

    def test_random_cases_converge_and_keep_their_bounds(self):
        for seed in range(8):
            generator = random.Random(seed)

            def between(low, high):
                return low * (high / low)**generator.random()

            limit = between(1e-4, 1)
            choices = [f"Material/Sorbed = {between(0.01, 100)} * c^{between(0.4, 1.5)}",
                       f"Material/Zero-order decay = k * {between(1e-3, 1)}", f"Solubility S/Limit = {limit}"]
            chosen = generator.sample(choices, 1 + seed % 2)
            shared = ["Solubility S/Species = A, B"] if choices[2] in chosen else []
            self.solve("column.prm", *chosen, *shared, *ZONE, "Species A/Constants = k = 0.3", "Species B/Parent = A",
                       "Species B/Constants = c0 = 0", "Mesh/X cells = 8, 8", "Mesh/Y cells = 3", "Mesh/Y = 0, 0.05",
                       "Output/Points =", f"Material/Diffusion = {between(1e-3, 1)}", "Time/Steps = 16, 8",
                       "Time/Scheme = backward euler", "Material/Initial value = c0 * (x < 1 && y < 0.02)")
            for name in "AB":
                self.assertGreaterEqual(fields(self.folder, name)[-1].min(), 0, seed)
                self.assertLessEqual(fields(self.folder, name)[-1].max(), limit if shared else math.inf, seed)

    def test_mistakes_are_named(self):
        for words, *settings in (
                (["Material/Sorbed", "falls"], "Material/Sorbed = c * (1 - c)"),
                (["Material/Sorbed", "falls", "0.83333"], "Material/Sorbed = (0.8 - x) * c"),
                (["Material/Sorbed", "0 at c = 0"], "Material/Sorbed = 1 + c"),
                (["Material/Sorbed", "Retardation"], FREUNDLICH, "Material/Retardation = 2"),
                (["Material/Sorbed", "concentration"], FREUNDLICH, "Constants = c = 1"),
                (["Zero-order decay", "positive"], "Material/Zero-order decay = -1"),
                (["Immobile pores/Materials", "clay"], *ZONE, "Immobile pores/Materials = clay"),
                (["Solubility S/Limit", "positive"], "Solubility S/Limit = 0"),
                (["Solubility T/Species", "Solubility S"], "Solubility S/Limit = 1", "Solubility T/Limit = 2"),
                (["Species B/Yield", "each Parent"], "Species A/Yield = 1", "Species B/Parent = A",
                 "Species B/Yield = 1, 2"),
                (["Schwarz/Iteration", "Material/Sorbed"], FREUNDLICH, "Schwarz/Iteration = gmres"),
                (["Material/Porosity", "jumps"], "Material/Porosity = 0: 0.3, 0.5: 0.2")):
            self.assert_refused(words, "box.prm", *settings)
