# SPDX-License-Identifier: GPL-2.0-only
"""The README's three lines on a booted Debian, and then a reboot.

The compiler's work is done on the host: computer.py tells what runs where.
"""

import os
import re

import pytest

from board import host
from board.agent import until
from board.attached import Attached, spidev_node
from board.strip import BLACK
from board.systemd import as_user
from computer import Computer, install_debian
from formulas import milliamps

pytestmark = [pytest.mark.once, pytest.mark.skipif(
    os.geteuid() != 0, reason="the files of the board's system are root's")]

BUS = spidev_node()
WHITE = "echo ffffff > /sys/class/misc/apa102/fill"


def check_white_is_limited(strip, command):
    assert strip.colors() == [BLACK] * 60
    status, output = strip.board.run(as_user("stranger", WHITE))
    assert status and "Permission denied" in output
    strip.board.sh(as_user("member", f"PATH=/usr/local/bin:$PATH; {command}"))
    strip.sync()
    # Unlimited, they would draw 3660 mA. One step more is 14 mA more.
    assert 500 - 15 < milliamps(strip.lights()) <= 500
    assert len(set(strip.colors())) == 1


def test_three_lines_and_a_reboot(boot, kernel, checkout, tmp_path):
    lines = re.search(r"(?s)```sh\n(sudo make install\n.*?)```",
                      (host.TOP / "README.md").read_text())[1]
    install_debian(tmp_path, kernel, checkout)

    board = boot([BUS], tmp_path, machine=Computer)
    strip = Attached(board, BUS, 60)
    assert strip.driver() == "spidev"
    assert board.run("modinfo leds-apa102 || grep spi /etc/group")[0]
    assert "Installed leds-apa102" in board.type_in(lines)
    strip.look()
    check_white_is_limited(strip, WHITE)
    board.halt("systemctl reboot")
    assert "reboot: Restarting system" in board.console()

    board = boot([BUS], tmp_path, machine=Computer)
    strip = Attached(board, BUS, 60)
    until(lambda: strip.run("udevadm settle") or strip.name, "the strip", 120)
    assert "/updates/dkms/" in board.sh("modinfo -n leds-apa102")
    check_white_is_limited(strip, "apa102ctl fill white")
