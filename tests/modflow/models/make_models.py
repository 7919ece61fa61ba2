"""Makes the small flow models in this folder, and MODFLOW 6's own transport on each.

    benchmarks/install-peers
    build-peers/bin/python tests/modflow/models/make_models.py

NAME.grb and NAME.cbc are the flow. NAME.txt has layer, row, column, x, y and the final concentration of each cell.
NAME.ucn is MODFLOW's own file of concentrations.
"""
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from flopy import mf6

HERE = Path(__file__).resolve().parent
POROSITY = 0.2
TIGHT = {"outer_dvclose": 1e-10, "inner_dvclose": 1e-11, "rcloserecord": 1e-10, "outer_maximum": 500,
         "inner_maximum": 500, "linear_acceleration": "BICGSTAB"}


class Models:
    """A flow model and a transport model on one grid, which MODFLOW runs together."""

    def __init__(self, name, periods, grid, newton=False):
        self.name, self.folder = name, Path(tempfile.mkdtemp())
        self.simulation = mf6.MFSimulation(sim_ws=self.folder, exe_name=Path(sys.executable).with_name("mf6"))
        mf6.ModflowTdis(self.simulation, nper=len(periods), perioddata=periods)
        self.flow = mf6.ModflowGwf(self.simulation, modelname="flow", save_flows=True,
                                   newtonoptions="NEWTON" if newton else None)
        self.transport = mf6.ModflowGwt(self.simulation, modelname="transport")
        for model in self.flow, self.transport:
            solver = mf6.ModflowIms(self.simulation, filename=f"{model.name}.ims", **TIGHT)
            self.simulation.register_ims_package(solver, [model.name])
        mf6.ModflowGwfgwt(self.simulation, exgtype="GWF6-GWT6", exgmnamea="flow", exgmnameb="transport")
        kind = "disu" if "nodes" in grid else "disv" if "cell2d" in grid else "dis"
        getattr(mf6, f"ModflowGwf{kind}")(self.flow, **grid)
        getattr(mf6, f"ModflowGwt{kind}")(self.transport, **grid)
        mf6.ModflowGwfoc(self.flow, budget_filerecord="flow.cbc", saverecord=[("BUDGET", "ALL")])
        mf6.ModflowGwtoc(self.transport, concentration_filerecord="transport.ucn",
                         saverecord=[("CONCENTRATION", "ALL")])
        self.sources = []

    def aquifer(self, head, **npf):
        mf6.ModflowGwfic(self.flow, strt=head)
        mf6.ModflowGwfnpf(self.flow, save_saturation=True, **npf)

    def add(self, package, name, entries, auxiliary="CONCENTRATION"):
        package(self.flow, pname=name, stress_period_data=entries, auxiliary=auxiliary)
        self.sources += [(name, "AUX", auxiliary)] * bool(auxiliary)

    def run(self, initial=0.0, scheme="UPSTREAM", keeps_ucn=False, **storage):
        mf6.ModflowGwtic(self.transport, strt=initial)
        mf6.ModflowGwtadv(self.transport, scheme=scheme)
        mf6.ModflowGwtmst(self.transport, porosity=POROSITY, **storage)
        mf6.ModflowGwtssm(self.transport, sources=self.sources)
        self.simulation.write_simulation(silent=True)
        if not self.simulation.run_simulation(silent=True)[0]:
            sys.exit(f"MODFLOW failed in {self.folder}")
        shutil.copy(next(self.folder.glob("flow.dis*.grb")), HERE / f"{self.name}.grb")
        shutil.copy(self.folder / "flow.cbc", HERE / f"{self.name}.cbc")
        if keeps_ucn:
            shutil.copy(self.folder / "transport.ucn", HERE / f"{self.name}.ucn")
        c = self.transport.output.concentration().get_alldata()[-1]
        x, y = (np.reshape(centres, c.shape[1:]) for centres in self.flow.modelgrid.xyzcellcenters[:2])
        (HERE / f"{self.name}.txt").write_text(
            "".join(f"{k + 1} {i + 1} {j + 1} {x[i, j]:.3f} {y[i, j]:.3f} {value:.10g}\n"
                    for (k, i, j), value in np.ndenumerate(c) if abs(value) < 1e29))
        shutil.rmtree(self.folder)


