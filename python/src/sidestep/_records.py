"""What the functions return."""

import html
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional, Protocol

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class State(Protocol):
    """What a controller is given. With n states, m inputs and k barriers:"""

    t: float
    x: Array  # n
    f: Array  # n
    G: Array  # n × m
    V: float
    a: Array  # m
    F_l: float
    r: Array  # m
    h: Array  # k
    b: Array  # k × m
    F_h: Array  # k
    u_min: Array  # m
    u_max: Array  # m


class Record(dict[str, Any]):
    """An object of a command's JSON. Its fields can be read as attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no field {name!r}; the fields are {', '.join(self)}")
        return self[name]


def records(value: Any) -> Any:
    if isinstance(value, dict):
        return Record({name: records(entry) for name, entry in value.items()})
    return [records(item) for item in value] if isinstance(value, list) else value


def array(values: Any) -> Array:
    """Numbers, in which null, an empty cell and "NaN" all stand for NaN."""
    cells = np.array(values, dtype=object)
    cells[cells == ""] = None
    return cells.astype(np.float64)


@dataclass(frozen=True, eq=False)
class Run:
    """One run. Its signals have a row for each time in t."""

    start: Array
    outcome: str
    time: float
    end: Array
    min_h: float
    path_length: float
    effort: float
    peak_input: float
    message: str
    t: Array = field(repr=False)
    x: Array = field(repr=False)
    u: Array = field(repr=False)
    h: Array = field(repr=False)
    V: Array = field(repr=False)
    details: Record = field(repr=False)
    certain: bool
    weighted_effort: float
    metrics: dict[str, float] = field(repr=False, default_factory=dict)


@dataclass(frozen=True, eq=False)
class Sweep:
    """Outcomes from many starts. Each array has a row for each run.

    `outcomes` counts every run, and `uncertain` those among them that could not be confirmed.
    """

    outcomes: dict[str, int]
    starts: Array = field(repr=False)
    outcome: NDArray[np.str_] = field(repr=False)
    time: Array = field(repr=False)
    path_length: Array = field(repr=False)
    effort: Array = field(repr=False)
    peak_input: Array = field(repr=False)
    details: Record = field(repr=False)
    uncertain: int
    certain: NDArray[np.bool_] = field(repr=False)
    weighted_effort: Array = field(repr=False)
    metrics: dict[str, Array] = field(repr=False, default_factory=dict)


@dataclass(frozen=True, eq=False)
class MethodResult:
    """One row of a comparison. `sweep` is None if the method did not run; `note` then says why."""

    scenario: str
    label: str
    state: str
    note: str
    sweep: Optional[Sweep]
    runs: list[Run] = field(repr=False)
    details: Record = field(repr=False)


@dataclass(frozen=True, eq=False)
class _Reported:
    report: Path
    details: Record = field(repr=False)
    page: str = field(repr=False)

    def _repr_html_(self) -> str:
        """A notebook shows the report, in a frame that keeps its styles and scripts apart."""
        return (
            '<iframe title="Sidestep report" sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:80vh;border:0" srcdoc="{html.escape(self.page)}"></iframe>'
        )


@dataclass(frozen=True, eq=False)
class Comparison(_Reported):
    """Methods on scenarios. result["dcp"], or result["circle", "dcp"], is one row."""

    methods: list[MethodResult]

    def __getitem__(self, key: "str | tuple[str, str]") -> MethodResult:
        found = [row for row in self.methods if key in (row.label, (row.scenario, row.label))]
        if len(found) != 1:
            raise KeyError(f"{key!r} is not one of {[(r.scenario, r.label) for r in self.methods]}")
        return found[0]

    def __str__(self) -> str:
        lines = []
        for row in self.methods:
            counts = row.sweep.outcomes.items() if row.sweep else {}.items()
            result = ", ".join(f"{count} {outcome}" for outcome, count in counts if count)
            if row.sweep and row.sweep.uncertain:
                result += f" (of which {row.sweep.uncertain} uncertain)"
            lines.append(f"{row.scenario}  {row.label:<18} {result or row.note}")
        return "\n".join([*lines, f"Report: {self.report}"])


@dataclass(frozen=True, eq=False)
class Verification(_Reported):
    """The result of each property."""

    properties: list[Record]

    @property
    def failures(self) -> list[Record]:
        return [each for each in self.properties if each["status"] == "failed"]

    @property
    def passed(self) -> bool:
        return not self.failures
