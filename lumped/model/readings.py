"""What was measured on real loads."""

from dataclasses import dataclass
from typing import Literal, get_args

from lumped.model.curves import LONGEST_TIME
from lumped.model.measures import TIME
from lumped.model.messages import InputError, require_between, suggestion
from lumped.model.plain_numbers import store_plain_numbers
from lumped.model.scales import HARDNESS_SCALES, HARDNESS_SPANS, HardnessScale

After = Literal["quench", "temper"]
AFTERS: tuple[After, ...] = get_args(After)
MAX_READINGS = 40
LOWEST_READING = 5.0  # testers print values below the end of the Rockwell C scale too


@dataclass(frozen=True, kw_only=True)
class Circumstances:
    """The part and the cycle that a reading was taken on, as far as they decide whether it applies to another.

    The fields are the keys of `taken_on` in a study file. "The stage" is the quench for a hardness reading, and the
    stage that was timed for a time reading.

    Attributes:
        material: The material's id, or its name if it has none.
        section: The part's V/As, in m.
        medium: A fingerprint of the treatment, which is only ever compared whole. It has the stage's medium and that
            medium's settings. For a hardness reading the times of the transfer and the temper follow, as in
            "oil-fast, mild, transfer 10 s, temper 7200 s". For a time reading the stage's end follows, as in
            "furnace, until core 10". Saved studies hold this text, so its wording must not change.
        bath: The stage's set point, in °C.
        hardening: For a hardness reading, the hardening temperature in °C.
        temper: For a hardness reading, the tempering temperature in °C, if the cycle has a temper.
        load: For a time reading, the mass of the load in kg, if it is known.
    """

    material: str
    section: float
    medium: str
    bath: float
    hardening: float | None = None
    temper: float | None = None
    load: float | None = None


@dataclass(frozen=True)
class HardnessReading:
    """A `hardness` in the `scale`, measured `at` the core, the surface or a point, `after` the quench or the temper.

    With no `taken_on`, it was taken on the case as it stands.
    """

    hardness: float
    at: str = "surface"
    after: After = "quench"
    scale: HardnessScale = "HRC"
    taken_on: Circumstances | None = None

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        for name, choices in (("after", AFTERS), ("scale", HARDNESS_SCALES)):
            if (value := getattr(self, name)) not in choices:
                raise InputError(name, f'"{value}" is unknown. {suggestion(str(value), choices)}')
        require_between(f"hardness ({self.scale})", self.hardness, LOWEST_READING, HARDNESS_SPANS[self.scale][1])


@dataclass(frozen=True)
class TimeReading:
    """The time at which a thermocouple in a real load met the end of a stage.

    Args:
        stage: The stage's number, counted from 1.
        time: The time from the start of that stage, in s.
        taken_on: The circumstances of the load that was measured. None means the case as it stands.

    Raises:
        InputError: If the stage or the time is out of range.
    """

    stage: int
    time: float
    taken_on: Circumstances | None = None

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        require_between("stage", self.stage, 1, 1000)
        require_between("time", self.time, 0.1, LONGEST_TIME, TIME)


Reading = HardnessReading | TimeReading


@dataclass(frozen=True)
class Correction:
    """The `offset`, in HRC, by which readings move the predicted hardness `at` a place.

    `sigma` is the standard deviation that is left, or None if the readings do not narrow the range. `temper` is the
    temperature after which they were taken, or None for readings as quenched.
    """

    at: str
    offset: float
    sigma: float | None
    temper: float | None