def valley():
    """Sloping layers on a rotated grid, a clay that pinches out, a water table that a well draws down, and decay."""
    top = 30 + np.add.outer(0.3 * np.arange(4), -0.5 * np.arange(5))
    clay = np.tile([2.0, 2, 1, 0, 0], (4, 1))
    domain = np.ones((3, 4, 5), int)
    domain[1][clay == 0], domain[:, 0, 0] = -1, 0
    m = Models("valley", [(200, 1, 1), (70, 3, 2)],
               {"nlay": 3, "nrow": 4, "ncol": 5, "delr": [20, 30, 25, 15, 40], "delc": [20, 10, 30, 25],
                "top": top, "botm": [top - 12, top - 12 - clay, top - 25], "idomain": domain,
                "xorigin": 5e5, "yorigin": 4e6, "angrot": 30})
    m.aquifer(26, icelltype=[1, 0, 0], k=[5, 0.05, 8], save_specific_discharge=True)
    mf6.ModflowGwfsto(m.flow, iconvert=[1, 0, 0], ss=1e-4, sy=0.15, steady_state={0: True}, transient={1: True})
    m.add(mf6.ModflowGwfghb, "upstream", [((0, i, 0), 27, 20, 0.5) for i in (1, 2, 3)], "SALT")
    m.add(mf6.ModflowGwfwel, "WEL-1", {0: [((0, 1, 1), 10, 4), ((0, 1, 1), -2, 0)],
                                       1: [((0, 1, 1), 10, 2), ((2, 2, 3), -90, 0)]})
    m.add(mf6.ModflowGwfrch, "RCH-1", [((0, i, j), 1e-3, 1 + j) for i in (1, 2) for j in (1, 2, 3)])
    m.add(mf6.ModflowGwfriv, "river", [((0, i, 4), 25, 10, 22) for i in range(4)], None)
    m.run(first_order_decay=True, decay=1e-3)


def triangles():
    """A vertex grid of triangles and distorted quadrilaterals in two layers, with sorption."""
    points = [(20 * i + 4 * np.sin(i + 2 * j), 20 * j + 3 * np.cos(3 * i + j)) for j in range(4) for i in range(5)]
    polygons = []
    for a in (5 * j + i for j in range(3) for i in range(4)):
        polygons += [[a, a + 5, a + 6, a + 1]] if a % 3 == 0 else [[a, a + 5, a + 6], [a + 6, a + 1, a]]
    cells = [[n, *np.mean([points[v] for v in polygon], axis=0), len(polygon), *polygon]
             for n, polygon in enumerate(polygons)]
    top = np.array([20 - 0.05 * cell[1] for cell in cells])
    m = Models("triangles", [(300, 1, 1)],
               {"nlay": 2, "ncpl": len(cells), "vertices": [[n, *p] for n, p in enumerate(points)], "cell2d": cells,
                "top": top, "botm": [top - 5, top - 15], "xorigin": 100, "yorigin": -50, "angrot": -70})
    m.aquifer(25, k=[2, 6])
    m.add(mf6.ModflowGwfchd, "CHD-1", [((0, 0), 26, 1), ((1, len(cells) - 1), 25, 0)])
    m.add(mf6.ModflowGwfwel, "WEL-1", [((1, 9), 5, 3)])
    m.run(sorption="LINEAR", bulk_density=1600, distcoef=1.25e-4)


