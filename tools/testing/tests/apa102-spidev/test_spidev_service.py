# SPDX-License-Identifier: GPL-2.0-only
"""apa102-spidev on the board, call by call. clients/ has real programs."""

import errno
import itertools
import random
import shlex
import signal
import struct

import pytest

from board.agent import until
from board.chips import Chain
from board.shape import pixel_map
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, Strip
from board.tree import Node
from layers import layer
from spidev_calls import READ, SETTINGS, WRITE, Client, Part, command
from spidev_tool import (START, Service, as_user, install, node_of, update,
                         words)
from support import fails, noise, on

EIGHT = Node(8, spidev=True)
DESK = Node(2, {"label": "Desk", "spi-cpol": True, "spi-cpha": True,
                "spi-max-frequency": 1234567})
LONG = Node(40000, {"apa,class-leds": 0})
RING = Node(12, {"apa,skip": 1, "apa,reverse": True, "apa,offset": 4,
                 "apa,group": 2})
ZIGZAG = Node(6, {"apa,matrix-width": 3, "apa,matrix-height": 2,
                  "apa,serpentine": True})
MAPPED = Node(5, {"apa,pixel-map": pixel_map([5, None, 0, 0, 2])})
JOINED = Node(2, {"apa,color-order": "rgb", "apa,section-starts": 1,
                  "apa,section-orders": "grb"})
HD108 = Node(3, {"compatible": "newstar,hd108"})
ONE_SELECT = Node(1, bus={"cs-gpios": "<&gpio 7 1>"})
SHARED = Node(1)
ONES = b"\xff" * 4


@pytest.fixture(scope="module")
def no_spidev(boot_once):
    """Other overlays have disabled spidev@1, as spi0-1cs or a display's do."""
    disabled = 'spidev@1 { reg = <1>; status = "disabled"; };'
    display = 'display@1 { compatible = "test,display"; reg = <1>; };'
    board = boot_once([ONE_SELECT, SHARED], source=f"""
        &{{/{ONE_SELECT.bus_name}}} {{ {disabled} }};
        &{{/{SHARED.bus_name}}} {{ {disabled} {display} }};""")
    board.sh("modprobe leds-apa102")
    return board


def picture(count, seed=0):
    rng = random.Random(seed)
    return words([(rng.randrange(32), *rng.randbytes(3))
                  for _ in range(count)])


def plain(*colors):
    return words([(31, blue, green, red) for red, green, blue in colors])


def sent(strip, client):
    """Return the updates; the service has passed them on when it answers."""
    client.get("mode")
    strip.sync()
    return strip.updates()


# The stream

@on(EIGHT)
def test_words_reach_the_wire_as_sent_in_any_order(strip, connect):
    client = connect(strip)
    for n, order in enumerate(itertools.permutations("rgb")):
        strip.set(color_order="".join(order))
        sent(strip, client)
        client.file.write(START + picture(8, n))
        assert sent(strip, client) == [update(picture(8, n))], order
    assert strip.get("format").startswith("[rgb24]")


@on(EIGHT)
def test_the_settings_apply_to_the_colour_that_the_chip_shows(strip, connect):
    strip.set(color_order="grb", white_balance="255 0 0")
    client = connect(strip)
    sent(strip, client)
    client.file.write(START + words([(31, 10, 20, 30)] * 8))
    assert sent(strip, client) == [update(words([(31, 0, 20, 0)] * 8))]


@pytest.mark.parametrize("node, shown", [
    (RING, [None, 2, 1, 1, 0, 0, 5, 5, 4, 4, 3, 3, 2]),
    (ZIGZAG, [0, 1, 2, 5, 4, 3]), (MAPPED, [5, None, 0, 0, 2])],
    ids=["ring", "zigzag", "map"])
def test_a_word_is_a_pixel_of_the_shape(attach, connect, node, shown):
    strip = attach(node)
    client, colors = connect(strip), [BLACK] * 6
    assert client.service.log()[0].endswith(", 6 pixels")
    sent(strip, client)
    for count, tail in (6, ONES * 9), (3, START):
        colors[:count] = noise(count, count)
        client.file.write(START + plain(*colors[:count]) + tail)
        assert len(sent(strip, client)) == 1
        assert strip.colors() == [BLACK if index is None else colors[index]
                                  for index in shown]


@on(JOINED)
def test_a_program_has_one_order_and_the_driver_the_second(strip, connect):
    client = connect(strip)
    client.file.write(START + words([(31, 1, 2, 3)] * 2))
    assert sent(strip, client) == [update(words([(31, 1, 2, 3),
                                                 (31, 2, 1, 3)]))]


