# SPDX-License-Identifier: GPL-2.0-only
"""Commands on layers: over a picture, over each other, and with off."""

import json
import signal

import pytest

from board import image
from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from checking import check_only
from layers import layer
from media import distance, gif, png
from support import on
from tool import PANEL, TWELVE, frames, users, wait_for_frames

ENDLESS = [["rainbow"], ["effect", "spin"], ["fill", "red"],
           ["set", "3", "red"], ["bar", "50"], ["flash", "--count", "999"],
           ["play", "--fps", "50", "/dev/urandom", "--format", "rgb24"]]
# Red with an opacity of 128/255, over blue
PURPLE = (128, 0, 127)


@pytest.fixture
def over(strip, start):
    """over(priority, word, ...) gives a Process once it has drawn."""
    def over(priority, *words):
        process = start(*words, "--layer", str(priority))
        until(lambda: any(
            f"apa102-layer:\t{priority}\n" in info and "lock:" in info
            for info in strip.board.run(
                f"for f in /proc/$(cat {process.pid_file})/fdinfo/*; do "
                "cat $f; echo @; done")[1].split("@")), "the layer")
        return process

    strip.write(rgb24([BLUE] * strip.length))
    return over


def picture(strip):
    return strip.board.read(f"/sys/class/misc/{strip.name}/frame")


@on(TWELVE)
@pytest.mark.parametrize("words", ENDLESS, ids=lambda words: words[0])
def test_it_covers_the_picture_until_it_dies_or_off(strip, over, ctl, words):
    process = over(7, *words)
    until(lambda: strip.colors() != [BLUE] * 12, "the layer's colours")
    assert picture(strip) == rgb24([BLUE] * 12)
    process.stop(signal.SIGKILL)
    strip.expect([BLUE] * 12)

    process = over(7, *words)
    ctl("off")
    assert strip.colors() == [BLACK] * 12 and not strip.get("layers")
    assert process.wait() == (0, "", "")
    ctl("on")
    assert strip.colors() == [BLUE] * 12


@on(TWELVE)
@pytest.mark.parametrize("words, shown", [
    (["fill", "#ff000080"], [PURPLE] * 12),
    (["fill", "rgba(255,0,0,0.2)", "50%"], [(26, 0, 204)] * 12),
    (["set", "0-2", "red", "1", "transparent", "2", "off"],
     [RED, BLUE, BLACK] + [BLUE] * 9),
    (["bar", "50", "#ff000080", "--pixels", "0-3"],
     [PURPLE] * 2 + [(0, 0, 127)] * 2 + [BLUE] * 8),
    (["effect", "blink", "#ff000080", "--speed", "0.001"], [PURPLE] * 12)])
def test_transparency_is_real(strip, over, ctl, words, shown):
    process = over(1, *words)
    strip.expect(shown)
    assert [word for word in ctl("show").split() if ":" not in word] == [
        bytes(color).hex() for color in shown]
    assert process.stop(signal.SIGINT) == (0, "", "")
    assert strip.colors() == [BLUE] * 12


@on(TWELVE)
def test_a_still_layer_stays_for_its_time(strip, over, ctl):
    strip.transfers()
    ctl("fill", "red", "--layer", "3", "--time", "0.5")
    lit, *_, gone = strip.transfers()
    assert gone.start_ns - lit.start_ns > 0.4e9
    assert strip.colors() == [BLUE] * 12


@on(TWELVE)
def test_on_one_priority_the_later_wins_without_a_gap(strip, over, ctl):
    low, first = over(5, "set", "11", "white"), over(10, "set", "0-5", "red")
    strip.expect([RED] * 6 + [BLUE] * 5 + [WHITE])
    strip.updates()
    second = over(10, "set", "0-2", "green")
    third = over(10, "set", "3-5", "green")
    assert first.wait() == (0, "", "")
    assert not any(BLUE in frame[:6] for frame in frames(strip))

    ctl("set", "0", "transparent", "--layer", "10", "--time", "0")
    ctl("fill", "red")
    strip.expect([RED] + [GREEN] * 5 + [RED] * 5 + [WHITE])
    assert not (low.done() or second.done() or third.done())


@on(TWELVE)
def test_flash_leaves_all_below_running(strip, start, over, ctl):
    fade = start("fade", "green", "--time", "1h")
    wait_for_frames(strip)
    bar = over(10, "bar", "100", "--pixels", "0-3")
    strip.updates()
    ctl("flash", "red", "--count", "2", "--pixels", "2-")
    seen = [frame[:3] for frame in frames(strip)]
    changes = [now[2] for before, now in zip([None] + seen, seen)
               if now != before]
    assert changes[changes.index(RED):] == [RED, BLACK, RED, BLACK, WHITE]
    assert all(frame[:2] == [WHITE] * 2 for frame in seen)
    assert not fade.done() and not bar.done()


@on(TWELVE)
def test_off_names_only_a_lit_layer_of_another_program(strip, ctl, warned):
    strip.set(fill="0000ff")
    file = layer(strip, 30)
    ctl("off")
    file.write(rgb24([GREEN] * 12))
    message = warned("off")
    assert "stays lit" in message and "layer 30 (process " in message
    # It cannot be switched off, so it must not keep toggle from switching on.
    ctl("toggle")
    assert picture(strip) == rgb24([BLUE] * 12)


@on(TWELVE)
def test_toggle_ends_a_layer_and_on_lights_below_it(strip, over, ctl):
    ctl("off")
    process = over(9, "set", "0", "red")
    ctl("toggle")
    assert strip.colors() == [BLACK] * 12 and process.wait().status == 0
    over(9, "set", "0", "red")
    ctl("on")
    assert strip.colors() == [RED] + [BLUE] * 11


