# SPDX-License-Identifier: GPL-2.0-only
"""list, info and show, and how a strip is chosen."""

import json
import re
import signal

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, rgb24
from board.tree import Node
from support import noise, on
from tool import DESK, FORMATS, LONG, PANEL, TWELVE, Terminal, users

HOME, CLEAR_BELOW = "\033[H", "\033[J"


def hexadecimal(colors):
    return [bytes(color).hex() for color in colors]


def painted(text):
    """Return the background colours that a terminal would get."""
    return [tuple(map(int, found)) for found in
            re.findall(r"\033\[48;2;(\d+);(\d+);(\d+)m ", text)]


def test_no_strip_gives_the_overlay_line(ctl, refused):
    for words in ["list"], ["info"], ["fill", "red"], ["listen"]:
        assert "dtoverlay=apa102,leds=" in refused(1, *words)
    assert json.loads(ctl("list", "--json")) == []


def test_list(attach, ctl):
    for node in TWELVE, DESK, PANEL:
        attach(node)
    assert [line.split() for line in ctl("list").splitlines()] == [
        ["apa102", "12", "pixels"],
        ["apa102-1", "7", "pixels,", "3x2", "panel"],
        ["apa102-Desk", "3", "pixels"]]
    assert [(strip["name"], strip["chain_length"]) for strip in
            json.loads(ctl("list", "--json\r"))] == [
        ("apa102", 12), ("apa102-1", 7), ("apa102-Desk", 3)]


def test_choosing_a_strip(attach, ctl, refused):
    first, desk = attach(TWELVE), attach(DESK)
    assert "-d apa102-Desk" in refused(2, "fill", "red")
    assert "-d apa102-Desk" in refused(1, "-d", "shelf", "fill", "red")
    assert "-d apa102-Desk" in refused(1, "-d", "", "fill", "red")
    for number, name in enumerate(["apa102-Desk", "desk", " APA102-DESK\r",
                                   "/dev/apa102-Desk"], 1):
        ctl("-d", name, "fill", f"0,0,{number}")
        assert desk.colors() == [(0, 0, number)] * 3
    assert first.colors() == [BLACK] * 12
    ctl("fill", "green", "--device=apa102")
    assert first.colors() == [GREEN] * 12


@on(PANEL)
def test_info(strip, ctl):
    strip.write(rgb24([RED] * 7))
    for name, value in dict(
            format="lbgr32", color_order="grb", gamma="2.2", frame_rate=30,
            white_balance="255 200 100", current_limit_ma=500).items():
        strip.set(**{name: value})
        strip.sync()
    expected = {
        "name": "apa102", "device": "/dev/apa102", "chain_length": 7,
        "width": 3, "height": 2, "format": "lbgr32", "color_order": "grb",
        "brightness": 255, "global_brightness": 31, "gamma": 2.2,
        "white_balance": [255, 200, 100], "hdr": 0, "frame_rate": 30,
        "refresh_ms": 0, "current_limit_ma": 500, "current_ma": 7 * (1 + 20),
        "frames_sent": 1 + len(strip.updates()), "bus_errors": 0,
        "led_count": 7, "keep_lit": 0, "triggers": [], "zones": [],
        "power_off_ms": 0, "supply": "unswitched", "layers": []}
    assert json.loads(ctl("info", "--json")) == expected

    expected.update(gamma="2.20", white_balance="255 200 100",
                    refresh_ms="0 (never)", triggers="none", zones="none",
                    power_off_ms="0 (never)", layers="none")
    assert dict(line.split(None, 1) for line in ctl("info").splitlines()) == {
        name: str(value) for name, value in expected.items()}


@on(Node(3, spidev=True))
def test_info_names_another_device_on_the_bus(strip, ctl):
    other = strip.device.replace(".0", ".1")
    assert re.search(rf"(?m)^bus_shared_with +{other} .*limit", ctl("info"))
    neighbor, = json.loads(ctl("info", "--json"))["bus_shared_with"]
    assert neighbor["device"] == other


