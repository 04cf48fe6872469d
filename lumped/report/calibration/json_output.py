"""Write a fit to a log as JSON, in SI units and °C."""

from collections.abc import Sequence
from typing import Any

from lumped.analysis.calibration.checks import curves_of
from lumped.analysis.calibration.result import LogFit, Track
from lumped.model.messages import Notice
from lumped.report.json_parts import notices

_COOLING_KEYS = {
    "max_rate": "max_rate_K_s",
    "max_rate_temperature": "max_rate_C",
    "rate_at_300": "rate_at_300_K_s",
    "time_to_600": "time_to_600_s",
    "time_to_400": "time_to_400_s",
    "time_to_200": "time_to_200_s",
}


def _sensor(fit: LogFit, track: Track) -> dict[str, Any]:
    measured = curves_of(fit, track).measured.cooling_values()
    cooling = {key: getattr(measured, name) for name, key in _COOLING_KEYS.items()}
    return {
        "column": track.sensor.name,
        "depth_m": track.sensor.depth,
        "readings": track.readings,
        "rms_K": track.rms,
        "cooling": cooling if fit.rig.initial > fit.rig.fluid else None,
    }


def fit_json(fit: LogFit, notes: Sequence[Notice], saved: str | None) -> dict[str, Any]:
    """Return the JSON of a fit. `notes` are the log reader's warnings, and `saved` is the saved medium's id."""
    boiling = fit.model == "boiling"
    intervals = [
        [x, h / factor, h * factor] for (x, h), factor in zip(fit.curve.points, fit.uncertainty.tolist(), strict=True)
    ]
    return {
        "format": 1,
        "model": fit.model,
        "h": fit.curve.points if boiling else fit.h,
        "h_interval": intervals if boiling else fit.interval(),
        "h_interval_with_properties": None if boiling else fit.interval(whole=True),
        "determined_C": fit.determined if boiling else None,
        "immersion_s": fit.immersion,
        "transfer_s": fit.transfer,
        "end_s": fit.end,
        "initial_C": fit.rig.initial,
        "fluid_C": fit.rig.fluid,
        "emissivity": fit.rig.emissivity,
        "rms_K": fit.rms,
        "poor": fit.poor,
        "biot": fit.biot,
        "sensors": [_sensor(fit, track) for track in fit.tracks],
        "warnings": notices((*fit.warnings, *notes)),
        "saved": saved,
    }
