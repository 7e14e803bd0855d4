# SPDX-License-Identifier: GPL-2.0-only
"""The examples of the README and the manual, as written, with real clients.

A comment "tested: NAME" marks each; the test of that name runs it.
"""

import itertools
import re
import textwrap

import pytest

from board import host, image
from board.agent import until
from board.attached import Attached, spidev_node
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, Strip, rgb24
from board.tree import Node
from formulas import milliamps
from sd_card import BoardWithCard
from support import on

STRIP = Node(60)
RING = Node(12)
SPIDEV = spidev_node()
PANEL = Node(256, {"apa,matrix-width": 16, "apa,matrix-height": 16,
                   "apa,serpentine": True, "apa,class-leds": 0})
SWITCHED = Node(4, supply=True)

README = (host.TOP / "README.md").read_text()
RECIPES = (host.TOP / "Documentation/leds/apa102/recipes.rst").read_text()
EXAMPLES = dict(re.findall(r"(?s)<!-- tested: (\w+) -->\n```sh\n(.*?)```",
                           README))
for page in host.TOP.glob("Documentation/leds/apa102/*.rst"):
    for name, block in re.findall(
            r"\.\. tested: (\w+)\n\.\. code-block:: \w+\n\n((?:\t.*\n|\n)+)",
            page.read_text()):
        EXAMPLES[name] = textwrap.dedent(block)


@pytest.fixture
def bash(board):
    """Run a script in Debian's own shell, among Debian's own programs."""
    root = image.examples_root()
    libraries = "/usr/lib/aarch64-linux-gnu"
    board.sh("mkdir -p /tmp/bin; cp /usr/bin/apa102ctl /tmp/bin")

    def bash(script):
        board.put("/tmp/example", "cd /tmp; PATH=$PATH:/tmp/bin\n"
                  f'sudo() {{ "$@"; }}\n{script}')
        return board.sh(
            f"LD_LIBRARY_PATH={libraries}/blas:{libraries}/lapack "
            f"{board.enter(root)} /bin/bash -e /tmp/example", timeout=600)

    return bash


@pytest.fixture
def example(request):
    return EXAMPLES[request.node.originalname.removeprefix("test_")]


@pytest.fixture
def during_a_stream(strip, board, bash):
    """Run a script while blue frames play, with one before each command."""
    def run(script):
        board.put("/tmp/blue", bytes(BLUE) * 60)
        stream.append(board.start(
            "shell", "apa102ctl play --loop --fps 30 /tmp/blue"))
        until(lambda: strip.colors()[-1] == BLUE, "the stream")
        bash(f"trap 'cat /tmp/blue > /dev/apa102' DEBUG\n{script}")
        assert not stream[0].done()

    stream = []
    yield run
    for call in stream:
        board.sh("apa102ctl off")
        assert call.result() == 0


def frames(strip):
    return [[tuple(update[at + 3:at:-1])
             for at in range(4, 4 + 4 * strip.length, 4)]
            for update in strip.updates()]


def shown(strip):
    """Return what the LEDs showed after each update since the last call."""
    seen = []
    for update in strip.updates():
        strip.chain.feed(update)
        seen.append([tuple(light[:3]) for light in strip.chain.lights()])
    return seen


def put_module(board):
    board.sh("mkdir -p /tmp/leds_apa102")
    for path in host.TOP.glob("tools/python/leds_apa102/*.py"):
        board.put(f"/tmp/leds_apa102/{path.name}", path.read_bytes())


def test_every_example_has_a_test():
    assert {f"test_{name}" for name in EXAMPLES} <= set(globals())


@on(STRIP)
@pytest.mark.parametrize("shell", ["busybox", "bash", "dash"])
def test_readme(strip, board, example, shell, request):
    def run(script):
        board.put("/tmp/lines", script)
        (board.sh if shell == "busybox" else request.getfixturevalue("bash"))(
            f"{shell.replace('busybox', 'sh')} -e /tmp/lines")

    orange, purple = (255, 136, 0), (255, 0, 255)
    lines = example.splitlines()
    for line, colors in zip(lines, [
            [orange] * 60, [RED, GREEN, BLUE] + [orange] * 57]):
        run(line)
        strip.expect(colors)
    run("\n".join(lines[2:]))
    for color in BLACK, purple, BLACK:
        until(lambda: strip.colors()[3] == color, "a heartbeat")