@on(HD108)
@pytest.mark.parametrize("order", ["rgb", "grb"])
def test_an_hd108_shows_what_an_apa102_would(strip, connect, order):
    def light(level, **colors):
        return (*(257 * colors[letter] for letter in order), level)

    strip.set(color_order=order)
    client = connect(strip)
    sent(strip, client)
    client.file.write(START + words([(31, 1, 2, 3), (7, 255, 0, 128),
                                     (0, 9, 9, 9)]) + ONES)
    assert len(sent(strip, client)) == 1
    assert strip.lights() == [light(31, b=1, g=2, r=3),
                              light(7, b=255, g=0, r=128), (0, 0, 0, 1)]


@on(EIGHT)
@pytest.mark.parametrize("count, options", [(8, ""), (5, "--pixels 5")])
def test_each_show_is_one_update_whatever_the_tail(strip, connect, count,
                                                   options):
    tails = [b"", b"\0", bytes(9), b"\xff", b"\xff" * 2, b"\xff" * 3, ONES,
             ONES * 9 + b"\xff", b"\xff\0\0\0", b"\xff" + bytes(6),
             picture(20), b""]
    shows = [picture(count, n) for n in range(len(tails))]
    client = connect(strip, options)
    client.file.write(b"".join(START + show + tail
                               for show, tail in zip(shows, tails)))
    assert sent(strip, client) == [update(show) for show in shows]
    assert len(client.service.log()) == 1


@on(EIGHT)
def test_the_strip_shows_what_a_chain_would_however_it_is_cut(strip, connect,
                                                              seed):
    rng, chain, client = random.Random(seed), Chain(8), connect(strip)
    chain.feed(update(plain(*[BLACK] * 8)))
    for _ in range(30):
        data = b"".join(
            START + picture(rng.randint(1, 10), rng.random()) + rng.choice([
                b"", bytes(rng.randrange(9)), b"\xff" * rng.randrange(9)])
            for _ in range(2)) + bytes(8)
        chain.feed(data)
        while data:
            size = rng.choice([1, 2, 3, 5, 32])
            piece, data = data[:size], data[size:]
            if rng.randrange(2):
                assert client.file.write(piece) == len(piece)
            else:
                assert client.message(Part(piece))[0] == len(piece)
        sent(strip, client)
        assert strip.lights() == chain.lights()


@on(EIGHT)
def test_a_short_update_ends_at_zeros_or_in_silence(strip, connect):
    strip.set(fill="0000ff")
    client = connect(strip)
    sent(strip, client)
    shows = [picture(3, n) for n in range(20)]
    client.file.write(b"".join(START + show for show in shows) + b"\0")
    assert sent(strip, client) == [update(show) for show in shows]

    client.file.write(START + plain(RED, RED))
    strip.expect([RED, RED, strip.colors()[2]] + [BLUE] * 5)
    # A chain knows no time, so a slow program goes on where it was.
    client.file.write(plain(GREEN) + ONES)
    strip.expect([RED, RED, GREEN, WHITE] + [BLUE] * 4)


@on(EIGHT)
def test_a_shell_may_open_the_node_for_each_piece(strip, launch):
    launch().expect("draws on")
    strip.board.sh(rf"""printf '\0\0\0\0' > {node_of(strip)}
                        printf '\377\0\0\377' > {node_of(strip)}""")
    strip.expect([RED])


@on(EIGHT)
@pytest.mark.parametrize("count", [8, 3])
def test_a_busy_bus_holds_the_program_and_drops_nothing(strip, connect, count):
    client = connect(strip)
    strip.stall()
    shows = [picture(count, n) for n in range(50)]
    data = b"".join(START + show + START for show in shows)
    writing = client.file.start("write", data, len(data))
    assert writing.blocks()
    strip.bus(stall=0)
    assert writing.result() == len(data)
    assert sent(strip, client)[1:] == [update(show) for show in shows]


@on(LONG)
def test_a_write_has_any_length(strip, connect):
    client, show = connect(strip), picture(40000)
    assert client.file.write(START + show + bytes(200000)) == 360004
    assert sent(strip, client)[-1] == update(show)


@on(EIGHT)
def test_other_bytes_are_counted_logged_once_and_harmless(strip, connect):
    client = connect(strip)
    client.file.write(START + plain(*[GREEN] * 8) + START)
    sent(strip, client)
    for junk in b"hello\n", ONES * 20, START + ONES + b"\x12\x34":
        assert client.file.write(junk) == len(junk)
    client.file.write(START)
    # The good word before the last of them counts.
    assert sent(strip, client) == [update(ONES)]

    client.file.write(plain(*[RED] * 8))
    strip.expect([RED] * 8)
    assert client.service.stop() == 0
    _, first, last = client.service.log()
    assert "no APA102 stream, 6 so far" in first
    assert "ignored 88 bytes" in last


