"""A field as polygons in a plane: the cells themselves in 2D, and a cut through them or a layer of them in 3D."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .arrays import Integers, Mask, Reals
from .errors import InputError
from .fields import Field

AXES = "xyz"


@dataclass(frozen=True)
class Plane:
    axis: int
    position: float

    def __str__(self) -> str:
        return f"{AXES[self.axis]} = {self.position:.10g}"


@dataclass(frozen=True)
class Section:
    points: Reals  # [polygon, corner, axis of the field]; corners may repeat
    directions: Reals  # [axis of the page, axis of the field]
    cells: Integers  # [polygon]
    subdomain: Integers
    axis_names: tuple[str, ...]
    title: str = ""

    @cached_property
    def polygons(self) -> Reals:
        """[polygon, corner, axis of the page]"""
        return self.points @ self.directions.T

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
    offsets = section.points - field.centroids()[section.cells, None]
    values: Reals = means + (offsets * field.gradient[section.cells, None]).sum(axis=2)
    return values


def _in_turn(points: Reals, valid: Mask, axis: int) -> Reals:
    """Orders the valid points of each convex polygon around it, and fills up with the last."""
    count = valid.sum(axis=1, keepdims=True)
    offsets = np.delete(points - ((points * valid[..., None]).sum(axis=1) / count)[:, None], axis, axis=2)
    order = np.argsort(np.where(valid, np.arctan2(offsets[..., 1], offsets[..., 0]), np.inf), axis=1)
    order = np.take_along_axis(order, np.minimum(np.arange(points.shape[1]), count - 1), axis=1)
    return np.take_along_axis(points, order[..., None], axis=1)


def _crossings(corners: Reals, above: Mask, plane: Plane) -> tuple[Reals, Mask]:
    """Where the plane meets each edge of a prism, and whether it does: around the bottom, the top, and upright."""
    ring = np.arange(corners.shape[1] // 2)
    following = np.roll(ring, -1)
    edges = np.concatenate([np.c_[ring, following], np.c_[ring, following] + len(ring), np.c_[ring, ring + len(ring)]])
    # Follow each edge upwards, so that the cells around it find the very same point.
    ends, end_above = corners[:, edges], above[:, edges]
    crosses = end_above[..., 0] != end_above[..., 1]
    low, high = np.moveaxis(np.where(end_above[..., :1, None], ends[:, :, ::-1], ends), 2, 0)
    fraction = (plane.position - low[..., plane.axis]) / np.where(crosses, (high - low)[..., plane.axis], 1)
    return low + fraction[..., None] * (high - low), crosses


def _pieces(points: Reals, crosses: Mask, axis: int) -> tuple[Reals, Integers]:
    """The polygons of the cut, and their prisms. An outline that is not convex keeps its order if the plane passes
    between bottom and top, and gives several strips if the plane goes in and out of it."""
    n = points.shape[1] // 3
    polygons = _in_turn(points, crosses, axis)
    is_between = crosses[:, 2 * n:].all(axis=1)
    polygons[is_between] = points[is_between][:, np.minimum(np.arange(2 * n, 5 * n), 3 * n - 1)]
    is_split = (crosses[:, :n].sum(axis=1) > 2) & (crosses[:, :n] == crosses[:, n:2 * n]).all(axis=1) & (axis < 2)
    strips, owners = [polygons[~is_split]], [np.flatnonzero(~is_split)]
    for prism in np.flatnonzero(is_split):
        edges = np.flatnonzero(crosses[prism, :n])
        for a, b in edges[np.argsort(points[prism, edges, 1 - axis])].reshape(-1, 2):
            strips.append(points[prism, [a, b, b + n] + [a + n] * (3 * n - 3)][None])
            owners.append(np.array([prism]))
    return np.concatenate(strips)[:, :crosses.sum(axis=1).max()], np.concatenate(owners)


def _cut(field: Field, plane: Plane) -> Section:
    heights = field.corners[:, :, plane.axis]
    level = plane.position
    above = heights > level if level < heights.max() else heights >= level
    cut = np.flatnonzero(above.any(axis=1) & ~above.all(axis=1))
    if not cut.size or level > heights.max():
        raise InputError(f"The slice {plane} misses the mesh, where {AXES[plane.axis]} goes "
                         f"from {heights.min():.10g} to {heights.max():.10g}.")
    points, owners = _pieces(*_crossings(field.corners[cut], above[cut], plane), plane.axis)
    return Section(points, np.delete(np.eye(3), plane.axis, axis=0), cut[owners], field.subdomain[cut[owners]],
                   tuple(AXES.replace(AXES[plane.axis], "")), str(plane))


def _layers(field: Field) -> Integers:
    """MODFLOW's. A DISU model has none, so its cells are counted from the top of each stack."""
    if field.layer is None:
        raise InputError("--layer needs a run on a MODFLOW grid. Choose a plane with --slice.")
    if field.layer.max() > 1:
        return field.layer
    boxes = np.c_[field.corners[..., :2].min(axis=1), field.corners[..., :2].max(axis=1)]
    order = np.lexsort([-field.corners[..., 2].mean(axis=1), *boxes.T])
    starts = np.append(True, np.diff(boxes[order], axis=0).any(axis=1))
    ranks = np.arange(len(order))
    layers: Integers = (ranks - np.maximum.accumulate(ranks * starts) + 1)[np.argsort(order)]
    return layers


