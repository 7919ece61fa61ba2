"""SSM and SPC: the concentration of the water that each package of the flow brings in."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

import numpy as np

from ..arrays import Reals
from ..errors import InputError
from . import understood
from .cells import Cells
from .draft import Draft
from .history import MOST_VALUES, History
from .input_file import InputFile, reading
from .saved_flow import FlowStep, SavedFlow
from .schedule import Schedule, Span
from .series import Values
from .simulation import Package, Simulation


class Inflows:
    def __init__(self, simulation: Simulation, cells: Cells, flow: SavedFlow, schedule: Schedule) -> None:
        self._simulation, self._cells, self._flow, self._schedule = simulation, cells, flow, schedule

    def carry_over(self, draft: Draft) -> None:
        """Every package is spelled out, so that no variable is taken for its name alone."""
        flow = self._flow
        mixing = self._simulation.transport.get("SSM")
        rows = mixing.file.rows("SOURCES", 3) + mixing.file.rows("FILEINPUT", 4) if mixing else []
        names = [row[0].upper() for row in rows]
        for name, row in zip(names, rows):
            assert mixing
            if name not in flow.packages:
                mixing.file.refuse(f"{flow.budget} has no package {name}, but: {', '.join(flow.packages)}. Its flows "
                                   "need SAVE_FLOWS.")
            if names.count(name) > 1:
                mixing.file.refuse(f"{name} is listed twice.")
            if row[1].upper() in ("AUX", "AUXMIXED"):
                self._from_auxiliary(mixing.file, name, row[2], row[1].upper() == "AUXMIXED", draft)
            elif row[1].upper() == "SPC6" and row[3:] and [word.upper() for word in row[4:]] in ([], ["MIXED"]):
                self._from_file(InputFile(mixing.file.folder, row[3]), name, bool(row[4:]), draft)
            else:
                raise InputError(understood.complaint(mixing.file, "source", " ".join(row[1:])))
        for name in flow.packages:
            if name not in names:
                draft.set(f"Package {name}", "Value", "0")
        if flow.packages:
            draft.set("Flow", "Auxiliaries", "unchecked")

    def _from_auxiliary(self, file: InputFile, name: str, variable: str, is_mixed: bool, draft: Draft) -> None:
        draft.set(f"Package {name}", "Auxiliary", variable)
        for step in self._flow.steps if is_mixed else self._flow.steps[:1]:
            for record in self._flow.records(step, name):
                columns = {column.strip().upper(): column for column in record.dtype.names[3:]}
                if variable.upper() not in columns:
                    file.refuse(f"{self._flow.budget} has no auxiliary variable {variable} for {name}.")
                if is_mixed:
                    _leave_solute_behind(file, name, record[columns[variable.upper()]][record["q"] < 0], draft)

    def _steps_in(self, span: Span) -> list[FlowStep]:
        steps = self._flow.steps
        return steps if len(steps) == 1 else steps[bisect_right(steps, span.begin, key=_end):
                                                   bisect_left(steps, span.end, key=_end) + 1]

    def _listed(self, file: InputFile) -> Iterator[tuple[Span, Reals]]:
        """The values by the number of the entry. One that a period does not list keeps its value."""
        values, blocks, n_entries = Values(file), file.period_blocks(), file.dimension("MAXBOUND")
        entries: dict[int, str] = {}
        for span in self._schedule.spans(values.change_by_step):
            for row in file.rows_of(blocks.pop(span.period), 3) if span.period in blocks else []:
                if row[1].upper() != "CONCENTRATION" or file.count(row[0]) > min(n_entries, MOST_VALUES):
                    file.refuse(f'expected a number up to MAXBOUND and CONCENTRATION, not "{row[0]} {row[1]}".')
                entries[int(row[0]) - 1] = row[2]
            result = np.zeros(max(entries, default=0) + 2)  # the last stands for all others
            result[list(entries)] = [values.over(entry, span) for entry in entries.values()]
            yield span, result

    def _arrays(self, file: InputFile) -> Iterator[tuple[Span, Reals]]:
        """The values by the cell's place in its layer."""
        for name in set(file.array_names("PERIOD")) - {"CONCENTRATION"}:
            raise InputError(understood.complaint(file, "array", name))
        data, blocks = self._simulation.loaded(Package("SPC", "", file)), file.period_blocks()
        result = np.zeros(self._cells.count // self._cells.places(self._cells.count - 1)[0])
        for span in self._schedule.spans(by_step=False):
            if span.period in blocks and blocks[span.period].lines:
                with reading(file.path):
                    result = np.array(data.concentration.get_data(span.period, apply_mult=True), float).reshape(
                        result.shape)
            yield span, result

    def _from_file(self, file: InputFile, name: str, is_mixed: bool, draft: Draft) -> None:
        if complaints := understood.complaints(file, "SPC"):
            raise InputError("\n".join(complaints))
        has_arrays = "READASARRAYS" in file.keywords("OPTIONS")
        history = History(file)
        for span, values in self._arrays(file) if has_arrays else self._listed(file):
            entering: dict[int, float] = {}
            for record in (record for step in self._steps_in(span) for record in self._flow.records(step, name)):
                nodes, rates = record["node"] - 1, record["q"]
                own = values[nodes % len(values)] if has_arrays else values.take(record["node2"] - 1, mode="clip")
                if is_mixed:
                    _leave_solute_behind(file, name, own[rates < 0], draft)
                for cell, value in zip(nodes[rates > 0].tolist(), own[rates > 0].tolist()):
                    if entering.setdefault(cell, value) != value:
                        file.refuse(f"{name} brings water of two concentrations into {self._cells.name(cell)}. Give "
                                    "them as an auxiliary variable instead.")
            history.add(span.begin, entering)
        if factor := history.table():
            draft.set(f"Package {name}", "Value", "1")
            draft.set(f"Package {name}", "Factor", factor)
        else:
            number = list(self._flow.packages).index(name) + 1
            draft.set(f"Package {name}", "Value", history.formula(draft, f"inflow{number}"))


def _end(step: FlowStep) -> float:
    return step.end


def _leave_solute_behind(file: InputFile, name: str, values: Reals, draft: Draft) -> None:
    """With MIXED, leaving water takes the lesser of these values and its cell's."""
    if values.any():
        file.refuse(f"the MIXED source {name} cannot be carried over, unless its value is 0 wherever water leaves.")
    if len(values):
        draft.set(f"Package {name}", "Outflow share", "0")
