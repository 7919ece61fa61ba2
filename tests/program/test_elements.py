"""The elements against closed forms, with all that they must work with."""
import math

import numpy as np

from program import JUMPS, SMOOTH, ProgramTest, fields, mpirun

CLOUD = """
subsection Mesh
  set X = 0, 1.5
  set X cells = 30
  set Y cells = 20
end
subsection Time
  set End = 0.6
  set Steps = 120
  set Scheme = sdirk2
end
subsection Boundary
  set Type = open
end
subsection Material
  set Velocity = cos(0.52); sin(0.52)
  set Longitudinal dispersivity = 0.0025
  set Transverse dispersivity = 0.00025
  set Initial value = exp(-200 * ((x - 0.25)^2 + (y - 0.25)^2))
end
"""

WELL = """
subsection Mesh
  set X = -105, 105
  set X cells = 21
  set Y = -105, 105
  set Y cells = 21
end
subsection Flow
  set Model = darcy
end
subsection Time
  set End = 100
  set Steps = 50
end
subsection Material
  set Porosity = 0.25
  set Conductivity = 10
  set Longitudinal dispersivity = 0.1
end
subsection Boundary
  set Type = open
  set Head = 0
end
subsection Well in
  set Position = 0, 0
  set Rate = 20
  set Value = 1
end
subsection Output
  set Points = 0, 0; 20, 0; 90, 0
  set Times = 10, 100
end
"""

ZONE = """
subsection Mesh
  set X = 0, 0.2, 0.6, 1
  set X cells = 4
  set Y cells = 2
end
subsection Time
  set End = 400
  set Steps = 20
end
subsection Material
  set Diffusion = 0.1
end
subsection Material zone
  set Where = x < 0.4
  set Fixed concentration = 2
end
subsection Boundary
  set Type = flux
end
subsection Boundary sink
  set Sides = xmax
  set Type = concentration
end
subsection Output
  set Points = 0.1, 0.5; 0.7, 0.5
end
"""


def cloud_means():
    """Of the exact solution at the end, on the cells of CLOUD."""
    nodes, weights = np.polynomial.legendre.leggauss(4)
    x, y = ((np.arange(n)[:, None] + (1 + nodes) / 2) / 20 for n in (30, 20))
    z = (x[None, :, None, :] - 0.25 + 1j * (y[:, None, :, None] - 0.25)) * np.exp(-0.52j) - 0.6
    exact = 0.0025 / math.sqrt(0.0055 * 0.0028) * np.exp(-z.real**2 / 0.011 - z.imag**2 / 0.0056)
    return (exact @ weights @ weights / 4).ravel()


class ElementTest(ProgramTest):
    def case(self, text):
        path = self.scratch / "case.prm"
        path.write_text(text)
        return path

    def cloud_error(self):
        return np.linalg.norm(fields(self.folder)[-1] - cloud_means()) / np.linalg.norm(cloud_means())


