# SPDX-License-Identifier: GPL-2.0-only
"""The driver beside a C loop and a Python loop on spidev, in one boot.

The board counts instructions: one takes 1 ns, whatever the host is doing.
"""

import sys
from typing import Dict, Iterator, Tuple

from board import host, image, kernel
from board.machine import Board
from board.strip import Strip
from board.tree import Node

from . import attach, class_leds, layers, mqtt, panel, play, python, spidev
from .timing import Row, attached, frames, show, used_bytes

CLOCKS = {8: 8000000, 144: 24000000, 1024: 8000000, 10000: 8000000}
NODES = {pixels: Node(pixels, {"spi-max-frequency": hz}, spidev=True)
         for pixels, hz in CLOCKS.items()}
NO_LEDS = {pixels: Node(pixels, {"apa,class-leds": 0, "spi-max-frequency": hz})
           for pixels, hz in CLOCKS.items()}
BANGED = {pixels: Node(pixels, gpio=True) for pixels in (8, 1024)}

PYTHON_LOOP = """
import os, sys, time
n = int(sys.argv[2])
fd = os.open(sys.argv[1], os.O_WRONLY)
pictures = [[((i + k) % 256, i % 256, k) for i in range(n)] for k in range(4)]
start = time.monotonic_ns()
for frame in range(8):
    data = [0] * 4
    for red, green, blue in pictures[frame % 4]:
        data += (255, blue, green, red)
    os.write(fd, bytes(data + [0] * (5 + (n + 1) // 16)))
print((time.monotonic_ns() - start) // 8)
"""

Figures = Dict[str, float]


