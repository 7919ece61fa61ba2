"""What cannot be carried over is refused by name, and no file is harmed."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from flopy import mf6

from models import ROOT, ImportTest, Site, sloping_layers
from ventcel_tools.errors import InputError
from ventcel_tools.importing.translation import translate


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class OneModel(ImportTest):
    """Each test edits its own copy of a simulation that has been run."""

    @classmethod
    def setUpClass(cls):
        site = Site(Path(cls.enterClassContext(tempfile.TemporaryDirectory())), sloping_layers(),
                    [(10, 2, 1), (20, 2, 1)], saved="LAST", save_saturation=False)
        site.packages |= {"dsp": {"alh": 5.0, "ath1": 0.5}, "cnc": {"stress_period_data": [((0, 1, 1), 2.0)]}}
        mf6.ModflowUtlobs(site.transport, continuous={"a.csv": [("well", "CONCENTRATION", (1, 1, 3))]})
        cls.original = site.write().run().folder

    def setUp(self):
        super().setUp()
        self.restore()

    def restore(self):
        shutil.copytree(self.original, self.folder, dirs_exist_ok=True)

    def assert_refused(self, cause, *edits):
        with self.subTest(cause):
            for edit in edits:
                self.edit(*edit)
            with self.assertRaises(InputError) as refusal:
                translate(self.folder, None, None)
            self.assertIn(cause, str(refusal.exception))
        self.restore()


def option(file, line):
    return file, "END options", f"{line}\nEND options"


def array(file, name, value):
    return file, "END griddata", f"{name}\nconstant {value}\nEND griddata"


def package(file, line):
    return file, "END packages", f"{line}\nEND packages"


class Refusals(OneModel):
    def test_words_that_are_not_understood(self):
        for kind in "nam", "dis", "ic", "adv", "dsp", "mst", "ssm", "cnc", "oc", "obs":
            self.assert_refused(f"Plume.{kind}: the option NEW_IDEA", option(f"Plume.{kind}", "new_idea 3"))
        self.assert_refused("the array TORTUOSITY", array("Plume.dsp", "tortuosity", 2))
        self.assert_refused("the block EXTRA", ("Plume.mst", "BEGIN griddata", "BEGIN extra\nEND\nBEGIN griddata"))
        self.assert_refused("Plume.dsp is damaged, or FloPy cannot read it", array("Plume.dsp", "diffc", "much"))
        self.assert_refused("FACTOR 0", ("Plume.ic", "FACTOR  1.0", "FACTOR 0.0"))
        self.assert_refused("the SCHEME QUICK", option("Plume.adv", "scheme quick"))
        for kind in "LKT", "SFT", "MWT", "UZT", "MVT", "API":
            self.assert_refused(f"the package {kind}", package("Plume.nam", f"{kind}6 other"))

    def test_physics_that_ventcel_lacks(self):
        self.assert_refused("ALV differs from ALH", array("Plume.dsp", "alv", 1))
        self.assert_refused("ATV differs from ATH1", array("Plume.dsp", "atv", 0.05))
        self.assert_refused("negative DECAY", option("Plume.mst", "first_order_decay"), array("Plume.mst", "decay", -1))
        self.assert_refused("without ADV", ("Plume.nam", "ADV6", "# ADV6"))
        self.assert_refused("MIXED source ENDS", ("Plume.ssm", "AUX  salt", "AUXMIXED concentration"))
        self.assert_refused("FLOW-JA-FACE", ("Plume.obs", "CONCENTRATION", "flow-ja-face"))
        self.assert_refused("GWT6-GWT6", ("mfsim.nam", "END exchanges", "GWT6-GWT6 a plume other\nEND exchanges"))
        arrays = "".join(f"{name}\nconstant 0.2\n" for name in "porosity volfrac zetaim decay bulk_density".split())
        for line in "SORPTION LANGMUIR", "ZERO_ORDER_DECAY":
            (self.folder / "a.ist").write_text(f"begin options\n{line}\nend\nbegin griddata\n{arrays}end\n")
            self.assert_refused(f"a.ist: {line} cannot", package("Plume.nam", "ist6 a.ist"))
        (self.folder / "a.src").write_text("begin dimensions\nmaxbound 1\nend\nbegin period 2\n1 1 2 5\nend period\n")
        self.assert_refused("negative ZERO_ORDER_DECAY", package("Plume.nam", "src6 a.src"),
                            option("Plume.mst", "zero_order_decay"), array("Plume.mst", "decay", -1))
        (self.folder / "a.buy").write_text("begin packagedata\n1 0.7 0 plume salt\nend packagedata\n")
        self.assert_refused("the package BUY", package("flow.nam", "buy6 a.buy"))

    def test_a_budget_that_does_not_tell_the_whole_flow(self):
        (self.folder / "a.sto").write_text("begin griddata\niconvert\nconstant 0\nss\nconstant 1e-5\nend griddata\n")
        self.assert_refused("SAVE BUDGET ALL", package("flow.nam", "sto6 a.sto"))
        self.assert_refused("SAVE_SATURATION", ("flow.npf", "CONSTANT  0", "CONSTANT  1"))
        self.assert_refused("ends at t = 30", ("sim.tdis", "20.00000000", "25"))
        self.assert_refused("stress period 3", ("sim.tdis", "NPER  2", "NPER 3"),
                            ("sim.tdis", "END perioddata", "5 1 1\nEND perioddata"))
        self.assert_refused("no package RIVER", ("Plume.ssm", "ENDS", "river"))
        self.assert_refused("no auxiliary variable sugar", ("Plume.ssm", "salt", "sugar"))
        (self.folder / "flow.cbc").unlink()
        self.assert_refused("Run the flow model first")

    def test_cells_that_are_not_the_flows(self):
        self.assert_refused("not the grid of the flow", ("Plume.dis", "NROW  3", "NROW 2000000000"))
        self.assert_refused("the volume of cell (1, 1, 2)", ("Plume.dis", " 6.00000000", " 7"))
        self.assert_refused("no cell (1, 4, 2)", ("Plume.cnc", "1 2 2", "1 4 2"))
        self.assert_refused("no cell (0, 2, 2)", ("Plume.cnc", "1 2 2", "0 2 2"))
        self.assert_refused("(1, 3, 3) is not active", ("Plume.cnc", "1 2 2", "1 3 3"))
        self.assert_refused("held twice", ("Plume.cnc", "END period", "1 2 2 5\nEND period"))

    def test_a_file_that_is_cut_short_is_refused(self):
        random = np.random.default_rng(3)
        for name in "Plume.dis", "Plume.mst", "Plume.cnc", "Plume.oc", "sim.tdis", "flow.dis.grb":
            whole = (self.folder / name).read_bytes()
            for length in random.integers(len(whole) * 0.75, len(whole) - 30, 2):
                with self.subTest(name=name, length=length), self.assertRaises(InputError):
                    (self.folder / name).write_bytes(whole[:length])
                    translate(self.folder, None, None)
            self.restore()


class Command(OneModel):
    def command(self, *words, status):
        result = subprocess.run([sys.executable, "-B", ROOT / "python" / "ventcel-import", *words], cwd=self.folder,
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stdout + result.stderr

    def test_writes_a_new_folder_and_touches_nothing_else(self):
        before = contents(self.folder)
        self.assertIn("ventcel imported/transport.prm", self.command("mfsim.nam", status=0))
        after = contents(self.folder)
        self.assertEqual({path: data for path, data in after.items() if path.parent.name != "imported"}, before)
        self.assertIn("replaces nothing", self.command(".", status=2))
        self.assertIn("Plume", self.command(".", "--model", "heat", "--output", "other", status=2))
        self.assertEqual(contents(self.folder), after)
        self.assertFalse((self.folder / "other").exists())
