"""Test case 1: Table 1 (space) and Table 2 (time), for each condition and iteration."""

from dataclasses import dataclass

from ventcel import RunFolder

from ..case import Case, display_name
from ..results import Row
from ..runner import Runner
from ..studies.refinement import QUANTITIES, rate
from . import printed
from .cases import paper_case

_PRINTED_CONDITION = "weighted ventcel"  # the one that the paper's errors hold for


@dataclass(frozen=True)
class Table:
    paper: printed.PrintedTable
    levels: int
    runs: dict[tuple[int, str, str], RunFolder]  # by level, iteration and condition

    def rows(self) -> list[Row]:
        rows: list[Row] = []
        for (level, iteration, condition), run in self.runs.items():
            row: dict[str, object] = {
                self.paper.heading: self.paper.levels[level], "method": iteration, "condition": condition,
                "iterations": run.iterations, "paper_iterations": self.paper.iterations[iteration, condition][level]}
            for quantity in QUANTITIES:
                row[f"{quantity}_error"] = run.errors[quantity]
                row[f"{quantity}_rate"] = self._rate(level, iteration, condition, quantity)
                row[f"paper_{quantity}_error"] = (self.paper.errors[quantity][level]
                                                  if condition == _PRINTED_CONDITION else None)
            rows.append(row)
        return rows

    def comparison(self) -> list[Row]:
        """In the paper's layout, with its numbers in brackets."""
        levels = range(self.levels)
        lines: dict[str, list[str]] = {}
        for quantity in QUANTITIES:
            errors = zip((self.runs[n, "gmres", _PRINTED_CONDITION].errors[quantity] for n in levels),
                         self.paper.errors[quantity])
            rates = zip((self._rate(n, "gmres", _PRINTED_CONDITION, quantity) for n in levels[1:]),
                        self.paper.rates[quantity])
            lines[f"Error of the {quantity}"] = [f"{ours:.4f} ({theirs:.4f})" for ours, theirs in errors]
            if self.levels > 1:
                lines[f"Rate of the {quantity}"] = ["", *(f"{ours:.2f} ({theirs:.2f})" for ours, theirs in rates)]
        for (iteration, condition), counts in self.paper.iterations.items():
            lines[display_name(f"{iteration}, {condition}")] = [
                f"{self.runs[n, iteration, condition].iterations} ({counts[n]})" for n in levels]
        return [{self.paper.heading: name, **dict(zip(self.paper.levels, cells))} for name, cells in lines.items()]

    def _rate(self, level: int, iteration: str, condition: str, quantity: str) -> float | None:
        if level == 0:
            return None
        coarse, fine = (self.runs[n, iteration, condition].errors for n in (level - 1, level))
        return rate(coarse, fine, quantity)


def _measure(runner: Runner, task: str, paper: printed.PrintedTable, levels: list[Case]) -> Table:
    cases = {(level, iteration, condition): case.with_condition(condition).with_iteration(iteration).with_fields(False)
             for level, case in enumerate(levels) for iteration, condition in paper.iterations}
    return Table(paper, len(levels), runner.run_all(task, cases))


def in_space(runner: Runner, levels: int) -> Table:
    return _measure(runner, "Table 1", printed.SPACE, [paper_case("smooth", 20 << n) for n in range(levels)])


def in_time(runner: Runner, levels: int) -> Table:
    case = paper_case("smooth", 200).with_keys({"Time/End": 1})
    return _measure(runner, "Table 2", printed.TIME, [case.with_steps([[8 << n, 6 << n]]) for n in range(levels)])
