"""Measure the accuracy and the speed of calibration, for docs/validation.md and docs/speed.md.

python -m benchmarks.calibration           accuracy on synthetic logs, and speed
python -m benchmarks.calibration FOLDER    the measured logs, named as in docs/validation.md
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from lumped import open_library, read_study
from lumped.analysis.calibration.checks import replay
from lumped.analysis.calibration.example import synthetic_log
from lumped.analysis.calibration.log_fit import Timing, fit_log
from lumped.analysis.calibration.result import LogFit, Model
from lumped.analysis.calibration.rig import PROBE, PROBE_ALLOY, PROBE_START, Rig
from lumped.analysis.findings.curve_values import CoolingCurve
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.methods import history_of, stage_times
from lumped.analysis.solver.numerical import grid_for, run_on
from lumped.formats.calibration import Channel, Selection, fit_selection, read_log, sensors_of
from lumped.formats.compare.study import write_study
from lumped.library import Library
from lumped.model.case import Case, Study
from lumped.model.curves import Curve
from lumped.model.log import Sensor
from lumped.model.material import Material
from lumped.model.shapes import Cylinder, Sphere
from lumped.model.stage import Stage, Until

PROBE_MEDIA = ("oil-fast", "oil-conventional", "polymer-5", "water", "brine")
BAR_MEDIA = ("water", "polymer-5", "oil-fast")
SPHERES = (  # the file, its column, the diameter, the medium's temperature, the library's material and the author's
    ("sphere-aluminium.txt", "Shape Temp.", 0.051, 54, "aluminium-2024", Material(2780, 875, 121.4)),
    ("sphere-stainless.lvm", "Temperature_1", 0.0381, 20, "stainless-304", Material(7930, 500, 14.9)),
)


def report_synthetic_logs(library: Library, probe: Rig) -> None:
    """Fit a synthetic log of each medium, and print how well the fitted curve predicts a thicker bar."""
    print("Probe logs with 0.3 K of noise: error in a 40 mm bar's time to 300 °C, and the fit's seconds")
    bar = replace(probe, shape=Cylinder(0.04))
    for id in PROBE_MEDIA:
        h = library.medium(id).h
        assert isinstance(h, Curve)
        log = synthetic_log(probe, h, 60)
        started = time.perf_counter()
        cpu = time.process_time()
        fit = fit_log(probe, [log], "boiling")
        duration = f"{time.perf_counter() - started:.1f} s ({time.process_time() - cpu:.1f} s of CPU)"
        predicted, true = (stage_times(bar.case(curve, Until("core", 300)))[0] for curve in (fit.h, h))
        print(f"  {id:17} {100 * (predicted / true - 1):+.2f} %  {duration}")


def time_fit_command(library: Library, probe: Rig, folder: Path) -> None:
    """Time `lumped fit` on a small log, and on logs that are near the limits on rows and file size."""
    h = library.medium("oil-fast").h
    assert isinstance(h, Curve)
    write_study(Study((probe.case(h, Until("time", 60)),)), folder / "probe.toml")
    for label, rows, stamp in (
        ("1,000 rows", 1000, "{0:.1f}"),
        ("1,000,000 rows", 10**6, "{0:.4f}"),
        ("1,000,000 rows of clock times", 10**6, "12:{1:02.0f}:{2:07.4f}"),
    ):
        log = synthetic_log(probe, h, 95, 100 / rows)
        with (folder / "log.csv").open("w") as file:
            file.write("Time,TC1 (C)\n")
            for t, y in zip(log.time[:rows], log.temperature, strict=False):
                file.write(f"{stamp.format(t, *divmod(round(t, 4), 60))},{y:.1f}\n")
        options = ["--study", "probe.toml", "--sensor", "TC1=core", "--model", "boiling", "--json"]
        started = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, "-m", "lumped", "fit", "log.csv", *options],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        ) as run:
            rms = json.load(run.stdout or sys.stdin)["rms_K"]
            usage = os.wait4(run.pid, 0)[2]
        duration = f"{time.perf_counter() - started:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU)"
        print(f"lumped fit, {label}: {duration}, {usage.ru_maxrss / 1024:.0f} MB, {rms:.2f} K RMS")


def _fitted(path: Path, channel: Channel, rig: Rig, model: Model) -> LogFit:
    """Fit h to one channel of a log file."""
    log = read_log(path.read_bytes(), path.name)
    return fit_selection(log, Selection((channel,)), rig, model, Timing(), lambda _: None)[0]


def _describe_errors(centre: Sensor, immersion: float, case: Case) -> str:
    """Describe how far a case's core is from the measured centre, during its last stage, which is the quench.

    It uses a converged grid, because the default grid is checked only at the end of a stage.
    """
    after = centre.between(immersion, None)
    fine = run_on(grid_for(case, 0.01, 128), case, conditions_of(case), 0.002)
    history = history_of(case) if case.method == "lumped" else fine.history
    elapsed = after.time - immersion
    predicted = history.sample("core", elapsed + history.traces[-1].start)
    errors = predicted - after.temperature
    rms = [np.sqrt(np.mean(errors[selected] ** 2)) for selected in (elapsed >= 0, after.temperature > 100)]
    text = f"RMS {rms[0]:.1f} K, {rms[1]:.1f} K above 100 °C"
    for level in (500, 300):
        predicted_time, measured_time = (
            CoolingCurve(elapsed, temperatures, elapsed).time_to(level) or np.nan
            for temperatures in (predicted, after.temperature)
        )
        error = 100 * (predicted_time / measured_time - 1)
        text += f"; to {level} °C {predicted_time:.1f} s against {measured_time:.1f} s ({error:+.1f} %)"
    return text


def _inside_of(skin: Sensor, fit: LogFit) -> Case:
    """Return a case for the part of the bar that lies under thermocouple t2.

    Its surface is held at t2's readings. It therefore shows what t2 implies for the centre, whatever h is.
    """
    stages = []
    for start, end in ((0.0, fit.immersion), (fit.immersion, float(skin.time[-1]))):
        readings = Curve(zip(skin.time, skin.temperature, strict=True)).between(start, end)
        stages.append(Stage(Until("time", end - start), h=1e7, fluid=Curve((t - start, y) for t, y in readings)))
    return Case(Cylinder(0.047), fit.rig.material, fit.rig.initial, tuple(stages))


def report_bars(library: Library, folder: Path) -> None:
    """Fit each measured bar on its outer thermocouple (t2), and print the errors at its centre (t3)."""
    study = read_study(folder / "bar50.toml").cases[0]
    assert isinstance(study, Case)
    for id in BAR_MEDIA:
        path = folder / f"bar50-{id}.txt"
        fit = _fitted(path, Channel("t2", 0.0015), Rig.of(study), "boiling")
        log = read_log(path.read_bytes(), path.name)
        skin, centre = sensors_of(log, Selection((Channel("t2"), Channel("t3")), temperature_unit="°C"))[0]
        end_of_log = Until("time", float(centre.time[-1]))
        *air, quench = replay(fit).stages
        case = replace(replay(fit), stages=(*air, replace(quench, until=end_of_log)))
        from_the_start = Stage(Until("time", fit.immersion), h=10, fluid=25, emissivity=0.6)
        in_library = Stage(end_of_log, medium=library.medium(id), fluid=quench.fluid)
        print(f"{id}: immersion {fit.immersion:.1f} s after {fit.transfer:.1f} s in air, t2 within {fit.rms:.1f} K")
        for label, variant in (
            ("fitted on t2", case),
            ("lumped", replace(case, method="lumped")),
            ("no time in air", replace(case, stages=case.stages[-1:])),
            ("air from 0 s", replace(study, stages=(from_the_start, case.stages[-1]))),
            ("t2 imposed", _inside_of(skin, fit)),
            ("library, lumped", replace(case, stages=(*air, in_library), method="lumped")),
            ("library's curve", replace(case, stages=(*air, in_library))),
        ):
            print(f"  {label:16} {_describe_errors(centre, fit.immersion, variant)}")


def report_spheres(library: Library, folder: Path) -> None:
    """Print the constant h that fits each measured sphere, with our properties and with the author's."""
    for name, column, diameter, fluid, id, published_material in SPHERES:
        for material in (library.material(id), published_material):
            rig = Rig(Sphere(diameter), material, 5, fluid)
            fit = _fitted(folder / name, Channel(column), rig, "constant")
            low, high = fit.interval()
            print(f"{name}, {material.name}: h {fit.h} ({low:.0f} to {high:.0f}), {fit.rms:.2f} K, Bi {fit.biot:.3f}")


def main(arguments: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LUMPED_DB"] = str(Path(folder) / "library.db")
        library = open_library()
        if arguments:
            report_bars(library, Path(arguments[0]))
            report_spheres(library, Path(arguments[0]))
        else:
            probe = Rig(PROBE, library.material(PROBE_ALLOY), PROBE_START, 40)
            report_synthetic_logs(library, probe)
            time_fit_command(library, probe, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
