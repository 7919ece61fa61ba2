"""The module ventcel, and the plots of a table of samples."""

import sys

import numpy as np
from support import PROGRAM, ROOT, CommandTest

import ventcel

CLOUD = ROOT / "tests/program/cloud.prm"
QUICK = {"Time/Tolerance": None, "Time/End": 120, "Time/Steps": 24, "Time/Scheme": "sdirk4",
         "Output/Times": np.array([60, 90, 120])}


def at_the_well(t, n=0.25, a=1.0):
    v = 0.1 / n
    return 5 / np.sqrt(25 + 2 * a * v * t) * np.exp(-(36 - v * t)**2 / (50 + 4 * a * v * t))


class Module(CommandTest):
    def test_a_run_gives_arrays_and_its_files_go_with_it(self):
        run = ventcel.run(CLOUD, QUICK, constants={"a": np.float64(2)}, program=PROGRAM)
        time, c = run.observation("well")
        np.testing.assert_allclose(c, at_the_well(time, a=2), atol=2e-3)
        self.assertAlmostEqual(run.peaks["Observation well"].value, c.max(), delta=5e-3)
        times, fields = run.fields()
        np.testing.assert_array_equal(times, [60, 90, 120])
        self.assertAlmostEqual(0.25 * 2 * fields[-1].sum(), run.budget["mass"][-1])
        folder = run.path
        del run
        self.assertFalse(folder.exists())

    def test_bad_input_raises(self):
        with self.assertRaisesRegex(ventcel.InputError, "Porosity"):
            ventcel.run(CLOUD, constants={"n": -1}, program=PROGRAM)
        with self.assertRaisesRegex(ventcel.InputError, "names"):
            ventcel.run_samples(CLOUD, np.ones((2, 2)), program=PROGRAM)

    def test_samples_may_have_labels_and_a_folder_names_its_class(self):
        samples = ventcel.run_samples(CLOUD, {"name": ['low; "dry"', "high"], "n": [0.2, 0.3]}, QUICK,
                                      constants={"a": np.array(1.5)}, program=PROGRAM, progress=False)
        np.testing.assert_array_equal(samples["n"], [0.2, 0.3])
        with self.assertRaisesRegex(ventcel.InputError, "SampleFolder"):
            ventcel.RunFolder(samples.path)
        with self.assertRaisesRegex(ventcel.InputError, "missing"):
            ventcel.run_samples(CLOUD, {"n": [0.2, None]}, program=PROGRAM)

    def test_samples_give_arrays_and_plots(self):
        table = {"n": np.array([0.2, 0.25, 0.3, 0.35, -1]), "a": np.array([1, 2, 1.5, 1.2, 1])}
        with self.assertWarns(RuntimeWarning):
            samples = ventcel.run_samples(CLOUD, table, QUICK, output=self.folder / "out", program=PROGRAM,
                                          progress=False)
        np.testing.assert_array_equal(samples.status, [0, 0, 0, 0, 2])
        np.testing.assert_array_equal(samples["n"], table["n"])
        times, values = samples.observation("well")
        exact = at_the_well(times, table["n"][:4, None], table["a"][:4, None])
        np.testing.assert_allclose(values[:4], exact, atol=3e-3)
        self.assertTrue(np.isnan(values[4]).all())

        self.command(sys.executable, "-B", ROOT / "python/ventcel-plot", "out")
        self.assert_figure("out/quantiles")
        self.assert_figure("out/peaks")
