"""Serves the function control(s) of a Python file over Sidestep's line protocol.

Sidestep runs this text with the file's path as its argument. The Python package uses serve().
"""

import collections
import contextlib
import functools
import gc
import os
import signal
import sys
import threading
import time
import traceback
import types

PR_SET_PDEATHSIG = 1


class State:
    """The time, the state, and the terms of the CLF and CBF conditions there."""

    __slots__ = "t x f G V a F_l r h b F_h u_min u_max".split()

    def __repr__(self):
        return "State(" + ", ".join(f"{n}={getattr(self, n)!r}" for n in self.__slots__) + ")"


def read_state(words, numpy):
    n, m, k = int(words[1]), int(words[2]), int(words[3])
    values = numpy.array(list(map(float, words[4:])))
    s = State()
    s.t = float(values[0])
    s.x = values[1:1 + n]
    s.f = values[1 + n:1 + 2 * n]
    at = 1 + 2 * n + n * m
    s.G = values[1 + 2 * n:at].reshape(n, m)
    s.V = float(values[at])
    s.a = values[at + 1:at + 1 + m]
    s.F_l = float(values[at + 1 + m])
    at += 2 + m
    s.r = values[at:at + m]
    at += m
    s.h = values[at:at + k]
    at += k
    s.b = values[at:at + k * m].reshape(k, m)
    at += k * m
    s.F_h = values[at:at + k]
    at += k
    s.u_min = values[at:at + m]
    s.u_max = values[at + m:]
    return s


def describe(error, source):
    """One line, with the last place in the user's own file that the error passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [(f.filename, f.lineno) for f in frames if f.filename != "<string>"]
    text = str(error)
    if isinstance(error, SyntaxError):
        places.append((error.filename, error.lineno))
        text = error.msg
    file, line = ([p for p in places if p[0] == source] or places or [(source, None)])[-1]
    place = os.path.basename(file or source) + (f":{line}" if line else "")
    if isinstance(error, ImportError):
        text += f" (in {sys.executable}; SIDESTEP_PYTHON chooses another Python)"
    return " ".join(f"{place}: {type(error).__name__}: {text}".split())[:1000]


def answer(control, words, source, numpy):
    inputs = int(words[2])
    returned = control(read_state(words, numpy))
    if returned is None:
        return "@infeasible"
    try:
        u = numpy.asarray(returned)
        fits = u.dtype.kind in "fiu" and u.size == inputs
    except ValueError:
        fits = False
    if fits:
        return "@ok " + " ".join(map(repr, u.ravel().tolist()))
    shown = " ".join(repr(returned).split())[:100]
    wanted = f"{inputs} real number" + ("s" if inputs > 1 else "")
    return f"@error {os.path.basename(source)}: control must return {wanted} or None, not {shown}"


def memory_of(control, numpy):
    """A digest of the variables that a function can reach, outside installed libraries."""
    libraries = (os.path.dirname(os.__file__), os.path.dirname(os.path.dirname(numpy.__file__)))
    found, seen, pending = [], {}, [control]
    while pending and len(found) < 20_000:
        value = pending.pop()
        if value is None or isinstance(value, (int, float, complex, str, bytes, numpy.generic)):
            found.append(repr(value))
        elif id(value) not in seen:
            seen[id(value)] = value
            if isinstance(value, numpy.ndarray):
                found.append(hash(value.tobytes()))
            elif isinstance(value, (dict, list, tuple, set, collections.deque)):
                found.append(len(value))
                pending += value.values() if isinstance(value, dict) else value
            elif isinstance(value, types.FunctionType):
                if not value.__code__.co_filename.startswith(libraries):
                    pending += [value.__globals__.get(name) for name in value.__code__.co_names]
                    pending += [value.__closure__, value.__defaults__, vars(value)]
            elif isinstance(value, types.ModuleType):
                if not (vars(value).get("__file__") or libraries[0]).startswith(libraries):
                    pending += [v for name, v in vars(value).items() if not name.startswith("__")]
            elif isinstance(value, (types.CellType, types.MethodType, functools.partial)):
                pending += gc.get_referents(value)
            elif hasattr(value, "__dict__"):
                pending += [v for name, v in vars(value).items() if not name.startswith("_abc")]
                pending += [] if isinstance(value, type) else [type(value)]
    return found


def send(replies, line):
    replies.write(line.encode("utf-8", "replace") + b"\n")
    replies.flush()


def serve(requests, replies, control, source, seed_draws=None):
    """Answers until a reset, and then returns True, or until the end of the requests."""
    import numpy

    explained = False
    send(replies, "@ready")
    before = memory_of(control, numpy)
    for calls, line in enumerate(iter(requests.readline, b""), start=1):
        words = line.split()
        if words[0] == b"reset":
            return True
        try:
            if words[0] == b"seed":
                seed_draws(int(words[1]))
                reply = "@ready"
            else:
                reply = answer(control, words, source, numpy)
        except BaseException as error:
            reply = "@error " + describe(error, source)
            if not explained:
                traceback.print_exception(type(error), error, error.__traceback__.tb_next.tb_next)
                explained = True
        # Memory may change no answer for a long time, as when a law waits before it moves.
        if calls == 16 and memory_of(control, numpy) != before:
            send(replies, "@memory")
        send(replies, reply)
    return False


def load(path, code):
    """A fresh instance of the file, and of the modules beside it that it imports."""
    folder = os.path.dirname(path) + os.sep
    for name, module in list(sys.modules.items()):
        file = vars(module).get("__file__") if isinstance(module, types.ModuleType) else None
        own = isinstance(file, str) and file.startswith(folder + name.split(".")[0])
        if own and file.endswith(".py"):
            del sys.modules[name]
    module = sys.modules["sidestep_plugin"] = types.ModuleType("sidestep_plugin")
    module.__file__ = path
    exec(code, vars(module))
    return module


def end_with(parent):
    """Sidestep stops its children, unless it is itself killed."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def main(path):
    # The protocol gets descriptors of its own, so that even C code prints to standard error.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=replies.close)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":  # this works even while C code holds the interpreter's lock
        with contextlib.suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=end_with, args=(os.getppid(),), daemon=True).start()
    try:
        import numpy  # noqa: F401 - before the file's folder can hide it

        sys.path.insert(0, os.path.dirname(path))
        sys.argv = [path]
        with open(path, "rb") as file:
            code = compile(file.read(), path, "exec")
        while True:
            module = load(path, code)
            if hasattr(module, "_sidestep_relay"):
                module._sidestep_relay(requests.fileno(), replies.fileno())
                return
            if not callable(getattr(module, "control", None)):
                send(replies, f"@error {os.path.basename(path)} defines no function control(s)")
                return
            if not serve(requests, replies, module.control, path, vars(module).get("seed_draws")):
                return
    except BrokenPipeError:
        os._exit(1)
    except BaseException as error:
        send(replies, "@error " + describe(error, path))


if __name__ == "__main__":
    main(sys.argv[1])
