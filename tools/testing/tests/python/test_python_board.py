# SPDX-License-Identifier: GPL-2.0-only
"""leds_apa102 in Debian's Python, on the driver."""

import re
import struct
import textwrap

import pytest

from board import host
from board.agent import until
from board.attached import Attached, spidev_node
from board.strip import BLACK, BLUE, GREEN, RED, WHITE, rgb24
from board.tree import Node
from session import Session
from support import noise, on, wire

pytestmark = pytest.mark.once

EIGHT = Node(8)
DESK = Node(8, {"label": "Desk", "apa,max-current-milliamp": 400})
PANEL = Node(12, {"apa,matrix-width": 4, "apa,matrix-height": 3,
                  "apa,serpentine": True, "apa,class-leds": 0})
DEEP = Node(2, {"compatible": "newstar,hd108"})
ZONED = Node(8, children=[{"reg": 1, "apa,pixel-count": 3, "label": "Left"},
                          {"reg": 4, "apa,pixel-count": 2},
                          {"reg": 6, "label": "status"}])
SPIDEV = spidev_node()

ORANGE = 255, 136, 0
MANUAL = (host.TOP / "Documentation/leds/apa102/python.rst").read_text()
FIRST, PIXELS, DOT, PICTURES, SETTINGS = map(textwrap.dedent, re.findall(
    r"\.\. code-block:: python\n\n((?:\t.*\n|\n)+)", MANUAL))


@pytest.fixture(scope="module")
def sessions():
    started = {}
    yield started
    for board, session in started.items():
        if not board.lost:
            session.stop()


@pytest.fixture
def python(board, sessions):
    if board not in sessions:
        sessions[board] = Session(board)
    yield sessions[board]
    sessions[board].failure("s.close()")


@on(EIGHT)
def test_the_manual_on_a_strip(strip, python):
    python(FIRST)
    python(PIXELS)
    assert strip.updates() == [
        wire([RED] + [(0, 0, 32)] * 7),
        wire([ORANGE, GREEN, GREEN, GREEN, RED, BLUE, ORANGE, BLUE])]

    python(DOT)
    dots = [[WHITE if i == step % 8 else BLACK for i in range(8)]
            for step in range(24)]
    assert strip.updates() == [*map(wire, dots), wire([BLACK] * 8)]

    assert python(SETTINGS) == "8 pixels draw 8 mA"
    assert [strip.get(name) for name in (
        "current_limit_ma", "brightness", "gamma", "frame_rate")] == \
        ["500", "128", "2.20", "0"]
    assert python("print({'numpy', 'PIL'} & set(sys.modules))") == "set()"


@on(PANEL)
def test_the_manual_on_a_panel(strip, python):
    python("""
        from PIL import Image
        os.chdir("/tmp")
        logo = Image.new("RGBA", (16, 12), (255, 255, 255, 0))
        logo.paste((0, 0, 255, 255), (0, 0, 8, 8))
        logo.save("logo.png")""")
    python(PICTURES)
    ramp = [BLACK, (85, 0, 0), (170, 0, 0), RED] * 3
    logo = [BLUE, BLUE, BLACK, BLACK] * 2 + [BLACK] * 3 + [GREEN]
    assert strip.updates() == [wire(strip.shape.spread(frame, BLACK))
                               for frame in (ramp, logo)]

    assert python("""
        s = Strip()
        s.clear()
        s[1:3, 1:] = ["red", "green", "blue", "white"]
        s[3, 0] = "red"
        s.show()
        print(s, s[2, 1], s[:, 2][1])""") == \
        "<Strip apa102, 4x3 pixels> (0, 255, 0) (0, 0, 255)"
    strip.expect_frame([BLACK, BLACK, BLACK, RED, BLACK, RED, GREEN, BLACK,
                        BLACK, BLUE, WHITE])
    assert "no column 4: the columns are 0-3" in python.failure("s[4, 0] = 0")


@on(PANEL)
def test_an_image_never_shrinks_at_an_edge(strip, python):
    python("""
        from PIL import Image
        s, sprite = Strip(), Image.new("RGB", (2, 2), "red")""")
    for place in "3:5, 0:2", "-1:1, 0:2", "0:2, 2:4", "4:6, :", "11:13":
        assert re.match("IndexError: .*edge of the 4x3.*paste",
                        python.failure(f"s[{place}] = sprite")), place
    python("s[-2:, 1:3] = s[0:0] = sprite; s[3:9, 0] = 'blue'; s.show()")
    strip.expect_frame([BLACK] * 3 + [BLUE] + [BLACK, BLACK, RED, RED] * 2)


