"""One function for each command. Further keywords are its flags: grid=10 is --grid 10."""

import collections
import contextlib
import csv
import json
import os
import tempfile
from pathlib import Path
from typing import Any, Iterator, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _java
from ._arguments import Scenario, flags, scenario_argument, starts_file
from ._functions import Controllers, plugins
from ._records import (
    Array,
    Comparison,
    MethodResult,
    Record,
    Run,
    Sweep,
    Verification,
    array,
    records,
)

Starts = Union[ArrayLike, "os.PathLike[str]", None]
Folder = Union[str, "os.PathLike[str]"]

COSTS = ("time", "path_length", "effort", "weighted_effort", "peak_input")


def compare(
    *scenarios: Scenario,
    controllers: Optional[Controllers] = None,
    methods: Union[str, Sequence[str], None] = None,
    starts: Starts = None,
    out: Folder = "results",
    **options: Any,
) -> Comparison:
    """Runs every method, or those named, and any controllers. It adds to the report in `out`."""
    options.update(methods=_with_controllers(methods, controllers), out=out)
    with _run("compare", scenarios, controllers, starts, options) as (document, _):
        stored = json.loads(Path(out, "results.json").read_text(encoding="utf-8"))
    rows = []
    # A suite has a ranking in its details, in place of rows. The latest comparison comes first.
    for summary in [] if options.get("suite") else document["scenarios"]:
        comparison = next(c for c in stored["comparisons"] if c["scenario"]["id"] == summary.scenario)
        for row, variant in zip(summary["methods"], comparison["variants"]):
            rows.append(_method_result(summary, row, variant, comparison))
    return Comparison(*_report(out, document), rows)


def simulate(
    scenario: Scenario,
    starts: Starts = None,
    *,
    method: Optional[str] = None,
    controllers: Optional[Controllers] = None,
    **options: Any,
) -> list[Run]:
    """One run from each start, by default the scenario's. The method is dcp, or the controller."""
    options.update(method=_one(method, controllers))
    with _run("simulate", [scenario], controllers, starts, options, "runs.csv") as (document, file):
        header, cells = _table(file)
    table = array(cells).reshape(len(cells), len(header))
    runs = []
    for number, run in enumerate(document["runs"], start=1):
        rows = table[table[:, 0] == number]
        split = 2 + len(run["start"])
        t, x, u = rows[:, 1], rows[:, 2:split], rows[:, split:-2]
        runs.append(_run_record(run, document.metrics, t, x, u, rows[:, -2], rows[:, -1]))
    return runs


def sweep(
    scenario: Scenario,
    starts: Starts = None,
    *,
    method: Optional[str] = None,
    controllers: Optional[Controllers] = None,
    **options: Any,
) -> Sweep:
    """Outcomes from many starts: give them, or `grid` or `samples`.

    With `vary`, the runs of all the values follow one another, and `details.sweeps` counts each.
    """
    options.update(method=_one(method, controllers))
    with _run("sweep", [scenario], controllers, starts, options, "runs.csv") as (document, file):
        header, cells = _table(file)
    columns = {name: [row[i] for row in cells] for i, name in enumerate(header)}
    first, last = (1 if options.get("vary") else 0), header.index("outcome")
    points = array([row[first:last] for row in cells]).reshape(len(cells), last - first)
    return _sweep(points, columns, document.metrics, document)


def tune(
    scenario: Scenario, *, controllers: Optional[Controllers] = None, **options: Any
) -> Record:
    """The gain of DCP, or of `method`, with the evidence for it: `k`, `works`, `critical`, …"""
    with _run("tune", [scenario], controllers, None, options) as (document, _):
        return document


def verify(
    *scenarios: Scenario,
    controllers: Optional[Controllers] = None,
    methods: Union[str, Sequence[str], None] = None,
    out: Folder = "results",
    **options: Any,
) -> Verification:
    """Tests assumptions and guarantees. A property that fails is a result, and not an error."""
    options.update(methods=_with_controllers(methods, controllers), out=out)
    with _run("verify", scenarios, controllers, None, options) as (document, _):
        return Verification(*_report(out, document), document["properties"])