@pytest.fixture
def on_spidev(board):
    """The board's shell is root already, so sudo has nothing to do."""
    strip = Attached(board, SPIDEV, 144)
    strip.paste = lambda name: strip.run(
        f'sudo() {{ "$@"; }}\n{EXAMPLES[name]}')
    strip.paste("attach")
    yield strip
    strip.remove()
    board.sh("rm -rf /etc/apa102/attached")


def test_attach(on_spidev, example):
    assert example.strip() in README
    on_spidev.set(fill="100000")
    on_spidev.expect([(16, 0, 0)] * 60)
    assert on_spidev.get("current_limit_ma") == "500"


def test_detach(on_spidev):
    on_spidev.paste("detach")
    assert on_spidev.driver() == "spidev"


def test_attach_changes(on_spidev):
    assert on_spidev.paste("attach_changes").endswith(
        ": leds=144 max_ma=500 speed=8000000 zone=left:0-71 "
        "zone=right:72-143\n")


def test_feeds(on_spidev):
    left, right = re.findall(r"at most 4000 mA, now (\d+)",
                             on_spidev.paste("feeds"))
    assert 3900 < int(left) <= 4000 and right == "150"


def test_attach_takes_a_map(on_spidev, board):
    """It needs Python. The file is gone by the time of the next boot."""
    root = image.examples_root()
    board.put("/usr/bin/apa102-ledmap", f"#!/bin/sh\nexec {board.enter(root)} "
              '/usr/bin/python3 /tmp/apa102-ledmap "$@"\n')
    tool = host.TOP / "tools/apa102-ledmap"
    board.sh("mkdir -p /tmp/ledmap")
    for file in tool / "apa102-ledmap", *tool.glob("ledmap/*.py"):
        board.put(f"/tmp/{file.relative_to(tool)}", file.read_bytes())
    board.put("/tmp/gaps.json", "[1, -1, 1, 1]")
    board.sh("chmod +x /usr/bin/apa102-ledmap\n"
             "apa102ctl attach --once map=/tmp/gaps.json width=2 serpentine")
    on_spidev.write(rgb24([RED, WHITE, GREEN, BLUE]))
    on_spidev.expect([RED, BLUE, GREEN])

    board.put("/tmp/my map, $(1).json", '{"width": 2, "map": [3, -1, 0, 1]}')
    board.sh("apa102ctl attach --once 'map=/tmp/my map, $(1).json'\n"
             "rm /tmp/my*.json /usr/bin/apa102-ledmap")
    on_spidev.run("apa102ctl attach max_ma=400; apa102ctl detach --once\n"
                  "apa102ctl attach --saved")
    assert (on_spidev.get("width"), on_spidev.get("height")) == ("2", "2")
    on_spidev.write(rgb24([RED, WHITE, GREEN, BLUE]))
    on_spidev.expect([GREEN, BLUE, BLACK, RED])


@on(STRIP)
def test_readme_stops_its_heartbeat(strip, board):
    stop = re.search(r"stop it with\s`(.*?)`", README)[1]
    board.sh(EXAMPLES["readme"] + stop)
    strip.expect([RED, GREEN, BLUE, BLACK] + [(255, 136, 0)] * 56)
    strip.set(fill="0000ff")
    strip.expect([BLUE] * 60)


@on(STRIP)
def test_readme_tool(strip, board, example):
    board.sh(example)
    assert len({tuple(frame) for frame in frames(strip)}) > 3


@pytest.mark.once
@pytest.mark.parametrize("node, words", [
    (Node(60, {"spi-max-frequency": None, "apa,class-leds": 0}),
     "no current limit"),
    (Node(60, {"spi-max-frequency": None, "apa,class-leds": 0,
               "apa,max-current-milliamp": 500}), "current limit 500 mA"),
    (Node(2, spidev=True), "shares this bus")])
def test_the_log_reads_as_it_is_quoted(attach, board, node, words):
    bus = attach(node).device.partition(".")[0]
    log = "\n".join(board.log()).replace(f"{bus}.", "spi0.")
    page = host.TOP / "Documentation/leds/apa102/power.rst"
    quoted, = re.findall(f"(?m)^    (.*spi0.*{words}.*)", page.read_text())
    assert quoted in log


@on(STRIP)
def test_one_pixel(strip, bash, example):
    bash(example)
    strip.expect([BLACK] * 5 + [(128, 32, 0)])


