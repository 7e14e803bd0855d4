# SPDX-License-Identifier: GPL-2.0-only
"""Boot the emulated board and show its strip, decoded from the wire."""

import argparse
import colorsys
import contextlib
import math
import os
import re
import socket
import sys
from pathlib import Path
from typing import Dict, List, Optional, Tuple

from board import describe, host, kernel, view
from board.attached import Attached, spidev_node
from board.chips import Light
from board.machine import Board
from board.shape import Shape
from board.strip import Strip, rgb24
from board.tree import Node, Value

from . import terminal

# The LEDs of the default strip, and the most that a line of a strip shows
ROW = 60
MOST_LEDS = 4096
PIXEL_TOUR = [
    "echo 255 > {pixel}/brightness",
    "echo 0 255 0 > {pixel}/multi_intensity",
]
TOUR = [
    "echo ff2000 > {strip}/fill",
    r"printf '\377\0\0\0\377\0\0\0\377' > {dev}",
    "echo 40 > {strip}/brightness",
    "echo 255 > {strip}/brightness; echo 2.2 > {strip}/gamma",
    "cat /tmp/rainbow.rgb > {dev}",
]
WELCOME = """\
This is the emulated board's shell; above it is what the modelled LEDs show.
Paste the README's examples, or try these. Type exit to leave.

  echo ff2000 > {strip}/fill
  apa102ctl rainbow --time 5
  apa102ctl attach reverse whole
"""
ATTACH = f"apa102ctl attach leds={ROW} max_ma=4000"
SPIDEV_WELCOME = f"""\
This is the emulated board's shell; above are {ROW} LEDs on its spidev device.
Try these, and then the README's examples. Type exit to leave.

  apa102ctl identify
  {ATTACH}
  apa102ctl detach
"""


def panel_size(text: str) -> Tuple[int, int]:
    match = re.fullmatch(r"\s*(\d+)\s*x\s*(\d+)\s*", text.lower())
    if not match or not all(1 <= int(side) <= 32 for side in match.groups()):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not WIDTHxHEIGHT with sides of 1 to 32, like 16x16")
    return int(match[1]), int(match[2])


def picture_path(text: str) -> Path:
    path = Path(text).expanduser()
    if path.is_dir() or not os.access(path.parent, os.W_OK):
        raise argparse.ArgumentTypeError(f"cannot write the file '{text}'")
    return path


class Demo:
    def __init__(self, strip: Strip):
        self.strip = strip
        self.width, self.height = (
            (int(strip.get("width")), int(strip.get("height")))
            if strip.name else (strip.length, 1))

    def _layout(self, columns: int) -> List[List[Optional[int]]]:
        """Place a panel's LEDs as they lie, and all others in chain order."""
        indices = self.strip.shape.indices
        led_of = {index: led for led, index in enumerate(indices)}
        picture = [[led_of.get(y * self.width + x) for x in range(self.width)]
                   for y in range(self.height)] if self.height > 1 else []
        placed = {led for row in picture for led in row}
        rest: List[Optional[int]] = [led for led in range(len(indices))
                                     if led not in placed]
        step = self.width if picture else min(ROW, columns)
        return picture + [rest[at:at + step]
                          for at in range(0, len(rest), step)]

    def _seen(self, light: Light, order: str) -> Light:
        """Undo the node's colour order, which the model does not know."""
        sent = ([round(value / 257) for value in light[:3]]
                if self.strip.hd108 else light[2::-1])
        red, green, blue = (sent[order.index(color)] for color in "rgb")
        return Light(red, green, blue, light.level)

    def rows(self, columns: int = ROW) -> view.Rows:
        lights = list(map(self._seen, self.strip.latest_lights(),
                          self.strip.shape.orders))
        return [[None if led is None else lights[led] for led in row]
                for row in self._layout(columns)]

    def lines(self, columns: int = ROW) -> List[str]:
        return view.lines(self.rows(columns), " " if self.height > 1 else "")

    def rainbow(self) -> bytes:
        colors = []
        for index in range(self.strip.length):
            x = index % self.width - (self.width - 1) / 2
            y = index // self.width - (self.height - 1) / 2
            hue = (math.atan2(y, x) / math.tau + math.hypot(x, y) / 20
                   if self.height > 1 else index / self.width)
            red, green, blue = (round(255 * value) for value in
                                colorsys.hsv_to_rgb(hue % 1, 1, 1))
            colors.append((red, green, blue))
        return rgb24(colors)

    def tour(self) -> None:
        strip = self.strip
        if isinstance(strip, Attached):
            print(f"\n# {ATTACH}\n{strip.run(ATTACH)}", end="")
        pixels = strip.board.list(strip.led("*"))
        first = min(pixels, key=lambda name: (len(name), name), default="")
        for step in PIXEL_TOUR * bool(first) + TOUR:
            command = step.format(pixel=f"/sys/class/leds/{first}",
                                  strip=strip.sysfs, dev=strip.dev)
            print(f"\n# {command}")
            strip.board.sh(command)
            strip.sync()
            print(*self.lines(), sep="\n", flush=True)