@on(EIGHT)
def test_a_word_needs_only_its_top_bit(strip, connect):
    client, chain = connect(strip), Chain(8)
    for first in range(0x80, 0x100, 8):
        data = START + b"".join(bytes([first + n, 1, 2, 3 + n])
                                for n in range(8)) + bytes(8)
        client.file.write(data)
        chain.feed(data)
        sent(strip, client)
        # The driver sends a pixel of level 0 as black.
        assert [light for light in strip.lights() if light.level] == \
            [light for light in chain.lights() if light.level]


@on(EIGHT)
def test_good_words_before_a_bad_one_count(strip, connect):
    client = connect(strip)
    for bad in b"\x01", b"\x7f\xff\xff\xff", b"some text\n":
        sent(strip, client)
        client.file.write(START + picture(2) + bad + picture(3, 1) + START * 2)
        assert sent(strip, client) == [update(picture(2))], bad


@on(EIGHT)
def test_a_failing_bus_does_not_end_it(strip, connect):
    client = connect(strip)
    strip.bus(fail=1)
    client.file.write(START + plain(RED) + START)
    until(lambda: strip.get("bus_errors") == "1", "the failure")
    client.file.write(START + plain(*[BLUE] * 8))
    assert sent(strip, client)[-1] == update(plain(*[BLUE] * 8))


# The ioctls

def outcome(call, *arguments):
    try:
        return call(*arguments)
    except OSError as error:
        return errno.errorcode[error.errno]


@on(EIGHT)
def test_it_answers_as_the_kernels_spidev_does(strip, connect, tidy):
    def ask(client):
        raw, data = client.file.ioctl, Part(bytes(6))
        for name, value in [
                ("mode", 3), ("lsb", 7), ("mode32", 1), ("mode", 8),
                ("lsb", 0), ("mode", 0x20), ("mode32", 1 << 30),
                ("mode32", 0x102), ("mode32", 0x300), ("mode32", 0xc00),
                ("mode", 0), ("bits", 16), ("bits", 0), ("bits", 8),
                ("speed", 0), ("speed", 1000000), ("speed", 2 ** 32 - 1),
                ("speed", 8000000)]:
            yield name, value, outcome(client.set, name, value), [
                client.get(name) for name in SETTINGS]
        for number in (command(READ, 0, 32), command(READ, 9, 4),
                       command(WRITE, 0, 31), command(WRITE, 0, 0),
                       command(WRITE, 4, 2), command(READ | WRITE, 1, 1),
                       0x5401):
            yield hex(number), outcome(raw, number, bytes(64))
        for number in (command(READ, 4, 4), command(WRITE, 4, 4),
                       command(WRITE, 0, 32)):
            yield hex(number), outcome(raw, number, 8), outcome(raw, number, 0)
        for sending, size in (8, 4), (0, 1 << 31):
            yield size, outcome(raw, command(WRITE, 0, 32),
                                struct.pack("<QQI12x", sending, 0, size))
        for parts in ([data], [data] * 30, [data._replace(lanes=2)],
                      [Part(bytes(6), bits=32)], [Part(bytes(200000))]):
            yield len(parts), outcome(client.message, *parts)

    real = Client(strip.board, strip.spidev)
    tidy.callback(real.close)
    assert list(ask(connect(strip))) == list(ask(real))


@on(DESK)
def test_the_mode_and_the_clock_stay_the_device_trees(strip, connect):
    client = connect(strip)
    assert [client.get(name) for name in SETTINGS] == [3, 0, 8, 1234567, 3]
    no_cs = 0x40
    client.set("mode", no_cs)
    client.set("speed", 32000000)
    client.file.write(START + picture(2))
    strip.sync()
    assert [(t.mode, t.speed_hz) for t in strip.transfers()] == [(3, 1234567)]

    # spidev forgets the speed at the last close, and keeps the mode.
    client.close()
    again = Client(strip.board, node_of(strip))
    assert (again.get("mode"), again.get("speed")) == (no_cs, 1234567)
    again.close()


