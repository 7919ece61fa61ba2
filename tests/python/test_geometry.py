"""Volumes, distances and slices against closed forms."""

import dataclasses
import tempfile
import unittest
from pathlib import Path

import meshio
import numpy as np

import support  # noqa: F401 (puts the package on the path)
from ventcel_tools.errors import InputError
from ventcel_tools.fields import Field, errors_between_block_meshes, read_field
from ventcel_tools.sections import Plane, at_corners, section_of
from ventcel_tools.traces import traces_of

SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], dtype=float)
CUBE = np.array([[*corner, z] for z in (0, 1) for corner in SQUARE])


def field(cells, values, subdomains=None):
    values = np.array(values, dtype=float)
    return Field(np.array(cells), values, values[:, None], np.array(subdomains or [1] * len(cells)))


def strips(edges, values):
    return field([SQUARE * (b - a, 1) + (a, 0) for a, b in zip(edges, edges[1:])], values)


def prism(outline, bottom, top):
    return np.array([[*corner, z] for z in (bottom, top) for corner in outline])


def areas(section):
    x, y = np.moveaxis(section.polygons, 2, 0)
    return np.abs((x * np.roll(y, -1, axis=1) - y * np.roll(x, -1, axis=1)).sum(axis=1)) / 2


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


class Prisms(unittest.TestCase):
    """A U of 3 by 2 with a notch of 1 by 1, and the square that fills the notch."""

    U = np.array([[0, 0], [3, 0], [3, 2], [2, 2], [2, 1], [1, 1], [1, 2], [0, 2]], dtype=float)

    def setUp(self):
        self.cells = field([prism(self.U, 0, 2), prism((SQUARE + 1)[[0, 1, 2, 3, 3, 3, 3, 3]], 0, 2)], [1, 2])

    def test_volumes_and_centroids(self):
        np.testing.assert_allclose(self.cells.volumes(), [10, 2])
        np.testing.assert_allclose(self.cells.centroids(), [[1.5, 0.9, 1], [1.5, 1.5, 1]])

    def test_a_level_cut_keeps_the_notch(self):
        np.testing.assert_allclose(areas(section_of(self.cells, Plane(2, 0.7))), [5, 1])

    def test_an_upright_cut_gives_a_strip_for_each_arm(self):
        section = section_of(self.cells, Plane(1, 1.5))
        np.testing.assert_allclose(areas(section), [2, 2, 2])
        self.assertEqual(section.cells[np.argsort(section.polygons[:, :, 0].min(axis=1))].tolist(), [0, 1, 0])


class Views(unittest.TestCase):
    def stacks(self, places, turn=0.0, layers=(1, 2)):
        """Two sloping layers of unit cubes, with the largest value in the lower one."""
        rotation = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
        cells = [prism((SQUARE + place) @ rotation, place[0] - k, place[0] - k + 1) for k in (1, 2) for place in places]
        return dataclasses.replace(field(cells, range(len(cells))), layer=np.repeat(layers, len(places)))

    def test_one_row_is_shown_upright_in_any_direction(self):
        for turn in (0, 0.4, np.pi / 2, 2):
            section = section_of(self.stacks([(0, 0), (1, 0), (2, 0)], turn))
            self.assertEqual(section.axis_names[1], "z")
            np.testing.assert_allclose(areas(section), np.ones(6))

    def test_a_layer_follows_its_slope(self):
        for layers in (1, 2), (1, 1):  # as DIS and as DISU
            model = self.stacks([(0, 0), (1, 0), (1, 1)], layers=layers)
            self.assertEqual(section_of(model).cells.tolist(), [3, 4, 5])
            self.assertEqual(section_of(model, layer=1).cells.tolist(), [0, 1, 2])
            with self.assertRaisesRegex(InputError, "layers 1, 2"):
                section_of(model, layer=3)

    def test_a_fracture_is_a_line_where_it_crosses_the_plane_and_a_polygon_where_it_lies_in_it(self):
        tilted, level, touching = CUBE[[0, 1, 6, 7]], CUBE[:4] + (0, 0, 0.25), CUBE[[0, 1, 6, 6]] * (1, 1, 0.25)
        traces = traces_of(field([tilted, level, touching, CUBE[4:]], [1, 2, 3, 4]),
                           section_of(field([CUBE], [0]), Plane(2, 0.25)))
        self.assertEqual(traces.concentration.tolist(), [1, 2])
        np.testing.assert_allclose(np.unique(traces.polygons[0], axis=0), [[0, 0.25], [1, 0.25]])
        np.testing.assert_allclose(traces.polygons[1], SQUARE)
