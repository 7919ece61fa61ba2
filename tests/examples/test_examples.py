"""Each shipped example against its exact solution. Every run also checks that its mass budget closes."""
import unittest

import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import trapezoid

import comparisons
from closed_forms import bateman, held_inlet
from comparisons import compare
from program import EXAMPLES, ROOT, gmsh, run
from radial_forms import pulled_back_in_rings


class Example(unittest.TestCase):
    name = ""

    @classmethod
    def setUpClass(cls):
        cls.comparison = compare(cls.name)
        cls.result = cls.comparison.run


class Catalogue(unittest.TestCase):
    def test_every_example_has_a_comparison_a_page_and_a_picture(self):
        pages = ROOT / "doc" / "examples"
        names = {case.stem for case in EXAMPLES.glob("*.prm")}
        self.assertEqual(names, {*comparisons.SAMPLES, "solvent-chain", "fracture-network"})  # see their tests
        for name in names:
            page = "solvent-chain.md" if name == "solvent-column" else f"{name}.md"
            self.assertIn(f"({page})", (pages / "README.md").read_text())
            self.assertIn(f"({name}.png)", (pages / page).read_text())
            self.assertTrue((pages / f"{name}.png").is_file())


class LayeredColumn(Example):
    name = "layered-column"

    def test_closed_form_rounds_to_the_published_table(self):
        assert_allclose(self.comparison.exact, comparisons.COLUMN_TABLE, rtol=0, atol=5e-4)

    def test_profiles_match_the_closed_form(self):
        self.assertLess(self.comparison.error(), 0.0003)

    def test_nothing_is_warned_about(self):
        self.assertEqual(self.result.summary["warnings"], [])


class ObliquePlume(Example):
    name = "oblique-plume"

    def test_every_cell_matches_the_closed_form(self):
        self.assertLess(self.comparison.error(), 0.0005)

    def test_leaked_mass_is_rate_times_time(self):
        assert_allclose(self.result.summary["mass"]["source"], 100 * 200, rtol=1e-8)

    def test_nothing_is_warned_about(self):
        self.assertEqual(self.result.summary["warnings"], [])


class MatrixDiffusion(Example):
    name = "matrix-diffusion"

    def test_fracture_and_rock_match_the_closed_form(self):
        self.assertLess(self.comparison.error(), 0.001)

    def test_nothing_is_warned_about(self):
        self.assertEqual(self.result.summary["warnings"], [])


class NearField(Example):
    name = "near-field"

    def test_neptunium_matches_the_closed_form_while_its_waste_lasts(self):
        self.assertLess(self.comparison.error(), 0.002)

    def test_it_is_solved_with_steps_that_outlast_the_waste(self):
        for steps in 10, 20, 40:
            run(EXAMPLES / "near-field.prm", "Time/Tolerance =", f"Time/Steps = {steps}", "Output/Times = 2e6",
                "Time/Scheme = backward euler")

    def test_release_and_decay_use_up_the_waste(self):
        # Beyond the buffer's time lag, dM/dt = -k M - F with the steady flux F out of the waste.
        decay, capacity = np.log(2) / 2.14e6, 0.4 * 500
        rate = np.sqrt(capacity * decay / 3e-3)
        flux, taken_up = 3e-6 * rate / np.tanh(0.7 * rate), capacity * 1e-3 * 0.7 / 3
        nearly_gone = (2 - taken_up + flux / decay) * np.exp(-decay * 4e5) - flux / decay
        left = np.interp([4e5, 5e5], self.result.budget("time"), self.result.budget("precipitated"))
        np.testing.assert_allclose(left, [nearly_gone, 0], atol=0.005)

    def test_nothing_is_warned_about(self):
        self.assertEqual(self.result.summary["warnings"], [])


class FractureNetwork(unittest.TestCase):
    def test_short_steps_in_the_fractures_alone_give_the_outflow_of_short_steps_everywhere(self):
        case, coarse = EXAMPLES / "fracture-network.prm", ("Mesh/X cells = 20", "Mesh/Y cells = 20")
        local, single = run(case, *coarse), run(case, *coarse, "Decomposition/Subdomains = single")
        (_, found), (_, expected) = map(comparisons.network_outflow, (local, single))
        self.assertLess(abs(found - expected).max(), 0.005 * expected.max())
        self.assertLess(local.summary["rounds"], 3)
        self.assertEqual(local.summary["warnings"], [])


class FastChannel(Example):
    name = "fast-channel"

    def test_flow_is_parallel_and_follows_the_harmonic_mean(self):
        fields = self.result.fields()
        exact = comparisons.channel_velocity(fields.centres[:, 1])
        assert_allclose(fields["velocity"][:, 0], exact, rtol=1e-6)
        assert_allclose(fields["velocity"][:, 1] / exact, 0, atol=1e-6)

    def test_head_matches_the_closed_form(self):
        fields = self.result.fields()
        assert_allclose(fields["head"], comparisons.channel_head(fields.centres[:, 0]), rtol=0, atol=1e-4)

    def test_breakthrough_matches_the_closed_form(self):
        self.assertLess(self.comparison.error(), 0.006)

    def test_nothing_is_warned_about(self):
        self.assertEqual(self.result.summary["warnings"], [])

    def test_local_steps_are_closer_to_fine_steps_than_coarse_ones_are(self):
        single = "Decomposition/Subdomains = single"
        fine, coarse = compare(self.name, single), compare(self.name, single, "Material channel/Steps =")
        self.assertLess(fine.error(), 0.008)
        self.assertLess(abs(self.comparison.computed - fine.computed).max(),
                        0.7 * abs(coarse.computed - fine.computed).max())


