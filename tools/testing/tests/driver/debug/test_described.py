# SPDX-License-Identifier: GPL-2.0-only
"""Descriptions under load, with failing allocations, and from a fuzzer."""

import errno
import itertools
import random
import shlex
import time

import pytest

from board.strip import BLACK, BLUE, DRIVER, RED, Strip
from board.tree import POWER_PIN, Node
from support import ATTACH, failures, on

pytestmark = pytest.mark.debug

CEILING_MA = 70000
FROM_TREE = Node(12, {"apa,reverse": True, "apa,class-leds": 1,
                      "apa,max-current-milliamp": CEILING_MA},
                 children=[{"reg": 0, "label": "first"}], supply=True)
SPIDEV = Node(None, {"compatible": "rohm,dh2228fv"}, supply=True)
ROUNDS = 12
NODES = "/sys/kernel/software_nodes/*"


@pytest.fixture(autouse=True)
def no_node_is_left(board):
    """sysfs points to a software node, so kmemleak would miss its leak."""
    def nodes():
        # This drops the descriptions of all devices that are gone.
        strip = Strip(board, SPIDEV)
        board.put(ATTACH, strip.device)
        strip.remove()
        return board.list(NODES)

    before = nodes()
    yield
    assert nodes() == before


def zoned(device, leds):
    return (f"{device}\nchain-length u32 {leds}\napa,class-leds u32 1\n"
            "apa,power-off-delay-ms u32 1\n"
            "child\nreg u32 0\napa,pixel-count u32 2\n"
            "linux,default-trigger string irq\n"
            "child\nreg u32 2\napa,pixel-count u32 2")


LOADS = [
    "while printf %072d $RANDOM; do usleep 2000; done > /tmp/strip",
    "steps /tmp/strip 20 5000 L1 w0+4 p1+1",
    "echo timer > $zone/trigger; echo 1 2 3 > $zone/multi_intensity; "
    "echo heartbeat > $zone/trigger; echo 9 > $zone/brightness",
    f'echo "$short" > {ATTACH}; echo "$long\nchild\nreg u32 99" > {ATTACH}; '
    f'echo "$long" > {ATTACH}; cat $spi/apa102_description',
]


@pytest.mark.two_cores
@pytest.mark.parametrize("node, owner", [(FROM_TREE, "leds-apa102"),
                                         (SPIDEV, "spidev")],
                         ids=["tree", "spidev"])
def test_describing_and_rebinding_under_load(attach, board, node, owner):
    strip = attach(node)
    strip.bus(record=0, realtime=1)
    before = len(board.pins())
    # While the device is away, ">" must not leave a file in its place.
    board.put("/tmp/stress", f"""
        spi=/sys/bus/spi/devices/{strip.device} sys=/sys/class/misc/apa102
        zone=/sys/class/leds/apa102:rgb:zone-2
        short='{zoned(strip.device, 4)}' long='{zoned(strip.device, 12)}'
        rebind() {{
            echo {strip.device} > $spi/driver/unbind &&
            echo $1 > $spi/driver_override &&
            echo {strip.device} > /sys/bus/spi/drivers/$1/bind || echo failed
        }}
        draws() {{
            until read ma < $sys/current_ma && [ $ma $1 0 ]; do
                usleep 10000
            done
        }}
        echo 1 > /sys/kernel/rcu_expedited
        modprobe ledtrig-irq period_us=20000
        echo "$long" > {ATTACH}; rebind leds-apa102
        mknod /tmp/strip c 10 $(cut -d: -f2 $sys/dev)
        touch /tmp/go
        """ + "".join(f"while [ -e /tmp/go ]; do {load}; usleep 20000; done "
                      "> /dev/null 2>&1 &\n" for load in LOADS) + f"""
        renice -n -15 -p $$
        for round in $(seq {ROUNDS}); do
            draws -gt; usleep $((RANDOM * 6))
            echo 0 > $sys/brightness; draws -eq
            # The unbind meets a supply that is off, waking or on.
            [ $((round % 3)) = 0 ] || echo 255 > $sys/brightness
            [ $((round % 3)) != 2 ] || draws -gt
            read sent < $sys/frames_sent; echo $sent
            [ $((round % 2)) = 0 ] || rebind {owner}
            rebind leds-apa102
        done
        rm /tmp/go
        echo {strip.device} > {DRIVER}/unbind
        wait
        rm /tmp/strip; rmmod ledtrig-irq
        echo 0 > /sys/kernel/rcu_expedited""")
    sent = list(map(int, board.sh("sh /tmp/stress", timeout=600).split()))
    assert len(sent) == ROUNDS and sum(sent) > 3 * ROUNDS
    assert board.pins()[before:].count((POWER_PIN, 0)) > ROUNDS
    assert dict(board.pins())[POWER_PIN] == 0

    strip.bus(record=2)
    board.put(ATTACH, f"{strip.device}\nchain-length u32 2")
    strip.bind()
    strip.write(b"\xff\0\0" * 2)
    assert strip.updates()[-1][4:12] == b"\xff\0\0\xff" * 2