SPELLINGS = """
    Sky-Blue|rebecca purple|red 40%|warm white 12.5 %|f80|0xF80|#f808|123456
    #ff880080|ff880080|ffff80000000|#f80 20%|(255, 136, 0)|[1 2 3]|{1,2,3} 100%
    rgb(255,136,0)|RGB: 1, 2, 3|rgb(100%, 20%, 0)|rgba(255,136,0,0.4)
    rgb(255 136 0 / 20%)|rgb:100% 0 40%|rgb:255 0 0 40%|hsv:32,100,100
    hsv(360deg, 40%, 80%)|hsl(200,60,70)|hsla(32,100%,50%,.2) 60%|1000K|2700k
    6500 kelvin|5035K 50%|15000K|\ufeffred\xa0|255|f808|0xff880080|12345678
    red 101%|red40%|999K|256,0,0|1,2,3,4|(1,2,3]|100%,0,0|rgb(1.5,2,3)|rde
    rgb(101%,0,0)|rgba(300,0,0,0.5)|rgba(1,2,3,2)|rgb:1,2,3,0.5|hsv(361,0,0)
    hsl(0,101,0)|-1,0,0|rgb()|red 1.%|# f80"""


@on(EIGHT)
def test_text_gives_the_colour_that_the_tool_shows(strip, board, python):
    spellings = re.split(r"\||\n +", SPELLINGS)[1:]
    board.put("/tmp/spellings", "\n".join(spellings).encode() + b"\n")
    by_tool = board.sh(f"""
        while read -r text; do
            apa102ctl fill -- "$text" 2> /dev/null &&
                xxd -p -l3 {strip.dev} || echo refused
        done < /tmp/spellings""").split()
    by_module = python(f"""
        s = Strip()
        for text in {spellings!a}:
            try:
                s[0] = text
                print(bytes(s[0]).hex())
            except ValueError:
                print("refused")
        s.show()""").split()
    assert dict(zip(spellings, by_module)) == dict(zip(spellings, by_tool))
    assert by_tool.index("refused") == spellings.index("255")


@on(EIGHT)
@pytest.mark.parametrize("format", ["rgb24", "lbgr32"])
def test_only_what_was_set_changes(strip, python, format):
    strip.set(format=format, fill="0000ff")
    python("s = Strip(); s[1] = s[5] = s[-1] = 'red'")
    strip.sync()
    assert strip.colors() == [BLUE] * 8
    strip.transfers()
    python("s.show()")
    assert strip.updates() == [wire(
        [BLUE, RED, BLUE, BLUE, BLUE, RED, BLUE, RED])]

    strip.set(fill="00ff00")
    assert python("s[0] = 'white'; print(s[:2], s.frame[:4]); s.show()") == \
        r"[(255, 255, 255), (0, 255, 0)] b'\xff\xff\xff\x00'"
    assert strip.colors() == [WHITE] + [GREEN] * 7

    # A pixel is sent again when it is set to the colour that it had.
    for again in "s[0] = 'white'", "s[:1] = b'\\xff' * 3", "s[0] = 0xffffff":
        for _ in range(2):
            strip.set(fill="000000")
            python(f"{again}; s.show()")
            assert strip.colors() == [WHITE] + [BLACK] * 7
    assert f"[{format}]" in strip.get("format")


@on(EIGHT)
def test_frame_rate_paces_single_pixels_too(strip, python):
    assert float(python("""
        import time
        s = Strip()
        s.frame_rate = 50
        start = time.monotonic()
        for step in range(11):
            s[0] = step + 1
            s.show()
        print(time.monotonic() - start)""")) >= 0.2
    assert [update[5] for update in strip.updates()] == list(range(1, 12))


@on(DEEP)
def test_an_hd108_gets_16_bits(strip, python):
    data = struct.pack("<6H", 1, 258, 65535, 0, 0, 0)
    python(f"s = Strip(); s.show({data!r}, format='rgb48le')\n"
           "s[1] = (255, 1, 0); s.show()")
    assert [(light.red, light.green, light.blue) for light in strip.lights()] \
        == [(1, 258, 65535), (65535, 257, 0)]


@on(ZONED)
def test_zones_and_triggers(strip, python):
    strip.set_led(7, trigger="default-on")
    assert not python.failure("""
        s = Strip()
        s.fill("blue")
        s["left"] = "red"
        s["zone-4"] = ["green", "black"]
        s.show()
        print(s.zones)""")
    assert python.output == "{'Left': range(1, 4), 'zone-4': range(4, 6)}\n"
    assert len(python.warnings) == 1
    strip.expect([BLUE, RED, RED, RED, GREEN, BLACK, BLUE, WHITE])
    assert "it has Left, zone-4" in python.failure("s['right'] = 0")