class Repository(Example):
    name = "repository"

    def test_middle_matches_the_one_dimensional_closed_form(self):
        self.assertEqual(self.result.summary["subdomains"], 9)
        self.assertLess(self.comparison.error(), 0.0005)
        assert_allclose(self.comparison.computed[-1], self.comparison.exact[-1], rtol=0.002)

    def test_released_mass_is_exact(self):
        assert_allclose(self.result.summary["mass"]["source"], 1e-5 * 2950 * 10 * 1e5, rtol=1e-12)

    def test_seconds_and_tiny_concentrations_give_the_same_answer(self):
        seconds = run(EXAMPLES / "repository.prm", "Constants = year = 3.15576e7, second = 1",
                      "Material repository/Source = 1e-14 / year")
        assert_allclose(1e9 * seconds.values(), self.result.values(), rtol=1e-6)
        self.assertAlmostEqual(seconds.summary["iterations"], self.result.summary["iterations"], delta=1)


class Inclusion(Example):
    name = "inclusion"

    def test_steady_state_matches_the_closed_form(self):
        self.assertLess(self.comparison.error(), 5e-4)
        self.assertLess(self.result.summary["errors"]["flux"], 0.015)

    def test_errors_halve_with_the_cell_size(self):
        coarse, fine = (run(EXAMPLES / "inclusion.prm", gmsh(EXAMPLES / "inclusion.geo", 2, "-setnumber", "size", size))
                        for size in ("0.3", "0.15"))
        for name, error in fine.summary["errors"].items():
            self.assertLess(error, 0.6 * coarse.summary["errors"][name])


class Injection(Example):
    name = "injection"

    def test_every_triangle_matches_the_closed_form(self):
        self.assertEqual(self.result.fields().shapes, {"triangle"})
        self.assertLess(self.comparison.error(), 0.005)

    def test_flow_is_radial_and_falls_with_the_distance(self):
        fields = self.result.fields()
        exact = 20 / (2 * np.pi) * fields.centres / np.sum(fields.centres**2, axis=1, keepdims=True)
        errors = np.linalg.norm(fields["velocity"][:, :2] - exact, axis=1) / np.linalg.norm(exact, axis=1)
        self.assertLess(errors.mean(), 0.03)

    def test_the_quarter_holds_a_quarter_of_what_was_injected(self):
        assert_allclose(self.result.summary["mass"]["final"], 20 * 4 / 4, rtol=0.002)

    def test_nothing_is_warned_about(self):
        self.assertEqual(self.result.summary["warnings"], [])


class Spill(Example):
    name = "spill-3d"

    def test_every_cell_matches_the_closed_form(self):
        self.assertLess(self.comparison.error(), 0.025)

    def test_mass_decays_with_its_half_life(self):
        mass = self.result.summary["mass"]
        assert_allclose(mass["decay"] / mass["initial"], 1 - 0.5**0.5, rtol=0.003)

    def test_centre_moves_at_the_retarded_speed(self):
        centre = np.average(self.result.fields(dimension=3).centres, axis=0, weights=self.comparison.computed)
        assert_allclose(centre, [10, 4, -2], rtol=0, atol=0.05)


class PointSource(Example):
    name = "point-source"

    def test_cells_beyond_twenty_metres_match_the_closed_form(self):
        self.assertLess(self.comparison.error(), 0.011)

    def test_the_aquifer_holds_what_the_well_has_leaked(self):
        assert_allclose(self.result.budget("well: leak")[-1], 3650, rtol=1e-12)
        assert_allclose(self.result.summary["mass"]["final"], 3650, rtol=1e-3)


class RadialInjection(Example):
    name = "radial-injection"

    def test_closed_form_holds_the_injected_mass(self):
        r = np.arange(0.05, 200, 0.1)
        assert_allclose(0.3 * 2 * np.pi * 0.1 * r @ comparisons.radial(r, 27), 100 * 27, rtol=1e-4)

    def test_profiles_match_the_closed_form(self):
        self.assertLess(self.comparison.error(), 0.002)

    def test_head_is_thiems(self):
        assert_allclose(self.result.summary["observations"]["east"]["head"], 50 / np.pi * np.log(150 / 40), rtol=1e-3)


