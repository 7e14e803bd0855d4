# SPDX-License-Identifier: GPL-2.0-only
"""Fit positions in any unit to a grid of pixels.

LEDs that stand in columns and rows get those, even if they were measured
roughly. Any other layout keeps its proportions, in the coarsest grid that
gives each LED a pixel of its own.
"""

import functools
import math
import statistics
from typing import Dict, List, NamedTuple, Optional, Sequence, Tuple

from .shape import MAX_PIXELS, Cell

Point = Tuple[float, float]

# Positions that agree to so many digits of the layout's size are the same.
DIGITS = 6
# So many LEDs are enough to find the usual spacing.
SAMPLES = 41

# Whole numbers are columns and rows already if LEDs are closer than this.
MAX_CELL_SPACING = 3.5

# How wide a column or row may be, and how close to the next, in spacings
MAX_LINE_WIDTH = 0.7
MIN_PITCH = 0.4

# The search for a grid goes from one pixel for each spacing to this many.
MAX_FINENESS = 4
# If LEDs share pixels even then, as in a camera's scan, a huge grid is no use.
CROWDED_FINENESS = 2
GROWTH = 1.02


class Tolerance(NamedTuple):
    # A larger step along an axis begins a new column or row; in spacings
    step: float
    # How far a column or row may be from its even position; in pixels
    offset: float


# Exact positions, rough ones, and rough ones in staggered rows
TOLERANCES = Tolerance(0.05, 0.02), Tolerance(0.55, 0.3), Tolerance(0.3, 0.3)


class Grid(NamedTuple):
    cells: List[Cell]
    width: int
    height: int


def around(cells: List[Cell]) -> Grid:
    return Grid(cells, max(x for x, _ in cells) + 1,
                max(y for _, y in cells) + 1)


def spans(points: Sequence[Point]) -> Point:
    """The points begin at 0 on both axes."""
    return max(x for x, _ in points), max(y for _, y in points)


def usual_spacing(points: Sequence[Point]) -> float:
    """Return the median distance to the nearest other position."""
    distinct = sorted(set(points))
    return statistics.median(
        min(filter(None, map(functools.partial(math.dist, point), distinct)))
        for point in distinct[::len(distinct) // SAMPLES + 1])


def as_given(points: Sequence[Point], spacing: float) -> Optional[Grid]:
    """Return the points if they count columns and rows, not millimetres."""
    grid = around([(round(x), round(y)) for x, y in points])
    if set(grid.cells) != set(points) or grid.width * grid.height > MAX_PIXELS:
        return None
    # A common factor is a unit, unless the LEDs are next to each other.
    factor = max(math.gcd(*axis) for axis in zip(*grid.cells))
    limit = 1.5 if factor > 1 else MAX_CELL_SPACING
    return grid if spacing < limit else None


def number_lines(values: Sequence[float], spacing: float,
                 tolerance: Tolerance) -> Optional[List[int]]:
    """Return each value's column or row, if they lie on even lines."""
    lines: List[List[float]] = []
    for value in sorted(set(values)):
        if not lines or value - lines[-1][-1] > tolerance.step * spacing:
            lines.append([])
        lines[-1].append(value)
    if any(line[-1] - line[0] > MAX_LINE_WIDTH * spacing for line in lines):
        return None
    if len(lines) == 1:
        return [0] * len(values)

    middles = [statistics.fmean(line) for line in lines]
    gaps = [right - left for left, right in zip(middles, middles[1:])]
    # A wider gap has empty lines in it.
    widest = 1.5 * min(gaps)
    pitch = statistics.median(gap for gap in gaps if gap < widest)
    pitch = sum(gaps) / sum(round(gap / pitch) for gap in gaps)
    if pitch < MIN_PITCH * spacing:
        return None

    numbers: Dict[float, int] = {}
    for line, middle in zip(lines, middles):
        exact = (middle - middles[0]) / pitch
        if abs(exact - round(exact)) > tolerance.offset:
            return None
        numbers.update(dict.fromkeys(line, round(exact)))
    return [numbers[value] for value in values]


def find_lines(points: Sequence[Point], spacing: float) -> Optional[Grid]:
    for tolerance in TOLERANCES:
        columns = number_lines([x for x, _ in points], spacing, tolerance)
        rows = number_lines([y for _, y in points], spacing, tolerance)
        if columns and rows:
            grid = around(list(zip(columns, rows)))
            if len(set(grid.cells)) == len(set(points)) and \
                    grid.width * grid.height <= MAX_PIXELS:
                return grid
    return None


def scale(points: Sequence[Point], size: Point, width: int,
          height: int) -> Grid:
    """Stretch points from 0 to `size` over a grid. One side may be 0."""
    def follow(side: int, span: float, other_span: float) -> int:
        if not span:
            return len(set(points))
        return round((side - 1) * other_span / span) + 1

    def along(value: float, span: float, side: int) -> int:
        return round(value / span * (side - 1)) if span else (side - 1) // 2

    width = width or follow(height, size[1], size[0])
    height = height or follow(width, size[0], size[1])
    return Grid([(along(x, size[0], width), along(y, size[1], height))
                 for x, y in points], width, height)


def search(points: Sequence[Point], spacing: float) -> Grid:
    """The longer span of the points is 1."""
    size, distinct = spans(points), len(set(points))

    def sides(steps: int) -> Tuple[int, int]:
        return round(size[0] * steps) + 1, round(size[1] * steps) + 1

    tries = [1]
    while tries[-1] < MAX_FINENESS / spacing:
        steps = math.ceil(tries[-1] * GROWTH)
        if math.prod(sides(steps)) > MAX_PIXELS:
            break
        tries.append(steps)

    for steps in tries:
        if steps >= round(1 / spacing) and math.prod(sides(steps)) >= distinct:
            grid = scale(points, size, *sides(steps))
            if len(set(grid.cells)) == distinct:
                return grid
    return scale(points, size, *sides(max(
        steps for steps in tries if steps <= CROWDED_FINENESS / spacing)))


def fit(points: Sequence[Point], width: int, height: int) -> Grid:
    """A width or height of 0 is left to the points."""
    left, top = min(x for x, _ in points), min(y for _, y in points)
    moved = [(x - left, y - top) for x, y in points]
    extent = max(spans(moved))
    if not extent:
        return scale(moved, (0, 0), width or 1, height or 1)

    unit = [(round(x / extent, DIGITS), round(y / extent, DIGITS))
            for x, y in moved]
    spacing = usual_spacing(unit)
    grid = as_given(moved, spacing * extent) or find_lines(unit, spacing)

    if not width and not height:
        return grid or search(unit, spacing)
    if grid:
        return scale(grid.cells, spans(grid.cells), width, height)
    return scale(unit, spans(unit), width, height)