@on(TWELVE)
def test_only_the_group_may_paint(strip, ctl, refused):
    member, other = users(strip)
    assert "usermod -aG spi" in refused(1, "fill", "red", before=other)
    assert strip.updates() == []
    ctl("fill", "blue", before=member)
    assert strip.colors() == [BLUE] * 12
    assert "0000ff" in ctl("show", before=other)
    assert "bgr" in ctl("info", before=other)

    # The attribute format is root's here, so 16 bits prove the ioctl.
    strip.set(hdr=1)
    strip.board.put("/tmp/deep", bytes([0, 7, 0, 0, 0, 0]) * 12)
    strip.board.sh("chmod 644 /tmp/deep")
    ctl("play", "--format=rgb48le", "/tmp/deep", before=member)
    assert strip.lights()[0] == (round(255 * 31 * 0x700 / 65535), 0, 0, 1)
    ctl("rainbow", "-t", "0.1", before=member)
    assert "usermod" in refused(1, "config", "gamma=2", before=other)


@on(LONG)
@pytest.mark.parametrize("form", FORMATS)
def test_show_wraps_a_strip(strip, ctl, form):
    colors = noise(strip.length)
    strip.write(rgb24(colors))
    strip.set(format=form)
    assert [line.split() for line in ctl("show").splitlines()] == [
        [f"{at}:", *hexadecimal(colors[at:at + 10])]
        for at in range(0, strip.length, 10)]


@on(PANEL)
def test_show_draws_a_panel_row_by_row(strip, ctl):
    colors = noise(7)
    strip.write(rgb24(colors))
    rows = [colors[:3], colors[3:6], colors[6:]]
    assert [line.split()[1:] for line in ctl("show").splitlines()] == [
        hexadecimal(row) for row in rows]
    assert [painted(line) for line in
            ctl("show", "--color=Always").splitlines()] == rows


@on(DESK)
@pytest.mark.parametrize("environment, option, colored", [
    ("", "auto", True), ("NO_COLOR=", "auto", True),
    ("NO_COLOR=1", "auto", False), ("TERM=dumb", "auto", False),
    ("", "never", False), ("NO_COLOR=1", "always", True)])
def test_show_on_a_terminal(strip, ctl, environment, option, colored):
    strip.write(rgb24([RED, BLACK, BLUE]))
    terminal = Terminal(strip.board)
    ctl("show", "--color", option, before=f"env {environment}",
        stdout=terminal.path)
    until(lambda: terminal.text().endswith("\n"), "the picture")
    if colored:
        assert painted(terminal.text()) == [RED, BLUE]
        assert terminal.text().endswith("\033[0m\n")
    else:
        assert terminal.text() == "    0: ff0000 000000 0000ff\n"


@on(DESK)
def test_watch_prints_each_change_once(strip, start):
    process = start("show", "--watch")
    until(process.out, "the first picture")
    strip.set_led(1, brightness=255)
    until(lambda: "ffffff" in process.out(), "the second picture")
    assert process.stop(signal.SIGINT) == (
        0, "    0: 000000 000000 000000\n\n"
           "    0: 000000 ffffff 000000\n\n", "")


@on(LONG)
def test_watch_draws_in_place_within_the_terminal(strip, start):
    terminal = Terminal(strip.board, columns=30, lines=5)
    process = start("show", "-w", stdout=terminal.path)
    until(lambda: terminal.text().count(CLEAR_BELOW) == 1, "a picture")
    strip.set(fill="0000ff")
    until(lambda: terminal.text().count(CLEAR_BELOW) == 2, "another")
    lines = terminal.text().split(HOME)[-1].split("\n")
    assert [painted(line) for line in lines] == [[BLUE] * 10] * 4 + [[]]
    assert process.stop(signal.SIGTERM).status == 0


@on(PANEL)
def test_watch_cuts_a_panel_that_is_too_wide(strip, start):
    terminal = Terminal(strip.board, columns=22)
    start("show", "-w", "--color=never", stdout=terminal.path)
    until(lambda: CLEAR_BELOW in terminal.text(), "a picture")
    assert [line.count("000000") for line in terminal.text().split("\n")] == [
        2, 2, 1, 0]


@on(DESK)
def test_output_that_cannot_be_written_is_a_failure(strip, refused):
    for words in ["info"], ["show", "--watch"]:
        assert "No space" in refused(1, *words, stdout="/dev/full")
