"""Plots the output folder of a run: the field, the flow, the convergence, breakthrough and release, and the budget.
Of a table of samples, it plots the quantiles of the curves and each peak against each constant."""

import argparse
import math
from pathlib import Path

from matplotlib.figure import Figure
from ventcel import RunFolder, SampleFolder
from ventcel.samples import holds_samples

from .. import maps, run_plots, sample_plots
from ..errors import InputError
from ..fields import read_field
from ..options import whole_number
from ..results import Results, figure_files
from ..sections import AXES, Plane, section_of
from ..traces import traces_of


def _plane(text: str) -> Plane:
    axis, _, position = text.partition("=")
    try:
        return Plane(list(AXES).index(axis.strip().lower()), float(position))
    except ValueError:
        raise argparse.ArgumentTypeError(f'expected x, y or z and a position, as in z=0.5, not "{text}"') from None


def _levels(text: str) -> list[float]:
    try:
        levels = [] if text.strip().lower() == "auto" else [float(item) for item in text.split(",")]
    except ValueError:
        levels = [math.nan]
    if not all(map(math.isfinite, levels)):
        raise argparse.ArgumentTypeError(f'expected auto, or numbers as in 0.01,0.1, not "{text}"')
    return levels


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ventcel-plot", description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="the output folder of a run")
    parser.add_argument("--output", type=Path, metavar="DIR", help="where the plots go (default: FOLDER)")
    parser.add_argument("--species", metavar="NAME", help="the species to show (default: the first)")
    parser.add_argument("--time", type=float, metavar="T", help="the output time of the field (default: the last)")
    view = parser.add_mutually_exclusive_group()
    view.add_argument("--slice", type=_plane, metavar="AXIS=VALUE",
                      help="the plane to show in 3D (default: the only row, or the z of the largest concentration)")
    view.add_argument("--layer", type=whole_number(1, 10**9), metavar="N",
                      help="the layer of a MODFLOW model to show (default: that of the largest concentration)")
    parser.add_argument("--log", action="store_true", help="colour the field on a logarithmic scale")
    parser.add_argument("--contours", type=_levels, metavar="LEVELS", help="of c: a list such as 0.01,0.1, or auto")
    parser.add_argument("--log-time", action="store_true", help="a logarithmic time for breakthrough and release")
    parser.add_argument("--log-values", action="store_true", help="logarithmic values for breakthrough and release")
    return parser


def _output_time(times: list[float], wanted: float | None) -> float:
    if wanted is None:
        return max(times)
    _, nearest = min((abs(time - wanted), time) for time in times)
    if not math.isclose(nearest, wanted, rel_tol=1e-5):
        raise InputError(f"--time {wanted:g}: expected one of the output times, {', '.join(f'{t:g}' for t in times)}.")
    return nearest


def _maps(run: RunFolder, options: argparse.Namespace) -> dict[str, Figure | None]:
    files = run.field_files()
    if not files:
        if options.time is not None or options.slice or options.layer or options.log or options.contours is not None:
            raise InputError(f"{run.path} holds no field. Run the case with Output/Fields = true.")
        return {"field": None}
    time = _output_time(list(files), options.time)
    field = read_field(files[time], run.shown, len(run.species))
    section = section_of(field, options.slice, options.layer)
    traces = None
    if fractures := run.field_files("fractures").get(time):
        traces = traces_of(read_field(fractures, run.shown, len(run.species), field.dimension), section)
    return {"field": maps.field_figure(run, field, section, time, options.log, options.contours, traces),
            "flow": maps.flow_figure(run, field, section, time, traces)}


def _run_figures(options: argparse.Namespace, logarithmic: run_plots.LogAxes) -> dict[str, Figure | None]:
    run = RunFolder(options.folder, options.species)
    return _maps(run, options) | {"convergence": run_plots.convergence_figure(run),
                                  "breakthrough": run_plots.breakthrough_figure(run, logarithmic),
                                  "release": run_plots.release_figure(run, logarithmic),
                                  "budget": run_plots.budget_figure(run)}


def _sample_figures(options: argparse.Namespace, logarithmic: run_plots.LogAxes) -> dict[str, Figure | None]:
    if options.time is not None or options.slice or options.log or options.contours is not None:
        raise InputError(f"{options.folder} holds a table of samples, which has no field.")
    samples = SampleFolder(options.folder)
    return {"quantiles": sample_plots.quantiles_figure(samples, options.species, logarithmic),
            "peaks": sample_plots.peaks_figure(samples, options.species, logarithmic)}


def main() -> int:
    options = _parser().parse_args()
    figures_of = _sample_figures if holds_samples(options.folder) else _run_figures
    figures = figures_of(options, run_plots.LogAxes(options.log_time, options.log_values))
    results = Results(options.output or options.folder, figure_files(*(stem for stem in figures if figures[stem])))
    for stem, figure in figures.items():
        if figure:
            results.write_figure(stem, figure)
            print(f"Wrote {results.folder / stem}.png and .pdf")
        else:
            print(f"The run has no {stem} to plot.")
    return 0
