"""MODFLOW's other grids, arrays for its cells, its file of concentrations, and parts of its models."""
import resource
import struct

import numpy as np

from program import contents, mpirun
from test_modflow import CASE, MODELS, VALLEY, ModflowTest, model

DEFAULT_ELEMENT = "Discretization/Advection =", "Discretization/Lumping ="
SOURCE = ("Material source/Where = layer == 1 && column == 3", "Material source/Fixed concentration = 0: 5, 160: 2",
          "Material source/Fixed during = t < 100 || t > 160")
MOSAIC = *model("mosaic"), *SOURCE, "Flow/Dry parts = forgotten"
SHAPES = {"valley": (3, 4, 5), "mosaic": (3, 8), "nested": (19,)}


def read_ucn(file):
    """The headers of its records, and for each time all values."""
    data, headers, values = file.read_bytes(), [], {}
    while data:
        headers.append(struct.unpack_from("<2i2d16s3i", data))
        count = headers[-1][5] * headers[-1][6]
        values.setdefault(headers[-1][3], []).extend(struct.unpack_from(f"<{count}d", data, 52))
        data = data[52 + 8 * count:]
    return headers, np.array(list(values.values()))


def reference(name):
    """MODFLOW's final concentration in each of its cells, or 1e30."""
    rows = np.loadtxt(MODELS / f"{name}.txt")
    values = np.full((1, 1, *SHAPES[name])[-3:] if name != "mosaic" else (3, 1, 8), 1e30)
    values[tuple(rows[:, :3].astype(int).T - 1)] = rows[:, 5]
    return values.ravel()


class GridTest(ModflowTest):
    def concentrations(self, *settings, **options):
        """At each output time. The mass budget must close."""
        self.summary = self.solve(CASE, *settings, **options)
        mass = self.summary["mass"]
        gains = mass["initial"] + mass["source"] + mass["boundary"] + mass["interface_defect"] - mass["decay"]
        self.assertAlmostEqual(gains, mass["final"], delta=1e-9 * max(map(abs, mass.values())))
        return read_ucn(self.folder / "concentration.ucn")[1]

    def array(self, name, values):
        np.save(self.scratch / f"{name}.npy", values)
        return f"Data {name}/File = {self.scratch / name}.npy"


class Grids(GridTest):
    def test_any_polygons_give_modflows_own_file(self):
        headers, theirs = read_ucn(MODELS / "mosaic.ucn")
        for parts, launcher in ("single", ()), ("materials", ()), ("3", mpirun(2)):
            ours = self.concentrations(*MOSAIC, "Output/Times = 100, 130, 160, 200",
                                       f"Decomposition/Subdomains = {parts}", launcher=launcher)
            np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6)
            self.assertEqual(read_ucn(self.folder / "concentration.ucn")[0], headers)

    def test_an_unstructured_grid_gives_modflows_result(self):
        for parts in "single", "3":
            ours = self.concentrations(*model("nested"), f"Decomposition/Subdomains = {parts}")
            np.testing.assert_allclose(ours[-1], reference("nested"), rtol=0, atol=1e-7)

    def test_a_uniform_concentration_stays_uniform_with_the_default_element(self):
        for name in "mosaic", "nested":
            self.concentrations(*model(name), *DEFAULT_ELEMENT, "Material/Initial value = 3", "Package CHD-1/Value = 3",
                                "Package WEL-1/Value = 3", "Material/Longitudinal dispersivity = 10")
            self.assert_close([self.summary["minimum"], self.summary["maximum"]], [3, 3], 1e-7)

    def test_an_observation_by_cell_is_that_cells_mean(self):
        for case, cell, number in (VALLEY, "3, 2, 4", 48), (model("mosaic"), "3, 2", 17), (model("nested"), "9", 8):
            for element in (), DEFAULT_ELEMENT:
                c = self.concentrations(*case, *element, "Material/Diffusion = 1", f"Observation well/Cell = {cell}")
                self.assertAlmostEqual(self.summary["observations"]["well"]["values"][-1], c[-1][number], delta=1e-9)
        for cell, cause in ("1, 1, 1", "inactive"), ("4, 1, 1", "to layer 3, row 4, column 5"), ("7", "expected"):
            self.assert_refused(["Observation well/Cell", cause], CASE, *VALLEY, f"Observation well/Cell = {cell}")

    def test_a_mass_rate_is_shared_by_modflows_volumes(self):
        c = self.concentrations(*VALLEY, "Material clay/Where = layer == 2", "Material clay/Mass rate = 5",
                                "Time/End = 1e-6")[0][20:40]
        volume = 2 * (20 * 65 + 30 * 85) + 25 * 85
        np.testing.assert_allclose(c[c < 1e29], 5e-6 / (0.2 * volume), rtol=1e-5)


