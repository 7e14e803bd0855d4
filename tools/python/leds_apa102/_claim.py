# SPDX-License-Identifier: GPL-2.0-only
"""Taking pixels from a running command of apa102ctl, such as rainbow.

tools/lib/strip/claim.c describes the locks. This side only claims. It holds no
pixel afterwards, because a program that sleeps could not answer a later claim.
"""

import fcntl
import os
import struct
import time
from typing import Callable, Sequence

HELD, CLAIMED, GATE = 0x100000, 0x200000, 0x300000
# Each priority has these offsets again. That of the picture is 0.
LAYER_STEP = 0x400000
PATIENCE_SECONDS, RETRY_SECONDS = 2, 0.002

# struct flock64: type, whence, start, length and pid
FLOCK = struct.Struct("hhqqi0q")


def _lock(fd: int, kind: int, start: int, length: int) -> bool:
    try:
        fcntl.fcntl(fd, fcntl.F_OFD_SETLK,
                    FLOCK.pack(kind, os.SEEK_SET, start, length, 0))
    except BlockingIOError:
        return False
    return True


def _wait_until(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(RETRY_SECONDS)
    return True


def is_held(fd: int, layer: int, runs: Sequence[range]) -> bool:
    """Tell whether a command is drawing on any of these pixels."""
    for run in runs:
        asked = FLOCK.pack(fcntl.F_WRLCK, os.SEEK_SET,
                           layer * LAYER_STEP + HELD + run.start, len(run), 0)
        found = FLOCK.unpack(fcntl.fcntl(fd, fcntl.F_OFD_GETLK, asked))
        if found[0] != fcntl.F_UNLCK:
            return True
    return False


def take(fd: int, layer: int, runs: Sequence[range]) -> bool:
    """Return False if a command does not give them up, as after Ctrl-Z."""
    base = layer * LAYER_STEP
    try:
        _wait_until(lambda: _lock(fd, fcntl.F_WRLCK, base + GATE, 1))
        for run in runs:
            _lock(fd, fcntl.F_RDLCK, base + CLAIMED + run.start, len(run))
        return _wait_until(lambda: not is_held(fd, layer, runs))
    finally:
        _lock(fd, fcntl.F_UNLCK, base + CLAIMED, GATE + 1 - CLAIMED)
