"""Maps of the diagonal plume, side by side."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure


def draw_plumes(plumes: Mapping[str, Mapping[tuple[int, int], float]], cell_width: float, path: Path) -> None:
    """A panel for each title, with the values by column and row."""
    figure = Figure(figsize=(2.7 * len(plumes) + 0.8, 3.1), dpi=100, layout="constrained")
    panels = figure.subplots(1, len(plumes), sharex=True, sharey=True, squeeze=False)[0]
    numbers = [number for plume in plumes.values() for cell in plume for number in cell]
    low, high = min(numbers), max(numbers) + 1

    for axes, (title, plume) in zip(panels, plumes.items()):
        values = np.zeros((high, high))
        for (column, row), value in plume.items():
            values[row, column] = value
        edges = np.arange(high + 1) * cell_width
        image = axes.pcolormesh(edges, edges, values, cmap="YlGnBu", vmin=0, vmax=3)
        axes.set(aspect="equal", xlabel="x [m]", xlim=(low * cell_width, None), ylim=(low * cell_width, None))
        axes.set_title(title, fontsize=10)
    panels[0].set_ylabel("y [m]")
    figure.colorbar(image, ax=panels, label="c [g/m³]", extend="max", shrink=0.8)
    figure.savefig(path)
