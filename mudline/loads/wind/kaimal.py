"""The Kaimal spectrum and its exponential coherence, after IEC 61400-1 edition 3, along the wind."""

from dataclasses import dataclass

import numpy as np

from mudline.arrays import Floats


@dataclass(frozen=True)
class Kaimal:
    hub_speed: float
    hub_height: float
    deviation: float

    @property
    def length_scale(self) -> float:
        return 8.1 * 0.7 * min(self.hub_height, 60)

    def density(self, frequency: Floats) -> Floats:
        """One-sided, per hertz."""
        period = self.length_scale / self.hub_speed
        return 4 * self.deviation**2 * period / (1 + 6 * frequency * period) ** (5 / 3)

    def decay(self, frequency: Floats) -> Floats:
        """The coherence of two points r apart is exp(-decay r); this is its magnitude, not its square."""
        return 12 * np.hypot(frequency / self.hub_speed, 0.12 / self.length_scale)
