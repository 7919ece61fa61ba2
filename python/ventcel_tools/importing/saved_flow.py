"""The files that the flow model has written, and what the import has to know of them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from flopy.utils import CellBudgetFile

from ..arrays import Integers, Mask, Reals
from ..errors import InputError
from .draft import Draft
from .input_file import reading
from .simulation import Model, Simulation

# With no storage and no time series, these give one flow for each stress period.
_STEADY = "DIS DISV DISU IC NPF STO OC OBS HFB GNC CHD WEL RIV DRN GHB RCH EVT".split()
_SAVE_ALL = "Set SAVE_FLOWS in the flow model's name file and SAVE BUDGET ALL in its OC package, and run it again."


@dataclass
class FlowStep:
    period: int  # from 0
    number: int  # in its period, from 0
    end: float
    records: dict[str, list[int]] = field(default_factory=dict)  # their places in the file, by package or kind


def _grid_of(model: Model) -> Path:
    package = model.discretization
    if "NOGRB" in package.options:
        package.file.refuse("NOGRB keeps the flow model from saving its grid. Remove it, and run the model again.")
    name = package.options["GRB6"][-1] if package.options.get("GRB6") else f"{package.file.name}.grb"
    return package.file.named(name)


def _budget_of(model: Model) -> Path:
    control = model.get("OC")
    if not control or not control.options.get("BUDGET"):
        model.file.refuse("the flow model saves no budget file. Name one with BUDGET FILEOUT in its OC package. "
                          + _SAVE_ALL)
    return control.file.named(control.options["BUDGET"][-1])


def _grid_beside(budget: Path, transport: Model) -> Path:
    own = transport.discretization.file
    grids = [path for path in budget.parent.glob("*.grb") if path.resolve() != own.named(f"{own.name}.grb").resolve()]
    grids = [path for path in grids if path.name.split(".")[0] == budget.stem] or grids
    if len(grids) != 1:
        raise InputError(f"{budget.parent} has {len(grids)} grid files (.grb) that may belong to {budget.name}. "
                         "Name the flow model's with --grid.")
    return grids[0]


class SavedFlow:
    def __init__(self, simulation: Simulation, grid: Path | None) -> None:
        self._simulation = simulation
        interface = simulation.transport.get("FMI")
        named = {row[0].upper(): interface.file.named(row[2])
                 for row in interface.file.rows("PACKAGEDATA", 3)} if interface else {}
        if simulation.flow and "GWFBUDGET" not in named:
            self.budget, self.grid = _budget_of(simulation.flow), grid or _grid_of(simulation.flow)
        elif "GWFBUDGET" in named and not simulation.flow:
            self.budget = named["GWFBUDGET"]
        else:
            simulation.transport.file.refuse("the model needs one flow: from a GWF6-GWT6 exchange, or from the "
                                             "GWFBUDGET of an FMI package.")
        if not self.budget.is_file():
            raise InputError(f"{self.budget}: there is no such file. Run the flow model first.")
        if not simulation.flow:
            self.grid = grid or named.get("GWFGRID") or _grid_beside(self.budget, simulation.transport)
        if self.budget.stat().st_size == 0:
            raise InputError(f"{self.budget} is empty. {_SAVE_ALL}")

        self.steps: list[FlowStep] = []
        self.packages: dict[str, None] = {}  # their names in capitals, in order
        with reading(self.budget):
            self._file = CellBudgetFile(self.budget, precision="double")
            for place, header in enumerate(self._file.recordarray):
                self._take_note_of(place, header)
        if not self.steps or not all("FLOW-JA-FACE" in step.records for step in self.steps):
            raise InputError(f"{self.budget} lacks the flows between cells (FLOW-JA-FACE). {_SAVE_ALL}")

    def close(self) -> None:
        self._file.close()

    def _take_note_of(self, place: int, header: Any) -> None:
        when = int(header["kper"]) - 1, int(header["kstp"]) - 1
        if not self.steps or when != (self.steps[-1].period, self.steps[-1].number):
            self.steps.append(FlowStep(*when, float(header["totim"])))
        name = header["text"].decode().strip().upper()
        if not name.startswith(("FLOW-JA-FACE", "DATA-", "STO-", "CSUB-")):
            name = header["paknam2"].decode().strip().upper()
            self.packages[name] = None
        self.steps[-1].records.setdefault(name, []).append(place)

    def records(self, step: FlowStep, name: str) -> Iterator[Any]:
        """A package's have the columns node, node2 (the entry's own number), q and its auxiliary variables."""
        for place in step.records.get(name, []):
            with reading(self.budget):
                record = self._file.get_record(place)
            yield record

    def dry_and_idle(self, step: FlowStep, cells: Integers, row_starts: Integers) -> Mask:
        """Which of these cells neither hold nor pass water, so that MODFLOW's transport leaves them out."""
        result = np.zeros(len(cells), bool)
        for saturations in self.records(step, "DATA-SAT"):
            result = ~np.isin(cells, saturations["node"][saturations["sat"] > 0] - 1)
        for flows in self.records(step, "FLOW-JA-FACE") if result.any() else []:
            result[result] = [not flows.ravel()[row_starts[cell] + 1:row_starts[cell + 1]].any()
                              for cell in cells[result]]
        return result

    def _any_nonzero(self, model: Model, kind: str, *names: str) -> bool:
        package = model.need(kind)
        data = self._simulation.loaded(package, model)
        with reading(package.file.path):
            return any(np.any(getattr(data, name).array) for name in names)

    def _is_steady_in_each_period(self, model: Model) -> bool:
        if not set(model.kinds) <= set(_STEADY) or any(
                {"TS6", "TAS6", "TVK6", "TVS6"} & set(package.options)
                for kind in model.kinds for package in model.all(kind)):
            return False
        storage = model.get("STO")
        if not storage or (0 in storage.file.period_blocks() and "TRANSIENT" not in storage.file.keywords("PERIOD")):
            return True
        return not (self._any_nonzero(model, "STO", "ss")
                    or self._any_nonzero(model, "STO", "sy") and self._any_nonzero(model, "STO", "iconvert"))

    def _has_gaps(self) -> bool:
        return any(step.number > 0 and (step.period, step.number - 1) != (before.period, before.number)
                   for before, step in zip([FlowStep(-1, 0, 0), *self.steps], self.steps))

    def first_saturations(self, n_cells: int) -> Reals:
        result = np.ones(n_cells)
        for record in self.records(self.steps[0], "DATA-SAT"):
            with reading(self.budget):
                result[record["node"] - 1] = record["sat"]
        return result

    @cached_property
    def water_table_moves(self) -> bool:
        saturations = (record["sat"] for step in self.steps for record in self.records(step, "DATA-SAT"))
        return (any(record.any() for record in self.records(self.steps[0], "STO-SY"))
                or not all(np.allclose(*pair, rtol=0, atol=1e-8) for pair in pairwise(saturations)))

    def carry_over(self, draft: Draft) -> None:
        """What the budget lacks is assumed only where the flow model's input shows that it is so."""
        model = self._simulation.flow
        draft.set("Flow", "Model", "modflow")
        draft.set("Flow", "Grid", self.grid)
        draft.set("Flow", "Budget", self.budget)
        if self._has_gaps():
            if not (model and self._is_steady_in_each_period(model)):
                raise InputError(f"{self.budget} lacks time steps in which the flow may change. {_SAVE_ALL}")
            draft.set("Flow", "Gaps", "fill")
        if not all("DATA-SAT" in step.records for step in self.steps):
            if not model or self._any_nonzero(model, "NPF", "icelltype"):
                raise InputError(f"{self.budget} lacks the saturations. Set SAVE_SATURATION in the flow model's NPF "
                                 "package, and run it again.")
            draft.set("Flow", "Saturation", "full")
        if self.water_table_moves:
            draft.set("Flow", "Dry parts", "forgotten")
            draft.notes.append("As in MODFLOW, a rising water table finds its cell's present concentration, which can "
                               "make solute. Flow/Dry parts = kept conserves it. With sorption, the two programs "
                               "differ there.")
