# SPDX-License-Identifier: GPL-2.0-only
"""fill, off and set, and the text that they take."""

import json

import pytest

from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from support import noise, on, wire
from tool import FORMATS, LONG, PANEL, TWELVE, settings

ORANGE = (255, 136, 0)


@on(TWELVE, LONG, Node(1, {"compatible": "opsco,sk9822"}))
@pytest.mark.parametrize("form", FORMATS)
def test_fill_and_off_in_every_format(strip, ctl, form):
    strip.set(format=form)
    before = settings(strip)
    assert ctl("fill", "0a80fe") == ""
    assert strip.colors() == [(10, 128, 254)] * strip.length
    assert strip.updates() == [wire([(10, 128, 254)] * strip.length)]
    ctl("off")
    assert strip.colors() == [BLACK] * strip.length
    assert settings(strip) == before


@on(TWELVE)
def test_a_command_in_capitals_or_from_a_crlf_script(strip, ctl):
    for words, color in (["FILL", "Green", "\r"], GREEN), (["off\r"], BLACK):
        ctl(*words)
        assert strip.colors() == [color] * 12, words


@on(TWELVE)
def test_it_takes_all_that_the_fill_attribute_takes(strip, ctl):
    for text in ("ff8800", "#FF8800", "0xff8800", "0XFf8800", "255 136 0",
                 "255,136,0", "255, 136 ,\t0", " ff8800 \r\n", "0255 136 00"):
        strip.set(fill=text)
        strip.expect([ORANGE] * 12)
        strip.write(bytes(36))
        ctl("fill", text)
        assert strip.colors() == [ORANGE] * 12, text


@on(TWELVE)
@pytest.mark.parametrize("form", FORMATS)
def test_set_leaves_the_others(strip, ctl, form):
    colors = noise(12)
    strip.write(rgb24(colors))
    strip.set(format=form)
    for number, (text, pixels) in enumerate([
            ("5", [5]), ("1-2", [1, 2]), ("0,4,8-11", [0, 4, 8, 9, 10, 11]),
            (" 7 , 2 - 3,3\r\n", [2, 3, 7]), ("0-11", range(12)),
            ("5-", range(5, 12)), ("All", range(12)), ("0..3", range(4)),
            ("2\u20134", [2, 3, 4]), ("10..", [10, 11])]):
        ctl("set", text, f"{number},100,200")
        for pixel in pixels:
            colors[pixel] = (number, 100, 200)
        assert strip.colors() == colors, text


@on(TWELVE)
def test_set_keeps_the_level_and_the_led_of_other_pixels(strip, ctl):
    strip.set(format="lbgr32")
    strip.write(bytes([3, 30, 20, 10]) * 12)
    strip.set(format="rgb24")
    strip.set_led(11, brightness=100, multi_intensity="255 0 0")
    ctl("set", "1", "blue")
    assert strip.lights()[:3] == [(10, 20, 30, 3), (*BLUE, 31),
                                  (10, 20, 30, 3)]
    assert strip.get_led(11, "brightness") == "100"


@on(PANEL)
def test_set_counts_a_panel_row_by_row(strip, ctl):
    ctl("set", "3", "red")
    assert strip.colors() == [BLACK] * 5 + [RED, BLACK]


@on(TWELVE)
def test_bad_pixels_change_nothing(strip, refused):
    for text in "12", "0,4,8-12", "12-", "-1", "4294967296", "9" * 23:
        assert "0-11" in refused(2, "set", text, "red")
    for text in "", "a", "1,", "1 2", "1.5", "1-2-3", "0x1":
        assert "0,4,8-11" in refused(2, "set", text, "red")
    assert "backwards" in refused(2, "set", "1,5-3", "red")
    assert "colour" in refused(2, "set", "1")
    assert "colour" in refused(2, "fill", "reddish")
    assert strip.updates() == []


@on(TWELVE)
def test_a_trigger_keeps_its_pixel(strip, ctl):
    strip.set_led(0, trigger="default-on")
    ctl("fill", "red")
    strip.expect([WHITE] + [RED] * 11)


