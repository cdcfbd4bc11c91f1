"""A scenario's controller as a callable: the exported C, compiled and loaded."""

import ctypes
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike

from . import _java
from ._arguments import Scenario, flags, scenario_argument
from ._java import SidestepError
from ._live import LiveLayout
from ._records import Array, Record, records


class NoInputError(SidestepError):
    """The controller has no valid input at a state. `status` is the reason, such as infeasible."""

    def __init__(self, status: str) -> None:
        super().__init__(f"the controller has no input here: {status}")
        self.status = status


class Controller:
    """A compiled law: u = control(x). One with memory, as dcp-escape has, is for one thread."""

    def __init__(self, library: ctypes.CDLL, header: str, details: Record) -> None:
        prefix = details["prefix"]
        constants = re.findall(rf"\b{prefix.upper()}_(STATES|INPUTS) (\d+)", header)
        numbers = {name: int(value) for name, value in constants}
        statuses = re.findall(rf"\b{prefix.upper()}_([A-Z_]+) = (\d+)", header)
        signature = re.findall(rf"{prefix}_control\(([^;]*)\);", header)[-1]
        self.states = numbers["STATES"]
        self.inputs = numbers["INPUTS"]
        self.time_varying = bool(re.search(r"\bt\s*,", signature))
        self.details = details
        self._statuses = {int(value): name.lower().replace("_", "-") for name, value in statuses}
        self._real: Any = ctypes.c_float if details["precision"] == "float" else ctypes.c_double
        self._library = library
        self._prefix = prefix
        self._live = LiveLayout(details["live"], self._real)
        # More than the memory struct needs, and aligned for it.
        self._memory = [(ctypes.c_double * 128)()] if "memory" in signature else []
        self.reset()

    def __call__(
        self,
        x: ArrayLike,
        t: Optional[float] = None,
        *,
        desired: Optional[ArrayLike] = None,
        **live: ArrayLike,
    ) -> Array:
        """The input at a state; with `desired`, that input made safe. Raises NoInputError.

        Other keywords are live data: every live table, and any live parameters to change.
        """
        u = (self._real * self.inputs)()
        state = self._vector(x, self.states, "x")
        arguments = [*self._memory, *self._given(live), *self._time(t), state]
        if desired is not None:
            arguments.append(self._vector(desired, self.inputs, "desired"))
        status = self._function("control" if desired is None else "filter")(*arguments, u)
        if status != 0:
            raise NoInputError(self._statuses.get(status, str(status)))
        return np.array(u[:], dtype=np.float64)

    def is_inside_guarantee(
        self, x: ArrayLike, t: Optional[float] = None, **live: ArrayLike
    ) -> bool:
        """Whether the safety guarantee holds from a state."""
        state = self._vector(x, self.states, "x")
        arguments = [*self._given(live), *self._time(t), state]
        return bool(self._function("is_inside_guarantee")(*arguments))

    def reset(self) -> None:
        """Forgets the past, as before a new run."""
        if self._memory:
            self._function("reset")(*self._memory)

    def _function(self, name: str) -> Any:
        if not hasattr(self._library, f"{self._prefix}_{name}"):
            raise SidestepError(f"{self.details['method']} has no function {name}")
        return getattr(self._library, f"{self._prefix}_{name}")

    def _given(self, live: dict[str, ArrayLike]) -> list[Any]:
        self._live.check_names(live)
        if not self._live.names:
            return []
        struct = self._live.struct()
        self._function("live_init")(ctypes.byref(struct))
        self._live.fill(struct, live)
        return [ctypes.byref(struct)]

    def _time(self, t: Optional[float]) -> list[Any]:
        if self.time_varying and t is None:
            raise SidestepError("the scenario depends on time, so give t as well: control(x, t)")
        return [self._real(t)] if self.time_varying else []

    def _vector(self, values: ArrayLike, size: int, name: str) -> Any:
        entries = np.asarray(values, dtype=np.float64).ravel().tolist()
        if len(entries) != size:
            raise SidestepError(f"{name} has {len(entries)} entries, but the model needs {size}")
        return (self._real * size)(*entries)


def controller(scenario: Scenario, **options: Any) -> Controller:
    """Exports a law, by default DCP's, and compiles it with $CC or cc. Keywords are as `export`'s."""
    compiler = shlex.split(os.environ.get("CC") or "cc")
    if shutil.which(compiler[0]) is None:
        raise SidestepError(f"{compiler[0]} was not found: install a C compiler, or set CC")
    with tempfile.TemporaryDirectory(prefix="sidestep-") as name:
        folder = Path(name)
        options["out"] = options.get("out") or folder / "export"
        details = _java.run(["export", scenario_argument(scenario, folder), *flags(options)])
        source = Path(options["out"], details["prefix"] + ".c").resolve()
        library = folder / "controller.so"
        built = subprocess.run(
            [*compiler, "-O2", "-shared", "-fPIC", str(source), "-o", str(library), "-lm"],
            capture_output=True,
            text=True,
        )
        if built.returncode != 0:
            raise SidestepError(f"{compiler[0]} could not compile the controller:\n{built.stderr}")
        header = source.with_suffix(".h").read_text(encoding="utf-8")
        code = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
        return Controller(ctypes.CDLL(str(library)), code, records(details))
