"""Converged values at the points, which owe nothing to Ventcel."""

import math

from .bench import Bench
from .freefem import FreeFem
from .problems import Answer, Problem, Reference, in_free_space
from .resolution import Resolution
from .timing import measure

RESOLUTIONS = {"drift": Resolution(45, 45, (50,)),
               "channel": Resolution(48, 90, (400,)),
               "far-field": Resolution(75, 45, (1, 12, 12, 12, 60, 16, 16)),
               "section": Resolution(180, 48, (120,))}


def converge(bench: Bench, problem: Problem) -> tuple[Reference, float]:
    """The values, and how far they are from those with two thirds of the cells along each axis and of the steps."""
    if problem.name not in RESOLUTIONS:
        return in_free_space(problem), 0

    fine = RESOLUTIONS[problem.name]
    reference = problem.reference(_solved(bench, problem, fine).values)
    coarse = _solved(bench, problem, Resolution.of([math.ceil(count * 2 / 3) for count in fine.counts]))
    return reference, coarse.error(reference)


def _solved(bench: Bench, problem: Problem, resolution: Resolution) -> Answer:
    program = FreeFem(degree=4, time_order=4)
    job = program.prepare(bench, problem, resolution)
    measure(job)
    return program.read_answer(problem, resolution, job.folder)