class Accuracy(ElementTest):
    def test_each_degree_has_its_order(self):
        for element, degree, order in (("polynomial", 0, 2), ("polynomial", 1, 3), ("polynomial", 2, 4),
                                       ("raviart-thomas", 1, 2), ("raviart-thomas", 2, 3)):
            with self.subTest(element=element, degree=degree):
                coarse, fine = (self.solve(SMOOTH, f"Discretization/Element = {element}", "Time/Scheme = sdirk2",
                                           f"Discretization/Degree = {degree}", f"Mesh/X cells = {n}",
                                           f"Mesh/Y cells = {2 * n}", "Time/Steps = 200, 150",
                                           "Schwarz/Tolerance = 1e-10")["errors"] for n in (3, 6))
                self.assertGreater(math.log2(coarse["concentration"] / fine["concentration"]), order - 0.2)
                self.assertGreater(math.log2(coarse["flux"] / fine["flux"]), degree + 0.8)

    def test_an_oblique_cloud_stays_sharp_and_keeps_its_bounds_and_mass(self):
        summary = self.solve(self.case(CLOUD))
        self.assertEqual((summary["degree"], summary["warnings"], summary["minimum"]), (1, [], 0))
        self.assertLess(self.cloud_error(), 0.02)
        c = fields(self.folder)[-1]
        self.assertGreaterEqual(c.min(), 0)
        self.assertAlmostEqual(c @ fields(self.folder, "volume")[-1] / summary["mass"]["final"], 1, places=10)
        self.assertTrue(0 < summary["moved_mass"] < 0.02)

    def test_a_well_fills_the_circle_that_holds_its_water(self):
        summary = self.solve(self.case(WELL))  # the circle's radius is 50
        self.assert_close(summary["points"][-1]["values"], [1, 1, 0], 0.01)
        self.assertEqual((summary["minimum"], summary["maximum"]), (0, 1))
        self.assertAlmostEqual(summary["mass"]["final"], 2000, delta=0.1)
        self.assert_budget_closes(summary)

    def test_a_fixed_zone_holds_its_faces_however_it_is_cut(self):
        for degree in "0123":
            for subdomains in ("blocks", "materials", "single"):
                summary = self.solve(self.case(ZONE), f"Discretization/Degree = {degree}",
                                     f"Decomposition/Subdomains = {subdomains}", "Schwarz/Tolerance = 1e-10")
                self.assert_close(summary["points"][-1]["values"], [2, 1], 1e-8)
                self.assert_budget_closes(summary)

    def test_a_fixed_value_that_jumps_on_its_rim_holds_at_map_coordinates(self):
        summary = self.solve(self.case(ZONE), "Mesh/X = 5e6, 5e6 + 0.2, 5e6 + 0.6, 5e6 + 1",
                             "Material zone/Where = x < 5e6 + 0.4", "Output/Points = 5e6 + 0.7, 0.5",
                             "Material zone/Fixed concentration = 2 * (x < 5e6 + 0.4)")
        self.assert_close(summary["points"][-1]["values"], [1], 1e-5)

    def test_clean_water_through_a_part_of_a_face_lowers_the_bound(self):
        summary = self.solve(self.case(CLOUD), "Mesh/X cells = 6", "Mesh/Y cells = 2", "Material/Initial value = 1",
                             "Material/Velocity = y - 0.24; 0", "Boundary in/Sides = xmin", "Boundary in/Value = 1")
        self.assertLess(summary["minimum"], 0.99)

    def test_a_coarse_step_brings_the_bounds_of_its_later_data(self):
        summary = self.solve(self.case(ZONE), "Material zone/Fixed concentration =", "Time/End = 1",
                             "Time/Steps = 10, 1, 1", "Boundary sink/Sides = xmin", "Boundary sink/Value = 1",
                             "Boundary sink/Factor = 0: 0, 0.6: 1", "Output/Times = 0.5, 1")
        self.assertLess(summary["moved_mass"], 0.05)

    def test_a_mesh_that_is_far_too_coarse_is_named(self):
        summary = self.solve(self.case(CLOUD), "Mesh/X cells = 9", "Mesh/Y cells = 6", "Discretization/Degree = 0",
                             "Output/Fields = false")
        self.assertGreater(summary["moved_mass"], 0.05)
        self.assertRegex(summary["warnings"][0], r"too coarse, above all near \(")

    def test_subdomains_and_ranks_leave_the_solution_of_one_domain(self):
        single = self.scratch / "single"
        for degree in "03":
            settings = (self.case(WELL), f"Discretization/Degree = {degree}", "Time/Steps = 10")
            alone = self.solve(*settings, folder=single)
            cut = self.solve(*settings, "Decomposition/Subdomains = 5", "Schwarz/Tolerance = 1e-11", launcher=mpirun(2))
            self.assertLess(self.distance(single), 1e-7)
            self.assert_close(cut["points"][-1]["values"], alone["points"][-1]["values"], 1e-7)


class ToleranceOfTheMesh(ElementTest):
    def test_bounds_the_error(self):
        summary = self.solve(self.case(CLOUD), "Discretization/Tolerance = 0.02")
        self.assertTrue(self.cloud_error() <= summary["space_error"] <= 0.02)
        self.assertEqual(summary["degree"], 2)

    def test_goes_with_that_of_the_steps(self):
        summary = self.solve(self.case(CLOUD), "Discretization/Tolerance = 0.02", "Time/Tolerance = 0.005")
        self.assertLessEqual(summary["time_error"], 0.005)
        self.assertLess(self.cloud_error(), summary["time_error"] + summary["space_error"])

    def test_says_where_to_refine_if_no_degree_reaches_it(self):
        summary = self.solve(self.case(CLOUD), "Discretization/Tolerance = 1e-4", "Mesh/X cells = 6",
                             "Mesh/Y cells = 4", status=3)
        self.assertEqual(summary["degree"], 3)
        self.assertIn("Refine the mesh, above all near (", summary["fault"])


class Keys(ElementTest):
    def test_advection_or_lumping_chooses_the_mimetic_element(self):
        for setting in ("Advection = upwind", "Lumping = false"):
            text = self.execute(self.command(self.case(CLOUD), f"Discretization/{setting}", flags=["--check"]))
            self.assertIn("mimetic element of degree 0", text)

    def test_pairs_that_cannot_work_are_refused_by_name(self):
        for element, other in (("polynomial", "Advection = upwind"), ("raviart-thomas", "Lumping = true"),
                               ("mimetic", "Degree = 1"), ("mimetic", "Tolerance = 0.1")):
            self.assert_refused([element, other.split()[0]], JUMPS, f"Discretization/Element = {element}",
                                f"Discretization/{other}")
        self.assert_refused(["Tolerance", "Degree"], self.case(CLOUD), "Discretization/Degree = 3",
                            "Discretization/Tolerance = 0.1")
