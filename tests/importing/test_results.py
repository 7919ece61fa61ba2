"""An imported model gives MODFLOW's own concentrations. With upstream weighting, the two schemes are the same."""

import json
import subprocess

import numpy as np
from flopy import mf6

from models import PROGRAM, ImportTest, Site, bricks, concentrations, row, sloping_layers, unstructured
from ventcel_tools.fields import read_field
from ventcel_tools.importing.translation import translate
from ventcel_tools.sections import section_of

THREE_PERIODS = (40, 4, 1), (30, 3, 1.5), (50, 2, 1)


class Agreement(ImportTest):
    def assert_agrees(self, site, tolerance=1e-6):
        """Returns the summary of the run."""
        site.run()
        case = translate(self.folder, None, None).write(self.folder / "imported")
        output = self.folder / "output"
        result = subprocess.run([PROGRAM, case, "--output", output, "--threads", "1"], capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        (times, expected), (our_times, ours) = map(concentrations, (self.folder / "plume.ucn",
                                                                    output / "concentration.ucn"))
        np.testing.assert_allclose(our_times, times, rtol=1e-12)
        np.testing.assert_allclose(ours, expected, atol=tolerance, rtol=0)
        return json.loads((output / "summary.json").read_text())


class Grids(Agreement):
    def site(self, grid, **options):
        site = Site(self.folder, grid, THREE_PERIODS, **options)
        site.packages["mst"] |= {"sorption": "linear", "bulk_density": 1.6, "distcoef": site.varied(0, 0.2),
                                 "first_order_decay": True, "decay": site.varied(0, 0.02), "decay_sorbed": 0.004}
        second = (*site.first[:-1], 1)
        mf6.ModflowGwtsrc(site.transport, stress_period_data={1: [(second, 0.3)], 2: []})
        return site

    def test_dis_with_output_times_and_observations(self):
        site = self.site(sloping_layers(), saved="LAST", save_saturation=False)
        site.packages["oc"]["saverecord"] = {0: [("CONCENTRATION", "FREQUENCY", 2), ("CONCENTRATION", "FIRST")],
                                             1: [("CONCENTRATION", "STEPS", 2, 3)]}
        mf6.ModflowUtlobs(site.transport, digits=12, continuous={
            "a.csv": [("MW#1", "CONCENTRATION", (1, 1, 3))], "b.csv": [("mw#1", "CONCENTRATION", (0, 2, 1))]})
        observed = self.assert_agrees(site.write())["observations"]
        for name, file in ("MW#1", "a.csv"), ("mw#1 (2)", "b.csv"):
            expected = np.loadtxt(self.folder / file, delimiter=",", skiprows=1, comments=None)[[0, 1, 3, 5, 6, 8], 1]
            np.testing.assert_allclose(observed[name]["values"], expected, atol=1e-6)

    def test_disv_with_binary_arrays_and_its_map(self):
        self.assert_agrees(self.site(bricks()).write(external="binary"))
        field = read_field(self.folder / "output" / "solution-0008.vtu")
        widths = np.tile([10] * 4 + [5, 10, 10, 10, 5] + [10] * 4, 2)
        np.testing.assert_allclose(field.volumes(), widths * 6 * np.repeat([3, 5], 13))
        np.testing.assert_allclose(field.concentration[section_of(field, layer=2).cells],
                                   concentrations(self.folder / "plume.ucn")[1][-1, 13:], atol=1e-6)

    def test_disu_with_external_files(self):
        self.assert_agrees(self.site(unstructured()).write(external="text"))

    def test_a_water_table_that_moves(self):
        site = Site(self.folder, row(6) | {"top": 25.0, "botm": 15.0}, THREE_PERIODS, icelltype=1, k=0.05)
        mf6.ModflowGwfsto(site.flow, iconvert=1, ss=1e-5, sy=0.1, transient={0: True})
        mf6.ModflowGwfwel(site.flow, stress_period_data={1: [((0, 0, 3), -0.1)], 2: [((0, 0, 2), 0.1)]})
        self.assert_agrees(site.write())

    def test_a_steady_water_table_in_each_period(self):
        site = Site(self.folder, row(6) | {"top": 25.0, "botm": 15.0}, THREE_PERIODS, saved="LAST", icelltype=1, k=0.05)
        mf6.ModflowGwfwel(site.flow, stress_period_data={1: [((0, 0, 3), -0.1)], 2: [((0, 0, 2), 0.1)]})
        self.assert_agrees(site.write())

    def test_adaptive_steps_become_a_tolerance(self):
        site = Site(self.folder, row(6), [(60, 1, 1)], separate=True)
        site.simulations[-1].tdis.ats.initialize(maxats=1, perioddata=[(0, 0.02, 0.02, 0.02, 1, 1)])
        site.packages["oc"]["saverecord"] = [("CONCENTRATION", "LAST")]
        self.assertIn("time_error", self.assert_agrees(site.write(), 2e-3))


class Sources(Agreement):
    def test_held_and_fed_cells_that_change_and_overlap(self):
        site = Site(self.folder, sloping_layers(), THREE_PERIODS)
        a, b, c, d = (0, 0, 1), (1, 1, 2), (0, 1, 3), (1, 2, 0)
        mf6.ModflowGwtcnc(site.transport, auxiliary="m", auxmultname="m", boundnames=True, stress_period_data={
            0: [(a, 2.0, 0.5, "one"), (b, 3.0, 1.0, "two")], 1: [], 2: [(a, 0.5, 1.0, "one"), (b, 0.7, 2.0, "two")]})
        mf6.ModflowGwtcnc(site.transport, filename="late.cnc", stress_period_data={1: [(d, 4.0)]})
        mf6.ModflowGwtsrc(site.transport, auxiliary="m", auxmultname="m",
                          stress_period_data=[(a, 0.2, 1.0), (c, 0.1, 3.0), (c, 0.3, 0.5)])
        site.write()
        self.edit("late.cnc", "END period", "END period\nBEGIN period 9\n1 1 1 5\nEND period")  # beyond the last
        self.assert_agrees(site)

    def test_a_source_in_proportion_to_uneven_volumes_is_one_material(self):
        grid = sloping_layers()
        site = Site(self.folder, grid)
        volumes = np.outer(grid["delc"], grid["delr"]) * (grid["botm"][0] - grid["botm"][1])
        site.write()
        lines = "".join(f"2 {i + 1} {j + 1} {volumes[i, j] / 1024:.17g}\n" for i, j in ((0, 1), (1, 1), (2, 3)))
        (self.folder / "a.src").write_text(f"begin dimensions\nmaxbound 3\nend dimensions\n"
                                           f"begin period 1\n{lines}end period\n")
        self.edit("Plume.nam", "END packages", "src6 a.src\nEND packages")
        self.assert_agrees(site)
        self.assertEqual((self.folder / "imported" / "transport.prm").read_text().count("Mass rate"), 1)

    def test_time_series(self):
        site = Site(self.folder, row(6), THREE_PERIODS)
        for package, names in (mf6.ModflowGwtsrc, "ab"), (mf6.ModflowGwtcnc, "c"):
            listed = package(site.transport, stress_period_data=[((0, 0, "abc".index(n) + 1), n) for n in names])
            listed.ts.initialize(
                filename=f"{names}.ts", time_series_namerecord=["a", "b", "c"], sfacrecord=[0.1, 0.2, 1.0],
                interpolation_methodrecord=["stepwise", "linear", "linearend"],
                timeseries=[(0, 1, 0, 2), (17, 0, 3, 3e30), (55, 2, 1, 0.5), (120, 0, 0, 1)])
        self.assert_agrees(site.write())

    def test_a_separate_flow_with_spc_and_evaporation(self):
        site = Site(self.folder, sloping_layers(), THREE_PERIODS, separate=True)
        mf6.ModflowGwfwel(site.flow, pname="WELLS", stress_period_data={
            0: [((1, 1, 1), 0.3), ((1, 2, 3), 0.2)], 2: [((1, 0, 2), 0.4), ((1, 1, 1), -0.1)]})
        mf6.ModflowUtlspc(site.transport, filename="wells.spc", maxbound=2, perioddata={
            0: [(0, "concentration", 2.0), (1, "concentration", 3.0)], 1: [(1, "concentration", 0.5)]})
        mf6.ModflowGwfrcha(site.flow, pname="RAIN", recharge=1e-3)
        mf6.ModflowUtlspca(site.transport, filename="rain.spc", concentration={0: site.varied(0, 5)[0], 2: 1.5})
        mf6.ModflowGwfwel(site.flow, pname="TREES", filename="trees.wel", auxiliary="c",
                          stress_period_data=[((0, 1, 3), -0.2, 0.0)])
        mf6.ModflowGwfwel(site.flow, pname="UNLISTED", filename="clean.wel", auxiliary="concentration",
                          stress_period_data=[((0, 0, 3), 0.2, 7.0)])
        site.sources["sources"].append(("TREES", "AUXMIXED", "c"))
        site.sources["fileinput"] = [("WELLS", "wells.spc"), ("RAIN", "rain.spc")]
        self.assert_agrees(site.write())


class Coefficients(Agreement):
    def test_an_array_with_a_factor_written_by_hand(self):
        site = Site(self.folder, row(6)).write()
        (self.folder / "Plume.ic").write_text("! by hand\nBegin GridData\n  STRT\n  internal factor 0.5 iprn 1\n"
                                              "  1 1 3e-1\n  .1 0 2E0\nEnd GridData\n")
        self.assert_agrees(site)

    def test_diffusion_between_layers(self):
        site = Site(self.folder, row(4) | {"nlay": 2, "botm": [2.0, 0.0]}, k=1e-12)
        site.packages["dsp"] = {"diffc": site.varied(0.01, 0.1), "xt3d_off": True}
        self.assert_agrees(site.write())

    def test_dispersion_along_and_across_a_uniform_flow(self):
        """The two programs discretize it differently."""
        site = Site(self.folder, {"nlay": 5, "nrow": 5, "ncol": 12, "top": 5.0, "botm": [4, 3, 2, 1, 0]}, k=1.0)
        site.flow.ends.stress_period_data.set_data({0: [((k, i, j), 21 - j / 100, 0.0, 0.0)
                                                        for k, i in np.ndindex(5, 5) for j in (0, 11)]})
        site.packages |= {"dsp": {"alh": 6.0, "ath1": 1.0, "ath2": 0.2, "atv": 0.2}, "mst": {"porosity": 0.25},
                          "ic": {"strt": np.pad([[[1.0]]], ((2, 2), (2, 2), (4, 7)))}}
        self.assert_agrees(site.write(), 0.01)


class Reactions(Agreement):
    def site(self, **storage):
        site = Site(self.folder, row(6))
        site.packages["mst"] |= storage
        return site

    def test_two_immobile_zones(self):
        site = self.site(sorption="linear", bulk_density=1.5, distcoef=0.1, first_order_decay=True, decay=0.0,
                         decay_sorbed=0.01)
        mf6.ModflowGwtist(site.transport, porosity=0.3, volfrac=site.varied(0.1, 0.4), zetaim=0.01, cim=2.0,
                          sorption="linear", bulk_density=1.2, distcoef=site.varied(0, 0.3), first_order_decay=True,
                          decay=0.02, decay_sorbed=0.005)
        mf6.ModflowGwtist(site.transport, filename="second.ist", porosity=0.1, volfrac=0.2, zetaim=site.varied(0, 0.1),
                          sorption="linear", bulk_density=0.0, distcoef=0.0, first_order_decay=True, decay=0.0,
                          decay_sorbed=0.0)
        self.assert_agrees(site.write())

    def test_freundlich(self):
        site = self.site(sorption="freundlich", bulk_density=1.5, distcoef=[[[0.2, 0.1, 0.05, 0.3, 0.2, 0.1]]], sp2=0.7)
        self.assert_agrees(site.write(), 1e-5)

    def test_langmuir_with_decay(self):
        site = self.site(sorption="langmuir", bulk_density=1.5, distcoef=3.0, sp2=0.2, first_order_decay=True,
                         decay=0.01, decay_sorbed=0.01)
        self.assert_agrees(site.write(), 1e-5)

    def test_zero_order_decay_and_production(self):
        site = self.site(sorption="linear", bulk_density=1.5, distcoef=0.1, zero_order_decay=True,
                         decay=[[[0, 2e-3, -4e-3, 1e-3, 3e-3, -2e-3]]], decay_sorbed=1e-4)
        self.assert_agrees(site.write())

    def test_production_in_an_immobile_zone_under_a_water_table(self):
        site = Site(self.folder, row(6) | {"top": 45.0, "botm": 15.0}, icelltype=1, k=0.05)
        site.packages["mst"] |= {"zero_order_decay": True, "decay": 0.0}
        mf6.ModflowGwtist(site.transport, porosity=0.5, volfrac=0.4, zetaim=0.01, zero_order_decay=True,
                          decay=site.varied(-0.02, 0), decay_sorbed=0.0)
        self.assert_agrees(site.write())
