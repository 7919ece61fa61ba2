"""A well in a given velocity, which it does not change."""
from program import ProgramTest

COLUMN = """subsection Mesh
  set X       = 0, 20
  set X cells = 20
end
subsection Time
  set End   = 1e9
  set Steps = 3
end
subsection Material
  set Velocity = 0.1; 0
end
subsection Boundary
  set Type = open
end
subsection Discretization
  set Advection = upwind
  set Lumping   = true
end
subsection Well W
  set Position = 5.5, 0.5
  set Rate     = 0.3
  set Value    = 1
end
subsection Output
  set Points = 15.5, 0.5
end
"""


class GivenWells(ProgramTest):
    def setUp(self):
        super().setUp()
        self.case = self.scratch / "column.prm"
        self.case.write_text(COLUMN)

    def downstream(self, *settings):
        return self.solve(self.case, *settings)["points"][0]["values"]

    def test_water_that_is_not_carried_is_refused(self):
        self.assert_refused(["Well W/Rate", "(5.5, 0.5)", "gains 0.4 and loses 0.1", "darcy"], self.case)
        self.assert_refused(["gains 0.1 and loses 0.15"], self.case, "Well W/Rate = -0.05", flags=["--check"])
        self.assert_refused(["t = 1.5"], self.case, "Time/End = 1, 2", "Well W/Rate = 0: 0, 1: 1", flags=["--check"])

    def test_water_that_is_carried_mixes_with_the_stream(self):
        self.assert_close(self.downstream("Material/Velocity = if(x < 5.5, 0.1, 0.4); 0"), [0.3 / 0.4], 1e-9)

    def test_so_must_recharge_be_that_is_little_in_each_cell(self):
        recharge = "Well W/Rate = 0", "Material/Water source = 0.002", "Material/Inflow value = 1"
        self.assert_refused(["Material/Water source", "the domain gains 0.14 and loses 0.1"], self.case, *recharge)
        carried = self.downstream(*recharge, "Material/Velocity = 0.1 + 0.002 * x; 0")
        self.assert_close(carried, [0.032 / 0.132], 5e-3)

    def test_a_trickle_needs_no_carrying(self):
        self.assert_close(self.downstream("Well W/Rate = 1e-3"), [1e-3 / 0.101], 2e-4)

    def test_the_check_can_be_waived(self):
        self.assert_close(self.downstream("Well W/Balance = unchecked"), [0.3 / 0.1], 1e-9)
