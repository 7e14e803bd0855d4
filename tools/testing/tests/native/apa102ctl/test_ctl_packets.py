# SPDX-License-Identifier: GPL-2.0-only
"""How the packets of DDP's senders become frames."""

from pathlib import Path

import pytest

import native
import senders
from board.strip import BLACK, GREEN, RED, WHITE, rgb24
from senders import VERSION_1, packet
from support import noise


def frames(length, *packets, origin=0, rgbw=False):
    program = native.program(Path(__file__).with_name("ddp_user.c"))
    result = native.run(program, str(length), str(origin), str(int(rgbw)),
                        *(data.hex() for data in packets))
    assert result.status == 0
    return [list(zip(*[iter(bytes.fromhex(line))] * 3))
            for line in result.out.split()]


@pytest.mark.parametrize("sender", [
    senders.xlights, senders.xlights_with_sync, senders.fpp, senders.hyperion,
    senders.wled, senders.ledfx, senders.older_ledfx, senders.older_xlights,
    senders.older_hyperion])
def test_each_sender(sender):
    # The sequence numbers wrap in these frames.
    sent = {number: noise(1500, number) for number in (14, 15, 16)}
    assert frames(1500, *(data for number, colors in sent.items()
                          for data in sender(rgb24(colors), number))) == \
        list(sent.values())


def test_nothing_shows_before_the_push():
    colors = noise(1500)
    # 512 bytes a packet cut pixels in two. Any order and repeats are allowed.
    packets = senders.xlights(rgb24(colors), 0, size=512, push=False)
    assert frames(1500, *reversed(packets), packets[0]) == []
    assert frames(1500, *reversed(packets), packets[0],
                  packet(destination=255)) == [colors]


def test_what_a_sender_leaves_out_stays():
    colors = noise(1500)
    first = senders.fpp(rgb24(colors), 0)
    colors[500] = WHITE
    _, changed, _, last = senders.fpp(rgb24(colors), 1)
    assert frames(1500, *first, changed, last) == [noise(1500), colors]


def test_a_frame_without_a_push_shows_when_the_next_begins():
    assert frames(480, *senders.older_ledfx(rgb24(noise(480, 1)), 1),
                  *senders.older_ledfx(rgb24(noise(480, 2)), 2)) == \
        [noise(480, 1)]


def test_the_start_of_a_frame_stays_out_of_the_one_before():
    assert frames(3, packet(rgb24([RED] * 3)),
                  packet(rgb24([WHITE]), flags=VERSION_1)) == [[RED] * 3]


def test_the_header_of_hyperion():
    assert frames(60, bytes.fromhex("41 00 8b 01 00000000 00b4") +
                  rgb24(noise(60))) == [noise(60)]


def test_bytes_past_the_length_in_the_header_are_ignored():
    assert frames(3, packet(rgb24([RED])) + rgb24([GREEN])) == \
        [[RED, BLACK, BLACK]]


@pytest.mark.parametrize("pixels", [600, 1000])
def test_the_push_counts_even_outside_the_strip(pixels):
    colors = noise(pixels)
    # Were the push lost, the last packet would get into the frame.
    assert frames(500, *senders.wled(rgb24(colors), 0),
                  packet(bytes(3), offset=3, flags=VERSION_1)) == \
        [colors[:500]]


def test_the_version_may_be_left_at_0():
    first, second = rgb24(noise(60)), rgb24(noise(60, 1))
    assert frames(60, bytes.fromhex("01 00 01 01 00000000 00b4") + first,
                  packet(second[:90], flags=0),
                  packet(second[90:], flags=1, offset=90)) == \
        [noise(60), noise(60, 1)]


def test_rgbw_without_a_type():
    kinds = 0x00, 0x01, 0x80, 0x81
    assert frames(3, *(packet(bytes([kind, 2, 3, 10]) * 3, kind=kind)
                       for kind in kinds),
                  packet(rgb24(noise(3))), rgbw=True) == \
        [*([(kind + 10, 12, 13)] * 3 for kind in kinds), noise(3)]