@on(TWELVE)
def test_nothing_saved_has_a_layer(strip, board, over, ctl):
    process = over(9, "fill", "red")
    ctl("save", "--picture", "--file", "/tmp/layered.conf")
    process.stop(signal.SIGTERM)
    ctl("fill", "green")
    ctl("restore", "--file", "/tmp/layered.conf")
    board.sh("rm /tmp/layered.*")
    assert strip.colors() == [BLUE] * 12


@on(TWELVE)
def test_info_and_check_name_the_layers(strip, board, over, ctl):
    assert "layers             none\n" in ctl("info")
    assert "hides" not in check_only(board, TWELVE)
    pids = [int(board.get(over(*words).pid_file))
            for words in [(20, "set", "0", "red"), (4, "fill", "black")]]
    assert json.loads(ctl("info", "--json"))["layers"] == [
        {"priority": 4, "pid": pids[1],
         "program": "/usr/bin/apa102ctl fill black --layer 4"},
        {"priority": 20, "pid": pids[0],
         "program": "/usr/bin/apa102ctl set 0 red --layer 20"}]
    named = f"4 (process {pids[1]}: /usr/bin/apa102ctl fill black --layer 4)"
    assert named in ctl("info")
    assert json.loads(ctl("info", "--json", before=users(strip)[1]))[
        "layers"][0] == {"priority": 4, "pid": None, "program": None}

    def finding():
        line, = [line for line in check_only(board, TWELVE).splitlines()
                 if "hides its picture on 12 of 12" in line and named in line]
        return line.partition(":")[0]

    assert finding() == "note"
    ctl("fill", "transparent", "--layer", "20", "--time", "0")
    assert finding() == "problem"


@on(TWELVE)
@pytest.mark.parametrize("timeout", ["0.5", "never"])
def test_listen_gives_the_lamp_back(strip, over, listen, ctl, timeout):
    listener = listen("--layer", "50", timeout=timeout)
    for color in RED, GREEN:
        strip.updates()
        listener.send(bytes([0x41, 0, 11, 1, 0, 0, 0, 0, 0, 36]) +
                      rgb24([color] * 12))
        until(lambda: [color] * 12 in frames(strip), "the show")
        if timeout == "never":
            # This outlasts the time after which it lets go of a picture.
            strip.board.sh("sleep 1.2")
            assert strip.get("layers") == "50"
            strip.board.sh("apa102ctl off; apa102ctl on")
        until(lambda: not strip.get("layers"), "the layer's end")
        strip.write(rgb24([BLUE] * 12))
        strip.expect([BLUE] * 12)


@on(PANEL)
def test_a_picture_keeps_its_transparency(strip, board, over):
    """It is 2x2 on a panel of 3x2, so the last column is a margin."""
    board.put("/tmp/clear.pam", b"P7\nWIDTH 2\nHEIGHT 2\nDEPTH 4\nMAXVAL 255\n"
              b"ENDHDR\n" + bytes([*RED, 128, *WHITE, 0, *BLACK, 255, *GREEN,
                                   255]))
    over(1, "play", "/tmp/clear.pam", "--loop", "--fps", "10")
    strip.expect(strip.shape.spread(
        [PURPLE, BLUE, BLUE, BLACK, GREEN, BLUE, BLUE], BLACK))


@pytest.mark.once
@on(TWELVE)
@pytest.mark.parametrize("ending", ["gif", "mov"])
def test_ffmpeg_keeps_transparency(strip, board, media, ending):
    """A GIF is passed on whole, and a video is scaled by ffmpeg."""
    if ending == "gif":
        data = gif(2, [[WHITE, RED]], [100], clear=WHITE)
    else:
        data = media.convert(png(2, [(*WHITE, 0), (*RED, 128)]), ending,
                             "-c:v", "qtrle")
    board.put("/tmp/clear", data)
    board.sh("cp /usr/bin/apa102ctl /tmp")
    strip.set(fill="0000ff")
    strip.updates()
    libraries = "/usr/lib/aarch64-linux-gnu"
    board.sh(f"LD_LIBRARY_PATH={libraries}/blas:{libraries}/lapack "
             f"{board.enter(image.examples_root())} /tmp/apa102ctl play "
             "/tmp/clear --layer 1", timeout=300)
    *seen, after = frames(strip)
    shown, = {tuple(frame) for frame in seen} - {(BLUE,) * 12}
    assert distance(shown, [BLUE] * 6 +
                    [RED if ending == "gif" else PURPLE] * 6) <= 1
    assert after == [BLUE] * 12


@on(TWELVE)
def test_the_17th_layer_and_wrong_lines_change_nothing(strip, refused):
    for words, message in [
            ("fill red --layer 0", "from 1 to 255"),
            ("rainbow --layer 256", "from 1 to 255"),
            ("flash --count 0", "the count must"),
            ("flash black", "would not blink"),
            ("bar 40 --time 1", "--layer 10"),
            ("off --layer 3", "fill transparent --layer")]:
        assert message in refused(2, *words.split())
    for _ in range(16):
        layer(strip, 1)
    for words in ["flash"], ["listen", "--layer", "1"]:
        assert "has 16 layers already" in refused(1, *words)
    assert strip.colors() == [BLACK] * 12


@on(TWELVE)
def test_a_still_layer_ends_with_its_strip(strip, over):
    process = over(1, "fill", "red")
    strip.unbind()
    assert process.wait().status == 1 and "is gone" in process.err()
