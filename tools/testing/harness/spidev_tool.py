# SPDX-License-Identifier: GPL-2.0-only
"""apa102-spidev on the board, for the tests and the benchmark."""

import contextlib
import functools
import itertools
import shlex
import signal
from pathlib import Path
from typing import List, Optional, Sequence, Tuple

from board import build, debian, host
from board.agent import PATIENCE, until
from board.machine import Board
from board.strip import Strip

START = bytes(4)
SPI_GID = 50
# Level, then the three colours as they lie on the wire
Word = Tuple[int, int, int, int]

_runs = itertools.count()


def words(pixels: Sequence[Word]) -> bytes:
    return b"".join(bytes([0xe0 | level, *colors])
                    for level, *colors in pixels)


def update(data: bytes) -> bytes:
    """Return words as the driver frames them: 33 + n/2 zero bits follow."""
    return START + data + bytes(-(-(66 + len(data) // 4) // 16))


@functools.cache
def make_flags(bits: int = 64, newest: bool = False) -> Tuple[str, ...]:
    """Return what builds with Debian 12's libfuse, or the `newest`, 13's."""
    arch = "arm64" if bits == 64 else "armel"
    if not newest:
        return (build.pkg_config(host.cached(
            f"libfuse3-{arch}", lambda folder: debian.Archive(
                "bookworm", arch).unpack(["libfuse3-dev"], folder))),)

    # Debian 13's libfuse needs Debian 13's C library.
    root = debian.root(["libfuse3-dev", "libc6-dev"], "trixie", arch)
    triplet = build.TOOLCHAINS[bits][0]
    return (build.pkg_config(root),
            f"CPPFLAGS=-isystem {root}/usr/include/{triplet} "
            f"-isystem {root}/usr/include",
            f"LDFLAGS=-static --sysroot={root} -B{root}/usr/lib/{triplet}")


def program(bits: int = 64, newest: bool = False) -> Path:
    return build.tool("apa102-spidev", *make_flags(bits, newest),
                      bits=bits) / "apa102-spidev"


def install(board: Board, bits: int = 0, newest: bool = False) -> str:
    """Put it on a board without systemd; return its path there."""
    bits = bits or board.kernel.bits
    path = f"/usr/bin/apa102-spidev-{bits}{'-newest' * newest}"
    if not board.list(path):
        board.put(path, program(bits, newest).read_bytes())
        board.sh("modprobe -q cuse || [ -e /dev/cuse ]\n"
                 "grep -qs ^spi: /etc/group || "
                 f"echo spi:x:{SPI_GID}: >> /etc/group")
    return path


def as_user(command: str) -> str:
    """Return a script that runs a command with no right but the group spi."""
    return ("grep -qs ^artist: /etc/passwd || "
            f"echo artist::1002:{SPI_GID}::/tmp:/bin/sh >> /etc/passwd\n"
            f"exec /bin/su artist -c {shlex.quote(command)}")


def node_of(strip: Strip) -> str:
    """Return the node that the strip has displaced."""
    return f"/dev/spidev{strip.device.removeprefix('spi')}"


class Service:
    """A run in the background; `options` are words of the shell."""

    def __init__(self, board: Board, options: str = "", bits: int = 0,
                 newest: bool = False):
        self.board = board
        self._stem = stem = f"/tmp/spidev-run{next(_runs)}"
        self._status: Optional[int] = None
        board.sh(f"touch {stem}.pid {stem}.log")
        self._call = board.start(
            "shell", f"echo $$ > {stem}.pid\n"
            f"exec {install(board, bits, newest)} {options} 2> {stem}.log")
        self.pid = int(until(lambda: board.get(f"{stem}.pid"), "its pid"))

    def __enter__(self) -> "Service":
        try:
            self.expect("draws on")
        except AssertionError:
            self.stop(signal.SIGKILL)
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def log(self) -> List[str]:
        return self.board.get(f"{self._stem}.log").splitlines()

    def expect(self, text: str) -> None:
        """Wait until its latest message has this text."""
        def said() -> bool:
            return text in "".join(self.log()[-1:])

        until(lambda: said() or self._call.done(), f"'{text}'", PATIENCE)
        assert said(), self.log()

    def wait(self) -> int:
        if self._status is None:
            self._status = self._call.result()
        return self._status

    def stop(self, number: int = signal.SIGTERM) -> int:
        if self._status is None:
            with contextlib.suppress(ProcessLookupError):
                self.board.call("tgkill", self.pid, self.pid, number)
        return self.wait()
