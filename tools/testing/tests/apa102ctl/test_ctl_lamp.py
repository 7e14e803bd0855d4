# SPDX-License-Identifier: GPL-2.0-only
"""on, toggle and the saved picture. tests/clients has the reboot."""

import fcntl
import itertools
import os
import signal
import struct
from pathlib import Path

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from support import noise, on
from tool import DESK, PANEL, TWELVE, users, wait_for_frames

MEMORY = "/run/apa102/apa102.picture"
SETTINGS = "/etc/apa102/apa102.conf"
PICTURE = "/etc/apa102/apa102.picture"
VERSION_1 = (Path(__file__).parent / "picture-v1.picture").read_text()
ZONED = Node(12, children=[{"reg": 0, "label": "left", "apa,pixel-count": 4}])
HD108 = Node(3, {"compatible": "newstar,hd108"})
SQUARE = Node(4, {"apa,matrix-width": 2, "apa,matrix-height": 2})
LONGEST = Node(65535, {"apa,class-leds": 0})

pytestmark = pytest.mark.once


@pytest.fixture(autouse=True)
def no_pictures(board):
    clear = "rm -rf /etc/apa102 /tmp/scene* /run/apa102/*.picture"
    board.sh(f"{clear}; mkdir /etc/apa102")
    yield
    board.sh(clear)


def draw(strip, colors):
    strip.write(rgb24(colors))
    return colors


def write_as(strip, format, data, offset=0):
    strip.set(format=format)
    with strip.open() as file:
        file.pwrite(data, offset)
    strip.set(format="rgb24")


def files_of(strip, led):
    return (strip.get_led(led, "multi_intensity"),
            strip.get_led(led, "brightness"))


def as_at_boot(strip):
    """Return the exit status of what udev runs for a new strip."""
    strip.unbind()
    strip.board.sh(f"rm -f {MEMORY}")
    strip.bind()
    strip.transfers()
    return strip.board.run("apa102ctl restore --log -d apa102")[0]


@on(TWELVE)
def test_on_brings_back_what_off_replaced(strip, ctl):
    ctl("on")
    assert strip.colors() == [WHITE] * 12
    picture = draw(strip, noise(12))
    for command, colors in [
            ("on", picture), ("off", [BLACK] * 12), ("off", [BLACK] * 12),
            ("on", picture), ("toggle", [BLACK] * 12), ("toggle", picture)]:
        ctl(command)
        assert strip.colors() == colors, command


@on(HD108)
def test_16_bits_and_levels_come_back_together(strip, ctl):
    write_as(strip, "rgb48le", struct.pack("<9H", *range(1001, 10000, 1000)))
    write_as(strip, "lbgr32", bytes([5, 10, 20, 30]), 4)
    before = strip.lights()
    assert before[0].red == 1001 and before[2].blue == 9001
    ctl("off")
    ctl("on")
    assert strip.lights() == before


@on(ZONED)
def test_leds_keep_their_files_and_triggers_do_not_count(strip, ctl, warned):
    strip.set_led("left", multi_intensity="255 64 0", brightness=128)
    strip.set_led(5, multi_intensity="0 255 0", brightness=64)
    strip.board.sh("modprobe ledtrig-default-on")
    strip.set_led(9, trigger="default-on")
    picture = [(128, 32, 0)] * 4 + [BLACK, (0, 64, 0)] + [BLACK] * 6
    strip.expect([*picture[:9], WHITE])
    assert "pixel 9 stays" in warned("toggle")
    assert "pixel 9 stays" in warned("off")
    assert strip.colors() == [BLACK] * 9 + [WHITE] + [BLACK] * 2
    ctl("toggle")
    assert strip.colors()[:9] == picture[:9]
    assert files_of(strip, "left") == ("255 64 0", "128")
    assert files_of(strip, 5) == ("0 255 0", "64")


