"""Small simulations, which MODFLOW runs and Ventcel imports. They need a Python with FloPy, and mf6 beside it."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from flopy import mf6
from flopy.utils import HeadFile

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("VENTCEL_PROGRAM", ROOT / "build" / "ventcel")).absolute()
MODFLOW = shutil.which("mf6", path=os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()]))
TIGHT = {"outer_dvclose": 1e-10, "inner_dvclose": 1e-11, "rcloserecord": 1e-10, "outer_maximum": 500,
         "inner_maximum": 500, "linear_acceleration": "BICGSTAB"}

sys.path.insert(0, str(ROOT / "python"))


def sloping_layers():
    """Rotated, with uneven cells, of which one is inactive."""
    slope = np.add.outer(0.4 * np.arange(3), -0.7 * np.arange(5))
    active = np.ones((2, 3, 5), int)
    active[0, 2, 2] = 0
    return {"nlay": 2, "nrow": 3, "ncol": 5, "delr": [10, 6, 8, 14, 10], "delc": [5, 9, 7], "top": 10 + slope,
            "botm": [4 + 2 * slope, -6 + slope / 2], "idomain": active, "angrot": 25, "xorigin": 4e5, "yorigin": 5e6}


def row(n_cells):
    return {"nlay": 1, "nrow": 1, "ncol": n_cells, "delr": 2.0, "delc": 1.5, "top": 3.0, "botm": 0.0}


def bricks():
    """Two layers of a wall of bricks, which have vertices in the middle of their long edges."""
    vertices = [(9 * j + i, 5.0 * i, 6.0 * j) for j in range(4) for i in range(9)]
    cells = []
    for j in range(3):
        edges = [0, 1, 3, 5, 7, 8] if j % 2 else [0, 2, 4, 6, 8]
        for a, b in zip(edges, edges[1:]):
            around = [9 * (j + 1) + i for i in range(a, b + 1)] + [9 * j + i for i in range(b, a - 1, -1)]
            cells.append((len(cells), 2.5 * (a + b), 6.0 * j + 3, len(around), *around))
    return {"nlay": 2, "ncpl": len(cells), "vertices": vertices, "cell2d": cells, "top": 8.0, "botm": [5.0, 0.0]}


def unstructured():
    """Two layers of four cells in a row."""
    vertices = [(5 * j + i, 4.0 * i, 3.0 * j) for j in range(2) for i in range(5)]
    cells = [(n, 4 * (n % 4) + 2.0, 1.5, 4, n % 4 + 5, n % 4 + 6, n % 4 + 1, n % 4) for n in range(8)]
    links = [[n, *sorted({n ^ 4} | {m for m in (n - 1, n + 1) if m // 4 == n // 4})] for n in range(8)]
    pairs = [(n, m) for n in range(8) for m in links[n]]
    level = np.array([n // 4 == m // 4 for n, m in pairs])
    return {"nodes": 8, "nja": len(pairs), "top": [4.0] * 4 + [2.0] * 4, "bot": [2.0] * 4 + [0.0] * 4, "area": 12.0,
            "iac": [len(link) for link in links], "ja": [m for _, m in pairs], "ihc": level.astype(int),
            "cl12": np.where(level, 2.0, 1.0), "hwva": np.where(level, 3.0, 12.0),
            "angldegx": [180.0 * (m < n) for n, m in pairs], "vertices": vertices, "cell2d": cells, "nvert": 10}


class Site:
    """Water flows from the first cell to the last. A test adds packages to `flow` and `transport`."""

    def __init__(self, folder, grid, periods=((60, 4, 1),), separate=False, saved="ALL", **npf):
        """If `separate`, the flow is a simulation of its own, with one step in each period."""
        self.folder = folder
        self.simulations = [self._simulation(folder, periods)]
        if separate:
            self.simulations.insert(0, self._simulation(folder / "flow#1", [(p[0], 1, 1) for p in periods]))
        self.flow = mf6.ModflowGwf(self.simulations[0], modelname="flow", save_flows=True)
        self.transport = mf6.ModflowGwt(self.simulations[-1], modelname="Plume")
        for model in self.flow, self.transport:
            solver = mf6.ModflowIms(model.simulation, filename=f"{model.name}.ims", **TIGHT)
            model.simulation.register_ims_package(solver, [model.name])
        if separate:
            mf6.ModflowGwtfmi(self.transport, packagedata=[("GWFBUDGET", "flow#1/flow.cbc")])
        else:
            mf6.ModflowGwfgwt(self.simulations[0], exgtype="GWF6-GWT6", exgmnamea="flow", exgmnameb="Plume")

        kind = "disu" if "iac" in grid else "disv" if "cell2d" in grid else "dis"
        getattr(mf6, f"ModflowGwf{kind}")(self.flow, **grid)
        getattr(mf6, f"ModflowGwt{kind}")(self.transport, **grid)
        self.shape = tuple(grid[name] for name in ("nlay", "nrow", "ncol", "ncpl", "nodes") if name in grid)
        self.first, self.last = (0,) * len(self.shape), tuple(n - 1 for n in self.shape)
        self._random = np.random.default_rng(1)

        mf6.ModflowGwfic(self.flow, strt=20.0)
        mf6.ModflowGwfnpf(self.flow, **{"k": self.varied(1, 3), "save_saturation": True,
                                        "save_specific_discharge": True} | npf)
        mf6.ModflowGwfchd(self.flow, pname="ENDS", auxiliary=["concentration", "salt"],
                          stress_period_data=[(self.first, 21.0, 9.0, 1.0), (self.last, 20.0, 9.0, 0.0)])
        mf6.ModflowGwfoc(self.flow, budget_filerecord="flow.cbc", saverecord=[("BUDGET", saved)])
        self.sources = {"sources": [("ENDS", "AUX", "salt")]}
        self.packages = {"ic": {"strt": self.varied(0, 0.5)}, "adv": {}, "mst": {"porosity": self.varied(0.1, 0.3)},
                         "oc": {"concentration_filerecord": "plume.ucn", "saverecord": [("CONCENTRATION", "ALL")]}}

    @staticmethod
    def _simulation(folder, periods):
        simulation = mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
        mf6.ModflowTdis(simulation, nper=len(periods), perioddata=list(periods))
        return simulation

    def varied(self, low, high):
        return self._random.uniform(low, high, self.shape)

    def write(self, external=False):
        for kind, arguments in (self.packages | {"ssm": self.sources}).items():
            getattr(mf6, f"ModflowGwt{kind}")(self.transport, **arguments)
        for simulation in self.simulations:
            if external:
                simulation.set_all_data_external(binary=external == "binary")
            simulation.write_simulation(silent=True)
        return self

    def run(self):
        for simulation in self.simulations:
            result = subprocess.run([MODFLOW], cwd=simulation.sim_path, capture_output=True, text=True)
            assert result.returncode == 0, result.stdout
        return self


def concentrations(path):
    """The times, and the values as [time, cell]."""
    with HeadFile(path, text="CONCENTRATION", precision="double") as file:
        return file.get_times(), file.get_alldata().reshape(len(file.get_times()), -1)


class ImportTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        self.assertIn(old, text)
        (self.folder / name).write_text(text.replace(old, new, 1))
