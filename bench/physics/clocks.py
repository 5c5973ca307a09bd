"""The shipped clocks' numbers in rad/s and 1/s, and their Poisson-loaded lattices, for the peers."""

from dataclasses import dataclass
from typing import Any

import numpy as np

Array = Any  # NumPy's own annotations differ too much between the versions that Debian ships.
TWO_PI = 2 * np.pi
DARK_SECONDS = 0.08


@dataclass(frozen=True)
class Clock:
    cloud_sigma_um: float
    chi: float
    c: float
    cubic: tuple[float, ...]
    v_eg: float
    loss_ee: float
    loss_eg: float
    loss_one: float
    dephasing: float

    def sites(self, atoms: float, tail: float) -> Array:
        """How many sites hold each number of atoms, up to where all but `tail` of the atoms are counted."""
        reach = int(6 * self.cloud_sigma_um / 0.4)
        means = np.exp(-0.5 * (np.arange(-reach, reach + 1) * 0.4 / self.cloud_sigma_um) ** 2)
        means *= atoms / means.sum()
        chances, sites, counted = np.exp(-means), [0.0], 0.0
        while counted < atoms * (1 - tail):
            chances = chances * means / len(sites)
            counted += len(sites) * chances.sum()
            sites.append(chances.sum())
        return np.array(sites)

    def energy(self, e: Array, g: Array) -> Array:
        n, z = e + g, (e - g) / 2
        a0, a1, a2, a3 = self.cubic
        pairs = self.chi * (z * z - n / 4) + self.c * (n - 1) * z
        return pairs + e * (e - 1) * (a0 * (e - 2) + a1 * g) + g * (g - 1) * (a2 * e + a3 * (g - 2))

    def jump_rate(self, e: Array, g: Array) -> Array:
        return self.loss_ee * e * (e - 1) / 2 + self.loss_eg * e * g + self.loss_one * (e + g)


STRONTIUM = Clock(
    30, TWO_PI * 0.216, TWO_PI * -0.054, tuple(TWO_PI * a for a in (0.0016, -0.0058, 0.003, 0.0011)),
    TWO_PI * -0.27, 0.628, 0, 0.0628, 0,
)
YTTERBIUM = Clock(130, TWO_PI * 0.836, TWO_PI * 0.076, (0, 0, 0, 0), TWO_PI * -0.76, 3.52, 2.11, 1.885, 2)


def shift_hz(coherence: complex) -> float:
    """Right while the phase stays below π, as it does in these cases."""
    return float(np.angle(coherence) / (TWO_PI * DARK_SECONDS))
