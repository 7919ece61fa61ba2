"""Runs the program that VENTCEL_PROGRAM names, and reads its output folder."""
from __future__ import annotations

import atexit
import base64
import csv
import json
import os
import shutil
import subprocess
import tempfile
import xml.etree.ElementTree as xml
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from closed_forms import Array

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "parameters" / "examples"
CASES = Path(__file__).resolve().parent / "cases"
PROGRAM = os.environ.get("VENTCEL_PROGRAM", str(ROOT / "build" / "ventcel"))
SCRATCH = Path(tempfile.mkdtemp(prefix="ventcel-examples-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)


class Fields:
    """The cells at one output time. Indexing by a field's name gives its value on each cell."""

    def __init__(self, file: Path, dimension: int) -> None:
        mesh = meshio.read(file)
        self._data: dict[str, list[Array]] = mesh.cell_data
        self._corners: list[Array] = [mesh.points[block.data][..., :dimension] for block in mesh.cells]
        self.centres: Array = np.concatenate([corners.mean(axis=1) for corners in self._corners])
        self.shapes: set[str] = {block.type for block in mesh.cells}

    @property
    def corners(self) -> Array:
        """By cell, corner and axis, where all cells have one shape."""
        return np.concatenate(self._corners)

    @property
    def centroids(self) -> Array:
        """Of polygons with one shape. Unless they are triangles or parallelograms, `centres` differs from this."""
        corners, following = self.corners, np.roll(self.corners, -1, axis=1)
        areas = (corners[..., 0] * following[..., 1] - corners[..., 1] * following[..., 0])[..., None]
        return np.asarray(np.sum(areas * (corners + following), axis=1) / (3 * areas.sum(axis=1)))

    def __getitem__(self, name: str) -> Array:
        return np.concatenate(self._data[name])


@dataclass(frozen=True)
class Run:
    folder: Path
    summary: dict[str, Any]
    stderr: str

    def values(self) -> Array:
        """c by output time and point."""
        return np.array([entry["values"] for entry in self.summary["points"]])

    def curves(self) -> tuple[Array, Array]:
        """The times after 0, and c by time and point."""
        table = np.loadtxt(self.folder / "points.csv", delimiter=",", skiprows=2, ndmin=2)
        return table[:, 0], table[:, 1:]

    def budget(self, column: str) -> Array:
        return _columns(self.folder / "budget.csv")[column]

    def fields(self, index: int = -1, dimension: int = 2) -> Fields:
        return Fields(sorted(self.folder.glob("solution-*.vtu"))[index], dimension)

    def fractures(self, index: int = -1) -> tuple[Array, Array]:
        """In two dimensions: the ends of the fractures' cells, and their c. Each array must fit in one block."""
        file = xml.parse(sorted(self.folder.glob("fractures-*.vtp"))[index])
        points, ends, c = (zlib.decompress(base64.b64decode(file.findtext(f".//DataArray[@Name='{name}']", "")[24:]))
                           for name in ("Points", "connectivity", "c"))
        return np.frombuffer(points).reshape(-1, 3)[np.frombuffer(ends, np.int32).reshape(-1, 2), :2], np.frombuffer(c)

    def table(self, kind: str, species: str) -> dict[str, Array]:
        """The columns of a species' `budget` or `points` file, by heading."""
        number = list(self.summary["species"]).index(species) + 1
        file, = self.folder.glob(f"{kind}.csv" if number == 1 else f"{kind}-{number}-*.csv")
        return _columns(file)

    def budget_gap(self) -> float:
        """What a mass budget fails to explain, over its largest term; of several species, the worst."""
        return max(_gap(entry["mass"]) for entry in [self.summary, *self.summary.get("species", {}).values()])


def _columns(file: Path) -> dict[str, Array]:
    headings, *rows = csv.reader(file.read_text(encoding="utf-8").splitlines())
    return dict(zip(headings, np.array(rows, float).T))


def _gap(mass: dict[str, float]) -> float:
    gains = mass["initial"] + mass["source"] + mass["boundary"] + mass["interface_defect"]
    return abs(gains - mass["decay"] - mass["final"]) / max(abs(term) for term in mass.values())


def execute(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with status {done.returncode}:\n{done.stdout[-2000:]}{done.stderr}")
    return done.stderr


def run(case: Path, *settings: str) -> Run:
    """Solves a case. Fails unless it converges and its mass budget closes."""
    folder = Path(tempfile.mkdtemp(dir=SCRATCH))
    overrides = [word for setting in settings for word in ("--set", setting)]
    stderr = execute(PROGRAM, case, "--threads", "1", "--output", folder, *overrides)
    result = Run(folder, json.loads((folder / "summary.json").read_text()), stderr)
    if not result.budget_gap() <= 1e-10:
        raise AssertionError(f"{case.name} {settings}: the budget has a gap of {result.budget_gap():.1e}")
    return result


def gmsh(geometry: Path, dimension: int, *options: str) -> str:
    """Meshes a .geo file, and returns the setting that selects the mesh."""
    mesh = Path(tempfile.mkdtemp(dir=SCRATCH)) / "mesh.msh"
    execute("gmsh", f"-{dimension}", geometry, "-o", mesh, *options)
    return f"Mesh/File = {mesh}"
