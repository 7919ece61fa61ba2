"""FreeFEM as a contender. The method is in transport.edp."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from .bench import Bench
from .contender import Contender
from .problems import Answer, Material, Problem
from .resolution import Resolution
from .timing import BenchmarkError, Job

PROGRAM = "FreeFem++-nw"
DEBIAN_PLUGINS = "/usr/lib/freefem++"  # not on the search path that Debian configures

# Each element's degree, and its cheapest rules for the mass and the transport. Lumping only loses accuracy.
ELEMENTS = {"P1": (1, "qf2pT", "qf1pT"), "P2": (2, "qf5pT", "qf5pT"), "P3": (3, "qf7pT", "qf5pT")}

# The built-in skyline solver is the fastest on a narrow mesh, and SuperLU on a wide one; UMFPACK and MUMPS are slower.
NARROW = 90  # nodes along x
SKYLINE = "macro Solver() solver = LU, factorize = 1 //\n"
# The pattern is symmetric and the diagonal strong: order for that, and skip scaling and refinement.
# In Debian's build this factorization drops small entries, and its default threshold loses mass.
SUPERLU = ('load "SuperLu"\nmacro Solver() solver = sparsesolver, sparams = "ColPerm=MMD_AT_PLUS_A, RowPerm=NOROWPERM, '
           'SymmetricMode=YES, DiagPivotThresh=0.01, Equil=NO, IterRefine=NOREFINE, ILU_DropTol=1e-10, '
           'ILU_FillFactor=100" //\n')


class FreeFem(Contender):
    def __init__(self, element: str) -> None:
        self.name = f"FreeFEM, {element}"
        self.degree, *self.rules = ELEMENTS[element]
        self.space_order = self.degree + 1

    def prepare(self, bench: Bench, problem: Problem, resolution: Resolution) -> Job:
        if not shutil.which(PROGRAM):
            raise BenchmarkError("FreeFEM is missing: run benchmarks/install-peers")
        folder = bench.new_folder()
        solver = SKYLINE if self.degree * resolution.x <= NARROW else SUPERLU
        parts = (solver, self._element(), _coefficients(problem), _grids(problem, resolution))
        (folder / "problem.idp").write_text("".join(parts))
        script = shutil.copy(Path(__file__).with_name("transport.edp"), folder)
        environment = {"FF_LOADPATH": os.environ.get("FF_LOADPATH", DEBIAN_PLUGINS), "OPENBLAS_NUM_THREADS": "1"}
        return Job([PROGRAM, "-v", "0", "-ns", script], folder, environment)

    def read_answer(self, problem: Problem, resolution: Resolution, folder: Path) -> Answer:
        return Answer(tuple(map(float, (folder / "answer.txt").read_text().split())))

    def _element(self) -> str:
        plugin = 'load "Element_P3"\n' if self.degree == 3 else ""
        macros = zip(("Element", "massRule", "transportRule"), (f"P{self.degree}", *self.rules))
        return plugin + "".join(f"macro {name}() {value} //\n" for name, value in macros)


def _coefficients(problem: Problem) -> str:
    def by_material(value: Callable[[Material], float]) -> str:
        first, *others = problem.materials
        formula = f"{value(first):e}"
        for material in others:
            formula = f"({material.where} > 0 ? {value(material):e} : {formula})"
        return formula

    def dispersion(material: Material, axis: int) -> float:
        (along, across), velocity = material.dispersivities, material.velocity
        return material.diffusion + along * abs(velocity[axis]) + across * abs(velocity[1 - axis])

    return f"""\
func porosityAt = {by_material(lambda material: material.porosity)};
func DxAt = {by_material(lambda material: dispersion(material, 0))};
func DyAt = {by_material(lambda material: dispersion(material, 1))};
func uxAt = {by_material(lambda material: material.velocity[0])};
func uyAt = {by_material(lambda material: material.velocity[1])};
func initial = {problem.initial};
func source = {problem.source};
real pulsation = {problem.pulsation}, decay = {problem.decay};
bool openBoundary = {int(problem.open_boundary)};
real[int] pointX = {[x for x, _ in problem.points]}, pointY = {[y for _, y in problem.points]};
"""


def _grids(problem: Problem, resolution: Resolution) -> str:
    return f"""\
real[int] nodeX = {problem.x.nodes(resolution.x)};
real[int] nodeY = {problem.y.nodes(resolution.y)};
real[int] lengths = {problem.lengths};
int[int] steps = {list(resolution.steps[0])};
int[int] sourceIsOn = {[int(period.source) for period in problem.periods]};
int[int] reported = {[int(period.reported) for period in problem.periods]};
"""
