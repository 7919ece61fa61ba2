"""Exact solutions of w dc/dt + div(u c - D grad c) + w k c = f, for the tests and the pictures."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import expm
from scipy.special import erfc, erfcx, gammaincc, roots_legendre

Array = NDArray[Any]


def invert_laplace(transform: Callable[[complex], Array], t: float, nodes: int = 32) -> Array:
    """Talbot's contour. Good to six digits while the distance travelled is under about 100 dispersivities."""
    angle = np.pi * np.arange(1, nodes) / nodes
    cot, radius = 1 / np.tan(angle), 0.4 * nodes / t
    contour = radius * np.append(1, angle * (cot + 1j))
    weights = np.append(0.5, 1 + 1j * (angle + (angle * cot - 1) * cot)) * np.exp(t * contour)
    return np.asarray(radius / nodes * np.real(weights @ np.array([transform(s) for s in contour])))


def pulse(step_response: Callable[[float], Array], t: float, duration: float) -> Array:
    """The response to data that is switched on at 0 and off at `duration`."""
    return step_response(t) - step_response(t - duration) if t > duration else step_response(t)


@dataclass(frozen=True)
class Layer:
    end: float
    capacity: float
    diffusion: float
    source: float = 0


def two_layers(x: ArrayLike, t: float, first: Layer, second: Layer, flow: float = 0, clean_end: bool = False) -> Array:
    """Two layers from x = 0, where water enters with c = 1. The far end has c = 0 if clean, or else no gradient."""
    places = np.asarray(x, float)

    def transform(s: complex) -> Array:
        def modes(layer: Layer, start: float, at: ArrayLike) -> tuple[Array, Array]:
            """The two exponentials, each at most 1 in its layer, and their diffusive fluxes."""
            root = np.sqrt(flow**2 + 4 * layer.diffusion * layer.capacity * s)
            rates = np.array([flow - root, flow + root]) / (2 * layer.diffusion)
            values = np.exp(rates * (np.clip(at, start, layer.end)[..., None] - [start, layer.end]))
            return values, -layer.diffusion * rates * values

        rise = [layer.source / (layer.capacity * s * s) for layer in (first, second)]
        inlet, left = modes(first, 0, 0), modes(first, 0, first.end)
        right, outlet = modes(second, first.end, first.end), modes(second, first.end, second.end)
        weights = np.linalg.solve(
            np.array([[*(flow * inlet[0] + inlet[1]), 0, 0], [*left[0], *-right[0]], [*left[1], *-right[1]],
                      [0, 0, *outlet[0 if clean_end else 1]]]),
            np.array([flow * (1 / s - rise[0]), rise[1] - rise[0], 0, -rise[1] if clean_end else 0]))
        return np.where(places <= first.end, rise[0] + modes(first, 0, places)[0] @ weights[:2],
                        rise[1] + modes(second, first.end, places)[0] @ weights[2:])

    return invert_laplace(transform, t)


def held_inlet(x: ArrayLike, t: float, speed: float, dispersion: float, decay: float = 0) -> Array:
    """A half-line with c = 1 at x = 0. The speed is u / w, the dispersion D / w. Without decay: Ogata and Banks."""
    at, width = np.asarray(x, float), np.sqrt(4 * dispersion * t)
    front = np.sqrt(speed**2 + 4 * decay * dispersion)
    behind = np.exp((speed - front) * at / (2 * dispersion)) * erfc((at - front * t) / width)
    ahead = np.exp(-((at - speed * t) / width)**2 - decay * t) * erfcx((at + front * t) / width)
    return np.asarray((behind + ahead) / 2)


def fed_inlet(x: ArrayLike, t: float, speed: float, dispersion: float, loss: Callable[[complex], complex]) -> Array:
    """A half-line where water enters with c = 1. `loss` is the Laplace transform of a rate: k, for plain decay."""
    def transform(s: complex) -> Array:
        root = np.sqrt(speed**2 + 4 * dispersion * (s + loss(s)))
        return np.asarray(2 * speed / (s * (speed + root)) * np.exp((speed - root) * np.asarray(x) / (2 * dispersion)))

    return invert_laplace(transform, t)


def heated_wall(x: ArrayLike, t: float, capacity: float, diffusion: float) -> Array:
    """A still half-line that takes a unit flux at x = 0."""
    width = np.sqrt(4 * diffusion * t / capacity)
    scaled = np.asarray(x) / width
    return np.asarray(width / diffusion * (np.exp(-scaled**2) / np.sqrt(np.pi) - scaled * erfc(scaled)))