@on(ZONED)
def test_one_warning_for_a_pixel_that_a_trigger_owns(strip, python):
    for led, index in (7, 7), ("Left", 2), ("status", 6):
        strip.set_led(led, trigger="default-on")
        python("s = Strip(); s[0] = 'red'; s.show()")
        assert not python.failure(
            f"for n in range(3): s[{index}] = n; s.show()\ns.close()")
        warning, = python.warnings
        assert warning.startswith(
            f"job: pixel {index} of apa102 follows the trigger default-on")
        strip.board.sh(warning.splitlines()[-1])
        python("with Strip() as s: s.show([1] * 8)")


@on(DESK)
def test_every_attribute(strip, board, python):
    python("s = Strip()")
    values = {
        "brightness": (7, "7"), "global_brightness": (3, "3"),
        "current_limit_ma": (300, "300"), "frame_rate": (30, "30"),
        "refresh_ms": (9000, "9000"), "power_off_ms": (0, "0"),
        "hdr": (True, "1"), "keep_lit": (True, "1"),
        "gamma": ((2.2, 2.0, 1.85), "2.20 2.00 1.85"),
        "white_balance": ((255, 200, 1), "255 200 1"),
        "color_order": ("grb", "grb"),
        "format": ("lbgr32", "rgb24 rgb48le [lbgr32]")}
    for name, (value, text) in values.items():
        assert python(f"s.{name} = {value!r}; print(repr(s.{name}))") == \
            repr(value)
        assert strip.get(name) == text

    files = set(board.list(f"{strip.sysfs}/*")) - {
        "dev", "device", "power", "subsystem", "uevent", "fill", "frame",
        "layers", "shown", "feed_ma"}
    strip.sync()
    for name in files - set(values):
        assert python(f"print(s.{name})") == strip.get(name)
    python("s.max_ma = 200; s.order = 'RGB'")
    assert strip.get("current_limit_ma") == "200"
    assert strip.get("color_order") == "rgb"
    python("import array; s.gamma = array.array('f', [1.5, 2, 3])")
    assert strip.get("gamma") == "1.50 2.00 3.00"


SLIPS = {
    "s.max_mA = 200": "AttributeError: .*No limit has been set",
    "s.current_limit = 200": "AttributeError: .*strip.current_limit_ma =",
    "s.current_ma = 200": "AttributeError: .*No limit has been set",
    "Strip.max_ma = 200": "AttributeError: .*on the class",
    "class Mine(Strip): max_ma = 200": "AttributeError: .*on the class",
    "type('Mine', (Strip,), {})().max_mA = 2": "AttributeError: .*No limit",
    "Strip(max_ma=200)": "TypeError",
    "s.max_ma = 0.5": "TypeError: .*stays 400.*500 for 0.5 A",
    "s.max_ma = True": "TypeError", "s.max_ma = None": "TypeError",
    "s.max_ma = 2": "ValueError: .*1 for each LED",
    "s.max_ma = 0": "ValueError: .*max_ma", "s.max_ma = -1": "ValueError",
    "s.max_ma = 2 ** 32 + 200": "ValueError",
    "s.brightness = 0.5": "TypeError: .*for half, write 128",
    "s.brightness = 1.0": "TypeError", "s.brightness = 256": "ValueError",
    "s.brigthness = 1": "AttributeError: .*Did you mean brightness",
    "s.gamma = float('nan')": "ValueError", "s.gamma = 2, 2": "ValueError",
    "s.hdr = 'no'": "TypeError", "s.order = 'rgbw'": "ValueError",
    "s.power_off_ms = 5": "StripError: .*power_pin",
    "s.auto_write = True": "AttributeError: .*Call strip.show",
    "s.fill = 'red'": "AttributeError: fill is a method",
    "s.width = 3": "AttributeError: .*read-only",
    "s[8] = 1": "IndexError: .*0-7", "s[-9] = 1": "IndexError",
    "s[4 / 2] = 1": "TypeError: .*integer", "s[0, 1] = 1": "IndexError",
    "s[0] = 256, 0, 0": "ValueError: 256", "s[0] = -1": "ValueError",
    "s[0] = 255, 0, 0, 0": "ValueError: .*no white channel",
    "s[0] = True": "TypeError", "s[True] = 1": "TypeError",
    "s[0, -2] = 1": "IndexError", "s[0, 0, 0] = 1": "TypeError",
    "s[0] = 127.5, 0, 0": "TypeError: .*round",
    "s[0:2] = ['red', 'rouge']": "ValueError: .*rouge",
    "s[0:2] = ['red'] * 3": "ValueError: 2 pixels",
    "s.show('red')": "TypeError: .*strip.fill",
    "Strip(60)": "TypeError: .*number of pixels"}


