# SPDX-License-Identifier: GPL-2.0-only
"""A strip on the board: the files that users write, and the modelled chips.
"""

import functools
import itertools
import os
import struct
from typing import Dict, Iterable, List, NamedTuple, Sequence, Tuple, Union

from .agent import Argument, File, until
from .chips import Chain, HD108Chain, Light
from .machine import Board
from .shape import Shape
from .tree import SUPPLY, Node

DRIVER = "/sys/bus/spi/drivers/leds-apa102"
RECORD = struct.Struct("<QIII4BQ")

Color = Tuple[int, int, int]
BLACK, WHITE = (0, 0, 0), (255, 255, 255)
RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)


def rgb24(colors: Iterable[Color]) -> bytes:
    return bytes(value for color in colors for value in color)


class Transfer(NamedTuple):
    start_ns: int
    message: int
    size: int
    speed_hz: int
    mode: int
    device: int
    failed: int
    powered: int
    outages: int
    data: bytes


class Strip:
    def __init__(self, board: Board, node: Node, supplied: bool = True):
        """Bind the node's bus. leds-apa102 then probes, if it is loaded."""
        assert node in board.nodes, "make nodes when the module is imported"
        self.board, self.node = board, node
        self.shape = Shape(node.properties)
        self.hd108 = node.properties["compatible"] == "newstar,hd108"
        self._unseen: List[Transfer] = []
        self._unfed: List[Transfer] = []
        self._outages = 0
        if node.supply == SUPPLY and supplied:
            board.bind("reg-fixed-voltage", SUPPLY)
        elif node.supply and supplied:
            board.sh("modprobe flaky-supply")
            board.bind("flaky-supply", node.supply)
        board.bind("spi_gpio" if node.gpio else "spi-recorder", node.bus_name)
        buses = f"/sys/bus/platform/devices/{node.bus_name}/spi_master"
        bus, = board.list(f"{buses}/spi*")
        self.device = f"{bus}.0"
        self.spidev = f"/dev/spidev{bus[3:]}.1"
        self.name = "".join(board.list(f"{buses}/{bus}/*.0/misc/*"))

    @property
    def length(self) -> int:
        """The pixels of a frame. Shape.leds counts the chips."""
        return self.shape.pixels

    def remove(self) -> None:
        self.board.unbind(self.node.bus_name)
        if self.node.supply:
            self.board.unbind(self.node.supply)

    def bind(self) -> None:
        self.board.put(f"{DRIVER}/bind", self.device)
        self.name, = self.board.list(
            f"/sys/bus/spi/devices/{self.device}/misc/*")

    def unbind(self) -> None:
        self.board.put(f"{DRIVER}/unbind", self.device)

    # The user's side

    @property
    def dev(self) -> str:
        return f"/dev/{self.name}"

    @property
    def sysfs(self) -> str:
        return f"/sys/class/misc/{self.name}"

    def led(self, which: Union[int, str]) -> str:
        """Return the folder of a pixel's LED, or of one with a name."""
        suffix = f"rgb:pixel-{which}" if isinstance(which, int) else which
        return f"/sys/class/leds/{self.name}:{suffix}"

    def get(self, attribute: str) -> str:
        return self.board.get(f"{self.sysfs}/{attribute}")

    def set(self, **attributes: Argument) -> None:
        for attribute, value in attributes.items():
            self.board.put(f"{self.sysfs}/{attribute}", value)

    def get_led(self, which: Union[int, str], attribute: str) -> str:
        return self.board.get(f"{self.led(which)}/{attribute}")

    def set_led(self, which: Union[int, str], **attributes: Argument) -> None:
        for attribute, value in attributes.items():
            self.board.put(f"{self.led(which)}/{attribute}", value)

    def open(self, flags: int = 0) -> File:
        return self.board.open(self.dev, os.O_RDWR | flags)

    def write(self, data: bytes) -> None:
        self.board.put(self.dev, data)

    def read(self) -> bytes:
        return self.board.read(self.dev)

    def sync(self) -> None:
        """Wait until every change so far has left the bus."""
        with self.open() as file:
            file.fsync()

    # The chips' side

    @functools.cached_property
    def chain(self) -> Chain:
        if self.hd108:
            return HD108Chain(self.shape.leds)
        return Chain(self.shape.leds,
                     self.node.properties["compatible"] == "opsco,sk9822")

    def bus(self, **controls: int) -> None:
        """Set controls of modules/spi-recorder.c."""
        for control, value in controls.items():
            self.board.put(self._control(control), value)

    def _control(self, name: str) -> str:
        return f"/sys/kernel/debug/{self.node.bus_name}/{name}"

    def stall(self) -> None:
        """Leave an update stuck on the bus until bus(stall=0)."""
        self.bus(stall=1)
        self.set(color_order=self.get("color_order"))
        until(lambda: self.board.get(self._control("stalled")) == "1",
              "the bus to stall")

    def _listen(self) -> None:
        log, at = self.board.read(self._control("log")), 0
        while at < len(log):
            head = RECORD.unpack_from(log, at)
            at += RECORD.size + head[2]
            data = log[at - head[2]:at]
            self._unseen.append(Transfer._make((*head, data)))
            self._unfed.append(self._unseen[-1])

    def transfers(self) -> List[Transfer]:
        """Return the transfers since the last call."""
        self._listen()
        transfers, self._unseen = self._unseen, []
        return transfers

    def updates(self) -> List[bytes]:
        """Return the bytes of each SPI message since the last call."""
        messages: Dict[int, bytes] = {}
        for transfer in self.transfers():
            messages.setdefault(transfer.message, b"")
            messages[transfer.message] += transfer.data
        return list(messages.values())

    def lights(self) -> List[Light]:
        """Return what the modelled chips show now, along the chain.

        They learn of a loss of power with the next transfer.
        """
        self._listen()
        unfed, self._unfed = self._unfed, []
        for (outages, powered), transfers in itertools.groupby(
                unfed, lambda transfer: (transfer.outages, transfer.powered)):
            if outages != self._outages:
                self.chain.switch(False)
            self._outages = outages
            self.chain.switch(bool(powered) or not self.node.supply)
            self.chain.feed(b"".join(transfer.data for transfer in transfers))
        return self.chain.lights()

    def latest_lights(self) -> List[Light]:
        """Like lights(), but skip what a later whole update has replaced."""
        self.transfers()
        least = (24 + 8 * self.shape.leds if self.hd108 else
                 9 + 4 * self.shape.leds)
        whole = [n for n, transfer in enumerate(self._unfed)
                 if transfer.size >= least]
        del self._unfed[:max(whole, default=0)]
        return self.lights()

    def colors(self) -> List[Color]:
        """Return each LED's colour, in 8 bits even for an HD108."""
        unit = 257 if self.hd108 else 1
        return [(round(light.red / unit), round(light.green / unit),
                 round(light.blue / unit)) for light in self.lights()]

    def expect(self, colors: Sequence[Color]) -> None:
        """Wait until the first chips show these colours, the rest black."""
        wanted = [*colors, *[BLACK] * (len(self.chain.chips) - len(colors))]
        try:
            until(lambda: self.colors() == wanted, "the colours", 15)
        except AssertionError:
            assert self.colors() == wanted

    def expect_frame(self, colors: Sequence[Color]) -> None:
        """Wait until the chips show these pixels, each where it belongs."""
        frame = [*colors, *[BLACK] * (self.length - len(colors))]
        self.expect(self.shape.spread(frame, BLACK))