@on(EIGHT)
def test_a_message_of_many_transfers(strip, connect):
    client, show = connect(strip), picture(8)
    parts = [Part(size=4, receive=True), Part(b""),
             *(Part(bytes([byte]), receive=True) for byte in show),
             Part(size=100000)]
    assert client.message(*parts) == (100036, [START] + [b"\0"] * 32)
    assert sent(strip, client) == [update(show)]

    # One that is refused sends nothing.
    for last in [Part(b"\0")] * 255, [Part(b"\0", bits=9)]:
        with fails(errno.EMSGSIZE if last[1:] else errno.EINVAL):
            client.message(Part(START + show), *last)
    assert sent(strip, client) == []
    assert client.message(Part(START + show), *[Part(b"\0")] * 254)[0] == 290

    before = strip.board.now()
    client.message(*[Part(START, delay_us=50000)] * 4)
    assert strip.board.now() - before >= 0.2


@on(EIGHT)
@pytest.mark.parametrize("bits, lsb", [(8, 1), (16, 0), (32, 0), (32, 1)])
def test_word_size_and_bit_order_have_their_effect(strip, connect, bits, lsb):
    client, show = connect(strip), picture(8)
    line = "".join(f"{byte:08b}" for byte in START + show)
    client.set("bits", bits)
    client.set("lsb", lsb)
    client.file.write(b"".join(
        int(line[at:at + bits][::-1 if lsb else 1], 2).to_bytes(
            bits // 8, "little") for at in range(0, len(line), bits)))
    assert sent(strip, client) == [update(show)]


# The process

@on(EIGHT)
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_root_is_given_up_and_the_node_goes_with_it(strip, connect, number):
    board, client = strip.board, connect(strip)
    assert board.sh(f"stat -c '%u %G %a' {node_of(strip)}") == "0 spi 660\n"
    status = board.get(f"/proc/{client.service.pid}/status")
    assert "Uid:\t65534\t65534\t65534\t65534" in status
    assert f"CapPrm:\t{0:016}" in status

    # Even while it waits for the bus
    strip.stall()
    data = (START + picture(8)) * 5
    writing = client.file.start("write", data, len(data))
    assert writing.blocks()
    assert (client.service.stop(number) == 0) == (number == signal.SIGTERM)
    outcome(writing.result)
    assert not board.list(node_of(strip))
    assert isinstance(outcome(client.file.write, START), str)


@on(EIGHT)
def test_a_paced_writer_can_be_killed(strip, launch):
    launch().expect("draws on")
    strip.set(frame_rate=200)
    strip.bus(record=0)
    strip.board.put("/tmp/film", (START + picture(8)) * 30000)
    strip.board.sh(f"""
        dd if=/tmp/film of={node_of(strip)} bs=2M &
        until [ "$(cat {strip.sysfs}/frames_sent)" -gt 5 ]; do :; done
        kill -9 $!; ! wait $!; rm /tmp/film""")
    assert int(strip.get("frames_sent")) < 15000


@on(EIGHT)
def test_no_node_is_replaced(strip, launch, connect):
    board, client = strip.board, connect(strip)
    board.sh("ln -s nowhere /dev/spidev900.0")
    nodes = f"{node_of(strip)} {strip.spidev} /dev/spidev900.0"
    before = board.sh(f"stat -c '%i %t:%T %G %a' {nodes}")
    for node in nodes.split():
        service = launch(f"--as {node}")
        assert service.wait() == 1
        assert f"{node} exists" in service.log()[0]
    assert board.sh(f"stat -c '%i %t:%T %G %a' {nodes}") == before
    board.sh("rm /dev/spidev900.0")
    client.file.write(START + plain(RED) + START)
    strip.expect([RED])


@on(EIGHT)
@pytest.mark.parametrize("making, text", [
    ("echo hello >", "a plain file"), ("mkdir", "a folder"),
    ("ln -s nowhere", "a symbolic link"), ("mkfifo", "a pipe")])
def test_it_says_what_is_in_the_way_and_the_advice_works(strip, launch, making,
                                                         text):
    board, node = strip.board, node_of(strip)
    board.sh(f"{making} {node}")
    options = f"--as spidev901.0 --as {node}"
    service = launch(options)
    status, line = service.wait(), "\n".join(service.log())
    board.sh(line.partition("sudo ")[2] or f"rm -r {node}")
    assert status == 1
    assert f"{node} exists, but is {text}" in line and "--as" not in line
    launch(options).expect(f"{node} draws on")


@on(EIGHT)
def test_it_warns_of_a_node_that_bypasses_the_limit(strip, launch):
    service = launch()
    service.expect(f"{strip.spidev} shares the bus")
    assert "current limit; the overlay's 'alone'" in service.log()[0]
    assert service.stop() == 0

    service = launch(f"--as {strip.spidev}")
    assert service.wait() == 1 and "add 'alone'" in service.log()[0]


@on(ZIGZAG)
def test_several_nodes_draw_on_one_strip(strip, launch, tidy):
    service = launch("--as spidev902.0 --as spidev902.1 --as /dev/spidev902.0")
    service.expect("/dev/spidev902.1 draws on")
    assert len(service.log()) == 2 and "Warning" not in service.log()[1]
    assert not strip.board.list(node_of(strip))

    clients = [Client(strip.board, f"/dev/spidev902.{n}") for n in (0, 1)]
    for client, color, speed in zip(clients, (RED, GREEN), (1000, 2000)):
        tidy.callback(client.close)
        client.set("speed", speed)
        client.message(Part(START + plain(*[color] * 6)))
        strip.expect([color] * 6)
    assert [client.get("speed") for client in clients] == [1000, 2000]
    assert service.stop() == 0
    assert not strip.board.list("/dev/spidev902.*")


@pytest.mark.parametrize("node, other", [(ONE_SELECT, ""), (SHARED, "spi")],
                         ids=["select gone", "select taken"])
def test_a_node_that_went_for_another_reason_stays_away(no_spidev, node,
                                                        other):
    strip = Strip(no_spidev, node)
    with Service(no_spidev, f"-d {strip.name}") as service:
        assert no_spidev.list("/dev/spidev*") == [node_of(strip)[5:]]
        line, = service.log()
    assert "alone" not in line
    assert (f"{other}{strip.device[3:-1]}1 shares" in line) == bool(other)


def test_choosing_the_strip_and_the_name(attach, launch, board):
    attach(EIGHT), attach(DESK)
    for name, node, pixels in [
            ("apa102-Desk", "spidev700.1", "2"),
            ("desk", "SPIDEV700.1", "02"), (" DESK\r\n", " 700.1\r", " 2\r"),
            ("/dev/apa102-desk", "/dev/spidev700.01", "2")]:
        service = launch(shlex.join(["-d", name, "--as", node,
                                     "--pixels", pixels]))
        service.expect("/dev/spidev700.1 draws on apa102-Desk, 2 pixels")
        assert board.list("/dev/spidev700.*") == ["spidev700.1"]
        assert service.stop() == 0

    for options, status, text in [
            ("", 2, "several strips; pick one of these: -d apa102 "
             "-d apa102-Desk"),
            ("-d shelf", 1, "no strip is named 'shelf'"),
            ("-d desk --pixels 3", 2, "apa102-Desk has only 2")]:
        service = launch(options)
        assert service.wait() == status
        assert text in " ".join(" ".join(service.log()).split())

    status, output = board.run(as_user(f"{install(board)} -d desk"))
    assert status == 1 and "needs root" in output


def test_a_strip_may_come_late_and_be_bound_anew(attach, launch, board, tidy):
    service = launch()
    service.expect("waiting for a strip")
    strip = attach(EIGHT)
    service.expect("draws on apa102,")
    client = Client(board, node_of(strip))
    tidy.callback(client.close)

    strip.unbind()
    service.expect("apa102 is gone")
    assert client.file.write(START + plain(*[RED] * 8)) == 36
    # Another strip takes its name meanwhile.
    other = attach(LONG)
    strip.bind()
    assert (other.name, strip.name) == ("apa102", "apa102-1")
    board.sh("chgrp spi /dev/apa102*; chmod 660 /dev/apa102*")
    service.expect("apa102-1 is back")
    strip.expect([RED] * 8)
    client.file.write(START + plain(*[GREEN] * 8))
    strip.expect([GREEN] * 8)
    assert other.get("frames_sent") == "1"


@on(EIGHT)
def test_a_layer_lasts_while_a_node_is_open(strip, board, connect):
    strip.set(fill="0000ff")
    client = connect(strip, "--layer 40")
    assert not strip.get("layers")
    client.file.write(update(plain(RED, BLACK)))
    strip.expect([RED, BLACK] + [BLUE] * 6)
    assert strip.get("layers") == "40"
    client.close()
    strip.expect([BLUE] * 8)

    # Neither a last short update nor one without room lands on the picture.
    board.put(node_of(strip), update(plain(GREEN)))
    until(lambda: not strip.get("layers"), "the layer's end")
    for _ in range(16):
        layer(strip, 1)
    board.put(node_of(strip), update(plain(*[GREEN] * 8)))
    client.service.expect("has 16 layers already")
    assert strip.read() == bytes(BLUE) * 8
