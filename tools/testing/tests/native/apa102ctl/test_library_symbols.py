# SPDX-License-Identifier: GPL-2.0-only
"""The tools' library never prints or exits, and has no state of its own."""

import re

import pytest

from board import build, host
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
