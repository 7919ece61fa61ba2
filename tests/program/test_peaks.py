"""The peaks of the observations and of the rates, whenever they occur."""
import json
import math
import shutil

import numpy as np

from program import HERE, ProgramTest, mpirun

CLOUD = HERE / "cloud.prm"
TIMES = np.linspace(0, 300, 30001)
SPREAD = 25 + 0.8 * TIMES


def cloud_at(x):
    return 5 / np.sqrt(SPREAD) * np.exp(-(x - 25 - 0.4 * TIMES)**2 / (2 * SPREAD))


class Peaks(ProgramTest):
    def assert_peak(self, peak, curve, tolerance):
        self.assertAlmostEqual(peak["value"] / curve.max(), 1, delta=tolerance)
        self.assertAlmostEqual(peak["time"] / TIMES[curve.argmax()], 1, delta=0.01)

    def test_the_tolerance_bounds_them_however_long_the_run_goes_on(self):
        # Through x = 60 passes q c - n D dc/dx.
        rate = 0.1 * cloud_at(60) * (1 + (35 - 0.4 * TIMES) / SPREAD)
        for end in 200, 1e4, 1e7:
            summary = self.solve(CLOUD, f"Time/End = {end}", "Material far/Where = x > 60", "Discretization/Degree = 2")
            self.assert_peak(summary["peaks"]["Observation well"], cloud_at(61), 1e-3)
            self.assert_peak(summary["peaks"]["Transfer (default) -> far"], rate, 1e-3)
            self.assertEqual([summary["peaks"][name]["sign"] for name in ("Transfer (default) -> far", "Boundary")],
                             [1, -1])
            self.assertLess(summary["steps_per_cell"], 3000)

    def test_the_degree_rises_for_a_peak_that_no_output_time_sees(self):
        summary = self.solve(CLOUD, "Constants/cells = 20", "Time/Tolerance =", "Time/End = 250, 1e4",
                             "Time/Steps = 100", "Time/Scheme = sdirk4", "Discretization/Degree = 0",
                             "Discretization/Tolerance = 3e-3")
        self.assertGreater(summary["degree"], 1)
        self.assert_peak(summary["peaks"]["Observation well"], cloud_at(61), 3e-3)

    def test_a_subdomain_with_long_steps_has_its_own_peaks_on_any_ranks(self):
        case = (CLOUD, "Time/Tolerance =", "Time/End = 200", "Mesh/X = 0, 10, 100", "Mesh/X cells = 5, 45",
                "Time/Steps = 160, 40", "Time/Scheme = sdirk4", "Discretization/Degree = 2")
        peaks = self.solve(*case)["peaks"]
        self.assert_peak(peaks["Observation well"], cloud_at(61), 5e-4)
        self.assertAlmostEqual(self.solve(*case, launcher=mpirun(2))["peaks"]["Observation well"]["value"],
                               peaks["Observation well"]["value"], delta=1e-12)

    def test_a_pulse_at_an_inlet_is_not_overshot_and_a_pole_is_marked(self):
        inlet = CLOUD, "Time/End = 100", "Boundary in/Sides = xmin", "Boundary in/Value = 2"
        pulse = self.solve(*inlet, "Boundary in/Factor = t > 20 && t < 50")["peaks"]["Boundary in"]
        self.assertAlmostEqual(pulse["value"], 0.2, delta=1e-6)
        self.assertTrue(self.solve(*inlet, "Boundary in/Type = concentration")["peaks"]["Boundary in"]["at_jump"])

    def test_the_tolerance_bounds_an_inflow_at_a_corner_or_a_jump_of_its_data(self):
        inlet = CLOUD, "Time/End = 100", "Boundary in/Sides = xmin", "Boundary in/Value = 10"
        for factor, time in (("max(0, 1 - abs(t - 13.37))", 13.37), ("if(t < 13, t / 13, exp(-(t - 13) / 5))", 13),
                             ("exp(-t / 3)", 0), ("(t > 7) * exp((7 - t) / 10)", 7)):
            peak = self.solve(*inlet, f"Boundary in/Factor = {factor}")["peaks"]["Boundary in"]
            self.assertAlmostEqual(peak["value"], 1, delta=1e-3, msg=factor)
            self.assertAlmostEqual(peak["time"], time, delta=0.01, msg=factor)
            self.assertNotIn("at_jump", peak)
        self.assertIn("at_jump", self.solve(*inlet, "Boundary in/Factor = 1 / sqrt(t)")["peaks"]["Boundary in"])


class HiddenPeaks(ProgramTest):
    def test_one_just_after_the_last_early_output_is_found_in_a_long_run(self):
        for end in 1e3, 1e6:
            peak = self.solve(CLOUD, f"Time/End = {end}", "Output/Times = 40, 80", "Discretization/Degree = 2")["peaks"]
            self.assertAlmostEqual(peak["Observation well"]["value"] / cloud_at(61).max(), 1, delta=1e-3)

    def test_a_brief_overshoot_after_a_jump_is_found_beside_a_later_plateau(self):
        """A strip near the outlet is gone within a thousandth of the run."""
        case = (CLOUD, "Material/Initial value = if(x > 96 && x < 98, 3, 1)", "Boundary in/Sides = xmin",
                "Boundary in/Value = 1", "Boundary in/Factor = 1 + t / 1e4", "Boundary out/Sides = xmax")
        case += ("Observation well/Point = 99, 0.5",)
        brief = self.solve(*case, "Time/End = 20", "Time/Tolerance = 1e-5")["peaks"]
        for scheme in "sdirk4", "sdirk2":
            found = self.solve(*case, "Time/End = 5000", f"Time/Scheme = {scheme}")["peaks"]
            for name in "Boundary out", "Observation well":
                self.assertAlmostEqual(found[name]["value"] / brief[name]["value"], 1, delta=1e-3, msg=(scheme, name))


class StoredPeaks(ProgramTest):
    def test_a_search_goes_on_after_its_peak(self):
        """format-4/ is a run that could not write its rows in its last pass, after the cloud had passed the well."""
        shutil.copytree(HERE / "format-4", self.folder)
        text = self.execute(self.command(CLOUD, "Time/End = 400", "Time/Windows = 2", "Time/Tolerance = 1e-4",
                                         flags=["--resume"]))
        self.assertIn("Resuming after window", text)
        peak = json.loads((self.folder / "summary.json").read_text())["peaks"]["Observation well"]
        self.assertTrue(math.isclose(peak["value"], cloud_at(61).max(), rel_tol=2e-3), peak)

    def test_an_earlier_format_gives_none(self):
        shutil.copytree(HERE / "format-2", self.folder)
        summary = self.solve(HERE / "chain.prm", flags=["--resume"])
        self.assertFalse(any("peaks" in part for part in (summary, *summary["species"].values())))
