# SPDX-License-Identifier: GPL-2.0-only
"""What the current limit promises, under random settings and partial writes.

The pictures are mostly plain and the limits close to their draw, because a
slip in the rounding then adds up over the whole chain.
"""

import math
import os
import random
import struct

import pytest

from board.chips import Light
from board.tree import Node
from contract import SIZES
from formulas import Pixel, milliamps
from support import SET_FORMAT, on

# The driver's own arithmetic, which no kernel API takes part in
pytestmark = pytest.mark.repeat_on("armhf", "debug")

LONG = Node(1000, {"apa,class-leds": 1})
# Out of order, with a gap, and over skipped LEDs; and as many as there can be
FED = [Node(100, {"apa,class-leds": 1, "apa,skip": 2, "apa,reverse": True,
                  "apa,feeds": [60, 101, 900, 0, 9, 150, 10, 49, 2000]}),
       Node(32, {"apa,class-leds": 1, "compatible": "newstar,hd108",
                 "apa,feeds": [cell for n in range(16)
                               for cell in (2 * n, 2 * n + 1, 30 + 5 * n)]})]
CHAINS = [LONG, Node(40, {"apa,class-leds": 1, "apa,skip": 1}),
          Node(300, {"apa,class-leds": 1, "compatible": "newstar,hd108"})]
WHITE, BLACK = Pixel.of((255, 255, 255)), Pixel()


