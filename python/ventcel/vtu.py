"""Reads the .vtu and .vtp files that ventcel writes. meshio would mix up the values of unequal polyhedra."""

import zlib
from base64 import b64decode
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]

_POLYGON = 7


@dataclass(frozen=True)
class Grid:
    points: Reals  # [point, axis], with three axes
    connectivity: Integers
    ends: Integers  # [cell], of its part of the connectivity
    types: Integers  # [cell], VTK's numbers
    data: dict[str, NDArray[Any]]  # of the cells, in the file's order


def _values(element: ElementTree.Element) -> NDArray[Any]:
    """Two texts in base 64: the count of blocks, two sizes and each block's; and the compressed blocks."""
    text = (element.text or "").strip()
    n_blocks = int.from_bytes(b64decode(text[:8])[:4], "little")
    split = 4 * ((4 * (3 + n_blocks) + 2) // 3)
    ends = np.cumsum(np.frombuffer(b64decode(text[:split]), "<u4")[3:]).tolist()
    blocks = b64decode(text[split:])
    content = b"".join(zlib.decompress(blocks[begin:end]) for begin, end in zip([0, *ends], ends))
    values = np.frombuffer(content, element.attrib["type"].lower())
    width = int(element.get("NumberOfComponents", 1))
    return values.reshape(-1, width) if width > 1 else values


def read_grid(path: Path) -> Grid:
    root = ElementTree.parse(path).getroot()
    (points,) = map(_values, root.iterfind(".//Points/DataArray"))
    cells = {element.attrib["Name"]: element for kind in ("Cells", "Lines", "Polys")
             for element in root.iterfind(f".//{kind}/DataArray")}
    connectivity, ends = (_values(cells[name]).astype(np.int64) for name in ("connectivity", "offsets"))
    types = _values(cells["types"]) if root.get("type") == "UnstructuredGrid" else np.full(len(ends), _POLYGON)
    data = {element.attrib["Name"]: _values(element) for element in root.iterfind(".//CellData/DataArray")}
    if any(len(values) != len(ends) for values in (types, *data.values())):
        raise ValueError("the arrays differ in length")
    return Grid(points, connectivity, ends, types, data)
