"""What the examples leave out. Every run also checks that its mass budget closes."""
import itertools
import unittest

import numpy as np
from numpy.testing import assert_allclose

from closed_forms import fed_inlet, heated_wall, held_inlet, pulse
from program import CASES, EXAMPLES, gmsh, run

CENTERED = "Discretization/Advection = centered"
MONOTONE = "Discretization/Advection = minimal upwind", "Discretization/Lumping = true"


class Column(unittest.TestCase):
    x = np.array([0.52, 2.02, 3.52, 5.02, 7.02])
    held = "Boundary inlet/Type = concentration"

    def check(self, settings, exact, within=0.002):
        result = run(CASES / "column.prm", *settings)
        assert_allclose(result.values()[-1], exact, rtol=0, atol=within * max(exact))

    def test_held_inlet_matches_ogata_and_banks(self):
        self.check([self.held, "Material/Decay rate = 0"], held_inlet(self.x, 10, 0.5, 0.25))

    def test_sorbed_and_dissolved_solute_decay_alike(self):
        self.check([self.held], held_inlet(self.x, 10, 0.5, 0.25, decay=0.1))

    def test_open_inlet_is_of_the_third_type(self):
        self.check([], fed_inlet(self.x, 10, 0.5, 0.25, lambda s: 0.1))

    def test_flux_boundary_gives_the_total_flux(self):
        self.check(["Boundary inlet/Type = flux", "Boundary inlet/Value = 0.5"],
                   fed_inlet(self.x, 10, 0.5, 0.25, lambda s: 0.1))

    def test_flux_boundary_without_flow_matches_the_heated_wall(self):
        self.check(["Boundary inlet/Type = flux", "Material/Velocity = 0; 0", "Material/Decay rate = 0",
                    "Material/Diffusion = 1"], heated_wall(self.x, 10, 1, 1))

    def test_boundary_follows_a_formula_in_time(self):
        for key in "Value", "Factor":
            with self.subTest(key):
                self.check([self.held, f"Boundary inlet/{key} = exp(-0.1 * t)"],
                           np.exp(-1) * held_inlet(self.x, 10, 0.5, 0.25))

    def test_boundary_follows_a_table(self):
        self.check([self.held, "Boundary inlet/Factor = 0: 1, 3.333: 0"],
                   pulse(lambda t: held_inlet(self.x, t, 0.5, 0.25, decay=0.1), 10, 3.333), within=0.005)


class Tables(unittest.TestCase):
    def test_released_mass_is_exact_on_any_time_grid(self):
        source, wall = 2 * (2 * 0.0041 + 0.5 * 0.414), 3 * (0.313 + 4 * 0.063)
        for grid in (["Time/Steps = 1"], ["Time/Steps = 7, 3"], ["Time/Steps = 12, 51", "Time/Windows = 3"],
                     ["Time/End = 0.115, 0.6, 1", "Time/Steps = 2, 3; 5, 1; 4, 9"]):
            with self.subTest(grid):
                mass = run(CASES / "pulses.prm", *grid).summary["mass"]
                assert_allclose([mass["source"], mass["boundary"]], [source, wall], rtol=1e-11)

    def test_robin_conditions_lose_no_mass_between_unequal_steps(self):
        mass = run(CASES / "pulses.prm", "Time/Steps = 7, 3", "Schwarz/Transmission = two-sided robin",
                   "Schwarz/Tolerance = 1e-12").summary["mass"]
        assert_allclose(mass["final"], mass["source"] + mass["boundary"], rtol=1e-10)


class Bounds(unittest.TestCase):
    corners = "Output/Points = 0, 0.1; 0.1, 0.1; 0.2, 0.9; 0.5, 0.3; 1, 1; 1.3, 0.7"

    def test_upwinding_with_lumping_keeps_the_bounds(self):
        for scheme, steps in itertools.product(("upwind", "minimal upwind"), (3, 30, 300)):
            with self.subTest(scheme=scheme, steps=steps):
                result = run(CASES / "front.prm", *MONOTONE, f"Discretization/Advection = {scheme}",
                             f"Time/Steps = {steps}", self.corners)
                self.assertGreater(min(result.summary["minimum"], result.curves()[1].min()), -1e-9)
                for largest in result.summary["maximum"], result.curves()[1].max():
                    self.assertTrue(0.9 < largest < 1 + 1e-9)
                self.assertEqual(result.summary["warnings"], [])

    def test_points_keep_bounds_that_are_not_zero_and_one(self):
        values = run(CASES / "front.prm", *MONOTONE, self.corners, "Material/Initial value = 5",
                     "Material/Velocity = 1; 0", "Boundary inlet/Where = 1",
                     "Boundary inlet/Factor = 0: 7, 0.5: 2").curves()[1]
        self.assertTrue(2 - 1e-9 < values.min() < 2.1 and 6.9 < values.max() < 7 + 1e-9)

    def test_points_stay_exact_for_a_linear_solution_up_to_the_corners(self):
        keys = "Material/Initial value", "Boundary/Value", "Boundary inlet/Value"
        linear = [f"{key} = 1 + x + 2 * y" for key in keys]
        result = run(CASES / "front.prm", *MONOTONE, *linear, "Material/Velocity = 0", "Boundary/Type = concentration",
                     "Output/Points = 0, 0; 2, 2; 0.3, 0.7")
        assert_allclose(result.values()[0], [1, 7, 2.7], rtol=1e-9)

    def test_minimal_upwinding_is_the_centered_scheme_up_to_a_peclet_number_of_two(self):
        minimal, centered = (run(CASES / "front.prm", *MONOTONE, "Material/Diffusion = 0.05", *more).fields()["c"]
                             for more in ((), ("Discretization/Advection = centered",)))
        assert_allclose(minimal, centered, rtol=0, atol=1e-9)


