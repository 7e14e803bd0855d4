# SPDX-License-Identifier: GPL-2.0-only
"""Run apa102-ledmap, and read what it prints."""

import json
import re
import subprocess

from board import host
from board.shape import Shape

FOLDER = host.TOP / "tools/apa102-ledmap"
TOOL = FOLDER / "apa102-ledmap"
X = None


def run(text, *options, tool=TOOL, **more):
    data = text if isinstance(text, bytes) else text.encode()
    done = subprocess.run([tool, "-", *options], input=data,
                          capture_output=True, **more)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def convert(ledmap, *options):
    """Return the shape, its sides and the warnings."""
    text = ledmap if isinstance(ledmap, (str, bytes)) else json.dumps(ledmap)
    status, source, warnings = run(text, *options)
    assert status == 0, warnings
    found = {name: int(value[1:-1]) if value[0] == "<" else value for
             name, value in re.findall(r"(\S+) = ([^;]*);", source)}
    sides = found.get("apa,matrix-width"), found.get("apa,matrix-height")
    shape = Shape(found)
    assert shape.places == len(shape.indices)
    return shape, sides, warnings
