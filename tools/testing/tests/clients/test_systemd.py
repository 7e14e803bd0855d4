# SPDX-License-Identifier: GPL-2.0-only
"""The udev rule and the network units, under Debian's own systemd and udev."""

import socket
import struct

import pytest

from board.agent import File, until
from board.strip import BLUE, GREEN, RED, Strip, rgb24
from board.systemd import System, as_user
from board.tree import Node
from mqtt_tool import Mosquitto, make_flags, tls_listeners
from support import noise

STRIP = Node(12)
DDP_PORT = 4048


@pytest.fixture(scope="module")
def strip(boot_once):
    """Nothing but udev loads the driver."""
    board = boot_once([STRIP], system=System(
        tools={"apa102ctl": [], "apa102-mqtt": make_flags()}))
    strip = Strip(board, STRIP)
    board.sh("udevadm settle")
    strip.name, = board.list("/sys/class/misc/apa102*")
    return strip


def test_only_a_member_of_spi_writes(strip):
    for script, colors in [
            (f"echo 00ff00 > {strip.sysfs}/fill", [GREEN] * 12),
            (rf"printf '\377\0\0' > {strip.dev}", [RED] + [GREEN] * 11),
            (f"echo 0 0 255 > {strip.led(1)}/multi_intensity",
             [RED, BLUE] + [GREEN] * 10),
            ("apa102ctl off", [])]:
        status, output = strip.board.run(as_user("stranger", script))
        assert status and "permission" in output.lower(), script
        strip.board.sh(as_user("member", script))
        strip.expect(colors)


def test_the_ddp_unit_plays_and_leaves_the_strip_dark(strip):
    board, colors = strip.board, noise(12)
    board.sh("systemctl start apa102-ddp")
    until(lambda: f":{DDP_PORT:04X} " in board.get("/proc/net/udp"),
          "the unit to listen", 120)
    assert board.sh("stat -c %u /proc/$(systemctl show -P MainPID apa102-ddp)"
                    ) != "0\n"

    address = struct.pack("<H2s4s8x", socket.AF_INET, DDP_PORT.to_bytes(2),
                          socket.inet_aton("127.0.0.1"))
    with File(board, board.call("socket", socket.AF_INET, socket.SOCK_DGRAM,
                                0)) as sender:
        board.call("connect", sender.fd, address, len(address))
        packet = struct.pack(">4BIH", 0x41, 1, 0x0b, 1, 0, 36) + rgb24(colors)
        until(lambda: sender.write(packet) and strip.colors() == colors,
              "the frame")

    board.sh("systemctl stop apa102-ddp")
    assert strip.colors() == [(0, 0, 0)] * 12
    assert board.sh("systemctl show -P Result apa102-ddp") == "success\n"


def test_setup_starts_a_confined_mqtt_unit_that_has_all_it_needs(strip):
    board, colors = strip.board, noise(12)
    topic = f"apa102/lamp/{strip.name}"
    board.put("/etc/hosts", "127.0.0.1 broker.test")
    board.put(strip.dev, rgb24(colors))
    board.sh("hostname lamp; apa102ctl off")
    # This libmosquitto reports a refusal otherwise than Debian 12's.
    assert "Connection refused" in board.run(
        "apa102-mqtt --forget --broker mqtts://broker.test")[1]

    with Mosquitto(board, tls_listeners(board), logins={"a": "s3cret"}) as \
            broker, broker.watch("apa102/lamp/status") as status:
        board.sh(r"""mkdir -pm 700 /root; cp /tmp/tls/ca.pem /root
            printf 'mqtts://broker.test\na\ns3cret\n~/ca.pem\n' |
            apa102-mqtt --setup
            systemctl is-enabled apa102-mqtt""")
        status.expect("online")
        assert board.sh("stat -c %u /proc/$(systemctl show -P MainPID "
                        "apa102-mqtt)") != "0\n"
        assert board.run(as_user("member", "cat /etc/apa102/mqtt.conf"))[0]

        # It reads what "off" replaced, and writes that for "apa102ctl on".
        broker.publish(f"{topic}/set", "ON")
        until(lambda: strip.colors() == colors, "the picture", 120)
        for command, color in ("blue", BLUE), ("OFF", (0, 0, 0)):
            broker.publish(f"{topic}/set", command)
            until(lambda: strip.colors() == [color] * 12, command, 120)
        board.sh("apa102ctl on")
        assert strip.colors() == [BLUE] * 12

        for value in "100", "255":
            broker.publish(f"{topic}/brightness/set", value)
            until(lambda: board.get(f"{strip.sysfs}/brightness") == value,
                  "the setting", 120)
        board.sh("systemctl stop apa102-mqtt")
        status.expect("offline")
    assert strip.colors() == [BLUE] * 12
    assert board.sh("systemctl show -P Result apa102-mqtt") == "success\n"
    assert "s3cret" not in board.sh("journalctl -u apa102-mqtt")