class Arrays(GridTest):
    def test_each_cell_gets_its_own_value(self):
        for name, shape in SHAPES.items():
            values = np.random.default_rng(1).uniform(1, 2, shape)
            case = *model(name), *VALLEY[2:] * (name == "valley"), self.array("start", np.asfortranarray(values))
            for element in (), DEFAULT_ELEMENT:
                c = self.concentrations(*case, *element, "Material/Initial value = start", "Output/Times = 0")
                np.testing.assert_allclose(c[0], np.where(reference(name) < 1e29, values.ravel(), 1e30), rtol=1e-12)

    def test_many_zones_choose_their_cells(self):
        zones = 7 * np.arange(20).reshape(4, 5) % 20
        materials = [f"Material zone{k}/Where = zones == {k}" for k in range(1, 20)]
        self.transport(*VALLEY, self.array("zones", zones), *materials, "Decomposition/Subdomains = single")
        np.testing.assert_array_equal(self.fields["material"], zones[self.fields["row"] - 1, self.fields["column"] - 1])

    def test_a_table_of_the_centres_is_exact_on_sloping_layers(self):
        layer, row, column, x, y, _ = np.loadtxt(MODELS / "valley.txt").T
        clay = np.array([2, 2, 1, 0, 0])[column.astype(int) - 1]
        depth = np.choose(layer.astype(int) - 1, [6, 12 + clay / 2, 18.5 + clay / 2])
        z = 30 + 0.3 * (row - 1) - 0.5 * (column - 1) - depth
        values = np.random.default_rng(2).uniform(1, 2, len(x))
        np.savetxt(self.scratch / "start.csv", np.c_[x, y, z, values], delimiter=",", header="x,y,z,c", comments="")
        c = self.concentrations(*VALLEY, f"Data start/File = {self.scratch / 'start.csv'}", "Output/Times = 0",
                                "Material/Initial value = start")
        np.testing.assert_allclose(c[c < 1e29], values, rtol=1e-12)

    def test_a_run_starts_from_a_time_of_modflows_file(self):
        c = self.concentrations(*model("mosaic"), f"Data start/File = {MODELS / 'mosaic.ucn'}", "Data start/Time = 130",
                                "Material/Initial value = start", "Output/Times = 0")
        np.testing.assert_allclose(c[0], read_ucn(MODELS / "mosaic.ucn")[1][1], rtol=1e-12)

    def test_an_array_that_does_not_fit_is_refused(self):
        values = np.ones(SHAPES["valley"])
        start = "Material/Initial value = start"
        self.assert_refused(["Data start/File", "(5, 4, 3)", "(3, 4, 5)"], CASE, *VALLEY, start,
                            self.array("start", values.T))
        values[2, 1, 3] = np.nan
        self.assert_refused(["layer 3, row 2, column 4", "Data start/Missing"], CASE, *VALLEY, start,
                            self.array("start", values))
        c = self.concentrations(*VALLEY, start, self.array("start", values), "Data start/Missing = 7",
                                "Output/Times = 0")
        self.assertAlmostEqual(c[0][48], 7, delta=1e-12)


