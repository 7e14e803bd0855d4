# SPDX-License-Identifier: GPL-2.0-only
"""One colour, as the three bytes of rgb24."""

import operator
from typing import Any, Optional, Sequence, Union

Color = Union[Sequence[int], int, str]

FORMS = 'write (255, 136, 0), 0xff8800, "#ff8800" or "orange"'

# The names that apa102ctl has tuned for LEDs, with its values
NAMES = {
    "black": "000000", "off": "000000", "white": "ffffff",
    "warmwhite": "ffa04b", "neutralwhite": "ffd0a0", "coolwhite": "d8e4ff",
    "coldwhite": "d8e4ff", "daylight": "fff4f0", "gray": "404040",
    "grey": "404040", "red": "ff0000", "orange": "ff6000", "amber": "ff9000",
    "gold": "ffb000", "yellow": "ffff00", "lime": "80ff00", "green": "00ff00",
    "teal": "008080", "turquoise": "00ffa0", "cyan": "00ffff",
    "blue": "0000ff", "indigo": "3000ff", "violet": "8000ff",
    "purple": "800080", "magenta": "ff00ff", "pink": "ff4080"}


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


def _from_text(text: str) -> bytes:
    word = text.strip().lower()
    name = word.replace(" ", "").replace("-", "").replace("_", "")
    digits = NAMES.get(name) or (
        word[2:] if word.startswith("0x") else word.removeprefix("#"))
    if len(digits) == 3 and word.startswith("#"):
        digits = "".join(2 * digit for digit in digits)
    if len(digits) == 6 and not digits.strip("0123456789abcdef"):
        return bytes.fromhex(digits)

    numbers = word.replace(",", " ").split()
    if len(numbers) == 3 and all(map(str.isdecimal, numbers)):
        return _from_channels([int(number) for number in numbers])
    raise ValueError(f"cannot read the colour {brief(text)}; {FORMS}\n"
                     f"The names are {', '.join(NAMES)}.")


def _from_channels(color: Sequence[Any]) -> bytes:
    if len(color) != 3:
        raise ValueError(
            f"a colour has 3 values, red, green and blue, but {brief(color)} "
            f"has {len(color)}" + (
                ". These LEDs have no white channel and no opacity; to dim "
                "them, set strip.brightness" if len(color) == 4 else ""))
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


def to_bytes(color: Any) -> bytes:
    """Return a new object each time, as the class Draft requires."""
    # Animations spend their time here, so the usual forms come first.
    if type(color) is tuple and len(color) == 3:
        try:
            return bytes(color)
        except (TypeError, ValueError):
            return _from_channels(color)
    if isinstance(color, str):
        return _from_text(color)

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
                value for _, value in zip(range(100), values)))
    raise TypeError(f"{brief(color)} is not a colour; {FORMS}")
