# SPDX-License-Identifier: GPL-2.0-only
"""play."""

import signal
import struct
import time
import zipfile

import pytest

from board import build, debian, host
from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, rgb24
from board.tree import Node
from media import ppm
from shows import version_1, version_2
from support import noise, on
from tool import (DESK, FORMATS, LONG, PANEL, Terminal, decode, fifo, frames,
                  settings, wait_for_frames)

FILE = "/tmp/frames"
PIPED = """sh -c 'cat /tmp/file | "$@"' sh"""
SINGLE = Node(1)
HD108 = Node(3, {"compatible": "newstar,hd108"})
LOWER = Node(6, {"apa,matrix-width": 3, "apa,matrix-height": 2})
PACK = {"rgb24": bytes,
        "rgb48le": lambda rgb: struct.pack("<3H", *(257 * v for v in rgb)),
        "lbgr32": lambda rgb: bytes([0xff, *reversed(rgb)])}


def movie(length, count):
    return [noise(length, number) for number in range(count)]


def raw(pictures, form="rgb24"):
    return b"".join(PACK[form](color) for colors in pictures
                    for color in colors)


@on(LONG)
@pytest.mark.parametrize("form, other", zip(FORMATS, FORMATS[1:] + FORMATS))
def test_every_frame_arrives_and_no_setting_changes(strip, ctl, form, other):
    strip.set(format=other)
    before, pictures = settings(strip), movie(strip.length, 20)
    strip.board.put(FILE, raw(pictures, form))
    ctl("play", *(["--format", form, FILE] if form != "rgb24" else []),
        stdin=FILE)
    assert frames(strip) == pictures
    assert settings(strip) == before


@on(DESK)
def test_a_pipe_may_be_cut_anywhere_and_may_pause(strip, start, ctl):
    pipe = fifo(strip.board)
    process = start("play", "-", stdin="/tmp/pipe")
    for colors in movie(3, 2):
        for byte in rgb24(colors):
            pipe.write(bytes([byte]))
        strip.expect(colors)
    ctl("off")
    assert process.wait() == (0, "", "")


@on(DESK)
def test_fps(strip, ctl):
    strip.board.put(FILE, raw(movie(3, 10)))
    began = strip.board.now()
    ctl("play", FILE, "--fps", "20000/1001")
    assert strip.board.now() - began >= 0.5
    for number, transfer in enumerate(strip.transfers()):
        assert transfer.start_ns / 1e9 >= began + number / 20
    assert (number, strip.get("frame_rate")) == (9, "0")


@on(DESK)
@pytest.mark.parametrize("source", [FILE, "/tmp/pipe"])
def test_loop(strip, start, source):
    pictures, pipe = movie(3, 3), fifo(strip.board)
    strip.board.put(FILE, raw(pictures))
    process = start("play", "--loop", "--fps", "100", stdin=source)
    pipe.write(raw(pictures))
    until(lambda: strip.get("frames_sent") != "1", "the first frame")
    pipe.close()
    wait_for_frames(strip, 8)
    assert process.stop(signal.SIGINT) == (0, "", "")
    seen = frames(strip)
    assert seen == (pictures * len(seen))[:len(seen)]


@on(PANEL)
def test_ppm_pictures(strip, ctl):
    first, second = movie(6, 2)
    strip.set(fill="0000ff")
    for data, colors in [
            (b"P6\n3 2\n255\n" + rgb24(first), first),
            (b"P6\r\n# by GIMP\r\n3 2\r\n255\r\n" + rgb24(second), second),
            (b"P6 3 2 65535\n" + b"".join(bytes([v, v]) for v in rgb24(first)),
             first),
            (b"P6 3 2 15 " + bytes([15, 0, 1]) * 6, [(255, 0, 17)] * 6),
            (b"P6\n3 2\n255\n" + b"\n #" * 6, [(10, 32, 35)] * 6)]:
        strip.board.put(FILE, data)
        ctl("play", FILE)
        # The second row runs backwards, and one pixel follows the panel.
        assert strip.colors() == [*colors[:3], *colors[:2:-1], BLUE]


@on(DESK)
def test_a_stream_of_pictures(strip, ctl):
    strip.board.put(FILE, b"".join(b"P6\n3 1\n255\n" + rgb24(colors)
                                   for colors in movie(3, 5)) + b"\n")
    ctl("play", stdin=FILE)
    assert frames(strip) == movie(3, 5)


def sent_for(strip, ctl, data, *options):
    strip.updates()
    strip.board.put(FILE, data)
    ctl("play", FILE, *options)
    return strip.updates()


@pytest.mark.once
@on(DESK)
def test_a_deeper_picture_later_in_a_stream_keeps_its_bits(strip, ctl):
    """At this gamma, half a step of 8 bits is more than one on the wire."""
    strip.set(gamma="2.8")
    first, = movie(3, 1)
    values = [257 * value + 120 for value in range(246, 255)]
    deep = b"P6 3 1 65535 " + struct.pack(">9H", *values)
    frame = raw([first], "rgb48le")
    assert sent_for(strip, ctl, ppm(3, first) + deep + ppm(3, first)) == \
        sent_for(strip, ctl, frame + struct.pack("<9H", *values) + frame,
                 "--format=rgb48le")


