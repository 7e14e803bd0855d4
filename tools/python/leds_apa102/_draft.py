# SPDX-License-Identifier: GPL-2.0-only
"""The pixels that a program has set and not shown yet."""

import itertools
import operator
import threading
from typing import List

Pixels = List[bytes]


class Draft:
    """Setting one pixel is a single store in `pixels`, and needs no lock.

    Each store must be of a new bytes object. A pixel waits to be shown if its
    object is not the one in `shown`, even if the two are equal. So showing
    never writes to `pixels`, and cannot undo another thread's store.
    """

    def __init__(self, length: int) -> None:
        self.pixels: Pixels = [b""] * length
        # Copies of it from the last show() that ended, and that began
        self.shown = self.attempted = self.pixels.copy()
        self.shown_at = float("-inf")
        # It guards the device, and changes of several pixels. It is reentrant,
        # since a signal handler may clear the strip at any time.
        self.lock = threading.RLock()

    def is_whole(self, pixels: Pixels) -> bool:
        """Tell whether every pixel waits to be shown."""
        return all(map(operator.is_not, pixels, self.shown))

    def runs(self, pixels: Pixels) -> List[range]:
        """Return the pixels that wait to be shown, as ranges of neighbours."""
        runs: List[range] = []
        for index in itertools.compress(
                itertools.count(), map(operator.is_not, pixels, self.shown)):
            follows = runs and runs[-1].stop == index
            runs.append(range(runs.pop().start if follows else index,
                              index + 1))
        return runs

    def is_forgotten(self) -> bool:
        """Tell whether pixels have been set since show() was last called."""
        return any(pixel is not shown and pixel is not attempted
                   for pixel, shown, attempted in
                   zip(self.pixels, self.shown, self.attempted))