@on(TWELVE)
def test_a_fade_never_leaves_a_dimmed_picture_for_on(strip, ctl, start):
    def fading():
        fade = start("fade", "off", "--time", "100")
        until(lambda: strip.read() != rgb24(picture), "the fade")
        return fade

    picture = draw(strip, noise(12))
    for lines in (["fade off -t 0"], ["fade off -t 0", "fade off -t 0", "off"],
                  ["fade off -t 0 --pixels 0-3", "fade off -t 0 --pixels 4-"],
                  ["fade off -t 0 --pixels 0-3"]):
        for line in *lines, "on":
            ctl(*line.split())
        assert strip.colors() == picture, lines

    for interrupt in False, True:
        for lines in ["on"], ["off", "on"], ["fade off -t 0", "on"]:
            fade = fading()
            if interrupt:
                fade.stop(signal.SIGTERM)
            for line in lines:
                ctl(*line.split())
            fade.wait()
            assert strip.colors() == picture, (interrupt, lines)

    # What is drawn afterwards is a new picture.
    fading().stop(signal.SIGTERM)
    ctl("fade", "red", "-t", "0")
    ctl("fade", "off", "-t", "0", "--pixels", "1-")
    ctl("off")
    ctl("on")
    assert strip.colors() == [RED] + [BLACK] * 11


@on(TWELVE)
def test_toggle_ends_an_animation_and_on_does_not(strip, ctl, start):
    rainbow = start("rainbow")
    wait_for_frames(strip)
    ctl("on")
    assert not rainbow.done()
    ctl("toggle")
    assert rainbow.wait().status == 0 and strip.colors() == [BLACK] * 12
    ctl("on")
    assert len(set(strip.colors())) == 12

    # It is on between two blinks too.
    ctl("off")
    blink = start("effect", "blink", "red")
    until(lambda: any(strip.read()), "the light")
    until(lambda: not any(strip.read()), "the pause")
    ctl("toggle")
    assert blink.wait().status == 0 and strip.colors() == [BLACK] * 12


def test_toggle_keeps_strips_in_step(attach, ctl):
    first, second = attach(TWELVE), attach(DESK)
    second.set(fill="0000ff")
    ctl("--all", "toggle")
    assert {*first.colors(), *second.colors()} == {BLACK}
    ctl("--all", "toggle")
    assert (first.colors(), second.colors()) == ([WHITE] * 12, [BLUE] * 3)


@on(TWELVE)
def test_on_works_between_users(strip, ctl, warned):
    board = strip.board
    member, _ = users(strip)
    board.sh("echo two::1002:50::/:/bin/sh >> /etc/passwd; rm -r /run/apa102 "
             "2> /dev/null || :")
    other = member.replace("su in", "su two")
    draw(strip, noise(12))
    assert "'sudo apa102ctl off'" in warned("off", before=member)
    assert strip.colors() == [BLACK] * 12

    secretive = """sh -c 'umask 077; exec "$0" "$@"'"""
    for seed, (first, second) in enumerate([
            (secretive, member), (f"{secretive} {member}", other),
            (other, "")]):
        picture = draw(strip, noise(12, seed))
        ctl("off", before=first)
        ctl("on", before=second)
        assert strip.colors() == picture
    assert board.run(f"{member} ln -sf /tmp/scene {MEMORY}")[0] != 0


@on(TWELVE)
def test_off_darkens_whatever_is_wrong_with_the_file(strip, ctl, warned):
    board = strip.board
    victim = "/run/apa102/victim.picture"
    board.sh(f"mkdir -p /run/apa102; echo kept > {victim}")
    for make in (f"ln -s {victim} {MEMORY}", f"ln {victim} {MEMORY}",
                 f"mkfifo {MEMORY}"):
        board.sh(make)
        strip.set(fill="ff0000")
        assert "will not bring" in warned("off")
        assert strip.colors() == [BLACK] * 12
        assert "gets white" in warned("on")
        board.sh(f"rm {MEMORY}")
    assert board.get(victim) == "kept"

    for text, cause in [(VERSION_1[:-4], "cut short"), ("\0x", "no picture"),
                        (VERSION_1.replace("11 11", "11 12"), "line 7"),
                        ("apa102-picture 2\n", "newer")]:
        ctl("off")
        board.put(MEMORY, text)
        assert cause in warned("on")
        assert strip.colors() == [WHITE] * 12

    board.sh("mount -t tmpfs -o ro none /run/apa102")
    message = warned("fade", "off", "--time", "0")
    board.sh("umount /run/apa102")
    assert "Read-only" in message and strip.colors() == [BLACK] * 12

    strip.set(fill="ff0000")
    with board.open(MEMORY, os.O_RDWR) as file:
        board.call("fcntl", file.fd, fcntl.F_OFD_SETLK,
                   struct.pack("<hh4xqqi4x", fcntl.F_WRLCK, 0, 0, 0, 0))
        assert "locked" in warned("off")
    assert strip.colors() == [BLACK] * 12


