"""The cases of parameters/benchmarks as plain data, from which the other programs' input is written."""

import math
from dataclasses import dataclass
from itertools import product

from .resolution import Axis, Resolution

Point = tuple[float, ...]


@dataclass(frozen=True)
class Gaussian:
    """height exp(-sharpness |p - centre|^2)"""

    height: float = 0
    sharpness: float = 0
    centre: Point = (0, 0)

    def __call__(self, point: Point) -> float:
        return self.height * math.exp(-self.sharpness * math.dist(point, self.centre) ** 2)

    def __str__(self) -> str:
        squares = " + ".join(f"({name} - {value})^2" for name, value in zip("xyz", self.centre))
        return f"{self.height:e} * exp(-{self.sharpness:e} * ({squares}))"


@dataclass(frozen=True)
class Box:
    """height inside a rectangle, and zero outside."""

    height: float = 1
    x: tuple[float, float] = (-1e9, 1e9)
    y: tuple[float, float] = (-1e9, 1e9)

    def __call__(self, point: Point) -> float:
        return self.height * (self.x[0] < point[0] < self.x[1] and self.y[0] < point[1] < self.y[1])

    def __str__(self) -> str:
        return f"{self.height:e} * (x > {self.x[0]} && x < {self.x[1]} && y > {self.y[0]} && y < {self.y[1]})"


@dataclass(frozen=True)
class Material:
    """The dispersivities are for a velocity along an axis."""

    where: Box
    diffusion: float
    velocity: Point = (0, 0)
    porosity: float = 1
    dispersivities: tuple[float, float] = (0, 0)

    def dispersion(self, axis: int) -> float:
        """With the diffusion."""
        speeds = [abs(component) for component in (*self.velocity, 0)]
        along, across = self.dispersivities
        return self.diffusion + along * speeds[axis] + across * (sum(speeds) - speeds[axis])


@dataclass(frozen=True)
class Period:
    end: float
    source: bool = True
    reported: bool = True


@dataclass(frozen=True)
class Problem:
    """w dc/dt + div(u c - D grad c) + w decay c = source (1 + sin(pulsation t)), with all velocities parallel.

    In three dimensions, z is like y.
    """

    name: str
    x: Axis
    y: Axis
    periods: tuple[Period, ...]
    materials: tuple[Material, ...]  # a later one wins
    points: tuple[Point, ...]  # where results are compared
    first_guess: Resolution  # where a search starts
    initial: Gaussian = Gaussian()
    source: Gaussian | Box = Gaussian()
    pulsation: float = 0
    decay: float = 0
    open_boundary: bool = False  # or else c = 0 on it
    own_peaks: bool = False  # each point's error is relative to its own peak, not to the highest of all
    is_large: bool = False  # then only elements of high order are tried, and only for the least error

    @property
    def dimension(self) -> int:
        return len(self.points[0])

    def material(self, point: Point) -> Material:
        return next(material for material in reversed(self.materials) if material.where(point))

    @property
    def lengths(self) -> list[float]:
        """Of the periods."""
        ends = [period.end for period in self.periods]
        return [end - start for start, end in zip([0, *ends], ends)]

    def reference(self, values: tuple[float, ...]) -> "Reference":
        n = len(self.points)
        return Reference(values, tuple(max(values[i % n::n] if self.own_peaks else values) for i in range(len(values))))


@dataclass(frozen=True)
class Reference:
    """The true values, and the peaks that their errors are relative to."""

    values: tuple[float, ...]
    peaks: tuple[float, ...]


@dataclass(frozen=True)
class Answer:
    """What every program reports: the values at the points, for one time after another."""

    values: tuple[float, ...]

    def errors(self, reference: Reference) -> list[float]:
        return [(got - true) / peak
                for got, true, peak in zip(self.values, reference.values, reference.peaks, strict=True)]

    def error(self, reference: Reference) -> float:
        return max(abs(error) if math.isfinite(error) else math.inf for error in self.errors(reference))


DRIFT = Problem(
    name="drift",
    x=Axis(edges=(0, 0.2, 0.55, 1), shares=(0.18, 0.57, 0.25), gradings=(1 / 3, 1, 6)),
    y=Axis(edges=(0, 0.2, 0.65, 1), shares=(0.17, 0.63, 0.2), gradings=(1 / 3, 1, 5)),
    periods=(Period(0.25),),
    materials=(Material(Box(), 0.02, (0.5, 1)),),
    initial=Gaussian(1, 100, (0.3, 0.3)),
    points=((0.426, 0.551), (0.301, 0.551), (0.551, 0.551), (0.426, 0.426), (0.426, 0.676), (0.551, 0.701)),
    first_guess=Resolution(40, 40, (16,)))

