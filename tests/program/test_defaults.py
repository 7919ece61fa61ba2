"""What a case gets where it says nothing."""
import json
import math
import resource

from program import HERE, ProgramTest

COLUMN = """
subsection Mesh
  set X       = 0, 100
  set X cells = 100
end
subsection Material
  set Porosity                  = 0.25
  set Velocity                  = 0.1; 0
  set Longitudinal dispersivity = 1
end
subsection Boundary inlet
  set Sides = xmin
  set Value = 1
end
"""
INLET = "Boundary/Type = open", "Boundary inlet/Type = concentration"


class Defaults(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.scratch / "column.prm").write_text(COLUMN)

    def resumed(self, stated, *settings):
        """The summary of a run that began with a key `stated`, could not write its field, and goes on without it."""
        case = "column.prm", "Mesh/X cells = 2000", *settings
        self.execute(self.command(*case, stated), status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000)))
        return self.solve(*case, flags=["--resume"])

    def test_without_steps_a_front_is_that_of_ogata_and_banks(self):
        places = 40.5, 50.5, 60.5
        summary = self.solve("column.prm", *INLET, "Time/End = 125",
                             "Output/Points = " + "; ".join(f"{x}, 0.5" for x in places))
        width = math.sqrt(4 * 0.4 * 125)
        exact = [(math.erfc((x - 50) / width) + math.exp(x) * math.erfc((x + 50) / width)) / 2 for x in places]
        self.assert_close(summary["points"][0]["values"], exact, 5e-3)
        self.assertLess(summary["time_error"], 1e-3)
        again = self.solve(self.folder / "case.prm", folder=self.scratch / "again")
        self.assertEqual(again["points"], summary["points"])

    def test_steps_of_any_material_replace_the_tolerance(self):
        summary = self.solve("column.prm", *INLET, "Material all/Steps = 3")
        self.assertEqual(summary["steps"], [[3]])

    def test_a_stored_run_keeps_its_one_step(self):
        self.assertEqual(self.resumed("Time/Steps = 1", *INLET)["steps"], [[1]])

    def test_a_wall_must_be_described(self):
        self.assert_refused(["Boundary/Type", "open", "concentration"], "column.prm")
        self.assert_refused(["Boundary wall/Type"], "column.prm", "Boundary wall/Where = x > 0")
        for cure in (["Boundary/Type = concentration"], ["Boundary/Value = 0"],
                     ["Boundary b/Where = x > 0", "Boundary b/Type = open"]):
            self.assertNotIn("drains", json.dumps(self.solve("column.prm", "Time/Steps = 1", *cure)["warnings"]))

    def test_a_stored_run_keeps_its_walls(self):
        mass = self.solve("column.prm", "Mesh/X cells = 2000", "Time/Steps = 1", "Boundary/Value = 0",
                          folder=self.scratch / "whole")["mass"]
        self.assertEqual(self.resumed("Boundary/Value = 0", "Time/Steps = 1")["mass"], mass)

    def test_a_ripple_at_a_point_costs_few_steps(self):
        self.assertLess(self.solve(HERE / "media/ripple.prm")["steps_per_cell"], 3000)

    def test_a_negative_mass_at_any_time_is_a_fault(self):
        for element in "polynomial", "mimetic":
            summary = self.solve("column.prm", *INLET, "Boundary inlet/Value = 0", "Material/Initial value = 1",
                                 "Material/Decay rate = 0.69", "Time/End = 20", "Time/Steps = 2",
                                 "Time/Scheme = sdirk2", f"Discretization/Element = {element}", status=3)
            self.assertIn("Time/Steps", summary["fault"])
