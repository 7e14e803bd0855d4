# SPDX-License-Identifier: GPL-2.0-only
"""Commands and states, from the broker to the chips and back.

The JSON commands are those that Home Assistant's schema_json.py composes.
"""

import json
import signal

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from home import base, rgb, shown
from daemon import Daemon
from support import noise, on

pytestmark = pytest.mark.once

ORANGE = (255, 128, 0)
HALVES = Node(8, children=[
    {"reg": 0, "apa,pixel-count": 4, "label": "left"},
    {"reg": 4, "apa,pixel-count": 4, "label": "right"}])
LIMITED = Node(6, {"label": "shelf", "apa,max-current-milliamp": 100})


def scaled(colors, brightness):
    return [tuple(round(value * brightness / 255) for value in color)
            for color in colors]


def wait_for_frames(strip, count=3):
    goal = int(strip.get("frames_sent")) + count
    until(lambda: int(strip.get("frames_sent")) >= goal, "frames")


def pictures(strip):
    """Return the colours in each new update of the whole chain."""
    return [[(update[at + 3], update[at + 2], update[at + 1])
             for at in range(4, 4 + 4 * strip.length, 4)]
            for update in strip.updates()
            if len(update) > 8 + 4 * strip.length]


@on(HALVES)
def test_color_brightness_and_temperature(strip, home):
    home.serve()
    light, left = base(strip), base(strip, "left")
    home.expect(light, state="OFF")
    home.send(light, state="ON")
    strip.expect([WHITE] * 8)

    home.send(light, state="ON", color=rgb(*ORANGE), brightness=51)
    strip.expect([(51, 26, 0)] * 8)
    for each in light, left:
        home.expect(each, state="ON", brightness=51, color_mode="rgb",
                    color=rgb(*ORANGE), effect="off")
    assert strip.get("brightness") == "255"

    home.send(light, state="ON", brightness=1)
    home.expect(light, brightness=1, color=rgb(*ORANGE))
    home.send(light, state="OFF")
    strip.expect([])
    home.expect(light, state="OFF", brightness=1, color=rgb(*ORANGE))
    home.send(light, state="ON", brightness=255)
    strip.expect([ORANGE] * 8)

    # A zone, and then the strip, which dims both colours
    home.send(left, state="ON", color=rgb(*BLUE))
    strip.expect([BLUE] * 4 + [ORANGE] * 4)
    home.send(light, state="ON", brightness=51)
    strip.expect(scaled([BLUE] * 4 + [ORANGE] * 4, 51))
    home.expect(left, brightness=51, color=rgb(*BLUE))

    # The Planckian locus has x = 0.4599 and y = 0.4106 at 2700 K: this sRGB.
    home.send(light, state="ON", color_temp=2700, brightness=255)
    for each in light, left:
        home.expect(each, color_mode="color_temp", color_temp=2700, color=None)
    assert shown(strip)[0] == pytest.approx((0xff, 0xad, 0x59), abs=6)
    warm = home.state(light)

    for payload, color in [
            (" Red\r", RED), ("off", BLACK), ("On", RED), ("toggle", BLACK),
            ("#00F", BLUE), ('{"brightness": 0}', BLACK), ("0,255,0", GREEN),
            ('{"State": "on", "color": "white 20%"}', (51, 51, 51))]:
        home.send(light, payload)
        strip.expect([color] * 8)
    # Of commands that come at once, each counts for what the later ones omit.
    home.send(light, "red", '{"brightness": 9}', '{"brightness": 102}',
              '{"color": "green"}', '{"color": "blue"}')
    strip.expect([(0, 0, 102)] * 8)
    home.send(light, json.dumps(warm))
    home.expect(light, **warm)