def _plan(field: Field, layer: int | None, peak: int) -> Section:
    """A layer from above, at half its height; by default that of the cell `peak`."""
    layers = _layers(field)
    layer = layers[peak] if layer is None else layer
    if not (cells := np.flatnonzero(layers == layer)).size:
        raise InputError(f"--layer {layer}: the run has cells in the layers {', '.join(map(str, np.unique(layers)))}.")
    points = field.corners[cells].reshape(len(cells), 2, -1, 3).mean(axis=1)
    return Section(points, np.eye(2, 3), cells, field.subdomain[cells], ("x", "y"), f"layer {layer}")


def _along_the_row(field: Field) -> Section | None:
    """The upright section, if all cells stand in one row."""
    middles = (field.corners[..., :2].min(axis=1) + field.corners[..., :2].max(axis=1)) / 2
    first, last = middles[np.argsort(middles[:, np.ptp(middles, axis=0).argmax()])[[0, -1]]]
    width = np.ptp(field.corners[..., :2], axis=1).min()
    along = (last - first) / math.dist(first, last) if math.dist(first, last) > 1e-3 * width else np.array([1.0, 0])
    frame = np.array([[*along, 0], [-along[1], along[0], 0], [0, 0, 1]])
    if np.abs((middles - first) @ frame[1, :2]).max() > 1e-3 * width:
        return None
    for axis in (0, 1):
        if along[1 - axis] > 1 - 1e-12:
            return _cut(field, Plane(axis, first[axis]))
    section = _cut(replace(field, corners=field.corners @ frame.T), Plane(1, first @ frame[1, :2]))
    return replace(section, points=section.points @ frame, directions=frame[[0, 2]],
                   axis_names=("distance along the row", "z"), title="along the row")


def section_of(field: Field, plane: Plane | None = None, layer: int | None = None) -> Section:
    """The default in 3D is along the only row; or else the layer or the level of the cell with the largest |c|."""
    if field.dimension == 2:
        if plane or layer is not None:
            option = "--slice" if plane else "--layer"
            raise InputError(f"{option} needs a run in three dimensions, and this one has two.")
        return Section(field.corners, np.eye(2), np.arange(len(field.corners)), field.subdomain, ("x", "y"))
    if plane:
        return _cut(field, plane)
    if layer is None and (section := _along_the_row(field)):
        return section
    peak = int(np.argmax(np.abs(field.concentration)))
    if layer is None and field.layer is None:
        return _cut(field, Plane(2, float(field.corners[peak, :, 2].mean())))
    return _plan(field, layer, peak)
