"""The cell values of a solution at one time, and the distance between two solutions."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import meshio
import numpy as np

from .arrays import Integers, Reals
from .errors import InputError

# The corners of the reference cell, in VTK's order.
_CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])

# Each shape as a quadrilateral or a hexahedron, some of whose corners coincide.
_AS_BOX = {"triangle": [0, 1, 2, 2], "quad": [0, 1, 2, 3], "tetra": [0, 1, 2, 2, 3, 3, 3, 3],
           "wedge": [0, 1, 2, 2, 3, 4, 5, 5], "hexahedron": [0, 1, 2, 3, 4, 5, 6, 7]}


@dataclass(frozen=True)
class Field:
    corners: Reals  # [cell, corner, axis]; corners may repeat
    concentration: Reals  # [cell]
    flux: Reals  # [cell, axis], the cell's mean
    subdomain: Integers  # [cell], from 1
    velocity: Reals | None = None  # [cell, axis], with three axes
    head: Reals | None = None  # [cell], with Darcy flow
    gradient: Reals | None = None  # [cell, axis], the mean of that of the cell's polynomial

    @property
    def dimension(self) -> int:
        return self.corners.shape[2]

    def volumes(self) -> Reals:
        return sum((weights for _, weights in self._gauss_points()), np.zeros(len(self.corners)))

    def centroids(self) -> Reals:
        moments = sum((points * weights[:, None] for points, weights in self._gauss_points()), np.zeros(1))
        return moments / self.volumes()[:, None]

    def _gauss_points(self) -> Iterator[tuple[Reals, Reals]]:
        """In each cell, with their weights. Two in each direction are exact for these cells."""
        dim = self.dimension
        signs = 2 * _CORNERS[:2**dim, :dim] - 1
        for point in itertools.product((-3**-0.5, 3**-0.5), repeat=dim):
            factors = (1 + signs * np.array(point)) / 2
            gradients = signs / 2 * factors.prod(axis=1, keepdims=True) / factors
            yield factors.prod(axis=1) @ self.corners, np.abs(np.linalg.det(gradients.T @ self.corners))


def read_field(path: Path, species: int = 0, n_species: int = 0) -> Field:
    """The species' arrays are the last in the file. The flux and the gradient are those of the first."""
    try:
        mesh = meshio.vtu.read(str(path))
        cells = np.concatenate([block.data[:, _AS_BOX[block.type]] for block in mesh.cells])
        dim = 2 if cells.shape[1] == 4 else 3
        data = {name: np.concatenate(blocks) for name, blocks in mesh.cell_data.items()}
        concentration = list(data.values())[species - n_species] if species > 0 else data["c"]
        gradient = data["gradient"][:, :dim] if species == 0 and "gradient" in data else None
        if "saturation" in data:  # a dry cell holds nothing, whatever its c
            concentration = np.where(data["saturation"] > 0, concentration, 0.0)
            gradient = None if gradient is None else gradient * (data["saturation"] > 0)[:, None]
        return Field(mesh.points[cells, :dim], concentration, data["flux"][:, :dim],
                     data["subdomain"].astype(np.int64), data.get("velocity"), data.get("head"), gradient)
    except Exception as error:  # meshio passes on whatever its decoders raise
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
