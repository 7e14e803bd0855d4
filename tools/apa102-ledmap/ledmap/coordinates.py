# SPDX-License-Identifier: GPL-2.0-only
"""A list of [x, y] or [x, y, z], one for each LED, as Pixelblaze has it."""

from typing import List

from . import grid
from .shape import MAX_LEDS, Options, Refusal, Shape, from_cells, spell, warn

# Larger numbers are no measurements, and could overflow in the arithmetic.
MAX_COORDINATE = 1e15
# An axis is flat if it spans no more than this share of the longest.
FLAT = 0.01


def positions(entries: List[object]) -> List[List[float]]:
    if len(entries) > MAX_LEDS:
        raise Refusal(f"has {len(entries)} LEDs, more than {MAX_LEDS}")
    found: List[List[float]] = []
    for place, entry in enumerate(entries):
        if not isinstance(entry, list) or not 1 <= len(entry) <= 3:
            is_gap_row = isinstance(entry, list) and entry and \
                all(value in (-1, 0, 1) for value in entry)
            raise Refusal(f"entry {place} is not [x, y] or [x, y, z]" +
                          ("; a gap file is one list, with no brackets "
                           "around its rows" if is_gap_row else ""))
        # A decimal comma has this effect, so do not guess what is missing.
        if found and len(entry) != len(found[0]):
            raise Refusal(f"entry {place} has {len(entry)} numbers, but entry "
                          f"0 has {len(found[0])}")
        for value in entry:
            if not (isinstance(value, float) and abs(value) < MAX_COORDINATE):
                raise Refusal(f"entry {place} has {spell(value)}, which is "
                              "not a coordinate")
        found.append(entry)
    return found


def flatten(found: List[List[float]]) -> List[grid.Point]:
    """Keep x and y, unless the LEDs lie in another plane."""
    axes = list(zip(*found))
    if len(axes) == 1:
        return [(x, 0) for x in axes[0]]
    if len(axes) == 3:
        spans = [max(axis) - min(axis) for axis in axes]
        flat = [n for n in range(3) if spans[n] <= FLAT * max(spans)]
        if not flat:
            warn("the picture is flat, so it uses x and y and ignores z")
        del axes[max(flat, default=2)]
    return list(zip(axes[0], axes[1]))


def read(entries: List[object], options: Options) -> Shape:
    points = flatten(positions(entries))
    if options.serpentine:
        warn("ignoring serpentine: the order of the list gives the wiring")
    fitted = grid.fit(points, options.width, options.height)
    return from_cells(*fitted, options.leds)
