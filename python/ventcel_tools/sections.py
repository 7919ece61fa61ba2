"""A field as polygons in a plane: the cells themselves in 2D, and a cut through them in 3D."""

from dataclasses import dataclass

import numpy as np

from .arrays import Integers, Reals
from .errors import InputError
from .fields import Field

AXES = "xyz"
_EDGES = np.array([[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]])


@dataclass(frozen=True)
class Plane:
    axis: int
    position: float

    def __str__(self) -> str:
        return f"{AXES[self.axis]} = {self.position:.10g}"


@dataclass(frozen=True)
class Section:
    polygons: Reals  # [polygon, corner, axis]; corners may repeat
    cells: Integers  # [polygon]
    subdomain: Integers
    axis_names: str
    plane: Plane | None

    def _vertices(self) -> tuple[Reals, Integers]:
        """The distinct corners as [vertex, axis], and their numbers as [polygon, corner]."""
        x, y = self.polygons[..., 0], self.polygons[..., 1]
        points, numbers = np.unique((x + 1j * y).ravel(), return_inverse=True)
        return np.stack([points.real, points.imag], axis=-1), numbers.reshape(x.shape)

    def continuous(self, values: Reals) -> tuple[Reals, Integers, Reals]:
        """Vertices, triangles and values for contours. A vertex weights its polygons by their nearness."""
        points, numbers = self._vertices()
        is_new = numbers != np.roll(numbers, -1, axis=1)
        centres = (self.polygons * is_new[..., None]).sum(axis=1) / np.maximum(is_new.sum(axis=1), 1)[:, None]
        distances = np.linalg.norm(self.polygons - centres[:, None], axis=2)
        weights = np.divide(is_new, distances, out=np.zeros(distances.shape), where=distances > 0)
        sums = [np.bincount(numbers.ravel(), (weights * factor).ravel(), len(points))
                for factor in (np.nan_to_num(values)[:, None], 1)]
        fans = np.concatenate([numbers[:, [0, i, i + 1]] for i in range(1, numbers.shape[1] - 1)])
        triangles = fans[(fans != np.roll(fans, 1, axis=1)).all(axis=1)]
        return points, triangles, sums[0] / np.where(sums[1] > 0, sums[1], 1)

    def outlines(self) -> Reals:
        """The edges that no two polygons of one subdomain share, as [edge, end, axis]."""
        points, start = self._vertices()
        end = np.roll(start, -1, axis=1)
        owner = np.broadcast_to(self.subdomain[:, None], start.shape)
        edges = np.stack([np.minimum(start, end), np.maximum(start, end), owner], axis=-1)[start != end]
        edges = edges[np.lexsort(edges.T)]
        repeats = (edges[1:] == edges[:-1]).all(axis=1)
        ends: Reals = points[edges[~(np.append(repeats, False) | np.append(False, repeats)), :2]]
        return ends


def at_corners(field: Field, section: Section) -> Reals:
    """The linear part of each cell's polynomial, as [polygon, corner]."""
    means = np.broadcast_to(field.concentration[section.cells, None], section.polygons.shape[:2])
    if field.gradient is None:
        return means
    plane = section.plane
    corners = np.insert(section.polygons, plane.axis, plane.position, axis=2) if plane else section.polygons
    offsets = corners - field.centroids()[section.cells, None]
    values: Reals = means + (offsets * field.gradient[section.cells, None]).sum(axis=2)
    return values


def _in_turn(points: Reals, valid: Integers) -> Reals:
    """Orders the valid points of each convex polygon around it, and fills up with the last."""
    count = valid.sum(axis=1, keepdims=True)
    offsets = points - ((points * valid[..., None]).sum(axis=1) / count)[:, None]
    order = np.argsort(np.where(valid, np.arctan2(offsets[..., 1], offsets[..., 0]), np.inf), axis=1)
    order = np.take_along_axis(order, np.minimum(np.arange(count.max()), count - 1), axis=1)
    return np.take_along_axis(points, order[..., None], axis=1)


def _cut(field: Field, plane: Plane) -> Section:
    heights = field.corners[:, :, plane.axis]
    level = plane.position
    above = heights > level if level < heights.max() else heights >= level
    cut = above.any(axis=1) & ~above.all(axis=1)
    if not cut.any() or level > heights.max():
        raise InputError(f"The slice {plane} misses the mesh, where {AXES[plane.axis]} goes "
                         f"from {heights.min():.10g} to {heights.max():.10g}.")

    # Follow each edge upwards, so that the cells around it find the very same point.
    ends, end_above = field.corners[cut][:, _EDGES], above[cut][:, _EDGES]
    crosses = end_above[..., 0] != end_above[..., 1]
    low, high = np.moveaxis(np.where(end_above[..., :1, None], ends[:, :, ::-1], ends), 2, 0)
    fraction = (level - low[..., plane.axis]) / np.where(crosses, (high - low)[..., plane.axis], 1)
    points = np.delete(low + fraction[..., None] * (high - low), plane.axis, axis=2)
    return Section(_in_turn(points, crosses), np.flatnonzero(cut), field.subdomain[cut],
                   AXES.replace(AXES[plane.axis], ""), plane)


def section_of(field: Field, plane: Plane | None = None) -> Section:
    """In 3D, the default plane is level and passes through the cell with the largest |c|."""
    if field.dimension == 2:
        if plane:
            raise InputError("--slice needs a run in three dimensions, and this one has two.")
        return Section(field.corners, np.arange(len(field.corners)), field.subdomain, AXES[:2], None)
    peak = np.argmax(np.abs(field.concentration))
    return _cut(field, plane or Plane(2, float(field.corners[peak, :, 2].mean())))
