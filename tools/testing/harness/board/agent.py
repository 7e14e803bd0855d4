# SPDX-License-Identifier: GPL-2.0-only
"""System calls on the board, made by guest/agent.c. Errors raise OSError."""

import os
import shlex
import signal
import socket
import struct
import time
from typing import Callable, Dict, List, Set, Tuple, TypeVar, Union

from . import host

# Long enough for the debug kernel on a busy host
PATIENCE = 120.0
BOOT_PATIENCE = 600.0

# Negative numbers are the agent's own calls. The others are the system calls
# of arm64, which a 32-bit agent translates.
CALLS = {"shell": -1, "get": -2, "put": -3, "list": -4, "dup3": 24,
         "fcntl": 25, "ioctl": 29, "openat": 56, "close": 57, "lseek": 62,
         "read": 63, "write": 64, "pread": 67, "pwrite": 68, "ppoll": 73,
         "fsync": 82, "clock_gettime": 113, "tgkill": 131, "socket": 198,
         "connect": 203, "munmap": 215, "mmap": 222, "mprotect": 226}
O_CLOEXEC = 0o2000000
AT_FDCWD = -100

Argument = Union[int, bytes, str]
T = TypeVar("T")


def until(condition: Callable[[], T], what: str, timeout: float = 30) -> T:
    """Poll for a true value and return it."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"timed out waiting for {what}")
        time.sleep(0.005)
    return value


class Agent:
    def __init__(self, link: socket.socket):
        self._link = link
        self._replies: Dict[int, List[Tuple[int, bytes]]] = {}
        self._last_id = 0
        self.files: Set["File"] = set()
        self.lost = False
        self.pid = self.reply(0, BOOT_PATIENCE)[0]

    def _receive(self, size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            piece = self._link.recv(size - len(data))
            if not piece:
                raise ConnectionError("it has stopped")
            data += piece
        return bytes(data)

    def request(self, name: str, *arguments: Argument, returned: int = 0,
                threaded: bool = False) -> int:
        """Send a call, and return the number by which to ask for its reply.

        Bytes and strings are passed by pointer. The reply holds the first
        `returned` bytes of that memory, as the call has left them.
        """
        values, pointers, block = [0] * 6, 0, b""
        for i, argument in enumerate(arguments):
            if isinstance(argument, str):
                argument = argument.encode() + b"\0"
            if isinstance(argument, bytes):
                values[i], pointers = len(block), pointers | 1 << i
                block += argument
            else:
                values[i] = argument
        self._last_id += 1
        self._link.sendall(struct.pack(
            "<7q6I", CALLS[name], *values, self._last_id, pointers, len(block),
            max(len(block), returned), returned, threaded) + block)
        return self._last_id

    def has_reply(self, request: int) -> bool:
        self.now()
        return bool(self._replies.get(request))

    def reply(self, request: int,
              timeout: float = PATIENCE) -> Tuple[int, bytes]:
        self._link.settimeout(timeout)
        try:
            while not self._replies.get(request):
                result, to, size = struct.unpack("<qII", self._receive(16))
                self._replies.setdefault(to, []).append(
                    (result, self._receive(size)))
        except OSError as error:
            self.lost = True
            raise host.Failure(f"the board does not answer: {error}")
        result, data = self._replies[request].pop(0)
        if not self._replies[request]:
            del self._replies[request]
        if result < 0:
            raise OSError(-result, os.strerror(-result))
        return result, data

    def call(self, name: str, *arguments: Argument) -> int:
        return self.reply(self.request(name, *arguments))[0]

    def start(self, name: str, *arguments: Argument) -> "Pending":
        """Make a call that may block, in a thread of its own."""
        return Pending(self, self.request(name, *arguments, threaded=True))

    def now(self) -> float:
        """Return the board's monotonic time in seconds."""
        _, data = self.reply(self.request("clock_gettime", 1, b"",
                                          returned=16))
        seconds, nanoseconds = struct.unpack("<qq", data)
        return float(seconds + nanoseconds / 1e9)

    def run(self, script: str, timeout: float = PATIENCE) -> Tuple[int, str]:
        """Return the status and all the output of a shell script."""
        status, output = self.reply(self.request("shell", script), timeout)
        return status, output.decode(errors="replace")

    def sh(self, script: str, timeout: float = PATIENCE) -> str:
        """Return the output of a script in which every command succeeds."""
        status, output = self.run(f"set -e\n{script}", timeout)
        if status:
            raise host.Failure(f"{script}\nended with {status}:\n{output}")
        return output

    def read(self, path: str) -> bytes:
        return self.reply(self.request("get", path))[1]

    def get(self, path: str) -> str:
        return self.read(path).decode().removesuffix("\n")

    def put(self, path: str, value: Argument) -> None:
        """Write bytes as they are, and anything else as echo would."""
        data = value if isinstance(value, bytes) else f"{value}\n".encode()
        self.call("put", path, data, len(data))

    def list(self, patterns: str) -> List[str]:
        """Return the names of the files that match these shell patterns."""
        return [os.path.basename(path) for pattern in shlex.split(patterns)
                for path in self.reply(self.request("list", pattern))[1]
                .decode(errors="replace").splitlines()]

    def open(self, path: str, flags: int = os.O_RDWR) -> "File":
        return File(self, self.call("openat", AT_FDCWD, path,
                                    flags | O_CLOEXEC))


