# SPDX-License-Identifier: GPL-2.0-only
"""The chip model agrees with published measurements, and can fail."""

import random

import pytest

from board.chips import Chain, Light
from support import noise, wire

START, WHITE, ONES = bytes(4), b"\xff" * 4, b"\xff" * 4
LIT, DARK = Light(255, 255, 255, 31), Light()


@pytest.fixture(params=[Chain.clock, Chain.feed], ids=["clock", "feed"])
def after(request):
    def after(data, length, sk9822=False):
        chain = Chain(length, sk9822)
        request.param(chain, data)
        return chain.lights()
    return after


def test_a_word_is_level_blue_green_red(after):
    assert after(START + b"\xe5\x03\x02\x01", 1) == [Light(1, 2, 3, 5)]


def test_nothing_happens_without_32_zeros(after):
    assert after(b"\x01" + bytes(3) + WHITE + bytes(1), 1) == [DARK]


def test_the_datasheets_tail_leaves_the_end_of_100_stale(after):
    assert after(START + WHITE * 100 + ONES, 100) == [LIT] * 99 + [DARK]


@pytest.mark.parametrize("length, last", [(64, LIT), (65, LIT), (66, DARK)])
def test_32_clocks_serve_65_pixels(after, length, last):
    assert after(START + WHITE * length + ONES, length)[-1] == last


def test_the_datasheets_tail_lights_the_pixel_past_the_update(after):
    third = after((START + b"\xff\0\0\xff" * 2 + ONES) * 2, 60)[2]
    assert min(third[:3]) >= 254


@pytest.mark.parametrize("length, size", [(30, 126), (256, 1044)])
def test_pololus_shortest_updates(after, length, size):
    data = (START + WHITE * length).ljust(size, b"\0")
    assert after(data, length)[-1] == LIT
    assert after(data[:-1], length)[-1] == DARK


def test_an_sk9822_without_the_zero_word_is_a_frame_late(after):
    white, red = (START + word * 8 + ONES for word in (WHITE, b"\xff\0\0\xff"))
    assert after(white, 8, sk9822=True) == [DARK] * 8
    assert after(white + red, 8, sk9822=True) == [LIT] * 8


def test_40_zeros_latch_16_pixels(after):
    assert after(START + WHITE * 30 + bytes(5), 30, sk9822=True) == \
        [LIT] * 16 + [DARK] * 14


@pytest.mark.parametrize("sk9822", [False, True])
def test_the_fast_path_equals_the_clocked_one(sk9822, seed):
    rng = random.Random(seed)
    clocked, fed = Chain(9, sk9822), Chain(9, sk9822)
    shown = set()
    for step in range(600):
        whole = wire(noise(rng.randint(1, 10), step))
        data = rng.choice([whole, whole[:rng.randrange(len(whole))],
                           bytes(rng.randrange(6)), rng.randbytes(3)])
        clocked.clock(data)
        fed.feed(data)
        assert fed.lights() == clocked.lights()
        shown.add(fed.lights()[-1])
    assert len(shown) > 10


def test_chips_need_power_and_forget_their_colours_without_it():
    chain, red = Chain(2), bytes(4) + b"\xff\0\0\xff" + bytes(5)
    chain.feed(red[:8] + red[4:])
    chain.switch(False)
    with pytest.raises(AssertionError, match="without power"):
        chain.feed(red)
    chain.switch(True)
    chain.feed(red)
    first, second = (light[:3] for light in chain.lights())
    assert first == (255, 0, 0) and second not in (first, (0, 0, 0))