@pytest.mark.once
@on(DESK, HD108)
def test_an_average_has_16_bits_where_the_chips_show_them(strip, ctl):
    strip.set(hdr=int(not strip.hd108))
    picture = ppm(6, [(1, 1, 1), (2, 2, 2)] * 3)
    assert sent_for(strip, ctl, picture) == sent_for(
        strip, ctl, struct.pack("<H", 386) * 9, "--format=rgb48le")


@on(PANEL)
def test_a_bad_file_changes_nothing(strip, refused):
    for data, cause in [
            (b"P6\n3 2\n255\n" + bytes(17), "middle of a picture"),
            (b"P6\n3 2\n0\n" + bytes(18), "header"),
            (b"P6\n3x2\n255\n" + bytes(10), "header"),
            (b"P6\n3 99999999999999999999\n255\n", "at most 65535"),
            (b"P3\n3 2\n255\n".ljust(21, b"0"), "middle of a picture"),
            (b"\x89PNG\r\n".ljust(21), "ffmpeg"), (b"", "no frame"),
            (bytes(21 + 18), "18 bytes, where 7 pixels of rgb24 take 21")]:
        strip.board.put(FILE, data)
        assert cause in refused(1, "play", FILE)
    assert "No such file" in refused(1, "play", "/tmp/absent")
    assert "local files" in refused(1, "play", "file:///tmp/frames")
    assert "directory" in refused(1, "play", "/tmp")
    assert strip.updates() == []


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """The bytes of a file of some kinds, by its ending."""
    host.install("ffmpeg")
    folder = tmp_path_factory.mktemp("media")
    host.run("ffmpeg", "-v", "error", "-f", "lavfi", "-i",
             "testsrc=size=32x32:rate=1:duration=1,format=yuv420p",
             "a.mp4", "a.jpg", "a.bmp", cwd=folder)
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        archive.write(folder / "a.bmp", "a.bmp")
    return {path.suffix[1:]: path.read_bytes() for path in folder.iterdir()}


@on(DESK)
def test_nothing_is_drawn_of_a_file_or_a_pipe(strip, refused, files):
    """The board has no ffmpeg."""
    for end, kind in [("mp4", "apt install"), ("jpg", "apt install"),
                      ("zip", "zip archive")]:
        strip.board.put("/tmp/file", files[end])
        assert kind in refused(1, "play", "/tmp/file")
        assert kind in refused(1, "play", before=PIPED)
    assert strip.updates() == []


@on(DESK)
def test_a_header_may_come_slowly(strip, start, files):
    pipe = fifo(strip.board)
    process = start("play", stdin="/tmp/pipe")
    for piece in files["mp4"][:2], files["mp4"][2:6], files["mp4"][6:99]:
        pipe.write(piece)
        time.sleep(0.7)
    pipe.close()
    assert "ffmpeg" in process.wait().err
    assert strip.updates() == []


@on(SINGLE)
def test_a_frame_may_be_shorter_than_the_header(strip, refused, ctl, files):
    strip.board.put("/tmp/file", files["bmp"])
    assert "ffmpeg" in refused(1, "play", stdin="/tmp/file")
    assert strip.updates() == []
    strip.board.put("/tmp/file", files["bmp"][:30])
    ctl("play", "--format", "rgb24", "/tmp/file")
    assert rgb24(strip.colors()) == files["bmp"][27:30]


@on(SINGLE)
def test_a_live_stream_that_begins_like_a_header_plays(strip, start):
    pipe = fifo(strip.board)
    start("play", stdin="/tmp/pipe")
    for color in (255, 216, 255), (224, 0, 0), BLACK:
        pipe.write(bytes(color))
        strip.expect([color])


@on(DESK)
def test_a_format_makes_any_bytes_raw(strip, ctl):
    strip.board.put(FILE, b"P6\n3 1\n25")
    ctl("play", "--format", "rgb24", FILE)
    assert rgb24(strip.colors()) == b"P6\n3 1\n25"


@on(DESK)
def test_a_pipe_that_ends_inside_a_frame(strip, start):
    pipe = fifo(strip.board)
    process = start("play", stdin="/tmp/pipe")
    pipe.write(rgb24([RED, GREEN, BLACK, BLUE]))
    strip.expect([RED, GREEN])
    pipe.close()
    status, _, message = process.wait()
    assert status == 1 and "part of a frame: 3 bytes" in message
    assert strip.colors() == [RED, GREEN, BLACK]