@on(STRIP)
def test_part_of_a_frame(strip, bash, example):
    bash(example)
    assert strip.colors() == [BLACK] * 10 + [RED, BLUE] + [BLACK] * 48


@on(STRIP)
@pytest.mark.parametrize("shell", ["bash", "during_a_stream"])
def test_status_led(strip, shell, example, request):
    request.getfixturevalue(shell)(example)
    for color in GREEN, BLACK, GREEN:
        until(lambda: strip.colors()[:2] == [color, BLUE], "a blink")


@pytest.mark.once
@on(STRIP)
def test_triggers(strip, as_root, example):
    assert "heartbeat " in as_root(example)
    until(lambda: strip.colors()[0] == RED, "a heartbeat")
    until(lambda: strip.colors()[1:5] == [BLUE] * 3 + [BLACK], "a flash")


@on(STRIP)
def test_brightnessctl(strip, bash, example):
    bash(example)
    strip.expect([(51, 51, 51)])


@pytest.fixture
def as_root(board):
    """Run a script in the board's own shell, where /etc can be written."""
    yield lambda script: board.sh(f'sudo() {{ "$@"; }}\n{script}')
    board.sh("rm -rf /etc/apa102")


@pytest.mark.once
@on(STRIP)
def test_two_zones(strip, as_root, example):
    as_root(example)
    assert [strip.get_led(name, "pixels") for name in ("left", "right")] == [
        "0-29", "30-59"]


@pytest.mark.once
@on(STRIP)
def test_a_zone(strip, as_root, example):
    as_root(EXAMPLES["two_zones"] + example)
    strip.expect([(128, 32, 0)] * 30 + [BLUE] * 30)


@pytest.mark.once
@on(STRIP)
def test_long_strip(strip, board, as_root, example):
    as_root(example)
    assert board.list(strip.led("*")) == ["apa102:shelf", "apa102:status"]


@pytest.mark.once
@on(STRIP)
def test_zones(strip, as_root, bash, example):
    as_root(EXAMPLES["long_strip"])
    bash(example)
    for color in RED, BLACK, RED:
        strip.expect([color] * 5 + [(0, 0, 51)] * 55)


@pytest.mark.once
@on(STRIP)
def test_three_gammas(strip, as_root, example):
    as_root(example)
    assert strip.colors() == [(56, 64, 74)] * 60


@pytest.mark.once
@on(SWITCHED)
def test_power_off(strip, as_root, example):
    as_root(example)
    assert strip.get("power_off_ms") == "30000"


@pytest.mark.once
@on(SWITCHED)
def test_resting_supply(strip, as_root, example):
    as_root(example)
    strip.unbind()
    strip.bind()
    as_root("apa102ctl restore")
    assert strip.get("power_off_ms") == "30000"


@on(STRIP)
def test_keep_lit(strip, bash, example):
    bash(example)
    strip.expect([(1, 1, 1)])
    strip.set(keep_lit=0)
    strip.expect([])


@on(STRIP)
def test_breathe(strip, during_a_stream, example):
    during_a_stream(example)
    strip.updates()
    seen = []

    def first_rise():
        seen.extend(tuple(update[7:4:-1]) for update in strip.updates())
        breaths = seen[seen.index(BLACK):] if BLACK in seen else []
        tops = [n for n, color in enumerate(breaths) if color[0] > 200]
        return tops and breaths[:tops[0] + 1]

    rise = until(first_rise, "a breath")
    assert rise == sorted(rise) and len(set(rise)) > 3
    assert all(abs(green - red * 96 / 255) <= 1 and not blue
               for red, green, blue in seen)


@pytest.mark.once
@on(RING)
@pytest.mark.parametrize("is_on", [True, False], ids=["on", "off"])
def test_voice_assistant(strip, board, example, is_on):
    def expect_the_lamp():
        until(lambda: board.run("pidof apa102ctl")[0], "the effect's end")
        strip.expect(lamp if is_on else [])

    def begin(state, channels):
        # A pipe ends only when no effect holds it open.
        assert board.sh(f"/tmp/ring {state} 2>&1 | cat") == ""
        until(lambda: {channel for color in strip.colors()
                       for channel in range(3) if color[channel]} == channels,
              state)

    board.put("/tmp/ring", example)
    board.sh("chmod +x /tmp/ring; apa102ctl fill 2700K")
    lamp = strip.colors()
    board.sh(":" if is_on else "apa102ctl off")
    for state in [("listen", {2}), ("think", {1, 2}), ("speak", {1}),
                  ("error", {0})]:
        begin(*state)
    # Nothing follows the last state, as after a crash of the assistant.
    expect_the_lamp()

    for ending in "/tmp/ring idle", "kill -9 $(pidof apa102ctl)":
        begin("think", {1, 2})
        board.sh(ending)
        expect_the_lamp()

    begin("think", {1, 2})
    board.sh("apa102ctl off; apa102ctl on")
    assert strip.colors() == lamp


