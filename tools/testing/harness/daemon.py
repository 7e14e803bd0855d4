# SPDX-License-Identifier: GPL-2.0-only
"""A program that runs in the background on the board."""

import contextlib
import itertools
import signal
import time
from typing import List, Optional, TypeVar

from board.agent import PATIENCE, until
from board.machine import Board

_runs = itertools.count()
Self = TypeVar("Self", bound="Daemon")


class Daemon:
    """A command in the background. As a context, it waits for READY."""

    READY = ""

    def __init__(self, board: Board, command: str):
        self.board = board
        self._stem = stem = f"/tmp/daemon{next(_runs)}"
        self._status: Optional[int] = None
        board.sh(f"touch {stem}.pid {stem}.log")
        self._call = board.start("shell", f"echo $$ > {stem}.pid\n"
                                 f"exec {command} > {stem}.log 2>&1")
        self.pid = int(until(lambda: board.get(f"{stem}.pid"), "its pid"))

    def __enter__(self: Self) -> Self:
        try:
            if self.READY:
                self.expect(self.READY)
        except AssertionError:
            self.stop(signal.SIGKILL)
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def log(self) -> List[str]:
        """Return its output and its messages."""
        return self.board.read(f"{self._stem}.log").decode(
            errors="replace").splitlines()

    def news(self) -> List[str]:
        """Return the lines in which expect() looks."""
        return self.log()

    def expect(self, text: str, times: int = 1) -> None:
        """Wait until so many lines of the log have this text."""
        def said() -> bool:
            return sum(text in line for line in self.news()) >= times

        deadline = time.monotonic() + PATIENCE / 2
        while not (said() or self._call.done() or time.monotonic() > deadline):
            time.sleep(0.05)
        assert said(), f"no {text!r} in {self.log()[-40:]}"

    def send_signal(self, number: int) -> None:
        with contextlib.suppress(ProcessLookupError):
            self.board.call("tgkill", self.pid, self.pid, number)

    def wait(self) -> int:
        if self._status is None:
            self._status = self._call.result()
        return self._status

    def stop(self, number: int = signal.SIGTERM) -> int:
        """End it, and return its exit status."""
        if self._status is None:
            self.send_signal(number)
        return self.wait()
