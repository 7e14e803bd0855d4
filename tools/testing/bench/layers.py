# SPDX-License-Identifier: GPL-2.0-only
"""Half-clear layers over 1024 pixels at 8 MHz. The bus takes its real time."""

from typing import Iterator

from board import host
from board.machine import Board
from board.strip import Strip
from board.tree import Node

from .timing import Frame, Row, attached

PIXELS, HZ = 1024, 8000000
NODE = Node(PIXELS, {"spi-max-frequency": HZ})
WIRE_NS = (9 + 4 * PIXELS + (PIXELS + 1) // 16) * 8e9 / HZ


def planes(strip: Strip, letters: str) -> Frame:
    """Run the picture and the layers, each m for moving or s for still."""
    ns, busy = strip.board.sh(
        f"bench layers {strip.dev} {PIXELS} 200 {letters}").split()
    return Frame(int(ns), int(busy))


def rows(board: Board) -> Iterator[Row]:
    def more(letters: str) -> float:
        return (planes(strip, letters).busy - planes(strip, "m").busy) / PIXELS

    def share(letters: str) -> float:
        return 100 * WIRE_NS / planes(strip, letters).ns

    host.say("Measuring layers ...")
    with attached(board, NODE) as strip:
        strip.bus(realtime=1)
        yield Row("a layer over a film: more instructions a pixel",
                  more("ms"), "<=", 60)
        yield Row("  a film as a layer over a picture", more("sm"), "<=", 60)
        yield Row("  a film as a layer over a film", more("mm"))
        yield Row("a film under three moving layers: % of the wire",
                  share("mmmm"), ">=", 99)
        yield Row("  under sixteen", share("m" * 17))
        strip.set(gamma="2.2", hdr=1, current_limit_ma=5000)
        yield Row("gamma, hdr, limit; a layer over a film: more", more("ms"))
        yield Row("  under three moving layers: % of the wire", share("mmmm"),
                  ">=", 99)
