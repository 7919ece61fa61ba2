"""Solutions around a well, where the dispersion is the dispersivity times the speed."""
from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm
from scipy.special import airye, erfc

from closed_forms import Array, invert_laplace


def radial_injection(r: ArrayLike, t: float, rate: float, porosity: float, dispersivity: float) -> Array:
    """A well of no radius injects c = 1 at this rate per thickness. After Moench and Ogata (1981), in Airy's Ai."""
    distance = np.asarray(r, float) / dispersivity

    def transform(s: complex) -> Array:
        at_well, there = 0.25 / s**(2 / 3), (0.25 + s * distance) / s**(2 / 3)
        value, slope = airye(at_well)[:2]
        unscaled = np.exp(distance / 2 + 2 / 3 * (at_well**1.5 - there**1.5))
        return np.asarray(airye(there)[0] * unscaled / (s * (value / 2 - s**(1 / 3) * slope)))

    return invert_laplace(transform, rate * t / (2 * np.pi * porosity * dispersivity**2))


def pulled_back(volumes: ArrayLike, dispersivity: float, radius: float) -> Array:
    """c of pumped water, against its volume over that injected with c = 1, which reached this radius.

    Gelhar and Collins (1971), for a dispersivity that is small beside the radius.
    """
    left = 1 - np.asarray(volumes, float)
    return np.asarray(erfc(-left / np.sqrt(16 / 3 * dispersivity / radius * (2 - left * np.sqrt(abs(left))))) / 2)


def pulled_back_in_rings(dispersivity: float, radius: float, rings: int = 400) -> tuple[Array, Array]:
    """The same without that assumption: volumes, and c. Centered differences on thin rings, exact in time."""
    width = 2 * radius / rings
    volumes = np.diff((width * np.arange(rings + 1) / radius)**2)[:, None]
    inner, outer = np.eye(rings - 1, rings), np.eye(rings - 1, rings, 1)

    def change(rate: float) -> Array:
        outward = rate * (inner + outer) / 2 + dispersivity / width * (inner - outer)
        matrix = (outer - inner).T @ outward
        end = -1 if rate > 0 else 0
        matrix[end, end] -= 1
        return np.asarray(matrix / volumes)

    c, step = 1 - expm(change(1)).sum(axis=1), expm(change(-1) / 20)
    pumped = []
    for _ in range(40):
        c = step @ c
        pumped.append(c[0])
    return np.arange(1, 41) / 20, np.array(pumped)
