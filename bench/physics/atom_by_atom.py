"""A vectorised NumPy peer for 8000 ytterbium atoms between two ideal pulses of π/4.

It has what one would give it: tables of the overlaps, opposite kicks on the same modes, samples in proportion to the
atoms on each size of site, and Runge–Kutta steps as long as ours. It runs on one thread, and draws its samples
independently, where ours are stratified.
"""

import numpy as np
from scipy import special

from clocks import DARK_SECONDS, YTTERBIUM as YB, Array, shift_hz

AREA = np.pi / 4
REPLICAS = 64
ATOMS_FOLLOWED = 300_000
LEVELS = 512
RECOIL_HZ = 3488.6


class Axis:
    """Equally likely thermal modes of one axis at 10 µK, with their overlaps and Rabi frequencies."""

    def __init__(self, frequency_hz: float, lamb_dicke_squared: float) -> None:
        modes = (-np.log1p(-(np.arange(LEVELS) + 0.5) / LEVELS) * 10e-6 / (4.799243e-11 * frequency_hz)).astype(int)
        j = np.arange(modes[-1] + 1)
        c = np.cumprod(np.where(j == 0, 1, (2 * j - 1) / np.maximum(2 * j, 1)))
        a, b = (2 * j + 1) * c, -c / (2 * j - 1)
        below = modes[:, None] - j

        def convolve(outer: Array, inner: Array) -> Array:
            shifted = np.where(below >= 0, outer[below], 0)
            return (shifted * inner) @ shifted.T

        self.s, self.p = convolve(c, c), convolve(a, b) - convolve(b, a)
        self.rabi = special.eval_laguerre(modes, lamb_dicke_squared)
        self.rabi /= self.rabi.mean()


class Cloud:
    def __init__(self) -> None:
        self.radial = Axis(500, np.sin(8.5e-3) ** 2 * RECOIL_HZ / 500)
        self.axial = Axis(75_000, RECOIL_HZ / 75_000)
        r, z = self.radial, self.axial
        self.mean_p = r.s.mean() * (2 * z.s.mean() * r.p.mean() + 150 * r.s.mean() * z.p.mean())

    def draw(self, random: Array, sites: int, atoms: int) -> tuple[Array, Array]:
        x, y, z = random.integers(LEVELS, size=(3, sites, atoms))
        xx, yy, zz = ((levels[:, :, None], levels[:, None, :]) for levels in (x, y, z))
        sx, sy = self.radial.s[xx], self.radial.s[yy]
        p = self.axial.s[zz] * (sx * self.radial.p[yy] + self.radial.p[xx] * sy) + 150 * sx * sy * self.axial.p[zz]
        return p * (1 - np.eye(atoms)) / self.mean_p, self.radial.rabi[x] * self.axial.rabi[z]


def _derivative(state: Array, overlaps: Array) -> Array:
    """The state is (e, g, Re c, Im c) × site × sign of the kicks × atom."""
    e, g, re, im = state
    sites, _, atoms = e.shape
    felt = state.transpose(1, 0, 2, 3).reshape(sites, 8, atoms) @ overlaps
    felt_e, felt_g, felt_re, felt_im = np.ascontiguousarray(felt.reshape(sites, 4, 2, atoms).transpose(1, 0, 2, 3))
    field_z = (YB.v_eg / 2 + YB.chi + YB.c) * felt_e + (YB.c - YB.v_eg / 2 - YB.chi) * felt_g
    excited_loss = YB.loss_ee * felt_e + YB.loss_eg / 2 * felt_g + YB.loss_one
    ground_loss = YB.loss_eg / 2 * felt_e + YB.loss_one
    transfer = YB.v_eg * (felt_re * im - felt_im * re)
    interference = YB.loss_eg / 2 * (felt_re * re + felt_im * im)
    decay = (excited_loss + ground_loss) / 2 + YB.dephasing
    z, present = YB.v_eg / 2 * (e - g), YB.loss_eg / 4 * (e + g)
    return np.array([
        transfer - interference - excited_loss * e,
        -transfer - interference - ground_loss * g,
        felt_im * z - field_z * im - decay * re - felt_re * present,
        field_z * re - felt_re * z - decay * im - felt_im * present,
    ])


def _fringes(cloud: Cloud, random: Array, sites: int, atoms: int) -> Array:
    """The complex amplitude of each sampled site's fringe."""
    overlaps, rabi = cloud.draw(random, sites, atoms)
    x, y = (random.integers(2, size=(2, sites, 1, atoms)) - 0.5) * np.array([[1], [-1]])
    cos, sin = np.cos(AREA * rabi)[:, None], np.sin(AREA * rabi)[:, None]
    z = x * sin - cos / 2
    state = np.array([0.5 + z, 0.5 - z, sin / 2 + x * cos, y])
    pair_rate = abs(YB.v_eg / 2 + YB.chi) + abs(YB.c) + abs(YB.v_eg / 2) + YB.loss_ee
    pair_rate *= overlaps.sum(axis=2).max(axis=1).mean() / atoms
    for _ in range(16):
        rate = pair_rate * state[:2].sum() / (2 * sites) + YB.loss_one + YB.dephasing
        steps = int(rate * DARK_SECONDS / 16 / 0.8) + 1
        dt = DARK_SECONDS / 16 / steps
        for _ in range(steps):
            k1 = _derivative(state, overlaps)
            k2 = _derivative(state + dt / 2 * k1, overlaps)
            k3 = _derivative(state + dt / 2 * k2, overlaps)
            state += dt / 6 * (k1 + 2 * (k2 + k3) + _derivative(state + dt * k3, overlaps))
    return ((state[2] + 1j * state[3]) * sin).sum(axis=2).mean(axis=1)


def sample(cloud: Cloud, seed: int) -> tuple[float, float, int]:
    """The shift and its standard error in hertz, and the number of atoms followed."""
    random, followed = np.random.default_rng(seed), 0
    replicas = np.zeros(REPLICAS, dtype=complex)
    for atoms, weight in list(enumerate(YB.sites(8000, 3e-4)))[1:]:
        draws = max(1, round(ATOMS_FOLLOWED * weight / 8000 / (2 * REPLICAS)))
        followed += 2 * REPLICAS * draws * atoms
        # Batches that fit the processor's cache are the fastest.
        batches = np.array_split(np.arange(REPLICAS * draws), 1 + REPLICAS * draws * atoms // 2000)
        fringes = np.concatenate([_fringes(cloud, random, len(batch), atoms) for batch in batches])
        replicas += weight * fringes.reshape(REPLICAS, draws).mean(axis=1)
    left_out = [shift_hz(replicas.sum() - replica) for replica in replicas]
    return shift_hz(replicas.sum()), float(np.std(left_out) * np.sqrt(REPLICAS - 1)), followed
