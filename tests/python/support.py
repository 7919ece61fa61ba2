"""Runs the commands as a user does, in a scratch folder. VENTCEL_PROGRAM names the solver."""

import csv
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from matplotlib.image import imread

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("VENTCEL_PROGRAM", ROOT / "build" / "ventcel")).absolute()
CASES = Path(__file__).resolve().parent / "cases"

sys.path.insert(0, str(ROOT / "python"))


def read_table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def numbers(rows, column):
    return [float(row[column]) for row in rows if row[column]]


def rows_with(rows, **wanted):
    return [row for row in rows if wanted.items() <= row.items()]


def execute(folder, *words):
    return subprocess.run([str(word) for word in words], cwd=folder, capture_output=True, text=True)


def assert_figure(test, stem):
    """Axes and text are grey, so colour shows that data were drawn."""
    pixels = imread(f"{stem}.png")[..., :3]
    test.assertGreater((pixels.max(axis=2) - pixels.min(axis=2) > 0.2).sum(), 300, stem)
    test.assertTrue(Path(f"{stem}.pdf").read_bytes().rstrip().endswith(b"%%EOF"), stem)


class CommandTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def command(self, *words, status=0):
        result = execute(self.folder, *words)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertNotIn("Traceback", result.stderr)
        return result

    def assert_figure(self, stem):
        assert_figure(self, self.folder / stem)