@pytest.mark.once
@on(DESK)
def test_a_show_keeps_its_step_and_its_channels(strip, ctl, refused, warned):
    pictures = movie(5, 3)
    strip.board.put(FILE, version_1([rgb24(p) for p in pictures], step=200))
    assert "its last 15" in refused(1, "play", FILE, "--start-channel=16")
    began = strip.board.now()
    ctl("play", "--start-channel", "4",
        before=f"""sh -c 'cat {FILE} | "$@"' sh""")
    assert strip.board.now() - began >= 0.6
    # On a busy host, a frame may be late enough to be skipped.
    shown = [colors[1:4] for colors in pictures]
    for transfer in strip.transfers():
        number = shown.index(decode(transfer.data, 3))
        assert transfer.start_ns / 1e9 >= began + 0.2 * number
    assert number == 2

    assert "only 3 of" in warned("play", FILE, "--start-channel=13")
    assert strip.colors() == [pictures[2][4], BLACK, BLACK]
    strip.board.put(FILE, raw(movie(3, 1)))
    assert ".fseq" in refused(2, "play", FILE, "--start-channel=4")


@pytest.mark.once
@on(DESK)
def test_a_compressed_show(strip, refused):
    """The board's own apa102ctl is built on the C library alone."""
    libraries = {"zstd": "libzstd-dev", "zlib": "zlib1g-dev"}
    root = host.cached("zstd-zlib-arm64", lambda folder: debian.Archive(
        "bookworm", "arm64").unpack(list(libraries.values()), folder))
    # Debian's libzstd.pc does not name the folder that the library is in.
    built = build.tool("apa102ctl", build.pkg_config(root),
                       f"LDFLAGS=-static -L{root}/usr/lib/aarch64-linux-gnu")
    strip.board.put("/tmp/full", (built / "apa102ctl").read_bytes())
    strip.board.sh("chmod +x /tmp/full")
    play = f"/tmp/full play {FILE} --start-channel 304 --fps 200"

    pictures = movie(110, 14)
    for method, package in libraries.items():
        show = version_2([rgb24(colors) for colors in pictures], method,
                         (0, 10, 12), [(0, 6), (300, 30)])
        strip.board.put(FILE, show[:-1])
        assert "cut short" in strip.board.sh(f"! {play} 2>&1")
        strip.board.put(FILE, show)
        assert f"install pkgconf {package}" in refused(1, "play", FILE)
        assert strip.board.sh(f"{play} 2>&1") == ""
        assert frames(strip) == [colors[101:104] for colors in pictures]
    strip.board.sh("rm /tmp/full")


@pytest.mark.once
@on(DESK)
def test_a_slow_bus_skips_frames_unless_fps_is_given(strip, ctl):
    pictures = movie(3, 20)
    strip.board.put(FILE, version_1([rgb24(p) for p in pictures], step=5))
    strip.set(frame_rate=25)
    ctl("play", FILE)
    numbers = [pictures.index(colors) for colors in frames(strip)]
    assert numbers == sorted(set(numbers)) and len(numbers) < 10
    assert (numbers[0], numbers[-1]) == (0, 19)
    ctl("play", FILE, "--fps", "200")
    assert frames(strip) == pictures


@pytest.mark.once
@on(DESK)
def test_a_long_show_loops_and_shows_its_progress(strip):
    terminal = Terminal(strip.board)
    strip.board.put(FILE, version_1([rgb24(p) for p in movie(3, 28)], 250))
    call = strip.board.start("shell", "TERM=xterm apa102ctl play --loop "
                             f"--fps 100 {FILE} 2> {terminal.path}")
    until(lambda: "0:06 / 0:07\033[K\r\r0:00 / 0:07" in terminal.text(),
          "the second round")
    strip.board.sh("apa102ctl off")
    assert call.result() == 0
    assert terminal.text().endswith("\r\r\033[K")


@pytest.mark.once
def test_strips_lie_end_to_end(attach, ctl, start):
    panel, desk = attach(PANEL), attach(DESK)
    both = "-d", "desk", "-d", panel.name
    colors = noise(10)
    panel.board.put(FILE, rgb24(colors))
    ctl(*both, "play", FILE)
    desk.expect(colors[:3])
    panel.expect_frame(colors[3:])

    # A picture leaves out the pixel that follows the panel.
    panel.board.put(FILE, ppm(3, [RED, GREEN, BLUE]))
    process = start(*both, "play", "--loop", "--fps=50", FILE)
    desk.expect([RED] * 3)
    panel.expect_frame([GREEN] * 3 + [BLUE] * 3 + colors[9:])

    ctl("-d", "desk", "off")
    wait_for_frames(panel)
    assert desk.colors() == [BLACK] * 3
    ctl("-d", panel.name, "off")
    assert process.wait() == (0, "", "")


@pytest.mark.once
def test_panels_of_one_width_make_a_taller_one(attach, ctl):
    upper, lower = attach(PANEL), attach(LOWER)
    colors = noise(12)
    upper.board.put(FILE, ppm(3, colors))
    ctl("-d", upper.name, "-d", lower.name, "play", FILE)
    upper.expect_frame(colors[:6])
    lower.expect_frame(colors[6:])
