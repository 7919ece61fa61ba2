"""Each example's exact solution, and how far a run is from it. The tests and the pictures share these."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from numpy.typing import ArrayLike

from closed_forms import (Array, Layer, Member, UniformFlow, chain_in_column, chain_in_slab, disc_in_gradient,
                          fed_inlet, held_slab, line_source, pulse, single_fracture, two_layers)
from program import EXAMPLES, Fields, Run, run
from radial_forms import pulled_back, radial_injection

# Leij and van Genuchten's solution as Carr (2020) tabulates it, by time and depth.
COLUMN_TIMES = (0.2, 0.4, 0.6, 0.8)
COLUMN_DEPTHS = np.arange(0, 21, 2)
COLUMN_TABLE = np.array([[.884, .742, .561, .375, .222, .142, .063, .021, .005, .001, .000],
                         [.963, .915, .841, .746, .645, .579, .480, .372, .264, .168, .094],
                         [.987, .969, .940, .901, .858, .829, .781, .722, .651, .567, .473],
                         [.995, .988, .977, .962, .945, .933, .914, .889, .858, .819, .770]])
CHANNEL_WELLS = (20, 50, 80)
REPOSITORY_TIMES = (1e5, 2e5, 1e6)
REPOSITORY_HEIGHTS = (70, 85, 105)
SPILL_WELLS = np.array([[4.5, 1.5, -0.5], [7.5, 3.5, -1.5], [10.5, 4.5, -2.5]])
POINT_SOURCE_WELLS = np.array([[40, 0], [80, 0], [120, 0], [80, 20]])
RADIAL_TIMES = (3, 9, 27)
TRITIUM_TIMES = (100, 1000, 10000)
TRITIUM_POINTS = np.array([[0.25, 0], [0.5, 0], [1, 0], [2, 0], [0.5, 0.05], [0.5, 0.2]])
LANDFILL_LOAD = 0.15 * 200 * 150 * 100 / 20  # recharge x the landfill's area x its c, over the thickness


def column(x: ArrayLike, t: float) -> Array:
    return two_layers(x, t, Layer(10, 0.4, 20), Layer(30, 0.25, 5), flow=10)


def plume(points: Array, t: float) -> Array:
    aquifer = UniformFlow((0.25 * np.cos(np.pi / 6), 0.25 * np.sin(np.pi / 6)), 0.25, 5, 0.5)
    return 100 * aquifer.plume(points, t, spread=4)


def tritium(points: ArrayLike, t: float) -> Array:
    in_water = 1.3824e-4
    return single_fracture(points, t, 0.01, 0.5 * 0.01 + in_water, 1e-4, Layer(np.inf, 0.01, 1e-3 * in_water),
                           np.log(2) / (12.35 * 365.25))


def channel_head(x: Array) -> Array:
    return np.asarray(11 - (x + 20 / np.pi * (1 - np.cos(np.pi * x / 25))) / 100)


def channel_velocity(y: Array) -> Array:
    return np.where(abs(y) < 0.25, 50, 1e-4) / 100


def channel(x: ArrayLike, t: float) -> Array:
    """A channel that is mixed across its width, between thick walls that take up solute by diffusion."""
    porosity, half_width, speed = 0.25, 0.25, 2
    wall_capacity, wall_diffusion = 0.4 * 3, 4e-5 + 0.1 * 1e-6

    def uptake(s: complex) -> complex:
        return complex(np.sqrt(wall_capacity * wall_diffusion * s) / (porosity * half_width))

    return pulse(lambda age: fed_inlet(x, age, speed, 1 * speed + 4e-5 / porosity, uptake), t, 20)


def repository(y: ArrayLike, t: float) -> Array:
    """A vertical line far from the repository's ends. By symmetry, half of it is enough."""
    year = 3.15576e7
    waste, clay = Layer(5, 0.2, 2e-9 * year, source=1e-5), Layer(70, 0.05, 5e-12 * year)
    return pulse(lambda age: two_layers(abs(np.asarray(y) - 70), age, waste, clay, clean_end=True), t, 1e5)


def inclusion(points: Array) -> Array:
    return 4 + disc_in_gradient(points, inside=0.1, outside=1)


def spill(points: Array, t: float) -> Array:
    aquifer = UniformFlow((0.05, 0.02, -0.01), 0.5, 1, 0.2, decay=np.log(2) / 200)
    mass = 100 * aquifer.capacity * (2 * np.pi * 2.5**2)**1.5
    return np.asarray(mass * aquifer.cloud(points, t, spread=2.5))


INJECTION_TIMES = (0.25, 1, 4)


