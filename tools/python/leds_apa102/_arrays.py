# SPDX-License-Identifier: GPL-2.0-only
"""A NumPy array as the bytes of a frame."""

import sys
from typing import Any


def _arrange(array: Any, width: int, height: int, size: int) -> Any:
    """Return the array with a row for each pixel. A pixel has `size` values.

    A row of 1 is grey, and a row of 4 in a picture ends with the opacity.
    """
    count, shape = width * height, array.shape
    areas = [(height, width)] + [(width, 1)] * (height == 1)
    if shape in ((count, size), (count * size,)) or (
            shape[:-1] in areas and shape[-1] == size):
        return array.reshape(count, size)
    if size == 3 and (shape in (*areas, (count,), (count, 1)) or (
            shape[:-1] in areas and shape[-1] in (1, 4))):
        return array.reshape(count, -1)

    if shape[:2] == (width, height):
        advice = ". Rows come first: pass array.swapaxes(0, 1)"
    elif shape == (size, count):
        advice = ". Pixels come first: pass array.T"
    elif shape == (size, height, width):
        advice = ". Colours come last: pass array.transpose(1, 2, 0)"
    elif shape == (count, 4):
        advice = ". These LEDs have no white channel: pass array[:, :3]"
    elif len(shape) == 3 and shape[2] in (3, 4):
        advice = ". To scale it, pass PIL.Image.fromarray(array)"
    else:
        advice = ""
    raise ValueError(f"the array has the shape {shape}, but these pixels need "
                     f"{(count, size)} or {(height, width, size)}{advice}")


def _to_integers(numpy: Any, array: Any, top: int) -> Any:
    """Return the values on a scale from 0 to `top`. None may wrap round."""
    kind = array.dtype.kind
    if kind not in "biuf":
        raise TypeError(f"an array of {array.dtype} holds no colours; it must "
                        "have integers, floats or booleans")
    if kind == "b":
        return array * top
    if array.dtype == numpy.uint8 and top == 255 or not array.size:
        return array

    low, high = array.min(), array.max()
    if kind == "f":
        if numpy.isnan(low):
            raise ValueError("the array holds nan, as 0 / 0 gives. Pass "
                             "numpy.nan_to_num(array) to show that as black")
        # Arithmetic may overshoot a little.
        if not (float(low) > -0.49 / top and float(high) < 1 + 0.49 / top):
            raise ValueError(
                f"an array of floats goes from 0 to 1, but this one from "
                f"{low} to {high}. Pass array / 255 if it goes up to 255, or "
                "array.clip(0, 1)")
        return numpy.rint(array.astype(float) * top)
    # Clipping would turn each of these colours into full white.
    if array.shape[1] == 1 and int(low) >= 0 and top < int(high) <= 0xffffff:
        raise ValueError(
            f"an array with one integer for each pixel is grey, from 0 to "
            f"{top}, but this one goes up to {high}. If it holds colours such "
            "as 0xff8800, pass array.tolist()")
    if int(low) < 0 or int(high) > top:
        raise ValueError(
            f"an array of integers goes from 0 to {top}, but this one from "
            f"{low} to {high}. Pass array.clip(0, {top})" + (
                ', or for 16 bits use show(array, format="rgb48le")'
                if int(low) >= 0 and int(high) <= 65535 else ""))
    return array


def to_bytes(array: Any, width: int, height: int, format: str) -> bytes:
    numpy = sys.modules["numpy"]
    top, dtype = (65535, "<u2") if format.endswith("le") else (255, "u1")
    has_opacity = format.startswith("rgba")
    is_rgba_list = has_opacity and array.shape == (width * height, 4)
    size = 4 if format == "lbgr32" or is_rgba_list else 3
    if "numpy.ma" in sys.modules and numpy.ma.isMaskedArray(array):
        array = array.filled(0)
    if format == "lbgr32" and array.dtype.kind not in "iu":
        raise TypeError("lbgr32 takes an array of integers")

    pixels = _to_integers(
        numpy, _arrange(numpy.asarray(array), width, height, size), top)
    if pixels.shape[1] == 1:
        pixels = pixels.repeat(3, axis=1)
    if has_opacity and pixels.shape[1] == 3:
        pixels = numpy.column_stack([pixels, numpy.full(len(pixels), top)])
    elif not has_opacity and pixels.shape[1] != size:
        pixels = numpy.rint(pixels[:, :3] * (pixels[:, 3:] / float(top)))
    return bytes(pixels.astype(dtype).tobytes())
