"""Local steps that are coupled one coarse step at a time, and the layout for equal steps."""
import json
import math
import shutil
import subprocess

from program import HERE, ROOT, ProgramTest, contents, fields, mpirun

SINGLE = "Decomposition/Subdomains = single"
CONDUCTOR = HERE / "media/cut-conductor.prm"
CHANNEL = (ROOT / "parameters/benchmarks/channel.prm", "Mesh/X cells = 4, 12", "Mesh/X grading = 1, 4",
           "Mesh/Y cells = 24", "Time/Steps = 192, 24")

# A daughter that holds a trillionth of its parent's mass.
FAINT_DAUGHTER = """include {}
set Constants = k = 1, s = 1, scale = 1
subsection Material
  set Decay rate = k
  set Source factor = s * (1 + sin(16 * pi * t))
end
subsection Species parent
end
subsection Species daughter
  set Constants = k = 0, s = 0
  set Parent = parent
  set Yield = 1e-12
end
"""


class Rounds(ProgramTest):
    def test_every_scheme_converges_in_a_few_rounds_and_keeps_the_mass(self):
        for scheme in ("backward euler", "sdirk2", "sdirk4"):
            case = *CHANNEL, f"Time/Scheme = {scheme}"
            self.solve(*case, "Schwarz/Tolerance = 1e-12", folder=self.scratch / "tight")
            summary = self.solve(*case)
            self.assertLess(summary["rounds"], 4)
            self.assertLess(self.distance(self.scratch / "tight"), 1e-4)
            self.assertLess(abs(summary["mass"]["interface_defect"]), 1e-5 * summary["mass"]["source"])

    def test_many_subdomains_with_equal_steps_give_one_domain(self):
        case = *CHANNEL[:-1], "Time/Steps = 48", "Time/Scheme = sdirk4"
        self.assertEqual(self.solve(*case, SINGLE, folder=self.scratch / "one")["rounds"], 1)
        self.solve(*case, "Decomposition/Subdomains = 24", "Schwarz/Tolerance = 1e-10")
        self.assertLess(self.distance(self.scratch / "one"), 1e-8)

    def test_a_cut_conductor_converges_alike_on_any_threads_and_ranks(self):
        case = CONDUCTOR, "Material m1/Steps = 64"
        self.solve(*case, flags=["--threads", "1"], folder=self.scratch / "serial")
        for options in ({"flags": ["--threads", "2"]}, {"launcher": mpirun(3)}):
            self.solve(*case, **options)
            self.assertEqual(self.distance(self.scratch / "serial"), 0)

    def test_a_faint_daughter_is_as_close_as_its_parent(self):
        (self.scratch / "chain.prm").write_text(FAINT_DAUGHTER.format(CHANNEL[0]))
        case = self.scratch / "chain.prm", *CHANNEL[1:]
        self.solve(*case, "Schwarz/Tolerance = 1e-11", folder=self.scratch / "tight")
        self.assertLess(self.solve(*case)["rounds"], 4.5)
        self.assertLess(self.distance(self.scratch / "tight", "daughter"), 1e-4)

    def test_a_random_guess_changes_nothing(self):
        self.solve(*CHANNEL, folder=self.scratch / "zero")
        self.solve(*CHANNEL, "Schwarz/Initial guess = random")
        self.assertLess(self.distance(self.scratch / "zero"), 1e-4)

    def test_progress_takes_as_many_lines_however_many_the_steps(self):
        few, many = (self.execute(self.command(*CHANNEL[:-1], f"Time/Steps = {2 * n}, {n}")).count("  window ")
                     for n in (100, 500))
        self.assertGreater(few, 0)
        self.assertEqual(few, many)

    def test_the_order_of_sdirk4_is_four(self):
        case = *CHANNEL[:-1], SINGLE, "Time/Scheme = sdirk4"
        self.solve(*case, "Time/Steps = 1000", folder=self.scratch / "reference")
        errors = []
        for steps in (100, 200):
            self.solve(*case, f"Time/Steps = {steps}")
            errors.append(self.distance(self.scratch / "reference"))
        self.assertAlmostEqual(math.log2(errors[0] / errors[1]), 4, delta=0.4)


class Resume(ProgramTest):
    def test_a_kill_changes_no_value_on_any_ranks(self):
        case = *CHANNEL[:-1], "Time/Steps = 4800, 1200", "Time/Scheme = sdirk2"
        self.solve(*case, folder=self.scratch / "whole")
        for launcher in ((), mpirun(2)):
            with subprocess.Popen(self.command(*case), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
                next(line for line in child.stdout if b"window 480 of" in line)
                child.kill()
            text = self.execute(self.command(*case, flags=["--resume"], launcher=launcher))
            self.assertIn("Resuming after window", text)
            self.assertEqual(self.distance(self.scratch / "whole"), 0)
            self.assertEqual(contents(self.folder)["convergence.csv"],
                             contents(self.scratch / "whole")["convergence.csv"])

    def test_a_stored_run_goes_on_with_the_subdomains_that_it_had_joined(self):
        """format-2-joined/ is a killed run of release 1.0, which solved three of its nine subdomains as one."""
        shutil.copytree(HERE / "format-2-joined", self.folder)
        settings = "Output/Fields = false", "Material m1/Steps = 32", "Time/Windows = 2"
        self.assertIn("Resuming after window", self.execute(self.command(CONDUCTOR, *settings, flags=["--resume"])))
        summary = json.loads((self.folder / "summary.json").read_text())
        self.assertEqual(summary["subdomains"], 7)
        self.assertAlmostEqual(summary["mass"]["final"] / 0.0019043256701687678, 1, delta=1e-6)  # that release's


class EqualSteps(ProgramTest):
    def test_blocks_become_subdomains_only_for_a_reason(self):
        case = *CHANNEL[:-1], "Time/Steps = 8"
        for reason in ("Decomposition/Subdomains = blocks", "Schwarz/Iteration = gmres"):
            self.assertEqual(self.solve(*case, reason)["subdomains"], 2)
        self.assertEqual(self.solve(*case)["subdomains"], 1)
        self.assertEqual(self.solve(self.folder / "case.prm")["subdomains"], 1)

    def test_a_large_block_in_three_dimensions_is_cut_up_and_gives_the_same(self):
        case = (HERE / "diffusion.prm", "Dimension = 3", *(f"Mesh/{axis} cells = 28" for axis in "XYZ"),
                "Time/Steps = 4", "Material/Source = x * y", "Output/Fields = true")
        self.solve(*case, SINGLE, folder=self.scratch / "one")
        self.assertGreater(self.solve(*case)["subdomains"], 1)
        self.assertGreater(fields(self.folder)[0].max(), 0)
        self.assertLess(self.distance(self.scratch / "one"), 1e-5)
