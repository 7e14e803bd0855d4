# SPDX-License-Identifier: GPL-2.0-only
"""Programs from Debian 13, unmodified, on apa102-spidev and on blinkt."""

import contextlib
import json
import lzma
import re
import shlex
import socket
import struct
import textwrap

import pytest

from board import debian, host, image
from board.agent import PATIENCE, File, until
from board.chips import Chain
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from formulas import milliamps
from spidev_tool import SPI_GID, START, Service, node_of, update, words
from support import noise, on

PACKAGES = "python3-spidev", "python3-luma.led-matrix", "spi-tools", "ola"
MANUAL = host.TOP / "Documentation/leds/apa102/migrating.rst"

RING = Node(12)
LONG = Node(1100, {"apa,class-leds": 0})
# With a real spidev node beside it, as on a Pi
SIXTY = Node(60, spidev=True)
CAPPED = Node(60, {"apa,max-current-milliamp": 500})
BLINKT = Node(8, {"label": "Blinkt"})
SHORT = Node(3)


def printed(start):
    """Return the block of the manual that starts so."""
    return textwrap.dedent(re.search(
        rf"(?m)^    {re.escape(start)}.*\n(    .*\n)*", MANUAL.read_text())[0])


def serve(board, options=""):
    """With the programs' own libfuse; spidev_service/ has Debian 12's."""
    return Service(board, options, newest=True)


def frame(colors, level=31):
    return words([(level, blue, green, red) for red, green, blue in colors])


@pytest.fixture
def debian13(board):
    return board.enter(image.debian_root(*PACKAGES, release="trixie"))


@pytest.fixture
def python(board, debian13):
    """python(script, word, ...) gives its output."""
    def python(script, *arguments, before=""):
        board.put("/tmp/script.py", textwrap.dedent(script))
        return board.sh(f"{before} {debian13} python3 /tmp/script.py "
                        f"{shlex.join(map(str, arguments))}")

    return python


# python3-spidev

# It prints how often it was so slow that the service may have seen a silence.
FRAMINGS = """
    import spidev, sys, time

    def cut(data, size):
        return [data[at:at + size] for at in range(0, len(data), size)]

    framing, count = sys.argv[1], int(sys.argv[3])
    spi = spidev.SpiDev(*map(int, sys.argv[2].split(".")))
    spi.mode, spi.no_cs, spi.bits_per_word = 0, True, 8
    spi.max_speed_hz = 8000000
    assert (spi.no_cs, spi.max_speed_hz) == (True, 8000000)
    start, half, times = [0] * 4, (count + 15) // 16, []

    for words in cut(list(open("/tmp/shows", "rb").read()), 4 * count):
        call, pieces = {
            "respeaker": (spi.xfer2, [start, *cut(words, 32), [255] * 4]),
            "apa102-pi": (spi.writebytes, [start, *cut(words, 4096), start,
                                           *[[0]] * half]),
            "dotstar": (spi.writebytes2, cut(start + words + [255] * half,
                                             4096)),
            "three calls": (spi.xfer3, [start, words, [255] * half]),
            "hyperion": (spi.xfer3, [start + words +
                                     [0] * (count // 32 * 4 + 4)]),
        }[framing]
        for piece in pieces:
            before = time.monotonic()
            answer = call(piece)
            times.append((before, time.monotonic()))
            assert answer is None or list(answer) == [0] * len(piece)
    print(sum(b[1] - a[0] >= 0.01 for a, b in zip(times, times[1:])))
"""


@pytest.mark.parametrize("framing", ["respeaker", "apa102-pi", "dotstar",
                                     "three calls", "hyperion"])
@pytest.mark.parametrize("node, count", [(RING, 12), (LONG, 1100), (SIXTY, 9)],
                         ids=["ring", "long", "part"])
