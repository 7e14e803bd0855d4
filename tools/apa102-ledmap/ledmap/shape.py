# SPDX-License-Identifier: GPL-2.0-only
"""The result of every format, its limits, and messages to the user."""

import json
import sys
from typing import List, NamedTuple, Optional, Sequence, Tuple

PROGRAM = "apa102-ledmap"

MAX_LEDS = MAX_PIXELS = 65535
# Marks a pixel without an LED in WLED's map, and a dark LED in the driver's.
NOTHING = 0xffff

# A pixel's column and row
Cell = Tuple[int, int]


class Refusal(Exception):
    """The tool will not go on. The text tells the user why."""


class Options(NamedTuple):
    """What the user says beside the file. A number that is not given is 0."""
    leds: int
    width: int
    height: int
    serpentine: bool


class Shape(NamedTuple):
    """The driver's properties. Width and height are 0 for a plain row."""
    indices: List[Optional[int]]
    width: int
    height: int


def warn(text: str) -> None:
    print(f"{PROGRAM}: warning: {text}", file=sys.stderr)


def spell(value: object) -> str:
    """Return a value from a file, short and safe to print."""
    if isinstance(value, (list, dict)):
        return "a list" if isinstance(value, list) else "an object"
    if isinstance(value, float) and value.is_integer():
        return f"{value:.15g}"
    return json.dumps(value)[:40]


def check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise Refusal(f"{width} x {height} is {width * height} pixels, more "
                      f"than {MAX_PIXELS}")


def from_cells(cells: Sequence[Optional[Cell]], width: int, height: int,
               leds: int) -> Shape:
    """Make the shape whose places show these cells, on a chain of `leds`."""
    check_size(width, height)
    indices = [None if cell is None else cell[1] * width + cell[0]
               for cell in cells]
    leds = leds or len(indices)
    if leds != len(indices):
        warn(f"the file has {len(indices)} LEDs and the chain {leds}, so the "
             f"last {abs(leds - len(indices))} " +
             ("stay dark" if leds > len(indices) else "are left out"))
    indices = indices[:leds] + [None] * (leds - len(indices))

    shown = [index for index in indices if index is not None]
    if not shown:
        raise Refusal(f"lights none of the first {leds} LEDs" if leds else
                      "names no LED")
    if sharing := len(shown) - len(set(shown)):
        warn(f"in a picture of {width} x {height}, LEDs that show the same "
             f"pixel as an earlier one: {sharing} of {len(shown)}")
    return Shape(indices, width, height)
