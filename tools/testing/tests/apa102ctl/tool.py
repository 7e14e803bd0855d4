# SPDX-License-Identifier: GPL-2.0-only
"""apa102ctl on the board, as a user runs it."""

import contextlib
import itertools
import os
import shlex
import struct
from typing import Dict, List, NamedTuple, Optional

from board import host
from board.agent import Agent, File, until
from board.strip import Color, Strip
from board.tree import Node

SOURCES = host.TOP / "tools/apa102ctl"
LIBRARY = host.TOP / "tools/lib"
FORMATS = "rgb24", "rgb48le", "lbgr32"
SETTINGS = ("format", "color_order", "brightness", "global_brightness",
            "gamma", "white_balance", "hdr", "keep_lit", "current_limit_ma",
            "frame_rate", "refresh_ms")

TWELVE = Node(12)
DESK = Node(3, {"label": "Desk"})
PANEL = Node(7, {"apa,matrix-width": 3, "apa,matrix-height": 2,
                 "apa,serpentine": True})
OVERLAID = Node(12, {"apa,max-current-milliamp": 500, "apa,color-order": "rgb",
                     "apa,global-brightness": 8})
LONG = Node(1500, {"apa,class-leds": 1})

TIOCSWINSZ, TIOCSPTLCK = 0x5414, 0x40045431

_numbers = itertools.count()


class Result(NamedTuple):
    status: int
    out: str
    err: str


class Process:
    """A run in the background. `before` goes first on its command line."""

    def __init__(self, board: Agent, *words: str, before: str = "",
                 stdin: str = "/dev/null", stdout: Optional[str] = None):
        self.board = board
        self._stem = stem = f"/tmp/ctl{next(_numbers)}"
        self.pid_file = f"{stem}.pid"
        for suffix in "pid", "out", "err":
            board.put(f"{stem}.{suffix}", b"")
        self._call = board.start(
            "shell", f"echo $$ > {stem}.pid; exec {before} /usr/bin/apa102ctl "
            f"{shlex.join(words)} < {stdin} > {stdout or stem + '.out'} "
            f"2> {stem}.err")
        self._status: Optional[int] = None

    def out(self) -> str:
        return self.board.read(f"{self._stem}.out").decode()

    def err(self) -> str:
        return self.board.read(f"{self._stem}.err").decode()

    def done(self) -> bool:
        return self._status is not None or self._call.done()

    def signal(self, number: int) -> None:
        pid = int(until(lambda: self.board.get(self.pid_file), "a pid"))
        with contextlib.suppress(ProcessLookupError):
            self.board.call("tgkill", pid, pid, number)

    def wait(self) -> Result:
        if self._status is None:
            self._status = self._call.result()
        return Result(self._status, self.out(), self.err())

    def stop(self, number: int) -> Result:
        self.signal(number)
        return self.wait()


def settings(strip: Strip) -> Dict[str, str]:
    return {name: strip.get(name) for name in SETTINGS}


def decode(update: bytes, length: int) -> List[Color]:
    """Return the colours in an update of the whole chain."""
    return [(update[at + 3], update[at + 2], update[at + 1])
            for at in range(4, 4 + 4 * length, 4)]


def frames(strip: Strip) -> List[List[Color]]:
    """Return the colours of each new update of the whole chain."""
    return [decode(update, strip.length) for update in strip.updates()
            if len(update) > 8 + 4 * strip.length]


def wait_for_frames(strip: Strip, count: int = 3) -> None:
    goal = int(strip.get("frames_sent")) + count
    until(lambda: int(strip.get("frames_sent")) >= goal, "frames")


def fifo(board: Agent) -> File:
    """Make /tmp/pipe, and hold it open."""
    board.sh("rm -f /tmp/pipe; mkfifo /tmp/pipe")
    return board.open("/tmp/pipe", os.O_RDWR)


def users(strip: Strip) -> List[str]:
    """Return what runs a command as a member of spi, and as another user."""
    strip.board.sh(f"""
        printf '%s::%s:%s::/:/bin/sh\\n' in 1000 50 out 1001 51 > /etc/passwd
        printf 'spi:x:50:\\nusers:x:51:\\n' > /etc/group
        chmod 755 /; chgrp 50 {strip.dev}; chmod 660 {strip.dev}""")
    return [f"""su {name} -c 'exec "$0" "$@"' --""" for name in ("in", "out")]


class Terminal:
    """A pseudo-terminal on the board."""

    def __init__(self, board: Agent, columns: int = 80, lines: int = 24):
        board.sh("[ -e /dev/pts/ptmx ] || "
                 "{ mkdir -p /dev/pts; mount -t devpts pts /dev/pts; }")
        before = set(board.list("/dev/pts/*"))
        self._master = board.open("/dev/ptmx", os.O_RDWR | os.O_NONBLOCK)
        name, = set(board.list("/dev/pts/*")) - before
        self.path = f"/dev/pts/{name}"
        board.call("ioctl", self._master.fd, TIOCSPTLCK, bytes(4))
        board.call("ioctl", self._master.fd, TIOCSWINSZ,
                   struct.pack("<4H", lines, columns, 0, 0))
        # Or reading would fail once the program has ended.
        board.open(self.path, os.O_RDWR | os.O_NOCTTY)
        self._text = ""

    def text(self) -> str:
        """Return all that was printed so far."""
        with contextlib.suppress(BlockingIOError):
            while True:
                self._text += self._master.read(4096).decode()
        return self._text.replace("\r\n", "\n")
