"""What immobile zones and isotherms cost."""

import csv
from collections.abc import Callable, Iterable
from pathlib import Path

from .bench import MIMETIC, REPOSITORY, Bench
from .modflow import PROGRAM
from .report import percent, print_table, ratio
from .timing import BenchmarkError, Job, measure, race

PLUME = {"an immobile zone": ("Immobile pores/Porosity = 0.5", "Immobile pores/Exchange rate = 5"),
         "Langmuir's isotherm": ("Material/Sorbed = c / (1 + 2 * c)",),
         "Freundlich's isotherm": ("Material/Sorbed = c^0.7",),
         "zero-order decay": ("Material/Zero-order decay = 0.2",),
         "a solubility": ("Solubility solute/Limit = 0.3",)}
ELEMENTS = {"degree 1": ("Mesh/X cells = 100", "Mesh/Y cells = 100", "Time/Scheme = sdirk2"),
            "mimetic": ("Mesh/X cells = 300", "Mesh/Y cells = 300", MIMETIC)}

COLUMN = {"Freundlich": (),
          "Langmuir": ("Material/Sorbed = 1.587 * 0.3 * c / (1 + 100 * c)",),
          "Kinetic": ("Material/Sorbed = 0", "Immobile solids/Porosity = 1.587 * 0.933",
                      "Immobile solids/Exchange rate = 0.01")}
TIMES = range(20, 1501, 20)
ERRORS = (0.01, 0.001)

Curve = list[float]


def cost(bench: Bench) -> None:
    """Each reaction against the linear drift.prm, on one thread."""
    columns = []
    for element in ELEMENTS.values():
        linear, *others = race([bench.job("drift", *element, *settings, threads=1)
                                for settings in ((), *PLUME.values())], bench.repeats)
        columns.append([f"{linear.processor_seconds:.2f} s",
                        *(ratio(run.processor_seconds, linear.processor_seconds) for run in others)])
    print_table(["With", *ELEMENTS], zip(["none", *PLUME], *columns), "Processor time, and its ratio to the first row.")


def _curve(file: Path) -> Curve:
    """The mean of a table's columns after the first, at TIMES."""
    with file.open() as lines:
        rows = {round(float(time), 3): sum(map(float, rest)) / len(rest) for time, *rest in list(csv.reader(lines))[1:]}
    return [rows[time] for time in TIMES]


def _ventcel(bench: Bench, reaction: str, cells: int, steps: int, *settings: str) -> tuple[Job, Path]:
    """With so many steps in twenty seconds."""
    job = bench.job("sorbing-column", *COLUMN[reaction], f"Mesh/X cells = {cells}",
                    f"Time/Steps = {8 * steps}; {67 * steps}", *settings, threads=1)
    return job, job.folder / "output" / "points.csv"


def _modflow(bench: Bench, reaction: str, cells: int, steps: int) -> tuple[Job, Path]:
    """With so many steps in ten seconds. The job is the transport alone."""
    folder = bench.new_folder()
    measure(Job([PROGRAM.parent / "python", "-m", "suite.modflow_column", reaction, str(cells), str(steps)], folder,
                {"PYTHONPATH": str(REPOSITORY / "benchmarks")}))
    measure(Job([PROGRAM], folder / "flow"))
    return Job([PROGRAM], folder / "transport"), folder / "transport" / "middle.csv"


def _climb(bench: Bench, reaction: str, prepare: Callable[[Bench, str, int, int], tuple[Job, Path]],
           ladder: Iterable[tuple[int, int]], exact: Curve) -> list[str]:
    """The first rung that reaches each of ERRORS."""
    found: list[str] = []
    error = 1.
    for cells, steps in ladder:
        job, file = prepare(bench, reaction, cells, steps)
        run, = race([job], bench.repeats)
        error = max(abs(value - truth) for value, truth in zip(_curve(file), exact)) / max(exact)
        found += [f"{run.processor_seconds:.2f} s, {cells} cells" for goal in ERRORS[len(found):] if error <= goal]
        if len(found) == len(ERRORS):
            break
    return found + [f"only {percent(error)}"] * (len(ERRORS) - len(found))


def column(bench: Bench) -> None:
    """Ventcel against MODFLOW 6 on problem 2 of MT3DMS, at equal error on one thread."""
    if not PROGRAM.exists():
        raise BenchmarkError("MODFLOW 6 is missing: run benchmarks/install-peers")
    rows = []
    for reaction in COLUMN:
        job, file = _ventcel(bench, reaction, 256, 16, "Schwarz/Tolerance = 1e-8")
        measure(job)
        exact = _curve(file)
        own = _climb(bench, reaction, _ventcel, ((8 * 2**n, 2**n) for n in range(5)), exact)
        theirs = _climb(bench, reaction, _modflow, ((2 * round(12 * 2**(n / 2)), 2**n) for n in range(2, 10)), exact)
        rows += [[reaction, percent(goal), *pair] for goal, *pair in zip(ERRORS, own, theirs)]
    print_table(["Sorption", "Error", "Ventcel", "MODFLOW 6"], rows,
                "Processor time until the curve at 8 cm is this near to Ventcel's on 256 cells, over its peak.")
