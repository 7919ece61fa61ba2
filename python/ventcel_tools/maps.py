"""The maps of one run: concentration, and heads with the flow."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import CenteredNorm, ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, MaxNLocator
from ventcel import RunFolder

from .arrays import Reals
from .drawing import DECADES, MOST_LABELS, NEGATIVE, ROUND_OFF, legend_below, panels
from .errors import InputError
from .fields import Field
from .sections import Section, at_corners
from .traces import Traces

_ARROWS = 24  # along the longer side of a map
_ARROW_DECADES = 3  # an arrow shrinks to a dot over these
_MOST_SHADED = 40_000  # more cells are too small to show their slopes


def _blank_map(section: Section, title: str) -> tuple[Figure, Axes]:
    low, high = section.polygons.min(axis=(0, 1)), section.polygons.max(axis=(0, 1))
    shape = (high[1] - low[1]) / (high[0] - low[0])
    shown_shape = min(max(shape, 0.3), 2)  # a thin domain is stretched
    width = min(7.5, 4.6 / shown_shape)
    figure, (axes,) = panels(1, title, size=(max(width + 1.8, 5.5), width * shown_shape + 0.7))
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), box_aspect=shown_shape,
             xlabel=section.axis_names[0], ylabel=section.axis_names[1])
    axes.ticklabel_format(useOffset=False, scilimits=(-4, 8))  # map coordinates stay whole
    axes.locator_params(axis="x", nbins=5 if max(abs(low[0]), abs(high[0])) > 1e4 else 8)
    return figure, axes


def _paint(axes: Axes, section: Section, colours: Reals) -> None:
    axes.add_collection(PolyCollection(section.polygons, facecolors=colours, linewidths=0, antialiased=False,
                                       rasterized=True), autolim=False)


def _shade(axes: Axes, section: Section, values: Reals, colours: ScalarMappable) -> None:
    """With values at the corners of each polygon."""
    numbers = np.arange(values.size).reshape(values.shape)
    fans = np.concatenate([numbers[:, [0, i, i + 1]] for i in range(1, numbers.shape[1] - 1)])
    axes.tripcolor(*section.polygons.reshape(-1, 2).T, values.ravel(), triangles=fans, shading="gouraud",
                   norm=colours.norm, cmap=colours.cmap, rasterized=True)


def _draw_fractures(axes: Axes, traces: Traces, colours: Reals, rim: str) -> None:
    """Far wider than they are. The rim shows them where they have the rock's colour."""
    thin = min(1, 3 / len(traces.polygons)**0.15)  # a dense network would hide the rock
    for colour, width in (rim, 4.2 * thin), (colours, 2.8 * thin):
        axes.add_collection(PolyCollection(traces.polygons, facecolors=colour, edgecolors=colour, linewidths=width,
                                           joinstyle="round"), autolim=False)


def _draw_contours(axes: Axes, section: Section, values: Reals, levels: Sequence[float], colour: str) -> None:
    points, triangles, at_points = section.continuous(values)
    if np.ptp(at_points) <= ROUND_OFF * np.abs(at_points).max():
        return
    if inside := sorted({level for level in levels if at_points.min() < level < at_points.max()}):
        lines = axes.tricontour(*points.T, triangles, at_points, inside, colors=colour, linewidths=0.7)
        axes.clabel(lines, fmt="%.8g", fontsize=7)


def _round_levels(scale: Normalize) -> list[float]:
    locator = LogLocator() if isinstance(scale, LogNorm) else MaxNLocator(10)
    return [level for level in locator.tick_values(scale.vmin, scale.vmax) if scale.vmin < level < scale.vmax and level]


def _number_subdomains(axes: Axes, section: Section) -> None:
    centres = section.polygons.mean(axis=1)
    extent = np.ptp(section.polygons, axis=(0, 1))
    for number in np.unique(section.subdomain):
        # The cell nearest to the middle: the middle of a ring lies outside it.
        own = centres[section.subdomain == number]
        offsets = (own - (own.min(axis=0) + own.max(axis=0)) / 2) / extent
        axes.text(*own[np.argmin((offsets**2).sum(axis=1))], str(number), ha="center", va="center", fontsize=8,
                  bbox={"boxstyle": "round", "facecolor": "white", "alpha": 0.75, "linewidth": 0})


def _concentration_colours(least: float, largest: float, logarithmic: bool) -> ScalarMappable:
    """Negative values are left to a colour of their own, unless they are as large as the positive ones."""
    if logarithmic:
        if largest <= 0:
            raise InputError("--log needs a concentration that is positive somewhere.")
        return ScalarMappable(LogNorm(max(least, largest / 10**DECADES), largest, clip=True), "viridis")
    if least < -0.5 * abs(largest):
        return ScalarMappable(CenteredNorm(halfrange=max(-least, largest)), colormaps["RdBu"])
    return ScalarMappable(Normalize(max(least, 0), largest), "viridis")


