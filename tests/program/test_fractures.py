"""Fractures from case files: the published benchmarks, Gmsh's groups, the files, and what works beside them."""
import subprocess
import xml.etree.ElementTree as xml

import numpy as np
from numpy.testing import assert_allclose

from program import HERE, MIMETIC, ProgramTest, fields, mpirun
from test_interface_files import arrays_of

CASES = HERE / "fractures"
REGULAR, FAULT = CASES / "regular-network.prm", CASES / "fault.prm"
COARSE = "Mesh/X cells = 16", "Mesh/Y cells = 16"
BY_MATERIAL, OWN_STEPS = "Decomposition/Subdomains = materials", "Material cracks/Steps = 80"

SQUARE = """Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Point(5) = {0, 0.3, 0}; Point(6) = {1, 0.6, 0};
Line(1) = {1, 2}; Line(2) = {2, 6}; Line(3) = {6, 3}; Line(4) = {3, 4}; Line(5) = {4, 5}; Line(6) = {5, 1};
Line(7) = {5, 6}; Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Physical Surface("rock") = {1}; Physical Curve("crack") = {7}; Physical Curve("west") = {6};
Mesh.MeshSizeMax = 0.2;
"""
EMBEDDED = SQUARE + "Curve{7} In Surface{1};\n"


def fracture_fields(folder):
    return arrays_of(folder / xml.parse(folder / "fractures.pvd").findall(".//DataSet")[-1].get("file"))


class FractureTest(ProgramTest):
    def mesh(self, text, dimension=2):
        (self.scratch / "mesh.geo").write_text(text)
        self.execute(["gmsh", f"-{dimension}", "mesh.geo"])
        return f"Mesh/File = {self.scratch / 'mesh.msh'}"

    def last(self, column, table="budget.csv"):
        heading, *rows = (self.folder / table).read_text().splitlines()
        return float(rows[-1].split(",")[heading.split(",").index(column)])


class Benchmarks(FractureTest):
    def test_the_regular_network_of_flemisch_and_others(self):
        """The heads are those of a mesh that resolves the fractures."""
        for conductivity, heads, within in ((1e4, [1.3330, 1.1244, 1.0528], 3e-3),
                                            (1e-4, [3.3535, 2.3145, 1.1945], 0.02)):
            for solver in "direct", "multigrid":
                summary = self.solve(REGULAR, f"Material cracks/Conductivity = {conductivity}", "Time/Steps = 1",
                                     f"Flow/Solver = {solver}", MIMETIC, "Discretization/Advection = upwind")
                assert_allclose([summary["observations"][name]["head"] for name in "ABC"], heads, atol=within)
                assert_allclose(summary["water"]["Boundary out"], -1.0001, rtol=1e-9)

    def test_the_single_fault_of_berre_and_others(self):
        """Eight in ten of the published results lie within these ranges. So coarse a mesh passes too little water."""
        self.solve(FAULT, self.mesh((CASES / "fault.geo").read_text(), 3), "Discretization/Degree = 0")
        assert_allclose(self.last("mass: lower"), (118.6 + 129.3) / 2, rtol=0.12)
        assert_allclose(self.last("mass: fault"), (0.432 + 0.435) / 2, rtol=0.02)


class Groups(FractureTest):
    def case(self, text, *settings):
        return REGULAR, self.mesh(text), "Mesh/X cells =", "Mesh/Y cells =", "Time/Steps = 1", *settings

    def test_a_fracture_takes_a_group_by_its_tag_or_its_place(self):
        for settings in (["Material cracks/Where =", "Material cracks/Tags = crack"],
                         ["Material cracks/Where = abs(y - 0.3 - 0.3 * x) < 1e-9"]):
            self.solve(*self.case(EMBEDDED, *settings))
            assert_allclose(fracture_fields(self.folder)["volume"].sum(), 1e-4 * np.hypot(1, 0.3))

    def test_an_end_between_two_boundaries_takes_the_later_one(self):
        summary = self.solve(*self.case(EMBEDDED, "Material cracks/Where =", "Material cracks/Tags = crack",
                                        "Boundary in/Sides =", "Boundary in/Tags = west"))
        assert_allclose(summary["water"]["Boundary in"], 0.3 + 1e-4)

    def test_what_is_no_fracture_is_refused(self):
        tagged = "Material cracks/Where =", "Material cracks/Tags = crack"
        self.assert_refused(['"crack"', "Aperture", "Inner groups = ignore"], *self.case(EMBEDDED))
        self.assert_refused(["mesh.msh:", "no face of the cells", "In Surface"], *self.case(SQUARE, *tagged))
        self.assert_refused(["Give the material an Aperture"],
                            *self.case(EMBEDDED, *tagged, "Material cracks/Aperture ="))
        self.assert_refused(["no face inside"], *self.case(EMBEDDED, *tagged, "Material cracks/Tags = west"))
        for words, setting in ((["selects no inner face"], "Material cracks/Where = abs(y - 0.51) < 1e-9"),
                               (["must be positive"], "Material cracks/Aperture = x - 0.5"),
                               (["first material is the rock"], "Material/Aperture = 1"),
                               (["raviart-thomas", "Aperture"], "Discretization/Element = raviart-thomas")):
            self.assert_refused(words, REGULAR, *COARSE, setting)


