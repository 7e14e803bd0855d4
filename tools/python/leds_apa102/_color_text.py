# SPDX-License-Identifier: GPL-2.0-only
"""Colours from text, spelt as apa102ctl takes them.

Each reader returns red, green and blue from 0 to 1, or None for other text.
If the text has an opacity, that follows as a fourth value.
"""

import colorsys
import functools
import re
from typing import Optional, Sequence, Tuple

from ._color_names import CSS_NAMES, LED_NAMES

Shares = Optional[Sequence[float]]

LONGEST = 200
NUMBER = r"(\d*\.\d+|\d+)"
COMMA = "(?: ?, ?| )"
BRACKETS = "()", "[]", "{}"


def _dim(color: Shares, share: float) -> Shares:
    if not color or share > 1:
        return None
    return [*(value * share for value in color[:3]), *color[3:]]


def _from_name(text: str) -> Shares:
    if text == "transparent":
        return 0, 0, 0, 0
    name = re.sub("[ _-]", "", text)
    digits = LED_NAMES.get(name) or CSS_NAMES.get(name)
    return [value / 255 for value in bytes.fromhex(digits)] if digits else None


def _from_hex(text: str) -> Shares:
    match = re.fullmatch("(#|0x|)([0-9a-f]+)", text)
    if not match:
        return None
    prefix, digits = match.groups()
    # A lone "255" is more likely a brightness than a colour.
    is_hex = bool(prefix) or not digits.isdecimal()
    # After 0x, some programs put the opacity or white first, and others last.
    has_alpha = len(digits) in (4, 8) if prefix == "#" else (
        len(digits) == 8 and is_hex and not prefix)
    if not (has_alpha or len(digits) in (6, 12) or
            len(digits) == 3 and is_hex):
        return None
    size = len(digits) // (3 + has_alpha)
    return [int(digits[at:at + size], 16) / (16 ** size - 1)
            for at in range(0, len(digits), size)]


def _from_decimal(text: str) -> Shares:
    if text[:1] + text[-1:] in BRACKETS:
        text = text[1:-1].strip()
    match = re.fullmatch(COMMA.join([r"(\d+)"] * 3), text)
    return [int(value) / 255 for value in match.groups()] if match else None


def _from_rgb(text: str) -> Shares:
    match = re.fullmatch(COMMA.join([rf"(?:(\d+)|{NUMBER} ?%)"] * 3), text)
    if not match:
        return None
    values = match.groups()
    return [int(byte) / 255 if byte else float(percent) / 100
            for byte, percent in zip(values[::2], values[1::2])]


def _from_hue(model: str, text: str) -> Shares:
    match = re.fullmatch(
        f"{NUMBER}(?: ?deg)?" + f"{COMMA}{NUMBER}(?: ?%)?" * 2, text)
    if not match:
        return None
    hue, second, third = (float(value) / top for value, top in
                          zip(match.groups(), (360, 100, 100)))
    if max(hue, second, third) > 1:
        return None
    return (colorsys.hsv_to_rgb(hue, second, third) if model == "hsv" else
            colorsys.hls_to_rgb(hue, third, second))


def _from_model(model: str, text: str) -> Shares:
    text = text.strip()
    return _from_rgb(text) if model == "rgb" else _from_hue(model, text)


def _from_function(text: str) -> Shares:
    """Read "hsv:32,100,100", "rgba(255,136,0,0.5)" and the like."""
    match = re.fullmatch(r"(rgb|hsv|hsl) ?(?::(.*)|a?\((.*)\))", text)
    if not match:
        return None
    color = _from_model(match[1], match[2] or match[3] or "")
    clear = re.fullmatch(f"(.*)[,/] ?{NUMBER} ?(%?) ?", match[3] or "")
    if color or not clear:
        return color
    color = _from_model(match[1], clear[1])
    return color and [*color, float(clear[2]) / (100 if clear[3] else 1)]


def _from_kelvin(text: str) -> Shares:
    """Return a black body in sRGB, by Krystek's fit of its chromaticity."""
    match = re.fullmatch(r"(\d+) ?k(?:elvin)?", text)
    if not match or not 1000 <= int(match[1]) <= 15000:
        return None
    t = int(match[1])
    u = ((0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) /
         (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t))
    v = ((0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) /
         (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t))
    x, y, z = 3 * u, 2 * v, 4 - u - 10 * v
    light = (3.2406 * x - 1.5372 * y - 0.4986 * z,
             1.8758 * y - 0.9689 * x + 0.0415 * z,
             0.0557 * x - 0.2040 * y + 1.0570 * z)
    shares = (max(value / max(light), 0) for value in light)
    return [1.055 * share ** (1 / 2.4) - 0.055 if share > 0.0031308 else
            12.92 * share for share in shares]


def _in_range(color: Shares) -> Shares:
    # The margin is for the rounding errors of colorsys.
    return color if color and max(color) < 1 + 1e-9 else None


def _read(text: str) -> Shares:
    return _in_range(_from_name(text) or _from_hex(text) or
                     _from_decimal(text) or _from_function(text) or
                     _from_kelvin(text))


# An animation names the same few colours over and over.
@functools.lru_cache(maxsize=1024)
def parse(text: str, on_layer: bool = False) -> Optional[Tuple[int, ...]]:
    """Return red, green and blue from 0 to 255, or None if it is no colour.

    An opacity follows them on a layer, and otherwise dims them.
    """
    text = " ".join(text.replace("\ufeff", " ").lower().split())
    if len(text) > LONGEST:
        return None
    color = _read(text)
    dimmed = re.fullmatch(f"(.*) {NUMBER} ?%", text)
    if dimmed and not color:
        color = _dim(_read(dimmed[1]), float(dimmed[2]) / 100)
    if not color:
        return None
    if len(color) == 4 and not on_layer:
        color = [value * color[3] for value in color[:3]]
    # Half a step rounds up, even if the arithmetic has left it a little short.
    return tuple(int(255 * value + 0.500001) for value in color)
