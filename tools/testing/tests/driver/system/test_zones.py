# SPDX-License-Identifier: GPL-2.0-only
"""Zones: one LED class device for a range of pixels."""

import random

import pytest

from board.agent import until
from board.chips import Light
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from formulas import milliamps
from support import noise, on, wire


def zone(first, count, **more):
    return {"reg": first, "apa,pixel-count": count, **more}


# Pixels 0 and 7 are in no zone, and pixel 4 has a node beside its zone's.
HALVES = Node(8, children=[zone(4, 3), zone(1, 3, label="left"), {"reg": 4}])
RIGHT = "rgb:zone-4"
WHOLE = Node(5000, {"apa,whole-zone": True, "apa,class-leds": 0,
                    "apa,max-current-milliamp": 20000})


def reads(strip, which):
    brightness = int(strip.get_led(which, "brightness"))
    return tuple(round(int(value) * brightness / 255) for value in
                 strip.get_led(which, "multi_intensity").split())


def light(strip, which, color):
    strip.set_led(which, multi_intensity="%d %d %d" % color, brightness=255)


@on(HALVES)
def test_a_write_sets_all_pixels_in_one_update(strip, board):
    assert [strip.get_led(name, "pixels") for name in ("left", RIGHT)] == \
        ["1-3", "4-6"]
    assert len(board.list(strip.led("*"))) == 10
    assert not board.list(strip.led(4) + "/pixels")

    strip.set_led("left", brightness=255)
    strip.sync()
    assert strip.updates() == [wire([BLACK] + [WHITE] * 3)]
    strip.set_led("left", multi_intensity="255 64 0", brightness=128)
    strip.expect([BLACK] + [(128, 32, 0)] * 3)
    assert [reads(strip, i) for i in (0, 1, 3, 4)] == \
        [BLACK, (128, 32, 0), (128, 32, 0), BLACK]
    assert strip.get_led("left", "brightness") == "128"


@on(HALVES)
@pytest.mark.repeat_on("debug")
def test_it_reads_as_its_first_pixel_after_a_frame(strip):
    strip.write(rgb24(noise(8)))
    assert [reads(strip, "left"), reads(strip, RIGHT)] == noise(8)[1:5:3]
    strip.set(fill="0000ff")
    assert reads(strip, "left") == reads(strip, RIGHT) == BLUE


@on(HALVES)
@pytest.mark.repeat_on("debug")
def test_the_later_write_wins_while_the_bus_is_busy(strip):
    strip.stall()
    light(strip, 1, GREEN)
    light(strip, "left", RED)
    until(lambda: reads(strip, 1) == RED, "the pixel to read as its zone")
    light(strip, 2, BLUE)
    strip.set_led(3, brightness=51)
    strip.bus(stall=0)
    strip.expect([BLACK, RED, BLUE, (51, 0, 0)])


@on(HALVES)
@pytest.mark.repeat_on("debug")
@pytest.mark.parametrize("before, after, write, colors", [
    (0, 255, "multi_intensity '0 0 255'", [RED, BLUE, RED]),
    (0, 255, "brightness 51", [RED, (51, 0, 0), RED]),
    (255, 0, "multi_intensity '0 0 255'", [])])
def test_a_pixel_builds_on_its_zone_at_once(strip, board, before, after, write,
                                            colors):
    strip.set_led("left", multi_intensity="255 0 0", brightness=before)
    strip.sync()
    board.sh(f"at-once {strip.led('left')}/brightness {after} "
             f"{strip.led(2)}/{write}")
    strip.sync()
    strip.expect([BLACK, *colors])


@on(HALVES)
def test_a_trigger_owns_the_pixels_that_have_none(strip):
    strip.set_led(2, trigger="default-on", multi_intensity="0 255 0")
    strip.set_led("left", trigger="default-on", multi_intensity="255 0 0")
    strip.set(fill="0000ff")
    light(strip, 3, WHITE)
    strip.sync()
    assert strip.colors() == [BLUE, RED, GREEN, RED] + [BLUE] * 4
    assert reads(strip, 3) == RED

    strip.set_led(2, trigger="none")
    strip.expect([BLUE] + [RED] * 3 + [BLUE] * 4)
    strip.set_led("left", trigger="none")
    strip.expect([BLUE] + [BLACK] * 3 + [BLUE] * 4)
    strip.write(rgb24(noise(8)))
    assert strip.colors() == noise(8)