def cascade():
    """A section under Newton's method. Recharge falls through dry cells, and others stay dry and idle."""
    m = Models("cascade", [(400, 1, 1)],
               {"nlay": 5, "nrow": 1, "ncol": 8, "delr": 20, "delc": 10, "top": 25, "botm": [20, 15, 10, 5, 0]},
               newton=True)
    m.aquifer(12, icelltype=1, k=2)
    m.add(mf6.ModflowGwfchd, "CHD-1", [((2, 0, 0), 13, 0), ((3, 0, 7), 8, 0)])
    m.add(mf6.ModflowGwfrch, "RCH-1", [((0, 0, j), 0.005, 1) for j in (2, 3)])
    m.run()


def basin():
    """A closed basin whose specific yield is its porosity. Clean water fills it at one end, and it then settles."""
    m = Models("basin", [(40, 2, 1), (20, 1, 1)],
               {"nlay": 1, "nrow": 2, "ncol": 8, "delr": 10, "delc": 10, "top": 10, "botm": 0}, newton=True)
    m.aquifer(4, icelltype=1, k=1)
    mf6.ModflowGwfsto(m.flow, iconvert=1, ss=0, sy=POROSITY, transient={0: True})
    m.add(mf6.ModflowGwfwel, "WEL-1", {0: [((0, 0, 0), 8, 0)], 1: []})
    m.run(initial=np.tile([1.0, 1, 1, 1, 0, 0, 0, 0], (1, 2, 1)))


def wedge():
    """Recharge falls through a dry layer that thins along x, and the water table then rises into it."""
    m = Models("wedge", [(2000, 1, 1), (2000, 4, 1)],
               {"nlay": 2, "nrow": 1, "ncol": 20, "delr": 50, "delc": 50, "top": [40 - 0.5 * np.arange(20)],
                "botm": [20, 0]}, newton=True)
    m.aquifer(15, icelltype=1, k=10)
    mf6.ModflowGwfsto(m.flow, iconvert=1, ss=0, sy=POROSITY, steady_state={0: True}, transient={1: True})
    m.add(mf6.ModflowGwfchd, "CHD-1", {0: [((1, 0, 0), 22, 0), ((1, 0, 19), 12, 0)],
                                       1: [((1, 0, 0), 25, 0), ((1, 0, 19), 21, 0)]})
    m.add(mf6.ModflowGwfrch, "RCH-1", [((0, 0, j), 1e-4, 1) for j in range(18)])
    m.run()


def column():
    """Dispersion and diffusion along a half-full layer."""
    m = Models("column", [(150, 1, 1)],
               {"nlay": 1, "nrow": 1, "ncol": 50, "delr": 2, "delc": 3, "top": 20, "botm": 0})
    m.aquifer(10, icelltype=1, k=5)
    m.add(mf6.ModflowGwfchd, "CHD-1", [((0, 0, 0), 10, 1), ((0, 0, 49), 9, 0)])
    mf6.ModflowGwtdsp(m.transport, xt3d_off=True, alh=4, ath1=1, diffc=0.5)
    m.run(scheme="CENTRAL")


