"""The cases of parameters/benchmarks as plain data, from which the other programs' input is written."""

import math
from dataclasses import dataclass

from .resolution import Axis, Resolution

Point = tuple[float, float]


@dataclass(frozen=True)
class Gaussian:
    """height exp(-sharpness |p - centre|^2)"""

    height: float = 0
    sharpness: float = 0
    centre: Point = (0, 0)

    def __call__(self, point: Point) -> float:
        return self.height * math.exp(-self.sharpness * math.dist(point, self.centre) ** 2)

    def __str__(self) -> str:
        x, y = self.centre
        return f"{self.height:e} * exp(-{self.sharpness:e} * ((x - {x})^2 + (y - {y})^2))"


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


@dataclass(frozen=True)
class Period:
    end: float
    source: bool = True
    reported: bool = True


@dataclass(frozen=True)
class Problem:
    """w dc/dt + div(u c - D grad c) + w decay c = source (1 + sin(pulsation t)), with all velocities parallel."""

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
    named_material: str = ""  # the case file's name for the last material, which may take steps of its own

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
    first_guess=Resolution(40, 40, ((16,),)))

CHANNEL = Problem(
    name="channel",
    x=Axis(edges=(0, 0.125, 0.2, 1), shares=(0.6, 0.25, 0.15), gradings=(1, 3, 20)),
    y=Axis(edges=(0, 0.09, 0.33, 0.92, 1), shares=(0.05, 0.42, 0.45, 0.08), gradings=(1 / 6, 1, 3.5, 1 / 3)),
    periods=(Period(1),),
    materials=(Material(Box(), 0.001), Material(Box(x=(-1, 0.125)), 0.01, (0, 2))), named_material="channel",
    source=Gaussian(1, 1600, (0.05, 0.15)), pulsation=16 * math.pi,
    points=((0.051, 0.201), (0.051, 0.301), (0.061, 0.451), (0.081, 0.601), (0.081, 0.851), (0.141, 0.501)),
    first_guess=Resolution(24, 100, ((200,),)))

FAR_FIELD = Problem(
    name="far-field",
    x=Axis(edges=(0, 18500, 21500, 25000), shares=(0.66, 0.28, 0.06), gradings=(1, 1, 6)),
    y=Axis(edges=(0, 200, 242, 248, 320, 600), shares=(0.17, 0.23, 0.1, 0.33, 0.17), gradings=(1 / 4, 1 / 4, 1, 5, 3)),
    periods=(Period(1e3, source=False, reported=False), Period(5e4), Period(1e5, reported=False),
             *(Period(end, source=False) for end in (2e5, 1e6, 3e6, 1e7))),
    materials=(Material(Box(), 5e-4, (-3e-2, 0), 0.1, (150, 1)),
               Material(Box(y=(-1, 200)), 5e-4, (-3e-3, 0), 0.1, (150, 1)),
               Material(Box(y=(200, 320)), 1e-6, porosity=0.001)), named_material="clay",
    source=Box(1e-9, (18500, 21500), (242, 248)), decay=4.4e-8, open_boundary=True,
    points=((20125, 245), (125, 170), (125, 390)), own_peaks=True,
    first_guess=Resolution(40, 40, ((1, 4, 4, 4, 16, 8, 8),)))

PROBLEMS = {problem.name: problem for problem in (DRIFT, CHANNEL, FAR_FIELD)}


def drift_in_the_plane() -> Reference:
    """The closed form of DRIFT without its boundary, which takes 0.2% of the mass and is far from the points."""
    start, (material,), (period,) = DRIFT.initial, DRIFT.materials, DRIFT.periods
    spread = 1 + 4 * material.diffusion * start.sharpness * period.end
    (x, y), (u, v) = start.centre, material.velocity
    final = Gaussian(start.height / spread, start.sharpness / spread, (x + u * period.end, y + v * period.end))
    return DRIFT.reference(tuple(map(final, DRIFT.points)))
