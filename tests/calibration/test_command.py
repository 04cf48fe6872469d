"""`lumped fit` on a log from the exact series, with h = 800 W/(m²·K) and the immersion at 10 s."""

import json
from dataclasses import replace

import numpy as np
import pytest

from lumped import open_library
from tests.calibration.support import BALL, STUDY, as_csv, ball_log, sphere_series


@pytest.fixture
def fit(command, tmp_path):
    def run(*options, log=None, sensor="TC1=core", model="constant"):
        (tmp_path / "ball.toml").write_text(STUDY)
        (tmp_path / "run.csv").write_text(log or as_csv(ball_log()), encoding="utf-8")
        files = tmp_path / "run.csv", "--study", tmp_path / "ball.toml"
        return command("fit", *files, "--sensor", sensor, "--model", model, *options)

    return run


def test_json(fit):
    status, output, _ = fit("--json", log=as_csv(ball_log(depth=0.0015)), sensor="TC1=1.5 mm")
    found = json.loads(output)
    assert status == 0
    assert (found["h"], found["immersion_s"]) == pytest.approx((800, 10), rel=0.01)
    assert found["rms_K"] == pytest.approx(0.3, rel=0.2)


def test_words(fit):
    output = fit("--units", "US")[1]
    assert output.startswith("h = 141 Btu/(h·ft²·°F); the 95 % confidence interval is ")  # 800 / 5.678


def test_a_saved_curve_reproduces_the_log_and_tells_where_it_is_from(fit, command, tmp_path):
    status, output, _ = fit("--json", "--save", "tank-2", model="boiling")
    medium = open_library().medium("tank-2")
    assert status == 0
    assert [list(point) for point in medium.h.points] == json.loads(output)["h"]
    assert "TC1 (°C) at the core of the log run.csv, on a 40 mm" in str(dict(medium.sources)["h"])

    study = tmp_path / "use.toml"
    study.write_text(STUDY.replace('h = "1 W/m2K"', 'medium = "tank-2"').replace('"1 s"', '"60 s"'))
    (case,) = json.loads(command("run", study, "--json")[1])["cases"]
    assert case["stages"][0]["core_C"] == pytest.approx(sphere_series(BALL, 800, np.array([60.0]))[0], abs=1)

    assert "--replace" in fit("--save", "tank-2")[2]
    assert fit("--save", "tank-2", "--replace")[0] == 0
    assert open_library().medium("tank-2").h == pytest.approx(800, rel=0.01)


def test_a_poor_fit_says_so_wherever_it_is_used(fit):
    log = ball_log()
    wavy = replace(log, temperature=log.temperature + 45 * np.sin(np.clip(log.time - 20, 0, 60) / 9.55))
    status, _, errors = fit("--save", "tank-2", log=as_csv(wavy))
    assert (status, "The fit is poor" in errors) == (0, True)
    assert [(row.name, row.quality) for row in open_library().media("tank-2")] == [("tank-2 (poor fit)", "estimate")]


@pytest.mark.parametrize(("unit", "seconds"), [("ms", 0.001), ("min", 60), ("h", 3600)])
def test_a_time_with_no_unit_is_not_taken_for_seconds_if_it_cannot_be(fit, unit, seconds):
    log = as_csv(replace(ball_log(), time=ball_log().time / seconds), "Time,TC1")
    status, _, errors = fit(log=log)
    assert status == 2 and "--time-unit" in errors
    assert json.loads(fit("--json", "--time-unit", unit, log=log)[1])["h"] == pytest.approx(800, rel=0.01)


@pytest.mark.parametrize(
    ("options", "changes", "message"),
    [
        ((), {"sensor": "TC1"}, "--sensor"),
        ((), {"sensor": "TC1=1.5"}, "has no unit"),
        ((), {"sensor": "TX1=core"}, "run.csv: has no column"),
        ((), {"sensor": "Time=core"}, "chosen twice"),
        (("--time-unit", "kg"), {}, "--time-unit"),
        (("--save", "water"), {}, "built in"),
        (("--to", "8 s"), {}, 'run.csv, column "TC1 (°C)": is flat'),
    ],
)
def test_bad_input(fit, options, changes, message):
    status, output, errors = fit(*options, **changes)
    assert (status, output) == (2, "")
    assert message in errors
