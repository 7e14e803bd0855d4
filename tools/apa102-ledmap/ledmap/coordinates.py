# SPDX-License-Identifier: GPL-2.0-only
"""A position for each LED: [x, y] as Pixelblaze has it, or named values."""

import re
from typing import Dict, List, NamedTuple, Optional, Sequence

from . import grid
from .shape import (MAX_LEDS, Cell, Options, Refusal, Shape, from_cells, spell,
                    warn)

# Larger numbers are no measurements, and could overflow in the arithmetic.
MAX_COORDINATE = 1e15
# An axis is flat if it spans no more than this share of the longest.
FLAT = 0.01
AXES = "x", "y", "z"
# As in "X (mm)", "pos_x" or "LED no."
AXIS_NAME = re.compile(r"(?:(?:pos|position|coord|led|pixel) ?)?([xyz])"
                       r"(?: ?(?:pos|position|coord|coordinate))?"
                       r"(?: (?:mm|cm|m|in|px))?")
INDEX_NAME = re.compile(r"(?:led|pixel|node)? ?(?:index|idx|id|number|no|nr)"
                        r"|led|pixel|node|i|n")


class Record(NamedTuple):
    """One LED's x, y, z and index, as far as the file gives them."""
    where: str
    values: Dict[str, object]
    is_named: bool = True


def meaning(name: str) -> str:
    """Return "x", "y", "z" or "index" for a key or a column, or else ""."""
    words = " ".join(re.findall(r"[^\W_]+", name.lower()))
    if axis := AXIS_NAME.fullmatch(words):
        return axis[1]
    return "index" if name == "#" or INDEX_NAME.fullmatch(words) else ""


def unquoted(value: object) -> object:
    """Programs that turn CSV into JSON leave its numbers as text."""
    is_number = isinstance(value, str) and \
        re.fullmatch(r"\s*-?\d+(\.\d+)?\s*", value)
    return float(str(value)) if is_number else value


def record_of(where: str, entry: object) -> Record:
    if isinstance(entry, dict):
        return Record(where, {meaning(key): unquoted(value)
                              for key, value in entry.items() if meaning(key)})
    if isinstance(entry, list) and 1 <= len(entry) <= 3:
        return Record(where, dict(zip(AXES, entry)), is_named=False)
    is_gap_row = isinstance(entry, list) and entry and \
        all(value in (-1, 0, 1) for value in entry)
    raise Refusal(f"{where} is not [x, y] or [x, y, z]" +
                  ("; a gap file is one list, with no brackets around its "
                   "rows" if is_gap_row else ""))


def records_of(entries: List[object]) -> List[Record]:
    if len(entries) > MAX_LEDS:
        raise Refusal(f"has {len(entries)} LEDs, more than {MAX_LEDS}")
    return [record_of(f"entry {number}", entry)
            for number, entry in enumerate(entries)]


def places_of(records: List[Record]) -> Sequence[int]:
    """An index gives an LED's place. It counts from 0, or else from 1."""
    if not any("index" in values for _, values, _ in records):
        return range(len(records))
    seen: Dict[int, str] = {}
    for where, values, _ in records:
        index = values.get("index")
        if not (isinstance(index, float) and index.is_integer() and
                0 <= index <= MAX_LEDS):
            raise Refusal(f"{where} has " + (
                "no index" if index is None else
                f"the index {spell(index)}, not one from 0 to {MAX_LEDS}"))
        if seen.setdefault(int(index), where) != where:
            raise Refusal(f"{where} repeats the index of {seen[int(index)]}")
    first = int(min(seen) == 1)
    if max(seen) - first >= MAX_LEDS:
        raise Refusal(f"has more than {MAX_LEDS} LEDs")
    return [index - first for index in seen]


def position(record: Record, first: Record) -> List[float]:
    axes, usual = ([axis for axis in AXES if axis in one.values]
                   for one in (record, first))
    if record.is_named and len(axes) == 1:
        raise Refusal(f"{record.where} has only {axes[0]}, not x and y")
    # A decimal comma has this effect, so do not guess what is missing.
    if axes != usual:
        raise Refusal(f"{record.where} has {len(axes)} numbers "
                      f"({', '.join(axes)}), but {first.where} has "
                      f"{len(usual)} ({', '.join(usual)})")
    found = []
    for value in map(record.values.get, axes):
        if not (isinstance(value, float) and abs(value) < MAX_COORDINATE):
            raise Refusal(f"{record.where} has {spell(value)}, which is not a "
                          "coordinate")
        found.append(value)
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


def read(records: List[Record], options: Options) -> Shape:
    places = places_of(records)
    # A camera's scan leaves out the LEDs that it could not see.
    known = {place: record for place, record in zip(places, records)
             if record.values.keys() & AXES}
    if not known:
        raise Refusal("names no LED with an x and a y")
    first, order = next(iter(known.values())), sorted(known)
    points = flatten([position(known[place], first) for place in order])
    if options.serpentine:
        warn("ignoring serpentine: the order of the list gives the wiring")

    fitted, width, height = grid.fit(points, options.width, options.height)
    cells: List[Optional[Cell]] = [None] * (max(places) + 1)
    for place, cell in zip(order, fitted):
        cells[place] = cell
    if len(known) < len(cells):
        warn(f"LEDs without a position stay dark: {len(cells) - len(known)}, "
             f"from place {cells.index(None)} on")
    return from_cells(cells, width, height, options.leds)
