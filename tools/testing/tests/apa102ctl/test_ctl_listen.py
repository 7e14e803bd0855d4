# SPDX-License-Identifier: GPL-2.0-only
"""listen, with packets on the board's loopback interface."""

import signal
import struct
import time

import pytest

import senders
from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from listener import connect
from senders import PUSH, RGB16, RGBW8, RGBW16, VERSION_1, packet
from support import noise, on, wire
from tool import DESK, FORMATS, LONG, decode, settings, wait_for_frames

SINGLE = Node(1)


@on(LONG)
def test_each_frame_is_one_update(strip, listen):
    listener = listen()
    # The sequence numbers wrap in these frames.
    for number in 14, 15, 16:
        colors = noise(strip.length, number)
        listener.send(*senders.xlights(rgb24(colors), number))
        assert until(strip.updates, "a frame") == [wire(colors)]


@on(DESK)
def test_channel_numbers_of_a_whole_show(strip, listen):
    listener = listen("--start-channel", "3001")
    listener.send(*senders.xlights(rgb24(noise(3)), 0, origin=3000),
                  packet(bytes(3), offset=2997))
    assert listener.counts()["out"] == 1
    strip.expect(noise(3))


@on(DESK)
@pytest.mark.parametrize("form", FORMATS)
def test_types_and_timecode(strip, listen, form):
    strip.set(format=form)
    before = settings(strip)
    listener = listen()
    for kind in 0x00, 0x01, 0x0a, 0x0b, 0x0d, 0x03, 0x08, 0x3f, 0x80, 0x8b:
        listener.send(packet(rgb24(noise(3, kind)), kind=kind))
        strip.expect(noise(3, kind))
    listener.send(packet(rgb24([RED, GREEN, BLUE]), timecode=0x12345678))
    strip.expect([RED, GREEN, BLUE])

    for kind in 0x1a, RGBW8, 0x9b:
        listener.send(*senders.wled(bytes([1, 2, 3, kind, 250, 0, 0, 10]), 0,
                                    kind))
        strip.expect([(1 + kind, 2 + kind, 3 + kind), (255, 10, 10)])
    listener.send(packet(bytes.fromhex("ffff 8000 0100"), offset=6,
                         kind=RGB16))
    strip.expect([BLACK, (255, 128, 1)])
    listener.send(packet(bytes.fromhex("ffff 0a0a 0000 0505"), kind=RGBW16))
    strip.expect([(255, 15, 5)])
    assert settings(strip) == before


@on(DESK)
@pytest.mark.parametrize("form", FORMATS)
def test_sixteen_bits_reach_the_wire(strip, listen, form):
    strip.set(format=form, hdr=1)
    before = settings(strip)
    values = 0x0010, 0x0064, 0x0700
    listen().send(packet(struct.pack(">3H", *values), kind=RGB16))
    strip.expect([tuple(round(255 * 31 * v / 65535) for v in values)])
    assert strip.lights()[0].level == 1
    assert settings(strip) == before


@on(DESK)
def test_bad_packets_are_counted_and_dropped(strip, listen):
    white = rgb24([WHITE])
    good = packet(white)
    bad = {
        "short": [b"", good[:9], good[:-1], packet(timecode=0)[:-1]],
        "out": [packet(white, offset=at) for at in (9, 3000, 2 ** 32 - 1)],
        "foreign": [
            b"Art-Net\0\0\x50\0\x0e" + bytes(9),
            packet(white, flags=PUSH) + b"!",
            packet(white, flags=0x80 | PUSH),
            *(packet(white, flags=VERSION_1 | PUSH | flag) for flag in
              (senders.QUERY, senders.REPLY, senders.STORAGE)),
            *(packet(white, destination=to) for to in (0, 2, 250, 251, 254)),
            *(packet(white, kind=kind) for kind in (0x13, 0x23, 0x93))]}
    listener = listen()
    for packets in bad.values():
        listener.send(*packets)
    assert listener.counts() == {
        "packets": 0, "frames": 0, "shown": 0, "queries": 0, "oversized": 0,
        **{name: len(packets) for name, packets in bad.items()}}
    assert listener.process.err().count("dropped a packet from 127.0.0.1") == 7

    listener.send(packet(b"\x07", offset=8))
    assert until(strip.updates, "a frame") == [wire([BLACK, BLACK, (0, 0, 7)])]


@on(DESK)
def test_the_newest_frame_wins(strip, listen):
    listener = listen()
    strip.stall()
    for number in range(1, 101):
        listener.send(packet(bytes([number]) * 9))
    assert listener.counts()["frames"] == 100
    strip.bus(stall=0)
    strip.expect([(100, 100, 100)] * 3)

    # The stalled update, the frame that the driver held, and the newest
    assert len(strip.updates()) <= 3
    assert listener.counts()["shown"] <= 2


@on(DESK)
def test_it_blanks_after_the_timeout_and_plays_on(strip, listen):
    listener = listen(timeout="0.5")
    sent = strip.board.now()
    listener.send(packet(rgb24([RED] * 3)))

    def dark_despite_noise():
        listener.send(b"this is not DDP")
        return int(strip.get("frames_sent")) == 3

    until(dark_despite_noise, "the timeout")
    lit, dark = strip.transfers()
    assert (lit.data, dark.data) == (wire([RED] * 3), wire([BLACK] * 3))
    assert dark.start_ns / 1e9 - sent >= 0.5

    listener.send(packet(rgb24([BLUE])))
    assert decode(until(strip.updates, "a frame")[0], 3) == [BLUE, BLACK,
                                                             BLACK]


