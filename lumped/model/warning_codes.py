"""The table of every warning that Lumped can give. docs/warnings.md lists the same table for users."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, get_args

Severity = Literal["stop", "check", "note"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)
Subject = Literal["time", "hardness", "bath"]


@dataclass(frozen=True)
class WarningCode:
    """What all warnings with one code have in common.

    `severity` is the usual one. A warning may be milder where it matters less, and becomes a stop only if its code
    `may_stop`. `about` names the result that it concerns. `widens` gives the smallest uncertainty of some inputs while
    the warning is a check, by the fields of `Ranges`. Those fractions are estimates.
    """

    title: str
    severity: Severity = "check"
    about: Subject = "time"
    _: KW_ONLY
    may_stop: bool = False
    widens: Mapping[str, float] = field(default_factory=dict)

    @property
    def can_stop(self) -> bool:
        return self.severity == "stop" or self.may_stop


WARNING_TOPICS: dict[str, dict[str, WarningCode]] = {
    "The bath": {
        "flash-point": WarningCode("Fire risk", "stop", "bath"),
        "flash-unknown": WarningCode("Possible fire risk", "check", "bath"),
        "bath-boils": WarningCode("The bath boils", "stop", "bath"),
        "bath-frozen": WarningCode("The bath is solid", "stop", "bath"),
        "bath-limit": WarningCode("Bath too hot", "check", "bath", may_stop=True),
        "reacts": WarningCode("Explosion risk", "stop", "bath"),
        "power-limited": WarningCode("What sets the heat-up time", "note"),
        "bath-reset": WarningCode("The bath starts cold again"),
        "no-tank": WarningCode("No tank volume", "check", "bath"),
        "crust": WarningCode("The bath freezes onto the part", "note"),
    },
    "Between stages": {
        "wet-into-salt": WarningCode("Dry the parts before the salt", "check", "bath"),
        "wet-into-hot-oil": WarningCode("Dry the parts before the hot oil", "check", "bath"),
        "oil-into-salt": WarningCode("Wash off the oil before the salt", "check", "bath"),
        "oil-into-furnace": WarningCode("Wash off the oil before the furnace", "check", "bath"),
        "nitrate-carried-over": WarningCode("Nitrate carried into high heat", "check", "bath", may_stop=True),
        "hot-out-of-oil": WarningCode("Fire on leaving the oil", "check", "bath"),
        "role-conflict": WarningCode("A stage does not fit its role"),
    },
    "The medium's data": {
        "extrapolated": WarningCode("h is used beyond its data"),
        "medium-conditions": WarningCode("Bath outside its data"),
        "medium-fixed": WarningCode("h ignores the bath temperature", "note"),
        "constant-h": WarningCode("Oil with a constant h"),
        "mean-h": WarningCode("One mean h", "note"),
        "settled-powder": WarningCode("Powder settles on the part", "note"),
        "packed-load": WarningCode("A packed load is slower", widens={"emissivity": 0.4}),
        "salt-range": WarningCode("Salt outside its property data", "note"),
        "gas-range": WarningCode("Convection outside its correlation"),
        "gas-shape": WarningCode("Convection for an assumed shape"),
        "gas-schedule": WarningCode("Convection at one temperature", "note"),
    },
    "The material": {
        "melting": WarningCode("Melting", "stop"),
        "freezing": WarningCode("Freezing", "stop"),
        "evaporation": WarningCode("Evaporation", may_stop=True, widens={"specific_heat": 0.5}),
        "overheated": WarningCode("Grain boundaries may melt", "check", "hardness"),
        "softened": WarningCode("The part may sag"),
        "heat-left-out": WarningCode("Heat of transformation left out", widens={"specific_heat": 0.25}),
        "slow-cooling-only": WarningCode(
            "Data for slow cooling only", widens={"conductivity": 0.3, "specific_heat": 0.2}
        ),
        "translucent": WarningCode("Radiation inside the part", widens={"conductivity": 0.5}),
        "beyond-table": WarningCode("Beyond the data", widens={"conductivity": 0.2, "specific_heat": 0.15}),
        "implausible": WarningCode("Implausible value"),
        "teaching": WarningCode("Teaching values", "note"),
        "no-conductivity": WarningCode("No conductivity", "note"),
    },
    "Radiation": {
        "emissivity-scaled": WarningCode("Bright metal radiates less", widens={"emissivity": 0.8}),
        "emissivity-differs": WarningCode("The emissivities differ", widens={"emissivity": 0.5}),
        "emissivity-assumed": WarningCode("Emissivity assumed", "note"),
        "emissivity-unused": WarningCode("Emissivity not used", "note"),
        "surroundings-unused": WarningCode("Wall temperature not used"),
    },
    "The grade's practice": {
        "too-cold": WarningCode("Too cold for the grade", "check", "hardness", may_stop=True),
        "too-hot": WarningCode("Too hot for the grade", "check", "hardness"),
        "harsh-quench": WarningCode("Quench too harsh for the grade", "check", "hardness"),
        "quench-too-slow": WarningCode("Quench too slow for the grade", "check", "hardness"),
        "thick-section": WarningCode("May not harden through", "check", "hardness"),
        "quench-delay": WarningCode("Transfer too slow", "check", "hardness"),
        "unusual-temper": WarningCode("Unusual temper or ageing", "check", "hardness"),
        "strength-not-predicted": WarningCode("Strength is not predicted", "note", "hardness"),
        "supplier-table": WarningCode("Supplier's typical hardness", "note", "hardness"),
        "implausible-time": WarningCode("Check the unit of a time"),
    },
    "The specification": {
        "slack-quench": WarningCode("Slack quench", "check", "hardness"),
        "near-limit": WarningCode("Close to a limit", "check", "hardness"),
        "tensile-converted": WarningCode("Tensile strength from hardness", "note", "hardness"),
    },
    "Equipment and readings": {
        "equipment-temperature": WarningCode("Outside the equipment's temperatures"),
        "equipment-load": WarningCode("Load too heavy for the equipment"),
        "cooler-limited": WarningCode("The cooler sets the pace", "note"),
        "reading-outside": WarningCode("A reading is outside its range", "check", "hardness"),
        "reading-soft": WarningCode("A load was too soft", "check", "hardness"),
        "reading-not-applied": WarningCode("A reading is not used", "check", "hardness"),
        "readings-applied": WarningCode("Corrected by your readings", "note", "hardness"),
    },
    "Hardening": {
        "cracking": WarningCode("Risk of quench cracks", "check", "hardness"),
        "soak-short": WarningCode("Too short in the furnace", "check", "hardness"),
        "ends-hot": WarningCode("The cycle ends above Ms", "check", "hardness"),
        "not-austenitised": WarningCode("Not fully austenitised", "check", "hardness"),
        "no-hardness": WarningCode("No hardness prediction"),
        "hardness-untested": WarningCode("Steel outside the tested range", "check", "hardness"),
        "transformation-off": WarningCode("Transformation switched off", widens={"specific_heat": 0.25}),
        "layer-steel": WarningCode("A steel layer does not transform", widens={"specific_heat": 0.15}),
        "jominy-misfit": WarningCode("End-quench readings do not fit", "check", "hardness"),
        "carburised": WarningCode("Hardness under the case", "note", "hardness"),
        "surface-bainite": WarningCode("The surface may be softer", "check", "hardness"),
        "pearlite-first": WarningCode("Pearlite forms before the hold", "check", "hardness"),
        "marquench-bainite": WarningCode("Bainite starts in the bath", "check", "hardness"),
        "austempered": WarningCode("Austempering is an estimate", "check", "hardness"),
        "austemper-short": WarningCode("Austempering hold too short", "check", "hardness"),
    },
    "Tempering": {
        "embrittlement": WarningCode("Temper may embrittle", "check", "hardness"),
        "temper-early": WarningCode("Temper starts too early", "check", "hardness"),
        "temper-short": WarningCode("Core below the set point", "check", "hardness"),
        "temper-too-hot": WarningCode("Temper above Ae1", "check", "hardness"),
        "temper-misfit": WarningCode("Tempered reading does not fit", "check", "hardness"),
        "tempering-untested": WarningCode("Tempering outside the tested range", "note", "hardness"),
        "pearlite-tempered": WarningCode("Tempered pearlite may be softer", "check", "hardness"),
        "self-tempered": WarningCode("The part tempers itself", "note", "hardness"),
    },
    "The solution": {
        "lumped-invalid": WarningCode("Too thick for a lump", may_stop=True, widens={"specific_heat": 0.15}),
        "lumped-misleads": WarningCode("The lumped time is far off"),
        "already-met": WarningCode("A stage takes no time", may_stop=True),
        "met-in-passing": WarningCode("A stage ends too soon", may_stop=True),
        "accuracy": WarningCode("Grid too coarse"),
        "bore-unflushed": WarningCode("A bore may not be flushed", widens={"specific_heat": 0.3}),
        "bore-radiation": WarningCode("A bore radiates to itself", "note"),
    },
    "Files and parts lists": {
        "thousands-mark": WarningCode("Thousands or decimals"),
        "bare-degrees": WarningCode("Degrees read as °C"),
        "code-page": WarningCode("Text encoding assumed", "note"),
        "mass-assumed": WarningCode("Mass assumed", "note"),
        "column-unused": WarningCode("Column not used", "note"),
        "name-matched": WarningCode("Name matched", "note"),
        "size-from-study": WarningCode("Size taken from the study"),
        "size-assumed": WarningCode("Size read with an assumption", "note"),
        "elements-unused": WarningCode("Elements not used", "note"),
        "cad-repaired": WarningCode("CAD file repaired"),
        "cad-bodies": WarningCode("CAD bodies joined or left out", "note"),
        "cad-size": WarningCode("Check the CAD file's unit"),
        "temper-time": WarningCode("Temper time assumed", "note"),
    },
    "Calibration": {
        "poor-fit": WarningCode("Poor fit", "stop"),
        "loose-fit": WarningCode("Loose fit"),
        "unsettled": WarningCode("The fit did not converge"),
        "unusual": WarningCode("Unusual curve for an oil"),
        "implausible-h": WarningCode("Implausible h"),
        "undetermined": WarningCode("The data do not fix h"),
        "fluid-differs": WarningCode("Bath differs from the log"),
        "start-differs": WarningCode("Start differs from the log"),
        "starts-late": WarningCode("The log starts late"),
        "ends-early": WarningCode("The log ends early"),
        "several-quenches": WarningCode("Several quenches in the log", "note"),
        "sparse": WarningCode("Too few readings"),
        "lumped-as-asked": WarningCode("Fitted as a lump"),
        "transforms": WarningCode("The test piece transforms"),
        "coarse-clock": WarningCode("Coarse time stamps", "note"),
        "own-clock": WarningCode("A sensor has its own clock", "note"),
        "assumed-unit": WarningCode("Temperature unit assumed", "note"),
        "assumed-seconds": WarningCode("Time read as seconds", "note"),
        "left-out": WarningCode("Readings left out", "note"),
    },
    "Thermal networks": {
        "impossible": WarningCode("Impossible temperature", "stop"),
        "no-steady-state": WarningCode("No steady state", "note"),
        "constant-links": WarningCode("Links are constant"),
        "constant-capacity": WarningCode("Heat capacity is constant"),
        "no-latent-heat": WarningCode("Latent heat left out"),
    },
}
WARNING_CODES = {code: entry for topic in WARNING_TOPICS.values() for code, entry in topic.items()}
