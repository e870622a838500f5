"""The named reactions that soil can put on a pile."""

from typing import NamedTuple


class Reaction(NamedTuple):
    """`motion` is what it resists: "sway" across the pile, "rocking", "slip" on its wall, or "settlement"."""

    motion: str
    unit: str
    at_tip: bool = False
    always_elastic: bool = False

    @property
    def axial(self) -> bool:
        return self.motion in ("slip", "settlement")

    @property
    def motion_unit(self) -> str:
        return "rad" if self.motion == "rocking" else "m"


REACTIONS = {
    "lateral": Reaction("sway", "N/m"),
    "moment": Reaction("rocking", "N m/m"),
    "moment_arm": Reaction("rocking", "m", always_elastic=True),
    "friction": Reaction("slip", "N/m"),
    "bearing": Reaction("settlement", "N", at_tip=True, always_elastic=True),
    "base_shear": Reaction("sway", "N", at_tip=True),
    "base_moment": Reaction("rocking", "N m", at_tip=True),
}
