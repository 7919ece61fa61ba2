"""The answer is right on any medium, or the run says that it is not, where, and what cures it."""
import re

from program import HERE, JUMPS, ProgramTest

MEDIA = HERE / "media"
SINGLE = "Decomposition/Subdomains = single"
BLOCKS = "Decomposition/Subdomains = blocks"
WEIGHTED = "Schwarz/Transmission = weighted ventcel"


class MediumTest(ProgramTest):
    def assert_near_one_domain(self, most, name, *settings, **options):
        """Returns the summary."""
        summary = self.solve(MEDIA / f"{name}.prm", *settings, **options)
        self.solve(MEDIA / f"{name}.prm", *settings, SINGLE, folder=self.scratch / "one")
        self.assertLess(self.distance(self.scratch / "one"), most, name)
        return summary


class FittedConditions(MediumTest):
    def test_unequal_steps_are_stable_and_keep_the_mass(self):
        for name, most in (("quadrant", 1e-5), ("vortex", 0.2), ("disc", 0.02)):
            mass = self.assert_near_one_domain(most, name)["mass"]
            self.assertLess(abs(mass["interface_defect"]), 1e-5 * max(map(abs, mass.values())))

    def test_a_closed_box_holds_what_its_source_gave(self):
        summary = self.solve(MEDIA / "closed-box.prm", "Time/Steps = 1000, 10")
        self.assertAlmostEqual(summary["mass"]["final"], 0.35, delta=3.5e-6)

    def test_a_graph_partition_of_layers_converges_quickly(self):
        summary = self.assert_near_one_domain(1e-4, "cut-layers", "Decomposition/Subdomains = 8")
        self.assertLessEqual(summary["iterations"], 15)


class Stopping(MediumTest):
    def test_a_fast_interface_does_not_hide_a_slow_one(self):
        self.assert_near_one_domain(1e-4, "fast-layer", BLOCKS)
        self.assertIn("did not converge", self.solve(MEDIA / "fast-layer.prm", WEIGHTED, status=3)["fault"])

    def test_a_large_store_does_not_hide_the_loss_of_a_small_one(self):
        for settings in (), ("Mesh/X = 0, 1", "Mesh/X cells = 8"), ("Material/Retardation = 1e9",):
            self.assertAlmostEqual(self.solve(MEDIA / "sorbing-clay.prm", BLOCKS, *settings)["minimum"], 1, delta=1e-3)

    def test_a_slow_iteration_is_not_taken_for_a_converged_one(self):
        case = MEDIA / "slow.prm", "Schwarz/Maximum iterations = 2000"
        self.solve(*case, "Schwarz/Tolerance = 1e-11", folder=self.scratch / "tight")
        self.solve(*case)
        self.assertLess(self.distance(self.scratch / "tight"), 1e-3)

    def test_a_steady_state_is_right_and_gets_no_warning(self):
        # The paper's alpha is a millionth here, so round-off leaves more of an error.
        for most, *settings in ((1e-3, WEIGHTED), (1e-6, "Time/End = 1e20", BLOCKS),
                                (1e-6, "Time/End = 1e6", "Time/Steps = 4, 2, 2, 3")):
            self.assertEqual(self.assert_near_one_domain(most, "steady", *settings)["warnings"], [])


class Untrusted(MediumTest):
    def assert_cured_by_its_advice(self, words, case, *settings):
        summary = self.solve(case, *settings, status=3)
        self.assertFalse(summary["converged"])
        for word in ("window 1", "subdomain 1", "subdomain 2", *words):
            self.assertIn(word, summary["fault"])
        cure = re.search(r"(Schwarz/[A-Za-z ]+?) (?:=|to) ([a-z ]+?|\d+)(?:,|\.| and)", summary["fault"])
        self.solve(case, *settings, f"{cure[1]} = {cure[2]}")

    def test_growth(self):
        self.assert_cured_by_its_advice(["grows", "fast"], MEDIA / "quadrant.prm", WEIGHTED)

    def test_mass_that_an_interface_makes(self):
        self.assert_cured_by_its_advice(["make or lose", "fast"], MEDIA / "closed-box.prm", WEIGHTED,
                                        "Time/Steps = 1000, 10")

    def test_too_few_iterations(self):
        self.assert_cured_by_its_advice(["did not converge", "east"], JUMPS, "Schwarz/Maximum iterations = 3")
