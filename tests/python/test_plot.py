"""ventcel-plot on real output folders."""

import dataclasses

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_rgba

from support import CASES, PROGRAM, ROOT, CommandTest
from ventcel_tools import maps, run_plots
from ventcel_tools.fields import read_field
from ventcel import RunFolder
from ventcel_tools.sections import section_of
from ventcel_tools.traces import traces_of

PLOT = ROOT / "python" / "ventcel-plot"


class Plots(CommandTest):
    def solve(self, case, *options):
        self.command(PROGRAM, CASES / case, "--output", "run", *options)

    def test_all_with_a_name_that_looks_like_mathematics(self):
        self.solve("layers.prm")
        self.command(PLOT, "run", "--time", 0.1, "--log", "--contours", "auto", "--log-time", "--log-values")
        for stem in ("field", "flow", "convergence", "breakthrough", "release", "budget"):
            self.assert_figure(f"run/{stem}")
        self.assertIn("0.1, 0.3", self.command(PLOT, "run", "--time", 0.2, status=2).stderr)

    def test_a_further_species(self):
        self.command(PROGRAM, ROOT / "tests/program/chain.prm", "--output", "run", "--set", "Output/Fields = true")
        self.command(PLOT, "run", "--species", "Daughter")
        self.assert_figure("run/field")
        run = RunFolder(self.folder / "run", "daughter")
        amount = (np.exp(-2) - np.exp(-6)) / 2
        np.testing.assert_allclose(run.table("budget.csv")["mass"][[0, -1]], [0, amount], atol=1e-6)
        self.assertAlmostEqual(read_field(run.field_files()[2], 1, 2).concentration.mean(), amount, places=6)
        self.assertIn("parent, daughter", self.command(PLOT, "run", "--species", "son", status=2).stderr)

    def test_a_slice_in_3d(self):
        self.solve("box.prm")
        self.command(PLOT, "run", "--slice", "y=1", "--output", "plots", "--contours", "0.01,0.1")
        self.assert_figure("plots/field")
        self.assertIn("MODFLOW", self.command(PLOT, "run", "--layer", "1", status=2).stderr)
        self.assertIn("from 0 to 1", self.command(PLOT, "run", "--slice", "y=2", status=2).stderr)

    def test_replaces_its_own_files_only(self):
        self.solve("layers.prm", "--set", "Output/Fields = false", "--set", "Decomposition/Subdomains = single")
        mine = self.folder / "run" / "budget.png"
        mine.write_text("mine")
        self.command(PLOT, "run", status=2)
        self.assertEqual(mine.read_text(), "mine")
        mine.unlink()
        self.command(PLOT, "run")
        self.command(PLOT, "run")

    def test_a_damaged_folder_is_refused(self):
        self.assertIn("summary.json", self.command(PLOT, ".", status=2).stderr)
        self.solve("layers.prm")
        for name in ("budget.csv", "solution-0001.vtu", "summary.json"):
            file = self.folder / "run" / name
            file.write_bytes(file.read_bytes()[:20])
            self.assertIn(name, self.command(PLOT, "run", status=2).stderr)


