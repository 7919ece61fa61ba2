"""CNC and SRC. Cells that are held at the same times, and fed alike, make one material."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Reals
from .cells import Cells
from .draft import Draft, number
from .history import MOST_VALUES, History, table
from .input_file import reading
from .saved_flow import SavedFlow
from .schedule import Schedule, Span
from .series import Values
from .simulation import Package, Simulation

_Entry = tuple[int, object, object]  # the cell, the value and its multiplier


def _entries(simulation: Simulation, package: Package, cells: Cells, n_periods: int) -> dict[int, list[_Entry]]:
    """For each stress period that has a block."""
    file, data = package.file, simulation.loaded(package).stress_period_data
    multiplier = (package.options.get("AUXMULTNAME") or [""])[0].upper()
    entries: dict[int, list[_Entry]] = {}
    for period, block in file.period_blocks().items():
        if period >= n_periods:
            break
        with reading(file.path):
            rows: Any = data.get_data(period) if block.lines else []
            if block.lines and "(BINARY)" not in block.lines[0].upper():
                n_lines = len(file.rows_of(block))
                rows = rows if n_lines else []
                if n_lines != len(rows):
                    file.refuse(f"PERIOD {period + 1} has {n_lines} lines, of which FloPy reads {len(rows)}.")
            columns = [name.upper() for name in rows.dtype.names] if len(rows) else [multiplier]
            if multiplier and multiplier not in columns:
                file.refuse(f"AUXMULTNAME names {multiplier}, which is no auxiliary variable.")
            entries[period] = [(cells.find(row[0], file), row[1], row[columns.index(multiplier)] if multiplier else 1)
                               for row in rows]
    return entries


@dataclass(frozen=True)
class _Listed:
    package: Package  # the first that names the cell
    values: Reals  # [span], NaN where no package names it


def _by_cell(simulation: Simulation, kind: str, cells: Cells, spans: list[Span]) -> dict[int, _Listed]:
    """Sources in one cell add up."""
    result: dict[int, _Listed] = {}
    for package in simulation.transport.all(kind):
        values, entries = Values(package.file), _entries(simulation, package, cells, spans[-1].period + 1)
        current: list[_Entry] = []
        for count, span in enumerate(spans):
            current = entries.get(span.period, current)
            for cell, value, multiplier in current:
                if cell not in result:
                    if len(result) * len(spans) > MOST_VALUES:
                        package.file.refuse(f"cells times periods or steps are more than the limit of {MOST_VALUES}.")
                    result[cell] = _Listed(package, np.full(len(spans), np.nan))
                history = result[cell].values
                if np.isnan(history[count]):
                    history[count] = 0
                elif kind == "CNC":
                    package.file.refuse(f"{cells.name(cell)} is held twice in stress period {span.period + 1}.")
                history[count] += values.over(value, span) * values.over(multiplier, span)
    return result


def _box(cells: Cells, members: list[int]) -> str | None:
    """A condition for these cells, if they fill a box of layers, rows and columns."""
    places = cells.places(members)
    low, high = places.min(axis=0), places.max(axis=0)
    if np.prod(high - low + 1) != len(members):
        return None
    return " && ".join(f"{name} == {a}" if a == b else f"{name} >= {a} && {name} <= {b}"
                       for name, a, b in zip(("layer", "row", "column"), low, high))


class Zones:
    def __init__(self, simulation: Simulation, cells: Cells, flow: SavedFlow, schedule: Schedule) -> None:
        self._cells = cells
        packages = simulation.transport.all("CNC") + simulation.transport.all("SRC")
        spans = schedule.spans(by_step=any("TS6" in package.options for package in packages))
        self._begins = [span.begin for span in spans]
        self._held = _by_cell(simulation, "CNC", cells, spans)
        self._fed = {cell: _Listed(listed.package, np.nan_to_num(listed.values))
                     for cell, listed in _by_cell(simulation, "SRC", cells, spans).items()
                     if np.nan_to_num(listed.values).any()}
        self._require_water(flow)

    def _require_water(self, flow: SavedFlow) -> None:
        """MODFLOW silently loses a source in a cell that has dried out, and Ventcel would not."""
        fed = np.array(list(self._fed), dtype=np.int64)
        ends = [step.end for step in flow.steps[:-1]] + [np.inf]
        for step, begin, end in zip(flow.steps, [0.0, *ends], ends) if self._fed else []:
            spans = slice(bisect_right(self._begins, begin) - 1, bisect_left(self._begins, end))
            for cell in fed[flow.dry_and_idle(step, fed, self._cells.row_starts)]:
                if self._fed[cell].values[spans].any():
                    self._fed[cell].package.file.refuse(
                        f"{self._cells.name(cell)} is dry in stress period {step.period + 1}, and MODFLOW drops its "
                        "source then. Move the source to a wet cell, or switch it off.")

    def _likeness(self, cell: int) -> tuple[object, ...]:
        """A material shares its mass rate by volume."""
        held, fed = self._held.get(cell), self._fed.get(cell)
        return (held and (held.package.name, np.isnan(held.values).tobytes()),
                fed and (fed.package.name, *(f"{rate:.11e}" for rate in fed.values / self._cells.volumes[cell])))

    def carry_over(self, draft: Draft) -> None:
        zones = defaultdict(list)
        for cell in self._held | self._fed:
            zones[self._likeness(cell)].append(cell)
        numbers = np.zeros(self._cells.count)
        for count, members in enumerate(zones.values(), 1):
            numbers[members] = count
        for count, members in enumerate(zones.values(), 1):
            section = draft.free_section("Material", (self._held.get(members[0]) or self._fed[members[0]]).package.name)
            draft.set(section, "Where", _box(self._cells, members) or f"{draft.array('zone', numbers)} == {count}")
            if members[0] in self._held:
                self._hold(members, section, f"held{count}", draft)
            if members[0] in self._fed:
                self._feed(members, section, draft)

    def _hold(self, members: list[int], section: str, name: str, draft: Draft) -> None:
        first = self._held[members[0]]
        history = History(first.package.file)
        for count in np.flatnonzero(~np.isnan(first.values)):
            history.add(self._begins[count], {cell: self._held[cell].values[count] for cell in members})
        draft.set(section, "Fixed concentration", history.table() or history.formula(draft, name))
        if np.isnan(first.values).any():
            draft.set(section, "Fixed during", table(self._begins, ~np.isnan(first.values)))

    def _feed(self, members: list[int], section: str, draft: Draft) -> None:
        total = np.sum([self._fed[cell].values for cell in members], axis=0)
        if np.ptp(total) == 0:
            draft.set(section, "Mass rate", number(total[0]))
        elif draft.has("Material", "Source"):  # one factor would multiply both
            self._fed[members[0]].package.file.refuse(
                "a source that changes in time cannot be carried over together with a negative ZERO_ORDER_DECAY.")
        else:
            draft.set(section, "Mass rate", "1")
            draft.set(section, "Source factor", table(self._begins, total))
