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

# For each dimension and degree: the element, and its cheapest rules for the mass and the transport. Lumping only
# loses accuracy. In three dimensions there is no quartic element, and the rules of higher order are a plugin's.
ELEMENTS = {(2, 1): ("P1", "qft = qf2pT", "qft = qf1pT"), (2, 2): ("P2", "qft = qf5pT", "qft = qf5pT"),
            (2, 3): ("P3", "qft = qf7pT", "qft = qf5pT"), (2, 4): ("P4", "qft = qf9pT", "qft = qf7pT"),
            (3, 2): ("P2", "qfV = qfV5", "qfV = qfV5"), (3, 3): ("P33d", "qfV = qfVp6", "qfV = qfV5")}
PLUGINS = {"P3": ["Element_P3"], "P4": ["Element_P4"], "P33d": ["Element_P3", "qf11to25"]}

# In the plane, the built-in skyline solver is the fastest on a narrow mesh, and SuperLU on a wide one. In space it is
# MUMPS. UMFPACK and GMRES are slower.
MUMPS = 'load "MUMPS_seq"\nmacro Solver() solver = sparsesolver //\n'
NARROW = 90  # nodes along the shorter side
SKYLINE = "macro Solver() solver = LU, factorize = 1 //\n"
# The pattern is symmetric and the diagonal strong: order for that, and skip scaling and refinement.
# In Debian's build this factorization drops small entries, and its default threshold loses mass.
SUPERLU = ('load "SuperLu"\nmacro Solver() solver = sparsesolver, sparams = "ColPerm=MMD_AT_PLUS_A, RowPerm=NOROWPERM, '
           'SymmetricMode=YES, DiagPivotThresh=0.01, Equil=NO, IterRefine=NOREFINE, ILU_DropTol=1e-10, '
           'ILU_FillFactor=100" //\n')


class FreeFem(Contender):
    """Of order 2 in time by Crank and Nicolson's steps, or of order 4 by the same table as Ventcel's."""

    def __init__(self, degree: int, time_order: int) -> None:
        self.name = f"FreeFEM, P{degree}, order {time_order}"
        self.degree, self.space_order, self.time_order = degree, degree + 1, time_order
        self.set_up = 30 if time_order == 2 else 6

    def takes(self, problem: Problem) -> bool:
        return (problem.dimension, self.degree) in ELEMENTS and (self.degree > 1 or not problem.is_large)

    def prepare(self, bench: Bench, problem: Problem, resolution: Resolution) -> Job:
        return self.prepare_samples(bench, problem, resolution, 1)

    def prepare_samples(self, bench: Bench, problem: Problem, resolution: Resolution, n_samples: int) -> Job:
        if not shutil.which(PROGRAM):
            raise BenchmarkError("FreeFEM is missing: run benchmarks/install-peers")

        folder = bench.new_folder()
        is_narrow = self.degree * min(resolution.x, resolution.y) <= NARROW
        solver = MUMPS if problem.dimension == 3 else SKYLINE if is_narrow else SUPERLU
        parts = (solver, self._element(problem), _coefficients(problem),
                 _grids(problem, resolution), f"int order = {self.time_order}, samples = {n_samples};\n")
        (folder / "problem.idp").write_text("".join(parts))
        for name in ("transport.edp", "plane.idp", "space.idp"):
            shutil.copy(Path(__file__).with_name(name), folder)
        environment = {"FF_LOADPATH": os.environ.get("FF_LOADPATH", DEBIAN_PLUGINS), "OPENBLAS_NUM_THREADS": "1"}
        return Job([PROGRAM, "-v", "0", "-ns", "transport.edp"], folder, environment)

    def read_answer(self, problem: Problem, resolution: Resolution, folder: Path) -> Answer:
        return Answer(tuple(map(float, (folder / "answer.txt").read_text().split())))

    def _element(self, problem: Problem) -> str:
        choice = ELEMENTS[problem.dimension, self.degree]
        return ("".join(f'load "{plugin}"\n' for plugin in PLUGINS.get(choice[0], []))
                + "".join(f"macro {name}() {value} //\n"
                          for name, value in zip(("Element", "massRule", "transportRule"), choice)))


def _coefficients(problem: Problem) -> str:
    def by_material(value: Callable[[Material], float]) -> str:
        first, *others = problem.materials
        formula = f"{value(first):e}"
        for material in others:
            formula = f"({material.where} > 0 ? {value(material):e} : {formula})"
        return formula

    return f"""\
func porosityAt = {by_material(lambda material: material.porosity)};
func DxAt = {by_material(lambda material: material.dispersion(0))};
func DyAt = {by_material(lambda material: material.dispersion(1))};
func uxAt = {by_material(lambda material: material.velocity[0])};
func uyAt = {by_material(lambda material: material.velocity[1])};
func initial = {problem.initial};
func source = {problem.source};
real pulsation = {problem.pulsation}, decay = {problem.decay};
bool openBoundary = {int(problem.open_boundary)}, hasSource = {int(problem.source.height != 0)};
""" + "".join(f"real[int] point{name} = {list(values)};\n" for name, values in zip("XYZ", zip(*problem.points)))


def _grids(problem: Problem, resolution: Resolution) -> str:
    return f"""\
real[int] nodeX = {problem.x.nodes(resolution.x)};
real[int] nodeY = {problem.y.nodes(resolution.y)};
real[int] lengths = {problem.lengths};
int[int] steps = {list(resolution.steps)};
int[int] sourceIsOn = {[int(period.source) for period in problem.periods]};
int[int] reported = {[int(period.reported) for period in problem.periods]};
include "{'plane' if problem.dimension == 2 else 'space'}.idp"
"""