def mosaic():
    """A vertex grid with cells that are not convex, have corners in the middle of a side, and share several edges. It
    has sloping layers, one of which pinches out, a water table, and a source that is removed."""
    points = [(20 * i + 3 * np.sin(i * j), 20 * j + 2 * np.cos(3 * i) * (j == 1)) for j in range(4) for i in range(5)]
    polygons = [[0, 5, 10, 11, 6, 7, 2, 1], [6, 11, 12, 7], [10, 15, 16, 17, 12, 11], [2, 7, 8], [2, 8, 9, 4, 3],
                [7, 12, 17, 18, 13, 8], [8, 13, 14, 9], [13, 18, 19, 14]]
    cells = [[n, *np.mean([points[v] for v in polygon], axis=0), len(polygon), *polygon]
             for n, polygon in enumerate(polygons)]
    cells[0][1:3] = 10, 10
    top = np.array([30 - 0.05 * cell[1] for cell in cells])
    clay = np.array([2.0, 2, 1, 1, 0, 0.5, 0, 0])
    m = Models("mosaic", [(100, 1, 1), (60, 2, 1), (40, 1, 1)],
               {"nlay": 3, "ncpl": len(cells), "vertices": [[n, *p] for n, p in enumerate(points)], "cell2d": cells,
                "top": top, "botm": [top - 12, top - 12 - clay, top - 25],
                "idomain": [[1] * 8, np.where(clay > 0, 1, -1), [1] * 8], "xorigin": 5e5, "yorigin": 4e6, "angrot": 20})
    m.aquifer(25, icelltype=[1, 0, 0], k=[5, 0.05, 8], save_specific_discharge=True)
    mf6.ModflowGwfsto(m.flow, iconvert=[1, 0, 0], ss=1e-4, sy=POROSITY, steady_state={0: True}, transient={1: True})
    m.add(mf6.ModflowGwfchd, "CHD-1", [((0, 0), 25.2, 1), ((2, 7), 25, 0)])
    m.add(mf6.ModflowGwfwel, "WEL-1", {0: [((2, 1), 5, 3)], 1: [((2, 4), -20, 0)]})
    mf6.ModflowGwtcnc(m.transport, stress_period_data={0: [((0, 2), 5)], 1: [], 2: [((0, 2), 2)]})
    m.run(keeps_ucn=True)


def nested():
    """An unstructured grid whose upper layer is finer in places. Each node has vertices of its own, lacks those of its
    small neighbours, and one is inactive."""
    coarse = [(x, y, 20) for y in (0, 20) for x in (0, 20, 40, 60)]
    upper = [square for square in coarse if square[:2] != (20, 0)] + [(x, y, 10) for y in (0, 10) for x in (20, 30)]
    boxes = np.array([[(x, y, low), (x + size, y + size, high)]
                      for squares, low, high in ((upper, 10, 14), (coarse, 0, 10)) for x, y, size in squares], float)
    rows = []
    for n, box in enumerate(boxes):
        rows.append([(n, 1, 0, 0)])
        for other, shared in enumerate(np.minimum(box[1], boxes[:, 1]) - np.maximum(box[0], boxes[:, 0])):
            if min(shared) == 0 and sum(shared == 0) == 1:
                axis = np.argmin(shared)
                rows[-1].append((other, int(axis < 2), (box[1] - box[0])[axis] / 2,
                                 shared[0] * shared[1] if axis == 2 else shared[1 - axis]))
    ja, ihc, cl12, hwva = zip(*(entry for row in rows for entry in row))
    corners = [(box[i, 0], box[j, 1]) for box in boxes for i, j in ((0, 0), (0, 1), (1, 1), (1, 0))]
    m = Models("nested", [(300, 1, 1)],
               {"nodes": len(boxes), "nja": len(ja), "top": boxes[:, 1, 2], "bot": boxes[:, 0, 2],
                "area": (boxes[:, 1, 0] - boxes[:, 0, 0]) ** 2, "idomain": [int(n != 5) for n in range(len(boxes))],
                "iac": [len(row) for row in rows], "ja": list(ja), "ihc": list(ihc), "cl12": list(cl12),
                "hwva": list(hwva), "nvert": len(corners), "vertices": [[n, *p] for n, p in enumerate(corners)],
                "cell2d": [[n, *box.mean(axis=0)[:2], 4, *range(4 * n, 4 * n + 4)] for n, box in enumerate(boxes)]})
    m.aquifer(20, k=4)
    m.add(mf6.ModflowGwfchd, "CHD-1", [((0,), 20.3, 1), ((len(boxes) - 1,), 20, 0)])
    m.add(mf6.ModflowGwfwel, "WEL-1", [((8,), 2, 3)])
    m.run()


if __name__ == "__main__":
    for make in valley, triangles, cascade, basin, wedge, column, mosaic, nested:
        make()
