"""Limits on the hardness of bainite that forms while a point lingers, as a thick bar's surface does in boiling oil.

The model's bainite is harder the colder it forms. That is fitted to steel which cools steadily, so it is not carried
over to a point that drops quickly to the cold end of the bainite range and then stays there.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from lumped.analysis.steel.bar import bar_path
from lumped.model.arrays import Array
from lumped.model.steel import Steel
from lumped.model.unit_sizes import SIXTEENTH
from lumped.physics.steel.path import Path
from lumped.physics.steel.refit import Refit

BAR_DISTANCES = SIXTEENTH * np.geomspace(1, 56, 40)


@lru_cache(maxsize=512)
def _on_the_bar(steel: Steel, refit: Refit) -> tuple[Array, Array]:
    """Return bainite's Scheil sum along the end-quench bar, and the temperature at which that bainite forms."""
    path = bar_path(steel, BAR_DISTANCES, refit)
    return np.maximum.accumulate(path.before_ms[2]), path.formed_at[2]


def bounded_by_the_bar(steel: Steel, path: Path, refit: Refit) -> Path:
    """Take each point's bainite to form no colder than in the end-quench bar that spends as long in the bainite range.

    Bainite that forms in a hold keeps its own temperature.
    """
    formed_at = path.formed_at.copy()
    on_the_bar = np.interp(path.before_ms[2], *_on_the_bar(steel, refit))
    formed_at[2] += (1 - path.held) * np.maximum(on_the_bar - formed_at[2], 0)
    return replace(path, formed_at=formed_at)