class Pending:
    """A call in progress."""

    def __init__(self, agent: Agent, request: int):
        self._agent, self._request = agent, request
        self._thread = agent.reply(request)[0]

    def done(self) -> bool:
        return self._agent.has_reply(self._request)

    def blocks(self) -> bool:
        """Tell whether the call is still waiting a moment later."""
        time.sleep(0.2)
        return not self.done()

    def interrupt(self) -> None:
        """Send signals until it ends: the first may come before the call."""
        def signalled() -> bool:
            try:
                self._agent.call("tgkill", self._agent.pid, self._thread,
                                 signal.SIGUSR1)
            except ProcessLookupError:
                pass
            return self.done()

        until(signalled, "the call to be interrupted")

    def result(self, timeout: float = PATIENCE) -> int:
        """Wait for the end. A shell's output is then in `output`."""
        result, data = self._agent.reply(self._request, timeout)
        self.output = data.decode(errors="replace")
        return result


class File:
    def __init__(self, agent: Agent, fd: int):
        self._agent, self.fd = agent, fd
        agent.files.add(self)

    def __enter__(self) -> "File":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def write(self, data: bytes) -> int:
        return self._agent.call("write", self.fd, data, len(data))

    def pwrite(self, data: bytes, offset: int) -> int:
        return self._agent.call("pwrite", self.fd, data, len(data), offset)

    def _read(self, name: str, size: int, offset: int) -> bytes:
        count, data = self._agent.reply(self._agent.request(
            name, self.fd, b"", size, offset, returned=size))
        return data[:count]

    def read(self, size: int) -> bytes:
        return self._read("read", size, 0)

    def pread(self, size: int, offset: int) -> bytes:
        return self._read("pread", size, offset)

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self._agent.call("lseek", self.fd, offset, whence)

    def fsync(self) -> None:
        self._agent.call("fsync", self.fd)

    def ioctl(self, command: int, argument: Union[int, bytes] = 0) -> bytes:
        """Pass bytes by pointer, and return them as the call left them."""
        size = len(argument) if isinstance(argument, bytes) else 0
        return self._agent.reply(self._agent.request(
            "ioctl", self.fd, command, argument, returned=size))[1]

    def dup(self) -> "File":
        dupfd_cloexec = 1030
        return File(self._agent,
                    self._agent.call("fcntl", self.fd, dupfd_cloexec, 0))

    def poll(self, events: int, seconds: int = 0) -> int:
        _, data = self._agent.reply(self._agent.request(
            "ppoll", struct.pack("<ihh", self.fd, events, 0), 1,
            struct.pack("<qq", seconds, 0), returned=8))
        return int(struct.unpack("<ihh", data)[2])

    def start(self, name: str, *arguments: Argument) -> Pending:
        if name == "close":
            self._agent.files.discard(self)
        return self._agent.start(name, self.fd, *arguments)

    def close(self) -> None:
        if self in self._agent.files:
            self._agent.files.remove(self)
            self._agent.call("close", self.fd)
