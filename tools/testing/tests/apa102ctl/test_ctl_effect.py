# SPDX-License-Identifier: GPL-2.0-only
"""effect, bar and a timed brightness, and animations on several strips."""

import signal
import statistics

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from effects import NAMES
from support import noise, on
from tool import (DESK, PANEL, TWELVE, decode, frames, settings, users,
                  wait_for_frames)

pytestmark = pytest.mark.once


@pytest.fixture
def pair(attach):
    return attach(TWELVE), attach(DESK)


@on(TWELVE)
def test_each_effect_draws_and_puts_the_picture_back(strip, start):
    colors = noise(12)
    strip.write(rgb24(colors))
    strip.sync()
    before = settings(strip)
    for name in NAMES:
        process = start("effect", name.upper(), "--pixels", "2-9")
        until(lambda: strip.colors() != colors, name)
        shown = strip.colors()
        assert shown[:2] + shown[10:] == colors[:2] + colors[10:]
        assert process.stop(signal.SIGINT) == (0, "", "")
        assert strip.colors() == colors
    assert settings(strip) == before


@on(PANEL)
def test_the_pixel_after_a_panel_has_a_hue_too(strip, start):
    process = start("rainbow")
    until(lambda: BLACK not in strip.colors(), "seven hues")
    assert process.stop(signal.SIGINT) == (0, "", "")


@on(DESK)
@pytest.mark.parametrize("speed, turns", [("2", 2), ("-300%", -3)])
def test_speed_scales_the_time(strip, start, speed, turns):
    process = start("effect", "spin", "0", "0", "255", "--speed", speed)
    seen = []

    def moves():
        """Return when the head has gone to another pixel, and which way."""
        seen.extend((transfer.start_ns / 1e9, decode(transfer.data, 3))
                    for transfer in strip.transfers())
        heads = [(time, frame.index(max(frame))) for time, frame in seen]
        return [(time, (head - last + 1) % 3 - 1) for (time, head), (_, last)
                in zip(heads[1:], heads) if head != last]

    until(lambda: len(moves()) >= 8, "eight moves")
    times, ways = zip(*moves())
    process.stop(signal.SIGINT)
    assert {color[:2] for _, frame in seen for color in frame} == {(0, 0)}
    assert statistics.mode(ways) * turns > 0

    # The head passes a pixel every half second, at the usual speed. The median
    # leaves out the moves that a busy host has delayed.
    assert statistics.median(b - a for a, b in zip(times, times[1:])) == \
        pytest.approx(0.5 / abs(turns), rel=0.2)


@on(DESK)
def test_a_slip_is_named_and_draws_nothing(strip, refused):
    for line, cause in (
            ("effect", "breathe blink spin"), ("effect fier", "'fier'"),
            ("effect red spin", "effect spin red"), ("fire", "effect fire"),
            ("effect spin rde", "'rde'"), ("effect spin off", "nothing"),
            ("effect spin red 5", "effect spin red --time 5"),
            ("effect off", "apa102ctl off"), ("effect Stop", "apa102ctl off"),
            ("effect rainbow red", "takes no colour"),
            ("effect spin --speed 0", "factor"),
            ("effect spin --speed 8000000", "at most 100"),
            ("bar", "bar 40"), ("bar 101", "'101'"), ("bar -1", "'-1'"),
            ("bar red 50", "begins with"), ("bar 9/8", "'9/8'"),
            ("bar 0/0", "'0/0'"), ("bar nan", "'nan'"), ("bar 5 rde", "'rde'"),
            ("bar 5 --pixels 3", "0-2"), ("brightness -t 1", "needs"),
            ("brightness 50% 10s", "brightness 50% --time 10s")):
        assert cause in refused(2, *line.split()), line
    assert strip.transfers() == []


@on(Node(10))
def test_bar(strip, ctl):
    for words, lit in (
            (["100"], [WHITE] * 10), (["30", "red"], [RED] * 3),
            (["70%\r", "Red"], [RED] * 7), (["0"], []), (["1/5"], [WHITE] * 2),
            (["22,5", "%", "0", "200", "40"],
             [(0, 200, 40)] * 2 + [(0, 50, 10)])):
        ctl("bar", *words)
        assert strip.colors() == lit + [BLACK] * (10 - len(lit)), words

    ctl("fill", "blue")
    strip.updates()
    ctl("bar", "50", "green", "--pixels", "4-7")
    assert strip.colors() == [BLUE] * 4 + [GREEN] * 2 + [BLACK] * 2 + \
        [BLUE] * 2
    assert len(strip.updates()) == 1