@on(HALVES)
def test_other_programs_pictures(strip, home):
    """They are reported, dimmed without loss, and shared with on and off."""
    picture = [*noise(7), (255, 0, 0)]
    strip.write(rgb24(picture))
    strip.sync()
    sent = strip.get("frames_sent")
    service = home.serve()
    light, left = base(strip), base(strip, "left")
    home.expect(light, state="ON", brightness=255)
    home.send(light, "ON")
    until(lambda: len(home.heard(f"{light}/state")) > 1, "an answer")
    assert strip.get("frames_sent") == sent

    home.send(light, state="ON", brightness=2)
    strip.expect(scaled(picture, 2))
    home.send(light, state="ON", brightness=255)
    strip.expect(picture)

    home.send(light, "OFF")
    strip.expect([])
    strip.board.sh("apa102ctl on")
    strip.expect(picture)
    strip.board.sh("apa102ctl fill 004000; apa102ctl off")
    home.send(light, "ON")
    strip.expect([(0, 64, 0)] * 8)
    home.expect(light, state="ON", brightness=64, color=rgb(*GREEN))

    strip.set_led("left", brightness=0)
    home.expect(left, state="OFF")
    # Programs for spidev make a pixel dark with the level 0.
    strip.set(format="lbgr32")
    strip.write(bytes([31, 0, 0, 255] * 4 + [0, 255, 255, 255] * 4))
    home.expect(left, state="ON", color=rgb(*RED))
    home.expect(base(strip, "right"), state="OFF")

    sent = strip.get("frames_sent")
    assert service.stop() == 0
    strip.sync()
    assert strip.get("frames_sent") == sent


@on(HALVES)
def test_transitions_flash_and_effects(strip, home):
    home.serve()
    light, left, right = base(strip), base(strip, "left"), base(strip, "right")
    home.send(light, state="ON", color=rgb(*RED), transition=1)
    strip.expect([RED] * 8)
    reds = [picture[0][0] for picture in pictures(strip)]
    assert reds == sorted(reds) and len(set(reds)) > 2

    # An "off" in the middle of our fade must not remember a dimmed picture.
    home.send(light, state="OFF", transition=600)
    home.expect(light, state="OFF")
    until(lambda: shown(strip)[0] != RED, "the fade")
    strip.board.sh("apa102ctl off; apa102ctl on")
    strip.expect([RED] * 8)
    home.expect(light, state="ON", brightness=255)

    strip.transfers()
    home.send(right, state="ON", color=rgb(*BLUE), flash=2)
    wait_for_frames(strip, 1)
    strip.expect([RED] * 8)
    assert {tuple(picture) for picture in pictures(strip)} == {
        (RED,) * 4 + (color,) * 4 for color in (BLUE, BLACK, RED)}
    home.expect(right, color=rgb(*RED))

    # An effect goes on, dimmed, when the strip around it is dimmed.
    home.send(left, state="ON", effect="blink")
    home.expect(left, effect="blink")
    home.send(light, state="ON", brightness=51)
    for color in BLACK, (51, 0, 0), BLACK:
        strip.expect([color] * 4 + [(51, 0, 0)] * 4)
    home.expect(left, state="ON", effect="blink", brightness=51)
    assert home.state(light)["effect"].startswith("picture ")
    home.send(left, state="ON", effect="off")
    home.expect(left, effect="off")
    strip.expect([(51, 0, 0)] * 8)

    home.send(light, "white")
    for name in home.entity(light)["effect_list"][1:]:
        home.send(light, state="ON", effect=name)
        home.expect(light, state="ON", effect=name)
        until(lambda: shown(strip) != [WHITE] * 8, name)
    home.send(light, state="ON", effect="fire")
    home.expect(light, effect="fire")
    until(lambda: not any(blue for _, _, blue in shown(strip)), "orange")


@on(HALVES)
def test_commands_that_arrive_together(strip, home):
    """Automations send them so: a look, and then a transition from it."""
    service = home.serve()
    light, left = base(strip), base(strip, "left")

    def send_at_once(*commands):
        before = home.board.read("/tmp/home/heard").count(b"/set\t")
        service.send_signal(signal.SIGSTOP)
        home.send(light, *map(json.dumps, commands))
        until(lambda: home.board.read("/tmp/home/heard").count(b"/set\t") ==
              before + len(commands), "the broker to pass them on")
        service.send_signal(signal.SIGCONT)

    # With the answer, this command is sure to be among those heard before.
    home.command(light, "blue")
    strip.expect([BLUE] * 8)
    send_at_once({"color": rgb(*RED), "brightness": 9},
                 {"color": rgb(*RED), "brightness": 10, "transition": 6000})
    strip.expect([(9, 0, 0)] * 8)
    send_at_once({"color": rgb(*GREEN), "brightness": 9},
                 {"state": "OFF", "transition": 6000})
    strip.expect([(0, 9, 0)] * 8)

    # Switching a room off goes to the strip and to its zones.
    home.send(light, "red")
    strip.expect([RED] * 8)
    home.send(light, state="OFF", transition=600)
    home.expect(left, state="OFF")
    before = len(home.heard(f"{left}/state"))
    home.send(left, state="OFF", transition=600)
    until(lambda: len(home.heard(f"{left}/state")) > before, "an answer")
    until(lambda: RED not in shown(strip), "the fade")
    strip.board.sh("apa102ctl off; apa102ctl on")
    strip.expect([RED] * 8)