def test_the_timeout_is_five_seconds_and_zero_is_never(attach, listen):
    usual, patient, idle = attach(DESK), attach(LONG), attach(SINGLE)
    idle.set(fill="00ff00")
    listen("-d", idle.name, "--port", "4050", port=4050, timeout="0.1")
    forever = listen("-d", patient.name, "--port", "4049", port=4049)
    forever.send(packet(rgb24([BLUE])))
    listener = listen("-d", usual.name, timeout=None)

    listener.send(packet(rgb24([RED])))
    time.sleep(0.5)
    last = usual.board.now()
    listener.send(packet(rgb24([RED]), flags=VERSION_1))
    usual.expect([RED])
    usual.expect([BLACK] * 3)
    assert usual.transfers()[-1].start_ns / 1e9 - last >= 5

    assert forever.process.stop(signal.SIGTERM).status == 0
    assert patient.colors()[0] == BLUE
    # Before the first packet there is nothing to time.
    assert idle.colors() == [GREEN]


@on(DESK)
def test_it_blanks_and_reports_at_exit(strip, listen):
    listener = listen(timeout="1h")
    listener.send(packet(rgb24([RED] * 3)))
    strip.expect([RED] * 3)
    status, _, log = listener.process.stop(signal.SIGINT)
    assert status == 0 and "1 packets, 1 frames, 1 shown" in log
    assert strip.colors() == [BLACK] * 3


@on(DESK)
def test_it_binds_to_loopback_and_says_so(strip, listen):
    listener = listen()
    assert "127.0.0.1 port 4048" in listener.process.err()
    assert "--bind" in listener.process.err()
    sockets = strip.board.get("/proc/net/udp").splitlines()[1:]
    assert f"0100007F:{4048:04X}" in [line.split()[1] for line in sockets]


@on(DESK)
@pytest.mark.parametrize("bind, address, warns", [
    ("127.0.0.2", "127.0.0.2", False), ("0.0.0.0", "127.0.0.3", True),
    (" LocalHost\r", "127.0.0.1", False), ("::1", "::1", False)])
def test_bind(strip, listen, bind, address, warns):
    if ":" in bind and not strip.board.list("/proc/net/if_inet6"):
        pytest.skip("this kernel has no IPv6")
    listener = listen("--bind", bind, "--port=5000", address=address,
                      port=5000)
    listener.send(packet(rgb24([GREEN])))
    strip.expect([GREEN])
    assert ("no authentication" in listener.process.err()) == warns


@on(DESK)
def test_a_port_in_use(strip, listen, refused):
    listen()
    assert "another --port" in refused(1, "listen")


@on(DESK)
def test_it_ends_when_the_strip_goes(strip, listen):
    listener = listen()
    strip.unbind()
    status, _, log = listener.process.wait()
    assert status == 1 and "is gone" in log


def test_it_waits_for_a_strip_that_is_late(attach, start, board):
    patient = start("listen", "--wait", "-d", "desk")
    stopped = start("listen", "--wait", "-d", "shelf")
    for process in patient, stopped:
        until(lambda: "waiting for" in process.err(), "a word")
    attach(SINGLE)
    strip = attach(DESK)
    until(lambda: "listening" in patient.err(), "the listener")
    connect(board).write(packet(rgb24([RED])))
    strip.expect([RED])
    assert stopped.stop(signal.SIGTERM).status == 0
    assert "config.txt" not in patient.err() + stopped.err()


@on(DESK)
@pytest.mark.parametrize("by", ["apa102ctl", "sysfs"])
@pytest.mark.parametrize("last", [RED, BLUE])
def test_the_timeout_spares_a_later_fill(strip, listen, ctl, by, last):
    # Its end brings the timeout forward, so no clock has a say.
    listener = listen(timeout="1h")
    listener.send(packet(rgb24([GREEN, last, last])))
    strip.expect([GREEN, last, last])
    if by == "sysfs":
        strip.set(fill="0000ff")
    else:
        ctl("fill", "blue")
    assert listener.process.stop(signal.SIGTERM).status == 0
    strip.sync()
    assert strip.colors() == [BLUE] * 3


@on(DESK)
def test_a_fill_outlasts_the_timeout(strip, listen, ctl):
    listener = listen(timeout="1")
    listener.send(packet(rgb24([BLUE] * 3)))
    until(strip.updates, "a frame")
    ctl("fill", "blue")
    time.sleep(1.5)
    listener.counts()
    strip.sync()
    assert strip.colors() == [BLUE] * 3


@on(DESK)
def test_a_frame_counts_as_a_new_command(strip, listen, start):
    listener = listen()
    for color in RED, GREEN:
        rainbow = start("rainbow")
        wait_for_frames(strip)
        listener.send(packet(rgb24([color] * 3)))
        assert rainbow.wait() == (0, "", "")
        strip.expect([color] * 3)
