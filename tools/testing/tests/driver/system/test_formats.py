# SPDX-License-Identifier: GPL-2.0-only
"""Each open file picks its own format."""

import errno
import os
import struct

from board.strip import BLUE, RED, rgb24
from board.tree import Node
from support import GET_FORMAT, SET_FORMAT, fails, on

EIGHT = Node(8)


def pick(file, number):
    file.ioctl(SET_FORMAT, struct.pack("I", number))


def picked(file):
    return struct.unpack("I", file.ioctl(GET_FORMAT, bytes(4)))[0]


@on(EIGHT)
def test_a_file_picks_its_format(strip):
    deep, words, plain = strip.open(), strip.open(), strip.open()
    deep.seek(6)
    pick(deep, 1)
    pick(words, 2)
    assert list(map(picked, (deep, words, plain))) == [1, 2, 0]
    assert strip.get("format").startswith("[rgb24]")

    deep.write(b"\xff\xff\0\0\0\0" * 8)
    strip.expect([RED] * 8)
    assert words.read(99) == b"\xff\0\0\xff" * 8
    plain.write(rgb24([BLUE] * 8))
    strip.expect([BLUE] * 8)
    assert deep.seek(0, os.SEEK_END) == 48


@on(EIGHT)
def test_the_attribute_is_the_default_even_for_a_reader(strip, board):
    strip.set(format="lbgr32", fill="0000ff")
    with board.open(strip.dev, os.O_RDONLY) as file:
        assert picked(file) == 2
        pick(file, 0)
        assert file.read(99) == rgb24([BLUE] * 8)


@on(EIGHT)
def test_what_is_refused_changes_nothing(strip):
    with strip.open() as file:
        for wrong, number in ((errno.EINVAL, 5), (errno.EINVAL, 2 ** 32 - 1)):
            with fails(wrong):
                pick(file, number)
        for command in GET_FORMAT, SET_FORMAT:
            with fails(errno.EFAULT):
                file.ioctl(command, 8)
        with fails(errno.ENOTTY):
            file.ioctl(0x5401, bytes(64))

        for unsent in bytes(24) + rgb24([RED]), b"\0":
            file.write(unsent)
            with fails(errno.EBUSY):
                pick(file, 1)
            file.fsync()
        assert (picked(file), file.seek(0, os.SEEK_CUR)) == (0, 4)
        file.write(b"\0\xff")
    strip.expect([RED, BLUE])


@on(EIGHT)
def test_a_new_format_does_not_hide_a_leftover(strip):
    file = strip.open()
    file.write(bytes(4))
    file.pwrite(bytes(24), 0)
    pick(file, 1)
    with fails(errno.EINVAL):
        file.close()


@on(EIGHT)
def test_after_unbind(strip):
    file = strip.open()
    strip.unbind()
    for command in GET_FORMAT, SET_FORMAT:
        with fails(errno.ENODEV):
            file.ioctl(command, bytes(4))