def test_a_picture_is_used_as_far_as_it_fits(attach, ctl):
    shown = noise(7)
    for node, colors in [
            (PANEL, shown), (SQUARE, [*shown[:2], *shown[3:5]]),
            (HD108, shown[:3]), (TWELVE, shown + [BLACK] * 5)]:
        strip = attach(node)
        if node is PANEL:
            draw(strip, shown)
            ctl("save", "--picture-only")
            ctl("off")
        for command in "on", "restore":
            ctl(command)
            assert strip.read() == rgb24(colors), (node.length, command)
            strip.set(fill="000000")
        strip.unbind()
        # restore has left the picture there as it fits this strip.
        strip.board.sh(f"cp {PICTURE} {MEMORY}")


@on(LONGEST)
def test_the_longest_strip(strip, ctl):
    strip.bus(record=0)
    frame = rgb24(draw(strip, noise(65535)))
    ctl("off")
    ctl("on")
    assert strip.read() == frame


@on(ZONED)
def test_version_1_opens_whole(strip, ctl):
    for text in VERSION_1, "#\n" + VERSION_1.upper().replace("\n", "\r\n"):
        strip.set(fill="ff0000")
        strip.board.put(PICTURE, text)
        ctl("restore")
        assert strip.colors() == [(128, 32, 0)] * 4 + [BLUE, (0, 64, 0)] + \
            [BLACK] * 5 + [WHITE]
        assert strip.lights()[4].level == 7
        assert files_of(strip, "left") == ("255 64 0", "128")
        assert files_of(strip, 5) == ("0 255 0", "64")
    ctl("save", "--picture-only")
    assert strip.board.read(PICTURE).decode() == VERSION_1


@on(TWELVE)
def test_the_picture_and_the_settings_are_saved_apart(strip, ctl, warned):
    board = strip.board
    picture = draw(strip, noise(12))
    strip.set(current_limit_ma=900)
    ctl("save", "--picture")
    strip.set(fill="00ff00")
    assert f"delete {PICTURE}" in warned("save")
    saved = board.read(SETTINGS)
    assert as_at_boot(strip) == 0 and strip.colors() == picture

    strip.set(current_limit_ma=0, gamma=2, fill="0000ff")
    ctl("off")
    ctl("save", "--picture-only")
    assert board.read(SETTINGS) == saved
    for _ in range(2):
        assert as_at_boot(strip) == 0 and strip.colors() == [BLACK] * 12
        ctl("save", "--picture-only")
    ctl("on")
    assert strip.colors() == [BLUE] * 12
    assert strip.get("current_limit_ma") == "900"


@on(TWELVE)
def test_the_picture_never_lights_without_its_limit(strip, ctl, warned):
    def brightest():
        return max([0, *(byte for update in strip.updates() for at, byte in
                         enumerate(update[:4 + 4 * 12]) if at % 4)])

    board = strip.board
    strip.set(fill="ffffff", current_limit_ma=100)
    assert "100 mA is not saved" in warned("save", "--picture-only")
    assert as_at_boot(strip) == 0 and brightest() == 0

    strip.set(current_limit_ma=100)
    ctl("on")
    ctl("save", "--picture")
    ctl("save", "--picture-only")
    # 88 mA are left for 36 colours of 20 mA each.
    assert as_at_boot(strip) == 0 and 0 < brightest() <= 255 * 88 / 720

    for damage in ("echo 'max_ma = 1OO' > $f", "ln -s nowhere $f", "mkdir $f",
                   "echo max_ma = 100 > /etc/apa102/desk.conf"):
        board.sh(f"f={SETTINGS}; rm -rf /etc/apa102/*.conf; {damage}")
        assert as_at_boot(strip) == 1 and brightest() == 0, damage
        assert "65535" in board.get(MEMORY)

    board.sh(f"mv /etc/apa102/desk.conf {SETTINGS}.txt")
    assert as_at_boot(strip) == 0 and 0 < brightest() <= 255 * 88 / 720

    board.sh(f"mv {SETTINGS}.txt {SETTINGS}; echo x > {PICTURE}")
    assert as_at_boot(strip) == 1 and brightest() == 0
    assert strip.get("current_limit_ma") == "100"


@on(TWELVE)
def test_the_picture_waits_for_the_limit_that_attach_remembers(strip):
    strip.board.sh("""apa102ctl attach max_ma=100; apa102ctl fill white
        apa102ctl save --picture-only; apa102ctl detach --once""")
    assert as_at_boot(strip) == 0 and strip.read() == bytes(36)
    strip.board.sh("apa102ctl attach --saved --log; apa102ctl restore --log")
    shown = strip.read()
    strip.board.sh("apa102ctl detach")
    assert shown == b"\xff" * 36