@pytest.mark.once
@on(RING)
def test_alert(strip, board, bash, example):
    fade = board.start("shell", "apa102ctl fade blue --time 1h")
    until(lambda: "OFDLCK" in board.sh("cat /proc/locks"), "the fade")
    bash(f"make() {{ false; }}\n{example}")
    firsts = [frame[0] for frame in shown(strip)]
    assert [color for color, _ in itertools.groupby(firsts)].count(RED) == 5
    assert not fade.done() and not strip.get("layers")
    board.sh("apa102ctl off")
    assert fade.result() == 0


@pytest.mark.once
@on(RING)
def test_show_over_a_lamp(strip, board, bash, example):
    """Only this machine may send, though the recipe lets the network in."""
    example = example.replace("0.0.0.0", "127.0.0.1")
    board.sh(f"{{\n{example}\n}} > /tmp/heard 2>&1")
    lamp = strip.colors()
    until(lambda: b"listening" in board.read("/tmp/heard"), "the listener")
    board.put("/tmp/packet", bytes([0x41, 0, 11, 1, 0, 0, 0, 0, 0, 36]) +
              rgb24([GREEN] * 12))
    bash("cat packet > /dev/udp/127.0.0.1/4048")
    strip.expect([GREEN] * 12)
    strip.expect(lamp)
    assert BLACK not in lamp
    board.sh("kill $(pidof apa102ctl)")
    until(lambda: board.run("pidof apa102ctl")[0], "the listener's end")


@pytest.mark.once
@on(STRIP)
def test_layers(strip, board, bash, example):
    film, _, rest = example.partition(" &\n")
    bash("ffmpeg -v error -y -f lavfi -i color=blue:16x16:r=5:d=200 "
         f"-c:v mpeg4 video.mp4\n{film} 2> /tmp/played &")
    until(lambda: strip.colors()[11][2] > 250, "the film", 120)
    blue = strip.colors()[11]
    below = [GREEN] * 4 + [BLACK] * 6 + [blue] * 50
    board.sh(f"{{\n{rest}\n}} >> /tmp/played 2>&1")
    seen = shown(strip)
    assert [RED] * 60 in seen and seen[-1] == below
    board.sh("pidof ffmpeg; kill $(pidof apa102ctl)")
    strip.expect([blue] * 60)
    board.sh("kill -9 $(pidof ffmpeg)")
    until(lambda: board.run("pidof ffmpeg")[0], "the film's end")
    assert board.read("/tmp/played") == b""


@pytest.mark.once
@on(RING)
def test_readme_layers(strip, board, example):
    board.sh(f"{{\n{example}\n}} > /tmp/played 2>&1")
    assert [RED] * 12 in shown(strip)
    assert strip.colors()[:10] == [GREEN] * 4 + [BLACK] * 6
    end = strip.colors()[11]
    until(lambda: strip.colors()[11] != end, "the rainbow")
    board.sh("apa102ctl off")
    until(lambda: board.run("pidof apa102ctl")[0], "the commands' end")
    assert board.read("/tmp/played") == b""


@pytest.mark.once
@on(RING)
def test_veil(strip, board, example):
    strip.set(fill="ffffff")
    board.sh(example.replace("1h", "0.5"))
    assert [(64, 64, 64)] * 12 in shown(strip)
    assert strip.colors() == [WHITE] * 12


@pytest.mark.once
@on(RING)
def test_layer_in_python(strip, board, bash, example):
    put_module(board)
    strip.set(fill="0000ff")
    bash(f"python3 - << EOF\n{example}EOF")
    assert shown(strip)[-2:] == [
        [RED] + [(128, 0, 127)] * 3 + [BLUE] * 8, [BLUE] * 12]


