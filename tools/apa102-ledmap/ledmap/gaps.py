# SPDX-License-Identifier: GPL-2.0-only
"""WLED's 2d-gaps.json, which says for each pixel whether it has an LED."""

from typing import List, Optional, Tuple

from .shape import (Cell, Options, Refusal, Shape, check_size, from_cells,
                    spell, warn)

ABSENT, DARK, LIT = -1, 0, 1
AS_LEDMAP = 'a list of places must be named "map", as in {"map": [0, 2, 1]}'


def size(count: int, options: Options) -> Tuple[int, int]:
    width, height = options.width, options.height
    if not width and not height:
        raise Refusal("a gap file does not give its size: add --width N, or "
                      f"width=N for attach. If it is not one, {AS_LEDMAP}")
    if count % (width or height) and not (width and height):
        raise Refusal(f"has {count} entries, which do not fill " +
                      (f"rows of {width}" if width else f"{height} rows"))
    width, height = width or count // height, height or count // width
    check_size(width, height)
    if count < width * height:
        raise Refusal(f"has {count} entries, too few for {width} x {height}")
    if count > width * height:
        warn(f"{width} x {height} uses only the first {width * height} of "
             f"{count} entries")
    return width, height


def read(entries: List[object], options: Options) -> Shape:
    for number, entry in enumerate(entries):
        if isinstance(entry, bool) or entry not in (ABSENT, DARK, LIT):
            raise Refusal(f"entry {number} is {spell(entry)}, but a gap file "
                          f"has only -1, 0 and 1; {AS_LEDMAP}")
    width, height = size(len(entries), options)

    cells: List[Optional[Cell]] = []
    for y in range(height):
        backwards = options.serpentine and y % 2
        for x in reversed(range(width)) if backwards else range(width):
            entry = entries[y * width + x]
            if entry != ABSENT:
                cells.append((x, y) if entry == LIT else None)
    return from_cells(cells, width, height, options.leds)
