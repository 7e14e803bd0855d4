# SPDX-License-Identifier: GPL-2.0-only
"""attach feed=. The seeded test of test_ctl_protection.py has feeds too."""

import json

import pytest

from board.attached import Attached, spidev_node
from board.tree import Node
from checking import check_only
from formulas import milliamps

pytestmark = pytest.mark.once

BUS = spidev_node()
TREE = Node(20, {"apa,class-leds": 0, "apa,feeds": [0, 9, 200]})
FOLDER = "/etc/apa102"


@pytest.fixture
def wire(board):
    strips = []

    def wire(node, leds):
        board.sh(f"rm -rf {FOLDER}")
        strips.append(Attached(board, node, leds))
        return strips[-1]

    yield wire
    for strip in strips:
        strip.remove()
    board.sh(f"rm -rf {FOLDER}")


def draws(strip, *parts):
    strip.sync()
    return [milliamps(strip.lights()[first:last + 1]) for first, last in parts]


@pytest.mark.parametrize("ceiling", ["max_ma=8A", ""])
def test_each_half_stays_within_its_feed(wire, ctl, ceiling):
    strip = wire(BUS, 300)
    ctl("attach", "leds=300", "class_leds=0", ceiling,
        "FEED = 0-149 : 4 A,", "feed=150\u2013299:4000mA\r")
    strip.look()
    ctl("set", "0-149", "white")
    left, right = draws(strip, (0, 149), (150, 299))
    assert 3900 < left <= 4000 and right == 150
    assert json.loads(ctl("info", "--json"))["feeds"] == [
        {"first": 0, "last": 149, "limit_ma": 4000, "current_ma": round(left)},
        {"first": 150, "last": 299, "limit_ma": 4000, "current_ma": 150}]
    assert "150-299, at most 4000 mA, now 150\n" in ctl("info")
    report = check_only(strip.board, BUS)
    assert "150-299 of apa102" in report and "has no current" not in report


def test_a_bad_feed_is_named_and_changes_nothing(wire, refused):
    strip = wire(BUS, 20)
    before = strip.run("apa102ctl attach leds=20 max_ma=900 feed=0-9:200")
    for slip, cause in {
            "feed=9-19:200": "feed 9-19 overlaps 0-9",
            "feed=10-20:200": "feed 10-20 must lie within the LEDs 0-19",
            "leds=9": "feed 0-9 must lie within",
            "feed=10-19:4": "10-19 gives 4 mA, less than its dark LEDs",
            "feed=10-19": "FIRST-LAST:MA", "feed=10-19:0": "FIRST-LAST:MA",
            "feed=19-10:200": "FIRST-LAST:MA", "feed": "needs '='",
            "feed=0-9:100 feed=0-9:300": "twice",
            " ".join(f"feed={n}:9" for n in range(16)): "at most 16"}.items():
        assert cause in refused(2, "attach", *slip.split()), slip
    assert strip.run("apa102ctl attach") == before


def test_no_feed_ends_in_silence(wire, start):
    def attach(*words):
        result = start("attach", *words).wait()
        assert result.status == 0
        return result.err

    wire(BUS, 20)
    assert not attach("leds=20", "feed=0-9:200", "feed=10-19:200")
    assert not attach("feed=0-9:300")
    assert "2.0 times as much" in attach("led_ua=10mA")
    assert "feed=10-19:200 no longer" in attach("feed=", "feed=0-9:300")
    assert "has no current limit" in attach("leds=30")


def test_the_feeds_of_the_device_tree_always_hold(wire, ctl, start, refused):
    strip = wire(TREE, 20)
    strip.run("apa102ctl attach feed=5-19:500; apa102ctl fill white")
    tree, own = draws(strip, (0, 9), (5, 19))
    assert 195 < tree <= 200
    assert strip.get("feed_ma") == f"{round(tree)} {round(own)}"
    assert "only in its overlay" in refused(2, "attach", "leds=5", "feed=")
    assert "device tree stay" in start("attach", "feed=").wait().err
    strip.board.put("/dev/leds-apa102-attach",
                    f"{strip.device}\ndelete-properties string apa,feeds")
    strip.unbind()
    strip.bind()
    assert strip.get("feed_ma") == "10"


def test_a_slip_in_a_stored_feed_keeps_the_strip_dark(wire):
    strip = wire(TREE, 20)
    record = f"{FOLDER}/attached/{TREE.bus_name}-0.conf"
    for path, line in [(record, "feed = 10-19;4A"), (record, "fede = 9-19:90"),
                       (f"{FOLDER}/apa102.conf", "feed = 10-19:4A")]:
        strip.run(f"""
            apa102ctl detach --all; apa102ctl config max_ma=0
            mkdir -p {FOLDER}/attached; echo '{line}' > {path}
            apa102ctl attach --saved --log || :; apa102ctl restore --log || :
            """)
        assert strip.get("current_limit_ma") == "20", line


def test_a_picture_that_needs_a_feed(wire, warned, refused, ctl):
    strip = wire(BUS, 20)
    strip.run("apa102ctl attach leds=20; apa102ctl attach --once feed=0-9:200"
              "; apa102ctl fill white")
    assert "feed=0-9:200 is not saved" in warned("save", "--picture")
    assert "will lose its feed=0-9:200" in check_only(strip.board, BUS)

    strip.run("apa102ctl attach reverse; apa102ctl fill white")
    ctl("save", "--picture")
    strip.run("apa102ctl attach feed=0-9:300; apa102ctl restore")
    assert 290 < draws(strip, (0, 9))[0] <= 300
    strip.run("apa102ctl attach feed=")
    assert "feed=0-9:200, which is gone" in refused(1, "restore")
    assert draws(strip, (0, 9)) == [10]
