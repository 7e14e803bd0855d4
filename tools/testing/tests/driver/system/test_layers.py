# SPDX-License-Identifier: GPL-2.0-only
"""Layers: several programs share one strip."""

import errno
import os
import re
import select
import struct

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, Strip, rgb24
from board.tree import Node
from formulas import milliamps
from layers import GET_LAYER, SET_LAYER, layer, set_format, set_layer
from support import fails, noise, on, wire

FOUR = Node(4)
RETAIN = {"retain-state-shutdown": True}
# An update of 8 LEDs has 41 bytes, so this bus allows 61 of them a second.
BUS_FOR_61 = Node(8, {"spi-max-frequency": 61 * 41 * 8})
CLEAR = bytes(4)


def opaque(*colors):
    """Return rgba32, in which None is clear."""
    return b"".join(bytes([*color, 255]) if color else CLEAR
                    for color in colors)


def priority(file):
    return struct.unpack("I", file.ioctl(GET_LAYER, bytes(4)))[0]


def shown(strip):
    return strip.board.read(f"{strip.sysfs}/shown")


@on(FOUR)
def test_a_layer_covers_only_what_it_has_written(strip, board):
    strip.write(rgb24([RED] * 4))
    with layer(strip, 10) as file:
        file.pwrite(rgb24([BLUE]), 3)
        file.fsync()
        assert strip.updates()[1:] == [wire([RED, BLUE])]
        assert file.read(99) == rgb24([BLACK, BLUE, BLACK, BLACK])
        assert shown(strip) == rgb24([RED, BLUE, RED, RED])
        assert strip.read() == board.read(f"{strip.sysfs}/frame") == \
            rgb24([RED] * 4)
        assert strip.get_led(1, "multi_intensity") == "255 0 0"

        strip.set(fill="00ff00")
        strip.expect([GREEN, BLUE, GREEN, GREEN])
        strip.updates()
    assert strip.updates() == [wire([GREEN] * 4)]


@on(FOUR)
def test_priorities_can_be_read(strip, board):
    def fdinfo(file):
        return board.get(f"/proc/{board.pid}/fdinfo/{file.fd}").split("\n")[-1]

    assert board.read(f"{strip.sysfs}/layers") == b"\n"
    files = [layer(strip, number) for number in (200, 0, 1, 255, 200)]
    assert list(map(priority, files)) == [200, 0, 1, 255, 200]
    assert list(map(fdinfo, files[:2])) == \
        ["apa102-layer:\t200", "apa102-layer:\t0"]
    assert strip.get("layers") == "1 200 200 255"
    assert board.sh(f"cd {strip.sysfs}; stat -c %a shown layers; "
                    "stat -c %s shown").split() == ["444", "444", "12"]

    strip.unbind()
    assert fdinfo(files[0]) == "apa102-layer:\t0"
    for command in GET_LAYER, SET_LAYER:
        with fails(errno.ENODEV):
            files[0].ioctl(command, bytes(4))


@on(FOUR)
def test_what_is_refused_changes_nothing(strip, board):
    with fails(errno.EBADF):
        set_layer(board.open(strip.dev, os.O_RDONLY), 1)
    with fails(errno.EINVAL):
        strip.set(format="rgba32")

    for before in 0, 7:
        file = layer(strip, before)
        with fails(errno.EINVAL):
            set_layer(file, 256)
        for command in GET_LAYER, SET_LAYER:
            with fails(errno.EFAULT):
                file.ioctl(command, 8)
        # After a whole frame there is no timer to race with.
        for unsent in bytes(12) + rgb24([RED]), b"\0":
            file.write(unsent)
            for wanted in 0, 9:
                with fails(errno.EBUSY):
                    set_layer(file, wanted)
            file.fsync()
        assert priority(file) == before
    assert strip.get("layers") == "7"


@on(FOUR)
def test_the_17th_is_refused(strip):
    files = [layer(strip, 1) for _ in range(16)]
    last = strip.open()
    with fails(errno.ENOSPC):
        set_layer(last, 1)
    set_layer(files[0], 2)
    set_layer(files[1], 0)
    set_layer(last, 3)
    assert strip.get("layers") == "1 " * 14 + "2 3"

    strip.stall()
    last.write(rgb24([RED] * 4))
    set_layer(last, 0)
    with fails(errno.EBUSY):
        set_layer(files[1], 1)
    strip.bus(stall=0)
    strip.sync()
    set_layer(files[1], 1)


@on(FOUR)
def test_a_frame_does_not_straddle_two_planes(strip):
    with strip.open() as file:
        file.write(rgb24([RED] * 2))
        strip.expect([RED] * 2)
        set_layer(file, 1)
        file.write(rgb24([BLUE] * 2))
        strip.set(fill="00ff00")
        strip.expect([GREEN, GREEN, BLUE, BLUE])


