"""Second order in time, and steps chosen for a tolerance."""
import json
import math
import subprocess

import numpy as np

from program import HERE, JUMPS, MIMETIC, ROOT, SMOOTH, ProgramTest, contents, mpirun

SECOND = "Time/Scheme = sdirk2"
SINGLE = "Decomposition/Subdomains = single"
FITTED = "Schwarz/Transmission = fitted ventcel"
CHANNEL = (ROOT / "parameters/benchmarks/channel.prm", "Mesh/X cells = 4, 28", "Mesh/Y cells = 32",
           "Output/Times = 0.5, 1")

# The point values and the final mass of jumps.prm with SDIRK2, from an independent implementation of the method.
JUMPS_SECOND_ORDER = [0.2973798581, 0.3040907495, 0.0709235405, 0.0548776230, 0.2324613142]

# One cell, whose c follows dc/dt = -c + the source's factor.
TANK = """subsection Material
  set Diffusion = 1
  set Decay rate = 1
  set Source = 1
end
subsection Boundary
  set Type = flux
end
subsection Output
  set Points = 0.5, 0.5
end
"""


class TimeTest(ProgramTest):
    def reference(self, *case):
        self.solve(*case, SINGLE, SECOND, folder=self.scratch / "reference")
        return self.scratch / "reference"


class SecondOrder(TimeTest):
    def test_every_iteration_finds_the_same_discrete_solution(self):
        for setting in ("Schwarz/Iteration = jacobi", "Schwarz/Iteration = gmres", "Solver/Lanes = 8"):
            summary = self.solve(JUMPS, MIMETIC, SECOND, setting)
            mass = summary["mass"]
            self.assert_close([*summary["points"][0]["values"], mass["final"]], JUMPS_SECOND_ORDER, 1e-9)
            gained = mass["source"] + mass["boundary"] - mass["decay"] + mass["interface_defect"]
            self.assertAlmostEqual(mass["initial"] + gained, mass["final"], delta=1e-12)

    def test_the_order_is_two_on_grids_that_do_not_nest_in_windows_and_on_ranks(self):
        reference = self.reference(JUMPS, FITTED, "Time/Steps = 2000")
        errors = []
        for steps, launcher in (("16, 12", ()), ("32, 24", mpirun(2))):
            self.solve(JUMPS, FITTED, SECOND, f"Time/Steps = {steps}", "Time/Windows = 2", launcher=launcher)
            errors.append(self.distance(reference))
        self.assertAlmostEqual(math.log2(errors[0] / errors[1]), 2, delta=0.15)