class PushAndPull(Example):
    name = "push-and-pull"

    def test_pumped_water_matches_the_approximate_closed_form(self):
        self.assertLess(self.comparison.error(), 0.045)

    def test_pumped_water_matches_fine_rings(self):
        times, curves = self.result.curves()
        volumes, exact = pulled_back_in_rings(dispersivity=0.25, radius=20)
        assert_allclose(np.interp(10 + 10 * volumes, times, curves[:, 0]), exact, rtol=0, atol=0.001)

    def test_the_well_takes_back_what_it_gave(self):
        given = self.result.budget("well: test")
        assert_allclose(given.max(), 100 * np.pi, rtol=1e-12)
        self.assertLess(abs(given[-1]), 1e-3 * given.max())


class Landfill(Example):
    name = "landfill"

    def test_the_whole_load_crosses_the_plane_and_leaves_in_the_end(self):
        self.assertLess(self.comparison.error(), 1e-6)

    def test_the_river_takes_the_recharge_that_the_well_leaves(self):
        assert_allclose(self.result.summary["water"]["Boundary river"], -(0.15 * 1000 * 600 - 25000) / 20, rtol=1e-10)


class FarField(Example):
    name = "far-field"

    def test_what_the_clay_holds_matches_the_slab(self):
        self.assertEqual(self.result.fields().shapes, {"triangle"})
        self.assertLess(self.comparison.error(), 0.003)

    def test_totals_follow_bateman_while_nothing_has_left(self):
        for nuclide, exact in zip(comparisons.NUCLIDES[1:], 50 * bateman(comparisons.ACTINIDES, 1e5)):
            budget = self.result.table("budget", nuclide)
            assert_allclose(np.interp(1e5, budget["time"], budget["mass"]), exact, rtol=2e-4)

    def test_each_daughter_gains_what_its_parent_loses(self):
        budgets = [self.result.table("budget", nuclide) for nuclide in comparisons.NUCLIDES[1:]]
        for parent, daughter in zip(budgets, budgets[1:]):
            for material in "vaults", "clay", "sandstone", "limestone":
                assert_allclose(daughter[f"source: {material}"], parent[f"decay: {material}"], rtol=1e-9, atol=1e-12)

    def test_transfers_close_the_budget_of_each_aquifer(self):
        for nuclide in comparisons.NUCLIDES:
            budget = self.result.table("budget", nuclide)
            for aquifer in "sandstone", "limestone":
                transfer = budget[f"transfer: clay -> {aquifer}"]
                gains = transfer + budget[f"source: {aquifer}"] + budget[f"boundary: {aquifer}"]
                assert_allclose(gains - budget[f"decay: {aquifer}"], budget[f"mass: {aquifer}"],
                                rtol=0, atol=1e-8 * transfer[-1])

    def test_peak_release_rates_match_the_slab(self):
        assert_allclose(comparisons.peak_release_ratios(self.result), 1, rtol=0.045)

    def test_seepage_follows_darcys_law_and_sends_more_iodine_up_than_down(self):
        assert_allclose(self.result.summary["water"]["Boundary sandstone"], 3e-6 * 10 / 100 * 2000, rtol=0.015)
        budget = self.result.table("budget", "I-129")
        peclet = 3e-6 * 10 / 1.5e-4
        assert_allclose(budget["transfer: clay -> limestone"][-1] / budget["transfer: clay -> sandstone"][-1],
                        np.exp(peclet / 2), rtol=0.02)


class SolventColumn(Example):
    name = "solvent-column"

    def test_closed_form_of_the_parent_is_that_of_a_single_solute(self):
        x = np.linspace(0, 400, 41)
        assert_allclose(comparisons.solvents(x, 3000)[0] / 100,
                        held_inlet(x, 3000, 0.04 / 0.625, 0.4 / 0.625, np.log(2) / 700 / 2.5), rtol=0, atol=1e-6)

    def test_every_species_matches_the_closed_form(self):
        self.assertLess(self.comparison.error(), 0.0015)

    def test_nothing_is_warned_about(self):
        self.assertEqual(self.result.summary["warnings"], [])


class SolventChain(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.result = run(EXAMPLES / "solvent-chain.prm")
        cls.budgets = [cls.result.table("budget", name) for name in comparisons.SOLVENTS]

    def test_each_daughter_gains_its_yield_of_what_its_parent_loses(self):
        for parent, daughter, share in zip(self.budgets, self.budgets[1:], comparisons.SOLVENT_YIELDS[1:]):
            assert_allclose(daughter["source: (default)"], share * parent["decay: (default)"], rtol=1e-9)

    def test_source_zone_holds_the_parent_alone(self):
        for budget, value in zip(self.budgets, (100, 0, 0, 0)):
            assert_allclose(budget["mass: source zone"], value * 20 * 20 * 0.25 * 2.5, rtol=1e-10, atol=1e-8)

    def test_well_removes_its_rate_times_the_observed_concentration(self):
        for name, budget in zip(comparisons.SOLVENTS, self.budgets):
            curve = self.result.table("points", name)
            assert_allclose(-budget["well: supply"][-1], 7 * trapezoid(curve["observation: supply"], curve["time"]),
                            rtol=0.002)

    def test_well_captures_nearly_all_of_the_plume(self):
        for budget in self.budgets:
            self.assertLess(budget["boundary: downstream"][-1] / budget["well: supply"][-1], 0.015)
