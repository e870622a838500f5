"""Whether a rotor's stalled blades feed a mode faster than everything else damps it."""

import numpy as np
from scipy.linalg.lapack import dpotrf

from mudline.arrays import Floats
from mudline.counting import count_up
from mudline.model.loading import Loads
from mudline.model.structure.assembly import Model
from mudline.model.structure.natural_modes import unit_shapes
from mudline.output.records import Modes

SPELL = 8.0
"""Seconds over which the rotor's damping is averaged: a couple of the first mode's periods."""

NOTABLE_GROWTH = 1.5

_BATCH = 64
"""The number of spells that are examined together."""


class Galloping:
    """Follows the least stable of the lowest modes through a run, with all drag as at time 0."""

    def __init__(self, model: Model, modes: Modes, loads: Loads) -> None:
        motion, omega = loads.drag_motion @ unit_shapes(model, modes), 2 * np.pi * modes.frequencies
        (drag,) = loads.loading.sample(np.zeros(1), np.arange(2.0)).drag
        speed, points = np.linalg.norm(drag[:, 1:3], axis=1), motion.reshape(len(drag), 2, -1)
        along = np.einsum("pa,pam->pm", drag[:, 1:3], points)
        damping = np.diag(2 * modes.damping_ratios * omega)
        damping += np.einsum("p,pam,pan->mn", drag[:, 0] * speed, points, points)
        damping += (along.T * drag[:, 0] / np.maximum(speed, 1e-9)) @ along
        self._others, self._omega, self._labels = damping, omega, modes.labels
        self._on_rotor = motion[loads.loading.damper.rows]
        self._sum, self._length, self._until = np.zeros(36), 0.0, 0.0
        self._spells: list[tuple[float, Floats]] = []
        """The length and the mean damping of each that has not been examined."""
        self._growth = self._most = 0.0
        self._worst = ""

    def follow(self, until: float, damping: Floats) -> None:
        """Take in the rotor's damping matrices, which have acted up to this time."""
        latest = damping.reshape(-1, 36)
        step, self._until = (until - self._until) / len(latest), until
        while len(latest) and step > 0:
            wanted = count_up((SPELL - self._length) / step)
            own, latest = latest[:wanted], latest[wanted:]
            self._sum += np.full(len(own), step) @ own
            self._length += len(own) * step
            if len(own) == wanted:
                self._close_spell()
        if len(self._spells) >= _BATCH:
            self._examine()

    def _close_spell(self) -> None:
        self._spells.append((self._length, self._sum / self._length))
        self._sum, self._length = np.zeros(36), 0.0

    def _examine(self) -> None:
        spells, self._spells = self._spells, []
        means = np.reshape([mean for _, mean in spells], (-1, 6, 6))
        matrices = self._others + self._on_rotor.T @ means @ self._on_rotor
        for (length, _), damping, twice in zip(
            spells, matrices, matrices + matrices.transpose(0, 2, 1), strict=True
        ):
            if self._growth or dpotrf(twice)[1]:
                self._grow(length, damping)

    def _grow(self, spell: float, damping: Floats) -> None:
        count = len(self._omega)
        state = np.block([[np.zeros((count, count)), np.eye(count)], [-np.diag(self._omega**2), -damping]])
        roots, vectors = np.linalg.eig(state)
        worst = roots.real.argmax()
        self._growth = max(self._growth + spell * roots[worst].real, 0.0)
        if self._growth > self._most:
            self._most, self._worst = self._growth, self._labels[abs(vectors[count:, worst]).argmax()]

    def verdict(self) -> str | None:
        if self._length:
            self._close_spell()
        self._examine()
        if self._most < np.log(NOTABLE_GROWTH):
            return None
        return (
            f"the stalled blades add energy to the mode {self._worst} faster than it is damped, enough to "
            f"multiply its motion by {np.exp(min(self._most, 100)):.2g} (galloping). Quasi-steady blades "
            "overstate this; run again with rotor.galloping set to false, for the loads without it"
        )
