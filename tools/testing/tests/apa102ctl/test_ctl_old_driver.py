# SPDX-License-Identifier: GPL-2.0-only
"""The tools beside the module of release 1.3, as after an upgrade."""

import shutil
import subprocess

import pytest

from board import host
from board.strip import BLACK, RED, Strip
from board.tree import Node
from spidev_tool import install

pytestmark = pytest.mark.once

# The last commit of release 1.3, which has no layers or feeds
RELEASE = "6e0ba8fb42e2adf6c2eeeb90d90cefc05661043f"
FOUR = Node(4, spidev=True)
FED = Node(20, {"label": "fed", "apa,feeds": [0, 9, 200, 10, 19, 300]})


def old_module(kernel):
    def make(folder):
        archive = shutil.which("git") and subprocess.run(
            ["git", "archive", "-o", folder / "old.tar", RELEASE, "Kbuild",
             "drivers", "include"], cwd=host.TOP, capture_output=True)
        if not archive or archive.returncode:
            raise host.Unavailable("this copy lacks the history of git")
        host.run("tar", "xf", "old.tar", cwd=folder)
        host.run("make", host.JOBS, "-C", kernel.headers, f"M={folder}",
                 "modules", *kernel.make_flags)

    return host.cached(f"release-1.3-{kernel.root.name}",
                       make) / "leds-apa102.ko"


@pytest.fixture(scope="module")
def board(boot_once, kernel):
    board = boot_once([FOUR, FED], driver=old_module(kernel))
    board.sh("modprobe leds-apa102")
    return board


def test_no_feed_is_ignored_in_silence(board):
    strip = Strip(board, FED)
    status, message = board.run("apa102ctl attach feed=0-4:50 2>&1")
    assert status == 1 and "would ignore feed" in message
    assert "ignores the feeds" in board.run("apa102ctl check")[1]
    board.run("apa102ctl restore --log")
    limit = strip.get("current_limit_ma")
    strip.remove()
    assert limit == "200"


def test_layers_ask_for_a_reboot_and_the_rest_works(board):
    strip = Strip(board, FOUR)
    assert board.sh("apa102ctl fill red; apa102ctl show").count("ff0000") == 4
    for command in ["apa102ctl flash", "apa102ctl fill blue --layer 1",
                    "apa102ctl listen --layer 1",
                    f"{install(board)} --as spidev9.0 --layer 1"]:
        status, message = board.run(f"{command} 2>&1")
        assert status == 1 and "has no layers; reboot" in message
    assert strip.colors() == [RED] * 4

    assert '"layers": []' in board.sh("apa102ctl info --json")
    assert board.sh("apa102ctl toggle 2>&1") == ""
    assert strip.colors() == [BLACK] * 4