@on(HALVES)
def test_the_later_command_wins(strip, home):
    home.serve()
    board, light, left = strip.board, base(strip), base(strip, "left")

    home.send(light, state="ON", effect="scan")
    home.expect(light, effect="scan")
    board.sh("apa102ctl set left blue")
    home.expect(left, effect="off", color=rgb(*BLUE))
    wait_for_frames(strip)
    assert shown(strip)[:4] == [BLUE] * 4
    home.expect(base(strip, "right"), effect="scan")

    # A shell takes no claim. Its write may fall just before one of our frames.
    home.send(light, state="ON", effect="blink", color=rgb(*RED))
    home.expect(left, effect="blink")
    until(lambda: strip.set(fill="00ff00") or
          home.state(light)["effect"] == "off", "the effect to end")
    home.expect(light, color=rgb(*GREEN))

    # After a command that only borrows the pixels, the effect goes on.
    home.send(light, state="ON", effect="scan")
    home.expect(light, effect="scan")
    board.sh("apa102ctl rainbow --time 0.1")
    wait_for_frames(strip, 10)
    home.expect(light, effect="scan", color=rgb(*GREEN))

    rainbow = Daemon(board, "apa102ctl rainbow")
    wait_for_frames(strip)
    start, before = board.now(), len(home.heard(f"{light}/state"))
    board.sh("sleep 2")
    states = len(home.heard(f"{light}/state")) - before
    assert states <= board.now() - start + 3
    home.send(light, "red")
    strip.expect([RED] * 8)
    assert rainbow.wait() == 0


@on(HALVES)
def test_a_dark_moment_of_another_commands_effect_is_not_off(strip, home):
    home.serve()
    board, left = strip.board, base(strip, "left")
    board.sh("apa102ctl fill blue; apa102ctl off")
    # At this speed, one of any four looks a second apart finds it dark.
    blink = Daemon(board,
                   "apa102ctl effect blink red --speed 1.25 --pixels left")
    home.callback(blink.stop, signal.SIGKILL)

    def stays_on():
        home.expect(left, state="ON", color=rgb(*RED))
        before = len(home.heard(f"{left}/state"))
        board.sh("sleep 4")
        return len(home.heard(f"{left}/state")) == before

    until(stays_on, "a steady state", 60)
    home.expect(base(strip, "right"), state="OFF")
    until(lambda: shown(strip)[0] == BLACK, "a dark moment")
    home.send(left, "OFF")
    assert blink.wait() == 0
    home.expect(left, state="OFF")
    home.send(left, "ON")
    strip.expect([RED] * 4)


@on(HALVES)
def test_triggers_are_left_alone_and_out_of_the_state(strip, home):
    strip.board.sh("modprobe -qa ledtrig-timer ledtrig-default-on || :")
    home.serve()
    light = base(strip)
    home.send(light, "white")
    strip.expect([WHITE] * 8)
    strip.set_led(6, trigger="default-on")
    strip.set(fill="000000")
    home.expect(light, state="OFF")

    home.send(light, state="ON", color=rgb(*RED), brightness=51)
    strip.expect([(51, 0, 0)] * 6 + [WHITE, (51, 0, 0)])
    home.expect(light, brightness=51, color=rgb(*RED))

    strip.set_led("left", trigger="timer")
    home.send(light, state="ON", effect="blink", color=rgb(*BLUE))
    for color in (0, 0, 51), BLACK, (0, 0, 51):
        until(lambda: shown(strip)[4:] == [color, color, WHITE, color], "it")
    home.send(light, "OFF")
    home.expect(light, state="OFF", effect="off", color=rgb(*BLUE))
    before = len(home.heard(f"{light}/state"))
    wait_for_frames(strip, 4)
    assert len(home.heard(f"{light}/state")) == before
    assert strip.get_led(6, "brightness") == "255"

    # A light whose pixels all have a trigger reports what they show.
    right = base(strip, "right")
    strip.set_led("right", multi_intensity="0 255 0", trigger="default-on")
    home.expect(right, state="ON")
    before = len(home.heard(f"{right}/state"))
    home.send(right, "OFF")
    until(lambda: len(home.heard(f"{right}/state")) > before, "an answer")
    assert home.state(right)["state"] == "ON"


