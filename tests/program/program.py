"""Runs the program as a user does, in a scratch folder."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import meshio
import numpy as np

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PROGRAM = str(Path(os.environ.get("VENTCEL_PROGRAM", ROOT / "build/ventcel")).resolve())
JUMPS = HERE / "jumps.prm"
MIMETIC = "Discretization/Element = mimetic"
SMOOTH = ROOT / "parameters/paper/smooth.prm"

# The point values of jumps.prm with the mimetic element, from an independent implementation of the method.
JUMPS_POINTS = [0.3011387088, 0.3069272692, 0.0708269732, 0.0564894293]


def mpirun(ranks):
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "-n", str(ranks)]


def contents(folder):
    return {str(file.relative_to(folder)): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def fields(folder, name="c"):
    """At each output time."""
    return [np.concatenate(meshio.read(file).cell_data[name]) for file in sorted(folder.glob("solution-*.vtu"))]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)
        self.folder = self.scratch / "out"

    def command(self, case, *settings, flags=(), launcher=(), folder=None):
        overrides = [word for setting in settings for word in ("--set", setting)]
        return [*launcher, PROGRAM, str(case), "--output", str(folder or self.folder), *overrides, *flags]

    def execute(self, command, status=0, **options):
        """Returns all that the program printed."""
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, stdin=subprocess.DEVNULL,
                              text=True, errors="replace", cwd=self.scratch, timeout=300, **options)
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def solve(self, case, *settings, status=0, **options):
        """Returns the summary."""
        self.execute(self.command(case, *settings, **options), status)
        return json.loads(((options.get("folder") or self.folder) / "summary.json").read_text())

    def distance(self, other, name="c"):
        """From the fields in another folder: at the output time where it is largest, over their largest norm."""
        pairs = list(zip(fields(self.folder, name), fields(other, name), strict=True))
        return max(np.linalg.norm(a - b) for a, b in pairs) / max(np.linalg.norm(b) for _, b in pairs)

    def assert_refused(self, words, case, *settings, status=2, **options):
        text = self.execute(self.command(case, *settings, **options), status)
        for word in words:
            self.assertIn(word, text)
        return text

    def assert_close(self, found, expected, tolerance):
        self.assertEqual(len(found), len(expected))
        for value, wanted in zip(found, expected):
            self.assertAlmostEqual(value, wanted, delta=tolerance)

    def assert_budget_closes(self, summary):
        mass = summary["mass"]
        gained = mass["initial"] + mass["source"] + mass["boundary"] - mass["decay"] + mass["interface_defect"]
        self.assertAlmostEqual(gained, mass["final"], delta=1e-11 * max(map(abs, mass.values())))
