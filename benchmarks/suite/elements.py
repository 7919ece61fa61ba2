"""The default element against the mimetic one."""

from .bench import MIMETIC, Bench, probes
from .problems import DRIFT, in_free_space
from .report import COST, cost, percent, print_table, ratio
from .sections import POINT_ERROR

SECOND_ORDER = "Time/Scheme = sdirk2"


def _polynomial(degree: int) -> tuple[str, str]:
    return "Discretization/Element = polynomial", f"Discretization/Degree = {degree}"


def _square(n: int) -> tuple[str, str]:
    return f"Mesh/X cells = {n}", f"Mesh/Y cells = {n}"


def compare(bench: Bench) -> None:
    """The polynomial element against the mimetic one, on one thread: on the same mesh, and at the same error."""
    rows = []
    for case, degrees in (("drift", (0, 1)), ("site", (0,))):
        jobs = [bench.job(case, *settings, threads=1) for settings in [(MIMETIC,), *map(_polynomial, degrees)]]
        mimetic, *runs = bench.time(jobs)
        rows += [[f"{case}.prm, degree {degree}", *cost(run.measurement), ratio(run.seconds, mimetic.seconds),
                  ratio(run.megabytes, mimetic.megabytes)] for degree, run in zip(degrees, runs)]
    for degree in (0, 1):
        small, large = bench.time([bench.job("drift", *_polynomial(degree), *_square(n), threads=1)
                                   for n in (150, 475)])
        rows.append([f"drift.prm, degree {degree}, ten times 150 x 150 cells", *cost(large.measurement),
                     ratio(large.seconds, small.seconds), ratio(large.megabytes, small.megabytes)])
    print_table(["Run", *COST, "Time ratio", "Memory ratio"], rows, "The last two ratios are to the smaller mesh.")

    meshes = {"mimetic, 400 x 400": (MIMETIC,), "degree 1, 50 x 50": (*_polynomial(1), *_square(50)),
              "degree 2, 20 x 20": (*_polynomial(2), *_square(20))}
    runs = bench.time([bench.job("drift", SECOND_ORDER, probes(DRIFT), *settings, threads=1)
                       for settings in meshes.values()])
    print_table(["drift.prm with sdirk2", *COST, "Error", "Speed-up"],
                ([name, *cost(run.measurement), percent(run.answer.error(in_free_space(DRIFT))),
                  ratio(runs[0].seconds, run.seconds)] for name, run in zip(meshes, runs)), POINT_ERROR)