EVERYTHING = """
chain-length u32 4
apa,class-leds u32 0
apa,max-current-milliamp u32 900
apa,initial-current-milliamp u32 800
apa,section-starts u32 3
apa,section-orders string rgb
delete-properties string apa,offset apa,reverse
child
reg u32 1
apa,pixel-count u32 2
apa,default-intensity u32 0 0 255
default-state string on
retain-state-shutdown flag
"""


def check_everything(strip):
    """A failed allocation must not make a property count as absent."""
    assert strip.get("current_limit_ma") == "800"
    strip.set_led("first", multi_intensity="255 0 0", brightness=255)
    strip.sync()
    assert strip.colors()[:4] == [RED, BLUE, BLUE, BLACK]


@on(FROM_TREE)
def test_a_write_with_failing_allocations(strip, board):
    text = shlex.quote(strip.device + EVERYTHING)
    board.put(ATTACH, f"{strip.device}\nchain-length u32 2")
    errors, nodes = [], board.list(NODES)
    for error in failures(board, f"{ATTACH} {text}"):
        errors.append(error)
        # It may succeed, since the kernel can do without a uevent's memory.
        before, nodes = nodes, board.list(NODES)
        assert not error or nodes == before
    strip.unbind()
    strip.bind()
    check_everything(strip)
    assert errors.count(errno.ENOMEM) > 20 and errors[-1] == 0
    assert set(errors) <= {0, errno.ENOMEM, errno.EFAULT}


@on(FROM_TREE)
def test_a_probe_with_failing_allocations(strip, board):
    board.put(ATTACH, (strip.device + EVERYTHING).encode())
    strip.unbind()
    refused = 0
    # The description is read first. test_allocations.py has the rest.
    for error in itertools.islice(
            failures(board, f"{DRIVER}/bind {strip.device}"), 70):
        if not error:
            check_everything(strip)
            strip.unbind()
        refused += error != 0
        assert not board.list(
            "/sys/class/leds/apa102* /sys/class/misc/apa102* "
            f"/sys/bus/spi/devices/{strip.device}/apa102_description")
        assert dict(board.pins())[POWER_PIN] == 0
        board.forget_log()
    assert refused > 20
    strip.bind()
    check_everything(strip)


NUMBERS = [0, 1, 2, 3, 4, 6, 11, 12, 13, 31, 32, 255, 256, 65534, 65535,
           65536, CEILING_MA + 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, -1]
WORDS = [*map(str, NUMBERS), "", "flag", "u16", "u32", "string", "child",
         "reg", "%s%n", "a/b", "x" * 70, "\r", "\t", "\xff", "\0", "\n"]
TYPED = ["flag", "u16 1", "u16 1 2 3 4", "u32 1", "u32 1 2", "string a",
         "string a b"]
SHAPES = [
    ["apa,mirror flag", "apa,group u32 2", "apa,offset u32 3"],
    ["apa,matrix-width u32 4\napa,matrix-height u32 3", "apa,flip-x flag",
     "apa,panel-width u32 2", "apa,serpentine flag", "apa,column-major flag"],
    ["apa,pixel-map u16 0 1 2 65535 3 3 7 6 5 4 1 0"]]
