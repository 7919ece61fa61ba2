"""Cells of different shapes, on meshes that Gmsh makes."""

from pathlib import Path

from .bench import Bench, probes
from .problems import DRIFT, in_free_space
from .report import COST, cost, percent, print_table, ratio
from .sections import POINT_ERROR
from .timing import Job, measure

SQUARE = 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1};\n'

# Each has about 320,000 faces.
MESHES = {"Squares": "Transfinite Curve{:} = 401; Transfinite Surface{1}; Recombine Surface{1};",
          "Default triangles": "Mesh.MeshSizeMin = 1 / 303; Mesh.MeshSizeMax = 1 / 303;"}


def _mesh(bench: Bench, commands: str) -> Path:
    folder = bench.new_folder()
    (folder / "mesh.geo").write_text(SQUARE + commands + "\n")
    measure(Job(["gmsh", "-2", "mesh.geo"], folder))
    return folder / "mesh.msh"


def _case(bench: Bench, mesh: Path) -> Job:
    blocks = ("Mesh/X cells =", "Mesh/Y cells =")
    return bench.job("drift", *blocks, f"Mesh/File = {mesh}", probes(DRIFT), threads=1)


def compare(bench: Bench) -> None:
    """Triangles against squares with as many faces, on drift.prm and one thread. It needs Gmsh."""
    runs = bench.time([_case(bench, _mesh(bench, commands)) for commands in MESHES.values()])
    print_table(["Mesh", "Cells", *COST, "Error", "Time ratio", "Memory ratio"],
                ([name, run.summary["cells"], *cost(run.measurement), percent(run.answer.error(in_free_space(DRIFT))),
                  ratio(run.seconds, runs[0].seconds), ratio(run.megabytes, runs[0].megabytes)]
                 for name, run in zip(MESHES, runs)),
                f"Both meshes are read from a file. {POINT_ERROR}")
