# SPDX-License-Identifier: GPL-2.0-only
"""Telling a program that a trigger keeps its colours off a pixel."""

import contextlib
import os
import re
import time
from typing import Dict, Optional, Sequence

from ._errors import warn
from ._find import CLASS

DEVICE_TREE = "/sys/firmware/devicetree/base"
# A survey reads a file for each LED, which is too slow for every frame.
SURVEY_SECONDS = 5


def _read(path: str, size: int = -1) -> bytes:
    with open(path, "rb", 0) as file:
        return file.read(size)


def _trigger_of(led: str) -> Optional[str]:
    # The kernel prints its whole list anew for each read, and none is first.
    if _read(f"{led}/trigger", 6) == b"[none]":
        return None
    found = re.search(r"\[(.*)\]", _read(f"{led}/trigger").decode())
    return found[1] if found and found[1] != "none" else None


def _pixels_of(led: str) -> range:
    """A zone lists its own. An LED with a node may have any name."""
    if os.path.exists(f"{led}/pixels"):
        first, last = map(int, _read(f"{led}/pixels").split(b"-"))
    elif node := re.search(rb"OF_FULLNAME=(.*)", _read(f"{led}/uevent")):
        first = last = int.from_bytes(
            _read(f"{DEVICE_TREE}{node[1].decode()}/reg"), "big")
    elif number := re.search(r":pixel-(\d+)$", led):
        first = last = int(number[1])
    else:
        return range(0)
    return range(first, last + 1)


class Triggers:
    """The triggers of one open strip. It warns at most once."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._owners: Dict[range, str] = {}
        self._surveyed_at = float("-inf")
        self._has_warned = False

    def survey(self) -> None:
        """Find the triggers, unless that was done a moment ago."""
        now = time.monotonic()
        if self._has_warned or now - self._surveyed_at < SURVEY_SECONDS:
            return
        self._surveyed_at, owners = now, {}
        leds = f"{CLASS}/{self._name}/device/leds"
        # A strip may have no LEDs, and a kernel no triggers.
        with contextlib.suppress(OSError):
            for led in sorted(os.listdir(leds)):
                if trigger := _trigger_of(f"{leds}/{led}"):
                    owners[_pixels_of(f"{leds}/{led}")] = trigger
        self._owners = owners

    def warn_if_owned(self, runs: Sequence[range]) -> None:
        """Warn if a trigger owns any of these pixels."""
        for owned, trigger in self._owners.items():
            for run in runs:
                index = max(owned.start, run.start)
                if index in owned and index in run:
                    self._owners, self._has_warned = {}, True
                    pixels = index if len(owned) == 1 else \
                        f"{owned.start}-{owned[-1]}"
                    warn(f"pixel {index} of {self._name} follows the trigger "
                         f"{trigger}, and ignores this program. To free it:\n"
                         f"    apa102ctl -d {self._name} trigger {pixels} "
                         "none")
                    return
