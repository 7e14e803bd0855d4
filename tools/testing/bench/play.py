# SPDX-License-Identifier: GPL-2.0-only
"""One apa102ctl play on six strips of 1024 at 8 MHz, each on its own bus."""

import contextlib
import random
from typing import Iterator, List, Sequence

from board import host
from board.machine import Board
from board.strip import Strip
from board.tree import Node

from .timing import Row, attached

PIXELS, HZ, FRAMES = 1024, 8000000, 200
NODES = [Node(PIXELS, {"spi-max-frequency": HZ}) for _ in range(6)]
WIRE_NS = (9 + 4 * PIXELS + (PIXELS + 1) // 16) * 8e9 / HZ


def starts(strips: Sequence[Strip], words: str) -> List[List[int]]:
    """Play, and return for each strip the times at which its frames began."""
    for strip in strips:
        strip.transfers()
    devices = " ".join(f"-d {strip.name}" for strip in strips)
    strips[0].board.sh(f"apa102ctl {devices} play {words}")
    times = [[transfer.start_ns for transfer in strip.transfers()]
             for strip in strips]
    if any(len(each) != FRAMES for each in times):
        raise host.Failure("play dropped frames")
    return times


def rows(board: Board) -> Iterator[Row]:
    host.say("Measuring play on six strips ...")
    rng, width = random.Random(1), PIXELS * len(NODES)
    frames = [rng.randbytes(3 * width) for _ in range(4)]
    for name, header in ("raw", b""), ("PPM", b"P6 %d 1 255 " % width):
        board.put("/tmp/four", b"".join(header + frame for frame in frames))
        board.sh(f"for i in $(seq {FRAMES // 4}); do cat /tmp/four; done "
                 f"> /tmp/{name}")

    with contextlib.ExitStack() as stack:
        strips = [stack.enter_context(attached(board, node)) for node in NODES]
        for strip in strips:
            strip.sync()
            strip.bus(realtime=1, record=1)
        for name in "raw", "PPM":
            slowest = max(times[-1] - times[0]
                          for times in starts(strips, f"/tmp/{name}"))
            yield Row(f"play, six strips, {name}: least % of the wire",
                      100 * (FRAMES - 1) * WIRE_NS / slowest, ">=", 99)
            spread = max(max(times) - min(times) for times in
                         zip(*starts(strips, f"--fps 60 /tmp/{name}")))
            yield Row("  at --fps 60, a frame's starts differ by, us",
                      spread / 1000, "<=", 500)
    board.sh("rm /tmp/four /tmp/raw /tmp/PPM")
