"""What it costs to let Ventcel choose its steps."""

from dataclasses import replace

from .bench import Bench, Run, probes
from .findings import Findings
from .problems import PROBLEMS, Problem
from .report import percent, print_table, ratio
from .timing import measure
from .ventcel import Ventcel, mesh_settings

TOLERANCE = 1e-3


def compare(bench: Bench) -> None:
    """A run under Time/Tolerance against its steps.prm run again, on one thread."""
    print_table(["Case", "Cells", "Steps for each", "Estimated error", "Error", "Error again", "Time", "Time again",
                 "Ratio"], (_row(bench, problem) for problem in PROBLEMS.values() if not problem.is_large),
                f"The tolerance is {percent(TOLERANCE)}. Each mesh is twice as fine as degree 1 needs for this error. "
                "The errors are measured as in `peers`, so they include the mesh's.")


def _row(bench: Bench, problem: Problem) -> list[object]:
    findings = Findings.load(problem)
    best = findings.resolutions[Ventcel(degree=1, time_order=4).name][-1]
    mesh = mesh_settings(problem, replace(best, x=2 * best.x, y=2 * best.y))
    choosing = bench.job(problem.name, *mesh, probes(problem), "Time/Steps = 1", f"Time/Tolerance = {TOLERANCE}",
                         threads=1)
    first = Run.read(choosing, measure(choosing))
    steps = (choosing.folder / "output" / "steps.prm").rename(choosing.folder / "steps.prm")
    chosen, again = bench.time([choosing, bench.job(steps, threads=1)])
    return [f"{problem.name}.prm", first.summary["cells"], f"{first.summary['steps_per_cell']:.0f}",
            percent(first.summary["time_error"]),
            *(percent(run.answer.error(findings.reference)) for run in (chosen, again)),
            f"{chosen.seconds:.2f} s", f"{again.seconds:.2f} s", ratio(chosen.seconds, again.seconds)]