@pytest.mark.once
@on(RING)
def test_progress_bar(strip, bash, example):
    bash("mkdir photos backup; touch photos/{a,'b c',d}.jpg\n" + example)
    assert bash("ls backup") == "a.jpg\nb c.jpg\nd.jpg\n"
    seen = shown(strip)
    bars = [[BLUE] * lit + [BLACK] * (12 - lit) for lit in (4, 8, 12)]
    assert seen[:3] == bars and [GREEN] * 12 in seen
    assert seen[-1] == [BLACK] * 12


@pytest.mark.once
def test_network_and_disk(boot, example):
    """The loopback interface plays the part of eth0."""
    board = boot([RING], machine=BoardWithCard)
    card = board.find_card()
    board.sh("modprobe leds-apa102; ip link set lo name eth0\n"
             "ip link set eth0 up")
    strip = Strip(board, RING)
    assert board.sh(f'sudo() {{ "$@"; }}\n{example}') == ""
    strip.set(fill="0000ff")
    until(lambda: strip.colors()[:4] == [GREEN, BLACK, (51, 0, 0), BLUE],
          "a link and a heartbeat")

    for pixel, color, work in [
            (0, BLACK, "ping -c 1 127.0.0.1"),
            (1, (255, 144, 0), f"dd if={card} of=/dev/null bs=1M count=1")]:
        strip.updates()
        until(lambda: board.sh(work) and
              color in [frame[pixel] for frame in shown(strip)], work)


@pytest.mark.once
@on(RING)
def test_sunrise(strip, board, example):
    board.put("/tmp/sunrise", example)
    assert board.sh("sh /tmp/sunrise 2s 2>&1") == ""
    rise = [frame[0] for frame in shown(strip) if frame[0] != BLACK]
    assert rise[0] == (1, 0, 0) and rise[-1] == (255, 160, 75)
    assert rise == sorted(rise) and len(set(rise)) > 3

    call = board.start("shell", "sh /tmp/sunrise 3s")
    until(lambda: 1 < strip.colors()[0][0] < 255, "the dawn")
    board.sh("apa102ctl off")
    assert call.result() == 0
    strip.expect([])

    for ending in "apa102ctl off; apa102ctl fill blue", "apa102ctl fill blue":
        call = board.start("shell", "sh /tmp/sunrise 100s")
        until(lambda: 1 < strip.colors()[0][0] < 255, "the dawn")
        board.sh(ending)
        assert call.result() == 0
        assert strip.get("brightness") == "255"
        strip.expect([(0, 0, 255)] * strip.length)


@pytest.mark.once
@on(RING)
def test_rainbow(strip, board, bash, example):
    put_module(board)
    bash(f"python3 - << EOF\n{example}EOF")
    wheel = [RED, (255, 255, 0), GREEN, (0, 255, 255), BLUE, (255, 0, 255)]
    seen = shown(strip)
    assert len(seen) == 60
    assert [frame[::2] for frame in seen[::2]] == [
        wheel[step:] + wheel[:step] for step in range(6)] * 5


@pytest.mark.once
@on(PANEL)
def test_gif_on_a_panel(strip, board, bash, example):
    host.install("python3-pil")
    cat = board.folder / "cat.gif"
    host.run("/usr/bin/python3", "-c", f"""if True:
        from PIL import Image
        grey, blue = (Image.new("RGB", (32, 32), color)
                      for color in ("#808080", "blue"))
        grey.save("{cat}", save_all=True, append_images=[blue], duration=300)
        """)
    board.put("/tmp/cat.gif", cat.read_bytes())
    bash(f"{{\n{example}\n}} > /tmp/played 2>&1")
    # (128 / 255) ** 2.2 * 255
    grey = (56, 56, 56)
    for color in grey, BLUE, grey:
        until(lambda: strip.colors() == [color] * 256, "the GIF", 120)

    board.sh(re.search(r"``(apa102ctl set .*?)``", RECIPES)[1])
    for color in grey, BLUE:
        strip.expect_frame(([color] * 14 + [RED] * 2) * 2 + [color] * 224)
    board.sh("apa102ctl off")
    until(lambda: board.run("pidof apa102ctl")[0], "the GIF's end")
    strip.expect([])
    assert board.read("/tmp/played") == b""


