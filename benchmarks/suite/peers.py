"""Time to accuracy: each program with its own best mesh, degree, steps and scheme, and each run's error checked."""

from collections.abc import Sequence

from .bench import Bench
from .contender import Contender, Result
from .findings import CONTENDERS, ERRORS, Findings
from .problems import PROBLEMS, Problem
from .report import percent, print_table, ratio
from .resolution import Resolution
from .timing import race

N_SAMPLES = 100


def compare(bench: Bench) -> None:
    """The time that one run of Ventcel, FreeFEM and MODFLOW 6 takes to reach an error, on one thread."""
    for problem in PROBLEMS.values():
        if not problem.is_large:
            results = run(bench, problem, _entries(problem))
            for target in ERRORS:
                _print_comparison(problem, results, target)


def at_real_size(bench: Bench) -> None:
    """The same for a plume through a layered section and a cloud in three dimensions, against FreeFEM."""
    for problem in PROBLEMS.values():
        if problem.is_large:
            _print_comparison(problem, run(bench, problem, _entries(problem)), ERRORS[-1])


def over_samples(bench: Bench) -> None:
    """The time for each of 100 samples in one process, its start included, against FreeFEM."""
    for problem in PROBLEMS.values():
        if problem.is_large:
            continue
        entries = [(contender, resolution) for contender, resolution in _entries(problem) if contender.has_samples]
        single = [result for result in run(bench, problem, entries) if result.error <= ERRORS[-1]]

        # Ten samples show which of a program's methods may be worth a hundred.
        def sampled(results: Sequence[Result], n_samples: int) -> list[Result]:
            jobs = [each.contender.prepare_samples(bench, problem, each.resolution, n_samples) for each in results]
            return [Result(each.contender, each.resolution, measurement, each.error)
                    for each, measurement in zip(results, race(jobs, bench.repeats))]

        tried = sampled(single, 10)
        least = {best.contender.program: best.seconds for best in _best_of_each_program(tried, ERRORS[-1])}
        close = [result for result in tried if result.seconds < 1.2 * least[result.contender.program]]
        _print_comparison(problem, sampled(close, N_SAMPLES), ERRORS[-1], N_SAMPLES)


def _entries(problem: Problem) -> list[tuple[Contender, Resolution]]:
    found = Findings.load(problem).resolutions
    return [(contender, resolution) for contender in CONTENDERS for resolution in found.get(contender.name, [])]


def run(bench: Bench, problem: Problem, entries: Sequence[tuple[Contender, Resolution]]) -> list[Result]:
    reference = Findings.load(problem).reference
    jobs = [contender.prepare(bench, problem, resolution) for contender, resolution in entries]
    return [Result(contender, resolution, measurement,
                   contender.read_answer(problem, resolution, job.folder).error(reference))
            for (contender, resolution), job, measurement in zip(entries, jobs, race(jobs, bench.repeats))]


def _best_of_each_program(results: Sequence[Result], target: float) -> list[Result]:
    """The fastest of those that reach the error; if none does, the most accurate."""
    programs = dict.fromkeys(result.contender.program for result in results)
    return [min((result for result in results if result.contender.program == program),
                key=lambda result: (max(result.error, target), result.seconds)) for program in programs]


def _print_comparison(problem: Problem, results: Sequence[Result], target: float, n_samples: int = 1) -> None:
    own, *_ = best = _best_of_each_program(results, target)

    def over_own(result: Result) -> str:
        if own.error > target:
            return "none"
        return ("over " if result.error > target else "") + ratio(result.seconds, own.seconds)

    peak = "their own peaks" if problem.own_peaks else "the peak"
    print_table([f"{problem.name}.prm to {percent(target)}", "Resolution", "Error", "Time", "Memory", "Over Ventcel's"],
                ([result.contender.name, result.resolution, percent(result.error),
                  f"{result.seconds / n_samples:.3g} s", f"{result.measurement.megabytes:.0f} MB", over_own(result)]
                 for result in best),
                f"The error is the largest at {len(problem.points)} points, over {peak}.")
