# SPDX-License-Identifier: GPL-2.0-only
"""How soon apa102-mqtt obeys, and what it costs while nothing happens.

The board counts instructions: one takes 1 ns, whatever the host is doing.
"""

import sys
from typing import Iterator

from board import host, image, kernel
from board.kernel import Kernel
from board.machine import Board
from board.strip import Strip
from board.tree import Node
from mqtt_tool import PORT, Mosquitto, Service

from .timing import Row, show

LENGTHS = 144, 1024
COMMANDS = ['{"state":"ON","color":{"r":255,"g":128,"b":0}}',
            '{"state":"ON","brightness":100}', '{"state":"OFF"}',
            '{"state":"ON"}', '{"state":"ON","color_temp":2700}'] * 4
IDLE_SECONDS = 60

# mosquitto_pub cannot tell when it has sent. So this sends the two packets
# itself, CONNECT and a short PUBLISH, and prints the time before each command.
PUBLISHER = """
import socket, sys, time
link = socket.socket()
link.connect(("127.0.0.1", int(sys.argv[1])))
link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
link.send(b"\\x10\\x0c\\0\\4MQTT\\4\\2\\0\\0\\0\\0")
link.recv(4)
topic, times = sys.argv[2].encode(), []
for command in sys.argv[3:]:
    body = bytes([0, len(topic)]) + topic + command.encode()
    time.sleep(0.37)
    times.append(time.monotonic_ns())
    link.send(bytes([0x30, len(body)]) + body)
time.sleep(1)
print(*times)
"""


def slowest_command_ns(strip: Strip, python: str) -> int:
    """Time each from before it goes to the broker, until its update begins."""
    strip.transfers()
    sent = strip.board.sh(
        f"{python} /tmp/publisher.py {PORT} apa102/bench/{strip.name}/set " +
        " ".join(f"'{command}'" for command in COMMANDS)).split()
    starts = {transfer.message: transfer.start_ns
              for transfer in reversed(strip.transfers())}
    if len(starts) != len(COMMANDS):
        raise host.Failure("a command was not exactly one update")
    return max(start - int(time)
               for time, start in zip(sent, sorted(starts.values())))


def idle_share(service: Service) -> float:
    """The scheduler's count is the first number in schedstat, in ns."""
    before, after = service.board.sh(f"""
        read -r ns rest < /proc/{service.pid}/schedstat; echo $ns
        sleep {IDLE_SECONDS}
        read -r ns rest < /proc/{service.pid}/schedstat; echo $ns""").split()
    if before == after:
        raise host.Failure("the kernel does not count the service's time")
    return (int(after) - int(before)) / 1e9 / IDLE_SECONDS


def peak_bytes(service: Service) -> int:
    status = service.board.get(f"/proc/{service.pid}/status")
    return 1024 * int(status.split("VmHWM:")[1].split()[0])


def rows(strip: Strip, python: str) -> Iterator[Row]:
    host.say(f"Measuring apa102-mqtt, {strip.length} pixels ...")
    with Service(strip.board, config="host = bench") as service:
        yield Row(f"MQTT, {strip.length}: slowest command to the wire, ms",
                  slowest_command_ns(strip, python) / 1e6, "<=", 10)
        yield Row("  % of the CPU when idle", 100 * idle_share(service),
                  "<=", 0.1)
        yield Row("  peak resident memory, MB", peak_bytes(service) / 1e6,
                  "<=", 10)
    strip.remove()


def run(stock: Kernel) -> None:
    """Boot a board, measure, and print the table."""
    nodes = [Node(pixels) for pixels in LENGTHS]
    root = image.debian_root("python3-minimal")
    with Board(stock, nodes, counted=True) as board, Mosquitto(board):
        board.sh("modprobe leds-apa102")
        board.put("/tmp/publisher.py", PUBLISHER)
        python = f"{board.enter(root)} python3"
        results = [row for node in nodes
                   for row in rows(Strip(board, node), python)]
        board.forget_log()
    show(results)


def main() -> None:
    run(kernel.get(*sys.argv[1:2]))
