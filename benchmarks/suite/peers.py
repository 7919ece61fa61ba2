"""Time to accuracy: each program on its own best mesh and steps, with each run's error checked."""

from collections.abc import Sequence

from .bench import Bench
from .contender import Contender, Result
from .findings import CONTENDERS, Findings
from .problems import PROBLEMS, Problem
from .report import percent, print_table, ratio
from .resolution import Resolution
from .timing import race
from .ventcel import Ventcel

TARGETS = (1e-2, 1e-3)


def compare(bench: Bench) -> None:
    """The time that Ventcel, FreeFEM and MODFLOW 6 take to reach an error at the points, on one thread."""
    curves = {}
    for problem in PROBLEMS.values():
        findings = Findings.load(problem)
        entries = [(contender, resolution) for contender in CONTENDERS
                   for resolution in findings.resolutions.get(contender.name, [])]
        curves[problem.name] = results = run(bench, problem, entries)
        for target in TARGETS:
            print_comparison(bench, problem, results, target)
    if bench.figure:
        from .figure import plot  # only this needs matplotlib
        plot(curves, bench.figure)


def run(bench: Bench, problem: Problem, entries: Sequence[tuple[Contender, Resolution]]) -> list[Result]:
    reference = Findings.load(problem).reference
    jobs = [contender.prepare(bench, problem, resolution) for contender, resolution in entries]
    return [Result(contender, resolution, measurement,
                   contender.read_answer(problem, resolution, job.folder).error(reference))
            for (contender, resolution), job, measurement in zip(entries, jobs, race(jobs, bench.repeats))]


def fastest(results: Sequence[Result], target: float) -> Result:
    """Of those that reach the error; if none does, the most accurate."""
    return min(results, key=lambda result: (max(result.error, target), result.seconds))


def print_comparison(bench: Bench, problem: Problem, results: Sequence[Result], target: float) -> None:
    contenders = dict.fromkeys(result.contender for result in results)
    best = [fastest([result for result in results if result.contender is each], target) for each in contenders]
    own = fastest([result for result in best if isinstance(result.contender, Ventcel)], target)
    assert isinstance(own.contender, Ventcel)
    one, two = run(bench, problem, [(own.contender, own.resolution), (own.contender.on_two_threads(), own.resolution)])

    def over_own(result: Result) -> str:
        if own.error > target:
            return "none"
        return ("over " if result.error > target else "") + ratio(result.seconds, own.seconds)

    peak = "their own peaks" if problem.own_peaks else "the peak"
    print_table([f"{problem.name}.prm to {percent(target)}", "Resolution", "Error", "Time", "Over Ventcel's best"],
                ([result.contender.name, result.resolution, percent(result.error), f"{result.seconds:.2f} s",
                  over_own(result)] for result in best),
                f"The error is the largest at {len(problem.points)} points, over {peak}. "
                f"A second thread speeds up Ventcel's best by {ratio(one.seconds, two.seconds)}.")