class Tolerance(TimeTest):
    def tank(self, *settings):
        (self.scratch / "tank.prm").write_text(TANK)
        return self.solve(self.scratch / "tank.prm", *settings)

    def test_it_finds_the_fast_region_and_knows_its_error(self):
        reference = self.reference(*CHANNEL, "Time/Steps = 4000")
        summary = self.solve(*CHANNEL, SECOND, "Time/Tolerance = 1e-3", "Decomposition/Subdomains = blocks")
        self.assertLess(summary["time_error"], 1e-3)
        self.assertTrue(0.5 < self.distance(reference) / summary["time_error"] < 1.3)  # it covers the peaks too
        ((channel, rock),) = summary["steps"]
        self.assertGreater(channel, 3 * rock)
        self.assertEqual(channel % rock, 0)

        self.execute(self.command(self.folder / "steps.prm", folder=self.scratch / "again"))
        self.assertEqual(self.distance(self.scratch / "again"), 0)

    def test_it_takes_the_fourth_order_where_that_is_cheaper_and_says_so(self):
        reference = self.reference(*CHANNEL, "Time/Steps = 8000")
        summary = self.solve(*CHANNEL, "Time/Tolerance = 1e-4")
        self.assertLess(self.distance(reference), summary["time_error"])
        self.assertIn("Scheme = sdirk4", (self.folder / "steps.prm").read_text())
        second = self.solve(*CHANNEL, SECOND, SINGLE, "Time/Tolerance = 1e-4")
        self.assertLess(5 * summary["steps_per_cell"], 2 * second["steps_per_cell"])

    def test_it_takes_one_domain_only_where_no_subdomains_are_given(self):
        for given, taken in (("", 1), ("blocks", 2)):
            summary = self.solve(SMOOTH, "Time/Tolerance = 1e-4", f"Decomposition/Subdomains = {given}")
            self.assertEqual(summary["subdomains"], taken)

    def test_it_sees_jumps_and_short_pulses_in_formulas(self):
        pulse = math.sqrt(math.pi) * 0.002 * math.exp(0.37 - 1 + 0.001**2)
        gate = math.exp(-0.7) - math.exp(-1)
        for factor, exact in (("t < 0.3", gate), ("0: 1, 0.3: 0", gate), ("exp(-((t - 0.37) / 0.002)^2)", pulse)):
            summary = self.tank("Time/Tolerance = 1e-5", f"Material/Source factor = {factor}")
            self.assertAlmostEqual(summary["points"][0]["values"][0] / exact, 1, delta=1.2e-5, msg=factor)

    def test_it_sees_what_happens_in_one_cell_and_what_is_faint_or_early(self):
        box = "Mesh/X cells = 20", "Mesh/Y cells = 20", "Material/Decay rate = 0", "Material/Source factor = 1"
        cell = "abs(x - 0.325) < 0.025 && abs(y - 0.625) < 0.025"
        for source, exact in ((f"400 * ({cell} && t > 0.34 && t < 0.37)", 0.03),
                              (f"400 * ({cell} && t > 1e-5 && t < 3e-5)", 2e-5),
                              ("1 + 0.1 * cos(64 * pi * t)", 1),
                              ("1 + t^2 + 0.1 * exp(-((t - 0.35) / 0.004)^2)", 4 / 3 + 4e-4 * math.sqrt(math.pi))):
            summary = self.tank(*box, "Time/Tolerance = 1e-5", f"Material/Source = {source}")
            self.assertAlmostEqual(summary["mass"]["source"] / exact, 1, delta=1.2e-5, msg=source)

    def test_a_flow_in_t_keeps_the_periods_but_hides_nothing_in_them(self):
        case = "Time/Tolerance = 1e-3", "Material/Velocity = 1e-9 * (100 + t); 0"
        early = self.tank(*case, "Material/Decay rate = 1000", "Material/Source = 1000", "Output/Times = 0.001, 1")
        self.assertAlmostEqual(early["points"][0]["values"][0], 1 - math.exp(-1), delta=1e-3)
        gated = self.tank(*case, "Material/Source factor = t < 0.3")["points"][0]["values"][0]
        self.assertAlmostEqual(gated / (math.exp(-0.7) - math.exp(-1)), 1, delta=1.2e-3)

    def test_it_sees_a_cycle_that_every_round_time_misses(self):
        summary = self.tank("Time/Tolerance = 0.03", "Time/End = 4096", "Material/Source factor = 1 + cos(2 * pi * t)")
        self.assertAlmostEqual(summary["points"][0]["values"][0], 1 + 1 / (1 + 4 * math.pi**2), delta=0.03)

    def test_it_follows_a_solute_that_goes_round(self):
        summary = self.tank("Time/Tolerance = 0.02", "Time/End = 20", "Mesh/X = -1, 1", "Mesh/Y = -1, 1",
                            "Mesh/X cells = 24", "Mesh/Y cells = 24", "Boundary/Type = open", "Material/Source = 0",
                            "Material/Decay rate = 0", "Material/Diffusion = 1e-4", "Output/Points = 0.3, 0; -0.3, 0",
                            "Material/Velocity = -2 * pi * y; 2 * pi * x",
                            "Material/Initial value = x * exp(-8 * (x^2 + y^2)) * 7")
        spread = 1 + 32 * 1e-4 * 20
        exact = 7 * 0.3 * math.exp(-8 * 0.09 / spread) / spread**2
        self.assert_close(summary["points"][0]["values"], [exact, -exact], 0.1)

    def test_the_iteration_is_close_enough_for_faint_points(self):
        case = ("Mesh/X = 0, 100", "Mesh/X cells = 40", "Mesh/Y = 0, 20", "Mesh/Y cells = 6", "Time/End = 300",
                "Material/Porosity = 0.3", "Material/Diffusion = 0.1", "Material/Velocity = 0.05; 0",
                "Material/Decay rate = 0.05", "Material/Source = x < 5", "Boundary/Type = open",
                "Output/Points = 55, 10")
        (exact,) = self.tank(*case, SECOND, "Time/Steps = 3000")["points"][0]["values"]
        (found,) = self.tank(*case, "Time/Tolerance = 1e-4", "Decomposition/Subdomains = 12")["points"][0]["values"]
        self.assertAlmostEqual(found / exact, 1, delta=1.2e-4)

    def test_backward_euler_meets_it_too(self):
        summary = self.tank("Time/Tolerance = 1e-3", "Time/Scheme = backward euler")
        error = abs(summary["points"][0]["values"][0] / (1 - math.exp(-1)) - 1)
        self.assertTrue(3e-4 < error < 1e-3, error)

    def test_faint_points_are_right_over_ten_million_years(self):
        case = HERE / "media/far-field.prm", "Mesh/X cells = 50", "Output/Points = 20250, 245; 250, 170; 250, 390"
        expected = self.solve(*case, SINGLE, SECOND, "Time/End = 1e3, 5e4, 1e5, 2e5, 1e6, 3e6, 1e7", "Time/Steps = 300")
        found = self.solve(*case, "Time/Tolerance = 1e-2")
        a, b = (np.array([moment["values"] for moment in run["points"]]) for run in (found, expected))
        self.assertLess((abs(a - b) / b.max(axis=0)).max(), 1.2e-2)
        self.assertLess(found["steps_per_cell"], 300)

    def test_what_cannot_be_reached_is_refused_and_leaves_the_results(self):
        self.solve(JUMPS)
        before = contents(self.folder)
        self.assert_refused(["Time/Tolerance", "round-off"], JUMPS, "Time/Tolerance = 1e-13")
        self.assert_refused(["Time/Tolerance", "steps", "sdirk2"], SMOOTH, "Time/Tolerance = 1e-9",
                            "Time/Scheme = backward euler")
        self.assertEqual(contents(self.folder), before)

    def test_a_killed_search_goes_on_where_it_was(self):
        case = (*CHANNEL, SECOND, "Time/Tolerance = 1e-4", "Time/Windows = 20", "Decomposition/Subdomains = blocks",
                "Schwarz/Iteration = gauss-seidel")
        whole = self.solve(*case, folder=self.scratch / "whole")

        # A small pipe that nobody reads holds the run back.
        with subprocess.Popen(self.command(*case), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0,
                              pipesize=4096) as child:
            next(line for line in child.stdout if b"Pass 3" in line)
            next(line for line in child.stdout if b"window 9," in line)
            child.kill()
        text = self.execute(self.command(*case, flags=["--resume"]))
        self.assertNotIn("Pass 2", text)
        resumed = json.loads((self.folder / "summary.json").read_text())
        self.assertEqual((resumed["steps"], resumed["time_error"]), (whole["steps"], whole["time_error"]))
        self.assertEqual(self.distance(self.scratch / "whole"), 0)

    def test_the_chosen_steps_survive_their_own_run(self):
        self.solve(SMOOTH, "Time/Tolerance = 1e-3")
        text = (self.folder / "steps.prm").read_text()
        self.solve(self.folder / "steps.prm")
        self.assertEqual((self.folder / "steps.prm").read_text(), text)
