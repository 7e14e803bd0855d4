# SPDX-License-Identifier: GPL-2.0-only
"""What a file holds cannot steer the terminal, or spoil the kernel's log."""

import json

from board.tree import Node
from support import on
from tool import TWELVE

LINE = "gr\u00fcn\x1b]0;title\x07 = 1\n"
SPELLED = "gr\u00fcn\\x1b]0;title\\x07"


@on(TWELVE)
def test_escape_bytes_in_a_settings_file(strip, start):
    strip.board.put("/tmp/a.conf", f"version = 1\n{LINE}".encode())
    assert SPELLED in start("restore", "--file", "/tmp/a.conf").wait().err

    start("restore", "--log", "--file", "/tmp/a.conf").wait()
    log = strip.board.sh("dmesg | grep apa102ctl:")
    assert "x1b]0;title" in log and "\x1b" not in log


@on(Node(4, children=[{"reg": 0, "label": "a\x1bb\x7f",
                       "apa,pixel-count": 2}]))
def test_escape_bytes_in_a_label(strip, ctl):
    assert "a\\x1bb\\x7f 0-1" in ctl("info")
    assert json.loads(ctl("info", "--json"))["zones"][0]["label"] == \
        "a\x1bb\x7f"
