# SPDX-License-Identifier: GPL-2.0-only
"""Layers: how a test takes one, and the manual's rules in exact fractions."""

import struct
from fractions import Fraction
from typing import Container, List, NamedTuple, Sequence

from board.agent import File
from board.strip import Strip
from formulas import Pixel
from support import SET_FORMAT

GET_LAYER, SET_LAYER = 0x8004a922, 0x4004a923
# The bytes of a pixel, in the order of the formats' numbers
SIZES = {"rgb24": 3, "rgb48le": 6, "lbgr32": 4, "rgba32": 4, "rgba64le": 8}
OPAQUE = 65535


def set_layer(file: File, priority: int) -> None:
    file.ioctl(SET_LAYER, struct.pack("I", priority))


def set_format(file: File, name: str) -> None:
    file.ioctl(SET_FORMAT, struct.pack("I", list(SIZES).index(name)))


def layer(strip: Strip, priority: int, name: str = "rgb24",
          flags: int = 0) -> File:
    """Open a file that draws on a layer, in the format with this name."""
    file = strip.open(flags)
    set_format(file, name)
    set_layer(file, priority)
    return file


class Paint(NamedTuple):
    """A pixel of a layer. It starts clear."""
    pixel: Pixel = Pixel()
    opacity: int = 0

    @classmethod
    def unpack(cls, name: str, data: bytes) -> "Paint":
        if name == "rgba32":
            return cls(Pixel.of(data[:3]), 257 * data[3])
        if name == "rgba64le":
            *rgb, opacity = struct.unpack("<4H", data)
            return cls(Pixel(rgb), opacity)
        return cls(Pixel.unpack(name, data), OPAQUE)

    def pack(self, name: str) -> bytes:
        if name == "rgba32":
            return bytes([*self.pixel.rgb8, round(self.opacity / 257)])
        if name == "rgba64le":
            return struct.pack("<4H", *self.pixel.rgb, self.opacity)
        return self.pixel.pack(name)

    def over(self, below: Pixel) -> Pixel:
        if self.opacity in (0, OPAQUE):
            return self.pixel if self.opacity else below
        share = Fraction(self.opacity, OPAQUE)
        return Pixel([round(top * share + bottom * (1 - share)) for top, bottom
                      in zip(_folded(self.pixel), _folded(below))])


def _folded(pixel: Pixel) -> List[int]:
    return [round(Fraction(value * pixel.level, 31)) for value in pixel.rgb]


def compose(picture: Sequence[Pixel], layers: Sequence[Sequence[Paint]],
            triggered: Container[int]) -> List[Pixel]:
    """Return what is shown. The layers are listed from the bottom up."""
    shown = list(picture)
    for paints in layers:
        shown = [below if index in triggered else paint.over(below)
                 for index, (paint, below) in enumerate(zip(paints, shown))]
    return shown
