"""The hardness along a simulated end-quench (Jominy) bar."""

from dataclasses import dataclass

import numpy as np

from lumped.analysis.steel.bar import bar_path
from lumped.analysis.steel.cautions import steel_notices
from lumped.analysis.steel.estimate import estimate
from lumped.model.arrays import Array
from lumped.model.material import Material
from lumped.model.measures import ROOM_TEMPERATURE
from lumped.model.messages import InputError, Notice
from lumped.model.steel import Steel
from lumped.model.unit_sizes import SIXTEENTH
from lumped.physics.steel.path import martensite_share
from lumped.physics.steel.phases import generic_steel
from lumped.physics.steel.scales import in_rockwell, rockwell_c
from lumped.physics.steel.scope import why_outside

SIXTEENTHS = np.linspace(SIXTEENTH, 56 * SIXTEENTH, 56)


@dataclass(frozen=True, eq=False)
class EndQuench:
    """Hardness at each sixteenth of an inch from the quenched end, with the distances in m and the rates in K/s.

    `hv_low` and `hv_high` are the 5 to 95 % range. `readings` are the heat's own, if it has any.
    """

    distances: Array
    hv: Array
    martensite: Array
    rate_at_700: Array
    warnings: tuple[Notice, ...]
    hv_low: Array
    hv_high: Array
    readings: tuple[tuple[float, float], ...] = ()

    @property
    def hrc(self) -> list[float | None]:
        """The hardness in HRC at each distance, or None where the bar is too soft for that scale."""
        return [rockwell_c(hv) for hv in self.hv]

    @property
    def hrc_range(self) -> Array:
        """The low and the high end at each distance (rows), carried on below the scale."""
        return in_rockwell([self.hv_low, self.hv_high]).T


def jominy(steel: Material | Steel) -> EndQuench:
    """Simulate the end-quench (Jominy) test of a steel.

    Args:
        steel: A steel, or a material that has one. A heat's own end-quench readings are fitted if it has any.

    Returns:
        The as-quenched hardness in HV and HRC, with its range, at distances in m from the quenched end.

    Raises:
        InputError: The material has no composition, or is outside the hardness model.
    """
    material = generic_steel(steel) if isinstance(steel, Steel) else steel
    heat = material.steel
    if heat is None:
        raise InputError("", f"{material.name} has no composition, so it cannot harden. Choose a steel.")
    if reason := why_outside(heat):
        raise InputError("", f"No hardness can be given for {material.name}: {reason}.")
    path = bar_path(heat, SIXTEENTHS)
    hardness = estimate(heat, path)
    hardness = hardness.before_temper or hardness
    return EndQuench(
        distances=SIXTEENTHS,
        hv=hardness.hv,
        martensite=hardness.shares[2] * martensite_share(heat, ROOM_TEMPERATURE),
        rate_at_700=path.rate_at_700,
        warnings=tuple(steel_notices(heat, material.name)),
        hv_low=hardness.low,
        hv_high=hardness.high,
        readings=heat.jominy,
    )
