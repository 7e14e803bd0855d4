# SPDX-License-Identifier: GPL-2.0-only
"""The tools' library must be fit for a service that runs for months."""

import re
from pathlib import Path

import pytest

from board import build, host
from board.tree import Node
from support import on
from tool import LIBRARY

# With a stream of its own, such as one in memory, fprintf() prints nothing.
FORBIDDEN = re.compile(
    r"std(out|err)|v?d?printf|puts|putchar|perror|psignal|v?(err|warn)x?|"
    r"error(_at_line)?|v?syslog|(_|quick_)?exit|_Exit|abort|__assert_fail|"
    r"raise|kill|signal|sigaction|alarm|strtok")


def misdeeds(sources, folder):
    """Return the forbidden symbols that they use, and their variables."""
    host.install("gcc", "libc6-dev", "binutils")
    # Position-independent code would put constant tables among the variables.
    objects = build.objects(["gcc", "-fno-pic"], sources, folder)
    assert len(objects) == len(sources) > 0
    symbols = [line.split()[:3] for line in
               host.run("nm", "-A", "-P", *objects).splitlines()]
    return [(file, name) for file, name, kind in symbols
            if kind in "bBCdDgGsS" or
            kind == "U" and FORBIDDEN.fullmatch(name)]


def test_it_never_prints_or_exits_and_has_no_state(tmp_path):
    signals = LIBRARY / "base/event.c"
    assert misdeeds(sorted(set(LIBRARY.glob("*/*.c")) - {signals}),
                    tmp_path) == []
    assert {name for _, name in misdeeds([signals], tmp_path)} == {
        "stop_signal", "report_wanted", "sigaction", "alarm", "raise"}


@pytest.mark.parametrize("body, symbol", [
    ('errx(1, "no");', "errx"), ('fputs("no", stderr);', "stderr"),
    ('printf("%d", 1);', "printf"), ("exit(1);", "exit"),
    ("static char text[9]; text[0]++;", "text")])
def test_the_check_finds_a_misdeed(tmp_path, body, symbol):
    source = tmp_path / "bad.c"
    source.write_text("#include <err.h>\n#include <stdio.h>\n"
                      f"#include <stdlib.h>\nvoid f(void) {{ {body} }}\n")
    (_, name), = misdeeds([source], tmp_path)
    assert name.startswith(symbol)


@on(Node(4, children=[{"reg": 2, "label": "status"}]))
def test_it_leaks_nothing_whichever_allocation_fails(strip, tmp_path):
    board, program = strip.board, tmp_path / "user"
    sources = [Path(__file__).parent / "library_user.c",
               *LIBRARY.glob("*/*.c")]
    host.run(build.CC, "-static", "-s", "-o", program,
             "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free",
             *build.objects([build.CC], sources, tmp_path), "-lm")
    board.put("/tmp/user", program.read_bytes())
    rounds, errors = map(int, board.sh("""
        mkdir -p /etc/apa102; cd /etc/apa102; chmod +x /tmp/user
        echo 'max_ma = 100' | tee apa102.conf > apa102.txt
        /tmp/user; rm -r /etc/apa102""").split())
    assert rounds > errors > 20
    assert strip.get("current_limit_ma") == "100"
