"""Writes a case and its arrays from the transport model (GWT) of a MODFLOW 6 simulation, whose flow has been run."""

import argparse
import shlex
from pathlib import Path

from ..importing.draft import require_new_folder


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ventcel-import", description=__doc__, allow_abbrev=False)
    parser.add_argument("simulation", type=Path, metavar="SIMULATION", help="mfsim.nam, or the folder that holds it")
    parser.add_argument("--output", type=Path, default=Path("imported"), metavar="DIR",
                        help="a new folder for the case (default: %(default)s)")
    parser.add_argument("--model", metavar="NAME", help="the transport model, if the simulation has several")
    parser.add_argument("--grid", type=Path, metavar="FILE",
                        help="the flow model's binary grid file (default: the one that belongs to its budget)")
    return parser


def main() -> int:
    options = _parser().parse_args()
    require_new_folder(options.output)
    from ..importing.translation import translate  # only this needs FloPy
    draft = translate(options.simulation, options.model, options.grid)
    case = draft.write(options.output)
    for note in draft.notes:
        print(f"Note: {note}")
    print(f"Wrote {case}. Solve it with: ventcel {shlex.quote(str(case))}")
    return 0
