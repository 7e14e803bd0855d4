# SPDX-License-Identifier: GPL-2.0-only
"""Many colours, in whatever form a program has them, as the bytes of a frame.

NumPy and Pillow are never imported: a program that has an array or an image
has imported its library already.
"""

import itertools
import numbers
import os
import sys
from typing import Any, Iterable, Protocol, Union

from . import _colors
from ._colors import Color, brief
from ._device import PIXEL_SIZES


class ArrayOrImage(Protocol):
    """What NumPy's arrays and Pillow's images have in common."""

    @property
    def __array_interface__(self) -> Any: ...


Picture = Union[bytes, bytearray, memoryview, ArrayOrImage, Iterable[Color],
                Iterable[Iterable[Color]]]


def _is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_image(value: object) -> bool:
    return _is_a(value, "PIL.Image", "Image")


def _is_one_color(value: Any, count: int, on_layer: bool) -> bool:
    """Tell one colour from a picture of `count` pixels."""
    sizes = (3, 4) if on_layer else (3,)
    if value is None:
        return on_layer
    if _is_a(value, "numpy", "ndarray"):
        return value.shape in ((), (3,))
    if isinstance(value, (bytes, bytearray)):
        return len(value) == 3
    if not isinstance(value, (tuple, list)):
        return isinstance(value, (str, numbers.Number))
    if not value or not all(isinstance(v, numbers.Real) for v in value):
        return False
    if isinstance(value, tuple):
        return True
    if len(value) == count and count in sizes and 0 < max(value) <= 255:
        raise ValueError(
            f"{value} could be one colour, or a colour for each of the "
            f"{count} pixels. Write {tuple(value)} for one, or a list of "
            f"{count} tuples")
    return len(value) in sizes and len(value) != count and max(value) <= 255


def _from_buffer(view: memoryview, count: int, format: str) -> bytes:
    if view.format not in ("B", "c") and not (
            view.format == "H" and format.endswith("le")):
        raise TypeError(f"the items of this buffer have the type "
                        f"{view.format!r}, and are not the bytes of a frame")
    size = PIXEL_SIZES[format]
    if view.nbytes != count * size:
        fitting = "".join(f'. For {name}, use show(data, format="{name}")'
                          for name, other in PIXEL_SIZES.items()
                          if view.nbytes == count * other)
        raise ValueError(f"{count} pixels take {count * size} bytes of "
                         f"{format}, not {view.nbytes}{fitting}")
    return view.tobytes()


def _from_colors(picture: Any, width: int, height: int,
                 on_layer: bool) -> bytes:
    count = width * height
    # The numbers of a grey or palette image would pass for shades of blue.
    if type(picture).__name__ == "ImagingCore" and picture.mode != "RGB":
        raise TypeError(f"getdata() of an image of the mode {picture.mode} "
                        "gives no colours. Pass the image itself")
    try:
        # One too many is enough to refuse, and the iterator may be endless.
        colors = list(itertools.islice(picture, count + 1))
    except TypeError:
        if hasattr(picture, "__iter__"):
            raise
        raise TypeError(f"{brief(picture)} is neither a colour nor a list of "
                        "colours, bytes, an array or an image") from None
    if len(colors) == height != count and all(
            isinstance(row, list) and len(row) == width for row in colors):
        colors = [color for row in colors for color in row]
    if len(colors) > count:
        raise ValueError(f"{count} pixels take {count} colours, but there are "
                         "more. A colour is one item, such as (255, 136, 0)")
    if len(colors) < count:
        advice = (f"As rows, they are {height} lists of {width} colours"
                  if height > 1 and colors and isinstance(colors[0], list) else
                  "To set fewer pixels, assign to a slice")
        raise ValueError(f"{count} pixels take {count} colours, but there are "
                         f"{len(colors)}. {advice}")
    if on_layer:
        return b"".join(_colors.with_opacity(_colors.to_bytes(color, True))
                        for color in colors)
    return b"".join(map(_colors.to_bytes, colors))


def format_of(picture: object, format: str, on_layer: bool) -> str:
    """Return what to convert it to. Only bytes are just what `format` says."""
    keeps_opacity = on_layer and format == "rgb24" and (
        _is_a(picture, "numpy", "ndarray") or not _is_buffer(picture))
    return "rgba32" if keeps_opacity else format


def _is_buffer(value: Any) -> bool:
    try:
        memoryview(value)
    except TypeError:
        return False
    return True


def _convert(picture: Any, width: int, height: int, format: str) -> bytes:
    if _is_a(picture, "numpy", "ndarray"):
        from . import _arrays
        return _arrays.to_bytes(picture, width, height, format)
    if _is_buffer(picture):
        return _from_buffer(memoryview(picture), width * height, format)

    if format not in ("rgb24", "rgba32"):
        raise TypeError(f'format="{format}" is for bytes and NumPy arrays')
    if is_image(picture):
        from . import _images
        return _images.to_bytes(picture, width, height,
                                "RGBA" if format == "rgba32" else "RGB")
    return _from_colors(picture, width, height, format == "rgba32")


def to_frame(picture: Any, width: int, height: int, format: str) -> bytes:
    """Convert what show() is given."""
    count = width * height
    if format not in PIXEL_SIZES:
        raise ValueError(f"there is no format {brief(format)}; the formats "
                         f"are {', '.join(PIXEL_SIZES)}")
    if isinstance(picture, (str, os.PathLike)):
        raise TypeError("show() takes no text. For a colour, call "
                        "strip.fill(colour) and then strip.show(). For a "
                        "file, pass PIL.Image.open(path)")
    is_flat_frame = isinstance(picture, (bytes, bytearray)) or (
        count == 1 and _is_a(picture, "numpy", "ndarray"))
    if not is_flat_frame and _is_one_color(picture, count, False) and not (
            isinstance(picture, list) and len(picture) == count):
        raise TypeError("show() takes a colour for each pixel. For one colour,"
                        " call strip.fill(colour) and then strip.show()")
    return _convert(picture, width, height, format)


def to_pixels(value: Any, width: int, height: int,
              on_layer: bool = False) -> bytes:
    """Convert what is assigned to several pixels: one colour, or one each."""
    if _is_one_color(value, width * height, on_layer):
        return _colors.to_bytes(value, on_layer) * (width * height)
    return _convert(value, width, height, format_of(value, "rgb24", on_layer))
