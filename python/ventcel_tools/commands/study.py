"""Runs a convergence study on a case file, and writes STUDY.csv, STUDY.png and STUDY.pdf."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure
from ventcel.program import find_program

from ..case import Case
from ..errors import NOT_CONVERGED
from ..options import add_run_options, whole_number
from ..results import Results, Row, figure_files
from ..runner import Runner, open_runner
from ..studies import factors, iterations, refinement, scan
from ..text_tables import markdown

_STUDIES = {"space": "errors, rates and iterations as the cell widths are halved",
            "time": "errors, rates and iterations as the time steps are halved",
            "iterations": "the error against the iteration, for each condition, with Jacobi and GMRES",
            "scan": "the error after some iterations over the (p, q) plane, with the optimized pair marked",
            "factors": "the convergence factor over the frequencies, for each interface"}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ventcel-study", description=__doc__, allow_abbrev=False,
                                     epilog="ventcel-study STUDY --help lists the options of a study.")
    choices = parser.add_subparsers(dest="study", metavar="STUDY", required=True)
    studies = {name: choices.add_parser(name, help=text, description=f"Finds {text}.", allow_abbrev=False)
               for name, text in _STUDIES.items()}

    for name in ("space", "time"):
        studies[name].add_argument("--levels", type=whole_number(2, 20), default=4, metavar="N",
                                   help="the levels, of which the case is the coarsest (default: %(default)s)")
    for name, default in (("iterations", 20), ("scan", 12)):
        studies[name].add_argument("--iterations", type=whole_number(1, 10000), default=default, metavar="N",
                                   help="the iterations of each run (default: %(default)s)")
    studies["scan"].add_argument("--points", type=whole_number(2, 100), default=9, metavar="N",
                                 help="the values of p, and of q (default: %(default)s)")
    for study in studies.values():
        study.add_argument("case", type=Path, metavar="CASE.prm", help="the case file")
        study.add_argument("--set", action="append", default=[], dest="settings", metavar='"KEY = VALUE"',
                           help="override a key of the case file, as for ventcel")
        add_run_options(study, output="output/study")
    return parser


def _report(results: Results, study: str, table: Sequence[Row], figure: Figure, digest: Sequence[Row]) -> None:
    results.write_table(study, table)
    results.write_figure(study, figure)
    print(f"{markdown(digest)}\n\nWrote {results.folder / study}.csv, .png and .pdf")


def _refine(runner: Runner, case: Case, options: argparse.Namespace, results: Results) -> int:
    in_space = options.study == "space"
    found = (refinement.in_space if in_space else refinement.in_time)(runner, case, options.levels)
    print(f"Relative L2 errors at the end time, against {found.reference}:\n")
    figure = found.figure(f"Convergence in {options.study}: {case.path.name}", in_space)
    _report(results, options.study, found.table(), figure, found.table())
    if all(run.converged for run in found.runs):
        return 0
    print("Not every level converged. Raise Schwarz/Maximum iterations.", file=sys.stderr)
    return NOT_CONVERGED


def _study_iteration(runner: Runner, case: Case, options: argparse.Namespace, results: Results) -> int:
    found: iterations.Curves | scan.Scan | factors.Factors
    if options.study == "iterations":
        found, title = iterations.study(runner, case, options.iterations), "Error against iteration"
    elif options.study == "scan":
        found, title = scan.study(runner, case, options.iterations, options.points), "Scan"
    else:
        found, title = factors.study(runner, case), "Convergence factors"
    _report(results, options.study, found.table(), found.figure(f"{title} for {case.path.name}"), found.digest())
    return 0


def main() -> int:
    options = _parser().parse_args()
    case = Case(options.case, tuple(options.settings))
    results = Results(options.output, [f"{options.study}.csv", *figure_files(options.study)])
    with open_runner(find_program(options.program), options.jobs) as runner:
        print(runner.check(case), end="", file=sys.stderr)
        return (_refine if options.study in ("space", "time") else _study_iteration)(runner, case, options, results)
