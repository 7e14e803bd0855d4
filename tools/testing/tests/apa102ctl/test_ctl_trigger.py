# SPDX-License-Identifier: GPL-2.0-only
"""trigger, with the kernel's own triggers and Debian's udev."""

import signal

import pytest

from board import host
from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, Strip
from board.systemd import FILES
from board.tree import Node
from support import on
from tool import DESK, TWELVE, wait_for_frames
from udev import Udev

ZONED = Node(8, {"apa,class-leds": 5}, children=[
    {"reg": 0, "apa,pixel-count": 4, "label": "left"},
    {"reg": 4, "apa,pixel-count": 3, "label": "cpu"}])
WHOLE = Node(3, children=[{"reg": 0, "apa,pixel-count": 3, "label": "all"}])
BARE = Node(2, {"apa,class-leds": 0, "label": "bare"})

pytestmark = pytest.mark.once


@pytest.fixture
def trigger(ctl):
    return lambda line: ctl("trigger", *line.split())


def active(strip, led):
    return strip.get_led(led, "trigger").split("[")[1].split("]")[0]


def files(strip, led, *names):
    return [strip.get_led(led, name) for name in names]


def sees(strip, *pictures, since_last_look=False):
    """Wait until the first pixels have shown these pictures, in turn."""
    waiting = list(pictures)
    if not since_last_look:
        strip.updates()

    def all_seen():
        # An update ends after the last pixel that has changed.
        for update in strip.updates():
            strip.chain.feed(update)
            shown = [tuple(light[:3]) for light in strip.chain.lights()]
            if waiting and shown[:len(waiting[0])] == waiting[0]:
                waiting.pop(0)
        return not waiting

    strip.lights()
    until(all_seen, f"{pictures}")


@on(TWELVE)
def test_timer(strip, board, trigger):
    board.sh("modprobe -r ledtrig-timer")
    assert "timer            blinks (not loaded)\n" in trigger("0")
    strip.set(fill="0000ff")
    trigger("0-2 Timer 255 0 0 delay-on = 0.2s DELAY_OFF=300")
    assert "timer            blinks (in use)\n" in trigger("0")
    assert files(strip, 2, "delay_on", "delay_off") == ["200", "300"]
    sees(strip, *[[color] * 3 + [BLUE] for color in (RED, BLACK, RED)])

    # The colour changes in the dark half, and an earlier dimming is gone.
    strip.set_led(0, brightness=9)
    sees(strip, [(9, 0, 0)], [BLACK])
    trigger("0 timer green")
    sees(strip, [GREEN], [BLACK], [GREEN])
    assert files(strip, 0, "delay_on", "delay_off") == ["200", "300"]

    trigger("0-1 timer white delay_off=0 brightness=51")
    trigger("2 timer delay_on=0")
    strip.expect([(51, 51, 51)] * 2 + [BLACK] + [BLUE] * 9)
    trigger("all none")
    strip.expect([BLACK] * 3 + [BLUE] * 9)
    trigger("0 none red")
    strip.expect([RED] + [BLACK] * 2 + [BLUE] * 9)


@on(TWELVE)
def test_the_colour_if_none_is_given(strip, ctl, trigger):
    ctl(*"set 1 red 2 blue".split())
    ctl(*"set 1 off".split())
    strip.set_led(2, brightness=51)
    strip.set_led(3, multi_intensity="0 0 0")
    trigger("0-3 default_on")
    strip.expect([WHITE, RED, (0, 0, 51), WHITE])


@on(TWELVE)
def test_netdev(strip, board, trigger, warned):
    board.sh("ip link set lo up")
    strip.set(fill="0000ff")
    trigger("0 netdev green link=on interval=1s device_name=LO")
    strip.expect([GREEN] + [BLUE] * 11)
    assert files(strip, 0, "device_name", "link", "rx", "interval") == [
        "lo", "1", "0", "1000"]

    assert "no device 'eht0'" in warned(
        *"trigger 1 netdev red device_name=eht0".split())
    assert files(strip, 1, "link", "rx", "tx") == ["1"] * 3
    strip.expect([GREEN, BLACK] + [BLUE] * 10)
    trigger("1 netdev device_name=lo rx=0 tx=0")
    strip.expect([GREEN, RED] + [BLUE] * 10)


@on(TWELVE)
def test_triggers_that_wait_or_end(strip, trigger, warned):
    strip.set(fill="0000ff")
    trigger("0 oneshot red delay_on=200")
    trigger("1 transient green duration=1h")
    assert "SATA" in warned("trigger", "2", "disk-activity")
    strip.expect([BLACK] * 3 + [BLUE] * 9)

    for line in ("0 oneshot shot=1",
                 "0 pattern repeat=1 pattern=255,200,255,0,0,50,0,0",
                 "0 pattern"):
        strip.updates()
        trigger(line)
        sees(strip, [RED], [BLACK], since_last_look=True)

    trigger("1 transient activate=1")
    strip.expect([BLACK, GREEN, BLACK] + [BLUE] * 9)
    trigger("0 heartbeat blue")
    sees(strip, [BLUE], [BLACK], [BLUE])


