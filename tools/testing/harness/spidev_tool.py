# SPDX-License-Identifier: GPL-2.0-only
"""apa102-spidev on the board, for the tests and the benchmark."""

import functools
import shlex
from pathlib import Path
from typing import List, Sequence, Tuple

from board import build, debian, host
from board.machine import Board
from board.strip import Strip
from daemon import Daemon

START = bytes(4)
SPI_GID = 50
# Level, then the three colours as they lie on the wire
Word = Tuple[int, int, int, int]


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


class Service(Daemon):
    """A run in the background; `options` are words of the shell."""

    READY = "draws on"

    def __init__(self, board: Board, options: str = "", bits: int = 0,
                 newest: bool = False):
        super().__init__(board, f"{install(board, bits, newest)} {options}")

    def news(self) -> List[str]:
        """Only its latest message counts, as it repeats earlier ones."""
        return self.log()[-1:]
