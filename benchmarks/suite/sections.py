"""Ventcel against itself. Each public function prints a section; its docstring is the section's first line."""

from .bench import Bench, case_file, probes
from .problems import DRIFT, in_free_space
from .report import COST, cost, percent, print_table, ratio
from .timing import Job, measure

L2_ERROR = "The error is that of the concentration at the end, relative, in L2, against the exact solution."
POINT_ERROR = f"The error is the largest at {len(DRIFT.points)} points, over the peak, against the closed form."


def kernel(bench: Bench) -> None:
    """The linear solvers on the matrix of drift.prm, and the whole run."""
    program = bench.build / "benchmarks" / "solver_benchmark"
    solvers = measure(Job([program, case_file("drift"), *bench.settings], bench.new_folder()))
    print(solvers.output.strip(), end="\n\n")

    (run,) = bench.time([bench.job("drift", probes(DRIFT), threads=1)])
    print_table(["Whole run", *COST, "Error"],
                [["drift.prm, 1 thread", *cost(run.measurement), percent(run.answer.error(in_free_space(DRIFT)))]],
                POINT_ERROR)


def paper(bench: Bench) -> None:
    """The defaults against the paper's algorithm, on smooth.prm with 160 x 160 cells."""
    mesh = "Mesh/Refinements = 3"
    as_published = ("Solver/Linear solver = umfpack", "Schwarz/Iteration = jacobi", "Solver/Lanes = 1")
    runs = bench.time([bench.job("smooth", mesh, *as_published), bench.job("smooth", mesh)])
    print_table(["Method", "Iterations", *COST, "Error", "Speed-up"],
                ([name, run.iterations, *cost(run.measurement), percent(run.error), ratio(runs[0].seconds, run.seconds)]
                 for name, run in zip(("UMFPACK, Jacobi, one lane", "Defaults"), runs)),
                f"Both use two threads. {L2_ERROR}")


def scaling(bench: Bench) -> None:
    """How time and memory grow with the cells and with the steps, on two threads."""
    sizes = (300, 950)
    runs = bench.time([bench.job("drift", f"Mesh/X cells = {n}", f"Mesh/Y cells = {n}", probes(DRIFT)) for n in sizes])
    print_table(["Cells of drift.prm", *COST, "Error", "Time ratio", "Memory ratio"],
                ([f"{n} x {n}", *cost(run.measurement), percent(run.answer.error(in_free_space(DRIFT))),
                  ratio(run.seconds, runs[0].seconds), ratio(run.megabytes, runs[0].megabytes)]
                 for n, run in zip(sizes, runs)),
                f"The steps stay the same, and they set the error. {POINT_ERROR}")

    steps = {windows: f"{800 * windows}, {600 * windows}" for windows in (1, 10)}
    runs = bench.time([bench.job("smooth", "Mesh/Refinements = 2", f"Time/Steps = {steps[n]}", f"Time/Windows = {n}")
                       for n in steps])
    print_table(["Steps of smooth.prm", "Windows", *COST, "Error", "Time ratio", "Memory ratio"],
                ([steps[n], n, *cost(run.measurement), percent(run.error),
                  ratio(run.seconds, runs[0].seconds), ratio(run.megabytes, runs[0].megabytes)]
                 for n, run in zip(steps, runs)),
                f"The mesh stays at 80 x 80 cells, and it sets the error. {L2_ERROR}")


def ranks(bench: Bench) -> None:
    """MPI ranks against threads, on smooth.prm with 384 x 384 cells in 4 x 4 subdomains."""
    board = _checkerboard(4, cells=384, steps=(96, 72))
    jobs = {"1 rank": bench.job("smooth", *board, threads=1, ranks=1),
            "2 ranks": bench.job("smooth", *board, threads=1, ranks=2),
            "1 thread, no MPI": bench.job("smooth", *board, threads=1),
            "2 threads, no MPI": bench.job("smooth", *board, threads=2)}
    runs = bench.time(list(jobs.values()))
    print_table(["Run", "Iterations", *COST, "Error", "Speed-up"],
                ([name, run.iterations, *cost(run.measurement), percent(run.error), ratio(runs[0].seconds, run.seconds)]
                 for name, run in zip(jobs, runs)),
                f"Each rank has one thread, and the memory is that of the largest rank. {L2_ERROR}")


def checkerboards(bench: Bench) -> None:
    """GMRES on many subdomains whose neighbours have different steps, on two threads."""
    gmres = ("Schwarz/Iteration = gmres", "Schwarz/Maximum iterations = 500")
    conditions = ("weighted Ventcel", "two-sided Robin")
    rows = []
    for n in (2, 4, 8):
        board = _checkerboard(n, cells=96, steps=(24, 18))
        runs = bench.time([bench.job("smooth", *board, *gmres, f"Schwarz/Transmission = {condition.lower()}")
                           for condition in conditions])
        rows += [[f"{n} x {n}, {condition}", run.iterations, *cost(run.measurement), percent(run.error)]
                 for condition, run in zip(conditions, runs)]

    (cube,) = bench.time([bench.job("cube", *gmres)])
    rows.append([f"2 x 2 x 2, {conditions[0]}", cube.iterations, *cost(cube.measurement), percent(cube.error)])
    print_table(["Subdomains", "Iterations", *COST, "Error"], rows,
                "The squares are smooth.prm on 96 x 96 cells, with 24 and 18 steps; "
                f"the last row is cube.prm, on 48 x 48 x 48 cells. {L2_ERROR}")


def _checkerboard(n: int, cells: int, steps: tuple[int, int]) -> list[str]:
    """Settings that cut the unit square, of `cells` a side, into n x n subdomains with alternating steps."""
    edges = ", ".join(f"{i}/{n}" for i in range(n + 1))
    counts = ", ".join(str(steps[(row + column) % 2]) for row in range(n) for column in range(n))
    return [f"Mesh/X = {edges}", f"Mesh/X cells = {cells // n}",
            f"Mesh/Y = {edges}", f"Mesh/Y cells = {cells // n}", f"Time/Steps = {counts}"]
