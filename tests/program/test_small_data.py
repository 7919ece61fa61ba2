"""Data that are smaller than a cell keep their mass, with every element."""
import math

from program import ROOT, ProgramTest

SITE = """subsection Mesh
  set X       = 0, 200
  set X cells = 4
  set Y       = 0, 200
  set Y cells = 4
end
subsection Time
  set Steps = 2
end
subsection Material
  set Diffusion = 1000
end
subsection Boundary
  set Type = flux
end
"""
CUBE = "Dimension = 3", "Mesh/Z = 0, 200", "Mesh/Z cells = 2"
TRIANGLES = ("Mesh/X =", "Mesh/Y =", "Mesh/X cells =", "Mesh/Y cells =", "Mesh/Inner groups = ignore",
             f"Mesh/File = {ROOT / 'tests/mesh/meshes/inclusion-4.1.msh'}")


class SmallData(ProgramTest):
    def assert_mass(self, exact, *settings):
        (self.scratch / "site.prm").write_text(SITE)
        for element in "polynomial", "mimetic":
            found = self.solve("site.prm", f"Discretization/Element = {element}", *settings)["mass"]["final"]
            self.assertAlmostEqual(found / exact, 1, delta=0.01, msg=(element, settings))

    def test_a_source_wherever_it_lies(self):
        for x, y in (75, 75), (60.6, 60.6), (81, 98):
            self.assert_mass(100, f"Material/Source = abs(x - {x}) < 5 && abs(y - {y}) < 5")

    def test_an_initial_value_of_any_shape(self):
        self.assert_mass(math.pi * 1e-4, "Material/Initial value = hypot(x - 71, y - 33) < 0.01")
        self.assert_mass(math.pi * 4, "Material/Initial value = exp(-((x - 71)^2 + (y - 33)^2) / 4)")
        self.assert_mass(36 * math.pi, *CUBE, "Material/Initial value = (x - 71)^2 + (y - 33)^2 + (z - 9)^2 < 9")
        self.assert_mass(2e-4, *TRIANGLES, "Material/Initial value = abs(x - 0.3) + abs(y - 0.1) < 0.01")

    def test_a_spot_that_moves_or_is_short(self):
        self.assert_mass(4, "Material/Source = abs(x - 60 - 20 * t) < 1 && abs(y - 70) < 1")
        self.assert_mass(0.04, "Material/Source = abs(x - 60) < 1 && abs(y - 70) < 1 && t > 0.3 && t < 0.31")

    def test_a_flux_through_part_of_a_face(self):
        leak = "Boundary leak/Sides = xmin", "Boundary leak/Value = abs(y - 71) < 1"
        self.assert_mass(2, *leak)
        self.assert_mass(4, *CUBE, leak[0], leak[1] + " && abs(z - 20) < 1")

    def test_the_water_of_a_pond(self):
        self.assert_mass(0.04, "Flow/Model = darcy", "Material/Conductivity = 1", "Material/Diffusion = 1",
                         "Boundary/Head = 0", "Material/Inflow value = 1",
                         "Material/Water source = 0.01 * (abs(x - 60) < 1 && abs(y - 70) < 1)")

    def test_the_hot_spot_of_a_raster(self):
        rows = (" ".join(str(int(41 < i < 47 and 60 < j < 66)) for i in range(100)) for j in range(100))
        (self.scratch / "spot.asc").write_text("ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize 2\n"
                                               + "\n".join(rows))
        for interpolation in "nearest", "linear":
            self.assert_mass(100, "Data spot/File = spot.asc", f"Data spot/Interpolation = {interpolation}",
                             "Material/Initial value = spot")
