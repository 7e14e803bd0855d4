# SPDX-License-Identifier: GPL-2.0-only
"""Random stacks, formats, shapes and triggers against harness/layers.py."""

import random

import pytest

from board.chips import Light
from board.shape import pixel_map
from board.tree import Node
from formulas import Pixel, milliamps
from layers import OPAQUE, SIZES, Paint, compose, set_format, set_layer
from support import on

pytestmark = pytest.mark.repeat_on("armhf", "debug")

ZONE = [{"reg": 1, "apa,pixel-count": 2, "label": "zone"}]
OWNERS = {"zone": [1, 2], 0: [0], 4: [4]}
NODES = [
    Node(70, {"apa,class-leds": 5}, children=ZONE),
    Node(12, {"apa,matrix-width": 4, "apa,matrix-height": 3,
              "apa,serpentine": True, "apa,skip": 1}, children=ZONE),
    Node(20, {"apa,mirror": True, "apa,group": 2,
              "compatible": "newstar,hd108"}, children=ZONE),
    Node(7, {"apa,pixel-map": pixel_map([4, None, 0, 7, 2, 1, 4])},
         children=ZONE)]


class Drawer:
    """An open file, and the layer that it should have."""

    def __init__(self, strip):
        self.file, self.priority, self.paints = strip.open(), 0, []


class Model:
    """Each step is done to the strip and to the model."""

    def __init__(self, strip, seed):
        self.strip, self.rng = strip, random.Random(seed)
        self.picture = [Pixel()] * strip.length
        # The one whose layer was last set comes last.
        self.drawers = [Drawer(strip) for _ in range(5)]
        self.triggers = set()

    @property
    def triggered(self):
        return {index for led in self.triggers for index in OWNERS[led]}

    @property
    def stack(self):
        return sorted((drawer for drawer in self.drawers if drawer.priority),
                      key=lambda drawer: drawer.priority)

    def shown(self):
        return compose(self.picture, [drawer.paints for drawer in self.stack],
                       self.triggered)

    def some_pixel(self, name):
        data = bytearray(self.rng.randbytes(SIZES[name]))
        if name.startswith("rgba") and self.rng.random() < 0.4:
            size = SIZES[name] // 4
            data[-size:] = self.rng.choice([b"\0", b"\xff"]) * size
        return bytes(data)

    def draw(self, drawer):
        name, length = self.rng.choice(list(SIZES)), self.strip.length
        first, end = (0, length) if self.rng.random() < 0.4 else \
            sorted(self.rng.sample(range(length + 1), 2))
        pixels = [self.some_pixel(name) for _ in range(first, end)]
        set_format(drawer.file, name)
        drawer.file.pwrite(b"".join(pixels), first * SIZES[name])
        drawer.file.fsync()
        for index, data in enumerate(pixels, first):
            paint = Paint.unpack(name, data)
            if drawer.priority:
                drawer.paints[index] = paint
            elif index not in self.triggered:
                self.picture[index] = paint.over(Pixel())

    def read(self, drawer):
        name = self.rng.choice(list(SIZES))
        paints = drawer.paints if drawer.priority else \
            [Paint(pixel, OPAQUE) for pixel in self.picture]
        set_format(drawer.file, name)
        assert drawer.file.pread(999, 0) == \
            b"".join(paint.pack(name) for paint in paints)

    def move(self, drawer):
        if not drawer.priority:
            drawer.paints = [Paint()] * self.strip.length
        drawer.priority = self.rng.choice([0, 1, 7, 7, 255])
        set_layer(drawer.file, drawer.priority)
        self.drawers.remove(drawer)
        self.drawers.append(drawer)

    def reopen(self, drawer):
        drawer.file.close()
        self.drawers[self.drawers.index(drawer)] = Drawer(self.strip)

    def trigger(self, _):
        led, color = self.rng.choice(list(OWNERS)), bytes(3)
        if led in self.triggers:
            self.strip.set_led(led, trigger="none")
        else:
            color = self.rng.randbytes(3)
            self.strip.set_led(led, trigger="default-on",
                               multi_intensity="%d %d %d" % tuple(color))
        self.triggers ^= {led}
        for index in OWNERS[led]:
            self.picture[index] = Pixel.of(color)

    def step(self):
        action, = self.rng.choices(
            [self.draw, self.move, self.read, self.reopen, self.trigger],
            [10, 5, 2, 1, 1])
        action(self.rng.choice(self.drawers))
        self.drawers[0].file.fsync()


def light(pixel, hd108):
    if not hd108:
        return Light(*pixel.rgb8, pixel.level)
    # An HD108 is never sent a level of 0.
    return Light(*pixel.rgb, pixel.level) if pixel.level else Light(0, 0, 0, 1)


@on(*NODES)
def test_the_leds_show_what_the_model_composes(strip, board, seed):
    model = Model(strip, seed + strip.length)
    for step in range(120):
        model.step()
        shown = model.shown()
        lights = [light(pixel, strip.hd108) for pixel in shown]
        assert strip.lights() == \
            strip.shape.spread(lights, Light(0, 0, 0, 31)), step
        assert board.read(f"{strip.sysfs}/shown") == \
            b"".join(pixel.pack("rgb24") for pixel in shown), step
        assert strip.get("layers").split() == \
            [str(drawer.priority) for drawer in model.stack], step


@on(NODES[1])
def test_the_limit_holds_after_every_update(strip, seed):
    strip.set(current_limit_ma=200)
    strip.sync()
    strip.updates()
    strip.lights()
    model, draws = Model(strip, seed), []
    for step in range(120):
        model.step()
        for update in strip.updates():
            strip.chain.feed(update)
            draws.append(milliamps(strip.chain.lights()))
        assert abs(int(strip.get("current_ma")) -
                   milliamps(strip.chain.lights())) <= 0.5, step
    assert 195 < max(draws) <= 200 + 1e-9
