# SPDX-License-Identifier: GPL-2.0-only
"""xLights' custom model, a grid in which each LED's number stands, from 1."""

import math
import re
import statistics
from typing import Dict, Iterator, List, Optional, Tuple
from xml.parsers import expat

from . import grid
from .shape import (MAX_LEDS, MAX_PIXELS, Cell, Options, Refusal, Shape,
                    from_cells, spell, warn)

# An element's attributes, with their names in lower case
Attributes = Dict[str, str]
# An LED's number, and a cell that it is in
Node = Tuple[int, Cell]

PLAIN, COMPRESSED = "custommodel", "custommodelcompressed"
# Vendors draw their models on fine grids, but a side beyond this is a mistake.
MAX_FITTED_SIDE = 2048

# An ampersand that begins no reference, as in the name "Bells & Bows"
BARE_AMPERSAND = re.compile(r"&(?!#?\w+;)")


def find_model(text: str) -> Attributes:
    """Newer versions of xLights put the model inside an element "models"."""
    models: List[Attributes] = []

    def start(name: str, attributes: Attributes) -> None:
        model = {key.lower(): value for key, value in attributes.items()}
        if PLAIN in model or COMPRESSED in model:
            models.append(model)
        if name == "xrgb" or len(models) > 1:
            raise Refusal("is a whole layout; in xLights, export the one "
                          "model as an .xmodel file")

    def doctype(name: str, system: Optional[str], public: Optional[str],
                has_declarations: bool) -> None:
        if system or has_declarations:
            raise Refusal("has a DOCTYPE that can declare XML entities, which "
                          "no model needs")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.StartDoctypeDeclHandler = doctype
    stripped = text.lstrip()
    try:
        parser.Parse(BARE_AMPERSAND.sub("&amp;", stripped), True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(stripped))
        raise Refusal(f"line {line}: not valid XML: "
                      f"{expat.ErrorString(error.code)}")
    if not models:
        raise Refusal("has no CustomModel; of xLights' models, only those of "
                      "the type Custom say where each LED is")
    return models[0]


def number(text: str, what: str, least: int = 0) -> int:
    if not re.fullmatch(r"-?[0-9]{1,9}", text.strip()) or \
            not least <= int(text) <= MAX_LEDS:
        raise Refusal(f"{what} is {spell(text.strip())}, not a number up to "
                      f"{MAX_LEDS}")
    return int(text)


def plain_nodes(text: str) -> Iterator[Node]:
    """Layers are separated by "|", rows by ";" and cells by ","."""
    x = y = end = 0
    # A model can have millions of empty cells, so visit only the others.
    for found in re.finditer(r"[^,;|\s][^,;|]*", text):
        _, new_layer, rows = text[end:found.start()].rpartition("|")
        _, new_row, cells = rows.rpartition(";")
        y = (0 if new_layer else y) + rows.count(";")
        x = (0 if new_layer or new_row else x) + cells.count(",")
        end = found.end()
        yield number(found[0], f"row {y + 1}, column {x + 1}", -1), (x, y)


def plain_size(text: str) -> Tuple[int, int]:
    layers = set(text.split("|"))
    return (max(row.count(",") for row in set(re.split("[;|]", text))) + 1,
            max(layer.count(";") for layer in layers) + 1)


def compressed_nodes(text: str) -> Iterator[Node]:
    """Each entry is "number,row,column", and may go on with ",layer"."""
    for entry in re.finditer(r"[^;\s][^;]*", text):
        fields = entry[0].split(",", 4)
        if len(fields) not in (3, 4):
            raise Refusal(f"CustomModelCompressed has {spell(entry[0])}, not "
                          "number,row,column")
        led, y, x, *_ = (number(field, "a value in CustomModelCompressed")
                         for field in fields)
        yield led, (x, y)


def stated_side(model: Attributes, *names: str) -> int:
    """Versions of xLights differ in what they call a side."""
    for name in names:
        if model.get(name, "").strip():
            return number(model[name], name)
    return 0


def middle(cells: List[Cell]) -> Cell:
    centre = [statistics.fmean(axis) for axis in zip(*cells)]
    return min(cells, key=lambda cell: math.dist(cell, centre))


def locate(nodes: Iterator[Node]) -> Dict[int, List[Cell]]:
    """Return the cells of each place. xLights takes 0 and -1 for no LED."""
    places: Dict[int, List[Cell]] = {}
    for count, (led, cell) in enumerate(nodes):
        if count == MAX_PIXELS:
            raise Refusal(f"has numbers in more than {MAX_PIXELS} cells")
        if led > 0:
            places.setdefault(led - 1, []).append(cell)
    if not places:
        raise Refusal("names no LED")
    return places


def resize(model: grid.Grid, options: Options) -> grid.Grid:
    cells, width, height = model
    if options.width or options.height:
        return grid.scale(cells, (width - 1, height - 1), options.width,
                          options.height)
    if width * height <= MAX_PIXELS:
        return model
    if max(width, height) > MAX_FITTED_SIDE:
        raise Refusal(f"its grid of {width} x {height} is too large; --width, "
                      "or width= for attach, scales it down")
    fitted = grid.fit(cells, 0, 0)
    warn(f"the model's grid of {width} x {height} has more than {MAX_PIXELS} "
         f"pixels; using {fitted.width} x {fitted.height}")
    return fitted


def read(text: str, options: Options) -> Shape:
    model = find_model(text)
    if model.get(COMPRESSED, "").strip():
        places = locate(compressed_nodes(model[COMPRESSED]))
        used = grid.around([cell for each in places.values() for cell in each])
        width = max(used.width, stated_side(model, "customwidth", "parm1"))
        height = max(used.height, stated_side(model, "customheight", "parm2"))
    else:
        rows = model.get(PLAIN, "").strip().removesuffix(";")
        places = locate(plain_nodes(rows))
        width, height = plain_size(rows)

    cells, width, height = resize(
        grid.Grid([middle(each) for each in places.values()], width, height),
        options)

    if spread := [place for place in places if len(places[place]) > 1]:
        warn("LEDs that are in several cells show the one nearest their "
             f"middle: {len(spread)}, from number {min(spread) + 1} on")
    chain = range(max(places) + 1)
    if missing := [place for place in chain if place not in places]:
        warn(f"LEDs that are not in the model stay dark: {len(missing)}, from "
             f"number {missing[0] + 1} on")
    cell_of = dict(zip(places, cells))
    return from_cells([cell_of.get(place) for place in chain], width, height,
                      options.leds)
