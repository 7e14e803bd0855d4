# SPDX-License-Identifier: GPL-2.0-only
"""An option that is given twice is never dropped in silence."""

import json

import pytest

from board.strip import BLACK, GREEN, RED
from support import on
from tool import DESK, OVERLAID, settings, users

BOTH = "-d", "apa102", "-d", "desk"


@pytest.fixture
def pair(attach, board):
    board.sh("rm -rf /etc/apa102")
    return attach(OVERLAID), attach(DESK)


def test_other_ways_to_name_several_strips(pair, refused):
    for status, line, advice in [
            (1, "-d All off", "--all"), (1, "-d apa102,desk off", "own -d"),
            (2, "-d apa102 desk off", "-d desk"), (2, "desk off", "-d desk")]:
        assert advice in refused(status, *line.split()), line


def test_commands_act_on_each_strip(pair, ctl, warned):
    def each(name):
        return [strip.get(name) for strip in pair]

    ctl(*BOTH, "config", "current_limit_ma=100")
    assert each("current_limit_ma") == ["100", "100"]
    ctl(*BOTH, "save")
    assert warned(*BOTH, "config", "max_ma=default") == (
        "apa102ctl: the current limit of 100 mA ends, and apa102-Desk now has "
        "none\n")
    assert each("current_limit_ma") == ["500", "0"]
    ctl(*BOTH, "restore")
    assert each("current_limit_ma") == ["100", "100"]

    ctl(*BOTH, "fill", "1,1,1")
    ctl(*BOTH, "set", "0", "green")
    assert [strip.colors()[:2] for strip in pair] == [[GREEN, (1, 1, 1)]] * 2
    assert ctl(*BOTH, "show").count("00ff00") == 2
    ctl(*BOTH, "off")
    assert [set(strip.colors()) for strip in pair] == [{BLACK}] * 2

    pair[0].set(brightness=100)
    ctl(*BOTH, "-d", "apa102-Desk", "brightness", "-5")
    assert ctl(*BOTH, "brightness") == "apa102 95\napa102-Desk 250\n"
    assert [strip["brightness"] for strip in
            json.loads(ctl(*BOTH, "info", "--json"))] == [95, 250]
    assert ctl(*BOTH, "config").count("current_limit_ma = 100") == 2


def test_what_one_strip_refuses_changes_neither(pair, refused):
    before = [settings(strip) for strip in pair]
    backwards = "-d", "desk", "-d", "apa102"
    assert "500" in refused(2, *backwards, "config", "gamma=2", "max_ma=600")
    assert "0-2" in refused(2, *BOTH, "set", "5", "red")
    assert "shelf" in refused(1, "-d", "shelf", *BOTH, "fill", "red")

    member, _ = users(pair[0])
    pair[0].board.sh(f"chmod 666 {pair[0].sysfs}/gamma")
    assert "permission" in refused(1, *BOTH, "config", "gamma=2",
                                   before=member)
    assert "permission" in refused(1, *BOTH, "fill", "red", before=member)
    assert [settings(strip) for strip in pair] == before
    assert [set(strip.colors()) for strip in pair] == [{BLACK}] * 2


def test_a_failing_bus_does_not_keep_the_other_strip_lit(pair, ctl, refused):
    ctl(*BOTH, "fill", "red")
    pair[0].bus(fail=1000000)
    assert "SPI bus of apa102 " in refused(1, *BOTH, "off")
    assert pair[1].colors() == [BLACK] * 3


@on(DESK)
def test_the_last_value_wins_with_a_warning(strip, ctl, warned):
    message = warned(*"fade red -t 1h --time=0 --pixels 0 --pixels 1".split())
    assert "'0' replaces '1h'" in message and "'1' replaces '0'" in message
    assert strip.colors() == [BLACK, RED, BLACK]
    assert "200 replaces 100" in warned("config", "max_ma=100",
                                        "current_limit_ma=200")
    assert strip.get("current_limit_ma") == "200"
    ctl(*"-d desk fade -d apa102-desk off -t 0 -t 0".split())
