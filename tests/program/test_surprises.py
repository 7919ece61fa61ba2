"""Input that would be solved otherwise than it was meant."""
from program import JUMPS, SMOOTH, ProgramTest

# Water at speed 1 carries c = 1 into a column, so the inflow is the time for which the inlet is on.
COLUMN = """
subsection Mesh
  set X       = 0, 5, 10
  set X cells = 40
end
subsection Time
  set End   = 1.1
  set Steps = 11
end
subsection Discretization
  set Advection = upwind
  set Lumping   = true
end
subsection Material
  set Diffusion = 1e-3
  set Velocity  = 1; 0
end
subsection Boundary
  set Type = open
end
subsection Boundary inlet
  set Sides = xmin
  set Value = 1
end
"""

# With these, the centered scheme grows without bound around a patch of fast diffusion.
PATCH = ("Mesh/X = -1, 1", "Mesh/Y = -1, 1", "Mesh/X cells = 24", "Mesh/Y cells = 24", "Time/End = 20",
         "Time/Steps = 2000", "Time/Scheme = sdirk2", "Material/Velocity = 1; 0.3",
         "Material/Diffusion = if(abs(x) < 0.3 && abs(y) < 0.3, 1, 1e-4)", "Boundary inlet/Value = 0")


class Surprises(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.scratch / "column.prm").write_text(COLUMN)

    def warnings(self, *settings):
        return " ".join(self.solve("column.prm", *settings)["warnings"])

    def test_a_switch_at_the_end_of_a_step_lets_the_right_mass_in(self):
        for key in ("Factor", "Value"):
            for formula, mass in (("t <= 0.3", 0.3), ("t < 0.7", 0.7), ("t > 0.3 && t < 0.6", 0.3)):
                summary = self.solve("column.prm", f"Boundary inlet/{key} = {formula}")
                self.assertAlmostEqual(summary["mass"]["final"], mass, delta=1e-9)
                self.assertEqual(summary["warnings"], [])

    def test_a_switch_inside_a_step_lets_the_right_mass_in(self):
        for settings, mass in ((["Boundary inlet/Factor = t < 0.25"], 0.25),
                               (["Boundary inlet/Value = t > 0.25 && t < 0.27"], 0.02),
                               (["Boundary inlet/Value = t", "Boundary inlet/Factor = 0: 1, 0.25: 0"], 0.25**2 / 2),
                               (["Material/Source = x > 3 && x < 4 && t < 0.25"], 1.1 + 0.25)):
            for scheme in "backward euler", "sdirk2":
                found = self.solve("column.prm", f"Time/Scheme = {scheme}", *settings)["mass"]["final"]
                self.assertAlmostEqual(found, mass, delta=1e-7, msg=settings)

    def test_points_have_no_slope_across_faces_that_nothing_passes(self):
        case = "column.prm", "Material/Diffusion = 0", "Output/Points = 0.01, 0.1; 2.2, 0.8"
        still = self.solve(*case, "Material/Velocity = 0", "Material/Initial value = 2",
                           "Discretization/Lumping = false", "Boundary/Type = concentration")
        self.assert_close(still["points"][0]["values"], [2, 2], 1e-12)
        fed = self.solve(*case, "Boundary side/Sides = ymin", "Boundary side/Type = flux", "Boundary side/Value = 1")
        self.assertLess(max(fed["points"][0]["values"]), 1.001 * fed["maximum"])

    def test_steps_that_the_materials_replace_everywhere_are_named(self):
        self.assertIn("Time/Steps has no effect", self.warnings("Material/Steps = 6"))
        self.assertEqual(self.warnings("Material/Steps = 6", "Time/Steps ="), "")
        self.assertEqual(self.warnings("Material fast/Where = x < 5", "Material fast/Steps = 22"), "")

    def test_a_comma_for_thousands_is_not_a_list_on_one_domain(self):
        single = "Decomposition/Subdomains = single"
        self.assert_refused(["Time/Steps", "comma", "1,200"], JUMPS, single, "Time/Steps = 1,200")
        self.assert_refused(["Time/Steps", "comma"], JUMPS, single, "Time/Steps = 12,500", "Mesh/X = 0, 1",
                            "Mesh/X cells = 9")
        self.assertEqual(self.solve(JUMPS, single, "Time/Steps = 100,200")["steps"], [[200]])

    def test_negative_values_are_named_also_when_a_boundary_feeds_them(self):
        for guess in ("zero", "random"):
            self.assertIn("goes negative", self.warnings(
                "Discretization/Advection = centered", "Discretization/Lumping = false", "Time/Steps = 1100",
                f"Schwarz/Initial guess = {guess}"))

    def test_values_above_the_data_are_named_unless_the_solute_piles_up(self):
        wiggles = "Discretization/Advection = centered", "Material/Initial value = 0.5", "Time/Steps = 110"
        self.assertRegex(self.warnings(*wiggles), r"reaches 1\.\d+, although the data stay under 1:")
        self.assertNotIn("stay under", self.warnings("Material/Initial value = 1", "Boundary/Type = flux",
                                                     "Boundary inlet/Type = open"))

    def test_an_unstable_scheme_is_a_fault_and_its_cure_works(self):
        case = "column.prm", *PATCH
        for data in "Material/Initial value = exp(-10 * (x^2 + y^2))", "Material/Source = exp(-10 * (x^2 + y^2))":
            summary = self.solve(*case, data, "Discretization/Advection = centered", "Discretization/Lumping = false",
                                 status=3)
            self.assertRegex(summary["fault"], "unstable.*Element = polynomial")
            cured = self.solve(*case, data, "Discretization/Element = polynomial", "Discretization/Advection =",
                               "Discretization/Lumping =")
            self.assertEqual(cured["minimum"], 0)
            self.assertGreater(self.solve(*case, data)["minimum"], -1e-6)
        closed_top = "Boundary top/Sides = ymax", "Boundary top/Type = flux"
        self.solve(*case, *closed_top, "Material/Initial value = exp(-10 * (x^2 + y^2))",
                   "Discretization/Advection = centered", "Discretization/Lumping = false", status=3)

    def test_an_unstable_scheme_is_a_fault_with_data_of_both_signs(self):
        centered = "Discretization/Advection = centered", "Discretization/Lumping = false"
        closed_top = "Boundary top/Sides = ymax", "Boundary top/Type = flux"
        halves = "Mesh/X = -1, 0, 1", "Mesh/X cells = 12, 12"
        for sign in "x", "sin(t)":
            case = "column.prm", *PATCH, "Time/Steps = 400", f"Material/Source = {sign} * exp(-10 * (x^2 + y^2))"
            for more in (), ("Time/End = 10, 20",), ("Boundary/Type = concentration",), closed_top, halves:
                with self.subTest(sign=sign, more=more):
                    self.assertIn("unstable", self.solve(*case, *more, *centered, status=3)["fault"])
                    self.assertLess(self.solve(*case, *more)["maximum"], 10)

    def test_data_inside_one_cell_widen_the_bounds(self):
        still = "Material/Velocity = 0; 0", "Boundary inlet/Value = 0", "Mesh/Y cells = 1"
        spot = "(abs(x - 1.03) < 0.015 || abs(x - 1.1) < 0.015)"
        for height in 1000, -1000:
            for data in (("Material/Initial value = 0.1", f"Material/Source = {height} * {spot}"),
                         (f"Material/Initial value = 0.1 + {height} * {spot}",)):
                summary = self.solve("column.prm", *still, *data)
                self.assertGreater(max(summary["maximum"], -summary["minimum"]), 10)
                self.assertEqual(summary["warnings"], [])

    def test_the_water_of_every_period_counts_for_the_bounds(self):
        darcy = ("Flow/Model = darcy", "Material/Velocity =", "Material/Conductivity = 1", "Time/End = 1, 2",
                 "Boundary inlet/Head = 0", "Boundary inlet/Type = open", "Boundary/Type = flux")
        late_well = "Well cold/Position = 3.01, 0.51", "Well cold/Rate = 0: 0, 1: 1", "Well cold/Value = -5"
        self.assertEqual(self.warnings(*darcy, *late_well, "Material/Initial value = 1"), "")
        evaporation = "Boundary top/Sides = xmax", "Boundary top/Type = flux", "Boundary top/Water flux = 0: -5, 1: 0"
        for value in 1, -1:
            found = self.warnings(*darcy, *evaporation, f"Material/Initial value = {value}",
                                  f"Boundary inlet/Value = {value}")
            self.assertNotIn("stay under", found)

    def test_a_reference_that_fails_near_an_edge_is_refused_before_the_run(self):
        for setting in ("Reference/Concentration = sqrt(x - 0.01)", "Reference/Flux = 0; log(0.99 - y)"):
            for flags in (["--check"], []):
                text = self.assert_refused([setting.split(" =")[0], "NaN"], SMOOTH, setting, flags=flags)
                self.assertNotIn("iteration", text)

    def test_a_single_domain_reference_that_fails_leaves_the_finished_run(self):
        self.assert_refused(["NaN", "t = 0.55"], "column.prm", "Boundary inlet/Factor = sqrt(abs(t - 0.55) - 0.01)",
                            "Reference/Single domain steps = 2", "Time/Sampling = stage")
        self.assertIn("reference", (self.folder / "summary.json").read_text())