def injection(radius: Array, t: float) -> Array:
    return line_source(radius, t, rate=20, capacity=0.25, diffusion=0.25)


def point_source(points: Array, t: float) -> Array:
    return 0.01 * 1000 * UniformFlow((0.1, 0), 0.3, 10, 3).plume(points, t, spread=0)


def radial(r: ArrayLike, t: float) -> Array:
    return radial_injection(r, t, rate=100, porosity=0.3, dispersivity=10)


def push_and_pull(t: ArrayLike) -> Array:
    return pulled_back((np.asarray(t) - 10) / 10, dispersivity=0.25, radius=20)


NUCLIDES = ("I-129", "Np-237", "U-233", "Th-229")
IODINE = [Member(0.06, 1.5e-4, np.log(2) / 1.6e7)]
ACTINIDES = [Member(0.15 * retardation, 1e-3, np.log(2) / half_life)
             for retardation, half_life in ((100, 2.14e6), (40, 1.59e5), (300, 7.9e3))]
FAR_FIELD_TIMES = (1e5, 3e5, 1e6, 3e6, 1e7)


def held_in_clay(t: float) -> Array:
    """The moles of each nuclide in the clay and the vaults. Summed along the layer, the problem is one-dimensional."""
    thickness, band = np.array([100, 10]) / np.hypot(1, 0.04)
    return np.append(10 * chain_in_slab(IODINE, t, thickness, band), 50 * chain_in_slab(ACTINIDES, t, thickness, band))


def release_rates(t: float) -> Array:
    """The moles of each nuclide that leave the clay in a year: the loss that decay and ingrowth do not explain."""
    decayed = held_in_clay(t) * [member.decay for member in IODINE + ACTINIDES]
    change = (held_in_clay(1.0001 * t) - held_in_clay(0.9999 * t)) / (0.0002 * t)
    return np.asarray(np.append([0, 0], decayed[1:3]) - decayed - change)


def released(result: Run, nuclide: str) -> tuple[Array, Array]:
    """The times, and the moles that have passed from the clay into the two aquifers."""
    budget = result.table("budget", nuclide)
    return budget["time"], budget["transfer: clay -> sandstone"] + budget["transfer: clay -> limestone"]


def peak_release_ratios(result: Run) -> Array:
    """Each nuclide's largest release rate in a step, over the exact rate at the middle of that step."""
    ratios = []
    for index, nuclide in enumerate(NUCLIDES):
        times, moles = released(result, nuclide)
        rates = np.diff(moles) / np.diff(times)
        step = rates.argmax()
        ratios.append(rates[step] / release_rates((times[step] + times[step + 1]) / 2)[index])
    return np.array(ratios)


SOLVENTS = ("PCE", "TCE", "DCE", "VC")
SOLVENT_YIELDS = (1, 131.4 / 165.8, 96.9 / 131.4, 62.5 / 96.9)
SOLVENT_TIMES = (300, 1000, 3000)


def solvents(x: Array, t: float) -> Array:
    chain = [Member(0.25 * retardation, 10 * 0.04, np.log(2) / half_life / retardation, share)
             for retardation, half_life, share in zip((2.5, 1.8, 1.4, 1.1), (700, 400, 500, 300), SOLVENT_YIELDS)]
    return 100 * chain_in_column(x, t, chain, flow=0.04)


@dataclass(frozen=True)
class Comparison:
    run: Run
    computed: Array
    exact: Array

    def error(self) -> float:
        """The largest difference, over the largest exact value."""
        return float(abs(self.computed - self.exact).max() / abs(self.exact).max())


def _cell_means(fields: Fields, function: Callable[[Array], Array]) -> Array:
    """Over boxes, by two Gauss points in each direction."""
    offsets = (fields.corners - fields.centres[:, None]) / 3**0.5
    return np.asarray(np.mean([function(fields.centres + offset) for offset in offsets.swapaxes(0, 1)], axis=0))


def _column(result: Run) -> tuple[Array, Array]:
    return result.values(), np.array([column(COLUMN_DEPTHS, t) for t in COLUMN_TIMES])


def _plume(result: Run) -> tuple[Array, Array]:
    fields = result.fields()
    return fields["c"], _cell_means(fields, lambda points: plume(points, 200))


def _channel(result: Run) -> tuple[Array, Array]:
    times, curves = result.curves()
    days = np.arange(1, 121)
    return (np.column_stack([np.interp(days, times, curve) for curve in curves.T]),
            np.array([channel(CHANNEL_WELLS, day) for day in days]))


def _tritium(result: Run) -> tuple[Array, Array]:
    return result.values(), np.array([tritium(TRITIUM_POINTS, t) for t in TRITIUM_TIMES])