@pytest.mark.once
@on(PANEL)
def test_video_straight_to_the_device(strip, board, bash, example):
    """Every frame that ffmpeg makes arrives, in order."""
    options = re.search(r"(?s)video.mp4 (.*) -y", example)[1]
    bash("ffmpeg -v error -y -f lavfi -i testsrc2=size=64x48:rate=30:"
         "duration=1.5 -vf hue=h=7*n -c:v mpeg4 video.mp4\n"
         f"{example.rstrip()} {options} copy")
    copy = board.read("/tmp/copy")
    pixels = list(zip(copy[::3], copy[1::3], copy[2::3]))
    assert len(pixels) == 45 * 256 and strip.get("frame_rate") == "30"
    assert frames(strip)[-45:] == [
        strip.shape.spread(pixels[at:at + 256], BLACK)
        for at in range(0, len(pixels), 256)]


@pytest.mark.once
@on(PANEL)
def test_play_a_gif(strip, board, bash, example):
    """It is pixel art of 2x1, whose white is clear."""
    host.install("python3-pil")
    cat = board.folder / "cat.gif"
    host.run("/usr/bin/python3", "-c", f"""if True:
        from PIL import Image
        first, last = (Image.frombytes("P", (2, 1), bytes(indexes))
                       for indexes in ([1, 1], [0, 2]))
        for picture in first, last:
            picture.putpalette({rgb24([WHITE, RED, GREEN])})
        first.save("{cat}", save_all=True, append_images=[last], disposal=2,
                   duration=[300, 900], transparency=0, optimize=False)""")
    board.put("/tmp/cat.gif", cat.read_bytes())
    bash(example)
    ended = board.now()
    first, last = strip.transfers()
    assert ended - first.start_ns / 1e9 > 1 and last.start_ns > first.start_ns
    strip.expect_frame([BLACK] * 64 + ([BLACK] * 8 + [GREEN] * 8) * 8)


def transparent(board):
    """Make a picture whose bands of white are clear, half clear and opaque.

    Return each band's brightness over black.
    """
    host.install("python3-pil")
    path = board.folder / "clear.png"
    alphas = [0, 64, 128, 255]
    host.run("/usr/bin/python3", "-c", f"""if True:
        from PIL import Image
        alphas = bytes(alpha for alpha in {alphas} for _ in range(64 * 16))
        picture = Image.new("RGB", (64, 64), "white")
        picture.putalpha(Image.frombytes("L", (64, 64), alphas))
        picture.save("{path}")""")
    board.put(f"/tmp/{path.name}", path.read_bytes())
    return alphas


def assert_bands(strip, alphas):
    strip.sync()
    colors = strip.colors()
    assert colors[:32] == [BLACK] * 32
    # The second row of each band is far enough from the scaler's blur.
    for band, alpha in enumerate(alphas):
        row = colors[64 * band + 16:64 * band + 32]
        assert all(abs(value - alpha) <= 5 for rgb in row for value in rgb)


@pytest.mark.once
@on(PANEL)
def test_transparent_webm_with_the_decoder_that_is_advised(strip, board, bash):
    decoder = re.search(r"``(-c:v \S+)``", RECIPES)[1]
    alphas = transparent(board)
    strip.set(fill="0000ff")
    bash("ffmpeg -y -i clear.png -pix_fmt yuva420p -lossless 1 clear.webm\n" +
         EXAMPLES["video_straight_to_the_device"].replace(
             "-i video.mp4", f"{decoder} -i clear.webm"))
    assert_bands(strip, alphas)


def test_all_advice_on_ffmpeg_has_the_filter_that_is_tested():
    """Other pages, manual pages and the tools' messages give such lines."""
    tested = re.search(r"-vf (\S*scale=)",
                       EXAMPLES["video_straight_to_the_device"])[1]
    paths = [host.TOP / "README.md", *host.TOP.glob("Documentation/**/*.rst")]
    paths += [path for path in host.TOP.glob("tools/**/*.[ch1]")
              if host.TOP / "tools/testing" not in path.parents]
    advice = [(path.name, line) for path in paths for line in re.findall(
        r"(?:ffmpeg -i|-vf) .*", path.read_text().replace("\\-", "-"))]
    assert {"recipes.rst", "play.rst"} <= {name for name, _ in advice}
    assert not [(name, line) for name, line in advice
                if tested not in line]


@on(PANEL)
def test_limit(strip, bash, example):
    assert bash(example) == "5496\n"
    strip.sync()
    assert strip.colors() != [WHITE] * 256
    assert 5400 < milliamps(strip.lights()) <= 5500
