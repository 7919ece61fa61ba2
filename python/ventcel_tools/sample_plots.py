"""The figures of a table of samples. Only rows with status 0 are shown. Each gives None if there is nothing to show."""

import numpy as np
from matplotlib.figure import Figure
from ventcel import InputError, SampleFolder

from .arrays import Reals
from .drawing import DECADES, label, legend_below, panels, plain
from .run_plots import LogAxes

_MOST_CURVES = 24
_MOST_PEAKS = 12
_MOST_CONSTANTS = 12
_MOST_DOTS = 20_000


def _title(samples: SampleFolder, text: str, left_out: bool) -> str:
    good = np.count_nonzero(samples.status == 0)
    rows = f"{good} samples" if good == len(samples) else f"the {good} of {len(samples)} samples with status 0"
    return f"{text} of {rows}" + (" (not all are shown)" if left_out else "")


def _ending(samples: SampleFolder, species: str | None) -> str:
    """Of the titles of a species' columns."""
    names = [name.lower() for name in samples.species]
    if species is not None and species.lower() not in names:
        raise InputError(f'{samples.path} has no species "{species}". It has: {", ".join(samples.species) or "none"}.')
    number = 0 if species is None else names.index(species.lower())
    return f" of {samples.species[number]}" if number > 0 else ""


def _is_of(samples: SampleFolder, species: str | None, title: str) -> bool:
    ending = _ending(samples, species)
    return title.endswith(ending) if ending else not title.endswith(tuple(f" of {n}" for n in samples.species[1:]))


def _spans_decades(values: Reals) -> bool:
    return bool(values.min() > 0 and values.max() > 100 * values.min())


def quantiles_figure(samples: SampleFolder, species: str | None, logarithmic: LogAxes) -> Figure | None:
    curves = [(name, curve) for name, curve in samples.curves().items() if _is_of(samples, species, name)]
    good = samples.status == 0
    if not curves or not good.any():
        return None
    figure, panel_list = panels(len(curves[:_MOST_CURVES]), _title(samples, "Quantiles", len(curves) > _MOST_CURVES))
    numbered = any(" at output " in title for title in samples.columns.names)
    for axes, (name, (times, values)) in zip(panel_list, curves):
        lowest, low, median, high, highest = np.quantile(values[good], [0.05, 0.25, 0.5, 0.75, 0.95], axis=0)
        bands = []
        for below, above, text, shade in (lowest, highest, "5% to 95%", 0.3), (low, high, "25% to 75%", 0.55):
            style = {"color": "C0", "alpha": shade, "label": text}
            bands.append(axes.fill_between(times, below, above, linewidth=0, **style) if len(times) > 1
                         else axes.vlines(times, below, above, linewidth=16, **style))
        bands += axes.plot(times, median, "C1", marker="o" if len(times) < 20 else "", label="median")
        label(axes, "output" if numbered else "t", "c", plain(name))
        if logarithmic.time:
            axes.set_xscale("log")
        if logarithmic.values and highest.max() > 0:
            axes.set_yscale("log")
            axes.set_ylim(max(axes.get_ylim()[0], highest.max() / 10**DECADES), 2 * highest.max())
    legend_below(axes, bands)
    return figure


def peaks_figure(samples: SampleFolder, species: str | None, logarithmic: LogAxes) -> Figure | None:
    """A row of panels for each peak that is not always zero, and a column for each constant."""
    rows = np.flatnonzero(samples.status == 0)
    dots = np.random.default_rng(0).permutation(rows)[:_MOST_DOTS]
    peaks = [(title, values[dots]) for title, values in samples.columns.starting_with("peak: ")
             if _is_of(samples, species, title) and np.any(np.abs(values[rows]) > 0)]
    if not peaks:
        return None
    left_out = len(peaks) > _MOST_PEAKS or len(samples.constants) > _MOST_CONSTANTS or len(rows) > len(dots)
    peaks, constants = peaks[:_MOST_PEAKS], samples.constants[:_MOST_CONSTANTS]
    figure, panel_list = panels(len(peaks) * len(constants), _title(samples, "Peaks", left_out), len(constants),
                                (max(3.2, 6 / len(constants)), 2.8))
    for axes, (title, peak, name) in zip(panel_list, ((*peak, name) for peak in peaks for name in constants)):
        values = samples.columns[name][dots]
        axes.plot(values, peak, "o", markersize=4 if len(dots) < 1000 else 1.5, alpha=0.7, rasterized=True)
        label(axes, plain(name), plain(title.removeprefix("peak: ")) if name == constants[0] else "")
        if _spans_decades(values):
            axes.set_xscale("log")
        if _spans_decades(peak) or (logarithmic.values and np.nanmax(peak) > 0):
            axes.set_yscale("log")
    return figure