@contextlib.contextmanager
def _run(
    command: str,
    scenarios: Sequence[Scenario],
    controllers: Optional[Controllers],
    starts: Starts,
    options: Mapping[str, Any],
    table: str = "",
) -> Iterator[tuple[Record, Path]]:
    """A command's JSON, and the CSV file that it was asked for, which lasts as the context does."""
    with tempfile.TemporaryDirectory(prefix="sidestep-") as name:
        folder = Path(name)
        file = Path(options.get("csv") or folder / table)
        words = [command, *(scenario_argument(scenario, folder) for scenario in scenarios)]
        words += starts_file(starts, folder) + flags({**options, **({"csv": file} if table else {})})
        with plugins(controllers, folder) as added:
            document = _java.run(words + added)
        yield records(document), file


def _with_controllers(
    methods: Union[str, Sequence[str], None], controllers: Optional[Controllers]
) -> Optional[list[str]]:
    if methods is None:
        return None
    named = methods.split(",") if isinstance(methods, str) else list(methods)
    return named + [name for name in controllers or {} if name not in named]


def _one(method: Optional[str], controllers: Optional[Controllers]) -> Optional[str]:
    if method is None and controllers:
        if len(controllers) > 1:
            raise _java.SidestepError(f"choose one of {', '.join(controllers)} with method=")
        return next(iter(controllers))
    return method


def _report(out: Folder, document: Record) -> tuple[Path, Record, str]:
    report = Path(out, "index.html").resolve()
    return report, document, report.read_text(encoding="utf-8")


def _table(file: Path) -> tuple[list[str], list[list[str]]]:
    with open(file, encoding="utf-8-sig", newline="") as lines:
        header, *cells = csv.reader(lines)
    return header, cells


def _run_record(
    run: Mapping[str, Any], metrics: list[str], t: Array, x: Array, u: Array, h: Array, v: Array
) -> Run:
    numbers = {name: float(array(run.get(name))) for name in (*COSTS, "min_h")}
    return Run(
        start=array(run["start"]),
        outcome=run["outcome"],
        certain=run["certain"],
        end=array(run["end"]),
        message=run["message"],
        t=t,
        x=x,
        u=u,
        h=h,
        V=v,
        details=Record({name: value for name, value in run.items() if name != "trace"}),
        metrics={name: float(array(run[name])) for name in metrics if name in run},
        **numbers,
    )


def _sweep(starts: Array, columns: Mapping[str, Any], metrics: list[str], details: Record) -> Sweep:
    outcome = np.array(columns["outcome"], dtype=np.str_)
    # A CSV file has text where JSON has booleans.
    certain = np.array([cell in (True, "true") for cell in columns["certain"]], dtype=np.bool_)
    return Sweep(
        outcomes=dict(collections.Counter(columns["outcome"])),
        starts=starts,
        outcome=outcome,
        uncertain=int(np.sum(~certain & (outcome != "not-attempted"))),
        certain=certain,
        details=details,
        metrics={name: array(columns[name]) for name in metrics if name in columns},
        **{name: array(columns[name]) for name in COSTS},
    )


def _method_result(summary: Record, row: Record, variant: Any, comparison: Any) -> MethodResult:
    runs = []
    for start, run in zip(comparison["starts"], variant["runs"]):
        trace = {name: array(signal) for name, signal in run["trace"].items()}
        signals = trace["t"], trace["x"].T, trace["u"].T, trace["h"], trace["v"]
        runs.append(_run_record({"start": start, **run}, summary.metrics, *signals))
    # The shares are over the samples where there are any, and otherwise over the map.
    survey, starts = ("samples", "sample_starts") if variant["samples"] else ("map", "map_starts")
    swept = None
    if variant[survey]:
        swept = _sweep(array(comparison[starts]["points"]), variant[survey], summary.metrics, row)
    return MethodResult(summary.scenario, row["label"], row["state"], row["note"], swept, runs, row)