@on(DESK)
def test_a_timed_brightness_gets_there_in_steps(strip, ctl):
    strip.set(fill="ff0000", brightness=10)
    strip.sync()
    strip.updates()
    began = strip.board.now()
    ctl("brightness", "+190", "--time", "1")
    assert strip.board.now() - began >= 1
    strip.sync()
    reds = [frame[0][0] for frame in frames(strip)]
    assert reds == sorted(reds) and len(set(reds)) > 3 and reds[-1] == 200
    ctl("brightness", "default", "-t", "0")
    assert strip.get("brightness") == "255"


@on(DESK)
def test_a_later_brightness_ends_a_timed_one(strip, ctl, start, refused):
    def ramp():
        strip.set(brightness=255)
        process = start("brightness", "0", "-t", "100")
        until(lambda: strip.get("brightness") != "255", "the first step")
        return process

    first = ramp()
    ctl("brightness", "255", "-t", "0.3")
    assert first.wait() == (0, "", "") and strip.get("brightness") == "255"

    first = ramp()
    # The write could fall between the command's look and its own next write.
    until(lambda: first.done() or strip.set(brightness=7), "its end")
    assert first.wait() == (0, "", "") and strip.get("brightness") == "7"

    assert ramp().stop(signal.SIGINT) == (128 + signal.SIGINT, "", "")
    assert 100 < int(strip.get("brightness")) < 255

    member, _ = users(strip)
    assert "permission" in refused(1, "brightness", "0", "-t", "9h",
                                   before=member)


@on(DESK)
@pytest.mark.parametrize("line", ["off", "toggle", "fade off -t 0"])
def test_switching_off_completes_a_ramp_in_the_dark(strip, ctl, start, line):
    strip.set(brightness=1, fill="ffffff")
    ramp = start("brightness", "200", "-t", "200")
    until(lambda: strip.get("brightness") != "1", "the first step")
    ctl("fade", "off", "--pixels", "0", "-t", "0")
    ctl("fill", "white")
    assert not ramp.done()

    ctl(*line.split())
    assert strip.get("brightness") == "200" and ramp.wait() == (0, "", "")
    strip.sync()
    assert max(frame[0] for frame in frames(strip)) < (100, 100, 100)
    ctl("fill", "red")
    assert strip.colors() == [(200, 0, 0)] * 3


def test_several_strips_are_drawn_for_the_same_times(pair, ctl, start):
    ctl("--all", "bar", "50", "red")
    assert pair[0].colors() == [RED] * 6 + [BLACK] * 6
    assert pair[1].colors() == [RED, (128, 0, 0), BLACK]
    ctl("--all", "fade", "blue", "-t", "0.1")
    ctl("--all", "brightness", "254", "-t", "0.1")
    assert [strip.get("brightness") for strip in pair] == ["254"] * 2
    ctl("--all", "brightness", "255")

    process = start("--all", "effect", "breathe", "red")
    wait_for_frames(pair[0], 60)
    assert process.stop(signal.SIGINT) == (0, "", "")
    assert [set(strip.colors()) for strip in pair] == [{BLUE}] * 2
    reds = [{frame[0] for frame in frames(strip)} for strip in pair]
    assert len(reds[0] & reds[1]) > 0.7 * max(map(len, reds))


def test_a_strip_that_is_slow_taken_or_gone_leaves_the_other_running(
        pair, ctl, start):
    twelve, desk = pair
    desk.set(frame_rate=1)
    process = start("--all", "rainbow")
    wait_for_frames(twelve, 50)
    assert int(desk.get("frames_sent")) < 40
    ctl("-d", "desk", "fill", "red")
    wait_for_frames(twelve)
    assert process.stop(signal.SIGINT) == (0, "", "")
    assert (twelve.colors(), desk.colors()) == ([BLACK] * 12, [RED] * 3)

    process = start("--all", "rainbow")
    wait_for_frames(twelve)
    desk.unbind()
    until(lambda: "apa102-Desk is gone" in process.err(), "the message")
    wait_for_frames(twelve)
    assert process.stop(signal.SIGINT).status == 1
    assert twelve.colors() == [BLACK] * 12
