"""Lets Java's child processes call a function that exists only in this interpreter.

A function from a script or a notebook cannot be imported, and often cannot be pickled. So this
process forks a server, which has a copy of everything. Java is given a small plug-in file, whose
process hands its pipes to the server. The server forks a worker to answer on them, with the same
host code that serves a file, and the worker forks again for each run that needs fresh memory.
"""

import contextlib
import os
import re
import select
import signal
import socket
import sys
import tempfile
import traceback
import warnings
import zipfile
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, NoReturn, Optional, Union

from numpy.typing import ArrayLike

from ._java import SidestepError, jar
from ._records import State

Control = Callable[[State], Optional[ArrayLike]]
Controllers = Mapping[str, Union[Control, str, "os.PathLike[str]"]]
"""By name, a function control(s) or the path of a Python file that defines one."""

RESET = 75  # the exit status of an instance that has been told to start afresh

RELAY = """\
import os, socket

def _sidestep_relay(requests, replies):
    with socket.socket(socket.AF_UNIX) as server:
        server.connect({address!r})
        socket.send_fds(server, [{name!r}.encode()], [requests, replies, 2])
        os._exit((server.recv(1) or b"\\1")[0])
"""

# Its address is new each time, so Sidestep never takes stored runs for a file that it cannot see.
FILE = """\
# {address!r}
import os, runpy, sys
sys.path.insert(0, os.path.dirname({path!r}))
control = runpy.run_path({path!r}, run_name="sidestep_plugin").get("control")
"""


@contextlib.contextmanager
def plugins(controllers: Optional[Controllers], folder: Path) -> Iterator[list[str]]:
    """The flags that add some controllers as methods. They work until the context ends."""
    functions: dict[str, Control] = {}
    flags = []
    # A socket's path must be short, and the folder lets no other user reach it.
    with tempfile.TemporaryDirectory(prefix="sidestep-") as private:
        address = os.path.join(private, "socket")
        for name, control in (controllers or {}).items():
            if not re.fullmatch(r"\w[\w-]*", name):
                raise SidestepError(f"{name!r} cannot name a method: use letters, digits, - and _")
            file = folder / f"{name}.py"
            if callable(control):
                functions[name] = control
                file.write_text(RELAY.format(address=address, name=name), encoding="utf-8")
            elif not isinstance(control, (str, os.PathLike)) or not os.path.isfile(control):
                raise SidestepError(f"{name}: {control!r} is neither a function nor a file")
            elif Path(control).stem == name:
                file = Path(control)
            else:
                source = FILE.format(address=address, path=os.path.abspath(control))
                file.write_text(source, encoding="utf-8")
            flags.append(f"--plugin={file}")
        with _server(functions, address) if functions else contextlib.nullcontext():
            yield flags


@contextlib.contextmanager
def _server(functions: Mapping[str, Control], address: str) -> Iterator[None]:
    if not hasattr(os, "fork"):
        raise SidestepError("on this system, put control(s) in a file and pass its path")
    host: dict[str, Any] = {"__name__": "sidestep_host"}
    with zipfile.ZipFile(jar()) as archive:
        exec(archive.read("org/sidestep/plugins/process/host.py"), host)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen(128)
        ours, theirs = socket.socketpair()

        def accept() -> int:
            ours.close()
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            while theirs not in select.select([listener, theirs], [], [])[0]:
                relay = listener.accept()[0]
                _fork(lambda: _supervise(relay, theirs, functions, host["serve"]))
                relay.close()
            with contextlib.suppress(ChildProcessError):
                while True:
                    os.wait()
            return 0

        server = _fork(accept)
        theirs.close()
    try:
        yield
    finally:
        ours.shutdown(socket.SHUT_RDWR)
        ours.close()
        os.waitpid(server, 0)


def _supervise(
    relay: socket.socket,
    caller: socket.socket,
    functions: Mapping[str, Control],
    serve: Callable[..., bool],
) -> int:
    """Runs one instance after another, and stops the present one if Java or the caller goes."""
    name, (requests, replies, errors), _, _ = socket.recv_fds(relay, 1024, 3)
    control = functions[name.decode()]
    code = getattr(control, "__code__", None) or getattr(type(control).__call__, "__code__", None)

    def instance() -> int:
        os.setpgid(0, 0)
        os.dup2(errors, 1)
        os.dup2(errors, 2)
        sys.stdout = sys.stderr = open(2, "w", buffering=1, encoding="utf-8", closefd=False)
        source = code.co_filename if code else name.decode()
        again = serve(open(requests, "rb"), open(replies, "wb"), control, source)
        sys.stderr.flush()
        return RESET if again else 0

    status = RESET
    while status == RESET:
        ended, alive = os.pipe()
        worker = _fork(instance)
        os.close(alive)
        select.select([relay, caller, ended], [], [])
        os.close(ended)
        for stop in (os.killpg, os.kill):
            with contextlib.suppress(ProcessLookupError, PermissionError):
                stop(worker, signal.SIGKILL)
        status = os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])
    with contextlib.suppress(OSError):
        relay.send(bytes([status if status >= 0 else 128 - status]))
    return 0


def _fork(work: Callable[[], int]) -> int:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # a notebook's kernel has threads
        child = os.fork()
    if child == 0:
        _finish(work)
    return child


def _finish(work: Callable[[], int]) -> NoReturn:
    """A forked process must never return into the caller's program."""
    status = 1
    try:
        status = work()
    except BrokenPipeError:
        pass
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
    finally:
        os._exit(status)
