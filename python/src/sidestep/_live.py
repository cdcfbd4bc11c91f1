"""Keywords as the struct of live data that an exported controller takes."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._java import SidestepError
from ._records import Record

ARGUMENTS = ("self", "x", "t", "desired")


class LiveLayout:
    """The struct's members: each parameter, and then the count and the rows of each table."""

    def __init__(self, declared: Record, real: Any) -> None:
        self._parameters = [str(name) for name in declared["parameters"]]
        self._tables = list(declared["tables"])
        self.names = self._parameters + [table["name"] for table in self._tables]
        for name in self.names:
            if name in ARGUMENTS:
                raise SidestepError(f"the live name {name} is also an argument's; rename it")
        fields = [(f"value{k}", real) for k in range(len(self._parameters))]
        for k, table in enumerate(self._tables):
            rows = real * len(table["columns"]) * table["max_rows"]
            fields += [(f"count{k}", ctypes.c_int), (f"rows{k}", rows)]
        self.struct: Any = type("Live", (ctypes.Structure,), {"_fields_": fields})

    def check_names(self, given: dict[str, ArrayLike]) -> None:
        for name in given:
            if name not in self.names:
                known = ", ".join(self.names) or "nothing"
                raise SidestepError(f"{name} is not live; the scenario's live data is {known}")
        for table in self._tables:
            if table["name"] not in given:
                raise SidestepError(f"give the rows of {table['name']}, or [] if there are none")

    def fill(self, struct: Any, given: dict[str, ArrayLike]) -> None:
        for k, name in enumerate(self._parameters):
            if name in given:
                value = _numbers(given[name], name)
                if value.size != 1:
                    raise SidestepError(f"{name} is one number, and {value.size} are given")
                setattr(struct, f"value{k}", value.item())
        for k, table in enumerate(self._tables):
            name, columns = table["name"], table["columns"]
            rows = _numbers(given[name], name)
            if rows.shape == (0,):
                rows = rows.reshape(0, len(columns))
            if rows.ndim != 2 or rows.shape[1] != len(columns):
                raise SidestepError(
                    f"{name} has the shape {rows.shape}, but needs rows of {', '.join(columns)}"
                )
            # With too many rows the count says so, and the controller gives its status.
            setattr(struct, f"count{k}", len(rows))
            if len(rows) <= table["max_rows"]:
                np.ctypeslib.as_array(getattr(struct, f"rows{k}"))[: len(rows)] = rows


def _numbers(values: ArrayLike, name: str) -> Any:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise SidestepError(f"{name} is not an array of numbers: {error}") from None