class Features(FractureTest):
    def test_the_two_files_hold_all_the_mass(self):
        summary = self.solve(REGULAR, *COARSE, "Material cracks/Aperture = 1e-3 * (1 + x)")
        cracks = fracture_fields(self.folder)
        centres = cracks["Points"].reshape(-1, 3)[cracks["connectivity"].reshape(-1, 2)].mean(axis=1)
        assert_allclose(cracks["aperture"], 1e-3 * (1 + centres[:, 0]))
        assert_allclose(cracks["volume"], cracks["aperture"] / 16)
        in_rock = fields(self.folder)[-1] @ fields(self.folder, "volume")[-1]
        assert_allclose(0.1 * (in_rock + cracks["c"] @ cracks["volume"]), summary["mass"]["final"], rtol=1e-9)

    def test_a_well_on_a_fracture_draws_through_it(self):
        """The crack is a million times the better path, so the head falls linearly along it."""
        summary = self.solve(REGULAR, *COARSE, "Material cracks/Where = abs(y - 0.5) < e", "Boundary in/Water flux = 0",
                             "Material/Conductivity = 1e-6", "Well W/Position = 0.22, 0.5", "Well W/Rate = -2",
                             "Observation A/Point = 0.6, 0.5")
        assert_allclose(summary["observations"]["A"]["head"], 1 - 2 * 0.4, rtol=1e-4)

    def test_a_well_that_crosses_a_fracture_shares_its_water_by_transmissivity(self):
        """The fracture conducts 1 and the rock 3, and both drain to the same side."""
        summary = self.solve(REGULAR, "Dimension = 3", "Mesh/X cells = 3", "Mesh/Y cells = 3", "Mesh/Z = 0, 1, 3",
                             "Material cracks/Where = abs(z - 1) < e", "Boundary in/Water flux = 0",
                             "Well W/Position = 0.5, 0.5", "Well W/Rate = 4", "Well W/Value = 1", "Time/Steps = 1",
                             "Boundary crack/Sides = xmax", "Boundary crack/Where = abs(z - 1) < e",
                             "Boundary crack/Head = 1", *(f"Observation {name}/Point = 0, 0, 0" for name in "ABC"))
        assert_allclose([summary["water"][f"Boundary {name}"] for name in ("out", "crack")], [-3, -1], rtol=1e-8)

    def test_a_chain_decays_in_rock_and_fractures_alike(self):
        self.solve(REGULAR, *COARSE, "Boundary in/Water flux = 0", "Time/Scheme = sdirk4", "Time/End = 1",
                   "Constants = e = 1e-9, k = 1, start = 1", "Material/Decay rate = k",
                   "Material/Initial value = start",
                   "Material cracks/Retardation = 5", "Species A/Constants = k = 1", "Species B/Parent = A",
                   "Species B/Constants = k = 2, start = 0", BY_MATERIAL, OWN_STEPS)
        capacity = 0.1 * 5 * 3.5e-4
        assert_allclose(self.last("mass: cracks"), capacity * np.exp(-1), rtol=1e-5)
        assert_allclose(self.last("mass: cracks", "budget-2-B.csv"), capacity * (np.exp(-1) - np.exp(-2)), rtol=1e-5)

    def test_a_fracture_can_be_held_at_a_value(self):
        """Diffusion then fills the rock on both sides with 2 w sqrt(d t / (pi w)) each."""
        for subdomains in "single", "3":
            self.solve(REGULAR, "Mesh/X cells = 2", "Material cracks/Where = abs(y - 0.5) < e",
                       "Boundary in/Water flux = 0", "Material/Diffusion = 1e-2", "Time/Scheme = sdirk2",
                       "Material cracks/Fixed concentration = 1", f"Decomposition/Subdomains = {subdomains}")
            assert_allclose(self.last("fixed: cracks"), 0.4 * np.sqrt(0.1 * 0.05 / np.pi), rtol=2e-3)

    def test_tolerances_bound_the_error(self):
        spreading = *COARSE, "Material/Diffusion = 0.01", "Material cracks/Diffusion = 100", "Output/Times = 0.05"
        self.solve(REGULAR, *spreading, "Time/Scheme = sdirk4", "Time/Steps = 40", "Discretization/Degree = 3",
                   folder=self.scratch / "fine")
        summary = self.solve(REGULAR, *spreading, BY_MATERIAL, "Time/Steps =", "Time/Tolerance = 1e-3",
                             "Discretization/Tolerance = 1e-2")
        self.assertLess(self.distance(self.scratch / "fine"), summary["space_error"] + summary["time_error"])

    def test_ranks_give_the_same_result(self):
        settings = "Mesh/X cells = 24", "Mesh/Y cells = 24", "Decomposition/Subdomains = 4", "Flow/Solver = multigrid"
        self.solve(REGULAR, *settings, folder=self.scratch / "one")
        self.solve(REGULAR, *settings, launcher=mpirun(3), flags=["--threads", "1"])
        assert_allclose(fracture_fields(self.folder)["c"], fracture_fields(self.scratch / "one")["c"], atol=1e-5)
        self.assertLess(self.distance(self.scratch / "one"), 1e-5)

    def test_a_killed_run_resumes(self):
        settings = *COARSE, BY_MATERIAL, "Time/Steps = 400", "Material cracks/Steps = 1600"
        whole = self.solve(REGULAR, *settings, folder=self.scratch / "whole")
        with subprocess.Popen(self.command(REGULAR, *settings), stdout=subprocess.PIPE, text=True) as process:
            next(line for line in process.stdout if "window 200" in line)
            process.kill()
        self.assertEqual(self.solve(REGULAR, *settings, flags=["--resume"])["mass"], whole["mass"])
        assert_allclose(fracture_fields(self.folder)["c"], fracture_fields(self.scratch / "whole")["c"], rtol=0)
