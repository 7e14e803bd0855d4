# SPDX-License-Identifier: GPL-2.0-only
"""Zones, the resting supply, three gammas and mirrored strips."""

import json
import signal

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from support import on
from tool import DESK, frames, wait_for_frames

pytestmark = pytest.mark.once


def zone(first, count, **more):
    return {"reg": first, "apa,pixel-count": count, **more}


# Pixels 0 and 7 are in no zone. Each zone's node has the reg of a pixel.
HALVES = Node(8, children=[zone(4, 3), zone(1, 3, label="Left")])
RIGHT = "rgb:zone-4"
# Its zones are named like a setting, a colour, a range and a pixel's LED.
ODD = Node(8, {"apa,class-leds": 0}, children=[
    zone(0, 1, label="order"), zone(1, 1, label="gold"),
    zone(2, 1, label='7-up, "a"'.replace('"', r'\"')),
    zone(3, 2, **{"function": "pixel", "function-enumerator": 7})])
RESTING = Node(4, {"apa,power-off-delay-ms": 20}, supply=True)


def files(strip, *leds):
    strip.sync()
    return [(strip.get_led(led, "multi_intensity"),
             strip.get_led(led, "brightness")) for led in leds]


def info(ctl):
    return dict(line.split(None, 1) for line in ctl("info").splitlines())


@on(HALVES)
def test_a_label_names_pixels(strip, ctl):
    ctl("set", " LEFT\r", "red", "zone-4", "0", "0", "255")
    assert strip.colors() == [BLACK] + [RED] * 3 + [BLUE] * 3 + [BLACK]
    ctl("set", "0,", f"apa102:{RIGHT},7", "green")
    assert strip.colors() == [GREEN] + [RED] * 3 + [GREEN] * 4
    ctl("fade", "white", "--pixels", "left", "--time", "0")
    assert strip.colors() == [GREEN] + [WHITE] * 3 + [GREEN] * 4

    strip.updates()
    ctl("rainbow", "--pixels", "zone-4", "--time", "0.2")
    assert {tuple(frame[:4] + frame[7:]) for frame in frames(strip)} <= {
        (GREEN, WHITE, WHITE, WHITE, GREEN)}


@on(HALVES)
def test_slips_with_labels(strip, refused):
    for line, advice in [
            ("set 0 red lef blue", "has the zones Left, zone-4"),
            ("set left,9 red", "out of range"), ("off left", "set left off"),
            ("fill left red", "set left red"),
            ("set red left", "set left red"),
            ("set left zone-4 red", "set left,zone-4 red")]:
        assert advice in refused(2, *line.split())
    assert strip.updates() == []


@on(ODD)
def test_zones_with_misleading_names(strip, ctl):
    ctl("set", "order", "red", "gold", "green", '7-up, "a"', "blue",
        "pixel-7", "white")
    assert strip.colors() == [RED, GREEN, BLUE, WHITE, WHITE] + [BLACK] * 3

    strip.set_led(7, trigger="default-on")
    found = json.loads(ctl("info", "--json"))
    assert found["zones"][2]["label"] == '7-up, "a"'
    assert [entry["pixel"] for entry in found["triggers"]] == [3, 4]


@on(HALVES)
def test_a_trigger_owns_its_zone(strip, ctl, warned):
    strip.set_led(2, trigger="default-on", multi_intensity="0 255 0")
    strip.set_led("Left", trigger="default-on", multi_intensity="255 0 0")
    assert info(ctl)["zones"] == "Left 1-3, zone-4 4-6"
    assert info(ctl)["triggers"] == "Left default-on, 2 default-on"
    found = json.loads(ctl("info", "--json"))
    assert found["zones"] == [
        {"label": "Left", "led": "apa102:Left", "first": 1, "last": 3,
         "trigger": "default-on"},
        {"label": "zone-4", "led": f"apa102:{RIGHT}", "first": 4, "last": 6,
         "trigger": None}]
    assert found["triggers"] == [
        {"pixel": 1, "trigger": "default-on", "zone": "Left"},
        {"pixel": 2, "trigger": "default-on"},
        {"pixel": 3, "trigger": "default-on", "zone": "Left"}]

    ctl("fill", "blue")
    ctl("rainbow", "--time", "0.1")
    assert strip.colors() == [BLUE, RED, GREEN, RED] + [BLUE] * 4
    assert "trigger 2 none" in warned("set", "2", "white")
    assert "3 of these pixels" in warned("off")

    # The advice works as it stands.
    strip.board.sh(warned("set", "3", "white").splitlines()[1])
    ctl("set", "3", "white")
    assert strip.colors()[1:4] == [BLACK, GREEN, WHITE]


@on(HALVES)
def test_a_zone_keeps_its_files_through_animations(strip, ctl):
    strip.set_led("Left", multi_intensity="255 64 0", brightness=128)
    strip.set_led(RIGHT, multi_intensity="0 0 200")
    leds = "Left", RIGHT, *range(8)
    before = files(strip, *leds)
    ctl("rainbow", "--time", "0.1")
    assert files(strip, *leds) == before

    ctl("fade", "off", "--time", "0.1")
    assert files(strip, "Left", RIGHT) == [("255 64 0", "0"), ("0 0 200", "0")]
    assert strip.colors() == [BLACK] * 8