@on(DESK)
def test_slips_raise_and_change_nothing(strip, python):
    python("s = Strip()")
    for slip, complaint in SLIPS.items():
        assert re.match(complaint, python.failure(slip)), slip
    python("s.show(); s.close()")
    assert strip.updates() == []
    assert strip.get("current_limit_ma") == "400"

    for use in "s[0] = 1", "s[0]", "s.fill(1)", "s.show()", "s.max_ma = 99":
        assert "ValueError: apa102-Desk is closed" in python.failure(use)


def test_finding_a_strip(attach, board, python):
    assert "apa102ctl attach leds=" in python.failure("Strip()")
    attach(EIGHT), attach(DESK)
    assert python("print(strips())") == "['apa102', 'apa102-Desk']"
    choices = 'pick one of these:\n    Strip("apa102")\n' \
        '    Strip("apa102-Desk")'
    assert python.failure("Strip()") == \
        f"NotFoundError: there are several strips; {choices}"
    assert python.failure("Strip('shelf')").endswith(f"'shelf'; {choices}")
    for name in " desk\r\n", "APA102-DESK", "/dev/apa102-Desk":
        assert python(f"print(Strip({name!r}).name)") == "apa102-Desk"

    python("s = Strip('desk')")
    for use in "Strip('desk')", "s.hdr = 1":
        assert re.match("(?s)AccessError: .*usermod -aG spi", python.failure(
            f"try: os.seteuid(1002); {use}\nfinally: os.seteuid(0)"))


def test_a_strip_that_is_attached_anew_or_gone(board, python):
    strip = Attached(board, SPIDEV, 8)
    try:
        strip.run(f"apa102ctl attach --once {strip.device} leds=4 max_ma=300")
        python("s = Strip(); s.fill('red'); s.show()")
        strip.run("apa102ctl detach --once --anyway; apa102ctl attach --once "
                  f"{strip.device} leds=8 max_ma=300 feed=0-1:99 feed=2-7:99")
        for use in "s.max_ma = 99", "s[0]", "s.fill(1); s.show()", "s.zones":
            assert "GoneError: apa102 was attached anew" in python.failure(use)
        assert strip.get("current_limit_ma") == "300"
        assert python("s = Strip(); print(len(s))") == "8"
        assert python("print(s.feed_ma)") == "(2, 6)"
        strip.run("apa102ctl detach --once --anyway")
        assert "GoneError: apa102 is gone" in python.failure("s.show()")
    finally:
        strip.remove()


@on(EIGHT)
def test_a_failed_transfer(strip, python):
    strip.bus(fail=1)
    assert python.failure("s = Strip(); s.fill('red'); s.show()") == ""
    assert python.warnings == ["job: a transfer to apa102 failed and was sent "
                               "again; 'sudo dmesg' may tell why"]
    assert strip.colors() == [RED] * 8

    strip.bus(fail=1000000)
    for script in ("s = Strip(); s[0] = 1; s.show()",
                   "s = Strip(); s.fill(2); s.show()",
                   "for _ in range(1000): s.fill(3); s.show()"):
        assert "BusError: the SPI bus of apa102" in python.failure(script)


@on(EIGHT)
def test_ctrl_c_ends_a_show_that_waits(strip, board, python):
    python("import signal\n"
           "signal.signal(signal.SIGINT, signal.default_int_handler)")
    strip.bus(stall=1)
    python.start("with Strip() as s: s.fill('red'); s.show()")
    until(lambda: strip.read() == rgb24([RED] * 8), "the frame")
    board.sh(f"kill -INT {python.pid}")
    assert (python.finish(), python.warnings) == ("KeyboardInterrupt: ", [])
    assert python("print(s.closed)") == "True"


@on(EIGHT)
def test_a_signal_handler_can_clear_the_strip(strip, board, python):
    strip.set(frame_rate=20)
    python.start("""
        import signal
        def leave(*_):
            s.clear()
            s.show()
            sys.exit()
        signal.signal(signal.SIGUSR1, leave)
        with Strip() as s:
            while True:
                s.fill("red")
                s.show()""")
    strip.expect([RED] * 8)
    board.sh(f"kill -USR1 {python.pid}")
    assert python.finish() == "SystemExit: "
    assert strip.colors() == [BLACK] * 8