def wire_ns(pixels: int) -> float:
    return (9 + 4 * pixels + (pixels + 1) // 16) * 8e9 / CLOCKS[pixels]


def interrupts_off(strip: Strip) -> int:
    """Return the longest delay of a timer while frames are sent."""
    worst = "/sys/module/irq_watch/parameters/worst_ns"
    return int(strip.board.sh(f"""
        modprobe irq-watch
        bench watch {strip.dev} {strip.length} {worst}
        rmmod irq-watch"""))


def compare(strip: Strip, python: str) -> Figures:
    figures: Figures = {"wire": wire_ns(strip.length)}
    for writer in "driver", "spidev":
        strip.bus(realtime=0)
        figures[f"{writer} cost"] = frames(strip, writer).ns
        strip.bus(realtime=1)
        figures[writer], figures[f"{writer} busy"] = frames(strip, writer)
    figures["pieces busy"] = frames(strip, "pieces").busy
    figures["python"] = int(strip.board.sh(
        f"{python} /tmp/loop.py {strip.spidev} {strip.length}"))
    figures["interrupts"] = interrupts_off(strip)
    return figures


def paced(strip: Strip, count: int, beside: str) -> Tuple[float, float]:
    """Return the drift and the jitter of frames at 60 Hz."""
    strip.transfers()
    strip.board.sh(f"sleep 1; {beside} & dd if=/dev/zero of={strip.dev} "
                   f"bs=3072 count={count}; wait")
    starts = [transfer.start_ns for transfer in strip.transfers()]
    late = [start - starts[0] - n * 1e9 / 60 for n, start in enumerate(starts)]
    return abs(late[count - 1]), max(late) - min(late)


def details(strip: Strip) -> Figures:
    board, figures = strip.board, {}
    draw = 0.8 * wire_ns(strip.length)
    figures["overlap"] = (frames(strip, "spidev", 50, draw).ns /
                          frames(strip, "driver", 50, draw).ns)

    figures["one led"] = int(board.sh(f"bench leds {strip.dev} 1"))
    before = int(strip.get("frames_sent"))
    board.sh(f"ulimit -n 2048; bench leds {strip.dev} 1024")
    figures["burst"] = int(strip.get("frames_sent")) - before

    strip.bus(record=1)
    strip.set(frame_rate=60)
    figures["drift"], figures["jitter"] = paced(strip, 600, "true")
    figures["busy jitter"] = paced(strip, 60, "rival 1.1")[1]
    strip.set(frame_rate=0)
    strip.bus(record=0, realtime=0)

    strip.set(gamma="2.2", hdr=1, current_limit_ma=5000)
    figures["shaded"] = frames(strip, "driver").ns / strip.length
    return figures


def wakeups(strip: Strip) -> int:
    """Count the driver's work items and timers in ten idle seconds."""
    busy, idle = strip.board.sh(f"""
        cd /sys/kernel/debug/tracing
        echo workqueue_execute_start sched_kthread_work_execute_start \\
            hrtimer_expire_entry > set_event
        echo ff8800 > {strip.sysfs}/fill; sleep 1; grep -c apa102_ trace
        echo > trace; sleep 10; grep -c apa102_ trace || true
        echo > set_event""").split()
    assert int(busy), "the trace does not show the driver"
    return int(idle)


def memory(board: Board) -> float:
    """Return the bytes a pixel that binding and one open file take."""
    with attached(board, NO_LEDS[10000]) as strip:
        sizes = []
        for _ in range(5):
            strip.unbind()
            before = used_bytes(board)
            strip.bind()
            with strip.open():
                sizes.append(used_bytes(board) - before)
    return sorted(sizes)[2] / strip.length


def report(sizes: Dict[int, Figures], more: Figures) -> None:
    print(f"\n{'':14}{'frames a second':^36}{'instructions':^18}"
          f"{'interrupts':>11}")
    print(f"{'pixels':>7}{'MHz':>5}  {'wire':>9}{'driver':>9}{'C loop':>9}"
          f"{'Python':>9}{'driver':>9}{'C loop':>9}{'off, ns':>11}")
    for pixels, f in sizes.items():
        print(f"{pixels:7}{CLOCKS[pixels] // 1000000:5}  " + "".join(
            f"{1e9 / f[name]:9.{2 if pixels > 999 else 0}f}"
            for name in ("wire", "driver", "spidev", "python")) +
            f"{f['driver cost']:9}{f['spidev cost']:9}{f['interrupts']:11}")

    def ratio(pixels: int, above: str, below: str) -> float:
        return sizes[pixels][above] / sizes[pixels][below]

    rows = [Row("frame rate / C loop, 144", ratio(144, "spidev", "driver"),
                ">=", 0.99)]
    for n in 1024, 10000:
        rows += [Row(f"frame rate / C loop, {n}", ratio(n, "spidev", "driver"),
                     ">=", 1),
                 Row(f"% of the wire, {n}", 100 * ratio(n, "wire", "driver"),
                     ">=", 99.5)]
    rows += [Row("real bus: instructions / C loop, 144",
                 ratio(144, "driver busy", "pieces busy")),
             Row("real bus: instructions / C loop, 1024",
                 ratio(1024, "driver busy", "pieces busy"), "<=", 1.2)]
    rows += [Row(f"the same without LED class devices, {n}",
                 more[f"no leds {n}"] / sizes[n]["pieces busy"])
             for n in (144, 1024)]
    show([
        *rows,
        Row("instant bus: instructions / C loop, 1024",
            ratio(1024, "driver cost", "spidev cost")),
        Row("instant bus: a pixel with gamma, hdr, limit", more["shaded"],
            "<=", 120),
        Row("instant bus: a pixel of 10000", sizes[10000]["driver cost"] / 1e4,
            "<=", sizes[1024]["driver cost"] / 1024),
        Row("frame rate / C loop, drawing 80 %", more["overlap"], ">=", 1.7),
        Row("whole frame / one class write",
            sizes[1024]["driver"] / more["one led"], ">=", 50),
        Row("updates for 1024 class writes", more["burst"]),
        Row("drift over 600 frames, us", more["drift"] / 1000, "<=", 1000),
        Row("jitter, peak to peak, us", more["jitter"] / 1000),
        Row("the same beside a busy process", more["busy jitter"] / 1000),
        Row("bytes a pixel, 10000", more["memory"], "<=", 64),
        Row("wake-ups in 10 idle seconds", more["idle"], "<=", 0)])


def citizen(stock: kernel.Kernel) -> Iterator[Row]:
    """Flood spi-gpio beside a busy process. Each length needs a board."""
    for pixels, node in BANGED.items():
        with Board(stock, [node], counted=True) as board:
            board.sh("modprobe leds-apa102")
            share, stall = map(float, board.sh(f"""
                cat /dev/zero > {Strip(board, node).dev} &
                rival 0.6; kill $!""").split())
        yield Row(f"spi-gpio, {pixels}: % left to a rival", share, ">=", 40)
        yield Row("  its longest stall, ms", stall / 1000, "<=", 50)


def main() -> None:
    stock = kernel.get(sys.argv[1] if sys.argv[1:] else kernel.DEFAULT)
    root = image.debian_root("python3-minimal")
    sizes = {}
    with Board(stock, [node for node in Node.ALL if not node.gpio],
               counted=True) as board:
        board.sh("modprobe leds-apa102")
        board.put("/tmp/loop.py", PYTHON_LOOP)
        more = {"memory": memory(board)}
        for pixels in 144, 1024:
            with attached(board, NO_LEDS[pixels]) as strip:
                strip.bus(realtime=1)
                more[f"no leds {pixels}"] = frames(strip, "driver").busy
        for pixels, node in NODES.items():
            host.say(f"Measuring {pixels} pixels ...")
            with attached(board, node) as strip:
                sizes[pixels] = compare(strip, f"{board.enter(root)} python3")
                if pixels == 1024:
                    more.update(details(strip), idle=wakeups(strip))
        panel_rows = list(panel.rows(board))
        layer_rows = list(layers.rows(board))
        attach_rows = list(attach.rows(board))
        play_rows = list(play.rows(board))
        board.forget_log()
    print(f"\nLinux {stock.modules.name} on an emulated CPU and controller")
    report(sizes, more)
    show(panel_rows)
    show(layer_rows)
    show(attach_rows)
    show(play_rows)
    show(list(citizen(stock)))
    class_leds.run(stock)
    spidev.run(stock)
    mqtt.run(stock)
    python.run(stock)
