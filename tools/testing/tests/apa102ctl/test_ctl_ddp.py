# SPDX-License-Identifier: GPL-2.0-only
"""listen, with senders that miscount, push oddly or ask questions."""

import json
import re
import select
import signal

import pytest

import senders
from board.agent import until
from board.strip import BLACK, BLUE, RED, rgb24
from board.tree import Node
from listener import connect
from senders import VERSION_1, packet, query
from support import noise, on, wire
from tool import DESK, LONG, TWELVE

SIXTY = Node(60)
STATUS, CONFIG = 251, 250


@on(SIXTY)
@pytest.mark.parametrize("size", [183, 512, 3000])
def test_too_much_is_clipped_with_one_warning(strip, listen, size):
    listener = listen()
    for number in 1, 2:
        colors = noise(1000, number)
        listener.send(*senders.xlights(rgb24(colors)[:size], number))
        assert until(strip.updates, "a frame") == [wire(colors[:60])]
    warning, = listener.warnings("clipped")
    assert f"{size // 3} pixels ({size} channels)" in warning
    assert "to 60 (180 channels)" in warning
    assert listener.warnings("dropped") == []


@on(SIXTY)
def test_a_push_for_others_is_ignored(strip, listen, ctl):
    listener, sync = listen(timeout="0.3"), packet(kind=0x80)
    ctl("fill", "blue")
    strip.updates()
    listener.send(sync)
    assert listener.counts()["frames"] == 0
    assert strip.updates() == []

    # Nor does it put the timeout off.
    listener.send(packet(rgb24([RED])))
    until(strip.updates, "a frame")
    until(lambda: listener.send(sync) or strip.colors()[0] == BLACK, "dark")


@on(LONG)
@pytest.mark.parametrize("pixels", [960, 1000, 1500, 2000])
def test_a_push_on_every_packet_gives_each_frame_once(strip, listen, pixels):
    listener = listen()
    for number in range(4):
        colors = (noise(pixels, number) + [BLACK] * 1500)[:1500]
        before = listener.counts()["frames"]
        strip.updates()
        listener.send(*senders.openrgb(rgb24(noise(pixels, number)), number))
        strip.expect(colors)
        if number:
            assert strip.updates() == [wire(colors)]
            assert listener.counts()["frames"] == before + 1

    # The start of a frame waits for its rest, but not another sender's.
    sent = strip.board.now()
    listener.send(senders.openrgb(bytes(3 * pixels), 4)[0])
    assert until(strip.transfers, "a frame")[0].start_ns / 1e9 >= sent + 0.25
    before = listener.counts()["frames"]
    connect(strip.board).write(packet(rgb24([RED] * 480)))
    assert listener.counts()["frames"] == before + 1


@on(SIXTY)
def test_a_frame_that_gets_no_push_is_shown_late(strip, listen):
    listener, sent = listen(), strip.board.now()
    listener.send(packet(rgb24(noise(60)), flags=VERSION_1))
    transfer, = until(strip.transfers, "a frame")
    assert transfer.data == wire(noise(60))
    assert transfer.start_ns / 1e9 >= sent + 0.25


def ask(sender, destination):
    sender.write(query(destination))
    assert sender.poll(select.POLLIN, 30), "no answer"
    # xLights reads this much, and needs the text to end within it.
    reply = sender.read(1023)
    assert reply[:10] == packet(
        reply[10:], kind=0, destination=destination,
        flags=VERSION_1 | senders.REPLY | senders.PUSH)[:10]
    return json.loads(reply[10:])


def channels(config):
    """As xLights counts them: the numbers must be strings."""
    return [(int(port["ts"], 10) + 1) * int(port["l"], 10) * 3
            for port in config["config"]["ports"]]


@on(SIXTY)
@pytest.mark.parametrize("options, size", [([], 180), (["--rgbw"], 240)])
def test_queries_are_answered_to_the_asker(strip, listen, ctl, options, size):
    listener = listen("--bind", "0.0.0.0", *options)
    # Being connected, it hears only a reply from the address that it asked.
    asker = connect(strip.board, "127.0.0.9")
    status = ask(asker, STATUS)["status"]
    assert status["man"] == "leds-apa102"
    assert f"{status['mod']} {status['ver']}\n" == ctl("--version")
    assert channels(ask(asker, CONFIG)) == [size]
    assert not listener.socket.poll(select.POLLIN)
    assert strip.updates() == []


@on(SIXTY)
def test_answers_are_rate_limited(strip, listen):
    listener, began = listen(), strip.board.now()
    listener.send(*[query(STATUS)] * 100)
    assert listener.counts()["queries"] == 100
    seconds, answers = strip.board.now() - began, 0
    while listener.socket.poll(select.POLLIN):
        answers += bool(listener.socket.read(1024))
    assert 9 <= answers <= 10 + 5 * seconds
    until(lambda: listener.send(query(STATUS)) or
          listener.socket.poll(select.POLLIN), "the next answer")


def test_strips_lie_end_to_end(attach, listen, refused):
    twelve, desk = attach(TWELVE), attach(DESK)
    assert "twice" in refused(2, "listen", "-d", "desk", "-d", desk.name)
    listener = listen("-d", "desk", "-d", twelve.name, timeout="1h")
    assert channels(ask(listener.socket, CONFIG)) == [9, 36]
    listener.send(*senders.xlights(rgb24(noise(15)), 0, size=10))
    desk.expect(noise(15)[:3])
    twelve.expect(noise(15)[3:])

    # A frame for one strip leaves the other alone.
    desk.set(fill="0000ff")
    listener.send(packet(rgb24([RED] * 12), offset=9))
    twelve.expect([RED] * 12)
    assert listener.process.stop(signal.SIGINT).status == 0
    assert (desk.colors(), twelve.colors()) == ([BLUE] * 3, [BLACK] * 12)


@on(SIXTY)
@pytest.mark.parametrize("data, offset, word", [
    (rgb24([RED] * 60), 3000, "dropped"), (rgb24([RED] * 60), 30, "clipped"),
    (bytes([255, 0, 0, 0]) * 60, 0, "clipped")], ids=["far", "near", "rgbw"])
def test_the_flag_in_a_message_is_the_cure(strip, listen, data, offset, word):
    listener, frame = listen(), packet(data, offset=offset, kind=0)
    listener.send(frame)
    message, = listener.warnings(word)
    if word == "dropped":
        assert "type 0x00, destination 1, offset 3000, size 180" in message
    listener.process.stop(signal.SIGINT)

    listen(*re.search(r"use (--[a-z-]+ \d*)", message)[1].split()).send(frame)
    strip.expect([RED] * 60)
