"""The steps of an import."""

from contextlib import closing
from pathlib import Path

from .cells import Cells
from .coefficients import carry_over_coefficients
from .draft import Draft
from .inflows import Inflows
from .output import carry_over_output
from .saved_flow import SavedFlow
from .schedule import Schedule
from .simulation import Simulation
from .zones import Zones


def translate(path: Path, model_name: str | None, grid_file: Path | None) -> Draft:
    """Writes nothing. Raises InputError for whatever cannot be carried over."""
    simulation = Simulation(path, model_name)
    model = simulation.transport
    with closing(SavedFlow(simulation, grid_file)) as flow:
        schedule = Schedule(simulation.timing, flow, is_coupled=simulation.flow is not None)
        cells = Cells(simulation, flow.grid)

        draft = Draft(f"The MODFLOW 6 transport model {model.name!a}, in its own units.", cells.shape, cells.active)
        flow.carry_over(draft)
        schedule.carry_over(draft)
        carry_over_coefficients(model, cells, flow, draft)
        Zones(simulation, cells, flow, schedule).carry_over(draft)
        Inflows(simulation, cells, flow, schedule).carry_over(draft)
        carry_over_output(model, cells, schedule, draft)
    return draft
