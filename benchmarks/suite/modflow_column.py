"""Writes sorbing-column.prm as two MODFLOW 6 simulations: flow/, and transport/, which reads its results.

It needs the Python that has FloPy, and takes the reaction's name, the cells, and the steps in ten seconds.
"""

import sys
from typing import Any

from flopy import mf6

LENGTH, FLUX, POROSITY, DENSITY = 16, 0.037, 0.37, 1.587
PERIODS = ((160, 0.05), (1340, 0.))  # each with its length, and the inflow's concentration
ISOTHERMS: dict[str, dict[str, Any]] = {
    "Freundlich": {"sorption": "freundlich", "bulk_density": DENSITY, "distcoef": 0.3, "sp2": 0.7},
    "Langmuir": {"sorption": "langmuir", "bulk_density": DENSITY, "distcoef": 100, "sp2": 0.003}}


def grid(cells: int) -> dict[str, Any]:
    return {"nlay": 1, "nrow": 1, "ncol": cells, "delr": LENGTH / cells, "delc": 1, "top": 1, "botm": 0, "nogrb": True}


def write_flow(cells: int) -> None:
    simulation = mf6.MFSimulation(sim_ws="flow", verbosity_level=0)
    mf6.ModflowTdis(simulation, nper=2, perioddata=[(length, 1, 1) for length, _ in PERIODS])
    mf6.ModflowIms(simulation, outer_dvclose=1e-10, inner_dvclose=1e-11)
    model = mf6.ModflowGwf(simulation, modelname="flow", save_flows=True)
    mf6.ModflowGwfdis(model, **grid(cells))
    mf6.ModflowGwfic(model, strt=1)
    mf6.ModflowGwfnpf(model, save_specific_discharge=True, save_saturation=True)
    mf6.ModflowGwfchd(model, stress_period_data=[((0, 0, cells - 1), 1)])
    mf6.ModflowGwfwel(model, pname="inlet", auxiliary="c",
                      stress_period_data={n: [((0, 0, 0), FLUX, value)] for n, (_, value) in enumerate(PERIODS)})
    mf6.ModflowGwfoc(model, head_filerecord="flow.hds", budget_filerecord="flow.cbc",
                     saverecord=[("HEAD", "ALL"), ("BUDGET", "ALL")])
    simulation.write_simulation()


def write_transport(reaction: str, cells: int, steps: int) -> None:
    simulation = mf6.MFSimulation(sim_ws="transport", verbosity_level=0)
    mf6.ModflowTdis(simulation, nper=2, perioddata=[(length, steps * length // 10, 1) for length, _ in PERIODS])
    # A linear problem is done after its first outer iteration.
    mf6.ModflowIms(simulation, print_option="none", outer_dvclose=1e-6 if reaction in ISOTHERMS else 1e3,
                   outer_maximum=100, inner_dvclose=1e-8, rcloserecord=1e3, linear_acceleration="bicgstab")
    model = mf6.ModflowGwt(simulation, modelname="transport")
    mf6.ModflowGwtdis(model, **grid(cells))
    mf6.ModflowGwtfmi(model, packagedata=[("GWFHEAD", "../flow/flow.hds"), ("GWFBUDGET", "../flow/flow.cbc")])
    mf6.ModflowGwtic(model, strt=1e-12)  # from 0, its iteration on Freundlich's isotherm goes round in circles
    mf6.ModflowGwtmst(model, porosity=POROSITY, **ISOTHERMS.get(reaction, {}))
    if reaction not in ISOTHERMS:
        mf6.ModflowGwtist(model, volfrac=1e-9, porosity=DENSITY * 0.933 / 1e-9, zetaim=0.01)
    mf6.ModflowGwtadv(model, scheme="central")
    mf6.ModflowGwtdsp(model, xt3d_off=True, alh=1, ath1=1)
    mf6.ModflowGwtssm(model, sources=[("inlet", "AUX", "c")])
    beside_middle = [(f"c{side}", "CONCENTRATION", (0, 0, cells // 2 - side)) for side in (0, 1)]
    mf6.ModflowUtlobs(model, digits=9, continuous={"middle.csv": beside_middle})
    simulation.write_simulation()


if __name__ == "__main__":
    write_flow(int(sys.argv[2]))
    write_transport(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