@dataclass(frozen=True)
class UniformFlow:
    """An unbounded aquifer, in any dimension."""
    velocity: Sequence[float]
    capacity: float
    longitudinal: float
    transverse: float
    decay: float = 0

    def cloud(self, points: Array, t: float, spread: float) -> Array:
        """c from a unit mass that starts at the origin as a bell of standard deviation `spread`."""
        v = np.array(self.velocity) / self.capacity
        speed, one = np.linalg.norm(v), np.eye(len(v))
        dispersion = self.transverse * speed * one + (self.longitudinal - self.transverse) * np.outer(v, v) / speed
        covariance, offset = spread**2 * one + 2 * t * dispersion, points - v * t
        exponent = -np.sum(offset @ np.linalg.inv(covariance) * offset, axis=-1) / 2 - self.decay * t
        return np.asarray(np.exp(exponent) / np.sqrt(np.linalg.det(2 * np.pi * covariance)) / self.capacity)

    def plume(self, points: Array, t: float, spread: float) -> Array:
        """c from such a bell released at unit rate since t = 0."""
        nodes, weights = roots_legendre(100)
        return np.asarray(t / 2 * weights @ np.array([self.cloud(points, t * (1 + n) / 2, spread) for n in nodes]))


def disc_in_gradient(points: Array, inside: float, outside: float) -> Array:
    """The steady c around the unit disc, which tends to x far away. The arguments are the two diffusions."""
    contrast = (outside - inside) / (outside + inside)
    return np.asarray(points[:, 0] * (1 + contrast / np.maximum(1, np.sum(points**2, axis=1))))


def line_source(radius: ArrayLike, t: float, rate: float, capacity: float, diffusion: float) -> Array:
    """A plane that takes water with c = 1 at the origin, at this rate per thickness. c depends on r^2 / t alone."""
    return np.asarray(gammaincc(rate / (4 * np.pi * diffusion), capacity * np.asarray(radius)**2 / (4 * diffusion * t)))


@dataclass(frozen=True)
class Member:
    """A species in a chain. It gains `share` of what the one before it loses by decay."""
    capacity: float
    diffusion: float
    decay: float
    share: float = 1


def bateman(chain: Sequence[Member], t: float, leaks: ArrayLike = 0) -> Array:
    """The amount of each member, from a unit of the first. Each may also leak away, at a rate of its own."""
    decay = np.array([member.decay for member in chain])
    gains = decay[:-1] * [member.share for member in chain[1:]]
    return np.asarray(expm(t * (np.diag(gains, -1) - np.diag(decay + np.asarray(leaks))))[:, 0])


def chain_in_slab(chain: Sequence[Member], t: float, thickness: float, band: float, modes: int = 200) -> Array:
    """The same amounts in a still slab with clean faces. The first member starts in a band along its middle."""
    spread = np.array([member.diffusion / member.capacity for member in chain])
    orders = 2 * np.arange(modes) + 1
    weights = 4 / np.pi * (-1)**np.arange(modes) / orders * np.sinc(orders * band / (2 * thickness))
    return np.asarray(weights @ np.array([bateman(chain, t, spread * (n * np.pi / thickness)**2) for n in orders]))


def chain_in_column(x: Array, t: float, chain: Sequence[Member], flow: float) -> Array:
    """c by member and place on a half-line. At x = 0, the first is 1 and the others 0. All have one diffusion."""
    diffusion = chain[0].diffusion

    def transform(s: complex) -> Array:
        losses = np.array([member.capacity * (s + member.decay) for member in chain])
        weights = np.zeros((len(chain), len(chain)), complex)
        weights[0, 0] = 1 / s
        for i, (parent, member) in enumerate(zip(chain, chain[1:]), start=1):
            gain = member.share * parent.capacity * parent.decay
            weights[i, :i] = gain * weights[i - 1, :i] / (losses[i] - losses[:i])
            weights[i, i] = -weights[i, :i].sum()
        rates = (flow - np.sqrt(flow**2 + 4 * diffusion * losses)) / (2 * diffusion)
        return np.ravel(weights @ np.exp(np.outer(rates, x)))

    return invert_laplace(transform, t).reshape(len(chain), -1)


def single_fracture(points: ArrayLike, t: float, speed: float, dispersion: float, aperture: float, rock: Layer,
                    decay: float) -> Array:
    """Tang, Frind and Sudicky (1981): an open fracture on y = 0 with c = 1 at x = 0; the rock diffuses along y."""
    x, y = np.asarray(points, float).T

    def transform(s: complex) -> Array:
        into_rock = np.sqrt(rock.capacity * (s + decay) / rock.diffusion)
        root = np.sqrt(speed**2 + 4 * dispersion * (s + decay + 2 * rock.diffusion * into_rock / aperture))
        return np.asarray(np.exp((speed - root) * x / (2 * dispersion) - into_rock * abs(y)) / s)

    return invert_laplace(transform, t)


def held_slab(x: Array, t: float, slab: Layer, decay: float) -> Array:
    """A clean slab with c = 1 at x = 0, and c = 0 on its far side."""
    def transform(s: complex) -> Array:
        rate = np.sqrt(slab.capacity * (s + decay) / slab.diffusion)
        far = slab.end
        return np.asarray((np.exp(-rate * x) - np.exp(-rate * (2 * far - x))) / (1 - np.exp(-2 * rate * far)) / s)

    return invert_laplace(transform, t)
