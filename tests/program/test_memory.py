"""The estimate that --check prints, against the most memory that the run then takes."""
import os
import re
import resource
import subprocess
import unittest

from program import HERE, PROGRAM, ProgramTest

DARCY = "Flow/Model = darcy", "Material/Conductivity = 1e-4 * (1 + x * y)", "Boundary/Head = x", "Boundary/Value = 0"
VARIED = "Material/Diffusion = 1 + x * y"  # so that no two cells share a matrix


def blocks(n, cells, axes="XY"):
    edges = ", ".join(f"{i}/{n}" for i in range(n + 1))
    return [f"Dimension = {len(axes)}", *(f"Mesh/{a} = {edges}" for a in axes),
            *(f"Mesh/{a} cells = {cells}" for a in axes)]


def is_sanitized():
    return "san.so" in subprocess.run(["ldd", PROGRAM], capture_output=True, text=True).stdout


@unittest.skipIf(is_sanitized(), "a sanitizer takes memory of its own")
class Estimate(ProgramTest):
    def use(self, *settings):
        """The estimated and the real megabytes."""
        command = self.command(HERE / "diffusion.prm", "Decomposition/Subdomains = blocks", *settings,
                               flags=["--threads", "1"])
        estimate = float(re.search(r"Memory: about (\d+) MB", self.execute([*command, "--check"]))[1])
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
            _, status, usage = os.wait4(child.pid, 0)
        self.assertEqual(status, 0)
        return estimate, usage.ru_maxrss * 1024 / 1e6

    def test_it_follows_each_thing_that_takes_memory(self):
        points = "Output/Points = " + "; ".join(f"{i / 1000}, 0.5" for i in range(1000))
        ends = "Time/End = " + ", ".join(f"{k}e-3" for k in range(1, 500))
        cases = {"cells": [*blocks(1, 400), "Discretization/Element = mimetic"],
                 "degree 0": [*blocks(1, 28, "XYZ"), VARIED],
                 "degree 1": [*blocks(1, 160), VARIED],
                 "degree 3": [*blocks(1, 70), VARIED, "Discretization/Degree = 3"],
                 "subdomains": blocks(60, 2),
                 "direct flow": [*blocks(4, 9, "XYZ"), *DARCY, "Flow/Solver = direct"],
                 "changing flow": [*blocks(4, 9, "XYZ"), *DARCY, "Boundary/Head = x * (1 + t)",
                                   "Time/End = 1e-3, 2e-3"],
                 "points times steps": ["Time/Steps = 10000", "Time/Windows = 1", points],
                 "subdomains times periods": [*blocks(10, 1), ends]}

        # The libraries' share depends on the system, so only what a case adds is compared.
        least_estimate, least_use = self.use()
        for name, settings in cases.items():
            with self.subTest(name):
                estimate, real = self.use(*settings)
                self.assertAlmostEqual((estimate - least_estimate) / (real - least_use), 1.1, delta=0.35)

    def test_a_direct_flow_that_would_not_fit_is_refused_at_once(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))

        command = self.command(HERE / "diffusion.prm", *blocks(8, 9, "XYZ"), *DARCY, "Flow/Solver = direct")
        self.assertIn("Use multigrid", self.execute(command, status=2, preexec_fn=limit))
