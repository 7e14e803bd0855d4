# SPDX-License-Identifier: GPL-2.0-only
"""The interface of Pimoroni's Blinkt! library, on the leds-apa102 driver.

A script uses it when PYTHONPATH names this folder. If there are several
strips, BLINKT_DEVICE gives the name or the label of one.
"""

import atexit
import errno
import os
from typing import List, Optional, Tuple

from leds_apa102 import StripError, strips
from leds_apa102._device import Device
from leds_apa102._find import matching

# The version of Pimoroni's library that this module stands in for
__version__ = "0.1.2"

NUM_PIXELS = 8
BRIGHTNESS = 7
# Scripts may read or set these, to no effect: the overlay has the pins.
DAT, CLK = 23, 24
sleep_time = 0

# Red, green, blue, and a level from 0 to 31
pixels: List[List[int]] = [[0, 0, 0, BRIGHTNESS] for _ in range(NUM_PIXELS)]

# A float, so that multiplying a string by it raises TypeError
_FULL_LEVEL = 31.0

_device: Optional[Device] = None
_clear_on_exit = True


def _choose() -> str:
    """Return the name of the strip to use."""
    names = strips()
    if not names:
        raise RuntimeError(
            "no strip found: for a Blinkt!, add dtoverlay=apa102-blinkt to "
            "/boot/firmware/config.txt and reboot (delete the line to undo "
            "that; overlays.rst has the way for plain Debian)")

    wanted = os.environ.get("BLINKT_DEVICE", "").strip()
    matches = matching(wanted, names) if wanted else names
    if len(matches) != 1:
        cause = ("there are several strips" if matches else
                 f"no strip is named '{wanted}'")
        raise RuntimeError(
            f"{cause}: set BLINKT_DEVICE to one of {', '.join(names)}")
    return matches[0]


def _open() -> Device:
    device = Device(_choose())
    try:
        device.use_format("lbgr32")
    except StripError as error:
        device.discard()
        if error.errno == errno.ENOTTY:
            raise RuntimeError(str(error)) from None
        raise
    return device


def _level(brightness: float) -> int:
    return int(brightness * _FULL_LEVEL) % 32


def _leave() -> None:
    if _clear_on_exit:
        clear()
        show()


def set_pixel(x: int, r: float, g: float, b: float,
              brightness: Optional[float] = None) -> None:
    """Give pixel x a colour, and a brightness from 0 to 1 unless None.

    Colours go from 0 to 255. Values out of range wrap round.
    """
    level = pixels[x][3] if brightness is None else _level(brightness)
    pixels[x] = [*(int(value) % 256 for value in (r, g, b)), level]


def set_all(r: float, g: float, b: float,
            brightness: Optional[float] = None) -> None:
    """Do set_pixel() for each pixel."""
    for index in range(NUM_PIXELS):
        set_pixel(index, r, g, b, brightness)


def get_pixel(x: int) -> Tuple[int, int, int, float]:
    """Return red, green, blue and brightness, shown yet or not."""
    red, green, blue, level = pixels[x]
    return red, green, blue, round(level / _FULL_LEVEL, 3)


def set_brightness(brightness: float) -> None:
    """Give every pixel a brightness from 0 to 1."""
    if not 0 <= brightness <= 1:
        raise ValueError("Brightness should be between 0.0 and 1.0")
    for pixel in pixels:
        pixel[3] = _level(brightness)


def clear() -> None:
    """Make every pixel black. Each keeps its brightness."""
    for pixel in pixels:
        pixel[:3] = 0, 0, 0


def set_clear_on_exit(value: bool = True) -> None:
    """Say whether the pixels go dark when the script ends, as by default."""
    global _clear_on_exit
    _clear_on_exit = value


def show() -> None:
    """Send the pixels, and return when they have left the bus."""
    global _device
    if _device is None:
        _device = _open()
        atexit.register(_leave)

    # Cut it to the strip's length, or the rest would begin another frame.
    shown = pixels[:_device.length]
    words = bytes(value % 256 for red, green, blue, level in shown
                  for value in (level, blue, green, red))
    _device.claim([range(len(shown))])
    while not _device.offer(0, words, "lbgr32"):
        _device.wait_for_room()
    _device.wait()