def field_figure(run: RunFolder, field: Field, section: Section, time: float, logarithmic: bool = False,
                 contours: Sequence[float] | None = None, traces: Traces | None = None) -> Figure:
    """An empty list of contours stands for round values."""
    title = f"Concentration at t = {time:g}" + (f", {section.title}" if section.title else "")
    figure, axes = _blank_map(section, run.titled(title))
    in_rock = field.concentration[section.cells]
    values = np.append(in_rock, traces.concentration if traces else [])
    finite = values[np.isfinite(values)]
    least, largest = (finite.min(), finite.max()) if finite.size else (0, 0)
    colours = _concentration_colours(least, largest, logarithmic)
    figure.colorbar(colours, ax=axes, label="c")

    painted = colours.to_rgba(np.maximum(values, colours.norm.vmin))
    if (negative := values < -ROUND_OFF * largest).any() and not isinstance(colours.norm, CenteredNorm):
        marked = Patch(color=NEGATIVE, label=f"negative, down to {least:.2g}")
        painted[negative] = marked.get_facecolor()
        legend_below(axes, [marked])
    _paint(axes, section, painted[:len(in_rock)])
    if field.gradient is not None and len(values) <= _MOST_SHADED and not negative.any():
        _shade(axes, section, np.clip(at_corners(field, section), colours.norm.vmin, largest), colours)
    axes.add_collection(LineCollection(section.outlines(), colors="white", linewidths=1), autolim=False)
    if traces and len(traces.polygons):
        _draw_fractures(axes, traces, painted[len(in_rock):], "white")
    if contours is not None:
        _draw_contours(axes, section, in_rock, contours or _round_levels(colours.norm),
                       "black" if isinstance(colours.norm, CenteredNorm) else "white")
    if 1 < len(np.unique(section.subdomain)) <= MOST_LABELS:
        _number_subdomains(axes, section)
    return figure


def _draw_arrows(axes: Axes, section: Section, velocity: Reals, name: str) -> None:
    """In one cell of each box of a coarse grid. Fluxes span decades, so the length goes with their logarithm."""
    centres = section.polygons.mean(axis=1)
    low, extent = section.polygons.min(axis=(0, 1)), np.ptp(section.polygons, axis=(0, 1))
    page = np.array([1, axes.get_box_aspect()]) / max(1, axes.get_box_aspect())
    places = (centres - low) / extent * np.ceil(_ARROWS * page)
    order = np.argsort(((places % 1 - 0.5)**2).sum(axis=1))
    chosen = order[np.unique(places[order].astype(int), axis=0, return_index=True)[1]]
    chosen = chosen[velocity[chosen].any(axis=1)]
    if not chosen.size:
        return
    speeds = np.linalg.norm(velocity[chosen], axis=1)
    lengths = np.maximum(1 + np.log10(speeds / speeds.max()) / _ARROW_DECADES, 0)
    on_page = velocity[chosen] / speeds[:, None] / extent * page
    arrows = axes.quiver(*centres[chosen].T, *(on_page.T * lengths / np.linalg.norm(on_page, axis=1)), pivot="middle",
                         angles="uv", scale_units="width", scale=1.2 * _ARROWS * page[0], width=0.003 / page[0],
                         alpha=0.7)
    axes.set_title(name, loc="left", fontsize="small", pad=8)
    for decade in range(_ARROW_DECADES):
        axes.quiverkey(arrows, 0.36 + 0.24 * decade, 1 + 0.15 / (axes.figure.get_figheight() - 1.2),
                       1 - decade / _ARROW_DECADES, f"{speeds.max() / 10**decade:.2g}", labelpos="E",
                       fontproperties={"size": "small"})


def flow_figure(run: RunFolder, field: Field, section: Section, time: float,
                traces: Traces | None = None) -> Figure | None:
    """The heads if the run has them, and otherwise the speed. None if no water moves."""
    if field.velocity is None or not field.velocity.any():
        return None
    title = f"Flow at t = {time:g}" + (f", {section.title}" if section.title else "")
    figure, axes = _blank_map(section, run.titled(title))
    velocity = field.velocity[section.cells]
    speeds = np.linalg.norm(velocity, axis=1)
    values = speeds if field.head is None else field.head[section.cells]
    light = ListedColormap(colormaps["GnBu"](np.linspace(0, 0.7, 256)))  # under black lines
    colours = ScalarMappable(Normalize(0 if field.head is None else values.min(), values.max()), light)
    figure.colorbar(colours, ax=axes, label="size of the Darcy flux" if field.head is None else "head")
    _paint(axes, section, colours.to_rgba(values))
    if traces and len(traces.polygons):
        _draw_fractures(axes, traces, np.ones(4) if traces.head is None else colours.to_rgba(traces.head), "firebrick")
    if field.head is not None:
        _draw_contours(axes, section, values, _round_levels(colours.norm), "black")
    in_plane = velocity[:, :field.dimension] @ section.directions.T
    _draw_arrows(axes, section, np.where(np.abs(in_plane) > 1e-6 * speeds[:, None], in_plane, 0),
                 "Darcy flux" if field.dimension == 2 else "Flux in plane")
    return figure
