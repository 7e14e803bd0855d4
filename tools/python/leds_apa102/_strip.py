# SPDX-License-Identifier: GPL-2.0-only
"""The class Strip: pixels that a program sets, and then shows."""

import os
import struct
import sys
import time
from typing import (Any, Dict, Iterator, List, Optional, Sequence, Tuple,
                    TypeVar, Union, overload)

from . import _colors, _pictures
from ._attributes import Attributes
from ._colors import Color, brief, whole_number
from ._device import HIGHEST_LAYER, PIXEL_SIZES, Device
from ._draft import Draft
from ._errors import StripError, warn
from ._find import find
from ._pictures import Picture
from ._triggers import Triggers

Self = TypeVar("Self", bound="Strip")
# On a layer, the opacity follows red, green and blue.
RGB = Tuple[int, ...]
OnePixel = Union[int, Tuple[int, int]]
ManyPixels = Union[slice, range, str, Tuple[slice, slice], Tuple[int, slice],
                   Tuple[slice, int]]

# A show() this long after the last one is not part of a fast animation. It can
# afford to survey the triggers, and to wait for the bus and report a failure.
PAUSE_SECONDS = 0.25

_pack = struct.Struct("BBB").pack


def _axis(key: object, size: int, what: str) -> Sequence[int]:
    if isinstance(key, slice):
        return range(size)[key]
    if isinstance(key, range):
        return [_axis(index, size, what)[0] for index in key]
    index = whole_number(key)
    if index is None:
        raise TypeError(f"a {what}'s index is an integer or a slice, not "
                        f"{brief(key)}")
    if not -size <= index < size:
        raise IndexError(f"there is no {what} {index}: the {what}s are "
                         f"0-{size - 1}")
    return [index % size]


def _is_one_pixel(key: object) -> bool:
    parts = key if isinstance(key, tuple) else [key]
    return not any(isinstance(part, (slice, range, str)) for part in parts)


def _crosses_an_edge(key: object, size: int) -> bool:
    """Tell whether a slice has fewer pixels than its bounds ask for."""
    if not isinstance(key, slice):
        return False
    if any(abs(bound or 0) > size for bound in (key.start, key.stop)):
        return True
    # In [-2:6], the start counts from the other end.
    return (key.start or 0) < 0 < (key.stop or 0) and not range(size)[key]


