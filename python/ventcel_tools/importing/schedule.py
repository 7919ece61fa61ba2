"""The time steps of TDIS, and the periods that they make with those of the flow."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..arrays import Integers, Reals
from ..errors import InputError
from .draft import Draft, listed
from .input_file import InputFile
from .saved_flow import SavedFlow

MOST_STEPS = 1_000_000
_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Span:
    """A time in which sources and fixed values do not change."""

    period: int
    begin: float
    end: float


def _step_ends(length: float, steps: int, growth: float) -> Reals:
    lengths = np.exp(np.log(growth) * (np.arange(steps) - (steps - 1) * (growth > 1)))
    ends: Reals = length * (np.cumsum(lengths) / lengths.sum())
    ends[-1] = length
    return ends


class Schedule:
    def __init__(self, timing: InputFile, flow: SavedFlow, is_coupled: bool) -> None:
        n_periods = timing.dimension("NPER")
        rows = timing.rows("PERIODDATA", 3)
        if len(rows) != n_periods:
            timing.refuse(f"NPER is {n_periods}, but PERIODDATA has {len(rows)} lines.")
        periods = [(timing.number(row[0]), timing.count(row[1]), timing.number(row[2])) for row in rows]
        if sum(steps for _, steps, _ in periods) > MOST_STEPS:
            timing.refuse(f"there are more than the limit of {MOST_STEPS} time steps.")

        self._timing = timing
        self._is_adaptive = "ATS6" in timing.keywords("OPTIONS")
        flow_ends = defaultdict(list)
        for step in flow.steps:
            flow_ends[step.period].append(step.end)

        times = [0.0]
        self.first_steps = [0]  # of each stress period, and one beyond the last
        self._breaks = set()  # the times, by number, at which the step's length or the data may change
        for period, (length, steps, growth) in enumerate(periods):
            if length <= 0 or growth <= 0:
                timing.refuse(f"stress period {period + 1} needs a positive PERLEN and TSMULT.")
            ends = (times[-1] + _step_ends(length, steps, growth)).tolist()
            times += flow_ends[period][:-1] + ends[-1:] if self._is_adaptive and flow_ends[period][1:] else ends
            has_one_length = growth == 1 or self._is_adaptive
            self._breaks |= set(range(len(times) - (1 if has_one_length else steps), len(times)))
            self.first_steps.append(len(times) - 1)
        self.times: Reals = np.array(times)  # 0 and the end of each step
        if (short := np.diff(self.times) <= 1e-12 * self.times[1:]).any():
            timing.refuse(f"the step that ends at t = {self.times[1:][short][0]:g} is as short as round-off.")

        is_constant = len(flow.steps) == 1 and not is_coupled and not any(
            record.any() for kind in ("STO-SS", "STO-SY") for record in flow.records(flow.steps[0], kind))
        if not is_constant:
            self._follow(flow)

    def _follow(self, flow: SavedFlow) -> None:
        """MODFLOW pairs the steps of flow and transport by their numbers, and Ventcel by their times."""
        counts = np.bincount([step.period for step in flow.steps], minlength=self.n_periods)
        saved = set()
        for step in (step for step in flow.steps if step.period < self.n_periods):
            first, last = self.first_steps[step.period:step.period + 2]
            end = last if counts[step.period] == 1 else min(first + step.number + 1, last)
            if abs(step.end - self.times[end]) > _ROUND_OFF * step.end:
                raise InputError(f"{flow.budget}: step {step.number + 1} of stress period {step.period + 1} ends at "
                                 f"t = {step.end:.10g}, but the transport needs its flow until {self.times[end]:.10g}. "
                                 "Give both the same stress periods, and save every step of the flow.")
            self.times[end] = step.end
            saved.add(end)
        for period, end in enumerate(self.first_steps[1:], 1):
            if end not in saved:
                raise InputError(f"{flow.budget} lacks the last step of stress period {period}. Run the flow model "
                                 "for all stress periods, with SAVE BUDGET ALL in its OC package.")
        self._breaks |= saved

    @property
    def n_periods(self) -> int:
        return len(self.first_steps) - 1

    def spans(self, by_step: bool) -> list[Span]:
        """The stress periods, or their steps."""
        if by_step and self._is_adaptive:
            self._timing.refuse("ATS6 cannot be carried over together with a time series (TS6).")
        spans = []
        for period, (first, last) in enumerate(zip(self.first_steps, self.first_steps[1:])):
            times = self.times[first:last + 1] if by_step else self.times[[first, last]]
            spans += [Span(period, begin, end) for begin, end in zip(times, times[1:])]
        return spans

    def carry_over(self, draft: Draft) -> None:
        breaks = sorted(self._breaks)
        steps: Integers = np.diff([0, *breaks])
        draft.set("Time", "End", listed(self.times[breaks]))
        if self._is_adaptive:
            draft.set("Time", "Tolerance", "1e-3")
            draft.notes.append("Time/Tolerance takes the place of ATS. Output within a stress period is at the flow's "
                               "steps, or else at those of TDIS.")
        else:
            draft.set("Time", "Steps", "; ".join(map(str, steps if np.ptp(steps) else steps[:1])))
            draft.notes.append("The case keeps MODFLOW's steps. For steps that meet an accuracy, set Time/Tolerance.")
