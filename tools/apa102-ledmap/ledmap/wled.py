# SPDX-License-Identifier: GPL-2.0-only
"""WLED's ledmap.json, which lists the place of each pixel."""

import difflib
import json
from typing import Dict, List, NamedTuple, Optional, Tuple

from .shape import (MAX_LEDS, MAX_PIXELS, NOTHING, Options, Refusal, Shape,
                    check_size, spell, warn)

SIDES = ("width", "height")
KEYS = ("map", *SIDES)
# WLED's key for the name of a map, which the driver has no use for
NAME_KEY = "n"


class Ledmap(NamedTuple):
    """The contents of WLED's file. A missing width or height is 0."""
    places: List[Optional[int]]
    width: int
    height: int


def read_keys(pairs: List[Tuple[str, object]]) -> Dict[str, object]:
    keys: Dict[str, object] = {}
    for key, value in pairs:
        key = key.strip().lower()
        if key in KEYS and key in keys and keys[key] != value:
            raise Refusal(f'has two different "{key}"')
        keys[key] = value
    return keys


def warn_of_misspelt_keys(keys: Dict[str, object]) -> None:
    """Warn of each key that was probably meant to give the shape.

    Editors add keys of their own, so being unknown is not enough. A key must
    resemble one of ours, or hold a number while the width or height is absent.
    """
    lacks_a_side = any(side not in keys for side in SIDES)
    for key, value in keys.items():
        if key in (*KEYS, NAME_KEY):
            continue
        ignored = f"ignoring the unknown key {json.dumps(key[:40])}"
        if similar := difflib.get_close_matches(key, KEYS, cutoff=0.7):
            warn(f'{ignored}; did you mean "{similar[0]}"?')
        elif lacks_a_side and isinstance(value, float):
            warn(f'{ignored}; the size is given by "width" and "height"')


def integer(value: object, what: str) -> int:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    raise Refusal(f"{what} is {spell(value)}, not an integer")


def read_side(keys: Dict[str, object], name: str) -> int:
    value = keys.get(name)
    if isinstance(value, str) and value.strip().isdecimal():
        value = float(value)
    side = 0 if value in (None, "") else integer(value, f'"{name}"')
    if not 0 <= side <= MAX_PIXELS:
        raise Refusal(f'"{name}" is {side}, must be 1 to {MAX_PIXELS}')
    return side


def parse(keys: Dict[str, object]) -> Ledmap:
    warn_of_misspelt_keys(keys)
    entries = keys.get("map")
    if not isinstance(entries, list):
        raise Refusal('has no list named "map", as in {"map": [0, 2, 1]}')
    if len(entries) > MAX_PIXELS:
        raise Refusal(f"has {len(entries)} entries, more than {MAX_PIXELS}")
    numbers = (integer(entry, f"entry {index}")
               for index, entry in enumerate(entries))
    return Ledmap([None if number < 0 or number == NOTHING else number
                   for number in numbers],
                  read_side(keys, "width"), read_side(keys, "height"))


def matrix(ledmap: Ledmap) -> Tuple[int, int]:
    """Return a width and height that hold every entry, or 0, 0 for a row."""
    places, width, height = ledmap
    if not width and not height:
        return 0, 0
    width = width or -(-len(places) // height)
    height = height or -(-len(places) // width)
    rows = max(index // width + 1 for index, place in enumerate(places)
               if place is not None)
    if rows > height:
        warn(f'the list needs a "height" of {rows}, not {height}; using that')
        height = rows
    if width * height > MAX_PIXELS:
        raise Refusal(f'"width" x "height" is {width * height}, more than '
                      f"{MAX_PIXELS}")
    return width, height


def invert(places: List[Optional[int]], leds: int) -> List[Optional[int]]:
    """Return the pixel that each of the first `leds` places shows."""
    indices: List[Optional[int]] = [None] * leds
    beyond, repeats = [], []
    for index, place in enumerate(places):
        if place is None:
            continue
        if place >= leds:
            beyond.append(index)
            continue
        if indices[place] is not None:
            repeats.append((index, place, indices[place]))
        indices[place] = index
    if repeats:
        warn("entry {} repeats place {} of entry {}".format(*repeats[0]) +
             f" ({len(repeats)} repeats in all)" * (len(repeats) > 1) +
             "; as in WLED, the LED shows the later pixel")
    if repeats and set(places) <= {None, 0, 1}:
        warn('if this is a gap file, give the bare list, without "map"')
    if beyond:
        warn(f"entries past the last of {leds} LEDs get none: {len(beyond)}, "
             f"from entry {beyond[0]} on")
    return indices


def count_leds(places: List[Optional[int]], pixels: int) -> int:
    """Return the length of a chain that has every place in the list.

    If the list is shorter than the matrix, the remaining pixels need LEDs too.
    """
    last = max(place or 0 for place in places)
    if last >= MAX_LEDS:
        raise Refusal(f"entry {places.index(last)} is {last}, but a chain has "
                      f"at most {MAX_LEDS} LEDs")
    return max(last + 1, pixels if pixels > len(places) else 0)


def convert(ledmap: Ledmap, leds: int) -> Shape:
    places = ledmap.places
    if all(place is None for place in places):
        raise Refusal("names no LED")
    width, height = matrix(ledmap)
    # Use the file's own size: rows that matrix() has added bring no LEDs.
    leds = leds or count_leds(places, ledmap.width * ledmap.height)
    indices = invert(places, leds)

    # A pixel past the end of the list goes to the place of the same number,
    # unless the list has given that place to another pixel.
    free = [place for place in range(len(places), len(indices))
            if indices[place] is None]
    outside = [place for place in free if place >= width * height > 0]
    for place in free[:len(free) - len(outside)]:
        indices[place] = place
    if outside:
        warn(f"LEDs outside the matrix stay dark: {len(outside)}, from place "
             f"{outside[0]} on")

    shown = [index for index in indices if index is not None]
    if not shown:
        raise Refusal(f"names none of the first {leds} LEDs")
    # Without a width, the driver ends the frame at the last pixel that has an
    # LED. Give it one, so that the frame stays as long as the list.
    if not width and max(shown) + 1 < len(places):
        width, height = len(places), 1
    return Shape(indices, width, height)


def resize(shape: Shape, ledmap: Ledmap, options: Options) -> Shape:
    """Give the picture the user's size. The LEDs keep their indices."""
    needed = max(index or 0 for index in shape.indices) + 1
    width = options.width or shape.width
    height = options.height or shape.height
    if width * height < needed:
        pixels = max(needed, len(ledmap.places))
        width = options.width or -(-pixels // height)
        height = options.height or -(-pixels // width)
    if width * height < needed:
        raise Refusal(f"needs {needed} pixels, more than {width} x {height}")
    check_size(width, height)
    if ledmap.width not in (0, width):
        warn(f"the map was made for a width of {ledmap.width}, not {width}")
    return Shape(shape.indices, width, height)


def read(keys: Dict[str, object], options: Options) -> Shape:
    ledmap = parse(keys)
    shape = convert(ledmap, options.leds)
    if options.width or options.height:
        return resize(shape, ledmap, options)
    return shape
