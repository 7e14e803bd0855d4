# SPDX-License-Identifier: GPL-2.0-only
"""The effects of the tools' library, compiled for the host."""

import ctypes
import functools
import tempfile
from pathlib import Path
from typing import Collection, List, Optional, Tuple

from board import build, host

NAMES = "breathe", "blink", "spin", "scan", "twinkle", "fire", "rainbow"
FULL = 65535

Color = Tuple[int, int, int]


class _Color(ctypes.Structure):
    _fields_ = [("channel", ctypes.c_uint16 * 3)]


class _Stage(ctypes.Structure):
    _fields_ = [("length", ctypes.c_uint), ("width", ctypes.c_uint),
                ("height", ctypes.c_uint), ("pixels", ctypes.c_char_p),
                ("gamma", ctypes.c_double * 3)]


class _Effect(ctypes.Structure):
    _fields_ = [("name", ctypes.c_char_p), ("color", _Color)]


@functools.cache
def _library() -> ctypes.CDLL:
    host.install("gcc", "libc6-dev")
    top = host.TOP / "tools/lib"
    sources = [*top.glob("effects/*.c"), *top.glob("text/color*.c"),
               top / "text/words.c", top / "text/unicode.c"]
    with tempfile.TemporaryDirectory() as folder:
        shared = Path(folder, "effects.so")
        host.run("gcc", "-shared", "-o", shared,
                 *build.objects(["gcc", "-fPIC"], sources, Path(folder)),
                 "-lm")
        library = ctypes.CDLL(str(shared))
    library.effect_find.restype = ctypes.POINTER(_Effect)
    return library


def draw(name: str, seconds: float, width: int, height: int = 1,
         color: Optional[Color] = None, gamma: float = 1,
         pixels: Optional[Collection[int]] = None,
         following: int = 0) -> List[Color]:
    """Return one frame in 16 bits. Pixels that take no part are black."""
    effect = _library().effect_find(name.encode())
    frame = (_Color * (width * height + following))()
    flags = None if pixels is None else bytes(
        index in pixels for index in range(len(frame)))
    stage = _Stage(len(frame), width, height, flags, (gamma,) * 3)
    _library().effect_draw(
        effect, ctypes.byref(stage),
        _Color(color) if color else effect.contents.color,
        ctypes.c_double(seconds), frame)
    return [(one.channel[0], one.channel[1], one.channel[2]) for one in frame]
