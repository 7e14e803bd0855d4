# SPDX-License-Identifier: GPL-2.0-only
"""The tools' library must be fit for a service that runs for months."""

from pathlib import Path

from board import build
from board.tree import Node
from support import on


@on(Node(4, children=[{"reg": 2, "label": "status"}]))
def test_it_leaks_nothing_whichever_allocation_fails(strip):
    board = strip.board
    program = build.program(
        Path(__file__).with_name("library_user.c"), build.tool("apa102ctl"),
        "-s", "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free")
    board.put("/tmp/user", program.read_bytes())
    rounds, errors = map(int, board.sh("""
        mkdir -p /etc/apa102; cd /etc/apa102; chmod +x /tmp/user
        echo 'max_ma = 100' | tee apa102.conf > apa102.txt
        /tmp/user; rm -r /etc/apa102""").split())
    assert rounds > errors > 20
    assert strip.get("current_limit_ma") == "100"
