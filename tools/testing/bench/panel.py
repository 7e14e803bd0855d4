# SPDX-License-Identifier: GPL-2.0-only
"""A 32x32 panel at 8 MHz with the features on, and the search for its worst
picture. The bus takes its real time.
"""

import itertools
import random
from typing import Callable, Dict, Iterator, List, Sequence, Tuple, Union

from board import host
from board.machine import Board
from board.strip import Strip
from board.tree import Node, Properties

from .timing import Row, attached, frames

PIXELS, HZ = 1024, 8000000
SIDES: Properties = {"spi-max-frequency": HZ, "apa,matrix-width": 32,
                     "apa,matrix-height": 32}
PANEL = Node(PIXELS, {**SIDES, "apa,serpentine": True})
HD108 = Node(PIXELS, {**PANEL.properties, "compatible": "newstar,hd108"})
# Two 16-bit entries make a cell.
PLACES = random.Random(1).sample(range(PIXELS), PIXELS)
MAP = Node(PIXELS, {**SIDES, "apa,pixel-map": [
    a << 16 | b for a, b in zip(PLACES[::2], PLACES[1::2])]})
# As many LEDs, with half as many pixels. The supply never gets to rest.
EVERYTHING = Node(PIXELS, {
    "spi-max-frequency": HZ, "apa,mirror": True,
    "apa,power-off-delay-ms": 1000}, supply=True, children=[
        {"reg": 0, "apa,pixel-count": 32, "label": "status"},
        {"reg": 32, "apa,pixel-count": 240},
        {"reg": 272, "apa,pixel-count": 240}])
# Each feed allows a little more than its share of the limit below.
FEEDS = Node(PIXELS, {**PANEL.properties, "apa,feeds": [
    cell for first in range(0, PIXELS, 64)
    for cell in (first, first + 63, 320)]})
THREE_GAMMAS = "2.2 2.0 1.8"

# A colour's value from 0 to 1, by a generator, the pixel and the colour
Picture = Callable[[random.Random, int, int], float]
PICTURES: Dict[str, Picture] = {
    "noise": lambda rng, i, c: rng.random(),
    "one colour": lambda rng, i, c: (0.9, 0.7, 0.8)[c],
    "white": lambda rng, i, c: 1,
    "nearly one colour": lambda rng, i, c: 0.8 + rng.random() / 300,
    "grainy": lambda rng, i, c: 0.8 + rng.random() / 30,
    "two colours": lambda rng, i, c: (0.9, 0.6)[(i + c) % 2],
    "ramp": lambda rng, i, c: i / PIXELS,
    "sparks": lambda rng, i, c: 1 if i % 8 == 0 else rng.random() / 16,
}
Settings = Dict[str, Union[int, str]]
PLAIN: Settings = {"format": "rgb24", "gamma": 1, "hdr": 0, "keep_lit": 0,
                   "current_limit_ma": 0}
LIMITED: Settings = {"gamma": "2.2", "current_limit_ma": 5000}
DEEP: Settings = {"format": "rgb48le"}
# A name, the settings, the picture, and the target in instructions a pixel
CASES: List[Tuple[str, Settings, str, int]] = [
    ("defaults", {}, "noise", 55),
    ("gamma, hdr, limit", {**LIMITED, "hdr": 1}, "noise", 130),
    ("gamma, limit", LIMITED, "one colour", 130),
    ("16 bits, gamma, hdr, limit", {**DEEP, **LIMITED, "hdr": 1}, "noise",
     250),
    ("16 bits, gamma, limit", {**DEEP, **LIMITED}, "one colour", 250)]
# The worst pictures and keep_lit may cost so many times an ordinary target.
WORST = 2
# The share of a picture's current that the limit leaves it
LIMITS = {"deep": (0.005, 0.03), "usual": (0.1, 0.3, 0.97), "near": (0.997,)}


