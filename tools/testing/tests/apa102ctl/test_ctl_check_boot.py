# SPDX-License-Identifier: GPL-2.0-only
"""apa102ctl check on a Raspberry Pi's config.txt, with the shipped overlays.

No firmware runs here. The running tree is the one that GOOD asks for. The
reading of config.txt itself is tested in native/.
"""

import pytest

from board import build
from board.tree import Node
from checking import Report, show_only, tidy

CONFIG = "/boot/firmware/config.txt"
OVERLAYS = "/boot/firmware/overlays"
GOOD = "dtoverlay=apa102,leds=12,max_ma=500"
BOOTED = Node(12, {"spi-max-frequency": 2000000,
                   "apa,max-current-milliamp": 500})


@pytest.fixture
def check(board, attach):
    """check(text) gives the report of a Pi 4 with this config.txt."""
    attach(BOOTED)
    show_only(board, [BOOTED], "Raspberry Pi 4 Model B Rev 1.4")
    board.sh(f"mkdir -p {OVERLAYS} /tmp/tree/__overrides__ /tmp/tree/aliases\n"
             "cd /tmp/tree; touch __overrides__/audio __overrides__/spi\n"
             f"printf /{BOOTED.bus_name} > aliases/spi0\n"
             "printf /other > aliases/spi1")
    for name in "apa102", "apa102-gpio":
        board.put(f"{OVERLAYS}/{name}.dtbo", build.overlay(name).read_bytes())

    def check(text):
        board.put(CONFIG, text)
        return Report(board)

    yield check
    tidy(board)


def test_the_kernels_own_tree_is_compared(check):
    check(GOOD + "\ndtparam=spi=on").is_clean()
    check(GOOD + ",leds=144").has_only("leds should be 144, but is 12")
    check(GOOD + ",bus=1").has_only("no such strip")


def test_a_skipped_line_is_a_problem_if_it_leaves_no_strip(board, only_pi):
    board.put(CONFIG, "[cm4]\n" + GOOD)
    assert "put [all] above it" in Report(board).problems[0]


def test_a_new_line_needs_only_a_reboot(board, only_pi):
    board.put(f"{OVERLAYS}/apa102.dtbo", build.overlay("apa102").read_bytes())
    board.put(CONFIG, GOOD)
    Report(board).has_only("no such strip", "Reboot")


def test_other_boards_do_not_read_config_txt(board, only_pi):
    board.put(CONFIG, GOOD)
    board.put("/tmp/tree/model", "OrangePi Zero3")
    assert "no Raspberry Pi" in Report(board).problems[0]


@pytest.fixture
def only_pi(board):
    show_only(board, [], "Raspberry Pi 4 Model B Rev 1.4")
    board.sh(f"mkdir -p {OVERLAYS}")
    yield
    tidy(board)