@on(FOUR)
def test_each_has_room_for_one_frame_and_they_share_an_update(strip):
    strip.stall()
    files = [layer(strip, n, "rgba32", os.O_NONBLOCK) for n in range(3)]
    frames = [opaque(*[RED] * 4), opaque(None, GREEN, GREEN, None),
              opaque(None, None, BLUE, None)]
    for file, frame in zip(files, frames):
        assert file.poll(select.POLLOUT)
        file.write(frame)
        assert not file.poll(select.POLLOUT)
        with fails(errno.EAGAIN):
            file.write(frame)
    blocked = layer(strip, 3, "rgba32").start(
        "write", opaque(None, None, None, WHITE, WHITE, None, None, None), 32)
    assert blocked.blocks()

    strip.bus(stall=0)
    assert blocked.result() == 32
    strip.sync()
    assert strip.updates()[1:] == [wire([RED, GREEN, BLUE, WHITE]),
                                   wire([WHITE, GREEN, BLUE, RED])]
    assert all(file.poll(select.POLLOUT) for file in files)


@on(FOUR, Node(4, {"apa,reverse": True}))
@pytest.mark.parametrize("layer_first", [False, True])
def test_later_changes_do_not_alter_a_frame_that_is_joined(strip, layer_first):
    strip.stall()
    top = layer(strip, int(layer_first), "rgba32")
    strip.open().write(rgb24(noise(4)))
    strip.set(fill="00ff00")
    set_layer(top, 1)
    top.write(opaque(BLUE, None, None, None))
    closing = top.start("close")
    until(lambda: strip.get("layers") == "", "the close")
    assert shown(strip) == rgb24([GREEN] * 4)

    strip.bus(stall=0)
    assert closing.result() == 0
    assert strip.updates()[1:] == [
        wire(strip.shape.spread([BLUE, *noise(4)[1:]], BLACK)),
        wire([GREEN] * 4)]


@on(FOUR)
def test_the_last_close_drops_unsent_bytes_with_the_layer(strip):
    file = layer(strip, 1)
    file.write(rgb24([RED] * 4 + [BLUE]))
    file.dup().close()
    assert strip.get("layers") == "1"
    file.close()
    assert strip.updates() == [wire([RED] * 4), wire([BLACK] * 4)]
    assert strip.read() == rgb24([BLACK] * 4)


@on(FOUR)
def test_a_stopped_program_holds_up_nobody_and_kill_ends_its_layer(strip,
                                                                   board):
    pid = int(board.sh(f"steps {strip.dev} 9999 20000 L5 p0+2 f "
                       "> /dev/null 2>&1 & echo $!"))
    until(lambda: any(shown(strip)), "the layer")
    board.sh(f"kill -STOP {pid}")
    strip.write(rgb24(noise(4) * 5 + [RED] * 4))
    assert strip.colors()[1] != RED and strip.colors()[2:] == [RED] * 2
    board.sh(f"kill -9 {pid}")
    strip.expect([RED] * 4)
    assert strip.get("layers") == ""


@on(FOUR)
def test_only_the_files_in_a_failed_update_hear_of_it(strip):
    early, late = layer(strip, 1), layer(strip, 2)
    strip.stall()
    strip.bus(fail=1, **{"pass": 1})
    picture = strip.open()
    picture.write(rgb24([RED] * 4))
    # The picture has no room, so this travels behind the layer's later frame.
    behind = strip.open(os.O_SYNC).start("write", rgb24([BLUE]), 3)
    until(lambda: strip.read()[:3] == rgb24([BLUE]), "the pixel")
    early.write(rgb24([GREEN] * 4))
    strip.bus(stall=0)

    assert behind.result() == 3
    late.close()
    assert strip.colors() == [GREEN] * 4
    for file in early, picture:
        with fails(errno.EIO):
            file.close()
    assert strip.colors() == [BLUE] + [RED] * 3


@on(Node(4, {"apa,max-current-milliamp": 64}))
def test_the_limit_holds_when_a_dark_layer_leaves(strip):
    with layer(strip, 1) as file:
        file.write(rgb24([BLACK] * 3))
        file.fsync()
        strip.write(rgb24([WHITE] * 4))
        assert strip.colors() == [BLACK] * 3 + [WHITE]
        assert strip.get("current_ma") == "64"
        strip.updates()
    # Four times 63/255 of 60 mA is the most that fits.
    assert strip.updates() == [wire([(63, 63, 63)] * 4)]
    assert int(strip.get("current_ma")) == round(milliamps(strip.lights()))


@on(Node(4, {"apa,power-off-delay-ms": 20}, supply=True))
def test_the_supply_rests_only_while_the_result_is_dark(strip, board):
    def rests():
        until(lambda: strip.get("current_ma") == "0", "the supply to go off")

    rests()
    with layer(strip, 1) as file:
        file.write(rgb24([RED] * 4))
        strip.expect([RED] * 4)
        board.sh("usleep 100000")
        strip.set(fill="0000ff")
        strip.sync()
        assert len({sent.outages for sent in strip.transfers()}) == 1
        file.write(rgb24([BLACK] * 4))
        rests()
    assert strip.colors() == [BLUE] * 4


