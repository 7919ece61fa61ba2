"""The numbers that the program gives, on every path through it."""
import csv
import math
import xml.etree.ElementTree as xml

import meshio
from program import JUMPS, JUMPS_POINTS, MIMETIC, SMOOTH, ProgramTest, mpirun


class Results(ProgramTest):
    def test_every_iteration_and_solver_gives_the_same_discrete_solution(self):
        for setting in ("Schwarz/Iteration = jacobi", "Schwarz/Iteration = gmres", "Solver/Lanes = 1",
                        "Solver/Lanes = 8", "Solver/Linear solver = umfpack", "Solver/Linear solver = trilinos"):
            with self.subTest(setting):
                summary = self.solve(JUMPS, MIMETIC, setting)
                self.assert_close(summary["points"][0]["values"], JUMPS_POINTS, 1e-9)
                self.assertAlmostEqual(summary["mass"]["interface_defect"], -3.346223e-5, delta=1e-10)

    def test_errors_are_those_of_the_papers_table_1_and_fall_at_first_order(self):
        printed = [(0.0641, 0.0453), (0.0321, 0.0227), (0.0160, 0.0114)]
        errors = [self.solve(SMOOTH, f"Mesh/Refinements = {r}")["errors"] for r in range(3)]
        for found, expected in zip(errors, printed):
            self.assert_close([found["concentration"], found["flux"]], expected, 1e-4)
        self.assertAlmostEqual(math.log2(errors[1]["flux"] / errors[2]["flux"]), 1, delta=0.01)

    def test_cross_points_need_no_more_iterations_than_an_independent_implementation(self):
        for n, most in ((2, 16), (4, 20), (8, 30)):
            edges = ", ".join(f"{i}/{n}" for i in range(n + 1))
            steps = ", ".join("18" if (i + i // n) % 2 else "24" for i in range(n * n))
            mesh = [f"Mesh/{axis}{key}" for axis in "XY" for key in (f" = {edges}", f" cells = {96 // n}")]
            summary = self.solve(SMOOTH, *mesh, f"Time/Steps = {steps}", "Schwarz/Iteration = gmres")
            self.assertLessEqual(summary["iterations"], most)

    def test_windows_and_periods_keep_the_solution(self):
        whole = self.solve(JUMPS, "Time/Steps = 28, 20")["points"][0]["values"]
        for settings in (["Time/Steps = 28, 20", "Time/Windows = 4"],
                         ["Time/End = 0.125, 0.5", "Time/Steps = 7, 5; 21, 15"]):
            self.assert_close(self.solve(JUMPS, *settings)["points"][0]["values"], whole, 1e-9)

    def test_threads_and_ranks_do_not_change_the_solution(self):
        case = SMOOTH, "Mesh/X = 0, 0.2, 0.6, 1", "Mesh/Refinements = 3", "Time/Steps = 20, 6, 15"
        self.solve(*case, flags=["--threads", "1"])
        expected = (self.folder / "solution-0000.vtu").read_bytes(), (self.folder / "convergence.csv").read_text()
        for options in ({"flags": ["--threads", "2"]}, {"launcher": mpirun(2)}, {"launcher": mpirun(4)}):
            with self.subTest(options):
                self.solve(*case, **options)
                self.assertEqual((self.folder / "convergence.csv").read_text(), expected[1])
                self.assertTrue((self.folder / "solution-0000.vtu").read_bytes() == expected[0])

    def test_the_files_agree_with_the_summary(self):
        summary = self.solve(JUMPS, "Output/Times = 0, 0.2, 0.5", 'Material A1, "b"/Where = y > 1.8')
        with open(self.folder / "budget.csv", encoding="utf-8") as file:
            budget = list(csv.DictReader(file))
        self.assertEqual(len(budget), 8)
        for row in budget:
            terms = {key: float(value) for key, value in row.items()}
            gained = terms["source"] + terms["boundary"] - terms["decay"] + terms["interface_defect"]
            self.assertAlmostEqual(summary["mass"]["initial"] + gained, terms["mass"], delta=1e-13)
            self.assertAlmostEqual(terms["mass: (default)"] + terms["mass: east"] + terms['mass: A1, "b"'],
                                   terms["mass"], delta=1e-15)

        last_points = (self.folder / "points.csv").read_text().splitlines()[-1]
        self.assertEqual([float(text) for text in last_points.split(",")], [0.5, *summary["points"][2]["values"]])

        sets = xml.parse(self.folder / "solution.pvd").findall(".//DataSet")
        self.assertEqual([float(entry.get("timestep")) for entry in sets], [0, 0.2, 0.5])
        fields = meshio.read(self.folder / sets[2].get("file")).cell_data
        self.assertEqual(set(fields), {"c", "flux", "velocity", "material", "subdomain", "volume", "gradient"})
        self.assertAlmostEqual(fields["c"][0][4 * 14 + 7], summary["points"][2]["values"][0], delta=2e-3)  # centre

    def test_fields_keep_map_coordinates(self):
        self.solve(SMOOTH, "Mesh/Y = 5e6, 5e6 + 1", "Mesh/Y cells = 2000")
        mesh = meshio.read(self.folder / "solution-0000.vtu")
        corners = mesh.points[mesh.cells[0].data[-1]] - [0, 5e6, 0]
        self.assert_close(corners[:, :2].flatten(), [0.95, 0.9995, 1, 0.9995, 1, 1, 0.95, 1], 1e-8)

    def test_the_case_as_understood_gives_the_same_result(self):
        first = self.solve(JUMPS, "Material/Porosity = 1/3")
        again = self.solve(self.folder / "case.prm", folder=self.scratch / "again")
        self.assertEqual(again["points"], first["points"])