class Dispersion(unittest.TestCase):
    def test_a_cloud_spreads_by_each_of_three_dispersivities(self):
        """Its variance grows by 2 a |u| t / w along each axis, and backward Euler adds u^2 dt t along the flow."""
        cloud, variances = run(CASES / "cloud.prm"), []
        for index in 0, 1:
            fields = cloud.fields(index, dimension=3)
            variances.append(np.diag(np.cov(fields.centres.T, aweights=abs(fields["c"]), ddof=0)))
        assert_allclose(variances[1] - variances[0], [2 * 0.3 + 0.02, 2 * 0.2, 2 * 0.1], rtol=0.01)


class Warnings(unittest.TestCase):
    def check(self, result, topic, *advice):
        found = [warning for warning in result.summary["warnings"] if topic in warning]
        self.assertEqual(len(found), 1, result.summary["warnings"])
        self.assertIn(found[0], result.stderr)
        for word in advice:
            self.assertIn(word, found[0])

    def test_high_peclet_number_and_negative_result_name_the_keys_that_help(self):
        result = run(CASES / "front.prm", CENTERED)
        self.assertLess(result.summary["minimum"], -0.01)
        for topic in "Peclet", "negative":
            self.check(result, topic, "Element = polynomial")
        self.assertEqual(run(CASES / "front.prm").summary["warnings"], [])

    def test_no_diffusion_with_the_centered_scheme_gets_the_advice_to_take_the_default(self):
        self.check(run(CASES / "front.prm", CENTERED, "Material/Diffusion = 0"), "nothing diffuses", "polynomial")

    def test_triangles_get_no_promise_of_bounds_and_the_advice_to_upwind_fully(self):
        result = run(EXAMPLES / "injection.prm", *MONOTONE, "Material/Diffusion = 0.05", "Time/Scheme = backward euler",
                     "Material/Steps = 400", "Material near/Steps = 400")
        self.check(result, "not promised", "Lumping", "triangle")
        self.check(result, "Peclet", "Advection = upwind")

    def test_triangles_are_flushed_although_nothing_disperses_across_the_flow(self):
        result = run(EXAMPLES / "injection.prm", "Material/Diffusion = 0", "Material/Longitudinal dispersivity = 5",
                     "Time/Scheme = backward euler", "Time/End = 1e4", "Output/Times =", CENTERED)
        self.check(result, "are upwinded", "Transverse dispersivity")
        assert_allclose(result.fields()["c"], 1, rtol=1e-3)

    def test_velocity_with_a_divergence_is_reported(self):
        self.check(run(CASES / "front.prm", *MONOTONE, "Material/Velocity = 1 + x; 0"), "conserve water", "darcy")

    def test_velocity_that_jumps_between_materials_is_reported(self):
        result = run(CASES / "front.prm", *MONOTONE, "Material east/Where = x > 1", "Material east/Velocity = 2; 0.7")
        self.check(result, "conserve water")

    def test_curved_flow_that_conserves_water_is_not_reported(self):
        result = run(CASES / "front.prm", *MONOTONE, "Material/Velocity = 1 + x * cos(y); -sin(y)")
        self.assertEqual(result.summary["warnings"], [])

    def test_interface_defect_is_reported_only_above_one_percent(self):
        def solve(steps):
            result = run(EXAMPLES / "fast-channel.prm", *MONOTONE, "Mesh/X cells = 50", "Time/End = 20",
                         "Output/Times =", "Material channel/Steps = 80", f"Time/Steps = {steps}",
                         "Time/Scheme = backward euler", "Schwarz/Transmission = weighted ventcel")
            return result, abs(result.summary["mass"]["interface_defect"] / result.summary["mass"]["final"])

        coarse, share = solve(8)
        self.assertGreater(share, 0.01)
        self.check(coarse, "interface defect", "fitted ventcel")
        fine, share = solve(40)
        self.assertLess(share, 0.01)
        self.assertNotIn("interface defect", fine.stderr)


class DarcyInThreeDimensions(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.fields = run(CASES / "darcy-3d.prm").fields(dimension=3)
        cls.z = cls.fields.centres[:, 2]

    def test_layers_in_series_give_the_exact_flow_and_head(self):
        assert_allclose(self.fields["velocity"] - [0, 0, 0.25], 0, atol=1e-7)
        assert_allclose(self.fields["head"], np.interp(self.z, [0, 4, 10], [1, 0.75, 0]), rtol=0, atol=1e-6)

    def test_flow_carries_the_solute(self):
        assert_allclose(self.fields["c"], fed_inlet(self.z, 4, 1, 0.3, lambda s: 0), rtol=0, atol=0.004)


class GmshMeshes(unittest.TestCase):
    def check(self, dimension):
        masses = []
        for form, subdomains, count in ("msh22", "materials", 2), ("msh41", "materials", 2), ("msh41", "5", 5):
            with self.subTest(form=form, subdomains=subdomains):
                mesh = gmsh(CASES / f"lens-{dimension}d.geo", dimension, "-format", form)
                summary = run(CASES / "lens.prm", f"Dimension = {dimension}", mesh, "Mesh/Inner groups = ignore",
                              f"Decomposition/Subdomains = {subdomains}").summary
                self.assertEqual(summary["subdomains"], count)
                self.assertGreater(summary["mass"]["decay"], 1e-4)  # the solute has entered the lens
                self.assertLess(max(summary["errors"].values()), 1e-8)
                masses.append(summary["mass"]["final"])
        assert_allclose(masses, masses[0], rtol=1e-8)

    def test_equal_steps_give_the_single_domain_on_quadrilaterals(self):
        self.check(2)

    def test_equal_steps_give_the_single_domain_on_hexahedra(self):
        self.check(3)