def network_outflow(result: Run) -> tuple[Array, Array]:
    """The middle of each two days, and the mass that leaves the network's block per day then."""
    days = np.arange(0, 61, 2)
    return days[1:] - 1, -np.diff(np.interp(days, result.budget("time"), result.budget("boundary: downstream"))) / 2


def _repository(result: Run) -> tuple[Array, Array]:
    return result.values(), np.array([repository(REPOSITORY_HEIGHTS, t) for t in REPOSITORY_TIMES])


def _inclusion(result: Run) -> tuple[Array, Array]:
    fields = result.fields()
    return fields["c"], inclusion(fields.centroids)


def _spill(result: Run) -> tuple[Array, Array]:
    fields = result.fields(dimension=3)
    return fields["c"], _cell_means(fields, lambda points: spill(points, 100))


def _injection(result: Run) -> tuple[Array, Array]:
    radius = np.linalg.norm(result.fields().centres, axis=1)
    return (np.array([result.fields(index)["c"] for index in range(len(INJECTION_TIMES))]),
            np.array([injection(radius, t) for t in INJECTION_TIMES]))


def _point_source(result: Run) -> tuple[Array, Array]:
    fields = result.fields()
    away = np.linalg.norm(fields.centres, axis=1) >= 20
    return fields["c"][away], point_source(fields.centres[away], 365)


def _radial(result: Run) -> tuple[Array, Array]:
    r = np.linalg.norm(result.fields().centres, axis=1)
    near = (r >= 5) & (r < 100)
    return (np.array([result.fields(k)["c"][near] for k in range(len(RADIAL_TIMES))]),
            np.array([radial(r[near], t) for t in RADIAL_TIMES]))


def _push_and_pull(result: Run) -> tuple[Array, Array]:
    times, curves = result.curves()
    return curves[times > 10, 0], push_and_pull(times[times > 10])


def discharges(result: Run) -> tuple[Array, Array]:
    """The ends of the steps; and the rates across the control plane, into the well and into the river."""
    times = result.budget("time")
    passed = [result.budget("transfer: (default) -> east"), -result.budget("well: supply"),
              -result.budget("boundary: river")]
    return times[1:], np.diff(passed) / np.diff(times)


def _landfill(result: Run) -> tuple[Array, Array]:
    plane, well, river = discharges(result)[1][:, -1]
    return np.array([plane, well + river]), np.full(2, LANDFILL_LOAD)


def _each_on_its_own_scale(computed: Array, exact: Array) -> tuple[Array, Array]:
    """Divides each species, along the first axis, by its largest exact value."""
    peaks = exact.reshape(len(exact), -1).max(axis=1)
    return (computed.T / peaks).T, (exact.T / peaks).T


def _far_field(result: Run) -> tuple[Array, Array]:
    budgets = [result.table("budget", nuclide) for nuclide in NUCLIDES]
    held = [np.interp(FAR_FIELD_TIMES, each["time"], each["mass: clay"] + each["mass: vaults"]) for each in budgets]
    return _each_on_its_own_scale(np.array(held), np.column_stack([held_in_clay(t) for t in FAR_FIELD_TIMES]))


def _solvent_column(result: Run) -> tuple[Array, Array]:
    outputs = [result.fields(index) for index in range(len(SOLVENT_TIMES))]
    return _each_on_its_own_scale(np.array([[fields[name] for fields in outputs] for name in SOLVENTS]),
                                  np.stack([solvents(outputs[0].centres[:, 0], t) for t in SOLVENT_TIMES], axis=1))


def _near_field(result: Run) -> tuple[Array, Array]:
    """Neptunium in the buffer, while the waste lasts."""
    depths, buffer, decay = np.array([0.1, 0.3, 0.5]), Layer(0.7, 0.4 * 500, 3e-3), np.log(2) / 2.14e6
    return result.values()[:2], np.array([1e-3 * held_slab(depths, t, buffer, decay) for t in (1e4, 1e5)])


SAMPLES: dict[str, Callable[[Run], tuple[Array, Array]]] = {
    "layered-column": _column, "oblique-plume": _plume, "fast-channel": _channel,
    "repository": _repository, "inclusion": _inclusion, "injection": _injection, "spill-3d": _spill,
    "point-source": _point_source, "radial-injection": _radial, "push-and-pull": _push_and_pull, "landfill": _landfill,
    "far-field": _far_field, "solvent-column": _solvent_column, "matrix-diffusion": _tritium,
    "near-field": _near_field}


def compare(name: str, *settings: str) -> Comparison:
    result = run(EXAMPLES / f"{name}.prm", *settings)
    return Comparison(result, *SAMPLES[name](result))
