"""The fractures that a section shows."""

from dataclasses import dataclass

import numpy as np

from .arrays import Reals
from .fields import Field
from .sections import Section


@dataclass(frozen=True)
class Traces:
    """A fracture's cell is a line where it crosses the section, and a polygon where it lies in it."""

    polygons: Reals  # [trace, corner, axis of the page]; corners may repeat
    concentration: Reals  # [trace]
    head: Reals | None


def traces_of(fractures: Field, section: Section) -> Traces:
    corners, cells = fractures.corners, np.arange(len(fractures.corners))
    if fractures.dimension == 3:
        heights = (corners - section.points[0, 0]) @ np.cross(*section.directions)
        heights[np.abs(heights) < 1e-9 * np.ptp(section.points, axis=(0, 1)).max()] = 0
        following, next_heights = np.roll(corners, -1, axis=1), np.roll(heights, -1, axis=1)
        crosses = heights * next_heights < 0
        shares = np.divide(heights, heights - next_heights, out=np.zeros(heights.shape), where=crosses)
        points, meets = corners + shares[..., None] * (following - corners), crosses | (heights == 0)
        corners = np.where(meets[..., None], points, points[cells, meets.argmax(axis=1), None])
        cells = cells[meets.any(axis=1) & np.ptp(corners, axis=1).any(axis=1)]
    return Traces(corners[cells] @ section.directions.T, fractures.concentration[cells],
                  None if fractures.head is None else fractures.head[cells])
