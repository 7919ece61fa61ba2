"""Each study on cases that are not the paper's, and what ventcel-study refuses."""

import json
import shutil

from support import CASES, PROGRAM, ROOT, CommandTest, numbers, read_table, rows_with

STUDY = ROOT / "python" / "ventcel-study"
MANUAL = ("--set", "Schwarz/Transmission = manual", "--set", "Schwarz/Alpha = 1")


class StudyTest(CommandTest):
    def attempt(self, name, case, *options, status):
        return self.command(STUDY, name, CASES / case, "--program", PROGRAM, "--output", ".", *options, status=status)

    def study(self, name, case, *options, status=0):
        self.attempt(name, case, *options, status=status)
        self.assert_figure(name)
        return read_table(self.folder / f"{name}.csv")


MIMETIC = "--set", "Discretization/Element = mimetic"


class Studies(StudyTest):
    def test_space_against_a_formula_in_3d(self):
        rows = self.study("space", "box.prm", "--levels", 2, *MIMETIC)
        self.assertEqual(numbers(rows, "cells"), [64, 512])
        self.assertAlmostEqual(float(rows[1]["concentration_rate"]), 1, delta=0.01)

    def test_space_without_a_reference_on_a_graded_mesh(self):
        rows = self.study("space", "layers.prm", "--levels", 3, *MIMETIC)
        self.assertAlmostEqual(float(rows[1]["concentration_rate"]), 1, delta=0.15)
        self.assertEqual(rows[2]["concentration_error"], "")

    def test_space_without_a_reference_shows_the_order_of_polynomials(self):
        rows = self.study("space", "layers.prm", "--levels", 3, "--set", "Discretization/Degree = 0")
        self.assertGreater(float(rows[1]["concentration_rate"]), 1.7)

    def test_time_refines_every_period_and_material(self):
        rows = self.study("time", "layers.prm", "--levels", 3)
        self.assertEqual(numbers(rows, "steps"), [20, 40, 80])
        self.assertAlmostEqual(float(rows[1]["concentration_rate"]), 1, delta=0.2)

    def test_time_shows_the_order_of_the_scheme(self):
        rows = self.study("time", "disc.prm", "--levels", 3, "--set", "Time/Scheme = sdirk2",
                          "--set", "Reference/Single domain steps =")
        self.assertAlmostEqual(float(rows[1]["concentration_rate"]), 2, delta=0.25)

    def test_time_finds_the_programs_own_error_on_a_gmsh_mesh(self):
        rows = self.study("time", "disc.prm", "--levels", 2, *MIMETIC)
        self.command(PROGRAM, CASES / "disc.prm", "--output", "run", *MIMETIC)
        errors = json.loads((self.folder / "run" / "summary.json").read_text())["errors"]
        self.assertAlmostEqual(float(rows[0]["concentration_error"]) / errors["concentration"], 1, delta=1e-4)
        self.assertAlmostEqual(float(rows[0]["flux_error"]) / errors["flux"], 1, delta=0.1)

    def test_a_level_that_does_not_converge_is_reported(self):
        rows = self.study("time", "box.prm", "--levels", 2, "--set", "Schwarz/Maximum iterations = 1", status=3)
        self.assertEqual(rows[0]["converged"], "false")

    def test_iterations_on_the_first_window_with_the_cases_own_parameters(self):
        rows = self.study("iterations", "layers.prm", "--iterations", 8, *MANUAL)
        self.assertEqual(len(rows), 2 * 5 * 9)
        errors = numbers(rows_with(rows, method="jacobi", condition="weighted ventcel"), "error")
        self.assertLess(errors[-1], 1e-4 * errors[0])

    def test_scan_surrounds_the_optimized_pair(self):
        rows = rows_with(self.study("scan", "disc.prm", "--points", 2, "--iterations", 6), method="jacobi")
        grid, (optimized,) = rows_with(rows, kind="grid"), rows_with(rows, kind="optimized")
        for name in "pq":
            self.assertLess(min(numbers(grid, name)), float(optimized[name]))
            self.assertGreater(max(numbers(grid, name)), float(optimized[name]))
        self.assertLess(float(optimized["error"]), min(numbers(grid, "error")))

    def test_factors_cover_each_period(self):
        rows = self.study("factors", "layers.prm")
        self.assertEqual(set(numbers(rows, "period")), {1, 2})
        self.assertTrue(0 < max(numbers(rows, "rho")) < 0.5)


class BadInput(StudyTest):
    def test_is_refused_with_advice_and_nothing_is_written(self):
        for advice, *words in [("absent.prm", "time", "absent.prm"),
                               ("Porosty", "time", "box.prm", "--set", "Material/Porosty = 1"),
                               ("from 2 to 20", "space", "box.prm", "--levels", 1),
                               ("executable", "space", "box.prm", "--program", "absent"),
                               ("steps.prm", "time", "box.prm", "--set", "Time/Tolerance = 0.1"),
                               ("Gmsh", "space", "disc.prm"),
                               ("one subdomain", "factors", "box.prm", "--set", "Decomposition/Subdomains = single"),
                               ("no p and q", "scan", "box.prm", *MANUAL)]:
            with self.subTest(advice):
                self.assertIn(advice, self.attempt(*words, status=2).stderr)
                self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_file_of_the_users_is_kept(self):
        (self.folder / "time.csv").write_text("mine")
        self.assertIn("time.csv", self.attempt("time", "box.prm", status=2).stderr)
        self.assertEqual((self.folder / "time.csv").read_text(), "mine")


class Installed(CommandTest):
    def test_finds_the_package_the_program_and_the_cases(self):
        binaries, share = self.folder / "bin", self.folder / "share" / "ventcel"
        for package in "ventcel", "ventcel_tools":
            shutil.copytree(ROOT / "python" / package, share / "python" / package)
        shutil.copytree(ROOT / "parameters" / "paper", share / "parameters" / "paper")
        binaries.mkdir()
        (binaries / "ventcel").symlink_to(PROGRAM)
        for name in ("ventcel-study", "ventcel-paper"):
            shutil.copy(ROOT / "python" / name, binaries)

        self.command(binaries / "ventcel-study", "factors", CASES / "box.prm")
        self.assert_figure("output/study/factors")

        # A fault in the installed case shows which one is read, without the wait for the whole paper.
        (share / "parameters" / "paper" / "smooth.prm").write_text("set Installed = 1\n")
        self.assertIn("Installed", self.command(binaries / "ventcel-paper", "--quick", status=2).stderr)