STRIP = [
    "apa,skip u32 2", "apa,color-order string grb", "label string desk",
    "compatible string newstar,hd108", "spi-max-frequency u32 1000000",
    "apa,max-current-milliamp u32 500", "apa,initial-current-milliamp u32 99",
    "led-max-microamp u32 5000", "apa,global-brightness u32 7",
    "apa,power-off-delay-ms u32 1", "apa,no-partial-updates flag",
    "apa,section-starts u32 3 6\napa,section-orders string rgb gbr",
    "retain-state-shutdown flag"]
CHILD = [
    "apa,pixel-count u32 1", "function string status", "color u32 9",
    "function-enumerator u32 1", "linux,default-trigger string heartbeat",
    "default-state string on", "apa,default-intensity u32 1 2 3",
    "retain-state-shutdown flag"]


def nearly_valid(rng):
    """Return a valid description with up to three slips."""
    def some(lines):
        return rng.sample(lines, rng.randint(0, min(len(lines), 4)))

    lines = ["chain-length u32 12", "delete-properties string apa,reverse",
             *some(rng.choice(SHAPES)), *some(STRIP)]
    for reg in some([1, 2]):
        lines += ["child", f"reg u32 {reg}", *some(CHILD)]
    lines = "\n".join(lines).split("\n")
    for _ in range(rng.randint(0, 3)):
        at, kind = rng.randrange(len(lines)), rng.random()
        words = lines[at].split(" ")
        if kind < 0.2:
            words[1:] = rng.choice(TYPED).split(" ")
        elif kind < 0.5:
            words[-1] = str(rng.choice(NUMBERS))
        elif kind < 0.7:
            words[rng.randrange(len(words))] = rng.choice(WORDS)
        elif kind < 0.8:
            words = []
        else:
            words.append("\n" + rng.choice(
                [*lines, *CHILD, *sum(SHAPES, []), "apa,whole-zone flag"]))
        lines[at] = " ".join(words).replace(" \n", "\n")
    return "\n".join(lines).encode("latin-1")


def garbage(rng):
    """Return bytes, words in no order, or a description that breaks off."""
    text = nearly_valid(rng)
    return rng.choice([
        rng.randbytes(rng.randint(1, 5000)).replace(b"\0", b" "),
        " ".join(rng.choices(WORDS, k=rng.randint(1, 30))).encode("latin-1"),
        text[:rng.randint(0, len(text))], text * rng.randint(2, 40),
        b"child\n" * rng.randint(1, 20)]) + b"?"


@on(FROM_TREE)
def test_fuzzed_descriptions(strip, board, seed, request):
    rng, control = random.Random(seed), board.open(ATTACH)
    end = time.monotonic() + request.config.getoption("fuzz_seconds")
    strip.bus(record=0)
    strip.unbind()
    board.forget_log()
    kept, bound, refused = None, 0, 0
    while bound < 20 or time.monotonic() < end:
        for make in nearly_valid, nearly_valid, *[garbage, nearly_valid] * 4:
            text = f"{strip.device}\n".encode() + make(rng)
            try:
                assert control.write(text) == len(text)
                kept = text
            except OSError as error:
                assert error.errno == errno.EINVAL, text
                assert control.read(256) or b"\0" in text, text
                refused += 1
        assert board.log() == []
        if not kept:
            continue

        # What was accepted last binds, whatever has been refused since.
        try:
            strip.bind()
        except OSError:
            assert "name" in "".join(board.log()), kept
        else:
            assert board.read(f"{strip.sysfs}/device/apa102_description") \
                == kept
            assert 0 < int(strip.get("current_limit_ma")) <= CEILING_MA, kept
            strip.set(fill="ffffff")
            strip.sync()
            assert int(strip.get("current_ma")) <= \
                int(strip.get("current_limit_ma")), kept
            strip.unbind()
            bound += 1
        board.forget_log()
    assert refused > 60
