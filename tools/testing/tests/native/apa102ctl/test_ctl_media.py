# SPDX-License-Identifier: GPL-2.0-only
"""What play makes of pictures and videos, with this machine's ffmpeg."""

import os
import signal
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE
from media import distance, enlarged, gif, png, ppm
from pseudo_terminal import PseudoTerminal
from support import noise

ART = noise(16)
STEPS = [[color] * 4 for color in (RED, GREEN, BLUE)]
DELAYS = [100, 30, 700]
ANIMATION = gif(2, STEPS, DELAYS)
CHECKS = [(WHITE, BLACK)[(x + y) % 2] for y in range(64) for x in range(64)]
# White hides under what is clear.
ALPHAS = [0, 64, 128, 255]
BANDS = png(32, enlarged(1, [(*WHITE, alpha) for alpha in ALPHAS], 32, 32))


def greys(*values):
    return [(value,) * 3 for value in values]


@pytest.mark.parametrize("data, colors", [
    (b"P1\n# a\n3 2\n010\n1 1\n0", greys(255, 0, 255, 0, 0, 255)),
    (b"P4 3 2\n\x5f\xdf", greys(255, 0, 255, 0, 0, 255)),
    (b"P2 3 2 15\n0 1 2 # a\n3 4 15\n", greys(0, 17, 34, 51, 68, 255)),
    (b"P5 3 2 255#a\n\n #\0\1\xff", greys(10, 32, 35, 0, 1, 255)),
    (b"P5 3 2 1020 " + b"\0\4\3\xfc" * 3, greys(1, 255) * 3),
    (b"\xef\xbb\xbfP3\r\n3\t2\r\n510\r\n" + b"510 0 20\r\n" * 6,
     [(255, 0, 10)] * 6),
    (b"P7\nWIDTH 3\nHEIGHT 2\nDEPTH 2\nMAXVAL 3\nTUPLTYPE GRAYSCALE_ALPHA\n"
     b"ENDHDR\n" + b"\3\0\3\1\2\3" * 2, greys(0, 85, 170) * 2)])
def test_netpbm_needs_no_ffmpeg(media, data, colors):
    stream = data + b"\n" + ppm(3, ART[:6]) + data
    assert media.pictures(stream, 3, 2, name="-", env={"PATH": "/absent"}) == \
        [colors, ART[:6], colors]


@pytest.mark.parametrize("data, cause", [
    (b"P1 2 2 0 1 2 0", "larger"), (b"P2 1 1 9 10", "larger"),
    (b"P3 1 1 9 1 -2 3", "not a number"), (b"P3 1 1 9 1 2", "middle"),
    (b"P4 9 1 a", "middle"), (b"P5 1 1 65536 aa", "header"),
    (b"P5 0 1 255 a", "header"), (b"P6 65535 65535 255 a", "middle"),
    (b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 9\nTUPLTYPE CMYK\nENDHDR\nabcd",
     "header")])
def test_a_broken_netpbm_picture(media, data, cause):
    assert cause in media.refused(data)


def test_a_picture_keeps_its_shape_on_a_panel(media):
    wide, tall = media.pictures(
        ppm(2, [RED, GREEN]) + ppm(1, [RED, GREEN]), 4, 4)
    assert wide == [BLACK] * 4 + [RED, RED, GREEN, GREEN] * 2 + [BLACK] * 4
    assert tall == [BLACK, RED, RED, BLACK] * 2 + \
        [BLACK, GREEN, GREEN, BLACK] * 2
    assert media.pictures(ppm(99, [RED] * 99), 3, 3) == \
        [[BLACK] * 3 + [RED] * 3 + [BLACK] * 3]


def test_a_picture_is_stretched_along_a_strip(media):
    assert media.pictures(ppm(2, [RED, GREEN, (55, 0, 0), GREEN]), 6, 1) == \
        [[(155, 0, 0)] * 3 + [GREEN] * 3]


def test_the_widest_picture_on_two_of_the_longest_strips(media):
    row = [RED] * 65534 + [GREEN]
    stretched = [RED] * 131068 + [GREEN] * 2
    assert media.pictures(ppm(65535, row), 131070, 1) == [stretched]
    assert media.pictures(ppm(1, row), 1, 131070) == [stretched]


