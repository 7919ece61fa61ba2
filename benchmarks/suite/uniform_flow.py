"""The two files that MODFLOW 6 would save for a uniform flow along x, on a grid of squares or of Voronoi cells."""

import struct
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

SIDE = 1000.0
FLUX = 0.1
THICKNESS = 10.0


@dataclass(frozen=True)
class Plan:
    """The cells of one layer."""

    kind: str
    shape: tuple[int, int]  # rows and columns
    arrays: dict[str, Any]  # those of the grid file that give its geometry
    pairs: Any  # of neighbours
    widths: Any  # of the edge between each pair, across the flow, and positive where the first is upstream
    n_edges: int

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    def n_faces(self, layers: int) -> int:
        return layers * self.n_edges + (layers + 1) * self.size


def squares(n: int) -> Plan:
    cell = np.arange(n * n).reshape(n, n)
    pairs = np.r_[np.c_[cell[:, :-1].ravel(), cell[:, 1:].ravel()], np.c_[cell[:-1].ravel(), cell[1:].ravel()]]
    arrays = {"NROW": n, "NCOL": n, "DELR": np.full(n, SIDE / n), "DELC": np.full(n, SIDE / n)}
    return Plan("DIS", (n, n), arrays, pairs, np.repeat([SIDE / n, 0], n * (n - 1)), 2 * n * (n + 1))


def voronoi(n: int) -> Plan:
    """The points are a shaken lattice of triangles, so that the corners are the centres of their circumcircles."""
    row, column = np.indices((n + 2, n + 2))
    shake = np.random.default_rng(1).uniform(-0.12, 0.12, (2, n + 2, n + 2))
    points = (SIDE / n * (column + row % 2 / 2 - 0.75 + shake[0] + 1j * (row - 0.5 + shake[1]))).ravel()
    inner, odd = (row * (n + 2) + column)[1:-1, 1:-1].ravel(), (row % 2)[1:-1, 1:-1].ravel()
    below, above = inner - (n + 2) + odd, inner + (n + 2) + odd
    around = np.c_[inner + 1, below, below - 1, inner - 1, above - 1, above]  # clockwise

    fans = np.stack([np.repeat(inner[:, None], 6, axis=1), np.roll(around, 1, axis=1), around], axis=2)
    triangles, polygons = np.unique(np.sort(fans.reshape(-1, 3)), axis=0, return_inverse=True)
    origin = points[triangles[:, 0]]
    a, b = points[triangles[:, 1]] - origin, points[triangles[:, 2]] - origin
    corners = origin + (abs(a) ** 2 * b - abs(b) ** 2 * a) / (a.conj() * b - a * b.conj())
    outlines = polygons.reshape(-1, 6)[:, [0, 1, 2, 3, 4, 5, 0]]

    cell = np.full(len(points), -1)
    cell[inner] = np.arange(n * n)
    own, side = np.nonzero(cell[around] > cell[inner][:, None])
    arrays = {"NCPL": n * n, "VERTICES": np.c_[corners.real, corners.imag], "CELLX": points[inner].real,
              "CELLY": points[inner].imag, "IAVERT": 1 + 7 * np.arange(n * n + 1), "JAVERT": 1 + outlines}
    return Plan("DISV", (1, n * n), arrays, np.c_[own, cell[around][own, side]],
                -np.diff(corners.imag[outlines])[own, side], 6 * n * n - len(own))


def _grid_file(kind: str, arrays: dict[str, Any]) -> bytes:
    values = {name: np.ravel(array) for name, array in arrays.items()}
    lines = [f"GRID {kind}", "VERSION 1", f"NTXT {len(values)}", "LENTXT 50"]
    lines += [f"{name} {'DOUBLE' if a.dtype == float else 'INTEGER'} NDIM 1 {a.size}" for name, a in values.items()]
    return b"".join([*(line.ljust(50).encode() for line in lines),
                     *(a.astype("<f8" if a.dtype == float else "<i4").tobytes() for a in values.values())])


def _header(kind: str, columns: int, rows: int, layers: int, method: int) -> bytes:
    return struct.pack("<2i16s4i3d", 1, 1, kind.rjust(16).encode(), columns, rows, -layers, method, 1, 1, 1)


def _list(kind: str, sizes: tuple[int, int, int], cells: Any, columns: dict[str, Any]) -> bytes:
    entries = np.zeros(len(cells), [("cell", "<i4"), ("number", "<i4"), *((name, "<f8") for name in columns)])
    for name, values in {"cell": cells + 1, **columns}.items():
        entries[name] = values
    names = [name.ljust(16).encode() for name in ("FLOW", "FLOW", "FLOW", kind, *list(columns)[1:])]
    return b"".join([_header(kind, *sizes, 6), *names[:4], struct.pack("<i", len(columns)), *names[4:],
                     struct.pack("<i", len(cells)), entries.tobytes()])


def write(plan: Plan, layers: int, folder: Path) -> None:
    """flow.grb and flow.cbc. Constant heads bring and take the water of the outermost cells."""
    n = layers * plan.size
    cells, upper = np.arange(n), np.arange(n - plan.size)
    first, second = np.concatenate([*(plan.pairs + k * plan.size for k in range(layers)),
                                    np.c_[upper, upper + plan.size]]).T
    passing = np.r_[np.tile(FLUX * THICKNESS * plan.widths, layers), np.zeros(len(upper))]
    rows, others = np.r_[cells, first, second], np.r_[cells, second, first]
    inflows = np.r_[np.zeros(n), -passing, passing]
    order = np.lexsort((others, rows != others, rows))

    (folder / "flow.grb").write_bytes(_grid_file(plan.kind, {
        "NCELLS": n, "NLAY": layers, "NJA": len(rows), "XORIGIN": 0.0, "YORIGIN": 0.0, "ANGROT": 0.0, **plan.arrays,
        "TOP": np.zeros(plan.size), "BOTM": -THICKNESS * (1 + cells // plan.size),
        "IA": 1 + np.r_[0, np.cumsum(np.bincount(rows))], "JA": 1 + others[order],
        "IDOMAIN": np.ones(n, int), "ICELLTYPE": np.zeros(n, int)}))

    lacking = -np.bincount(rows, inflows)
    outer = np.flatnonzero(abs(lacking) > 1e-9 * passing.max())
    sizes = plan.shape[1], plan.shape[0], layers
    (folder / "flow.cbc").write_bytes(_header("FLOW-JA-FACE", len(rows), 1, 1, 1) + inflows[order].tobytes()
                                      + _list("DATA-SAT", sizes, cells, {"rate": 0, "sat": 1})
                                      + _list("CHD", sizes, outer, {"rate": lacking[outer]}))
