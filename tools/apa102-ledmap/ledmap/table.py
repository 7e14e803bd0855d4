# SPDX-License-Identifier: GPL-2.0-only
"""Coordinates as a table with a line for each LED, as from a spreadsheet."""

import csv
import itertools
import re
from typing import Iterator, List, Optional, Tuple

from .coordinates import AXES, Record, meaning
from .shape import MAX_LEDS, Refusal, spell

# The line's number, and its cells
Row = Tuple[int, List[str]]

# Where several occur, the first separates the cells.
SEPARATORS = "\t;|, "
# A title and notes may come before the names of the columns.
MAX_TITLE_LINES = 20
NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
# A line of a list or of JavaScript, whose comments may speak of x and y too
SCRIPT = re.compile(r"^[ \t]*(\[[ \t]*([-\d.[{/]|$)|function\b)", re.MULTILINE)
# Without the space, it could be a spreadsheet's #DIV/0!.
COMMENT = re.compile(r"\s*(#\s|//)")
NAME_COLUMNS = "name the columns in a first line such as index,x,y"


def split(line: str, separator: str) -> List[str]:
    if separator == " ":
        return line.split()
    try:
        cells = next(csv.reader([line], delimiter=separator,
                                skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def lines_of(text: str) -> Iterator[Tuple[int, str]]:
    """Leave out empty rows, and the rules that some programs draw."""
    return ((number, line) for number, line in enumerate(text.split("\n"), 1)
            if line.strip(SEPARATORS + '"-=+:'))


def find_header(text: str) -> Optional[Tuple[int, str, List[str]]]:
    """Return its line's number, the separator, and what each column means."""
    for number, line in itertools.islice(lines_of(text), MAX_TITLE_LINES):
        # NumPy and gnuplot write the names as a comment.
        line = re.sub(r"^# +(?=\w)", "", line)
        for separator in SEPARATORS:
            names = [meaning(cell) for cell in split(line[:1000], separator)]
            if "x" in names and "y" in names:
                return number, separator, names
    return None


def rows_of(text: str, after: int, separator: str) -> List[Row]:
    lines = list(itertools.islice(
        ((number, line) for number, line in lines_of(text)
         if number > after and not COMMENT.match(line)),
        MAX_LEDS + 1))
    if len(lines) > MAX_LEDS:
        raise Refusal(f"has more than {MAX_LEDS} entries")
    return [(number, split(line, separator)) for number, line in lines]


def check_commas(cells: List[Tuple[int, str]]) -> None:
    """A comma is a decimal comma, unless it could stand for thousands."""
    commas = [(number, cell) for number, cell in cells if "," in cell]
    if commas and (all(THOUSANDS.fullmatch(cell) for _, cell in commas) or
                   any("." in cell for _, cell in cells)):
        number, cell = commas[0]
        raise Refusal(f"line {number}: the comma in {spell(cell)} may mark "
                      "decimals or thousands; write 1.5 or 1500")


def records_of(rows: List[Row], names: List[str]) -> List[Record]:
    for name in filter(None, names):
        if names.count(name) > 1:
            raise Refusal(f"has more than one column for {name}")
    needed = max(at for at, name in enumerate(names) if name) + 1
    records, used = [], []
    for number, cells in rows:
        # Too many are what a decimal comma gives, so do not guess.
        if len(cells) < needed or any(cells[len(names):]):
            raise Refusal(f"line {number} has {len(cells)} cells, but the "
                          f"table has {len(names)} columns")
        values = {name: cell.replace("\u2212", "-")
                  for name, cell in zip(names, cells) if name and cell}
        for name, cell in values.items():
            if not NUMBER.fullmatch(cell):
                raise Refusal(f"line {number}: {name} is {spell(cell)}, "
                              "which is not a number")
            used.append((number, cell))
        records.append(Record(f"line {number}", {
            name: float(cell.replace(",", "."))
            for name, cell in values.items()}))
    check_commas(used)
    return records


def read_bare(text: str) -> List[Record]:
    """Without names, the columns are x, y and perhaps z, if that is sure."""
    _, first = next(lines_of(text))
    separator = next((one for one in SEPARATORS if one in first.strip()), " ")
    rows = rows_of(text, 0, separator)
    if len(rows) < 2 or len(rows[0][1]) not in (2, 3) or \
            {cell for _, cells in rows for cell in cells} <= {"-1", "0", "1"}:
        raise Refusal("has numbers but no brackets; write a gap file as "
                      f"[1, 1, -1, 1], or {NAME_COLUMNS}")
    if not NUMBER.fullmatch(rows[0][1][0]):
        raise Refusal(f"has no columns x and y; {NAME_COLUMNS}")

    records = records_of(rows, list(AXES[:len(rows[0][1])]))
    firsts = [record.values.get("x") for record in records]
    if len(rows[0][1]) == 3 and len(set(firsts)) == len(firsts) and \
            all(cells[0].isdecimal() for _, cells in rows):
        raise Refusal(f"its first column may be an index or x; {NAME_COLUMNS}")
    return records


def read(text: str) -> Optional[List[Record]]:
    """Return None if the text is no table."""
    if SCRIPT.search(text):
        return None
    if header := find_header(text):
        after, separator, names = header
        return records_of(rows_of(text, after, separator), names)
    if "[" not in text and re.search(r"\d[,;|\s]+-?\d", text):
        return read_bare(text)
    return None
