"""The cell values of a solution at one time, and the distance between two solutions."""

import itertools
import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from ventcel.vtu import Grid, read_grid

from .arrays import Integers, Reals
from .errors import InputError

# The corners of the reference cell, in VTK's order.
_CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])

_TETRAHEDRON = 10
_PRISMS = (12, 13, 42)  # VTK's hexahedron, wedge and polyhedron, which list their bottom and then their top


@dataclass(frozen=True)
class Field:
    corners: Reals  # [cell, corner, axis]: a polygon, or in 3D a prism's bottom and then its top; corners may repeat
    concentration: Reals  # [cell]
    flux: Reals  # [cell, axis], the cell's mean
    subdomain: Integers  # [cell], from 1
    velocity: Reals | None = None  # [cell, axis], with three axes
    head: Reals | None = None  # [cell], with Darcy flow
    gradient: Reals | None = None  # [cell, axis], the mean of that of the cell's polynomial
    layer: Integers | None = None  # [cell], from 1, on a MODFLOW grid

    @property
    def dimension(self) -> int:
        return self.corners.shape[2]

    def volumes(self) -> Reals:
        return np.abs(self._moments()[0])

    def centroids(self) -> Reals:
        volumes, moments = self._moments()
        return moments / volumes[:, None]

    def _moments(self) -> tuple[Reals, Reals]:
        """The integrals of 1 and x, with the sign of each cell's orientation."""
        volumes, moments = np.zeros(len(self.corners)), np.zeros((len(self.corners), self.dimension))
        for points, weights in self._gauss_points():
            volumes += weights
            moments += points * weights[:, None]
        return volumes, moments

    def _gauss_points(self) -> Iterator[tuple[Reals, Reals]]:
        """Of a fan of boxes in each cell, with their signed weights. Two in each direction are exact."""
        dim = self.dimension
        signs = 2 * _CORNERS[:2**dim, :dim] - 1
        rings = self.corners.reshape(len(self.corners), dim - 1, -1, dim)
        last = rings.shape[2] - 1
        for first in range(1, last, 2):
            boxes = rings[:, :, [0, first, first + 1, min(first + 2, last)]].reshape(len(rings), -1, dim)
            for point in itertools.product((-3**-0.5, 3**-0.5), repeat=dim):
                factors = (1 + signs * np.array(point)) / 2
                gradients = signs / 2 * factors.prod(axis=1, keepdims=True) / factors
                yield factors.prod(axis=1) @ boxes, np.linalg.det(gradients.T @ boxes)


def _corners(grid: Grid) -> Reals:
    """With three axes. Each outline is filled up with its last corner, and a tetrahedron's top is its apex."""
    sizes = np.diff(grid.ends, prepend=0)[:, None]
    is_prism, is_tetrahedron = np.isin(grid.types, _PRISMS)[:, None], grid.types[:, None] == _TETRAHEDRON
    around = np.where(is_prism, sizes // 2, sizes - is_tetrahedron)
    places = np.minimum(np.arange(max(around.max(), 4)), around - 1)
    if (is_prism | is_tetrahedron).any():
        places = np.hstack([places, np.where(is_tetrahedron, 3, places + around)])
    corners: Reals = grid.points[grid.connectivity[grid.ends[:, None] - sizes + places]]
    return corners


def read_field(path: Path, species: int = 0, n_species: int = 0, dimension: int | None = None) -> Field:
    """The species' arrays are the last in the file. The flux and the gradient are those of the first.

    Fractures are read as polygons, which may be lines, in a space of the given dimension.
    """
    try:
        grid = read_grid(path)
        data, dim = grid.data, dimension or (3 if np.isin(grid.types, (*_PRISMS, _TETRAHEDRON)).any() else 2)
        concentration = list(data.values())[species - n_species] if species > 0 else data["c"]
        gradient = data["gradient"][:, :dim] if species == 0 and "gradient" in data else None
        if "saturation" in data:  # a dry cell holds nothing, whatever its c
            concentration = np.where(data["saturation"] > 0, concentration, 0.0)
            gradient = None if gradient is None else gradient * (data["saturation"] > 0)[:, None]
        return Field(_corners(grid)[..., :dim], concentration, data["flux"][:, :dim],
                     data["subdomain"].astype(np.int64), data.get("velocity"), data.get("head"), gradient,
                     data.get("layer"))
    except (OSError, ValueError, LookupError, TypeError, zlib.error, ElementTree.ParseError) as error:
        raise InputError(f"{path} is missing or damaged, or ventcel did not write it.") from error


def _relative_distance(values: Reals, reference: Reals, volumes: Reals) -> float:
    def norm(v: Reals) -> float:
        return math.sqrt(volumes @ (v.reshape(len(volumes), -1) ** 2).sum(axis=1))

    return norm(values - reference) / (norm(reference) or 1)


def errors_on_one_mesh(field: Field, reference: Field) -> dict[str, float]:
    """Relative L2 distances of the cell means, named as in summary.json."""
    volumes = reference.volumes()
    return {"concentration": _relative_distance(field.concentration, reference.concentration, volumes),
            "flux": _relative_distance(field.flux, reference.flux, volumes)}


def _grid_lines(field: Field) -> list[Reals]:
    return [np.unique(field.corners[:, :, axis]) for axis in range(field.dimension)]


def _cells_over(field: Field, fine_lines: list[Reals]) -> Integers:
    """The cell of a block mesh that holds each box of a finer grid."""
    lines = _grid_lines(field)
    cell_at = np.zeros([len(x) - 1 for x in lines], dtype=np.int64)
    lowest = field.corners.min(axis=1).T
    cell_at[tuple(np.searchsorted(x, low) for x, low in zip(lines, lowest))] = np.arange(len(field.corners))
    places = [np.searchsorted(x, fine[:-1], side="right") - 1 for x, fine in zip(lines, fine_lines)]
    return np.ravel(cell_at[np.ix_(*places)])


def errors_between_block_meshes(field: Field, reference: Field) -> dict[str, float]:
    """The same on two meshes. Graded ones do not nest, so integrate on the grid that has the lines of both.

    A cell's mean is of first order as a function. So where cells hold polynomials, the means are compared with the
    reference's over the same cells.
    """
    lines = [np.union1d(a, b) for a, b in zip(_grid_lines(field), _grid_lines(reference))]
    volumes = np.prod(np.meshgrid(*map(np.diff, lines), indexing="ij"), axis=0).ravel()
    ours, theirs = _cells_over(field, lines), _cells_over(reference, lines)
    if reference.gradient is not None:
        middles = np.stack(np.meshgrid(*((x[1:] + x[:-1]) / 2 for x in lines), indexing="ij"), axis=-1)
        offsets = middles.reshape(len(volumes), -1) - reference.centroids()[theirs]
        values = reference.concentration[theirs] + (offsets * reference.gradient[theirs]).sum(axis=1)
        c, *flux = (np.bincount(ours, volumes * v) / field.volumes() for v in (values, *reference.flux[theirs].T))
        return errors_on_one_mesh(field, replace(field, concentration=c, flux=np.column_stack(flux)))
    return {"concentration": _relative_distance(field.concentration[ours], reference.concentration[theirs], volumes),
            "flux": _relative_distance(field.flux[ours], reference.flux[theirs], volumes)}