def test_python_spidev(attach, python, framing, node, count):
    strip = attach(node)
    strip.transfers()
    shows = [frame(noise(count, n), level=n + 1) for n in range(3)]
    strip.board.put("/tmp/shows", b"".join(shows))
    with serve(strip.board, f"--pixels {count}" * (node is SIXTY)) as run:
        pauses = int(python(FRAMINGS, framing, strip.device[3:], count))
        assert len(run.log()) == 1
    strip.sync()

    updates, wanted = strip.updates(), [update(show) for show in shows]
    assert [u for u in updates if len(u) == len(wanted[0])] == wanted
    assert len(updates) - len(wanted) <= pauses


@on(CAPPED)
def test_full_white_stays_under_the_limit_beside_a_heartbeat(strip, python):
    strip.set_led(0, trigger="heartbeat", multi_intensity="255 0 0")
    strip.sync()
    before = strip.updates()
    with serve(strip.board):
        python("""
            import spidev, sys, time
            spi = spidev.SpiDev(*map(int, sys.argv[1].split(".")))
            for _ in range(40):
                spi.xfer2([0] * 4 + [255] * 4 * 60 + [255] * 4)
                time.sleep(0.05)
            """, strip.device[3:])

    chain, beats = Chain(60), set()
    chain.feed(b"".join([update(frame([BLACK] * 60)), *before]))

    def has_beaten():
        for data in strip.updates():
            chain.feed(data)
            heart, *others = lights = chain.lights()
            assert milliamps(lights) <= 500
            assert heart.green == heart.blue == 0
            if others[0].red:
                assert len({c for light in others for c in light[:3]}) == 1
                assert milliamps(lights) > 480
                beats.add(heart.red > 0)
        return beats == {False, True}

    until(has_beaten, "the heart to beat beside the white")
    strip.unbind()
    strip.expect([])


# spi-tools

@on(RING)
@pytest.mark.parametrize("program, service", [(64, 64), (32, 64), (32, 32)])
def test_spi_tools(strip, debian13, program, service):
    board, node, colors = strip.board, node_of(strip), noise(12)
    if program == 32:
        debian13 = board.enter(debian.root(["spi-tools"], "trixie", "armhf"))
    board.put("/tmp/show", START + frame(colors) + b"\xff" * 4)
    with Service(board, bits=service, newest=service == 64), board.open(node):
        query = f"{debian13} spi-config -d {node} -q"
        assert "mode=0, lsb=0, bits=8, speed=4000000" in board.sh(query)
        board.sh(f"{debian13} spi-config -d {node} -m 3 -b 8 -s 1000000")
        assert "mode=3, lsb=0, bits=8, speed=1000000" in board.sh(query)
        board.sh(f"{debian13} spi-pipe -d {node} -b 7 -n 8 "
                 "< /tmp/show > /tmp/received")
    assert board.read("/tmp/received") == bytes(56)
    strip.expect(colors)


# luma.led_matrix

@on(RING)
def test_luma(strip, python):
    with serve(strip.board):
        python("""
            import sys
            from luma.core.interface.serial import noop, spi
            from luma.core.render import canvas
            from luma.led_matrix.device import apa102

            bus, select = map(int, sys.argv[1].split("."))
            device = apa102(spi(port=bus, device=select, gpio=noop()),
                            width=4, height=3)
            with canvas(device) as draw:
                draw.line((0, 1, 3, 1), fill="red")
                draw.point((1, 2), fill=(0, 0, 255, 0x30))
            """, strip.device[3:])
    strip.sync()
    # It starts and ends dark, at level 7; alpha's top four bits are a level.
    drawn = (frame([BLACK] * 4, 0) + frame([RED] * 4, 7) + frame([BLACK], 0) +
             frame([BLUE], 3) + frame([BLACK] * 2, 0))
    dark = update(frame([BLACK] * 12, 0))
    assert strip.updates() == [dark, update(drawn), dark]


# OLA

def e131(channels, number):
    """Return a data packet of ANSI E1.31 for universe 1."""
    def layer(body):
        return struct.pack(">H", 0x7000 | 2 + len(body)) + body

    dmp = layer(struct.pack(">BBHHHB", 2, 0xa1, 0, 1, 1 + len(channels), 0) +
                channels)
    framing = layer(struct.pack(">I64sBHBBH", 2, b"desk", 100, 0, number, 0,
                                1) + dmp)
    return struct.pack(">HH12s", 16, 0, b"ASC-E1.17") + layer(
        struct.pack(">I16s", 4, b"any sixteen byte") + framing)