class ConcentrationFile(GridTest):
    def test_dry_cells_and_those_left_out_have_no_value(self):
        self.transport(*model("cascade"))
        expected = np.full((5, 8), 1e30)
        expected[self.fields["layer"] - 1, self.fields["column"] - 1] = np.where(self.fields["saturation"] > 0,
                                                                                 self.fields["c"], 1e30)
        np.testing.assert_array_equal(read_ucn(self.folder / "concentration.ucn")[1][0], expected.ravel())

    def test_each_species_has_one_which_survives_a_resume(self):
        settings = (*VALLEY, "Species A/Yield = 1", "Species B/Parent = A", "Material/Decay rate = 1e-3",
                    "Time/Steps = 100", "Output/Times = 100, 205, 270")
        whole = self.scratch / "whole"
        self.solve(CASE, *settings, folder=whole)
        size = (whole / "budget.csv").stat().st_size * 2 // 3
        self.execute(self.command(CASE, *settings), status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        self.execute(self.command(CASE, *settings, flags=["--resume"]))
        for name in "concentration.ucn", "concentration-2-B.ucn":
            self.assertEqual(read_ucn(self.folder / name)[1].shape, (3, 60))
            self.assertEqual(contents(self.folder)[name], contents(whole)[name])


class Parts(GridTest):
    def test_a_part_that_takes_no_water_from_the_rest_has_the_result_of_the_whole(self):
        for case, where in ((model("nested"), "x < 60"), ((*VALLEY, "Time/End = 200"), "column < 5"),
                            (model("column"), "column < 9")):
            whole = self.concentrations(*case)[-1]
            part = self.concentrations(*case, f"Mesh/Where = {where}")[-1]
            self.assertLess(sum(part < 1e29), sum(whole < 1e29))
            np.testing.assert_allclose(part[part < 1e29], whole[part < 1e29], rtol=0, atol=1e-9)

    def test_a_part_keeps_its_share_of_a_mass_rate(self):
        for source in (("Material/Mass rate = 3",), ("Material spill/Where = column == 3 || column == 10",
                                                     "Material spill/Mass rate = 3")):
            whole = self.concentrations(*model("column"), *source)[-1]
            part = self.concentrations(*model("column"), *source, "Mesh/Where = column < 9")[-1]
            np.testing.assert_allclose(part[part < 1e29], whole[part < 1e29], rtol=1e-9)

    def test_water_enters_through_the_cut_with_the_value_that_it_is_given(self):
        for case in model("triangles"), model("mosaic"), model("nested"):
            uniform = (*case, *DEFAULT_ELEMENT, "Mesh/Where = column > 3", "Material/Initial value = 3",
                       "Package CHD-1/Value = 3", "Package WEL-1/Value = 3", "Material/Longitudinal dispersivity = 5")
            self.concentrations(*uniform, "Boundary in/Tags = cut", "Boundary in/Type = open", "Boundary in/Value = 3")
            self.assert_close([self.summary["minimum"], self.summary["maximum"]], [3, 3], 1e-7)
            self.concentrations(*uniform)
            self.assertLess(self.summary["minimum"], 2.5)

    def test_a_wall_that_the_case_names_does_not_close_the_cut(self):
        case = *model("column"), "Mesh/Where = column < 9"
        np.testing.assert_array_equal(self.concentrations(*case, "Boundary wall/Where = layer == 1"),
                                      self.concentrations(*case))

    def test_an_array_chooses_the_part(self):
        kept = np.arange(60).reshape(3, 4, 5) % 7 < 5
        c = self.concentrations(*VALLEY, self.array("kept", kept), "Mesh/Where = kept")
        np.testing.assert_array_equal(c[0] < 1e29, kept.ravel() & (reference("valley") < 1e29))
        self.assert_refused(["Mesh/Where", "no cell"], CASE, *VALLEY, "Mesh/Where = layer > 3")