class Strip(Attributes):
    """A strip or panel. Set its pixels as those of a list, then call show().

    `name` is one of strips(), a label such as "desk", or a device's path. The
    only strip needs none. Opening and closing leave the picture as it is.

    With a `layer` from 1 to 255 it draws over the picture, until it is closed.
    A fourth value of a colour is then its opacity, and None clears a pixel.
    """

    __slots__ = ("_draft", "_pixels", "_width", "_height", "_triggers",
                 "__weakref__")

    def __init__(self, name: Union[str, "os.PathLike[str]", None] = None, *,
                 layer: Optional[int] = None) -> None:
        if name is not None and not isinstance(name, (str, os.PathLike)):
            raise TypeError(
                f"Strip() takes a strip's name or nothing, not {brief(name)}. "
                "The driver knows the pins and the number of pixels")
        priority = 0 if layer is None else whole_number(layer)
        if priority is None:
            raise TypeError(f"a layer is an integer, not {brief(layer)}")
        if layer is not None and not 1 <= priority <= HIGHEST_LAYER:
            raise ValueError(f"there is no layer {priority}: the layers are "
                             f"1-{HIGHEST_LAYER}")
        self._device = Device(find(None if name is None else os.fspath(name)),
                              priority)
        self._triggers = Triggers(self._device.name)
        self._draft = Draft(self._device.length)
        self._pixels = self._draft.pixels
        self._width = int(self._device.get("width"))
        self._height = int(self._device.get("height"))

    def __repr__(self) -> str:
        size = (f"{self._width}x{self._height}" if self._height > 1 else
                len(self))
        return f"<Strip {self.name}, {size} pixels{', closed' * self.closed}>"

    def __reduce__(self) -> str:
        raise TypeError("an open strip cannot be copied or pickled. "
                        "list(strip) copies its colours, and another process "
                        "can open it with Strip(name)")

    def __len__(self) -> int:
        return self._device.length

    @property
    def width(self) -> int:
        """The columns of a panel, or the length of a strip."""
        return self._width

    @property
    def height(self) -> int:
        """The rows of a panel. A strip has one."""
        return self._height

    @property
    def layer(self) -> Optional[int]:
        """The priority of its layer, or None if it draws on the picture."""
        return self._device.layer or None

    @property
    def zones(self) -> Dict[str, range]:
        """The pixels of each zone, by its label."""
        return self._device.zones()

    @property
    def frame(self) -> bytes:
        """Red, green and blue of every pixel, as strip[:] has them."""
        return b"".join(pixel[:3] for pixel in self._read(range(len(self))))

    @property
    def closed(self) -> bool:
        return self._device.closed

    # Pixels

    def _zone(self, label: str) -> range:
        zones = self.zones
        matches = [label] if label in zones else [
            name for name in zones if name.lower() == label.strip().lower()]
        if len(matches) != 1:
            raise KeyError(f"{self.name} has no zone {brief(label)}; it has "
                           f"{', '.join(zones) or 'none'}")
        return zones[matches[0]]

    def _select(self, key: object) -> Tuple[Sequence[int], int, int]:
        """Return the pixels that a key names, and their width and height."""
        self._device.check_open()
        if isinstance(key, tuple):
            if len(key) != 2:
                raise TypeError(f"a pixel is strip[index] or strip[x, y], not "
                                f"strip[{brief(key).strip('()')}]")
            columns = _axis(key[0], self._width, "column")
            rows = _axis(key[1], self._height, "row")
            return ([y * self._width + x for y in rows for x in columns],
                    len(columns), len(rows))
        indices = (self._zone(key) if isinstance(key, str) else
                   _axis(key, len(self), "pixel"))
        if len(indices) == len(self):
            return indices, self._width, self._height
        return indices, len(indices), 1

    def _read(self, indices: Sequence[int]) -> List[bytes]:
        if not indices:
            return []
        first, draft = min(indices), self._draft
        size = PIXEL_SIZES[self._device.usual_format]
        with draft.lock:
            shown = self._device.read(range(first, max(indices) + 1))
            return [shown[size * (index - first):size * (index - first + 1)]
                    if draft.pixels[index] is draft.shown[index] else
                    draft.pixels[index] for index in indices]

    @overload
    def __getitem__(self, key: OnePixel) -> RGB:
        ...

    @overload
    def __getitem__(self, key: ManyPixels) -> List[RGB]:
        ...

    def __getitem__(self, key: object) -> Union[RGB, List[RGB]]:
        """Return what has been set since show(), else what the strip shows."""
        pixels = self._read(self._select(key)[0])
        colors = [tuple(_colors.with_opacity(pixel) if self.layer else pixel)
                  for pixel in pixels]
        return colors[0] if _is_one_pixel(key) else colors

    def __iter__(self) -> Iterator[RGB]:
        return iter(self[:])

    @overload
    def __setitem__(self, key: OnePixel, value: Color) -> None:
        ...

    @overload
    def __setitem__(self, key: ManyPixels, value: Union[Color, Picture]
                    ) -> None:
        ...

    def __setitem__(self, key: Any, value: Any) -> None:
        # An animation spends its time in these lines. Whatever fails here is
        # explained by _assign(), so they check as little as they can.
        try:
            if type(key) is int:
                if type(value) is tuple:
                    self._pixels[key] = _pack(*value)
                    return
                if type(value) is int:
                    self._pixels[key] = value.to_bytes(3, "big")
                    return
            elif type(key) is tuple:
                x, y = key
                if type(x) is type(y) is int and 0 <= x < self._width:
                    self._pixels[y * self._width + x] = _colors.to_bytes(
                        value, self._device.layer > 0)
                    return
        except (struct.error, IndexError, OverflowError, TypeError,
                ValueError):
            pass
        self._assign(key, value)

    def _check_fit(self, key: object) -> None:
        """An image would shrink to what is left of a slice, or vanish."""
        axes = (zip(key, (self._width, self._height))
                if isinstance(key, tuple) else [(key, len(self))])
        if any(_crosses_an_edge(part, size) for part, size in axes):
            raise IndexError(
                f"the place for this image crosses the edge of the "
                f"{self._width}x{self._height} pixels. To show a part of it, "
                "paste() it into an image of that size, and show that")

    def _assign(self, key: object, value: object) -> None:
        indices, width, height = self._select(key)
        if _pictures.is_image(value):
            self._check_fit(key)
        on_layer = self._device.layer > 0
        data = (_colors.to_bytes(value, on_layer) if _is_one_pixel(key) else
                _pictures.to_pixels(value, width, height, on_layer))
        size = len(data) // len(indices) if indices else 1
        colors = struct.iter_unpack(f"{size}s", data)
        with self._draft.lock:
            for index, (color,) in zip(indices, colors):
                self._draft.pixels[index] = color

    def fill(self, color: Color) -> None:
        """Set every pixel to one colour, for the next show()."""
        self._device.check_open()
        pixel = _colors.to_bytes(color, self._device.layer > 0)
        self._draft.pixels[:] = [pixel] * len(self)

    def clear(self) -> None:
        """Set every pixel to black, or a layer's to clear, for show()."""
        self.fill(None if self.layer else 0)

    # Showing

    def _offer(self, frame: Optional[bytes], format: str) -> Optional[bool]:
        """Write the frame, or else the draft, and tell if that was all pixels.

        Return None if the driver has no room.
        """
        device, draft = self._device, self._draft
        pixels = draft.pixels.copy()
        whole = frame is not None or draft.is_whole(pixels)
        runs = [range(device.length)] if whole else draft.runs(pixels)
        self._triggers.warn_if_owned(runs)
        device.claim(runs)
        for run in runs:
            part = pixels[run.start:run.stop]
            data = frame or b"".join(
                map(_colors.with_opacity, part) if device.layer else part)
            if not device.offer(run.start, data, format):
                return None
        draft.shown = pixels
        return whole

    def _keep_frame_rate(self) -> None:
        """The driver paces only whole frames."""
        rate = self.frame_rate
        if rate:
            due = self._draft.shown_at + 1 / rate
            time.sleep(max(due - time.monotonic(), 0))

    def show(self, picture: Optional[Picture] = None, *,
             format: str = "rgb24", wait: bool = False) -> None:
        """Send the pixels that have been set, or a picture, as one update.

        A picture is bytes in the given format, a list of colours, a NumPy
        array or a Pillow image. In a fast animation the call returns while the
        frame is still on its way, unless `wait` is true.
        """
        device, draft = self._device, self._draft
        device.check_open()
        if picture is None and format != "rgb24":
            raise TypeError("format describes a picture, and there is none")
        format = _pictures.format_of(picture, format, device.layer > 0)
        frame = None if picture is None else _pictures.to_frame(
            picture, self._width, self._height, format)

        draft.attempted = draft.pixels.copy()
        now = time.monotonic()
        if now - draft.shown_at > PAUSE_SECONDS:
            self._triggers.survey()
            wait = True
        if frame is None and not draft.is_whole(draft.attempted):
            self._keep_frame_rate()
            now = time.monotonic()

        # The lock is free during each wait, so that other threads can go on.
        while True:
            with draft.lock:
                whole = self._offer(frame, format)
            if whole is not None:
                break
            device.wait_for_room()
        # The driver holds part of a frame back until it is asked to send it.
        if wait or not whole or device.has_failed():
            device.wait()
        draft.shown_at = time.monotonic() if whole else now

    # Closing

    def close(self) -> None:
        """Wait for the last update, and close. All but a layer stays lit."""
        with self._draft.lock:
            if self.closed:
                return
            # Every index now fails in __setitem__().
            self._pixels = []
            self._device.close()
        if self._draft.is_forgotten():
            warn(f"pixels of {self.name} were set but never shown: call "
                 "strip.show() after setting them")

    def _discard(self) -> None:
        """Close after an exception, which no other complaint should hide."""
        with self._draft.lock:
            self._pixels = []
            self._device.discard()

    def __enter__(self: Self) -> Self:
        self._device.check_open()
        return self

    def __exit__(self, kind: Optional[type], *_: object) -> None:
        if kind is None or kind is SystemExit:
            self.close()
        else:
            self._discard()

    # Unlike an atexit handler, this runs after all those of the program.
    def __del__(self) -> None:
        if not hasattr(self, "_draft"):
            return
        has_crashed = hasattr(sys, "last_value") and not hasattr(sys, "ps1")
        try:
            self._discard() if has_crashed else self.close()
        except StripError as error:
            warn(str(error))