def artnet(channels, number):
    """Return an ArtDmx packet for net 0, subnet 0, universe 1."""
    return b"Art-Net\0\x00\x50" + struct.pack(
        ">HBBBBH", 14, number, 0, 1, 0, len(channels)) + channels


@contextlib.contextmanager
def olad(board, debian13, configuration):
    # Its E1.31 plugin wants an interface besides lo. This one drops all that
    # it is given, and has a loopback address.
    dummy = next(board.kernel.modules.rglob("dummy.ko*"))
    board.put("/tmp/dummy.ko", lzma.decompress(dummy.read_bytes())
              if dummy.suffix == ".xz" else dummy.read_bytes())
    board.sh("insmod /tmp/dummy.ko numdummies=1; mkdir -m 777 /tmp/ola\n"
             "ip addr add 127.1.0.1/16 dev dummy0; ip link set dummy0 up")
    for plugin in "espnet", "kinet", "osc", "pathport", "sandnet", "shownet":
        board.put(f"/tmp/ola/ola-{plugin}.conf", "enabled = false")
    board.put("/tmp/ola/ola-spi.conf", configuration)

    # It refuses to run as root, and the root has no tool to change users.
    daemon = board.start("shell", f"""echo $$ > /tmp/ola/pid
        exec {debian13} python3 -c 'import os
os.setgroups([{SPI_GID}]); os.setgid(1002); os.setuid(1002)
os.execv("/usr/bin/olad",
         "olad -c /tmp/ola --no-http --no-register-with-dns-sd".split())
' > /tmp/ola/log 2>&1""")
    try:
        until(lambda: daemon.done() or "spidev" in board.run(
            f"grep -q :2332 /proc/net/tcp && {debian13} ola_dev_info")[1],
            "olad", PATIENCE)
        yield
    finally:
        board.run("kill -9 $(cat /tmp/ola/pid)")
        daemon.result()
        print(board.sh("cat /tmp/ola/log; rm -r /tmp/ola; rmmod dummy"))


@on(SIXTY)
def test_ola_as_the_manual_sets_it_up(strip, debian13):
    board, name = strip.board, node_of(strip).removeprefix("/dev/")

    def ours(text):
        return re.sub(r"\bola_(?=[a-z])", f"{debian13} ola_",
                      text.replace("spidev0.0", name))

    with serve(board) as service, olad(board, debian13,
                                       ours(printed("enabled = true"))):
        assert board.sh(ours(printed("number()"))) == ""
        # Not ola_streaming_client, which may hang up before it is heard.
        board.sh(ours("ola_set_dmx -u 1 -d 255,0,0"))
        strip.expect([RED])

        for port, packet in (5568, e131), (6454, artnet):
            address = struct.pack("<H2s4s8x", socket.AF_INET, port.to_bytes(2),
                                  socket.inet_aton("127.0.0.1"))
            with File(board, board.call("socket", socket.AF_INET,
                                        socket.SOCK_DGRAM, 0)) as desk:
                board.call("connect", desk.fd, address, len(address))
                for number, colors in enumerate(
                        [noise(60, port), noise(60, port + 1), [BLACK] * 60]):
                    desk.write(packet(rgb24(colors), number + 1))
                    strip.expect(colors)
        assert len(service.log()) == 1


# blinkt

@pytest.fixture
def blinkt(board, python, tmp_path):
    """blinkt(script) runs it after "import blinkt", as the manual says."""
    host.run("make", "-C", host.TOP / "tools/blinkt", "install",
             f"BLINKTDIR={tmp_path}")
    board.sh("mkdir -p /tmp/blinkt/leds_apa102")
    for path in tmp_path.rglob("*.py"):
        board.put(f"/tmp/blinkt/{path.relative_to(tmp_path)}",
                  path.read_bytes())
    return lambda script, before="": python(
        f"import blinkt\n{textwrap.dedent(script)}",
        before=f"PYTHONPATH=/tmp/blinkt {before}")