BAD = [
    '{"state": "ON"', '{"state": "ON"} x', "[1]", "17", "{}", "reed",
    '{"state": "MAYBE"}', '{"state": true}', r'{"state": "OFF\u0000"}',
    '{"state": "OFF", "brightnes": 5}', '{"state": "OFF", "state": "ON"}',
    '{"brightness": "5"}', '{"brightness": 1e999}', '{"brightness": null}',
    '{"color": [1, 2, 3]}', '{"color": {"r": 1, "g": 2}}',
    '{"color": {"r": 1, "g": 2, "b": 3, "w": 4}}', '{"effect": "disco"}',
    '{"effect": 1}', '{"effect": "picture 12"}', "[" * 1000,
    '{"state": "OFF", "current_limit_ma": 0}', '{"max_ma": 9000}',
    "OFF" + " " * 1022]


@on(LIMITED)
def test_bad_messages_and_the_limit(strip, home):
    light = base(strip)
    strip.set(fill="000020")
    home.broker.publish(f"{light}/set", "red", retain=True)
    home.broker.publish(f"{light}/brightness/set", "0", retain=True)
    strip.sync()
    sent = strip.get("frames_sent")
    service = home.serve()
    service.expect("it was retained", 2)

    home.send(f"{light}/brightness", "256", "nan")
    service.expect("is not 0 to 255", 2)
    home.broker.publish(f"{light}/set", "OFF\0")
    service.expect("it is not text")
    start = strip.board.now()
    home.send(light, "\x1b[2J%n", *BAD, "ON")
    until(lambda: len(home.heard(f"{light}/state")) > 1, "the answer to ON")
    assert strip.get("frames_sent") == sent
    refusals = [line for line in service.log() if "ignoring" in line]
    assert r"'\x1b[2J%n' is not ON" in refusals[5]
    assert len(refusals) <= 12 + (strip.board.now() - start) / 6

    home.send(light, "white")
    home.expect(light, color=rgb(*WHITE), brightness=255)
    assert strip.get("current_limit_ma") == "100"
    assert 90 <= int(strip.get("current_ma")) <= 100
    home.expect_value(f"{light}/current_ma/state", strip.get("current_ma"))

    home.send(f"{light}/brightness", "10")
    strip.expect([(10, 10, 10)] * 6)
    home.expect_value(f"{light}/brightness/state", 10)
    strip.set(brightness=20)
    home.expect_value(f"{light}/brightness/state", 20)
    home.expect(light, brightness=255)


@on(HALVES)
def test_what_is_out_of_range_or_combined_does_the_nearest(strip, home):
    service = home.serve()
    light = base(strip)
    for keys, wanted in [
            ({"color_temp": 12000}, {"color_temp": 10000}),
            ({"color_temp": 370}, {"color_temp": 1000}),
            ({"brightness": -1}, {"state": "OFF"}),
            ({"color": rgb(256, -5, 9), "brightness": 256, "transition": -1},
             {"color": rgb(255, 0, 9), "brightness": 255}),
            ({"color": "blue", "color_temp": 2700}, {"color": rgb(*BLUE)}),
            ({"color": "red", "color_temp": 2700, "color_mode": "color_temp"},
             {"color_temp": 2700})]:
        home.send(light, **keys)
        home.expect(light, **wanted)
    service.expect("not mireds")

    # First comes the flash, which is even, and then the effect's spot.
    home.send(light, "green")
    strip.expect([GREEN] * 8)
    strip.transfers()
    home.send(light, state="ON", effect="scan", flash=2)
    home.expect(light, effect="scan")
    until(lambda: [BLACK] * 8 in pictures(strip), "the flash")
    until(lambda: len(set(strip.colors())) > 1, "the effect")


