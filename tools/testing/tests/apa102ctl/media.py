# SPDX-License-Identifier: GPL-2.0-only
"""Files for play, and its sources of frames on this machine."""

import struct
import subprocess
import zlib
from pathlib import Path

import native
from board import host
from board.strip import rgb24


def ppm(width, colors):
    return b"P6 %d %d 255\n" % (width, len(colors) // width) + rgb24(colors)


def png(width, pixels, bits=8):
    """A pixel has three values, or four with alpha."""
    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + \
            struct.pack(">I", zlib.crc32(name + data))

    rows = [b"\0" + b"".join(value.to_bytes(bits // 8, "big")
                             for pixel in pixels[at:at + width]
                             for value in pixel)
            for at in range(0, len(pixels), width)]
    header = struct.pack(">IIBB3x", width, len(rows), bits,
                         6 if len(pixels[0]) == 4 else 2)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + \
        chunk(b"IDAT", zlib.compress(b"".join(rows))) + chunk(b"IEND", b"")


def gif(width, pictures, milliseconds, clear=None):
    """Write up to 128 colours with no compression: each code is one byte."""
    palette = sorted({color for colors in pictures for color in colors})
    size = struct.pack("<HH", width, len(pictures[0]) // width)
    data = b"GIF89a" + size + b"\xf6\0\0" + rgb24(palette).ljust(384, b"\0")
    for colors, delay in zip(pictures, milliseconds):
        data += struct.pack("<3sBHBx", b"!\xf9\4", 9 if clear else 4,
                            delay // 10, palette.index(clear or palette[0]))
        data += b",\0\0\0\0" + size + b"\0\7"
        for at in range(0, len(colors), 100):
            codes = [128, *map(palette.index, colors[at:at + 100])]
            data += bytes([len(codes), *codes])
        data += b"\1\x81\0"
    return data + b";"


def enlarged(width, colors, new_width, new_height):
    height = len(colors) // width
    return [colors[y * height // new_height * width + x * width // new_width]
            for y in range(new_height) for x in range(new_width)]


def distance(colors, others):
    """Return the largest difference in any value."""
    return max(abs(a - b)
               for a, b in zip(rgb24(colors), rgb24(others), strict=True))


class Media:
    def __init__(self, folder):
        host.install("ffmpeg")
        self.reader = native.program(Path(__file__).with_name("media_user.c"))
        self.folder = folder

    def ffmpeg(self, *arguments):
        host.run("ffmpeg", "-v", "error", "-y", *arguments, cwd=self.folder)

    def convert(self, data, ending, *options):
        """Return what ffmpeg makes of a file."""
        (self.folder / "from").write_bytes(data)
        self.ffmpeg("-i", "from", *options, f"to.{ending}")
        return (self.folder / f"to.{ending}").read_bytes()

    def run(self, data, *numbers, name="file", **options):
        """The name "-" stands for a pipe."""
        if name != "-":
            (self.folder / name).write_bytes(data)
        return subprocess.run(
            [self.reader, name, *map(str, numbers)], cwd=self.folder,
            input=data if name == "-" else b"", capture_output=True,
            timeout=300, **options)

    def frames(self, data, width, height, *more, **options):
        """Return each frame's seconds, and its values in 16 bits."""
        done = self.run(data, width, height, *more, **options)
        assert (done.returncode, done.stderr.decode()) == (0, "")
        return [(frame[0], frame[1:]) for frame in struct.iter_unpack(
            f"=d{3 * width * height}H", done.stdout)]

    def pictures(self, *arguments, **options):
        return [list(zip(*[(round(value / 257) for value in values)] * 3))
                for _, values in self.frames(*arguments, **options)]

    def milliseconds(self, data, *more):
        return [round(1000 * seconds)
                for seconds, _ in self.frames(data, 2, 2, *more)]

    def refused(self, data, **options):
        """Return the message for a file of which nothing is shown."""
        done = self.run(data, 4, 4, **options)
        assert (done.returncode, done.stdout) == (1, b""), done.stderr
        return done.stderr.decode()
