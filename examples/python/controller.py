"""Calls an exported controller through ctypes, and checks it against its test vectors.

    ./sidestep export circle --out robot
    cc -O2 -shared -fPIC robot/circle_dcp.c -o robot/circle_dcp.so -lm
    python3 examples/python/controller.py robot/circle_dcp.so
"""

import csv
import ctypes
import math
import sys
from pathlib import Path

path = Path(sys.argv[1]).resolve()
control = getattr(ctypes.CDLL(str(path)), f"{path.stem}_control")


def columns(row, letter):
    return [float(value) for name, value in row.items() if name.rstrip("0123456789") == letter]


with open(path.with_name(f"{path.stem}_vectors.csv"), newline="") as vectors:
    rows = list(csv.DictReader(vectors))

for row in rows:
    state, expected = columns(row, "x"), columns(row, "u")
    x = (ctypes.c_double * len(state))(*state)
    u = (ctypes.c_double * len(expected))()
    status = control(x, u)  # 0 if u is valid; the header lists the other values
    if status != int(row["status"]) or not math.dist(u, expected) <= 1e-10 * math.hypot(*expected):
        sys.exit(f"at {state}: status {status} and u = {list(u)}, but expected {expected}")

print(f"{len(rows)} vectors agree")