def described(arguments: argparse.Namespace) -> Node:
    if arguments.spidev:
        if arguments.panel or arguments.ledmap or arguments.shape:
            raise host.Failure("with SPIDEV=1, attach gives the shape; leave "
                               "out PANEL, SHAPE and LEDMAP")
        return spidev_node()
    properties: Dict[str, Value] = {"spi-max-frequency": 2000000}
    if arguments.panel:
        width, height = arguments.panel
        properties.update({
            "chain-length": width * height, "apa,matrix-width": width,
            "apa,matrix-height": height,
            "apa,serpentine": None if arguments.ledmap else True})
    if arguments.ledmap:
        properties.update(describe.from_ledmap(arguments.ledmap))
    properties.update(describe.from_parameters(arguments.shape))
    node = Node(ROW, properties)
    if Shape(node.properties).leds > MOST_LEDS:
        raise host.Failure(f"the demo shows at most {MOST_LEDS} LEDs")
    return node


def prepared(board: Board, node: Node, spidev: bool) -> Demo:
    board.sh("modprobe leds-apa102")
    strip = Attached(board, node, ROW) if spidev else Strip(board, node)
    if not spidev and not strip.name:
        raise host.Failure("\n".join(["the driver refuses this shape:",
                                      *board.log()]))
    demo = Demo(strip)
    strip.bus(realtime=1)
    board.put("/tmp/rainbow.rgb", demo.rainbow())
    # The shell is root's, but lines from the manual should work as they are.
    board.put("/usr/bin/sudo", '#!/bin/sh\nexec "$@"')
    board.sh("chmod +x /usr/bin/sudo")
    return demo


def main() -> None:
    parser = argparse.ArgumentParser(prog="make demo", description=__doc__)
    parser.add_argument("--panel", type=panel_size)
    parser.add_argument("--shape", default="")
    parser.add_argument("--ledmap", type=lambda text: Path(text).expanduser())
    parser.add_argument("--picture", type=picture_path)
    parser.add_argument("--spidev", action="store_true")
    arguments = parser.parse_args()
    node = described(arguments)

    stock = kernel.get()
    live = sys.stdin.isatty() and sys.stdout.isatty()
    console, far = socket.socketpair()
    host.say("Building the driver and booting the emulated board ...")
    with contextlib.ExitStack() as stack:
        with far, terminal.drained(console):
            board = stack.enter_context(
                Board(stock, [node], terminal=far if live else None))
            demo = prepared(board, node, arguments.spidev)
        if live:
            terminal.interact(board, console, demo.lines,
                              SPIDEV_WELCOME if arguments.spidev else
                              WELCOME.format(strip=demo.strip.sysfs))
        else:
            demo.tour()
        if arguments.picture:
            arguments.picture.write_bytes(view.png(demo.rows()))
            host.say(f"Saved {arguments.picture}")
