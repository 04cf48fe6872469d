"""Write hardness as JSON. Its keys are a contract: add to them, never change them."""

from lumped.analysis.steel.jominy import EndQuench
from lumped.model.hardening import PHASE_NAMES, Hardening, Structure
from lumped.model.measures import LENGTH, STRENGTH
from lumped.report.json_parts import FORMAT, Json, notices


def structure_json(structure: Structure) -> Json:
    """Return one point's hardness, tensile strength and phases."""
    return {
        "hv": structure.hv,
        "hrc": structure.hrc,
        "hv_low": structure.hv_low,
        "hv_high": structure.hv_high,
        "tensile_MPa": structure.tensile and STRENGTH.si.from_si(structure.tensile),
        "phases": dict(zip(PHASE_NAMES, structure.fractions, strict=True)),
    }


def jominy_json(test: EndQuench) -> Json:
    """Return a simulated end quench, with a value for each distance."""
    return {
        "format": FORMAT,
        "distance_mm": LENGTH.si.from_si(test.distances).round(4).tolist(),
        "hv": test.hv.tolist(),
        "hv_low": test.hv_low.tolist(),
        "hv_high": test.hv_high.tolist(),
        "hrc": test.hrc,
        "martensite": test.martensite.tolist(),
        "warnings": notices(test.warnings),
    }


def _core_and_surface(hardening: Hardening) -> Json:
    softest, hardest = hardening.extremes_at("surface") or (hardening.surface, hardening.surface)
    places = {
        "core": hardening.core,
        "surface": hardening.surface,
        "softest_surface": softest,
        "hardest_surface": hardest,
    }
    return {place: structure_json(structure) for place, structure in places.items()}


def hardening_json(hardening: Hardening) -> Json:
    """Return the structure at the core and the surface, both at the end of the cycle and as quenched."""
    before = hardening.as_quenched
    points = {name: structure_json(point) for name, point in before.points.items()}
    as_quenched = _core_and_surface(before) | {"points": points}
    return _core_and_surface(hardening) | {"tempered": hardening.tempered, "as_quenched": as_quenched}
