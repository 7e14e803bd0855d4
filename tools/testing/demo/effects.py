# SPDX-License-Identifier: GPL-2.0-only
"""run.py effects FILE: draw the manual's picture of the effects as a PNG."""

import sys
from pathlib import Path
from typing import List, Optional

import effects
from board import host, view
from board.chips import Light

SIDE = 12
MOMENTS = 20
STEP_SECONDS = 0.15
PANEL_SECONDS = 1.2


def lights(frame: List[effects.Color]) -> List[Optional[Light]]:
    return [Light(red >> 8, green >> 8, blue >> 8, 31)
            for red, green, blue in frame]


def column(name: str) -> List[List[Optional[Light]]]:
    """Return a strip at one moment after another, and below it a panel."""
    panel = lights(effects.draw(name, PANEL_SECONDS, SIDE, SIDE))
    return [*(lights(effects.draw(name, moment * STEP_SECONDS, SIDE))
              for moment in range(MOMENTS)),
            [None] * SIDE,
            *(panel[at:at + SIDE] for at in range(0, len(panel), SIDE))]


def main() -> None:
    if len(sys.argv) != 2:
        raise host.Failure("usage: run.py effects FILE")
    rows = [[light for part in parts for light in [None, *part]][1:]
            for parts in zip(*map(column, effects.NAMES))]
    Path(sys.argv[1]).write_bytes(view.png(rows))
