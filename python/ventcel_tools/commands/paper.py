"""Reproduces the tables and figures of T.-T.-P. Hoang's paper on optimized Ventcel-Schwarz waveform relaxation."""

import argparse
import sys
from collections.abc import Sequence

from ventcel.program import find_program

from ..errors import NOT_CONVERGED
from ..options import add_run_options
from ..paper import jumps, method_figure, tables, time_grids
from ..paper.cases import FULL, QUICK, Sizes, paper_case
from ..results import Results, Row, figure_files
from ..runner import Runner, open_runner
from ..studies import scan
from ..text_tables import markdown

_FILES = ["table-1.csv", "table-2.csv", "curves.csv", "scan.csv", "time-grids.csv", "comparison.md",
          *figure_files("curves", "scan", "time-grids", "method")]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ventcel-paper", description=__doc__, allow_abbrev=False)
    parser.add_argument("--quick", action="store_true",
                        help="the first columns of the tables, and the figures on coarser meshes")
    add_run_options(parser, output="output/paper")
    return parser


def _reproduce(runner: Runner, sizes: Sizes, results: Results) -> tuple[dict[str, Sequence[Row]], bool]:
    """Gives the tables to read, by title, and whether each run that should converge did."""
    space = tables.in_space(runner, sizes.space_levels)
    results.write_table("table-1", space.rows())
    time = tables.in_time(runner, sizes.time_levels)
    results.write_table("table-2", time.rows())

    problems = jumps.measure(runner, sizes.jump_cells)
    results.write_table("curves", jumps.table(problems))
    results.write_figure("curves", jumps.figure(problems))
    results.write_figure("method", method_figure.figure(problems["c"]))

    plane = scan.study(runner, paper_case("jump-c", sizes.jump_cells), iterations=12, points=sizes.scan_points)
    results.write_table("scan", plane.table())
    results.write_figure("scan", plane.figure("Test case 2, problem (c)"))

    grids = time_grids.measure(runner, sizes)
    results.write_table("time-grids", grids.table())
    results.write_figure("time-grids", grids.figure())

    digests: dict[str, Sequence[Row]] = {
        "Table 1, with the paper's numbers in brackets": space.comparison(),
        "Table 2, with the paper's numbers in brackets": time.comparison(),
        f"Convergence curves, h = 1/{sizes.jump_cells}": jumps.digest(problems),
        f"Errors after {plane.iterations} iterations, h = 1/{sizes.jump_cells}": plane.digest(),
        f"Time grids, h = 1/{sizes.grid_cells}": grids.digest()}
    return digests, all(run.converged for run in (*space.runs.values(), *time.runs.values(), *grids.runs.values()))


def main() -> int:
    options = _parser().parse_args()
    results = Results(options.output, _FILES)
    with open_runner(find_program(options.program), options.jobs) as runner:
        digests, converged = _reproduce(runner, QUICK if options.quick else FULL, results)
    comparison = "\n".join(f"## {title}\n\n{markdown(rows)}\n" for title, rows in digests.items())
    results.write("comparison.md", comparison.encode())
    print(f"{comparison}\nResults are in {results.folder}")
    if converged:
        return 0
    print("Not every run converged, so these numbers are not to be trusted.", file=sys.stderr)
    return NOT_CONVERGED
