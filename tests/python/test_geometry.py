"""Volumes, distances and slices against closed forms."""

import dataclasses
import tempfile
import unittest
from pathlib import Path

import meshio
import numpy as np

import support  # noqa: F401 (puts the package on the path)
from ventcel_tools.fields import Field, errors_between_block_meshes, read_field
from ventcel_tools.sections import Plane, at_corners, section_of

SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], dtype=float)
CUBE = np.array([[*corner, z] for z in (0, 1) for corner in SQUARE])


def field(cells, values, subdomains=None):
    values = np.array(values, dtype=float)
    return Field(np.array(cells), values, values[:, None], np.array(subdomains or [1] * len(cells)))


def strips(edges, values):
    return field([SQUARE * (b - a, 1) + (a, 0) for a, b in zip(edges, edges[1:])], values)


def length(edges):
    return np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1).sum()


class Geometry(unittest.TestCase):
    def test_volume_of_a_frustum(self):
        frustum = CUBE.copy()
        frustum[4:, :2] *= 2
        self.assertAlmostEqual(field([frustum], [0]).volumes()[0], 7 / 3)

    def test_a_cut_shows_the_linear_part_of_a_polynomial(self):
        sloping = dataclasses.replace(field([CUBE], [3]), gradient=np.array([[1.0, 2, 3]]))  # x + 2 y + 3 z
        section = section_of(sloping, Plane(1, 0.25))
        np.testing.assert_allclose(at_corners(sloping, section), section.polygons @ [1, 3] + 0.5)

    def test_distance_on_meshes_that_do_not_nest(self):
        errors = errors_between_block_meshes(strips([0, 0.5, 1], [1, 3]), strips([0, 0.2, 0.6, 1], [1, 1, 3]))
        self.assertAlmostEqual(errors["concentration"] ** 2, 0.1 * 4 / (0.6 + 0.4 * 9))

    def test_a_cube_on_its_corner_is_cut_in_a_hexagon(self):
        rotation = np.array([[1, -1, 0], [1, 1, -2], [1, 1, 1]]) / np.sqrt([[2], [6], [3]])
        section = section_of(field([CUBE @ rotation.T], [1]), Plane(2, 3**0.5 / 2))
        self.assertEqual(len(section.outlines()), 6)
        self.assertAlmostEqual(length(section.outlines()), 6 / 2**0.5, places=6)

    def test_outlines_leave_out_the_edges_within_a_subdomain(self):
        row = field([CUBE + (x, 0, 0) for x in range(3)], [0, 0, 0], [1, 1, 2])
        for height in (0, 0.3, 1):
            self.assertAlmostEqual(length(section_of(row, Plane(2, height)).outlines()), 6 + 4)

    def test_a_file_of_several_shapes_has_their_volumes_and_slices(self):
        blocks = [("hexahedron", [range(8)]), ("wedge", [[1, 2, 8, 5, 6, 9]]), ("tetra", [[5, 9, 6, 10]])]
        points = np.array([*CUBE, (2, 0, 0), (2, 0, 1), (1, 0, 2)])
        data = {"c": [[1.], [2.], [3.]], "flux": [np.zeros((1, 3))] * 3, "subdomain": [[1], [1], [2]]}
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / "mixed.vtu"
        meshio.Mesh(points, blocks, cell_data=data).write(path)
        mixed = read_field(path)
        np.testing.assert_allclose(mixed.volumes(), [1, 1 / 2, 1 / 6])
        self.assertAlmostEqual(length(section_of(mixed, Plane(2, 0.5)).outlines()), 4 + 2**0.5)
        self.assertAlmostEqual(length(section_of(mixed, Plane(2, 1.5)).outlines()), 1 + 2**0.5 / 2)