CHANNEL = Problem(
    name="channel",
    x=Axis(edges=(0, 0.125, 0.2, 1), shares=(0.6, 0.25, 0.15), gradings=(1, 3, 20)),
    y=Axis(edges=(0, 0.09, 0.33, 0.92, 1), shares=(0.05, 0.42, 0.45, 0.08), gradings=(1 / 6, 1, 3.5, 1 / 3)),
    periods=(Period(1),),
    materials=(Material(Box(), 0.001), Material(Box(x=(-1, 0.125)), 0.01, (0, 2))),
    source=Gaussian(1, 1600, (0.05, 0.15)), pulsation=16 * math.pi,
    points=((0.051, 0.201), (0.051, 0.301), (0.061, 0.451), (0.081, 0.601), (0.081, 0.851), (0.141, 0.501)),
    first_guess=Resolution(24, 100, (200,)))

FAR_FIELD = Problem(
    name="far-field",
    x=Axis(edges=(0, 18500, 21500, 25000), shares=(0.66, 0.28, 0.06), gradings=(1, 1, 6)),
    y=Axis(edges=(0, 200, 242, 248, 320, 600), shares=(0.17, 0.23, 0.1, 0.33, 0.17), gradings=(1 / 4, 1 / 4, 1, 5, 3)),
    periods=(Period(1e3, source=False, reported=False), Period(5e4), Period(1e5, reported=False),
             *(Period(end, source=False) for end in (2e5, 1e6, 3e6, 1e7))),
    materials=(Material(Box(), 5e-4, (-3e-2, 0), 0.1, (150, 1)),
               Material(Box(y=(-1, 200)), 5e-4, (-3e-3, 0), 0.1, (150, 1)),
               Material(Box(y=(200, 320)), 1e-6, porosity=0.001)),
    source=Box(1e-9, (18500, 21500), (242, 248)), decay=4.4e-8, open_boundary=True,
    points=((20125, 245), (125, 170), (125, 390)), own_peaks=True,
    first_guess=Resolution(40, 40, (1, 4, 4, 4, 16, 8, 8)))

# The Darcy flux in each layer of two metres, from the bottom up.
FLUXES = (0.02, 0.11, 0.05, 0.2, 0.008, 0.07, 0.25, 0.03, 0.14, 0.004, 0.09, 0.04)

SECTION = Problem(
    name="section",
    x=Axis(edges=(0, 60, 600), shares=(0.25, 0.75), gradings=(1, 3)),
    y=Axis(edges=tuple(range(0, 25, 2)), shares=(1 / 12,) * 12, gradings=(1,) * 12),
    periods=(Period(500),),
    materials=tuple(Material(Box(y=(2 * i, 2 * i + 2)), 1e-4, (flux, 0), 0.25, (0.25, 0.025))
                    for i, flux in enumerate(FLUXES)),
    initial=Gaussian(1, 0.04, (20, 12)), open_boundary=True,
    points=tuple(product((41.3 + 36.7 * i for i in range(11)), (3.1, 7.1, 10.9, 13.3, 16.7, 20.9))),
    first_guess=Resolution(180, 36, (150,)), is_large=True)

CLOUD = Problem(
    name="cloud",
    x=Axis(edges=(0, 200), shares=(1,), gradings=(2.5,)),
    y=Axis(edges=(-24, 0, 24), shares=(0.5, 0.5), gradings=(1 / 3, 3)),
    periods=(Period(400),),
    materials=(Material(Box(), 0, (0.075, 0), 0.25, (0.5, 0.05)),),
    initial=Gaussian(1, 0.02, (22, 0, 0)), open_boundary=True,
    points=tuple(product((121.3, 132.7, 141.9, 150.1, 163.7), (0.3, 5.9), (-0.7, -8.3))),
    first_guess=Resolution(64, 20, (75,)), is_large=True)

PROBLEMS = {problem.name: problem for problem in (DRIFT, CHANNEL, FAR_FIELD, SECTION, CLOUD)}


def in_free_space(problem: Problem) -> Reference:
    """The closed form of a Gaussian in one material, without the boundary, which is far from the points."""
    start, (material,), (period,) = problem.initial, problem.materials, problem.periods
    time = period.end / material.porosity

    def factor(axis: int, place: float) -> float:
        spread = 1 + 4 * material.dispersion(axis) * start.sharpness * time
        centre = start.centre[axis] + (*material.velocity, 0)[axis] * time
        return math.exp(-start.sharpness * (place - centre) ** 2 / spread) / math.sqrt(spread)

    return problem.reference(tuple(start.height * math.prod(map(factor, range(3), point)) for point in problem.points))