def test_detail_is_averaged_by_area(media):
    def share(index, led):
        start, end = Fraction(7 * led, 3), Fraction(7 * led + 7, 3)
        return max(min(index + 1, end) - max(index, start), 0) * Fraction(3, 7)

    colors = noise(49)
    (_, values), = media.frames(ppm(7, colors), 3, 3)
    assert values == pytest.approx([
        257 * sum(share(at % 7, x) * share(at // 7, y) * color[channel]
                  for at, color in enumerate(colors))
        for y in range(3) for x in range(3) for channel in range(3)], abs=1)


@pytest.mark.parametrize("side, panel", [(4, 8), (4, 7), (103, 4), (160, 7)])
def test_pixel_art_stays_sharp(media, side, panel):
    colors = enlarged(4, ART, side, side)
    shown, = media.pictures(
        png(side, colors) if panel == 7 else gif(side, [colors], [0]),
        panel, panel)
    assert set(shown) == set(ART)
    assert panel == 7 or shown == enlarged(4, ART, panel, panel)


def test_photos_and_videos_are_averaged(media):
    checks = png(64, CHECKS)
    for data in checks, media.convert(checks, "jpg"), \
            media.convert(checks, "mp4", "-pix_fmt", "yuv420p"):
        shown, = media.pictures(data, 4, 4)
        assert distance(shown, greys(128) * 16) <= 3


def test_a_video_has_the_shape_that_it_has_on_a_screen(media):
    """Its pixels are twice as wide as high."""
    data = media.convert(png(1, [WHITE]), "mp4", "-vf",
                         "scale=720:720,setsar=2,format=yuv420p")
    assert media.pictures(data, 4, 4) == \
        [[BLACK] * 4 + [WHITE] * 8 + [BLACK] * 4]
    assert media.pictures(data, 60, 1) == [[WHITE] * 60]


def test_16_bits_arrive(media):
    for pixel in (1, 258, 65535), (3, 774, 65535, 65535 // 3):
        (_, values), = media.frames(png(1, [pixel], 16), 1, 1)
        assert values == (1, 258, pixel[-1])


def test_clear_is_black(media):
    wanted = enlarged(1, greys(*ALPHAS), 4, 4)
    assert media.pictures(BANDS, 4, 4) == [wanted]
    assert media.pictures(gif(2, [[WHITE, RED]], [0], WHITE), 2, 1) == \
        [[BLACK, RED]]
    for ending, codec, pixels in [("webm", "libvpx-vp9", "yuva420p"),
                                  ("webm", "libvpx", "yuva420p"),
                                  ("mov", "qtrle", "argb")]:
        shown, = media.pictures(media.convert(
            BANDS, ending, "-c:v", codec, "-pix_fmt", pixels,
            "-auto-alt-ref", "0"), 4, 4)
        assert distance(shown, wanted) <= 4, codec


def test_svg(media):
    data = b"""<?xml version="1.0"?>\n<!-- a -->\n<svg width="8" height="4"
        xmlns="http://www.w3.org/2000/svg"><path d="M0 0h4v4H0" fill="red"/>
        </svg>"""
    assert media.pictures(data, 2, 1) == [[RED, BLACK]]


def test_only_the_first_picture_of_a_photo_shows(media):
    """Phones append a depth map or a gain map."""
    data = b"".join(media.convert(png(16, greys(value) * 256), "jpg")
                    for value in (200, 50))
    assert media.pictures(data, 1, 1, name="a.jpg") == [greys(200)]
    assert media.pictures(data, 1, 1, name="a.MJPEG") == \
        [greys(200), greys(50)]


def test_each_frame_has_its_own_time(media):
    assert media.pictures(ANIMATION, 2, 2, name="-") == STEPS
    assert media.milliseconds(ANIMATION, 3) == DELAYS * 3
    # Browsers read a delay of 0 so too.
    assert media.milliseconds(gif(2, STEPS, [0, 20, 0])) == [100, 20, 100]
    video = media.convert(ANIMATION, "mp4", "-vf", "fps=50,scale=16:16")
    assert media.milliseconds(video) == [20] * 42


def ffmpeg_with(media, arguments):
    """Return an environment in which ffmpeg gets these in place of "$@"."""
    (media.folder / "ffmpeg").write_text(
        f"#!/bin/sh\nexec /usr/bin/ffmpeg {arguments}\n")
    (media.folder / "ffmpeg").chmod(0o755)
    return {"PATH": str(media.folder)}


def test_a_gif_is_as_slow_as_in_a_browser(media):
    """From 7.1 on, ffmpeg keeps a delay of 10 ms. The option makes 5.1 too."""
    frames = media.frames(gif(2, STEPS, [10, 20, 10]), 2, 2, 2,
                          env=ffmpeg_with(media, '-min_delay 1 "$@"'))
    assert [seconds for seconds, _ in frames] == \
        pytest.approx([0.1, 0.02, 0.1] * 2)


def test_a_video_whose_size_changes_loops(media):
    for side in 32, 16:
        (media.folder / f"{side}.webm").write_bytes(media.convert(
            gif(2, STEPS, [100] * 3), "webm", "-c:v", "libvpx", "-vf",
            f"scale={side}:{side},format=yuv420p"))
    video = media.convert(b"ffconcat version 1.0\nfile 32.webm\nfile 16.webm",
                          "webm", "-c", "copy")
    for shown, colors in zip(media.pictures(video, 2, 2, 2), STEPS * 4,
                             strict=True):
        assert distance(shown, colors) <= 8


@pytest.mark.parametrize("ending", ["mp4", "mkv"])
def test_a_video_that_was_cut_without_encoding_loops(media, ending):
    """Its first frames refer to some that are gone."""
    media.ffmpeg("-f", "lavfi", "-i", "testsrc=s=64x48:r=10:d=4", "-g", "10",
                 "-pix_fmt", "yuv420p", "-x264-params", "open-gop=1", "a.mp4")
    media.ffmpeg("-ss", "1.5", "-i", "a.mp4", "-c", "copy", f"cut.{ending}")
    video = (media.folder / f"cut.{ending}").read_bytes()
    once = media.pictures(video, 2, 2)
    assert len(once) >= 25 and media.pictures(video, 2, 2, 2) == once * 2


def test_a_loop_too_long_to_keep_in_memory(media):
    pixels = 256 * 256
    data = gif(1, [[color] for color in noise(45)], [20] * 45)
    once = media.run(data, 256, 256).stdout
    assert len(once) == 45 * (8 + 6 * pixels) > 16 << 20
    assert media.run(data, 256, 256, 3).stdout == once * 3


def test_a_name_is_only_a_name(media):
    for name in "-i", "concat:a|b", "a%03d.png", "'a \"$(b);.m3u8":
        assert media.pictures(png(4, ART), 4, 4, name=name) == [ART]


def test_no_other_file_is_opened(media):
    (media.folder / "a.gif").write_bytes(ANIMATION)
    other = bytes(media.folder / "a.gif")
    hls = b"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n%s\n" % other
    for data in hls, b"ffconcat version 1.0\nfile a.gif\n":
        assert "is a playlist" in media.refused(data, name="a.mp4")
    # ffmpeg knows this index of subtitles, which has a second file.
    assert "whitelist" in media.refused(b"# VobSub index file, v7\n\0",
                                        name="a.mp4")


def test_damage_is_an_error(media):
    photo = png(64, noise(64 * 64))
    for data in photo[:-200], media.convert(photo, "jpg")[:-400]:
        message = media.refused(data)
        assert "file" in message and "\n    " in message
        assert "0x" not in message and "/proc" not in message
    assert "Invalid data" in media.refused(bytes(1000), name="a.mov")

    video = media.convert(ANIMATION, "mkv", "-c:v", "rawvideo", "-vf",
                          "fps=25,scale=32:32,format=yuv420p")
    done = media.run(video[:len(video) // 2], 2, 2)
    assert done.returncode == 1 and b"file is damaged" in done.stderr
    looped = media.run(video[:len(video) // 2], 2, 2, 3)
    assert (looped.returncode, looped.stdout) == (0, done.stdout * 3)
    assert looped.stderr.count(b"warning: file is damaged") == 1
    assert "damaged" in media.refused(ANIMATION[:-6])
    for data in ANIMATION[:-1], ANIMATION + b"\r\n" + bytes(99):
        assert media.pictures(data, 2, 2) == STEPS


def test_ffmpegs_errors_are_explained(media):
    """Only the headers of the last two are made, after their standards."""
    video = media.convert(ANIMATION, "mp4", "-vf", "scale=16:16")
    heic = b"\0\0\0\x18ftypheic\0\0\0\0mif1heic"
    webp = b"RIFF\x24\0\0\0WEBPVP8X\x0a\0\0\0\2" + bytes(9) + \
        b"ANIM\6\0\0\0" + bytes(6)
    for data, cause in [(video[:video.index(b"moov") - 9], "is cut off"),
                        (png(8, noise(64))[:-40], "is damaged"),
                        (heic, "is a HEIC"), (webp, "is an animated WebP")]:
        for name in "file", "-":
            assert cause in media.refused(data, name=name)


def test_an_ffmpeg_that_lacks_an_option_is_too_old(media):
    assert "needs ffmpeg 5.1" in media.refused(
        ANIMATION, env=ffmpeg_with(media, '"$@" -newer_option 1 out'))


@pytest.mark.parametrize("name", ["a.gif", "a.JPG", "a.mp4", "a.fseq"])
def test_a_failed_download(media, name):
    for data, cause in [
            (b"404: Not Found", "only text, as after a failed download"),
            (b"\n\n\n<!DOCTYPE html>\n", "begins:\n    <!DOCTYPE html>"),
            (b"<html>\r\n<head>", "a web page"),
            (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull")]:
        assert cause in media.refused(data, name=name, env={"PATH": "/absent"})


@pytest.mark.parametrize("name", ["frames", "frames.gif"])
def test_only_a_newline_may_follow_raw_frames(media, name):
    frame = bytes(value for color in ART for value in color)
    for end in b"", b"\n":
        assert media.pictures(frame + end, 4, 4, name=name) == [ART]
    assert name in media.refused(frame + b"x", name=name)


def test_a_missing_or_broken_ffmpeg(media):
    alone = {"PATH": str(media.folder)}
    assert "apt install" in media.refused(ANIMATION, env=alone)
    (media.folder / "ffmpeg").touch()
    assert "Permission denied" in media.refused(ANIMATION, env=alone)


def state(pid):
    """Return a process's name, state, parent, group, session and terminal."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[1:7]
    except (FileNotFoundError, ProcessLookupError):
        return ["", "Z", ""]


def test_ffmpeg_has_no_terminal_and_ends_with_a_killed_command(media):
    """Nobody reads the frames, so both wait at a full pipe."""
    (media.folder / "file").write_bytes(
        gif(64, [CHECKS] * 200, [20] * 200))
    with PseudoTerminal(media.reader, media.folder / "file", "64",
                        "64") as terminal:
        command = str(terminal.process.pid)
        pid, = until(lambda: [
            pid for pid in filter(str.isdigit, os.listdir("/proc"))
            if state(pid)[0:3:2] == ["(ffmpeg)", command]], "ffmpeg")
        assert state(pid)[5] == "0" != state(command)[5]
        assert not [fd for fd in range(3)
                    if "pts" in os.readlink(f"/proc/{pid}/fd/{fd}")]
        # Stopped, it cannot notice that its pipe has closed.
        os.kill(int(pid), signal.SIGSTOP)
        terminal.process.kill()
        until(lambda: state(pid)[1] == "Z", "the end of ffmpeg")


def test_a_redirected_file_may_begin_anywhere(media):
    (media.folder / "file").write_bytes(b"head" + ANIMATION)
    with open(media.folder / "file", "rb", buffering=0) as file:
        file.seek(4)
        assert subprocess.check_output(
            [media.reader, "-", "2", "2"], stdin=file) == \
            media.run(ANIMATION, 2, 2).stdout
