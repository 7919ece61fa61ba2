"""Writes site.prm as two MODFLOW 6 simulations: flow/, and transport/, which reads its results.

It needs the Python that has FloPy. A general head with the conductance of half a cell puts each head on its face.
"""

from typing import Any

import numpy as np
from flopy import mf6

LAYERS, ROWS, COLUMNS = SHAPE = 32, 96, 96
WIDTH, HEIGHT = 1000 / COLUMNS, 50 / LAYERS
END, STEPS = 2000, 20
GRID = {"nlay": LAYERS, "nrow": ROWS, "ncol": COLUMNS, "delr": WIDTH, "delc": WIDTH, "top": 50,
        "botm": [50 - HEIGHT * (layer + 1) for layer in range(LAYERS)], "nogrb": True}

# Loose: a tenth of the second takes no more time, and changes the final mass by 1e-5.
HEAD_TOLERANCE = 1e-4
CONCENTRATION_TOLERANCE = 1e-3


def general_heads(conductivity: Any, y: Any) -> list[tuple[Any, ...]]:
    """Each with its cell, head, conductance and concentration."""
    return [((layer, row, column), head, 2 * HEIGHT * conductivity[layer, row, column],
             float(column == 0 and abs(y[layer, row, column] - 500) < 625 / 6))
            for column, head in ((0, 10), (COLUMNS - 1, 0)) for layer, row in np.ndindex(LAYERS, ROWS)]


def binary(name: str, values: Any) -> dict[str, Any]:
    return {"filename": f"{name}.bin", "binary": True, "factor": 1.0, "data": values}


def write_flow() -> None:
    layer, row, column = np.indices(SHAPE) + 0.5
    x, y, z = WIDTH * column, 1000 - WIDTH * row, 50 - HEIGHT * layer
    conductivity = 10**(1 + np.sin(x / 31 + z / 3) * np.cos(y / 47 - z / 5) + 0.5 * np.sin(z / 2))

    simulation = mf6.MFSimulation(sim_ws="flow", verbosity_level=0, nocheck=True)
    mf6.ModflowTdis(simulation, perioddata=[(END, 1, 1)])
    mf6.ModflowIms(simulation, print_option="none", outer_dvclose=1e3, linear_acceleration="cg", inner_maximum=1000,
                   inner_dvclose=HEAD_TOLERANCE, rcloserecord=1e3, relaxation_factor=0.99)
    model = mf6.ModflowGwf(simulation, modelname="flow", save_flows=True)
    mf6.ModflowGwfdis(model, **GRID)
    mf6.ModflowGwfic(model, strt=5)
    mf6.ModflowGwfnpf(model, k=binary("conductivity", conductivity), save_specific_discharge=True, save_saturation=True)
    mf6.ModflowGwfghb(model, pname="ends", auxiliary="c", stress_period_data=general_heads(conductivity, y))
    mf6.ModflowGwfoc(model, head_filerecord="flow.hds", budget_filerecord="flow.cbc",
                     saverecord=[("HEAD", "ALL"), ("BUDGET", "ALL")])
    simulation.write_simulation()


def write_transport() -> None:
    simulation = mf6.MFSimulation(sim_ws="transport", verbosity_level=0, nocheck=True)
    mf6.ModflowTdis(simulation, perioddata=[(END, STEPS, 1)])
    # The problem is linear, so the first outer iteration is accepted.
    mf6.ModflowIms(simulation, print_option="none", outer_dvclose=1e3, linear_acceleration="bicgstab",
                   inner_maximum=200, inner_dvclose=CONCENTRATION_TOLERANCE, rcloserecord=1e3)
    model = mf6.ModflowGwt(simulation, modelname="transport")
    mf6.ModflowGwtdis(model, **GRID)
    mf6.ModflowGwtfmi(model, packagedata=[("GWFHEAD", "../flow/flow.hds"), ("GWFBUDGET", "../flow/flow.cbc")])
    mf6.ModflowGwtic(model, strt=0)
    mf6.ModflowGwtmst(model, porosity=0.25)
    mf6.ModflowGwtadv(model, scheme="central")
    # XT3D, the default, gives the full dispersion tensor. MODFLOW's diffusion is per pore volume.
    mf6.ModflowGwtdsp(model, diffc=1e-4 / 0.25, alh=10, ath1=1)
    mf6.ModflowGwtssm(model, sources=[("ends", "AUX", "c")])
    mf6.ModflowGwtoc(model, concentration_filerecord="transport.ucn", saverecord=[("CONCENTRATION", "LAST")])
    simulation.write_simulation()


if __name__ == "__main__":
    write_flow()
    write_transport()
