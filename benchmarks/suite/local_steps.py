"""Local time steps against one domain, on one thread."""

import math
import re
from dataclasses import replace
from pathlib import Path

from .bench import REPOSITORY, SINGLE_DOMAIN, Bench, Run, case_file
from .report import percent, print_table, ratio
from .timing import measure

START_UP = "The times leave out the start of the process."


def _cases(*folders: str) -> list[Path]:
    return [file for folder in folders for file in sorted((REPOSITORY / "parameters" / folder).glob("*.prm"))]


def _name(case: Path) -> str:
    return f"{case.parent.name}/{case.name}"


def _seconds(run: Run) -> float:
    """The processor time of the share of the process that the summary accounts for."""
    own = math.fsum(run.summary["seconds"].values())
    return own * run.measurement.processor_seconds / run.seconds


def _check(bench: Bench, case: Path) -> str:
    job = bench.job(case, threads=1)
    return measure(replace(job, command=[*job.command, "--check"])).output


def _predicted_gain(report: str) -> float | None:
    found = re.search(r"local time steps are (?:([\d.]+) times (faster|slower)|as fast)", report)
    if found is None:
        return None
    return 1 if found[1] is None else float(found[1]) ** (1 if found[2] == "faster" else -1)


def compare(bench: Bench) -> None:
    """Each example and benchmark that has subdomains, against one domain with its finest step and against --check."""
    rows = []
    for case in _cases("examples", "benchmarks"):
        predicted = _predicted_gain(_check(bench, case))
        if predicted is not None and case.stem != "site":  # too large for one domain
            local, single = bench.time([bench.job(case, threads=1), bench.job(case, SINGLE_DOMAIN, threads=1)])
            rows.append([_name(case), f"{local.summary['rounds']:.1f}", f"{_seconds(local):.2f} s",
                         f"{_seconds(single):.2f} s", ratio(_seconds(single), _seconds(local)), ratio(predicted, 1)])
    print_table(["Case", "Rounds", "Subdomains", "One domain", "Gain", "Predicted"], rows, START_UP)


def at_equal_error(bench: Bench) -> None:
    """buried-channel.prm against one domain, which has for each scheme the fewest steps that are as accurate."""
    case, schemes = case_file("buried-channel"), ("sdirk4", "sdirk2")

    def one_domain(scheme: str, steps: int) -> list[str]:
        return [SINGLE_DOMAIN, f"Time/Scheme = {scheme}", f"Material channel/Steps = {steps}"]

    local = bench.solve("buried-channel")
    finest, coarsest = (pick(local.summary["steps"][0]) for pick in (max, min))
    reference = bench.solve("buried-channel", *one_domain("sdirk4", 3 * finest)).answer.values

    def error_of(run: Run) -> float:
        return max(abs(got - true) for got, true in zip(run.answer.values, reference, strict=True)) / max(reference)

    allowed = error_of(local)

    jobs = {"Local steps": bench.job(case, threads=1)}
    for scheme in schemes:
        steps = finest // 2
        while (error := error_of(bench.solve("buried-channel", *one_domain(scheme, steps)))) > allowed:
            factor = max((error / allowed) ** (1 / int(scheme[-1])), 1.05)
            steps = coarsest * math.ceil(steps * factor / coarsest)
        jobs[f"One domain, {scheme}"] = bench.job(case, *one_domain(scheme, steps), threads=1)
    runs = bench.time(list(jobs.values()))
    print_table(["Run", "Steps", "Error", "Time", "Time ratio"],
                ([name, ", ".join(map(str, run.summary["steps"][0])), percent(error_of(run)),
                  f"{_seconds(run):.2f} s", ratio(_seconds(run), _seconds(runs[0]))] for name, run in zip(jobs, runs)),
                f"The error is the largest at the points and output times, over the peak. {START_UP}")


def under_a_tolerance(bench: Bench) -> None:
    """The examples under Time/Tolerance = 1e-3: the subdomains left to the program, against one domain."""
    rows = []
    settings = "Time/Tolerance = 1e-3", "Time/Scheme ="
    for case in _cases("examples"):
        if _predicted_gain(_check(bench, case)) is not None:
            free, single = bench.time([bench.job(case, *settings, f"Decomposition/Subdomains = {choice}", threads=1)
                                       for choice in ("", "single")])
            rows.append([_name(case), free.summary["subdomains"], f"{_seconds(free):.2f} s",
                         f"{_seconds(single):.2f} s", ratio(_seconds(single), _seconds(free))])
    print_table(["Case", "Subdomains taken", "Time", "One domain", "Gain"], rows, START_UP)
