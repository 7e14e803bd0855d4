# SPDX-License-Identifier: GPL-2.0-only
"""Loops on the Python module leds_apa102, beside the limit of the wire."""

import sys

from board import host, image, kernel
from board.kernel import Kernel
from board.machine import Board
from board.tree import Node

from .timing import Row, attached, show

PIXELS, HZ, FRAMES = 144, 8000000, 100
WIRE_NS = (9 + 4 * PIXELS + (PIXELS + 1) // 16) * 8e9 / HZ
TARGET = 80
WAYS = "strip[i] = (r, g, b)", "strip[i] = 0xRRGGBB", "show(list)"

# It prints the nanoseconds that a frame takes, for each way.
LOOP = """
import sys, time
from leds_apa102 import Strip
strip, frames = Strip(), int(sys.argv[1])
n = len(strip)
pictures = [[(i, 255 - i, k) for i in range(n)] for k in range(4)]

def tuples(k):
    for i in range(n):
        strip[i] = ((i + k) % 256, i, k % 256)
    strip.show()

def numbers(k):
    for i in range(n):
        strip[i] = (i + k) % 256 << 16 | i << 8 | k % 256
    strip.show()

for draw in tuples, numbers, lambda k: strip.show(pictures[k % 4]):
    # The first frames fill the driver's queue, and would flatter it.
    for frame in range(-4, frames):
        if not frame:
            start = time.monotonic_ns()
        draw(frame)
    print((time.monotonic_ns() - start) // frames)
strip.close()
"""


def run(stock: Kernel) -> None:
    """Boot a board, measure, and print the rows."""
    node = Node(PIXELS, {"spi-max-frequency": HZ})
    root = image.debian_root("python3-spidev")
    host.say("Measuring the Python module ...")
    with Board(stock, [node], counted=True) as board:
        board.sh("modprobe leds-apa102; mkdir /tmp/leds_apa102")
        for path in host.TOP.glob("tools/python/leds_apa102/*.py"):
            board.put(f"/tmp/leds_apa102/{path.name}", path.read_bytes())
        board.put("/tmp/loop.py", LOOP)
        with attached(board, node) as strip:
            strip.bus(realtime=1)
            before = int(strip.get("frames_sent"))
            times = board.sh(f"{board.enter(root)} python3 /tmp/loop.py "
                             f"{FRAMES}", 600).split()
            if int(strip.get("frames_sent")) - before != \
                    len(WAYS) * (4 + FRAMES):
                raise host.Failure("a show was not exactly one update")
        board.forget_log()
    show(Row(f"leds_apa102, % of the wire: {way}", 100 * WIRE_NS / int(ns),
             ">=", TARGET) for way, ns in zip(WAYS, times))


def main() -> None:
    run(kernel.get(*sys.argv[1:2]))