@on(HALVES)
@pytest.mark.once
def test_random_writes_against_a_model(strip, seed):
    rng, shown, triggered = random.Random(seed), [BLACK] * 8, {}
    zones = {"left": range(1, 4), RIGHT: range(4, 7)}

    def owner(index):
        return index if index in triggered else next(
            (name for name in zones
             if name in triggered and index in zones[name]), None)

    def paint(indices, color):
        for index in indices:
            shown[index] = triggered.get(owner(index), color)

    for step in range(150):
        color, kind = noise(1, step)[0], rng.random()
        which = rng.choice([*zones, *zones, *range(8)])
        pixels = zones.get(which, [which])
        if kind < 0.2:
            first = rng.randrange(8)
            with strip.open() as file:
                file.pwrite(rgb24([color] * min(3, 8 - first)), 3 * first)
            pixels = range(first, min(first + 3, 8))
        elif which in triggered:
            strip.set_led(which, trigger="none")
            del triggered[which]
            color = BLACK
        elif kind < 0.4:
            strip.set_led(which, trigger="default-on",
                          multi_intensity="%d %d %d" % color)
            triggered[which] = color
        else:
            light(strip, which, color)
        paint(pixels, color)
        strip.sync()
        assert strip.colors() == shown, step
        assert reads(strip, step % 8) == shown[step % 8], step


@on(WHOLE)
def test_the_whole_strip_blinks_in_step_from_an_interrupt(strip, board):
    assert board.list(strip.led("*")) == ["apa102:all"]
    assert strip.get_led("all", "pixels") == "0-4999"
    board.sh("modprobe ledtrig-irq period_us=20011")
    words = set()

    def both_seen():
        # An update has two transfers, and the log may be read between them.
        for update in [data for data in strip.updates() if len(data) > 20004]:
            assert update[4:20004] == update[4:8] * 5000
            words.add(update[4:8])
        return len(words) > 1

    try:
        strip.set_led("all", trigger="irq")
        until(both_seen, "two colours")
    finally:
        board.sh("rmmod ledtrig-irq")
    for head, blue, green, red in words:
        assert milliamps([Light(red, green, blue, head & 31)] * 5000) <= 20000


def test_defaults_shapes_and_retention(attach, node=Node(
        8, {"apa,reverse": True, "apa,group": 2}, children=[
            zone(0, 2, **{"default-state": "on",
                          "apa,default-intensity": [255, 0, 0]}),
            {"reg": 1, "default-state": "on"},
            zone(2, 2, **{"linux,default-trigger": "default-on",
                          "apa,default-intensity": [0, 0, 255],
                          "retain-state-shutdown": True})])):
    strip = attach(node)
    strip.expect_frame([RED, WHITE, BLUE, BLUE])
    strip.unbind()
    assert strip.colors() == [BLUE] * 4 + [BLACK] * 4


@pytest.mark.repeat_on("debug")
@pytest.mark.parametrize("node, words", [
    (Node(8, children=[zone(0, 0)]), "apa,pixel-count is 0"),
    (Node(8, children=[zone(6, 3)]), "is 3, must be 1 to 2"),
    (Node(8, children=[zone(3, 2), zone(0, 4)]), "0-3 and 3-4 overlap"),
    (Node(8, children={"left": {"apa,pixel-count": 2}}), "reg is required"),
    (Node(8, {"apa,whole-zone": True}, children=[zone(3, 2)]),
     "apa,whole-zone leaves no room"),
    (Node(8, children=[zone(0, 2, label="a"), zone(2, 2, label="a")]),
     "label of zone 0 gives the LED a name that is taken")])
def test_a_bad_zone_is_refused(attach, board, node, words):
    assert not attach(node).name
    assert any(words in line for line in board.log()), board.log()