def drawn(picture: str, pixels: int, size: int) -> bytes:
    """Return four frames, with `size` bytes to a colour."""
    rng = random.Random(1)
    return b"".join(
        round(PICTURES[picture](rng, i, c) * (256 ** size - 1))
        .to_bytes(size, "little")
        for _ in range(4) for i in range(pixels) for c in range(3))


def measure(strip: Strip, settings: Settings, picture: str,
            count: int = 200) -> Tuple[float, float]:
    """Return the percentage of the wire, and the instructions an LED."""
    if strip.node is EVERYTHING and "gamma" in settings:
        settings = {**settings, "gamma": THREE_GAMMAS}
    strip.set(**{**PLAIN, **settings})
    frame = frames(strip, "driver", count, pictures=drawn(
        picture, strip.length, 2 if "format" in settings else 1))
    wire = (16 + 8 * PIXELS + PIXELS // 8 if strip.hd108 else
            9 + 4 * PIXELS + (PIXELS + 1) // 16) * 8e9 / HZ
    return 100 * wire / frame.ns, frame.busy / PIXELS


def worst(strip: Strip, settings: Settings,
          shares: Sequence[float]) -> Tuple[float, str]:
    """Try each picture with limits that leave it these shares of its draw."""
    costs = []
    for picture, hdr in itertools.product(PICTURES, (0, 1)):
        lit: Settings = {**settings, "gamma": "2.2", "hdr": hdr}
        measure(strip, lit, picture, 1)
        draw = int(strip.get("current_ma")) - PIXELS
        for share in shares:
            lit["current_limit_ma"] = PIXELS + round(share * draw)
            costs.append((measure(strip, lit, picture, 12)[1],
                          f"{picture}, hdr {hdr}"))
    return max(costs)


def chain_rows(strip: Strip, chain: str) -> Iterator[Row]:
    strip.bus(realtime=1)
    for name, settings, picture, most in CASES:
        share, cost = measure(strip, settings, picture)
        yield Row(f"{chain}, {name}: % of the wire", share, ">=", 99.5)
        yield Row("  instructions a pixel", cost,
                  "" if strip.hd108 else "<=", most)


def worst_rows(strip: Strip) -> Iterator[Row]:
    for bits, most in (8, 130), (16, 250):
        for name, shares in LIMITS.items():
            cost, case = worst(strip, DEEP if bits > 8 else {}, shares)
            yield Row(f"worst, {bits} bits, {name}: {case}", cost,
                      "<=", WORST * most)
    share, cost = measure(strip, {**LIMITED, "keep_lit": 1}, "sparks")
    yield Row("keep_lit, gamma, limit; sparks: % of the wire", share,
              ">=", 99.5)
    yield Row("  instructions a pixel", cost, "<=", WORST * 130)


def feed_rows(board: Board) -> Iterator[Row]:
    host.say("Measuring 16 feeds ...")
    costs = []
    for node in PANEL, FEEDS:
        with attached(board, node) as strip:
            strip.bus(realtime=1)
            costs.append({name: measure(strip, settings, picture, 50)[1]
                          for name, settings, picture, _ in CASES[1:]})
    for name, cost in costs[0].items():
        yield Row(f"16 feeds / none, {name}", costs[1][name] / cost,
                  "<=", 1.15)


def everything_rows(board: Board) -> Iterator[Row]:
    """Zones, one with a trigger; power_off_ms; three gammas; and mirror."""
    host.say("Measuring the mirrored strip with zones ...")
    board.sh("modprobe -q ledtrig-heartbeat || true")
    with attached(board, EVERYTHING) as strip:
        strip.set_led("status", trigger="heartbeat")
        yield from chain_rows(strip, "zones")
        yield from worst_rows(strip)


def rows(board: Board) -> Iterator[Row]:
    for chain, node in ("panel", PANEL), ("map", MAP), ("HD108", HD108):
        host.say(f"Measuring the {chain} ...")
        with attached(board, node) as strip:
            yield from chain_rows(strip, chain)
            if node is PANEL:
                yield from worst_rows(strip)
    yield from feed_rows(board)
    yield from everything_rows(board)
