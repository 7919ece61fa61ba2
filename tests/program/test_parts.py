"""A part of the mesh, and a concentration that is fixed for a part of the time."""
import math
import resource

import numpy as np

from program import JUMPS, MIMETIC, ROOT, ProgramTest, contents, fields, mpirun

BOX = """
subsection Mesh
  set X       = 0, 0.5, 1
  set X cells = 4
end
subsection Time
  set End    = 1, 2, 3
  set Steps  = 40
  set Scheme = sdirk2
end
subsection Material
  set Decay rate = 1
  set Diffusion  = 0.1
end
subsection Boundary
  set Type = flux
end
"""
POOL = "Material pool/Where = x < 0.25", "Material pool/Fixed concentration = 2", "Material/Decay rate = 0"


class MeshWhere(ProgramTest):
    def test_a_part_of_the_blocks_is_the_smaller_mesh(self):
        small = self.scratch / "small"
        self.solve(JUMPS, "Mesh/Y = 0, 1", "Mesh/Y cells = 5", "Output/Points =", folder=small)
        self.assertEqual(self.solve(JUMPS, "Mesh/Where = y < 1", "Output/Points =")["cells"], 70)
        self.assertLess(self.distance(small), 1e-9)

    def test_the_cut_has_a_tag_and_the_blocks_that_are_left_close_up(self):
        (self.scratch / "box.prm").write_text(BOX)
        summary = self.solve("box.prm", "Mesh/Where = x > 0.7", "Decomposition/Subdomains = blocks",
                             "Material/Decay rate = 0", "Boundary in/Tags = cut", "Boundary in/Value = 5")
        self.assertAlmostEqual(summary["mass"]["final"], 5 * 3, delta=1e-10)

    def test_a_part_of_a_gmsh_mesh_keeps_its_tags(self):
        (self.scratch / "box.prm").write_text(BOX)
        case = ("box.prm", "Mesh/X =", "Mesh/X cells =", f"Mesh/File = {ROOT / 'parameters/examples/inclusion.msh'}",
                "Time/Steps = 1", MIMETIC, "Material in/Tags = clay", "Material in/Initial value = 1")
        whole = self.solve(*case)
        part = self.solve(*case, "Mesh/Where = y > -1.2")
        self.assertLess(part["cells"], whole["cells"])
        self.assertAlmostEqual(part["mass"]["initial"], whole["mass"]["initial"], delta=1e-12)


class FixedDuring(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.scratch / "box.prm").write_text(BOX)

    def budget(self):
        return np.genfromtxt(self.folder / "budget.csv", delimiter=",", names=True)

    def test_a_value_decays_from_when_it_is_let_go(self):
        for element in "polynomial", "mimetic", "raviart-thomas":
            self.solve("box.prm", "Material/Fixed concentration = 3", "Material/Fixed during = t > 1 && t <= 2",
                       "Material/Initial value = 1", "Output/Times = 1, 2, 3", f"Discretization/Element = {element}")
            np.testing.assert_allclose([c.mean() for c in fields(self.folder)], [1 / math.e, 3, 3 / math.e], rtol=1e-4)

    def test_a_closed_box_keeps_what_a_source_has_brought(self):
        for settings, launcher in ((), ()), ((MIMETIC,), ()), (("Material pool/Steps = 60",), mpirun(2)):
            mass = self.solve("box.prm", *POOL, "Material pool/Fixed during = 0: 1, 1: 0", *settings,
                              "Decomposition/Subdomains = materials", "Schwarz/Tolerance = 1e-11",
                              launcher=launcher)["mass"]
            later = self.budget()["mass"][np.isin(self.budget()["time"], (1, 2, 3))]
            self.assertGreater(later[0], 1)
            np.testing.assert_allclose(later, mass["initial"] + mass["source"], rtol=1e-8)

    def test_a_switch_inside_a_period_needs_a_tolerance(self):
        switch = "Material/Fixed concentration = 3", "Material/Fixed during = t < 1.25"
        self.assert_refused(["Material/Fixed during", "Time/End = 1, 1.25, 2, 3"], "box.prm", *switch)
        summary = self.solve("box.prm", *switch, "Time/Tolerance = 1e-5")
        self.assertAlmostEqual(summary["mass"]["final"], 3 * math.exp(-1.75), delta=3e-5)
        self.assert_refused(["Fixed during", "Fixed concentration"], "box.prm", switch[1])

    def test_a_run_resumes_across_a_switch(self):
        settings = *POOL, "Material pool/Fixed during = t < 1 || t > 2", "Output/Fields = false"
        whole = self.scratch / "whole"
        self.solve("box.prm", *settings, folder=whole)
        for share in 0.5, 0.8:
            size = int((whole / "budget.csv").stat().st_size * share)
            self.execute(self.command("box.prm", *settings), status=1,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
            self.execute(self.command("box.prm", *settings, flags=["--resume"]))
            self.assertEqual(contents(self.folder)["budget.csv"], contents(whole)["budget.csv"])
