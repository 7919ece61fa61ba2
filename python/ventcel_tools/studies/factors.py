"""The convergence factor rho of the Fourier analysis over the frequencies, for each interface and period."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure

from ..arrays import Reals
from ..case import Case
from ..drawing import label_within_decades, panels
from ..results import Row
from ..runner import Runner
from .error_equation import probe_interfaces

_COLUMNS = ("omega", "xi_1", "xi_2", "rho")
_MOST_PANELS = 24


def _edges(samples: Reals) -> Reals:
    """Of boxes around the samples, on a logarithmic axis. A zero gets a box of its own."""
    logs = np.log(samples[samples > 0])
    half = np.diff(logs).mean() / 2 if len(logs) > 1 else 0.5
    edges: Reals = np.exp(np.concatenate([logs[:1] - half, (logs[1:] + logs[:-1]) / 2, logs[-1:] + half]))
    return np.append(0, edges) if samples[0] == 0 else edges


@dataclass(frozen=True)
class Spectrum:
    period: int
    subdomains: tuple[int, int]
    modes: Reals  # [mode, column]

    @property
    def largest(self) -> float:
        return float(self.modes[:, -1].max())

    def place(self) -> dict[str, object]:
        return {"period": self.period, "subdomain_1": self.subdomains[0], "subdomain_2": self.subdomains[1]}

    def draw(self, axes: Axes) -> QuadMesh:
        """The largest rho over the sign of xi_1, and over xi_2."""
        omega, row = np.unique(self.modes[:, 0], return_inverse=True)
        xi, column = np.unique(np.abs(self.modes[:, 1]), return_inverse=True)
        rho = np.zeros((len(omega), len(xi)))
        np.maximum.at(rho, (row, column), self.modes[:, -1])

        xi_edges = _edges(xi)
        if xi[0] == 0:
            axes.set_xscale("symlog", linthresh=xi_edges[1], linscale=0.3)
            decades = 10 ** np.arange(np.ceil(np.log10(1.5 * xi_edges[1])), np.log10(xi_edges[-1]))
            axes.set_xticks([0, *decades])
        else:
            axes.set_xscale("log")
        axes.set_xlabel(r"wave number $|\xi_1|$")
        label_within_decades(axes.xaxis)
        if omega[-1] == 0:  # conditions that are fitted to one step have no frequencies
            axes.set(yticks=[], ylabel="one step")
            return axes.pcolormesh(xi_edges, [0, 1], rho, vmin=0, rasterized=True)

        axes.set(yscale="log", ylabel=r"frequency $\omega$")
        boxes = axes.pcolormesh(xi_edges, _edges(omega), rho, vmin=0, rasterized=True)
        label_within_decades(axes.yaxis)
        return boxes


@dataclass(frozen=True)
class Factors:
    spectra: list[Spectrum]

    def table(self) -> list[Row]:
        return [spectrum.place() | dict(zip(_COLUMNS, mode))
                for spectrum in self.spectra for mode in spectrum.modes.tolist()]

    def digest(self) -> list[Row]:
        return [spectrum.place() | {"largest rho": spectrum.largest} for spectrum in self.spectra]

    def figure(self, title: str) -> Figure:
        shown = self.spectra
        if len(shown) > _MOST_PANELS:
            title += f": the {_MOST_PANELS} largest of {len(shown)}"
            shown = sorted(shown, key=lambda spectrum: -spectrum.largest)[:_MOST_PANELS]
        figure, all_axes = panels(len(shown), title, columns=4, size=(3.8, 3) if len(shown) > 1 else (6, 4.2))
        for axes, spectrum in zip(all_axes, shown):
            figure.colorbar(spectrum.draw(axes), ax=axes, label=r"$\rho$")
            period = f", period {spectrum.period}" if self.spectra[-1].period > 1 else ""
            axes.set_title("{} and {}".format(*spectrum.subdomains) + f"{period}: at most {spectrum.largest:.2g}",
                           fontsize="medium")
        return figure


def study(runner: Runner, case: Case) -> Factors:
    run = probe_interfaces(runner, case.with_keys({"Study/Convergence factors": "true"}))
    table = run.table("convergence_factors.csv", "period", "interface", *_COLUMNS)
    modes = np.column_stack([table[name] for name in _COLUMNS])
    return Factors([Spectrum(period, interface["subdomains"],
                             modes[(table["period"] == period) & (table["interface"] == number)])
                    for period in range(1, len(run.steps) + 1) for number, interface in enumerate(run.interfaces, 1)])
