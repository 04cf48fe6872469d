"""Lumped: a quench planner. These names are the public API (docs/api.md); everything else is internal.

They are imported when first used, so that `lumped --help` loads no numerical library.
"""

from importlib import import_module
from typing import Any

from lumped.about import VERSION as __version__

_HOMES = {
    "model.case": "Case FailedCase Load Ranges RateLimit Requirements Study TitleBlock",
    "model.curves": "Curve Pulse Sine",
    "model.material": "Composition Material Steel",
    "model.medium": "GasFlow Medium",
    "model.messages": "InputError LumpedError",
    "model.result": "Result",
    "model.shapes": "Block Cube Custom Cylinder Layer Plate Shape Sphere Tube",
    "model.stage": "Bath Power Stage Until",
    "model.network": "FixedNode Link Network Node Solid",
    "analysis.network.solve": "solve_network",
    "analysis.network.result": "NetworkResult",
    "formats.network": "read_network write_network",
    "analysis.solve": "solve solve_study",
    "analysis.spread": "spread",
    "analysis.sensitivity": "sensitivities",
    "analysis.backwards": "largest_section solve_for",
    "analysis.trials": "rank_media sweep",
    "analysis.jominy": "jominy",
    "library": "open_library",
    "formats.study": "read_study write_study",
    "report.batch": "run_batch",
    "report.export": "write_report",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

__all__ = ["__version__", *_HOME_OF]


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'lumped' has no attribute {name!r}")
    return getattr(import_module(f"lumped.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return __all__
