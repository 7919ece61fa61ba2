"""The quick form of ventcel-paper against the paper's numbers and claims."""

import math
import tempfile
import unittest
from pathlib import Path

from support import PROGRAM, ROOT, assert_figure, execute, numbers, read_table, rows_with

PAPER = ROOT / "python" / "ventcel-paper"
CONDITIONS = ("two-sided robin", "one-sided ventcel", "weighted ventcel")


class QuickPaper(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        result = execute(cls.folder, PAPER, "--quick", "--program", PROGRAM, "--output", ".")
        if result.returncode != 0:
            raise AssertionError(result.stderr)

    def assert_close(self, found, expected, relative):
        self.assertEqual(len(found), len(expected))
        for ours, theirs in zip(found, expected):
            self.assertAlmostEqual(ours, theirs, delta=relative * theirs)

    def assert_table(self, name, concentration, flux, iterations, relative, spare):
        rows = read_table(self.folder / name)
        for method, by_condition in iterations.items():
            weighted = rows_with(rows, method=method, condition="weighted ventcel")
            self.assert_close(numbers(weighted, "concentration_error"), concentration, relative)
            self.assert_close(numbers(weighted, "flux_error"), flux, relative)
            for condition, counts in zip(CONDITIONS, by_condition):
                found = rows_with(rows, method=method, condition=condition)
                for ours, theirs in zip(numbers(found, "iterations"), counts, strict=True):
                    self.assertAlmostEqual(ours, theirs, delta=spare, msg=f"{method}, {condition}")

    def test_table_1(self):
        self.assert_table("table-1.csv", [0.0641, 0.0321], [0.0453, 0.0227],
                          {"jacobi": [[21, 21], [11, 11], [11, 11]], "gmres": [[16, 16], [10, 11], [8, 10]]}, 0.01, 2)

    def test_table_2(self):
        self.assert_table("table-2.csv", [0.1859], [0.2008],
                          {"jacobi": [[33], [17], [17]], "gmres": [[18], [11], [10]]}, 0.02, 3)

    def test_weighted_ventcel_wins_across_jumps(self):
        rows = read_table(self.folder / "curves.csv")
        for problem in "abc":
            for method in ("jacobi", "gmres"):
                *others, weighted = numbers(rows_with(rows, problem=problem, method=method, iteration="12"), "error")
                self.assertLess(weighted, min(*others, 1e-9), f"({problem}), {method}")

    def test_the_optimized_pair_is_near_the_best(self):
        rows = read_table(self.folder / "scan.csv")
        for method in ("jacobi", "gmres"):
            grid, (optimized,) = (numbers(rows_with(rows, method=method, kind=kind), "error")
                                  for kind in ("grid", "optimized"))
            self.assertLess(optimized, 10 * min(grid))
            self.assertLess(optimized, 1e-4 * max(grid))

    def test_fine_steps_help_where_the_flow_is_fast(self):
        rows = read_table(self.folder / "time-grids.csv")
        for column in ("concentration_error", "flux_error"):
            coarse, coarse_fine, fine_coarse, fine = (
                numbers(rows_with(rows, grids=grids), column)
                for grids in ("coarse-coarse", "coarse-fine", "fine-coarse", "fine-fine"))
            self.assert_close(coarse_fine, coarse, 0.04)
            self.assert_close(fine_coarse, fine, 0.06)
            self.assertLess(fine_coarse[0], 0.85 * coarse_fine[0])
            self.assertAlmostEqual(math.log2(fine_coarse[0] / fine_coarse[1]), 1, delta=0.15)

    def test_every_figure_is_written(self):
        for stem in ("curves", "scan", "time-grids", "method"):
            assert_figure(self, self.folder / stem)
        self.assertIn("(0.0641)", (self.folder / "comparison.md").read_text())
