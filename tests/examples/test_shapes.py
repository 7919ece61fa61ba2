"""Darcy flow and transport on the cells that Gmsh makes in three dimensions."""
import unittest

from numpy.testing import assert_allclose

from program import CASES, gmsh, run

SHAPES = [{"wedge", "hexahedron"}, {"tetra"}, {"hexahedron"}]


class EveryShape(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.meshes = [gmsh(CASES / "shapes.geo", 3, "-setnumber", "kind", str(kind)) for kind in range(len(SHAPES))]

    def test_a_uniform_flow_is_exact(self):
        heads = [f"Boundary{name}/Head = x + 2 * y - 30 * z" for name in ("", " inlet", " outlet")]
        layered = [f"Material{name}/Conductivity = 1; 1; 0.01" for name in ("", " lens")]
        for mesh, shapes in zip(self.meshes, SHAPES):
            with self.subTest(shapes):
                fields = run(CASES / "lens.prm", "Dimension = 3", mesh, *heads, *layered, "Time/Steps = 1",
                             "Reference/Single domain steps =", "Material/Initial value = 1").fields(dimension=3)
                self.assertEqual(fields.shapes, shapes)
                assert_allclose(fields["velocity"] - [-1, -2, 0.3], 0, atol=1e-9)

    def test_any_cut_gives_the_single_domain(self):
        for mesh, shapes in zip(self.meshes, SHAPES):
            with self.subTest(shapes):
                summary = run(CASES / "lens.prm", "Dimension = 3", mesh, "Decomposition/Subdomains = 4").summary
                self.assertGreater(summary["mass"]["decay"], 1e-4)
                self.assertLess(max(summary["errors"].values()), 1e-8)
