"""What fractures cost, and what their own steps gain, on the example of a network."""

import math

import numpy as np
from numpy.typing import NDArray

from .bench import REPOSITORY, SINGLE_DOMAIN, Bench, Run
from .report import COST, cost, percent, print_table, ratio
from .timing import Job, measure

NETWORK = REPOSITORY / "parameters" / "examples" / "fracture-network.prm"


def _outflow(job: Job) -> NDArray[np.float64]:
    """The mass that has left on each day."""
    heading, *rows = (job.folder / "output" / "budget.csv").read_text().splitlines()
    table = np.loadtxt(rows, delimiter=",")
    left = -table[:, heading.split(",").index("boundary: downstream")]
    return np.asarray(np.diff(np.interp(np.arange(0, table[-1, 0] + 1, 2), table[:, 0], left)))


def _seconds(run: Run) -> float:
    return run.measurement.processor_seconds


def local_steps(bench: Bench) -> None:
    """fracture-network.prm against one domain, which has for each scheme the fewest steps that are as accurate."""
    def solved(*settings: str) -> Job:
        job = bench.job(NETWORK, *settings, threads=1)
        measure(job)
        return job

    def one_domain(scheme: str, steps: int) -> Job:
        return solved(SINGLE_DOMAIN, f"Time/Scheme = {scheme}", f"Material fractures/Steps = {steps}")

    reference = _outflow(one_domain("sdirk4", 720))

    def error_of(job: Job) -> float:
        return float(abs(_outflow(job) - reference).max() / reference.max())

    jobs = {"Local steps": solved()}
    for scheme in "sdirk4", "sdirk2":
        steps = 60
        while (excess := error_of(job := one_domain(scheme, steps)) / error_of(jobs["Local steps"])) > 1:
            steps = 30 * math.ceil(steps * max(excess**(1 / int(scheme[-1])), 1.05) / 30)
        jobs[f"One domain, {scheme}"] = job
    runs = bench.time(list(jobs.values()))
    print_table(["Run", "Steps", "Rounds", "Error", "Time", "Time ratio"],
                ([name, ", ".join(map(str, run.summary["steps"][0])), f"{run.summary['rounds']:.1f}",
                  percent(error_of(job)), f"{_seconds(run):.1f} s", ratio(_seconds(run), _seconds(runs[0]))]
                 for (name, job), run in zip(jobs.items(), runs)),
                "The error is that of the outflow in each two days, over its peak. The time is the processor's.")


def cell_cost(bench: Bench) -> None:
    """One domain with a fracture on every other row of faces, against rock alone with as many cells."""
    common = SINGLE_DOMAIN, "Mesh/Refinements = 0", "Mesh/X cells = 150", "Material fractures/Steps = 120"
    runs = bench.time([
        bench.job(NETWORK, *common, "Mesh/Y cells = 149", "Material fractures/Aperture =",
                  "Material fractures/Where = y < 50", threads=1),
        bench.job(NETWORK, *common, "Material fractures/Where = abs(sin(pi * y / 2)) < 1e-9", threads=1)])
    print_table(["Mesh", "Cells", *COST, "Time ratio", "Memory ratio"],
                ([name, run.summary["cells"], *cost(run.measurement), ratio(_seconds(run), _seconds(runs[0])),
                  ratio(run.megabytes, runs[0].megabytes)] for name, run in zip(("Rock", "Fractured"), runs)),
                "The ratio is of processor time.")