@on(TWELVE)
def test_a_limit_for_this_boot_only_saves_the_strip_as_off(strip, ctl, warned):
    strip.board.sh("apa102ctl attach --once max_ma=100; apa102ctl fill white")
    try:
        for line in ("--picture", "--picture --file /etc/apa102",
                     f"--picture-only --file {SETTINGS}"):
            strip.board.sh(f"rm -f {PICTURE}")
            assert "100 mA is not saved" in warned("save", *line.split())
            assert "state off" in strip.board.get(PICTURE)
        ctl("save", "--picture", "--file", "/tmp/scene")
        assert "state on" in strip.board.get("/tmp/scene.picture")
    finally:
        strip.board.sh("apa102ctl detach")
    assert as_at_boot(strip) == 0 and strip.read() == bytes(36)


@on(TWELVE)
def test_a_picture_stays_dark_if_its_limit_has_gone(strip, ctl, refused):
    for color, is_shown in ("1,0,0", True), ("white", False):
        ctl("config", "max_ma=100")
        ctl("fill", color)
        ctl("save", "--picture")
        strip.board.sh(f"rm {SETTINGS}")
        strip.set(fill="000000", current_limit_ma=0)
        as_at_boot(strip)
        assert any(strip.read()) == is_shown

    assert "100 mA, but apa102 now has none" in refused(1, "restore")
    ctl("on")
    assert strip.read() == b"\xff" * 36

    sample = Path(__file__).with_name("picture-v1-limit.picture")
    strip.board.put(PICTURE, sample.read_bytes())
    assert as_at_boot(strip) == 1 and not any(strip.read())
    ctl("config", "max_ma=200")
    ctl("restore")
    assert strip.read() == b"\xff" * 36


@on(TWELVE)
def test_a_scene_by_nearly_its_name(strip, board, ctl, warned, refused):
    """Its picture must never light without its limit."""
    for right, wrong in itertools.permutations(["/tmp/scene",
                                                "/tmp/scene.conf"]):
        board.sh("rm -f /tmp/scene*")
        strip.set(fill="ff0000", current_limit_ma=900)
        ctl("save", "--picture", "--file", right)
        picture = board.get("/tmp/scene.picture")
        strip.set(fill="0000ff", current_limit_ma=0)

        assert f"mean {right}?" in refused(1, "restore", "--file", wrong)
        assert f"of {right};" in refused(2, "save", "--picture", "--file",
                                         wrong)
        for status, line in (1, "restore"), (1, "save"), (2, "save --picture"):
            assert "--file /tmp/scene.conf" in refused(
                status, *line.split(), "--file", "/tmp/scene.picture")
        assert board.get("/tmp/scene.picture") == picture
        strip.expect_frame([BLUE] * 12)

    board.sh(f"rm {right}")
    assert "has no settings" in warned("restore", "--file", right)
    strip.expect_frame([RED] * 12)


def test_scenes_for_one_strip_and_for_several(attach, board, ctl, refused):
    first, second = attach(TWELVE), attach(DESK)
    first.set(fill="ff0000", current_limit_ma=900)
    second.set(fill="00ff00", current_limit_ma=800)
    ctl("--all", "save", "--picture", "--file", "/tmp/scene")
    ctl("-d", "desk", "save", "--picture", "--file", "/tmp/scene.conf")
    assert board.list("/tmp/scene.*") == ["scene.conf", "scene.picture"]
    for file in "-", "/tmp/scene.conf":
        assert "folder" in refused(2, "--all", "save", "--file", file)
    assert "second file" in refused(2, *"-d desk save --picture --file -"
                                    .split())

    for file, color, limit in [("/tmp/scene", RED, "900"),
                               ("/tmp/scene.conf", GREEN, "800")]:
        for strip in first, second:
            strip.set(fill="0000ff", current_limit_ma=0)
        ctl("--all", "restore", "--file", file)
        assert (first.colors()[0], second.colors()) == (color, [GREEN] * 3)
        assert first.get("current_limit_ma") == limit
        assert second.get("current_limit_ma") == "800"

    board.sh("echo gamma = 9 > /tmp/scene/apa102-Desk.conf")
    assert "none of the strips" in refused(1, *"--all restore --file "
                                           "/tmp/scene".split())
    assert first.colors()[0] == GREEN
