"""Sections `Data NAME` in whole runs."""
import json

from program import JUMPS, MIMETIC, ProgramTest, contents, mpirun

# Two rows of three cells. Water flows along each row, through conductivities in series.
RASTER = "ncols 3\nnrows 2\nxllcorner 500100\nyllcorner 5400050\ncellsize 10\nNODATA_value -9999\n1 2 4\n8 8 8\n"
CASE = """
subsection Data K
  set File = k.asc
end
subsection Mesh
  set X       = 500100, 500110, 500130
  set X cells = 2, 4
  set Y       = 5400050, 5400070
  set Y cells = 4
end
subsection Flow
  set Model = darcy
end
subsection Material
  set Conductivity  = K; 1e-9 * K
  set Diffusion     = 10
  set Initial value = 1
end
subsection Boundary
  set Type  = open
  set Value = 1
end
subsection Boundary west
  set Sides = xmin
  set Head  = 1
end
subsection Boundary east
  set Sides = xmax
  set Head  = 0
end
"""


class DataFiles(ProgramTest):
    def setUp(self):
        super().setUp()
        self.raster, self.case = self.scratch / "site/k.asc", self.scratch / "site/case.prm"
        self.case.parent.mkdir()
        self.raster.write_text(RASTER)
        self.case.write_text(CASE)

    def test_a_raster_gives_the_conductivity_also_from_the_saved_case(self):
        for case in (self.case, self.folder / "case.prm"):
            self.solve(case)
            header, *_, last = (line.split(",") for line in (self.folder / "budget.csv").read_text().splitlines())
            self.assertAlmostEqual(float(last[header.index("boundary: west")]), 1 / 1.75 + 8 / 3, delta=1e-5)

    def test_a_place_without_data_is_refused_with_all_its_digits(self):
        self.raster.write_text(RASTER.replace("8 8 8", "8 8 -9999"))
        text = self.assert_refused(["case.prm:3", "k.asc", "(500122.5, 5400052.5)"], self.case, launcher=mpirun(2))
        self.assertEqual(text.count("Error:"), 1)
        self.solve(self.case, "Material/Conductivity = if(x < 500120, K, 1)")

    def test_mistakes_in_the_section_are_named(self):
        for setting, words in (("Data K/File =", ["Data K/File", "needs a value"]),
                               ("Data K/File = lost.csv", ["lost.csv", "cannot open"]),
                               ("Data K/Array = b", ["only one array"]),
                               ("Data/File = k.asc", ["needs a name"]),
                               ("Data my K/File = site/k.asc", ["my K", "formula"]),
                               ("Constants = K = 1", ["also a constant"]),
                               ("Time/End = K", ["Time/End", "place"])):
            self.assert_refused(words, self.case, setting)

    def test_a_changed_file_is_a_changed_case(self):
        self.solve(self.case)
        self.solve(self.case, flags=["--resume"])
        self.raster.write_text(RASTER.replace("1 2 4", "1 2 5"))
        before = contents(self.folder)
        self.assert_refused(["Data k/File", "checksum"], self.case, flags=["--resume"])
        self.assertEqual(contents(self.folder), before)

    def test_a_run_goes_on_from_the_field_of_an_earlier_one(self):
        steady = MIMETIC, "Material/Source = x * y", "Time/Steps = 4"  # whose state is the cells' means
        whole = self.solve(JUMPS, *steady, "Time/Steps = 8", "Time/End = 1", "Decomposition/Subdomains = single",
                           folder=self.scratch / "whole")
        self.solve(JUMPS, *steady, "Decomposition/Subdomains = single")
        later = (JUMPS, *steady, "Data before/File = out/solution-0000.vtu", "Material/Initial value = before",
                 "Decomposition/Subdomains = single")
        self.assert_close(self.solve(*later, folder=self.scratch / "later")["points"][0]["values"],
                          whole["points"][0]["values"], 1e-12)

        earlier = json.loads((self.folder / "summary.json").read_text())
        finer = self.solve(*later, "Mesh/Refinements = 1", folder=self.scratch / "later")
        self.assertAlmostEqual(finer["mass"]["initial"], earlier["mass"]["final"], delta=1e-12)
        self.assert_refused(["solution-0000.vtu", "would replace"], *later)