@on(HALVES)
def test_a_zone_of_several_colours_is_not_painted_over(strip, ctl):
    strip.set_led("Left", multi_intensity="255 0 0", brightness=128)
    strip.sync()
    ctl("set", "2", "blue")
    strip.updates()
    ctl("rainbow", "--time", "0.1")
    assert strip.colors()[1:4] == [(128, 0, 0), BLUE, (128, 0, 0)]


@on(HALVES)
def test_triggers_that_come_during_a_rainbow_stay(strip, start):
    process = start("rainbow")
    wait_for_frames(strip)
    for led in 0, "Left":
        strip.set_led(led, trigger="default-on", multi_intensity="1 2 3")
    assert process.stop(signal.SIGINT) == (0, "", "")
    strip.expect([(1, 2, 3)] * 4)
    for led in 0, "Left":
        assert "[default-on]" in strip.get_led(led, "trigger")


@on(RESTING)
def test_power_off_ms(strip, ctl):
    until(lambda: info(ctl)["supply"] == "off", "the supply to rest")
    ctl("fill", "red")
    assert json.loads(ctl("info", "--json"))["supply"] == "on"
    assert "power_off_ms = default\n" in ctl("save", "--file", "-")

    for text, value in [("1m30s", "90000"), ("never", "0"), ("default", "20"),
                        ("2.5 s", "2500")]:
        ctl("config", f"power_off_ms={text}")
        assert strip.get("power_off_ms") == value
    ctl("save", "--file", "/tmp/resting.conf")
    strip.set(power_off_ms=0)
    strip.board.sh("apa102ctl restore --file /tmp/resting.conf")
    assert strip.get("power_off_ms") == "2500"


@on(DESK)
def test_power_off_ms_without_a_supply(strip, ctl, refused, warned):
    assert info(ctl)["supply"] == "unswitched"
    assert "no supply to switch" in refused(1, "config", "hdr=1",
                                            "power_off_ms=5s")
    assert strip.get("hdr") == "0"
    ctl("config", "power_off_ms=off")

    path = "/tmp/unswitched.conf"
    strip.board.put(path, "power_off_ms = 5s\nmax_ma = 300\nhdr = 1\n")
    assert "line 1: ignored, as apa102-Desk has no supply" in warned(
        "restore", "--file", path)
    assert (strip.get("current_limit_ma"), strip.get("hdr")) == ("300", "1")
    warned("save", "--file", path)
    assert b"power_off_ms = 5s\n" in strip.board.read(path)


@on(DESK)
def test_three_gammas_as_they_are_typed(strip, ctl, refused):
    for text in ["2.2 2.0 1.8", "2.2,2,1.8", "2.2, 2, 1.8", "2,2 2 1,8",
                 "2.2/2/1.80"]:
        strip.set(gamma=1)
        ctl("config", *f"gamma={text}".split())
        assert strip.get("gamma") == "2.20 2.00 1.80", text
    for text in "2 2", "2,2 2", "2 2 2 2", "2 2 4.1", "2 2 1.234":
        assert "one value or three" in refused(2, "config", f"gamma={text}")
    assert json.loads(ctl("info", "--json"))["gamma"] == [2.2, 2, 1.8]

    ctl("save", "--file", "/tmp/gammas.conf")
    ctl("config", "gamma=2,2,2")
    assert strip.get("gamma") == "2.00"
    ctl("restore", "--file", "/tmp/gammas.conf")
    ctl("fill", "808080")
    assert strip.colors() == [(56, 64, 74)] * 3


@on(DESK)
def test_commands_allow_for_each_gamma(strip, ctl, warned):
    strip.set(gamma="4 1 2")
    assert "keep_lit" in warned("fill", "16,0,0")
    ctl("fill", "0,1,0")

    # The light of white stays white on its way to black.
    ctl("fill", "white")
    strip.updates()
    ctl("fade", "off", "--time", "0.5")
    steps = [frame[0] for frame in frames(strip)]
    assert all(max(step) - min(step) <= 1 for step in steps), steps
    assert any(0 < step[0] < 255 for step in steps)


@on(Node(6, {"apa,mirror": True}),
    Node(41, {"apa,mirror": True, "apa,reverse": True, "apa,offset": 1}))
def test_a_mirrored_strip(strip, ctl, start):
    leds = strip.shape.leds
    assert (info(ctl)["chain_length"], info(ctl)["led_count"]) == (
        str((leds + 1) // 2), str(leds))
    strip.write(rgb24([RED] + [BLACK] * (strip.length - 1)))
    shown = [word for word in ctl("show").split() if ":" not in word]
    assert shown == ["ff0000"] + ["000000"] * (strip.length - 1)

    # identify lights the start of the chain, equally for every gamma.
    strip.set(gamma="2.2 2.0 1.8")
    strip.sync()
    strip.updates()
    strip.board.put("/tmp/typed", "b\ng\nr\n")
    result = start("identify", stdin="/tmp/typed").wait()
    assert result.out == f"dtoverlay=apa102,leds={leds},order=bgr,mirror\n"
    levels = set()
    for update in strip.updates()[:3]:
        strip.chain.feed(update)
        lit = [max(light[:3]) for light in strip.chain.lights()]
        assert all(lit[:8]) and not any(lit[11:-11])
        levels.add(lit[0])
    assert max(levels) - min(levels) <= 1
