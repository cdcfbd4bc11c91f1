"""Tests of the installed package. Expected values are worked by hand or come from the reference."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import sidestep

REFERENCE = Path(__file__).resolve().parents[2] / "scenarios" / "reference"

# A point is sent to the origin, and a wall stands at x = 1.
WALL = {
    "name": "A \"wall\" at θ = 1",
    "states": ["x", "θ"],
    "parameters": {"wall": np.float64(1)},
    "system": {"dynamics": ["u1", "u2"], "nominal": ("-x", "-θ"), "input_max": [np.inf, 9]},
    "safety": {"barriers": [{"h": "x - wall"}]},
    "study": {"box": np.array([[2, 4], [-1, 1]]), "starts": [[3, 0]], "horizon": 30},
}


def nearest(s):
    b = s.b[0]
    return s.r + b * max(0, -s.F_h[0] - b @ s.r) / (b @ b)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_dict_is_simulated_to_arrays():
    first, second = sidestep.simulate(WALL, [[3, 0], [4, 1]], method="cbf-qp", param={"wall": 2})
    assert first.outcome == "stuck-boundary"
    assert np.allclose(first.x[:, 0], 2 + np.exp(-first.t), atol=1e-5)
    assert np.allclose(second.u[0], [-2, -1])
    assert np.allclose(second.h, second.x[:, 0] - 2)


def test_a_function_matches_the_reference_runs():
    runs = json.loads((REFERENCE / "circle.json").read_text())["runs"]
    expected = [run for run in runs if run["method"] == "cbf-qp"]
    starts = [run["start"] for run in expected]
    found = sidestep.simulate("circle", starts, controllers={"mine": nearest})
    assert [run.outcome for run in found] == [run["outcome"] for run in expected] != []
    for run, reference in zip(found, expected):
        assert np.allclose(run.end, reference.get("end", [0, 0]), atol=2e-3)


def test_compare_takes_a_closure_and_shows_its_report():
    gain = 1.0
    result = sidestep.compare(
        WALL,
        controllers={"mine": lambda s: gain * nearest(s), "blind": lambda s: s.r},
        methods=["cbf-qp"],
        grid=3,
        sensitivity_grid=0,
    )
    assert result["mine"].sweep.outcomes == result["cbf-qp"].sweep.outcomes == {"stuck-boundary": 9}
    assert result["blind"].sweep.outcomes == {"unsafe": 9}
    assert result["blind"].sweep.starts.shape == (9, 2)
    assert np.allclose(result["mine"].runs[0].x[-1], [1, 0], atol=2e-3)
    assert result.report.is_file()
    assert "blind" in result._repr_html_() and "9 unsafe" in str(result)


def test_memory_is_fresh_in_each_run_under_a_hold():
    calls = []

    def two_steps(s):
        calls.append(s.t)
        return [-1, 0] if len(calls) <= 2 else [0, 0]

    runs = sidestep.simulate(WALL, [[3, 0]] * 3, controllers={"mine": two_steps}, hold=0.5)
    assert np.allclose([run.end for run in runs], [[2, 0]] * 3)


def test_an_exception_shows_its_line_and_a_hang_is_stopped():
    def broken(s):
        return 1 // 0

    (run,) = sidestep.simulate(WALL, controllers={"mine": broken})
    line = broken.__code__.co_firstlineno + 1
    assert run.outcome == "failed" and f"test_sidestep.py:{line}: ZeroDivisionError" in run.message

    def asleep(s):
        Path("pid").write_text(str(os.getpid()))
        time.sleep(600)

    (run,) = sidestep.simulate(WALL, controllers={"mine": asleep}, call_limit=2)
    assert run.outcome == "failed" and "no answer within 2 s" in run.message
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("pid").read_text()), 0)


def test_sweep_has_a_row_for_each_run():
    swept = sidestep.sweep(WALL, method="cbf-qp", grid=2, vary={"wall": [-1, 1]})
    assert swept.outcomes == {"goal": 4, "stuck-boundary": 4}
    assert swept.starts.shape == (8, 2) and set(swept.starts[:, 0]) == {2.5, 3.5}


def test_tune_finds_the_critical_gain():
    assert sidestep.tune("circle").critical.positive == pytest.approx(14.603, abs=1e-3)


def test_a_failed_property_is_a_result():
    result = sidestep.verify(WALL, methods=[], controllers={"blind": lambda s: s.r}, tries=20)
    assert not result.passed
    assert "blind" in {failure.method for failure in result.failures}


def test_the_exported_controller_is_callable():
    control = sidestep.controller(WALL, method="dcp-naive")
    assert np.allclose(control([3, 0.5]), [-2, -0.5])
    assert np.allclose(control([3, 0], desired=[-5, 1]), [-2, 1])
    assert control.is_inside_guarantee([3, 0]) and not control.is_inside_guarantee([0, 0])
    with pytest.raises(sidestep.NoInputError, match="not-finite"):
        control([np.nan, 0])


@pytest.mark.parametrize("single", [False, True])
def test_live_data_is_keywords(tmp_path, single):
    (tmp_path / "trees.csv").write_text("cy,cx\n9,9\n")
    (tmp_path / "park.toml").write_text(
        """
        states = ["x", "y"]
        [parameters]
        gx = 0
        [system]
        dynamics = ["u1", "u2"]
        nominal = ["gx - x", "-y"]
        live = ["gx"]
        [[safety.barriers]]
        name = "tree"
        h = "norm([x - cx, y - cy]) - 1"
        table = "trees.csv"
        live = 2
        [study]
        box = [[-5, 5], [-5, 5]]
        """
    )
    control = sidestep.controller(tmp_path / "park.toml", method="cbf-qp", float=single)
    assert np.allclose(control([4, 0], tree=[], gx=1), [-3, 0])
    assert np.allclose(control([4, 0], tree=[]), [-4, 0])
    # The nearer tree is at x = 2.5, so h = 0.5 and x may fall no faster.
    assert np.allclose(control([4, 0], tree=np.array([[7, 7], [0, 2.5]])), [-0.5, 0])
    assert not control.is_inside_guarantee([4, 0], tree=[[0, 3.5]])
    for rows, status in [([[9, 9]] * 3, "bad-row-count"), ([[9, np.nan]], "not-finite")]:
        with pytest.raises(sidestep.NoInputError, match=status):
            control([4, 0], tree=rows)
    mistakes = [({}, "give the rows"), ({"tree": [1, 2]}, "cy, cx"), ({"gy": 1}, "gy is not live")]
    for live, message in mistakes:
        with pytest.raises(sidestep.SidestepError, match=message):
            control([4, 0], **live)


def test_a_controller_of_time_needs_the_time():
    case = json.loads((REFERENCE / "tracking.json").read_text())["controls"][0]
    control = sidestep.controller("tracking", method="dcp-naive")
    assert np.allclose(control(case["x"], case["t"]), case["u"], rtol=1e-9)
    with pytest.raises(sidestep.SidestepError, match="depends on time"):
        control(case["x"])


def test_a_mistake_is_an_error_with_its_cause():
    with pytest.raises(sidestep.SidestepError, match="safety.h: unknown name 'z'"):
        sidestep.simulate({**WALL, "safety": {"h": "z - 1"}})


def test_without_java_it_says_what_to_install():
    done = subprocess.run(
        [sys.executable, "-m", "sidestep", "list"],
        env={**os.environ, "PATH": "", "JAVA_HOME": ""},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and "Java 17" in done.stderr


def test_a_run_that_spends_its_budget_is_uncertain():
    starts = [[3, 0], [4, 1]]
    for budget, certain in [(5, False), (100_000, True)]:
        swept = sidestep.sweep(WALL, starts, method="cbf-qp", budget=budget)
        assert (list(swept.certain), swept.uncertain) == ([certain] * 2, 0 if certain else 2)
        assert sidestep.simulate(WALL, method="cbf-qp", budget=budget)[0].certain is certain
    result = sidestep.compare(WALL, methods=["cbf-qp"], grid=1, sensitivity_grid=0, budget=5)
    assert not result["cbf-qp"].runs[0].certain
    assert "1 failed (of which 1 uncertain)" in str(result)


def test_the_weighted_effort_leaves_out_the_reference_input():
    hover = {
        "states": ["z"],
        "system": {"dynamics": ["u1 - 9.81"], "input_reference": [9.81], "nominal": ["9.81 - z"]},
        "study": {"box": [[-1, 1]], "starts": [[0.1]]},
    }
    assert sidestep.simulate(hover, method="nominal")[0].weighted_effort == pytest.approx(0.005, rel=1e-3)
    assert sidestep.sweep(hover, grid=2, method="nominal").weighted_effort == pytest.approx([0.125] * 2, rel=1e-3)


def test_a_metric_that_is_asked_for_is_in_runs_and_sweeps():
    line = {
        "states": ["x"],
        "system": {"f": [0], "G": [[1]], "nominal": ["-2*x"]},
        "stability": {"V": "x^2"},
        "study": {"box": [[2, 4]], "starts": [[3]], "tolerance": 0.5},
    }
    asked = {"method": "nominal", "metric": "input_variation"}
    # u = -2x falls from 6 to twice the tolerance.
    assert sidestep.simulate(line, **asked)[0].metrics["input_variation"] == pytest.approx(5)
    assert sidestep.sweep(line, grid=1, **asked).metrics["input_variation"] == pytest.approx([5])


def test_an_edited_file_under_another_name_is_run_again(tmp_path):
    file = tmp_path / "law.py"
    times = []
    for rate in ("2", "3.0"):  # the drift is x, so these give the rates 1 and 2
        file.write_text(f"def control(s):\n    return [-{rate} * s.x[0], -{rate} * s.x[1]]\n")
        result = sidestep.compare(
            "circle", controllers={"mine": file}, methods=[], starts=[3, 0], grid=1
        )
        times.append(result["mine"].runs[0].time)
    assert times[0] == pytest.approx(2 * times[1], rel=1e-4)
