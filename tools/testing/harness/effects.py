# SPDX-License-Identifier: GPL-2.0-only
"""The effects of the tools' library, compiled for the host."""

import functools
import struct
import subprocess
from pathlib import Path
from typing import Collection, List, Optional, Tuple

import native

NAMES = "breathe", "blink", "spin", "scan", "twinkle", "fire", "rainbow"
FULL = 65535

Color = Tuple[int, int, int]


@functools.cache
def _painter() -> "subprocess.Popen[bytes]":
    """One process draws all frames, and ends when we do."""
    program = native.program(Path(__file__).with_name("draw_effect.c"))
    return subprocess.Popen([program], stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE)


def draw(name: str, seconds: float, width: int, height: int = 1,
         color: Optional[Color] = None, gamma: float = 1,
         pixels: Optional[Collection[int]] = None,
         following: int = 0) -> List[Color]:
    """Return one frame in 16 bits. Pixels that take no part are black."""
    length = width * height + following
    flags = "all" if pixels is None else "".join(
        str(int(index in pixels)) for index in range(length))
    words = (name, seconds, gamma, length, width, height,
             *(color or (-1, -1, -1)), flags)
    painter = _painter()
    assert painter.stdin and painter.stdout
    painter.stdin.write(f"{' '.join(map(str, words))}\n".encode())
    painter.stdin.flush()
    frame = painter.stdout.read(6 * length)
    assert len(frame) == 6 * length, "draw_effect has crashed"
    return [(red, green, blue)
            for red, green, blue in struct.iter_unpack("=3H", frame)]