@on(HALVES)
def test_a_flash_is_a_layer_and_off_ends_a_ramp(strip, home):
    home.serve()
    board, light = strip.board, base(strip)
    with Daemon(board, "apa102ctl effect blink blue --speed 0.001"):
        strip.expect([BLUE] * 8)
        home.send(base(strip, "left"), state="ON", color=rgb(*RED), flash=600)
        for color in RED, BLACK, RED:
            strip.expect([color] * 4 + [BLUE] * 4)
        assert strip.get("layers") == "200" and shown(strip) == [BLUE] * 8
        board.sh("pidof apa102ctl; apa102ctl off")
        assert strip.colors() == [BLACK] * 8 and not strip.get("layers")

    home.command(light, "green")
    strip.set(brightness=100)
    ramp = board.start("shell", "apa102ctl brightness 200 --time 5m")
    until(lambda: int(strip.get("brightness")) > 100, "the ramp")
    home.send(light, "OFF")
    assert ramp.result() == 0 and strip.get("brightness") == "200"


@on(HALVES)
def test_an_effect_goes_on_after_a_loan_but_not_after_off(strip, home):
    home.serve()
    board, light = strip.board, base(strip)
    home.send(light, state="ON", effect="twinkle")
    home.expect(light, effect="twinkle")
    strip.transfers()
    board.sh("apa102ctl effect blink red --time 1")
    wait_for_frames(strip, 10)
    home.expect(light, state="ON", effect="twinkle", color=rgb(*WHITE))
    seen = pictures(strip)
    assert [RED] * 8 in seen and [WHITE] * 8 not in seen

    def lend():
        home.command(light, state="ON", effect="blink", color=rgb(*BLUE))
        borrower = Daemon(board, "apa102ctl effect breathe green")
        home.callback(borrower.stop, signal.SIGKILL)
        home.expect(light, effect="off", color=rgb(*GREEN))
        return borrower

    # One borrower replaces another, and a killed one cannot put anything back.
    lend()
    board.sh("apa102ctl rainbow --time 0.2")
    home.expect(light, effect="blink", color=rgb(*BLUE))
    lend().stop(signal.SIGKILL)
    home.expect(light, effect="blink", color=rgb(*BLUE))

    # Black is also what the blink may have shown when it was lent.
    borrower = lend()
    board.sh("apa102ctl off")
    assert borrower.wait() == 0
    home.expect(light, state="OFF")
    strip.transfers()
    board.sh("sleep 1")
    assert not strip.updates()


def kilobytes(service):
    status = service.board.get(f"/proc/{service.pid}/status")
    return int(status.split("RssAnon:")[1].split()[0])


def test_a_stalled_strip_a_suspended_command_and_a_flood(attach, home):
    stuck, other = attach(HALVES), attach(LIMITED)
    service = home.serve()
    home.send(base(stuck), "red")
    stuck.expect([RED] * 8)

    stuck.stall()
    size, start = kilobytes(service), stuck.board.now()
    home.send(base(stuck, "left"), state="ON", effect="spin")
    home.expect(base(stuck, "left"), effect="spin")
    flood = [json.dumps({"state": "ON", "color": rgb(1 + n % 255, 0, 9)})
             for n in range(600)]
    home.send(base(stuck), *flood, "blue")
    home.expect(base(stuck), color=rgb(*BLUE))
    states = len(home.heard(f"{base(stuck)}/state"))
    assert states < 10 * (stuck.board.now() - start) + 5
    assert kilobytes(service) - size < 256

    home.send(base(other), "000010")
    other.expect([(0, 0, 16)] * 6)
    stuck.transfers()
    stuck.bus(stall=0)
    stuck.expect([BLUE] * 8)
    assert len(stuck.updates()) < 5

    # A command that does not answer loses its pixels after two seconds.
    rainbow = Daemon(stuck.board, f"apa102ctl -d {stuck.name} rainbow")
    home.callback(rainbow.stop, signal.SIGKILL)
    wait_for_frames(stuck)
    rainbow.send_signal(signal.SIGSTOP)
    home.send(base(stuck), "green")
    stuck.expect([GREEN] * 8)
    home.expect(base(stuck), color=rgb(*GREEN))
