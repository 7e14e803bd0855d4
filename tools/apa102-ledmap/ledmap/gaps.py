# SPDX-License-Identifier: GPL-2.0-only
"""WLED's 2d-gaps.json, which says for each pixel whether it has an LED."""

import re
from typing import List, Optional, Tuple

from .shape import (Cell, Options, Refusal, Shape, check_size, from_cells,
                    spell, warn)

ABSENT, DARK, LIT = -1, 0, 1
AS_LEDMAP = 'a list of places must be named "map", as in {"map": [0, 2, 1]}'


def line_length(text: str) -> int:
    """Return the entries in a line if they form a block, and otherwise 0.

    Editors write a line for each row, but nothing says that a file must.
    """
    lengths = [len(entries) for line in text.split("\n")
               if (entries := re.findall(r"\d[\d.]*", line))]
    is_block = len(lengths) > 1 and len(set(lengths)) == 1 and lengths[0] > 1
    return lengths[0] if is_block else 0


def size(count: int, in_line: int, options: Options) -> Tuple[int, int]:
    width, height = options.width, options.height
    if not width and not height:
        raise Refusal("a gap file does not give its size: add --width N, or "
                      "width=N for attach. " +
                      (f"Its lines have {in_line} entries each." if in_line
                       else f"If it is not one, {AS_LEDMAP}"))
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
    if in_line and in_line != width:
        warn(f"the width is {width}, but the file's lines have {in_line} "
             "entries each")
    return width, height


def read(entries: List[object], text: str, options: Options) -> Shape:
    for number, entry in enumerate(entries):
        if isinstance(entry, bool) or entry not in (ABSENT, DARK, LIT):
            raise Refusal(f"entry {number} is {spell(entry)}, but a gap file "
                          f"has only -1, 0 and 1; {AS_LEDMAP}")
    width, height = size(len(entries), line_length(text), options)

    cells: List[Optional[Cell]] = []
    for y in range(height):
        backwards = options.serpentine and y % 2
        for x in reversed(range(width)) if backwards else range(width):
            entry = entries[y * width + x]
            if entry != ABSENT:
                cells.append((x, y) if entry == LIT else None)
    return from_cells(cells, width, height, options.leds)
