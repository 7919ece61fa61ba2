"""The cells of the transport model, which have to be those of the flow, and its arrays."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from flopy.mf6.utils import MfGrdFile

from ..arrays import Integers, Reals
from .input_file import InputFile, reading
from .simulation import Package, Simulation

_DIMENSIONS = {"DIS": ("NLAY", "NROW", "NCOL"), "DISV": ("NLAY", "NCPL"), "DISU": ("NODES",)}


def _areas(points: Reals, polygons: Sequence[Sequence[int]]) -> Reals:
    corners = (points[list(polygon)] - points[polygon[0]] for polygon in polygons)
    return np.array([abs(p[:-1, 0] @ p[1:, 1] - p[1:, 0] @ p[:-1, 1]) / 2 for p in corners])


def _thicknesses(top: Reals, bottoms: Reals) -> Reals:
    """`top` is that of the first layer, or for DISU of every cell."""
    tops: Reals = np.concatenate([top, bottoms[:-len(top)]])
    return tops - bottoms


class Cells:
    """Values for the cells are flat, in MODFLOW's order."""

    def __init__(self, simulation: Simulation, grid_file: Path) -> None:
        self._simulation = simulation
        own = simulation.transport.discretization
        self.shape = tuple(own.file.dimension(name) for name in _DIMENSIONS[own.kind])
        self.count = math.prod(self.shape)
        with reading(grid_file):
            grid = MfGrdFile(str(grid_file))
            if (grid.grid_type, tuple(grid.shape)) != (own.kind, self.shape):
                own.file.refuse(f"this is not the grid of the flow, which {grid_file} holds.")
            if own.kind == "DISU" and grid.iverts is None:
                own.file.refuse("a DISU model needs VERTICES and CELL2D. Add them to the flow model, and run it again.")
            self.active = np.ones(self.count, bool) if grid.idomain is None else grid.idomain.reshape(self.count) > 0
            areas = (np.outer(grid.delc, grid.delr).ravel() if own.kind == "DIS" else
                     _areas(np.array(grid.verts, float)[:, -2:], grid.iverts))
            self.volumes = np.resize(areas, self.count) * _thicknesses(np.ravel(grid.top), np.ravel(grid.bot))
            self.row_starts: Integers = grid.ia  # of the connections
        self._require_the_flows(own, grid_file)
        self.are_stacked = self.shape[0] > 1  # whether water may move up or down
        if own.kind == "DISU":
            data = simulation.loaded(own)
            with reading(own.file.path):  # a cell's first entry stands for itself
                self.are_stacked = not np.delete(data.ihc.array, np.cumsum(data.iac.array) - data.iac.array).all()

    def _require_the_flows(self, own: Package, grid_file: Path) -> None:
        """MODFLOW takes the volumes from the transport model, and Ventcel from the flow's grid file."""
        data = self._simulation.loaded(own)
        with reading(own.file.path):
            if own.kind == "DISV":
                points = np.column_stack([data.vertices.array["xv"], data.vertices.array["yv"]])
                areas = _areas(points, [tuple(cell)[4:4 + cell[3]] for cell in data.cell2d.array])
            else:
                areas = data.area.array if own.kind == "DISU" else np.outer(data.delc.array, data.delr.array)
            bottoms = data.bot if own.kind == "DISU" else data.botm
            volumes = np.resize(areas, self.count) * _thicknesses(data.top.array.ravel(), bottoms.array.ravel())
            active = data.idomain.array.ravel() > 0 if data.idomain.has_data() else np.ones(self.count, bool)
        if (differs := active != self.active).any():
            own.file.refuse(f"IDOMAIN differs from the flow's in {grid_file}, in {self.name(differs.argmax())}.")
        if (differs := active & ~np.isclose(volumes, self.volumes, rtol=1e-4, atol=0)).any():
            cell = differs.argmax()
            own.file.refuse(f"the volume of {self.name(cell)} is {volumes[cell]:.7g}, but the flow's grid in "
                            f"{grid_file} gives {self.volumes[cell]:.7g}. Both models need the same cells"
                            + (", with the AREA of their vertices." if own.kind == "DISU" else "."))

    def places(self, cells: Any) -> Integers:
        """Layer, row and column as a case counts them, in the last axis."""
        shape = self.shape if len(self.shape) == 3 else (self.count // self.shape[-1], 1, self.shape[-1])
        return np.stack(np.unravel_index(cells, shape), axis=-1) + 1

    def name(self, cell: Any) -> str:
        return f"cell ({', '.join(str(index + 1) for index in np.unravel_index(cell, self.shape))})"

    def find(self, indices: Sequence[int], file: InputFile) -> int:
        """The active cell with these indices from 0."""
        if len(indices) != len(self.shape) or not all(0 <= i < n for i, n in zip(indices, self.shape)):
            file.refuse(f"the grid has no cell ({', '.join(str(index + 1) for index in indices)}).")
        if not self.active[cell := int(np.ravel_multi_index(tuple(indices), self.shape))]:
            file.refuse(f"{self.name(cell)} is not active.")
        return cell

    def array(self, package: Package, name: str) -> Reals:
        """From GRIDDATA, with zeros in the cells that are not active."""
        if name.upper() not in package.file.array_names():
            package.file.refuse(f"GRIDDATA lacks {name.upper()}.")
        with reading(package.file.path):
            values = np.array(getattr(self._simulation.loaded(package), name).array, float).ravel()
        if len(values) != self.count or not np.isfinite(values[self.active]).all():
            package.file.refuse(f"in {name.upper()}, FloPy does not find a number for each of the {self.count} cells.")
        return np.where(self.active, values, 0)