class Chain:
    """Keeps each LED's last word, which is quicker than the model of the
    chips, and compares the draw with the limit after every update.
    """

    def __init__(self, strip):
        self.strip, self.limit_ma = strip, 0
        self.lights = [Light()] * strip.shape.leds
        self.reach = 0
        cells = strip.node.properties.get("apa,feeds", [])
        self.feeds = list(zip(cells[::3], cells[1::3], cells[2::3]))
        self.files = {name: strip.open(os.O_SYNC) for name in SIZES}
        for number, file in enumerate(self.files.values()):
            file.ioctl(SET_FORMAT, struct.pack("I", number))

    def decode(self, update):
        if self.strip.hd108:
            words = struct.iter_unpack(">4H", update[16:len(update) // 8 * 8])
            return [Light(red, green, blue, head & 31)
                    for head, red, green, blue in words if head]
        words = struct.iter_unpack("4B", update[4:len(update) // 4 * 4])
        return [Light(red, green, blue, head & 31)
                for head, blue, green, red in words if head]

    def draw(self, first=0, last=math.inf):
        return milliamps(self.lights[first:min(last + 1, len(self.lights))],
                         20 / 257 if self.strip.hd108 else 20)

    def check(self):
        self.files["rgb24"].fsync()
        for update in self.strip.updates():
            sent = self.decode(update)
            self.reach = len(sent)
            self.lights = sent + self.lights[self.reach:]
            assert self.draw() <= (self.limit_ma or math.inf) + 1e-6
            for first, last, limit_ma in self.feeds:
                assert self.draw(first, last) <= limit_ma + 1e-6
        assert abs(int(self.strip.get("current_ma")) - self.draw()) <= 0.501
        if self.feeds:
            assert list(map(int, self.strip.get("feed_ma").split())) == \
                pytest.approx([self.draw(*feed[:2]) for feed in self.feeds],
                              abs=0.501)

    def set(self, **settings):
        self.strip.set(**settings)
        self.limit_ma = settings.get("current_limit_ma", self.limit_ma)
        self.check()

    def write(self, name, first, pixels):
        packed = {id(pixel): pixel for pixel in pixels}
        packed = {key: pixel.pack(name) for key, pixel in packed.items()}
        self.files[name].pwrite(b"".join(packed[id(p)] for p in pixels),
                                first * SIZES[name])
        self.check()

    def changes_nothing(self, **settings):
        before = self.lights
        self.set(**settings)
        assert self.lights == before, settings


def any_pixel(rng):
    grey = rng.choice([0, 2, 255, 255, rng.randrange(16), rng.randrange(256)])
    level = rng.choice([31, 31, rng.randrange(32)])
    return rng.choice([Pixel.of([grey] * 3, level)] * 2 + [Pixel(
        [rng.getrandbits(rng.choice([9, 16])) for _ in "rgb"], level)])


def episode(chain, rng):
    length = chain.strip.length
    chain.set(current_limit_ma=0)
    chain.set(gamma=rng.choice([1, 2.2, rng.randrange(100, 401) / 100]),
              brightness=rng.choice([255, rng.randrange(256)]),
              global_brightness=rng.choice([31, 31, 31, rng.randrange(32)]),
              hdr=rng.choice([0, 1, 1]), keep_lit=rng.choice([0, 0, 1]))
    palette = [any_pixel(rng) for _ in range(rng.choice([1, 1, 1, 2, 50]))]
    chain.write(rng.choice(["rgb24", *SIZES]), 0,
                rng.choices(palette, k=length))
    chain.write("rgb24", 0, [rng.choice([WHITE, BLACK])] * rng.randint(1, 4))

    idle, draw = len(chain.lights), math.ceil(chain.draw())
    chain.changes_nothing(current_limit_ma=draw + rng.choice(
        [0, 1, rng.randrange(100)]))
    if rng.random() < 0.5:
        share = rng.choice([0.999, 0.99, rng.random(), rng.random() / 20])
        chain.set(current_limit_ma=idle + int(share * (draw - idle)))

    for name in rng.sample(list(SIZES), 3):
        pixel = rng.choice([WHITE, palette[0], any_pixel(rng)])
        chain.write(name, rng.randrange(8), [pixel] * rng.randint(1, 4))
        yield chain.reach < idle
    chain.strip.set_led(0, brightness=rng.randrange(256))
    chain.check()
    # Setting anything sends the whole chain, as the driver believes it to be.
    chain.changes_nothing(hdr=chain.strip.get("hdr"))


@on(*CHAINS)
@pytest.mark.repeat_on("armhf")
def test_the_chain_holds_what_the_driver_counts(strip, seed):
    chain, rng = Chain(strip), random.Random(seed)
    episodes = 100 if strip.node is LONG else 25
    partial = sum(sum(episode(chain, rng)) for _ in range(episodes))
    assert partial > episodes / 2
    assert chain.lights == strip.latest_lights()


@on(*FED)
def test_no_feed_exceeds_its_limit(strip, seed):
    chain, rng = Chain(strip), random.Random(seed)
    for _ in range(15):
        chain.set(gamma=rng.choice([1, 2.2]), hdr=rng.randrange(2),
                  keep_lit=rng.randrange(2))
        chain.set(current_limit_ma=rng.choice([0, 0, rng.randint(102, 3000)]))
        for name in SIZES:
            first = rng.randrange(strip.length)
            count = rng.randint(1, strip.length - first)
            chain.write(name, first, [any_pixel(rng)] * count)
    assert chain.lights == strip.latest_lights()


@on(FED[0])
def test_one_factor_dims_all_feeds_as_far_as_the_fullest_needs(strip):
    chain, rng = Chain(strip), random.Random(1)
    greys = [rng.randrange(128, 256) for _ in range(100)]
    chain.write("rgb24", 0, [Pixel.of([grey] * 3) for grey in greys])
    assert max((chain.draw(first, last) - (last - first + 1)) /
               (limit_ma - (last - first + 1))
               for first, last, limit_ma in chain.feeds) >= 0.984
    reds = [light.red for light in chain.lights[:1:-1]]
    factor = sum(reds) / sum(greys)
    assert reds == pytest.approx([grey * factor for grey in greys], abs=0.7)


@on(LONG)
@pytest.mark.parametrize("name", SIZES)
def test_a_write_in_another_format_keeps_the_limit(strip, name):
    chain = Chain(strip)
    chain.set(gamma="2.2", hdr=1, brightness=75, current_limit_ma=18615)
    chain.write("rgb24", 0, [BLACK] * 4 + [WHITE] * 996)
    chain.write(name, 0, [WHITE] * 4)
    assert 18615 - 17615 / 64 <= chain.draw() <= 18615


@on(LONG)
def test_a_picture_that_fits_is_left_alone(strip):
    chain = Chain(strip)
    chain.set(gamma="2.2", hdr=1, keep_lit=1, fill="020202")
    chain.write("rgb24", 0, [WHITE])
    assert round(chain.draw()) == 1068
    chain.changes_nothing(current_limit_ma=1100)
