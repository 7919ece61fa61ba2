"""Several species on one flow, and decay chains."""
import csv
import json
import math
import subprocess

import numpy as np

from program import JUMPS, ProgramTest, contents, fields, mpirun

# A daughter before its parent, and a chain that branches.
BOX = """set Constants = k = 0, R = 1, c0 = 0, u = 0, n = 3
subsection Mesh
  set X = 0, 0.5, 1
  set X cells = n
end
subsection Time
  set End = 2
  set Steps = 160, 90
  set Scheme = sdirk2
end
subsection Material
  set Porosity = 0.5
  set Retardation = R
  set Decay rate = k
  set Diffusion = 0.1
  set Velocity = 0; u * x
  set Initial value = 2 * x * c0
end
subsection Boundary
  set Type = flux
end
subsection Output
  set Points = 0.2, 0.5
end
subsection Species B
  set Constants = k = 3, R = 10
  set Parent = A
  set Yield = 0.8
end
subsection Species A
  set Constants = k = 1, R = 2, c0 = 1
end
subsection Species <C> & "co"
  set Parent = b
end
subsection Species flux
  set Parent = A
  set Yield = 1e-9
end
"""
LAST = '<C> & "co"'

# Bateman's amounts w c at t = 2.
A, B = math.exp(-2), 0.4 * (math.exp(-2) - math.exp(-6))
AMOUNTS = {"B": B, "A": A, LAST: 0.8 * (1 - A) - B, "flux": 1e-9 * (1 - A)}


class Chain(ProgramTest):
    def setUp(self):
        super().setUp()
        self.box = self.scratch / "box.prm"
        self.box.write_text(BOX)

    def assert_bateman(self, summary, tolerance):
        for name, amount in AMOUNTS.items():
            self.assertAlmostEqual(summary["species"][name]["mass"]["final"] / amount, 1, delta=tolerance, msg=name)

    def test_amounts_follow_bateman_and_each_budget_closes(self):
        summary = self.solve(self.box)
        self.assert_bateman(summary, 3e-4)
        masses = {name: one["mass"] for name, one in summary["species"].items()}
        for mass in masses.values():
            gained = mass["source"] + mass["boundary"] - mass["decay"] + mass["interface_defect"]
            self.assertAlmostEqual(mass["initial"] + gained, mass["final"], delta=1e-11 * max(mass.values()))
        self.assertAlmostEqual(masses["B"]["source"], 0.8 * masses["A"]["decay"], delta=1e-13)
        self.assertEqual(summary["mass"], masses["B"])

    def test_each_species_has_its_files_and_its_array(self):
        summary = self.solve(self.box)
        with next(self.folder.glob("budget-2-*.csv")).open() as table:
            self.assertEqual(float(list(csv.DictReader(table))[-1]["mass"]), summary["species"]["A"]["mass"]["final"])
        self.assertEqual(len(list(self.folder.glob("points*.csv"))), 4)
        self.assertEqual(list(fields(self.folder)[0]), list(fields(self.folder, "B")[0]))
        self.assertAlmostEqual(fields(self.folder, LAST)[0].mean() / 2 / AMOUNTS[LAST], 1, delta=1e-3)
        self.assertAlmostEqual(fields(self.folder, "Species flux")[0].mean() / 2 / AMOUNTS["flux"], 1, delta=1e-3)

    def test_equal_steps_give_one_domain_on_each_species_own_scale(self):
        steps = "Time/Steps = 24", "Time/Windows = 2"
        self.solve(self.box, *steps, "Decomposition/Subdomains = single", folder=self.scratch / "one")
        for setting, launcher in (("Solver/Lanes = 8", ()), ("Schwarz/Iteration = gmres", ()),
                                  ("Schwarz/Iteration = jacobi", mpirun(2))):
            self.solve(self.box, *steps, setting, launcher=launcher)
            for name in ("A", "B", LAST, "Species flux"):
                self.assertLess(self.distance(self.scratch / "one", name), 1e-4, (setting, name))

    def test_a_tolerance_holds_for_each_species(self):
        self.assert_bateman(self.solve(self.box, "Time/Tolerance = 1e-5"), 1.5e-5)

    def test_a_killed_chain_resumes(self):
        case = self.box, "Time/Steps = 1600, 900", "Time/Windows = 100", "Schwarz/Tolerance = 1e-12"
        whole = self.solve(*case, folder=self.scratch / "whole")
        with subprocess.Popen(self.command(*case), stdout=subprocess.PIPE, bufsize=0, pipesize=4096) as child:
            next(line for line in child.stdout if b"window 50," in line)
            child.kill()
        self.assertIn("Resuming after window", self.execute(self.command(*case, flags=["--resume"])))
        self.assertEqual(json.loads((self.folder / "summary.json").read_text())["species"], whole["species"])
        self.assertEqual(contents(self.folder)["budget-2-A.csv"], contents(self.scratch / "whole")["budget-2-A.csv"])

    def test_one_species_changes_no_number(self):
        plain, named = self.solve(JUMPS), self.solve(JUMPS, "Species tracer/Yield = 1", folder=self.scratch / "named")
        self.assertNotIn("species", plain)
        self.assertEqual(named["species"]["tracer"]["points"], plain["points"])
        np.testing.assert_array_equal(fields(self.scratch / "named", "tracer"), fields(self.folder))

    def test_mistakes_are_named(self):
        for words, *settings in ((["Parent", "cycle"], "Species A/Parent = flux"),
                                 (["Parent", "no such species"], "Species B/Parent = D"),
                                 (["Velocity", "Species A"], "Species A/Constants = u = 1"),
                                 (["Mesh/X cells", "share"], "Species A/Constants = n = 4"),
                                 (["Retardation", "Species A"], "Species A/Constants = R = 0"),
                                 (["kk", "Constants"], "Species A/Constants = kk = 1"),
                                 (["Yield", "Parent"], "Species A/Yield = 0.5")):
            self.assert_refused(words, self.box, *settings)