@on(FOUR)
def test_a_trigger_without_an_event_comes_up_with_the_next_update(strip,
                                                                  board):
    board.sh("modprobe ledtrig-oneshot")
    strip.set(fill="ff0000")
    with layer(strip, 1) as file:
        file.write(rgb24([BLUE] * 4))
        strip.set_led(3, trigger="oneshot")
        file.write(rgb24([GREEN]))
        file.fsync()
        assert strip.colors() == [GREEN, BLUE, BLUE, RED]
        strip.set_led(3, trigger="none")
        strip.expect([GREEN] + [BLUE] * 3)


@pytest.mark.parametrize("node, last", [
    (FOUR, [BLACK] * 4), (Node(4, RETAIN), [RED] * 4),
    (Node(4, children=[{"reg": 1, **RETAIN}]), [BLACK, RED, BLACK, BLACK])])
def test_unbind_keeps_no_layer_and_uncovers_nothing_else(attach, node, last):
    strip = attach(node)
    strip.write(rgb24([RED] * 4))
    strip.updates()
    file = layer(strip, 1)
    file.write(rgb24([BLUE] * 4))
    strip.unbind()
    assert strip.updates() == [wire([BLUE] * 4), wire(last)]
    with fails(errno.ENODEV):
        file.close()
    strip.bind()
    assert strip.get("layers") == ""


def test_a_layer_outlasts_sleep(boot):
    """The agent's port may not, so the bus echoes to the console."""
    board = boot([FOUR])
    board.sh("modprobe leds-apa102")
    strip = Strip(board, FOUR)
    strip.write(rgb24([RED] * 4))
    file = layer(strip, 1)
    file.write(rgb24([BLUE]))
    file.fsync()
    strip.bus(echo=1)
    board.halt("cd /sys/power; echo devices > pm_test\n"
               "echo 0 > /sys/module/suspend/parameters/pm_test_delay\n"
               "echo freeze > state; sleep 1; poweroff -f")
    assert "suspend exit" in board.console()
    assert re.findall(r"sent (\w+),", board.console()) == [
        wire(colors).hex()
        for colors in ([BLACK] * 4, [BLUE] + [RED] * 3, [BLACK] * 4)]


@on(Node(20000, {"apa,class-leds": 0}))
@pytest.mark.once
def test_its_memory_is_charged_to_its_process(strip, board):
    def charged(step):
        group = f"/cg/layer-{step}"
        return int(board.sh(f"""
            mkdir {group}
            sh -c 'echo $$ > {group}/cgroup.procs
                   exec steps {strip.dev} 1 0 {step}'
            cat {group}/memory.peak; rmdir {group}"""))

    board.sh("[ -d /cg ] || { mkdir /cg; mount -t cgroup2 none /cg; "
             "mkdir /cg/a; }\necho +memory > /cg/cgroup.subtree_control")
    # A pixel with its opacity takes 8 bytes, and a waiting frame as many.
    assert charged("l1") - charged("l0") > 2 * 8 * 20000


@on(FOUR)
@pytest.mark.repeat_on("debug")
def test_on_the_picture_an_opacity_dims(strip):
    with strip.open() as file:
        set_format(file, "rgba32")
        file.write(b"\xff\x64\0\x33")
    assert strip.colors()[0] == (51, 20, 0)
    assert strip.get_led(0, "multi_intensity") == "51 20 0"


@pytest.fixture(scope="module")
def counted(boot_once):
    """Its clock counts instructions, so the host's load changes no result."""
    board = boot_once([BUS_FOR_61], counted=True)
    board.sh("modprobe leds-apa102")
    return Strip(board, BUS_FOR_61)


@pytest.mark.once
@pytest.mark.parametrize("rate, period_us", [(60, 0), (0, 16667)],
                         ids=["paced", "timed"])
def test_a_film_and_a_layer_both_run_at_60(counted, rate, period_us):
    strip = counted
    strip.bus(realtime=1)
    strip.set(frame_rate=rate)
    strip.transfers()
    # The film is wholly covered, so only the time of its writer tells of it.
    times = strip.board.sh(f"""
        timed() {{
            read start rest < /proc/uptime
            steps {strip.dev} 120 {period_us} "$@"
            read end rest < /proc/uptime; echo $start $end
        }}
        timed w0+8 & usleep 7000; timed L1 w0+8; wait""")
    for line in times.splitlines():
        start, end = map(float, line.split())
        assert 1.95 < end - start < 2.1
    values = [transfer.data[5] for transfer in strip.transfers()]
    assert set(values) >= set(range(1, 121)) and len(values) < 126