@on(TWELVE)
def test_slips_change_nothing(strip, trigger, refused):
    strip.set(fill="0000ff")
    strip.set_led(1, brightness=51)
    trigger("0 timer red delay_on=70 delay_off=0")
    for status, line, cause in [
            (2, "heartbeat", "pixels come first"), (2, "0 1 cpu", "0,1 cpu"),
            (2, "12 timer", "0-11"), (2, "0 hartbeat", "heartbeat"),
            (2, "0 red timer", "before the colour"), (2, "0 panic", "panic"),
            (1, "0 tty", "no trigger 'tty'"), (2, "0 timer gren", "'gren'"),
            (2, "0 timer black", "never show"),
            (2, "0 timer delay=5", "delay_on delay_off"),
            (2, "0 timer ../apa102:rgb:pixel-1/brightness=0", "no file"),
            (2, "0 timer trigger=none", "no file"),
            (2, "0 timer brightness=0", "1 to 255"),
            (2, "0 timer delay_on=0.5", "'0.5'"),
            (2, "0 timer delay_on=0", "both be 0"),
            (2, "0 timer delay_on=5 red", "colour goes before"),
            (2, "0 netdev link=1", "needs device_name"),
            (2, "0 netdev device_name=lo interval=1", "5 to 10000"),
            (2, "0 netdev device_name=lo link=2", "1 or 0"),
            (2, "0 pattern pattern=0,100,256,100", "pairs"),
            # Only the kernel knows that lo has no speed.
            (1, "0-2 netdev green device_name=lo link_100=1", "link_100")]:
        assert cause in refused(status, "trigger", *line.split()), line
    assert [active(strip, n) for n in range(3)] == ["timer", "none", "none"]
    assert files(strip, 0, "delay_on", "delay_off") == ["70", "0"]
    assert files(strip, 1, "multi_intensity", "brightness") == ["0 0 255",
                                                                "51"]
    strip.expect([RED, (0, 0, 51)] + [BLUE] * 10)


@on(TWELVE)
def test_a_trigger_that_cannot_work_says_why(strip, trigger, refused, warned):
    trigger("0-1 timer red delay_off=0")
    # Older kernels take the pin's number, and newer ones read the LED's node.
    cause = "gpio=" if strip.board.kernel.name == "6.1" else "trigger-sources"
    for pixels in "0", "0-2":
        assert cause in refused(1, "trigger", pixels, "gpio", "green")
        assert [active(strip, n) for n in range(3)] == ["timer"] * 2 + ["none"]
        strip.expect([RED] * 2)
    assert "every switch of netdev is off" in warned(
        *"trigger 2 netdev device_name=lo link=0".split())


@on(ZONED)
def test_zones(strip, trigger, refused, warned, board):
    trigger("1 default-on blue")
    hint = warned(*"trigger Left default-on red".split())
    assert [active(strip, led) for led in ("left", 0)] == ["default-on",
                                                           "none"]
    trigger("cpu default-on green")
    strip.expect([RED, BLUE, RED, RED] + [GREEN] * 3)
    assert hint.endswith("apa102ctl -d apa102 trigger 1 none\n")

    assert "write cpu in place" in refused(1, "trigger", "5", "timer")
    assert "class_leds=8" in refused(1, "trigger", "all", "timer")
    board.sh(warned("trigger", "2", "none").splitlines()[-1])
    strip.expect([BLACK, BLUE, BLACK, BLACK] + [GREEN] * 3)
    trigger("4-6 default-on red")
    strip.expect([BLACK, BLUE, BLACK, BLACK] + [RED] * 3)
    trigger("all none")
    strip.expect([])
    assert {active(strip, led) for led in ("left", "cpu", 1)} == {"none"}


def test_several_strips(attach, trigger, refused):
    whole, desk = attach(WHOLE), attach(DESK)
    trigger("--all all default-on red")
    assert [active(whole, "all"), active(whole, 0), active(desk, 2)] == [
        "default-on", "none", "default-on"]

    attach(BARE)
    assert "apa102-bare has no LED" in refused(
        1, *"--all trigger 0 default-on blue".split())
    for strip in whole, desk:
        strip.expect([RED] * 3)
    trigger("--all all none")
    for strip in whole, desk:
        strip.expect([])


@on(TWELVE)
def test_an_animation_yields(strip, start, trigger):
    rainbow = start("rainbow", "--pixels", "0-3")
    wait_for_frames(strip)
    trigger("0-1 default-on red")
    wait_for_frames(strip)
    assert not rainbow.done()
    trigger("2-3 oneshot")
    assert rainbow.stop(signal.SIGCONT).status == 0
    strip.expect([RED] * 2)


def test_a_member_of_the_group(boot, tmp_path):
    board = boot([TWELVE])
    for name in "passwd", "group":
        (tmp_path / name).write_text(FILES[f"etc/{name}"])
    udev = Udev(board, host.TOP.glob("packaging/*.rules"), tmp_path)
    board.sh("modprobe leds-apa102; modprobe -r ledtrig-timer")
    strip = Strip(board, TWELVE)
    udev.settle()
    line = "/usr/bin/apa102ctl trigger 0-1 timer red delay_off=0"

    status, advice = udev.run_as("member", line)
    assert status == 1 and active(strip, 0) == "none"
    board.sh(advice.splitlines()[1].replace("sudo", ""))
    assert "usermod" in udev.run_as("stranger", line)[1]

    # udev is held up until the trigger has been chosen.
    board.sh("udevadm control --stop-exec-queue")
    call = board.start("shell", f"su -s /bin/sh member -c '{line}'")
    until(lambda: active(strip, 1) == "timer", "the trigger")
    board.sh("udevadm control --start-exec-queue")
    assert call.result() == 0
    strip.expect([RED] * 2)