class WhatIsDrawn(CommandTest):
    """In steady.prm the head is 3 - x, the flow goes along x, and c = 1 enters and leaves at the rate 2."""

    def solve(self, *settings):
        self.command(PROGRAM, CASES / "steady.prm", "--output", "run", *(w for s in settings for w in ("--set", s)))
        self.run_folder = RunFolder(self.folder / "run")
        self.field = read_field(self.run_folder.field_files()[min(self.run_folder.field_files())])
        return self.run_folder, self.field, section_of(self.field), 0

    def contour_places(self, axes):
        """They are drawn last."""
        return np.concatenate([path.vertices[:, 0] for path in axes.collections[-1].get_paths()])

    def test_heads_and_the_direction_of_the_flow(self):
        axes = maps.flow_figure(*self.solve()).axes[0]
        arrows = axes.collections[-1]
        np.testing.assert_allclose([arrows.U, arrows.V], [np.ones(arrows.N), np.zeros(arrows.N)], atol=1e-8)
        self.assertGreater(len(axes.texts), 3)
        for text in axes.texts:
            self.assertAlmostEqual(float(text.get_text()), 3 - text.get_position()[0], places=6)

    def test_an_arrow_loses_a_third_for_each_decade_of_the_flux(self):
        run, field, section, _ = self.solve()
        decades = np.floor(field.corners[:, :, 0].mean(axis=1) * 2.5)
        slowed = dataclasses.replace(field, velocity=field.velocity / 10**decades[:, None])
        arrows = maps.flow_figure(run, slowed, section, 0).axes[0].collections[-1]
        np.testing.assert_allclose(arrows.U, np.maximum(1 - np.floor(arrows.X * 2.5) / 3, 0), atol=1e-8)
        self.assertAlmostEqual(arrows.U.min(), 0)

    def test_legends_cover_no_panel_and_stay_on_the_page(self):
        run = self.solve(f"Observation {'a long name ' * 12}/Point = 1, 0.5")[0]
        for figure in run_plots.release_figure(run), run_plots.budget_figure(run), run_plots.breakthrough_figure(run):
            figure.draw_without_rendering()
            legend = figure.axes[0].get_legend().get_window_extent()
            self.assertFalse(any(legend.overlaps(axes.bbox) for axes in figure.axes))
            self.assertTrue(all(figure.bbox.contains(*corner) for corner in legend.corners()))

    def test_a_fracture_has_its_own_colour_on_the_rocks_scale(self):
        run, field, section, _ = self.solve("Material crack/Where = abs(y - 0.4) < 1e-9", "Material/Initial value = 0",
                                            "Material crack/Aperture = 1e-3", "Material crack/Initial value = 5")
        traces = traces_of(read_field(run.field_files("fractures")[0], dimension=2), section)
        np.testing.assert_allclose(traces.polygons[..., 1], 0.4)
        rock, *_, fractures = maps.field_figure(run, field, section, 0, traces=traces).axes[0].collections
        for drawn, share in (rock.get_facecolor(), 0.0), (fractures.get_edgecolor(), 1.0):
            np.testing.assert_allclose(drawn - colormaps["viridis"](share), 0)
        self.command(PLOT, "run")

    def test_a_contour_lies_where_the_field_has_its_value(self):
        axes = maps.field_figure(*self.solve("Material/Initial value = x"), contours=[0.7]).axes[0]
        np.testing.assert_allclose(self.contour_places(axes), 0.7)

    def test_negative_values_have_a_colour_of_their_own(self):
        solved = self.solve("Material/Initial value = if(x < 0.2, -1e-4, x)")
        for logarithmic in (False, True):
            axes = maps.field_figure(*solved, logarithmic).axes[0]
            is_marked = (axes.collections[0].get_facecolor() == to_rgba("crimson")).all(axis=1)
            np.testing.assert_array_equal(is_marked, self.field.corners[:, :, 0].mean(axis=1) < 0.2)
            self.assertIn("-0.0001", axes.get_legend().get_texts()[0].get_text())

    def test_release_rates_stand_beside_their_totals(self):
        rates, totals = run_plots.release_figure(self.solve()[0]).axes
        self.assertEqual([line.get_label() for line in rates.lines],
                         ["in through boundary west", "out through boundary east"])
        for rate, total in zip(rates.lines, totals.lines, strict=True):
            np.testing.assert_allclose(rate.get_ydata(), 2)
            np.testing.assert_allclose(total.get_ydata(), 2 * total.get_xdata(), atol=1e-12)

    def test_a_logarithmic_breakthrough_marks_negative_values(self):
        run = self.solve("Material/Initial value = -1", "Time/End = 8")[0]
        (axes,) = run_plots.breakthrough_figure(run, run_plots.LogAxes(time=True, values=True)).axes
        curve, marks = axes.lines
        self.assertEqual((axes.get_xscale(), axes.get_yscale()), ("log", "log"))
        np.testing.assert_array_equal(marks.get_xdata(), curve.get_xdata()[curve.get_ydata() < 0])