@on(BLINKT)
def test_blinkt_draws_each_show_and_clears_at_exit(strip, blinkt):
    blinkt("""
        blinkt.set_pixel(0, 255, 0, 0)
        blinkt.show()
        blinkt.set_all(1, 2, 3, brightness=0.5)
        blinkt.set_pixel(-1, 256 + 9, -1, 7.9)
        blinkt.show()
        blinkt.set_brightness(1)
        blinkt.show()
        """)
    mixed = [(1, 2, 3)] * 7 + [(9, 255, 7)]
    assert strip.updates() == [update(data) for data in (
        frame([RED] + [BLACK] * 7, 7), frame(mixed, 15), frame(mixed, 31),
        frame([BLACK] * 8, 31))]
    assert strip.get("format").startswith("[rgb24]")


@on(BLINKT)
def test_blinkt_has_the_ranges_and_errors_of_the_original(strip, blinkt):
    cases = {
        "NUM_PIXELS, BRIGHTNESS, DAT, CLK, sleep_time": [8, 7, 23, 24, 0],
        "get_pixel(7)": [0, 0, 0, 0.226],
        "set_pixel(2, 1, 2, 3, 0.1) or get_pixel(2)": [1, 2, 3, 0.097],
        "set_pixel(2, '4', 5, 6) or pixels[2]": [4, 5, 6, 3],
        "clear() or get_pixel(2)": [0, 0, 0, 0.097],
        "set_pixel(x=1, r=1, g=1, b=1, brightness=2) or pixels[1][3]": 30,
        "set_pixel(1, 1, 1, 1, -0.1) or pixels[1][3]": 29,
        "set_brightness(0) or get_pixel(1)": [1, 1, 1, 0],
        "set_brightness(1.01)": "ValueError",
        "set_brightness(-0.01)": "ValueError",
        "set_brightness('1')": "TypeError",
        "set_pixel(8, 0, 0, 0)": "IndexError",
        "set_pixel(8, 0, 0, 0, 1)": "IndexError",
        "set_pixel(0, 0, 0, 0, '1')": "TypeError",
        "set_pixel(1.0, 0, 0, 0)": "TypeError",
        "set_all('red', 0, 0)": "ValueError",
        "get_pixel(8)": "IndexError"}
    output = blinkt(f"""
        import json
        from blinkt import *
        for case in {list(cases)}:
            try:
                print(json.dumps(eval(case)))
            except Exception as error:
                print(json.dumps(type(error).__name__))
        """)
    assert dict(zip(cases, map(json.loads, output.splitlines()))) == cases
    assert strip.updates() == [], "a script that never shows leaves it alone"


def test_blinkt_picks_its_strip_or_says_what_to_do(attach, blinkt):
    def complaint(before="", user=0):
        # A traceback takes seconds to print here.
        return blinkt(f"""
            import os
            os.setuid({user})
            try:
                blinkt.show()
            except (RuntimeError, PermissionError) as error:
                print(error)
            """, before)

    def paint(color, name):
        blinkt(f"blinkt.set_clear_on_exit(False); blinkt.set_all{color}\n"
               "blinkt.show()", f"BLINKT_DEVICE={shlex.quote(name)}")

    assert "dtoverlay=apa102-blinkt" in complaint()
    ring, hat, short = attach(RING), attach(BLINKT), attach(SHORT)
    assert "BLINKT_DEVICE to one of apa102, apa102-1, apa102-Bl" in complaint()
    assert "no strip is named 'hat'" in complaint("BLINKT_DEVICE=hat")

    ring.set(fill="ffffff")
    paint(RED, "/dev/apa102")
    paint(GREEN, " blinkt\r\n")
    short.transfers()
    paint(BLUE, "apa102-1")
    assert ring.colors() == [RED] * 8 + [WHITE] * 4
    assert hat.colors() == [GREEN] * 8
    assert short.updates() == [update(frame([BLUE] * 3, 7))]
    assert "usermod -aG spi" in complaint("BLINKT_DEVICE=1", user=1002)
