# SPDX-License-Identifier: GPL-2.0-only
"""A Pillow image as the bytes of a frame."""

import importlib
import sys
from typing import Any

EXIF_ORIENTATION = 0x0112


def _from_deep_grey(image: Any, is_from_file: bool) -> Any:
    """Scale the modes I and F to 8 bits, where convert() would clip them."""
    mode = image.mode
    if mode.startswith("I;16"):
        # Older versions of Pillow convert only some of these modes.
        image = sys.modules["PIL.Image"].frombytes(
            "I", image.size, image.tobytes(), "raw",
            "I;16" if mode == "I;16L" else mode)
    low, high = image.getextrema()
    # Before version 10, Pillow opens a file of 16 bits in the mode I.
    has_16_bits = mode.startswith("I;16") or (
        mode == "I" and (is_from_file or high > 255))
    top = 65535 if has_16_bits else 255
    if not 0 <= low <= high <= top:
        raise ValueError(f"an image of the mode {mode} goes from 0 to {top}, "
                         f"but this one from {low} to {high}")
    return image.convert("F").point(
        lambda value: value * (255 / top) + 0.5).convert("L")


def _convert(image: Any, is_from_file: bool, mode: str) -> Any:
    """Return the image in RGBA, or in RGB with black behind what is clear."""
    if image.mode[0] in "IF":
        image = _from_deep_grey(image, is_from_file)
    elif image.mode == "La":
        image = image.convert("LA")
    if image.mode in ("RGB", "L") and "transparency" not in image.info:
        return image.convert(mode)
    if image.mode in ("CMYK", "HSV", "LAB", "RGBX", "YCbCr"):
        return image.convert("RGB").convert(mode)

    image = image.convert("RGBA")
    if mode == "RGBA":
        return image
    black = sys.modules["PIL.Image"].new("RGB", image.size)
    black.paste(image, mask=image)
    return black


def _fit(image: Any, width: int, height: int) -> Any:
    """Scale to a panel with empty margins, or stretch along a strip."""
    pillow = sys.modules["PIL.Image"]
    if height == 1 and image.width == 1:
        image = image.transpose(pillow.TRANSPOSE)
    size = width, height
    if width > 1 and height > 1:
        scale = min(width / image.width, height / image.height)
        size = (max(round(image.width * scale), 1),
                max(round(image.height * scale), 1))

    # Shrinking averages. Enlarging repeats pixels, to keep pixel art sharp.
    small = min(size[0], image.width), min(size[1], image.height)
    image = image.resize(small, pillow.BOX).resize(size, pillow.NEAREST)
    whole = pillow.new(image.mode, (width, height))
    whole.paste(image, ((width - size[0]) // 2, (height - size[1]) // 2))
    return whole


def to_bytes(image: Any, width: int, height: int, mode: str) -> bytes:
    if not image.width or not image.height:
        raise ValueError(f"the image is empty: its size is {image.size}")
    if not width or not height:
        return b""
    is_from_file = image.format is not None
    # A camera stores a photo as its sensor lay, and notes which side is up.
    if "exif" in image.info and image.getexif().get(EXIF_ORIENTATION, 1) != 1:
        image = importlib.import_module("PIL.ImageOps").exif_transpose(image)

    image = _convert(image, is_from_file, mode)
    if image.size != (width, height):
        image = _fit(image, width, height)
    return bytes(image.tobytes())
