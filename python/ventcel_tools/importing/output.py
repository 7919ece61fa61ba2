"""OC and OBS: when and where the concentration is reported."""

from collections.abc import Iterable

from ..errors import InputError
from . import understood
from .cells import Cells
from .draft import Draft, listed
from .input_file import InputFile, Row
from .schedule import Schedule
from .simulation import Model


def _chosen_steps(file: InputFile, setting: Row, n_steps: int) -> Iterable[int]:
    """In a stress period, from 1."""
    match [setting[0].upper(), *setting[1:]]:
        case ["ALL", *_]:
            return range(1, n_steps + 1)
        case ["FIRST", *_]:
            return [1]
        case ["LAST", *_]:
            return [n_steps]
        case ["FREQUENCY", every, *_]:
            return range(file.count(every), n_steps + 1, file.count(every))
        case ["STEPS", *steps]:
            return [step for step in map(file.count, steps) if step <= n_steps]
    raise InputError(understood.complaint(file, "setting", " ".join(setting).upper()))


def _carry_over_times(file: InputFile, schedule: Schedule, draft: Draft) -> None:
    blocks, ends = file.period_blocks(), set()
    rows: list[Row] = []
    for period, (first, last) in enumerate(zip(schedule.first_steps, schedule.first_steps[1:])):
        rows = file.rows_of(blocks[period], 3) if period in blocks else rows
        for action, quantity, *setting in rows:
            if action.upper() not in ("SAVE", "PRINT") or quantity.upper() not in ("CONCENTRATION", "BUDGET"):
                raise InputError(understood.complaint(file, "entry", f"{action} {quantity}".upper()))
            if quantity.upper() == "CONCENTRATION":
                ends |= {first + step for step in _chosen_steps(file, setting, last - first)}
    if ends:
        draft.set("Output", "Times", listed(schedule.times[sorted(ends)]))


def _carry_over_observations(file: InputFile, cells: Cells, draft: Draft) -> None:
    for name, kind, *place in file.rows("CONTINUOUS", 2 + len(cells.shape)):
        if kind.upper() != "CONCENTRATION":
            file.refuse(f"the observation {name} of {kind.upper()} cannot be carried over: only concentrations are "
                        "observed.")
        cell = cells.find([file.count(word) - 1 for word in place[:len(cells.shape)]], file)
        draft.set(draft.free_section("Observation", name), "Cell", listed(cells.places(cell)))


def carry_over_output(model: Model, cells: Cells, schedule: Schedule, draft: Draft) -> None:
    if control := model.get("OC"):
        _carry_over_times(control.file, schedule, draft)
    if observations := model.get("OBS"):
        _carry_over_observations(observations.file, cells, draft)
    others = [row[-1] for kind in ("MST", "IST", "OC") for package in model.all(kind)
              for row in package.file.rows("OPTIONS")
              if row[1:] and row[1].upper() == "FILEOUT" and row[0].upper() != "CONCENTRATION"]
    if others:
        draft.notes.append(f"The run does not write {', '.join(map(ascii, others))}; its budget.csv has the masses.")
