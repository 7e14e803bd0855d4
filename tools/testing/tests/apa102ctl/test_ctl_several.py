# SPDX-License-Identifier: GPL-2.0-only
"""--all, and several strips in the commands that look for their own."""

import fcntl
import os
import re
import signal
import struct

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, rgb24
from board.tree import Node
from listener import connect
from tool import DESK, OVERLAID, PANEL, Terminal

MANY = [Node(1, {"apa,class-leds": 0}) for _ in range(17)]
# The bytes that commands lock for a strip's first pixel
HELD, CLAIMED = 0x100000, 0x200000

pytestmark = pytest.mark.once


def packet(colors):
    return struct.pack(">4BIH", 0x41, 0, 0x0b, 1, 0,
                       3 * len(colors)) + rgb24(colors)


def test_all_takes_one_to_sixteen_strips(attach, ctl, refused):
    for command in "off", "listen", "identify", "attach leds=1":
        assert "no strip found" in refused(1, "--all", *command.split())
    strips = [attach(node) for node in MANY[:16]]
    assert "add --all" in refused(2, "off")
    assert "either" in refused(2, "--all", "-d", "apa102", "off")
    ctl("fill", "red", "--all")
    strips.append(attach(MANY[16]))
    assert "there are 17" in refused(2, "--all", "off")
    assert [strip.colors() for strip in strips] == [[RED]] * 16 + [[BLACK]]


@pytest.mark.parametrize("line", [
    "fill red", "fade red -t 0", "effect spin -t 0", "play /tmp/dot.ppm",
    "trigger 0 default-on"])
def test_a_command_claims_its_strips_side_by_side(attach, board, start, line):
    """Or one that is suspended would hold it up once for each strip, and two
    that name the strips in opposite orders would wait for each other."""
    strips = attach(OVERLAID), attach(DESK)
    board.put("/tmp/dot.ppm", b"P3 1 1 1 1 0 0\n")
    with strips[0].open(os.O_RDWR) as one, strips[1].open(os.O_RDWR) as two:
        for file in one, two:
            board.call("fcntl", file.fd, fcntl.F_OFD_SETLK,
                       struct.pack("<hh4xqqi4x", fcntl.F_RDLCK, 0, HELD, 1, 0))
        process = start("--all", *line.split())
        until(lambda: board.get("/proc/locks").count(f" {CLAIMED} ") == 2,
              "a claim on each strip")
    assert process.wait() == (0, "", "")


def test_listen_takes_a_strip_that_appears_later(attach, listen):
    desk = attach(DESK)
    listener = listen("--all", "--wait")
    colors = [RED] * 12 + [GREEN, BLUE, GREEN]
    listener.send(packet(colors))
    desk.expect([RED] * 3)

    first = attach(OVERLAID)

    # A packet that finds the port closed makes its socket's next write fail.
    def has_started_again():
        with connect(desk.board) as sender:
            sender.write(packet(colors))
        return listener.process.err().count("listening") == 2

    until(has_started_again, "a new start")
    assert "apa102 with 12 pixels, then apa102-Desk" in listener.process.err()
    listener.send(packet(colors))
    desk.expect([GREEN, BLUE, GREEN])
    assert first.read() == rgb24([RED] * 12)


def test_show_watches_each(attach, board, start):
    attach(PANEL)
    desk, terminal = attach(DESK), Terminal(board)
    show = start(*"--all show -w --color never".split(), stdout=terminal.path)
    desk.set(fill="123456")
    until(lambda: re.search(r"123456.*\n\x1b\[J", terminal.text()), "a change")
    assert show.stop(signal.SIGINT).status == 0
    screen = terminal.text().split("\x1b[H")[-1].replace("\x1b[K", "")
    assert screen.splitlines() == [
        "apa102", "    0:" + " 000000" * 3, "    3:" + " 000000" * 3,
        "    6: 000000", "", "apa102-Desk", "    0:" + " 123456" * 3, "\x1b[J"]


def test_identify_asks_about_each_in_turn(attach, board, start, refused):
    attach(PANEL)
    attach(DESK)
    assert "shelf" in refused(1, *"identify -d desk -d shelf".split())
    board.put("/tmp/said", "r\ng\nb\n" "g\nr\nb\nyes\nyes\nyes\n")
    result = start("identify", "--all", stdin="/tmp/said").wait()
    assert (result.status, result.out.splitlines()) == (0, [
        "dtoverlay=apa102,leds=7,order=rgb,width=3,height=2",
        "dtoverlay=apa102,leds=3,order=grb,label=Desk"])


def test_attach_changes_all_or_none(attach, board, start, ctl, refused):
    pair = attach(OVERLAID), attach(DESK)
    before = ctl("attach", "--all")
    for line, cause in [("-d desk -d apa102 max_ma=600", "500"),
                        ("--all zone=end:5-7", "because of apa102-Desk"),
                        ("--all label=one", "share a label")]:
        assert cause in refused(2, "attach", "--once", *line.split())
    pair[0].unbind()
    pair[0].bind()
    assert ctl("attach", "-d", "apa102", "-d", "desk") == before

    assert start(*"attach --once --all max_ma=400".split()).wait().status == 0
    assert ctl("config", "max_ma", "--all") == "apa102 400\napa102-Desk 400\n"
    assert ctl("config", "-d", "desk", "Current-Limit-mA") == "400\n"
    assert "no setting" in refused(2, "config", "--all", "gama")


def test_rectangles(attach, ctl, warned, refused):
    panel = attach(PANEL)
    for words, lit in [(["1,0:2,1"], {1, 2, 4, 5}), (["2,0:1,0"], {1, 2}),
                       (["0,", "1", ":", "1,0"], {0, 1, 3, 4}),
                       (["5,0,0:0,1,2,0:2,0"], {0, 2, 3, 5})]:
        ctl("set", "all", "off", *words, "255,0,0")
        panel.expect_frame([RED if n in lit else BLACK for n in range(6)])
    for line in ("set 0,0-2,1 red", "bar 50 --pixels 0,0-2,1",
                 "trigger 0,0-2,1 none"):
        assert "write: 0,0:2,1" in warned(*line.split())
    ctl("set", "0,2-3,5", "red")
    ctl(*"fade blue -t 0 --pixels 0,0:2,1".split())
    for pixels, cause in [("0,0:3,0", "0,0:2,1"), ("0,2:0,0", "0,0:2,1"),
                          ("0,0:1", "X,Y:X,Y"), ("0,0:1,1-3", "X,Y:X,Y")]:
        assert cause in refused(2, "set", pixels, "red")
    attach(DESK)
    assert "Desk is no panel" in refused(2, *"--all set 0,0:1,0 red".split())
    panel.expect_frame([BLUE] * 6)