@on(TWELVE)
def test_going_dark_names_a_trigger_that_stays_lit(strip, warned):
    strip.set_led(3, trigger="default-on")
    for line in "off", "fill black", "fade off -t 0", "fade red 0% -t 0":
        assert "pixel 3 stays with its trigger" in warned(*line.split())


@on(TWELVE)
def test_an_option_may_have_spaces_in_its_value(strip, ctl):
    ctl(*"fade --pixels 0, 2 --time 0m 0.1 sec red".split())
    assert strip.colors() == [RED, BLACK, RED] + [BLACK] * 9


@on(TWELVE)
def test_a_bus_error_is_reported(strip, refused):
    strip.bus(fail=1000000)
    assert "SPI bus" in refused(1, "fill", "red")
    strip.bus(fail=0)
    strip.expect([RED] * 12)


@on(TWELVE)
def test_a_resent_transfer_is_only_a_warning(strip, warned):
    strip.bus(fail=1)
    assert "sent again" in warned("fill", "red")
    assert strip.colors() == [RED] * 12


@on(TWELVE)
def test_set_takes_pairs_and_sends_them_together(strip, ctl, refused):
    for line, colors in [
            ("0 red 1 green", [RED, GREEN]), ("0 255 136 0", [ORANGE]),
            ("0 1 2 3 1 4 5 6", [(1, 2, 3), (4, 5, 6)]),
            ("0 000080 1 000040", [(0, 0, 128), (0, 0, 64)]),
            ("0 red 50% 2 warm white", [(128, 0, 0), BLACK, (255, 160, 75)]),
            ("0, 1 red 2 - 3 blue", [RED, RED, BLUE, BLUE]),
            ("0 , 2 to 3 255, 0, 0", [RED, BLACK, RED, RED]),
            ("1- 0 0 0 0 red", [RED]),
            ("all blue 1 off 3- off", [BLUE, BLACK, BLUE])]:
        strip.write(bytes(36))
        strip.updates()
        ctl("set", *line.split())
        assert len(strip.updates()) == 1
        assert strip.colors() == colors + [BLACK] * (12 - len(colors)), line
    refused(2, "set", "0", "red", "12", "green")
    assert strip.updates() == []


@on(Node(4, children=[{"reg": 2, "function": "status"}]))
def test_a_trigger_in_the_way_is_named(strip, ctl, warned):
    strip.set_led(0, trigger="default-on")
    strip.set_led("rgb:status", trigger="timer")
    ctl("set", "1,3", "red")
    assert "pixel 0 stays with its trigger, default-on" in \
        warned("set", "0", "red")
    assert json.loads(ctl("info", "--json"))["triggers"] == [
        {"pixel": 0, "trigger": "default-on"},
        {"pixel": 2, "trigger": "timer"}]
    assert ctl("info").endswith(" 0 default-on, 2 timer\n")

    strip.board.sh(warned("set", "2", "blue").splitlines()[-1])
    ctl("set", "2", "blue")
    assert strip.colors()[2] == BLUE


@on(TWELVE)
@pytest.mark.parametrize("name, value", [
    ("brightness", 0), ("global_brightness", 0), ("white_balance", "0 0 0")])
def test_a_dimmed_strip_is_explained(strip, ctl, warned, name, value):
    strip.set(**{name: value})
    ctl("off")
    hint = warned("fill", "red")
    assert f"its {name} is 0" in hint
    strip.board.sh(hint.splitlines()[-1])
    strip.sync()
    assert strip.lights() == [(*RED, 31)] * 12


@on(TWELVE)
def test_a_colour_that_rounds_to_black_is_explained(strip, ctl, warned):
    strip.set(gamma="2.2")
    ctl("fill", "16,0,0")
    assert strip.colors()[0] == (1, 0, 0)
    hint = warned("fill", "red 5%")
    assert strip.colors()[0] == BLACK
    strip.board.sh(hint.splitlines()[-1])
    ctl("fill", "red 5%")
    assert strip.colors()[0] == (1, 0, 0)
