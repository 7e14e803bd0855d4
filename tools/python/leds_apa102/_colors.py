# SPDX-License-Identifier: GPL-2.0-only
"""One colour, as the three bytes of rgb24, or the four of rgba32."""

import operator
from typing import Any, Optional, Sequence, Union

from . import _color_text

Color = Union[Sequence[int], int, str, None]

FORMS = 'write (255, 136, 0), 0xff8800, "#ff8800" or "orange"'


def brief(value: object) -> str:
    """Return a value as an error message shows it."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def whole_number(value: Any) -> Optional[int]:
    """Return None for all but integers, NumPy's included. True is none."""
    if type(value).__name__ in ("bool", "bool_"):
        return None
    try:
        return operator.index(value)
    except TypeError:
        return None


def _from_text(text: str, on_layer: bool) -> bytes:
    channels = _color_text.parse(text, on_layer)
    if channels is None:
        raise ValueError(f"cannot read the colour {brief(text)}; {FORMS}. "
                         "'apa102ctl help colours' lists all forms and names")
    return bytes(channels)


def _from_channels(color: Sequence[Any], on_layer: bool) -> bytes:
    if len(color) != 3 and not (on_layer and len(color) == 4):
        raise ValueError(
            f"a colour has 3 values, red, green and blue, but {brief(color)} "
            f"has {len(color)}" + (
                ". These LEDs have no white channel and no opacity; to dim "
                "them, set strip.brightness. Only with Strip(layer=N) is a "
                "fourth value the opacity" if len(color) == 4 else ""))
    channels = []
    for value in color:
        channel = whole_number(value)
        if channel is None:
            # (1.0, 0.5, 0.0) could be orange, or the last step of a fade.
            raise TypeError(
                f"the values of a colour are integers from 0 to 255, unlike "
                f"those of {brief(color)}. Use round(value), or "
                "round(255 * value) for a value from 0 to 1")
        if not 0 <= channel <= 255:
            raise ValueError(f"{channel} in {brief(color)} is out of range: "
                             "the values of a colour go from 0 to 255")
        channels.append(channel)
    return bytes(channels)


def to_bytes(color: Any, on_layer: bool = False) -> bytes:
    """Return a new object each time, as the class Draft requires.

    On a layer it has a fourth byte, if the colour has an opacity.
    """
    # Animations spend their time here, so the usual forms come first.
    if type(color) is tuple and len(color) == 3:
        try:
            return bytes(color)
        except (TypeError, ValueError):
            return _from_channels(color, on_layer)
    if isinstance(color, str):
        return _from_text(color, on_layer)
    if color is None and on_layer:
        return bytes(4)

    number = color if type(color) is int else whole_number(color)
    if number is not None:
        if not 0 <= number <= 0xffffff:
            raise ValueError(f"the colour {number:#x} is out of range: as one "
                             "number, it goes from 0 to 0xffffff")
        return number.to_bytes(3, "big")

    # A set or a dictionary has no order of red, green and blue.
    if not hasattr(color, "keys") and not isinstance(color, (set, frozenset)):
        try:
            values = iter(color)
        except TypeError:
            pass
        else:
            return _from_channels(tuple(
                value for _, value in zip(range(100), values)), on_layer)
    raise TypeError(f"{brief(color)} is not a colour; {FORMS}")


def with_opacity(pixel: bytes) -> bytes:
    """Return what to_bytes() has given as rgba32."""
    return pixel.ljust(4, b"\xff")
