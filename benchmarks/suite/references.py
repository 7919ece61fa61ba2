"""Converged values at the points, which owe nothing to Ventcel."""

from dataclasses import replace

from .bench import Bench
from .freefem import FreeFem
from .problems import Answer, Problem, Reference
from .resolution import Resolution
from .timing import measure

RESOLUTIONS = {"drift": Resolution(45, 45, ((50,),)),
               "channel": Resolution(48, 90, ((400,),)),
               "far-field": Resolution(75, 45, ((1, 12, 12, 12, 60, 16, 16),))}


def converge(bench: Bench, problem: Problem) -> tuple[Reference, float]:
    """The values, and how far they are from those on a mesh with two thirds of the cells along each axis."""
    fine = RESOLUTIONS[problem.name]
    reference = problem.reference(_extrapolated(bench, problem, fine).values)
    coarse = _extrapolated(bench, problem, replace(fine, x=fine.x * 2 // 3, y=fine.y * 2 // 3))
    return reference, coarse.error(reference)


def _extrapolated(bench: Bench, problem: Problem, resolution: Resolution) -> Answer:
    """Cubic elements, and Richardson's extrapolation from these steps and twice as many."""
    program = FreeFem("P3")

    def values(factor: int) -> tuple[float, ...]:
        stepped = replace(resolution, steps=(tuple(factor * count for count in resolution.steps[0]),))
        job = program.prepare(bench, problem, stepped)
        measure(job)
        return program.read_answer(problem, stepped, job.folder).values

    return Answer(tuple((4 * fine - coarse) / 3 for coarse, fine in zip(values(1), values(2))))
