# SPDX-License-Identifier: GPL-2.0-only
"""apa102ctl trigger, with emulated hardware for the triggers to follow."""

import lzma
import os
import re

import pytest

from board import host, kernel as kernels
from board.agent import until
from board.machine import Board
from board.strip import BLACK, RED, Strip
from board.tree import Node

KDSETLED, NUM_LOCK = 0x4B32, 2
# The line is low, and that is its active level.
NODE = Node(1, children=[{"reg": 0, "trigger-sources": "<&gpio 6 1>"}])
Node.ALL.remove(NODE)

pytestmark = pytest.mark.once


class BoardWithDevices(Board):
    def _machine(self, *arguments):
        return [*super()._machine(*arguments),
                "-chardev", "null,id=port",
                "-device", "pci-serial,chardev=port",
                "-blockdev", "null-co,node-name=disk,read-zeroes=on",
                "-device", "ahci", "-device", "ide-hd,drive=disk",
                "-device", "virtio-gpu-pci"]

    def load(self, name):
        """Load one of Debian's modules, after those that it needs."""
        if self.list(f"/sys/module/{name.replace('-', '_')}"):
            return
        path, = (self.kernel.modules / "kernel").rglob(
            re.sub("[-_]", "[-_]", name) + ".ko*")
        data = path.read_bytes()
        data = lzma.decompress(data) if path.suffix == ".xz" else data
        for names in re.findall(rb"\0depends=([\w,-]+)", data):
            for needed in names.decode().split(","):
                self.load(needed)
        self.insert(data)

    def insert(self, module):
        self.put("/tmp/module.ko", module)
        self.sh("insmod /tmp/module.ko")


@pytest.fixture(scope="module")
def machine(boot_once):
    board = boot_once([NODE], machine=BoardWithDevices)
    board.sh("modprobe leds-apa102")
    return board


@pytest.fixture
def pixel(machine):
    """A new LED, of which the LED core remembers nothing."""
    strip = Strip(machine, NODE)
    yield strip
    strip.remove()


def trigger(pixel, words):
    return pixel.board.sh(f"apa102ctl trigger 0 {words} 2>&1")


def flashes(pixel, command):
    pixel.updates()

    def has_flashed():
        pixel.board.sh(command)
        return any(update[5:8] == b"\0\0\xff" for update in pixel.updates())

    until(has_flashed, "a red flash")


def test_backlight(pixel, machine):
    machine.load("ledtrig-backlight")
    assert "has none" in trigger(pixel, "backlight red")
    pixel.expect([RED])
    trigger(pixel, "none")

    machine.load("virtio-gpu")
    for inverted in 0, 1:
        assert trigger(pixel, f"backlight red inverted={inverted}") == ""
        pixel.expect([BLACK if inverted else RED])
        for blank in 1, 0:
            machine.put("/sys/class/graphics/fb0/blank", blank)
            pixel.expect([RED if blank == inverted else BLACK])


def test_tty(pixel, machine, tmp_path):
    """Debian leaves this trigger out. QEMU's port always has a carrier."""
    source = kernels.source() / "drivers/leds/trigger/ledtrig-tty.c"
    (tmp_path / source.name).write_bytes(source.read_bytes())
    (tmp_path / "Kbuild").write_text("obj-m := ledtrig-tty.o\n")
    host.run("make", "-C", machine.kernel.headers, f"M={tmp_path}",
             *machine.kernel.make_flags)
    machine.insert((tmp_path / "ledtrig-tty.ko").read_bytes())
    port, = machine.list("/sys/bus/pci/drivers/serial/*/*/*/tty/*")

    with machine.open(f"/dev/{port}", os.O_RDWR | os.O_NOCTTY):
        assert "every switch" in trigger(
            pixel, f"tty red ttyname={port} rx=0 tx=0")
        assert trigger(pixel, "tty dcd=1") == ""
        pixel.expect([RED])
        trigger(pixel, "tty dcd=0 tx=1")
        pixel.expect([BLACK])
        flashes(pixel, f"echo a > /dev/{port}")


def test_gpio(pixel):
    assert trigger(pixel, "gpio red") == ""
    pixel.expect([RED])


def test_disks(pixel, machine):
    for module in "ahci", "sd_mod":
        machine.load(module)
    until(lambda: machine.list("/dev/sda"), "the disk")
    read, write = "if=/dev/sda of=/dev/null", "if=/dev/zero of=/dev/sda"
    for name, files in ("activity", read), ("read", read), ("write", write):
        assert trigger(pixel, f"disk-{name} red") == ""
        flashes(pixel, f"dd {files} count=1 2>&1; sync")


def test_the_cpu_and_the_keyboard(pixel, machine):
    assert trigger(pixel, "kbd-numlock red") == ""
    with machine.open("/dev/tty1", os.O_RDWR | os.O_NOCTTY) as console:
        for lights, color in (NUM_LOCK, RED), (0, BLACK):
            console.ioctl(KDSETLED, lights)
            pixel.expect([color])

    assert trigger(pixel, "activity red") == ""
    flashes(pixel, "true")
