# SPDX-License-Identifier: GPL-2.0-only
"""play tells files that real programs have made from raw frames."""

import ctypes
import gzip
import lzma
import random
import struct
import zipfile

import pytest

from board import build, host
from media import distance
from tool import LIBRARY, SOURCES

NONE, UNSURE = range(2)
STILLS = ("jpg bmp tiff pam pbm pgm pfm png webp qoi pcx tga ico jp2 exr ppm "
          "sgi dpx sun xbm jls")
FILMS = ("gif mp4 mov mkv webm avi ogv y4m ts m2ts mpg vob m2v h264 flv wmv "
         "ivf nut rm")
SOUNDS = "aac flac m4a mp3 wav"
# Its header, as FPP's specification of version 2 lays it out
FSEQ = b"PSEQ" + struct.pack("<HBBHIIB13x", 32, 0, 2, 32, 9, 1, 50) + bytes(9)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """The bytes of a file of each kind, by its ending."""
    host.install("ffmpeg", "zstd")
    folder = tmp_path_factory.mktemp("media")
    host.run("ffmpeg", "-v", "error", "-f", "lavfi", "-i",
             "testsrc=size=32x32:rate=25:duration=0.4,format=yuv420p",
             *(word for end in STILLS.split()
               for word in ("-frames:v", "1", "-update", "1", f"a.{end}")),
             *(f"a.{end}" for end in FILMS.split()), cwd=folder)
    host.run("ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine=duration=0.2",
             *(f"a.{end}" for end in SOUNDS.split()), cwd=folder)
    host.run("zstd", "-q", "a.ppm", "-o", "a.zst", cwd=folder)
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        archive.write(folder / "a.ppm", "a.ppm")

    files = {path.suffix[1:]: path.read_bytes() for path in folder.iterdir()}
    return {**files, "fseq": FSEQ, "cut.ts": files["ts"][3 * 188:],
            "gz": gzip.compress(files["ppm"]), "xz": lzma.compress(b"P6"),
            "p3": b"P3\r\n# GIMP\r\n1 1\r\n255\r\n0 0 0\r\n"}


@pytest.fixture(scope="module")
def signature(tmp_path_factory):
    """The tool's own function, as it is called very often."""
    host.install("gcc", "libc6-dev")
    shared = tmp_path_factory.mktemp("signature") / "signature.so"
    host.run("gcc", "-shared", "-o", shared, *build.objects(
        ["gcc", "-O1", "-fPIC", f"-I{SOURCES}"],
        [SOURCES / "media/signature.c", LIBRARY / "text/words.c",
         LIBRARY / "text/unicode.c"], shared.parent))
    find = ctypes.CDLL(str(shared)).signature_find
    return lambda data: find(data, ctypes.c_size_t(len(data)),
                             ctypes.byref(ctypes.c_char_p()))


def test_each_kind_is_recognised_however_it_is_cut(files, signature):
    for end, data in files.items():
        right = signature(data)
        assert right not in (NONE, UNSURE), end
        # Its packets begin with four bytes of any value.
        first = 5 if end == "m2ts" else 1
        assert {signature(data[:size]) for size in range(first, 1025)} == \
            {UNSURE, right}, end


def test_frames_that_begin_like_a_file_are_frames(signature, seed):
    rng = random.Random(seed)
    for magic in (b"\xff\xd8\xff", b"\xff\xd8\xff\xe0", b"BM", b"G", b"GIF",
                  b"RIFF", b"P6\n", b"P6 3", b"P3\n#", b"P7\n", b"\x1f\x8b",
                  b"\x1f\x8b\x08", b"PK", b"II*", b"\0\0\1", b"PSEQ", b""):
        for rest in bytes(1024), b"\xff" * 1024, (magic or b"\1") * 1024:
            # The last is a comment, which may be of any length.
            if rest[:4] != b"P3\n#":
                assert signature(magic + rest) == NONE, (magic, rest[:4])
    for _ in range(5000):
        assert signature(rng.randbytes(1024)) == NONE
        assert signature(rng.randbytes(3) * 342) == NONE
    assert all(signature(bytes([grey]) * 1024) == NONE for grey in range(256))


def test_each_kind_plays_or_is_refused(files, media):
    """The colour bars are compared with ffmpeg's own PPM of them."""
    wanted, = media.pictures(files["ppm"], 4, 4)
    for end in *STILLS.split(), *FILMS.split(), "cut.ts":
        pictures = media.pictures(files[end], 4, 4)
        assert len(pictures) == (1 if end in STILLS.split() else 10), end
        if end not in ("pbm", "pgm", "xbm", "exr"):
            assert distance(pictures[0], wanted) < 40, end
    for end in *SOUNDS.split(), "zst", "zip", "gz", "xz":
        assert ("has no pictures" if end == "m4a" else "play takes") in \
            media.refused(files[end]), end