@on(EIGHT)
def test_threads_lose_no_frame_and_no_pixel(strip, python):
    frames = [noise(8, seed) for seed in range(40)]
    python(f"""
        def together(work):
            threads = [threading.Thread(target=work, args=[n])
                       for n in range(4)]
            [thread.start() for thread in threads]
            [thread.join() for thread in threads]

        def count(pixel):
            for step in range(1, 21):
                s[pixel] = step
                s.show()

        s = Strip()
        together(lambda n: [s.show(frame) for frame in {frames}[n::4]])
        s.show(wait=True)""")
    assert sorted(strip.updates()) == sorted(map(wire, frames))
    python("together(count)")
    assert strip.colors()[:4] == [(0, 0, 20)] * 4


@on(EIGHT)
def test_a_rainbow_gives_way(strip, board, python):
    rainbow = board.start("shell", "apa102ctl rainbow")
    until(lambda: any(strip.read()), "the rainbow")
    python("s = Strip(); s[:4] = 0x010203; s.show()")
    sent = int(strip.get("frames_sent"))
    until(lambda: int(strip.get("frames_sent")) > sent + 3, "more of it")
    assert strip.read()[:12] == bytes([1, 2, 3] * 4)

    python("s.fill('blue'); s.show(wait=True)")
    assert rainbow.result() == 0
    assert strip.colors() == [BLUE] * 8


@on(EIGHT)
def test_a_forgotten_show_is_told(strip, board, python):
    assert python.failure("with Strip() as s: s[0] = 'red'") == ""
    assert re.fullmatch(r"job: .*call strip.show\(\).*", *python.warnings)
    assert strip.updates() == []

    board.put("/tmp/script.py", textwrap.dedent("""
        import atexit
        atexit.register(lambda: (s.fill("blue"), s.show(), s.clear()))
        from leds_apa102 import Strip
        s = Strip()"""))
    assert "never shown" in board.sh(f"{python.python} /tmp/script.py")
    assert strip.colors() == [BLUE] * 8


@on(EIGHT)
def test_a_layer(strip, python):
    # Red with an opacity of 128/255, over blue
    purple = 128, 0, 127
    strip.set(fill="0000ff")
    python("""
        s = Strip(layer=10)
        s[0] = (255, 0, 0)
        s[1] = (255, 0, 0, 128)
        s[2, 0] = "#ff000080"
        s[3:6] = [0, None, "rgba(255,0,0,0.2)"]
        s[6] = s[1]
        s.show(wait=True)""")
    assert strip.colors() == [RED, purple, purple, BLACK, BLUE, (51, 0, 204),
                              purple, BLUE]
    assert python("print(s.layer, s[0], s[7])") == \
        "10 (255, 0, 0, 255) (0, 0, 0, 0)"

    assert python("print(s.layers, s.shown.hex())") == \
        f"(10,) {rgb24(strip.colors()).hex()}"

    python("import numpy, PIL.Image")
    for script, color in [
            ("s.clear(); s.show()", BLUE),
            ("s.show(b'\\0\\xff\\0' * 8)", GREEN),
            ("s[:] = None; s.show()", BLUE),
            ("s.show([(255, 0, 0, 128)] * 8)", purple),
            ("s.show(numpy.ones((8, 3)))", WHITE),
            ("s.show(numpy.array([[255, 0, 0, 128]] * 8))", purple),
            ("s.show(PIL.Image.new('L', (8, 1)))", BLACK),
            ("s[:] = PIL.Image.new('RGBA', (2, 1), '#ff000080'); s.show()",
             purple),
            ("s.close()", BLUE)]:
        python(script)
        strip.expect([color] * 8)
        assert strip.read() == rgb24([BLUE] * 8)


@on(EIGHT)
def test_a_layer_ends_only_the_commands_of_its_priority(strip, board, python):
    same, other = (board.start("shell", f"apa102ctl fill red --layer {number}")
                   for number in (5, 4))
    until(lambda: board.sh("cat /proc/locks").count("OFDLCK") == 2 and
          strip.get("layers") == "4 5", "both commands")
    python("s = Strip(layer=5); s.fill('green'); s.show()")
    assert same.result() == 0 and not other.done()
    assert "layer 5 (process" in board.sh("apa102ctl off 2>&1")
    assert other.result() == 0

    assert "the layers are 1-255" in python.failure("Strip(layer=0)")
    assert "TypeError" in python.failure("Strip(layer='1')")
    assert "has 16 layers" in python.failure(
        "[Strip(layer=1) for _ in range(16)]")
